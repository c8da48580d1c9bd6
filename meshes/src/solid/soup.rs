//! All operands as one list of faces on distinct points.

use super::Operand;
use super::faces::{Face, IrregularEdge, Irregularity, Parent, irregular_edges, merged};
use super::forest::Forest;
use super::weights::{Weight, Weights};
use crate::Error;
use crate::points::key;
use crate::surface::{Triangle, corners};
use crate::workers::Workers;

#[derive(Clone)]
pub struct Soup {
    /// Distinct, and in lexicographic order.
    pub points: Vec<[f64; 3]>,
    pub faces: Vec<Face>,
    /// Those that were found to be flat, and taken out.
    pub flat: Vec<Face>,
    pub weights: Weights,
    /// The faces of star-shaped shells that no other comes near, once those have been looked for.
    pub is_lone: Vec<bool>,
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
                let face = |(corners, source): (&[u32; 3], u32)| Face {
                    source,
                    corners: corners.map(|i| first + i),
                    weight: Weight::of(operand),
                    parent: Parent::default(),
                };
                faces.extend(triangles.iter().zip(faces.len() as u32..).map(face));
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
        (
            Self {
                points,
                flat: Vec::new(),
                is_lone: Vec::new(),
                faces,
                weights: Weights::new(operands.len()),
            },
            vertices,
        )
    }

    pub fn irregular_edges(&self, workers: &Workers) -> Vec<IrregularEdge> {
        let faces = (self.faces.len(), |face: usize| self.faces[face].corners);
        let operand = |face: usize| self.faces[face].weight.operand();
        irregular_edges(faces, operand, self.points.len(), workers)
    }

    /// Fails if any of these edges is of the kind `least`, or worse. The error counts operands from `first`.
    pub fn refuse(
        &self,
        edges: &[IrregularEdge],
        least: Irregularity,
        first: usize,
    ) -> Result<(), Error> {
        let Some(&IrregularEdge { operand: mesh, kind, ends }) =
            edges.iter().filter(|edge| edge.kind <= least).min()
        else {
            return Ok(());
        };
        let edges = edges.iter().filter(|edge| (edge.operand, edge.kind) == (mesh, kind)).count();
        let (mesh, at) = (first + mesh, ends.map(|end| self.points[end as usize]));
        Err(match kind {
            Irregularity::Open => Error::NotClosed { mesh, edges, at },
            _ => Error::NotWoundConsistently { mesh, edges, at },
        })
    }

    /// Joins equal faces, and drops those that cancel.
    pub fn merge(&mut self, workers: &Workers) {
        self.faces =
            merged(std::mem::take(&mut self.faces), self.points.len(), &mut self.weights, workers);
        self.faces.retain(|face| face.weight != Weight::ZERO);
    }

    /// For each vertex, its part: those that faces join are in one. Also returns the number of parts.
    pub fn parts(&self) -> (Vec<u32>, usize) {
        let mut forest = Forest::new(self.points.len());
        for &Face { corners: [a, b, c], .. } in &self.faces {
            forest.join(a as usize, b as usize);
            forest.join(a as usize, c as usize);
        }
        forest.numbered()
    }

    /// Each part as a soup.
    pub fn split(self) -> Vec<Self> {
        let (parts, count) = self.parts();
        let empty = Self { points: Vec::new(), faces: Vec::new(), ..self };
        let (mut soups, mut names) = (vec![empty; count], Vec::with_capacity(parts.len()));
        for (&point, &part) in self.points.iter().zip(&parts) {
            names.push(soups[part as usize].points.len() as u32);
            soups[part as usize].points.push(point);
        }
        for face in self.faces {
            let corners = face.corners.map(|corner| names[corner as usize]);
            soups[parts[face.corners[0] as usize] as usize].faces.push(Face { corners, ..face });
        }
        soups
    }

    #[inline]
    pub fn triangle(&self, face: u32) -> Triangle {
        corners(&self.points, self.faces[face as usize].corners)
    }
}
