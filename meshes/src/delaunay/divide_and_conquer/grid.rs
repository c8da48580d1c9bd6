//! Many cuts at once: a counting sort by the boxes that halving a box again and again would give.
//!
//! A point's column and row are monotonic in its coordinates, whatever the roundings. So each cut
//! has all points of its first half strictly before those of its second.

use crate::boxes::Bounds;
use crate::workers::Workers;

/// A box's number fits 16 bits.
const MAX_CUTS: u32 = 16;

/// Boxes that are cut no further, in the order in which the cuts leave them.
#[derive(Clone, Copy)]
pub struct Boxes<'a> {
    /// Where the points of each start, and where those of the last end.
    starts: &'a [u32],
    /// A bit for the axis of each cut, the next one lowest.
    axes: u32,
}

impl Boxes<'_> {
    pub const NONE: Self = Self { starts: &[], axes: 0 };

    /// The first cut that has points on both sides: its axis, the points before it, and its halves.
    #[inline]
    pub fn cut(mut self) -> Option<(u8, usize, [Self; 2])> {
        while let [first, _, .., last] = *self.starts {
            let (middle, axes) = (self.starts.len() / 2, self.axes >> 1);
            let halves = [&self.starts[..=middle], &self.starts[middle..]];
            let (at, halves) = (self.starts[middle], halves.map(|starts| Self { starts, axes }));
            if first < at && at < last {
                return Some((self.axes as u8 & 1, (at - first) as usize, halves));
            }
            self = halves[usize::from(at == first)];
        }
        None
    }
}

pub struct Grid {
    starts: Vec<u32>,
    axes: u32,
}

impl Grid {
    /// Sorts the places of some points into about `count` boxes.
    /// `None` if their extent is zero, or too large or small to divide by.
    pub fn sort(
        points: &[[f64; 2]],
        places: &mut [u32],
        count: usize,
        workers: &Workers,
    ) -> Option<Self> {
        let point = |&place: &u32| points[place as usize];
        let Bounds { low, high } = Bounds::around(places.iter().map(point));
        let extent = [high[0] - low[0], high[1] - low[1]];
        if !(1e-300..1e300).contains(&extent[0].max(extent[1])) {
            return None;
        }
        // For each column and each row, its bits in the number of a box.
        let (mut sides, mut axes, mut bits) = (extent, 0, [vec![0u16], vec![0u16]]);
        let cuts = count.ilog2().min(MAX_CUTS);
        for cut in 0..cuts {
            let (axis, bit) = (usize::from(sides[1] > sides[0]), 1 << (cuts - 1 - cut));
            sides[axis] /= 2.0;
            axes |= (axis as u32) << cut;
            bits[axis] = bits[axis].iter().flat_map(|&own| [own, own | bit]).collect();
        }
        let scale = sides.map(|side| side.max(f64::MIN_POSITIVE).recip());
        let along = |point: [f64; 2], axis: usize| {
            let line = ((point[axis] - low[axis]) * scale[axis]) as u32;
            bits[axis][(line as usize).min(bits[axis].len() - 1)]
        };
        let numbered = workers.map(places.len(), |i| {
            let point = point(&places[i]);
            (along(point, 0) | along(point, 1), places[i])
        });

        let mut starts = vec![0; (1 << cuts) + 2];
        numbered.iter().for_each(|&(number, _)| starts[usize::from(number) + 2] += 1);
        starts.iter_mut().fold(0, |sum, own| {
            *own += sum;
            *own
        });
        // Each start is held one place late, and moves on to the next one as its box fills.
        for (number, place) in numbered {
            let next = &mut starts[usize::from(number) + 1];
            places[*next as usize] = place;
            *next += 1;
        }
        starts.pop();
        Some(Self { starts, axes })
    }

    pub fn boxes(&self) -> Boxes<'_> {
        Boxes { starts: &self.starts, axes: self.axes }
    }
}
