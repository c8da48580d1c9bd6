//! Many meshes that overlap are joined half by half. In one arrangement, their crossings would be cubically
//! many, and nearly all inside the result or outside it.

use super::{Job, Operand, Operation, Solid, at_once};
use crate::Error;

/// With more crossings than this for each triangle, two smaller booleans are quicker than one.
const CROWDED: usize = 2;

pub fn boolean(
    operation: Operation,
    meshes: &[Operand<'_>],
    job: &Job<'_>,
) -> Result<Solid, Error> {
    // The exact result allows no rounding on the way.
    if meshes.len() <= 2 || job.mesher.resolution == Some(0.0) {
        return at_once(operation, meshes, job);
    }
    let limit = job.limit.min(CROWDED * meshes.iter().map(|mesh| mesh.1.len()).sum::<usize>());
    match at_once(operation, meshes, &Job { limit, ..job.mesher.job() }) {
        Err(Error::TooManyCrossings(_) | Error::Unverified { .. }) => {}
        result => return result,
    }
    // What is subtracted is the union of the later half.
    let (middle, in_doubles) = (meshes.len() / 2, job.mesher.single_precision(false).job());
    let later = if operation == Operation::Difference { Operation::Union } else { operation };
    let halves = [
        boolean(operation, &meshes[..middle], &in_doubles)?,
        boolean(later, &meshes[middle..], &in_doubles)?,
    ];
    let whole =
        at_once(operation, &halves.each_ref().map(|half| (half.points(), half.triangles())), job)?;
    let source = |&[half, triangle]: &[u32; 2]| {
        let [mesh, triangle] = halves[half as usize].sources[triangle as usize];
        [mesh + half * middle as u32, triangle]
    };
    let [first, second] = &halves;
    let both = |first: &[usize], second: &[usize]| {
        first.iter().copied().chain(second.iter().map(|mesh| mesh + middle)).collect()
    };
    Ok(Solid {
        sources: whole.sources.iter().map(source).collect(),
        rounds: whole.rounds + first.rounds.max(second.rounds),
        moved: whole.moved + first.moved.max(second.moved),
        turned: both(&first.turned, &second.turned),
        mended: both(&first.mended, &second.mended),
        left_out: [&first.left_out[..], &second.left_out].concat(),
        ..whole
    })
}
