//! Ties that follow from how the points are defined. Each test may miss a tie, but never invents one.

use super::point::Unrounded;
use crate::Sign;
use crate::predicates::projections::{collinear, orient};

/// Four points of three planes each.
const MAX_SUPPORTS: usize = 12;

/// Whether every point of `part` is one of `whole`. The line or plane of the first then lies in
/// that of the second.
#[cfg_attr(optimized, inline(always))]
fn is_among<const D: usize>(part: &[[f64; D]], whole: &[[f64; D]]) -> bool {
    // Which point matches is a coin toss, so that is found without branches.
    let is_one = |point: &[f64; D]| {
        let is = |place: usize| (0..D).fold(true, |all, i| all & (point[i] == whole[place][i]));
        is(0) | is(1) | (D == 3 && is(whole.len() - 1))
    };
    is_one(&part[0]) && is_one(&part[1]) && (D == 2 || is_one(&part[part.len() - 1]))
}

/// Whether a point is known to be on a line or plane that defines some crossing.
#[cfg_attr(optimized, inline(always))]
fn lies_on<const D: usize, const K: usize>(point: &Unrounded<D, K>, support: &[[f64; D]]) -> bool {
    match point.is_float() {
        true => holds_float(support, point.near),
        false => point.supports().any(|own| is_among(own, support)),
    }
}

#[inline(never)]
fn holds_float<const D: usize>(support: &[[f64; D]], point: [f64; D]) -> bool {
    support.contains(&point)
        || support.len() == D
            && orient(core::array::from_fn(|i| *support.get(i).unwrap_or(&point))) == Sign::Zero
            // A point may be given on a triangle that has no plane.
            && (D == 2 || !collinear(support[0], support[1], support[D - 1]))
}

/// The supports of a crossing have just that point in common.
#[inline]
pub fn coincide<const D: usize, const K: usize>(a: &Unrounded<D, K>, b: &Unrounded<D, K>) -> bool {
    match a.is_crossing() {
        true => !b.is_float() && a.supports().all(|support| lies_on(b, support)),
        false => !a.is_float() && a.kind == b.kind && a.definition() == b.definition(),
    }
}

/// Every determinant with two equal rows is zero.
pub fn any_coincide<const D: usize, const K: usize>(points: &[&Unrounded<D, K>]) -> bool {
    let is_repeat = |a: &Unrounded<D, K>, b: &Unrounded<D, K>| {
        a.near == b.near && (a.is_float() && b.is_float() || coincide(a, b))
    };
    (1..points.len()).any(|i| points[..i].iter().any(|earlier| is_repeat(earlier, points[i])))
}

/// Whether a determinant of these points, projected onto `axes` axes, is zero because they lie on a
/// line or plane of their definitions. An orientation has one point more than axes, and is zero if
/// three are on a line or four on a plane. A circle test has two more, and needs four on a line.
pub fn are_flat<const D: usize, const K: usize>(points: &[&Unrounded<D, K>], axes: usize) -> bool {
    // In the plane that is every point, so the line is one of the first unrounded point's.
    if const { D == 2 } {
        let Some(owner) = points.iter().position(|point| !point.is_float()) else { return false };
        let holds_all =
            |line| points.iter().enumerate().all(|(i, point)| i == owner || lies_on(point, line));
        return points[owner].supports().any(holds_all);
    }
    let on_line = if points.len() == axes + 1 { 3 } else { 4 };
    let held = |support: &[[f64; D]], owner: usize| {
        let is_on = |(i, point): (usize, &&Unrounded<D, K>)| i == owner || lies_on(point, support);
        points.iter().enumerate().map(is_on).rfold(0u32, |set, is_on| set << 1 | u32::from(is_on))
    };
    // Each support, with the point that it defines and the set of points that lie on it.
    let (mut found, mut len) = ([(&[][..], 0, 0u32); MAX_SUPPORTS], 0);
    for (owner, point) in points.iter().enumerate() {
        for support in point.supports() {
            let set = held(support, owner);
            let is_enough = if support.len() == 2 {
                set.count_ones() >= on_line
            } else {
                axes == 3 && set.count_ones() == 4
            };
            if is_enough {
                return true;
            }
            (found[len], len) = ((support, owner, set), len + 1);
        }
    }
    // Two supports of one crossing never lie in one plane, unless both are lines. So a plane around
    // the one and a plane that is the other are distinct, and have at most a line in common.
    let found = &found[..len];
    let planes = || {
        found
            .iter()
            .enumerate()
            .filter(|(_, own)| own.0.len() == 3 && own.2.count_ones() >= on_line)
    };
    planes().any(|(i, &(_, owner, on_plane))| {
        planes().any(|(_, &(whole, _, on_whole))| {
            (on_whole & on_plane).count_ones() >= on_line
                && found[..i].iter().any(|other| other.1 == owner && is_among(other.0, whole))
        })
    })
}
