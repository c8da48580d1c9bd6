//! Segments, rays and triangles in space. Those in one plane are passed on in a *projection*: as seen on
//! two of the axes. One in which a triangle stays proper keeps every incidence in its plane.

use super::location::{in_segment, in_triangle3d};
use super::meeting::{Face, Meeting, Span};
use super::planar::{self, Line};
use super::query::{Cell, Query, Signs, same, sure};
use super::section::Section;
use crate::predicates::projections::{PROJECTIONS, seen_on};
use crate::{Sign, orient2d, orient3d};

type Triangle = [[f64; 3]; 3];

/// Unless a line lies in the plane, its volumes with the edges are the barycentric coordinates of
/// the crossing, times the rate at which it sinks through the plane.
#[cfg_attr(optimized, inline(always))]
#[cfg_attr(not(optimized), inline)]
pub fn line_triangle(line: Line<3>, triangle @ [a, b, c]: Triangle) -> Meeting {
    const HEIGHTS: [Cell; 2] = [[1, 2, 3, 0], [1, 2, 4, 0]];
    const AROUND: [Cell; 3] = [[4, 1, 2, 3], [4, 2, 0, 3], [4, 0, 1, 3]];
    let query = Query::new([a, b, c, line.ends[0], line.ends[1]]);
    let mut heights = sure!(query, HEIGHTS);
    if !line.is_ray && heights.are_alike(2) {
        return Meeting::Disjoint;
    }
    let mut around = sure!(query, AROUND);
    if around.are_mixed() {
        return Meeting::Disjoint;
    }
    // If the bounding box is flat, the points are coplanar. Every orientation is then zero, and
    // needs no exact stage.
    if !query.sides.contains(&0.0) {
        (heights, around) = (query.settled(heights, &HEIGHTS), query.settled(around, &AROUND));
    }
    if heights.nonzero() == 0 || line.is_ray && around.nonzero() == 0 {
        return line_in_plane(line, triangle, heights.nonzero() == 0);
    }
    let along = match (line.is_ray, heights.get(0)) {
        // The end that is off the plane is the one that does not meet it.
        (false, _) => [0, 0b10, 0b01, 0b11]
            [(heights.nonzero() * u32::from(!heights.are_alike(2))) as usize % 4],
        (true, Sign::Zero) => 0b01,
        (true, height) => 0b11 * u8::from((height == Sign::Positive) == (around.negative != 0)),
    };
    Meeting::point(Face(along), around.face())
}

/// A projection in which the triangle is proper, and how it turns there.
#[inline]
fn proper_projection(triangle @ [a, b, c]: Triangle) -> Option<([usize; 2], Sign)> {
    // A level triangle is flat in the projections that have that axis.
    let is_level = |axis: usize| (a[axis] == b[axis]) & (a[axis] == c[axis]);
    PROJECTIONS.into_iter().filter(|&[x, y]| !is_level(x) && !is_level(y)).find_map(|axes| {
        let [a, b, c] = seen_on(axes, triangle);
        Some((axes, orient2d(a, b, c))).filter(|&(_, turn)| turn != Sign::Zero)
    })
}

/// The first vertices at the two ends of a flat triangle.
#[inline]
fn extremes(corners: Triangle) -> [usize; 2] {
    let least = (1..3).fold(0, |best, i| if corners[i] < corners[best] { i } else { best });
    [least, (1..3).fold(0, |best, i| if corners[i] > corners[best] { i } else { best })]
}

/// For a line in the triangle's plane, or a flat triangle. Otherwise it is a ray of no length.
#[inline]
fn line_in_plane(line: Line<3>, triangle: Triangle, is_in_plane: bool) -> Meeting {
    let [p, q] = line.ends;
    match proper_projection(triangle) {
        _ if !is_in_plane => Meeting::Disjoint,
        Some(_) if p == q => Meeting::point(Face::FIRST, in_triangle3d(p, triangle)),
        Some((axes, turn)) => {
            let line = Line { ends: seen_on(axes, line.ends), is_ray: line.is_ray };
            planar::line_triangle(line, seen_on(axes, triangle), turn)
        }
        None => {
            let ends = extremes(triangle);
            line_segment(line, ends.map(|i| triangle[i]))
                .map(|first, second| (first, second.within(&ends)))
        }
    }
}

#[inline]
fn line_segment(line: Line<3>, ends @ [c, d]: [[f64; 3]; 2]) -> Meeting {
    let [p, q] = line.ends;
    if p == q {
        return Meeting::point(Face::FIRST, in_segment(p, ends));
    }
    if orient3d(p, q, c, d) != Sign::Zero {
        return Meeting::Disjoint;
    }
    for axes in PROJECTIONS {
        let [p, q, c, d] = seen_on(axes, [p, q, c, d]);
        let (first, second) = (orient2d(p, q, c), orient2d(p, q, d));
        if first != second {
            let (low, high) = if first < second { (c, d) } else { (d, c) };
            let face = Face(u8::from(second != Sign::Zero) | u8::from(first != Sign::Zero) << 1);
            return line.meet(Span { start: face, end: face }, -orient2d(low, high, p), || {
                orient2d(low, high, q)
            });
        }
        if first != Sign::Zero {
            return Meeting::Disjoint;
        }
    }
    planar::along_line(line, ends)
}

/// Triangles in different planes each cover a span of the line that the planes share. Take an edge
/// of each that rises through the other's plane: the sign of their volume tells which of them gets
/// there further along that line (after Guigue and Devillers, 2003).
#[cfg_attr(optimized, inline(always))]
#[cfg_attr(not(optimized), inline)]
pub fn two_triangles(first @ [a, b, c]: Triangle, second @ [d, e, f]: Triangle) -> Meeting {
    const CELLS: [Cell; 6] =
        [[4, 5, 0, 3], [4, 5, 1, 3], [4, 5, 2, 3], [1, 2, 3, 0], [1, 2, 4, 0], [1, 2, 5, 0]];
    let query = Query::new([a, b, c, d, e, f]);
    let is_aside = |signs: Signs| signs.part(0, 3).are_alike(3) | signs.part(3, 3).are_alike(3);
    let mut signs = sure!(query, CELLS);
    if is_aside(signs) {
        return Meeting::Disjoint;
    }
    if signs.nonzero() != 0b111111 {
        if let Some(meeting) = as_neighbours(first, second, signs) {
            return meeting;
        }
        // If the bounding box is flat, the points are coplanar. Every orientation is then zero, and
        // needs no exact stage.
        if !query.sides.contains(&0.0) {
            signs = query.settled(signs, &CELLS);
        }
    }
    let (own, other) = (signs.part(0, 3), signs.part(3, 3));
    if is_aside(signs) {
        return Meeting::Disjoint;
    }
    if own.nonzero() == 0 || other.nonzero() == 0 {
        return coplanar_or_flat(first, second);
    }
    let ([own_start, own_end], own) = Section::of(own).ends(true);
    let ([other_start, other_end], other) = Section::of(other).ends(false);
    let cells = [
        [own_start[1], 3 + other_end[1], 3 + other_end[0], own_start[0]],
        [own_end[1], 3 + other_start[0], 3 + other_start[1], own_end[0]],
    ];
    let mut gaps = Signs { positive: 0, negative: 0 };
    query.add_sure(&mut gaps, 0, cells[0]);
    query.add_sure(&mut gaps, 1, cells[1]);
    let gaps = if gaps.positive == 0 { query.settled(gaps, &cells) } else { gaps };
    own.meet(other, [gaps.get(0), gaps.get(1)])
}

/// Neighbours in a mesh. If one triangle has all its other vertices on one side of the other's plane,
/// they meet just in those that they share. A vertex off each plane shows that both are proper.
#[cfg_attr(optimized, inline(always))]
#[cfg_attr(not(optimized), inline)]
fn as_neighbours([a, b, c]: Triangle, [d, e, f]: Triangle, sure: Signs) -> Option<Meeting> {
    let equals = |p| u8::from(same(p, d)) | u8::from(same(p, e)) << 1 | u8::from(same(p, f)) << 2;
    let (a, b, c) = (equals(a), equals(b), equals(c));
    let shared =
        (Face(u8::from(a != 0) | u8::from(b != 0) << 1 | u8::from(c != 0) << 2), Face(a | b | c));
    let (own, other) = (sure.part(0, 3), sure.part(3, 3));
    let stays_aside = |signs: Signs, Face(shared)| {
        signs.positive.max(signs.negative) | u32::from(shared) == 0b111
    };
    let are_proper = own.nonzero().min(other.nonzero()) != 0;
    (are_proper & (stays_aside(own, shared.0) | stays_aside(other, shared.1))).then(|| {
        if shared.0.0.is_power_of_two() {
            Meeting::Point(shared.0, shared.1)
        } else {
            Meeting::Segment(shared.0, shared.1)
        }
    })
}

#[inline]
fn coplanar_or_flat(first: Triangle, second: Triangle) -> Meeting {
    let as_segment = |flat: Triangle, other| {
        let ends = extremes(flat);
        let found = line_triangle(Line::segment(ends.map(|i| flat[i])), other);
        found.map(|own, other| (own.within(&ends), other))
    };
    let projection = proper_projection(first);
    let turns = projection
        .zip(proper_projection(second))
        .map(|((axes, turn), (_, other))| (axes, [turn, other]));
    match turns {
        // Proper triangles in one plane have the same proper projections.
        Some((axes, turns)) => {
            planar::two_triangles([seen_on(axes, first), seen_on(axes, second)], turns)
        }
        None => {
            let (flat, other) =
                if projection.is_none() { (first, second) } else { (second, first) };
            let found = as_segment(flat, other);
            if projection.is_none() { found } else { found.swapped() }
        }
    }
}
