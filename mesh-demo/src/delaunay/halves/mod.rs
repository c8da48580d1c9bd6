//! Triangulation by divide and conquer: `cuts` halves the points, and `join` joins the halves' meshes.
//!
//! A run of points has the run of cells at twice its places. So parts are meshed side by side in the
//! arrays of the result, and the cells are the same for any number of threads.

mod cuts;
mod finish;
mod join;

use super::geometry::Counting;
use crate::boxes::Bounds;
use crate::{Mesher, Statistics, Triangulation};
use cuts::{Run, Step};
use exact_predicates::{__internal::with_avx2, PointSet};
use join::{Cells, Hull, facet};
use std::ops::Range;

/// The most points of one thread's job. They stay in the cache, and get a tight error bound.
const PART: usize = 1 << 13;

/// Runs the steps on finite points, and counts the calls if there is a tally.
fn mesh(
    mut cells: Cells<'_>,
    (steps, parts): (&[Step], &[Hull]),
    points: &[[f64; 2]],
    statistics: &mut Option<Statistics>,
) -> Hull {
    if let Some(statistics) = statistics {
        let mut counting = Counting { points, statistics: std::mem::take(statistics) };
        let hull = cells.mesh(steps, parts, points, &mut counting);
        *statistics = counting.statistics;
        return hull;
    }
    // AVX2's three-operand forms save many copies. The arithmetic is the same.
    with_avx2(
        (cells, PointSet::new(points).expect("the points are finite")),
        #[inline(always)]
        |(mut cells, mut set)| cells.mesh(steps, parts, points, &mut set),
        |(mut cells, mut set)| cells.mesh(steps, parts, points, &mut set),
    )
}

/// A part's hull, the runs of equal points in it, and its calls. It is numbered from 0 while it is
/// meshed, and its cells then get the numbers that they have among all.
fn mesh_part(
    mut run: Run<'_>,
    Cells { corners, twins }: Cells<'_>,
    first: u32,
    mut statistics: Option<Statistics>,
) -> (Hull, Vec<Range<u32>>, Option<Statistics>) {
    let mut steps = Vec::with_capacity(2 * run.points.len().min(PART));
    run.again().plan(&mut steps);
    let hull = mesh(Cells { corners, twins }, (&steps, &[]), run.points, &mut statistics);
    // Only `GHOST` is negative as a signed number, and it stays what it is.
    let shift = |vertex: &mut u32| *vertex += first & !(*vertex as i32 >> 31) as u32;
    corners.as_flattened_mut().iter_mut().for_each(shift);
    twins.as_flattened_mut().iter_mut().for_each(|twin| *twin += facet(2 * first, 0));
    let (mut repeats, mut start) = (Vec::new(), first);
    for step in steps {
        if let Step::Point(copies @ 2..) = step {
            repeats.push(start..start + copies);
        }
        start += step.points();
    }
    (hull, repeats, statistics)
}

/// For finite points.
pub fn triangulate(mesher: Mesher<'_>, input: &[[f64; 2]]) -> Triangulation {
    let mut statistics = mesher.count_calls.then(Statistics::default);
    if input.is_empty() {
        return Triangulation { statistics, ..Triangulation::default() };
    }
    let workers = mesher.workers();
    let workers = workers.for_size(input.len());
    let (mut points, (mut origins, bounds)) = workers.join(
        || input.to_vec(),
        || ((0..input.len() as u32).collect::<Vec<_>>(), Bounds::around(input.iter().copied())),
    );
    let (runs, steps) = Run::new(&mut points, &mut origins, bounds).into_parts(PART, workers);

    let (mut corners, mut twins) = (vec![[0; 3]; 2 * input.len()], vec![[0; 3]; 2 * input.len()]);
    let (mut rest, mut first) = ((&mut corners[..], &mut twins[..]), 0);
    let jobs = runs.into_iter().map(|run| {
        let own = ..2 * run.points.len();
        let cells = Option::zip(rest.0.split_off_mut(own), rest.1.split_off_mut(own));
        let ((corners, twins), start) = (cells.expect("each point has two cells"), first);
        first += run.points.len() as u32;
        (run, Cells { corners, twins }, start)
    });
    let (mut hulls, mut repeats, blank) = (Vec::new(), Vec::new(), statistics.clone());
    workers.share_out(
        jobs,
        |(run, cells, first)| (first, mesh_part(run, cells, first, blank.clone())),
        |(first, (hull, more, calls))| {
            hulls.push(hull);
            repeats.extend(more);
            statistics.iter_mut().zip(calls).for_each(|(all, own)| all.add(&own));
            mesher.reporter()(first as usize, input.len());
        },
    );
    let cells = Cells { corners: &mut corners, twins: &mut twins };
    let hull = mesh(cells, (&steps, &hulls), &points, &mut statistics);
    drop(points);
    Triangulation {
        statistics,
        ..finish::finished([corners, twins], &hull, &origins, &repeats, workers)
    }
}
