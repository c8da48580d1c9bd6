use crate::NonFinite;
use core::fmt;

/// Why a batch stopped, and where. Queries count from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// There must be one sign for each query.
    Length {
        /// The number of queries.
        queries: usize,
        /// The number of signs.
        signs: usize,
    },
    /// A query has a NaN or infinite coordinate.
    NonFinite {
        /// The query.
        query: usize,
        /// The place within it.
        place: NonFinite,
    },
    /// One of the fixed points has a NaN or infinite coordinate.
    NonFiniteFixed(NonFinite),
    /// A cell lists a vertex that does not exist.
    Index {
        /// The cell.
        query: usize,
        /// The index that it lists.
        index: u32,
        /// The number of vertices.
        vertices: usize,
    },
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Length { queries, signs } => {
                write!(f, "{queries} queries, but room for {signs} signs")
            }
            Self::NonFinite { query, place } => write!(f, "query {query}: {place}"),
            Self::NonFiniteFixed(place) => write!(f, "among the fixed points, {place}"),
            Self::Index { query, index, vertices } => {
                write!(f, "query {query}: index {index} is out of range for {vertices} vertices")
            }
        }
    }
}

impl core::error::Error for Error {}
