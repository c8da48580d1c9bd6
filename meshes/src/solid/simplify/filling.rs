//! New triangles within the boundary of a plane.

use super::regions::{along, cancel};
use crate::solid::snapping::{Edge, distinct, sides, undirected};
use crate::workers::Workers;
use crate::{Mesher, Outline};
use exact_predicates::{Sign, incircle, orient2d};

/// A ring of up to so many corners is quicker to fill than the triangulator is to set up.
const FEW: usize = 48;

pub struct Filler<'a> {
    points: &'a [[f64; 3]],
    workers: &'a Workers,
    /// For each vertex, the next on the boundary at hand. One that is not on it is its own.
    next: Vec<u32>,
    ring: Vec<(u32, [f64; 2])>,
}

impl<'a> Filler<'a> {
    pub fn new(points: &'a [[f64; 3]], workers: &'a Workers) -> Self {
        Self { points, workers, next: (0..points.len() as u32).collect(), ring: Vec::new() }
    }

    /// Appends constrained Delaunay triangles with just this boundary, and with those of the `contacts` that
    /// are within it among their edges and vertices. `None` if there are none such.
    pub fn fill(
        &mut self,
        boundary: &[Edge],
        contacts: &[Edge],
        axis: usize,
        triangles: &mut Vec<[u32; 3]>,
    ) -> Option<()> {
        let (len, mut is_filled) = (triangles.len(), contacts.is_empty() || boundary.is_empty());
        for &[from, to] in boundary {
            is_filled &= std::mem::replace(&mut self.next[from as usize], to) == from;
        }
        let mut first_turn = None;
        for &[start, _] in boundary {
            self.ring.clear();
            let mut vertex = start;
            while self.next[vertex as usize] != vertex {
                self.ring.push((vertex, along(axis, self.points[vertex as usize])));
                vertex = std::mem::replace(&mut self.next[vertex as usize], vertex);
            }
            if is_filled && !self.ring.is_empty() {
                // A ring that turns the other way is a hole.
                let turn = turn(&self.ring);
                is_filled = *first_turn.get_or_insert(turn) == turn
                    && (turn != Sign::Zero || boundary.len() == 3)
                    && self.ring.len() <= FEW
                    && wrap(&self.ring, turn, triangles);
            }
        }
        if !is_filled {
            triangles.truncate(len);
            triangles.extend(constrained(boundary, contacts, axis, self.points, self.workers)?);
        }
        Some(())
    }
}

/// How a simple ring turns: as at its least corner.
fn turn(ring: &[(u32, [f64; 2])]) -> Sign {
    let least = (1..ring.len()).fold(0, |best, i| if ring[i].1 < ring[best].1 { i } else { best });
    let [a, b, c] = [ring.len() - 1, 0, 1].map(|step| ring[(least + step) % ring.len()].1);
    orient2d(a, b, c)
}

/// Puts on the chord between the ends of a chain the triangle whose circle is empty, and goes on behind it.
/// Triangles that all turn one way and have a simple ring as their boundary cover it once. So this fails
/// where it takes a corner that the chord cannot see.
fn wrap(chain: &[(u32, [f64; 2])], turn: Sign, triangles: &mut Vec<[u32; 3]>) -> bool {
    let &[first, ref within @ .., last] = chain else { return false };
    let ahead = (1..=within.len()).filter(|&i| orient2d(first.1, chain[i].1, last.1) == turn);
    let is_nearer =
        |i: usize, best: usize| incircle(first.1, chain[best].1, last.1, chain[i].1) == turn;
    let Some(apex) = ahead.reduce(|best, i| if is_nearer(i, best) { i } else { best }) else {
        return within.is_empty();
    };
    triangles.push([first.0, chain[apex].0, last.0]);
    wrap(&chain[..=apex], turn, triangles) && wrap(&chain[apex..], turn, triangles)
}

/// For any boundary. `None` if it crosses itself or winds twice.
fn constrained(
    boundary: &[Edge],
    contacts: &[Edge],
    axis: usize,
    points: &[[f64; 3]],
    workers: &Workers,
) -> Option<Vec<[u32; 3]>> {
    let vertices = distinct(boundary.iter().chain(contacts).flatten().copied());
    let flat: Vec<_> =
        vertices.iter().map(|&vertex| along(axis, points[vertex as usize])).collect();
    let segments = boundary
        .iter()
        .chain(contacts.iter().filter(|[a, b]| a != b))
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
    let mut edges = triangles.iter().copied().flat_map(sides).collect();
    cancel(&mut edges);
    (edges == boundary).then_some(triangles)
}
