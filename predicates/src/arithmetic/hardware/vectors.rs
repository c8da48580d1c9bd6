//! Vectors of floats, and the choice of instruction set.
//!
//! **Safety.** An intrinsic needs nothing but its instruction set. The vector types are private, and
//! the first value of each is made in [`Backend::run`], for a set that was detected. Every method
//! takes `self`, so it runs only where its set exists.

#![allow(missing_docs, unused_unsafe)]

use crate::arithmetic::Float;
use core::ops::{Add, Div, Mul, Sub};

/// One float, or a vector of them.
pub trait Lanes: Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> {
    type Float: Float;

    /// `value` in every lane. A vector takes its instruction set from `self`.
    fn splat(self, value: Self::Float) -> Self;
    fn magnitude(self) -> Self;
    /// With a NaN operand, `other`.
    fn larger(self, other: Self) -> Self;
}

impl<F: Float> Lanes for F {
    type Float = F;

    #[inline(always)]
    fn splat(self, value: F) -> F {
        value
    }

    #[inline(always)]
    fn magnitude(self) -> F {
        self.abs()
    }

    #[inline(always)]
    fn larger(self, other: F) -> F {
        if self > other { self } else { other }
    }
}

pub const MAX_LANES: usize = 8;

pub trait Vector: Lanes<Float = f64> + Div<Output = Self> {
    const LEN: usize;
    type Array: AsRef<[f64]>;

    /// Two vectors, from two floats for each lane. Neighbours in memory are loaded together.
    fn transpose(self, pair: impl Fn(usize) -> [f64; 2]) -> [Self; 2];
    /// One bit for each lane in which `self > other`.
    fn exceeds(self, other: Self) -> u32;
    /// One bit for each lane that is +0 or −0.
    #[inline(always)]
    fn zeros(self) -> u32 {
        self.splat(f64::from_bits(1)).exceeds(self.magnitude())
    }
    fn to_array(self) -> Self::Array;
    /// The greatest power of two that is at most the size of a normal number.
    fn binade(self) -> Self;
    /// `self · factor + addend`, where neither step rounds, so that fusing them changes nothing.
    fn exact_mul_add(self, factor: Self, addend: Self) -> Self;
    /// The rounded product and its error, fused where the instruction set can.
    fn two_product(self, other: Self) -> (Self, Self);
    /// Runs `job` in a function of its own, compiled for the same instruction set.
    fn out_of_line<T>(self, job: impl FnOnce() -> T) -> T;
}

/// Work that is written once for every kind of vector.
pub trait Job {
    type Output;

    /// It must be inlined, to be compiled for the instruction set.
    fn run<V: Vector>(self, zero: V) -> Self::Output;
}

macro_rules! vector {
    ($name:ident($register:ty; $len:literal) {
        arithmetic: $add:expr, $sub:expr, $mul:expr, $div:expr;
        splat: $splat:expr; larger: $larger:expr; and: $and:expr;
        exceeds: |$a:ident, $b:ident| $exceeds:expr;
        transpose: |$pair:ident| $transpose:expr;
        $(features: $features:literal; fused: $mul_add:expr, $mul_sub:expr;)?
    }) => {
        #[derive(Clone, Copy)]
        struct $name($register);

        vector!(@operators $name: Add add $add, Sub sub $sub, Mul mul $mul, Div div $div);

        // SAFETY, for each block: see the top of this file.
        impl Lanes for $name {
            type Float = f64;

            #[inline(always)]
            fn splat(self, value: f64) -> Self {
                Self(unsafe { $splat(value) })
            }

            #[inline(always)]
            fn magnitude(self) -> Self {
                Self(unsafe { $and(self.0, $splat(f64::from_bits(u64::MAX >> 1))) })
            }

            #[inline(always)]
            fn larger(self, other: Self) -> Self {
                Self(unsafe { $larger(self.0, other.0) })
            }
        }

        impl Vector for $name {
            const LEN: usize = $len;
            type Array = [f64; $len];

            #[inline(always)]
            fn transpose(self, $pair: impl Fn(usize) -> [f64; 2]) -> [Self; 2] {
                let [first, second] = unsafe { $transpose };
                [Self(first), Self(second)]
            }

            #[inline(always)]
            fn exceeds(self, other: Self) -> u32 {
                let ($a, $b) = (self.0, other.0);
                unsafe { $exceeds as u32 }
            }

            #[inline(always)]
            #[allow(unreachable_code)]
            fn two_product(self, other: Self) -> (Self, Self) {
                $(
                    let product = self * other;
                    return (product, Self(unsafe { $mul_sub(self.0, other.0, product.0) }));
                )?
                crate::arithmetic::float::lanewise::two_product_dekker(self, other)
            }

            #[inline(always)]
            fn binade(self) -> Self {
                Self(unsafe { $and(self.0, $splat(f64::INFINITY)) })
            }

            #[inline(always)]
            #[allow(unreachable_code)]
            fn exact_mul_add(self, factor: Self, addend: Self) -> Self {
                $(return Self(unsafe { $mul_add(self.0, factor.0, addend.0) });)?
                self * factor + addend
            }

            #[inline(always)]
            fn out_of_line<T>(self, job: impl FnOnce() -> T) -> T {
                #[inline(never)]
                $(#[target_feature(enable = $features)])?
                unsafe fn run<T>(job: impl FnOnce() -> T) -> T {
                    job()
                }
                // With a target feature, the attribute alone does not stop the inlining.
                let run: unsafe fn(_) -> T = core::hint::black_box(run);
                unsafe { run(job) }
            }

            #[inline(always)]
            fn to_array(self) -> [f64; $len] {
                // SAFETY: the sizes are equal, and any bits are floats.
                unsafe { core::mem::transmute::<$register, [f64; $len]>(self.0) }
            }
        }
    };
    (@operators $name:ident: $($operator:ident $method:ident $intrinsic:expr),+) => {$(
        impl $operator for $name {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(unsafe { $intrinsic(self.0, other.0) })
            }
        }
    )+};
}

/// An instruction set that this processor has.
#[derive(Clone, Copy, Debug)]
pub struct Backend(target::Set);

impl Backend {
    #[inline]
    pub fn best() -> Self {
        Self::all().next().expect("every target has a baseline")
    }

    /// Every instruction set that this processor has, the best first.
    #[inline]
    pub fn all() -> impl Iterator<Item = Self> {
        target::SETS.iter().copied().filter(|set| set.is_present()).map(Self)
    }

    #[inline]
    pub(crate) fn run<J: Job>(self, job: J) -> J::Output {
        // SAFETY: `all` is the only source of a backend.
        unsafe { self.0.run(job) }
    }
}

/// `fast(input)`, compiled for AVX2 and FMA, if the processor has them, and else `plain(input)`.
/// Only what is inlined into `fast` gains.
#[inline(always)]
pub fn with_avx2<I, T>(input: I, fast: impl FnOnce(I) -> T, plain: impl FnOnce(I) -> T) -> T {
    #[cfg(all(feature = "std", target_arch = "x86_64", not(exact_predicates_no_fma)))]
    if target::Set::Avx2.is_present() {
        // SAFETY: just detected.
        return unsafe { target::in_avx2(input, fast) };
    }
    let _ = fast;
    plain(input)
}

#[cfg(all(any(target_arch = "x86", target_arch = "x86_64"), target_feature = "sse2"))]
#[allow(clippy::incompatible_msrv)]
mod target {
    use super::*;
    #[cfg(target_arch = "x86")]
    use core::arch::x86::*;
    #[cfg(target_arch = "x86_64")]
    use core::arch::x86_64::*;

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
                // VBMI2 rules out the first processors with AVX-512, which slow down to run it.
                #[cfg(has_avx512)]
                Self::Avx512 => has!("avx512f" "avx512vbmi2"),
                Self::Avx2 => has!("avx2" "fma" "bmi2"),
                Self::Sse2 => true,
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
                    Self::Avx512 => avx512(job),
                    Self::Avx2 => avx2(job),
                    Self::Sse2 => job.run(Sse2(_mm_setzero_pd())),
                }
            }
        }
    }

    /// # Safety
    /// [`Set::Avx2`] is present.
    #[allow(dead_code)]
    #[target_feature(enable = "avx2,fma,bmi2")]
    pub unsafe fn in_avx2<I, T>(input: I, job: impl FnOnce(I) -> T) -> T {
        job(input)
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
        unsafe {
            _mm512_castsi512_pd(_mm512_and_si512(_mm512_castpd_si512(a), _mm512_castpd_si512(b)))
        }
    }

    vector!(Sse2(__m128d; 2) {
        arithmetic: _mm_add_pd, _mm_sub_pd, _mm_mul_pd, _mm_div_pd;
        splat: _mm_set1_pd;
        larger: _mm_max_pd;
        and: _mm_and_pd;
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
        and: _mm256_and_pd;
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
        and: and_512;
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
}

#[cfg(not(all(any(target_arch = "x86", target_arch = "x86_64"), target_feature = "sse2")))]
mod target {
    use super::*;

    #[derive(Clone, Copy, Debug)]
    pub struct Set;

    pub const SETS: &[Set] = &[Set];

    impl Set {
        pub fn is_present(self) -> bool {
            true
        }

        #[inline]
        pub unsafe fn run<J: Job>(self, job: J) -> J::Output {
            job.run(portable::zero())
        }
    }
}

/// Plain arrays, which the compiler turns into NEON or WebAssembly vectors where it may.
#[cfg(any(
    test,
    not(all(any(target_arch = "x86", target_arch = "x86_64"), target_feature = "sse2"))
))]
#[allow(clippy::redundant_closure_call, clippy::useless_transmute)]
pub mod portable {
    use super::*;
    use core::array::from_fn;

    pub fn zero() -> impl Vector {
        Portable([0.0; 2])
    }

    /// As many lanes as AVX-512 has, so that the code for those is tested on any processor.
    #[cfg(test)]
    pub fn eight_zeros() -> impl Vector {
        Eight([0.0; 8])
    }

    macro_rules! lanewise {
        ($len:literal, $operation:expr) => {
            |a: [f64; $len], b: [f64; $len]| from_fn(|i| $operation(a[i], b[i]))
        };
    }

    macro_rules! array {
        ($name:ident, $len:literal) => {
            vector!($name([f64; $len]; $len) {
                arithmetic: lanewise!($len, f64::add), lanewise!($len, f64::sub),
                    lanewise!($len, f64::mul), lanewise!($len, f64::div);
                splat: |x| [x; $len];
                larger: lanewise!($len, f64::larger);
                and: lanewise!($len, |a: f64, b: f64| f64::from_bits(a.to_bits() & b.to_bits()));
                exceeds: |a, b| (0..$len).fold(0, |lanes, i| lanes | u8::from(a[i] > b[i]) << i);
                transpose: |pair| [from_fn(|i| pair(i)[0]), from_fn(|i| pair(i)[1])];
            });
        };
    }

    array!(Portable, 2);
    #[cfg(test)]
    array!(Eight, 8);
}
