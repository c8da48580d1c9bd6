//! Chooses between one exact arrangement of all faces, and joining solids two at a time.

use super::boundary::Boundary;
use super::draft::Draft;
use super::sides::TwoSided;
use super::simplify::shares;
use super::{Job, Operand, Operation, Solid, halves, operands, rounding};
use crate::Error;
use crate::points::key;
use crate::surface::passages::ceiling;
use rustc_hash::FxHashSet;

pub fn boolean(
    operation: Operation,
    meshes: &[Operand<'_>],
    job: &Job<'_>,
) -> Result<Solid, Error> {
    let is_huge = |mesh: &Operand<'_>| ceiling(mesh.0).is_none();
    // The exact result allows no rounding on the way.
    if meshes.is_empty() || job.is_exact() || meshes.iter().any(is_huge) || are_alike(meshes) {
        return at_once(operation, meshes, job);
    }
    in_halves(operation, meshes, job)
}

/// Whether two meshes have nearly all their points in common, as a part and an edited copy do. An arrangement
/// merges equal faces unseen, where an overlay would cut each of them.
fn are_alike(meshes: &[Operand<'_>]) -> bool {
    let [(first, triangles), (second, others)] = *meshes else { return false };
    let few = triangles.len().min(others.len());
    4 * few > 3 * triangles.len().max(others.len()) && {
        let places: FxHashSet<_> = first.iter().map(|&point| key(point)).collect();
        4 * second.iter().filter(|&&point| places.contains(&key(point))).count() > 3 * second.len()
    }
}

/// All the meshes in one arrangement.
fn at_once(operation: Operation, meshes: &[Operand<'_>], job: &Job<'_>) -> Result<Solid, Error> {
    let ((boundary, bodies), mut notes) =
        (Boundary::of(operation, (0, meshes), job)?, Solid::default());
    notes.note(&bodies, boundary.negative_volumes(meshes.len(), job.workers));
    notes.with(boundary.rounded(job)?, job)
}

/// The solid of a mesh, in one piece or in several that are yet to be united.
enum Parts {
    One(Box<Boundary>),
    Several(Vec<Draft>),
}

/// A file often holds many bodies that overlap. If none winds negatively, their union is the mesh's solid.
fn parts(
    mesh: usize,
    own: &[Operand<'_>],
    notes: &mut Solid,
    job: &Job<'_>,
) -> Result<Parts, Error> {
    let mut whole = |job: &Job<'_>| {
        let (boundary, bodies) = Boundary::of(Operation::Union, (mesh, own), job)?;
        notes.note(&bodies, boundary.negative_volumes(1, job.workers));
        Ok(Parts::One(Box::new(boundary)))
    };
    // With more crossings than triangles, it pays to take the mesh apart.
    match whole(&Job { limit: job.limit.min(own[0].1.len().max(256)), ..*job }) {
        Err(Error::TooManyCrossings(_)) => {}
        result => return result,
    }
    let (bodies, mut soup) = operands::read(mesh, own, job)?;
    operands::name_sources(&mut soup, &bodies, &job.starts[mesh..]);
    let (soups, mut solids) = (soup.split(), Vec::new());
    if soups.len() < 2 || bodies[0].two_sided == TwoSided::All {
        return whole(job);
    }
    for soup in soups {
        let boundary = Boundary::of_soup(soup, Operation::Union, 1, job)?;
        if boundary.winds_negatively() {
            return whole(job);
        }
        solids.push(halves::operand(&boundary, job)?);
    }
    notes.note(&bodies, vec![0.0]);
    Ok(Parts::Several(solids))
}

/// Each mesh is made a solid, and those are joined two at a time.
fn in_halves(operation: Operation, meshes: &[Operand<'_>], job: &Job<'_>) -> Result<Solid, Error> {
    let (mut notes, mut solids) = (Solid::default(), Vec::with_capacity(meshes.len()));
    let whole = match meshes {
        [_] => match parts(0, meshes, &mut notes, job)? {
            Parts::One(boundary) => return notes.with(boundary.rounded(job)?, job),
            Parts::Several(solids) => halves::joined(Operation::Union, solids, job)?,
        },
        _ => {
            for (mesh, own) in meshes.chunks(1).enumerate() {
                solids.push(match parts(mesh, own, &mut notes, job)? {
                    Parts::One(boundary) => halves::operand(&boundary, job)?,
                    Parts::Several(own) => {
                        halves::joined(Operation::Union, own, &job.in_doubles())?
                    }
                });
            }
            halves::joined(operation, solids, job)?
        }
    };
    notes.with(
        if job.is_coarse() {
            whole
        } else {
            rounding::verified(whole, &shares(job.resolution), job)?
        },
        job,
    )
}
