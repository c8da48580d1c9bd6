//! Names the shared library, so that programs record that name and not a path. Its number stays
//! for as long as releases stay compatible.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    match std::env::var("CARGO_CFG_TARGET_OS").as_deref() {
        Ok("linux") => {
            println!("cargo::rustc-cdylib-link-arg=-Wl,-soname,libexact_predicates_c.so.0")
        }
        Ok("macos") => println!(
            "cargo::rustc-cdylib-link-arg=-Wl,-install_name,@rpath/libexact_predicates_c.0.dylib"
        ),
        _ => {}
    }
}
