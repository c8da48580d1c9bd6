//! The conversions, operators and traits that a number is expected to have.

use super::{InvalidNumber, Real, within_limit};
use crate::Sign;
use core::cmp::Ordering;
use core::hash::{Hash, Hasher};
use core::iter::{Product, Sum};
use core::ops;
use num_traits::{One, Zero};

mod sealed {
    /// One `impl` for all of them lets the compiler infer the type of `x * 2`.
    pub trait Integer: Into<super::Real> {}
}

macro_rules! from_integers {
    (@left $integer:ty: $($operator:ident $method:ident),+) => {$(
        from_integers!(@left $integer, Real: $operator $method);
        from_integers!(@left $integer, &Real: $operator $method);
    )+};
    (@left $integer:ty, $right:ty: $operator:ident $method:ident) => {
        impl ops::$operator<$right> for $integer {
            type Output = Real;

            #[inline]
            #[track_caller]
            fn $method(self, other: $right) -> Real {
                Real::from(self).$method(other)
            }
        }
    };
    ($($integer:ty)+) => {$(
        impl From<$integer> for Real {
            #[inline]
            fn from(n: $integer) -> Self {
                i32::try_from(n).map_or_else(|_| Self::of_integer(n.into()), |small| Self::float(small.into()))
            }
        }

        impl sealed::Integer for $integer {}
        from_integers!(@left $integer: Add add, Sub sub, Mul mul, Div div, Rem rem);
    )+};
}
from_integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

macro_rules! from_floats {
    ($($float:ty)+) => {$(
        /// The float's own value, which for `0.1` is not a tenth. Parse text for that.
        impl TryFrom<$float> for Real {
            type Error = InvalidNumber;

            #[inline]
            fn try_from(x: $float) -> Result<Self, InvalidNumber> {
                if x.is_finite() { Ok(Self::float(x.into())) } else { Err(InvalidNumber::NonFinite) }
            }
        }
    )+};
}
from_floats!(f32 f64);

impl Default for Real {
    #[inline]
    fn default() -> Self {
        Self::float(0.0)
    }
}

macro_rules! operators {
    ($($operator:ident $method:ident $assigning:ident $assign:ident => $body:ident, $old:path;)+) => {$(
        operators!(@right $operator $method $assigning $assign $body $old: [] Real, |b| b);
        operators!(@right $operator $method $assigning $assign $body $old: [] &Real, |b| b.clone());
        operators!(@right $operator $method $assigning $assign $body $old: [I: sealed::Integer] I, |b| b.into());
    )+};
    (@right $operator:ident $method:ident $assigning:ident $assign:ident $body:ident $old:path:
        [$($generic:tt)*] $right:ty, |$b:ident| $owned:expr) => {
        impl<$($generic)*> ops::$operator<$right> for Real {
            type Output = Real;

            #[cfg_attr(optimized, inline(always))]
            #[track_caller]
            fn $method(self, $b: $right) -> Real {
                self.$body($owned)
            }
        }

        impl<$($generic)*> ops::$operator<$right> for &Real {
            type Output = Real;

            #[cfg_attr(optimized, inline(always))]
            #[track_caller]
            fn $method(self, $b: $right) -> Real {
                self.clone().$body($owned)
            }
        }

        impl<$($generic)*> ops::$assigning<$right> for Real {
            #[inline]
            #[track_caller]
            fn $assign(&mut self, $b: $right) {
                *self = $old(self).$body($owned);
            }
        }
    };
}
// The old value is taken, so that its record can be extended, unless a panic would then lose it.
operators! {
    Add add AddAssign add_assign => plus, core::mem::take;
    Sub sub SubAssign sub_assign => minus, core::mem::take;
    Mul mul MulAssign mul_assign => times, core::mem::take;
    Div div DivAssign div_assign => divided, Real::clone;
    Rem rem RemAssign rem_assign => remainder, Real::clone;
}

impl Real {
    /// With the sign of `self`, as for Rust's own numbers.
    #[track_caller]
    fn remainder(self, divisor: Self) -> Self {
        let quotient = &self / &divisor;
        self - quotient.abs().floor() * quotient.sign() as i8 * divisor
    }
}

impl ops::Neg for Real {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        self.negated()
    }
}

impl ops::Neg for &Real {
    type Output = Real;

    #[inline]
    fn neg(self) -> Real {
        self.clone().negated()
    }
}

/// Joins neighbours of equal rank, so that exact work on many items has operands of like size.
fn balanced(items: impl Iterator<Item = Real>, empty: Real, join: fn(Real, Real) -> Real) -> Real {
    let mut partial = alloc::vec::Vec::new();
    for (count, mut item) in (1usize..).zip(items) {
        for earlier in partial.drain(partial.len() - count.trailing_zeros() as usize..).rev() {
            item = join(earlier, item);
        }
        partial.push(item);
    }
    partial.into_iter().rfold(empty, |later, earlier| join(earlier, later))
}

macro_rules! folds {
    ($($fold:ident $method:ident $empty:ident $join:ident;)+) => {$(
        impl $fold for Real {
            fn $method<I: Iterator<Item = Self>>(items: I) -> Self {
                balanced(items, Self::$empty(), Self::$join)
            }
        }

        impl<'a> $fold<&'a Self> for Real {
            fn $method<I: Iterator<Item = &'a Self>>(items: I) -> Self {
                items.cloned().$method()
            }
        }
    )+};
}
folds! {
    Sum sum zero plus;
    Product product one times;
}

/// Exact. It panics past [the limit](super#the-limit).
impl Ord for Real {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        within_limit(self.try_cmp(other), "Real::try_cmp")
    }
}

impl PartialOrd for Real {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Real {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Real {}

/// By the nearest `f64`, which equal values share however they were made. It panics where [`Real::round`] does.
impl Hash for Real {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.round() + 0.0).to_bits().hash(state);
    }
}

impl Zero for Real {
    fn zero() -> Self {
        Self::default()
    }

    fn is_zero(&self) -> bool {
        self.sign() == Sign::Zero
    }
}

impl One for Real {
    fn one() -> Self {
        Self::float(1.0)
    }
}

impl num_traits::Num for Real {
    type FromStrRadixErr = InvalidNumber;

    fn from_str_radix(text: &str, radix: u32) -> Result<Self, InvalidNumber> {
        if radix == 10 { text.parse() } else { Err(InvalidNumber::Radix) }
    }
}

impl num_traits::Signed for Real {
    fn abs(&self) -> Self {
        self.abs()
    }

    fn abs_sub(&self, other: &Self) -> Self {
        (self - other).max(Self::zero())
    }

    fn signum(&self) -> Self {
        Self::from(self.sign() as i8)
    }

    fn is_positive(&self) -> bool {
        self.sign() == Sign::Positive
    }

    fn is_negative(&self) -> bool {
        self.sign() == Sign::Negative
    }
}

impl num_traits::CheckedDiv for Real {
    fn checked_div(&self, divisor: &Self) -> Option<Self> {
        self.checked_div(divisor)
    }
}

impl num_traits::FromPrimitive for Real {
    fn from_i64(n: i64) -> Option<Self> {
        Some(n.into())
    }

    fn from_u64(n: u64) -> Option<Self> {
        Some(n.into())
    }

    fn from_i128(n: i128) -> Option<Self> {
        Some(n.into())
    }

    fn from_u128(n: u128) -> Option<Self> {
        Some(n.into())
    }

    fn from_f64(x: f64) -> Option<Self> {
        x.try_into().ok()
    }
}
