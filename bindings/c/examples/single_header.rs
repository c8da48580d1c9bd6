//! Writes `single/exact_predicates_single.h`: `cargo run --example single_header`.

use exact_predicates::{
    incircle, insphere, orient2d, orient3d, orient4d, power_test2d, power_test3d,
};

fn main() -> std::io::Result<()> {
    let text = format!(
        "{}{}{:#}{:#}{:#}{:#}{:#}{:#}{}",
        include_str!("../single/start.h"),
        orient2d::c_source(),
        orient3d::c_source(),
        incircle::c_source(),
        insphere::c_source(),
        power_test2d::c_source(),
        power_test3d::c_source(),
        orient4d::c_source(),
        include_str!("../single/end.h"),
    );
    std::fs::write(concat!(env!("CARGO_MANIFEST_DIR"), "/single/exact_predicates_single.h"), text)
}
