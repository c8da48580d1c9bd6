//! The library's filters on formats that underflow and overflow all the time.

use agreement::expansions::value;
use agreement::formulas::mixed;
use exact_predicates::arithmetic::Float;
use exact_predicates::{__checks::*, __internal::*};
use exact_predicates::{Sign, incircle, insphere, orient2d, orient3d, power_test2d};
use float_model::Tiny;
use oracle::{Class, Exact, Predicate};
use rand::Rng;

fn exact<F: Float>(node: &Node, inputs: &[F]) -> Exact {
    match node.op {
        Op::Leaf(Leaf::Input(i)) => value(inputs[i]),
        Op::Leaf(Leaf::Difference(i, j)) => value(inputs[i]) - value(inputs[j]),
        Op::Leaf(Leaf::Constant(n)) => Exact::new(n, 0),
        Op::Add(a, b) => exact(a, inputs) + exact(b, inputs),
        Op::Sub(a, b) => exact(a, inputs) - exact(b, inputs),
        Op::Mul(a, b) => exact(a, inputs) * exact(b, inputs),
    }
}

/// Checks the sign and the bound itself of all three filters, and returns which were sure.
fn check<E: Expr, F: Float, const N: usize>(_: Term<E>, inputs: &[F; N]) -> [bool; 3] {
    let truth = exact(E::NODE, inputs);
    let (first, running, pair) = (
        first_filter::<E, F, N>(inputs),
        running_filter::<E, F, N>(inputs),
        double_word_filter::<E, F, N>(inputs),
    );
    let estimates = [
        [first.value, F::ZERO, first.bound],
        [running.value, F::ZERO, running.bound],
        [pair.high, pair.low, pair.bound],
    ];
    for [high, low, bound] in
        estimates.into_iter().filter(|estimate| estimate.iter().all(|x| x.is_finite()))
    {
        // A bound that underflowed is still good to within the smallest float.
        let limit = value(bound) + value(F::from_parts(1, bound.to_parts().1));
        assert!((value(high) + value(low) - truth.clone()).abs() < limit, "{inputs:?}");
    }
    [first.sign(), running.sign(), pair.sign()].map(|sign| {
        sign.inspect(|&sign| assert_eq!(sign as i8, truth.sign(), "{inputs:?}")).is_some()
    })
}

/// A tie or a near-tie, rounded into the format at any scale, with each axis on a scale of its own.
fn query<F: Float, const N: usize>(predicate: Predicate, rng: &mut impl Rng) -> [F; N] {
    let floats =
        [Class::Near, Class::Zero, Class::Uniform][rng.random_range(0..3)].query(predicate, rng);
    let reach = [F::GREATEST_EXPONENT / 4, F::GREATEST_EXPONENT][rng.random_range(0..2)];
    let common = rng.random_range(-reach - 4..reach);
    let scales = [(); 3].map(|()| {
        if rng.random_ratio(1, 4) { rng.random_range(-reach - 4..reach) } else { common }
    });
    std::array::from_fn(|i| {
        let (significand, exponent) = floats[i % floats.len()].to_parts();
        Some(F::from_parts(significand, exponent + scales[i % predicate.dimension()]))
            .filter(|x| x.is_finite())
            .unwrap_or(F::ZERO)
    })
}

fn sample<E: Expr, F: Float, const N: usize>(formula: Term<E>, predicate: Predicate, all: u64) {
    let cases = oracle::cases(all) as usize;
    let (mut rng, mut sure) = (oracle::rng(1), [0; 3]);
    for _ in 0..cases {
        let verdicts = check(formula, &query::<F, N>(predicate, &mut rng));
        (0..3).for_each(|i| sure[i] += usize::from(verdicts[i]));
    }
    assert!(
        sure.iter().all(|&count| 0 < count && count < cases),
        "{predicate:?}: {sure:?} of {cases} were sure"
    );
}

#[test]
fn no_filter_certifies_a_wrong_sign_on_samples() {
    sample::<_, Tiny<5, 6>, 6>(orient2d::formula(), Predicate::Orient2d, 8000);
    sample::<_, Tiny<5, 7, false>, 6>(orient2d::formula(), Predicate::Orient2d, 8000);
    sample::<_, Tiny<6, 8, false>, 12>(orient3d::formula(), Predicate::Orient3d, 3000);
    sample::<_, Tiny<6, 10>, 8>(incircle::formula(), Predicate::Incircle, 3000);
    sample::<_, Tiny<6, 13, false>, 15>(insphere::formula(), Predicate::Insphere, 700);
    sample::<_, Tiny<6, 9>, 12>(power_test2d::formula(), Predicate::Incircle, 1000);
    sample::<_, Tiny<6, 8, false>, 6>(mixed::formula(), Predicate::Orient2d, 3000);
}

exact_predicates::predicate! {
    /// The least formula in which an underflow is multiplied back up.
    fn cubic, try_cubic(p: [x, y], q: [z]) {
        x * y * z - x
    }
}

/// Negating x or both y and z changes only the sign, so those of x and y are left out.
fn all_cubic_inputs() -> impl Iterator<Item = [Tiny<3, 4>; 3]> {
    let (all, positive) = (Tiny::<3, 4>::all(), Tiny::<3, 4>::all().take(56));
    let pairs = positive.clone().flat_map(move |x| positive.clone().map(move |y| (x, y)));
    pairs.flat_map(move |(x, y)| all.clone().map(move |z| [x, y, z]))
}

fn unfloored<E: Expr, F: Float, const N: usize>(_: Term<E>, inputs: &[F; N]) -> Option<Sign> {
    running_with_floor::<E, F, N>(inputs, F::ZERO).sign()
}

#[test]
#[ignore = "exhaustive"]
fn the_float_filter_on_all_inputs_of_a_cubic() {
    fn sure<E: Expr, F: Float>(_: Term<E>, inputs: &[F; 3]) -> bool {
        let sign = first_filter::<E, F, 3>(inputs).sign();
        sign.inspect(|&sign| assert_eq!(sign as i8, exact(E::NODE, inputs).sign(), "{inputs:?}"))
            .is_some()
    }
    assert!(all_cubic_inputs().filter(|inputs| sure(cubic::formula(), inputs)).count() > 0);
}

#[test]
fn a_filter_without_its_underflow_term_is_caught() {
    let is_wrong = |inputs: [Tiny<3, 4>; 3]| {
        unfloored(cubic::formula(), &inputs)
            .is_some_and(|sign| sign as i8 != exact(node_of(&cubic::formula), &inputs).sign())
    };
    assert!(all_cubic_inputs().any(is_wrong));
    let mut rng = oracle::rng(2);
    assert!((0..20_000).map(|_| query::<Tiny<6, 8>, 12>(Predicate::Orient3d, &mut rng)).any(
        |inputs| {
            unfloored(orient3d::formula(), &inputs).is_some_and(|sign| {
                sign as i8 != exact(node_of(&orient3d::formula), &inputs).sign()
            })
        }
    ));
}
