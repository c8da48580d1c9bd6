//! Two tests in linear time that rule out pairs of faces of a closed surface. Both show that a projection
//! of the faces covers nothing twice.

use super::soup::Soup;
use super::weights::Weight;
use crate::boxes::{Bounds, Tree};
use crate::surface::gaps::volume_error;
use crate::surface::oriented::{SLANT, cross, difference, dot, largest, length};
use exact_predicates::classify::winding_number;
use exact_predicates::{Sign, orient3d};

/// Whether the middle of a closed shell is behind every face, and is wound around just once. Then each ray
/// from there meets the shell in one point, so no two of its faces are a pair.
fn is_star_shaped(soup: &Soup, faces: &[u32], middle: [f64; 3]) -> bool {
    let (triangles, weight) = (faces.iter().map(|&face| soup.triangle(face)), |&face: &u32| {
        soup.faces[face as usize].weight
    });
    largest(&middle).is_finite()
        && triangles.clone().all(|[a, b, c]| orient3d(a, b, c, middle) == Sign::Positive)
        && faces.iter().all(|face| weight(face) == weight(&faces[0]))
        && winding_number(middle, triangles) == Some(1)
}

/// The faces that may be in a pair, and for each face its shell if that is star-shaped. Such a shell is in no
/// pair at all if no other comes near it.
pub fn outside_lone_stars(soup: &Soup) -> (Vec<u32>, Vec<Option<u32>>) {
    let (shells, count) = soup.parts();
    let (mut sums, mut bounds) = (vec![([0.0; 3], 0.0); count], vec![Bounds::EMPTY; count]);
    for (&point, &shell) in soup.points.iter().zip(&shells) {
        let (sum, len) = sums[shell as usize];
        sums[shell as usize] = ([0, 1, 2].map(|i| sum[i] + point[i]), len + 1.0);
        bounds[shell as usize] = bounds[shell as usize].joined(Bounds::around([point]));
    }
    let shell_of = |&face: &u32| shells[soup.faces[face as usize].corners[0] as usize];
    let mut faces: Vec<u32> = (0..soup.faces.len() as u32).collect();
    if count > 1 {
        faces.sort_by_key(shell_of);
    }
    let (tree, mut stars, mut rest) =
        (Tree::new((0..).zip(bounds.iter().copied())), vec![None; faces.len()], Vec::new());
    for own in faces.chunk_by(|a, b| shell_of(a) == shell_of(b)) {
        let shell = shell_of(&own[0]);
        let (sum, len) = sums[shell as usize];
        let is_star = is_star_shaped(soup, own, sum.map(|x| x / len));
        own.iter().filter(|_| is_star).for_each(|&face| stars[face as usize] = Some(shell));
        if !is_star
            || tree.any(|other| other.meets(&bounds[shell as usize]), |other: u32| other != shell)
        {
            rest.extend_from_slice(own);
        }
    }
    (rest, stars)
}

/// The faces around a vertex.
#[derive(Clone, Copy, Default)]
struct Star {
    /// The direction that they are seen from. Any is sound, and the mean of their normals is likely to do.
    up: [f64; 3],
    weight: Weight,
    /// How many pass one ray from the vertex, as seen from there. 2 stands for any doubt too.
    laps: u8,
}

/// Tells for each vertex of some faces whether the faces around it are sure to be no pairs.
///
/// The surface is closed, so faces of one weight around a vertex form closed rings. If all turn the
/// same way in some projection, and make one lap in all, they do not overlap there. Then any two
/// meet only in the vertex, or in an edge that they share. A flat face turns no way.
pub fn simple_stars(soup: &Soup, some: &[u32]) -> Vec<bool> {
    let mut is_wanted = vec![some.len() == soup.faces.len(); soup.points.len()];
    for &face in some.iter().filter(|_| some.len() < soup.faces.len()) {
        soup.faces[face as usize].corners.iter().for_each(|&own| is_wanted[own as usize] = true);
    }
    let around = soup
        .faces
        .iter()
        .enumerate()
        .filter(|own| own.1.corners.iter().any(|&own| is_wanted[own as usize]));
    let mut stars = vec![Star::default(); soup.points.len()];
    let edges = |face: usize| {
        let [a, b, c] = soup.triangle(face as u32);
        [difference(b, a), difference(c, b), difference(a, c)]
    };
    for (i, face) in around.clone() {
        let edges @ [ab, bc, ca] = edges(i);
        let (normal, lengths) = (cross(ab, bc), [length(ab), length(bc), length(ca)]);
        let scale = (length(normal) * lengths[0] * lengths[1] * lengths[2]).recip();
        for (own, next, last) in [(0, 1, 2), (1, 2, 0), (2, 0, 1)] {
            // One less the cosine stands in for the angle.
            let share = (lengths[own] * lengths[last] + dot(edges[own], edges[last]))
                * lengths[next]
                * scale;
            let star = &mut stars[face.corners[own] as usize];
            (star.up, star.weight) =
                ([0, 1, 2].map(|i| star.up[i] + share * normal[i]), face.weight);
        }
    }
    for star in &mut stars {
        let scale = 0.5 / largest(&star.up);
        star.up = star.up.map(|x| x * scale);
    }
    for (i, face) in around {
        let edges = edges(i);
        // Both volumes have one or two edges, and otherwise vectors of under 1.
        let size = largest(edges.as_flattened());
        let (normal, error) = (cross(edges[0], edges[1]), volume_error(1.0) * size);
        let asides = [cross(edges[0], SLANT), cross(edges[1], SLANT), cross(edges[2], SLANT)];
        for (own, last) in [(0, 2), (1, 0), (2, 1)] {
            let star = &mut stars[face.corners[own] as usize];
            let [from, to] = [dot(star.up, asides[own]), -dot(star.up, asides[last])];
            let is_sure = (dot(star.up, normal) > error * size + f64::MIN_POSITIVE)
                & (from.abs() > error)
                & (1e-100..1e100).contains(&size)
                & (star.weight == face.weight);
            star.laps =
                2.min(star.laps + if is_sure { u8::from((from < 0.0) & (to > 0.0)) } else { 2 });
        }
    }
    soup.flat
        .iter()
        .flat_map(|face| face.corners)
        .for_each(|vertex| stars[vertex as usize].laps = 2);
    stars.iter().zip(&is_wanted).map(|(star, is_wanted)| is_wanted & (star.laps == 1)).collect()
}
