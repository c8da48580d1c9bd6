//! Boxes that are turned to fit long thin triangles.

use std::array::from_fn;

type Vector = [f64; 3];

/// The axes are orthonormal to within this: each dot product of two is that near to 0 or 1.
const SKEW: f64 = 1.0 / (1u64 << 48) as f64;

/// With coordinates up to `M`, a dot product with an axis rounds by under `2^-50 M`. Writing one box's
/// axis in the other's axes leaves a remainder under `8 · SKEW`, which moves a point's position
/// along it by under `2^-44 M`. This times `M` covers all of that several times over.
const MARGIN: f64 = 1.0 / (1u64 << 41) as f64;

/// No part is likely to have a face or an edge that is parallel to this.
pub const SLANT: Vector = [0.548_813_5, 0.715_189_37, 0.432_763_38];

pub fn difference(a: Vector, b: Vector) -> Vector {
    from_fn(|i| a[i] - b[i])
}

pub fn dot(a: Vector, b: Vector) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

pub fn cross(a: Vector, b: Vector) -> Vector {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

/// A triangle's normal in plain floats, as long as twice its area.
pub fn normal([a, b, c]: [Vector; 3]) -> Vector {
    cross(difference(b, a), difference(c, a))
}

/// The same, correctly rounded, for a triangle that may be thin.
pub fn rounded_normal([a, b, c]: [Vector; 3]) -> Vector {
    [[1, 2], [2, 0], [0, 1]]
        .map(|[x, y]| exact_predicates::value::orient2d([a[x], a[y]], [b[x], b[y]], [c[x], c[y]]))
}

pub fn length(vector: Vector) -> f64 {
    dot(vector, vector).sqrt()
}

/// The normal power of two at or below a size. Dividing by it keeps products within range.
pub fn unit_of(size: f64) -> f64 {
    f64::from_bits(size.to_bits() & f64::INFINITY.to_bits()).max(f64::MIN_POSITIVE)
}

/// About how far a point is from a triangle.
pub fn distance(p: Vector, [a, b, c]: [Vector; 3]) -> f64 {
    let (up, edges) = (cross(difference(b, a), difference(c, a)), [[a, b], [b, c], [c, a]]);
    if edges.iter().all(|&[q, r]| dot(cross(difference(r, q), difference(p, q)), up) > 0.0) {
        return dot(difference(p, a), up).abs() / length(up);
    }
    let to_edge = |[q, r]: [Vector; 2]| {
        let (along, offset) = (difference(r, q), difference(p, q));
        let share = (dot(offset, along) / dot(along, along).max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
        length(difference(offset, along.map(|x| x * share)))
    };
    edges.map(to_edge).into_iter().fold(f64::INFINITY, f64::min)
}

pub fn largest(numbers: &[f64]) -> f64 {
    numbers.iter().fold(0.0, |largest, x| if x.abs() > largest { x.abs() } else { largest })
}

pub fn longest_axis(vector: Vector) -> usize {
    let [x, y, z] = vector.map(f64::abs);
    if x >= y && x >= z { 0 } else { 1 + usize::from(z > y) }
}

fn unit(vector: Vector) -> Vector {
    let size = largest(&vector);
    let scaled = vector.map(|x| x / size);
    let length = dot(scaled, scaled).sqrt();
    scaled.map(|x| x / length)
}

/// Each point's position along each axis is within `radii` of `centre`, with the margin to spare.
pub struct OrientedBox {
    axes: [Vector; 3],
    centre: Vector,
    radii: Vector,
}

impl OrientedBox {
    const UPRIGHT: [Vector; 3] = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];

    /// Axes along `length` and towards `width`. Where those span no plane, any others serve.
    pub fn axes(length: Vector, width: Vector) -> [Vector; 3] {
        let first = unit(length);
        let tries = [width, Self::UPRIGHT[0], Self::UPRIGHT[1]].into_iter().map(|width| {
            let second = unit(cross(unit(cross(first, width)), first));
            [first, second, cross(first, second)]
        });
        let is_orthonormal = |axes: &[Vector; 3]| {
            let error = |i: usize, j: usize| dot(axes[i], axes[j]) - f64::from(u8::from(i == j));
            (0..3).all(|i| (0..=i).all(|j| error(i, j).abs() < SKEW / 2.0))
        };
        tries.into_iter().find(is_orthonormal).unwrap_or(Self::UPRIGHT)
    }

    pub fn around(axes: [Vector; 3], points: impl Iterator<Item = Vector>) -> Self {
        let (mut low, mut high, mut size) = ([f64::MAX; 3], [f64::MIN; 3], 0.0);
        for point in points {
            size = largest(&[size, largest(&point)]);
            for (i, x) in axes.map(|axis| dot(axis, point)).into_iter().enumerate() {
                low[i] = if x < low[i] { x } else { low[i] };
                high[i] = if x > high[i] { x } else { high[i] };
            }
        }
        // The least normal number covers underflow. Near overflow, the box is all of space.
        let margin =
            if size < f64::MAX / 64.0 { MARGIN * size + f64::MIN_POSITIVE } else { f64::INFINITY };
        Self {
            axes,
            centre: from_fn(|i| low[i] / 2.0 + high[i] / 2.0),
            radii: from_fn(|i| high[i] / 2.0 - low[i] / 2.0 + margin),
        }
    }

    /// Whether an axis of either box shows a gap between them. NaN shows none.
    pub fn misses(&self, other: &Self) -> bool {
        let has_gap = |own: &Self, other: &Self, i: usize| {
            let shares = other.axes.map(|axis| dot(axis, own.axes[i]));
            (dot(shares, other.centre) - own.centre[i]).abs()
                > own.radii[i] + dot(shares.map(f64::abs), other.radii)
        };
        (0..3).rev().any(|i| has_gap(self, other, i) || has_gap(other, self, i))
    }

    /// Whether all corners are beyond one side. They may be larger than the box's own points, so they
    /// get a margin of their own. Near overflow, that is infinite.
    pub fn misses_triangle(&self, corners: [Vector; 3]) -> bool {
        let margin = largest(corners.as_flattened()) * 64.0 * (MARGIN / 64.0);
        (0..3).rev().any(|i| {
            let [a, b, c] = corners.map(|corner| dot(self.axes[i], corner) - self.centre[i]);
            let reach = self.radii[i] + margin;
            (a > reach) & (b > reach) & (c > reach) | (a < -reach) & (b < -reach) & (c < -reach)
        })
    }

    /// Narrows a range of shares of a segment's length to those that may be in the box. The ends get a margin of
    /// their own, which also outweighs the rounding of the shares. NaN narrows nothing.
    #[inline]
    pub fn clip(&self, ends: [Vector; 2], mut range: [f64; 2]) -> Option<[f64; 2]> {
        let margin = largest(ends.as_flattened()) * 64.0 * (MARGIN / 64.0);
        for i in 0..3 {
            let [from, to] = ends.map(|end| dot(self.axes[i], end) - self.centre[i]);
            let reach = (self.radii[i] + margin).copysign(to - from);
            let [enters, leaves] = [-reach - from, reach - from].map(|way| way / (to - from));
            range[0] = if enters > range[0] { enters } else { range[0] };
            range[1] = if leaves < range[1] { leaves } else { range[1] };
        }
        (range[0] <= range[1]).then_some(range)
    }

    /// For a point within the bounds of the box's own points, so that the margin covers it too.
    pub fn misses_point(&self, point: Vector) -> bool {
        (0..3).any(|i| (dot(self.axes[i], point) - self.centre[i]).abs() > self.radii[i])
    }
}
