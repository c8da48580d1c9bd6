//! The fused multiply-add instruction.
//!
//! In a default x86-64 build `f64::mul_add` is a library call. Inline assembly behind a run-time
//! test gives the one instruction, and inlines into callers that were not compiled for it.
//!
//! Building with `--cfg exact_predicates_no_fma` shows what a processor without FMA would do.

pub use unit::{fma, fmaf};

pub(super) const ALLOWED: bool = !cfg!(exact_predicates_no_fma);

#[cfg(all(
    target_arch = "x86_64",
    target_feature = "sse2",
    not(all(feature = "std", target_feature = "fma"))
))]
mod unit {
    use core::arch::asm;

    /// A value that exists only once the instruction is known to.
    #[inline(always)]
    fn witness() -> Option<usize> {
        #[cfg(feature = "std")]
        let present = std::arch::is_x86_feature_detected!("fma");
        #[cfg(not(feature = "std"))]
        let present = cfg!(target_feature = "fma");
        if !(super::ALLOWED && present) {
            crate::arithmetic::hardware::cold_path();
            return None;
        }
        let mut witness = 0;
        // SAFETY: the block is empty. It is not `pure`, so it stays behind the test above.
        unsafe { asm!("/* {} */", inout(reg) witness, options(nomem, nostack, preserves_flags)) };
        Some(witness)
    }

    macro_rules! fused {
        ($name:ident, $float:ty, $instruction:literal) => {
            #[inline(always)]
            pub fn $name() -> Option<impl Fn($float, $float, $float) -> $float + Copy> {
                let witness = witness()?;
                Some(move |a: $float, b: $float, mut sum: $float| {
                    // SAFETY: the instruction exists and touches only these registers. Reading
                    // the witness keeps the compiler from running it ahead of the test.
                    unsafe {
                        asm!(
                            concat!($instruction, " {}, {}, {} /* {} */"),
                            inout(xmm_reg) sum, in(xmm_reg) a, in(xmm_reg) b, in(reg) witness,
                            options(pure, nomem, nostack),
                        );
                    }
                    sum
                })
            }
        };
    }

    fused!(fmaf, f32, "vfmadd231ss");
    fused!(fma, f64, "vfmadd231sd");
}

#[cfg(not(all(
    target_arch = "x86_64",
    target_feature = "sse2",
    not(all(feature = "std", target_feature = "fma"))
)))]
mod unit {
    /// Where `mul_add` compiles to the instruction. Without `std` it is not available.
    const PRESENT: bool =
        cfg!(all(feature = "std", any(target_feature = "fma", target_arch = "aarch64")));

    macro_rules! fused {
        ($name:ident, $float:ty) => {
            #[inline(always)]
            pub fn $name() -> Option<impl Fn($float, $float, $float) -> $float + Copy> {
                #[cfg(feature = "std")]
                let operation = <$float>::mul_add;
                #[cfg(not(feature = "std"))]
                let operation = crate::arithmetic::float::software::mul_add::<$float>;
                (super::ALLOWED && PRESENT).then_some(operation)
            }
        };
    }

    fused!(fmaf, f32);
    fused!(fma, f64);
}
