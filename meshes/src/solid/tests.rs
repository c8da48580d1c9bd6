//! The result before it is rounded.

use super::*;
use exact_predicates::{Sign, real::Real};
use oracle::surfaces::tricky_solids;

/// Six times the volume.
fn exact_volume(operation: Operation, meshes: &[Operand<'_>]) -> Real {
    let workers = Workers::one();
    let boundary =
        Boundary::of(operation, (0, meshes), &Job::new(Mesher::new(), &workers, &[0; 2]))
            .unwrap()
            .0;
    let term = |triangle: &[u32; 3]| {
        let [a, b, c] =
            triangle.map(|vertex| <[Real; 3]>::from(&*boundary.arrangement.point(vertex)));
        (0..3)
            .map(|i| {
                &a[i] * (&b[(i + 1) % 3] * &c[(i + 2) % 3] - &b[(i + 2) % 3] * &c[(i + 1) % 3])
            })
            .sum::<Real>()
    };
    boundary.triangles.iter().map(term).sum()
}

#[test]
fn volumes_add_up_exactly() {
    let mut overlaps = 0;
    for seed in 0..40 {
        let solids = tricky_solids(&mut oracle::rng(seed));
        let meshes @ [a, b] = [0, 1].map(|i| (&solids[i].points[..], &solids[i].triangles[..]));
        // Two flat parts can make a bent sheet, which is refused as open.
        if let Err(Error::NotClosed { mesh, .. }) = Mesher::new().boolean(Operation::Union, &meshes)
        {
            let triangles =
                meshes[mesh].1.iter().map(|&own| crate::surface::corners(meshes[mesh].0, own));
            assert_eq!(
                exact_predicates::classify::mesh_orientation(triangles),
                Sign::Zero,
                "{seed}"
            );
            continue;
        }
        let [first, second] = [a, b].map(|mesh| exact_volume(Operation::Union, &[mesh]));
        let common = exact_volume(Operation::Intersection, &meshes);
        assert!(exact_volume(Operation::Union, &meshes) + &common == &first + second, "{seed}");
        assert!(exact_volume(Operation::Difference, &meshes) + &common == first, "{seed}");
        overlaps += usize::from(common.sign() == Sign::Positive);
    }
    assert!(overlaps > 15, "{overlaps}");
}
