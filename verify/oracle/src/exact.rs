//! Exact values of floats.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Float, One, Signed, Zero};
use std::ops::{Add, Mul, Neg, Sub};

/// `integer · 2^exponent`: a rational that needs no greatest common divisors.
#[derive(Clone, Debug, Default)]
pub struct Exact {
    integer: BigInt,
    exponent: i64,
}

impl Exact {
    pub fn new(integer: impl Into<BigInt>, exponent: i64) -> Self {
        let integer = integer.into();
        let Some(zeros) = integer.trailing_zeros() else { return Self::default() };
        Self { integer: integer >> zeros, exponent: exponent + zeros as i64 }
    }

    pub fn of(x: impl Float) -> Self {
        assert!(x.is_finite(), "only finite floats have a value");
        let (significand, exponent, sign) = x.integer_decode();
        Self::new(BigInt::from(significand) * sign, exponent.into())
    }

    pub fn sign(&self) -> i8 {
        i8::from(self.integer.is_positive()) - i8::from(self.integer.is_negative())
    }

    pub fn abs(&self) -> Self {
        Self { integer: self.integer.abs(), exponent: self.exponent }
    }

    /// The exponent of the lowest set bit; 0 for zero.
    pub fn lowest_bit(&self) -> i64 {
        self.exponent
    }

    pub fn highest_bit(&self) -> Option<i64> {
        Some(self.exponent + self.integer.bits().checked_sub(1)? as i64)
    }

    pub fn rational(&self) -> BigRational {
        let (up, down) = (self.exponent.max(0), (-self.exponent).max(0));
        BigRational::new_raw(&self.integer << up, BigInt::one() << down)
    }
}

impl PartialEq for Exact {
    fn eq(&self, other: &Self) -> bool {
        (self - other).sign() == 0
    }
}

impl PartialOrd for Exact {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        Some((self - other).sign().cmp(&0))
    }
}

impl Neg for &Exact {
    type Output = Exact;

    fn neg(self) -> Exact {
        Exact { integer: -&self.integer, exponent: self.exponent }
    }
}

macro_rules! operator {
    ($operator:ident $method:ident |$a:ident, $b:ident| $body:expr) => {
        impl $operator for &Exact {
            type Output = Exact;

            #[allow(clippy::suspicious_arithmetic_impl)]
            fn $method(self, $b: Self) -> Exact {
                let $a = self;
                $body
            }
        }

        impl $operator for Exact {
            type Output = Exact;

            fn $method(self, other: Self) -> Exact {
                (&self).$method(&other)
            }
        }
    };
}

operator!(Add add |a, b| {
    let exponent = a.exponent.min(b.exponent);
    Exact::new((&a.integer << (a.exponent - exponent)) + (&b.integer << (b.exponent - exponent)), exponent)
});
operator!(Sub sub |a, b| a + &-b);
operator!(Mul mul |a, b| Exact::new(&a.integer * &b.integer, a.exponent + b.exponent));

impl std::iter::Sum for Exact {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::default(), Add::add)
    }
}

pub fn rational(x: impl Float) -> BigRational {
    Exact::of(x).rational()
}

/// The f64 nearest to a rational, ties to even.
pub fn nearest(value: &BigRational) -> f64 {
    if value.is_zero() {
        return 0.0;
    }
    num_traits::ToPrimitive::to_f64(value).expect("a rational is never NaN")
}
