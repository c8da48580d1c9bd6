//! The rungs for a block of queries, some of which the first filter leaves. Those are gathered into full
//! vectors for each step, and what all steps leave goes on alone.

use super::close::{Step, Verdicts};
use super::{Error, shapes::Shape};
use crate::Sign;
use crate::arithmetic::float::power_of_two;
use crate::arithmetic::hardware::vectors::{MAX_LANES, Vector};
use crate::formula::expr::{Expr, Term};
use crate::stages::{Rungs, climb, corners, filter, floats::decide, lattice};

/// A place among this many fits a byte, and they stay in the first cache.
pub const QUERIES: usize = 256;

/// For each set of lanes, their numbers in order, one to a byte.
static LISTS: [u64; 256] = {
    let (mut table, mut lanes) = ([0; 256], 1usize);
    while lanes < 256 {
        table[lanes] = table[lanes & (lanes - 1)] << 8 | lanes.trailing_zeros() as u64;
        lanes += 1;
    }
    table
};

const EVERY_PLACE: [u8; QUERIES + MAX_LANES] = {
    let (mut places, mut place) = ([0; QUERIES + MAX_LANES], 0);
    while place < QUERIES {
        places[place] = place as u8;
        place += 1;
    }
    places
};

/// A step that settled most of a block. Hard queries come in runs, so the next few blocks skip what
/// comes before it.
#[derive(Clone, Copy)]
pub struct Prediction {
    step: Step,
    blocks_left: u8,
}

/// Finds the signs of the queries from `start` on, whose number is a multiple of the lanes.
#[cfg_attr(optimized, inline(always))]
pub fn run<E: Expr, V: Vector, const N: usize>(
    zero: V,
    formula: Term<E>,
    shape: impl Shape,
    (start, signs): (usize, &mut [Sign]),
    prediction: Option<Prediction>,
) -> Result<Option<Prediction>, Error> {
    let mut block = Block { found: [Sign::Zero; QUERIES], open: [0; QUERIES + MAX_LANES], len: 0 };
    let bound = match prediction {
        None => block.filter::<E, V, N>(zero, shape.window(start, signs.len())),
        Some(Prediction { step, .. }) => {
            (block.open, block.len) = (EVERY_PLACE, signs.len());
            // The lattice is skipped, so the bound only has to lead to the same filter again.
            if step == Step::Rescaled { f64::INFINITY } else { 1.0 }
        }
    };
    climb(CloseCalls::<E, V, _, N> {
        zero,
        formula,
        shape,
        start,
        signs,
        block: &mut block,
        bound,
        prediction,
        next: None,
    })
}

struct CloseCalls<'a, E, V, S, const N: usize> {
    zero: V,
    formula: Term<E>,
    shape: S,
    start: usize,
    signs: &'a mut [Sign],
    block: &'a mut Block,
    /// The first filter's largest.
    bound: f64,
    prediction: Option<Prediction>,
    next: Option<Prediction>,
}

impl<E: Expr, V: Vector, S: Shape, const N: usize> CloseCalls<'_, E, V, S, N> {
    #[cfg_attr(optimized, inline(always))]
    fn take(&mut self, step: Step) {
        if self.block.len < 2 || self.prediction.is_some_and(|prediction| step < prediction.step) {
            return;
        }
        let settled = self.block.take::<E, V, N>(
            step,
            self.zero,
            self.shape.window(self.start, self.signs.len()),
        );
        let blocks_left = self.prediction.map_or(7, |prediction| prediction.blocks_left - 1);
        // The lattice rests on the filter's bound, so it cannot come first.
        if 4 * settled > 3 * QUERIES && blocks_left > 0 && !matches!(step, Step::Lattice(_)) {
            self.next = Some(Prediction { step, blocks_left });
        }
    }
}

/// A rung only thins out the open queries, so the last one always runs, and gives the next prediction.
impl<E: Expr, V: Vector, S: Shape, const N: usize> Rungs for CloseCalls<'_, E, V, S, N> {
    type Answer = Result<Option<Prediction>, Error>;

    #[cfg_attr(optimized, inline(always))]
    fn shortcuts(&mut self) -> Option<Self::Answer> {
        if let Some(rounder) =
            lattice::rounder(E::NODE.degree, self.bound).filter(|_| E::NODE.homogeneous)
        {
            self.take(Step::Lattice(rounder));
        }
        if const { corners::dimension::<E, N>().is_some() } {
            self.take(Step::Corners);
        }
        None
    }

    #[cfg_attr(optimized, inline(always))]
    fn finer_filters(&mut self) -> Option<Self::Answer> {
        let is_moderate = power_of_two::<f64>(-800) < self.bound && self.bound < power_of_two(800);
        self.take(if is_moderate || !E::NODE.homogeneous {
            Step::DoubleWord
        } else {
            Step::Rescaled
        });
        None
    }

    #[cfg_attr(optimized, inline(always))]
    fn any_width(&mut self) -> Self::Answer {
        self.take(Step::Residues);
        let Block { found, open, len } = self.block;
        for &place in &open[..*len] {
            let place = usize::from(place);
            found[place] = alone::<E, N>(self.formula, self.shape, self.start + place)
                .inspect_err(|_| self.signs[..place].copy_from_slice(&found[..place]))?;
        }
        self.signs.copy_from_slice(&found[..self.signs.len()]);
        Ok(self.next)
    }
}

struct Block {
    /// Signs wait here, so that none is written past a fault.
    found: [Sign; QUERIES],
    /// The first `len` are the places that have no sign yet, in order.
    open: [u8; QUERIES + MAX_LANES],
    len: usize,
}

impl Block {
    /// Opens the queries that the first filter leaves, and returns its largest bound.
    #[cfg_attr(optimized, inline(always))]
    fn filter<E: Expr, V: Vector, const N: usize>(&mut self, zero: V, queries: impl Shape) -> f64 {
        let (mut len, mut bounds) = (0, zero);
        for (i, chunk) in self.found[..queries.len()].chunks_exact_mut(V::LEN).enumerate() {
            let estimate = filter::first::<E, V, N>(&queries.vectors(zero, i * V::LEN));
            let verdicts = Verdicts::of(estimate);
            chunk.copy_from_slice(&verdicts.signs().as_flattened()[..V::LEN]);
            // A NaN is passed over. It comes from input that is not finite, which no step accepts.
            bounds = estimate.bound.larger(bounds);
            let left = verdicts.known as usize ^ ((1 << V::LEN) - 1);
            let places = LISTS[left % 256] + u64::from_le_bytes([(i * V::LEN) as u8; 8]);
            self.open[len % QUERIES..][..V::LEN].copy_from_slice(&places.to_le_bytes()[..V::LEN]);
            len += left.count_ones() as usize;
        }
        self.len = len;
        bounds.to_array().as_ref().iter().fold(0.0, |bound, &other| other.max(bound))
    }

    /// Takes a step over the open queries, and returns how many it settled.
    #[cfg_attr(optimized, inline(always))]
    fn take<E: Expr, V: Vector, const N: usize>(
        &mut self,
        step: Step,
        zero: V,
        queries: impl Shape,
    ) -> usize {
        let (len, mut tried, mut kept) = (self.len, 0, 0);
        // Lanes past the end repeat the first query, and so its verdict.
        let first = self.open[0];
        self.open[len..][..MAX_LANES].fill(first);
        // One query costs as much on a vector as a full vector does, so a last one is left to the single
        // call. Once the step has failed on two thirds of those that it tried, it is given up for this block.
        while tried + 1 < len && 3 * kept < 2 * (tried + V::LEN) {
            let count = V::LEN.min(len - tried);
            let places: [u8; MAX_LANES] =
                *self.open[tried % QUERIES..].first_chunk().expect("there is room");
            let verdicts = step.decide::<E, V, N>(&queries.gathered(zero, places));
            for (&place, &sign) in places[..V::LEN].iter().zip(verdicts.signs().as_flattened()) {
                self.found[usize::from(place)] = sign;
            }
            if !verdicts.are_all_known::<V>() {
                for (lane, &place) in places[..count].iter().enumerate() {
                    self.open[kept % QUERIES] = place;
                    kept += (!verdicts.known >> lane & 1) as usize;
                }
            }
            tried += count;
        }
        self.open.copy_within(tried..len, kept);
        self.len -= tried - kept;
        tried - kept
    }
}

#[inline(never)]
pub fn alone<E: Expr, const N: usize>(
    formula: Term<E>,
    shape: impl Shape,
    query: usize,
) -> Result<Sign, Error> {
    let mut inputs = [0.0; N];
    for (i, input) in inputs.iter_mut().enumerate() {
        *input = shape.input(query, i);
    }
    Ok(decide(formula, &inputs).ok_or_else(|| shape.fault(query, &inputs))?.sign)
}
