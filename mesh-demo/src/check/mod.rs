//! Judges any triangle or tetrahedral mesh, exactly.
//!
//! ```
//! use mesh_demo::check::{self, Demands, Fault};
//!
//! let points = [[0.0, 0.0], [2.0, -1.0], [4.0, 0.0], [2.0, 1.0]];
//! let report = check::triangles(&points, &[[0, 1, 2], [0, 2, 3]], Demands::delaunay())?;
//! assert_eq!(report.first(), [Fault::NotDelaunay([0, 1])]);
//! # Ok::<(), exact_predicates::NonFinite>(())
//! ```
//!
//! Equal points count as one vertex. If cells are inverted, flat or badly joined, overlaps between
//! distant cells are not looked for.

mod boundary;
mod fault;
mod shapes;

pub use fault::{Fault, Report};

use crate::delaunay::cells::{Facet, facing};
use exact_predicates::{NonFinite, PointSet, Sign};
use shapes::{Shapes, Simplex};
use std::cmp::Ordering;

/// What to ask of a mesh.
#[derive(Clone, Copy, Debug)]
pub struct Demands<'a> {
    delaunay: bool,
    whole_hull: bool,
    segments: &'a [[u32; 2]],
}

impl<'a> Demands<'a> {
    /// Every cell is positive, cells meet in whole facets, and none overlaps another.
    pub fn valid() -> Self {
        Self { delaunay: false, whole_hull: false, segments: &[] }
    }

    /// Also, every inner facet is Delaunay, and no unused point lies in a cell.
    pub fn delaunay() -> Self {
        Self { delaunay: true, ..Self::valid() }
    }

    /// Also, the cells fill the convex hull of the points.
    #[must_use]
    pub fn whole_hull(self) -> Self {
        Self { whole_hull: true, ..self }
    }

    /// These edges of a triangle mesh need not be Delaunay.
    #[must_use]
    pub fn except(self, segments: &'a [[u32; 2]]) -> Self {
        Self { segments, ..self }
    }
}

/// Checks triangles, which should be counterclockwise.
///
/// # Errors
/// A coordinate that is not finite.
pub fn triangles(
    points: &[[f64; 2]],
    triangles: &[[u32; 3]],
    demands: Demands<'_>,
) -> Result<Report, NonFinite> {
    PointSet::new(points)?;
    Ok(judge(points, triangles.to_vec(), demands))
}

/// Checks tetrahedra, which should have positive volume in VTK's order.
///
/// # Errors
/// A coordinate that is not finite.
pub fn tetrahedra(
    points: &[[f64; 3]],
    tetrahedra: &[[u32; 4]],
    demands: Demands<'_>,
) -> Result<Report, NonFinite> {
    PointSet::new(points)?;
    Ok(judge(points, tetrahedra.iter().map(|&[a, b, c, d]| [b, a, c, d]).collect(), demands))
}

fn judge<const D: usize, const K: usize>(
    points: &[[f64; D]],
    mut cells: Vec<[u32; K]>,
    demands: Demands<'_>,
) -> Report
where
    Simplex<D, K>: Shapes<D, K>,
{
    let mut report = Report::default();
    let firsts = first_equals(points);
    for (index, cell) in cells.iter_mut().enumerate() {
        if cell.iter().any(|&point| point as usize >= points.len()) {
            report.add(Fault::MissingPoint(index));
            continue;
        }
        *cell = cell.map(|point| firsts[point as usize]);
        match Simplex::of(points, *cell).orientation() {
            Sign::Negative => report.add(Fault::Inverted(index)),
            Sign::Zero => report.add(Fault::Flat(index)),
            Sign::Positive => {}
        }
    }
    if report.count() > 0 {
        return report;
    }
    let mesh = Mesh { points, cells };
    let in_order = |ends: &[u32; 2]| {
        sorted_facet(&ends.map(|end| firsts.get(end as usize).copied().unwrap_or(end)))
    };
    let mut exempt: Vec<[u32; 3]> = demands.segments.iter().map(in_order).collect();
    exempt.sort_unstable();
    let (boundary, not_delaunay) = mesh.match_facets(&mut report, |facet| {
        demands.delaunay && exempt.binary_search(facet).is_err()
    });
    if report.count() == 0 {
        let mut used = vec![false; points.len()];
        mesh.cells.as_flattened().iter().for_each(|&point| used[point as usize] = true);
        let is_unused = |&point: &u32| firsts[point as usize] == point && !used[point as usize];
        let unused: Vec<u32> = (0..points.len() as u32)
            .filter(|_| demands.delaunay || demands.whole_hull)
            .filter(is_unused)
            .collect();
        boundary::inspect(&mesh, &boundary, &unused, demands.whole_hull, &mut report);
    }
    not_delaunay.into_iter().for_each(|cells| report.add(Fault::NotDelaunay(cells)));
    report
}

/// For each point, the first that equals it.
fn first_equals<const D: usize>(points: &[[f64; D]]) -> Vec<u32> {
    let mut sorted: Vec<([f64; D], u32)> = points.iter().copied().zip(0..).collect();
    sorted.sort_unstable_by(|a, b| a.partial_cmp(b).unwrap_or(Ordering::Equal));
    let mut firsts = vec![0; points.len()];
    for equal in sorted.chunk_by(|a, b| a.0 == b.0) {
        equal.iter().for_each(|&(_, point)| firsts[point as usize] = equal[0].1);
    }
    firsts
}

fn sorted_facet(vertices: &[u32]) -> [u32; 3] {
    let mut sorted = [u32::MAX; 3];
    sorted[..vertices.len()].copy_from_slice(vertices);
    sorted.sort_unstable();
    sorted
}

/// Positive cells on finite points.
struct Mesh<'a, const D: usize, const K: usize> {
    points: &'a [[f64; D]],
    cells: Vec<[u32; K]>,
}

impl<const D: usize, const K: usize> Mesh<'_, D, K>
where
    Simplex<D, K>: Shapes<D, K>,
{
    fn simplex(&self, cell: usize) -> Simplex<D, K> {
        Simplex::of(self.points, self.cells[cell])
    }

    /// The facet's vertices in the first `D` places.
    fn vertices(&self, facet: Facet) -> [u32; K] {
        facing(self.cells[facet.cell() as usize], facet.corner(), 0)
    }

    /// Returns the facets that have one cell only, and the pairs of cells that are not Delaunay.
    fn match_facets(
        &self,
        report: &mut Report,
        must_be_delaunay: impl Fn(&[u32; 3]) -> bool,
    ) -> (Vec<Facet>, Vec<[usize; 2]>) {
        let all = (0..self.cells.len() as u32)
            .flat_map(|cell| (0..K).map(move |corner| Facet::new(cell, corner)));
        let mut facets: Vec<_> =
            all.map(|facet| (sorted_facet(&self.vertices(facet)[..D]), facet)).collect();
        facets.sort_unstable_by_key(|&(vertices, facet)| (vertices, facet.cell()));
        let (mut boundary, mut not_delaunay) = (Vec::new(), Vec::new());
        for shared in facets.chunk_by(|a, b| a.0 == b.0) {
            let cell = |i: usize| shared[i].1.cell() as usize;
            match *shared {
                [(_, facet)] => boundary.push(facet),
                [(vertices, near), (_, far)] => {
                    let (simplex, apex) =
                        (self.simplex(cell(0)), self.simplex(cell(1)).0[far.corner()]);
                    if simplex.side(near.corner(), apex) == Sign::Positive {
                        report.add(Fault::Overlap([cell(0), cell(1)]));
                    } else if simplex.sphere_holds(apex) && must_be_delaunay(&vertices) {
                        not_delaunay.push([cell(0), cell(1)]);
                    }
                }
                _ => report.add(Fault::CrowdedFacet([cell(0), cell(1), cell(2)])),
            }
        }
        (boundary, not_delaunay)
    }
}
