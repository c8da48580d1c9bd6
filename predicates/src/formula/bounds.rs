//! The constants of the filters, from a formula's tree and a float format.
//!
//! `verify/proofs` proves that these rules give large enough constants for every formula, and
//! compares its copy of them with what is computed here.

#![allow(missing_docs)]

use super::node::Node;
use crate::arithmetic::Float;

/// `significand · 2^exponent`, which is a float of the format that it was made for.
#[derive(Clone, Copy, Debug)]
pub struct Constant {
    pub significand: i64,
    pub exponent: i32,
}

impl Constant {
    #[inline]
    pub fn get<F: Float>(self) -> F {
        F::from_parts(self.significand, self.exponent)
    }

    #[inline]
    const fn power_of_two(exponent: i32) -> Self {
        Self { significand: 1, exponent }
    }

    /// `count · 2^scale / (1 − growth · u)`, rounded up. The divisor covers a factor
    /// `(1 + u)^growth`. In a format too coarse for that, the constant is infinite.
    #[inline]
    const fn covering<F: Float>(count: u64, scale: i32, growth: u32) -> Self {
        let one = 1u128 << F::PRECISION;
        if 2 * growth as u128 > one {
            return Self::power_of_two(F::GREATEST_EXPONENT + 1);
        }
        let count = if count == 0 { 1 } else { count };
        let shift = count.leading_zeros() as i32;
        let mut significand = ((count << shift) as u128 * one).div_ceil(one - growth as u128);
        let mut exponent = scale - shift;
        while significand > one || exponent < F::LEAST_EXPONENT {
            significand = significand.div_ceil(2);
            exponent += 1;
        }
        Self { significand: significand as i64, exponent }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Bounds {
    /// The underflow term. The magnitude of a product counts as at least this normal number, so a
    /// product that underflows still errs by at most `u` times it.
    pub floor: Constant,
    /// The error is at most this times the magnitude computed in floats.
    pub running: Constant,
    /// The underflow term of the norm: a least size for leaves, whose `d`-th power is normal.
    pub leaf_floor: Constant,
    /// A power of two, at least four times the weight. With `M` the largest leaf, `headroom · M^d`
    /// overflows whenever any part of the formula can.
    pub headroom: Constant,
    /// The error is at most this times `headroom · M^d` computed in floats.
    pub norm: Constant,
    /// The floor for pairs. It is the least normal number over `u²`.
    pub pair_floor: Constant,
    /// The error in pairs is at most this times the magnitude computed in floats.
    pub pair: Constant,
}

impl Bounds {
    #[inline]
    pub const fn of<F: Float>(node: &Node) -> Self {
        let (p, k) = (F::PRECISION, node.roundings);
        let least_normal = F::LEAST_EXPONENT + p - 1;
        let headroom = (4 * node.weight).next_power_of_two().ilog2() as i32;
        // `pair_error` counts errors to first order, and its double is used. That covers the higher
        // orders, which multiply it by at most `(1 + u)^(4k)`, as long as that is under 2.
        let pair_is_sound = least_normal + 2 * p <= 0 && 8 * (k as u64 + 2) <= 1 << p;
        Self {
            // The floor is `2^p` times the least normal number, so that `u` times it is still
            // normal. Subnormals would be slow.
            floor: floor(least_normal + p, 1),
            leaf_floor: floor(least_normal + p, node.degree),
            running: Constant::covering::<F>(k as u64, -p, 2 * k),
            headroom: Constant::power_of_two(headroom),
            norm: Constant::covering::<F>(
                k as u64 * node.weight,
                -p - headroom,
                2 * k + node.degree,
            ),
            pair_floor: floor(least_normal + 2 * p, 1),
            pair: if pair_is_sound {
                Constant::covering::<F>(2 * node.pair_error as u64, -2 * p, k + 2)
            } else {
                Constant::power_of_two(F::GREATEST_EXPONENT + 1)
            },
        }
    }
}

/// The least power of two, up to 1, whose `degree`-th power is at least `2^least`.
#[inline]
const fn floor(least: i32, degree: u32) -> Constant {
    Constant::power_of_two(if least < 0 && degree > 0 { least / degree as i32 } else { 0 })
}
