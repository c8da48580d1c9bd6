//! Solids that feed the next step: flush faces, simple results, and exports that need mending.

use crate::Folder;
use agreement::solids::{area, boolean, chain, check, is_valid};
use mesh_demo::{Mesher, Operation, Solid};
use oracle::surfaces::{self, Surface};

#[test]
fn chains_give_the_part_that_whole_numbers_do() {
    for seed in 0..oracle::cases(40) {
        let [simple, exact] = chain(12, &mut oracle::rng(seed));
        assert!(simple < exact, "{simple} triangles, and {exact} without a resolution");
    }
}

fn surface(solid: &Solid) -> Surface {
    Surface { points: solid.points().to_vec(), triangles: solid.triangles().to_vec() }
}

#[test]
fn slid_boxes_are_one_box() {
    let slid = |i: u32| {
        let x = 0.1 * f64::from(i);
        Surface::cuboid([x, 0.0, 0.0], [x + 1.0, 1.0, 1.0]).turned([1.0, 2.0, 3.0], 0.7)
    };
    let join = |all, i| surface(&boolean(Mesher::new(), Operation::Union, &[all, slid(i)]));
    assert_eq!((1..30).fold(slid(0), join).triangles.len(), 12);
    let at_once = boolean(Mesher::new(), Operation::Union, &Vec::from_iter((0..30).map(slid)));
    assert_eq!((at_once.triangles().len(), at_once.shells()), (12, 1));
}

#[test]
fn a_film_goes_and_a_thin_wall_stays() {
    let shells = |mesher, depth: f64| {
        let pocket = Surface::cuboid([1.0, 1.0, 0.1], [2.0, 2.0, 0.1 + depth]);
        boolean(
            mesher,
            Operation::Difference,
            &[Surface::cuboid([0.0; 3], [3.0, 3.0, 0.8]), pocket],
        )
        .shells()
    };
    let [default, exact, coarse] =
        [Mesher::new(), Mesher::new().resolution(0.0), Mesher::new().resolution(1e-6)];
    assert_eq!([shells(default, 0.7), shells(exact, 0.7)], [1, 2]);
    assert_eq!([shells(default, 0.7 - 1e-10), shells(coarse, 0.7 - 1e-10)], [2, 1]);
}

/// At map coordinates, a few ulps of `f32` are metres.
#[test]
fn a_far_wall_outlasts_the_noise_of_single_precision() {
    let wall = Surface::cuboid([500_000.0, 4_100_000.0, 20.0], [500_004.0, 4_100_000.5, 23.0]);
    for mesher in [Mesher::new().single_precision_input(true), Mesher::new().single_precision(true)]
    {
        assert_eq!(boolean(mesher, Operation::Union, std::slice::from_ref(&wall)).volume(), 6.0);
    }
}

#[test]
fn parts_that_touch_have_their_own_vertices() {
    for low in [[1.0, 1.0, 0.0], [1.0; 3]] {
        let cubes = [[0.0; 3], low].map(|low| Surface::cuboid(low, low.map(|x| x + 1.0)));
        let solid = boolean(Mesher::new(), Operation::Union, &cubes);
        assert!(is_valid(&solid, false));
        assert_eq!((solid.points().len(), solid.shells()), (16, 2));
    }
}

#[test]
fn crowded_operands_are_joined_in_halves() {
    let mut cubes = surfaces::cubes(12, 0.3);
    for operation in [Operation::Union, Operation::Intersection, Operation::Difference] {
        check(operation, &cubes, false, &mut oracle::rng(1));
        let [simple, exact] = [Mesher::new(), Mesher::new().resolution(0.0)]
            .map(|mesher| boolean(mesher, operation, &cubes));
        assert!((simple.volume() - exact.volume()).abs() < 1e-10, "{operation:?}");
        cubes.truncate(9);
    }
}

#[test]
fn exports_are_mended() {
    let cube = Surface::cuboid([0.0; 3], [2.0; 3]).turned([1.0, 2.0, 3.0], 0.3);
    let [mut flipped, mut repeated, mut seam, mut junction] = [(); 4].map(|()| cube.clone());
    flipped.triangles[0].swap(0, 1);
    repeated.triangles.extend_from_within(2..4);
    let [a, b, c] = cube.triangles[0];
    let [p, q] = [a, b].map(|corner| cube.points[corner as usize]);
    seam.points.push(p.map(|x| x + 1e-15));
    seam.triangles[0][0] = 8;
    junction.points.push([0, 1, 2].map(|i| 0.3 * p[i] + 0.7 * q[i]));
    junction.triangles.splice(..1, [[a, 8, c], [8, b, c]]);
    for (i, mesh) in [flipped, repeated, seam, junction].into_iter().enumerate() {
        let solid = boolean(Mesher::new(), Operation::Union, &[mesh]);
        assert!(
            is_valid(&solid, false) && solid.mended() == [0] && solid.turned().is_empty(),
            "{i}"
        );
        assert!((solid.volume() - 8.0).abs() < 1e-13 && (area(&solid) - 24.0).abs() < 1e-13, "{i}");
    }
}

#[test]
#[ignore = "needs ../shared/data"]
fn public_exports_are_mended() {
    for (name, volume) in
        [("flipped-face.obj", "24\n"), ("t-junction.obj", "24\n"), ("seam-pin.stl", "300.00001")]
    {
        let folder = Folder::with_copy(&format!("awkward/{name}"));
        let printed =
            folder.expect(&format!("repair {name} -o out.obj"), 0, &format!("volume {volume}"));
        assert!(printed.contains("was mended") && printed.contains("1 shell(s)"), "{printed}");
    }
}
