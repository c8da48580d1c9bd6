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
}

/// Its faces are proper and do not meet, but where a vertex is suspect.
#[derive(Clone, Default)]
pub struct Draft {
    pub points: Vec<[f64; 3]>,
    pub is_suspect: Vec<bool>,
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
pub struct Pieces {
    /// The points and what is known of them. It has no triangles.
    pub draft: Draft,
    /// For each point, whether it is only the nearest to its place.
    pub is_rounded: Vec<bool>,
    pub list: Vec<Piece>,
    pub edges: Vec<Edge>,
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
        let (rim, origin) =
            ([first_edge as u32, self.edges.len() as u32], Origin { source, is_cut: true });
        self.list.extend((rim[0] < rim[1]).then_some(Piece { face, rim, origin, is_met: true }));
    }

    #[inline]
    pub fn rim(&self, piece: &Piece) -> impl Iterator<Item = Edge> + Clone + use<'_> {
        let whole = piece.is_whole().then(|| sides(piece.face));
        let cut = &self.edges[piece.rim[0] as usize..piece.rim[1] as usize];
        whole.into_iter().flatten().chain(cut.iter().copied())
    }

    /// Each of them at least once.
    #[inline]
    pub fn corners<'a>(&'a self, piece: &'a Piece) -> &'a [u32] {
        match piece.is_whole() {
            true => &piece.face,
            false => self.edges[piece.rim[0] as usize..piece.rim[1] as usize].as_flattened(),
        }
    }
}

impl Draft {
    pub fn new(points: Vec<[f64; 3]>, faces: impl Iterator<Item = ([u32; 3], Origin)>) -> Self {
        let (triangles, origins) = faces.unzip();
        Self {
            is_suspect: vec![false; points.len()],
            points,
            triangles,
            origins,
            moved: 0.0,
            rounds: 0,
        }
    }

    pub fn suspect(&mut self, vertices: impl IntoIterator<Item = u32>) {
        vertices.into_iter().for_each(|vertex| self.is_suspect[vertex as usize] = true);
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
    pub fn moved_by(mut self, mut step: impl FnMut(usize, [f64; 3]) -> [f64; 3]) -> Self {
        let mut longest = 0.0;
        for (i, point) in self.points.iter_mut().enumerate() {
            let new = step(i, *point);
            if new != *point {
                let [x, y, z] = [0, 1, 2].map(|axis| new[axis] - point[axis]);
                (*point, self.is_suspect[i], longest) =
                    (new, true, x.hypot(y).hypot(z).max(longest));
            }
        }
        self.after((longest, 0))
    }

    /// Both side by side, with the points and triangles of the other after its own.
    pub fn beside(mut self, other: Self) -> Self {
        let first = self.points.len() as u32;
        self.triangles.extend(other.triangles.iter().map(|own| own.map(|corner| corner + first)));
        self.points.extend(other.points);
        self.is_suspect.extend(other.is_suspect);
        self.origins.extend(other.origins);
        Self { moved: self.moved.max(other.moved), rounds: self.rounds.max(other.rounds), ..self }
    }

    /// Without the points that no triangle uses.
    pub fn compacted(mut self) -> Self {
        let (mut names, mut len) = (vec![UNUSED; self.points.len()], 0);
        self.triangles.as_flattened().iter().for_each(|&vertex| names[vertex as usize] = 0);
        for (vertex, name) in names.iter_mut().enumerate().filter(|own| *own.1 != UNUSED) {
            (self.points[len], self.is_suspect[len]) =
                (self.points[vertex], self.is_suspect[vertex]);
            (*name, len) = (len as u32, len + 1);
        }
        self.points.truncate(len);
        self.is_suspect.truncate(len);
        self.triangles
            .as_flattened_mut()
            .iter_mut()
            .for_each(|vertex| *vertex = names[*vertex as usize]);
        self
    }

    /// Each triangle as a piece.
    pub fn into_pieces(mut self, is_met: impl Fn(usize) -> bool) -> Pieces {
        let faces =
            std::mem::take(&mut self.triangles).into_iter().zip(std::mem::take(&mut self.origins));
        let list = faces
            .enumerate()
            .map(|(i, (face, origin))| Piece::whole(face, origin, is_met(i) || origin.is_cut));
        Pieces { list: list.collect(), edges: Vec::new(), is_rounded: Vec::new(), draft: self }
    }

    /// The surface as a soup, and the pairs of its faces that meet.
    pub fn search(&self, job: &Job<'_>) -> Result<(Soup, Vec<[u32; 2]>), Error> {
        let (mut soup, vertices) = Soup::welded(&[(&self.points, &self.triangles)], job.workers);
        soup.faces.iter_mut().zip(&self.origins).for_each(|(face, own)| face.source = own.source);
        soup.merge(job.workers);
        let mut is_suspect = vec![false; soup.points.len()];
        for (&vertex, own) in vertices.iter().zip(&self.is_suspect).filter(|own| *own.0 != UNUSED) {
            is_suspect[vertex as usize] |= own;
        }
        let pairs = pairs::after_moving(&mut soup, &is_suspect, job)?;
        Ok((soup, pairs))
    }
}
