//! Instructions that the default target lacks. This is the crate's only `unsafe` code.

#![allow(unsafe_code)]

pub mod fused;
pub mod modes;
pub mod scalars;
pub mod stack;
pub mod vectors;

#[cfg(all(target_arch = "x86", not(target_feature = "sse2")))]
compile_error!("exact-predicates needs SSE2: x87 arithmetic rounds twice, which breaks TwoSum");

/// Marks the branch that calls it as rare.
#[inline(always)]
#[cfg_attr(not(has_cold_path), cold)]
#[allow(clippy::incompatible_msrv)]
pub fn cold_path() {
    #[cfg(has_cold_path)]
    core::hint::cold_path();
}
