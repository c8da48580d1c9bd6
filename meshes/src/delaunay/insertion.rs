//! Inserts points one by one, in either dimension.

use super::cells::Cells;
use super::geometry::{Counting, Geometry, OnVectors};
use super::{Insertion, plane::Plane, space::Space, start};
use crate::{Error, Mesher, Statistics};
use exact_predicates::PointSet;

/// The kind of insertion, in `D` dimensions and so with `K` corners a cell.
pub trait Dimension<const D: usize, const K: usize>: Insertion<K> {
    /// The mesh of distinct points, inserted in their order.
    fn build(mesher: Mesher<'_>, points: PointSet<'_, D>, limit: usize) -> Built<K>;
}

type Built<const K: usize> = Result<(Cells<K>, Option<Statistics>), Error>;

macro_rules! dimensions {
    ($($insertion:ident $d:literal $k:literal: $on_vectors:expr),+) => {$(
        impl Dimension<$d, $k> for $insertion {
            fn build(mesher: Mesher<'_>, set: PointSet<'_, $d>, limit: usize) -> Built<$k> {
                let (points, report) = (set.points(), &|done, all| mesher.report(done, all));
                let insertion = Self::new(points.len(), limit);
                if mesher.count_calls {
                    let mut counting = Counting { points, statistics: Statistics::default() };
                    let cells = insert_all(points, &mut counting, insertion, report)?;
                    return Ok((cells, Some(counting.statistics)));
                }
                let cells = set.vectorized(
                    #[inline(always)]
                    |mut set| match set.has_vectors() {
                        true => insert_all(points, &mut $on_vectors(set), insertion, report),
                        false => insert_all(points, &mut set, insertion, report),
                    },
                );
                Ok((cells?, None))
            }
        }
    )+};
}
dimensions!(Plane 2 3: std::convert::identity, Space 3 4: OnVectors);

/// Inserts the vertices in their order. In 2D, `points` only gives their number.
#[inline(always)]
pub fn insert_all<const D: usize, const K: usize>(
    points: &[[f64; D]],
    geometry: &mut impl Geometry<K>,
    mut insertion: impl Insertion<K>,
    report: &dyn Fn(usize, usize),
) -> Result<Cells<K>, Error> {
    let mut cells = Cells::new(points.len());
    let Some(first) = start::first_cell(points, geometry) else { return Ok(cells) };
    cells.start_with(first);
    let mut recent = 0;
    for point in (0..points.len() as u32).filter(|point| !first.contains(point)) {
        let seed = cells.locate(recent, point, geometry);
        recent = insertion.insert(&mut cells, seed, point, geometry)?;
        if point % 1024 == 0 {
            report(point as usize, points.len());
        }
    }
    Ok(cells)
}
