//! Close calls of `a · b − c · d`, where each factor is a difference of inputs, as in `orient2d`.
//!
//! Let no difference be rounded. Rounding is monotonic, so if the two rounded products differ, the
//! true ones differ the same way. If they are equal and far from underflow, their errors are exact,
//! and those decide. Overflow anywhere leaves infinity or NaN, which is tested for.

use crate::Sign;
use crate::arithmetic::float::{Float, power_of_two, transforms::two_product_by};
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

/// `bound` is the first filter's, and only spares the work where it would be in vain. Without FMA
/// this abstains, since the integers are then quicker.
#[cfg_attr(optimized, inline(always))]
pub fn sign<E: Expr, const N: usize>(inputs: &[f64; N], bound: f64) -> Option<Sign> {
    if const { factors(E::NODE).is_none() } {
        return None;
    }
    let (least, [a, b, c, d]) = (power_of_two::<f64>(LEAST_EXPONENT), const { factors(E::NODE) }?);
    if !(least.to_bits() + 1..f64::INFINITY.to_bits()).contains(&bound.to_bits()) {
        return None;
    }
    let leaf = |[i, j]: [usize; 2]| two_diff(inputs[i], inputs[j]);
    let (a, b, c, d) = (leaf(a), leaf(b), leaf(c), leaf(d));
    if (a.1.to_bits() | b.1.to_bits() | c.1.to_bits() | d.1.to_bits()) << 1 != 0 {
        return None;
    }
    let fma = f64::fast_mul_add()?;
    let (left, right) = (two_product_by(fma, a.0, b.0), two_product_by(fma, c.0, d.0));
    let (high, low) = (left.0 - right.0, left.1 - right.1);
    let value = if high == 0.0 { low } else { high };
    (left.0.abs() > least && value.is_finite()).then(|| Sign::of(value, 0.0))
}
