//! Bit patterns: a sign, a biased exponent and a fraction.

use crate::{Format, Real};

/// A pattern, in the low bits.
pub type Bits = u128;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding {
    exponent_bits: u32,
    precision: u32,
}

/// What a pattern stands for, apart from its sign bit.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Datum {
    /// With its sign. Both zeros are 0.
    Finite(Real),
    Infinity,
    Nan {
        signalling: bool,
    },
}

impl Encoding {
    pub const BINARY16: Self = Self::new(5, 11);
    pub const BINARY32: Self = Self::new(8, 24);
    pub const BINARY64: Self = Self::new(11, 53);
    pub const BINARY128: Self = Self::new(15, 113);

    /// # Panics
    /// Unless there are 2 to 15 exponent bits, and 3 to 113 bits of precision.
    pub const fn new(exponent_bits: u32, precision: u32) -> Self {
        assert!(matches!((exponent_bits, precision), (2..=15, 3..=113)), "no such format");
        Self { exponent_bits, precision }
    }

    /// `f16`, `f32`, `f64`, `f128`, or exponent bits and precision as in `e4p3`.
    pub fn named(name: &str) -> Option<Self> {
        match name {
            "f16" => Some(Self::BINARY16),
            "f32" => Some(Self::BINARY32),
            "f64" => Some(Self::BINARY64),
            "f128" => Some(Self::BINARY128),
            _ => {
                let (exponent_bits, precision) = name.strip_prefix('e')?.split_once('p')?;
                let sizes = (exponent_bits.parse().ok()?, precision.parse().ok()?);
                matches!(sizes, (2..=15, 3..=113)).then(|| Self::new(sizes.0, sizes.1))
            }
        }
    }

    pub const fn width(self) -> u32 {
        self.exponent_bits + self.precision
    }

    pub const fn format(self) -> Format {
        let bias = (1 << (self.exponent_bits - 1)) - 1;
        Format {
            exponent_range: 2 * bias,
            precision: self.precision,
            ulp_scale: bias + self.precision as i64 - 2,
        }
    }

    pub const fn sign(self, negative: bool) -> Bits {
        (negative as Bits) << (self.width() - 1)
    }

    pub const fn is_negative(self, bits: Bits) -> bool {
        bits & self.sign(true) != 0
    }

    pub const fn infinity(self, negative: bool) -> Bits {
        self.sign(negative) | ((1 << self.exponent_bits) - 1) << (self.precision - 1)
    }

    pub const fn quiet_nan(self) -> Bits {
        self.infinity(false) | 1 << (self.precision - 2)
    }

    /// Harrison's canonical `(k, e)` of a finite pattern: `k ≥ 2^(p − 1)` unless `e` is 0.
    pub const fn fields(self, bits: Bits) -> (u128, i64) {
        let magnitude = bits & !self.sign(true);
        let exponent = (magnitude >> (self.precision - 1)).saturating_sub(1);
        (magnitude - (exponent << (self.precision - 1)), exponent as i64)
    }

    pub fn decode(self, bits: Bits) -> Datum {
        match bits & !self.sign(true) {
            magnitude if magnitude == self.infinity(false) => Datum::Infinity,
            magnitude if magnitude > self.infinity(false) => {
                Datum::Nan { signalling: magnitude < self.quiet_nan() }
            }
            _ => {
                let (fraction, exponent) = self.fields(bits);
                let fraction =
                    if self.is_negative(bits) { -(fraction as i128) } else { fraction as i128 };
                Datum::Finite(Real::dyadic(fraction, exponent - self.format().ulp_scale))
            }
        }
    }

    /// The pattern of a number of the format, or `None` for any other. Zero is positive.
    pub fn encode(self, x: &Real) -> Option<Bits> {
        let (format, binade) = (self.format(), self.format().binade(x));
        let (fraction, rest) = x.floor_in_units(binade - format.ulp_scale);
        // At a power of two the fraction is 2^p, which carries into the exponent as it should.
        let magnitude = ((binade.min(format.exponent_range) as Bits) << (self.precision - 1))
            + Bits::try_from(fraction.magnitude()).ok()?;
        (rest.is_none() && magnitude < self.infinity(false))
            .then_some(self.sign(x.is_negative()) | magnitude)
    }
}
