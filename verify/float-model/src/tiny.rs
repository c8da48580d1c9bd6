//! Model floats that the library's generic code can run on.

use crate::{Bits, Context, Datum, Encoding, Mode, Real};
use exact_predicates::arithmetic::Float;
use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, Div, Mul, Neg, Sub};

/// A float with `E` exponent bits and `P` bits of precision.
///
/// `FUSED` says whether the library is to use FMA. If `EXTRA` is not zero, sums are first rounded
/// with that many more bits, as on x87.
#[derive(Clone, Copy)]
pub struct Tiny<const E: u32, const P: u32, const FUSED: bool = true, const EXTRA: u32 = 0>(
    pub Bits,
);

impl<const E: u32, const P: u32, const FUSED: bool, const EXTRA: u32> Tiny<E, P, FUSED, EXTRA> {
    const ENCODING: Encoding = Encoding::new(E, P);
    const CONTEXT: Context = Context::new(Self::ENCODING);

    /// Every finite value, with both zeros.
    pub fn all() -> impl Iterator<Item = Self> + Clone {
        (0..1 << (E + P)).map(Self).filter(|x| x.is_finite())
    }

    pub fn value(self) -> Option<Real> {
        if let Datum::Finite(value) = Self::ENCODING.decode(self.0) { Some(value) } else { None }
    }
}

macro_rules! implement {
    ($($name:path { $($items:tt)* })*) => {$(
        impl<const E: u32, const P: u32, const FUSED: bool, const EXTRA: u32> $name for Tiny<E, P, FUSED, EXTRA> {
            $($items)*
        }
    )*};
}

implement! {
    Add {
        type Output = Self;
        fn add(self, other: Self) -> Self {
            if EXTRA > 0 && let (Some(x), Some(y)) = (self.value(), other.value()) {
                let wider = Encoding::new(E, P + EXTRA).format().round(Mode::Nearest, &(&x + &y));
                return Self(Self::CONTEXT.round(&wider, false).0);
            }
            Self(Self::CONTEXT.add(self.0, other.0).0)
        }
    }

    Sub {
        type Output = Self;
        fn sub(self, other: Self) -> Self {
            self + -other
        }
    }

    Mul {
        type Output = Self;
        fn mul(self, other: Self) -> Self {
            Self(Self::CONTEXT.mul(self.0, other.0).0)
        }
    }

    Div {
        type Output = Self;
        fn div(self, other: Self) -> Self {
            Self(Self::CONTEXT.div(self.0, other.0).0)
        }
    }

    Neg {
        type Output = Self;
        fn neg(self) -> Self {
            Self(self.0 ^ Self::ENCODING.sign(true))
        }
    }

    PartialEq {
        fn eq(&self, other: &Self) -> bool {
            self.partial_cmp(other) == Some(Ordering::Equal)
        }
    }

    PartialOrd {
        fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
            Self::CONTEXT.compare(self.0, other.0)
        }
    }

    fmt::Debug {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            match self.value() {
                Some(value) => write!(f, "{value}"),
                None => write!(f, "{:?}", Self::ENCODING.decode(self.0)),
            }
        }
    }

    Float {
        const PRECISION: i32 = P as i32;
        const LEAST_EXPONENT: i32 = -Self::ENCODING.format().ulp_scale as i32;
        const GREATEST_EXPONENT: i32 = (1 << (E - 1)) - 1;
        const ZERO: Self = Self(0);

        fn from_parts(significand: i64, exponent: i32) -> Self {
            Self(Self::CONTEXT.round(&Real::dyadic(significand, exponent.into()), false).0)
        }

        fn to_parts(self) -> (i64, i32) {
            let (fraction, exponent) = Self::ENCODING.fields(self.0);
            let sign = if Self::ENCODING.is_negative(self.0) { -1 } else { 1 };
            (sign * fraction as i64, exponent as i32 + Self::LEAST_EXPONENT)
        }

        fn is_finite(self) -> bool {
            self.abs().0 < Self::ENCODING.infinity(false)
        }

        fn abs(self) -> Self {
            Self(self.0 & !Self::ENCODING.sign(true))
        }

        fn sqrt(self) -> Self {
            Self(Self::CONTEXT.sqrt(self.0).0)
        }

        fn mul_add(self, factor: Self, addend: Self) -> Self {
            Self(Self::CONTEXT.mul_add(self.0, factor.0, addend.0).0)
        }

        fn fast_mul_add() -> Option<impl Fn(Self, Self, Self) -> Self + Copy> {
            FUSED.then_some(Self::mul_add)
        }
    }
}
