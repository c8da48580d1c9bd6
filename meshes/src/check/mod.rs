//! Judges any triangle or tetrahedral mesh, exactly.
//!
//! ```
//! use exact_meshes::check::{self, Demands, Fault};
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

use crate::delaunay::topology::{Facet, facing, sorted_facet};
use crate::points::first_equals;
use crate::workers::{GRAIN, Workers};
use exact_predicates::{NonFinite, PointSet, Sign};
use shapes::{Shapes, Simplex};

/// What to ask of a mesh.
#[derive(Clone, Copy, Debug)]
pub struct Demands<'a> {
    delaunay: bool,
    whole_hull: bool,
    segments: &'a [[u32; 2]],
    threads: usize,
}

impl<'a> Demands<'a> {
    /// Every cell is positive, cells meet in whole facets, and none overlaps another.
    pub fn valid() -> Self {
        Self { delaunay: false, whole_hull: false, segments: &[], threads: 1 }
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

    /// Judges on this many threads, as [`Mesher::threads`](crate::Mesher::threads) meshes.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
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
    Ok(check_cells(points, triangles, |cell| cell, demands))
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
    Ok(check_cells(points, tetrahedra, |[a, b, c, d]| [b, a, c, d], demands))
}

fn check_cells<const D: usize, const K: usize>(
    points: &[[f64; D]],
    cells: &[[u32; K]],
    oriented: impl Fn([u32; K]) -> [u32; K] + Sync,
    demands: Demands<'_>,
) -> Report
where
    Simplex<D, K>: Shapes<D, K>,
{
    let (mut report, workers) = (Report::default(), &Workers::new(demands.threads, None));
    let firsts = first_equals(points, workers);
    let first = |point: u32| firsts.get(point as usize).copied().unwrap_or(u32::MAX);
    let cells = workers.map(cells.len(), |cell| oriented(cells[cell]).map(first));
    let fault = |index: usize| match cells[index] {
        cell if cell.contains(&u32::MAX) => Some(Fault::MissingPoint(index)),
        cell => match Simplex::of(points, cell).orientation() {
            Sign::Negative => Some(Fault::Inverted(index)),
            Sign::Zero => Some(Fault::Flat(index)),
            Sign::Positive => None,
        },
    };
    workers
        .gather(cells.len(), |range| range.filter_map(fault))
        .into_iter()
        .for_each(|fault| report.add(fault));
    if report.count() > 0 {
        return report;
    }
    let mesh = Mesh { points, cells, workers };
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

/// Positive cells on finite points.
struct Mesh<'a, const D: usize, const K: usize> {
    points: &'a [[f64; D]],
    cells: Vec<[u32; K]>,
    workers: &'a Workers,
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
        must_be_delaunay: impl Fn(&[u32; 3]) -> bool + Sync,
    ) -> (Vec<Facet>, Vec<[usize; 2]>) {
        // Facets are sorted in batches, by ranges of their least vertex.
        let span = GRAIN.max(self.points.len().div_ceil(256));
        let batches = self.points.len().div_ceil(span);
        let sorted = self.workers.chunks(self.cells.len(), 16 * GRAIN, |range| {
            let mut sorted = vec![Vec::new(); batches];
            for facet in
                range.flat_map(|cell| (0..K).map(move |corner| Facet::new(cell as u32, corner)))
            {
                let vertices = sorted_facet(&self.vertices(facet)[..D]);
                sorted[vertices[0] as usize / span].push((vertices, facet));
            }
            sorted
        });
        let matched = self.workers.chunks(batches, 1, |batch| {
            let facets = sorted.iter().flat_map(|runs| &runs[batch.start]).copied().collect();
            self.match_batch(facets, &must_be_delaunay)
        });
        let (mut boundary, mut not_delaunay) = (Vec::new(), Vec::new());
        for (facets, pairs, faults) in matched {
            boundary.extend(facets);
            not_delaunay.extend(pairs);
            faults.into_iter().for_each(|fault| report.add(fault));
        }
        (boundary, not_delaunay)
    }

    /// The same for some of the facets, and then their other faults.
    fn match_batch(
        &self,
        mut facets: Vec<([u32; 3], Facet)>,
        must_be_delaunay: impl Fn(&[u32; 3]) -> bool,
    ) -> (Vec<Facet>, Vec<[usize; 2]>, Vec<Fault>) {
        let key = |parts: [u32; 4]| {
            parts.into_iter().fold(0, |key: u128, part| key << 32 | u128::from(part))
        };
        facets.sort_unstable_by_key(|&([a, b, c], facet)| key([a, b, c, facet.cell()]));
        let (mut boundary, mut not_delaunay, mut faults) = (Vec::new(), Vec::new(), Vec::new());
        for shared in facets.chunk_by(|a, b| a.0 == b.0) {
            let cell = |i: usize| shared[i].1.cell() as usize;
            match *shared {
                [(_, facet)] => boundary.push(facet),
                [(vertices, near), (_, far)] => {
                    let (simplex, apex) =
                        (self.simplex(cell(0)), self.simplex(cell(1)).0[far.corner()]);
                    if simplex.side(near.corner(), apex) == Sign::Positive {
                        faults.push(Fault::Overlap([cell(0), cell(1)]));
                    } else if simplex.sphere_holds(apex) && must_be_delaunay(&vertices) {
                        not_delaunay.push([cell(0), cell(1)]);
                    }
                }
                _ => faults.push(Fault::CrowdedFacet([cell(0), cell(1), cell(2)])),
            }
        }
        (boundary, not_delaunay, faults)
    }
}
