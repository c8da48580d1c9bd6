//! Step 1: all operands as one list of faces on distinct points, once each is known to be closed.

use super::Operand;
use super::faces::{Face, NO_PARENT, OpenEdge, merged, open_edges};
use super::weights::{Weight, Weights};
use crate::Error;
use crate::points::key;
use crate::surface::{Triangle, corners};
use crate::workers::Workers;

pub struct Soup {
    /// Distinct, and in lexicographic order.
    pub points: Vec<[f64; 3]>,
    pub faces: Vec<Face>,
    /// Those that were found to be flat, and taken out.
    pub flat: Vec<Face>,
    pub weights: Weights,
}

/// For a point that no triangle uses.
pub const UNUSED: u32 = u32::MAX;

impl Soup {
    /// The faces are as they were given. Also returns the vertex of each point, counting through all
    /// operands.
    pub fn welded(operands: &[Operand<'_>], workers: &Workers) -> (Self, Vec<u32>) {
        let listed = || {
            let (mut faces, mut first) =
                (Vec::with_capacity(operands.iter().map(|own| own.1.len()).sum()), 0);
            for (operand, (points, triangles)) in operands.iter().enumerate() {
                let face = |corners: &[u32; 3]| Face {
                    corners: corners.map(|i| first + i),
                    weight: Weight::of(operand),
                    parent: NO_PARENT,
                };
                faces.extend(triangles.iter().map(face));
                first += points.len() as u32;
            }
            faces
        };
        let used = || {
            let (mut all, mut vertices) = (Vec::<[f64; 3]>::new(), Vec::new());
            for (points, triangles) in operands {
                vertices.resize(all.len() + points.len(), UNUSED);
                triangles
                    .as_flattened()
                    .iter()
                    .for_each(|&point| vertices[all.len() + point as usize] = 0);
                all.extend_from_slice(points);
            }
            // Sorting by x alone moves half as many bytes, and settles most of the order.
            let used = (0..all.len()).filter(|&i| vertices[i] != UNUSED);
            let order: Vec<(i64, u32)> = used.map(|i| (key([all[i][0]])[0], i as u32)).collect();
            (all, vertices, order)
        };
        let size = operands.iter().map(|own| own.1.len()).sum();
        let (mut faces, (all, mut vertices, mut order)) = workers.for_size(size).join(listed, used);
        // Points that differ only in the sign of a zero are one, and their bits decide which stays.
        let rest = |i: u32| (key(all[i as usize]), all[i as usize].map(f64::to_bits));
        workers.sort(&mut order, |a, b| a.0.cmp(&b.0).then_with(|| rest(a.1).cmp(&rest(b.1))));
        let (mut points, mut len) = (workers.map(order.len(), |i| all[order[i].1 as usize]), 0);
        for (i, &(_, point)) in order.iter().enumerate() {
            if points[..len].last() != Some(&points[i]) {
                points[len] = points[i];
                len += 1;
            }
            vertices[point as usize] = len as u32 - 1;
        }
        points.truncate(len);
        workers.update(&mut faces, |face| {
            face.corners = face.corners.map(|point| vertices[point as usize])
        });
        (Self { points, flat: Vec::new(), faces, weights: Weights::new(operands.len()) }, vertices)
    }

    /// Fails unless, in each operand, every directed edge is cancelled by an opposite one.
    pub fn check_closed(&self, workers: &Workers) -> Result<(), Error> {
        let faces = (self.faces.len(), |face: usize| self.faces[face].corners);
        let operand = |face: usize| self.faces[face].weight.operand();
        let open = open_edges(faces, operand, self.points.len(), workers);
        let Some(&OpenEdge { operand: mesh, is_even, ends }) = open.iter().min() else {
            return Ok(());
        };
        let edges =
            open.iter().filter(|edge| (edge.operand, edge.is_even) == (mesh, is_even)).count();
        let at = ends.map(|end| self.points[end as usize]);
        Err(if is_even {
            Error::NotWoundConsistently { mesh, edges, at }
        } else {
            Error::NotClosed { mesh, edges, at }
        })
    }

    /// Joins equal faces, and drops those that cancel.
    pub fn merge(&mut self, workers: &Workers) {
        self.faces =
            merged(std::mem::take(&mut self.faces), self.points.len(), &mut self.weights, workers);
        self.faces.retain(|face| face.weight != Weight::ZERO);
    }

    #[inline]
    pub fn triangle(&self, face: u32) -> Triangle {
        corners(&self.points, self.faces[face as usize].corners)
    }
}
