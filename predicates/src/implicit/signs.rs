//! The climb for each question on unrounded points.

use super::filters::View;
use super::site::Site;
use super::{exact, ties};
use crate::formula::expr::{Expr, Term};
use crate::formula::vectors::det4;
use crate::{__formula, Sign};
use core::cmp::Ordering;

/// What decided a query.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reason {
    Filter,
    /// All the points are floats.
    Plain,
    Definition,
    DoubleWord,
    Lattice,
    Exact,
}

/// Rounding is monotonic, so points that round apart are in that order.
#[inline]
pub fn compare<const D: usize, const K: usize>(
    a: &Site<D, K>,
    b: &Site<D, K>,
    axis: usize,
) -> Ordering {
    let (x, y) = (a.near[axis], b.near[axis]);
    if x == y { (compare_close(a, b, axis).0 as i8).cmp(&0) } else { (x > y).cmp(&(x < y)) }
}

#[inline(never)]
pub fn compare_close<const D: usize, const K: usize>(
    a: &Site<D, K>,
    b: &Site<D, K>,
    axis: usize,
) -> (Sign, Reason) {
    let (gap, radius) = (a.low[axis] - b.low[axis], a.radius[axis] + b.radius[axis]);
    if radius == 0.0 || gap.abs() > 2.0 * radius {
        return (Sign::of(gap, 0.0), Reason::DoubleWord);
    }
    if ties::coincide(a, b) {
        return (Sign::Zero, Reason::Definition);
    }
    if ties::are_on_lattice(&[a, b], [1, 1], 2.0 * radius) {
        return (Sign::Zero, Reason::Lattice);
    }
    let difference = __formula!([ax, aw, bx, bw] { det2((ax, aw), (bx, bw)) });
    (exact::sign(difference, View { sites: [a, b], axes: [axis] }), Reason::Exact)
}

#[inline]
pub fn orient2d<const D: usize, const K: usize>(
    sites: [&Site<D, K>; 3],
    axes: [usize; 2],
) -> (Sign, Reason) {
    let homogeneous = __formula!([ax, ay, aw, bx, by, bw, cx, cy, cw] {
        det3((ax, ay, aw), (bx, by, bw), (cx, cy, cw))
    });
    let formula = crate::orient2d::formula();
    climb::<_, _, D, K, 3, 2, 6>(formula, homogeneous, View { sites, axes }, ties::are_flat)
}

#[inline]
pub fn orient3d(sites: [&Site<3, 9>; 4]) -> (Sign, Reason) {
    let homogeneous = __formula!([ax, ay, az, aw, bx, by, bz, bw, cx, cy, cz, cw, dx, dy, dz, dw] {
        det4((ax, ay, az, aw), (bx, by, bz, bw), (cx, cy, cz, cw), (dx, dy, dz, dw))
    });
    let view = View { sites, axes: [0, 1, 2] };
    climb::<_, _, 3, 9, 4, 3, 12>(crate::orient3d::formula(), homogeneous, view, ties::are_flat)
}

#[inline]
pub fn incircle(sites: [&Site<2, 4>; 4]) -> (Sign, Reason) {
    let homogeneous = __formula!([ax, ay, aw, bx, by, bw, cx, cy, cw, dx, dy, dw] {
        det4(
            (ax * aw, ay * aw, square(ax) + square(ay), square(aw)),
            (bx * bw, by * bw, square(bx) + square(by), square(bw)),
            (cx * cw, cy * cw, square(cx) + square(cy), square(cw)),
            (dx * dw, dy * dw, square(dx) + square(dy), square(dw)),
        )
    });
    let view = View { sites, axes: [0, 1] };
    climb::<_, _, 2, 4, 4, 2, 8>(crate::incircle::formula(), homogeneous, view, |_| false)
}

/// `homogeneous` is `formula` times positive powers of the points' divisors. `is_tie` knows further
/// ties than repeated points.
#[cfg_attr(optimized, inline(always))]
fn climb<
    E: Expr,
    H: Expr,
    const D: usize,
    const K: usize,
    const P: usize,
    const A: usize,
    const N: usize,
>(
    formula: Term<E>,
    homogeneous: Term<H>,
    view: View<'_, D, K, P, A>,
    is_tie: fn(&[&Site<D, K>]) -> bool,
) -> (Sign, Reason) {
    match view.in_floats::<E, N>(formula) {
        Some(sign) => (sign, Reason::Filter),
        None => close_call::<E, H, D, K, P, A, N>(formula, homogeneous, view, is_tie),
    }
}

#[cold]
#[inline(never)]
fn close_call<
    E: Expr,
    H: Expr,
    const D: usize,
    const K: usize,
    const P: usize,
    const A: usize,
    const N: usize,
>(
    formula: Term<E>,
    homogeneous: Term<H>,
    view: View<'_, D, K, P, A>,
    is_tie: fn(&[&Site<D, K>]) -> bool,
) -> (Sign, Reason) {
    let is_float = |site: &&Site<D, K>| {
        view.axes.iter().all(|&axis| site.low[axis] == 0.0 && site.radius[axis] == 0.0)
    };
    if view.sites.iter().all(is_float) {
        let inputs: [f64; N] = core::array::from_fn(|i| view.sites[i / A].near[view.axes[i % A]]);
        let decision = crate::stages::decide(formula, &inputs).expect("the points are finite");
        return (decision.sign, Reason::Plain);
    }
    // Points with one coordinate in common are on a line or plane, and then on a flat circle too.
    let is_level = |&axis: &usize| {
        let value = |site: &Site<D, K>| (site.near[axis], site.low[axis], site.radius[axis]);
        let (near, low, _) = value(view.sites[0]);
        view.sites.iter().all(|site| value(site) == (near, low, 0.0))
    };
    if view.axes.iter().any(is_level) || ties::any_coincide(&view.sites) || is_tie(&view.sites) {
        return (Sign::Zero, Reason::Definition);
    }
    // Each row of the homogeneous determinant has the same degree.
    let degrees = [E::NODE.degree, H::NODE.degree / P as u32];
    match view.in_pairs::<E, N>(formula) {
        Ok(sign) => (sign, Reason::DoubleWord),
        Err(bound) if ties::are_on_lattice(&view.sites, degrees, bound) => {
            (Sign::Zero, Reason::Lattice)
        }
        Err(_) => (exact::sign(homogeneous, view), Reason::Exact),
    }
}
