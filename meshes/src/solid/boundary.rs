//! The exact result of an operation on any closed surfaces, from their arrangement.

use super::arrangement::Arrangement;
use super::draft::{Draft, Origin, Piece, Pieces};
use super::operands::{self, Body};
use super::rounding::round;
use super::sides::TwoSided;
use super::soup::Soup;
use super::volume::volume;
use super::weights::Winding;
use super::windings::Windings;
use super::{Job, Operand, Operation};
use crate::Error;
use crate::workers::Workers;

pub struct Boundary {
    pub arrangement: Arrangement,
    windings: Windings,
    /// The pieces between what is kept and what is not, facing the second.
    pub triangles: Vec<[u32; 3]>,
    /// The number of each in the arrangement.
    pieces: Vec<u32>,
}

impl Boundary {
    pub fn new(
        arrangement: Arrangement,
        operation: Operation,
        operands: usize,
        job: &Job<'_>,
    ) -> Self {
        let windings = Windings::of(&arrangement, job.workers);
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

    /// For a soup that is known to be closed, and wound as it is meant.
    pub fn of_soup(
        soup: Soup,
        operation: Operation,
        operands: usize,
        job: &Job<'_>,
    ) -> Result<Self, Error> {
        Ok(Self::new(Arrangement::of_soup(soup, job)?, operation, operands, job))
    }

    pub fn winds_negatively(&self) -> bool {
        self.windings.sides.as_flattened().iter().flat_map(|side| &side.0).any(|own| own.1 < 0)
    }

    /// The meshes are those of the job from the `first` on.
    pub fn of<'a>(
        operation: Operation,
        (first, meshes): (usize, &[Operand<'a>]),
        job: &Job<'_>,
    ) -> Result<(Self, Vec<Body<'a>>), Error> {
        let arranged = |mut soup: Soup, bodies: &[Body<'_>]| {
            operands::name_sources(&mut soup, bodies, &job.starts[first..]);
            let arrangement = Arrangement::of_soup(soup, job)?;
            Ok::<_, Error>((Windings::of(&arrangement, job.workers), arrangement))
        };
        let (mut bodies, soup) = operands::read(first, meshes, job)?;
        let (mut windings, mut arrangement) = arranged(soup, &bodies)?;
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
            (windings, arrangement) = arranged(operands::welded(&bodies, job), &bodies)?;
            let numbers = windings.sides.as_flattened_mut().iter_mut().flat_map(|side| &mut side.0);
            numbers
                .filter(|own| bodies[own.0 as usize].counts_negative)
                .for_each(|own| own.1 = own.1.abs());
        }
        Ok((Self::between(arrangement, windings, operation, meshes.len(), job), bodies))
    }

    /// The face that a triangle is part of, wound as it is.
    fn face(&self, triangle: usize) -> ([u32; 3], Origin) {
        let (corners, piece) =
            (self.triangles[triangle], self.arrangement.pieces[self.pieces[triangle] as usize]);
        let whole = self.arrangement.soup.faces[piece.parent.face() as usize];
        let ([a, b, c], is_cut) =
            (whole.corners, !corners.iter().all(|corner| whole.corners.contains(corner)));
        let face = match is_cut {
            false => corners,
            true if corners == piece.corners => [a, b, c],
            true => [a, c, b],
        };
        (face, if is_cut { Origin::cut(whole.source) } else { Origin::whole(whole.source) })
    }

    pub fn pieces(&self, workers: &Workers) -> Pieces {
        let (points, is_rounded) = (self.arrangement.rounded(workers), self.arrangement.inexact());
        let mut pieces = Pieces { points, is_rounded, has_contacts: true, ..Pieces::default() };
        for (i, &corners) in self.triangles.iter().enumerate() {
            let (face, origin) = self.face(i);
            if origin.is_cut {
                pieces.push_triangle(corners, face, origin.source);
            } else {
                pieces.list.push(Piece::whole(face, origin, false));
            }
        }
        pieces
    }

    /// Its triangles as they are, on the nearest floats.
    pub fn draft(&self, workers: &Workers) -> Draft {
        let faces = self.triangles.iter().enumerate().map(|(i, &own)| (own, self.face(i).1));
        Draft::new(self.arrangement.rounded(workers), faces)
            .after_rounding(&self.arrangement.inexact())
            .compacted()
    }

    /// Simplified and verified.
    pub fn rounded(&self, job: &Job<'_>) -> Result<Draft, Error> {
        round(&self.pieces(job.workers), || self.draft(job.workers), job)
    }

    pub fn is_cut(&self) -> bool {
        self.arrangement.is_cut
    }

    /// For each operand, the volume in which its winding number is negative.
    pub fn negative_volumes(&self, operands: usize, workers: &Workers) -> Vec<f64> {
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
