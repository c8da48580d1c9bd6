//! The sign of an integer, from its residues modulo several numbers.
//!
//! With `m₀, m₁, …` odd and coprime, and their product above `2|x|`, there is one way to write
//! `x = d₀ + d₁·m₀ + d₂·m₀m₁ + …` with each `|dᵢ| < mᵢ/2`. All lower digits together are then less than
//! one unit of a higher one, so the highest digit that is not zero has the sign. Each digit follows
//! from the earlier ones and one residue (Garner, 1959).

use crate::Sign;

/// Each modulus is `2^BITS − offset`, with an offset under 2^22. The bits that a float has beyond those let
/// short sums go unreduced.
pub const BITS: u32 = 46;
const MASK: u64 = (1 << BITS) - 1;

/// The offsets of the greatest primes under `2^BITS`. A test finds them again.
const OFFSETS: [u16; 96] = [
    21, 57, 63, 77, 167, 197, 237, 287, 305, 311, 333, 375, 381, 393, 407, 437, 497, 551, 635, 705,
    743, 755, 785, 797, 831, 837, 857, 885, 887, 935, 945, 953, 1077, 1103, 1113, 1277, 1287, 1331,
    1343, 1443, 1511, 1595, 1617, 1641, 1655, 1671, 1715, 1763, 1823, 1847, 1931, 1935, 1971, 2015,
    2027, 2105, 2111, 2201, 2241, 2301, 2321, 2397, 2433, 2435, 2447, 2453, 2457, 2475, 2505, 2523,
    2567, 2661, 2673, 2691, 2705, 2747, 2771, 2775, 2861, 2895, 2933, 3027, 3083, 3125, 3161, 3183,
    3227, 3231, 3233, 3365, 3461, 3473, 3483, 3521, 3545, 3591,
];

/// The first moduli.
pub const PRIMES: [f64; OFFSETS.len()] = {
    let (mut primes, mut i) = ([0.0; OFFSETS.len()], 0);
    while i < primes.len() {
        primes[i] = ((1 << BITS) - OFFSETS[i] as u64) as f64;
        i += 1;
    }
    primes
};

/// So many residues are asked for at a time. It is a multiple of the lanes of every vector.
pub const GROUP: usize = 24;

/// The inverses for the first group, which is mostly the only one.
pub const INVERSES: [u64; GROUP] = {
    let (mut inverses, mut i) = ([0; GROUP], 0);
    while i < GROUP {
        let (own, mut product, mut earlier) = (Modulus(OFFSETS[i] as u32), 1, 0);
        while earlier < i {
            product = own.multiply(product, (OFFSETS[i] - OFFSETS[earlier]) as u64);
            earlier += 1;
        }
        inverses[i] = own.inverse(product).unwrap();
        i += 1;
    }
    inverses
};

/// Enough moduli for the sign of an integer under `2^bits` in size, since a product of `k` is above
/// `2^(k · BITS − 1)`. For a size under 1 there is none.
#[inline]
pub const fn moduli_for(bits: i32) -> usize {
    if bits <= 0 { 0 } else { (bits as usize + 2).div_ceil(BITS as usize) }
}

/// Given by its offset.
#[derive(Clone, Copy)]
struct Modulus(u32);

impl Modulus {
    #[inline]
    const fn value(self) -> u64 {
        (1 << BITS) - self.0 as u64
    }

    /// `2^BITS` is congruent to the offset. For `a · b < 2^96` the result is under `1.1 · 2^BITS`.
    #[inline]
    const fn multiply(self, a: u64, b: u64) -> u64 {
        let product = a as u128 * b as u128;
        let once =
            (product >> BITS) as u64 as u128 * self.0 as u128 + (product as u64 & MASK) as u128;
        let twice = (once >> BITS) as u64 * self.0 as u64 + (once as u64 & MASK);
        (twice >> BITS) * self.0 as u64 + (twice & MASK)
    }

    /// By Euclid's algorithm. Throughout, `remainders[i] ≡ factors[i] · x`.
    #[inline]
    const fn inverse(self, x: u64) -> Option<u64> {
        let (mut remainders, mut factors) = ([self.value() as i64, x as i64], [0i64, 1]);
        while remainders[1] != 0 {
            let quotient = remainders[0] / remainders[1];
            remainders = [remainders[1], remainders[0] - quotient * remainders[1]];
            factors = [factors[1], factors[0] - quotient * factors[1]];
        }
        if remainders[0] == 1 {
            Some(factors[0].rem_euclid(self.value() as i64) as u64)
        } else {
            None
        }
    }

    /// Whether `2^(m − 1) ≡ 1`, as it is for a prime.
    #[inline]
    fn passes_fermat(self) -> bool {
        let bit = |place: u32| (self.value() - 1) >> place & 1;
        let step = |power: u64, place| self.multiply(power, power << bit(place));
        [3, 5, 7, 11, 13].iter().all(|small| self.value() % small != 0)
            && (0..BITS).rfold(1, step) % self.value() == 1
    }

    /// The next modulus, and the inverse of the product of the earlier ones, which shows that it is
    /// coprime to them. An earlier one is congruent to the difference of the offsets.
    #[inline]
    fn after(earlier: &[Self]) -> (Self, u64) {
        if let Some(&inverse) = INVERSES.get(earlier.len()) {
            return (Self(OFFSETS[earlier.len()].into()), inverse);
        }
        let known = OFFSETS.get(earlier.len()).map(|&offset| Self(offset.into()));
        let candidates = (earlier[earlier.len() - 1].0 + 2..1 << 22).step_by(2).map(Self);
        let with_inverse = |own: Self| {
            let product = earlier
                .iter()
                .fold(1, |product, other| own.multiply(product, (own.0 - other.0).into()));
            Some((own, own.inverse(product)?))
        };
        known
            .into_iter()
            .chain(candidates.filter(|own| own.passes_fermat()))
            .find_map(with_inverse)
            .expect("there are 130,000 such primes")
    }
}

/// Writes an integer's residue for each modulus, as a whole number that is smaller than that in size. The
/// first number says how many are needed.
pub type Residues<'a> = &'a dyn Fn(usize, &[f64; GROUP], &mut [f64; GROUP]);

/// The sign, from `count` moduli. `ROOM` is at least that, and takes 12 bytes of stack for each.
#[inline(never)]
pub fn sign<const ROOM: usize>(count: usize, residues: Residues) -> Sign {
    let (mut moduli, mut digits, mut sign) = ([Modulus(0); ROOM], [0; ROOM], Sign::Zero);
    for start in (0..count).step_by(GROUP) {
        let len = GROUP.min(count - start);
        let (mut values, mut inverses, mut found) = ([PRIMES[0]; GROUP], [0; GROUP], [0.0; GROUP]);
        for i in 0..len {
            (moduli[start + i], inverses[i]) = Modulus::after(&moduli[..start + i]);
            values[i] = moduli[start + i].value() as i64 as f64;
        }
        residues(len, &values, &mut found);
        for i in 0..len {
            digits[start + i] = digit(&moduli[..=start + i], &digits, found[i], inverses[i]);
            sign = Sign::of(digits[start + i], 0).or_else(|| sign);
        }
    }
    sign
}

/// The same for residues modulo the first group that are known already.
#[inline(never)]
pub fn sign_of(residues: &[f64]) -> Sign {
    let (mut moduli, mut digits, mut sign) = ([Modulus(0); GROUP], [0; GROUP], Sign::Zero);
    for (i, &residue) in residues.iter().enumerate() {
        moduli[i] = Modulus(OFFSETS[i].into());
        digits[i] = digit(&moduli[..=i], &digits, residue, INVERSES[i]);
        sign = Sign::of(digits[i], 0).or_else(|| sign);
    }
    sign
}

/// The digit of the last modulus.
#[inline]
fn digit(moduli: &[Modulus], digits: &[i64], residue: f64, inverse: u64) -> i64 {
    let (&own, earlier) = moduli.split_last().expect("there is one");
    let modulus = own.value() as i64;
    // The value of the earlier digits, by Horner's rule. It stays under three times the modulus.
    let known = earlier.iter().zip(digits).rfold(0, |known, (other, digit)| {
        own.multiply(known, (own.0 - other.0).into()) + (digit + modulus) as u64
    });
    let digit = own.multiply((residue as i64 + 4 * modulus) as u64 - known, inverse) as i64;
    if digit > modulus / 2 { digit - modulus } else { digit }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::vec::Vec;

    /// Miller and Rabin's test, whose first nine bases decide every number under 2^61.
    fn is_prime(n: u64) -> bool {
        let times = |a: u64, b: u64| (u128::from(a) * u128::from(b) % u128::from(n)) as u64;
        let twos = (n - 1).trailing_zeros();
        [2, 3, 5, 7, 11, 13, 17, 19, 23].into_iter().all(|base| {
            let bit = |place: u32| (n - 1) >> twos >> place & 1;
            let start =
                (0..64).rfold(1, |x, place| times(times(x, x), [1, base][bit(place) as usize]));
            let squares = core::iter::successors(Some(start), |&x| Some(times(x, x)));
            start == 1 || squares.take(twos as usize).any(|x| x == n - 1)
        })
    }

    #[test]
    fn the_moduli_are_the_primes_in_order() {
        let mut moduli = Vec::new();
        for offset in (1..).step_by(2).filter(|&offset| is_prime(Modulus(offset).value())).take(500)
        {
            let (own, inverse) = Modulus::after(&moduli);
            let times =
                |a: u128, other: &Modulus| a * u128::from(other.value()) % u128::from(own.value());
            assert_eq!((own.0, moduli.iter().fold(inverse.into(), times)), (offset, 1));
            moduli.push(own);
        }
    }
}
