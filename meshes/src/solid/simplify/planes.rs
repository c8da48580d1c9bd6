//! Gathers the triangles that lie in one plane, within the resolution, whichever way they face.

use crate::boxes::{Bounds, Tree, cut_by_boxes};
use crate::solid::Job;
use crate::solid::draft::{Piece, Pieces};
use crate::solid::snapping::Snapping;
use crate::surface::corners;
use crate::surface::oriented::{
    difference, distance, dot, largest, length, normal, rounded_normal,
};

/// No part is likely to have a face that is parallel to this.
const SLANT: [f64; 3] = [0.548_813_5, 0.715_189_37, 0.432_763_38];

/// Noise tilts a thin triangle by more than it moves it, so its plane is looked for this much further.
const TILT: f64 = 1024.0;

pub struct Plane {
    pub members: Vec<u32>,
    /// The piece whose face gives the plane.
    pub seed: u32,
    /// The axis that its normal is nearest to.
    pub axis: usize,
    /// How far its members are from it, at most.
    pub thickness: f64,
    /// Whether some face one way, and some the other.
    pub is_two_sided: bool,
    /// Whether one lies on another that faces the other way.
    pub has_film: bool,
}

impl Piece {
    fn face(&self, snapping: &Snapping) -> [[f64; 3]; 3] {
        corners(&snapping.points, self.face)
    }
}

impl Plane {
    pub fn of_one(seed: u32, pieces: &[Piece], snapping: &Snapping) -> Self {
        let normal = rounded_normal(pieces[seed as usize].face(snapping));
        let axis = (0..3).find(|&axis| normal[axis].abs() == largest(&normal)).unwrap_or(0);
        Self {
            members: vec![seed],
            seed,
            axis,
            thickness: 0.0,
            is_two_sided: false,
            has_film: false,
        }
    }
}

/// The pieces that were cut, and those whose plane may be that of another operand's, or of one that faces
/// the other way. One number stands for each plane, so sorting finds those. The largest faces come first.
fn seeds(pieces: &[Piece], snapping: &Snapping, job: &Job<'_>) -> Vec<u32> {
    let workers = job.workers;
    let mut keys = workers.map(pieces.len(), |i| {
        let normal = normal(pieces[i].face(snapping));
        let (slant, offset) = (dot(normal, SLANT), dot(normal, snapping.at(pieces[i].face[0])));
        ((slant.abs() + slant.signum() * offset) / length(normal), i as u32, slant > 0.0)
    });
    workers.sort(&mut keys, |a, b| a.0.total_cmp(&b.0));
    let (reach, mut is_seed) =
        (TILT * largest(&snapping.radii), Vec::from_iter(pieces.iter().map(|own| own.is_met)));
    for alike in keys.chunk_by(|a, b| b.0 - a.0 <= reach) {
        let kind =
            |own: &(f64, u32, bool)| (job.mesh_of(pieces[own.1 as usize].origin.source), own.2);
        if alike[1..].iter().any(|own| kind(own) != kind(&alike[0])) {
            alike.iter().for_each(|own| is_seed[own.1 as usize] = true);
        }
    }
    let area = |i: usize| (!length(normal(pieces[i].face(snapping))).to_bits(), i as u32);
    let mut seeds: Vec<_> = (0..pieces.len()).filter(|&i| is_seed[i]).map(area).collect();
    seeds.sort_unstable();
    seeds.into_iter().map(|own| own.1).collect()
}

/// Each plane grows from a seed, for as long as it finds more within the box of its members.
pub fn planes(all: &Pieces, snapping: &Snapping, job: &Job<'_>) -> Vec<Plane> {
    let (pieces, workers) = (&all.list[..], job.workers);
    let (seeds, mut planes) = (seeds(pieces, snapping, job), Vec::new());
    if seeds.is_empty() {
        return planes;
    }
    let vertices = |i: u32| all.corners(&pieces[i as usize]);
    let triangle = |i: u32| pieces[i as usize].face(snapping);
    let around = |i: u32| {
        Bounds::around(vertices(i).iter().map(|&own| snapping.at(own)))
            .grown(snapping.radius(vertices(i)))
    };
    let tree = Tree::of(
        workers.map(pieces.len(), |i| (i as u32, around(i as u32))),
        cut_by_boxes,
        workers,
    );
    let mut is_taken = vec![false; pieces.len()];
    for seed in seeds {
        if std::mem::replace(&mut is_taken[seed as usize], true) {
            continue;
        }
        workers.checkpoint();
        let (mut plane, own) = (Plane::of_one(seed, pieces, snapping), &pieces[seed as usize]);
        let (across, origin) = (rounded_normal(own.face(snapping)), snapping.at(own.face[0]));
        let up = across.map(|x| x / length(across));
        let height = |vertex: u32| dot(up, difference(snapping.at(vertex), origin)).abs();
        let is_cut = |Bounds { low, high }: &Bounds<3>| {
            let twice = [0, 1, 2].map(|i| low[i] + high[i] - 2.0 * origin[i]);
            dot(up, twice).abs() <= 1.01 * dot(up.map(f64::abs), difference(*high, *low))
        };
        let (mut reach, mut searched) = (around(seed), None::<Bounds<3>>);
        while searched.is_none_or(|old| (old.low, old.high) != (reach.low, reach.high)) {
            let is_old = |own: &Bounds<3>| {
                searched.is_some_and(|old| {
                    (0..3).all(|i| old.low[i] <= own.low[i] && own.high[i] <= old.high[i])
                })
            };
            let (first_new, old) = (plane.members.len(), reach);
            tree.any(
                |bounds| bounds.meets(&old) && is_cut(bounds) && !is_old(bounds),
                |i| {
                    let own = vertices(i);
                    if !is_taken[i as usize]
                        && own.iter().all(|&vertex| height(vertex) <= snapping.radius(&[vertex]))
                    {
                        is_taken[i as usize] = true;
                        plane.members.push(i);
                    }
                    false
                },
            );
            let new = plane.members[first_new..].iter().map(|&i| around(i));
            (searched, reach) =
                (Some(old), Bounds::around(new.chain([old]).flat_map(|own| [own.low, own.high])));
        }
        plane.members.sort_unstable();
        let heights = plane.members.iter().flat_map(|&i| vertices(i)).map(|&own| height(own));
        plane.thickness = heights.fold(0.0, f64::max);
        let faces_up = |&i: &u32| dot(normal(pieces[i as usize].face(snapping)), up) > 0.0;
        let (front, back): (Vec<u32>, Vec<u32>) = plane.members.iter().copied().partition(faces_up);
        plane.is_two_sided = !front.is_empty() && !back.is_empty();
        let lies_on = |some: &[u32], others: &[u32]| {
            let tree = Tree::new(others.iter().map(|&i| (i, around(i))));
            some.iter().any(|&i| {
                let ([a, b, c], radius) = (triangle(i), snapping.radius(vertices(i)));
                let centre = [0, 1, 2].map(|axis| (a[axis] + b[axis] + c[axis]) / 3.0);
                let near = Bounds::around([centre]);
                tree.any(
                    |bounds| bounds.meets(&near),
                    |other| distance(centre, triangle(other)) <= 2.0 * radius,
                )
            })
        };
        let is_cut = plane.members.iter().any(|&i| !pieces[i as usize].is_whole());
        plane.has_film =
            plane.is_two_sided && !is_cut && (lies_on(&front, &back) || lies_on(&back, &front));
        planes.push(plane);
    }
    planes
}
