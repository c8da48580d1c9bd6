//! The predicates for C and C++. `include/exact_predicates.h` declares and describes them.
//!
//! # Safety
//! In every function, a pointer is null or points to as many values as the header says.

mod classic;
mod signs;

use exact_predicates::arithmetic::in_default_environment;
use std::panic::{AssertUnwindSafe, catch_unwind};

/// Whether there is a sign, and if not, why.
#[repr(C)]
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum EpStatus {
    /// There is.
    Ok = 0,
    /// A coordinate is NaN or infinite.
    NotFinite = 1,
    /// A pointer that is needed is null.
    NullPointer = 2,
    /// The floating-point mode of this thread is not the default.
    BadEnvironment = 3,
}

/// The points, unless a pointer is null.
#[inline(always)]
unsafe fn points<const D: usize, const K: usize>(
    pointers: [*const f64; K],
) -> Option<[[f64; D]; K]> {
    let read = |i: usize| unsafe { pointers[i].cast::<[f64; D]>().read_unaligned() };
    pointers.iter().all(|pointer| !pointer.is_null()).then(|| std::array::from_fn(read))
}

/// Runs `job` in the default floating-point modes. No input makes the library panic. But on a processor
/// whose modes we cannot switch, a foreign one voids that argument, and a panic must not reach C.
#[inline(always)]
fn guarded<T>(job: impl FnOnce() -> T) -> Option<T> {
    in_default_environment(
        #[inline(always)]
        || catch_unwind(AssertUnwindSafe(job)).ok(),
    )
}
