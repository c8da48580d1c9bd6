//! Shapes on which plain methods take quadratic time, at two sizes.

use super::figure;
use benches::timing::milliseconds;
use mesh_demo::{Mesher, Outline};
use oracle::{outlines::Class, sets, surfaces::Surface};

type Job = Box<dyn Fn()>;

fn cylinder(triangles: u32, from_centre: bool, tilt: f64) -> Job {
    let Surface { points, triangles } =
        Surface::cylinder(triangles / 4, from_centre).turned([1.0, 2.0, 3.0], tilt);
    Box::new(move || {
        assert!(mesh_demo::self_intersections(&points, &triangles).unwrap().pairs().is_empty())
    })
}

fn outline(points: Vec<[f64; 2]>, outline: Outline) -> Job {
    Box::new(move || {
        _ = Mesher::new()
            .split_crossings(true)
            .keep_hull(true)
            .triangulate_inside(&points, &outline)
            .unwrap()
    })
}

fn segments(points: Vec<[f64; 2]>, segments: impl Iterator<Item = [u32; 2]>) -> Job {
    outline(points, Outline::Segments { segments: segments.collect(), holes: Vec::new() })
}

/// Segments within each other on one line, and perhaps one across them.
fn nested(count: u32, is_crossed: bool) -> Job {
    let points = (0..2 * count)
        .map(|i| [f64::from(i), 0.0])
        .chain([[f64::from(count) - 0.5, 1.0], [0.25, -1.0]]);
    let across = is_crossed.then_some([2 * count, 2 * count + 1]);
    segments(points.collect(), (0..count).map(|i| [i, 2 * count - 1 - i]).chain(across))
}

/// Triangles within each other, on one base line.
fn nested_rings(count: u32) -> Job {
    let points = (1..=count).map(f64::from).flat_map(|x| [[-x, 0.0], [x, 0.0], [0.0, x]]);
    outline(
        points.collect(),
        Outline::Polygons((0..count).map(|i| vec![vec![3 * i, 3 * i + 1, 3 * i + 2]]).collect()),
    )
}

/// Each spoke is crossed by a short stroke, close to where it starts.
fn far_fan(count: u32) -> Job {
    let rng = &mut oracle::rng(1);
    let near = (0..count).map(f64::from).zip(sets::uniform::<1>(count as usize, rng));
    let near =
        near.flat_map(|(x, [y])| [[x, -x], [x + 0.1, 0.4 - x + 0.05 * y], [x + 0.4, 0.1 - x]]);
    let ends = (0..count).flat_map(|i| [[3 * i, 3 * count], [3 * i + 1, 3 * i + 2]]);
    segments(near.chain([[1e30, 1.1e30]]).collect(), ends)
}

fn in_star(count: u32) -> Job {
    let rng = &mut oracle::rng(1);
    let (rings, points) =
        ([Class::Star.outline(count as usize, rng).0], sets::uniform(count as usize, rng));
    Box::new(move || _ = Mesher::new().points_in_polygon(&points, &rings).unwrap())
}

fn in_cylinder(count: u32) -> Job {
    let shape = Surface::cylinder(count / 4, true).turned([1.0, 2.0, 3.0], 0.7);
    let points: Vec<_> = sets::uniform(count as usize, &mut oracle::rng(1))
        .iter()
        .map(|p| p.map(|x| 20.0 * x))
        .collect();
    Box::new(move || _ = Mesher::new().points_in_mesh(&points, &shape.points, &shape.triangles))
}

pub fn print() {
    type Shape = (&'static str, fn(u32) -> Job);
    let shapes: [Shape; 10] = [
        ("intersections: a cylinder with fans for caps", |n| cylinder(n, true, 0.0)),
        ("the same, tilted", |n| cylinder(n, true, 0.7)),
        ("the same, with fans from the rim", |n| cylinder(n, false, 0.0)),
        ("the same, tilted", |n| cylinder(n, false, 0.7)),
        ("outlines: nested segments on one line", |n| nested(n, false)),
        ("the same, crossed", |n| nested(n, true)),
        ("nested rings on one base line", nested_rings),
        ("a fan to a far point, with small crossings", far_fan),
        ("as many points, in a star-shaped polygon", in_star),
        ("as many points, in the tilted cylinder", in_cylinder),
    ];
    println!("| ms | 4,000 | 40,000 | growth |\n|---|--:|--:|--:|");
    for (name, shape) in shapes {
        let [small, large] = [4_000, 40_000].map(|size| milliseconds(shape(size)).0);
        println!("| {name} | {} | {} | {}× |", figure(small), figure(large), figure(large / small));
    }
}
