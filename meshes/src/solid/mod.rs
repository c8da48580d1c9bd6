//! Booleans of solids: exact until they are rounded, and then verified in the floats.
//!
//! `routes` chooses the steps. The exact result for any closed surfaces is a `boundary`, by way of `operands`, `pairs`,
//! `arrangement` and `windings`. Solids are joined in `halves`, each time by an `overlay`. Either leaves pieces for
//! `simplify`, and then come `rounding` and `separation`.

mod arrangement;
mod boundary;
mod contacts;
mod draft;
mod faces;
mod forest;
mod halves;
mod losses;
mod mending;
mod operands;
mod overlay;
mod pairs;
mod places;
mod projection;
mod rounding;
mod routes;
mod separation;
mod shells;
mod sides;
mod simplify;
mod snapping;
mod soup;
mod stars;
#[cfg(test)]
mod tests;
mod volume;
mod weights;
mod windings;

use crate::workers::Workers;
use crate::{Error, MAX_POINTS, Mesher};
use draft::{Draft, Origin};
pub(crate) use faces::Irregularity;
use faces::Source;
use operands::Body;
use snapping::Resolution;
pub(crate) use soup::Soup;
use volume::volume;
use weights::Winding;

/// Below this share of its coordinates, a thickness is the noise of doubles.
const NOISE: f64 = 1.0 / (1u64 << 40) as f64;

/// Points, and triangles that form a closed surface.
type Operand<'a> = (&'a [[f64; 3]], &'a [[u32; 3]]);

/// Which points of space a [boolean](Mesher::boolean) keeps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Operation {
    /// Those in any mesh.
    Union,
    /// Those in every mesh.
    Intersection,
    /// Those in the first mesh, and in no other.
    Difference,
}

impl Operation {
    fn keeps(self, winding: &Winding, operands: usize) -> bool {
        let mut inside = winding.0.iter().filter(|own| own.1 > 0).map(|own| own.0);
        match self {
            Self::Union => inside.next().is_some(),
            Self::Intersection => inside.count() == operands,
            Self::Difference => inside.eq([0]),
        }
    }
}

/// A closed surface that is wound outward, and has no intersecting pair and no flat triangle, by exact
/// tests on its floats. Every edge has two faces by index, and it may be empty.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Solid {
    points: Vec<[f64; 3]>,
    triangles: Vec<[u32; 3]>,
    sources: Vec<[u32; 2]>,
    shells: usize,
    mended: Vec<usize>,
    volume: f64,
    rounds: usize,
    moved: f64,
    turned: Vec<usize>,
    left_out: Vec<f64>,
}

impl Solid {
    /// The vertices, in lexicographic order. Parts that touch have one each at that place.
    pub fn points(&self) -> &[[f64; 3]] {
        &self.points
    }

    /// The corners of each triangle, counterclockwise from outside.
    pub fn triangles(&self) -> &[[u32; 3]] {
        &self.triangles
    }

    /// For each triangle, a mesh and a triangle of it in whose plane it lies, to within [`moved`](Self::moved).
    /// Where noise has tilted a sliver, that is the plane of the flat face that it is part of.
    pub fn sources(&self) -> &[[u32; 2]] {
        &self.sources
    }

    /// The number of connected surfaces, those of cavities included.
    pub fn shells(&self) -> usize {
        self.shells
    }

    /// The meshes that had a seam, a T-junction, or a face that was flipped or repeated.
    pub fn mended(&self) -> &[usize] {
        &self.mended
    }

    /// The volume within, to about twelve digits.
    pub fn volume(&self) -> f64 {
        self.volume
    }

    /// The rounds of snapping that it took. None are needed unless rounding makes faces meet.
    pub fn rounds(&self) -> usize {
        self.rounds
    }

    /// How far the surface has moved, at most.
    pub fn moved(&self) -> f64 {
        self.moved
    }

    /// The meshes in which a body was inside out, and was turned.
    pub fn turned(&self) -> &[usize] {
        &self.turned
    }

    /// For each mesh, the volume around which it winds negatively. That is no part of its solid.
    pub fn left_out(&self) -> &[f64] {
        &self.left_out
    }
}

/// What every step needs.
struct Job<'a> {
    workers: &'a Workers,
    /// The most crossings in one step.
    limit: usize,
    resolution: Resolution,
    /// The source of each mesh's first triangle.
    starts: &'a [Source],
    mesher: Mesher<'a>,
}

impl<'a> Job<'a> {
    fn new(mesher: Mesher<'a>, workers: &'a Workers, starts: &'a [Source]) -> Self {
        let limit = mesher.max_crossings.unwrap_or(1_000_000).min(MAX_POINTS);
        let is_single = mesher.single_precision || mesher.single_precision_input;
        let share = if is_single { 4.0 * f64::from(f32::EPSILON) } else { NOISE };
        let resolution =
            mesher.resolution.map_or(Resolution::Relative(share), Resolution::Absolute);
        Self { workers, limit, resolution, starts, mesher }
    }

    fn in_doubles(&self) -> Self {
        Self::new(self.mesher.single_precision(false), self.workers, self.starts)
    }

    fn mesh_of(&self, source: Source) -> usize {
        self.starts.partition_point(|&start| start <= source) - 1
    }

    fn is_exact(&self) -> bool {
        self.mesher.resolution == Some(0.0)
    }

    /// Whether `f32` sets the resolution or the floats, so that a real part could be lost unasked.
    fn is_coarse(&self) -> bool {
        self.mesher.single_precision
            || self.mesher.single_precision_input && self.mesher.resolution.is_none()
    }
}

impl Solid {
    /// Notes what reading the next meshes has found.
    fn note(&mut self, bodies: &[Body<'_>], left_out: Vec<f64>) {
        for (body, mesh) in bodies.iter().zip(self.left_out.len()..) {
            self.turned.extend(body.is_turned.then_some(mesh));
            self.mended.extend(body.mended.map(|_| mesh));
            self.moved = self.moved.max(body.mended.unwrap_or(0.0));
        }
        self.left_out.extend(left_out);
    }

    /// The notes, with a verified surface.
    fn with(self, surface: Draft, job: &Job<'_>) -> Result<Self, Error> {
        let Draft { mut points, mut triangles, origins, moved, rounds, .. } = surface;
        let volume = volume(&points, (triangles.len(), |i| (triangles[i], 1.0)), job.workers);
        let shells = separation::separate(&mut points, &mut triangles, job.workers)
            .map_err(|at| Error::Unverified { rounds, at })?;
        let source = |origin: &Origin| {
            let mesh = job.mesh_of(origin.source);
            [mesh as u32, origin.source - job.starts[mesh]]
        };
        let sources = origins.iter().map(source).collect();
        Ok(Self {
            points,
            triangles,
            sources,
            shells,
            volume,
            rounds,
            moved: self.moved + moved,
            ..self
        })
    }
}

impl Mesher<'_> {
    /// The union, intersection or difference of meshes, each given by its points and triangles.
    ///
    /// A mesh is any closed set of triangles: it may intersect itself, repeat faces or have flat ones.
    /// Its solid is where its winding number is positive, once bodies that are inside out have been turned. The result depends neither on the order of
    /// the triangles nor on the processor, and those that nothing touches keep their bits. What is thinner than the
    /// [resolution](Self::resolution) is gone, and flat faces that were cut are triangulated anew.
    ///
    /// ```
    /// use exact_meshes::{Mesher, Operation};
    ///
    /// let faces = [[0, 2, 1], [0, 1, 3], [1, 2, 3], [2, 0, 3]];
    /// let corners = |x: f64| [[x, 0., 0.], [x + 6., 0., 0.], [x, 6., 0.], [x, 0., 6.]];
    /// let solid = Mesher::new().boolean(Operation::Difference, &[(&corners(0.), &faces), (&corners(3.), &faces)])?;
    /// assert_eq!(solid.volume(), 31.5);
    /// # Ok::<(), exact_meshes::Error>(())
    /// ```
    ///
    /// # Errors
    /// A coordinate that is not finite, an index out of range, a mesh that is not closed or not wound
    /// consistently even once it is mended, more crossings than [`max_crossings`](Self::max_crossings), or a result that
    /// could not be rounded, or that [single precision](Self::single_precision) does not hold.
    pub fn boolean(self, operation: Operation, meshes: &[Operand<'_>]) -> Result<Solid, Error> {
        self.stoppable(|| {
            if self.resolution.is_some_and(|own| !(0.0..f64::INFINITY).contains(&own)) {
                return Err(Error::InvalidResolution);
            }
            let (mut points, mut triangles, mut starts) = (0, 0, Vec::with_capacity(meshes.len()));
            for mesh in meshes {
                starts.push(triangles as Source);
                (points, triangles) = (points + mesh.0.len(), triangles + mesh.1.len());
            }
            if points > MAX_POINTS {
                return Err(Error::TooManyPoints(points));
            } else if triangles > 2 * MAX_POINTS {
                return Err(Error::TooManyCells(2 * MAX_POINTS));
            }
            let workers = self.workers();
            let job = &Job::new(self, &workers, &starts);
            routes::boolean(operation, meshes, job)
        })
    }

    /// The solid of one mesh: its [union](Self::boolean) with nothing.
    ///
    /// # Errors
    /// The same.
    pub fn repair(self, points: &[[f64; 3]], triangles: &[[u32; 3]]) -> Result<Solid, Error> {
        self.boolean(Operation::Union, &[(points, triangles)])
    }
}
