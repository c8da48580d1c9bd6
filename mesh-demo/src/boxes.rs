//! A balanced tree of bounding boxes.

use std::array::from_fn;
use std::ops::Range;

/// The most items in a leaf.
const LEAF: usize = 8;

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

/// Each node halves its items, so recursion goes as deep as the logarithm of their number.
pub struct Tree<T, const D: usize> {
    items: Vec<(T, Bounds<D>)>,
    /// The root is 1, and the halves of `i` are `2i` and `2i + 1`.
    boxes: Vec<Bounds<D>>,
}

#[derive(Clone, Copy)]
struct Node {
    index: usize,
    start: usize,
    len: usize,
}

impl Node {
    fn halves(self) -> Option<[Self; 2]> {
        let (index, start, len) = (2 * self.index, self.start, self.len / 2);
        let second = Self { index: index + 1, start: start + len, len: self.len - len };
        (self.len > LEAF).then_some([Self { index, start, len }, second])
    }

    fn range(self) -> Range<usize> {
        self.start..self.start + self.len
    }
}

impl<T: Copy, const D: usize> Tree<T, D> {
    pub fn new(items: impl Iterator<Item = (T, Bounds<D>)>) -> Self {
        let items: Vec<_> = items.collect();
        let centre = |own: &Bounds<D>| from_fn(|axis| own.low[axis] / 2.0 + own.high[axis] / 2.0);
        let mut centres: Vec<_> = items.iter().map(|item| centre(&item.1)).zip(0..).collect();
        Self::arrange(&mut centres);
        let mut tree = Self {
            boxes: vec![Bounds::EMPTY; 2 * items.len().div_ceil(LEAF).next_power_of_two()],
            items: centres.iter().map(|&(_, i)| items[i]).collect(),
        };
        tree.measure(tree.root());
        tree
    }

    fn root(&self) -> Node {
        Node { index: 1, start: 0, len: self.items.len() }
    }

    fn arrange(centres: &mut [([f64; D], usize)]) {
        if centres.len() > LEAF {
            let sample = centres.iter().step_by(1 + centres.len() / 32).map(|centre| centre.0);
            let (axis, middle) = (Bounds::around(sample).size().1, centres.len() / 2);
            centres.select_nth_unstable_by(middle, |a, b| a.0[axis].total_cmp(&b.0[axis]));
            Self::arrange(&mut centres[..middle]);
            Self::arrange(&mut centres[middle..]);
        }
    }

    fn measure(&mut self, node: Node) -> Bounds<D> {
        self.boxes[node.index] = match node.halves() {
            Some([first, second]) => self.measure(first).joined(self.measure(second)),
            None => {
                self.items[node.range()].iter().fold(Bounds::EMPTY, |all, own| all.joined(own.1))
            }
        };
        self.boxes[node.index]
    }

    /// Whether `test` holds for an item. Only boxes that pass `may_hold` are opened.
    pub fn any(
        &self,
        may_hold: impl Fn(&Bounds<D>) -> bool,
        mut test: impl FnMut(T) -> bool,
    ) -> bool {
        !self.items.is_empty() && self.search(self.root(), &may_hold, &mut test)
    }

    fn search(
        &self,
        node: Node,
        may_hold: &impl Fn(&Bounds<D>) -> bool,
        test: &mut impl FnMut(T) -> bool,
    ) -> bool {
        may_hold(&self.boxes[node.index])
            && match node.halves() {
                Some([first, second]) => {
                    self.search(first, may_hold, test) || self.search(second, may_hold, test)
                }
                None => {
                    self.items[node.range()].iter().any(|(item, own)| may_hold(own) && test(*item))
                }
            }
    }
}

impl<T: Copy, const D: usize> Tree<T, D> {
    /// Whether `test` holds for two items whose boxes meet. It sees each such pair once at most.
    /// Now and then `progress` is told how many items have been paired among themselves.
    pub fn any_pair(&self, test: &mut impl FnMut(T, T) -> bool, progress: &dyn Fn(usize)) -> bool {
        self.within(self.root(), test, progress)
    }

    fn within(
        &self,
        node: Node,
        test: &mut impl FnMut(T, T) -> bool,
        progress: &dyn Fn(usize),
    ) -> bool {
        if node.len > 4096 {
            progress(node.start);
        }
        let Some([first, second]) = node.halves() else {
            let items = &self.items[node.range()];
            return (1..items.len()).any(|i| Self::against(&items[i], &items[..i], test));
        };
        self.within(first, test, progress)
            || self.within(second, test, progress)
            || self.between(first, second, test)
    }

    fn between(&self, a: Node, b: Node, test: &mut impl FnMut(T, T) -> bool) -> bool {
        let (larger, other) = if a.len < b.len { (b, a) } else { (a, b) };
        let others = &self.boxes[other.index];
        self.boxes[larger.index].meets(others)
            && match larger.halves() {
                Some([first, second]) => {
                    self.between(first, other, test) || self.between(second, other, test)
                }
                None => self.items[larger.range()].iter().any(|own| {
                    own.1.meets(others) && Self::against(own, &self.items[other.range()], test)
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
