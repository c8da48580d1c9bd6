//! An exact sweep over segments, after Bentley and Ottmann, in `(n + k) log n` time for `k` crossings.
//!
//! Points are met in lexicographic order, which tilts the sweep line so slightly that no segment is
//! parallel to it. Crossings are unrounded, so every comparison is true.

mod status;

use crate::points::key;
use exact_predicates::implicit::{self, Point2};
use exact_predicates::{Sign, cross2d, orient2d};
use status::Status;
use std::cmp::{Ordering, Reverse};
use std::collections::BinaryHeap;

/// Finite ends, the lexicographically lesser first.
pub type Segment = [[f64; 2]; 2];

/// A point at which the sweep stops. Segments are listed from the bottom up.
pub struct Stop<'a> {
    /// The nearest floats.
    pub at: [f64; 2],
    /// Whether it is only a crossing, and neither an end nor a probe.
    pub is_crossing: bool,
    pub probes: &'a [u32],
    /// The segments that end here or pass through.
    pub arriving: &'a [u32],
    /// Those that start here or pass through.
    pub leaving: &'a [u32],
    pub below: Option<u32>,
}

#[derive(Clone, Copy)]
enum Event {
    Start(u32),
    End,
    Probe(u32),
}

/// Visits every end, crossing and probe, until `visit` fails.
pub fn sweep<E>(
    segments: &[Segment],
    probes: &[[f64; 2]],
    mut visit: impl FnMut(Stop) -> Result<(), E>,
) -> Result<(), E> {
    let ends =
        segments.iter().zip(0..).flat_map(|(&[a, b], i)| [(a, Event::Start(i)), (b, Event::End)]);
    let mut events: Vec<_> =
        ends.chain(probes.iter().zip(0..).map(|(&p, i)| (p, Event::Probe(i)))).collect();
    events.sort_unstable_by_key(|event| key(event.0));
    let mut line =
        Line { segments, status: Status::new(), ahead: BinaryHeap::new(), leaving: Vec::new() };
    let mut probes = Vec::new();
    for together in events.chunk_by(|a, b| a.0 == b.0) {
        let at = together[0].0;
        while let Some((crossing, pair)) = line.crossing_before(at) {
            let side = |segment: u32| {
                let [a, b] = segments[segment as usize];
                if pair.contains(&segment) {
                    return Sign::Zero;
                }
                implicit::orient2d(&Point2::new(a), &Point2::new(b), &crossing)
            };
            line.stop(crossing.round(), true, &[], side, &mut visit)?;
        }
        probes.clear();
        for &(_, event) in together {
            match event {
                Event::Start(segment) => line.leaving.push(segment),
                Event::Probe(probe) => probes.push(probe),
                Event::End => {}
            }
        }
        let side = |segment: u32| match segments[segment as usize] {
            [_, b] if b == at => Sign::Zero,
            [a, b] => orient2d(a, b, at),
        };
        line.stop(at, false, &probes, side, &mut visit)?;
    }
    Ok(())
}

struct Line<'a> {
    segments: &'a [Segment],
    status: Status,
    /// The crossings of segments that have been neighbours. One may be listed several times.
    ahead: BinaryHeap<Reverse<(Point2, [u32; 2])>>,
    leaving: Vec<u32>,
}

impl Line<'_> {
    /// The next crossing, if it comes before `limit`. One at `limit` is left to that stop.
    fn crossing_before(&mut self, limit: [f64; 2]) -> Option<(Point2, [u32; 2])> {
        let order = self.ahead.peek()?.0.0.cmp(&Point2::new(limit));
        if order.is_gt() {
            return None;
        }
        let Reverse(next) = self.ahead.pop()?;
        while self.ahead.peek().is_some_and(|other| other.0.0 == next.0) {
            self.ahead.pop();
        }
        order.is_lt().then_some(next)
    }

    /// `leaving` holds the segments that start here, and `side` tells where the point is.
    #[inline]
    fn stop<E>(
        &mut self,
        at: [f64; 2],
        is_crossing: bool,
        probes: &[u32],
        side: impl Fn(u32) -> Sign,
        visit: &mut impl FnMut(Stop) -> Result<(), E>,
    ) -> Result<(), E> {
        let ends = |segment: u32| self.segments[segment as usize];
        let run = self.status.find(|segment| 0.cmp(&(side(segment) as i8)));
        let (arriving, below, above) = (self.status.segments(&run), run.below, run.above);
        let goes_on = |&&segment: &&u32| is_crossing || ends(segment)[1] != at;
        self.leaving.extend(arriving.iter().rev().filter(goes_on));
        self.leaving.sort_unstable_by(|&first, &second| -> Ordering {
            let ([a, b], [c, d]) = (ends(first), ends(second));
            0.cmp(&(cross2d(a, b, c, d) as i8)).then(first.cmp(&second))
        });
        visit(Stop { at, is_crossing, probes, arriving, leaving: &self.leaving, below })?;
        self.status.replace(run, &self.leaving);
        self.look_ahead(below, self.leaving.first().copied().or(above));
        self.look_ahead(self.leaving.last().copied(), above);
        self.leaving.clear();
        Ok(())
    }

    /// Neighbours cross further on exactly if each ends beyond the other's line.
    #[inline]
    fn look_ahead(&mut self, lower: Option<u32>, upper: Option<u32>) {
        let (Some(lower), Some(upper)) = (lower, upper) else { return };
        let ([a, b], [c, d]) = (self.segments[lower as usize], self.segments[upper as usize]);
        if b != d && orient2d(c, d, b) == Sign::Positive && orient2d(a, b, d) == Sign::Negative {
            let crossing =
                Point2::line_line(a, b, c, d).expect("segments that cross are not parallel");
            self.ahead.push(Reverse((crossing, [lower, upper])));
        }
    }
}
