//! Ties that follow from how the points are defined. Each test may miss a tie, but never invents one.

use super::site::Site;
use crate::Sign;
use crate::arithmetic::hardware::vectors::Lanes;
use crate::predicates::shadows::orient;
use crate::stages::lattice::is_coarse;

/// Whether every point of `part` is one of `whole`. The line or plane of the first then lies in
/// that of the second.
#[inline]
fn is_among<const D: usize>(part: &[[f64; D]], whole: &[[f64; D]]) -> bool {
    part.iter().all(|point| whole.contains(point))
}

/// Whether a point is known to be on a line or plane that defines some crossing.
#[inline]
fn lies_on<const D: usize, const K: usize>(site: &Site<D, K>, support: &[[f64; D]]) -> bool {
    if !site.is_float() {
        return site.supports().any(|own| is_among(own, support));
    }
    support.contains(&site.near)
        || support.len() == D
            && orient(core::array::from_fn(|i| *support.get(i).unwrap_or(&site.near))) == Sign::Zero
}

/// The supports of a crossing have just that point in common.
#[inline]
pub fn coincide<const D: usize, const K: usize>(a: &Site<D, K>, b: &Site<D, K>) -> bool {
    !a.is_float() && !b.is_float() && a.supports().all(|support| lies_on(b, support))
}

/// Every determinant with two equal rows is zero.
pub fn any_coincide<const D: usize, const K: usize>(sites: &[&Site<D, K>]) -> bool {
    let is_repeat = |a: &Site<D, K>, b: &Site<D, K>| {
        a.near == b.near && (a.is_float() && b.is_float() || coincide(a, b))
    };
    (1..sites.len()).any(|i| sites[..i].iter().any(|earlier| is_repeat(earlier, sites[i])))
}

/// Whether some line that defines one point holds three of them, or some plane four.
pub fn are_flat<const D: usize, const K: usize>(sites: &[&Site<D, K>]) -> bool {
    let mut supports = sites.iter().flat_map(|site| site.supports());
    supports.any(|support| {
        support.len() < sites.len()
            && sites.iter().filter(|site| lies_on(site, support)).count() > support.len()
    })
}

/// Whether a value that is at most twice `bound` in size must be zero. It has this degree in the
/// points. Times each divisor to this power it is a homogeneous polynomial in the inputs, and on a
/// coarse lattice that has no small values.
pub fn are_on_lattice<const D: usize, const K: usize>(
    sites: &[&Site<D, K>],
    [degree, power]: [u32; 2],
    bound: f64,
) -> bool {
    let divisors: f64 = sites.iter().map(|site| site.divisor).product();
    let bound =
        f64::MIN_POSITIVE.larger((1..power).fold(divisors, |all, _| all * divisors) * bound);
    let degree = degree + power * sites.iter().map(|site| site.degree()).sum::<u32>();
    sites.iter().all(|site| {
        is_coarse(
            degree,
            if site.is_float() { &site.near } else { site.definition().as_flattened() },
            bound,
        )
    })
}
