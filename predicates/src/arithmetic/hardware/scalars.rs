//! Plain operations on single floats, in forms that the compiler cannot make slower.

/// A copy that is read one float at a time. A wider load that spans two fresh stores would have to
/// wait until both reach the cache.
#[cfg_attr(optimized, inline(always))]
pub fn reloaded<const N: usize>(floats: &[f64; N]) -> [f64; N] {
    let mut copy = [0.0; N];
    for i in 0..N {
        // SAFETY: a reference is valid to read.
        copy[i] = unsafe { core::ptr::read_volatile(&floats[i]) };
    }
    copy
}

#[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(miri)))]
mod target {
    use crate::arithmetic::float::lanewise::Lanes;
    use core::arch::{asm, x86_64::*};

    /// `x`, which the compiler then cannot compute as half of a vector.
    #[inline]
    pub fn unpaired(mut x: f64) -> f64 {
        // SAFETY: the block is empty.
        unsafe {
            asm!("/* {} */", inout(xmm_reg) x, options(pure, nomem, nostack, preserves_flags))
        };
        x
    }

    /// The largest absolute value. A NaN may or may not be passed over. Neighbours share a vector:
    /// left to pair them itself, the compiler spends more on shuffles than it saves.
    #[cfg_attr(optimized, inline(always))]
    pub fn largest(floats: &[f64]) -> f64 {
        // SAFETY: the target has SSE2, the block of assembly is empty, and any bits are floats.
        let [low, high] = unsafe {
            let (no_sign, mut chains) =
                (_mm_set1_pd(f64::from_bits(u64::MAX >> 1)), [_mm_setzero_pd(); 2]);
            for i in 0..floats.len() / 2 {
                let size = _mm_and_pd(_mm_set_pd(floats[2 * i + 1], floats[2 * i]), no_sign);
                chains[i % 2] = if i < 2 { size } else { _mm_max_pd(chains[i % 2], size) };
            }
            let mut both = _mm_max_pd(chains[0], chains[1]);
            asm!("/* {} */", inout(xmm_reg) both, options(pure, nomem, nostack, preserves_flags));
            core::mem::transmute::<__m128d, [f64; 2]>(both)
        };
        let odd = floats[floats.len() / 2 * 2..].first();
        odd.map_or(low, |last| low.larger(last.abs())).larger(high)
    }

    /// Bit `i + 2j` tells whether `first[i] == second[j]`.
    #[inline]
    pub fn equal_pairs(first: [[f64; 2]; 2], second: [[f64; 2]; 2]) -> usize {
        // SAFETY: the target has SSE2.
        unsafe {
            let equal = |i: usize, j: usize| {
                _mm_castpd_ps(_mm_cmpeq_pd(
                    _mm_set_pd(first[i][1], first[i][0]),
                    _mm_set_pd(second[j][1], second[j][0]),
                ))
            };
            // Half of each result is enough, so two of them share a vector, and then the axes are parted.
            let halves = |j: usize| _mm_shuffle_ps::<0b10_00_10_00>(equal(0, j), equal(1, j));
            let (x, y) = (
                _mm_shuffle_ps::<0b10_00_10_00>(halves(0), halves(1)),
                _mm_shuffle_ps::<0b11_01_11_01>(halves(0), halves(1)),
            );
            _mm_movemask_ps(_mm_and_ps(x, y)) as usize
        }
    }

    /// `x as i64` where that fits, and else any number. The cast spends five instructions on that case.
    #[inline]
    pub fn truncated(x: f64) -> i64 {
        // SAFETY: the target has SSE2.
        unsafe { _mm_cvttsd_si64(_mm_set_sd(x)) }
    }
}

#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2", not(miri))))]
mod target {
    use crate::arithmetic::float::lanewise::Lanes;

    #[inline]
    pub fn unpaired(x: f64) -> f64 {
        x
    }

    /// The largest absolute value. A NaN may or may not be passed over.
    #[cfg_attr(optimized, inline(always))]
    pub fn largest(floats: &[f64]) -> f64 {
        let mut chains = [0.0; 2];
        for (i, x) in floats.iter().enumerate() {
            chains[i % 2] = if i < 2 { x.abs() } else { x.abs().larger(chains[i % 2]) };
        }
        chains[1].larger(chains[0])
    }

    #[inline]
    pub fn equal_pairs(first: [[f64; 2]; 2], second: [[f64; 2]; 2]) -> usize {
        let equal =
            |[x, y]: [f64; 2], other: [f64; 2]| usize::from((x == other[0]) & (y == other[1]));
        (0..4).map(|pair| equal(first[pair % 2], second[pair / 2]) << pair).sum()
    }

    #[inline]
    pub fn truncated(x: f64) -> i64 {
        x as i64
    }
}

pub use target::{equal_pairs, largest, truncated, unpaired};
