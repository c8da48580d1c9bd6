//! How two simplices meet, by solving for barycentric coordinates.
//!
//! A common point is `Σ λ a = Σ μ b` with weights that are not negative and sum to 1 on each side.
//! The corners of the common part are the solutions that are unique for their sets of nonzero
//! weights. A set of vertices is a bit mask.

use num_traits::Signed;

/// The pairs of vertex sets whose interiors meet in exactly one point, the smaller sets first.
pub fn corners<T: Signed + Clone>(first: &[Vec<T>], second: &[Vec<T>]) -> Vec<(u8, u8)> {
    let pairs = (1..1u8 << first.len()).flat_map(|f| (1..1u8 << second.len()).map(move |g| (f, g)));
    let mut corners: Vec<_> =
        pairs.filter(|&(f, g)| meet_once(&members(first, f), &members(second, g))).collect();
    corners.sort_by_key(|&(f, g)| f.count_ones() + g.count_ones());
    corners
}

/// The vertices that are left when each that the others cover is dropped, from the last one back.
pub fn extreme_vertices<T: Signed + Clone>(simplex: &[Vec<T>]) -> u8 {
    (0..simplex.len()).rev().fold((1 << simplex.len()) - 1, |kept, vertex| {
        let others = kept ^ 1 << vertex;
        let covers =
            corners(&simplex[vertex..=vertex], simplex).iter().any(|&(_, g)| g & !others == 0);
        if covers { others } else { kept }
    })
}

fn members<T>(simplex: &[Vec<T>], set: u8) -> Vec<&Vec<T>> {
    simplex.iter().enumerate().filter(|(i, _)| set >> i & 1 == 1).map(|(_, point)| point).collect()
}

fn meet_once<T: Signed + Clone>(first: &[&Vec<T>], second: &[&Vec<T>]) -> bool {
    let (unknowns, dimension) = (first.len() + second.len(), first[0].len());
    if unknowns > dimension + 2 {
        return false;
    }
    let flag = |on: bool| if on { T::one() } else { T::zero() };
    let axis_row = |axis: usize| {
        let (left, right) =
            (first.iter().map(|a| a[axis].clone()), second.iter().map(|b| -b[axis].clone()));
        left.chain(right).chain([T::zero()]).collect()
    };
    let mut rows: Vec<Vec<T>> = (0..dimension).map(axis_row).collect();
    for side in [true, false] {
        rows.push(
            (0..=unknowns).map(|i| flag(i == unknowns || (i < first.len()) == side)).collect(),
        );
    }
    // Gauss-Jordan elimination without fractions: each division is exact (Bareiss).
    let mut divisor = T::one();
    for column in 0..unknowns {
        let Some(found) = (column..rows.len()).find(|&row| !rows[row][column].is_zero()) else {
            return false;
        };
        rows.swap(column, found);
        let pivot = rows[column].clone();
        for (_, row) in rows.iter_mut().enumerate().filter(|&(i, _)| i != column) {
            let factor = row[column].clone();
            for (entry, above) in row.iter_mut().zip(&pivot) {
                *entry = (entry.clone() * pivot[column].clone() - above.clone() * factor.clone())
                    / divisor.clone();
            }
        }
        divisor = pivot[column].clone();
    }
    let (solved, spare) = rows.split_at(unknowns);
    spare.iter().all(|row| row[unknowns].is_zero())
        && solved.iter().all(|row| row[unknowns].signum() == divisor.signum())
}
