use super::geometry::Geometry;
use exact_predicates::{Sign, collinear3d};

/// A positive cell on the earliest of the distinct points that span one, if any do.
pub fn first_cell<const D: usize, const K: usize>(
    points: &[[f64; D]],
    geometry: &mut impl Geometry<K>,
) -> Option<[u32; K]> {
    let in_space = |i: u32| -> [f64; 3] {
        std::array::from_fn(|axis| points[i as usize].get(axis).copied().unwrap_or(0.0))
    };
    let mut rest = 2..points.len() as u32;
    let mut cell: [u32; K] = std::array::from_fn(|i| i as u32);
    if K == 4 {
        cell[2] = rest.find(|&point| !collinear3d(in_space(0), in_space(1), in_space(point)))?;
    }
    rest.find_map(|point| {
        cell[K - 1] = point;
        let sign = geometry.orientation(cell);
        if sign == Sign::Negative {
            cell.swap(0, 1);
        }
        (sign != Sign::Zero).then_some(cell)
    })
}
