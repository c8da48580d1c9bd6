//! The pairs of faces that meet in more than the vertices and edges that they share.
//!
//! Flat faces are set aside here. They bound nothing, and where one leaves a vertex within its
//! neighbour's edge, those two faces are such a pair.

use super::Job;
use super::faces::Face;
use super::soup::Soup;
use super::stars::{outside_lone_stars, simple_stars};
use crate::Error;
use crate::boxes::{Bounds, Tree};
use crate::surface::corners;
use crate::surface::hierarchy::{Hierarchy, TooMany};
use crate::surface::intersections::meet;
use crate::workers::Workers;
use exact_predicates::collinear3d;

pub fn among_all(soup: &mut Soup, job: &Job<'_>) -> Result<Vec<[u32; 2]>, Error> {
    with_suspects(soup, |_| true, job)
}

/// For a surface in which the faces that are not suspect are proper, and are no pairs.
pub fn with_suspects(
    soup: &mut Soup,
    is_suspect: impl Fn(&Face) -> bool,
    job: &Job<'_>,
) -> Result<Vec<[u32; 2]>, Error> {
    let (points, workers) = (&soup.points, job.workers.for_size(soup.faces.len()));
    let is_flat = |face: &mut Face| {
        let [a, b, c] = corners(points, face.corners);
        is_suspect(face) && collinear3d(a, b, c)
    };
    soup.flat = soup.faces.extract_if(.., is_flat).collect();
    // Without its flat faces, a shell may not be closed.
    let (faces, stars) = match soup.flat.is_empty() {
        true => outside_lone_stars(soup),
        false => ((0..soup.faces.len() as u32).collect(), vec![None; soup.faces.len()]),
    };
    soup.is_lone = vec![true; soup.faces.len()];
    faces.iter().for_each(|&face| soup.is_lone[face as usize] = false);
    let (soup, is_suspect) = (&*soup, Vec::from_iter(soup.faces.iter().map(is_suspect)));
    if !faces.iter().any(|&face| is_suspect[face as usize]) {
        return Ok(Vec::new());
    }
    let hierarchy = || {
        Hierarchy::new(
            &near(soup, faces, &is_suspect, workers),
            |face| soup.triangle(face),
            workers,
        )
    };
    let (hierarchy, is_simple) = workers.join(hierarchy, || simple_stars(soup));
    let are_a_pair = |i: u32, j: u32| {
        let [[a, b, c], [d, e, f]] = [i, j].map(|face| soup.faces[face as usize].corners);
        let is_shared = |own: u32| ((own == d) | (own == e) | (own == f)) & is_simple[own as usize];
        (is_suspect[i as usize] | is_suspect[j as usize])
            & !(is_shared(a) | is_shared(b) | is_shared(c))
            && (stars[i as usize].is_none() || stars[i as usize] != stars[j as usize])
            && meet(soup.triangle(i), soup.triangle(j))
    };
    hierarchy
        .pairs(are_a_pair, false, job.limit, job.workers, &|done, all| job.mesher.report(done, all))
        .map_err(|TooMany(_)| Error::TooManyCrossings(job.limit))
}

/// Those of some faces whose boxes meet those of the suspects, or all if that would save little.
fn near(soup: &Soup, faces: Vec<u32>, is_suspect: &[bool], workers: &Workers) -> Vec<u32> {
    let suspects: Vec<u32> =
        faces.iter().copied().filter(|&face| is_suspect[face as usize]).collect();
    if suspects.len() > faces.len() / 4 {
        return faces;
    }
    let bounds = |face: u32| Bounds::around(soup.triangle(face));
    let tree = Tree::new(suspects.into_iter().map(|face| ((), bounds(face))));
    let is_near = |&face: &u32| {
        let own = bounds(face);
        is_suspect[face as usize] || tree.any(|other| other.meets(&own), |()| true)
    };
    workers.gather(faces.len(), |range| faces[range].iter().copied().filter(is_near))
}
