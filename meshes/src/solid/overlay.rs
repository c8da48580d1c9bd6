//! The boolean of two closed surfaces, as the boundary of what it keeps of each face (after Smith and
//! Dodgson, 2007).
//!
//! The second is moved by an infinitesimal step, so only edges and faces cross, and the exact signs on the
//! input's floats say which. Each point of one surface then counts by the winding number of the other around
//! it. That gives a closed surface whatever the two are, even if rounding has left them with folds. Flush faces
//! leave films of no thickness, which `simplify` removes like any others.

use super::draft::{Draft, Origin, Piece, Pieces};
use super::forest::Forest;
use super::snapping::{Edge, distinct, sides, undirected};
use super::{Job, Operand, Operation};
use crate::boxes::Bounds;
use crate::surface::gaps::have_gap;
use crate::surface::hierarchy::{Hierarchy, TooMany};
use crate::surface::oriented::{cross, difference, largest, longest_axis, normal};
use crate::surface::passages::{Passages, are_behind, ceiling, pierces};
use crate::surface::{Triangle, corners};
use crate::workers::Workers;
use exact_predicates::Sign;
use exact_predicates::classify::{Intersection, triangle_triangle3d};
use exact_predicates::implicit::Point3;
use rustc_hash::FxHashMap;

/// How each surface is moved, as the other sees it.
const WAYS: [Sign; 2] = [Sign::Negative, Sign::Positive];

pub struct Overlay {
    /// The two side by side.
    pub both: Draft,
    /// The numbers of points and of triangles in the first.
    first: (u32, u32),
    bounds: [Bounds<3>; 2],
}

/// An edge, from its lesser vertex on, passes through a face of the other surface.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Crossing {
    edge: Edge,
    face: u32,
    enters: bool,
}

/// A crossing as a vertex, and what it adds to the winding number along its edge.
#[derive(Clone, Copy)]
struct Stop {
    vertex: u32,
    change: i32,
}

/// The stops on each edge that has any, in order.
#[derive(Default)]
struct Stops {
    all: Vec<Stop>,
    ranges: FxHashMap<Edge, [u32; 2]>,
}

impl Stops {
    fn on(&self, edge: Edge) -> &[Stop] {
        self.ranges.get(&edge).map_or(&[], |&[start, end]| &self.all[start as usize..end as usize])
    }
}

impl Overlay {
    pub fn new(first: Draft, second: Draft) -> Self {
        let bounds = [&first, &second].map(|own| Bounds::around(own.points.iter().copied()));
        let sizes = (first.points.len() as u32, first.triangles.len() as u32);
        Self { both: first.beside(second), first: sizes, bounds }
    }

    fn triangle(&self, face: u32) -> Triangle {
        corners(&self.both.points, self.both.triangles[face as usize])
    }

    fn faces(&self, surface: usize) -> std::ops::Range<u32> {
        if surface == 0 { 0..self.first.1 } else { self.first.1..self.both.triangles.len() as u32 }
    }

    /// A face of each surface, wherever the two have a point in common.
    pub fn pairs(&self, limit: usize, job: &Job<'_>) -> Result<Vec<[u32; 2]>, TooMany> {
        let near = |surface: usize| {
            let other = self.bounds[1 - surface];
            self.faces(surface)
                .filter(move |&face| Bounds::around(self.triangle(face)).meets(&other))
        };
        let mut faces: Vec<u32> = near(0).collect();
        let first = faces.len();
        faces.extend(near(1));
        if first == 0 || first == faces.len() {
            return Ok(Vec::new());
        }
        let meet = |i: u32, j: u32| {
            let ([a, b, c], [d, e, f]) = (self.triangle(i), self.triangle(j));
            (i < self.first.1) != (j < self.first.1)
                && !have_gap([a, b, c], [d, e, f])
                && triangle_triangle3d(a, b, c, d, e, f) != Intersection::Disjoint
        };
        let report = |done, all| job.mesher.report(done, all);
        let hierarchy = Hierarchy::of_two(&faces, first, |face| self.triangle(face), job.workers);
        let search = |workers| hierarchy.pairs(meet, true, limit, workers, &report);
        // What is found before the limit is put to use, and so must not depend on the threads.
        let one = Workers::one();
        search(job.workers)
            .or_else(|some| if job.workers.are_several() { search(&one) } else { Err(some) })
    }

    /// The segment in which two faces cross, with the inside of the second on its left in the first.
    fn segment(&self, pair: [u32; 2]) -> Option<[Crossing; 2]> {
        let (triangles, mut ends) = (pair.map(|face| self.triangle(face)), [None; 2]);
        for (own, other) in [(0, 1), (1, 0)] {
            let behind = are_behind(triangles[own], triangles[other], WAYS[other]);
            if behind == [true; 3] {
                return None;
            }
            for (from, to) in [(0, 1), (1, 2), (2, 0)] {
                let side = [from, to].map(|corner| triangles[own][corner]);
                if behind[from] != behind[to] && pierces(side, triangles[other], WAYS[other]) {
                    let edge @ [a, b] =
                        [from, to].map(|i| self.both.triangles[pair[own] as usize][i]);
                    let enters = behind[to] == (a < b);
                    ends[usize::from(behind[to]) ^ own] =
                        Some(Crossing { edge: undirected(edge), face: pair[other], enters });
                }
            }
        }
        Some([ends[0]?, ends[1]?])
    }

    /// Makes a vertex of each crossing. Also returns those in the order of the ends, and which points are rounded.
    fn stops(&mut self, ends: &[Crossing], job: &Job<'_>) -> (Stops, Vec<u32>, Vec<bool>) {
        let mut sorted: Vec<(Crossing, u32)> = ends.iter().copied().zip(0..).collect();
        job.workers.sort(&mut sorted, |a, b| (a.0.edge, a.0.face).cmp(&(b.0.edge, b.0.face)));
        let copies: Vec<_> = sorted.chunk_by(|a, b| a.0 == b.0).collect();
        let at = |vertex: u32| self.both.points[vertex as usize];
        let rounded = job.workers.map(copies.len(), |i| {
            let Crossing { edge: [p, q], face, .. } = copies[i][0].0;
            let [a, b, c] = self.triangle(face);
            let point =
                Point3::line_plane(at(p), at(q), a, b, c).expect("the edge crosses the plane");
            (point.round(), point != Point3::new(point.round()))
        });
        let (mut stops, mut vertices) = (Stops::default(), vec![0; ends.len()]);
        let mut is_rounded = vec![false; self.both.points.len() + copies.len()];
        stops.ranges.reserve(copies.len());
        let points = &mut self.both.points;
        for on_edge in copies.chunk_by(|a, b| a[0].0.edge == b[0].0.edge) {
            let (edge, start) = (on_edge[0][0].0.edge, stops.all.len());
            for copies in on_edge {
                let (point, is_inexact) = rounded[stops.all.len()];
                let end = edge.into_iter().find(|&end| points[end as usize] == point);
                let vertex = end.unwrap_or(points.len() as u32);
                points.extend(end.is_none().then_some(point));
                is_rounded[vertex as usize] |= is_inexact;
                copies.iter().for_each(|copy| vertices[copy.1 as usize] = vertex);
                stops.all.push(Stop { vertex, change: if copies[0].0.enters { 1 } else { -1 } });
            }
            // Rounding is monotonic, so only stops within an ulp of each other can change places.
            let along = difference(points[edge[1] as usize], points[edge[0] as usize]);
            let axis = longest_axis(along);
            let place = |stop: &Stop| points[stop.vertex as usize][axis] * along[axis].signum();
            stops.all[start..].sort_by(|a, b| place(a).total_cmp(&place(b)));
            stops.ranges.insert(edge, [start as u32, stops.all.len() as u32]);
        }
        (stops, vertices, is_rounded)
    }

    /// For each of the first so many vertices, the winding number of the other surface around it.
    fn windings(&self, vertices: usize, stops: &Stops, is_met: &[bool], job: &Job<'_>) -> Vec<i32> {
        let (mut parts, mut steps) = (Forest::new(vertices), Vec::new());
        for (&face, &is_met) in self.both.triangles.iter().zip(is_met) {
            for edge @ [a, b] in sides(face).into_iter().filter(|[a, b]| a < b) {
                match if is_met { stops.on(edge).iter().map(|stop| stop.change).sum() } else { 0 } {
                    0 => parts.join(a as usize, b as usize),
                    change => steps.extend([(a, b, change), (b, a, -change)]),
                }
            }
        }
        let (parts, count) = parts.numbered();
        steps
            .iter_mut()
            .for_each(|own| *own = (parts[own.0 as usize], parts[own.1 as usize], own.2));
        steps.dedup();
        steps.sort_unstable_by_key(|step| step.0);
        let mut numbers = vec![None; count];
        for (other, own) in [(1, 0..self.first.0 as usize), (0, self.first.0 as usize..vertices)] {
            let (faces, bounds) = (self.faces(other), self.bounds[other]);
            let passages = Passages::new(
                faces.len(),
                |i| self.triangle(faces.start + i),
                WAYS[other],
                job.workers,
            );
            let mut last = None;
            for vertex in own {
                if numbers[parts[vertex] as usize].is_some() {
                    continue;
                }
                let (point @ [x, y, _], mut number) = (self.both.points[vertex], 0);
                if bounds.meets(&Bounds::around([point])) {
                    let above = [
                        x,
                        y,
                        ceiling(&[bounds.low, bounds.high]).expect("nothing is near overflow"),
                    ];
                    let start;
                    (start, number) = last.unwrap_or((above, 0));
                    passages.along([start, point], |_, change| number += change as i32);
                    last = Some((point, number));
                }
                let mut pending = vec![(parts[vertex], number)];
                while let Some((part, number)) = pending.pop() {
                    if numbers[part as usize].replace(number).is_none() {
                        let own = steps[steps.partition_point(|step| step.0 < part)..].iter();
                        let own = own.take_while(|step| step.0 == part);
                        let new = own.filter(|step| numbers[step.1 as usize].is_none());
                        pending.extend(new.map(|step| (step.1, number + step.2)));
                    }
                }
            }
        }
        parts.iter().map(|&part| numbers[part as usize].expect("every part is reached")).collect()
    }

    /// What an operation keeps, given the [`pairs`](Self::pairs). No coordinate may be near overflow.
    pub fn pieces(&mut self, operation: Operation, pairs: &[[u32; 2]], job: &Job<'_>) -> Pieces {
        let (given, mut is_met) = (self.both.points.len(), vec![false; self.both.triangles.len()]);
        pairs.as_flattened().iter().for_each(|&face| is_met[face as usize] = true);
        let crossed = |i: usize| Some((pairs[i], self.segment(pairs[i])?));
        let (crossed, ends): (Vec<_>, Vec<_>) =
            job.workers.gather(pairs.len(), |run| run.filter_map(crossed)).into_iter().unzip();
        let (stops, ends, is_rounded) = self.stops(ends.as_flattened(), job);
        let windings = self.windings(given, &stops, &is_met, job);
        // A point of a surface counts `outside + slope · winding` times.
        let (outside, slope) = match operation {
            Operation::Union => ([1, 1], -1),
            Operation::Intersection => ([0, 0], 1),
            Operation::Difference => ([1, 0], -1),
        };
        let mut segments = Vec::with_capacity(ends.len());
        for (&[first, second], &[a, b]) in crossed.iter().zip(ends.as_chunks().0) {
            let [a, b] = if slope > 0 { [a, b] } else { [b, a] };
            segments.extend([(first, [a, b]), (second, [b, a])]);
        }
        segments.sort_unstable_by_key(|segment| segment.0);

        let Draft { ref points, ref triangles, ref origins, moved, rounds } = self.both;
        let (list, edges) =
            (Vec::with_capacity(triangles.len()), Vec::with_capacity(3 * segments.len()));
        let mut pieces = Pieces {
            points: points.clone(),
            is_rounded,
            list,
            edges,
            has_contacts: false,
            moved,
            rounds,
        };
        let mut later = &segments[..];
        for (i, (&face @ [a, b, c], &origin)) in triangles.iter().zip(origins).enumerate() {
            let outside = outside[usize::from(i as u32 >= self.first.1)];
            let count = |vertex: u32| outside + slope * windings[vertex as usize];
            let origin = Origin { is_suspect: origin.is_suspect || is_met[i], ..origin };
            let own;
            (own, later) = later.split_at(later.iter().take_while(|own| own.0 == i as u32).count());
            if own.is_empty() {
                let whole = Piece::whole(
                    if count(a) > 0 { face } else { [a, c, b] },
                    origin,
                    is_met[i] || origin.is_cut && job.is_coarse(),
                );
                pieces.list.extend(std::iter::repeat_n(whole, count(a).unsigned_abs() as usize));
                continue;
            }
            let first_edge = pieces.edges.len();
            pieces.edges.extend(own.iter().map(|segment| segment.1).filter(|[a, b]| a != b));
            for side in sides(face) {
                let edge @ [mut from, end] = undirected(side);
                let (way, mut count) = (if edge == side { 1 } else { -1 }, count(from));
                for stop in stops.on(edge).iter().chain([&Stop { vertex: end, change: 0 }]) {
                    let step =
                        if way * count > 0 { [from, stop.vertex] } else { [stop.vertex, from] };
                    let copies = if from == stop.vertex { 0 } else { count.unsigned_abs() };
                    pieces.edges.extend(std::iter::repeat_n(step, copies as usize));
                    (from, count) = (stop.vertex, count + slope * stop.change);
                }
            }
            pieces.push(
                if outside + slope < 0 { [a, c, b] } else { face },
                origin.source,
                first_edge,
            );
        }
        self.both.points.truncate(given);
        pieces
    }

    /// One of the two as pieces, of which those in some pairs are to be triangulated anew.
    pub fn loosened(&self, surface: usize, pairs: &[[u32; 2]]) -> Pieces {
        let Draft { ref points, ref triangles, ref origins, moved, rounds } = self.both;
        let mut pieces = Pieces { points: points.clone(), moved, rounds, ..Pieces::default() };
        let loose = distinct(pairs.iter().map(|pair| pair[surface]));
        for face in self.faces(surface) {
            let (corners, origin) = (triangles[face as usize], origins[face as usize]);
            match loose.binary_search(&face) {
                Ok(_) => pieces.push_triangle(corners, corners, origin.source),
                Err(_) => pieces.list.push(Piece::whole(corners, origin, false)),
            }
        }
        pieces
    }

    /// Whether two faces are about parallel.
    pub fn are_flush(&self, pair: [u32; 2]) -> bool {
        let [first, second] = pair.map(|face| normal(self.triangle(face)));
        largest(&cross(first, second)) <= 1e-4 * largest(&first) * largest(&second)
    }

    /// The two as one soup, for the exact arrangement.
    pub fn surfaces(&self) -> [Operand<'_>; 2] {
        let (first, second) = self.both.triangles.split_at(self.first.1 as usize);
        [(&self.both.points, first), (&self.both.points, second)]
    }
}
