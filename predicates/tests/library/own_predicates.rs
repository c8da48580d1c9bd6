//! `predicate!` with awkward names, attributes and sizes.

#![allow(clippy::eq_op)]

use exact_predicates::{Sign, Stage, predicate};
use oracle::{Exact, Predicate};
use rand::Rng;

predicate! {
    fn right_of, try_right_of(p: [x, y], x: [x0]) { x - x0 }

    /// Every name is one that the macro, or the scope around it, uses too.
    fn crowded, try_crowded(try_crowded: [inputs, unsure], inputs: [decision], dot: [dot, crowded]) {
        inputs * unsure - decision * (dot - crowded)
    }

    #[cfg(any())]
    fn twice, try_twice(p: [x]) { no_such_name }

    /// One.
    #[cfg(not(any()))]
    fn twice, try_twice(p: [x]) { -x }

    fn vectors, try_vectors(a: [ax, ay, az], b: [bx, by, bz], c: [cx, cy, cz]) {
        let (a, b, c) = ((ax, ay, az), (bx, by, bz), (cx, cy, cz));
        det3(a, b, c) - dot(a, cross(b, c)) + det2((ax, ay), (bx, by)) - dot((ax, ay), (by, -bx))
    }
}

#[test]
fn no_choice_of_names_changes_a_meaning() {
    assert_eq!(right_of([5.0, 0.0], 1.0), Sign::Positive);
    assert_eq!(right_of::plain([5.0, 0.0], 1.0), 4.0);
    assert_eq!(try_right_of([5.0, 0.0], f64::NAN).unwrap_err().point, 1);
    assert_eq!(crowded::plain([2, 3], 5, [11, 7]), -14.0);
    assert_eq!(crowded([2, 3], 5, [11, 7]), Sign::Negative);
}

#[test]
fn cfg_applies_to_every_item() {
    assert_eq!((twice(1), try_twice(-1)), (Sign::Negative, Ok(Sign::Positive)));
}

#[test]
fn the_vector_functions_obey_their_identities() {
    crate::repeat(300, |rng| {
        let [a, b, c, _] = oracle::points::<3, 4>(&oracle::tricky_query(Predicate::Orient3d, rng));
        assert_eq!(vectors(a, b, c), Sign::Zero);
    });
}

mod with_its_own_dot {
    fn dot<T>(first: T, _: impl Sized) -> T {
        first
    }

    exact_predicates::predicate! { fn first, try_first(p: [x, y]) { dot(x, y) } }

    #[test]
    fn a_function_of_the_module_comes_before_ours() {
        assert_eq!(first([-1, 1]), exact_predicates::Sign::Negative);
    }
}

/// The sum of a function over all pairs from two lists, as a balanced tree.
macro_rules! over_pairs {
    ($term:ident, ($left:tt $right:tt), $second:tt) => {
        (over_pairs!($term, $left, $second) + over_pairs!($term, $right, $second))
    };
    ($term:ident, $first:ident, ($left:tt $right:tt)) => {
        (over_pairs!($term, $first, $left) - over_pairs!($term, $first, $right))
    };
    ($term:ident, $first:ident, $second:ident) => {
        $term!($first, $second)
    };
}

macro_rules! twelfth_power {
    ($a:ident, $b:ident) => {
        square(square(($a - $b) * ($a - $b) * ($a - $b)))
    };
}

predicate! {
    /// Nine wide values are held at once, unless the stage takes the right operand first.
    fn right_nested, try_right_nested(p: [x, y]) {
        let t = twelfth_power!(x, y);
        t - (t - (t - (t - (t - (t - (t - (t - t)))))))
    }

    /// 128 different terms of degree 12, in a balanced tree, and then as deep as is allowed.
    fn at_the_limits, try_at_the_limits(
        p: [a, b, c, d, e, f, g, h], q: [i, j, k, l, m, n, o, p, q, r, s, t, u, v, w, x], last: [z],
    ) {
        let wide = over_pairs!(
            twelfth_power,
            (((a b) (c d)) ((e f) (g h))),
            ((((i j) (k l)) ((m n) (o p))) (((q r) (s t)) ((u v) (w x))))
        );
        let z = twelfth_power!(z, a);
        wide + z - z + z - z + z - z + z - z + z - z + z - z + z - z + z - z + z - z + z - z + z - z + z - z + z - z + z - z
    }
}

/// Returns the stage that decided.
pub fn check_at_the_limits(rng: &mut impl Rng) -> Stage {
    let pool = [(); 4].map(|()| match rng.random_range(0..5) {
        0 => f64::MAX,
        1 => -5e-324,
        2 => rng.random_range(0.0..1.0),
        _ => oracle::tricky_float(rng),
    });
    let p: [f64; 8] = std::array::from_fn(|_| pool[rng.random_range(0..4)]);
    let mut q = [pool[0], pool[0], pool[1], pool[1]].repeat(4);
    q[rng.random_range(0..16)] =
        oracle::nudge(pool[rng.random_range(0..4)], rng.random_range(-1..1));
    let term = |a: f64, (i, &b): (usize, &f64)| {
        let difference = Exact::of(a) - Exact::of(b);
        (0..12).fold(Exact::new(1 - (i.count_ones() % 2 * 2) as i32, 0), |x, _| &x * &difference)
    };
    let expected: Exact =
        p.iter().flat_map(|&a| q.iter().enumerate().map(move |b| term(a, b))).sum();
    let decision = at_the_limits::explain(p, <[f64; 16]>::try_from(q).unwrap(), pool[1]).unwrap();
    assert_eq!(decision.sign as i8, expected.sign(), "{pool:?}");
    assert_eq!(right_nested([p[0], p[1]]) == Sign::Zero, p[0] == p[1], "{pool:?}");
    decision.stage
}

#[test]
fn formulas_at_the_limits_are_right() {
    let stages: Vec<Stage> =
        (0..40).map(|seed| check_at_the_limits(&mut oracle::rng(seed))).collect();
    assert!(stages.contains(&Stage::Wide) && stages.contains(&Stage::WideFilter), "{stages:?}");
}
