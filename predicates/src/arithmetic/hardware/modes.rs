//! The register that holds a thread's rounding, flush and trap modes.

use super::cold_path;
use core::hint::black_box;

#[cfg(all(any(target_arch = "x86", target_arch = "x86_64"), target_feature = "sse2", not(miri)))]
mod register {
    use core::arch::asm;

    pub type Word = u32;
    /// Rounding to nearest, no flushing, and every exception masked.
    pub const DEFAULT: Word = 0x1f80;
    /// The six bits below these record exceptions, and change no result.
    pub const MODES: Word = 0xffc0;

    #[inline]
    pub fn read() -> Word {
        let mut word = 0;
        // SAFETY: it writes only `word`.
        unsafe { asm!("stmxcsr [{}]", in(reg) &raw mut word, options(nostack, preserves_flags)) };
        word
    }

    #[inline]
    pub unsafe fn write(word: Word) {
        unsafe { asm!("ldmxcsr [{}]", in(reg) &raw const word, options(nostack)) };
    }
}

#[cfg(all(target_arch = "aarch64", target_feature = "neon", not(miri)))]
mod register {
    use core::arch::asm;

    pub type Word = u64;
    pub const DEFAULT: Word = 0;
    pub const MODES: Word = !0;

    #[inline]
    pub fn read() -> Word {
        let word;
        // SAFETY: it only reads the register.
        unsafe { asm!("mrs {}, fpcr", out(reg) word, options(nostack, preserves_flags)) };
        word
    }

    #[inline]
    pub unsafe fn write(word: Word) {
        unsafe { asm!("msr fpcr, {}", in(reg) word, options(nostack)) };
    }
}

#[cfg(any(
    miri,
    not(any(
        all(any(target_arch = "x86", target_arch = "x86_64"), target_feature = "sse2"),
        all(target_arch = "aarch64", target_feature = "neon")
    ))
))]
mod register {
    pub type Word = u8;
    pub const DEFAULT: Word = 0;
    pub const MODES: Word = !0;

    #[inline]
    pub fn read() -> Word {
        DEFAULT
    }

    #[inline]
    pub unsafe fn write(_: Word) {}
}

/// Runs `job` with rounding to nearest, gradual underflow and no traps, and then puts the thread's own
/// modes back. It is for entry points that foreign code calls, since Rust assumes those modes.
///
/// It works on x86 and AArch64, and elsewhere only runs `job`. A thread that `job` starts has the
/// default modes too.
///
/// ```
/// use exact_predicates::arithmetic::{check_environment, in_default_environment};
///
/// assert_eq!(in_default_environment(check_environment), Ok(()));
/// ```
#[inline(always)]
pub fn in_default_environment<T>(job: impl FnOnce() -> T) -> T {
    let foreign = register::read();
    if foreign & register::MODES == register::DEFAULT {
        return job();
    }
    cold_path();
    switched(foreign, job)
}

/// The compiler takes float operations to be free of the modes, and would move them across a switch.
/// It cannot do that with a job and a result that are opaque to it.
#[inline(never)]
fn switched<T>(foreign: register::Word, job: impl FnOnce() -> T) -> T {
    struct Restore(register::Word);

    impl Drop for Restore {
        fn drop(&mut self) {
            // SAFETY: these are the modes that the caller came with.
            unsafe { register::write(self.0) };
        }
    }

    let _restore = Restore(foreign);
    // SAFETY: these are the modes that Rust assumes.
    unsafe { register::write(register::DEFAULT) };
    black_box(black_box(job)())
}
