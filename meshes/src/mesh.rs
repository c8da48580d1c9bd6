//! Finished meshes, as flat arrays of indices into the input.

use crate::outline::split::height_along;
use crate::{Error, Statistics};

/// Stands for the neighbour across a facet on the boundary.
pub const NO_NEIGHBOUR: u32 = u32::MAX;

/// A triangle mesh.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Triangulation {
    pub(crate) added: Vec<[f64; 2]>,
    /// The ends of two segments that cross at each added point.
    pub(crate) sources: Vec<[[u32; 2]; 2]>,
    pub(crate) triangles: Vec<[u32; 3]>,
    pub(crate) neighbours: Vec<[u32; 3]>,
    pub(crate) hull: Vec<u32>,
    pub(crate) segments: Vec<[u32; 2]>,
    pub(crate) merged: Vec<[u32; 2]>,
    pub(crate) statistics: Option<Statistics>,
}

/// The added points are finite.
impl Eq for Triangulation {}

impl Triangulation {
    /// The points that [splitting](crate::Mesher::split_crossings) added, in lexicographic order.
    /// Their indices follow the input's.
    pub fn added(&self) -> &[[f64; 2]] {
        &self.added
    }

    /// The [added](Self::added) points with heights, given the input with its own. Each gets the
    /// mean of the heights that two of its segments have there.
    ///
    /// # Panics
    /// If `points` is shorter than the input.
    pub fn added_with_heights(&self, points: &[[f64; 3]]) -> Vec<[f64; 3]> {
        let raised = self.added.iter().zip(&self.sources).map(|(&[x, y], segments)| {
            let [first, second] =
                segments.map(|ends| height_along(ends.map(|end| points[end as usize]), [x, y]));
            [x, y, first.midpoint(second)]
        });
        raised.collect()
    }

    /// For a caller to whom an outline that leaves nothing is a mistake.
    ///
    /// # Errors
    /// The points span an area, but no triangle was kept.
    pub fn require_area(self) -> Result<Self, Error> {
        if self.triangles.is_empty() && !self.hull.is_empty() {
            Err(Error::NoArea)
        } else {
            Ok(self)
        }
    }

    /// The corners of each triangle, counterclockwise.
    pub fn triangles(&self) -> &[[u32; 3]] {
        &self.triangles
    }

    /// For each triangle, the one across the edge opposite each corner, or [`NO_NEIGHBOUR`].
    pub fn neighbours(&self) -> &[[u32; 3]] {
        &self.neighbours
    }

    /// The points on the convex hull, counterclockwise from the lexicographically least one. Those
    /// within its edges are included. It is empty if the points are collinear.
    pub fn hull(&self) -> &[u32] {
        &self.hull
    }

    /// The outline's segments, split at every point on them. Each has its lower index first, and
    /// they are sorted.
    pub fn segments(&self) -> &[[u32; 2]] {
        &self.segments
    }

    /// `[repeat, first]` for each point that equals an earlier one, sorted. Cells use the first.
    pub fn merged(&self) -> &[[u32; 2]] {
        &self.merged
    }

    /// The predicate calls, if [`Mesher::count_calls`](crate::Mesher::count_calls) asked for them.
    pub fn statistics(&self) -> Option<&Statistics> {
        self.statistics.as_ref()
    }
}

/// A tetrahedral mesh.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Tetrahedralization {
    pub(crate) tetrahedra: Vec<[u32; 4]>,
    pub(crate) neighbours: Vec<[u32; 4]>,
    pub(crate) hull: Vec<[u32; 3]>,
    pub(crate) merged: Vec<[u32; 2]>,
    pub(crate) statistics: Option<Statistics>,
}

impl Tetrahedralization {
    /// The corners of each tetrahedron, in VTK's order: from the fourth, the first three look
    /// counterclockwise. So their `orient3d` is negative.
    pub fn tetrahedra(&self) -> &[[u32; 4]] {
        &self.tetrahedra
    }

    /// For each tetrahedron, the one across the face opposite each corner, or [`NO_NEIGHBOUR`].
    pub fn neighbours(&self) -> &[[u32; 4]] {
        &self.neighbours
    }

    /// The triangles of the convex hull, counterclockwise from outside.
    pub fn hull(&self) -> &[[u32; 3]] {
        &self.hull
    }

    /// `[repeat, first]` for each point that equals an earlier one, sorted. Cells use the first.
    pub fn merged(&self) -> &[[u32; 2]] {
        &self.merged
    }

    /// The predicate calls, if [`Mesher::count_calls`](crate::Mesher::count_calls) asked for them.
    pub fn statistics(&self) -> Option<&Statistics> {
        self.statistics.as_ref()
    }
}
