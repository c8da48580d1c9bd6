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
use crate::arithmetic::float::lanewise::two_diff;
use crate::arithmetic::float::{Float, lanewise::Lanes, power_of_two, transforms::two_product_by};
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

/// The four differences and the two products of their high words, each as a pair. Overflow leaves NaN.
pub struct Products<L> {
    factors: [(L, L); 4],
    pub left: (L, L),
    right: (L, L),
}

impl<L: Lanes> Products<L> {
    #[cfg_attr(optimized, inline(always))]
    pub fn of(
        inputs: &[L],
        [a, b, c, d]: [[usize; 2]; 4],
        two_product: impl Fn(L, L) -> (L, L),
    ) -> Self {
        let (a, b) = (two_diff(inputs[a[0]], inputs[a[1]]), two_diff(inputs[b[0]], inputs[b[1]]));
        let (c, d) = (two_diff(inputs[c[0]], inputs[c[1]]), two_diff(inputs[d[0]], inputs[d[1]]));
        Self { factors: [a, b, c, d], left: two_product(a.0, b.0), right: two_product(c.0, d.0) }
    }

    #[cfg_attr(optimized, inline(always))]
    pub fn high(&self) -> L {
        self.left.0 - self.right.0
    }

    #[cfg_attr(optimized, inline(always))]
    pub fn low(&self) -> L {
        self.left.1 - self.right.1
    }

    /// Zero just if every difference is exact.
    #[cfg_attr(optimized, inline(always))]
    pub fn roundings(&self) -> L {
        let [a, b, c, d] = self.factors;
        (a.1.magnitude() + b.1.magnitude()) + (c.1.magnitude() + d.1.magnitude())
    }

    /// Zero just if each product has a factor that is.
    #[cfg_attr(optimized, inline(always))]
    pub fn least_factors(&self) -> L {
        let [a, b, c, d] = self.factors;
        a.0.magnitude().smaller(b.0.magnitude()) + c.0.magnitude().smaller(d.0.magnitude())
    }
}

/// `estimate` is the first filter's. Without FMA this mostly abstains, since the integers are then quicker.
#[cfg_attr(optimized, inline(always))]
pub fn sign<E: Expr, const N: usize>(inputs: &[f64; N], estimate: Estimate<f64>) -> Option<Sign> {
    if const { factors(E::NODE).is_none() } {
        return None;
    }
    let (least, places @ [a, b, c, d]) =
        (power_of_two::<f64>(LEAST_EXPONENT), const { factors(E::NODE) }?);
    let Estimate { value: high, bound } = estimate;
    if !(least.to_bits() + 1..f64::INFINITY.to_bits()).contains(&bound.to_bits()) {
        // On a line along an axis, each product has a factor that is zero.
        let is_zero = |[i, j]: [usize; 2]| inputs[i] == inputs[j];
        let is_tie =
            bound <= least && (is_zero(a) | is_zero(b)) & (is_zero(c) | is_zero(d)) & (high == 0.0);
        return is_tie.then_some(Sign::Zero);
    }
    let fma = f64::fast_mul_add()?;
    let products = Products::of(inputs, places, |a, b| two_product_by(fma, a, b));
    let Products { factors: [a, b, c, d], left, right } = products;
    let low = left.1.plus_products([a.0, b.1], [a.1, b.0])
        - right.1.plus_products([c.0, d.1], [c.1, d.0]);
    let second = Estimate { value: high + low, bound: bound * (32.0 * f64::EPSILON) };
    if second.sign_bit().is_some() && second.value.abs() < f64::MAX {
        return second.sign_bit();
    }
    if products.roundings() != 0.0 {
        return None;
    }
    let value = if high == 0.0 { products.low() } else { high };
    (left.0.abs() > least && value.is_finite()).then(|| Sign::of(value, 0.0))
}
