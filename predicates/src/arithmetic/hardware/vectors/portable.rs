//! Plain arrays, for any other processor.

#![allow(clippy::redundant_closure_call, clippy::useless_transmute)]

#[cfg(vectors = "portable")]
use super::Job;
use super::{Lanes, Vector};
use core::array::from_fn;
use core::ops::{Add, Div, Mul, Sub};

pub fn zero() -> impl Vector {
    Portable([0.0; 2])
}

/// As many lanes as AVX-512 has, so that the code for those is tested on any processor.
#[cfg(test)]
pub fn eight_zeros() -> impl Vector {
    Eight([0.0; 8])
}

macro_rules! lanewise {
    ($len:literal, $operation:expr) => {
        |a: [f64; $len], b: [f64; $len]| from_fn(|i| $operation(a[i], b[i]))
    };
}

macro_rules! array {
    ($name:ident, $len:literal) => {
        vector!($name([f64; $len]; $len) {
            arithmetic: lanewise!($len, f64::add), lanewise!($len, f64::sub),
                lanewise!($len, f64::mul), lanewise!($len, f64::div);
            splat: |x| [x; $len];
            larger: lanewise!($len, f64::larger);
            smaller: lanewise!($len, f64::smaller);
            and: lanewise!($len, |a: f64, b: f64| f64::from_bits(a.to_bits() & b.to_bits()));
            halve_bits: |a: [f64; $len]| a.map(|x| f64::from_bits(x.to_bits() >> 1));
            exceeds: |a, b| (0..$len).fold(0, |lanes, i| lanes | u8::from(a[i] > b[i]) << i);
            transpose: |pair| [from_fn(|i| pair(i)[0]), from_fn(|i| pair(i)[1])];
        });
    };
}

array!(Portable, 2);
#[cfg(test)]
array!(Eight, 8);

#[cfg(vectors = "portable")]
only_set!(zero());
