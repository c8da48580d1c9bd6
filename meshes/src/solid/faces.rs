//! Lists of faces in one order that does not depend on how they came, and their edges.

use super::forest::Forest;
use super::weights::{Weight, Weights, Winding};
use crate::workers::{GRAIN, Workers};

#[derive(Clone, Copy, Debug, Default)]
pub struct Face {
    pub corners: [u32; 3],
    pub weight: Weight,
    pub parent: Parent,
    pub source: Source,
}

impl Face {
    pub fn has_three_vertices(&self) -> bool {
        let [a, b, c] = self.corners;
        a != b && b != c && c != a
    }
}

/// The number of a triangle of the input, counting through all operands.
pub type Source = u32;

/// The uncut face that a piece is part of. First pieces are the least.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Parent(u32);

impl Parent {
    pub fn new(face: u32, is_first: bool) -> Self {
        Self(face | u32::from(!is_first) << 31)
    }

    pub fn face(self) -> u32 {
        self.0 << 1 >> 1
    }

    /// Whether the piece is at the face's first corner, along its first edge. The winding numbers beside
    /// that piece can be found from floats alone.
    pub fn is_first(self) -> bool {
        self.0 >> 31 == 0
    }
}

/// Items in bins by ranges of one of their vertices, on the way to being sorted. Few items share a vertex.
struct Bins<T, F> {
    /// For each of at most 256 runs of faces, a bin for each of at most 256 ranges.
    bins: Vec<Vec<Vec<T>>>,
    vertices: usize,
    width: usize,
    vertex: F,
}

impl<T: Copy + Default + Send + Sync, F: Fn(&T) -> u32 + Sync> Bins<T, F> {
    /// For the items of `len` faces. Each one's `vertex` is under `vertices`.
    fn new<I: IntoIterator<Item = T>>(
        (len, items): (usize, impl Fn(usize) -> I + Sync),
        (vertices, vertex): (usize, F),
        workers: &Workers,
    ) -> Self {
        let width = vertices.div_ceil(256).max(GRAIN / 2).next_power_of_two();
        let (ranges, shift) = (vertices.div_ceil(width), width.ilog2());
        let bins = workers.chunks(len, len.div_ceil(256).max(4 * GRAIN), |faces| {
            let mut bins = vec![Vec::new(); ranges];
            for face in faces {
                items(face)
                    .into_iter()
                    .for_each(|item| bins[vertex(&item) as usize >> shift].push(item));
            }
            bins
        });
        Self { bins, vertices, width, vertex }
    }

    /// Each range is sorted by the vertex and then by `key`, and given to `job` on some thread. The
    /// results go to `take` in order.
    fn in_sorted_runs<U: Send>(
        self,
        key: impl Fn(&T) -> u64 + Sync,
        workers: &Workers,
        job: impl Fn(Vec<T>) -> U + Sync,
        take: impl FnMut(U),
    ) {
        let Self { bins, vertices, width, vertex } = self;
        let sort = |range: usize| {
            let (all, slot) = (bins.iter().flat_map(|bins| &bins[range]), |item: &T| {
                vertex(item) as usize & (width - 1)
            });
            let mut starts = vec![0u32; width.min(vertices) + 1];
            all.clone().for_each(|item| starts[slot(item) + 1] += 1);
            (1..starts.len()).for_each(|i| starts[i] += starts[i - 1]);
            let mut sorted = vec![T::default(); starts[starts.len() - 1] as usize];
            all.for_each(|item| {
                let place = &mut starts[slot(item)];
                sorted[*place as usize] = *item;
                *place += 1;
            });
            // Each start has moved on to the end of its items.
            starts[..starts.len() - 1].iter().fold(0, |start, &end| {
                sorted[start..end as usize].sort_unstable_by_key(&key);
                end as usize
            });
            job(sorted)
        };
        workers.for_each(vertices.div_ceil(width), sort, take);
    }
}

/// Starts each face at its least corner, sorts them, and joins those on the same three vertices into
/// one with the sum of their weights. Those with a repeated vertex are dropped.
pub fn merged(
    mut faces: Vec<Face>,
    vertices: usize,
    weights: &mut Weights,
    workers: &Workers,
) -> Vec<Face> {
    let turned = |face: usize| {
        let [a, b, c] = faces[face].corners;
        let corners = if a < b && a < c {
            [a, b, c]
        } else if b < c {
            [b, c, a]
        } else {
            [c, a, b]
        };
        faces[face].has_three_vertices().then_some(Face { corners, ..faces[face] })
    };
    let key =
        |&Face { corners: [_, b, c], .. }: &Face| u64::from(b.min(c)) << 32 | u64::from(b.max(c));
    let bins = Bins::new((faces.len(), turned), (vertices, |face: &Face| face.corners[0]), workers);
    let are_copies = |a: &Face, b: &Face| a.corners[0] == b.corners[0] && key(a) == key(b);
    let examine = |run: Vec<Face>| (run.array_windows().any(|[a, b]| are_copies(a, b)), run);
    // One thread collects the runs. In memory that was touched before, it keeps up with the others.
    faces.clear();
    bins.in_sorted_runs(key, workers, examine, |(has_copies, run)| {
        if !has_copies {
            return faces.extend(run);
        }
        let one =
            |copies: &[Face]| if let [face] = copies { *face } else { joined(copies, weights) };
        faces.extend(run.chunk_by(are_copies).map(one));
    });
    faces
}

/// One face for several on the same vertices.
fn joined(copies: &[Face], weights: &mut Weights) -> Face {
    let (mut sum, [a, b, c]) = (Winding::default(), copies[0].corners);
    for copy in copies {
        sum.add(weights.get(copy.weight), if copy.corners[1] < copy.corners[2] { 1 } else { -1 });
    }
    let (weight, is_turned) = weights.name(&sum);
    Face {
        corners: if (b < c) != is_turned { [a, b, c] } else { [a, c, b] },
        weight,
        parent: copies.iter().map(|copy| copy.parent).min().unwrap_or_default(),
        source: copies.iter().map(|copy| copy.source).min().unwrap_or_default(),
    }
}

/// One face's side of an edge.
#[derive(Clone, Copy, Default)]
pub struct HalfEdge {
    /// The lesser vertex first.
    pub ends: [u32; 2],
    /// Twice the face, plus 1 if that runs from the lesser vertex to the greater.
    code: u32,
}

impl HalfEdge {
    pub fn face(self) -> usize {
        self.code as usize / 2
    }

    pub fn is_forward(self) -> bool {
        self.code % 2 == 1
    }
}

/// Gives `job` the half-edges of `len` faces in runs, sorted by their ends and then by their faces, and
/// `take` its results in order. No edge is in two runs.
pub fn half_edges<U: Send>(
    (len, corners): (usize, impl Fn(usize) -> [u32; 3] + Sync),
    vertices: usize,
    workers: &Workers,
    job: impl Fn(Vec<HalfEdge>) -> U + Sync,
    take: impl FnMut(U),
) {
    let sides = |face: usize| {
        let edge = |a: u32, b: u32| HalfEdge {
            ends: [a.min(b), a.max(b)],
            code: 2 * face as u32 + u32::from(a < b),
        };
        let [a, b, c] = corners(face);
        [edge(a, b), edge(b, c), edge(c, a)]
    };
    let key = |edge: &HalfEdge| u64::from(edge.ends[1]) << 32 | u64::from(edge.code);
    let bins = Bins::new((len, sides), (vertices, |edge: &HalfEdge| edge.ends[0]), workers);
    bins.in_sorted_runs(key, workers, job, take);
}

/// Joins the faces that are alone on their common edge. Also returns the half-edges of all other edges.
pub fn patches(
    faces: (usize, impl Fn(usize) -> [u32; 3] + Sync),
    vertices: usize,
    workers: &Workers,
) -> (Forest, Vec<HalfEdge>) {
    let (mut forest, mut junctions) = (Forest::new(faces.0), Vec::new());
    let connect = |edges: Vec<HalfEdge>| {
        for around in edges.chunk_by(|a, b| a.ends == b.ends) {
            match around {
                _ if around[0].ends[0] == around[0].ends[1] => {}
                [a, b] => forest.join(a.face(), b.face()),
                _ => junctions.extend_from_slice(around),
            }
        }
    };
    half_edges(faces, vertices, workers, |edges| edges, connect);
    (forest, junctions)
}

/// An edge that does not have just one face of an operand running each way along it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct IrregularEdge {
    pub operand: usize,
    pub kind: Irregularity,
    pub ends: [u32; 2],
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Irregularity {
    /// It has an odd number of faces.
    Open,
    /// It could be mended by turning some.
    Unbalanced,
    /// As many run one way as the other, so the surface is closed there.
    Junction,
}

/// `operand` tells whose a face is, and never decreases.
pub fn irregular_edges(
    faces: (usize, impl Fn(usize) -> [u32; 3] + Sync),
    operand: impl Fn(usize) -> usize + Sync,
    vertices: usize,
    workers: &Workers,
) -> Vec<IrregularEdge> {
    let if_irregular = |copies: &[HalfEdge]| {
        let (ends, forward) =
            (copies[0].ends, copies.iter().filter(|edge| edge.is_forward()).count());
        let kind = match copies.len() {
            len if ends[0] == ends[1] || len == 2 && forward == 1 => return None,
            len if len % 2 == 1 => Irregularity::Open,
            len if len != 2 * forward => Irregularity::Unbalanced,
            _ => Irregularity::Junction,
        };
        Some(IrregularEdge { operand: operand(copies[0].face()), kind, ends })
    };
    let search = |edges: Vec<HalfEdge>| {
        let copies =
            edges.chunk_by(|a, b| a.ends == b.ends && operand(a.face()) == operand(b.face()));
        copies.filter_map(if_irregular).collect::<Vec<_>>()
    };
    let mut all = Vec::new();
    half_edges(faces, vertices, workers, search, |more| all.extend(more));
    all
}
