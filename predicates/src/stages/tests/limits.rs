//! Single stages, where their arguments are tight.

use super::*;

/// The bound from squared lengths is never under the one that the proofs start from.
#[test]
fn squared_lengths_bound_the_leaves() {
    fn compare<E: Expr, const N: usize>(_: Term<E>, source: Predicate) {
        for seed in 0..CASES {
            let inputs: [f64; N] =
                oracle::tricky_query(source, &mut oracle::rng(seed)).try_into().unwrap();
            let size = E::LEAVES.list[..E::LEAVES.len]
                .iter()
                .map(|&leaf| filter::Plain(&inputs).leaf(leaf).abs());
            let least = crate::point_set::bound_at(Term::<E>::default(), size.fold(0.0, f64::max));
            let bound = filter::first::<E, _, N>(&inputs).bound;
            assert!(least < bound && bound < 64.0 * least || least > 1e290, "{inputs:?}");
        }
    }
    compare::<_, 8>(incircle::formula(), Predicate::Incircle);
    compare::<_, 15>(insphere::formula(), Predicate::Insphere);
}

/// Against the bound on integers of every width, with and without differences that round.
#[test]
fn sixty_four_bit_integers() {
    fn on_integers<E: Expr, const N: usize>(formula: Term<E>, source: Predicate) {
        for seed in 0..CASES {
            let rng = &mut oracle::rng(seed);
            let (tie, shift) = (oracle::Class::Grid.query(source, rng), rng.random_range(0..64));
            let (step, base) =
                (rng.random::<i64>() >> shift, rng.random::<i64>() >> rng.random_range(0..64));
            let mut inputs: [i64; N] = from_fn(|i| match seed % 3 {
                0 if seed % 4 == 0 => (rng.random::<i64>() >> (shift % 4) << 4) | i64::MIN,
                0 if seed % 4 == 1 => rng.random::<i64>() >> (shift % 4) & i64::MAX,
                0 if seed % 4 == 2 => [i64::MIN + 15, i64::MAX - 15][rng.random_range(0..2)],
                0 if seed % 8 == 3 => [i64::MIN + 1, 2, 1 << 59][rng.random_range(0..3)],
                0 => rng.random::<i64>() >> shift,
                _ => (tie[i] as i64).wrapping_mul(step).wrapping_add(base),
            });
            inputs[0] ^= i64::from(seed % 3 == 1);
            let exact = value(E::NODE, &inputs.map(|n| Exact::new(n, 0)));
            let Estimate { value, bound } = int64::estimate(formula, &inputs);
            assert!((&Exact::of(value) - &exact).abs() <= Exact::of(bound), "{inputs:?}");
            assert_eq!(int64::sign(formula, &inputs) as i8, exact.sign(), "{inputs:?}");
            let fixed = fixed_width::of_i64::<E, N>(&inputs).map(|sign| sign as i8);
            assert_eq!(fixed, (E::NODE.degree < 10).then(|| exact.sign()), "{inputs:?}");
            assert_eq!(wide::sign_of_i64(E::PROGRAM, &inputs) as i8, exact.sign(), "{inputs:?}");
        }
    }
    on_integers::<_, 6>(orient2d::formula(), Predicate::Orient2d);
    on_integers::<_, 8>(incircle::formula(), Predicate::Incircle);
    let mixed =
        __formula!([ax, ay, bx, by, cx, cy] { int::<-3>() * ax * by + (cx - bx) * ay - cy });
    on_integers::<_, 6>(mixed, Predicate::Orient2d);
    let tenth = __formula!([ax, ay, bx, by] { square(square(square(ax - bx)) * ay) - square(square(square(by)) * ax) });
    on_integers::<_, 4>(tenth, Predicate::Orient2d);
    // A lone input rounds too, and a difference no more than it does in floats.
    assert_eq!(crate::formula::expr::node_of(&|| mixed).with_rounded_inputs().roundings, 7);
    let (node, rounded) = (insphere::analysis().0, insphere::analysis().0.with_rounded_inputs());
    assert!(rounded.roundings == node.roundings && rounded.pair_error >= node.pair_error);
}

/// Each input is moved as far as its radius allows.
#[test]
fn the_effect_of_errors_is_covered() {
    fn on_moved_inputs<E: Expr, const N: usize>(_: Term<E>) {
        for seed in 0..CASES {
            let rng = &mut oracle::rng(seed);
            let size = oracle::scale(1.0, rng.random_range(-300..200));
            let [radius, centre] = [[0.0, 1e-31, 1e-9, 3.0], [0.0, 0.0, 1.0, 1e9]]
                .map(|own| own[rng.random_range(0..4)] * size);
            let inputs: [_; N] = from_fn(|_| {
                let near = centre + size * rng.random_range(-1.0..1.0);
                input_errors::Approximation {
                    near,
                    low: near * 5e-17 * rng.random_range(-1.0..1.0),
                    radius,
                }
            });
            let truth = inputs.map(|own| {
                [own.near, own.low, [-radius, radius][rng.random_range(0..2)]]
                    .map(Exact::of)
                    .into_iter()
                    .sum()
            });
            let error = |words: &[f64]| {
                (words.iter().map(|&word| Exact::of(word)).sum::<Exact>() - value(E::NODE, &truth))
                    .abs()
            };
            let first = input_errors::estimate::<E>(
                &inputs,
                &[2.0 * inputs.map(|own| own.error()).into_iter().fold(0.0, f64::max)],
            );
            let second = input_errors::in_pairs::<E>(&inputs);
            assert!(error(&[first.value]) <= Exact::of(first.bound), "{seed}");
            assert!(error(&[second.high, second.low]) <= Exact::of(second.bound), "{seed}");
        }
    }
    on_moved_inputs::<_, 6>(orient2d::formula());
    on_moved_inputs::<_, 8>(incircle::formula());
    on_moved_inputs::<_, 3>(__formula!([x, y, z] { x * y * (y - z) - int::<7>() * z + x }));
    on_moved_inputs::<_, 3>(__formula!([x, y, z] { x * y - z * z }));
}

#[test]
fn an_unread_input_is_checked_at_every_size() {
    let formula = __formula!([x, y, unread] { x * x - y * y });
    for size in [1e-300, 1.0, 1e300] {
        for bad in [f64::NAN, f64::INFINITY] {
            assert_eq!(decide(formula, &[size, 2.0 * size, bad]), None);
        }
    }
}

fn by_products<E: Expr, const N: usize>(formula: Term<E>, inputs: [f64; N]) -> bool {
    let estimate = filter::single::<E, N>(&inputs);
    Query::new(formula, inputs).accepts(products::sign::<E, N>(&inputs, estimate))
}

/// The signs nearest to zero are beyond the second filter, and it must leave them.
#[test]
fn two_products_filter_again_when_differences_round() {
    for exponent in [0, -420, 500] {
        let answered = (0..CASES).filter(|&seed| {
            let inputs = oracle::doubly_near(&mut oracle::rng(seed));
            by_products(orient2d::formula(), inputs.map(|x| oracle::scale(x, exponent)))
        });
        let expected = if f64::fast_mul_add().is_some() { CASES / 20..CASES / 2 } else { 0..1 };
        assert!(expected.contains(&(answered.count() as u64)));
    }
}

/// Products that are zero only by underflow, or beside an input that is not finite, are no tie.
#[test]
fn two_products_tie_along_an_axis() {
    for (tiny, turns) in [1e-200, 5e-324, 1.0].into_iter().flat_map(|x| (0..3).map(move |i| (x, i)))
    {
        let turned = |mut inputs: [f64; 6]| {
            inputs.rotate_left(2 * turns);
            inputs
        };
        assert!(by_products(orient2d::formula(), turned([0.1, tiny, 0.1, 0.7, 0.1, -1e-20])));
        assert!(by_products(orient2d::formula(), turned([tiny, 0.1, 0.7, 0.1, -1e-20, 0.1])));
        check_query(orient2d::formula(), turned([tiny, 0.0, 0.0, tiny, 0.0, 0.0]));
        for bad in [f64::NAN, f64::INFINITY] {
            assert_eq!(decide(orient2d::formula(), &turned([0.1, tiny, 0.1, bad, 0.1, 0.3])), None);
            assert_eq!(decide(orient2d::formula(), &turned([bad, tiny, bad, 0.7, bad, 0.3])), None);
        }
    }
}

/// Consecutive Fibonacci numbers give a determinant of ±1 from products that round alike.
#[test]
fn two_products_decide_by_their_errors() {
    let (mut a, mut b, has_fma) = (1.0, 2.0, <f64 as Float>::fast_mul_add().is_some());
    while a + b < 9e15 {
        // At 2^-440, the first filter's bound passes 2^-900 only for the larger numbers.
        for (exponent, is_in_range) in
            [(0, true), (-420, true), (-440, a > 2e4), (400, true), (-520, false), (512, false)]
        {
            for ends in
                [[a, b, b, a + b, 0.0, 0.0], [b, a + b, a, b, 0.0, 0.0], [a, b, a, b, 0.0, 0.0]]
            {
                let inputs = ends.map(|x| oracle::scale(x, exponent));
                assert_eq!(
                    by_products(orient2d::formula(), inputs),
                    has_fma && is_in_range,
                    "{inputs:?}"
                );
            }
        }
        (a, b) = (b, a + b);
    }
    // A difference rounds, so only the second filter may answer.
    let shifted = |x: f64| by_products(orient2d::formula(), [1.0, 1.0, 2.0, 2.0, x, 0.0]);
    assert_eq!((shifted(1e-20), shifted(1e-40)), (has_fma, false));
}

/// Errors that are equal, or of one bit, must not be lost in looking at all four at once.
#[test]
fn two_products_abstain_whichever_differences_round() {
    for (rounded, error) in (1..16).flat_map(|set| [(set, 1e-40), (set, -5e-324)]) {
        let inputs: [f64; 8] = from_fn(|i| [1.0, error * f64::from(rounded >> (i / 2) & 1)][i % 2]);
        let formula =
            __formula!([a, b, c, d, e, f, g, h] { (a - b) * (c - d) - (e - f) * (g - h) });
        assert!(!by_products(formula, inputs), "{inputs:?}");
    }
}

/// It asks for just the least step that exceeds twice the bound.
#[test]
fn the_lattice_is_as_coarse_as_it_must_be() {
    for (degree, exponent) in (1..8).flat_map(|degree| (-30..30).map(move |e| (degree, e))) {
        for unit in -35..35 {
            let (inputs, bound) = ([0.0, oracle::scale(-3.0, unit)], oracle::scale(1.5, exponent));
            let is_enough = unit * degree >= exponent + 2;
            assert_eq!(
                lattice::is_coarse(degree as u32, &inputs, bound),
                is_enough,
                "{inputs:?}, {bound}"
            );
        }
    }
}

#[test]
fn multiples_of_exact_integers() {
    fn check_sum<A: Expr, B: Expr>((_, _): (Term<A>, Term<B>), inputs: [i64; 2], factor: i64) {
        let (own, other) =
            (fixed_width::of_short::<A, 2>(&inputs, 0), fixed_width::of_short::<B, 2>(&inputs, 0));
        let sum = own.plus_multiple(factor, &other);
        let (&top, rest) = sum.limbs().split_last().unwrap();
        let limb = |(limb, place): (&u64, i64)| Exact::new(*limb, 64 * place);
        let found = rest.iter().zip(0..).map(limb).sum::<Exact>()
            + Exact::new(top as i64, 64 * rest.len() as i64);
        let exact = inputs.map(|n| Exact::new(n, 0));
        assert!(
            found == value(A::NODE, &exact) + Exact::new(factor, 0) * value(B::NODE, &exact),
            "{inputs:?}, {factor}"
        );
    }
    let most = (1 << 61) - 1;
    for inputs in [[most, -most], [-most, most], [most, 3], [-5, 7]] {
        for factor in [i64::MIN, -3, 0, 3, i64::MAX] {
            // Each fills its limbs.
            check_sum(
                __formula!([x, y] { (int::<2>() * (x - y), int::<2>() * (x - y)) }),
                inputs,
                factor,
            );
            check_sum(
                __formula!([x, y] { (int::<8>() * square(x - y), int::<2>() * (x - y)) }),
                inputs,
                factor,
            );
            check_sum(__formula!([x, y] { (x - y, int::<8>() * square(x - y)) }), inputs, factor);
        }
    }
}

#[test]
fn the_large_arena_holds_the_most_inputs_and_the_most_scratch() {
    let inputs = [1.0 + f64::EPSILON; MAX_INPUTS];
    let room = wide::with_inputs(&inputs, |arena, _| {
        Some(arena.room()).filter(|&room| room > wide::SMALL_LIMBS)
    });
    assert!(room >= MAX_SCRATCH_LIMBS);
}

#[test]
fn a_constant_that_a_format_would_round_leaves_the_pairs_unsure() {
    fn pairs<E: Expr>(_: Term<E>) -> double_word::PairEstimate<f32> {
        double_word::estimate::<E, f32, 1>(&[0.25])
    }
    assert_eq!(
        pairs(__formula!([x] { int::<{ 1 << 23 | 1 }>() * x })).sign(),
        Some(Sign::Positive)
    );
    assert!(!pairs(__formula!([x] { int::<{ 1 << 24 | 1 }>() * x })).high.is_finite());
}

#[test]
fn scaling_past_the_range_keeps_the_sign() {
    let cases = [(3.0, -2), (-3.0, -2000), (3.0, -2000), (0.0, -2000), (-3.0, 2000)];
    assert_eq!(
        cases.map(|(value, exponent)| range::scale_keeping_sign(value, exponent)),
        [0.75, -5e-324, 5e-324, 0.0, f64::NEG_INFINITY]
    );
}

/// Its magnitudes are never smaller than the running filter's, so it is never the bolder one.
#[test]
fn the_wide_filter_keeps_the_margin_of_the_running_one() {
    fn answers<E: Expr>(_: Term<E>, inputs: [f64; 2]) -> [bool; 2] {
        let running = filter::running::<E, _, 2>(&inputs).sign();
        [wide_filter::sign::<E, 2>(&inputs), running].map(|sign| sign.is_some())
    }
    let formula = __formula!([x, y] { square(square(x * x * x)) - square(square(y * y * y)) });
    let apart = |ulps: i32| answers(formula, [1.99, oracle::nudge(1.99, ulps)]);
    assert_eq!([1, 3, 20].map(apart), [[false, false], [false, true], [true, true]]);
}

#[test]
fn the_wide_filter_decides_terms_of_very_different_size() {
    fn sign<E: Expr>(_: Term<E>, inputs: [f64; 3]) -> Option<Sign> {
        wide_filter::sign::<E, 3>(&inputs)
    }
    let formula = __formula!([x, y, z] { x * x - y * z });
    let cases = [[1e-300, 1e300, 1e300], [1e300, 1e-300, 1e-300], [1e-300, 0.0, 1e300]];
    let expected = [Sign::Negative, Sign::Positive, Sign::Positive];
    assert_eq!(cases.map(|inputs| sign(formula, inputs)), expected.map(Some));
}

/// Chains to either side need the right order of operands, and shared values must leave the rest room.
#[test]
fn the_widest_input_fits_the_scratch() {
    fn peak<E: Expr>(_: Term<E>) {
        let used = wide::peak(E::PROGRAM, &[f64::MAX, 5e-324, -f64::MAX, 1e-323]).unwrap();
        assert!(E::NODE.scratch / 2 < used && used <= E::NODE.scratch, "{used}");
    }
    let (left, right, shared) = __formula!([a, b, c, d] {
        let (p, q, r, s) = (a - b, a - d, c - b, c - d);
        let (pq, rs, pr, qs) = (p * q, r * s, p * r, q * s);
        (
            p * p + p * q + p * r + p * s + q * q + q * r + q * s + r * r,
            p * p + (p * q + (p * r + (p * s + (q * q + (q * r + (q * s + r * r)))))),
            (pq * rs + pr * qs) + (pq * pr + rs * qs),
        )
    });
    peak(left);
    peak(right);
    peak(shared);
}

#[test]
fn a_formula_of_many_steps_is_walked_for_its_residues_and_skips_the_expansions() {
    fn answers<E: Expr>(formula: Term<E>) {
        assert!(E::PROGRAM.steps.len() > expansion::STEPS.max(residues::STEPS));
        assert_eq!(expansion::sign(E::PROGRAM, &[1.0; 15], 0), None);
        for seed in 0..CASES / 20 {
            let inputs = oracle::Class::Mirrored.query(Predicate::Insphere, &mut oracle::rng(seed));
            let query = Query::<E, 15>::new(formula, inputs.try_into().unwrap());
            assert!(query.accepts(residues::sign::<E, 15>(
                &query.inputs,
                90,
                residues::Effort::OneGroup
            )));
        }
    }
    answers(__formula!([a, b, c, d, e, f, g, h, i, j, k, l, m, n, o] {
        let (p, q, r, s, t) = ((a, b, c), (d, e, f), (g, h, i), (j, k, l), (m, n, o));
        (det3(p, q, r) + det3(q, r, s) + det3(r, s, t) + det3(s, t, p)) * dot(cross(p, r), cross(q, t))
            - det3(sub(p, t), sub(q, t), sub(r, s)) * det3(add(p, q), add(r, s), scale(int::<3>(), t))
    }));
}
