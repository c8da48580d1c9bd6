//! Which triangles are inside an outline.

use super::constraints::Constraints;
use super::overlaps::Pieces;
use crate::Error;
use crate::delaunay::cells::Cells;
use crate::delaunay::topology::Facet;
use crate::outline::sweep::{Segment, sweep};
use crate::points::key;
use rustc_hash::FxHashSet;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The cells that are left when the mesh is eaten away as far as the constraints: from each finite hole
/// point, and unless `keep_hull` from outside.
pub fn uneaten(
    cells: &Cells<3>,
    constraints: &Constraints,
    points: &[[f64; 2]],
    holes: &[[f64; 2]],
    keep_hull: bool,
) -> Result<Vec<bool>, Error> {
    // The flood that ate each cell: 0 from outside, and from a hole point its number from 1.
    let mut floods: Vec<Option<u32>> = vec![None; cells.corners.len()];
    let outside = (0..cells.len()).filter(|&cell| cells.is_ghost(cell));
    outside.clone().for_each(|cell| floods[cell as usize] = Some(0));
    let holes = cells_of_holes(cells, constraints, points, holes)?.into_iter().zip(1..);
    let mut eaten = Vec::new();
    for (seed, flood) in outside.filter(|_| !keep_hull).map(|cell| (cell, 0)).chain(holes) {
        if flood == 0 || floods[seed as usize].is_none() {
            floods[seed as usize] = Some(flood);
            eaten.push(seed);
        }
        while let Some(cell) = eaten.pop() {
            for (corner, next) in cells.twins[cell as usize].into_iter().enumerate() {
                if !constraints.blocks(Facet::new(cell, corner))
                    && floods[next.cell() as usize].is_none()
                {
                    floods[next.cell() as usize] = Some(flood);
                    eaten.push(next.cell());
                }
            }
        }
    }
    match loose_end(cells, constraints, points, &floods).filter(|_| !keep_hull) {
        Some(at) => Err(Error::OpenOutline { at }),
        None => Ok(floods.iter().map(Option::is_none).collect()),
    }
}

/// The least loose end that a flood has gone round, as it does through a gap in a ring.
///
/// A line within a hole is no such sign, unless that hole has run on to the edge of other eaten ground.
fn loose_end(
    cells: &Cells<3>,
    constraints: &Constraints,
    points: &[[f64; 2]],
    floods: &[Option<u32>],
) -> Option<[f64; 2]> {
    let (edges, mut degrees) = (constraints.facets(), vec![0u32; points.len()]);
    edges.iter().for_each(|&edge| degrees[cells.ends(edge)[0] as usize] += 1);
    let beside =
        |edge: Facet| floods[edge.cell() as usize].zip(floods[cells.twin(edge).cell() as usize]);
    let meeting = edges.iter().filter_map(|&edge| beside(edge)).filter(|(own, other)| own != other);
    let overflowed: FxHashSet<u32> = meeting.map(|(own, _)| own).chain([0]).collect();
    let drowned = edges
        .iter()
        .filter(|&&edge| beside(edge).is_some_and(|(own, _)| overflowed.contains(&own)));
    let ends = drowned.map(|&edge| cells.ends(edge)[0] as usize).filter(|&end| degrees[end] == 1);
    ends.map(|end| points[end]).min_by_key(|&end| key(end))
}

/// A cell in the region of each hole point: the one on top of the constraint or hull edge below it.
/// Walking there instead could cross the whole mesh for each.
fn cells_of_holes(
    cells: &Cells<3>,
    constraints: &Constraints,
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
        .filter(|&edge| !constraints.blocks(edge));
    let (edges, segments): (Vec<Facet>, Vec<Segment>) = constraints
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
            if constraints.blocks(edge) {
                return Err(Error::AmbiguousHole(hole as usize));
            }
            found.extend([edge.cell(), cells.twin(edge).cell()]);
        }
        found.extend(stop.below.map(|i| edges[i as usize].cell()));
        Ok(())
    })?;
    Ok(found)
}

/// The cells in the union of the polygons. It walks a tree of the regions between the constraints,
/// depth first from outside, and keeps track of the rings that it is in.
pub fn covered(
    cells: &Cells<3>,
    constraints: &Constraints,
    polygons: &[Vec<Vec<u32>>],
    pieces: Pieces<'_>,
) -> Vec<bool> {
    let cost = |edge| constraints.along(edge).map(|piece| pieces.owner_count(piece)).sum();
    let (regions, entries) = regions(cells, cost);
    let mut children = vec![Vec::new(); entries.len()];
    for (region, &entry) in entries.iter().enumerate().skip(1) {
        children[regions[cells.twin(entry).cell() as usize] as usize].push(region);
    }
    let (mut cover, mut is_inside, mut steps) =
        (Cover::new(polygons), vec![false; entries.len()], vec![(0, true)]);
    while let Some((region, is_entering)) = steps.pop() {
        for piece in constraints.along(entries[region]).filter(|_| region > 0) {
            pieces.owners(piece, |segment| cover.cross(segment));
        }
        if is_entering {
            is_inside[region] = cover.polygons_entered > 0;
            steps.push((region, false));
            steps.extend(children[region].iter().map(|&child| (child, true)));
        }
    }
    regions.iter().map(|&region| is_inside[region as usize]).collect()
}

/// The region of each cell, from 0 for the outside, and the edge through which each is entered. An
/// edge costs as much to cross as it has segments, so those with many are taken last.
fn regions(cells: &Cells<3>, cost: impl Fn(Facet) -> usize) -> (Vec<u32>, Vec<Facet>) {
    const UNSEEN: u32 = u32::MAX;
    let outside =
        (0..cells.len()).find_map(|cell| cells.hull_facet(cell)).expect("a mesh has a hull");
    let (mut regions, mut entries) = (vec![UNSEEN; cells.corners.len()], Vec::new());
    let (mut cheap, mut costly, mut pending) = (vec![outside], BinaryHeap::new(), Vec::new());
    while let Some(entry) =
        cheap.pop().or_else(|| costly.pop().map(|(_, cell, corner)| Facet::new(cell, corner)))
    {
        if regions[entry.cell() as usize] != UNSEEN {
            continue;
        }
        let region = entries.len() as u32;
        entries.push(entry);
        regions[entry.cell() as usize] = region;
        pending.push(entry.cell());
        while let Some(cell) = pending.pop() {
            for next in cells.twins[cell as usize] {
                if regions[next.cell() as usize] != UNSEEN {
                    continue;
                }
                match cost(next) {
                    0 => {
                        regions[next.cell() as usize] = region;
                        pending.push(next.cell());
                    }
                    1 | 2 => cheap.push(next),
                    cost => costly.push((Reverse(cost), next.cell(), next.corner())),
                }
            }
        }
    }
    (regions, entries)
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

    fn cross(&mut self, segment: usize) {
        let (ring, polygon, is_hole) = self.owners[segment];
        let (ring, polygon) = (ring as usize, polygon as usize);
        self.in_ring[ring] ^= true;
        let objections = &mut self.objections[polygon];
        self.polygons_entered -= usize::from(*objections == 0);
        *objections = if self.in_ring[ring] == is_hole { *objections + 1 } else { *objections - 1 };
        self.polygons_entered += usize::from(*objections == 0);
    }
}
