//! The limit on exact work.

use core::fmt;

/// The most work for one answer, in units of about one product of two words.
pub const MAX_WORK: u64 = 1 << 31;

/// What each operation in a value's history adds to that, so that long chains are no fault.
pub const WORK_A_STEP: u64 = 4096;

/// The most words in one integer: about sixteen million bits.
pub const MAX_WORDS: u64 = 1 << 18;

/// The most words in all the values that are held at once: 128 MiB.
pub const MAX_HELD_WORDS: u64 = 1 << 24;

/// An answer needs more work than [the limit](super#the-limit).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TooHard;

impl fmt::Display for TooHard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the exact answer needs more work or memory than the limit")
    }
}

impl core::error::Error for TooHard {}

pub type Result<T> = core::result::Result<T, TooHard>;

/// The work that is left. Each operation pays before it starts.
pub struct Budget(pub u64);

impl Budget {
    /// Even the least operation allocates.
    const OVERHEAD: u64 = 32;

    #[inline]
    pub fn spend(&mut self, work: u64) -> Result<()> {
        let left = self.0.checked_sub(work.saturating_add(Self::OVERHEAD));
        self.0 = left.unwrap_or(0);
        left.map(drop).ok_or(TooHard)
    }

    /// For a pass that writes this many words.
    #[inline]
    pub fn write(&mut self, words: u64) -> Result<()> {
        if words > MAX_WORDS { Err(TooHard) } else { self.spend(4 * words) }
    }

    /// For a product or quotient of integers this long. Long ones take less than the schoolbook way.
    #[inline]
    pub fn multiply(&mut self, a: u64, b: u64) -> Result<()> {
        let (short, long) = (a.min(b), a.max(b));
        self.write(a + b)?;
        self.spend(long * if short > 64 { 8 * short.isqrt() } else { short })
    }
}
