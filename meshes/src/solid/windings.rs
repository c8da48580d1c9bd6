//! The winding numbers on both sides of every piece (after Zhou and others, 2016).
//!
//! Pieces that are alone on their common edge have the same numbers, and form a *patch*. Where more
//! meet, their order around the edge carries the numbers from one patch to the others. Each part
//! that is not joined to the rest by an edge gets its first numbers from a ray, or from the part before it.

use super::arrangement::Arrangement;
use super::contacts::{nearest_axis, turn};
use super::faces::{Face, HalfEdge, patches};
use super::soup::Soup;
use super::weights::Winding;
use crate::surface::Triangle;
use crate::surface::oriented::{largest, normal};
use crate::surface::passages::{Passages, Segment, ceiling, clearance};
use crate::workers::Workers;
use exact_predicates::Sign;
use exact_predicates::classify::winding_number_in_front;
use exact_predicates::implicit::{cmp_around, orient2d_along};
use std::cell::Cell;

pub struct Windings {
    /// The patch of each piece.
    pub patches: Vec<u32>,
    /// For each patch, the numbers in front of it and behind it.
    pub sides: Vec<[Winding; 2]>,
}

impl Windings {
    pub fn of(arrangement: &Arrangement, workers: &Workers) -> Self {
        let Arrangement { soup, pieces, .. } = arrangement;
        if let [first, ..] = pieces[..]
            && pieces.iter().all(|piece| piece.weight == first.weight && is_lone(soup, piece))
        {
            let sides = vec![[Winding::default(), soup.weights.get(first.weight).clone()]];
            return Self { patches: vec![0; pieces.len()], sides };
        }
        let faces = (pieces.len(), |piece: usize| pieces[piece].corners);
        let (patches, edges) = patches(faces, arrangement.vertices(), workers);
        let (patches, count) = patches.numbered();
        let junctions: Vec<_> = edges.chunk_by(|a, b| a.ends == b.ends).collect();
        let mut borders = vec![Vec::new(); count];
        for (i, around) in junctions.iter().enumerate() {
            around.iter().for_each(|edge| borders[patches[edge.face()] as usize].push((i, *edge)));
        }
        let weight = |piece: usize| soup.weights.get(pieces[piece].weight);
        let (mut sides, mut rays) = (vec![None; count], rays(arrangement, workers));
        let mut is_done = vec![false; junctions.len()];
        for (seed, &patch) in patches.iter().enumerate() {
            if sides[patch as usize].is_some() || !pieces[seed].parent.is_first() {
                continue;
            }
            workers.checkpoint();
            let front = rays(seed);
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

fn is_lone(soup: &Soup, piece: &Face) -> bool {
    soup.is_lone[piece.parent.face() as usize]
}

/// Gives the numbers in front of any piece that is the first of its parent.
fn rays<'a>(arrangement: &'a Arrangement, workers: &'a Workers) -> impl FnMut(usize) -> Winding {
    let soup = &arrangement.soup;
    let passages =
        Passages::new(soup.faces.len(), |face| soup.triangle(face), Sign::Positive, workers);
    let weight = |face: u32| soup.weights.get(soup.faces[face as usize].weight);
    let (top, mut last, mut is_first) = (ceiling(&soup.points), None, true);
    move |piece| {
        let piece = arrangement.pieces[piece];
        let (face, mut front) = (piece.parent.face(), Winding::default());
        if is_lone(soup, &piece) {
            return front;
        }
        let parent @ [[x, y, z], ..] = soup.triangle(face);
        let is_whole =
            piece.corners.iter().all(|own| soup.faces[face as usize].corners.contains(own));
        // If a pin passes through a whole face and no other, its head has the numbers in front of that face.
        let is_alone = |&pin: &Segment| {
            let mut pierced = Vec::new();
            passages.along(pin, |face, change| pierced.push((face, change)));
            pierced == [(face, 1)]
        };
        // Most surfaces need just one ray.
        if !std::mem::take(&mut is_first)
            && is_whole
            && let Some(top) = top
            && let Some([head, _]) = pin(parent).filter(is_alone)
        {
            let start;
            (start, front) = last.take().unwrap_or(([head[0], head[1], top], front));
            passages.along([start, head], |face, change| front.add(weight(face), change));
            last = Some((head, front.clone()));
        } else {
            passages.near(&Cell::new([[x, y, z], [x, y, top.unwrap_or(f64::MAX)]]), |face| {
                let number = winding_number_in_front(parent, [soup.triangle(face)]);
                front.add(weight(face), number.expect("the parent is proper"));
            });
        }
        // Merging may have turned the piece over.
        let (axis, [a, b, c]) =
            (nearest_axis(parent), piece.corners.map(|corner| arrangement.point(corner)));
        let is_turned = orient2d_along(axis, &a, &b, &c) != turn(axis, parent);
        front.plus(soup.weights.get(piece.weight), -i64::from(is_turned))
    }
}

/// A short segment that is meant to pass through the middle of a triangle, from its front.
fn pin(triangle @ [a, b, c]: Triangle) -> Option<Segment> {
    let up = normal(triangle);
    let end = |way: f64| {
        [0, 1, 2].map(|i| {
            (a[i] + b[i] + c[i]) / 3.0 + way * clearance(triangle) * (up[i] / largest(&up))
        })
    };
    Some([end(1.0), end(-1.0)]).filter(|pin| pin.as_flattened().iter().all(|x| x.is_finite()))
}
