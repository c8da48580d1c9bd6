//! The matrix of a query, and its determinant by minors, written once for every type of number.

use crate::formula::bounds::Bounds;
use crate::formula::node::Node;

pub const MAX_ORDER: usize = 9;

/// A type of number that a determinant can be evaluated with.
pub trait Ring {
    type Value: Copy;
    /// A sum of products, which may be kept wider than a value.
    type Sum: Copy;
    /// Whether its operations are so short that straight-line code pays, up to order 7.
    const IS_UNROLLED: bool = true;

    /// The entry `a − b`, which is in this row and column.
    fn entry(&self, at: [usize; 2], a: f64, b: f64) -> Self::Value;
    fn product(&self, a: Self::Value, b: Self::Value) -> Self::Sum;
    /// `sum ± a · b`, for at most [`MAX_ORDER`] terms in all.
    fn add_product(
        &self,
        sum: Self::Sum,
        a: Self::Value,
        b: Self::Value,
        subtract: bool,
    ) -> Self::Sum;
    fn total(&self, sum: Self::Sum) -> Self::Value;
}

/// Rows of `D` numbers, less `origin`, with their squared lengths appended if `LIFTED`.
#[derive(Clone, Copy)]
pub struct Matrix<'a, const D: usize, const LIFTED: bool> {
    pub rows: &'a [[f64; D]],
    pub origin: [f64; D],
}

impl<const D: usize, const LIFTED: bool> Matrix<'_, D, LIFTED> {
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
    pub fn determinant<R: Ring>(self, ring: &R) -> R::Value {
        // Clearing the table takes time, so small matrices get a small one.
        if const { Self::ORDER <= 5 } {
            self.by_minors::<R, 32>(ring)
        } else if const { Self::ORDER <= 7 } {
            self.by_minors::<R, 128>(ring)
        } else {
            self.by_minors::<R, { 1 << MAX_ORDER }>(ring)
        }
    }

    /// `minors[set]` is the minor of that set of rows, and as many of the first columns.
    #[cfg_attr(optimized, inline(always))]
    fn by_minors<R: Ring, const SETS: usize>(self, ring: &R) -> R::Value {
        let filler = ring.entry([0, 0], 0.0, 0.0);
        let (mut columns, mut minors) = ([[filler; 16]; MAX_ORDER], [filler; SETS]);
        for (i, row) in self.rows[..Self::ORDER].iter().enumerate() {
            for axis in 0..D {
                columns[axis][i] = ring.entry([i, axis], row[axis], self.origin[axis]);
            }
            if LIFTED {
                let first = ring.product(columns[0][i], columns[0][i]);
                let sum = (1..D).fold(first, |sum, axis| {
                    ring.add_product(sum, columns[axis][i], columns[axis][i], false)
                });
                columns[D][i] = ring.total(sum);
            }
            minors[1 << i] = columns[0][i];
        }
        macro_rules! orders {
            ($($order:literal)+) => {$(
                if const { $order <= Self::ORDER } {
                    expand::<R, D, LIFTED, $order, SETS>(ring, &columns[$order - 1], &mut minors);
                }
            )+};
        }
        orders!(2 3 4 5 6 7 8 9);
        minors[(1 << Self::ORDER) - 1]
    }
}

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

/// Finds the minors of order `K`, each along its last column.
#[cfg_attr(optimized, inline(always))]
fn expand<R: Ring, const D: usize, const LIFTED: bool, const K: usize, const SETS: usize>(
    ring: &R,
    column: &[R::Value; 16],
    minors: &mut [R::Value; SETS],
) {
    let count = const { Sets::<K>::among(Matrix::<D, LIFTED>::ORDER) };
    if const { cfg!(optimized) && R::IS_UNROLLED && SETS <= 128 } {
        macro_rules! sets {
            ($($i:literal)+) => {$(
                if const { $i < Sets::<K>::among(Matrix::<D, LIFTED>::ORDER) } {
                    minor(ring, const { Sets::<K>::ALL[$i] }, column, minors);
                }
            )+};
        }
        sets!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31 32 33 34);
    } else {
        Sets::<K>::ALL[..count].iter().for_each(|&set| minor(ring, set, column, minors));
    }
}

#[cfg_attr(optimized, inline(always))]
fn minor<R: Ring, const K: usize, const SETS: usize>(
    ring: &R,
    (set, members): (u16, [u8; K]),
    column: &[R::Value; 16],
    minors: &mut [R::Value; SETS],
) {
    let factors = |i: usize| {
        (column[usize::from(members[i]) % 16], minors[usize::from(set ^ 1 << members[i]) % SETS])
    };
    let mut sum = ring.product(factors(K - 1).0, factors(K - 1).1);
    for i in (0..K - 1).rev() {
        sum = ring.add_product(sum, factors(i).0, factors(i).1, (K - i) % 2 == 0);
    }
    minors[usize::from(set) % SETS] = ring.total(sum);
}
