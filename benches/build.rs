fn main() {
    println!("cargo::rerun-if-changed=cpp/cgal.cpp");
    #[cfg(feature = "cgal")]
    {
        // CGAL's interval arithmetic is wrong without -frounding-math.
        let mut build = cc::Build::new();
        build.cpp(true).std("c++17").opt_level(3).define("NDEBUG", None).flag("-frounding-math");
        build.warnings(false).file("cpp/cgal.cpp").compile("cgal_peer");
        println!("cargo::rustc-link-lib=mpfr\ncargo::rustc-link-lib=gmp");
    }
}
