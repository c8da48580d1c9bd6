//! Cuts segments into a triangulation, and keeps it constrained Delaunay. The triangles that a
//! segment crosses are removed, and the polygon on each side is refilled.

use super::Setback;
use super::cavity::Cavity;
use super::constraints::{Constraint, Constraints};
use crate::delaunay::cells::Cells;
use crate::delaunay::geometry::Planar;
use crate::delaunay::topology::{Facet, others};
use exact_predicates::Sign;
use rustc_hash::FxHashMap;

impl Cells<3> {
    /// The ends of an edge, counterclockwise around its cell.
    #[inline]
    pub fn ends(&self, edge: Facet) -> [u32; 2] {
        let ([from, to, _], corners) =
            (others::<3>(edge.corner()), &self.corners[edge.cell() as usize]);
        [corners[from], corners[to]]
    }

    /// From a corner of one cell to the same vertex in the next cell around it.
    #[inline]
    fn turned(&self, corner: Facet) -> Facet {
        let entry = self.twin(beside(corner, 0));
        beside(entry, 0)
    }
}

/// The next corner counterclockwise (0), or the one after (1).
#[inline]
fn beside(corner: Facet, which: usize) -> Facet {
    Facet::new(corner.cell(), others::<3>(corner.corner())[which])
}

/// Cuts all segments in, which are given by their vertices. It gives up once they lie along more
/// edges in all than `budget`.
pub fn insert_all(
    cells: &mut Cells<3>,
    points: impl Planar,
    segments: impl Iterator<Item = [u32; 2]>,
    budget: usize,
    workers: &crate::workers::Workers,
) -> Result<Constraints, Setback> {
    let mut cutter = Cutter::new(cells, points);
    let mut missing = Vec::new();
    for ([a, b], segment) in segments.zip(0..).filter(|([a, b], _)| a != b) {
        match cutter.edge_between([a, b]) {
            Some(edge) => cutter.constraints.add(cutter.cells, edge, segment),
            None => missing.push((turn([a.max(b), a.min(b)]), segment)),
        }
    }
    missing.sort_unstable();
    for ((_, ends), segment) in missing {
        workers.checkpoint();
        cutter
            .insert(segment, ends)
            .map_err(|other| Setback::Crossing([other, segment as usize]))?;
        if cutter.constraints.len() > budget {
            return Err(Setback::Overlaps);
        }
    }
    Ok(cutter.constraints)
}

/// Segments go in by random rounds of doubling size, so that long ones side by side halve each
/// other's strips. Within a round, the order of the vertices keeps them near each other.
fn turn(ends @ [a, b]: [u32; 2]) -> (u32, [u32; 2]) {
    let mix = |bits: u64| (bits ^ bits >> 32).wrapping_mul(0xd6e8_feb8_6659_fd93);
    (64 - mix(mix(u64::from(a) << 32 | u64::from(b))).leading_zeros(), ends)
}

/// One side of a removed strip, counterclockwise around its polygon, from one end of the new edge
/// to the other.
#[derive(Default)]
struct Side {
    vertices: Vec<u32>,
    /// The edge from each vertex to the next, as the cell outside sees it.
    outer: Vec<(Facet, Constraint)>,
}

enum Departure {
    /// This edge, to this vertex, lies on the segment.
    Along(Facet, u32),
    /// The segment crosses this edge first.
    Across(Facet),
}

struct Cutter<'a, P> {
    cells: &'a mut Cells<3>,
    points: P,
    constraints: Constraints,
    /// Some corner at each vertex.
    corner_at: Vec<Facet>,
    /// The cells that are being replaced, and whether each cell is among them.
    strip: Vec<u32>,
    in_strip: Vec<bool>,
    sides: [Side; 2],
    cavity: Cavity,
    /// An edge with the strip on both sides is in a chain twice, and waits here for its twin.
    dangling: FxHashMap<[u32; 2], Facet>,
}

impl<'a, P: Planar> Cutter<'a, P> {
    fn new(cells: &'a mut Cells<3>, points: P) -> Self {
        let mut corner_at = vec![Facet::default(); cells.ghost as usize + 1];
        for (corners, cell) in cells.corners.iter().zip(0..) {
            (0..3).for_each(|i| corner_at[corners[i] as usize] = Facet::new(cell, i));
        }
        Self {
            constraints: Constraints::new(cells),
            in_strip: vec![false; cells.corners.len()],
            cells,
            points,
            corner_at,
            strip: Vec::new(),
            sides: Default::default(),
            cavity: Cavity::default(),
            dangling: FxHashMap::default(),
        }
    }

    fn turn(&self, cell: [u32; 3]) -> Sign {
        let mut points = self.points;
        points.orientation(cell)
    }

    /// The edge between two vertices, if there is one. It goes round both in step, so the cost is
    /// that of the vertex with fewer edges.
    fn edge_between(&self, ends: [u32; 2]) -> Option<Facet> {
        let starts = ends.map(|vertex| self.corner_at[vertex as usize]);
        let mut corners = starts;
        loop {
            for (i, corner) in corners.iter_mut().enumerate() {
                if self.cells.ends(*corner)[0] == ends[1 - i] {
                    return Some(beside(*corner, 1));
                }
                *corner = self.cells.turned(*corner);
                if *corner == starts[i] {
                    return None;
                }
            }
        }
    }

    /// The error is an earlier segment that this one crosses.
    fn insert(&mut self, segment: u32, mut ends: [u32; 2]) -> Result<(), usize> {
        while ends[0] != ends[1] {
            let (end, departure) = self.set_out(ends);
            let edge;
            (edge, ends[end]) = match departure {
                Departure::Along(edge, vertex) => (edge, vertex),
                Departure::Across(edge) => self.cut(ends[end], ends[1 - end], edge)?,
            };
            self.constraints.add(self.cells, edge, segment);
        }
        Ok(())
    }

    /// Finds how the segment leaves one of its ends, and which end that is. It goes round both in
    /// step, for the same reason as `edge_between`.
    fn set_out(&self, ends: [u32; 2]) -> (usize, Departure) {
        let mut corners = ends.map(|vertex| self.corner_at[vertex as usize]);
        loop {
            for (end, corner) in corners.iter_mut().enumerate() {
                let (from, to, [right, left]) =
                    (ends[end], ends[1 - end], self.cells.ends(*corner));
                let side = |vertex: u32| {
                    if vertex == to { Sign::Zero } else { self.turn([from, to, vertex]) }
                };
                if right.max(left) < self.cells.ghost {
                    // The angle here is under a half turn, so these signs mean that `to` is ahead.
                    match (side(right), side(left)) {
                        (Sign::Zero, Sign::Positive) => {
                            return (end, Departure::Along(beside(*corner, 1), right));
                        }
                        (Sign::Negative, Sign::Zero) => {
                            return (end, Departure::Along(beside(*corner, 0), left));
                        }
                        (Sign::Negative, Sign::Positive) => {
                            return (end, Departure::Across(*corner));
                        }
                        _ => {}
                    }
                }
                *corner = self.cells.turned(*corner);
            }
        }
    }

    /// Makes an edge from `from` to the first vertex on the way to `to`, and returns both.
    fn cut(&mut self, from: u32, to: u32, mut edge: Facet) -> Result<(Facet, u32), usize> {
        let mut sides = std::mem::take(&mut self.sides);
        let outer = |edge: Facet| (self.cells.twin(edge), self.constraints.get(edge));
        for (i, side) in sides.iter_mut().enumerate() {
            side.vertices.clear();
            side.vertices.extend([from, self.cells.ends(edge)[i]]);
            side.outer.clear();
            side.outer.push(outer(beside(edge, 1 - i)));
        }
        self.strip.push(edge.cell());
        let reached = loop {
            if let Some(crossed) = self.constraints.along(edge).next() {
                return Err(crossed);
            }
            let entry = self.cells.twin(edge);
            let apex = self.cells.corners[entry.cell() as usize][entry.corner()];
            let turn = if apex == to { Sign::Zero } else { self.turn([from, to, apex]) };
            self.strip.push(entry.cell());
            let mut extend = |i: usize| {
                sides[i].vertices.push(apex);
                sides[i].outer.push(outer(beside(entry, i)));
            };
            let i = usize::from(turn == Sign::Positive);
            extend(i);
            if turn == Sign::Zero {
                extend(1);
                break apex;
            }
            edge = beside(entry, 1 - i);
        };
        sides[1].vertices.reverse();
        sides[1].outer.reverse();
        self.strip.iter().for_each(|&cell| self.in_strip[cell as usize] = true);
        let bases =
            [self.refill(&sides[0], 0), self.refill(&sides[1], sides[0].vertices.len() - 2)];
        self.join(bases[0], bases[1], Constraint::default());
        self.strip.drain(..).for_each(|cell| self.in_strip[cell as usize] = false);
        self.sides = sides;
        Ok((bases[0], reached))
    }

    #[inline]
    fn join(&mut self, a: Facet, b: Facet, constraint: Constraint) {
        self.cells.join(a, b);
        self.constraints.set(a, constraint);
        self.constraints.set(b, constraint);
    }

    /// Takes the strip's cells from `used` on. Returns the facet on the new edge.
    fn refill(&mut self, Side { vertices, outer }: &Side, used: usize) -> Facet {
        let root = self.cavity.fill(self.points, vertices);
        for middle in 1..vertices.len() - 1 {
            let (triangle, cell) = (self.cavity.triangles[middle], self.strip[used + middle - 1]);
            let [first, last] = triangle.ends;
            let corners = [vertices[first], vertices[middle], vertices[last]];
            self.cells.corners[cell as usize] = corners;
            (0..3).for_each(|i| self.corner_at[corners[i] as usize] = Facet::new(cell, i));
            for (child, start, corner) in
                [(triangle.children[0], first, 2), (triangle.children[1], middle, 0)]
            {
                let inner = Facet::new(cell, corner);
                if child != 0 {
                    self.join(
                        inner,
                        Facet::new(self.strip[used + child - 1], 1),
                        Constraint::default(),
                    );
                    continue;
                }
                let ((outer, constraint), a, b) =
                    (outer[start], vertices[start], vertices[start + 1]);
                let is_replaced = self.in_strip[outer.cell() as usize];
                match if is_replaced { self.dangling.remove(&[b, a]) } else { Some(outer) } {
                    Some(twin) => self.join(inner, twin, constraint),
                    None => _ = self.dangling.insert([a, b], inner),
                }
            }
        }
        Facet::new(self.strip[used + root - 1], 1)
    }
}
