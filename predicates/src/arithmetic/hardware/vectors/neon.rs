//! NEON, which every AArch64 processor has, with its fused multiply-add. A vector is two registers,
//! since there are 32 of them, and what follows a comparison is then done once for four lanes.

#![allow(clippy::redundant_closure_call)]

use super::{Job, Lanes, Vector};
use core::arch::aarch64::*;
use core::ops::{Add, Div, Mul, Sub};

type Halves = [float64x2_t; 2];

macro_rules! both {
    ($operation:expr) => {
        |a: Halves, b: Halves| [$operation(a[0], b[0]), $operation(a[1], b[1])]
    };
}

/// # Safety
/// NEON is present.
#[inline(always)]
unsafe fn and(a: float64x2_t, b: float64x2_t) -> float64x2_t {
    unsafe { vreinterpretq_f64_u64(vandq_u64(vreinterpretq_u64_f64(a), vreinterpretq_u64_f64(b))) }
}

/// `pair`, which the compiler then has to load as one. Left alone, it loads each float into its lane,
/// with twice the instructions.
#[inline(always)]
fn whole(mut pair: float64x2_t) -> float64x2_t {
    // SAFETY: the block is empty.
    #[cfg(not(miri))]
    unsafe {
        core::arch::asm!("/* {:v} */", inout(vreg) pair, options(pure, nomem, nostack, preserves_flags))
    };
    pair
}

vector!(Neon(Halves; 4) {
    arithmetic: both!(vaddq_f64), both!(vsubq_f64), both!(vmulq_f64), both!(vdivq_f64);
    splat: |x| [vdupq_n_f64(x); 2];
    larger: both!(vmaxnmq_f64);
    smaller: both!(vminnmq_f64);
    and: both!(and);
    halve_bits: |a: Halves| a.map(|half| vreinterpretq_f64_u64(vshrq_n_u64::<1>(vreinterpretq_u64_f64(half))));
    exceeds: |a, b| {
        let [low, high] = [vcgtq_f64(a[0], b[0]), vcgtq_f64(a[1], b[1])];
        let lanes = vuzp1q_u32(vreinterpretq_u32_u64(low), vreinterpretq_u32_u64(high));
        vaddvq_u32(vandq_u32(lanes, vld1q_u32([1, 2, 4, 8].as_ptr())))
    };
    transpose: |pair| {
        let load = |lane: usize| whole(vld1q_f64(pair(lane).as_ptr()));
        let [a, b, c, d] = [load(0), load(1), load(2), load(3)];
        [[vzip1q_f64(a, b), vzip1q_f64(c, d)], [vzip2q_f64(a, b), vzip2q_f64(c, d)]]
    };
    magnitude: |a: Halves| [vabsq_f64(a[0]), vabsq_f64(a[1])];
    fused:
        |a: Halves, b: Halves, c: Halves| [vfmaq_f64(c[0], a[0], b[0]), vfmaq_f64(c[1], a[1], b[1])],
        |a: Halves, b: Halves, c: Halves| [vfmaq_f64(vnegq_f64(c[0]), a[0], b[0]), vfmaq_f64(vnegq_f64(c[1]), a[1], b[1])];
});

only_set!(Neon([unsafe { vdupq_n_f64(0.0) }; 2]));
