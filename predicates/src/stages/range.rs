//! How large the inputs are, and exact rescaling by a power of two.

use crate::arithmetic::float::{Float, power_of_two};
use crate::formula::expr::Expr;
use core::hint::black_box;

pub use crate::arithmetic::hardware::scalars::largest;

/// The least `e` with `size < 2^e`, for a positive normal number.
#[inline]
pub fn top(size: f64) -> i32 {
    (size.to_bits() >> 52) as i32 - 1022
}

/// `2^exponent`, for an exponent from −1022 to 1023.
#[inline]
pub fn normal_power_of_two(exponent: i32) -> f64 {
    f64::from_bits(((exponent + 1023) as u64) << 52)
}

/// The inputs scaled toward moderate size, and the exponent of the factor, if that loses no bit. A NaN or infinity stays one.
///
/// The factor is one of a few constants, picked by branches, so that the products need not wait for
/// `largest`.
#[cfg_attr(optimized, inline(always))]
pub fn normalized<E: Expr, const N: usize>(
    inputs: &[f64; N],
    largest: f64,
) -> Option<([f64; N], i32)> {
    let reach = const { reach::<E>() };
    let step = (2 * reach).min(511);
    let (mut shift, mut scaled, mut lost) = (step, *inputs, 0);
    let is_small = largest < 1.0;
    while shift + step <= 1022 && top(largest).abs() > reach + shift {
        shift += step;
        // This keeps the compiler from turning the branches into selections.
        black_box(());
    }
    if is_small {
        // Nothing grows past 2^1022, so this is exact.
        scaled.iter_mut().for_each(|x| *x *= normal_power_of_two(shift));
        return Some((scaled, shift));
    }
    // An input that was rounded does not come back to what it was.
    for (scaled, x) in scaled.iter_mut().zip(inputs) {
        *scaled *= normal_power_of_two(-shift);
        lost |= (*scaled * normal_power_of_two(shift) - x).to_bits();
    }
    (lost == 0).then_some((scaled, -shift))
}

/// Whether input of this size is far from overflow and underflow in the formula. Only speed depends
/// on where the line is drawn, as long as the size is then within 2^±900.
#[inline]
pub fn is_moderate<E: Expr>(largest: f64) -> bool {
    let reach = const { reach::<E>() };
    power_of_two::<f64>(-reach) <= largest && largest <= power_of_two(reach)
}

#[inline]
pub const fn reach<E: Expr>() -> i32 {
    800 / E::NODE.degree as i32
}

/// Every input is a multiple of `2^bottom`, and less than `2^top` in size.
#[derive(Clone, Copy)]
#[doc(hidden)]
pub struct Range {
    pub top: i32,
    pub bottom: i32,
}

impl Range {
    /// `None` if an input is not finite.
    #[cfg_attr(optimized, inline(always))]
    pub fn of<const N: usize>(inputs: &[f64; N]) -> Option<Self> {
        // Shifting the bits left drops the sign. Subtracting 1 wraps a zero round to the greatest
        // number, so that it is never the least. It also takes a power of two one binade down,
        // which can only make `bottom` lower than it need be.
        let (mut greatest, mut least) = (0, u64::MAX);
        for x in inputs {
            greatest = greatest.max(x.to_bits() << 1);
            least = least.min((x.to_bits() << 1).wrapping_sub(1));
        }
        let last_place =
            |bits: u64| ((bits >> f64::PRECISION) as i32).max(1) - 1 + f64::LEAST_EXPONENT;
        let top = last_place(greatest) + f64::PRECISION;
        (top <= f64::MAX_EXP).then_some(Self { top, bottom: last_place(least.min(greatest)) })
    }

    /// The inputs times `2^shift`, and that shift, if the formula's terms can all be brought into
    /// the range of floats. The scaling is exact, since no bit leaves that range. Terms of mixed
    /// degree would change their proportions, so they are never shifted.
    #[cfg_attr(optimized, inline(always))]
    pub fn rescale<E: Expr, const N: usize>(self, inputs: &[f64; N]) -> Option<([f64; N], i32)> {
        let reach = const { 900 / E::NODE.degree as i32 };
        let shift = if E::NODE.homogeneous { (reach - self.top).clamp(-1022, 1023) } else { 0 };
        if self.top + shift > reach || self.bottom + shift < -reach {
            return None;
        }
        let (mut scaled, factor) = (*inputs, power_of_two::<f64>(shift));
        scaled.iter_mut().for_each(|x| *x *= factor);
        Some((scaled, shift))
    }
}

/// The finite floats are multiples of `2^unit`, and under `2^top` in size.
#[derive(Clone, Copy)]
pub struct Span {
    pub unit: i32,
    pub top: i32,
}

impl Span {
    /// With the greatest such unit. For a float that is not finite, the top is past their range.
    #[inline]
    pub fn of(floats: &[f64]) -> Self {
        let (mut unit, mut largest) = (i32::MAX, 0);
        for x in floats {
            let bits = x.abs().to_bits();
            // A subnormal has the last place of the least normal float, and no leading bit.
            let lowest =
                (bits >> 52).max(1) as i32 - 1075 + (bits | 1 << 52).trailing_zeros() as i32;
            (unit, largest) = (if bits == 0 { unit } else { unit.min(lowest) }, largest.max(bits));
        }
        Self { unit, top: top(f64::from_bits(largest)) }
    }

    #[inline]
    pub fn union(self, other: Self) -> Self {
        Self { unit: self.unit.min(other.unit), top: self.top.max(other.top) }
    }

    /// A span for a formula's inputs. Terms of lower degree are filled up with ones, so then it covers 1.
    /// If all floats are zero, any would do.
    #[inline]
    pub fn fit_for(self, is_homogeneous: bool) -> Self {
        if is_homogeneous && self.unit < self.top {
            self
        } else {
            self.union(Self { unit: 0, top: 1 })
        }
    }

    /// In its unit, a difference is under two to this power.
    #[inline]
    pub fn leaf_bits(self) -> i32 {
        self.top - self.unit + 1
    }
}

/// `value · 2^exponent`, for a finite value. Where that underflows, the smallest float of the same sign.
pub fn scale_keeping_sign(value: f64, exponent: i32) -> f64 {
    if value == 0.0 {
        return value;
    }
    let (significand, last_place) = value.to_parts();
    // The part of the shift that goes below the subnormals is exact, so only the product rounds.
    let below = (last_place + exponent - f64::LEAST_EXPONENT).clamp(-64, 0);
    let scaled = f64::from_parts(significand, below)
        * power_of_two::<f64>((last_place + exponent).max(f64::LEAST_EXPONENT));
    if scaled == 0.0 { f64::from_bits(1).copysign(value) } else { scaled }
}
