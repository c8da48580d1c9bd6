//! A balanced tree of bounding boxes.

use std::array::from_fn;

#[derive(Clone, Copy)]
pub struct Bounds<const D: usize> {
    low: [f64; D],
    high: [f64; D],
}

impl<const D: usize> Bounds<D> {
    pub fn around(points: impl IntoIterator<Item = [f64; D]>) -> Self {
        points.into_iter().fold(
            Self { low: [f64::MAX; D], high: [f64::MIN; D] },
            |bounds, point| Self {
                low: from_fn(|axis| bounds.low[axis].min(point[axis])),
                high: from_fn(|axis| bounds.high[axis].max(point[axis])),
            },
        )
    }

    pub fn meets(&self, other: &Self) -> bool {
        (0..D).all(|axis| self.low[axis] <= other.high[axis] && other.low[axis] <= self.high[axis])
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

/// Each item is the root of the items around it: those before it form one half, and those after it
/// the other. So recursion goes as deep as the logarithm of their number.
pub struct Tree<T, const D: usize>(Vec<Node<T, D>>);

struct Node<T, const D: usize> {
    item: T,
    own: Bounds<D>,
    subtree: Bounds<D>,
}

impl<T: Copy, const D: usize> Tree<T, D> {
    pub fn new(items: impl Iterator<Item = (T, Bounds<D>)>) -> Self {
        let mut nodes: Vec<_> = items.map(|(item, own)| Node { item, own, subtree: own }).collect();
        Self::arrange(&mut nodes);
        Self(nodes)
    }

    fn arrange(nodes: &mut [Node<T, D>]) {
        if nodes.len() > 1 {
            let subtree =
                Bounds::around(nodes.iter().flat_map(|node| [node.own.low, node.own.high]));
            let axis = Bounds::around(nodes.iter().map(|node| node.own.low)).size().1;
            let (before, root, after) = nodes.select_nth_unstable_by(nodes.len() / 2, |a, b| {
                a.own.low[axis].total_cmp(&b.own.low[axis])
            });
            root.subtree = subtree;
            Self::arrange(before);
            Self::arrange(after);
        }
    }

    /// Whether `test` holds for an item. Only boxes that pass `may_hold` are opened.
    pub fn any(
        &self,
        may_hold: impl Fn(&Bounds<D>) -> bool,
        mut test: impl FnMut(T) -> bool,
    ) -> bool {
        Self::search(&self.0, &may_hold, &mut test)
    }

    fn search(
        nodes: &[Node<T, D>],
        may_hold: &impl Fn(&Bounds<D>) -> bool,
        test: &mut impl FnMut(T) -> bool,
    ) -> bool {
        let middle = nodes.len() / 2;
        nodes.get(middle).is_some_and(|root| {
            may_hold(&root.subtree)
                && (may_hold(&root.own) && test(root.item)
                    || Self::search(&nodes[..middle], may_hold, test)
                    || Self::search(&nodes[middle + 1..], may_hold, test))
        })
    }
}
