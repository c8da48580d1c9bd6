fn main() {
    println!("cargo::rerun-if-changed=cpp\ncargo::rerun-if-changed=../bindings/c/single");
    #[cfg(feature = "cgal")]
    {
        let files = ["signs", "shapes", "crossings", "outlines", "reals", "dimensions", "forms"]
            .map(|name| format!("cpp/{name}.cpp"));
        let mut build = cc::Build::new();
        // CGAL's interval arithmetic is wrong without -frounding-math.
        build.cpp(true).std("c++17").define("NDEBUG", None).flag("-frounding-math");
        build.include("/usr/include/eigen3").define("CGAL_EIGEN3_ENABLED", None);
        if std::env::var("PROFILE").as_deref() == Ok("release") {
            build.opt_level(3).files(files);
        } else {
            // A debug build only shows that it compiles. As one unit, CGAL's headers are read once.
            let [first, others @ ..] = &files;
            build.opt_level(0).file(first).flags(others.iter().map(|own| format!("-include{own}")));
        }
        build.warnings(false).debug(false).compile("cgal_peer");
        cc::Build::new().file("cpp/single.c").debug(false).compile("single_file");
        println!("cargo::rustc-link-lib=mpfr\ncargo::rustc-link-lib=gmp");
    }
    #[cfg(feature = "s2")]
    {
        let mut build = cc::Build::new();
        build.cpp(true).std("c++17").define("NDEBUG", None).file("cpp/sphere.cpp");
        build.warnings(false).debug(false).compile("s2_peer");
        println!("cargo::rustc-link-lib=s2");
    }
}
