//! Polynomials in infinitesimals, written out in full.

use crate::Exact;
use std::collections::BTreeMap;
use std::ops::{Add, Mul, Sub};

/// Each infinitesimal is smaller than any power of those with lower numbers. A term lists the numbers of its
/// factors, the greatest first, so the terms are in order from the largest down.
#[derive(Clone, Default)]
pub struct Series(BTreeMap<Vec<usize>, Exact>);

impl Series {
    pub fn constant(x: Exact) -> Self {
        Self([(Vec::new(), x)].into())
    }

    /// The coordinates of all arguments, each moved up. A lower index moves more, and within an index the last
    /// coordinate moves most.
    pub fn moved(arguments: &[&[f64]], indices: &[usize]) -> Vec<Self> {
        let moved = |x: f64, number: usize| {
            Self([(Vec::new(), Exact::of(x)), (vec![number], Exact::new(1, 0))].into())
        };
        let each = arguments.iter().zip(indices);
        each.flat_map(|(own, index)| {
            own.iter().enumerate().map(move |(axis, &x)| moved(x, 64 * index + 63 - axis))
        })
        .collect()
    }

    pub fn sign(&self) -> i8 {
        self.0.values().map(Exact::sign).find(|&sign| sign != 0).unwrap_or(0)
    }

    fn with(mut self, terms: impl Iterator<Item = (Vec<usize>, Exact)>) -> Self {
        for (factors, coefficient) in terms.filter(|term| term.1.sign() != 0) {
            let own = self.0.entry(factors).or_default();
            *own = &*own + &coefficient;
        }
        self
    }

    /// By expansion along the first row.
    pub fn determinant(rows: &[Vec<Self>]) -> Self {
        let Some((first, others)) = rows.split_first() else {
            return Self::constant(Exact::new(1, 0));
        };
        (0..first.len()).rfold(Self::default(), |rest, column| {
            let minor: Vec<Vec<Self>> =
                others.iter().map(|row| [&row[..column], &row[column + 1..]].concat()).collect();
            first[column].clone() * Self::determinant(&minor) - rest
        })
    }
}

impl Add for Series {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        self.with(other.0.into_iter())
    }
}

impl Sub for Series {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self.with(other.0.into_iter().map(|(factors, coefficient)| (factors, -&coefficient)))
    }
}

impl Mul for Series {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        let pairs =
            self.0.iter().flat_map(|first| other.0.iter().map(move |second| (first, second)));
        Self::default().with(pairs.map(|((a, x), (b, y))| {
            let mut factors = [&a[..], b].concat();
            factors.sort_unstable_by(|i, j| j.cmp(i));
            (factors, x * y)
        }))
    }
}
