use crate::Folder;
use agreement::solids::{OPERATIONS, boolean, check, exact_volume, is_valid};
use mesh_demo::formats::{Format, Wanted, obj};
use mesh_demo::{Error, Mesher, Operation};
use oracle::surfaces::{self, Surface};

#[test]
fn tricky_solids() {
    let cases = oracle::cases(250);
    let held: usize =
        (0..cases).map(|seed| agreement::solids::random(&mut oracle::rng(seed))).sum();
    assert!(held as u64 > cases, "{held}");
}

#[test]
fn nearly_coincident_boxes_in_both_precisions() {
    for seed in 0..oracle::cases(120) {
        let rng = &mut oracle::rng(seed);
        let solids = if seed % 2 == 0 {
            surfaces::flush(rng)
        } else {
            surfaces::hair(Surface::decimal_box(rng), rng)
        };
        [false, true].into_iter().for_each(|is_single| {
            _ = check(OPERATIONS[seed as usize % 3], &solids, is_single, rng)
        });
    }
}

#[test]
#[ignore = "takes seconds"]
fn turned_cubes_in_both_precisions() {
    for (tilt, is_single) in [(0.0, false), (0.0, true), (0.7, false), (0.7, true)] {
        assert!(
            check(Operation::Union, &surfaces::cubes(7, tilt), is_single, &mut oracle::rng(1)) > 0
        );
    }
}

#[test]
fn what_nothing_touches_keeps_its_bits() {
    let (far, near) = (
        Surface::cylinder(20, false).turned([1.0, 2.0, 3.0], 0.3),
        surfaces::flush(&mut oracle::rng(2)),
    );
    let far =
        Surface { points: far.points.iter().map(|&[x, y, z]| [x + 99.1, y, z]).collect(), ..far };
    let solid =
        boolean(Mesher::new(), Operation::Union, &[near[0].clone().joined(&far), near[1].clone()]);
    let triangles: Vec<_> =
        solid.triangles().iter().map(|own| own.map(|i| solid.points()[i as usize])).collect();
    for [a, b, c] in far.triangles.iter().map(|own| own.map(|i| far.points[i as usize])) {
        assert!([[a, b, c], [b, c, a], [c, a, b]].iter().any(|own| triangles.contains(own)));
    }
}

/// More parts than rays are tried on every face for, each with a cavity and an island in that.
#[test]
fn nested_and_separate_shells() {
    let shell = |i: u32, size: f64| {
        Surface::cuboid(
            [-size, -size, 9.0 * f64::from(i) - size],
            [size, size, 9.0 * f64::from(i) + size],
        )
    };
    let mut all = Surface::default();
    for i in 0..12 {
        let cavity = inverted(shell(i, 2.0));
        all = all
            .joined(&shell(i, 3.0))
            .joined(&cavity)
            .joined(&shell(i, 1.0))
            .joined(&shell(i, 0.5));
    }
    let solid = Mesher::new().repair(&all.points, &all.triangles).unwrap();
    assert_eq!(
        (solid.volume(), solid.triangles().len(), solid.left_out()),
        (12.0 * 160.0, 12 * 36, &[0.0][..])
    );
}

#[test]
#[ignore = "takes seconds"]
fn large_solids_are_the_same_on_any_number_of_threads() {
    let solids = [
        Surface::cylinder(5000, true),
        Surface::cuboid([1.0; 3], [20.0; 3]).turned([1.0, 2.0, 3.0], 0.2),
    ];
    let [one, three] = [1, 3]
        .map(|threads| boolean(Mesher::new().threads(threads), Operation::Difference, &solids));
    assert!(one == three && is_valid(&one, false));
}

fn inverted(mut shape: Surface) -> Surface {
    shape.triangles.iter_mut().for_each(|corners| corners.swap(0, 1));
    shape
}

fn cube(low: f64, high: f64) -> Surface {
    Surface::cuboid([low; 3], [high; 3])
}

fn repaired(parts: &[Surface], is_single: bool) -> Result<f64, Error> {
    let all = parts.iter().fold(Surface::default(), |all, part| all.joined(part));
    Mesher::new()
        .single_precision(is_single)
        .repair(&all.points, &all.triangles)
        .map(|solid| solid.volume())
}

#[test]
fn each_outermost_shell_is_turned_alone() {
    let beside = Surface::cuboid([2.0, 0.0, 0.0], [5.0, 2.0, 2.0]);
    let on_an_edge = Surface::cuboid([2.0, 2.0, 0.0], [5.0, 3.0, 2.0]);
    for (parts, volume) in [
        (vec![cube(0.0, 1.0), inverted(cube(5.0, 7.0))], 9.0),
        (vec![cube(0.0, 3.0), inverted(cube(2.0, 6.0))], 90.0),
        (vec![cube(0.0, 2.0), inverted(beside)], 20.0),
        (vec![cube(0.0, 2.0), inverted(on_an_edge)], 14.0),
        (
            vec![
                cube(0.0, 3.0),
                inverted(cube(1.0, 2.0)),
                inverted(cube(5.0, 10.0)),
                cube(6.0, 9.0),
                inverted(cube(7.0, 8.0)),
            ],
            125.0,
        ),
    ] {
        assert_eq!(repaired(&parts, false), Ok(volume));
        assert_eq!(
            repaired(&parts.into_iter().map(inverted).collect::<Vec<_>>(), false),
            Ok(volume)
        );
    }
}

#[test]
fn a_two_sided_export_is_its_solid() {
    let both = |shape: Surface| shape.clone().joined(&inverted(shape));
    // Mirrored, the cube is inside out and has other diagonals.
    let mut other = cube(-1.0, 1.0);
    other.points.iter_mut().for_each(|point| point[0] = -point[0]);
    assert_eq!(repaired(&[cube(-1.0, 1.0), other], false), Ok(8.0));
    assert_eq!(
        repaired(&[both(cube(0.0, 5.0)), both(cube(1.0, 4.0)), both(cube(2.0, 3.0))], false),
        Ok(99.0)
    );
    assert_eq!(
        repaired(&[cube(0.0, 3.0), both(cube(1.0, 2.0)), both(cube(7.0, 9.0))], false),
        Ok(35.0)
    );
    let mut open = cube(0.0, 1.0);
    open.triangles.pop();
    assert!(matches!(repaired(&[both(open)], false), Err(Error::NotClosed { .. })));
}

#[test]
fn single_precision_loses_nothing_in_silence() {
    let wall = Surface::cuboid([500_000.0, 4_100_000.45, 20.0], [500_004.0, 4_100_000.55, 23.0]);
    let ground = Surface::cuboid([498_000.0, 4_098_000.0, 0.0], [502_000.0, 4_102_000.0, 20.0]);
    assert!(matches!(repaired(std::slice::from_ref(&wall), true), Err(Error::MovedTooFar { .. })));
    assert!(repaired(&[wall.clone(), ground.clone()], true).is_err());
    assert!(matches!(repaired(&[wall, cube(0.0, 1.0)], true), Err(Error::PartLost(_))));
    assert_eq!(repaired(&[ground], true), Ok(3.2e8));
}

fn text(shape: &Surface) -> String {
    let mut bytes = Vec::new();
    obj::write(&mut bytes, &shape.points, &shape.triangles).unwrap();
    String::from_utf8(bytes).unwrap()
}

#[test]
fn faulty_meshes_are_named_and_nothing_is_written() {
    let cube = Surface::cuboid([0.0; 3], [2.0; 3]);
    let mut open = cube.clone();
    open.triangles.pop();
    let (other, huge) = (Surface::cuboid([1.0; 3], [3.0; 3]), Surface::cuboid([0.0; 3], [1e39; 3]));
    let [cube, open, other, huge] = [cube, open, other, huge].map(|shape| text(&shape));
    let folder = Folder::with(&[
        ("a.obj", &cube),
        ("open.obj", &open),
        ("b.obj", &other),
        ("huge.obj", &huge),
        ("out.obj", "old"),
    ]);
    folder.expect("boolean union a.obj open.obj -o out.obj", 2, "open.obj: the mesh is not closed: 3 edge(s) are open, such as the one from [2.0, 0.0, 0.0]");
    folder.expect(
        "repair a.obj -o out.obj --resolution=-1",
        2,
        "--resolution: the resolution must be finite",
    );
    folder.expect(
        "boolean union a.obj b.obj -o out.obj --max-crossings 2",
        2,
        "--max-crossings raises",
    );
    folder.expect("boolean union a.obj b.obj -o b.obj", 2, "overwrite the input");
    folder.expect("boolean union a.obj -o out.obj", 2, "2 values required");
    folder.expect("repair a.obj -o out.vtk", 2, "the extension must be");
    folder.expect("repair huge.obj -o out.stl", 2, "beyond the range of single precision");
    assert!(folder.read("out.obj") == "old" && !folder.path("out.stl").exists());
    assert_eq!(
        Mesher::new().repair(&[], &[[0, 1, 2]]),
        Err(Error::MissingCorner { triangle: 0, point: 0 })
    );
}

#[test]
fn every_format_holds_the_solid_that_was_verified() {
    let inverted = inverted(cube(1.0, 3.0)).joined(&cube(5.0, 6.0));
    let folder = Folder::with(&[
        ("a.obj", &text(&Surface::cuboid([0.0; 3], [2.0; 3]))),
        ("b.obj", &text(&inverted)),
    ]);
    for name in ["c.obj", "c.off", "c.ply", "c.stl"] {
        let printed = folder.expect(
            &format!("boolean difference a.obj b.obj -o {name}"),
            0,
            "volume 7\nverified after 0 round(s)",
        );
        assert!(printed.contains("b.obj: it was inside out"));
        folder.expect(&format!("repair {name} -o again.{}", &name[2..]), 0, "volume 7\n");
        assert_eq!(
            std::fs::read(folder.path(name)).unwrap(),
            std::fs::read(folder.path(&format!("again.{}", &name[2..]))).unwrap()
        );
        folder.expect(
            &format!("boolean difference a.obj a.obj -o {name}"),
            0,
            "0 points, 0 triangles, volume 0",
        );
        folder.expect(&format!("boolean union a.obj {name} -o d.obj"), 0, "volume 8");
    }
}

pub fn public(name: &str) -> Surface {
    let bytes = std::fs::read(oracle::shared_data(&format!("solid/{name}"))).unwrap();
    let (input, triangles) = Format::of_content(&bytes).read_surface(&bytes, Wanted::Fans).unwrap();
    Surface { points: input.points, triangles }
}

#[test]
#[ignore = "needs ../shared/data"]
fn public_solids() {
    let hull = [public("hull-body.obj"), public("hull-mask.obj")];
    let solid = boolean(Mesher::new(), Operation::Difference, &hull);
    let volume = oracle::nearest(&exact_volume(solid.points(), solid.triangles()).rational()) / 6.0;
    assert_eq!([volume, solid.volume()].map(|x| format!("{x:.5}")), ["346492.24561"; 2]);
    let (fandisk, rng) = (public("fandisk.obj"), &mut oracle::rng(1));
    let slid = Surface {
        points: fandisk.points.iter().map(|&[x, y, z]| [x + 0.1, y + 0.2, z]).collect(),
        ..fandisk.clone()
    };
    let jobs = [
        (Operation::Difference, hull.to_vec()),
        (Operation::Union, vec![public("slivers-left.obj"), public("slivers-right.obj")]),
        (Operation::Union, vec![public("two-spheres.stl")]),
        (Operation::Union, vec![public("three-cubes.stl")]),
        (Operation::Union, vec![public("twin.obj")]),
        (Operation::Intersection, vec![fandisk.clone(), fandisk.clone()]),
        (Operation::Union, vec![fandisk.clone(), slid]),
        (Operation::Difference, surfaces::hair(fandisk, rng)),
    ];
    for (i, (operation, solids)) in jobs.iter().enumerate() {
        for is_single in [false, true].into_iter().filter(|&is_single| !is_single || i < 7) {
            let solid =
                boolean(Mesher::new().threads(2).single_precision(is_single), *operation, solids);
            assert!(is_valid(&solid, is_single), "job {i}");
        }
    }
}
