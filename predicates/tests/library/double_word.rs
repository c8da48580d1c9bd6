use agreement::double_words::{self, Operation, double_word};
use exact_predicates::arithmetic::{DoubleWord, Float};

type Word = DoubleWord<f64>;

/// `--nocapture` shows the worst errors that the manual lists.
#[test]
fn every_operation_keeps_its_bound() {
    let mut worst = [0.0; 7];
    crate::repeat(50_000, |rng| {
        let errors = double_words::random::<f64>(440, rng);
        worst = std::array::from_fn(|i| errors[i].max(worst[i]));
        double_words::random::<f32>(34, rng);
    });
    println!("{:.3?}", Operation::ALL.iter().zip(worst).collect::<Vec<_>>());
}

#[test]
fn the_bounds_hold_at_both_ends_of_the_stated_range() {
    fn at_ends<F: Float>(low: i32, high: i32) {
        crate::repeat(2000, |rng| {
            let (x, y) = (double_word::<F>(1, rng), double_word::<F>(1, rng));
            for exponent in [low + 3, high - 3] {
                let scale = F::from_parts(1, exponent);
                let far = DoubleWord::from_sum(x.hi() * scale, x.lo() * scale);
                for operation in Operation::ALL {
                    operation.check(far, y);
                }
                Operation::Div.check(far, DoubleWord::from_sum(y.hi() * scale, y.lo() * scale));
            }
        });
    }
    at_ends::<f64>(-900, 995);
    at_ends::<f32>(-70, 114);
}

/// The inputs of Joldes, Muller and Popescu, and of Muller and Rideau, that come close to the bounds.
#[test]
fn the_hard_inputs_give_the_published_errors() {
    let (u, fused) = (f64::EPSILON / 2.0, f64::fast_mul_add().is_some());
    let float = |m: i64, e: i32| oracle::scale(m as f64, e);
    let mut cases = vec![
        (Operation::AddFloat, (1.0, u - u * u), (-(1.0 - u) / 2.0, 0.0), "2.000"),
        (Operation::Add, (1.0, u - u * u), ((u - 1.0) / 2.0, u * u * (u - 0.5)), "3.000"),
        (
            Operation::DivFloat,
            (4588860379563012.0, float(-4474949195791253, -53)),
            (4578284000230917.0, 0.0),
            "2.952",
        ),
        (
            Operation::Div,
            (4503607118141812.0, float(4493737176494969, -53)),
            (4503600552333684.0, float(-562937972998161, -50)),
            "8.466",
        ),
    ];
    if fused {
        let x = (float(2251799825991851, -51), float(9007199203085987, -106));
        cases.push((
            Operation::Mul,
            x,
            (float(4503599627471459, -52), float(4503599627284651, -105)),
            "3.998",
        ));
        cases.push((
            Operation::MulFloat,
            (4505619370757448.0, float(-9003265529542491, -54)),
            (4511413997183120.0, 0.0),
            "1.985",
        ));
    } else {
        let x = (4508231565242345.0, float(-9007199254524053, -54));
        cases.push((
            Operation::Mul,
            x,
            (4504969740576150.0, float(-4503599627273753, -53)),
            "4.992",
        ));
    }
    for (operation, x, y, expected) in cases {
        let error = operation.check(Word::from_sum(x.0, x.1), Word::from_sum(y.0, y.1));
        assert_eq!(format!("{error:.3}"), expected, "{operation:?}");
    }
    // The shorter sum loses everything here.
    assert_eq!(
        Word::from_sum(1.0 + 8.0 * u, -u) + Word::from_sum(-1.0 - 6.0 * u, u * u - u),
        u * u
    );
}

#[test]
fn the_ends_of_the_range_give_what_floats_give() {
    let (one, zero) = (Word::from(1.0), Word::default());
    let sizes = [0.0, 1e-310, 0.5, 1.0, 3.0, 1e300, 1.5e308, f64::MAX, f64::INFINITY, f64::NAN];
    let values = sizes.into_iter().flat_map(|x| [x, -x]);
    for (a, b) in values.clone().flat_map(|a| values.clone().map(move |b| (a, b))) {
        let (x, y) = (Word::from(a), Word::from(b));
        let results = [
            (a + b, vec![x + y, x + b, a + y, Word::from_sum(a, b)]),
            (a - b, vec![x - y, x - b, a - y]),
            (a * b, vec![x * y, x * b, a * y, Word::from_product(a, b)]),
            (a / b, vec![x / y, x / b, a / y]),
            (a.sqrt(), vec![x.sqrt()]),
        ];
        for (plain, words) in results {
            for word in words {
                let is_same = word.hi() == plain || word.hi().is_nan() && plain.is_nan();
                // The root of the largest float comes out halfway, so its high word may be either.
                let is_halfway = plain - word.hi() == 2.0 * word.lo();
                assert!(is_same || is_halfway, "{a:?}, {b:?}: {word:?} for {plain:?}");
                assert!(word.lo().is_finite(), "{a:?}, {b:?}: {word:?}");
            }
        }
    }
    let large = Word::from_sum(f64::MAX, -1e290);
    assert_eq!([large * 1.0, large * one, large / 1.0, large / one, large + zero], [large; 5]);
    assert_eq!(zero.sqrt(), 0.0);
    assert_eq!(zero.abs().lo().to_bits(), 0);
    assert_eq!(Word::from(f64::NAN).partial_cmp(&one), None);
    assert_eq!([f64::NAN, f64::NEG_INFINITY].map(|x| Word::from(x).to_string()), ["NaN", "-inf"]);
}

#[test]
fn conversions_and_mixed_operators() {
    assert_eq!(Word::from(i64::MAX).to_string(), i64::MAX.to_string());
    assert_eq!(f64::from(Word::from_product(0.1, 10.0)), 1.0);
    assert_eq!(f32::from(DoubleWord::from_product(0.1f32, 10.0)), 1.0);
    let mut x = Word::from(8.0);
    assert_eq!([2.0 + x, 2.0 - x, 2.0 * x, 2.0 / x], [10.0, -6.0, 16.0, 0.25]);
    x += 1.0;
    x *= x;
    x -= 1.0;
    x /= Word::from(16.0);
    assert!(x == 5.0 && x + 1e-30 > 5.0 && x + 1e-30 != 5.0);
}

#[test]
#[cfg(feature = "approx")]
fn approximate_equality_looks_at_the_low_word() {
    let (one, near, far) =
        (Word::from(1e9), Word::from_sum(1e9, 1e-23), Word::from_sum(1e9, 1e-20));
    assert!(approx::relative_eq!(one, near) && approx::ulps_eq!(one, near));
    assert!(
        approx::relative_ne!(one, far)
            && approx::ulps_ne!(one, far)
            && approx::abs_diff_ne!(one, near)
    );
}

#[test]
#[cfg(feature = "approx")]
fn approximate_equality_is_measured_from_the_larger_value() {
    use approx::{RelativeEq, UlpsEq};
    let (zero, top) = (Word::default(), 2f64.powi(105));
    let both_ways = |a: Word, b: Word, equal: &dyn Fn(&Word, &Word) -> bool| {
        assert_eq!(equal(&a, &b), equal(&b, &a));
        equal(&a, &b)
    };
    assert!(both_ways(2.0.into(), 4.0.into(), &|a, b| a.relative_eq(b, zero, 0.5.into())));
    // An ulp is 1 from 2^105 on, and half of that below.
    let apart = |gap: f64| Word::from_sum(top, gap);
    assert!(approx::ulps_eq!(apart(0.0), apart(4.0)) && approx::ulps_ne!(apart(0.0), apart(5.0)));
    let within = |ulps: u32| move |a: &Word, b: &Word| a.ulps_eq(b, zero, ulps);
    assert!(both_ways(2e-323.into(), zero, &within(4)));
    assert!(!both_ways(f64::INFINITY.into(), zero, &within(4)));
    let (above, below) = (DoubleWord::from(1f32), DoubleWord::from(1f32.next_down()));
    for (a, b) in [(above, below), (below, above)] {
        assert!(a.ulps_eq(&b, 0.0.into(), 1 << 23) && !a.ulps_eq(&b, 0.0.into(), (1 << 23) - 1));
    }
    assert!(
        !zero.ulps_eq(&f64::NAN.into(), zero, 4) && !Word::from(f64::NAN).ulps_eq(&zero, zero, 4)
    );
}
