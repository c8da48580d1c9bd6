//! The predicates for C and C++. `include/exact_predicates.h` declares and describes them.
//!
//! # Safety
//! In every function, a pointer is null or points to as many values as the header says.

mod classic;
mod signs;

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
    /// The floating-point mode of this thread breaks exact arithmetic.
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

/// No input makes the library panic, but a foreign floating-point mode voids that argument, and a
/// panic must not reach C.
#[inline(always)]
fn guarded<T>(job: impl FnOnce() -> T) -> Option<T> {
    catch_unwind(AssertUnwindSafe(job)).ok()
}
