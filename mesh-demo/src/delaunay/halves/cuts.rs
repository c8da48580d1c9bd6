//! Cuts points in half again and again, across the longer side of their box (after Dwyer, 1987).
//! Each cut depends only on the set of points, and not on their order.

use crate::boxes::Bounds;
use crate::workers::Workers;
use std::cmp::Ordering;

/// From this depth on, runs are halved by count, which bounds the recursion.
const MAX_UNEVEN_DEPTH: u32 = 64;

/// One step in making a mesh. They come in postorder, so the two halves of a join are the last two
/// meshes that were made.
#[derive(Clone, Copy)]
pub enum Step {
    /// This many copies of one point.
    Point(u32),
    /// Two distinct points, in lexicographic order.
    Pair,
    /// Likewise three.
    Triple,

    /// So many points, which are meshed apart from the rest.
    Part(u32),
    /// Along this axis, and then the other, the first half comes wholly before the second.
    Join(u8),
}

impl Step {
    /// How many points it adds.
    #[inline]
    pub fn points(self) -> u32 {
        match self {
            Self::Point(count) | Self::Part(count) => count,
            Self::Pair => 2,
            Self::Triple => 3,
            Self::Join(_) => 0,
        }
    }
}

/// Whether `a` is before `b` along an axis, or else along the other.
#[inline]
pub fn precedes(a: [f64; 2], b: [f64; 2], axis: usize) -> bool {
    (a[axis] < b[axis]) | (a[axis] == b[axis]) & (a[1 - axis] < b[1 - axis])
}

/// Some of the points, each with its place in the input.
pub struct Run<'a> {
    pub points: &'a mut [[f64; 2]],
    pub origins: &'a mut [u32],
    /// It holds the points, and may be larger than it need be.
    bounds: Bounds<2>,
    depth: u32,
}

impl<'a> Run<'a> {
    pub fn new(points: &'a mut [[f64; 2]], origins: &'a mut [u32], bounds: Bounds<2>) -> Self {
        Self { points, origins, bounds, depth: 0 }
    }

    /// Whether a point is below is a coin toss, so each is moved and only the count differs.
    #[inline(always)]
    fn partition(&mut self, is_below: impl Fn(&[f64; 2]) -> bool) -> usize {
        let (origins, mut below) = (&mut self.origins[..self.points.len()], 0);
        for i in 0..origins.len() {
            let step = usize::from(is_below(&self.points[i]));
            self.points.swap(i, below);
            origins.swap(i, below);
            below += step;
        }
        below
    }

    /// The axis, the value on it, and the number of points below that, unless a side would be empty.
    #[inline]
    fn cut_in_the_middle(&mut self) -> Option<(usize, f64, usize)> {
        let Bounds { low, high } = self.bounds;
        let axis = usize::from(high[1] - low[1] > high[0] - low[0]);
        let middle = low[axis] / 2.0 + high[axis] / 2.0;
        // Between neighbouring floats, the middle rounds to one of them.
        let middle = if middle > low[axis] { middle } else { high[axis] };
        let below = self.partition(|point| point[axis] < middle);
        (below > 0 && below < self.points.len()).then_some((axis, middle, below))
    }

    /// Likewise, but it fails only if all points are equal.
    #[inline(never)]
    fn cut_with_care(&mut self) -> Option<(usize, f64, usize)> {
        self.bounds = Bounds::around(self.points.iter().copied());
        if self.depth < MAX_UNEVEN_DEPTH || self.bounds.low == self.bounds.high {
            return self.cut_in_the_middle();
        }
        let (axis, mut copy) = (self.bounds.size().1, self.points.to_vec());
        let order =
            |a: &[f64; 2], b: &[f64; 2]| precedes(*b, *a, axis).cmp(&precedes(*a, *b, axis));
        let median = *copy.select_nth_unstable_by(self.points.len() / 2, order).1;
        // Copies of the median go to the side that keeps the larger half smaller.
        let before = self.partition(|point| order(point, &median) == Ordering::Less);
        let after = copy.iter().filter(|point| order(point, &median) == Ordering::Greater).count();
        let below = if before >= after {
            before
        } else {
            self.partition(|point| order(point, &median).is_le())
        };
        Some((axis, median[axis], below))
    }

    /// The axis and the halves, or the run again if its points are all equal.
    #[inline(always)]
    fn halves(mut self) -> Result<(u8, [Self; 2]), Self> {
        let quick = if self.depth < MAX_UNEVEN_DEPTH { self.cut_in_the_middle() } else { None };
        let Some((axis, middle, below)) = quick.or_else(|| self.cut_with_care()) else {
            return Err(self);
        };
        let (points, origins) = (self.points.split_at_mut(below), self.origins.split_at_mut(below));
        let (mut bounds, depth) = ([self.bounds; 2], self.depth + 1);
        (bounds[0].high[axis], bounds[1].low[axis]) = (middle, middle);
        let first = Self { points: points.0, origins: origins.0, bounds: bounds[0], depth };
        Ok((
            axis as u8,
            [first, Self { points: points.1, origins: origins.1, bounds: bounds[1], depth }],
        ))
    }

    /// Puts this point and the next in lexicographic order.
    #[inline]
    fn order(&mut self, place: usize) {
        let least = place + usize::from(precedes(self.points[place + 1], self.points[place], 0));
        self.points.swap(place, least);
        self.origins.swap(place, least);
    }

    /// The same run, borrowed for less long.
    pub fn again(&mut self) -> Run<'_> {
        Run { points: self.points, origins: self.origins, ..*self }
    }

    /// Orders the points, and adds the steps that mesh them. Of equal points, the first in the input
    /// comes first.
    pub fn plan(mut self, steps: &mut Vec<Step>) {
        let differ = |a: [f64; 2], b: [f64; 2]| (a[0] != b[0]) | (a[1] != b[1]);
        match *self.points {
            [_] => return steps.push(Step::Point(1)),
            [a, b] if differ(a, b) => {
                self.order(0);
                return steps.push(Step::Pair);
            }
            [a, b, c] if differ(a, b) & differ(b, c) & differ(c, a) => {
                [0, 1, 0].into_iter().for_each(|place| self.order(place));
                return steps.push(Step::Triple);
            }
            _ => {}
        }
        match self.halves() {
            Ok((axis, [first, second])) => {
                first.plan(steps);
                second.plan(steps);
                steps.push(Step::Join(axis));
            }
            Err(copies) => {
                copies.origins.sort_unstable();
                steps.push(Step::Point(copies.origins.len() as u32));
            }
        }
    }

    /// Runs of at most `size` points, or of equal ones, and the steps that join their meshes.
    pub fn into_parts(self, size: usize, workers: &Workers) -> (Vec<Self>, Vec<Step>) {
        match if self.points.len() > size { self.halves() } else { Err(self) } {
            Ok((axis, [first, second])) => {
                let ((mut parts, mut steps), (more_parts, more_steps)) = workers
                    .join(|| first.into_parts(size, workers), || second.into_parts(size, workers));
                parts.extend(more_parts);
                steps.extend(more_steps.into_iter().chain([Step::Join(axis)]));
                (parts, steps)
            }
            Err(part) => {
                let step = Step::Part(part.points.len() as u32);
                (vec![part], vec![step])
            }
        }
    }
}
