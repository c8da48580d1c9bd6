//! Vectors of floats, and the choice of instruction set. Each set has a file of its own.
//!
//! **Safety.** An intrinsic needs nothing but its instruction set. The vector types are private, and
//! the first value of each is made in [`Backend::run`], for a set that was detected. Every method
//! takes `self`, so it runs only where its set exists.

#![allow(missing_docs, unused_unsafe)]

#[macro_use]
mod definition;
#[cfg(any(test, vectors = "portable"))]
pub mod portable;
#[cfg_attr(vectors = "x86", path = "x86.rs")]
#[cfg_attr(vectors = "neon", path = "neon.rs")]
#[cfg_attr(vectors = "simd128", path = "simd128.rs")]
#[cfg(not(vectors = "portable"))]
mod target;

use crate::arithmetic::float::lanewise::Lanes;
use core::ops::Div;
#[cfg(vectors = "portable")]
use portable as target;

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
    /// The first floats of a slice.
    fn load(self, floats: &[f64]) -> Self;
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

/// An instruction set that this processor has.
#[derive(Clone, Copy, Debug)]
pub struct Backend(target::Set);

impl Backend {
    #[inline]
    pub fn best() -> Self {
        Self::all().next().expect("every target has a baseline")
    }

    /// The best with at most four lanes. Only the first of a target's sets can have more.
    #[inline]
    pub(crate) fn narrow() -> Self {
        let wider = usize::from(target::SETS.len() > 2 && target::SETS[0].is_present());
        Self::all().nth(wider).expect("every target has a baseline")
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

/// Exists only on a processor with AVX2 and FMA.
#[derive(Clone, Copy, Debug)]
pub struct Avx2(());

impl Avx2 {
    /// Four zeros. They are quick only in code that is inlined into a job of [`with_avx2`].
    #[inline(always)]
    pub fn zero(self) -> impl Vector {
        // SAFETY: the set is present.
        unsafe { target::avx2_zero() }
    }
}

/// Runs `job`, compiled for AVX2 and FMA if the processor has them. Only what is inlined into it gains.
#[inline(always)]
pub fn with_avx2<T>(job: impl FnOnce(Option<Avx2>) -> T) -> T {
    #[cfg(all(vectors = "x86", target_arch = "x86_64", not(exact_predicates_no_fma)))]
    if target::Set::Avx2.is_present() {
        // SAFETY: just detected.
        return unsafe {
            target::in_avx2(
                #[inline(always)]
                move || job(Some(Avx2(()))),
            )
        };
    }
    job(None)
}
