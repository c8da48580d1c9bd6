//! Determinants and products for the body of a formula. A vector is a tuple of terms.

#![allow(non_camel_case_types, clippy::type_complexity)]

use super::expr::{Expr, Product, Sum, Term};

macro_rules! on_rows {
    ($($(#[$doc:meta])* $visibility:vis fn $name:ident($(($($entry:ident),+)),+) -> $output:ty $body:block)*) => {$(
        $(#[$doc])*
        #[inline]
        $visibility fn $name<$($($entry: Expr),+),+>($(($($entry),+): ($(Term<$entry>),+)),+) -> $output $body
    )*};
}

on_rows! {
    /// The determinant with these two rows, in a formula.
    pub fn det2((ax, ay), (bx, by)) -> Term<impl Expr> {
        ax * by - ay * bx
    }

    /// The determinant with these three rows, in a formula.
    pub fn det3((ax, ay, az), (bx, by, bz), (cx, cy, cz)) -> Term<impl Expr> {
        az * det2((bx, by), (cx, cy)) - bz * det2((ax, ay), (cx, cy)) + cz * det2((ax, ay), (bx, by))
    }

    /// Expanded along its last column, as `det3` is.
    pub(crate) fn det4((ax, ay, az, aw), (bx, by, bz, bw), (cx, cy, cz, cw), (dx, dy, dz, dw)) -> Term<impl Expr> {
        let (a, b, c, d) = ((ax, ay, az), (bx, by, bz), (cx, cy, cz), (dx, dy, dz));
        (dw * det3(a, b, c) - cw * det3(a, b, d)) + (bw * det3(a, c, d) - aw * det3(b, c, d))
    }

    /// The cross product of two triples, in a formula.
    pub fn cross((ax, ay, az), (bx, by, bz)) -> (Term<impl Expr>, Term<impl Expr>, Term<impl Expr>) {
        (ay * bz - az * by, az * bx - ax * bz, ax * by - ay * bx)
    }
}

/// The dot product of two pairs or of two triples, in a formula.
#[inline]
pub fn dot<A: Vectors<B>, B>(_a: A, _b: B) -> Term<A::Dot> {
    Term::default()
}

/// The sum of two pairs or of two triples, in a formula.
#[inline]
pub fn add<A: Vectors<B>, B>(_a: A, _b: B) -> A::Sum<false> {
    Default::default()
}

/// The difference of two pairs or of two triples, in a formula.
#[inline]
pub fn sub<A: Vectors<B>, B>(_a: A, _b: B) -> A::Sum<true> {
    Default::default()
}

/// A pair or a triple times a term, in a formula.
#[inline]
pub fn scale<K: Expr, A: Vectors<A>>(_factor: Term<K>, _a: A) -> A::Times<K> {
    Default::default()
}

#[diagnostic::on_unimplemented(message = "this takes two pairs of terms, or two triples")]
pub trait Vectors<Other> {
    type Dot: Expr;
    type Sum<const SUBTRACT: bool>: Default;
    type Times<K: Expr>: Default;
}

macro_rules! vectors {
    ($($own:ident $other:ident),+: $dot:ty) => {
        impl<$($own: Expr, $other: Expr),+> Vectors<($(Term<$other>),+)> for ($(Term<$own>),+) {
            type Dot = $dot;
            type Sum<const SUBTRACT: bool> = ($(Term<Sum<$own, $other, SUBTRACT>>),+);
            type Times<K: Expr> = ($(Term<Product<K, $own>>),+);
        }
    };
}

vectors!(A X, B Y: Sum<Product<A, X>, Product<B, Y>, false>);
vectors!(A X, B Y, C Z: Sum<Sum<Product<A, X>, Product<B, Y>, false>, Product<C, Z>, false>);

/// A tuple of terms with its squared length appended, less a weight if one is given.
macro_rules! lift {
    (($x:expr, $y:expr) $(, $weight:expr)?) => { ($x, $y, square($x) + square($y) $(- $weight)?) };
    (($x:expr, $y:expr, $z:expr) $(, $weight:expr)?) => {
        ($x, $y, $z, square($x) + square($y) + square($z) $(- $weight)?)
    };
}

pub(crate) use lift;
