//! A closed surface in floats that is yet to be verified, and the pieces that one is made from.

use super::faces::Source;
use super::snapping::{Edge, sides};
use super::soup::{Soup, UNUSED};
use super::{Job, pairs};
use crate::Error;
use crate::surface::oriented::largest;

/// Where a triangle or a piece comes from.
#[derive(Clone, Copy)]
pub struct Origin {
    pub source: Source,
    /// Whether it is other than a whole triangle of the input.
    pub is_cut: bool,
    /// Faces that are not suspect are proper, and do not meet each other.
    pub is_suspect: bool,
}

impl Origin {
    pub fn whole(source: Source) -> Self {
        Self { source, is_cut: false, is_suspect: false }
    }

    pub fn cut(source: Source) -> Self {
        Self { source, is_cut: true, is_suspect: true }
    }
}

#[derive(Clone, Default)]
pub struct Draft {
    pub points: Vec<[f64; 3]>,
    pub triangles: Vec<[u32; 3]>,
    pub origins: Vec<Origin>,
    /// The sum, over all steps, of the longest move in each.
    pub moved: f64,
    /// The rounds of snapping so far.
    pub rounds: usize,
}

/// What a result keeps of one face.
#[derive(Clone, Copy)]
pub struct Piece {
    /// The face, wound as the piece is.
    pub face: [u32; 3],
    /// Its boundary among the edges. Without one, it is the whole face.
    pub rim: [u32; 2],
    pub origin: Origin,
    /// Whether its plane has to be looked at, since another surface meets it.
    pub is_met: bool,
}

/// An exact result, but for the rounding of its points.
#[derive(Default)]
pub struct Pieces {
    pub points: Vec<[f64; 3]>,
    /// For each point, whether it is only the nearest to its place.
    pub is_rounded: Vec<bool>,
    pub list: Vec<Piece>,
    pub edges: Vec<Edge>,
    /// Whether faces have vertices and edges wherever others touch them, as in an arrangement.
    pub has_contacts: bool,
    /// Those of the drafts that it was made from.
    pub moved: f64,
    pub rounds: usize,
}

impl Piece {
    pub fn whole(face: [u32; 3], origin: Origin, is_met: bool) -> Self {
        Self { face, rim: [0; 2], origin, is_met }
    }

    pub fn is_whole(&self) -> bool {
        self.rim[0] == self.rim[1]
    }
}

impl Pieces {
    /// Adds the part of a face within some edges, if there are any.
    pub fn push(&mut self, face: [u32; 3], source: Source, first_edge: usize) {
        let (rim, origin) = ([first_edge as u32, self.edges.len() as u32], Origin::cut(source));
        self.list.extend((rim[0] < rim[1]).then_some(Piece { face, rim, origin, is_met: true }));
    }

    pub fn push_triangle(&mut self, corners: [u32; 3], face: [u32; 3], source: Source) {
        self.edges.extend(sides(corners));
        self.push(face, source, self.edges.len() - 3);
    }

    #[inline]
    pub fn rim<'a>(&'a self, piece: &'a Piece) -> impl Iterator<Item = Edge> + Clone {
        let (whole, cut) =
            (sides(piece.face), &self.edges[piece.rim[0] as usize..piece.rim[1] as usize]);
        (0..if piece.is_whole() { 3 } else { cut.len() })
            .map(move |i| cut.get(i).copied().unwrap_or_else(|| whole[i]))
    }

    #[inline]
    pub fn corners<'a>(&'a self, piece: &'a Piece) -> impl Iterator<Item = u32> + Clone {
        let cut = self.edges[piece.rim[0] as usize..piece.rim[1] as usize].as_flattened();
        let (all, step) = if piece.is_whole() { (&piece.face[..], 1) } else { (cut, 2) };
        all.iter().step_by(step).copied()
    }
}

impl Draft {
    pub fn new(points: Vec<[f64; 3]>, faces: impl Iterator<Item = ([u32; 3], Origin)>) -> Self {
        let (triangles, origins) = faces.unzip();
        Self { points, triangles, origins, moved: 0.0, rounds: 0 }
    }

    /// Marks the faces at some vertices.
    pub fn suspect(&mut self, vertices: impl IntoIterator<Item = u32>) {
        let mut is_marked = vec![false; self.points.len()];
        vertices.into_iter().for_each(|vertex| is_marked[vertex as usize] = true);
        for (corners, origin) in self.triangles.iter().zip(&mut self.origins) {
            origin.is_suspect |= corners.iter().any(|&corner| is_marked[corner as usize]);
        }
    }

    /// Takes on the moves and rounds that led to its points.
    pub fn after(mut self, (moved, rounds): (f64, usize)) -> Self {
        (self.moved, self.rounds) = (self.moved + moved, self.rounds + rounds);
        self
    }

    /// Counts the rounding of those points that are in use.
    pub fn after_rounding(self, is_rounded: &[bool]) -> Self {
        let used = self.triangles.as_flattened().iter().map(|&vertex| vertex as usize);
        let rounded = used.filter(|&vertex| is_rounded.get(vertex) == Some(&true));
        // Half an ulp on each of three axes.
        let error = |vertex: usize| {
            (0.87 * f64::EPSILON * largest(&self.points[vertex])).max(f64::from_bits(2))
        };
        let most = rounded.map(error).fold(0.0, f64::max);
        self.after((most, 0))
    }

    /// Puts each point where `step` says.
    pub fn moved_by(mut self, step: impl Fn([f64; 3]) -> [f64; 3]) -> Self {
        let (mut longest, mut moved) = (0.0, Vec::new());
        for (i, point) in self.points.iter_mut().enumerate() {
            let new = step(*point);
            if new != *point {
                let [x, y, z] = [0, 1, 2].map(|axis| new[axis] - point[axis]);
                (*point, longest) = (new, x.hypot(y).hypot(z).max(longest));
                moved.push(i as u32);
            }
        }
        self.suspect(moved);
        self.after((longest, 0))
    }

    /// Both side by side, with the points and triangles of the other after its own.
    pub fn beside(mut self, other: Self) -> Self {
        let first = self.points.len() as u32;
        self.triangles.extend(other.triangles.iter().map(|own| own.map(|corner| corner + first)));
        self.points.extend(other.points);
        self.origins.extend(other.origins);
        Self { moved: self.moved.max(other.moved), rounds: self.rounds.max(other.rounds), ..self }
    }

    /// Without the points that no triangle uses.
    pub fn compacted(mut self) -> Self {
        let (mut names, mut len) = (vec![UNUSED; self.points.len()], 0);
        self.triangles.as_flattened().iter().for_each(|&vertex| names[vertex as usize] = 0);
        for (vertex, name) in names.iter_mut().enumerate().filter(|own| *own.1 != UNUSED) {
            self.points[len] = self.points[vertex];
            (*name, len) = (len as u32, len + 1);
        }
        self.points.truncate(len);
        self.triangles
            .as_flattened_mut()
            .iter_mut()
            .for_each(|vertex| *vertex = names[*vertex as usize]);
        self
    }

    /// The surface as a soup, and the pairs of its faces that meet.
    pub fn search(&self, job: &Job<'_>) -> Result<(Soup, Vec<[u32; 2]>), Error> {
        let mut soup = Soup::welded(&[(&self.points, &self.triangles)], job.workers).0;
        soup.merge(job.workers);
        let origins = &self.origins;
        let pairs =
            pairs::with_suspects(&mut soup, |face| origins[face.source as usize].is_suspect, job)?;
        let faces = soup.faces.iter_mut().chain(&mut soup.flat);
        faces.for_each(|face| face.source = origins[face.source as usize].source);
        Ok((soup, pairs))
    }
}
