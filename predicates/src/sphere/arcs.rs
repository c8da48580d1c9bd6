//! Arcs of great circles.

use super::{Error, check, orient};
use crate::classify::Intersection;
use crate::classify::Location::{self, Inside, Outside, Vertex};
use crate::point::flattened;
use crate::stages::floats::plain;
use crate::{Sign, orient2d, point_set::bound_at, stages::range::largest};

type Vector = [f64; 3];

/// The sign of one coordinate of `u × v`.
#[inline]
pub fn cross(u: Vector, v: Vector, axis: usize) -> Sign {
    let (x, y) = ((axis + 1) % 3, (axis + 2) % 3);
    orient2d([u[x], u[y]], [v[x], v[y]], [0.0; 2])
}

/// An axis along which two vectors do not look parallel, and how they turn there.
#[inline]
fn normal(u: Vector, v: Vector) -> Option<(usize, Sign)> {
    (0..3).map(|axis| (axis, cross(u, v, axis))).find(|own| own.1 != Sign::Zero)
}

/// For parallel vectors.
#[inline]
fn point_alike(u: Vector, v: Vector) -> bool {
    u.map(|x| Sign::of(x, 0.0)) == v.map(|x| Sign::of(x, 0.0))
}

#[inline]
pub fn are_antipodal(u: Vector, v: Vector) -> bool {
    point_alike(u, v.map(|x| -x)) && normal(u, v).is_none()
}

/// Where `p` is on the arc `ab`, given that the three are on one great circle. Seen along a normal that shows
/// the arc, `p` is then after `a` and before `b`.
#[inline]
pub fn locate(p: Vector, [a, b]: [Vector; 2]) -> Location {
    let Some((axis, turn)) = normal(a, b) else {
        return if point_alike(a, p) && normal(a, p).is_none() { Vertex(0) } else { Outside };
    };
    match (cross(a, p, axis) * turn, cross(p, b, axis) * turn) {
        (Sign::Zero, Sign::Positive) => Vertex(0),
        (Sign::Positive, Sign::Zero) => Vertex(1),
        (Sign::Positive, Sign::Positive) => Inside,
        _ => Outside,
    }
}

/// With `[abc]` for an orientation, the two great circles meet in `±x`, where
/// `x = [cda]·b − [cdb]·a = [abd]·c − [abc]·d`. That is on both arcs just if no two of these weights differ in sign.
#[cfg_attr(optimized, inline(always))]
#[cfg_attr(not(optimized), inline)]
pub fn meeting(points @ [a, b, c, d]: [Vector; 4]) -> Result<Intersection, Error> {
    // One bound serves all four. A sure sign shows that its three vectors are finite, and that no two are parallel.
    let (formula, size) = (orient::formula(), largest(points.as_flattened()));
    let value = |three: [Vector; 3]| plain::<_, 9>(formula, flattened(&three));
    let weights = [-value([c, d, b]), value([c, d, a]), value([a, b, d]), -value([a, b, c])];
    let bound = bound_at(formula, size);
    if weights.iter().fold(true, |all, weight| all & (weight.abs() > bound)) {
        let negative = weights.iter().filter(|weight| weight.is_sign_negative()).count();
        return Ok([Intersection::Disjoint, Intersection::Point { first: Inside, second: Inside }]
            [usize::from(negative % 4 == 0)]);
    }
    close_call(points)
}

#[cold]
#[inline]
fn close_call(points @ [a, b, c, d]: [Vector; 4]) -> Result<Intersection, Error> {
    check(points)?;
    let side = |[u, v]: [Vector; 2], p: Vector| {
        if p == u || p == v { Sign::Zero } else { orient(u, v, p) }
    };
    let weights @ [of_a, of_b, of_c, of_d] =
        [-side([c, d], b), side([c, d], a), side([a, b], d), -side([a, b], c)];
    let end = |first: Sign, second: Sign| match (first, second) {
        (Sign::Zero, Sign::Zero) => None,
        (_, Sign::Zero) => Some(Vertex(0)),
        (Sign::Zero, _) => Some(Vertex(1)),
        _ => Some(Inside),
    };
    if let (Some(first), Some(second)) = (end(of_a, of_b), end(of_c, of_d)) {
        let are_apart = weights.contains(&Sign::Positive) && weights.contains(&Sign::Negative);
        return Ok(if are_apart {
            Intersection::Disjoint
        } else {
            Intersection::Point { first, second }
        });
    }
    // The ends of one arc are parallel, or all four are on one great circle.
    if let Some(start) =
        [0, 2].into_iter().find(|&start| are_antipodal(points[start], points[start + 1]))
    {
        return Err(Error::Antipodal([start, start + 1]));
    }
    if weights != [Sign::Zero; 4] {
        return Ok(Intersection::Disjoint);
    }
    let (in_second, in_first) =
        ([a, b].map(|p| locate(p, [c, d])), [c, d].map(|p| locate(p, [a, b])));
    let point = |first, second| {
        if first == Outside || second == Outside {
            Intersection::Disjoint
        } else {
            Intersection::Point { first, second }
        }
    };
    Ok(match (in_second, in_first) {
        _ if normal(a, b).is_none() => point(Vertex(0), in_second[0]),
        _ if normal(c, d).is_none() => point(in_first[0], Vertex(0)),
        // Each arc is under half a circle, so what they share is in one piece.
        ([Outside, Outside], [Outside, Outside]) => Intersection::Disjoint,
        ([second @ Vertex(_), Outside], _) if !in_first.contains(&Inside) => {
            point(Vertex(0), second)
        }
        ([Outside, second @ Vertex(_)], _) if !in_first.contains(&Inside) => {
            point(Vertex(1), second)
        }
        _ => Intersection::Segment { first: Inside, second: Inside },
    })
}
