//! The boundary of the pieces in one plane.

use super::planes::Plane;
use crate::boxes::{Bounds, Tree};
use crate::solid::snapping::{Edge, Snapping, packed, undirected};
use exact_predicates::{Sign, orient2d, value};

/// Sorts edges by their ends, and takes out those that run opposite ways.
pub fn cancel(edges: &mut Vec<Edge>) {
    edges.sort_unstable_by_key(|&edge| packed(undirected(edge)));
    let mut len = 0;
    for i in 0..edges.len() {
        let edge @ [a, b] = edges[i];
        if len > 0 && edges[len - 1] == [b, a] {
            len -= 1;
        } else if a != b {
            (edges[len], len) = (edge, len + 1);
        }
    }
    edges.truncate(len);
}

pub fn along(axis: usize, point: [f64; 3]) -> [f64; 2] {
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
        tree.each(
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
            },
        );
    }
    found.into_iter().for_each(|(point, radius)| snapping.push(point, radius));
}

/// The vertices that edges join to one, while they are at most two.
#[derive(Clone, Copy, Default)]
struct Neighbours {
    first_two: [u32; 2],
    count: u8,
}

impl Neighbours {
    fn add(&mut self, other: u32) {
        if self.count < 3 && !self.first_two[..usize::from(self.count)].contains(&other) {
            self.first_two[usize::from(self.count) % 2] = other;
            self.count += 1;
        }
    }
}

/// Takes out the vertices that lie within a straight run between two planes, unless they are pinned. A run is
/// cut at its furthest vertex until none is further than the resolution (after Douglas and Peucker).
pub fn straighten(planes: &mut [Plane], is_pinned: &[bool], snapping: &mut Snapping) {
    let mut neighbours = vec![Neighbours::default(); is_pinned.len()];
    for &[a, b] in planes.iter().flat_map(|plane| &plane.boundary) {
        neighbours[a as usize].add(b);
        neighbours[b as usize].add(a);
    }
    let is_free =
        |vertex: u32| !is_pinned[vertex as usize] && neighbours[vertex as usize].count == 2;
    let beyond = |before: u32, vertex: u32| {
        neighbours[vertex as usize].first_two.iter().fold(before, |all, own| all ^ own)
    };
    let (mut is_dropped, mut is_done) =
        (vec![false; is_pinned.len()], vec![false; is_pinned.len()]);
    let (mut run, mut pending, mut longest) = (Vec::new(), Vec::new(), 0.0);
    for vertex in (0..is_pinned.len() as u32).filter(|&vertex| is_free(vertex)) {
        let start = neighbours[vertex as usize].first_two.into_iter().find(|&own| !is_free(own));
        let Some(start) = start.filter(|_| !is_done[vertex as usize]) else { continue };
        run.splice(.., [start, vertex]);
        while let [.., before, last] = run[..]
            && is_free(last)
        {
            is_done[last as usize] = true;
            run.push(beyond(before, last));
        }
        pending.push([0, run.len() - 1]);
        while let Some([first, last]) = pending.pop() {
            let distances = (first + 1..last)
                .map(|i| (snapping.place_on([run[first], run[last]], run[i]).1, i));
            match distances.max_by(|a, b| a.0.total_cmp(&b.0)) {
                Some((distance, i)) if distance <= snapping.radius(&run[first..=last]) => {
                    run[first + 1..last].iter().for_each(|&own| is_dropped[own as usize] = true);
                    longest =
                        snapping.at_most(distance, [run[first], run[last]], run[i]).max(longest);
                }
                Some((_, i)) => pending.extend([[first, i], [i, last]]),
                None => {}
            }
        }
    }
    for Plane { boundary, .. } in planes {
        let len = boundary.len();
        boundary.retain(|edge| !is_dropped[edge[0] as usize]);
        if boundary.len() < len {
            for [from, to] in boundary.iter_mut() {
                let mut before = *from;
                while is_dropped[*to as usize] {
                    (before, *to) = (*to, beyond(before, *to));
                }
            }
            cancel(boundary);
        }
    }
    snapping.moved += longest;
}
