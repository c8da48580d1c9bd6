//! Many points against one polygon or surface.

use super::hierarchy::Hierarchy;
use super::passages::{Passages, ceiling, clearance, passage};
use super::{Triangle, corners, validate};
use crate::boxes::{Bounds, Tree, sample};
use crate::outline::sweep::{Segment, sweep};
use crate::solid::{Irregularity, Soup};
use crate::{Error, Mesher};
use exact_predicates::classify::{MeshLocation, PolygonLocation, point_mesh, point_polygon};
use exact_predicates::{PointSet, Sign};

/// Up to this many points, or edges of a ring, a pass over the shape for each point is quicker.
const FEW: usize = 64;

/// With more triangles than this over and under a point, as among nested shells, a ray is too long.
const DEEP: usize = 256;

impl Mesher<'_> {
    /// Where each point lies: positive inside the first ring and outside the others, zero on any, and else
    /// negative. Rings wind either way, and are even-odd.
    ///
    /// # Errors
    /// A coordinate that is not finite.
    pub fn points_in_polygon(
        self,
        points: &[[f64; 2]],
        rings: &[Vec<[f64; 2]>],
    ) -> Result<Vec<Sign>, Error> {
        rings
            .iter()
            .map(Vec::as_slice)
            .chain([points])
            .try_for_each(|own| PointSet::new(own).map(drop))?;
        self.stoppable(|| Ok(in_polygon(self, points, rings)))
    }

    /// Where each point lies: positive inside a surface by the even-odd rule, zero on it, and else negative.
    ///
    /// # Errors
    /// A coordinate that is not finite, an index out of range, or a surface that is not closed and so has no
    /// inside.
    pub fn points_in_mesh(
        self,
        points: &[[f64; 3]],
        vertices: &[[f64; 3]],
        triangles: &[[u32; 3]],
    ) -> Result<Vec<Sign>, Error> {
        PointSet::new(points)?;
        self.stoppable(|| in_surface(self, points, vertices, triangles))
    }
}

fn in_polygon(mesher: Mesher<'_>, points: &[[f64; 2]], rings: &[Vec<[f64; 2]>]) -> Vec<Sign> {
    let Some((outline, holes)) = rings.split_first() else {
        return vec![Sign::Negative; points.len()];
    };
    let mut sides = in_ring(mesher, points, outline);
    let indexed = if holes.is_empty() { &[] } else { points };
    let tree =
        Tree::new(indexed.iter().enumerate().map(|(i, &point)| (i, Bounds::around([point]))));
    for hole in holes {
        let (own, mut near) = (Bounds::around(hole.iter().copied()), Vec::new());
        tree.each(|bounds| bounds.meets(&own), |i| near.push(i));
        let at: Vec<[f64; 2]> = near.iter().map(|&i| points[i]).collect();
        for (i, side) in near.into_iter().zip(in_ring(mesher, &at, hole)) {
            if side != Sign::Negative && sides[i] != Sign::Zero {
                sides[i] = -side;
            }
        }
    }
    sides
}

fn in_ring(mesher: Mesher<'_>, points: &[[f64; 2]], ring: &[[f64; 2]]) -> Vec<Sign> {
    let scan = |(i, point)| {
        mesher.report(i, points.len());
        match point_polygon(point, &[ring]) {
            PolygonLocation::Inside => Sign::Positive,
            PolygonLocation::Outside => Sign::Negative,
            _ => Sign::Zero,
        }
    };
    let swept = (points.len().min(ring.len()) > FEW).then(|| swept(mesher, points, ring));
    swept.flatten().unwrap_or_else(|| points.iter().enumerate().map(scan).collect())
}

/// From the bottom up, the edges on the sweep line lead in and out in turn. It gives up on a ring
/// that crosses or overlaps itself so often that scanning is quicker.
fn swept(mesher: Mesher<'_>, points: &[[f64; 2]], ring: &[[f64; 2]]) -> Option<Vec<Sign>> {
    let edges = ring.iter().zip(ring.iter().cycle().skip(1)).filter(|(a, b)| a != b);
    let edges: Vec<Segment> = edges.map(|(&a, &b)| if a < b { [a, b] } else { [b, a] }).collect();
    let (mut leads_in, mut sides) = (vec![false; edges.len()], vec![Sign::Zero; points.len()]);
    let (mut steps, limit) = (0, ring.len().saturating_mul(2 + points.len() / 256));
    let outcome = sweep(&edges, points, |stop| {
        let is_inside = stop.below.is_some_and(|edge| leads_in[edge as usize]);
        for (i, &edge) in stop.leaving.iter().enumerate() {
            leads_in[edge as usize] = (i % 2 == 0) != is_inside;
        }
        if stop.arriving.is_empty() && stop.leaving.is_empty() {
            let side = if is_inside { Sign::Positive } else { Sign::Negative };
            stop.probes.iter().for_each(|&probe| sides[probe as usize] = side);
        }
        steps += stop.leaving.len();
        mesher.report(steps.min(limit), limit);
        if steps > limit { Err(()) } else { Ok(()) }
    });
    outcome.ok().filter(|()| !edges.is_empty()).map(|()| sides)
}

fn in_surface(
    mesher: Mesher<'_>,
    points: &[[f64; 3]],
    vertices: &[[f64; 3]],
    triangles: &[[u32; 3]],
) -> Result<Vec<Sign>, Error> {
    validate(vertices, triangles)?;
    let (workers, all): (_, Vec<u32>) = (mesher.workers(), (0..triangles.len() as u32).collect());
    let soup = Soup::welded(&[(vertices, triangles)], &workers).0;
    soup.refuse(&soup.irregular_edges(&workers), Irregularity::Open, 0)?;
    let corners = |triangle: u32| corners(vertices, triangles[triangle as usize]);
    // Only the triangles over, under or at a point count for it.
    let projected = |triangle| corners(triangle).map(|[x, y, _]| [x, y, 0.0]);
    let index = (points.len() > FEW).then(|| Hierarchy::new(&all, projected, &workers));
    let depth = |&[x, y, _]: &[f64; 3]| {
        let mut depth = 0;
        index.iter().for_each(|index| index.near_point([x, y, 0.0], |_| depth += 1));
        depth
    };
    if sample(points).map(depth).sum::<usize>() > DEEP * sample(points).len()
        && let Some(top) = ceiling(vertices)
    {
        return Ok(climbed(mesher, points, (triangles.len(), corners), top));
    }
    let side = |&point @ [x, y, _]: &[f64; 3]| {
        workers.checkpoint();
        let mut near = Vec::new();
        index
            .iter()
            .for_each(|index| index.near_point([x, y, 0.0], |triangle| near.push(triangle)));
        match point_mesh(
            point,
            if index.is_some() { &near } else { &all }.iter().map(|&i| corners(i)),
        ) {
            MeshLocation::Inside => Sign::Positive,
            MeshLocation::Surface { .. } => Sign::Zero,
            MeshLocation::Outside => Sign::Negative,
        }
    };
    let (blocks, mut sides): (Vec<_>, _) = (points.chunks(1024).collect(), Vec::new());
    let block = |i: usize| blocks[i].iter().map(side).collect::<Vec<_>>();
    workers.in_order::<_, Error>(blocks.len(), block, |_, more| {
        sides.extend(more);
        mesher.report(sides.len(), points.len());
        Ok(())
    })?;
    Ok(sides)
}

/// Each point climbs until it comes to a triangle under which an earlier one has passed, and goes over to that
/// place. The way is chosen in floats, and what it crosses is counted exactly.
fn climbed(
    mesher: Mesher<'_>,
    points: &[[f64; 3]],
    (len, corners): (usize, impl Fn(u32) -> Triangle + Sync + Copy),
    top: f64,
) -> Vec<Sign> {
    let workers = mesher.workers();
    let passages = Passages::new(len, corners, Sign::Positive, &workers);
    // For each triangle, a point just under it, and whether that is inside.
    let mut known: Vec<Option<([f64; 3], bool)>> = vec![None; len];
    let side = |(i, &point @ [x, y, z]): (usize, &[f64; 3])| {
        mesher.report(i, points.len());
        let (mut near, mut from, mut is_inside, mut way) = (Vec::new(), point, false, Vec::new());
        // So far `is_inside` only tells whether the place that was reached differs from the point.
        let (last, is_last_inside) = loop {
            near.clear();
            let start = [x, y, way.last().map_or(z, |&(_, _, _, height)| height)];
            let above = passages.first_above(start, top.max(start[2]), |i| near.push(corners(i)));
            if way.is_empty()
                && matches!(point_mesh(point, near.iter().copied()), MeshLocation::Surface { .. })
            {
                return Sign::Zero;
            }
            let Some((triangle, at)) = above else { break ([x, y, top], false) };
            let margin = clearance(corners(triangle));
            let under = [x, y, (at - margin).max(start[2])];
            match way.is_empty() {
                true => near
                    .iter()
                    .for_each(|&own| is_inside ^= passage([from, under], own, Sign::Positive) != 0),
                false => passages.along([from, under], |_, _| is_inside = !is_inside),
            }
            way.push((triangle, under, is_inside, at + margin));
            from = under;
            // A way that comes to this triangle again, by rounding, goes straight up.
            if let Some(known) = known[triangle as usize].replace(([x, y, top], false)) {
                break known;
            }
        };
        passages.along([from, last], |_, _| is_inside = !is_inside);
        is_inside ^= is_last_inside;
        for (triangle, under, differs, _) in way {
            known[triangle as usize] = Some((under, is_inside ^ differs));
        }
        if is_inside { Sign::Positive } else { Sign::Negative }
    };
    points.iter().enumerate().map(side).collect()
}
