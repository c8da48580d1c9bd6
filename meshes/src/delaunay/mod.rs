//! Delaunay meshes of points.
//!
//! Points in the plane are meshed by divide and conquer. In space, and before segments are
//! cut in, they are inserted one by one, after Bowyer and Watson: the cells whose spheres hold a new
//! point are removed, and the point is joined to the boundary of that cavity. Many points in space are
//! cut into parts, which are meshed alone and then joined (`parts`, `seams`).

pub mod cells;
mod divide_and_conquer;
mod fan;
pub mod geometry;
mod hilbert;
pub mod insertion;
pub mod order;
mod parts;
pub mod pipeline;
pub mod plane;
mod seams;
mod space;
mod spheres;
mod start;
pub mod topology;

use crate::Error;
use cells::Cells;
use geometry::Geometry;

/// Digs and refills a cavity, for cells with `K` corners.
pub trait Insertion<const K: usize> {
    /// For this many points, and where cells can be quadratically many, at most `limit` of those.
    fn new(points: usize, limit: usize) -> Self;

    /// `seed` is in conflict with `point`. Returns one of the new cells.
    fn insert(
        &mut self,
        cells: &mut Cells<K>,
        seed: u32,
        point: u32,
        geometry: &mut impl Geometry<K>,
    ) -> Result<u32, Error>;
}

/// The first `len` places of a scratch buffer, which grows as needed and is never cleared.
#[inline]
fn room<T: Copy + Default>(buffer: &mut Vec<T>, len: usize) -> &mut [T] {
    if buffer.len() < len {
        grow(buffer, 2 * len);
    }
    &mut buffer[..len]
}

#[cold]
fn grow<T: Copy + Default>(buffer: &mut Vec<T>, len: usize) {
    buffer.resize(len, T::default());
}
