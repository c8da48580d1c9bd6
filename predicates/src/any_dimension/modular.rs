//! The exact stage: the determinant modulo several numbers, and its sign from those remainders.
//!
//! The inputs are whole multiples of one power of two, so the determinant is an integer `x` times a
//! positive number. With `m₀, m₁, …` odd and coprime, and their product above `2|x|`, there is one way
//! to write `x = d₀ + d₁·m₀ + d₂·m₀m₁ + …` with each `|dᵢ| < mᵢ/2`. All lower digits together are then
//! less than one unit of a higher one, so the highest digit that is not zero has the sign. Each digit
//! follows from the earlier ones and one remainder (Garner, 1959).
//!
//! It needs one word for each modulus, where the minors themselves could take half a megabyte.

use super::matrix::{MAX_ORDER, Matrix, Ring};
use crate::Sign;
use crate::arithmetic::Float;
use crate::arithmetic::hardware::scalars::truncated;
use crate::arithmetic::integers::natural::RANGE_BITS;
use crate::stages::range::normal_power_of_two;

/// Each modulus is `2^BITS − offset`, with an offset under 2^14.
const BITS: u32 = 59;
const MASK: u64 = (1 << BITS) - 1;

/// For a determinant of the highest degree, whose inputs span all floats.
const MAX_MODULI: usize = ((MAX_ORDER + 1) * (RANGE_BITS + 1) + 64) / (BITS as usize - 1) + 1;

/// So many are found at compile time, and any others when they are needed.
const PREPARED: usize = 24;

#[derive(Clone, Copy)]
struct Modulus {
    offset: u64,
    /// The inverse of the product of the earlier moduli.
    inverse: u64,
}

impl Modulus {
    #[inline]
    const fn value(self) -> u64 {
        (1 << BITS) - self.offset
    }

    /// `2^BITS` is the offset, modulo this. For `x < 2^123` the result is under `2^BITS + 2^34`.
    #[inline]
    const fn fold(self, x: u128) -> u64 {
        let once = (x >> BITS) as u64 as u128 * self.offset as u128 + (x as u64 & MASK) as u128;
        (once >> BITS) as u64 * self.offset + (once as u64 & MASK)
    }

    #[inline]
    const fn multiply(self, a: u64, b: u64) -> u64 {
        self.fold(a as u128 * b as u128)
    }

    /// `−x` modulo this, for an `x` that `fold` has given. The result is under `2^(BITS + 1)`.
    #[inline]
    const fn negated(self, x: u64) -> u64 {
        2 * self.value() - x
    }

    /// The next one that is coprime to those with these offsets. Then their product has an inverse.
    const fn after(earlier: &[u16]) -> Self {
        let mut own =
            Self { offset: if let [.., last] = earlier { *last as u64 } else { 1 }, inverse: 0 };
        loop {
            own.offset += 2;
            assert!(own.offset < 1 << 14);
            // Moduli need only be coprime. But one with a small prime factor would share it with
            // many later candidates, and use them up.
            let value = own.value();
            if value % 3 == 0
                || value % 5 == 0
                || value % 7 == 0
                || value % 11 == 0
                || value % 13 == 0
            {
                continue;
            }
            let (mut product, mut i) = (1, 0);
            while i < earlier.len() {
                (product, i) = (own.multiply(product, own.offset - earlier[i] as u64), i + 1);
            }
            // Euclid's algorithm, extended. Throughout, `remainders[i] ≡ factors[i] · product`
            // modulo this, so the factor of a remainder of 1 is the inverse.
            let (mut remainders, mut factors) = ([value as i64, (product % value) as i64], [0, 1]);
            while remainders[1] != 0 {
                let quotient = remainders[0] / remainders[1];
                remainders = [remainders[1], remainders[0] - quotient * remainders[1]];
                factors = [factors[1], factors[0] - quotient * factors[1]];
            }
            if remainders[0] == 1 {
                return Self { inverse: factors[0].rem_euclid(value as i64) as u64, ..own };
            }
        }
    }
}

/// It is generic, so that only a build that calls these functions works it out.
struct Prepared<const N: usize>;

impl<const N: usize> Prepared<N> {
    const MODULI: &'static [Modulus; N] = &{
        let (mut moduli, mut offsets, mut i) = ([Modulus { offset: 0, inverse: 0 }; N], [0; N], 0);
        while i < N {
            moduli[i] = Modulus::after(offsets.split_at(i).0);
            (offsets[i], i) = (moduli[i].offset as u16, i + 1);
        }
        moduli
    };
}

/// The matrix in whole units, each under 2^118 in size.
pub type Entries<const D: usize> = [[i128; D]; MAX_ORDER];

/// For inputs that are multiples of `2^unit` and under `2^top`, if that is narrow enough. Every modulus
/// then starts from these.
#[inline]
pub fn entries<const D: usize, const LIFTED: bool>(
    matrix: Matrix<'_, D, LIFTED>,
    unit: i32,
    top: i32,
) -> Option<Entries<D>> {
    if top - unit > 117 || unit.abs() > 900 {
        return None;
    }
    // Scaling is exact, and gives a whole number. So does cutting that at 2^60, as both parts have only its bits.
    let (per_unit, is_short) = (normal_power_of_two(-unit), top - unit <= 63);
    let whole = |x: f64| {
        let scaled = x * per_unit;
        if is_short {
            return i128::from(truncated(scaled));
        }
        let high = truncated(scaled * normal_power_of_two(-60));
        (i128::from(high) << 60)
            + i128::from(truncated(scaled - high as f64 * normal_power_of_two(60)))
    };
    let (origin, mut entries) = (matrix.origin.map(whole), [[0; D]; MAX_ORDER]);
    for (own, row) in entries.iter_mut().zip(&matrix.rows[..Matrix::<D, LIFTED>::ORDER]) {
        (0..D).for_each(|axis| own[axis] = whole(row[axis]) - origin[axis]);
    }
    Some(entries)
}

/// Inputs in units of `2^unit`. Values are results of [`Modulus::fold`], so a product of one and a
/// negated one is just over 2^119, and nine of those are under 2^123.
struct Remainders<'a, const D: usize> {
    modulus: Modulus,
    unit: i32,
    entries: Option<&'a Entries<D>>,
}

impl<const D: usize> Remainders<'_, D> {
    /// Under 2^117 in size.
    #[inline(never)]
    fn of(&self, x: f64) -> i128 {
        let (significand, exponent) = x.to_parts();
        let mut shift = exponent - self.unit;
        if shift < 58 {
            // Only zeros are shifted out.
            return i128::from(significand >> (-shift).clamp(0, 63)) << (shift.max(0) & 63);
        }
        let mut size = significand.unsigned_abs();
        while shift >= 58 {
            (size, shift) = (self.modulus.fold(u128::from(size) << 58), shift - 58);
        }
        (i128::from(size) << shift) * i128::from(significand.signum())
    }
}

impl<const D: usize> Ring for Remainders<'_, D> {
    type Value = u64;
    type Sum = u128;

    #[inline]
    fn entry(&self, [row, column]: [usize; 2], a: f64, b: f64) -> u64 {
        let multiple = i128::from(self.modulus.value()) << 60;
        let entry =
            self.entries.map_or_else(|| self.of(a) - self.of(b), |entries| entries[row][column]);
        self.modulus.fold((multiple + entry) as u128)
    }

    #[inline]
    fn product(&self, a: u64, b: u64) -> u128 {
        u128::from(a) * u128::from(b)
    }

    #[inline]
    fn add_product(&self, sum: u128, a: u64, b: u64, subtract: bool) -> u128 {
        sum + self.product(if subtract { self.modulus.negated(a) } else { a }, b)
    }

    #[inline]
    fn total(&self, sum: u128) -> u64 {
        self.modulus.fold(sum)
    }
}

/// Every input is a multiple of `2^unit`, and in such units the determinant is under `2^bits` in size.
#[inline(never)]
pub fn sign<const D: usize, const LIFTED: bool>(
    matrix: Matrix<'_, D, LIFTED>,
    entries: Option<&Entries<D>>,
    unit: i32,
    bits: i32,
) -> Sign {
    // A product of `k` moduli is above `2^(k · BITS − 1)`.
    let count = (bits.max(0) as usize + 2).div_ceil(BITS as usize);
    let remainder = &|modulus| matrix.determinant(&Remainders { modulus, unit, entries });
    if count <= PREPARED {
        combine::<PREPARED>(count, remainder)
    } else {
        combine::<MAX_MODULI>(count, remainder)
    }
}

#[inline(never)]
fn combine<const ROOM: usize>(count: usize, remainder: &dyn Fn(Modulus) -> u64) -> Sign {
    let (mut offsets, mut digits, mut sign) = ([0; ROOM], [0i64; ROOM], Sign::Zero);
    for i in 0..count {
        let modulus = Prepared::<PREPARED>::MODULI
            .get(i)
            .copied()
            .unwrap_or_else(|| Modulus::after(&offsets[..i]));
        // The value of the earlier mixed-radix digits, by Horner's rule. An earlier modulus is
        // congruent to its difference from this one, which is the difference of their offsets and
        // so is small.
        let known = (0..i).rfold(0, |known, j| {
            let digit = (digits[j] + modulus.value() as i64) as u128;
            modulus.fold(
                u128::from(known) * u128::from(modulus.offset - u64::from(offsets[j])) + digit,
            )
        });
        let digit = modulus.multiply(remainder(modulus) + modulus.negated(known), modulus.inverse);
        // It is under one and a half times the modulus.
        digits[i] =
            digit as i64 - if digit > modulus.value() / 2 { modulus.value() as i64 } else { 0 };
        offsets[i] = modulus.offset as u16;
        sign = Sign::of(digits[i], 0).or_else(|| sign);
    }
    sign
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::vec::Vec;

    #[test]
    fn there_are_enough_coprime_moduli() {
        fn gcd(a: u64, b: u64) -> u64 {
            if b == 0 { a } else { gcd(b, a % b) }
        }
        let mut offsets = Vec::new();
        for _ in 0..MAX_MODULI {
            let own = Modulus::after(&offsets);
            assert!(
                offsets
                    .iter()
                    .all(|&earlier| gcd((1 << BITS) - u64::from(earlier), own.value()) == 1)
            );
            offsets.push(own.offset as u16);
        }
    }
}
