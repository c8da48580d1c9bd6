//! The operations and their flags. Every NaN result is the one quiet NaN.

use crate::Datum::{Finite, Infinity, Nan};
use crate::{Bits, Datum, Encoding, Format, Mode, Real};
use std::cmp::Ordering;
use std::{fmt, ops::BitOr};

/// The five exception flags, with TestFloat's bit for each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Flags(pub u8);

impl Flags {
    pub const NONE: Self = Self(0);
    pub const INEXACT: Self = Self(1);
    pub const UNDERFLOW: Self = Self(2);
    pub const OVERFLOW: Self = Self(4);
    pub const DIVISION_BY_ZERO: Self = Self(8);
    pub const INVALID: Self = Self(16);

    fn when(self, raised: bool) -> Self {
        if raised { self } else { Self::NONE }
    }
}

impl BitOr for Flags {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl fmt::Display for Flags {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names = ["inexact", "underflow", "overflow", "division by zero", "invalid"];
        let raised: Vec<_> =
            (0..5).filter(|bit| self.0 >> bit & 1 == 1).map(|bit| names[bit]).collect();
        f.write_str(&if raised.is_empty() { "none".into() } else { raised.join(", ") })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tininess {
    BeforeRounding,
    AfterRounding,
}

/// A result and the flags that it raised.
pub type Outcome<T = Bits> = (T, Flags);

#[derive(Clone, Copy, Debug)]
pub struct Context {
    pub encoding: Encoding,
    pub mode: Mode,
    pub tininess: Tininess,
}

impl Format {
    /// Rounds with the exponent's upper limit in force. `None` is an infinity.
    pub fn round_with_flags(
        self,
        mode: Mode,
        tininess: Tininess,
        exact: &Real,
    ) -> Outcome<Option<Real>> {
        let rounded = self.round(mode, exact);
        if !rounded.is_zero()
            && self.binade(&rounded) + 1 >= self.exponent_range
            && rounded.abs() > self.largest()
        {
            let (away, largest) = if exact.is_negative() {
                (Mode::Down, -&self.largest())
            } else {
                (Mode::Up, self.largest())
            };
            return (
                (mode != Mode::Nearest && mode != away).then_some(largest),
                Flags::OVERFLOW | Flags::INEXACT,
            );
        }
        let inexact = rounded != *exact;
        let underflows = inexact && self.binade(exact) == 0 && self.is_tiny(exact) && {
            // One more binade below decides as a range without any lower limit would.
            let deeper = Self { ulp_scale: self.ulp_scale + 1, ..self }.round(mode, exact);
            tininess == Tininess::BeforeRounding || deeper.is_zero() || self.is_tiny(&deeper)
        };
        (Some(rounded), Flags::INEXACT.when(inexact) | Flags::UNDERFLOW.when(underflows))
    }
}

/// An operand or an exact partial result, with the sign that a zero or an infinity needs.
type Signed = (Datum, bool);

impl Context {
    /// To nearest, with tininess detected after rounding.
    pub const fn new(encoding: Encoding) -> Self {
        Self { encoding, mode: Mode::Nearest, tininess: Tininess::AfterRounding }
    }

    /// The one rounding. An exact zero takes the sign given.
    pub fn round(self, exact: &Real, zero_is_negative: bool) -> Outcome {
        let negative = exact.is_negative() || exact.is_zero() && zero_is_negative;
        let (rounded, flags) =
            self.encoding.format().round_with_flags(self.mode, self.tininess, exact);
        let bits = rounded.map_or(self.encoding.infinity(negative), |x| {
            self.encoding.encode(&x).expect("it was rounded")
        });
        (bits | self.encoding.sign(negative), flags)
    }

    pub fn add(self, a: Bits, b: Bits) -> Outcome {
        self.finish(self.sum(self.read(a), self.read(b)))
    }

    pub fn sub(self, a: Bits, b: Bits) -> Outcome {
        self.add(a, b ^ self.encoding.sign(true))
    }

    pub fn mul(self, a: Bits, b: Bits) -> Outcome {
        self.finish(product(self.read(a), self.read(b)))
    }

    /// `a · b + c`. Infinity times zero is invalid even if `c` is a quiet NaN, as on x86.
    pub fn mul_add(self, a: Bits, b: Bits, c: Bits) -> Outcome {
        self.finish(self.sum(product(self.read(a), self.read(b)), self.read(c)))
    }

    pub fn div(self, a: Bits, b: Bits) -> Outcome {
        let negative = self.encoding.is_negative(a ^ b);
        let quotient = match (self.encoding.decode(a), self.encoding.decode(b)) {
            (a @ Nan { .. }, b) | (b, a @ Nan { .. }) => propagate(&a, &b),
            (Infinity, Infinity) => INVALID,
            (Infinity, _) => Infinity,
            (_, Infinity) => Finite(Real::dyadic(0, 0)),
            (Finite(x), Finite(y)) if x.is_zero() && y.is_zero() => INVALID,
            (_, Finite(y)) if y.is_zero() => {
                return (self.encoding.infinity(negative), Flags::DIVISION_BY_ZERO);
            }
            (Finite(x), Finite(y)) => Finite(&x / &y),
        };
        self.finish((quotient, negative))
    }

    pub fn sqrt(self, a: Bits) -> Outcome {
        self.finish(match self.read(a) {
            unchanged @ ((Nan { .. }, _) | (Infinity, false)) => unchanged,
            (Finite(x), negative) if x.is_zero() => (Finite(x), negative),
            (Finite(x), false) => {
                (Finite(x.sqrt_for_rounding(self.encoding.format().precision)), false)
            }
            (_, true) => (INVALID, false),
        })
    }

    /// Only a signalling NaN is invalid here.
    pub fn eq(self, a: Bits, b: Bits) -> Outcome<bool> {
        let signals = [a, b].iter().any(|&bits| self.encoding.decode(bits) == INVALID);
        (self.compare(a, b) == Some(Ordering::Equal), Flags::INVALID.when(signals))
    }

    pub fn lt(self, a: Bits, b: Bits) -> Outcome<bool> {
        self.compare(a, b).map_or((false, Flags::INVALID), |order| (order.is_lt(), Flags::NONE))
    }

    pub fn le(self, a: Bits, b: Bits) -> Outcome<bool> {
        self.compare(a, b).map_or((false, Flags::INVALID), |order| (order.is_le(), Flags::NONE))
    }

    pub fn compare(self, a: Bits, b: Bits) -> Option<Ordering> {
        let rank = |bits| match self.read(bits) {
            (Finite(x), _) => Some((0, Some(x))),
            (Infinity, negative) => Some((if negative { -1 } else { 1 }, None)),
            (Nan { .. }, _) => None,
        };
        Some(rank(a)?.cmp(&rank(b)?))
    }

    fn read(self, bits: Bits) -> Signed {
        (self.encoding.decode(bits), self.encoding.is_negative(bits))
    }

    fn sum(self, a: Signed, b: Signed) -> Signed {
        match (a, b) {
            ((a @ Nan { .. }, _), (b, _)) | ((b, _), (a @ Nan { .. }, _)) => {
                (propagate(&a, &b), false)
            }
            ((Infinity, s), (Infinity, t)) if s != t => (INVALID, false),
            ((Infinity, negative), _) | (_, (Infinity, negative)) => (Infinity, negative),
            ((Finite(x), s), (Finite(y), t)) => {
                (Finite(&x + &y), if s == t { s } else { self.mode == Mode::Down })
            }
        }
    }

    fn finish(self, (datum, negative): Signed) -> Outcome {
        match datum {
            Finite(exact) => self.round(&exact, negative),
            Infinity => (self.encoding.infinity(negative), Flags::NONE),
            Nan { signalling } => (self.encoding.quiet_nan(), Flags::INVALID.when(signalling)),
        }
    }
}

/// An invalid operation goes on as a signalling NaN, which raises the flag at the end.
const INVALID: Datum = Nan { signalling: true };

fn propagate(a: &Datum, b: &Datum) -> Datum {
    Nan { signalling: *a == INVALID || *b == INVALID }
}

fn product((a, s): Signed, (b, t): Signed) -> Signed {
    let product = match (a, b) {
        (a @ Nan { .. }, b) | (b, a @ Nan { .. }) => propagate(&a, &b),
        (Finite(x), Finite(y)) => Finite(&x * &y),
        (Finite(x), _) | (_, Finite(x)) if x.is_zero() => INVALID,
        _ => Infinity,
    };
    (product, s != t)
}
