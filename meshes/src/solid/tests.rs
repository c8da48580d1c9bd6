//! The steps before rounding.

use super::boundary::Boundary;
use super::*;
use exact_predicates::classify::{Intersection, triangle_triangle3d};
use exact_predicates::{Sign, real::Real};
use oracle::surfaces::{Surface, tricky_solids};
use rand::Rng;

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

/// The tests on stars and the filter for gaps only ever pass over faces that are no pair.
#[test]
fn the_search_finds_the_pairs_that_trying_all_does() {
    let (workers, mut lone, mut found) = (Workers::one(), 0, 0);
    let job = Job::new(Mesher::new(), &workers, &[0]);
    for seed in 0..oracle::cases(600) {
        let rng = &mut oracle::rng(seed);
        let mut surface =
            if seed % 2 == 0 { tricky_solids(rng).remove(0) } else { Surface::cylinder(7, true) };
        // A cylinder that is wound twice around its axis has faces that all turn one way.
        for point in surface.points.iter_mut().filter(|_| seed % 2 == 1) {
            let [x, y, z] = *point;
            *point = if seed % 6 == 1 { [x * x - y * y, 2.0 * x * y, z] } else { [x, y, z] };
            point[rng.random_range(0..3)] += rng.random_range(-1.0..1.0) * (seed % 5) as f64 / 4.0;
        }
        let mut soup = Soup::welded(&[(&surface.points, &surface.triangles)], &workers).0;
        soup.merge(&workers);
        let pairs = pairs::among_all(&mut soup, &job).unwrap();
        let meet = |&[i, j]: &[u32; 2]| {
            let [first @ [a, b, c], second @ [d, e, f]] = [i, j].map(|face| soup.triangle(face));
            let shared = first.iter().filter(|corner| second.contains(corner)).count();
            match triangle_triangle3d(a, b, c, d, e, f) {
                Intersection::Disjoint => false,
                Intersection::Point { .. } => shared < 1,
                Intersection::Segment { .. } => shared < 2,
                Intersection::Area => true,
            }
        };
        let len = soup.faces.len() as u32;
        let all = (0..len).flat_map(|i| (i + 1..len).map(move |j| [i, j]));
        assert_eq!(pairs, all.filter(meet).collect::<Vec<_>>(), "{seed}");
        lone += usize::from(soup.is_lone.contains(&true));
        found += usize::from(!pairs.is_empty());
    }
    assert!(lone.min(found) > oracle::cases(600) as usize / 12, "{lone} {found}");
}
