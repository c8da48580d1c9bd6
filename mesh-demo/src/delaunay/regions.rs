//! Which triangles are inside an outline.

use super::cells::{Cells, Facet};
use super::constraints::{Cutter, Walls};
use super::order::Ordered;
use crate::{Error, Outline};
use exact_predicates::{PointSet, Sign, orient2d, value};

/// Cuts the outline in. Returns which cells are inside, and the edges on segments by input index.
pub fn carve(
    cells: &mut Cells<3>,
    ordered: &Ordered<2>,
    points: PointSet<'_, 2>,
    outline: &Outline,
    segments: &[[u32; 2]],
) -> Result<(Vec<bool>, Vec<[u32; 2]>), Error> {
    if cells.len() == 0 || segments.is_empty() && matches!(outline, Outline::Segments { .. }) {
        return Ok((cells.real_cells(), Vec::new()));
    }
    let vertices = ordered.vertices();
    let ends = |segment: usize| segments[segment].map(|point| vertices[point as usize]);
    let mut cutter = Cutter::new(cells, points);
    for segment in scattered(segments.len()) {
        cutter.insert(segment, ends(segment)).map_err(|other| {
            let [[a, b], [c, d]] =
                [other, segment].map(|i| ends(i).map(|vertex| ordered.points[vertex as usize]));
            let at = value::line_line(a, b, c, d).expect("segments that cross are not parallel");
            Error::Crossing { segments: [other.min(segment), other.max(segment)], at }
        })?;
    }
    let walls = cutter.walls;
    let inside = match outline {
        Outline::Segments { holes, .. } => uneaten(cells, &walls, &ordered.points, holes)?,
        Outline::Polygons(polygons) => covered(cells, &walls, polygons),
    };
    let origins = walls.edges().map(|edge| edge.map(|vertex| ordered.origin(vertex)));
    let mut edges: Vec<[u32; 2]> = origins.map(|[a, b]| [a.min(b), a.max(b)]).collect();
    edges.sort_unstable();
    Ok((inside, edges))
}

/// `0..len` in bit-reversed order. Long segments side by side then halve each other's strips, where
/// in sequence each would redo the slivers of the one before.
fn scattered(len: usize) -> impl Iterator<Item = usize> {
    let span = len.next_power_of_two().max(2);
    (0..span)
        .map(move |i| i.reverse_bits() >> (usize::BITS - span.ilog2()))
        .filter(move |&i| i < len)
}

fn uneaten(
    cells: &Cells<3>,
    walls: &Walls,
    points: &[[f64; 2]],
    holes: &[[f64; 2]],
) -> Result<Vec<bool>, Error> {
    let mut inside = cells.real_cells();
    let mut eaten: Vec<u32> = (0..cells.len()).filter(|&cell| cells.is_ghost(cell)).collect();
    let mut start = (0..cells.len()).find(|&cell| !cells.is_ghost(cell)).unwrap_or(0);
    for (hole, &point) in holes.iter().enumerate() {
        let cell =
            find_hole(cells, walls, points, point, start).ok_or(Error::AmbiguousHole(hole))?;
        if !cells.is_ghost(cell) {
            (inside[cell as usize], start) = (false, cell);
            eaten.push(cell);
        }
    }
    while let Some(cell) = eaten.pop() {
        for edge in cells.twins[cell as usize] {
            if inside[edge.cell() as usize] && walls.along(cells.ends(edge)).is_empty() {
                inside[edge.cell() as usize] = false;
                eaten.push(edge.cell());
            }
        }
    }
    Ok(inside)
}

/// The cell that holds a finite point that is on no wall. A constrained mesh can lead a fixed walk
/// in circles, so this one picks its exits at random.
fn find_hole(
    cells: &Cells<3>,
    walls: &Walls,
    points: &[[f64; 2]],
    point: [f64; 2],
    mut cell: u32,
) -> Option<u32> {
    if !point.iter().all(|x| x.is_finite()) {
        return None;
    }
    let side = |edge: Facet| {
        let [a, b] = cells.ends(edge).map(|vertex| points[vertex as usize]);
        orient2d(a, b, point)
    };
    let mut random = 1u64;
    while !cells.is_ghost(cell) {
        random = random.wrapping_mul(0x5851_f42d_4c95_7f2d).wrapping_add(1);
        let edges = [0, 1, 2].map(|i| Facet::new(cell, ((random >> 40) as usize + i) % 3));
        let Some(&exit) = edges.iter().find(|&&edge| side(edge) == Sign::Negative) else {
            let on_wall = |&edge: &Facet| {
                side(edge) == Sign::Zero && !walls.along(cells.ends(edge)).is_empty()
            };
            let at_end =
                |&vertex: &u32| points[vertex as usize] == point && walls.touched[vertex as usize];
            return (!edges.iter().any(on_wall)
                && !cells.corners[cell as usize].iter().any(at_end))
            .then_some(cell);
        };
        cell = cells.twin(exit).cell();
    }
    Some(cell)
}

/// Walks the mesh depth first from outside, and keeps track of the rings that it is in.
fn covered(cells: &Cells<3>, walls: &Walls, polygons: &[Vec<Vec<u32>>]) -> Vec<bool> {
    enum Step {
        Enter(Facet),
        Leave(Facet),
    }
    let mut cover = Cover::new(polygons);
    let (mut inside, mut seen) =
        (vec![false; cells.corners.len()], vec![false; cells.corners.len()]);
    let outside =
        (0..cells.len()).find_map(|cell| cells.hull_facet(cell)).expect("a mesh has a hull");
    let mut steps = vec![Step::Enter(cells.twin(outside))];
    while let Some(step) = steps.pop() {
        match step {
            Step::Enter(edge) if !std::mem::replace(&mut seen[edge.cell() as usize], true) => {
                cover.cross(walls.along(cells.ends(edge)));
                inside[edge.cell() as usize] = cover.polygons_entered > 0;
                steps.push(Step::Leave(edge));
                steps.extend(
                    cells.twins[edge.cell() as usize]
                        .into_iter()
                        .filter(|next| !seen[next.cell() as usize])
                        .map(Step::Enter),
                );
            }
            Step::Enter(_) => {}
            Step::Leave(edge) => cover.cross(walls.along(cells.ends(edge))),
        }
    }
    inside
}

/// Which rings and polygons a walk is in. Crossing a ring's edge enters or leaves it, so the way
/// that it winds does not matter.
struct Cover {
    /// For each segment: its ring, that ring's polygon, and whether it is a hole.
    owners: Vec<(usize, usize, bool)>,
    in_ring: Vec<bool>,
    /// For each polygon, one if the walk is outside its outline, plus one for each hole it is in.
    objections: Vec<usize>,
    polygons_entered: usize,
}

impl Cover {
    fn new(polygons: &[Vec<Vec<u32>>]) -> Self {
        let (mut owners, mut in_ring) = (Vec::new(), Vec::new());
        for (polygon, rings) in polygons.iter().enumerate() {
            for (position, ring) in rings.iter().enumerate() {
                owners.extend(std::iter::repeat_n(
                    (in_ring.len(), polygon, position > 0),
                    ring.len(),
                ));
                in_ring.push(false);
            }
        }
        Self { owners, in_ring, objections: vec![1; polygons.len()], polygons_entered: 0 }
    }

    fn cross(&mut self, segments: &[usize]) {
        for &segment in segments {
            let (ring, polygon, is_hole) = self.owners[segment];
            self.in_ring[ring] ^= true;
            let objections = &mut self.objections[polygon];
            self.polygons_entered -= usize::from(*objections == 0);
            *objections =
                if self.in_ring[ring] == is_hole { *objections + 1 } else { *objections - 1 };
            self.polygons_entered += usize::from(*objections == 0);
        }
    }
}
