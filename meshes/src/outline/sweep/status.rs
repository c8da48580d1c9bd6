//! The segments that the sweep line meets, from the bottom up.

use std::cmp::Ordering;

/// Blocks are halved past this length, so that an edit moves little.
const BLOCK: usize = 512;

/// There is always a block, and only a lone one may be empty.
pub struct Status(Vec<Vec<u32>>);

/// Where some consecutive segments are.
pub struct Run {
    block: usize,
    range: std::ops::Range<usize>,
    pub below: Option<u32>,
    pub above: Option<u32>,
}

impl Status {
    pub fn new() -> Self {
        Self(vec![Vec::new()])
    }

    /// The segments through a point, given how each lies against it.
    #[inline]
    pub fn find(&mut self, place: impl Fn(u32) -> Ordering) -> Run {
        let blocks = &mut self.0;
        let block =
            blocks[..blocks.len() - 1].partition_point(|own| place(own[own.len() - 1]).is_lt());
        let start = blocks[block].partition_point(|&segment| place(segment).is_lt());
        let mut end = start;
        let above = loop {
            let next = blocks[block].get(end).or_else(|| blocks.get(block + 1)?.first()).copied();
            if next.is_none_or(|segment| place(segment).is_gt()) {
                break next;
            }
            if end == blocks[block].len() {
                let following = blocks.remove(block + 1);
                blocks[block].extend(following);
            }
            end += 1;
        };
        let below =
            blocks[block][..start].last().or_else(|| blocks[..block].last()?.last()).copied();
        Run { block, range: start..end, below, above }
    }

    pub fn segments(&self, run: &Run) -> &[u32] {
        &self.0[run.block][run.range.clone()]
    }

    pub fn replace(&mut self, run: Run, segments: &[u32]) {
        let block = &mut self.0[run.block];
        if segments.len() == run.range.len() {
            return block[run.range].copy_from_slice(segments);
        }
        block.splice(run.range, segments.iter().copied());
        if block.len() > BLOCK || block.is_empty() && self.0.len() > 1 {
            let parts: Vec<_> =
                self.0[run.block].chunks(BLOCK / 2 + 1).map(<[u32]>::to_vec).collect();
            self.0.splice(run.block..=run.block, parts);
        }
    }
}
