//! Which triangles are inside an outline.

use super::cells::{Cells, Facet};
use super::walls::Walls;
use crate::Error;
use crate::sweep::{Segment, sweep};

/// The cells that are left when the mesh is eaten away as far as the walls: from each finite hole
/// point, and unless `keep_hull` from outside.
pub fn uneaten(
    cells: &Cells<3>,
    walls: &Walls,
    points: &[[f64; 2]],
    holes: &[[f64; 2]],
    keep_hull: bool,
) -> Result<Vec<bool>, Error> {
    let mut inside = cells.real_cells();
    let mut eaten = cells_of_holes(cells, walls, points, holes)?;
    eaten.retain(|&cell| std::mem::take(&mut inside[cell as usize]));
    eaten.extend((0..cells.len()).filter(|&cell| !keep_hull && cells.is_ghost(cell)));
    while let Some(cell) = eaten.pop() {
        for (corner, next) in cells.twins[cell as usize].into_iter().enumerate() {
            if !walls.blocks(Facet::new(cell, corner))
                && std::mem::take(&mut inside[next.cell() as usize])
            {
                eaten.push(next.cell());
            }
        }
    }
    Ok(inside)
}

/// A cell in the region of each hole point: the one on top of the wall or hull edge below it.
/// Walking there instead could cross the whole mesh for each.
fn cells_of_holes(
    cells: &Cells<3>,
    walls: &Walls,
    points: &[[f64; 2]],
    holes: &[[f64; 2]],
) -> Result<Vec<u32>, Error> {
    if holes.is_empty() {
        return Ok(Vec::new());
    }
    let mut columns: Vec<f64> = holes.iter().map(|hole| hole[0]).collect();
    columns.sort_unstable_by(f64::total_cmp);
    let open_hull = (0..cells.len())
        .filter_map(|cell| cells.hull_facet(cell))
        .filter(|&edge| !walls.blocks(edge));
    let (edges, segments): (Vec<Facet>, Vec<Segment>) = walls
        .facets()
        .into_iter()
        .chain(open_hull.flat_map(|edge| [edge, cells.twin(edge)]))
        .map(|edge| (edge, cells.ends(edge).map(|vertex| points[vertex as usize])))
        .filter(|(_, [a, b])| {
            a < b && columns.get(columns.partition_point(|&x| x < a[0])).is_some_and(|&x| x <= b[0])
        })
        .unzip();
    let mut found = Vec::new();
    sweep(&segments, holes, |stop| {
        let Some(&hole) = stop.probes.iter().min() else { return Ok(()) };
        for edge in stop.arriving.iter().chain(stop.leaving).map(|&i| edges[i as usize]) {
            if walls.blocks(edge) {
                return Err(Error::AmbiguousHole(hole as usize));
            }
            found.extend([edge.cell(), cells.twin(edge).cell()]);
        }
        found.extend(stop.below.map(|i| edges[i as usize].cell()));
        Ok(())
    })?;
    Ok(found)
}

/// The cells in the union of the polygons. It goes from region to region, depth first from outside,
/// and keeps track of the rings that it is in. `owner` gives the ring's segment for a wall's.
pub fn covered(
    cells: &Cells<3>,
    walls: &Walls,
    polygons: &[Vec<Vec<u32>>],
    owner: impl Fn(usize) -> usize,
) -> Vec<bool> {
    enum Step {
        Enter(Facet),
        Leave(Facet),
    }
    let mut cover = Cover::new(polygons);
    let (mut inside, mut seen) =
        (vec![false; cells.corners.len()], vec![false; cells.corners.len()]);
    let outside =
        (0..cells.len()).find_map(|cell| cells.hull_facet(cell)).expect("a mesh has a hull");
    let (mut steps, mut region) = (vec![Step::Enter(cells.twin(outside))], Vec::new());
    while let Some(step) = steps.pop() {
        match step {
            Step::Enter(edge) if !std::mem::replace(&mut seen[edge.cell() as usize], true) => {
                cover.cross(walls.along(edge).map(&owner));
                steps.push(Step::Leave(edge));
                region.push(edge.cell());
            }
            Step::Enter(_) => {}
            Step::Leave(edge) => cover.cross(walls.along(edge).map(&owner)),
        }
        while let Some(cell) = region.pop() {
            inside[cell as usize] = cover.polygons_entered > 0;
            for (corner, next) in cells.twins[cell as usize].into_iter().enumerate() {
                if seen[next.cell() as usize] {
                    continue;
                }
                if walls.blocks(Facet::new(cell, corner)) {
                    steps.push(Step::Enter(next));
                } else {
                    seen[next.cell() as usize] = true;
                    region.push(next.cell());
                }
            }
        }
    }
    inside
}

/// Which rings and polygons a walk is in. Crossing a ring's edge enters or leaves it, so the way
/// that it winds does not matter.
struct Cover {
    /// For each segment: its ring, that ring's polygon, and whether it is a hole.
    owners: Vec<(u32, u32, bool)>,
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
                    (in_ring.len() as u32, polygon as u32, position > 0),
                    ring.len(),
                ));
                in_ring.push(false);
            }
        }
        Self { owners, in_ring, objections: vec![1; polygons.len()], polygons_entered: 0 }
    }

    fn cross(&mut self, segments: impl Iterator<Item = usize>) {
        for segment in segments {
            let (ring, polygon, is_hole) = self.owners[segment];
            let (ring, polygon) = (ring as usize, polygon as usize);
            self.in_ring[ring] ^= true;
            let objections = &mut self.objections[polygon];
            self.polygons_entered -= usize::from(*objections == 0);
            *objections =
                if self.in_ring[ring] == is_hole { *objections + 1 } else { *objections - 1 };
            self.polygons_entered += usize::from(*objections == 0);
        }
    }
}
