//! A tree of bounding boxes.

use crate::workers::{GRAIN, Workers};
use std::array::from_fn;

/// The most items in a leaf.
const LEAF: usize = 12;

/// From this depth on, nodes are halved by count, which bounds the recursion.
const MAX_UNEVEN_DEPTH: usize = 48;

#[derive(Clone, Copy)]
pub struct Bounds<const D: usize> {
    pub low: [f64; D],
    pub high: [f64; D],
}

impl<const D: usize> Bounds<D> {
    pub const EMPTY: Self = Self { low: [f64::MAX; D], high: [f64::MIN; D] };

    #[inline]
    pub fn around(points: impl IntoIterator<Item = [f64; D]>) -> Self {
        let boxes = points.into_iter().map(|point| Self { low: point, high: point });
        boxes.fold(Self::EMPTY, Self::joined)
    }

    #[inline]
    pub fn joined(self, other: Self) -> Self {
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

    #[inline]
    pub fn holds(&self, other: &Self) -> bool {
        (0..D).all(|axis| self.low[axis] <= other.low[axis] && other.high[axis] <= self.high[axis])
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

impl Bounds<3> {
    pub fn grown(self, margin: f64) -> Self {
        Self { low: self.low.map(|x| x - margin), high: self.high.map(|x| x + margin) }
    }

    /// Whether the box is surely beside the line through two points, as seen along some axis. Each product
    /// errs by under 2^-51 of itself, or by underflow. One that overflows shows nothing.
    #[inline]
    pub fn misses_line(&self, [p, q]: [[f64; 3]; 2]) -> bool {
        let range = |x: usize, y: usize| {
            let [a, b] = [self.low[x], self.high[x]].map(|end| (end - p[x]) * (q[y] - p[y]));
            let slack = (a.abs() + b.abs()) * (4.0 * f64::EPSILON) + f64::MIN_POSITIVE;
            if a < b { [a - slack, b + slack] } else { [b - slack, a + slack] }
        };
        [[0, 1], [1, 2], [2, 0]].iter().fold(false, |misses, &[x, y]| {
            let (first, second) = (range(x, y), range(y, x));
            misses | (first[1] < second[0]) | (second[1] < first[0])
        })
    }
}

/// A node is cut in the middle of the range of its boxes' lower or upper ends, on the axis where that
/// is widest. This keeps separate clusters apart, and also long items from short ones.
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

/// Appends the nodes over `items`, which are those from `start` on. Returns their bounds.
fn arrange<T: Copy + Send, const D: usize>(
    items: &mut [(T, Bounds<D>)],
    (start, depth): (usize, usize),
    nodes: &mut Vec<Node<D>>,
    (workers, cut): (&Workers, &impl Cut<T, D>),
) -> Bounds<D> {
    let (own, len) = (nodes.len(), items.len());
    nodes.push(Node { bounds: Bounds::EMPTY, start: start as u32, len: len as u32, second: 0 });
    if len <= LEAF {
        nodes[own].bounds = items.iter().fold(Bounds::EMPTY, |all, item| all.joined(item.1));
        return nodes[own].bounds;
    }
    workers.checkpoint();
    let below = Some(depth).filter(|&depth| depth < MAX_UNEVEN_DEPTH).map(|_| cut(items));
    let below =
        below.filter(|&below| below > 0 && below < len).unwrap_or_else(|| cut_by_count(items));
    let (first, second) = items.split_at_mut(below);
    let places = [(start, depth + 1), (start + below, depth + 1)];
    nodes[own].bounds = if len > 4 * GRAIN && depth < 4 && workers.are_several() {
        let mut later = Vec::new();
        let (first, second) = workers.join(
            || arrange(first, places[0], nodes, (workers, cut)),
            || arrange(second, places[1], &mut later, (workers, cut)),
        );
        nodes[own].second = (nodes.len() - own) as u32;
        nodes.extend(later);
        first.joined(second)
    } else {
        let first = arrange(first, places[0], nodes, (workers, cut));
        nodes[own].second = (nodes.len() - own) as u32;
        first.joined(arrange(second, places[1], nodes, (workers, cut)))
    };
    nodes[own].bounds
}

/// Puts the items of the first half first, and returns their number.
pub trait Cut<T, const D: usize>: Fn(&mut [(T, Bounds<D>)]) -> usize + Sync {}

impl<T, const D: usize, F: Fn(&mut [(T, Bounds<D>)]) -> usize + Sync> Cut<T, D> for F {}

/// Some of the items, evenly spaced.
pub fn sample<T>(items: &[T]) -> std::iter::StepBy<std::slice::Iter<'_, T>> {
    items.iter().step_by(if items.len() > 64 { items.len() / 32 } else { 2 })
}

/// Whether an item is below is a coin toss, so each is moved and only the count differs.
#[inline]
pub fn partition<T>(items: &mut [T], is_below: impl Fn(&T) -> bool) -> usize {
    let mut below = 0;
    for i in 0..items.len() {
        let step = usize::from(is_below(&items[i]));
        items.swap(i, below);
        below += step;
    }
    below
}

pub fn cut_by_boxes<T, const D: usize>(items: &mut [(T, Bounds<D>)]) -> usize {
    let ranges = [
        Bounds::around(sample(items).map(|own| own.1.low)),
        Bounds::around(sample(items).map(|own| own.1.high)),
    ];
    let end = usize::from(ranges[1].size().0 > ranges[0].size().0);
    let axis = ranges[end].size().1;
    let middle = ranges[end].low[axis] / 2.0 + ranges[end].high[axis] / 2.0;
    partition(items, |item| [&item.1.low, &item.1.high][end][axis] < middle)
}

fn cut_by_count<T, const D: usize>(items: &mut [(T, Bounds<D>)]) -> usize {
    let centre = |own: &Bounds<D>| from_fn(|axis| own.low[axis] / 2.0 + own.high[axis] / 2.0);
    let axis = Bounds::<D>::around(items.iter().map(|item| centre(&item.1))).size().1;
    items.select_nth_unstable_by(items.len() / 2, |a, b| {
        centre(&a.1)[axis].total_cmp(&centre(&b.1)[axis])
    });
    items.len() / 2
}

impl<T: Copy + Send, const D: usize> Tree<T, D> {
    pub fn new(items: impl Iterator<Item = (T, Bounds<D>)>) -> Self {
        Self::of(items.collect(), cut_by_boxes, &Workers::one())
    }

    pub fn of(mut items: Vec<(T, Bounds<D>)>, cut: impl Cut<T, D>, workers: &Workers) -> Self {
        let mut nodes = Vec::with_capacity(items.len() / 2);
        arrange(&mut items, (0, 0), &mut nodes, (workers, &cut));
        Self { items, nodes }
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

    /// Visits the items whose boxes pass `may_hold`.
    pub fn each(&self, may_hold: impl Fn(&Bounds<D>) -> bool, mut visit: impl FnMut(T)) {
        self.any(may_hold, |item| {
            visit(item);
            false
        });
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

    /// Pairs of nodes below `roots`, with at most `size` items each. Any two items whose boxes meet are in just one.
    pub fn node_pairs(&self, roots: [usize; 2], size: usize) -> Vec<[usize; 2]> {
        let (mut pending, mut pairs) = (vec![roots], Vec::new());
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
    /// each such pair once at most, and none that the sieve rules out.
    pub fn any_pair(
        &self,
        [a, b]: [usize; 2],
        sieve: &impl Sieve,
        test: &mut impl FnMut(T, T) -> bool,
    ) -> bool {
        if a != b {
            return self.between(a, b, sieve, test);
        }
        let Some([first, second]) = self.halves(a) else {
            let items = self.items(a);
            return (1..items.len()).any(|i| Self::against(&items[i], &items[..i], u32::MAX, test));
        };
        [[first, first], [second, second], [first, second]]
            .into_iter()
            .any(|pair| self.any_pair(pair, sieve, test))
    }

    #[inline]
    fn between(
        &self,
        a: usize,
        b: usize,
        sieve: &impl Sieve,
        test: &mut impl FnMut(T, T) -> bool,
    ) -> bool {
        self.bounds(a).meets(self.bounds(b))
            && !sieve.are_apart(a, b)
            && self.open(a, b, sieve, test)
    }

    fn open(
        &self,
        a: usize,
        b: usize,
        sieve: &impl Sieve,
        test: &mut impl FnMut(T, T) -> bool,
    ) -> bool {
        let (larger, other) = if self.nodes[a].len < self.nodes[b].len { (b, a) } else { (a, b) };
        match self.halves(larger) {
            Some([first, second]) => {
                self.between(first, other, sieve, test) || self.between(second, other, sieve, test)
            }
            None => {
                let near = sieve.near(larger, other);
                let others = if near == 0 { return false } else { sieve.near(other, larger) };
                self.items(larger).iter().enumerate().any(|(i, own)| {
                    near >> i & 1 == 1
                        && own.1.meets(self.bounds(other))
                        && Self::against(own, self.items(other), others, test)
                })
            }
        }
    }

    /// Whether boxes meet is a coin toss, so that is found for all before any branch.
    #[inline]
    fn against(
        own: &(T, Bounds<D>),
        leaf: &[(T, Bounds<D>)],
        among: u32,
        test: &mut impl FnMut(T, T) -> bool,
    ) -> bool {
        let mut hits = among
            & leaf.iter().rfold(0, |hits, other| hits << 1 | u32::from(own.1.meets(&other.1)));
        while hits != 0 && !test(own.0, leaf[hits.trailing_zeros() as usize].0) {
            hits &= hits - 1;
        }
        hits != 0
    }
}

/// What a caller knows of the items, beyond their boxes.
pub trait Sieve {
    /// Whether no item of one node can meet any of the other.
    fn are_apart(&self, a: usize, b: usize) -> bool;

    /// The items of a leaf that may meet any of another node, one bit each.
    fn near(&self, leaf: usize, other: usize) -> u32;
}
