//! A tree of bounding boxes.

use crate::workers::{GRAIN, Workers};
use std::array::from_fn;

/// The most items in a leaf.
const LEAF: usize = 8;

/// From this depth on, nodes are halved by count, which bounds the recursion.
const MAX_UNEVEN_DEPTH: usize = 48;

#[derive(Clone, Copy)]
pub struct Bounds<const D: usize> {
    pub low: [f64; D],
    pub high: [f64; D],
}

impl<const D: usize> Bounds<D> {
    const EMPTY: Self = Self { low: [f64::MAX; D], high: [f64::MIN; D] };

    #[inline]
    pub fn around(points: impl IntoIterator<Item = [f64; D]>) -> Self {
        let boxes = points.into_iter().map(|point| Self { low: point, high: point });
        boxes.fold(Self::EMPTY, Self::joined)
    }

    #[inline]
    fn joined(self, other: Self) -> Self {
        Self {
            low: from_fn(|i| if other.low[i] < self.low[i] { other.low[i] } else { self.low[i] }),
            high: from_fn(
                |i| if other.high[i] > self.high[i] { other.high[i] } else { self.high[i] },
            ),
        }
    }

    #[inline]
    pub fn meets(&self, other: &Self) -> bool {
        (0..D).fold(true, |meets, axis| {
            meets & (self.low[axis] <= other.high[axis]) & (other.low[axis] <= self.high[axis])
        })
    }

    pub fn corners(&self) -> impl Iterator<Item = [f64; D]> {
        (0..1 << D).map(|bits: usize| from_fn(|axis| [self.low, self.high][bits >> axis & 1][axis]))
    }

    /// The longest side, and its axis.
    pub fn size(&self) -> (f64, usize) {
        let sides = (0..D).map(|axis| (self.high[axis] - self.low[axis], axis));
        sides.fold((0.0, 0), |longest, side| if side.0 > longest.0 { side } else { longest })
    }
}

/// Nodes are cut in the middle of their longest side, which keeps separate clusters apart.
pub struct Tree<T, const D: usize> {
    items: Vec<(T, Bounds<D>)>,
    /// Each is followed by its first half. The root is the first.
    nodes: Vec<Node<D>>,
}

#[derive(Clone, Copy)]
struct Node<const D: usize> {
    bounds: Bounds<D>,
    start: u32,
    len: u32,
    /// How many places further on the second half is, or 0 in a leaf.
    second: u32,
}

/// The centre of an item's box, and the item's place in the input.
type Centre<const D: usize> = ([f64; D], u32);

/// Appends the nodes over `centres`, which are the items from `start` on, without their bounds.
fn arrange<const D: usize>(
    centres: &mut [Centre<D>],
    (start, depth): (usize, usize),
    nodes: &mut Vec<Node<D>>,
    workers: &Workers,
) {
    let (own, len) = (nodes.len(), centres.len());
    nodes.push(Node { bounds: Bounds::EMPTY, start: start as u32, len: len as u32, second: 0 });
    if len <= LEAF {
        return;
    }
    let sample = (0..len.min(32)).map(|i| centres[if len > 32 { i * len / 32 } else { i }].0);
    let sample = Bounds::around(sample);
    let axis = sample.size().1;
    let (middle, mut below) = (sample.low[axis] / 2.0 + sample.high[axis] / 2.0, 0);
    for i in 0..len {
        let is_below = centres[i].0[axis] < middle;
        centres.swap(i, below);
        below += usize::from(is_below);
    }
    if below == 0 || below == len || depth >= MAX_UNEVEN_DEPTH {
        below = len / 2;
        centres.select_nth_unstable_by(below, |a, b| a.0[axis].total_cmp(&b.0[axis]));
    }
    let (first, second) = centres.split_at_mut(below);
    let places = [(start, depth + 1), (start + below, depth + 1)];
    if len > 4 * GRAIN && depth < 4 {
        let mut later = Vec::new();
        workers.join(
            || arrange(first, places[0], nodes, workers),
            || arrange(second, places[1], &mut later, workers),
        );
        nodes[own].second = (nodes.len() - own) as u32;
        nodes.extend(later);
    } else {
        arrange(first, places[0], nodes, workers);
        nodes[own].second = (nodes.len() - own) as u32;
        arrange(second, places[1], nodes, workers);
    }
}

impl<T: Copy + Send + Sync, const D: usize> Tree<T, D> {
    pub fn new(items: impl Iterator<Item = (T, Bounds<D>)>) -> Self {
        let items: Vec<_> = items.collect();
        Self::of(items.len(), |i| items[i], &Workers::one())
    }

    /// A tree of `len` items, each of which is asked for twice.
    pub fn of(
        len: usize,
        item: impl Fn(usize) -> (T, Bounds<D>) + Sync,
        workers: &Workers,
    ) -> Self {
        let centre = |own: Bounds<D>| from_fn(|axis| own.low[axis] / 2.0 + own.high[axis] / 2.0);
        let mut centres = workers.gather(len, |range| range.map(|i| (centre(item(i).1), i as u32)));
        let mut nodes = Vec::with_capacity(len / 2);
        arrange(&mut centres, (0, 0), &mut nodes, workers);
        let items = workers.gather(len, |range| range.map(|i| item(centres[i].1 as usize)));
        let mut tree = Self { items, nodes };
        for node in (0..tree.nodes.len()).rev() {
            tree.nodes[node].bounds = match tree.halves(node) {
                Some([first, second]) => tree.bounds(first).joined(*tree.bounds(second)),
                None => tree.items(node).iter().fold(Bounds::EMPTY, |all, own| all.joined(own.1)),
            };
        }
        tree
    }
}

impl<T: Copy, const D: usize> Tree<T, D> {
    /// Nodes are numbered from 0, each before its halves.
    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }

    #[inline]
    pub fn bounds(&self, node: usize) -> &Bounds<D> {
        &self.nodes[node].bounds
    }

    #[inline]
    pub fn items(&self, node: usize) -> &[(T, Bounds<D>)] {
        &self.items[self.nodes[node].start as usize..][..self.nodes[node].len as usize]
    }

    #[inline]
    pub fn halves(&self, node: usize) -> Option<[usize; 2]> {
        let second = self.nodes[node].second as usize;
        (second != 0).then_some([node + 1, node + second])
    }

    /// Whether `test` holds for an item. Only boxes that pass `may_hold` are opened.
    pub fn any(
        &self,
        may_hold: impl Fn(&Bounds<D>) -> bool,
        mut test: impl FnMut(T) -> bool,
    ) -> bool {
        !self.items.is_empty() && self.search(0, &may_hold, &|_| false, &mut test)
    }

    /// [`any`](Self::any) below one node, and not within those that `is_ruled_out`.
    pub fn search(
        &self,
        node: usize,
        may_hold: &impl Fn(&Bounds<D>) -> bool,
        is_ruled_out: &impl Fn(usize) -> bool,
        test: &mut impl FnMut(T) -> bool,
    ) -> bool {
        may_hold(self.bounds(node))
            && !is_ruled_out(node)
            && match self.halves(node) {
                Some([first, second]) => {
                    self.search(first, may_hold, is_ruled_out, test)
                        || self.search(second, may_hold, is_ruled_out, test)
                }
                None => self.items(node).iter().any(|(item, own)| may_hold(own) && test(*item)),
            }
    }

    /// Pairs of nodes with at most `size` items each. Any two items whose boxes meet are in just one.
    pub fn node_pairs(&self, size: usize) -> Vec<[usize; 2]> {
        let (mut pending, mut pairs) = (vec![[0, 0]], Vec::new());
        while let Some([a, b]) = pending.pop() {
            let [a, b] = if self.nodes[a].len < self.nodes[b].len { [b, a] } else { [a, b] };
            match self.halves(a).filter(|_| self.items(a).len() > size) {
                _ if !self.bounds(a).meets(self.bounds(b)) => {}
                Some([first, second]) if a == b => {
                    pending.extend([[first, second], [second, second], [first, first]])
                }
                Some(halves) => pending.extend(halves.map(|half| [half, b])),
                None => pairs.push([a, b]),
            }
        }
        pairs
    }

    /// Whether `test` holds for an item of each node, or two of one node, whose boxes meet. It sees
    /// each such pair once at most, and none from nodes that `are_apart`.
    pub fn any_pair(
        &self,
        [a, b]: [usize; 2],
        are_apart: &impl Fn(usize, usize) -> bool,
        test: &mut impl FnMut(T, T) -> bool,
    ) -> bool {
        if a != b {
            return self.between(a, b, are_apart, test);
        }
        let Some([first, second]) = self.halves(a) else {
            let items = self.items(a);
            return (1..items.len()).any(|i| Self::against(&items[i], &items[..i], test));
        };
        [[first, first], [second, second], [first, second]]
            .into_iter()
            .any(|pair| self.any_pair(pair, are_apart, test))
    }

    #[inline]
    fn between(
        &self,
        a: usize,
        b: usize,
        are_apart: &impl Fn(usize, usize) -> bool,
        test: &mut impl FnMut(T, T) -> bool,
    ) -> bool {
        self.bounds(a).meets(self.bounds(b)) && !are_apart(a, b) && self.open(a, b, are_apart, test)
    }

    fn open(
        &self,
        a: usize,
        b: usize,
        are_apart: &impl Fn(usize, usize) -> bool,
        test: &mut impl FnMut(T, T) -> bool,
    ) -> bool {
        let (larger, other) = if self.nodes[a].len < self.nodes[b].len { (b, a) } else { (a, b) };
        match self.halves(larger) {
            Some([first, second]) => {
                self.between(first, other, are_apart, test)
                    || self.between(second, other, are_apart, test)
            }
            None => self.items(larger).iter().any(|own| {
                own.1.meets(self.bounds(other)) && Self::against(own, self.items(other), test)
            }),
        }
    }

    /// Whether boxes meet is a coin toss, so that is found for all before any branch.
    #[inline]
    fn against(
        own: &(T, Bounds<D>),
        leaf: &[(T, Bounds<D>)],
        test: &mut impl FnMut(T, T) -> bool,
    ) -> bool {
        let mut hits =
            leaf.iter().rfold(0, |hits, other| hits << 1 | u32::from(own.1.meets(&other.1)));
        while hits != 0 && !test(own.0, leaf[hits.trailing_zeros() as usize].0) {
            hits &= hits - 1;
        }
        hits != 0
    }
}
