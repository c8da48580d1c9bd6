//! The boundary of the triangles in one plane, and new triangles within it.

use crate::boxes::{Bounds, Tree};
use crate::solid::snapping::{Edge, Snapping, distinct, sides, undirected};
use crate::workers::Workers;
use crate::{Mesher, Outline};
use exact_predicates::{Sign, orient2d, value};
use rustc_hash::{FxHashMap, FxHashSet};

/// The edges that are left once those that run opposite ways have cancelled.
pub fn cancelled(mut edges: Vec<Edge>) -> Vec<Edge> {
    edges.sort_unstable_by_key(|&edge| undirected(edge));
    let net = |copies: &[Edge]| {
        let ([a, b], sum) =
            (undirected(copies[0]), copies.iter().map(|[a, b]| b.cmp(a) as i32).sum::<i32>());
        std::iter::repeat_n(if sum > 0 { [a, b] } else { [b, a] }, sum.unsigned_abs() as usize)
    };
    edges.chunk_by(|&a, &b| undirected(a) == undirected(b)).flat_map(net).collect()
}

fn along(axis: usize, point: [f64; 3]) -> [f64; 2] {
    [point[(axis + 1) % 3], point[(axis + 2) % 3]]
}

/// Adds a vertex wherever two edges of a boundary cross, as the rims of a crack do.
pub fn add_crossings(boundary: &[Edge], axis: usize, snapping: &mut Snapping) {
    let flat = |edge: Edge| edge.map(|end| along(axis, snapping.at(end)));
    let (tree, mut found) =
        (Tree::new(boundary.iter().map(|&edge| (edge, Bounds::around(flat(edge))))), Vec::new());
    for &edge in boundary {
        let (ends @ [a, b], [from, to]) = (flat(edge), edge.map(|end| snapping.at(end)));
        let near = Bounds::around(ends);
        tree.any(
            |bounds| bounds.meets(&near),
            |other| {
                let [c, d] = flat(other);
                let parts = |a, b, c, d| orient2d(a, b, c) * orient2d(a, b, d) == Sign::Negative;
                if edge < other
                    && parts(a, b, c, d)
                    && parts(c, d, a, b)
                    && let Some(at) = value::line_line(a, b, c, d)
                {
                    let longer = usize::from((b[1] - a[1]).abs() > (b[0] - a[0]).abs());
                    let (share, mut point) =
                        ((at[longer] - a[longer]) / (b[longer] - a[longer]), from);
                    point[axis] += share * (to[axis] - from[axis]);
                    [point[(axis + 1) % 3], point[(axis + 2) % 3]] = at;
                    found.push((point, snapping.radius(&[edge, other].concat())));
                }
                false
            },
        );
    }
    for (point, radius) in found {
        snapping.points.push(point);
        snapping.radii.push(radius);
    }
}

/// Takes out the vertices that lie within a straight run between two planes, unless they are pinned. A run is
/// cut at its furthest vertex until none is further than the resolution (after Douglas and Peucker).
pub fn straighten(boundaries: &mut [Vec<Edge>], is_pinned: &[bool], snapping: &mut Snapping) {
    let mut neighbours = FxHashMap::<u32, Vec<u32>>::default();
    let edges = distinct(boundaries.iter().flatten().map(|&edge| undirected(edge)));
    for &[a, b] in &edges {
        neighbours.entry(a).or_default().push(b);
        neighbours.entry(b).or_default().push(a);
    }
    let is_free = |vertex: u32| !is_pinned[vertex as usize] && neighbours[&vertex].len() == 2;
    // The first edge of each shortened run leads to its end, and the others go.
    let (mut shortcuts, mut dropped, mut longest) =
        (FxHashMap::default(), FxHashSet::default(), 0.0);
    for start in edges
        .iter()
        .flat_map(|&[a, b]| [[a, b], [b, a]])
        .filter(|&[a, b]| !is_free(a) && is_free(b))
    {
        let mut run = start.to_vec();
        while let [.., before, last] = run[..]
            && is_free(last)
        {
            run.push(neighbours[&last][0] ^ neighbours[&last][1] ^ before);
        }
        // Each run is found from both ends.
        if start > [run[run.len() - 1], run[run.len() - 2]] {
            continue;
        }
        let mut pending = vec![&run[..]];
        while let Some(part) = pending.pop() {
            let &[first, ref within @ .., last] = part else { continue };
            let distances = within.iter().map(|&vertex| snapping.place_on([first, last], vertex).1);
            let Some((distance, i)) = distances.zip(1..).max_by(|a, b| a.0.total_cmp(&b.0)) else {
                continue;
            };
            if distance <= snapping.radius(part) {
                shortcuts.extend([
                    ([first, within[0]], last),
                    ([last, within[within.len() - 1]], first),
                ]);
                dropped.extend(within.iter().copied());
                longest = distance.max(longest);
            } else {
                pending.extend([&part[..=i], &part[i..]]);
            }
        }
    }
    for boundary in boundaries {
        let kept = boundary.iter().filter(|edge| !dropped.contains(&edge[0]));
        *boundary = cancelled(
            kept.map(|&edge| [edge[0], shortcuts.get(&edge).copied().unwrap_or(edge[1])]).collect(),
        );
    }
    snapping.moved += longest;
}

/// Constrained Delaunay triangles with just this boundary. `None` if it crosses itself or winds twice.
pub fn filled(
    boundary: &[Edge],
    axis: usize,
    points: &[[f64; 3]],
    workers: &Workers,
) -> Option<Vec<[u32; 3]>> {
    let vertices = distinct(boundary.iter().map(|edge| edge[0]));
    match *boundary {
        [] => return Some(Vec::new()),
        [[a, b], _, _] => {
            return Some(vec![[a, b, vertices.iter().fold(a ^ b, |all, own| all ^ own)]]);
        }
        _ => {}
    }
    let flat: Vec<_> =
        vertices.iter().map(|&vertex| along(axis, points[vertex as usize])).collect();
    let segments = boundary
        .iter()
        .map(|edge| edge.map(|end| vertices.partition_point(|&own| own < end) as u32));
    let outline = Outline::Segments { segments: segments.collect(), holes: Vec::new() };
    let mesh = Mesher::helper(workers).keep_hull(true).triangulate_inside(&flat, &outline).ok()?;
    let triangle = |i: usize| mesh.triangles()[i].map(|corner| vertices[corner as usize]);
    // The winding number is one higher on the left of an edge than on its right.
    let step = |i: usize, corner: usize| {
        let edge = sides(triangle(i))[(corner + 1) % 3];
        let copies =
            &boundary[boundary.partition_point(|&own| undirected(own) < undirected(edge))..];
        let copies = copies.iter().take_while(|&&own| undirected(own) == undirected(edge));
        copies.map(|&own| if own == edge { 1 } else { -1 }).sum::<i32>()
    };
    let (count, mut windings) = (mesh.triangles().len(), vec![None; mesh.triangles().len()]);
    let outer =
        (0..3 * count).find(|&side| mesh.neighbours()[side / 3][side % 3] as usize >= count)?;
    let mut pending = vec![(outer / 3, step(outer / 3, outer % 3))];
    while let Some((i, winding)) = pending.pop() {
        if i < count && windings[i].is_none() {
            windings[i] = Some(winding);
            pending.extend(
                (0..3).map(|corner| {
                    (mesh.neighbours()[i][corner] as usize, winding - step(i, corner))
                }),
            );
        }
    }
    let wound = |(i, winding): (usize, Option<i32>)| match (winding, triangle(i)) {
        (Some(1), own) => Some(own),
        (Some(-1), [a, b, c]) => Some([a, c, b]),
        _ => None,
    };
    let triangles: Vec<_> = windings.into_iter().enumerate().filter_map(wound).collect();
    (cancelled(triangles.iter().copied().flat_map(sides).collect()) == boundary)
        .then_some(triangles)
}
