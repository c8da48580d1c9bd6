//! Step 4: the winding numbers on both sides of every piece (after Zhou and others, 2016).
//!
//! Pieces that are alone on their common edge have the same numbers, and form a *patch*. Where more
//! meet, their order around the edge carries the numbers from one patch to the others. Each part
//! that is not joined to the rest by an edge gets its first numbers from a ray.

use super::arrangement::Arrangement;
use super::contacts::{nearest_axis, turn};
use super::faces::{HalfEdge, patches};
use super::weights::Winding;
use crate::boxes::{Bounds, Tree};
use crate::workers::Workers;
use exact_predicates::classify::winding_number_in_front;
use exact_predicates::implicit::{cmp_around, orient2d_along};
use std::cell::OnceCell;

/// So many rays are cheaper to try on every face than to build a tree for.
const FEW_RAYS: usize = 16;

pub struct Windings {
    /// The patch of each piece.
    pub patches: Vec<u32>,
    /// For each patch, the numbers in front of it and behind it.
    pub sides: Vec<[Winding; 2]>,
}

impl Windings {
    pub fn of(arrangement: &Arrangement, workers: &Workers) -> Self {
        let Arrangement { soup, pieces, .. } = arrangement;
        let faces = (pieces.len(), |piece: usize| pieces[piece].corners);
        let (patches, edges) = patches(faces, arrangement.vertices(), workers);
        let (patches, count) = patches.numbered();
        let junctions: Vec<_> = edges.chunk_by(|a, b| a.ends == b.ends).collect();
        let mut borders = vec![Vec::new(); count];
        for (i, around) in junctions.iter().enumerate() {
            around.iter().for_each(|edge| borders[patches[edge.face()] as usize].push((i, *edge)));
        }
        let weight = |piece: usize| soup.weights.get(pieces[piece].weight);
        let (mut sides, mut rays) =
            (vec![None; count], Rays { arrangement, tree: OnceCell::new(), cast: 0 });
        let mut is_done = vec![false; junctions.len()];
        for (seed, &patch) in patches.iter().enumerate() {
            if sides[patch as usize].is_some() || !pieces[seed].parent.is_first() {
                continue;
            }
            workers.checkpoint();
            let front = rays.in_front(seed);
            sides[patch as usize] = Some([front.clone(), front.plus(weight(seed), 1)]);
            let mut pending = vec![patch];
            while let Some(patch) = pending.pop() {
                for &(junction, known) in &borders[patch as usize] {
                    let is_unknown =
                        |edge: &HalfEdge| sides[patches[edge.face()] as usize].is_none();
                    if std::mem::replace(&mut is_done[junction], true)
                        || !junctions[junction].iter().any(is_unknown)
                    {
                        continue;
                    }
                    // Going round the edge by growing angles, we leave a piece by its front if it
                    // runs forward along the edge, and otherwise by its back.
                    let ahead = |edge: HalfEdge| usize::from(!edge.is_forward());
                    let mut between =
                        sides[patch as usize].as_ref().expect("it is known")[ahead(known)].clone();
                    for edge in sorted_after(arrangement, junctions[junction], known) {
                        let next = between
                            .plus(weight(edge.face()), if edge.is_forward() { -1 } else { 1 });
                        let before = std::mem::replace(&mut between, next.clone());
                        sides[patches[edge.face()] as usize].get_or_insert_with(|| {
                            pending.push(patches[edge.face()]);
                            if edge.is_forward() { [next, before] } else { [before, next] }
                        });
                    }
                }
            }
        }
        // All pieces of a face are joined by edges, so its first one reaches them.
        Self {
            patches,
            sides: sides.into_iter().map(|own| own.expect("every patch is reached")).collect(),
        }
    }
}

/// The other pieces on an edge, by their angle from `start`.
fn sorted_after(arrangement: &Arrangement, around: &[HalfEdge], start: HalfEdge) -> Vec<HalfEdge> {
    let apex = |edge: HalfEdge| {
        let corners = arrangement.pieces[edge.face()].corners;
        arrangement.point(corners[0] ^ corners[1] ^ corners[2] ^ edge.ends[0] ^ edge.ends[1])
    };
    let ([from, to], first) = (start.ends.map(|end| arrangement.point(end)), apex(start));
    let mut others: Vec<HalfEdge> =
        around.iter().copied().filter(|edge| edge.face() != start.face()).collect();
    others.sort_by(|&a, &b| cmp_around(&from, &to, &first, &apex(a), &apex(b)));
    others
}

struct Rays<'a> {
    arrangement: &'a Arrangement,
    tree: OnceCell<Tree<u32, 3>>,
    cast: usize,
}

impl Rays<'_> {
    /// The numbers in front of a piece that is the first of its parent.
    fn in_front(&mut self, piece: usize) -> Winding {
        let (soup, piece) = (&self.arrangement.soup, self.arrangement.pieces[piece]);
        let (parent, mut front) = (soup.triangle(piece.parent.face()), Winding::default());
        let [x, y, z] = parent[0];
        let (ray, all) =
            (Bounds { low: [x, y, z], high: [x, y, f64::MAX] }, 0..soup.faces.len() as u32);
        let mut count = |face: u32| {
            let number = winding_number_in_front(parent, [soup.triangle(face)])
                .expect("the parent is proper");
            front.add(soup.weights.get(soup.faces[face as usize].weight), number);
            false
        };
        let boxed = |face| (face, Bounds::around(soup.triangle(face)));
        self.cast += 1;
        if self.cast > FEW_RAYS {
            self.tree
                .get_or_init(|| Tree::new(all.map(boxed)))
                .any(|bounds| bounds.meets(&ray), count);
        } else {
            // Faces are sorted by their first corner, which has their least x.
            let end =
                soup.faces.partition_point(|face| soup.points[face.corners[0] as usize][0] <= x);
            (0..end as u32)
                .map(boxed)
                .filter(|own| own.1.meets(&ray))
                .for_each(|own| _ = count(own.0));
        }
        // Merging may have turned the piece over.
        let (axis, [a, b, c]) =
            (nearest_axis(parent), piece.corners.map(|corner| self.arrangement.point(corner)));
        let is_turned = orient2d_along(axis, &a, &b, &c) != turn(axis, parent);
        front.plus(soup.weights.get(piece.weight), -i64::from(is_turned))
    }
}
