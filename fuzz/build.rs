fn main() {
    println!("cargo::rerun-if-changed=src/single.c\ncargo::rerun-if-changed=../bindings/c");
    cc::Build::new().file("src/single.c").compile("single");
}
