//! The relative error of each double-word operation, in any format.

use crate::expansions::{float_near, is_nearest, total, value};
use exact_predicates::arithmetic::{DoubleWord, Float};
use num_rational::BigRational;
use oracle::Exact;
use rand::Rng;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    AddFloat,
    Add,
    MulFloat,
    Mul,
    DivFloat,
    Div,
    Sqrt,
}

impl Operation {
    pub const ALL: [Self; 7] = [
        Self::AddFloat,
        Self::Add,
        Self::MulFloat,
        Self::Mul,
        Self::DivFloat,
        Self::Div,
        Self::Sqrt,
    ];

    /// The documented bound, as a fraction.
    fn bound<F: Float>(self) -> (Exact, Exact) {
        let u = |count: i64, power: i32| Exact::new(count, (-power * F::PRECISION).into());
        let fused = F::fast_mul_add().is_some();
        match self {
            Self::AddFloat => (u(2, 2), u(1, 0)),
            Self::Add => (u(3, 2), u(1, 0) - u(4, 1)),
            Self::MulFloat if fused => (u(2, 2), u(1, 0)),
            Self::MulFloat => (u(3, 2) + u(8, 3), u(2, 0)),
            Self::Mul => (u(if fused { 4 } else { 5 }, 2), u(1, 0)),
            Self::DivFloat => (u(3, 2), u(1, 0)),
            Self::Div => (u(15, 2) + u(56, 3), u(1, 0)),
            Self::Sqrt => (u(25, 2), u(8, 0)),
        }
    }

    /// Asserts the bound, and returns the error in units of u². A float operand is `y.hi()`.
    pub fn check<F: Float>(self, x: DoubleWord<F>, y: DoubleWord<F>) -> f64 {
        let result = match self {
            Self::AddFloat => x + y.hi(),
            Self::Add => x + y,
            Self::MulFloat => x * y.hi(),
            Self::Mul => x * y,
            Self::DivFloat => x / y.hi(),
            Self::Div => x / y,
            Self::Sqrt => x.abs().sqrt(),
        };
        let (error, holds) = self.judge(x, y, result);
        assert!(
            holds && is_nearest(result.hi(), &words(result)),
            "{self:?} of {x:?}, {y:?}: {error}u²"
        );
        error
    }

    /// The error of a result in units of u², and whether it is within the bound.
    pub fn judge<F: Float>(
        self,
        x: DoubleWord<F>,
        y: DoubleWord<F>,
        result: DoubleWord<F>,
    ) -> (f64, bool) {
        let (x, float, y, result) = (words(x), value(y.hi()), words(y), words(result));
        // Quotients and roots are multiplied back, so that all values stay exact.
        let (found, exact) = match self {
            Self::AddFloat => (result, x + float),
            Self::Add => (result, x + y),
            Self::MulFloat => (result, x * float),
            Self::Mul => (result, x * y),
            Self::DivFloat => (result * float, x),
            Self::Div => (result * y, x),
            Self::Sqrt => (&result * &result, x.abs()),
        };
        let (error, size) = ((found - exact.clone()).abs(), exact.abs());
        let (mut top, mut bottom) = self.bound::<F>();
        if self == Self::Sqrt {
            // A relative error of b moves the square by at least 2b − b².
            (top, bottom) = (&top * &(&bottom + &bottom) - &top * &top, &bottom * &bottom);
        }
        let holds = &error * &bottom <= &size * &top;
        let scale = Exact::new(1, (2 * F::PRECISION - i32::from(self == Self::Sqrt)).into());
        let (error, size) = ((error * scale).rational(), size.rational());
        let units =
            || BigRational::new_raw(error.numer() * size.denom(), error.denom() * size.numer());
        (if exact.sign() == 0 { 0.0 } else { oracle::nearest(&units()) }, holds)
    }
}

pub fn words<F: Float>(x: DoubleWord<F>) -> Exact {
    total(&[x.hi(), x.lo()])
}

/// A double word between `2^-reach` and `2^reach`, often with words at the edges of their binades.
pub fn double_word<F: Float>(reach: i32, rng: &mut impl Rng) -> DoubleWord<F> {
    let one = 1i64 << (F::PRECISION - 1);
    let mut significand = || {
        let offset = rng.random_range(0..one)
            >> [0, rng.random_range(0..F::PRECISION)][rng.random_range(0..2)];
        [one + offset, 2 * one - 1 - offset][rng.random_range(0..2)]
            * [1, -1][rng.random_range(0..2)]
    };
    let (high, low) = (significand(), significand());
    let exponent = [0, rng.random_range(-reach..reach)][rng.random_range(0..2)] + 1 - F::PRECISION;
    let gap = F::PRECISION + 1 + [0, rng.random_range(0..F::PRECISION)][rng.random_range(0..2)];
    DoubleWord::from_sum(
        F::from_parts(high, exponent),
        F::from_parts(low, (exponent - gap).max(F::LEAST_EXPONENT)),
    )
}

/// Every operation once, with operands and results within `2^±(2 · reach)`. Returns the errors.
pub fn random<F: Float>(reach: i32, rng: &mut impl Rng) -> [f64; 7] {
    let (x, y) = (double_word::<F>(reach, rng), double_word::<F>(reach, rng));
    assert_eq!(x.partial_cmp(&y), words(x).partial_cmp(&words(y)));
    assert!(words(-x) == -&words(x) && DoubleWord::from_sum(x.lo(), x.hi()) == x, "{x:?}");
    assert!(
        words(x - y) == words(x + -y)
            && words(x - y.hi()) == words(x + -y.hi())
            && words(x.abs()) == words(x).abs()
    );
    // Sums hold their bounds among the subnormals too, and however much cancels.
    let offset = float_near(x.lo(), rng);
    if (offset * F::from_parts(8, 0)).is_finite() {
        let opposite = DoubleWord::from_sum(-x.hi(), offset);
        Operation::Add.check(x, opposite);
        Operation::AddFloat.check(x, opposite);
        assert_eq!(x.partial_cmp(&-opposite), words(x).partial_cmp(&words(-opposite)));
    }
    Operation::ALL.map(|operation| operation.check(x, y))
}
