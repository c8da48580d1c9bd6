//! Booleans of solids: exact until they are rounded, and then verified in the floats.
//!
//! The steps are one to a file: `operands`, `pairs`, `arrangement`, `windings`, `simplify`, `rounding` and
//! `separation`.

mod arrangement;
mod contacts;
mod faces;
mod forest;
mod halves;
mod losses;
mod mending;
mod operands;
mod pairs;
mod places;
mod projection;
mod rounding;
mod separation;
mod shells;
mod sides;
mod simplify;
mod snapping;
mod soup;
mod stitching;
#[cfg(test)]
mod tests;
mod volume;
mod weights;
mod windings;

use crate::workers::Workers;
use crate::{Error, MAX_POINTS, Mesher};
use arrangement::Arrangement;
pub(crate) use faces::Irregularity;
use losses::Original;
use operands::Body;
use rounding::Rounded;
use sides::TwoSided;
use simplify::Piece;
use snapping::Resolution;
pub(crate) use soup::Soup;
use volume::volume;
use weights::Winding;
use windings::Windings;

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

    /// The rounds of snapping that it took. With none, each vertex is the float nearest to its place.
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
    workers: Workers,
    /// The most crossings in one arrangement.
    limit: usize,
    resolution: Resolution,
    mesher: Mesher<'a>,
}

/// The exact result of an operation.
struct Boundary {
    arrangement: Arrangement,
    windings: Windings,
    /// The pieces between what is kept and what is not, facing the second.
    triangles: Vec<[u32; 3]>,
    /// The number of each in the arrangement.
    pieces: Vec<u32>,
}

impl Boundary {
    fn new(arrangement: Arrangement, operation: Operation, operands: usize, job: &Job<'_>) -> Self {
        let windings = Windings::of(&arrangement, &job.workers);
        Self::between(arrangement, windings, operation, operands, job)
    }

    fn between(
        arrangement: Arrangement,
        windings: Windings,
        operation: Operation,
        operands: usize,
        job: &Job<'_>,
    ) -> Self {
        let keeps =
            |sides: &[Winding; 2]| [0, 1].map(|side| operation.keeps(&sides[side], operands));
        let kept: Vec<[bool; 2]> = windings.sides.iter().map(keeps).collect();
        let facing_out = |piece: usize| match (
            arrangement.pieces[piece].corners,
            kept[windings.patches[piece] as usize],
        ) {
            (corners, [false, true]) => Some(corners),
            ([a, b, c], [true, false]) => Some([a, c, b]),
            _ => None,
        };
        let facing_out = |piece| Some((facing_out(piece)?, piece as u32));
        let (triangles, pieces) = job
            .workers
            .gather(arrangement.pieces.len(), |pieces| pieces.filter_map(facing_out))
            .into_iter()
            .unzip();
        Self { triangles, pieces, arrangement, windings }
    }

    fn of<'a>(
        operation: Operation,
        meshes: &[Operand<'a>],
        job: &Job<'_>,
    ) -> Result<(Self, Vec<Body<'a>>), Error> {
        let arranged = |mut soup: Soup| {
            soup.merge(&job.workers);
            let pairs = pairs::among_all(&mut soup, job)?;
            let arrangement = Arrangement::new(soup, &pairs, job)?;
            Ok::<_, Error>((Windings::of(&arrangement, &job.workers), arrangement))
        };
        let (mut bodies, soup) = operands::read(meshes, job)?;
        let (mut windings, mut arrangement) = arranged(soup)?;
        // Shells are rarely wound in different ways, and then some winding number is negative.
        let mut is_in_doubt: Vec<bool> =
            bodies.iter().map(|body| body.two_sided == TwoSided::All).collect();
        let numbers = windings.sides.as_flattened().iter().flat_map(|side| &side.0);
        numbers.for_each(|&(operand, number)| is_in_doubt[operand as usize] |= number < 0);
        let mut has_changed = false;
        for (body, _) in bodies.iter_mut().zip(is_in_doubt).filter(|own| own.1) {
            has_changed |= body.turn_shells(job)?;
        }
        if has_changed {
            (windings, arrangement) = arranged(operands::welded(&bodies, job))?;
            let numbers = windings.sides.as_flattened_mut().iter_mut().flat_map(|side| &mut side.0);
            numbers
                .filter(|own| bodies[own.0 as usize].counts_negative)
                .for_each(|own| own.1 = own.1.abs());
        }
        Ok((Self::between(arrangement, windings, operation, meshes.len(), job), bodies))
    }

    fn sources(&self) -> Vec<faces::Source> {
        self.pieces.iter().map(|&piece| self.arrangement.pieces[piece as usize].source).collect()
    }

    fn pieces(&self, workers: &Workers) -> Vec<Piece> {
        workers.map(self.triangles.len(), |i| {
            let (corners, piece) =
                (self.triangles[i], self.arrangement.pieces[self.pieces[i] as usize]);
            let whole = self.arrangement.soup.faces[piece.parent.face() as usize];
            let [a, b, c] = whole.corners;
            let is_cut = !corners.iter().all(|corner| whole.corners.contains(corner));
            let face = if !is_cut {
                corners
            } else if corners == piece.corners {
                [a, b, c]
            } else {
                [a, c, b]
            };
            Piece { corners, face, is_cut, weight: piece.weight, source: whole.source }
        })
    }

    fn original(&self, workers: &Workers) -> Original {
        let given = self.arrangement.soup.points.len() as u32;
        let operand = |&piece: &u32| {
            let piece = self.arrangement.pieces[piece as usize];
            piece.corners.iter().all(|&corner| corner < given).then_some(piece.weight)
        };
        Original {
            points: self.arrangement.rounded(workers),
            triangles: self.triangles.clone(),
            operands: self.pieces.iter().map(operand).collect(),
        }
    }

    /// For each operand, the volume in which its winding number is negative.
    fn negative_volumes(&self, operands: usize, workers: &Workers) -> Vec<f64> {
        let negative = |winding: &Winding| {
            winding.0.iter().filter(|own| own.1 < 0).map(|own| own.0 as usize).collect()
        };
        let sides: Vec<[Vec<usize>; 2]> =
            self.windings.sides.iter().map(|sides| sides.each_ref().map(negative)).collect();
        if sides.as_flattened().iter().all(Vec::is_empty) {
            return vec![0.0; operands];
        }
        let mut surfaces = vec![Vec::new(); operands];
        for (piece, &patch) in self.arrangement.pieces.iter().zip(&self.windings.patches) {
            for (side, count) in sides[patch as usize].iter().zip([-1.0, 1.0]) {
                side.iter().for_each(|&operand| surfaces[operand].push((piece.corners, count)));
            }
        }
        let points = self.arrangement.rounded(workers);
        surfaces
            .iter()
            .map(|surface| volume(&points, (surface.len(), |i| surface[i]), workers).max(0.0))
            .collect()
    }
}

/// All the meshes in one arrangement.
fn at_once(operation: Operation, meshes: &[Operand<'_>], job: &Job<'_>) -> Result<Solid, Error> {
    let (boundary, bodies) = Boundary::of(operation, meshes, job)?;
    let turned = (0..bodies.len()).filter(|&i| bodies[i].is_turned).collect();
    let left_out = boundary.negative_volumes(meshes.len(), &job.workers);
    let Rounded { mut points, mut triangles, sources, rounds, moved } =
        rounding::round(boundary, job)?;
    let volume = volume(&points, (triangles.len(), |i| (triangles[i], 1.0)), &job.workers);
    let shells = separation::separate(&mut points, &mut triangles, &job.workers);
    let starts = bodies
        .iter()
        .scan(0, |start, body| Some(std::mem::replace(start, *start + body.len() as u32)));
    let starts: Vec<u32> = starts.collect();
    let sources = job.workers.map(sources.len(), |i| {
        let mesh = starts.partition_point(|&start| start <= sources[i]) - 1;
        [mesh as u32, bodies[mesh].origin(sources[i] - starts[mesh])]
    });
    let mended = (0..bodies.len()).filter(|&i| bodies[i].mended.is_some()).collect();
    let moved = moved + bodies.iter().filter_map(|body| body.mended).fold(0.0, f64::max);
    Ok(Solid {
        points,
        triangles,
        sources,
        shells,
        mended,
        volume,
        rounds,
        moved,
        turned,
        left_out,
    })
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
            halves::boolean(operation, meshes, &self.job())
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

impl<'a> Mesher<'a> {
    fn job(self) -> Job<'a> {
        let limit = self.max_crossings.unwrap_or(1_000_000).min(MAX_POINTS);
        let is_single = self.single_precision || self.single_precision_input;
        let share = if is_single { 4.0 * f64::from(f32::EPSILON) } else { NOISE };
        let resolution = self.resolution.map_or(Resolution::Relative(share), Resolution::Absolute);
        Job { workers: self.workers(), limit, resolution, mesher: self }
    }
}
