//! Triangulation by divide and conquer: `cuts` halves the points, and `join` joins the halves' meshes.
//!
//! A run of points has the run of cells at twice its places. So parts are meshed side by side in the
//! arrays of the result, and the cells are the same for any number of threads.

mod cuts;
mod finish;
mod grid;
mod join;

use super::geometry::Counting;
use crate::{Mesher, Statistics, Triangulation};
use cuts::{Goal, Plan, Step};
use exact_predicates::PointSet;
use join::{GHOST, Hull, Run, facet};
use std::ops::Range;

/// The most points of one thread's job. They stay in the cache, and get a tight error bound. The
/// fuzzers' sets are small, and so are their parts.
const PART: usize = if cfg!(fuzzing) { 34 } else { 1 << 14 };

/// Runs the steps, and counts the calls if there is a tally.
fn mesh(
    mut cells: Run<'_>,
    (steps, parts): (&[Step], &[Hull]),
    set: PointSet<'_, 2>,
    statistics: &mut Option<Statistics>,
) -> Hull {
    let points = set.points();
    if let Some(statistics) = statistics {
        let mut counting = Counting { points, statistics: std::mem::take(statistics) };
        let hull = cells.mesh(steps, parts, points, &mut counting);
        *statistics = counting.statistics;
        return hull;
    }
    set.vectorized(
        #[inline(always)]
        move |mut set| cells.mesh(steps, parts, points, &mut set),
    )
}

/// A part's hull, the runs of equal points in it, and its calls. It is meshed on a copy of its points,
/// numbered from 0. Its vertices and cells then get the numbers that they have among all.
fn mesh_part(
    input: &[[f64; 2]],
    (places, Run { corners, twins }, first): (&mut [u32], Run<'_>, u32),
    mut statistics: Option<Statistics>,
) -> (Hull, Vec<Range<u32>>, Option<Statistics>) {
    let own: Vec<[f64; 2]> = places.iter().map(|&place| input[place as usize]).collect();
    let mut order: Vec<u32> = (0..own.len() as u32).collect();
    let Plan { steps, repeats } = cuts::plan(&own, &mut order, Goal::Mesh);
    let points: Vec<[f64; 2]> = order.iter().map(|&i| own[i as usize]).collect();
    let set = PointSet::new(&points).expect("the points are finite");
    let hull = mesh(Run { corners, twins }, (&steps, &[]), set, &mut statistics);

    let mut names: Vec<u32> = order.into_iter().map(|i| places[i as usize]).collect();
    // The first in the input stands for its copies.
    repeats.iter().for_each(|run| names[run.start as usize..run.end as usize].sort_unstable());
    places.copy_from_slice(&names);
    names.push(GHOST);
    let rename = |vertex: &mut u32| *vertex = names[(names.len() - 1).min(*vertex as usize)];
    corners.as_flattened_mut().iter_mut().for_each(rename);
    twins.as_flattened_mut().iter_mut().for_each(|twin| *twin += facet(2 * first, 0));
    (hull.moved(&names, first), repeats, statistics)
}

pub fn triangulate(mesher: Mesher<'_>, set: PointSet<'_, 2>) -> Triangulation {
    let (input, mut statistics) = (set.points(), mesher.count_calls.then(Statistics::default));
    if input.is_empty() {
        return Triangulation { statistics, ..Triangulation::default() };
    }
    let workers = mesher.workers();
    let workers = workers.for_size(input.len());
    let mut places = workers.map(input.len(), |place| place as u32);
    let steps = cuts::plan(input, &mut places, Goal::Parts(PART, workers)).steps;

    let (mut corners, mut twins) = (vec![[0; 3]; 2 * input.len()], vec![[0; 3]; 2 * input.len()]);
    let (mut rest, mut first) = ((&mut places[..], &mut corners[..], &mut twins[..]), 0);
    let jobs = steps.iter().filter_map(|&step| {
        let (Step::Part(len), start) = (step, first) else { return None };
        first += len;
        let (points, cells) = (..len as usize, ..2 * len as usize);
        let (corners, twins) = (rest.1.split_off_mut(cells)?, rest.2.split_off_mut(cells)?);
        Some((rest.0.split_off_mut(points)?, Run { corners, twins }, start))
    });
    let (mut hulls, mut repeats, blank) = (Vec::new(), Vec::new(), statistics.clone());
    workers.share_out(
        jobs,
        |part| (part.2, mesh_part(input, part, blank.clone())),
        |(first, (hull, more, calls))| {
            hulls.push(hull);
            repeats.extend(more.into_iter().map(|run| first + run.start..first + run.end));
            statistics.iter_mut().zip(calls).for_each(|(all, own)| all.add(&own));
            mesher.report(first as usize, input.len());
        },
    );
    let cells = Run { corners: &mut corners, twins: &mut twins };
    let hull = mesh(cells, (&steps, &hulls), set, &mut statistics);
    Triangulation {
        statistics,
        ..finish::finished([corners, twins], &hull, &places, &repeats, workers)
    }
}
