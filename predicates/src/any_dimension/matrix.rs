//! The matrix of a query, and its determinant by minors, written once for every type of number.

use crate::formula::algebra::Algebra;
use crate::formula::bounds::Bounds;
use crate::formula::node::Node;

pub const MAX_ORDER: usize = 9;

/// A matrix of rows of `D` inputs, with their squared lengths appended if `LIFTED`. With `HAS_ORIGIN`, one
/// more row follows, which is subtracted from the others.
pub struct Matrix<const D: usize, const LIFTED: bool, const HAS_ORIGIN: bool>;

/// The determinant is not written out as a tree. It is homogeneous, so no operation needs its own node.
pub const ANY_NODE: &Node = &Node::summary(1, 1, 1);

impl<const D: usize, const LIFTED: bool, const HAS_ORIGIN: bool> Matrix<D, LIFTED, HAS_ORIGIN> {
    pub const ORDER: usize = D + LIFTED as usize;
    pub const DEGREE: u32 = D as u32 + 2 * LIFTED as u32;

    /// The sum of the coefficients: `ORDER!` terms, each with `D` squares if it is lifted.
    pub const WEIGHT: u64 = {
        let (mut weight, mut order) = (if LIFTED { D as u64 } else { 1 }, 1);
        while order <= Self::ORDER as u64 {
            weight *= order;
            order += 1;
        }
        weight
    };

    /// By the rules of [`Node`]. A difference rounds once, and a lift is a sum of `D` squares of those. A
    /// minor of order `k` is a sum of `k` products of an entry and a smaller minor.
    pub const BOUNDS: Bounds = {
        let (mut roundings, mut order) = (1, 2);
        while order <= Self::ORDER as u32 {
            let entry = if order as usize > D { 3 + (D as u32 - 1) } else { 1 };
            roundings += entry + 1 + (order - 1);
            order += 1;
        }
        Bounds::of::<f64>(&Node::summary(Self::DEGREE, Self::WEIGHT, roundings))
    };

    #[cfg_attr(optimized, inline(always))]
    pub fn leaf<A: Algebra>(algebra: &A, row: usize, axis: usize) -> A::Value {
        if HAS_ORIGIN {
            algebra.difference(row * D + axis, Self::ORDER * D + axis)
        } else {
            algebra.input(row * D + axis)
        }
    }

    #[cfg_attr(optimized, inline(always))]
    pub fn row<A: Algebra>(algebra: &A, row: usize, entries: &mut Row<A>) {
        for (axis, entry) in entries[..D].iter_mut().enumerate() {
            *entry = Self::leaf(algebra, row, axis);
        }
        for axis in 0..if LIFTED { D } else { 0 } {
            let square = algebra.product(ANY_NODE, entries[axis], entries[axis]);
            entries[D] =
                if axis == 0 { square } else { algebra.sum(ANY_NODE, entries[D], square, false) };
        }
    }

    /// Where operations are short, straight-line code pays up to order 7: that is `UNROLLED`.
    #[cfg_attr(optimized, inline(always))]
    pub fn determinant<A: Algebra, const UNROLLED: bool>(algebra: &A) -> A::Value {
        Self::of_rows::<A, UNROLLED>(
            algebra,
            #[inline(always)]
            |row, entries| Self::row(algebra, row, entries),
        )
    }

    /// The determinant of this order whose rows `fill` gives.
    #[cfg_attr(optimized, inline(always))]
    pub fn of_rows<A: Algebra, const UNROLLED: bool>(
        algebra: &A,
        fill: impl Fn(usize, &mut Row<A>),
    ) -> A::Value {
        // Clearing the table takes time, so small matrices get a small one.
        if const { Self::ORDER <= 5 } {
            Self::by_minors::<A, 32, UNROLLED>(algebra, fill)
        } else if const { Self::ORDER <= 7 } {
            Self::by_minors::<A, 128, UNROLLED>(algebra, fill)
        } else {
            Self::by_minors::<A, { 1 << MAX_ORDER }, false>(algebra, fill)
        }
    }

    /// `minors[set]` is the minor of that set of rows, and as many of the first columns.
    #[cfg_attr(optimized, inline(always))]
    fn by_minors<A: Algebra, const SETS: usize, const UNROLLED: bool>(
        algebra: &A,
        fill: impl Fn(usize, &mut Row<A>),
    ) -> A::Value {
        let zero = algebra.constant(0);
        let (mut rows, mut minors) = ([[zero; MAX_ORDER]; MAX_ORDER], [zero; SETS]);
        for row in 0..Self::ORDER {
            fill(row, &mut rows[row]);
            minors[1 << row] = rows[row][0];
        }
        macro_rules! orders {
            ($($order:literal)+) => {$(
                if const { $order <= Self::ORDER } {
                    expand::<A, $order, SETS, UNROLLED>(algebra, const { Sets::<$order>::among(Self::ORDER) }, &rows, &mut minors);
                }
            )+};
        }
        orders!(2 3 4 5 6 7 8 9);
        minors[(1 << Self::ORDER) - 1]
    }
}

pub type Row<A> = [<A as Algebra>::Value; MAX_ORDER];

/// The sets of `K` rows in increasing order, each as its bits and its members.
struct Sets<const K: usize>;

impl<const K: usize> Sets<K> {
    /// How many have only the first `rows`. They come first.
    const fn among(rows: usize) -> usize {
        let (mut count, mut i) = (1, 0);
        while i < K {
            (count, i) = (count * rows.saturating_sub(i) / (i + 1), i + 1);
        }
        count
    }

    const ALL: &'static [(u16, [u8; K]); 126] = &{
        let (mut all, mut len, mut set) = ([(0, [0; K]); 126], 0, 0u16);
        while set < 1 << MAX_ORDER {
            if set.count_ones() as usize == K {
                let (mut rest, mut i) = (set, 0);
                while rest != 0 {
                    (all[len].1[i], rest, i) =
                        (rest.trailing_zeros() as u8, rest & (rest - 1), i + 1);
                }
                (all[len].0, len) = (set, len + 1);
            }
            set += 1;
        }
        all
    };
}

/// Finds the first `count` minors of order `K`, each along its last column.
#[cfg_attr(optimized, inline(always))]
fn expand<A: Algebra, const K: usize, const SETS: usize, const UNROLLED: bool>(
    algebra: &A,
    count: usize,
    rows: &[Row<A>; MAX_ORDER],
    minors: &mut [A::Value; SETS],
) {
    if const { cfg!(optimized) && UNROLLED } {
        macro_rules! sets {
            ($($i:literal)+) => {$(
                if const { $i < Sets::<K>::among(SETS.ilog2() as usize) } && $i < count {
                    minor(algebra, const { Sets::<K>::ALL[$i] }, rows, minors);
                }
            )+};
        }
        sets!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31 32 33 34);
    } else {
        for &set in &Sets::<K>::ALL[..count] {
            minor(algebra, set, rows, minors);
        }
    }
}

#[cfg_attr(optimized, inline(always))]
fn minor<A: Algebra, const K: usize, const SETS: usize>(
    algebra: &A,
    (set, members): (u16, [u8; K]),
    rows: &[Row<A>; MAX_ORDER],
    minors: &mut [A::Value; SETS],
) {
    let mut sum = minors[0];
    for i in (0..K).rev() {
        let rest = minors[usize::from(set ^ 1 << members[i]) % SETS];
        let term = algebra.product(ANY_NODE, rows[usize::from(members[i])][K - 1], rest);
        sum = if i == K - 1 { term } else { algebra.sum(ANY_NODE, sum, term, (K - i) % 2 == 0) };
    }
    minors[usize::from(set) % SETS] = sum;
}
