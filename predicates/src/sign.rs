use core::cmp::Ordering;
use core::ops::{Mul, Neg};

/// The sign of a determinant. It orders, negates and multiplies as −1, 0 and 1 do.
///
/// ```
/// use exact_predicates::Sign;
///
/// assert_eq!(-Sign::Positive * Sign::Negative, Sign::Positive);
/// assert_eq!(Sign::Negative as i8, -1);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(i8)]
pub enum Sign {
    /// Less than zero.
    Negative = -1,
    /// Exactly zero.
    #[default]
    Zero = 0,
    /// Greater than zero.
    Positive = 1,
}

impl Sign {
    /// The sign of `a − b`, for values that are not NaN.
    #[inline]
    pub(crate) fn of<T: PartialOrd>(a: T, b: T) -> Self {
        match i8::from(a > b).cmp(&i8::from(a < b)) {
            Ordering::Less => Self::Negative,
            Ordering::Equal => Self::Zero,
            Ordering::Greater => Self::Positive,
        }
    }

    #[inline]
    pub(crate) fn nonzero(positive: bool) -> Self {
        if positive { Self::Positive } else { Self::Negative }
    }

    /// This sign, or the next one if this is zero. It chains tie-breaks, as [`Ordering::then_with`] does.
    ///
    /// ```
    /// use exact_predicates::{Sign, along2d};
    ///
    /// let (a, b) = ([0, 3], [2, 1]);
    /// assert_eq!(along2d([1, 1], a, b).or_else(|| along2d([1, 0], a, b)), Sign::Positive);
    /// ```
    #[inline]
    #[must_use]
    pub fn or_else(self, next: impl FnOnce() -> Self) -> Self {
        if self == Self::Zero { next() } else { self }
    }
}

impl Neg for Sign {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self::of(0, self as i8)
    }
}

impl Mul for Sign {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        Self::of(self as i8 * other as i8, 0)
    }
}

impl From<Ordering> for Sign {
    #[inline]
    fn from(order: Ordering) -> Self {
        Self::of(order as i8, 0)
    }
}

impl From<Sign> for Ordering {
    #[inline]
    fn from(sign: Sign) -> Self {
        (sign as i8).cmp(&0)
    }
}
