//! The common parts of triangles, joined into curves by exact equality and only then rounded.

use super::Triangle;
use exact_predicates::classify::{
    Intersection, Location, point_triangle3d, segment_triangle3d, triangle_triangle3d,
};
use exact_predicates::implicit::Point3;

/// Where a surface meets itself.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Curves {
    points: Vec<[f64; 3]>,
    lines: Vec<Vec<u32>>,
    overlapping: Vec<u32>,
}

impl Curves {
    /// The distinct points of the lines, each rounded to nearest. Some may then be equal.
    pub fn points(&self) -> &[[f64; 3]] {
        &self.points
    }

    /// Chains of [points](Self::points), which end where they branch. A closed one repeats its first
    /// point at the end, and where triangles only touch there is one with a single point.
    pub fn lines(&self) -> &[Vec<u32>] {
        &self.lines
    }

    /// The triangles that share some area with another, sorted.
    pub fn overlapping(&self) -> &[u32] {
        &self.overlapping
    }

    pub(super) fn of(pairs: &[[u32; 2]], corners: impl Fn(u32) -> Triangle) -> Self {
        let (mut curves, mut ends) = (Self::default(), Vec::new());
        for &pair in pairs {
            let [first @ [a, b, c], second @ [d, e, f]] = pair.map(&corners);
            if triangle_triangle3d(a, b, c, d, e, f) == Intersection::Area {
                curves.overlapping.extend(pair);
                continue;
            }
            let common: Vec<Point3> =
                contacts(first, second).chain(contacts(second, first)).collect();
            ends.extend(
                [common.iter().min(), common.iter().max()]
                    .map(|end| end.expect("the pair meets").clone()),
            );
        }
        curves.overlapping.sort_unstable();
        curves.overlapping.dedup();
        let mut order: Vec<usize> = (0..ends.len()).collect();
        order.sort_by(|&i, &j| ends[i].cmp(&ends[j]));
        let mut pieces = vec![[0; 2]; ends.len() / 2];
        for equal in order.chunk_by(|&i, &j| ends[i] == ends[j]) {
            equal.iter().for_each(|&end| pieces[end / 2][end % 2] = curves.points.len() as u32);
            curves.points.push(ends[equal[0]].round());
        }
        pieces.sort_unstable();
        pieces.dedup();
        curves.lines = chains(curves.points.len(), &pieces);
        curves
    }
}

/// The corners of one triangle that are in the other, and the points where its edges pass through.
/// Short of an area, each end of the common part is such a point of one of them: where an edge lies
/// in the other's plane, the edge that it crosses does not lie in its own.
fn contacts(own: Triangle, [a, b, c]: Triangle) -> impl Iterator<Item = Point3> {
    (0..3).flat_map(move |i| {
        let (p, q) = (own[i], own[(i + 1) % 3]);
        let corner = (point_triangle3d(p, a, b, c) != Location::Outside).then(|| Point3::new(p));
        let passes = matches!(
            segment_triangle3d(p, q, a, b, c),
            Intersection::Point { first: Location::Inside, .. }
        );
        corner.into_iter().chain(passes.then(|| Point3::line_plane(p, q, a, b, c)).flatten())
    })
}

/// Joins distinct pieces at the points that have exactly two.
fn chains(points: usize, pieces: &[[u32; 2]]) -> Vec<Vec<u32>> {
    let mut pieces_at = vec![Vec::new(); points];
    for (piece, ends) in pieces.iter().enumerate().filter(|(_, [a, b])| a != b) {
        ends.iter().for_each(|&end| pieces_at[end as usize].push(piece));
    }
    let (mut lines, mut is_used) = (Vec::new(), vec![false; pieces.len()]);
    // Once every open chain is taken, only loops are left.
    let (ends, passes): (Vec<_>, Vec<_>) =
        (0..points).partition(|&point| pieces_at[point].len() != 2);
    for start in ends.into_iter().chain(passes) {
        if pieces_at[start].is_empty() {
            lines.push(vec![start as u32]);
        }
        for &first in &pieces_at[start] {
            let (mut line, mut piece) = (vec![start as u32], first);
            while !std::mem::replace(&mut is_used[piece], true) {
                let next = pieces[piece][usize::from(line.last() == Some(&pieces[piece][0]))];
                line.push(next);
                if let [a, b] = pieces_at[next as usize][..] {
                    piece = if a == piece { b } else { a };
                }
            }
            lines.extend((line.len() > 1).then_some(line));
        }
    }
    lines
}
