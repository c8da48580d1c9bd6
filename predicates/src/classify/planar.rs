//! Segments, rays and triangles that lie in one plane.

use super::Intersection;
use super::Location::{Inside, Outside, Vertex};
use super::meeting::{Face, Meeting, Span};
use super::query::{Cell, Query, same, sure};
use super::section::Section;
use crate::arithmetic::hardware::scalars::equal_pairs;
use crate::point::flattened;
use crate::stages::filter::Estimate;
use crate::stages::floats::estimate;
use crate::{NonFinite, Sign, cross2d, orient2d};

/// A segment, or a ray from the first point through the second.
#[derive(Clone, Copy)]
pub struct Line<const D: usize> {
    pub ends: [[f64; D]; 2],
    pub is_ray: bool,
}

impl<const D: usize> Line<D> {
    #[inline]
    pub fn segment(ends: [[f64; D]; 2]) -> Self {
        Self { ends, is_ray: false }
    }

    /// How this meets a span of its line, given how far its first point is past the span's end and
    /// how far its second is short of the span's start. A ray is short of nothing.
    #[inline]
    pub fn meet(self, span: Span, past: Sign, short: impl FnOnce() -> Sign) -> Meeting {
        Span::SEGMENT.meet(span, [past, if self.is_ray { Sign::Negative } else { short() }])
    }
}

/// Unless all four points are collinear, the segments meet exactly if neither is on one side of the
/// other, and an end that is on the other's line is then the common point.
///
/// A sure sign shows that its points are finite, so only close calls are checked for that.
#[cfg_attr(optimized, inline(always))]
#[cfg_attr(not(optimized), inline)]
pub fn two_segments(ends @ [a, b, c, d]: [[f64; 2]; 4]) -> Result<Intersection, NonFinite> {
    const CELLS: [Cell; 4] = [[3, 0, 2, 0], [3, 1, 2, 0], [1, 2, 0, 0], [1, 3, 0, 0]];
    let common = equal_pairs([a, b], [c, d]);
    if common != 0 {
        // Segments with one common end meet only there, unless they are parallel. With two, they are the same.
        let Estimate { value, bound } =
            estimate(cross2d::formula(), flattened::<_, 2, 4, 8>(&ends));
        let is_repeat = (common == 0b1001) | (common == 0b0110);
        if (value.abs() > bound) | is_repeat & (value == 0.0) {
            return Ok(BY_COMMON_ENDS[common % 16]);
        }
    }
    let query = Query::new(ends);
    let mut signs = sure!(query, CELLS);
    if signs.nonzero() != 0b1111 {
        if !(ends.as_flattened().iter().sum::<f64>()).is_finite() {
            NonFinite::check(ends)?;
        }
        signs = query.settled(signs, &CELLS);
    }
    if signs.nonzero() == 0 {
        return Ok(collinear_segments([a, b], [c, d]).named::<2, 2>());
    }
    let is_aside = |bits: u32| bits & bits >> 1 & 0b0101;
    let is_apart = is_aside(signs.positive) | is_aside(signs.negative) != 0;
    let table = const { &by_ends_off_the_other_line() };
    Ok(table[(signs.nonzero() * u32::from(!is_apart)) as usize % 16])
}

/// By the bits of [`equal_pairs`]: one for a common end, and more for one segment given twice.
const BY_COMMON_ENDS: [Intersection; 16] = {
    let (mut table, mut pair) = ([Intersection::Segment { first: Inside, second: Inside }; 16], 0);
    while pair < 4 {
        table[1 << pair] =
            Intersection::Point { first: Vertex(pair % 2), second: Vertex(pair / 2) };
        pair += 1;
    }
    table
};

#[inline]
const fn by_ends_off_the_other_line() -> [Intersection; 16] {
    let (places, mut table, mut bits) =
        ([Outside, Vertex(1), Vertex(0), Inside], [Intersection::Disjoint; 16], 1);
    while bits < 16 {
        table[bits] = Intersection::Point { first: places[bits % 4], second: places[bits / 4] };
        bits += 1;
    }
    table
}

#[inline(never)]
fn collinear_segments<const D: usize>(first: [[f64; D]; 2], second: [[f64; D]; 2]) -> Meeting {
    if first[0] == first[1] {
        return Meeting::point(Face::FIRST, super::location::in_segment(first[0], second));
    }
    along_line(Line::segment(first), second)
}

/// For two distinct points, and a segment on their line. Lexicographic order runs along it.
#[inline]
pub fn along_line<const D: usize>(line: Line<D>, [c, d]: [[f64; D]; 2]) -> Meeting {
    let [p, q] = line.ends;
    let after = |x: [f64; D], y: [f64; D]| Sign::of(x, y) * Sign::nonzero(p < q);
    let (start, end, span) = match after(d, c) {
        Sign::Positive => (c, d, Span::SEGMENT),
        Sign::Zero => (c, d, Span { start: Face::FIRST, end: Face::FIRST }),
        Sign::Negative => (d, c, Span { start: Face::SECOND, end: Face::FIRST }),
    };
    line.meet(span, after(p, end), || after(start, q))
}

/// For two distinct points, and a triangle that turns this way. Seen with the line's left as up, a
/// counterclockwise triangle falls first, and a point left of a rising edge comes before it.
#[inline]
pub fn line_triangle(line: Line<2>, triangle @ [a, b, c]: [[f64; 2]; 3], turn: Sign) -> Meeting {
    const CELLS: [Cell; 3] = [[4, 0, 3, 0], [4, 1, 3, 0], [4, 2, 3, 0]];
    let [p, q] = line.ends;
    let query = Query::new([a, b, c, p, q]);
    let sides = query.settled(sure!(query, CELLS), &CELLS);
    if sides.are_alike(3) {
        return Meeting::Disjoint;
    }
    let ([start, end], span) = Section::of(sides).ends(turn == Sign::Negative);
    let before = |[low, high]: [usize; 2], x| {
        let (low, high) = (triangle[low], triangle[high]);
        if same(low, x) | same(high, x) { Sign::Zero } else { orient2d(low, high, x) }
    };
    line.meet(span, -before(end, p), || before(start, q))
}

/// For triangles that turn these ways. Unless they share some area, an edge of one has all of the
/// other on or beyond it, and what they share is then part of that edge.
#[inline]
pub fn two_triangles(triangles: [[[f64; 2]; 3]; 2], turns: [Sign; 2]) -> Meeting {
    const CELLS: [Cell; 9] = [
        [1, 3, 0, 0],
        [1, 4, 0, 0],
        [1, 5, 0, 0],
        [2, 3, 1, 0],
        [2, 4, 1, 0],
        [2, 5, 1, 0],
        [0, 3, 2, 0],
        [0, 4, 2, 0],
        [0, 5, 2, 0],
    ];
    for own in 0..2 {
        let (corners @ [a, b, c], other @ [d, e, f]) = (triangles[own], triangles[1 - own]);
        let query = Query::new([a, b, c, d, e, f]);
        let signs = query.settled(sure!(query, CELLS), &CELLS);
        let (inner, outer) = match turns[own] {
            Sign::Positive => (signs.positive, signs.negative),
            _ => (signs.negative, signs.positive),
        };
        let all_three = |bits: u32| bits & bits >> 1 & bits >> 2 & 0o111;
        if all_three(outer) != 0 {
            return Meeting::Disjoint;
        }
        if all_three(!inner) != 0 {
            let from = all_three(!inner).trailing_zeros() as usize / 3;
            let edge = [from, (from + 1) % 3];
            let found =
                line_triangle(Line::segment(edge.map(|i| corners[i])), other, turns[1 - own]);
            let found = found.map(|first, second| (first.within(&edge), second));
            return if own == 0 { found } else { found.swapped() };
        }
    }
    Meeting::Area
}
