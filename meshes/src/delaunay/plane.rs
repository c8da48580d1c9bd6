//! Insertion in 2D.

use super::cells::Cells;
use super::geometry::Geometry;
use super::topology::{Facet, others};
use super::{Insertion, room};
use crate::Error;

pub struct Plane {
    /// Edges to look across, as seen from the far side.
    queue: Vec<Facet>,
    cavity: Vec<u32>,
    rim: Vec<Facet>,
    /// For each vertex of the rim, the two new facets on the edge from it to the new point.
    fan_at: Vec<[Facet; 2]>,
}

impl Plane {
    /// Fills `cavity` and `rim`, and returns the number of rim edges: two more than of triangles.
    ///
    /// A cavity has no vertex inside it, so its triangles form a tree and none is met twice. Whether
    /// a triangle conflicts is a coin toss, so both outcomes are stored and only the counts differ.
    /// Going wave by wave keeps each test from waiting for the one before.
    #[inline(always)]
    fn dig(
        &mut self,
        cells: &Cells<3>,
        seed: u32,
        point: u32,
        geometry: &mut impl Geometry<3>,
    ) -> usize {
        room(&mut self.cavity, 1)[0] = seed;
        room(&mut self.queue, 3).copy_from_slice(&cells.twins[seed as usize]);
        let (mut tested, mut dug) = (0, 1);
        while tested < 2 * dug + 1 {
            let end = 2 * dug + 1;
            let queue = room(&mut self.queue, 3 * end);
            let (cavity, rim) = (room(&mut self.cavity, end + 2), room(&mut self.rim, end));
            for next in tested..end {
                let edge = queue[next];
                let ([left, right, _], twins) =
                    (others::<3>(edge.corner()), &cells.twins[edge.cell() as usize]);
                queue[2 * dug + 1..][..2].copy_from_slice(&[twins[left], twins[right]]);
                cavity[dug] = edge.cell();
                rim[next + 1 - dug] = edge;
                dug += usize::from(cells.conflicts(edge.cell(), point, geometry));
            }
            tested = end;
        }
        dug + 2
    }
}

impl Insertion<3> for Plane {
    fn new(points: usize, _limit: usize) -> Self {
        Self {
            queue: Vec::new(),
            rim: Vec::new(),
            cavity: Vec::new(),
            fan_at: vec![[Facet::default(); 2]; points + 1],
        }
    }

    #[inline(always)]
    fn insert(
        &mut self,
        cells: &mut Cells<3>,
        seed: u32,
        point: u32,
        geometry: &mut impl Geometry<3>,
    ) -> Result<u32, Error> {
        let len = self.dig(cells, seed, point, geometry);
        self.cavity[len - 2..len].copy_from_slice(&[cells.add(), cells.add()]);
        let (fan, rim) = (&self.cavity[..len], &self.rim[..len]);
        let (corners, ends) = (&mut cells.corners[..], &mut self.fan_at[..]);
        let twins = &mut cells.twins[..corners.len()];
        for (&cell, &edge) in fan.iter().zip(rim) {
            let ([to, from, _], outer) =
                (others::<3>(edge.corner()), &corners[edge.cell() as usize]);
            let (from, to) = (outer[from], outer[to]);
            twins[edge.cell() as usize][edge.corner()] = Facet::new(cell, 2);
            corners[cell as usize] = [from, to, point];
            (ends[from as usize][0], ends[to as usize][1]) =
                (Facet::new(cell, 1), Facet::new(cell, 0));
        }
        for (&cell, &edge) in fan.iter().zip(rim) {
            let [from, to, _] = corners[cell as usize];
            twins[cell as usize] = [ends[to as usize][0], ends[from as usize][1], edge];
        }
        Ok(seed)
    }
}
