//! Where a line or plane cuts a triangle, from the sides that its vertices are on.

use super::meeting::{Face, Span};
use super::query::Signs;

/// An edge that reaches the cut, from its lower side to its higher, and the face in which it does.
#[derive(Clone, Copy)]
pub struct Passage {
    pub edge: [u8; 2],
    pub face: Face,
}

/// Going round the triangle, one passes the cut once on the way up and once on the way down. Those
/// two places are the ends of the section.
#[derive(Clone, Copy)]
pub struct Section {
    pub rise: Passage,
    pub fall: Passage,
}

impl Section {
    /// For three signs that are not all the same.
    #[inline]
    pub fn of(sides: Signs) -> Self {
        static SECTIONS: [Section; 64] = sections();
        SECTIONS[(sides.positive << 3 | sides.negative) as usize % 64]
    }

    /// The ends, in the order of the line.
    #[inline]
    pub fn ends(self, rise_is_first: bool) -> ([[usize; 2]; 2], Span) {
        let (start, end) =
            if rise_is_first { (self.rise, self.fall) } else { (self.fall, self.rise) };
        let edge = |passage: Passage| [passage.edge[0].into(), passage.edge[1].into()];
        ([edge(start), edge(end)], Span { start: start.face, end: end.face })
    }
}

#[inline]
const fn sections() -> [Section; 64] {
    #[inline]
    const fn side(sides: usize, vertex: u8) -> i8 {
        (sides >> (3 + vertex) & 1) as i8 - (sides >> vertex & 1) as i8
    }
    let unused = Passage { edge: [0; 2], face: Face::NONE };
    let (mut table, mut entry) = ([Section { rise: unused, fall: unused }; 64], 0);
    while entry < 64 * 3 {
        let (sides, from, to) = (entry / 3, (entry % 3) as u8, ((entry + 1) % 3) as u8);
        let (before, after) = (side(sides, from), side(sides, to));
        // An end that is on the cut is the whole passage.
        let face = Face(((after != 0) as u8) << from | ((before != 0) as u8) << to);
        if before < after {
            table[sides].rise = Passage { edge: [from, to], face };
        } else if before > after {
            table[sides].fall = Passage { edge: [to, from], face };
        }
        entry += 1;
    }
    table
}
