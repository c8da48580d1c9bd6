//! Where a point lies, and how two shapes meet, with every touching case told apart.
//!
//! Shapes are closed, and their vertices count from 0 in the order given.
//!
//! ```
//! use exact_predicates::classify::{Intersection, Location, segment_segment2d};
//!
//! // A T: the second segment's first end lies inside the first segment.
//! assert_eq!(
//!     segment_segment2d([0, 0], [2, 2], [1, 1], [5, 0]),
//!     Intersection::Point { first: Location::Inside, second: Location::Vertex(0) },
//! );
//! ```

mod location;
mod meeting;
mod mesh;
mod planar;
mod polygon;
mod query;
mod section;
mod spatial;
mod winding;

pub use mesh::{MeshLocation, point_mesh, try_point_mesh};
pub use polygon::{
    PolygonLocation, point_polygon, polygon_orientation, try_point_polygon, try_polygon_orientation,
};

pub use winding::{
    mesh_orientation, try_mesh_orientation, try_winding_number, try_winding_number_in_front,
    winding_number, winding_number_in_front,
};

use crate::error::{refuse, with_finite_points};
use crate::{NonFinite, Point};
use planar::Line;

/// A part of a segment, triangle or tetrahedron, without that part's own boundary. Vertices are
/// listed in increasing order.
///
/// In a degenerate shape a point can be in several parts. It is then given the one with the fewest
/// vertices, and of those the one whose highest vertices are lowest, so it is never `Inside`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Location {
    /// Not in the shape.
    Outside,
    /// At this vertex.
    Vertex(u8),
    /// Strictly between these two vertices of a triangle or tetrahedron.
    Edge(u8, u8),
    /// Strictly within this face of a tetrahedron.
    Face(u8, u8, u8),
    /// In the shape, and on none of its ends, edges or faces.
    Inside,
}

/// What two shapes have in common, and in which part of each it lies.
///
/// A degenerate shape counts as the segment or point that it covers, named by the first vertices
/// at its ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Intersection {
    /// Nothing.
    Disjoint,
    /// One point. A proper crossing is `Inside` both.
    Point {
        /// Where the point is in the first shape.
        first: Location,
        /// Where it is in the second.
        second: Location,
    },
    /// A segment of some length. Triangles that share an edge have an `Edge` of each.
    Segment {
        /// Where the segment, without its ends, is in the first shape.
        first: Location,
        /// Where it is in the second.
        second: Location,
    },
    /// A region of some area, of two coplanar triangles.
    Area,
}

with_finite_points! {
    /// Where `p` is on the segment `ab`.
    pub fn point_segment2d, try_point_segment2d(p: 2, a: 2, b: 2) -> Location {
        location::in_segment(p, [a, b]).location::<2>()
    }

    /// Where `p` is on the segment `ab`.
    pub fn point_segment3d, try_point_segment3d(p: 3, a: 3, b: 3) -> Location {
        location::in_segment(p, [a, b]).location::<2>()
    }

    /// Where `p` is in the triangle `abc`, which may wind either way.
    pub fn point_triangle2d, try_point_triangle2d(p: 2, a: 2, b: 2, c: 2) -> Location {
        location::in_triangle2d(p, [a, b, c]).location::<3>()
    }

    /// Where `p` is in the triangle `abc`. Off its plane is `Outside`.
    pub fn point_triangle3d, try_point_triangle3d(p: 3, a: 3, b: 3, c: 3) -> Location {
        location::in_triangle3d(p, [a, b, c]).location::<3>()
    }

    /// Where `p` is in the tetrahedron `abcd`, of either orientation.
    pub fn point_tetrahedron, try_point_tetrahedron(p: 3, a: 3, b: 3, c: 3, d: 3) -> Location {
        location::in_tetrahedron(p, [a, b, c, d]).location::<4>()
    }

    /// How the segment `pq` meets the triangle `abc`.
    pub fn segment_triangle3d, try_segment_triangle3d(p: 3, q: 3, a: 3, b: 3, c: 3) -> Intersection {
        spatial::line_triangle(Line::segment([p, q]), [a, b, c]).named::<2, 3>()
    }

    /// How the ray from `origin` through `through` meets the triangle `abc`. On the ray, the origin
    /// is `Vertex(0)` and all else is `Inside`. If the two points are equal, the ray is that point.
    ///
    /// ```
    /// use exact_predicates::classify::{Intersection, Location, ray_triangle3d};
    ///
    /// assert_eq!(
    ///     ray_triangle3d([1, 0, 9], [1, 0, 8], [0, 0, 0], [2, 0, 0], [0, 2, 0]),
    ///     Intersection::Point { first: Location::Inside, second: Location::Edge(0, 1) },
    /// );
    /// ```
    pub fn ray_triangle3d, try_ray_triangle3d(origin: 3, through: 3, a: 3, b: 3, c: 3) -> Intersection {
        spatial::line_triangle(Line { ends: [origin, through], is_ray: true }, [a, b, c]).named::<2, 3>()
    }

    /// How the triangles `abc` and `def` meet.
    pub fn triangle_triangle3d, try_triangle_triangle3d(a: 3, b: 3, c: 3, d: 3, e: 3, f: 3) -> Intersection {
        spatial::two_triangles([a, b, c], [d, e, f]).named::<3, 3>()
    }
}

/// How the segments `ab` and `cd` meet.
///
/// # Panics
/// On NaN or infinity. [`try_segment_segment2d`] returns an error instead.
#[inline]
#[track_caller]
pub fn segment_segment2d(
    a: impl Point<2>,
    b: impl Point<2>,
    c: impl Point<2>,
    d: impl Point<2>,
) -> Intersection {
    match try_segment_segment2d(a, b, c, d) {
        Ok(found) => found,
        Err(error) => refuse(error, "segment_segment2d", "try_segment_segment2d"),
    }
}

/// [`segment_segment2d`] for input that may not be finite.
///
/// # Errors
/// Names the first coordinate that is NaN or infinite.
#[inline]
pub fn try_segment_segment2d(
    a: impl Point<2>,
    b: impl Point<2>,
    c: impl Point<2>,
    d: impl Point<2>,
) -> Result<Intersection, NonFinite> {
    planar::two_segments([a.coordinates(), b.coordinates(), c.coordinates(), d.coordinates()])
}
