//! Small determinants and products that several formulas share. Vectors are tuples of terms.

use crate::formula::expr::{Expr, Term};

macro_rules! shared_terms {
    ($($(#[$doc:meta])* fn $name:ident($(($($entry:ident),+)),+) $body:block)*) => {$(
        $(#[$doc])*
        #[inline(always)]
        #[allow(non_camel_case_types, clippy::type_complexity)]
        pub fn $name<$($($entry: Expr),+),+>($(($($entry),+): ($(Term<$entry>),+)),+) -> Term<impl Expr> $body
    )*};
}

shared_terms! {
    /// The determinant with these rows.
    fn det2((ax, ay), (bx, by)) {
        ax * by - ay * bx
    }

    /// The determinant with these rows, expanded along its last column.
    fn det3((ax, ay, az), (bx, by, bz), (cx, cy, cz)) {
        az * det2((bx, by), (cx, cy)) - bz * det2((ax, ay), (cx, cy)) + cz * det2((ax, ay), (bx, by))
    }

    /// The determinant with these rows, expanded along its last column.
    fn det4((ax, ay, az, aw), (bx, by, bz, bw), (cx, cy, cz, cw), (dx, dy, dz, dw)) {
        let (a, b, c, d) = ((ax, ay, az), (bx, by, bz), (cx, cy, cz), (dx, dy, dz));
        (dw * det3(a, b, c) - cw * det3(a, b, d)) + (bw * det3(a, c, d) - aw * det3(b, c, d))
    }

    fn dot3((ax, ay, az), (bx, by, bz)) {
        ax * bx + ay * by + az * bz
    }
}

/// The cross product of two tuples of three terms.
macro_rules! cross {
    ($a:expr, $b:expr) => {{
        let (a, b) = ($a, $b);
        (a.1 * b.2 - a.2 * b.1, a.2 * b.0 - a.0 * b.2, a.0 * b.1 - a.1 * b.0)
    }};
}

/// A tuple of terms with its squared length appended, less a weight if one is given.
macro_rules! lift {
    (($x:expr, $y:expr) $(, $weight:expr)?) => { ($x, $y, square($x) + square($y) $(- $weight)?) };
    (($x:expr, $y:expr, $z:expr) $(, $weight:expr)?) => {
        ($x, $y, $z, square($x) + square($y) + square($z) $(- $weight)?)
    };
}

pub(crate) use {cross, lift};
