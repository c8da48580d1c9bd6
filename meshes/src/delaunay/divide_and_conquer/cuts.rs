//! Cuts points in half again and again, across the longer side of their box (after Dwyer, 1987).
//! Each cut depends only on the set of points, and not on their order.

use super::grid::{Boxes, Grid};
use crate::boxes::{Bounds, partition};
use crate::workers::Workers;
use std::hint::select_unpredictable;
use std::ops::Range;

/// From this depth on, runs are halved by count, which bounds the recursion.
const MAX_UNEVEN_DEPTH: u32 = 64;

/// Fewer points than this are not worth a grid.
const FEW: usize = 32;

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
fn precedes(a: [f64; 2], b: [f64; 2], axis: usize) -> bool {
    (a[axis] < b[axis]) | (a[axis] == b[axis]) & (a[1 - axis] < b[1 - axis])
}

/// How far the cuts go.
#[derive(Clone, Copy)]
pub enum Goal<'a> {
    /// To single points, pairs and triples.
    Mesh,
    /// To runs of at most so many points, or of equal ones. Each is a [`Step::Part`].
    Parts(usize, &'a Workers),
}

#[derive(Default)]
pub struct Plan {
    pub steps: Vec<Step>,
    /// Where copies of one point are, among the ordered points.
    pub repeats: Vec<Range<u32>>,
}

/// Orders the places of some points, and gives the steps that mesh them in that order.
pub fn plan(points: &[[f64; 2]], places: &mut [u32], goal: Goal<'_>) -> Plan {
    let mut planner = Planner { points, goal, plan: Plan::default(), planned: 0 };
    planner.plan(places, Boxes::NONE, 0);
    planner.plan
}

struct Planner<'a> {
    points: &'a [[f64; 2]],
    goal: Goal<'a>,
    plan: Plan,
    /// The number of points that have their step.
    planned: u32,
}

impl Planner<'_> {
    fn point(&self, place: u32) -> [f64; 2] {
        self.points[place as usize]
    }

    /// The places are sorted into `boxes` already, if there are any.
    fn plan(&mut self, places: &mut [u32], boxes: Boxes<'_>, depth: u32) {
        if let Some(step) = self.last_step(places) {
            self.planned += places.len() as u32;
            return self.plan.steps.push(step);
        }
        match boxes.cut() {
            Some(cut) => self.plan_halves(places, cut, depth),
            None => self.plan_anew(places, depth),
        }
    }

    #[inline]
    fn plan_halves(
        &mut self,
        places: &mut [u32],
        (axis, below, boxes): (u8, usize, [Boxes<'_>; 2]),
        depth: u32,
    ) {
        let (first, second) = places.split_at_mut(below);
        self.plan(first, boxes[0], depth + 1);
        self.plan(second, boxes[1], depth + 1);
        self.plan.steps.push(Step::Join(axis));
    }

    #[inline(never)]
    fn plan_anew(&mut self, places: &mut [u32], depth: u32) {
        let alone = Workers::one();
        let (count, workers) = match self.goal {
            Goal::Mesh => (2 * places.len(), &alone),
            Goal::Parts(size, workers) => (32 * places.len() / size, workers),
        };
        if places.len() >= FEW
            && depth < MAX_UNEVEN_DEPTH
            && let Some(grid) = Grid::sort(self.points, places, count, workers)
            && let Some(cut) = grid.boxes().cut()
        {
            return self.plan_halves(places, cut, depth);
        }
        let bounds = Bounds::around(places.iter().map(|&place| self.point(place)));
        if bounds.low == bounds.high {
            let step = if let Goal::Mesh = self.goal { Step::Point } else { Step::Part };
            let (start, len) = (self.planned, places.len() as u32);
            self.planned += len;
            self.plan.repeats.push(start..self.planned);
            return self.plan.steps.push(step(len));
        }
        let axis = bounds.size().1;
        let below = if depth < MAX_UNEVEN_DEPTH {
            let (low, high) = (bounds.low[axis], bounds.high[axis]);
            // Between neighbouring floats, the middle rounds to one of them.
            let middle = Some(low.midpoint(high)).filter(|&middle| middle > low).unwrap_or(high);
            partition(places, |&place| self.point(place)[axis] < middle)
        } else {
            self.halve_by_count(places, axis)
        };
        self.plan_halves(places, (axis as u8, below, [Boxes::NONE; 2]), depth);
    }

    #[cold]
    fn halve_by_count(&self, places: &mut [u32], axis: usize) -> usize {
        let is_before = |a: u32, b: u32| precedes(self.point(a), self.point(b), axis);
        let order = |&a: &u32, &b: &u32| is_before(b, a).cmp(&is_before(a, b));
        let median = *places.select_nth_unstable_by(places.len() / 2, order).1;
        // Copies of the median go to the side that keeps the larger half smaller.
        let before = partition(places, |&place| is_before(place, median));
        let copies = partition(&mut places[before..], |&place| !is_before(median, place));
        if before >= places.len() - before - copies { before } else { before + copies }
    }

    /// The step for a run that needs no cut.
    #[inline]
    fn last_step(&self, places: &mut [u32]) -> Option<Step> {
        if let Goal::Parts(size, _) = self.goal {
            return (places.len() <= size).then_some(Step::Part(places.len() as u32));
        }
        let differ = |a: u32, b: u32| {
            let (a, b) = (self.point(a), self.point(b));
            (a[0] != b[0]) | (a[1] != b[1])
        };
        let order = |a: &mut u32, b: &mut u32| {
            let swaps = precedes(self.point(*b), self.point(*a), 0);
            (*a, *b) = select_unpredictable(swaps, (*b, *a), (*a, *b));
        };
        match places {
            [_] => Some(Step::Point(1)),
            [a, b] if differ(*a, *b) => {
                order(a, b);
                Some(Step::Pair)
            }
            [a, b, c] if differ(*a, *b) & differ(*b, *c) & differ(*c, *a) => {
                order(a, b);
                order(b, c);
                order(a, b);
                Some(Step::Triple)
            }
            _ => None,
        }
    }
}
