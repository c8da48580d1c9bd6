//! Joins what rounding has brought within a few ulps, so that it is shared and cannot cross.
//!
//! In faces that meet, a vertex near another is merged with it, and an edge or face near a vertex is
//! bent to pass through it. None of that opens the surface or makes a new vertex. Distances only
//! choose what to try here: the result is judged exactly, as any other.

use super::contacts::Edge;
use super::soup::Soup;
use crate::surface::oriented::{cross, difference, dot, largest, length, rounded_normal, unit_of};
use exact_predicates::value;
use std::collections::BTreeMap;

/// A vertex that an edge or face is bent to pass through. Its distance comes first, so that the nearest is least.
type Target = (f64, u32);

#[derive(Default)]
pub struct Stitches {
    /// Each vertex that is merged, with a lesser one.
    merges: BTreeMap<u32, u32>,
    edges: BTreeMap<Edge, Target>,
    faces: BTreeMap<u32, Target>,
}

fn keep_nearer<K: Ord>(targets: &mut BTreeMap<K, Target>, key: K, new: Target) {
    targets.entry(key).and_modify(|old| *old = if new < *old { new } else { *old }).or_insert(new);
}

impl Stitches {
    /// `reach` is relative to the largest coordinate of each pair.
    pub fn find(soup: &Soup, pairs: &[[u32; 2]], reach: f64) -> Self {
        let mut stitches = Self::default();
        for &pair in pairs {
            let size = largest(pair.map(|face| soup.triangle(face)).as_flattened().as_flattened());
            let unit = unit_of(size);
            let corners = pair.map(|face| soup.faces[face as usize].corners);
            for (&vertex, face) in
                corners.as_flattened().iter().flat_map(|vertex| pair.map(|face| (vertex, face)))
            {
                stitches.add(soup, vertex, face, unit, reach);
            }
        }
        stitches
    }

    fn add(&mut self, soup: &Soup, vertex: u32, face: u32, unit: f64, reach: f64) {
        let at = |vertex: u32| soup.points[vertex as usize].map(|x| x / unit);
        let (corners @ [a, b, c], p) = (soup.faces[face as usize].corners, at(vertex));
        if let Some(other) = corners
            .into_iter()
            .find(|&other| other != vertex && length(difference(at(other), p)) <= reach)
        {
            let (first, second) = (self.merged(vertex), self.merged(other));
            // Chains of merges must not carry a vertex far.
            if first != second && length(difference(at(first), at(second))) <= 2.0 * reach {
                self.merges.insert(first.max(second), first.min(second));
            }
            return;
        }
        let near_edges = [[a, b], [b, c], [c, a]]
            .into_iter()
            .filter(|edge| !edge.contains(&vertex))
            .filter_map(|[from, to]| {
                let (q, r) = (at(from), at(to));
                let is_between = dot(difference(p, q), difference(r, q)) > 0.0
                    && dot(difference(p, r), difference(q, r)) > 0.0;
                let distance = length(rounded_normal([q, r, p])) / length(difference(r, q));
                (is_between && distance <= reach)
                    .then_some(([from.min(to), from.max(to)], distance))
            });
        let mut is_stitched = corners.contains(&vertex);
        for (edge, distance) in near_edges {
            keep_nearer(&mut self.edges, edge, (distance * unit, vertex));
            is_stitched = true;
        }
        let [a, b, c] = corners.map(at);
        let up = rounded_normal([a, b, c]);
        let is_over = || {
            [[a, b], [b, c], [c, a]]
                .iter()
                .all(|&[q, r]| dot(cross(difference(r, q), difference(p, q)), up) > 0.0)
        };
        let distance = value::orient3d(a, b, c, p).abs() / length(up);
        if !is_stitched && distance <= reach && is_over() {
            keep_nearer(&mut self.faces, face, (distance * unit, vertex));
        }
    }

    /// The vertex that stands for this one.
    pub fn merged(&self, mut vertex: u32) -> u32 {
        while let Some(&lesser) = self.merges.get(&vertex) {
            vertex = lesser;
        }
        vertex
    }

    /// The vertices that edges and faces are bent to, with how far those move.
    pub fn targets(&self) -> impl Iterator<Item = Target> {
        self.edges.values().chain(self.faces.values()).copied()
    }

    /// Appends what becomes of a face.
    pub fn apply(&self, face: u32, [a, b, c]: [u32; 3], triangles: &mut Vec<[u32; 3]>) {
        let bend = |from: u32, to: u32| {
            self.edges.get(&[from.min(to), from.max(to)]).map(|target| target.1)
        };
        let sides = [[a, b], [b, c], [c, a]];
        let mut ring: Vec<u32> = sides
            .into_iter()
            .flat_map(|[from, to]| [Some(from), bend(from, to)])
            .flatten()
            .collect();
        if let Some(&(_, middle)) = self.faces.get(&face) {
            return triangles
                .extend((0..ring.len()).map(|i| [middle, ring[i], ring[(i + 1) % ring.len()]]));
        }
        let first_bend = sides.iter().position(|&[from, to]| bend(from, to).is_some());
        ring.rotate_left(first_bend.map_or(0, |side| side + 1));
        if let [p, b, q, c, r, a] = ring[..] {
            return triangles.extend([[p, b, q], [q, c, r], [r, a, p], [p, q, r]]);
        }
        // The fan starts at a bend. From a corner, its first triangle would lie along a side, and
        // be nearly flat.
        triangles.extend(ring[1..].array_windows().map(|&[b, c]| [ring[0], b, c]));
    }
}
