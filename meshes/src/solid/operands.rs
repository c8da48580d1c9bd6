//! What each mesh stands for. It is closed, one-sided and wound outward, or it is refused.

use super::faces::{Face, Irregularity, Source};
use super::sides::{TwoSided, keep_one_side};
use super::soup::Soup;
use super::{Job, Operand, mending, shells};
use crate::Error;
use crate::surface::{corners, validate};
use exact_predicates::{Sign, classify::mesh_orientation};
use std::borrow::Cow;

pub struct Body<'a> {
    points: &'a [[f64; 3]],
    triangles: Cow<'a, [[u32; 3]]>,
    /// The given triangle that each is part of, unless they are still those.
    origins: Option<Vec<u32>>,
    /// How far its surface has moved, if it had to be mended.
    pub mended: Option<f64>,
    /// Whether any of it was inside out.
    pub is_turned: bool,
    pub two_sided: TwoSided,
    /// Whether its solid is where the winding number is not zero, and not only where that is positive.
    pub counts_negative: bool,
}

impl<'a> Body<'a> {
    pub fn of(mesh: usize, &(points, triangles): &Operand<'a>) -> Result<Self, Error> {
        validate(points, triangles)?;
        if triangles.is_empty() && !points.is_empty() {
            return Err(Error::NoFaces(mesh));
        }
        Ok(Self {
            points,
            triangles: triangles.into(),
            origins: None,
            mended: None,
            is_turned: false,
            two_sided: TwoSided::Nothing,
            counts_negative: false,
        })
    }

    fn operand(&self) -> Operand<'_> {
        (self.points, &self.triangles)
    }

    fn turn(&mut self, must_turn: impl Fn(usize) -> bool) {
        let triangles = self.triangles.to_mut().iter_mut().enumerate();
        triangles.filter(|own| must_turn(own.0)).for_each(|own| own.1.swap(1, 2));
    }

    fn origin(&self, triangle: u32) -> u32 {
        self.origins.as_ref().map_or(triangle, |origins| origins[triangle as usize])
    }

    /// Takes the faces of its own soup, in which its points have these vertices.
    fn replace(&mut self, faces: &[Face], vertices: &[u32]) {
        let mut names = vec![0; vertices.len()];
        self.triangles
            .as_flattened()
            .iter()
            .for_each(|&point| names[vertices[point as usize] as usize] = point);
        self.origins = Some(faces.iter().map(|face| self.origin(face.source)).collect());
        self.triangles =
            faces.iter().map(|face| face.corners.map(|vertex| names[vertex as usize])).collect();
    }

    fn mend(&mut self, job: &Job<'_>) {
        let (mut soup, vertices) = Soup::welded(&[self.operand()], job.workers);
        self.mended = Some(mending::mend(&mut soup, job.resolution, job.workers));
        self.replace(&soup.faces, &vertices);
    }

    /// Returns whether that changed it.
    fn keep_one_side(&mut self, job: &Job<'_>) -> bool {
        let (Soup { points, mut faces, .. }, vertices) =
            Soup::welded(&[self.operand()], job.workers);
        self.two_sided = keep_one_side(&points, &mut faces);
        if self.two_sided != TwoSided::Nothing {
            self.replace(&faces, &vertices);
        }
        self.two_sided != TwoSided::Nothing
    }

    /// Decides for each shell alone. Returns whether that changed anything.
    pub fn turn_shells(&mut self, job: &Job<'_>) -> Result<bool, Error> {
        let soup = Soup::welded(&[self.operand()], job.workers).0;
        let verdict = shells::inside_out(&soup, self.two_sided, job)?;
        self.turn(|face| verdict.must_turn[face]);
        self.counts_negative = verdict.has_mirrored_neighbours;
        let has_changed = verdict.must_turn.contains(&true) || self.counts_negative;
        self.is_turned |= has_changed && self.two_sided != TwoSided::All;
        Ok(has_changed)
    }
}

pub fn welded(bodies: &[Body<'_>], job: &Job<'_>) -> Soup {
    Soup::welded(&bodies.iter().map(Body::operand).collect::<Vec<_>>(), job.workers).0
}

/// For a soup whose faces are still those of the bodies. `starts` has the source of each one's first triangle.
pub fn name_sources(soup: &mut Soup, bodies: &[Body<'_>], starts: &[Source]) {
    let sources = bodies.iter().zip(starts).flat_map(|(body, start)| {
        (0..body.triangles.len() as u32).map(move |triangle| start + body.origin(triangle))
    });
    soup.faces.iter_mut().zip(sources).for_each(|(face, source)| face.source = source);
}

/// The meshes, each turned as a whole if its volume is negative, and their soup. Errors count them from `first`.
pub fn read<'a>(
    first: usize,
    meshes: &[Operand<'a>],
    job: &Job<'_>,
) -> Result<(Vec<Body<'a>>, Soup), Error> {
    let triangles = meshes.iter().map(|mesh| mesh.1.len()).sum();
    let mut bodies = meshes
        .iter()
        .enumerate()
        .map(|(i, mesh)| Body::of(first + i, mesh))
        .collect::<Result<Vec<_>, _>>()?;
    let is_inside_out = |body: &Body<'_>| {
        mesh_orientation(body.triangles.iter().map(|&triangle| corners(body.points, triangle)))
            == Sign::Negative
    };
    let workers = job.workers;
    let all = || Soup::welded(meshes, workers).0;
    let (mut soup, mut must_turn): (_, Vec<bool>) =
        job.workers.for_size(triangles).join(all, || bodies.iter().map(is_inside_out).collect());
    let mut edges = soup.irregular_edges(job.workers);
    let faulty = edges.iter().filter(|edge| edge.kind <= Irregularity::Unbalanced);
    let faulty = super::snapping::distinct(faulty.map(|edge| edge.operand));
    for &mesh in &faulty {
        bodies[mesh].mend(job);
        must_turn[mesh] = is_inside_out(&bodies[mesh]);
    }
    if !faulty.is_empty() {
        soup = welded(&bodies, job);
        edges = soup.irregular_edges(job.workers);
    }
    soup.refuse(&edges, Irregularity::Unbalanced, first)?;
    let mut has_junctions = vec![false; bodies.len()];
    edges.iter().for_each(|edge| has_junctions[edge.operand] = true);
    let mut has_changed = false;
    for ((body, must_turn), has_junctions) in bodies.iter_mut().zip(must_turn).zip(has_junctions) {
        let is_two_sided = has_junctions && body.keep_one_side(job);
        if must_turn && !is_two_sided {
            body.turn(|_| true);
            body.is_turned = true;
        }
        has_changed |= is_two_sided || must_turn;
    }
    if has_changed {
        soup = welded(&bodies, job);
        soup.refuse(&soup.irregular_edges(job.workers), Irregularity::Unbalanced, first)?;
    }
    Ok((bodies, soup))
}
