//! Delaunay meshes in 2D and 3D, and [booleans of solids](Mesher::boolean), on exact predicates.
//!
//! ```
//! let mesh = exact_meshes::triangulate(&[[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0], [0.5, 0.5]])?;
//! assert_eq!((mesh.triangles().len(), mesh.hull()), (4, &[0, 1, 2, 3][..]));
//! # Ok::<(), exact_meshes::Error>(())
//! ```
//!
//! No tolerance is used. Equal points are merged, distinct points never are, and no cell is flat.
//! Ties are broken by the points' lexicographic order, so a mesh depends neither on the order of
//! its input nor on the processor.

mod boxes;
pub mod check;
mod delaunay;
mod error;
mod mesh;
mod mesher;
mod outline;
mod points;
mod solid;
mod statistics;
mod surface;
mod workers;

pub use error::Error;
pub use mesh::{NO_NEIGHBOUR, Tetrahedralization, Triangulation};
pub use mesher::Mesher;
pub use outline::Outline;
pub use solid::{Operation, Solid};
pub use statistics::{Statistics, Tally};
pub use surface::faces::{CrossedFace, triangulate_face};
pub use surface::{Curves, Intersections};

/// The most points that a mesh can have.
pub const MAX_POINTS: usize = 100_000_000;

/// The Delaunay triangulation. Fewer than three distinct points, or collinear ones, give no
/// triangles.
///
/// # Errors
/// A coordinate that is not finite, or more than [`MAX_POINTS`] points.
pub fn triangulate(points: &[[f64; 2]]) -> Result<Triangulation, Error> {
    Mesher::new().triangulate(points)
}

/// The constrained Delaunay triangulation of the inside of an outline.
///
/// ```
/// use exact_meshes::{Outline, triangulate_inside};
///
/// let points = [[0.0, 0.0], [4.0, 0.0], [1.0, 1.0], [0.0, 4.0]];
/// let dart = Outline::Polygons(vec![vec![vec![0, 1, 2, 3]]]);
/// assert_eq!(triangulate_inside(&points, &dart)?.triangles().len(), 2);
/// # Ok::<(), exact_meshes::Error>(())
/// ```
///
/// # Errors
/// Those of [`triangulate`], an index out of range, segments that cross, a hole point on a segment, or an
/// outline that has a gap.
/// [`Mesher::split_crossings`] accepts segments that cross.
pub fn triangulate_inside(points: &[[f64; 2]], outline: &Outline) -> Result<Triangulation, Error> {
    Mesher::new().triangulate_inside(points, outline)
}

/// The Delaunay tetrahedralization. Coplanar points give no tetrahedra.
///
/// ```
/// let points = [[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
/// assert_eq!(exact_meshes::tetrahedralize(&points)?.tetrahedra().len(), 1);
/// # Ok::<(), exact_meshes::Error>(())
/// ```
///
/// # Errors
/// Those of [`triangulate`], or more cells than [`Mesher::max_cells`] allows.
pub fn tetrahedralize(points: &[[f64; 3]]) -> Result<Tetrahedralization, Error> {
    Mesher::new().tetrahedralize(points)
}

/// The pairs of triangles that meet anywhere but in a vertex or an edge that they share. Equal points
/// are one vertex. Neighbours that are folded onto each other count, and so do repeated triangles.
///
/// ```
/// let points = [[0., 0., 0.], [4., 0., 0.], [0., 4., 0.], [1., 1., -1.], [1., 1., 1.], [9., 9., 0.]];
/// let found = exact_meshes::self_intersections(&points, &[[0, 1, 2], [3, 4, 5]])?;
/// assert_eq!(found.pairs(), [[0, 1]]);
/// # Ok::<(), exact_meshes::Error>(())
/// ```
///
/// # Errors
/// A coordinate that is not finite, an index out of range, or more pairs than [`Mesher::max_pairs`].
pub fn self_intersections(
    points: &[[f64; 3]],
    triangles: &[[u32; 3]],
) -> Result<Intersections, Error> {
    Mesher::new().self_intersections(points, triangles)
}
