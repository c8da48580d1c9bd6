//! Gathers the pieces that lie in one plane, within the resolution, whichever way they face.

use super::slab::Slab;
use crate::boxes::{Bounds, Tree};
use crate::solid::Job;
use crate::solid::draft::Pieces;
use crate::solid::snapping::{Edge, Snapping};
use crate::surface::oriented::{SLANT, distance, dot, largest, length, longest_axis, normal};
use crate::surface::{Triangle, corners};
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
            // The rest is under 5 in size, so the key is positive, and its bits are in its order.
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

    fn points(&self, pieces: &[u32]) -> impl Iterator<Item = [f64; 3]> + Clone {
        pieces.iter().flat_map(|&i| self.corners(i)).map(|own| self.snapping.at(own))
    }

    /// Whether a piece is within so many times the resolution of a plane.
    #[inline]
    fn is_within(&self, piece: u32, slab: &Slab, times: f64) -> bool {
        self.corners(piece)
            .all(|own| slab.height(self.snapping.at(own)) <= times * self.snapping.radius(&[own]))
    }

    fn plane(&self, members: Vec<u32>, slab: &Slab) -> Plane {
        let (up, thickness) = (slab.normal, slab.thickness(self.points(&members)));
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
        let (mut slab, mut members, mut near_misses) =
            (Slab::new(search.face(seed)), vec![seed], Vec::new());
        let (mut done, mut reach, mut searched, mut again) =
            (0, Bounds::EMPTY, Bounds::EMPTY, Vec::new());
        is_taken[seed as usize] = true;
        loop {
            let mut take = |i: u32, members: &mut Vec<u32>| {
                if !is_taken[i as usize] && search.is_within(i, &slab, 1.0) {
                    is_taken[i as usize] = true;
                    members.push(i);
                } else if !is_taken[i as usize] && search.is_within(i, &slab, TILT) {
                    near_misses.push(i);
                }
            };
            again.drain(..).for_each(|i| take(i, &mut members));
            while done < members.len() || !searched.holds(&reach) {
                let Some(&member) = members.get(done) else {
                    let is_new = |own: &Bounds<3>| {
                        own.meets(&reach) && slab.may_cut(own) && !searched.holds(own)
                    };
                    flush.each(is_new, |i| take(i, &mut members));
                    searched = reach;
                    continue;
                };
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
            // Noise tilts a sliver, but its neighbours together give the plane that the rest are in.
            let wider = (members.len() > 1 && !near_misses.is_empty())
                .then(|| slab.widened(search.points(&members)));
            let Some(wider) = wider
                .flatten()
                .filter(|own| members.iter().all(|&i| search.is_within(i, own, 1.0)))
            else {
                break;
            };
            (slab, searched, again) = (wider, Bounds::EMPTY, std::mem::take(&mut near_misses));
        }
        planes.push(search.plane(members, &slab));
    }
    planes
}
