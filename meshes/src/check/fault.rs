use std::fmt;

/// A report lists this many faults, and counts the rest.
const LISTED: usize = 10;

/// Something wrong with a mesh. Cells and points are given by index, from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fault {
    /// This cell lists a point that does not exist.
    MissingPoint(usize),
    /// This cell has negative area or volume.
    Inverted(usize),
    /// This cell has no area or volume.
    Flat(usize),
    /// These cells, and perhaps more, share one facet.
    CrowdedFacet([usize; 3]),
    /// The interiors of these cells meet.
    Overlap([usize; 2]),
    /// A vertex lies on a cell without being one of its corners.
    Hanging {
        /// The vertex.
        point: u32,
        /// The cell.
        cell: usize,
    },
    /// A point that no cell uses lies in a cell.
    Unused {
        /// The point.
        point: u32,
        /// The cell.
        cell: usize,
    },
    /// These cells share a facet, and each one's sphere holds the other's far corner.
    NotDelaunay([usize; 2]),
    /// This cell has a boundary facet that is not on the convex hull.
    InsideHull(usize),
}

impl Fault {
    /// The fault in words, for a file whose cells and points are numbered from `first`.
    pub fn numbered_from(self, first: usize) -> impl fmt::Display {
        fmt::from_fn(move |f| {
            let n = |index: usize| index + first;
            match self {
                Self::MissingPoint(cell) => write!(
                    f,
                    "bad connectivity: cell {} lists a point that does not exist",
                    n(cell)
                ),
                Self::Inverted(cell) => write!(f, "cell {} is inverted", n(cell)),
                Self::Flat(cell) => write!(f, "cell {} is flat", n(cell)),
                Self::CrowdedFacet([a, b, c]) => write!(
                    f,
                    "bad connectivity: cells {}, {} and {} share one facet",
                    n(a),
                    n(b),
                    n(c)
                ),
                Self::Overlap([a, b]) => write!(f, "cells {} and {} overlap", n(a), n(b)),
                Self::Hanging { point, cell } => {
                    write!(
                        f,
                        "bad connectivity: point {} lies on cell {}, but is not a corner of it",
                        n(point as usize),
                        n(cell)
                    )
                }
                Self::Unused { point, cell } => write!(
                    f,
                    "not Delaunay: the unused point {} lies in cell {}",
                    n(point as usize),
                    n(cell)
                ),
                Self::NotDelaunay([a, b]) => {
                    write!(f, "the facet between cells {} and {} is not Delaunay", n(a), n(b))
                }
                Self::InsideHull(cell) => write!(
                    f,
                    "cell {} has a boundary facet that is not on the convex hull",
                    n(cell)
                ),
            }
        })
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.numbered_from(0).fmt(f)
    }
}

/// What a check found.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Report {
    first: Vec<Fault>,
    count: usize,
}

impl Report {
    /// The first ten faults at most, the gravest kinds first.
    pub fn first(&self) -> &[Fault] {
        &self.first
    }

    /// How many faults were found. Zero means that the mesh passed.
    pub fn count(&self) -> usize {
        self.count
    }

    pub(super) fn add(&mut self, fault: Fault) {
        self.count += 1;
        if self.first.len() < LISTED {
            self.first.push(fault);
        }
    }
}
