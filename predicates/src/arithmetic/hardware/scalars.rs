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

    /// `x as i64` where that fits, and else any number. The cast spends five instructions on that case.
    #[inline]
    pub fn truncated(x: f64) -> i64 {
        // SAFETY: the target has SSE2.
        unsafe { _mm_cvttsd_si64(_mm_set_sd(x)) }
    }
}

#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2", not(miri))))]
mod target {
    #[inline]
    pub fn unpaired(x: f64) -> f64 {
        x
    }

    #[inline]
    pub fn truncated(x: f64) -> i64 {
        x as i64
    }
}

pub use target::{truncated, unpaired};
