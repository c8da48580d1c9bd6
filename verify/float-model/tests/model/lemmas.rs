//! Harrison's definitions and lemmas, for every float of small formats, and for every multiple of
//! a twelfth of the smallest subnormal, which takes in the midpoints and some thirds.

use float_model::{Datum, Encoding, Format, Mode, Real};

const ENCODINGS: [Encoding; 3] = [Encoding::new(2, 3), Encoding::new(3, 4), Encoding::new(3, 5)];

/// In increasing order, straight from the definition.
fn floats(format: Format) -> Vec<Real> {
    let top = 1i64 << format.precision;
    let mut floats: Vec<_> = (0..format.exponent_range)
        .flat_map(|e| (1 - top..top).map(move |k| Real::dyadic(k, e - format.ulp_scale)))
        .collect();
    floats.sort();
    floats.dedup();
    floats
}

fn reals(format: Format) -> impl Iterator<Item = Real> {
    let top = (12 * ((1i64 << format.precision) - 1)) << (format.exponent_range - 1);
    (-top..=top).map(move |n| Real::ratio(n, 12).scaled(-format.ulp_scale))
}

#[test]
fn the_patterns_are_exactly_the_format() {
    for encoding in ENCODINGS {
        let mut values = Vec::new();
        for bits in (0..1 << encoding.width()).filter(|&bits| bits != encoding.sign(true)) {
            if let Datum::Finite(value) = encoding.decode(bits) {
                assert_eq!(encoding.encode(&value), Some(bits));
                values.push(value);
            }
        }
        values.sort();
        assert_eq!(values, floats(encoding.format()));
        assert_eq!(
            [Real::ratio(1, 3), Real::dyadic(1, 99)].map(|x| encoding.encode(&x)),
            [None; 2]
        );
    }
}

#[test]
fn rounding_picks_the_closest_float_and_an_ulp_is_the_gap_around_it() {
    for format in ENCODINGS.map(Encoding::format) {
        let floats = floats(format);
        for x in reals(format) {
            let (down, up) =
                (floats.partition_point(|a| *a <= x) - 1, floats.partition_point(|a| *a < x));
            // Zero is in the middle of the list, and fractions alternate between even and odd.
            let is_even = |i: usize| i % 2 == floats.len() / 2 % 2;
            let nearest = [down, up]
                .into_iter()
                .min_by_key(|&i| ((&floats[i] - &x).abs(), !is_even(i)))
                .unwrap();
            let expected = [nearest, down, up, if x.is_negative() { up } else { down }]
                .map(|i| floats[i].clone());
            assert_eq!(Mode::ALL.map(|mode| format.round(mode, &x)), expected, "{x}");
            let above = floats.partition_point(|a| *a < x.abs());
            assert_eq!(format.ulp(&x), &floats[above] - &floats[above - 1], "{x}");
        }
    }
}

#[test]
fn rounding_is_monotonic_and_its_error_bounded() {
    for (format, mode) in
        ENCODINGS.into_iter().flat_map(|encoding| Mode::ALL.map(|mode| (encoding.format(), mode)))
    {
        let mut previous = -&format.largest();
        for x in reals(format) {
            let (rounded, half) = (format.round(mode, &x), -i64::from(mode == Mode::Nearest));
            let error = (&rounded - &x).abs();
            assert!(previous <= rounded);
            assert!(error <= format.ulp(&x).scaled(half) && error < format.ulp(&x));
            if !format.is_tiny(&x) {
                assert!(error <= x.abs().scaled(half + 1 - i64::from(format.precision)));
            }
            if !format.is_tiny(&x) && !x.is_zero() {
                assert_eq!(format.round(mode, &x.scaled(3)), rounded.scaled(3));
            }
            previous = rounded;
        }
    }
}

#[test]
fn sterbenz_the_product_error_and_scaling() {
    for format in ENCODINGS.map(Encoding::format) {
        let (floats, safe) = (
            floats(format),
            Real::dyadic(1, 2 * i64::from(format.precision) - 1 - format.ulp_scale),
        );
        let mut lost_errors = 0;
        for (a, b) in floats.iter().flat_map(|a| floats.iter().map(move |b| (a, b))) {
            assert!(!(a.scaled(-1) <= *b && *b <= a.scaled(1)) || format.holds(&(b - a)));
            let is_exact = format.holds(&(&(a * b) - &format.round(Mode::Nearest, &(a * b))));
            assert!(is_exact || (a * b).abs() < safe);
            lost_errors += usize::from(!is_exact);
        }
        assert!(lost_errors > 0, "the product's condition is needed");
        assert!(floats.iter().all(|a| (0..9).all(|n| format.holds(&a.scaled(n)))));
    }
}
