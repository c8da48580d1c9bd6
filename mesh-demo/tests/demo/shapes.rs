//! Slivers, fans and nested segments, which have shortcuts of their own.

use exact_predicates::Sign;
use exact_predicates::classify::{MeshLocation, PolygonLocation, point_mesh, point_polygon};
use mesh_demo::{Error, Mesher, Outline, self_intersections};
use oracle::{sets, surfaces::Surface};
use rand::Rng;

/// A cylinder with a few vertices moved onto or next to others, at any scale.
fn dented(seed: u64) -> Surface {
    let rng = &mut oracle::rng(seed);
    let mut shape = Surface::cylinder(48, rng.random())
        .turned([1.0, 2.0, 3.0], [0.0, 0.7][rng.random_range(0..2)]);
    for _ in 0..3 {
        let [from, to] = [(); 2].map(|()| rng.random_range(0..shape.points.len()));
        shape.points[from] = shape.points[to].map(|x| oracle::nudge(x, rng.random_range(-1..=1)));
    }
    let exponent = [0, 0, -1050, 1017][rng.random_range(0..4)];
    shape.points.iter_mut().flatten().for_each(|x| *x = oracle::scale(*x, exponent));
    shape
}

#[test]
#[ignore = "takes seconds"]
fn turned_boxes_and_fans_hide_no_pair() {
    for Surface { points, triangles } in (0..24).map(dented) {
        let meets = |&[i, j]: &[u32; 2]| {
            let pair = [i, j].map(|i| triangles[i as usize]);
            let corners: Vec<_> = pair.as_flattened().iter().map(|&i| points[i as usize]).collect();
            !self_intersections(&corners, &[[0, 1, 2], [3, 4, 5]]).unwrap().pairs().is_empty()
        };
        let len = triangles.len() as u32;
        let expected: Vec<_> =
            (0..len).flat_map(|i| (i + 1..len).map(move |j| [i, j])).filter(meets).collect();
        assert!(!expected.is_empty());
        assert_eq!(self_intersections(&points, &triangles).unwrap().pairs(), expected);
    }
}

#[test]
fn many_points_get_the_answers_of_single_ones() {
    for seed in 0..24 {
        let (rng, Surface { points: vertices, triangles }) = (&mut oracle::rng(seed), dented(seed));
        let mut pick = || vertices[rng.random_range(0..vertices.len())];
        let points: Vec<_> =
            (0..100).map(|_| [pick()[0], pick()[1], pick()[2]]).chain(vertices.clone()).collect();
        let single = |point| match point_mesh(
            point,
            triangles.iter().map(|cell| cell.map(|i| vertices[i as usize])),
        ) {
            MeshLocation::Inside => Sign::Positive,
            MeshLocation::Outside => Sign::Negative,
            MeshLocation::Surface { .. } => Sign::Zero,
        };
        let found = Mesher::new().points_in_mesh(&points, &vertices, &triangles).unwrap();
        assert_eq!(found, points.iter().map(single).collect::<Vec<_>>());

        let on_grid = |points: Vec<[f64; 2]>, size: f64| {
            points.iter().map(|p| p.map(|x| (x * size).round() * 0.1)).collect::<Vec<_>>()
        };
        let mut rings =
            [30.0, 9.0].map(|size| on_grid(oracle::outlines::Class::Star.outline(80, rng).0, size));
        rings[0].swap(5, 40);
        let points = on_grid(sets::uniform(4000, rng), 30.0);
        let single = |point| match point_polygon(point, &rings) {
            PolygonLocation::Inside => Sign::Positive,
            PolygonLocation::Outside | PolygonLocation::Hole { .. } => Sign::Negative,
            _ => Sign::Zero,
        };
        assert_eq!(
            Mesher::new().points_in_polygon(&points, &rings).unwrap(),
            points.iter().map(single).collect::<Vec<_>>()
        );
    }
}

#[test]
fn nested_segments_give_the_mesh_of_their_union() {
    let line = (0..400).map(|i| [f64::from(i), 2.0 * f64::from(i)]);
    let points: Vec<_> = line.chain([[150.25, 0.0], [150.25, 900.0]]).collect();
    let mesh = |split, segments: &[[u32; 2]]| {
        let outline = Outline::Segments { segments: segments.to_vec(), holes: Vec::new() };
        Mesher::new().keep_hull(true).split_crossings(split).triangulate_inside(&points, &outline)
    };
    let mut nested: Vec<_> = (0..199).map(|i| [399 - i, i]).collect();
    let summary = |mesh: mesh_demo::Triangulation| {
        (mesh.segments().to_vec(), mesh.added().to_vec(), mesh.triangles().len())
    };
    assert_eq!(mesh(false, &nested).map(summary), mesh(false, &[[0, 399]]).map(summary));
    nested.push([400, 401]);
    assert_eq!(mesh(true, &nested).map(summary), mesh(true, &[[0, 399], [400, 401]]).map(summary));
    assert!(matches!(
        mesh(false, &nested),
        Err(Error::Crossing { segments: [..=150, 199], at: [150.25, 300.5] })
    ));
}

/// Every other band between triangles on one base line, and a ring across them all.
#[test]
fn rings_along_one_line_keep_their_insides() {
    let corners = (1..=100).map(f64::from).flat_map(|x| [[-x, 0.0], [x, 0.0], [0.0, x]]);
    let points: Vec<_> = corners.chain([[-0.5, -1.0], [0.5, -1.0], [0.0, 1.0]]).collect();
    let ring = |i: u32| vec![3 * i, 3 * i + 1, 3 * i + 2];
    let bands: Vec<_> = (0..50).map(|i| vec![ring(2 * i + 1), ring(2 * i)]).collect();
    for (polygons, area) in
        [(bands.clone(), 5050.0), ([bands, vec![vec![ring(100)]]].concat(), 5051.0)]
    {
        let mesh = Mesher::new()
            .split_crossings(true)
            .triangulate_inside(&points, &Outline::Polygons(polygons))
            .unwrap();
        let all = [&points, mesh.added()].concat();
        let twice = |cell: &[u32; 3]| {
            oracle::Predicate::Orient2d.value(cell.map(|i| all[i as usize]).as_flattened())
        };
        assert_eq!(
            mesh.triangles().iter().map(twice).sum::<oracle::Exact>(),
            oracle::Exact::of(2.0 * area)
        );
    }
}
