use agreement::reals::real;
use exact_predicates::Sign;
use exact_predicates::real::{self, Circle, Contact, InvalidNumber, Real};
use oracle::crossings::{self, Question};
use oracle::reals::{Number, theorems};
use oracle::{Predicate, sets};
use rand::Rng;
use std::array::from_fn;

fn parse(text: &str) -> Real {
    text.parse().unwrap()
}

fn exact<const D: usize>(point: [f64; D]) -> [Real; D] {
    point.map(|x| x.try_into().unwrap())
}

#[test]
fn tricky_numbers() {
    crate::repeat(1500, |rng| _ = agreement::reals::random(rng));
}

#[test]
fn theorems_hold_and_are_missed_by_a_little() {
    crate::repeat(12, |rng| {
        for zero in theorems(rng) {
            let miss = Number::power_of_two(-2000);
            assert_eq!(
                [&zero - &miss, zero.clone(), &zero + &miss]
                    .map(|number| real(&number).sign() as i8),
                [-1, 0, 1]
            );
        }
    });
}

#[test]
fn the_oracle_finds_the_theorems_true() {
    assert!(theorems(&mut oracle::rng(0)).iter().all(|zero| zero.sign() == 0));
}

#[test]
fn text_is_read_exactly() {
    assert_eq!(parse("0.1") + parse("+.2"), parse("30e-2"));
    assert_ne!(parse("0.1"), Real::try_from(0.1).unwrap());
    assert_eq!(parse("-170141183460469231731687303715884105728."), i128::MIN.into());
    assert_eq!(parse("1e5000") * parse("1E-4999"), 10_u8.into());
    assert_eq!(Real::from(u64::MAX) - Real::from(u64::MAX - 1), 1.into());
    for text in [
        "1e-320",
        "2.4703282292062327e-324",
        "2.4703282292062328e-324",
        "1.7976931348623158e308",
        "-1.7976931348623159e308",
        "9007199254740993",
        "9007199254740993.0000000000000000000000000000001",
        "-1e-999999999",
        "1e999999999",
        "0e999999999",
    ] {
        assert_eq!(parse(text).round().to_bits(), text.parse::<f64>().unwrap().to_bits(), "{text}");
    }
    for (text, position) in [
        ("", 0),
        ("-.", 2),
        ("1,5", 1),
        ("1e", 2),
        ("1e+x", 3),
        ("inf", 0),
        (" 1", 0),
        ("1_0", 1),
        ("1.2.3", 3),
    ] {
        assert_eq!(text.parse::<Real>(), Err(InvalidNumber::Text { position }), "{text}");
    }
    assert_eq!("1e99999999999999999999".parse::<Real>(), Err(InvalidNumber::Exponent));
    assert_eq!(Real::try_from(f64::NAN), Err(InvalidNumber::NonFinite));
}

#[test]
fn digits_are_correctly_rounded() {
    crate::repeat(500, |rng| {
        let (x, places) = (oracle::tricky_float(rng) + 0.0, rng.random_range(0..60));
        let disguised = (Real::try_from(x).unwrap() * Real::from(3).sqrt()) / Real::from(3).sqrt();
        assert_eq!(format!("{disguised:.places$}"), format!("{x:.places$}"));
    });
    assert_eq!(
        format!(
            "{:.1} {:.1} {:+07.2} {:.0}",
            parse("0.25"),
            parse("0.35"),
            parse("2.675"),
            parse("-2.5")
        ),
        "0.2 0.4 +002.68 -2"
    );
    assert_eq!(
        format!("{:.50}", Real::from(2).sqrt()),
        "1.41421356237309504880168872420969807856967187537695"
    );
    assert_eq!(
        format!("{} {:?}", Real::from(1) / Real::from(3), Real::from(2)),
        "0.3333333333333333 Real(2.0)"
    );
}

#[test]
fn zero_divisors_and_negative_radicands_are_decided_exactly() {
    let zero = || Real::from(2).sqrt() * Real::from(8).sqrt() - Real::from(4);
    let below = || zero() - parse("1e-500");
    assert_eq!(
        (Real::from(1).checked_div(&zero()), zero().checked_sqrt(), below().checked_sqrt()),
        (None, Some(0.into()), None)
    );
    assert_eq!((Real::from(1) / below()).abs(), parse("1e500"));
    assert!(
        std::panic::catch_unwind(|| Real::from(0) / zero()).is_err()
            && std::panic::catch_unwind(|| below().sqrt()).is_err()
    );
    assert_eq!(
        [parse("-0.7") % parse("0.2"), parse("0.6") % parse("-0.2")],
        [parse("-0.1"), 0.into()]
    );
}

#[test]
#[ignore = "takes seconds"]
fn long_chains_are_decided_and_dropped_on_a_small_stack() {
    let work = || {
        let (tenth, root) = (parse("0.1"), Real::from(2).sqrt());
        assert_eq!((0..1_000_000).fold(Real::from(0), |sum, _| sum + &tenth), 100_000.into());
        drop((0..1_000_000).fold(root.clone(), |x, _| &x * &tenth + &x));
        let (mut x, mut y, factor) = (tenth.clone(), Real::from(0), &root + &tenth);
        for i in 1..=20_000 {
            (x, y) = (x * &factor / &factor, y + &root);
            assert!(x == tenth && y == Real::from(i) * &root);
        }
        let doubled = (0..1000).fold(root.clone(), |x, _| &x + &x);
        assert_eq!(doubled, root * Real::try_from(2f64.powi(1000)).unwrap());
    };
    std::thread::Builder::new().stack_size(256 * 1024).spawn(work).unwrap().join().unwrap();
}

#[test]
fn many_roots_cancel_in_any_order() {
    let roots = || (2..100).map(|n| Real::from(n).sqrt());
    assert_eq!(roots().sum::<Real>(), roots().rev().fold(Real::from(0), |sum, root| sum + root));
    assert_eq!(roots().take(4).product::<Real>(), Real::from(120).sqrt());
}

#[test]
#[ignore = "takes seconds"]
fn past_the_limit_there_is_an_error_and_no_guess() {
    let squared = |times| (0..times).fold(parse("1.1"), |x, _| &x * &x);
    let tangle = || (0..40).map(|n| (Real::from(n) + Real::from(2 * n + 3).sqrt()).sqrt());
    let is_tie = |zero: Real| assert!(zero.try_sign().ok().is_none_or(|sign| sign == Sign::Zero));
    assert!((squared(40) - squared(40)).try_sign().is_err());
    assert!(squared(100).try_sign().is_err());
    assert_eq!((squared(40) - squared(39)).try_sign(), Ok(Sign::Positive));
    is_tie(parse("1e999999999") + parse("1") - parse("10e999999998") - parse("1"));
    is_tie(
        tangle().map(|root| root + Real::from(1)).product::<Real>()
            - tangle().rev().map(|root| root + Real::from(1)).product::<Real>(),
    );
}

#[test]
fn threads_share_values() {
    let zeros: Vec<Real> =
        (0..20).flat_map(|seed| theorems(&mut oracle::rng(seed))).map(|zero| real(&zero)).collect();
    std::thread::scope(|scope| {
        (0..4).for_each(|_| {
            _ = scope.spawn(|| assert!(zeros.iter().all(|zero| zero.sign() == Sign::Zero)))
        })
    });
}

/// Scaling by a root keeps each sign, and leaves no coordinate a float.
#[test]
fn the_four_predicates() {
    crate::repeat(400, |rng| {
        for predicate in Predicate::ALL {
            let (query, factor) =
                (oracle::tricky_query(predicate, rng), Real::from(rng.random_range(1..3)).sqrt());
            let all: Vec<Real> =
                query.iter().map(|&x| Real::try_from(x).unwrap() * &factor).collect();
            let (flat, solid) = (all.as_chunks::<2>().0, all.as_chunks::<3>().0);
            let sign = match predicate {
                Predicate::Orient2d => real::orient2d(&flat[0], &flat[1], &flat[2]),
                Predicate::Orient3d => real::orient3d(&solid[0], &solid[1], &solid[2], &solid[3]),
                Predicate::Incircle => real::incircle(&flat[0], &flat[1], &flat[2], &flat[3]),
                Predicate::Insphere => {
                    real::insphere(&solid[0], &solid[1], &solid[2], &solid[3], &solid[4])
                }
            };
            assert_eq!(sign as i8, predicate.sign(&query), "{query:?}");
        }
    });
}

#[test]
fn unrounded_points_convert_exactly() {
    crate::repeat(300, |rng| {
        let query = crossings::tricky(Question::Orient2d, rng);
        let [a, b, c]: [[Real; 2]; 3] =
            from_fn(|i| agreement::implicit::flat(&query[i]).unwrap().into());
        assert_eq!(real::orient2d(&a, &b, &c) as i8, Question::Orient2d.sign(&query), "{query:?}");
        let query = crossings::tricky(Question::Orient3d, rng);
        let [a, b, c, d]: [[Real; 3]; 4] =
            from_fn(|i| agreement::implicit::solid(&query[i]).unwrap().into());
        assert_eq!(
            real::orient3d(&a, &b, &c, &d) as i8,
            Question::Orient3d.sign(&query),
            "{query:?}"
        );
    });
}

#[test]
fn constructions_nest() {
    let distance =
        |a: &[Real], b: &[Real]| a.iter().zip(b).map(|(x, y)| (x - y) * (x - y)).sum::<Real>();
    crate::repeat(40, |rng| {
        let [a, b, c, d] = from_fn(|_| exact(sets::uniform::<2>(1, rng)[0]));
        let (crossing, centre) =
            (real::line_line(&a, &b, &c, &d).unwrap(), real::circumcenter2d(&a, &b, &c).unwrap());
        assert_eq!(real::line_line(&crossing, &a, &a, &b), None);
        let circle = Circle { squared_radius: distance(&centre, &c), centre };
        assert_eq!(
            real::line_circle(&b, &a, &circle),
            Some(Contact::Crossing([b.clone(), a.clone()]))
        );
        let other = Circle {
            squared_radius: distance(&a, &crossing) / Real::from(1_000_000),
            centre: a.clone(),
        };
        let Some(Contact::Crossing([right, left])) = real::circle_circle(&circle, &other) else {
            panic!()
        };
        assert_eq!(
            (real::incircle(&a, &b, &c, &right), distance(&left, &a)),
            (Sign::Zero, other.squared_radius)
        );
        assert_eq!(real::orient2d(&circle.centre, &a, &left), Sign::Positive);

        let [p, q, r, s, t] = from_fn(|_| exact(sets::uniform::<3>(1, rng)[0]));
        let cut = real::line_plane(&real::circumcenter3d(&p, &q, &r, &s).unwrap(), &t, &p, &q, &r)
            .unwrap();
        assert_eq!(real::orient3d(&p, &q, &r, &cut), Sign::Zero);
        let centre = real::circumcenter3d(&p, &q, &s, &cut).unwrap();
        assert_eq!(distance(&centre, &cut), distance(&centre, &s));
    });
}

#[test]
fn touching_is_told_from_crossing_and_missing() {
    let circle = |x: &str, y: &str, radius: Real| Circle {
        centre: [parse(x), parse(y)],
        squared_radius: &radius * &radius,
    };
    let (first, contact, hair) =
        (circle("0", "0", parse("0.2")), [parse("0.12"), parse("0.16")], parse("1e-400"));
    let other =
        |miss: Real| real::circle_circle(&first, &circle("0.3", "0.4", parse("0.3") + miss));
    assert_eq!(
        (other(0.into()), other(-&hair)),
        (Some(Contact::Touching(contact.clone())), Some(Contact::Missing))
    );
    assert!(matches!(other(hair.clone()), Some(Contact::Crossing(_))));
    let line = |miss: Real| {
        real::line_circle(
            &[parse("0.2"), parse("0.1")],
            &[parse("0"), parse("0.25") + miss],
            &first,
        )
    };
    assert_eq!(line(0.into()), Some(Contact::Touching(contact.clone())));
    assert!(matches!(
        (line(-&hair), line(hair)),
        (Some(Contact::Crossing(_)), Some(Contact::Missing))
    ));
    assert_eq!(
        (real::circle_circle(&first, &first), real::line_circle(&contact, &contact, &first)),
        (None, None)
    );
    assert_eq!(real::circle_circle(&first, &circle("0", "0", 1.into())), Some(Contact::Missing));
    assert_eq!(
        real::line_circle(&[parse("0"), parse("1")], &[parse("1"), parse("0")], &first),
        Some(Contact::Missing)
    );
}

#[test]
#[cfg(feature = "nalgebra")]
fn matrices_add_and_multiply() {
    let half = parse("0.5").sqrt();
    let turn = nalgebra::Matrix2::new(half.clone(), -&half, half.clone(), half);
    let start = nalgebra::Vector2::new(parse("0.1"), parse("0.2"));
    assert_eq!(
        (0..4).fold(start.clone(), |vector, _| &turn * vector) + start,
        nalgebra::Vector2::zeros()
    );
}

/// The same number, with no float or ball that shows it exactly.
fn disguised(x: Real) -> Real {
    x * Real::from(3).sqrt() / Real::from(3).sqrt()
}

#[test]
fn halfway_between_floats_and_a_hair_to_either_side() {
    let (hair, half) = (parse("1e-500"), parse("0.5"));
    let ends = [0.0, 5e-324, 1.0, 1f64.next_down(), 1.7, 1e300, f64::MAX.next_down(), f64::MAX];
    for (inner, sign) in ends.into_iter().flat_map(|x| [(x, 1), (x, -1)]) {
        let outer = inner.next_up();
        let step = if outer.is_finite() { outer - inner } else { inner - inner.next_down() };
        let [inner_real, step] = exact([inner, step]);
        let even = if inner.to_bits().is_multiple_of(2) { inner } else { outer };
        for (side, nearest) in [(-1, inner), (0, even), (1, outer)] {
            let size = &inner_real + &step * (&half + &hair * Real::from(side));
            let found = disguised(size * Real::from(sign)).round();
            assert_eq!(found, nearest * f64::from(sign), "{inner:e}, {sign}, {side}");
        }
    }
    // Just past halfway, by the last of 64 bits and the one after.
    let past = (1_u128 << 64) + 2048 + 3;
    assert_eq!(Real::from(past).round(), past as f64);
    assert_eq!(Real::try_from(-0.0).unwrap().round().to_bits(), 0);
}

#[test]
fn remainders_at_and_beside_whole_multiples() {
    let (hair, one) = (parse("1e-500"), Real::from(1));
    for whole in [1, 12, 1_i64 << 40].map(Real::from) {
        assert_eq!(&whole % &one, 0.into());
        let beside = |by: Real| disguised(&whole + by) % &one;
        assert_eq!(
            [-&hair, 0.into(), hair.clone()].map(beside),
            [&one - &hair, 0.into(), hair.clone()]
        );
    }
    assert_eq!(Real::from(0) % one, 0.into());
}

/// A long denominator `a + b√c` is cleared with its conjugate, unless that is zero.
#[test]
fn long_denominators_with_a_root() {
    let (long, root) = (parse(&"7".repeat(4000)), Real::from(2).sqrt());
    let two = (&root * Real::from(8).sqrt()).sqrt();
    for (denominator, inverse) in [
        (Real::from(1) + &root, &root - Real::from(1)),
        (Real::from(3) + &root, (Real::from(3) - &root) / Real::from(7)),
        (Real::from(2) + two, parse("0.25")),
    ] {
        let quotient = Real::from(1) / (&long * denominator);
        assert_eq!(quotient * &long, inverse);
    }
}

#[test]
fn circles_of_no_radius() {
    let dot = Circle { centre: exact([1.0, 2.0]), squared_radius: 0.into() };
    assert_eq!(real::circle_circle(&dot, &dot), Some(Contact::Touching(dot.centre.clone())));
}

#[test]
fn errors_name_their_cause() {
    let message = |text: &str| text.parse::<Real>().unwrap_err().to_string();
    assert_eq!(message("1,5"), "the text stops being a decimal number at byte 1");
    assert_eq!(message("1e1000000000000000"), "the exponent has more than the limit of 15 digits");
    let huge = (0..70).fold(parse("1e999"), |x, _| &x * &x);
    assert!(huge.try_sign().unwrap_err().to_string().contains("limit"));
}

#[test]
fn the_traits_of_a_number() {
    use num_traits::{CheckedDiv, FromPrimitive, Num, Signed, Zero};
    for n in [-3_i64, 0, 5] {
        let x = disguised(n.into());
        assert_eq!([x.is_negative(), x.is_zero(), x.is_positive()], [n < 0, n == 0, n > 0]);
        assert_eq!(x.partial_cmp(&Real::zero()), Some(n.cmp(&0)));
        assert_eq!(
            [Signed::abs(&x), x.signum(), x.abs_sub(&2.into()), -x.clone()],
            [n.abs(), n.signum(), (n - 2).max(0), -n].map(Real::from)
        );
        assert_eq!(CheckedDiv::checked_div(&15.into(), &x), 15_i64.checked_div(n).map(Real::from));
    }
    let sevens = [
        Real::from_i64(7),
        Real::from_u64(7),
        Real::from_i128(7),
        Real::from_u128(7),
        Real::from_f64(7.0),
    ];
    assert_eq!(sevens, from_fn(|_| Some(7.into())));
    assert_eq!(
        [10, 16].map(|radix| Real::from_str_radix("7", radix)),
        [Ok(7.into()), Err(InvalidNumber::Radix)]
    );
}
