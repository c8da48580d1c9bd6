//! Close calls of `a · b − c · d`, where each factor is a difference of inputs, as in `orient2d`.
//!
//! **A second filter.** The first computed `high = L − R` from the rounded products, and a bound `B`
//! with `|L|, |R| ≤ M = B / u`. Each product gets a low word, as in [`double_word`](super::double_word).
//! That word is under `4uM`, and leaves an error under `10u²M`, underflow included while `B > 2^-900`.
//! The three last sums add `16u²M` and about `2u` times the result. So past `64u²M`, its sign is right.
//!
//! **Exact differences.** Rounding is monotonic, so if the two rounded products differ, the true ones
//! differ the same way. If they are equal and far from underflow, their errors are exact, and decide.
//!
//! Overflow anywhere leaves infinity or NaN, which is tested for.

use super::filter::Estimate;
use crate::Sign;
use crate::arithmetic::float::{Float, lanewise::Lanes, power_of_two, transforms::two_product_by};
use crate::arithmetic::two_diff;
use crate::formula::expr::Expr;
use crate::formula::node::{Leaf, Node, Op};

/// The inputs of the four differences, if the formula has this form.
#[inline]
pub const fn factors(node: &Node) -> Option<[[usize; 2]; 4]> {
    #[inline]
    const fn of_product(node: &Node) -> Option<[[usize; 2]; 2]> {
        let Op::Mul(left, right) = node.op else { return None };
        match (left.op, right.op) {
            (Op::Leaf(Leaf::Difference(i, j)), Op::Leaf(Leaf::Difference(k, l))) => {
                Some([[i, j], [k, l]])
            }
            _ => None,
        }
    }
    let Op::Sub(left, right) = node.op else { return None };
    match (of_product(left), of_product(right)) {
        (Some([a, b]), Some([c, d])) => Some([a, b, c, d]),
        _ => None,
    }
}

/// Products above this have exact errors.
pub const LEAST_EXPONENT: i32 = -900;

/// Whether to pass over the test for a lattice. This stage takes those ties too, a little slower, and
/// one decimal in five would get past that test's first branch, in no order that can be predicted.
#[cfg_attr(optimized, inline(always))]
pub fn replaces_lattice<E: Expr, const N: usize>(inputs: &[f64; N]) -> bool {
    (const { factors(E::NODE).is_some() })
        && (inputs[0].to_bits() | inputs[N / 2].to_bits() | inputs[N - 1].to_bits()) as u16 != 0
}

/// `estimate` is the first filter's. Without FMA this mostly abstains, since the integers are then quicker.
#[cfg_attr(optimized, inline(always))]
pub fn sign<E: Expr, const N: usize>(inputs: &[f64; N], estimate: Estimate<f64>) -> Option<Sign> {
    if const { factors(E::NODE).is_none() } {
        return None;
    }
    let (least, [a, b, c, d]) = (power_of_two::<f64>(LEAST_EXPONENT), const { factors(E::NODE) }?);
    let Estimate { value: high, bound } = estimate;
    if !(least.to_bits() + 1..f64::INFINITY.to_bits()).contains(&bound.to_bits()) {
        // On a line along an axis, each product has a factor that is zero.
        let is_zero = |[i, j]: [usize; 2]| inputs[i] == inputs[j];
        let is_tie =
            bound <= least && (is_zero(a) | is_zero(b)) & (is_zero(c) | is_zero(d)) & (high == 0.0);
        return is_tie.then_some(Sign::Zero);
    }
    let fma = f64::fast_mul_add()?;
    let leaf = |[i, j]: [usize; 2]| two_diff(inputs[i], inputs[j]);
    let (a, b, c, d) = (leaf(a), leaf(b), leaf(c), leaf(d));
    let (left, right) = (two_product_by(fma, a.0, b.0), two_product_by(fma, c.0, d.0));
    let low = left.1.plus_products([a.0, b.1], [a.1, b.0])
        - right.1.plus_products([c.0, d.1], [c.1, d.0]);
    let second = Estimate { value: high + low, bound: bound * (32.0 * f64::EPSILON) };
    if second.sign_bit().is_some() && second.value.abs() < f64::MAX {
        return second.sign_bit();
    }
    if (a.1.to_bits() | b.1.to_bits() | c.1.to_bits() | d.1.to_bits()) << 1 != 0 {
        return None;
    }
    let value = if high == 0.0 { left.1 - right.1 } else { high };
    (left.0.abs() > least && value.is_finite()).then(|| Sign::of(value, 0.0))
}
