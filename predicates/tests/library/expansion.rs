use agreement::expansions::{self, floats, total};
use exact_predicates::arithmetic::ArithmeticError::*;
use exact_predicates::arithmetic::*;
use num_bigint::BigInt;
use num_rational::BigRational;

#[test]
fn every_operation_against_exact_values() {
    crate::repeat(12_000, expansions::random::<f64>);
    crate::repeat(12_000, expansions::random::<f32>);
}

#[test]
fn the_spurious_overflow_of_two_sum() {
    let b = -1.5 * 2f64.powi(971);
    assert!(two_sum(f64::MAX, b).1.is_nan());
    assert_eq!(checked_two_sum(f64::MAX, b), Ok((f64::MAX.next_down(), -2f64.powi(970))));
    expansions::operations(&[f64::MAX], &[b]);
    expansions::operations(&[b], &[f64::MAX]);
}

#[test]
fn only_the_result_has_to_be_in_range() {
    assert_eq!(Expansion::try_sum([f64::MAX, f64::MAX, -f64::MAX]).unwrap().terms(), [f64::MAX]);
    assert_eq!(
        Expansion::try_dot(&[1e300, 1e300, 3.0], &[1e300, -1e300, 2.0]).unwrap().terms(),
        [6.0]
    );
    assert_eq!(Expansion::try_sum([f64::MAX, 2f64.powi(970)]), Err(Overflow));
    assert_eq!(Expansion::try_sum([f64::MAX, 2f64.powi(970), -5e-324]).unwrap().round(), f64::MAX);
    assert_eq!(Expansion::try_from_float(5e-324).unwrap().try_scale(0.5), Err(Underflow));
}

#[test]
fn bad_operands_are_named() {
    let one = Expansion::<f64>::one();
    for bad in [f64::NAN, f64::INFINITY] {
        let results = [
            Expansion::try_from_float(bad),
            Expansion::try_sum([1.0, bad]),
            Expansion::try_dot(&[0.0], &[bad]),
            Expansion::compress(&[bad]),
            one.try_grow(bad),
            Expansion::zero().try_scale(bad),
        ];
        assert_eq!(results, [Err(NonFinite); 6]);
        assert_eq!(
            [checked_two_sum(1.0, bad), checked_two_product(0.0, bad), checked_split(bad)],
            [Err(NonFinite); 3]
        );
        assert_eq!(renormalize(&mut [bad], 1), Err(NonFinite));
    }
    assert_eq!(Expansion::try_dot(&[1.0], &[]), Err(LengthMismatch));
}

#[test]
fn a_value_with_bits_across_the_whole_range_fits() {
    for step in [2, 3, 53, 54, 55] {
        let bits: Vec<f64> = (-1074..1024)
            .rev()
            .step_by(step)
            .map(|exponent| oracle::scale(1.0, exponent))
            .collect();
        expansions::renormalization(&bits);
        expansions::operations(&bits, &[0.5]);
        expansions::operations(&bits[1..], &bits[2..]);
    }
}

#[test]
fn binary_text() {
    let text = |x: f64| Expansion::try_from_float(x).unwrap().display_binary().to_string();
    assert_eq!(
        [34538.0, 3.0 / 44.0, 0.0, -0.75].map(text),
        ["17269·2^1", "1228254443828317·2^-54", "0·2^0", "-3·2^-2"]
    );
}

#[test]
fn decimal_text_is_exact() {
    crate::repeat(400, |rng| {
        let terms = floats::<f64>(4, rng);
        if let Ok(sum) = Expansion::try_sum(terms.iter().copied()) {
            let text = sum.to_string();
            let places = text.split_once('.').map_or(0, |(_, fraction)| fraction.len() as u32);
            let digits: BigInt = text.replace('.', "").parse().unwrap();
            assert_eq!(
                BigRational::new(digits, BigInt::from(10).pow(places)),
                total(&terms).rational()
            );
        }
        // The standard library prints one float exactly at any precision.
        for x in [terms[0], terms[1] % 64.0, 2.5, 0.375].into_iter().filter(|&x| x != 0.0) {
            let single = Expansion::try_from_float(x).unwrap();
            macro_rules! same {
                ($($format:literal)*) => {$(assert_eq!(format!($format, single), format!($format, x));)*};
            }
            same!("{:.0}" "{:.2}" "{:+.1100}" "{:12.3}" "{:*<12.3}" "{:^13.1}" "{:+012.3}");
        }
    });
}
