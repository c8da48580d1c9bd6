//! Segments that lie along each other, as pieces that do not.
//!
//! `n` nested segments on one line run along `n²` edges in all. So the line is cut at their ends,
//! and each piece is kept once. Which segments cover a piece is held in a segment tree.

use crate::points::key;
use exact_predicates::{cross2d, orient2d};

pub struct Merged {
    pub pieces: Vec<[u32; 2]>,
    /// Node `pieces.len() + i` is piece `i`, and node `j` holds `2j` and `2j + 1`. A segment is
    /// listed in the few nodes that together make up its pieces.
    covers: Vec<Vec<u32>>,
}

impl Merged {
    /// For finite points.
    pub fn new(points: &[[f64; 2]], segments: &[[u32; 2]]) -> Self {
        let at = |point: u32| points[point as usize];
        let forward = |&[a, b]: &[u32; 2]| if at(a) < at(b) { [a, b] } else { [b, a] };
        let mut sorted: Vec<([u32; 2], u32)> =
            segments.iter().map(forward).zip(0..).filter(|&([a, b], _)| at(a) != at(b)).collect();
        // By direction, and parallel lines from right to left.
        let by_line = |first: &([u32; 2], u32), second: &([u32; 2], u32)| {
            let ([a, b], [c, d]) = (first.0.map(at), second.0.map(at));
            0.cmp(&(cross2d(a, b, c, d) as i8)).then_with(|| 0.cmp(&(orient2d(a, b, c) as i8)))
        };
        sorted.sort_by(by_line);
        let (mut pieces, mut spans) = (Vec::new(), Vec::new());
        for line in sorted.chunk_by(|a, b| by_line(a, b).is_eq()) {
            let mut ends: Vec<_> = line
                .iter()
                .enumerate()
                .flat_map(|(i, &(ends, _))| {
                    [0, 1].map(|end| (key(at(ends[end])), ends[end], i, end))
                })
                .collect();
            ends.sort_unstable();
            let (first, mut depth, mut last) = (spans.len(), 0, 0);
            spans.extend(line.iter().map(|&(_, segment)| (segment, [0; 2])));
            for together in ends.chunk_by(|a, b| a.0 == b.0) {
                pieces.extend((depth > 0).then_some([last, together[0].1]));
                last = together[0].1;
                for &(_, _, i, end) in together {
                    spans[first + i].1[end] = pieces.len();
                    depth += [1, -1][end];
                }
            }
        }
        let mut covers = vec![Vec::new(); 2 * pieces.len()];
        for (segment, span) in spans {
            let [mut start, mut end] = span.map(|piece| piece + pieces.len());
            while start < end {
                if start % 2 == 1 {
                    covers[start].push(segment);
                }
                if end % 2 == 1 {
                    covers[end - 1].push(segment);
                }
                (start, end) = (start.div_ceil(2), end / 2);
            }
        }
        Self { pieces, covers }
    }

    /// The segments that cover a piece, in several lists.
    pub fn owners(&self, piece: usize) -> impl Iterator<Item = &[u32]> {
        let nodes = std::iter::successors(Some(self.pieces.len() + piece), |&node| {
            (node > 1).then_some(node / 2)
        });
        nodes.map(|node| &self.covers[node][..])
    }

    pub fn first_owner(&self, piece: usize) -> usize {
        *self.owners(piece).filter_map(<[u32]>::first).min().expect("a piece is covered") as usize
    }
}

/// The segments that are cut in, and how they come from the outline's.
#[derive(Clone, Copy)]
pub struct Pieces<'a> {
    pub ends: &'a [[u32; 2]],
    /// For each, the one that it was split from.
    pub unsplit: Option<&'a [u32]>,
    pub merged: Option<&'a Merged>,
}

impl Pieces<'_> {
    fn unsplit(self, piece: usize) -> usize {
        self.unsplit.map_or(piece, |owners| owners[piece] as usize)
    }

    /// Visits the outline's segments that a piece is part of.
    pub fn owners(self, piece: usize, mut visit: impl FnMut(usize)) {
        match self.merged {
            Some(merged) => {
                merged.owners(self.unsplit(piece)).flatten().for_each(|&own| visit(own as usize))
            }
            None => visit(self.unsplit(piece)),
        }
    }

    pub fn owner_count(self, piece: usize) -> usize {
        self.merged.map_or(1, |merged| merged.owners(self.unsplit(piece)).map(<[u32]>::len).sum())
    }
}
