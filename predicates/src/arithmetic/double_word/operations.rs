//! Double-word operations. Each follows the algorithm whose bound it states, step for step.

use super::overflow::{Operation::*, guarded};
use crate::arithmetic::float::transforms::two_product_by;
use crate::arithmetic::{DoubleWord, Float, two_product, two_product_dekker, two_sum};
use core::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Sub, SubAssign};

impl<F: Float> DoubleWord<F> {
    /// The square root, within `25u²/8` (Lefèvre, Louvet, Muller, Picot and Rideau, 2023).
    /// Zero gives itself, and a negative number gives NaN.
    #[inline]
    pub fn sqrt(self) -> Self {
        guarded(
            Root,
            self,
            self,
            #[inline(always)]
            |x, _| {
                if x.hi == F::ZERO {
                    return x;
                }
                let root = x.hi.sqrt();
                Self::normalized(root, (x.lo + residual(x.hi, root, root)) / (root + root))
            },
        )
    }

    /// `self · y` within `1.5u² + 4u³`, given the exact product of the high word.
    #[inline]
    fn finish_product(self, y: F, (product, error): (F, F)) -> Self {
        let partial = Self::normalized(product, self.lo * y);
        Self::normalized(partial.hi, partial.lo + error)
    }
}

/// `x − a · b`, where `a` is the rounded `x / b` or `√x`, which makes it a float.
#[inline]
fn residual<F: Float>(x: F, a: F, b: F) -> F {
    if let Some(fma) = F::fast_mul_add() {
        return fma(-a, b, x);
    }
    let (product, error) = two_product_dekker(a, b);
    (x - product) - error
}

/// Exact.
impl<F: Float> Neg for DoubleWord<F> {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self { hi: -self.hi, lo: -self.lo }
    }
}

/// Within `2u²`.
impl<F: Float> Add<F> for DoubleWord<F> {
    type Output = Self;

    #[inline]
    fn add(self, y: F) -> Self {
        guarded(
            Sum,
            self,
            y.into(),
            #[inline(always)]
            |x, Self { hi: y, .. }| {
                let (sum, error) = two_sum(x.hi, y);
                Self::normalized(sum, x.lo + error)
            },
        )
    }
}

/// Within `3u²/(1 − 4u)`, however much cancels.
impl<F: Float> Add for DoubleWord<F> {
    type Output = Self;

    #[inline]
    fn add(self, y: Self) -> Self {
        guarded(
            Sum,
            self,
            y,
            #[inline(always)]
            |x, y| {
                let (high, high_error) = two_sum(x.hi, y.hi);
                let (low, low_error) = two_sum(x.lo, y.lo);
                let partial = Self::normalized(high, high_error + low);
                Self::normalized(partial.hi, low_error + partial.lo)
            },
        )
    }
}

/// Within `2u²`.
impl<F: Float> Sub<F> for DoubleWord<F> {
    type Output = Self;

    #[inline]
    fn sub(self, y: F) -> Self {
        self + -y
    }
}

/// Within `3u²/(1 − 4u)`, however much cancels.
impl<F: Float> Sub for DoubleWord<F> {
    type Output = Self;

    #[inline]
    fn sub(self, y: Self) -> Self {
        self + -y
    }
}

/// Within `2u²` with FMA, and `1.5u² + 4u³` without.
impl<F: Float> Mul<F> for DoubleWord<F> {
    type Output = Self;

    #[inline]
    fn mul(self, y: F) -> Self {
        guarded(
            Product,
            self,
            y.into(),
            #[inline(always)]
            |x, Self { hi: y, .. }| {
                if let Some(fma) = F::fast_mul_add() {
                    let (product, error) = two_product_by(fma, x.hi, y);
                    return Self::normalized(product, fma(x.lo, y, error));
                }
                x.finish_product(y, two_product_dekker(x.hi, y))
            },
        )
    }
}

/// Within `4u²` with FMA, and `5u²` without.
impl<F: Float> Mul for DoubleWord<F> {
    type Output = Self;

    #[inline]
    fn mul(self, y: Self) -> Self {
        guarded(
            Product,
            self,
            y,
            #[inline(always)]
            |x, y| {
                if let Some(fma) = F::fast_mul_add() {
                    let (product, error) = two_product_by(fma, x.hi, y.hi);
                    let cross = fma(x.lo, y.hi, fma(x.hi, y.lo, x.lo * y.lo));
                    return Self::normalized(product, error + cross);
                }
                let (product, error) = two_product_dekker(x.hi, y.hi);
                Self::normalized(product, error + (x.hi * y.lo + x.lo * y.hi))
            },
        )
    }
}

/// Within `3u²`.
impl<F: Float> Div<F> for DoubleWord<F> {
    type Output = Self;

    #[inline]
    fn div(self, y: F) -> Self {
        guarded(
            Quotient,
            self,
            y.into(),
            #[inline(always)]
            |x, Self { hi: y, .. }| {
                let quotient = x.hi / y;
                Self::normalized(quotient, (residual(x.hi, quotient, y) + x.lo) / y)
            },
        )
    }
}

/// Within `15u² + 56u³`.
impl<F: Float> Div for DoubleWord<F> {
    type Output = Self;

    #[inline]
    fn div(self, y: Self) -> Self {
        guarded(
            Quotient,
            self,
            y,
            #[inline(always)]
            |x, y| {
                let quotient = x.hi / y.hi;
                // The bound was proved with the more accurate product, so take that one with FMA too.
                let back = y.finish_product(quotient, two_product(y.hi, quotient));
                Self::normalized(quotient, ((x.hi - back.hi) + (x.lo - back.lo)) / y.hi)
            },
        )
    }
}

macro_rules! derived_operators {
    ($($operator:ident $method:ident $assign:ident $assign_method:ident: $flipped:expr;)*) => {$(
        impl<F: Float, Other> $assign<Other> for DoubleWord<F>
        where
            Self: $operator<Other, Output = Self>,
        {
            #[inline]
            fn $assign_method(&mut self, other: Other) {
                *self = self.$method(other);
            }
        }
        derived_operators!(@float f32, $operator $method $flipped);
        derived_operators!(@float f64, $operator $method $flipped);
    )*};
    (@float $float:ty, $operator:ident $method:ident $flipped:expr) => {
        impl $operator<DoubleWord<$float>> for $float {
            type Output = DoubleWord<$float>;

            #[inline]
            fn $method(self, other: Self::Output) -> Self::Output {
                let operation: fn($float, Self::Output) -> Self::Output = $flipped;
                operation(self, other)
            }
        }
    };
}

derived_operators! {
    Add add AddAssign add_assign: |x, y| y + x;
    Sub sub SubAssign sub_assign: |x, y| -y + x;
    Mul mul MulAssign mul_assign: |x, y| y * x;
    Div div DivAssign div_assign: |x, y| DoubleWord::from_pair((x, 0.0)) / y;
}
