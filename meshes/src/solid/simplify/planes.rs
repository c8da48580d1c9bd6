//! Gathers the pieces that lie in one plane, within the resolution, whichever way they face.

use crate::boxes::{Bounds, Tree};
use crate::solid::Job;
use crate::solid::draft::Pieces;
use crate::solid::snapping::{Edge, Snapping};
use crate::surface::oriented::{
    SLANT, difference, distance, dot, largest, length, longest_axis, normal, rounded_normal,
};
use crate::surface::{Triangle, corners};
use exact_predicates::{Sign, orient3d};
use std::cell::LazyCell;

/// Noise tilts a thin triangle by more than it moves it, so its plane is looked for this much further.
const TILT: f64 = 1024.0;

#[derive(Default)]
pub struct Plane {
    /// The first gives the plane.
    pub members: Vec<u32>,
    pub boundary: Vec<Edge>,
    /// The axis that its normal is nearest to.
    pub axis: usize,
    /// How far its members are from it, at most.
    pub thickness: f64,
    /// Whether some face one way, and some the other.
    pub is_two_sided: bool,
    /// Whether its triangles cannot stay.
    pub is_touched: bool,
}

/// The pieces at each vertex.
struct Stars {
    starts: Vec<u32>,
    pieces: Vec<u32>,
}

impl Stars {
    fn new(all: &Pieces) -> Self {
        let mut starts = vec![0; all.points.len() + 2];
        all.list
            .iter()
            .for_each(|piece| all.corners(piece).for_each(|own| starts[own as usize + 2] += 1));
        (1..starts.len()).for_each(|i| starts[i] += starts[i - 1]);
        let mut pieces = vec![0; starts[starts.len() - 1] as usize];
        for (piece, i) in all.list.iter().zip(0..) {
            all.corners(piece).for_each(|corner| {
                let place = &mut starts[corner as usize + 1];
                (pieces[*place as usize], *place) = (i, *place + 1);
            });
        }
        Self { starts, pieces }
    }

    fn at(&self, vertex: u32) -> &[u32] {
        &self.pieces
            [self.starts[vertex as usize] as usize..self.starts[vertex as usize + 1] as usize]
    }
}

struct Search<'a> {
    all: &'a Pieces,
    snapping: &'a Snapping,
    /// Of each piece's face, in plain floats.
    normals: Vec<[f64; 3]>,
}

impl Search<'_> {
    fn face(&self, piece: u32) -> Triangle {
        corners(&self.snapping.points, self.all.list[piece as usize].face)
    }

    fn corners(&self, piece: u32) -> impl Iterator<Item = u32> + Clone {
        self.all.corners(&self.all.list[piece as usize])
    }

    fn radius(&self, piece: u32) -> f64 {
        self.corners(piece).fold(0.0, |most, own| self.snapping.radius(&[own]).max(most))
    }

    fn bounds(&self, piece: u32) -> Bounds<3> {
        Bounds::around(self.corners(piece).map(|own| self.snapping.at(own)))
            .grown(self.radius(piece))
    }

    /// For each piece, whether its plane may be that of another operand's, or of one that faces the other
    /// way. Those need not be joined by edges. One number stands for each plane, so sorting finds them.
    fn flush(&self, job: &Job<'_>) -> Vec<bool> {
        let mut keys = job.workers.map(self.normals.len(), |i| {
            let (normal, corner) = (self.normals[i], self.snapping.at(self.all.list[i].face[0]));
            let slant = dot(normal, SLANT);
            // The rest is under 4 in size, so the key is positive, and its bits are in its order.
            let key = 8.0 + (slant.abs() + slant.signum() * dot(normal, corner)) / length(normal);
            (key.to_bits(), i as u32, slant > 0.0)
        });
        job.workers.sort(&mut keys, |a, b| a.0.cmp(&b.0));
        let (reach, mut is_flush) = (TILT * largest(&self.snapping.radii), vec![false; keys.len()]);
        for alike in keys.chunk_by(|a, b| f64::from_bits(b.0) - f64::from_bits(a.0) <= reach) {
            let kind = |own: &(u64, u32, bool)| {
                (job.mesh_of(self.all.list[own.1 as usize].origin.source), own.2)
            };
            let first = LazyCell::new(|| kind(&alike[0]));
            if alike[1..].iter().any(|own| kind(own) != *first) {
                alike.iter().for_each(|own| is_flush[own.1 as usize] = true);
            }
        }
        is_flush
    }

    /// Whether the middle of one of some faces is on one of the others.
    fn lie_on(&self, some: &[u32], others: &[u32]) -> bool {
        let tree = Tree::new(others.iter().map(|&i| (i, self.bounds(i))));
        some.iter().any(|&i| {
            let ([a, b, c], radius) = (self.face(i), self.radius(i));
            let centre = [0, 1, 2].map(|axis| (a[axis] + b[axis] + c[axis]) / 3.0);
            let near = Bounds::around([centre]);
            tree.any(
                |bounds| bounds.meets(&near),
                |other| distance(centre, self.face(other)) <= 2.0 * radius,
            )
        })
    }

    fn plane(&self, members: Vec<u32>, up: [f64; 3], thickness: f64) -> Plane {
        let faces_up = |&i: &u32| dot(self.normals[i as usize], up) > 0.0;
        let is_two_sided = members.iter().any(faces_up) && !members.iter().all(faces_up);
        let has_film = || {
            let (front, back): (Vec<u32>, Vec<u32>) = members.iter().copied().partition(faces_up);
            self.lie_on(&front, &back) || self.lie_on(&back, &front)
        };
        let is_cut = members.iter().any(|&i| !self.all.list[i as usize].is_whole());
        let is_touched = is_cut || is_two_sided && has_film();
        Plane {
            members,
            boundary: Vec::new(),
            axis: longest_axis(up),
            thickness,
            is_two_sided,
            is_touched,
        }
    }
}

/// Each plane grows from a piece that was met or may be flush, the largest face first. It takes the neighbours
/// of its members, and the flush pieces within their box.
pub fn planes(all: &Pieces, snapping: &Snapping, job: &Job<'_>) -> Vec<Plane> {
    let normals =
        job.workers.map(all.list.len(), |i| normal(corners(&snapping.points, all.list[i].face)));
    let search = Search { all, snapping, normals };
    // An exact result is changed only where rounding has made faces meet.
    let is_flush = if job.is_exact() { vec![false; all.list.len()] } else { search.flush(job) };
    let pieces = 0..all.list.len() as u32;
    let seeds = pieces.clone().filter(|&i| is_flush[i as usize] || all.list[i as usize].is_met);
    let by_area = |i: u32| !length(search.normals[i as usize]).to_bits() >> 32 << 32 | u64::from(i);
    let mut seeds: Vec<u64> = seeds.map(by_area).collect();
    seeds.sort_unstable();
    let stars = LazyCell::new(|| Stars::new(all));
    let flush = Tree::new(pieces.filter(|&i| is_flush[i as usize]).map(|i| (i, search.bounds(i))));
    let (mut is_taken, mut visitors) =
        (vec![false; all.list.len()], vec![u32::MAX; all.points.len()]);
    let mut planes = Vec::new();
    for seed in seeds.into_iter().map(|own| own as u32) {
        if is_taken[seed as usize] {
            continue;
        }
        job.workers.checkpoint();
        let face @ [origin, b, c] = search.face(seed);
        let across = rounded_normal(face);
        let (per_length, up) = (length(across).recip(), across.map(|x| x / length(across)));
        let height =
            |vertex: u32| dot(across, difference(snapping.at(vertex), origin)).abs() * per_length;
        let is_cut = |Bounds { low, high }: &Bounds<3>| {
            let twice = [0, 1, 2].map(|i| low[i] + high[i] - 2.0 * origin[i]);
            dot(up, twice).abs() <= 1.01 * dot(up.map(f64::abs), difference(*high, *low))
        };
        let mut take = |i: u32, members: &mut Vec<u32>| {
            let is_in = |vertex: u32| height(vertex) <= snapping.radius(&[vertex]);
            if !is_taken[i as usize] && (i == seed || search.corners(i).all(is_in)) {
                is_taken[i as usize] = true;
                members.push(i);
            }
        };
        let (mut members, mut done, mut searched) = (Vec::new(), 0, Bounds::EMPTY);
        take(seed, &mut members);
        while done < members.len() {
            let mut reach = searched;
            while let Some(&member) = members.get(done) {
                done += 1;
                if is_flush[member as usize] {
                    reach = reach.joined(search.bounds(member));
                }
                // Both ends of an edge lead to the neighbour there, and one may be the tip of a cone.
                for [a, b] in all.rim(&all.list[member as usize]) {
                    let end = if stars.at(a).len() <= stars.at(b).len() { a } else { b };
                    if std::mem::replace(&mut visitors[end as usize], seed) != seed {
                        stars.at(end).iter().for_each(|&i| take(i, &mut members));
                    }
                }
            }
            if !searched.holds(&reach) {
                let may_hold =
                    |own: &Bounds<3>| own.meets(&reach) && is_cut(own) && !searched.holds(own);
                flush.each(may_hold, |i| take(i, &mut members));
                searched = reach;
            }
        }
        // With room for the rounding of each height, unless it is truly zero.
        let thicker = |most: f64, vertex: u32| {
            let (point, own) = (snapping.at(vertex), height(vertex));
            let error =
                4.0 * f64::EPSILON * dot(up.map(f64::abs), difference(point, origin).map(f64::abs));
            let is_flat = own + most == 0.0
                && (face.contains(&point) || orient3d(origin, b, c, point) == Sign::Zero);
            if is_flat { 0.0 } else { most.max(own + error) }
        };
        let thickness = members.iter().flat_map(|&i| search.corners(i)).fold(0.0, thicker);
        planes.push(search.plane(members, up, thickness));
    }
    planes
}
