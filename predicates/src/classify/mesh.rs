//! Closed surfaces of triangles.

use super::Location;
use super::location::in_triangle3d;
use super::meeting::Face;
use super::winding::is_under;
use crate::error::refuse;
use crate::{NonFinite, Point};

/// Where a point lies against a closed surface.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum MeshLocation {
    /// Not enclosed.
    Outside,
    /// On the surface.
    Surface {
        /// The first triangle that holds the point, from 0.
        triangle: usize,
        /// Where it is in that triangle.
        location: Location,
    },
    /// Enclosed.
    Inside,
}

/// Where `p` lies against a closed surface: one in which each edge belongs to an even number of
/// triangles. That is not checked. They may wind any way, and be flat. Where shells nest or cross,
/// the even-odd rule holds. It takes one pass over the triangles.
///
/// ```
/// use exact_predicates::classify::{MeshLocation, point_mesh};
///
/// let corners = [[0, 0, 0], [4, 0, 0], [0, 4, 0], [1, 1, 4]];
/// let faces = [[0, 1, 2], [0, 1, 3], [1, 2, 3], [2, 0, 3]];
/// let triangles = faces.iter().map(|face| face.map(|i: usize| corners[i]));
/// assert_eq!(point_mesh([1, 1, 1], triangles), MeshLocation::Inside); // right under a vertex
/// ```
///
/// # Panics
/// On NaN or infinity. [`try_point_mesh`] returns an error instead.
#[track_caller]
pub fn point_mesh<P: Point<3>>(
    p: impl Point<3>,
    triangles: impl IntoIterator<Item = [P; 3]>,
) -> MeshLocation {
    match try_point_mesh(p, triangles) {
        Ok(location) => location,
        Err(error) => refuse(error, "point_mesh", "try_point_mesh"),
    }
}

/// [`point_mesh`] for input that may not be finite.
///
/// # Errors
/// Names the first coordinate that is NaN or infinite, counting `p` and then three points a triangle.
pub fn try_point_mesh<P: Point<3>>(
    p: impl Point<3>,
    triangles: impl IntoIterator<Item = [P; 3]>,
) -> Result<MeshLocation, NonFinite> {
    let p = p.coordinates();
    NonFinite::check([p])?;
    let (mut surface, mut is_inside) = (None, false);
    for (triangle, corners) in triangles.into_iter().enumerate() {
        let corners @ [a, b, c] = corners.map(|corner| corner.coordinates());
        NonFinite::check(corners)
            .map_err(|own| NonFinite { point: 1 + 3 * triangle + own.point, ..own })?;
        let spans =
            |i: usize| (a[i].min(b[i]).min(c[i]) <= p[i]) & (p[i] <= a[i].max(b[i]).max(c[i]));
        if surface.is_none() && spans(0) & spans(1) {
            let face = if spans(2) { in_triangle3d(p, corners) } else { Face::NONE };
            surface = (face != Face::NONE)
                .then(|| MeshLocation::Surface { triangle, location: face.location::<3>() });
            is_inside ^= is_under(p, corners);
        }
    }
    Ok(surface.unwrap_or(if is_inside { MeshLocation::Inside } else { MeshLocation::Outside }))
}
