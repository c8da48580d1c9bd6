//! Solids that feed the next step: flush faces, simple results, and exports that need mending.

use crate::Folder;
use agreement::solids::{area, boolean, chain, check, is_valid};
use exact_predicates::Sign;
use mesh_demo::{Error, Mesher, Operation, Solid};
use oracle::surfaces::{self, Surface};

#[test]
fn chains_give_the_part_that_whole_numbers_do() {
    for seed in 0..oracle::cases(40) {
        let [whole, decimal] = chain(8, &mut oracle::rng(seed));
        assert!(10 * decimal <= 11 * whole, "{decimal} triangles, and {whole} on whole numbers");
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

/// A prism on a polygon lies on a plate with one edge, which runs out past the plate's own.
#[test]
fn a_knife_edge_is_an_edge_of_the_face_that_it_lies_on() {
    for seed in 0..oracle::cases(60) {
        let [axis] = oracle::sets::uniform(1, &mut oracle::rng(seed))[..] else { unreachable!() };
        let mut knife = Surface::cuboid([0.0; 3], [2.0, 0.3, 0.3]).turned([1.0, 0.0, 0.0], 0.7);
        knife
            .points
            .iter_mut()
            .for_each(|point| *point = [point[0] + 0.3, point[1] + 0.4, point[2] + 0.1]);
        let parts = [Surface::cuboid([0.0; 3], [1.0, 1.0, 0.1]), knife];
        let solid = boolean(
            Mesher::new(),
            Operation::Union,
            &parts.map(|part| part.turned(axis, seed as f64)),
        );
        assert!(is_valid(&solid, false) && solid.rounds() <= 2 && solid.moved() < 1e-13, "{seed}");
        assert!(solid.triangles().len() <= 36 && (area(&solid) - 4.98).abs() < 1e-12, "{seed}");
    }
}

#[test]
fn flush_fans_are_not_cut_spoke_by_spoke() {
    for (from_centre, angle) in [(true, 0.0), (true, 0.7), (false, 0.7)] {
        let first = Surface::cylinder(600, from_centre);
        let mut second = first.clone();
        second.points.iter_mut().for_each(|point| point[0] += 7.0);
        let meshes = [first, second].map(|own| own.turned([1.0, 2.0, 3.0], angle));
        let [few, any] = [50_000, 1_000_000]
            .map(|limit| boolean(Mesher::new().max_crossings(limit), Operation::Union, &meshes));
        assert!(
            few.triangles().len() == any.triangles().len()
                && is_valid(&few, false)
                && few.triangles().len() < 3_000
        );
        assert!(any == boolean(Mesher::new().threads(2), Operation::Union, &meshes));
    }
}

/// In `f32`, no one spoke of a fan gives its plane well enough.
#[test]
fn turned_fans_in_single_precision_are_flat() {
    let meshes = [0.0, 7.0].map(|shift| {
        let mut own = Surface::cylinder(600, true);
        own.points.iter_mut().for_each(|point| point[0] += shift);
        own = own.turned([1.0, 2.0, 3.0], 0.7);
        own.points.iter_mut().flatten().for_each(|x| *x = f64::from(*x as f32));
        own
    });
    let solid = boolean(Mesher::new().single_precision(true), Operation::Union, &meshes);
    assert!(
        is_valid(&solid, true) && solid.triangles().len() < 3_000,
        "{}",
        solid.triangles().len()
    );
}

#[test]
fn the_bodies_of_one_mesh_are_joined_in_halves() {
    let (cubes, mesher) = (surfaces::cubes(20, 0.3), Mesher::new().max_crossings(5_000));
    let together = [cubes[1..].iter().fold(cubes[0].clone(), |all, own| all.joined(own))];
    let [one, many] =
        [&together[..], &cubes].map(|meshes| boolean(mesher, Operation::Union, meshes));
    assert!(
        (one.volume() - many.volume()).abs() < 1e-12
            && one.triangles().len() == many.triangles().len()
    );
    check(Operation::Union, &together, false, &mut oracle::rng(1));
    let exact = mesher.resolution(0.0).repair(&together[0].points, &together[0].triangles);
    assert_eq!(exact, Err(Error::TooManyCrossings(5_000)));
}

/// The film between them is as thin as the ulps that a round of snapping works with.
#[test]
#[ignore = "needs ../shared/data"]
fn an_exact_film_of_a_few_ulps_is_rounded() {
    let part = crate::solids::public("fandisk.obj").turned([1.0, 2.0, 3.0], 3.7);
    for angle in [3e-16, 1e-15, 3e-15, 1e-14, 3e-14] {
        let meshes = [part.clone(), part.clone().turned([0.3, -0.5, 0.8], angle)];
        let film = boolean(Mesher::new().resolution(0.0), Operation::Difference, &meshes);
        assert!(is_valid(&film, false) && film.moved() < 1e-10, "{angle}");
    }
}

/// Boxes within boxes, of which every other is a cavity.
fn nested(count: u32, angle: f64) -> Surface {
    let shell = |i: u32| {
        let mut shell = Surface::cuboid([-f64::from(count - i); 3], [f64::from(count - i); 3]);
        shell.triangles.iter_mut().for_each(|corners| corners.swap(0, i as usize % 2));
        shell
    };
    (1..count).map(shell).fold(shell(0), |all, own| all.joined(&own)).turned([1.0, 2.0, 3.0], angle)
}

#[test]
fn nested_shells_keep_their_sides() {
    let walls: f64 =
        (1..=30).map(|i| f64::from(4 * i).powi(3) - f64::from(4 * i - 2).powi(3)).sum();
    for angle in [0.0, 0.7] {
        let whole = boolean(Mesher::new(), Operation::Union, &[nested(60, angle)]);
        assert!(
            whole.shells() == 60
                && whole.turned().is_empty()
                && (whole.volume() - walls).abs() < 1e-6
        );
        let inner = Surface::cuboid([-30.5; 3], [30.5; 3]).turned([1.0, 2.0, 3.0], angle);
        let outer = boolean(Mesher::new(), Operation::Difference, &[nested(60, angle), inner]);
        let core = boolean(
            Mesher::new(),
            Operation::Intersection,
            &[nested(60, angle), nested(30, angle)],
        );
        assert_eq!([outer.shells(), core.shells()], [30; 2]);
        assert!((outer.volume() + core.volume() - walls).abs() < 1e-6);
    }
}

#[test]
fn points_among_nested_shells_are_where_a_scan_finds_them() {
    for angle in [0.0, 0.7] {
        let (Surface { points, triangles }, rng) = (nested(400, angle), &mut oracle::rng(1));
        // On halves, many are on the surface, or straight under its edges.
        let place = |point: [f64; 3]| point.map(|x| (x * 300.0).round() / 2.0);
        let queries: Vec<_> = oracle::sets::uniform(400, rng)
            .into_iter()
            .map(place)
            .chain([points[99], [0.0, 0.0, 1e9], [0.0, 0.0, -1e9]])
            .collect();
        let locate =
            |some: &[[f64; 3]]| Mesher::new().points_in_mesh(some, &points, &triangles).unwrap();
        let found = locate(&queries);
        assert_eq!(found, queries.chunks(50).flat_map(locate).collect::<Vec<_>>());
        assert!(
            [Sign::Negative, Sign::Zero, Sign::Positive].iter().all(|side| found.contains(side))
        );
    }
}

#[test]
fn a_thin_plate_is_not_lost_in_single_precision_for_being_cut() {
    let meshes = [
        Surface::cuboid([0.0, 0.0, 1.0], [4.0, 4.0, 1.0 + 1e-8]),
        Surface::cuboid([1.0, 1.0, 0.0], [2.0; 3]),
    ];
    let operands = meshes.each_ref().map(|own| (&own.points[..], &own.triangles[..]));
    let found = Mesher::new().single_precision(true).boolean(Operation::Intersection, &operands);
    assert!(matches!(found, Err(Error::PartLost(_))), "{found:?}");
}

#[test]
fn the_summary_tells_what_is_left_behind() {
    let (points, faces) =
        ("0 0 0@\n1 0 0@\n0 1 0@\n0 0 1@\n", "3 0 2 1$\n3 0 1 3$\n3 1 2 3$\n3 2 0 3$\n");
    let obj = "v 0 0 0@\nv 1 0 0@\nv 0 1 0@\nv 0 0 1@\n$\nf 1 3 2\nf 1 2 4\nf 2 3 4\nf 3 1 4\n";
    let ply = |more: &str| {
        let vertex = format!(
            "element vertex 4\nproperty double x\nproperty double y\nproperty double z\n{more}"
        );
        format!(
            "ply\nformat ascii 1.0\n{vertex}element face 4\nproperty list uchar int vertex_indices\nend_header\n{points}{faces}"
        )
    };
    let off = |keyword: &str| format!("{keyword}\n4 4 0\n{points}{faces}");
    for (name, text, [after_points, after_faces], lost) in [
        ("a.obj", obj.into(), ["", "vn 0 0 1"], None),
        ("a.obj", obj.into(), [" 1 0 0", ""], Some("colours")),
        ("a.obj", obj.into(), ["", "vt 0 0\nusemtl oak"], Some("colours and texture coordinates")),
        ("a.off", off("OFF"), ["", ""], None),
        ("a.off", off("OFF"), ["", " 255 0 0"], Some("colours")),
        ("a.off", off("STOFF"), [" 0 1", ""], Some("texture coordinates")),
        ("a.ply", ply(""), ["", ""], None),
        ("a.ply", ply("property uchar red\n"), [" 9", ""], Some("colours")),
        (
            "a.ply",
            ply("property float s\nproperty float t\n"),
            [" 0 1", ""],
            Some("texture coordinates"),
        ),
    ] {
        let text: String = text;
        let folder =
            Folder::with(&[(name, &text.replace('@', after_points).replace('$', after_faces))]);
        let printed = folder.expect(&format!("repair {name} -o out.obj"), 0, "4 triangles");
        let told =
            printed.split_once(": its ").and_then(|own| own.1.split_once(" are left behind"));
        assert_eq!(told.map(|own| own.0), lost, "{text}");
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
