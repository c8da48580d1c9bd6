//! WebAssembly's SIMD, where the build enables it. It has no fused multiply-add.

#![allow(clippy::redundant_closure_call)]

use super::{Job, Lanes, Vector};
use core::arch::wasm32::*;
use core::ops::{Add, Div, Mul, Sub};

vector!(Simd128(v128; 2) {
    arithmetic: f64x2_add, f64x2_sub, f64x2_mul, f64x2_div;
    splat: f64x2_splat;
    larger: |a, b| f64x2_pmax(b, a);
    smaller: |a, b| f64x2_pmin(b, a);
    and: v128_and;
    halve_bits: |a| u64x2_shr(a, 1);
    exceeds: |a, b| i64x2_bitmask(f64x2_gt(a, b));
    transpose: |pair| {
        let ([a, b], [c, d]) = (pair(0), pair(1));
        let (even, odd) = (f64x2(a, b), f64x2(c, d));
        [i64x2_shuffle::<0, 2>(even, odd), i64x2_shuffle::<1, 3>(even, odd)]
    };
    magnitude: f64x2_abs;
});

only_set!(Simd128(f64x2_splat(0.0)));
