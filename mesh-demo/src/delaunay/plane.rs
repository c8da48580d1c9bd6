//! Insertion in 2D.

use super::Insertion;
use super::cells::{Cells, Facet, others};
use super::geometry::Geometry;
use crate::Error;

pub struct Plane {
    /// Edges to look across, as seen from the far side.
    queue: Vec<Facet>,
    cavity: Vec<u32>,
    rim: Vec<Facet>,
    /// The new triangle whose rim edge starts at each vertex.
    starting_at: Vec<u32>,
}

impl Plane {
    pub fn new(points: usize) -> Self {
        let (queue, rim) = (vec![Facet::default(); 64], vec![Facet::default(); 64]);
        Self { queue, rim, cavity: vec![0; 64], starting_at: vec![0; points + 1] }
    }

    /// Fills `cavity` and `rim`, and returns the number of rim edges: two more than of triangles.
    ///
    /// A cavity has no vertex inside it, so its triangles form a tree and none is met twice. Whether
    /// a triangle conflicts is a coin toss, so both outcomes are stored and only the counts differ.
    #[inline(always)]
    fn dig(&mut self, cells: &Cells<3>, seed: u32, point: u32, geometry: &mut impl Geometry<3>) -> usize {
        self.cavity[0] = seed;
        self.queue[..3].copy_from_slice(&cells.twins[seed as usize]);
        let (mut next, mut dug) = (0, 1);
        while next < 2 * dug + 1 {
            if 2 * dug + 3 > self.queue.len() {
                self.grow();
            }
            let edge = self.queue[next];
            let conflicts = cells.conflicts(edge.cell(), point, geometry);
            let ([left, right, _], twins) = (others::<3>(edge.corner()), &cells.twins[edge.cell() as usize]);
            self.queue[2 * dug + 1..][..2].copy_from_slice(&[twins[left], twins[right]]);
            self.cavity[dug] = edge.cell();
            self.rim[next + 1 - dug] = edge;
            dug += usize::from(conflicts);
            next += 1;
        }
        dug + 2
    }

    #[cold]
    fn grow(&mut self) {
        let len = 2 * self.queue.len();
        self.queue.resize(len, Facet::default());
        self.rim.resize(len, Facet::default());
        self.cavity.resize(len, 0);
    }
}

impl Insertion<3> for Plane {
    #[inline(always)]
    fn insert(&mut self, cells: &mut Cells<3>, seed: u32, point: u32, geometry: &mut impl Geometry<3>) -> Result<u32, Error> {
        let len = self.dig(cells, seed, point, geometry);
        self.cavity[len - 2..len].copy_from_slice(&[cells.add(), cells.add()]);
        let fan = &self.cavity[..len];
        for (&cell, &edge) in fan.iter().zip(&self.rim) {
            let ([to, from, _], outer) = (others::<3>(edge.corner()), cells.corners[edge.cell() as usize]);
            cells.corners[cell as usize] = [outer[from], outer[to], point];
            cells.join(Facet::new(cell, 2), edge);
            self.starting_at[outer[from] as usize] = cell;
        }
        for &cell in fan {
            let next = self.starting_at[cells.corners[cell as usize][1] as usize];
            cells.join(Facet::new(cell, 0), Facet::new(next, 1));
        }
        Ok(seed)
    }
}
