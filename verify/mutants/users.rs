/// Some of the arithmetic serves only these.
#[test]
fn users() {
    crate::repeat(6000, crate::checks::constructions::random);
    let ring = [[0, 0], [1, 0], [0, 1]];
    assert_eq!(crate::classify::polygon_orientation(&ring), crate::Sign::Positive);
}
