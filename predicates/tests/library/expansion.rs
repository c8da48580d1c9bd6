use agreement::expansions;
use exact_predicates::arithmetic::ArithmeticError::*;
use exact_predicates::arithmetic::*;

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
    assert_eq!(format!("{one:?}"), "Expansion([1.0])");
    assert_eq!(NonFinite.to_string(), "an operand is NaN or infinite");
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
fn the_largest_float_that_splits() {
    let edge = f64::MAX / f64::from((1 << 27) + 1);
    (-2..=2).for_each(|ulps| expansions::transforms(oracle::nudge(edge, ulps), 0.5));
}

/// The order is the opposite of what the quick route needs.
#[test]
fn renormalizing_terms_that_grow() {
    crate::repeat(4000, |rng| {
        let mut terms = expansions::floats::<f64>(5, rng);
        terms.sort_by(|a, b| a.abs().total_cmp(&b.abs()));
        expansions::renormalization(&terms);
    });
}
