//! The order of unrounded points along the axes.

use super::argument::{Argument, Seen};
use super::point::Unrounded;
use super::{rungs, ties};
use core::cmp::Ordering;

/// `Point2` or `Point3`.
pub trait Ordered<const D: usize, const K: usize>: Sized {
    fn unrounded(&self) -> &Unrounded<D, K>;

    /// Rounding is monotonic, so points that round apart are in that order.
    #[inline]
    fn compare(&self, other: &Self, axis: usize) -> Ordering
    where
        for<'a> Seen<'a, Self, 1>: Argument<1>,
    {
        let (x, y) = (self.unrounded().near[axis], other.unrounded().near[axis]);
        if x == y { self.compare_close(other, axis) } else { (x > y).cmp(&(x < y)) }
    }

    /// By each axis in turn.
    #[inline]
    fn compare_all(&self, other: &Self) -> Ordering
    where
        for<'a> Seen<'a, Self, 1>: Argument<1>,
    {
        for axis in 0..D {
            let (x, y) = (self.unrounded().on(axis), other.unrounded().on(axis));
            if x.near != y.near {
                return (x.near > y.near).cmp(&(x.near < y.near));
            }
            if !(x.is_float() & y.is_float()) {
                return self.compare_from(other, axis);
            }
        }
        Ordering::Equal
    }

    /// For points that are equal on the axes before. One point in two forms is recognized once, and not
    /// on each axis.
    #[inline(never)]
    fn compare_from(&self, other: &Self, first: usize) -> Ordering
    where
        for<'a> Seen<'a, Self, 1>: Argument<1>,
    {
        let (a, b) = (self.unrounded(), other.unrounded());
        if a.near == b.near && ties::coincide(a, b) {
            return Ordering::Equal;
        }
        (first..D)
            .map(|axis| self.compare(other, axis))
            .find(|order| order.is_ne())
            .unwrap_or(Ordering::Equal)
    }

    /// For coordinates that round alike, so that their low words mostly decide.
    #[inline(never)]
    fn compare_close(&self, other: &Self, axis: usize) -> Ordering
    where
        for<'a> Seen<'a, Self, 1>: Argument<1>,
    {
        let (a, b) = (self.unrounded(), other.unrounded());
        let (gap, radius) = (a.low[axis] - b.low[axis], a.radius[axis] + b.radius[axis]);
        if radius == 0.0 || gap.abs() > 2.0 * radius {
            return (gap > 0.0).cmp(&(gap < 0.0));
        }
        if ties::coincide(a, b) {
            return Ordering::Equal;
        }
        let axes = &[axis];
        let seen = [Seen(self, axes), Seen(other, axes)];
        let [([x], x_error, x_source), ([y], y_error, y_source)] =
            seen.each_ref().map(Argument::__parts);
        let difference = crate::__formula!([x, y] { x - y });
        rungs::sign::<_, 2, 2, 0b11>(
            difference,
            [x, y],
            [x_error, y_error],
            [x_source, y_source],
            "cmp",
        )
        .into()
    }
}
