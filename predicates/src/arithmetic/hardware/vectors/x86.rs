//! SSE2, AVX2 and AVX-512.

#![allow(clippy::incompatible_msrv, clippy::redundant_closure_call)]

use super::{Job, Lanes, Vector};
use crate::arithmetic::hardware::fused;
#[cfg(target_arch = "x86")]
use core::arch::x86::*;
#[cfg(target_arch = "x86_64")]
use core::arch::x86_64::*;
use core::ops::{Add, Div, Mul, Sub};

#[derive(Clone, Copy, Debug)]
pub enum Set {
    #[cfg(has_avx512)]
    Avx512,
    Avx2,
    Sse2,
}

pub const SETS: &[Set] = &[
    #[cfg(has_avx512)]
    Set::Avx512,
    Set::Avx2,
    Set::Sse2,
];

#[cfg(feature = "std")]
macro_rules! has {
    ($($feature:tt)+) => { $(std::arch::is_x86_feature_detected!($feature))&&+ };
}
#[cfg(not(feature = "std"))]
macro_rules! has {
    ($($feature:tt)+) => { cfg!(all($(target_feature = $feature),+)) };
}

impl Set {
    #[inline(always)]
    pub fn is_present(self) -> bool {
        match self {
            Self::Sse2 => true,
            // The others have FMA.
            _ if !fused::ALLOWED => false,
            // VBMI2 rules out the first processors with AVX-512, which slow down to run it.
            #[cfg(has_avx512)]
            Self::Avx512 => has!("avx512f" "avx512vbmi2"),
            Self::Avx2 => has!("avx2" "fma" "bmi2"),
        }
    }

    /// # Safety
    /// The set is present.
    #[inline]
    pub unsafe fn run<J: Job>(self, job: J) -> J::Output {
        #[cfg(has_avx512)]
        #[target_feature(enable = "avx512f")]
        unsafe fn avx512<J: Job>(job: J) -> J::Output {
            job.run(Avx512(unsafe { _mm512_setzero_pd() }))
        }
        #[target_feature(enable = "avx2,fma,bmi2")]
        unsafe fn avx2<J: Job>(job: J) -> J::Output {
            job.run(Avx2(unsafe { _mm256_setzero_pd() }))
        }
        unsafe {
            match self {
                #[cfg(has_avx512)]
                Self::Avx512 if const { fused::ALLOWED } => avx512(job),
                Self::Avx2 if const { fused::ALLOWED } => avx2(job),
                _ => job.run(Sse2(_mm_setzero_pd())),
            }
        }
    }
}

/// # Safety
/// [`Set::Avx2`] is present.
#[allow(dead_code)]
#[target_feature(enable = "avx2,fma,bmi2")]
pub unsafe fn in_avx2<T>(job: impl FnOnce() -> T) -> T {
    job()
}

/// # Safety
/// [`Set::Avx2`] is present.
#[inline(always)]
pub unsafe fn avx2_zero() -> impl Vector {
    Avx2(unsafe { _mm256_setzero_pd() })
}

#[inline(always)]
fn one_pair([low, high]: [f64; 2]) -> __m128d {
    // SAFETY: the target has SSE2.
    unsafe { _mm_set_pd(high, low) }
}

/// # Safety
/// AVX is present.
#[inline(always)]
unsafe fn two_pairs(low: [f64; 2], high: [f64; 2]) -> __m256d {
    unsafe { _mm256_set_m128d(one_pair(high), one_pair(low)) }
}

/// The form for floats is not in the foundation set.
///
/// # Safety
/// AVX-512 is present.
#[cfg(has_avx512)]
#[inline(always)]
unsafe fn and_512(a: __m512d, b: __m512d) -> __m512d {
    unsafe { _mm512_castsi512_pd(_mm512_and_si512(_mm512_castpd_si512(a), _mm512_castpd_si512(b))) }
}

vector!(Sse2(__m128d; 2) {
    arithmetic: _mm_add_pd, _mm_sub_pd, _mm_mul_pd, _mm_div_pd;
    splat: _mm_set1_pd;
    larger: _mm_max_pd;
    smaller: _mm_min_pd;
    and: _mm_and_pd;
    halve_bits: |a| _mm_castsi128_pd(_mm_srli_epi64::<1>(_mm_castpd_si128(a)));
    exceeds: |a, b| _mm_movemask_pd(_mm_cmpgt_pd(a, b));
    transpose: |pair| {
        let (even, odd) = (one_pair(pair(0)), one_pair(pair(1)));
        [_mm_unpacklo_pd(even, odd), _mm_unpackhi_pd(even, odd)]
    };
});

vector!(Avx2(__m256d; 4) {
    arithmetic: _mm256_add_pd, _mm256_sub_pd, _mm256_mul_pd, _mm256_div_pd;
    splat: _mm256_set1_pd;
    larger: _mm256_max_pd;
    smaller: _mm256_min_pd;
    and: _mm256_and_pd;
    halve_bits: |a| _mm256_castsi256_pd(_mm256_srli_epi64::<1>(_mm256_castpd_si256(a)));
    exceeds: |a, b| _mm256_movemask_pd(_mm256_cmp_pd::<_CMP_GT_OQ>(a, b));
    transpose: |pair| {
        let (even, odd) = (two_pairs(pair(0), pair(2)), two_pairs(pair(1), pair(3)));
        [_mm256_unpacklo_pd(even, odd), _mm256_unpackhi_pd(even, odd)]
    };
    features: "avx2,fma,bmi2"; fused: _mm256_fmadd_pd, _mm256_fmsub_pd;
});

#[cfg(has_avx512)]
vector!(Avx512(__m512d; 8) {
    arithmetic: _mm512_add_pd, _mm512_sub_pd, _mm512_mul_pd, _mm512_div_pd;
    splat: _mm512_set1_pd;
    larger: _mm512_max_pd;
    smaller: _mm512_min_pd;
    and: and_512;
    halve_bits: |a| _mm512_castsi512_pd(_mm512_srli_epi64::<1>(_mm512_castpd_si512(a)));
    exceeds: |a, b| _mm512_cmp_pd_mask::<_CMP_GT_OQ>(a, b);
    transpose: |pair| {
        let even = _mm512_castpd256_pd512(two_pairs(pair(0), pair(2)));
        let even = _mm512_insertf64x4::<1>(even, two_pairs(pair(4), pair(6)));
        let odd = _mm512_castpd256_pd512(two_pairs(pair(1), pair(3)));
        let odd = _mm512_insertf64x4::<1>(odd, two_pairs(pair(5), pair(7)));
        [_mm512_unpacklo_pd(even, odd), _mm512_unpackhi_pd(even, odd)]
    };
    features: "avx512f"; fused: _mm512_fmadd_pd, _mm512_fmsub_pd;
});
