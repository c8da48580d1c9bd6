fn main() {
    println!("cargo::rerun-if-changed=cpp");
    #[cfg(feature = "cgal")]
    {
        // CGAL's interval arithmetic is wrong without -frounding-math.
        // A debug build only shows that it compiles, which takes minutes less without an optimizer.
        let level = if std::env::var("PROFILE").as_deref() == Ok("release") { 3 } else { 0 };
        let mut build = cc::Build::new();
        build
            .cpp(true)
            .std("c++17")
            .opt_level(level)
            .define("NDEBUG", None)
            .flag("-frounding-math");
        let files = ["signs", "shapes", "crossings", "outlines", "reals", "dimensions"]
            .map(|name| format!("cpp/{name}.cpp"));
        build.include("/usr/include/eigen3").define("CGAL_EIGEN3_ENABLED", None);
        build.warnings(false).debug(false).files(files).compile("cgal_peer");
        println!("cargo::rustc-link-lib=mpfr\ncargo::rustc-link-lib=gmp");
    }
}
