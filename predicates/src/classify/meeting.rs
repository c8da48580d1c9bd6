//! What two shapes have in common, as sets of their vertices.

use super::{Intersection, Location};
use crate::Sign;

/// A set of a simplex's vertices, one bit each. It stands for the interior of their hull.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Face(pub u8);

impl Face {
    pub const NONE: Self = Self(0);
    pub const FIRST: Self = Self(1);
    pub const SECOND: Self = Self(2);

    /// This face of a simplex whose vertices are these of a larger one.
    #[inline]
    pub fn within(self, vertices: &[usize]) -> Self {
        Self(
            vertices
                .iter()
                .enumerate()
                .fold(0, |all, (i, vertex)| all | (self.0 >> i & 1) << vertex),
        )
    }

    /// In a simplex of `K` vertices.
    #[inline]
    pub fn location<const K: usize>(self) -> Location {
        let table = const { &locations(K) };
        table[usize::from(self.0) % 16]
    }
}

#[inline]
const fn locations(vertices: usize) -> [Location; 16] {
    let (mut table, mut set) = ([Location::Outside; 16], 1u8);
    while set < 1 << vertices {
        let rest = set & (set - 1);
        let (i, j, k) =
            (set.trailing_zeros() as u8, rest.trailing_zeros() as u8, set.ilog2() as u8);
        table[set as usize] = match set.count_ones() as usize {
            len if len == vertices => Location::Inside,
            1 => Location::Vertex(i),
            2 => Location::Edge(i, j),
            _ => Location::Face(i, j, k),
        };
        set += 1;
    }
    table
}

#[derive(Clone, Copy)]
pub enum Meeting {
    Disjoint,
    Point(Face, Face),
    Segment(Face, Face),
    Area,
}

impl Meeting {
    /// A point, unless it is outside one of the shapes.
    #[inline]
    pub fn point(first: Face, second: Face) -> Self {
        if first == Face::NONE || second == Face::NONE {
            Self::Disjoint
        } else {
            Self::Point(first, second)
        }
    }

    #[inline]
    pub fn map(self, change: impl Fn(Face, Face) -> (Face, Face)) -> Self {
        let rebuilt = |kind: fn(Face, Face) -> Self, (first, second)| kind(first, second);
        match self {
            Self::Point(first, second) => rebuilt(Self::Point, change(first, second)),
            Self::Segment(first, second) => rebuilt(Self::Segment, change(first, second)),
            other => other,
        }
    }

    #[inline]
    pub fn swapped(self) -> Self {
        self.map(|first, second| (second, first))
    }

    /// For shapes of `J` and `K` vertices.
    #[inline]
    pub fn named<const J: usize, const K: usize>(self) -> Intersection {
        match self {
            Self::Disjoint => Intersection::Disjoint,
            Self::Point(a, b) => {
                Intersection::Point { first: a.location::<J>(), second: b.location::<K>() }
            }
            Self::Segment(a, b) => {
                Intersection::Segment { first: a.location::<J>(), second: b.location::<K>() }
            }
            Self::Area => Intersection::Area,
        }
    }
}

/// The part of a line that a shape covers, by the faces at its two ends. A single point has one face
/// at both.
#[derive(Clone, Copy)]
pub struct Span {
    pub start: Face,
    pub end: Face,
}

impl Span {
    pub const SEGMENT: Self = Self { start: Face::FIRST, end: Face::SECOND };

    /// `gaps` are positive where this span starts after the other ends, and where the other starts
    /// after this one ends. Between its ends, a span lies in the smallest face that holds both.
    #[inline]
    pub fn meet(self, other: Self, gaps: [Sign; 2]) -> Meeting {
        let inner = |span: Self| Face(span.start.0 | span.end.0);
        match gaps {
            [Sign::Positive, _] | [_, Sign::Positive] => Meeting::Disjoint,
            [Sign::Zero, _] => Meeting::Point(self.start, other.end),
            [_, Sign::Zero] => Meeting::Point(self.end, other.start),
            _ if self.start == self.end || other.start == other.end => {
                Meeting::Point(inner(self), inner(other))
            }
            _ => Meeting::Segment(inner(self), inner(other)),
        }
    }
}
