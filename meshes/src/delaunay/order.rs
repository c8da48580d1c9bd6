//! The order of insertion: random rounds of growing size (BRIO; Amenta, Choi and Rote), each along
//! a Hilbert curve. The rounds keep cavities small, and the curve keeps walks short.
//!
//! A point's round is a hash of its coordinates. So the order depends on the set of points alone,
//! and equal points end up side by side.

use super::hilbert::{Curve, KEY_BITS};

use std::array::from_fn;
use std::cmp::Ordering;

/// Runs of equal keys up to this length are not worth a curve of their own.
const SHORT_RUN: usize = 8;

pub struct Ordered<const D: usize> {
    /// The distinct points.
    pub points: Vec<[f64; D]>,
    /// The first place of each in the input.
    pub origins: Vec<u32>,
    pub merged: Vec<[u32; 2]>,
}

/// A key in the upper half and an input index in the lower, so that it sorts as one number.
type Entry = u64;

fn index(entry: Entry) -> usize {
    entry as u32 as usize
}

impl<const D: usize> Ordered<D> {
    /// The points at these places in the input, which are in increasing order.
    pub fn of_part(input: &[[f64; D]], places: &[u32]) -> Self {
        let own: Vec<[f64; D]> = places.iter().map(|&place| input[place as usize]).collect();
        let mut part = Self::new(&own);
        let local = part.origins.iter_mut().chain(part.merged.as_flattened_mut());
        local.for_each(|origin| *origin = places[*origin as usize]);
        part
    }

    /// For finite points.
    pub fn new(input: &[[f64; D]]) -> Self {
        let entries = sorted(input);
        let mut points: Vec<[f64; D]> = entries.iter().map(|&entry| input[index(entry)]).collect();
        let (mut origins, mut merged) = (Vec::<u32>::with_capacity(input.len()), Vec::new());
        for (i, &entry) in entries.iter().enumerate() {
            match origins.last() {
                Some(&first) if points[i] == points[origins.len() - 1] => {
                    merged.push([entry as u32, first])
                }
                _ => {
                    points[origins.len()] = points[i];
                    origins.push(entry as u32);
                }
            }
        }
        points.truncate(origins.len());
        merged.sort_unstable();
        Self { points, origins, merged }
    }

    pub fn origin(&self, vertex: u32) -> u32 {
        self.origins[vertex as usize]
    }

    /// The vertex that stands for each point of the input.
    pub fn vertices(&self) -> Vec<u32> {
        let mut vertices = vec![0; self.origins.len() + self.merged.len()];
        self.origins
            .iter()
            .zip(0..)
            .for_each(|(&origin, vertex)| vertices[origin as usize] = vertex);
        self.merged
            .iter()
            .for_each(|&[repeat, first]| vertices[repeat as usize] = vertices[first as usize]);
        vertices
    }
}

/// Points that share a key get a curve through their own bounding box, so clusters keep their
/// locality. Each such pass shrinks the box 500-fold or more, which bounds their number by the
/// range of the floats.
fn sorted<const D: usize>(input: &[[f64; D]]) -> Vec<Entry> {
    let mut entries: Vec<Entry> = (0..input.len() as u64).collect();
    let mut pending = Vec::from([(0, input.len())]);
    while let Some((mut start, len)) = pending.pop() {
        let run = &mut entries[start..][..len];
        let Some(grid) = Grid::around(run.iter().map(|&entry| input[index(entry)])) else {
            continue;
        };
        for entry in run.iter_mut() {
            let point = input[index(*entry)];
            let round = round(point);
            // Every other round runs backward, to start where the one before ended.
            let along =
                (Curve::key(grid.cell(point)) ^ (round % 2).wrapping_neg()) % (1 << KEY_BITS);
            *entry = u64::from(round << KEY_BITS | along) << 32 | index(*entry) as u64;
        }
        run.sort_unstable();
        for equal in run.chunk_by_mut(|a, b| a >> 32 == b >> 32) {
            if equal.len() > SHORT_RUN {
                pending.push((start, equal.len()));
            } else if equal.len() > 1 {
                equal.sort_by(|&a, &b| {
                    input[index(a)].partial_cmp(&input[index(b)]).unwrap_or(Ordering::Equal)
                });
            }
            start += equal.len();
        }
    }
    entries
}

/// From 0 to 15. Each round has eight times the points of the one before.
fn round<const D: usize>(point: [f64; D]) -> u32 {
    // Adding zero makes −0 and +0 alike.
    let mix = |hash: u64, x: &f64| {
        let product = u128::from(hash ^ (x + 0.0).to_bits()) * 0x9e37_79b9_7f4a_7c15;
        (product as u64 ^ (product >> 64) as u64).wrapping_mul(0xd6e8_feb8_6659_fd93)
    };
    15 - (point.iter().fold(0x243f_6a88_85a3_08d3, mix).leading_zeros() / 3).min(15)
}

/// Square cells over a bounding box.
struct Grid<const D: usize> {
    /// One half where a difference could overflow, and else 1.
    shrink: f64,
    low: [f64; D],
    side: f64,
}

impl<const D: usize> Grid<D> {
    /// `None` if the points are all equal.
    fn around(points: impl Iterator<Item = [f64; D]>) -> Option<Self> {
        let (mut low, mut high) = ([f64::MAX; D], [f64::MIN; D]);
        for point in points {
            low = from_fn(|axis| if point[axis] < low[axis] { point[axis] } else { low[axis] });
            high = from_fn(|axis| if point[axis] > high[axis] { point[axis] } else { high[axis] });
        }
        let side = |shrink: f64| {
            (0..D).map(|axis| high[axis] * shrink - low[axis] * shrink).fold(0.0, f64::max)
        };
        let shrink = if side(1.0).is_finite() { 1.0 } else { 0.5 };
        (side(shrink) > 0.0).then(|| Self {
            shrink,
            low: low.map(|x| x * shrink),
            side: side(shrink),
        })
    }

    fn cell(&self, point: [f64; D]) -> [u32; D] {
        let last = f64::from((1 << Curve::<D>::LEVELS) - 1);
        from_fn(|axis| ((point[axis] * self.shrink - self.low[axis]) / self.side * last) as u32)
    }
}
