//! Makes a result as simple as its shape, and removes what is thinner than the resolution.
//!
//! The pieces in one plane are replaced by their boundary, in which opposite edges cancel. So do the two
//! sides of a film or a crack, and the long edges of a sliver once they are snapped together. Each boundary
//! is then filled anew. Distances only choose what to try here: `rounding` judges the result exactly.

mod contacts;
mod filling;
mod planes;
mod regions;
mod slab;

use super::Job;
use super::draft::{Draft, Origin, Pieces};
use super::snapping::{Resolution, Snapping, packed, sides, undirected};
use crate::surface::corners;
use crate::surface::oriented::{largest, longest_axis, rounded_normal};
use contacts::Contacts;
use planes::Plane;
use regions::cancel;

/// Simplifying fails where a feature is just about as thin as the resolution, so these shares of it are tried.
const SHARES: [f64; 4] = [1.0, 0.25, 1.0 / 32.0, 1.0 / 512.0];

/// The resolutions to try, the coarsest first.
pub fn shares(resolution: Resolution) -> [Resolution; 4] {
    SHARES.map(|share| resolution.times(share))
}

impl Plane {
    /// Parts of two operands that join along an edge have touched each other.
    fn find_boundary(&mut self, all: &Pieces, job: &Job<'_>) {
        let mesh = |i: &u32| job.mesh_of(all.list[*i as usize].origin.source);
        let rim = |members: &[u32]| {
            let mut edges = Vec::with_capacity(4 * members.len());
            members
                .iter()
                .for_each(|&i| all.rim(&all.list[i as usize]).for_each(|edge| edges.push(edge)));
            cancel(&mut edges);
            edges
        };
        self.boundary = rim(&self.members);
        if !self.is_touched && self.members.iter().any(|i| mesh(i) != mesh(&self.members[0])) {
            let mut members = self.members.clone();
            members.sort_by_cached_key(mesh);
            let apart: usize =
                members.chunk_by(|a, b| mesh(a) == mesh(b)).map(|own| rim(own).len()).sum();
            self.is_touched = apart != self.boundary.len();
        }
    }

    /// Takes on the welds, and the splits from one pass on.
    fn snap(&mut self, snapping: &Snapping, pass: usize) {
        if self.boundary.iter().any(|&edge| snapping.changes(edge)) {
            let mut path = Vec::with_capacity(self.boundary.len() + 2);
            self.boundary.iter().for_each(|&edge| snapping.path(edge, pass, &mut path));
            cancel(&mut path);
            (self.boundary, self.is_touched) = (path, true);
        }
    }
}

/// The vertices of some boundaries, in order.
fn vertices(planes: &[Plane], snapping: &Snapping) -> Vec<u32> {
    let mut is_used = vec![false; snapping.points.len()];
    planes
        .iter()
        .flat_map(|plane| &plane.boundary)
        .for_each(|edge| is_used[edge[0] as usize] = true);
    (0..is_used.len() as u32).filter(|&vertex| is_used[vertex as usize]).collect()
}

/// Welds near vertices of the boundaries, and bends their edges through the vertices near them.
fn snap(planes: &mut [Plane], snapping: &mut Snapping) {
    let edges = |planes: &[Plane]| {
        let mut edges: Vec<_> =
            planes.iter().flat_map(|plane| &plane.boundary).map(|&own| undirected(own)).collect();
        edges.sort_unstable_by_key(|&edge| packed(edge));
        edges.dedup();
        edges
    };
    snapping.weld(&vertices(planes, snapping), 0);
    planes.iter_mut().for_each(|plane| plane.snap(snapping, 0));
    snapping.split(&edges(planes), &vertices(planes, snapping));
    planes.iter_mut().for_each(|plane| plane.snap(snapping, 0));

    let first_added = snapping.points.len() as u32;
    for plane in planes.iter().filter(|plane| plane.is_two_sided) {
        regions::add_crossings(&plane.boundary, plane.axis, snapping);
    }
    let added = first_added..snapping.points.len() as u32;
    if !added.is_empty() {
        let all: Vec<u32> = vertices(planes, snapping).into_iter().chain(added.clone()).collect();
        snapping.weld(&all, first_added);
        let added = super::snapping::distinct(added.map(|vertex| snapping.welded(vertex)));
        snapping.split(&edges(planes), &added);
        planes.iter_mut().for_each(|plane| plane.snap(snapping, 1));
    }
}

/// `None` if some boundary cannot be filled, as when a feature is just about as thin as the resolution. The
/// vertices of the input come first among the points, and so are the ones that stay.
pub fn simplified(all: &Pieces, resolution: Resolution, job: &Job<'_>) -> Option<Draft> {
    let mut sizes = vec![0.0; all.points.len()];
    for piece in &all.list {
        let size = largest(corners(&all.points, piece.face).as_flattened());
        all.corners(piece)
            .for_each(|own| sizes[own as usize] = largest(&[size, sizes[own as usize]]));
    }
    let snapping = &mut Snapping::new(&all.points, sizes, resolution)?;
    let mut planes = planes::planes(all, snapping, job);
    planes.iter_mut().for_each(|plane| plane.find_boundary(all, job));
    snap(&mut planes, snapping);

    // What nothing has touched keeps its triangles.
    planes.retain(|plane| plane.is_touched);
    let (mut is_replaced, mut is_pinned) =
        (vec![false; all.list.len()], vec![false; snapping.points.len()]);
    planes.iter().flat_map(|plane| &plane.members).for_each(|&i| is_replaced[i as usize] = true);
    let (mut triangles, mut origins) =
        (Vec::with_capacity(all.list.len()), Vec::with_capacity(all.list.len()));
    for (piece, i) in all.list.iter().zip(0..).filter(|own| !is_replaced[own.1 as usize]) {
        let face = piece.face.map(|corner| snapping.welded(corner));
        if sides(face).iter().any(|&side| side[0] == side[1] || snapping.changes(side)) {
            let axis = longest_axis(rounded_normal(corners(&snapping.points, piece.face)));
            let mut plane = Plane {
                members: vec![i],
                boundary: sides(piece.face).into(),
                axis,
                ..Plane::default()
            };
            plane.snap(snapping, 0);
            planes.push(plane);
            continue;
        }
        face.iter().for_each(|&corner| is_pinned[corner as usize] = true);
        triangles.push(face);
        origins.push(Origin {
            is_suspect: piece.origin.is_suspect || face != piece.face,
            ..piece.origin
        });
    }

    let contacts = all.has_contacts.then(|| Contacts::new(&planes, all, snapping));
    contacts
        .iter()
        .flat_map(|own| own.ends(&planes))
        .for_each(|end| is_pinned[end as usize] = true);
    regions::straighten(&mut planes, &is_pinned, snapping);
    let contacts =
        contacts.map_or(Vec::new(), |own| own.within(&planes, &triangles, is_pinned.len()));
    let added =
        snapping.points[all.points.len()..].iter().map(|point| point.map(|x| x * snapping.unit));
    let points: Vec<_> = all.points.iter().copied().chain(added).collect();
    let mut filler = filling::Filler::new(&points, job.workers);
    for (i, plane) in planes.iter().enumerate() {
        job.workers.checkpoint();
        filler.fill(
            &plane.boundary,
            contacts.get(i).map_or(&[], Vec::as_slice),
            plane.axis,
            &mut triangles,
        )?;
        origins.resize(
            triangles.len(),
            Origin::cut(all.list[plane.members[0] as usize].origin.source),
        );
    }
    // The old triangles and the new ones may lie on opposite sides of their plane.
    let thickness = 2.0 * planes.iter().fold(0.0, |most, plane| plane.thickness.max(most));
    let moved = all.moved + (snapping.moved + thickness) * snapping.unit;
    Some(
        Draft { points, triangles, origins, moved, rounds: all.rounds }
            .after_rounding(&all.is_rounded)
            .compacted(),
    )
}
