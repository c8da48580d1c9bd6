//! Lists of faces in one order that does not depend on how they came, and their edges.

use super::weights::{Weight, Weights, Winding};
use crate::workers::{GRAIN, Workers};

pub const NO_PARENT: u32 = u32::MAX;

#[derive(Clone, Copy, Debug, Default)]
pub struct Face {
    pub corners: [u32; 3],
    pub weight: Weight,
    /// An uncut face that this one is the first piece of: the one at its first corner, along its
    /// first edge. The winding numbers beside that piece can be found from floats alone.
    pub parent: u32,
}

/// Sorts by `bucket`, which is under `buckets`, and then by `key`. Few items share a bucket.
fn sorted<T: Copy + Default + Send, K: Ord>(
    items: impl Iterator<Item = T> + Clone,
    buckets: usize,
    bucket: impl Fn(&T) -> u32 + Sync,
    key: impl Fn(&T) -> K + Sync,
    workers: &Workers,
) -> Vec<T> {
    let mut starts = vec![0u32; buckets + 1];
    items.clone().for_each(|item| starts[bucket(&item) as usize + 1] += 1);
    (0..buckets).for_each(|i| starts[i + 1] += starts[i]);
    let mut sorted = vec![T::default(); starts[buckets] as usize];
    items.for_each(|item| {
        let place = &mut starts[bucket(&item) as usize];
        sorted[*place as usize] = item;
        *place += 1;
    });
    let sort = |run: &mut [T]| {
        run.chunk_by_mut(|a, b| bucket(a) == bucket(b))
            .for_each(|own| own.sort_unstable_by_key(&key))
    };
    if sorted.len() > GRAIN {
        let (first, second) = sorted.split_at_mut(starts[buckets / 2] as usize);
        workers.join(|| sort(first), || sort(second));
    } else {
        sort(&mut sorted);
    }
    sorted
}

/// Starts each face at its least corner, sorts them, and joins those on the same three vertices into
/// one with the sum of their weights. Those with a repeated vertex are dropped.
pub fn merged(
    mut faces: Vec<Face>,
    vertices: usize,
    weights: &mut Weights,
    workers: &Workers,
) -> Vec<Face> {
    faces.retain_mut(|face| {
        let [a, b, c] = face.corners;
        face.corners = if a < b && a < c {
            [a, b, c]
        } else if b < c {
            [b, c, a]
        } else {
            [c, a, b]
        };
        a != b && b != c && c != a
    });
    let key =
        |&Face { corners: [_, b, c], .. }: &Face| u64::from(b.min(c)) << 32 | u64::from(b.max(c));
    let all = sorted(faces.iter().copied(), vertices, |face| face.corners[0], key, workers);
    faces.clear();
    for copies in all.chunk_by(|a, b| a.corners[0] == b.corners[0] && key(a) == key(b)) {
        if let [face] = copies {
            faces.push(*face);
            continue;
        }
        let (mut sum, [a, b, c]) = (Winding::default(), copies[0].corners);
        for copy in copies {
            sum.add(
                weights.get(copy.weight),
                if copy.corners[1] < copy.corners[2] { 1 } else { -1 },
            );
        }
        let (weight, is_turned) = weights.name(&sum);
        let corners = if (b < c) != is_turned { [a, b, c] } else { [a, c, b] };
        faces.push(Face {
            corners,
            weight,
            parent: copies.iter().map(|copy| copy.parent).min().unwrap_or(NO_PARENT),
        });
    }
    faces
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

/// Sorted by their ends, and then by their faces.
pub fn half_edges(faces: &[Face], vertices: usize, workers: &Workers) -> Vec<HalfEdge> {
    let edges = faces.iter().zip(0..).flat_map(|(&Face { corners: [a, b, c], .. }, face)| {
        let edge = |a: u32, b: u32| HalfEdge {
            ends: [a.min(b), a.max(b)],
            code: 2 * face + u32::from(a < b),
        };
        [edge(a, b), edge(b, c), edge(c, a)]
    });
    sorted(
        edges,
        vertices,
        |edge| edge.ends[0],
        |edge| u64::from(edge.ends[1]) << 32 | u64::from(edge.code),
        workers,
    )
}
