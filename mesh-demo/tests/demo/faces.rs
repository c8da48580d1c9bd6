//! Faces with more than three corners.

use crate::Folder;
use mesh_demo::formats::{Format, Input, Wanted};
use oracle::{Exact, Predicate, outlines::Class, surfaces::Surface};
use rand::Rng;

fn obj(points: &[[f64; 3]], faces: &[Vec<usize>]) -> String {
    let vertices = points.iter().map(|[x, y, z]| format!("v {x:?} {y:?} {z:?}\n"));
    let line = |face: &Vec<usize>| {
        format!("f{}\n", face.iter().map(|i| format!(" {}", i + 1)).collect::<String>())
    };
    vertices.chain(faces.iter().map(line)).collect()
}

fn cut(ring: &[[f64; 2]]) -> (Input, Vec<[u32; 3]>) {
    let points: Vec<_> = ring.iter().map(|&[x, y]| [x, y, 0.0]).collect();
    Format::Obj
        .read_surface(obj(&points, &[(0..ring.len()).collect()]).as_bytes(), Wanted::Fans)
        .unwrap()
}

/// Triangles that all turn as the ring does, and have its area, from every first corner.
#[track_caller]
fn assert_tiled(mut ring: Vec<[f64; 2]>, count: usize) {
    for start in 0..2 * ring.len() {
        ring.rotate_left(1);
        if start == ring.len() {
            ring.reverse();
        }
        let area = |corners: [[f64; 2]; 3]| Predicate::Orient2d.value(corners.as_flattened());
        let whole: Exact = ring.windows(2).map(|pair| area([ring[0], pair[0], pair[1]])).sum();
        let (input, triangles) = cut(&ring);
        let areas: Vec<Exact> =
            triangles.iter().map(|cell| area(cell.map(|i| ring[i as usize]))).collect();
        assert!(areas.iter().all(|own| own.sign() == whole.sign()), "{ring:?}");
        assert_eq!(
            (areas.len(), areas.into_iter().sum(), input.origins.crossed),
            (count, whole, vec![]),
            "{ring:?}"
        );
    }
}

fn ring(corners: &[[i32; 2]]) -> Vec<[f64; 2]> {
    corners.iter().map(|corner| corner.map(f64::from)).collect()
}

#[test]
fn triangles_stay_inside_and_none_is_flat() {
    for scale in [1.0, 1e-310, 1e300] {
        let scaled = |corners| ring(corners).iter().map(|p| p.map(|x| x * scale)).collect();
        assert_tiled(scaled(&[[0, 0], [4, 0], [4, 1], [1, 1], [1, 4], [0, 4]]), 4);
        assert_tiled(scaled(&[[0, 0], [2, 0], [4, 0], [4, 4], [0, 4]]), 3);
    }
    assert_tiled(ring(&[[0, 0], [4, 0], [4, 0], [0, 4]]), 1);
    let keyhole = [[0, 0], [6, 0], [6, 6], [0, 6], [0, 0], [2, 2], [2, 4], [4, 4], [4, 2], [2, 2]];
    assert_tiled(ring(&keyhole), 8);
    assert_tiled(ring(&[[0, 0], [4, 0], [4, 4], [2, 0], [0, 4]]), 2);
    for seed in 0..30 {
        assert_tiled(Class::Star.outline(9, &mut oracle::rng(seed)).0, 7);
    }
}

#[test]
fn a_valid_fan_is_kept() {
    assert_eq!(cut(&ring(&[[0, 0], [9, -1], [18, 0], [9, 1]])).1, [[0, 1, 2], [0, 2, 3]]);
}

#[test]
fn faces_that_cross_themselves_are_reported() {
    let bow_tie = [[0, 0], [2, 2], [2, 0], [0, 2]];
    let at_a_corner = [[0, 0], [1, 1], [3, 3], [3, -1], [1, 1], [0, 2]];
    let pentagram = [[0, 10], [-6, -8], [10, 3], [-10, 3], [6, -8]];
    let spiral = [[0, 0], [2, 0], [-1, 2], [-1, -2], [3, 1]];
    for corners in [&bow_tie[..], &at_a_corner, &pentagram, &spiral] {
        assert_eq!(cut(&ring(corners)).0.origins.crossed, [0], "{corners:?}");
    }
    let folder =
        Folder::with(&[("a.obj", "v 0 0 0\nv 2 2 1e-9\nv 2 0 0\nv 0 2 3e-9\nf 1 2\nf 1 2 3 4")]);
    folder.expect("intersections a.obj", 1, "1 faces cross themselves: 1");
}

/// Once turned and rounded, no face is planar and no corner quite straight.
#[test]
fn turned_prisms_do_not_intersect_themselves() {
    let base = ring(&[[0, 0], [2, 0], [4, 0], [4, 1], [1, 1], [1, 4], [0, 4]]);
    let points =
        [0.0, 3.0].iter().flat_map(|&z| base.iter().map(move |&[x, y]| [x, y, z])).collect();
    let sides = (2..7).map(|i| vec![i, (i + 1) % 7, 7 + (i + 1) % 7, 7 + i]);
    let others = [vec![0, 6, 5, 4, 3, 2, 1], (7..14).collect(), vec![0, 1, 2, 9, 8, 7]];
    let (prism, faces) =
        (Surface { points, triangles: vec![] }, sides.chain(others).collect::<Vec<_>>());
    for seed in 0..200 {
        let rng = &mut oracle::rng(seed);
        let mut points =
            prism.clone().turned(oracle::sets::uniform(1, rng)[0], rng.random()).points;
        points
            .iter_mut()
            .flatten()
            .filter(|_| seed % 2 == 0)
            .for_each(|x| *x = (*x * 1e6).round() / 1e6);
        let (input, triangles) =
            Format::Obj.read_surface(obj(&points, &faces).as_bytes(), Wanted::Fans).unwrap();
        let found = mesh_demo::self_intersections(&points, &triangles).unwrap();
        assert_eq!(
            (triangles.len(), input.origins.crossed, found),
            (24, vec![], Default::default()),
            "{seed}"
        );
    }
}

#[test]
fn pairs_name_the_faces_of_the_file() {
    let mesh = "v 0 0 0\nv 4 0 0\nv 4 4 0\nv 0 4 0\nv 1 3 -1\nv 1 3 1\nv 1 9 0\nf 1 2 3 4\nf 5 6 7";
    let folder = Folder::with(&[("a.obj", mesh)]);
    folder.expect("intersections a.obj", 1, "[1, 2]\nthe pairs are from the file's faces: [0, 1]");
    folder.expect("intersections a.obj --json", 1, "\"pair_faces\":[[0,1]]");
}
