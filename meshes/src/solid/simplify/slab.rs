//! The plane of a triangle, and distances from it in plain floats.

use crate::boxes::Bounds;
use crate::surface::Triangle;
use crate::surface::oriented::{difference, dot, length, normal, rounded_normal};
use exact_predicates::{Sign, orient3d};

pub struct Slab {
    base: Triangle,
    /// As long as twice the area, so that heights on whole numbers are exact.
    pub normal: [f64; 3],
    per_length: f64,
}

impl Slab {
    pub fn new(base: Triangle) -> Self {
        let normal = rounded_normal(base);
        Self { base, normal, per_length: length(normal).recip() }
    }

    /// Through three of some points that are far apart, if those span much more than its own.
    pub fn widened(&self, points: impl Iterator<Item = [f64; 3]> + Clone) -> Option<Self> {
        let furthest = |distance: &dyn Fn([f64; 3]) -> f64| {
            points
                .clone()
                .map(|own| (distance(own), own))
                .max_by(|a, b| a.0.total_cmp(&b.0))
                .map(|own| own.1)
        };
        let a = furthest(&|own| length(difference(own, self.base[0])))?;
        let b = furthest(&|own| length(difference(own, a)))?;
        let c = furthest(&|own| length(normal([a, b, own])))?;
        Some(Self::new([a, b, c])).filter(|new| 1.5 * new.per_length < self.per_length)
    }

    #[inline]
    pub fn height(&self, point: [f64; 3]) -> f64 {
        dot(self.normal, difference(point, self.base[0])).abs() * self.per_length
    }

    pub fn may_cut(&self, Bounds { low, high }: &Bounds<3>) -> bool {
        let twice = [0, 1, 2].map(|i| low[i] + high[i] - 2.0 * self.base[0][i]);
        dot(self.normal, twice).abs()
            <= 1.01 * dot(self.normal.map(f64::abs), difference(*high, *low))
    }

    /// The greatest height of some points, with room for its rounding unless it is truly zero.
    pub fn thickness(&self, points: impl Iterator<Item = [f64; 3]>) -> f64 {
        let [a, b, c] = self.base;
        points.fold(0.0, |most, point| {
            let (own, terms) = (
                self.height(point),
                dot(self.normal.map(f64::abs), difference(point, a).map(f64::abs)),
            );
            let is_flat = own + most == 0.0
                && (self.base.contains(&point) || orient3d(a, b, c, point) == Sign::Zero);
            if is_flat { 0.0 } else { most.max(own + 4.0 * f64::EPSILON * terms * self.per_length) }
        })
    }
}
