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
use crate::surface::gaps::have_gap;
use crate::surface::hierarchy::{Hierarchy, TooMany};
use crate::surface::intersections::meet;
use crate::workers::Workers;
use exact_predicates::collinear3d;

/// A face's tags are its corners with simple stars, and its star-shaped shell or that it is not suspect.
const NO_TAG: u32 = u32::MAX;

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
    let faces = near(soup, faces, &is_suspect, workers);
    let hierarchy = || Hierarchy::new(&faces, |face| soup.triangle(face), workers);
    // Faces that have a tag in common are no pair. Most that are near each other do, so that is made quick.
    let tags = || {
        let is_simple = simple_stars(soup, &faces);
        let tag = |(face, i): (&Face, usize)| {
            let [a, b, c] =
                face.corners.map(|own| if is_simple[own as usize] { own } else { NO_TAG });
            [a, b, c, if is_suspect[i] { stars[i].unwrap_or(NO_TAG) } else { NO_TAG - 1 }]
        };
        soup.faces.iter().zip(0..).map(tag).collect::<Vec<_>>()
    };
    let (hierarchy, tags) = workers.join(hierarchy, tags);
    let may_meet = |i: u32, j: u32| {
        let [first, second] = [i, j].map(|face| soup.faces[face as usize].corners);
        let are_neighbours = first.iter().any(|own| second.contains(own));
        (are_neighbours || !have_gap(soup.triangle(i), soup.triangle(j)))
            && meet(soup.triangle(i), soup.triangle(j))
    };
    let are_a_pair = |i: u32, j: u32| {
        let ([a, b, c, shell], [d, e, f, other]) = (tags[i as usize], tags[j as usize]);
        let is_shared = |own: u32| ((own == d) | (own == e) | (own == f)) & (own != NO_TAG);
        !(is_shared(a) | is_shared(b) | is_shared(c) | (shell == other) & (shell != NO_TAG))
            && may_meet(i, j)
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
