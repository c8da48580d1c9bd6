//! Cuts segments into a triangulation, and keeps it constrained Delaunay.
//!
//! The triangles that a segment crosses are removed, and the polygon on each side is refilled from
//! the segment outward, each time with the vertex whose circle is empty (Anglada, 1997).

use super::cells::{Cells, Facet, others};
use super::geometry::Geometry;
use exact_predicates::{PointSet, Sign};
use rustc_hash::FxHashMap;

/// The edges that lie on segments.
pub struct Walls {
    segments: FxHashMap<[u32; 2], Vec<usize>>,
    /// Whether a wall ends at each vertex. It spares most lookups.
    pub touched: Vec<bool>,
}

impl Walls {
    /// The segments that run along an edge.
    pub fn along(&self, [a, b]: [u32; 2]) -> &[usize] {
        if !(self.touched[a as usize] && self.touched[b as usize]) {
            return &[];
        }
        self.segments.get(&[a.min(b), a.max(b)]).map_or(&[], Vec::as_slice)
    }

    pub fn edges(&self) -> impl Iterator<Item = [u32; 2]> {
        self.segments.keys().copied()
    }

    fn add(&mut self, [a, b]: [u32; 2], segment: usize) {
        self.touched[a as usize] = true;
        self.touched[b as usize] = true;
        self.segments.entry([a.min(b), a.max(b)]).or_default().push(segment);
    }
}

impl Cells<3> {
    /// The ends of an edge, counterclockwise around its cell.
    pub fn ends(&self, edge: Facet) -> [u32; 2] {
        let ([from, to, _], corners) =
            (others::<3>(edge.corner()), self.corners[edge.cell() as usize]);
        [corners[from], corners[to]]
    }
}

/// One side of a removed strip, counterclockwise around its polygon, from one end of the new edge
/// to the other.
#[derive(Default)]
struct Side {
    vertices: Vec<u32>,
    /// The edge from each vertex to the next, as the cell outside sees it.
    outer: Vec<Facet>,
}

pub struct Cutter<'a> {
    cells: &'a mut Cells<3>,
    points: PointSet<'a, 2>,
    /// Some cell at each vertex.
    cell_at: Vec<u32>,
    /// Whether each cell is in the strip that is being replaced.
    in_strip: Vec<bool>,
    pub walls: Walls,
}

impl<'a> Cutter<'a> {
    pub fn new(cells: &'a mut Cells<3>, points: PointSet<'a, 2>) -> Self {
        let vertices = cells.ghost as usize + 1;
        let mut cell_at = vec![0; vertices];
        for (corners, cell) in cells.corners.iter().zip(0..) {
            corners.iter().for_each(|&vertex| cell_at[vertex as usize] = cell);
        }
        let walls = Walls { segments: FxHashMap::default(), touched: vec![false; vertices] };
        Self { in_strip: vec![false; cells.corners.len()], cells, points, cell_at, walls }
    }

    /// The error is an earlier segment that this one crosses.
    pub fn insert(&mut self, segment: usize, [mut from, to]: [u32; 2]) -> Result<(), usize> {
        while from != to {
            let reached = match self.set_out(from, to) {
                Departure::Along(vertex) => vertex,
                Departure::Across(edge) => self.cut(from, to, edge)?,
            };
            self.walls.add([from, reached], segment);
            from = reached;
        }
        Ok(())
    }

    /// Turns around `from` until it faces `to`.
    fn set_out(&self, from: u32, to: u32) -> Departure {
        let mut cell = self.cell_at[from as usize];
        let side = |vertex: u32| {
            if vertex == to { Sign::Zero } else { self.points.orient2d([from, to, vertex]) }
        };
        loop {
            let corner =
                self.cells.corners[cell as usize].iter().position(|&vertex| vertex == from);
            let edge = Facet::new(cell, corner.expect("the cell is at this vertex"));
            if !self.cells.is_ghost(cell) {
                // The angle here is under a half turn, so these signs mean that `to` is ahead.
                let [right, left] = self.cells.ends(edge);
                match (side(right), side(left)) {
                    (Sign::Zero, Sign::Positive) => return Departure::Along(right),
                    (Sign::Negative, Sign::Zero) => return Departure::Along(left),
                    (Sign::Negative, Sign::Positive) => return Departure::Across(edge),
                    _ => {}
                }
            }
            cell = self.cells.twins[cell as usize][others::<3>(edge.corner())[0]].cell();
        }
    }

    /// Makes an edge from `from` to the first vertex on the way to `to`, and returns that vertex.
    fn cut(&mut self, from: u32, to: u32, mut edge: Facet) -> Result<u32, usize> {
        let (mut right, mut left, mut strip) =
            (Side::default(), Side::default(), vec![edge.cell()]);
        let ([next, previous, _], [first_right, first_left]) =
            (others::<3>(edge.corner()), self.cells.ends(edge));
        right.vertices.extend([from, first_right]);
        right.outer.push(self.cells.twins[edge.cell() as usize][previous]);
        left.vertices.extend([from, first_left]);
        left.outer.push(self.cells.twins[edge.cell() as usize][next]);
        let reached = loop {
            if let Some(&crossed) = self.walls.along(self.cells.ends(edge)).first() {
                return Err(crossed);
            }
            let entry = self.cells.twin(edge);
            let (cell, [right_edge, left_edge, _]) = (entry.cell(), others::<3>(entry.corner()));
            let apex = self.cells.corners[cell as usize][entry.corner()];
            let side = self.points.orient2d([from, to, apex]);
            strip.push(cell);
            for (chain, own, other, beyond) in [
                (&mut right, right_edge, left_edge, Sign::Positive),
                (&mut left, left_edge, right_edge, Sign::Negative),
            ] {
                if side != beyond {
                    chain.vertices.push(apex);
                    chain.outer.push(self.cells.twins[cell as usize][own]);
                    edge = Facet::new(cell, other);
                }
            }
            if side == Sign::Zero {
                break apex;
            }
        };
        left.vertices.reverse();
        left.outer.reverse();
        strip.iter().for_each(|&cell| self.in_strip[cell as usize] = true);
        let mut unused = strip.iter().copied();
        let bases = [right, left].map(|side| self.refill(&side, &mut unused));
        self.cells.join(bases[0], bases[1]);
        strip.iter().for_each(|&cell| self.in_strip[cell as usize] = false);
        Ok(reached)
    }

    /// Returns the new triangle's facet on the new edge.
    fn refill(&mut self, side: &Side, unused: &mut impl Iterator<Item = u32>) -> Facet {
        let (vertices, mut base) = (&side.vertices, Facet::default());
        // An edge with the strip on both sides is in the chain twice, and its twin is being replaced.
        let mut dangling = FxHashMap::default();
        let mut pending: Vec<(usize, usize, Option<Facet>)> = vec![(0, vertices.len() - 1, None)];
        while let Some((first, last, parent)) = pending.pop() {
            let (a, b) = (vertices[first], vertices[last]);
            if let Some(inner) = parent.filter(|_| last == first + 1) {
                let outer = side.outer[first];
                let is_replaced = self.in_strip[outer.cell() as usize];
                let twin = if is_replaced { dangling.remove(&[b, a]) } else { Some(outer) };
                match twin {
                    Some(twin) => self.cells.join(inner, twin),
                    None => _ = dangling.insert([a, b], inner),
                }
                continue;
            }
            let better = |best: usize, other: usize| {
                if self.points.encloses([a, vertices[best], b], vertices[other]) {
                    other
                } else {
                    best
                }
            };
            let apex = (first + 2..last).fold(first + 1, better);
            let cell = unused.next().expect("a strip is refilled with as many triangles as it had");
            self.cells.corners[cell as usize] = [a, vertices[apex], b];
            [a, vertices[apex], b].iter().for_each(|&vertex| self.cell_at[vertex as usize] = cell);
            match parent {
                Some(parent) => self.cells.join(Facet::new(cell, 1), parent),
                None => base = Facet::new(cell, 1),
            }
            pending.extend([
                (first, apex, Some(Facet::new(cell, 2))),
                (apex, last, Some(Facet::new(cell, 0))),
            ]);
        }
        base
    }
}

enum Departure {
    /// An edge to this vertex lies on the segment.
    Along(u32),
    /// The segment crosses this edge first.
    Across(Facet),
}
