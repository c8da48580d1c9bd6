//! Closes a mesh as CAD programs export it: with seams, T-junctions, or a face that is flipped or repeated.

use super::faces::{Face, Irregularity};
use super::sides::wind_alike;
use super::snapping::{Resolution, Snapping, distinct, sides, undirected};
use super::soup::Soup;
use crate::surface::corners;
use crate::surface::oriented::largest;
use crate::workers::Workers;
use rustc_hash::FxHashSet;

/// For a soup of one operand. Returns how far its surface has moved. A real hole stays open.
pub fn mend(soup: &mut Soup, resolution: Resolution, workers: &Workers) -> f64 {
    drop_repeats(soup, workers);
    let moved = close_seams(soup, resolution, workers).unwrap_or(0.0);
    drop_repeats(soup, workers);
    // Of the two ways to wind a patch, the one that most of its faces have stays.
    let given: Vec<_> = soup.faces.iter().map(|face| face.corners).collect();
    let (patches, count) = wind_alike(soup.points.len(), &mut soup.faces);
    let mut votes = vec![0i64; count];
    for ((face, given), &patch) in soup.faces.iter().zip(given).zip(&patches) {
        votes[patch as usize] += if face.corners == given { 1 } else { -1 };
    }
    for (face, _) in soup.faces.iter_mut().zip(patches).filter(|own| votes[own.1 as usize] < 0) {
        face.corners.swap(1, 2);
    }
    moved
}

fn open_edges(soup: &Soup, workers: &Workers) -> Vec<[u32; 2]> {
    soup.irregular_edges(workers)
        .iter()
        .filter(|edge| edge.kind == Irregularity::Open)
        .map(|edge| edge.ends)
        .collect()
}

/// A face may be there twice with cause, as between two bodies. So a copy goes only if the patch of copies
/// that it is in ends at an open edge.
fn drop_repeats(soup: &mut Soup, workers: &Workers) {
    soup.faces.retain(Face::has_three_vertices);
    let (mut seen, open) = (FxHashSet::default(), FxHashSet::from_iter(open_edges(soup, workers)));
    let is_copy = |face: &mut Face| !seen.insert(distinct(face.corners));
    let copies: Vec<Face> = soup.faces.extract_if(.., is_copy).collect();
    let (patches, count) = wind_alike(soup.points.len(), &mut copies.clone());
    let mut is_surplus = vec![false; count];
    for (face, &patch) in copies.iter().zip(&patches) {
        is_surplus[patch as usize] |=
            sides(face.corners).iter().any(|&edge| open.contains(&undirected(edge)));
    }
    soup.faces.extend(
        copies.iter().zip(patches).filter(|own| !is_surplus[own.1 as usize]).map(|own| own.0),
    );
}

fn close_seams(soup: &mut Soup, resolution: Resolution, workers: &Workers) -> Option<f64> {
    let mut sizes = vec![0.0; soup.points.len()];
    for face in &soup.faces {
        let size = largest(corners(&soup.points, face.corners).as_flattened());
        face.corners.iter().for_each(|&own| sizes[own as usize] = size.max(sizes[own as usize]));
    }
    let mut snapping = Snapping::new(&soup.points, sizes, resolution)?;
    snapping.weld(&distinct(open_edges(soup, workers).concat()), 0);
    soup.faces
        .iter_mut()
        .for_each(|face| face.corners = face.corners.map(|corner| snapping.welded(corner)));
    soup.faces.retain(Face::has_three_vertices);
    let open = open_edges(soup, workers);
    snapping.split(&open, &distinct(open.concat()));
    let (mut pending, mut path) = (std::mem::take(&mut soup.faces), Vec::new());
    // Each side that was split becomes a fan from the opposite corner, the least side first.
    for _ in 0..3 {
        for face in std::mem::take(&mut pending) {
            let mut own = sides(face.corners);
            own.sort_unstable();
            let is_split = |&side: &[u32; 2]| {
                path.clear();
                snapping.path(side, 0, &mut path);
                path.len() > 1
            };
            let Some([a, b]) = own.into_iter().find(is_split) else {
                soup.faces.push(face);
                continue;
            };
            let apex = face.corners.iter().fold(a ^ b, |all, own| all ^ own);
            let fan = path.iter().filter(|edge| !edge.contains(&apex));
            pending.extend(fan.map(|&[from, to]| Face { corners: [from, to, apex], ..face }));
        }
    }
    soup.faces.extend(pending);
    Some(snapping.moved * snapping.unit)
}
