use agreement::meshes::{self, plane, space};
use mesh_demo::{Error, Mesher, Outline, tetrahedralize, triangulate, triangulate_inside};
use oracle::sets;

#[test]
fn small_sets_full_of_ties_and_extremes() {
    (0..oracle::cases(3000)).for_each(|seed| meshes::random(&mut oracle::rng(seed)));
}

#[test]
#[ignore = "takes seconds"]
fn larger_sets_of_each_shape() {
    let rng = &mut oracle::rng(1);
    let anywhere: Vec<[f64; 3]> =
        (0..300).map(|_| [(); 3].map(|()| oracle::tricky_float(rng))).collect();
    let flat = anywhere.iter().map(|&[x, y, _]| [x, y]).collect();
    for points in [
        sets::uniform(3000, rng),
        sets::decimal_grid(50),
        sets::circle(1000),
        sets::two_lines(1000, rng),
        sets::clusters(3000, rng),
        flat,
    ] {
        plane(&points, rng);
        meshes::segments(&points[..points.len().min(600)], rng);
    }
    // The centre's cavity is the whole ball, which is too large for the table.
    let mut ball: Vec<[f64; 3]> = sets::uniform::<3>(600, rng)
        .iter()
        .map(|p| p.map(|x| x / p.iter().map(|x| x * x).sum::<f64>().sqrt()))
        .collect();
    ball.push([1e-3; 3]);
    for points in [
        sets::uniform(1500, rng),
        sets::decimal_grid(9),
        sets::clusters(1500, rng),
        ball,
        anywhere[..60].to_vec(),
    ] {
        space(&points, rng);
    }
}

/// Four times the points may take a little over four times the calls, and not sixteen.
#[test]
#[ignore = "takes seconds"]
fn degenerate_sets_take_about_linear_work() {
    let calls = |points: Vec<[f64; 2]>| {
        let mesh = Mesher::new().count_calls(true).triangulate(&points).unwrap();
        let statistics = mesh.statistics().unwrap();
        assert_eq!(mesh.triangles(), triangulate(&points).unwrap().triangles());
        statistics.orientation.stages.values().chain(statistics.sphere.stages.values()).sum::<u64>()
    };
    type Shape = fn(usize) -> Vec<[f64; 2]>;
    let shapes: [Shape; 3] = [
        |n| sets::decimal_grid(n.isqrt()),
        sets::circle,
        |n| sets::two_lines(n, &mut oracle::rng(1)),
    ];
    for shape in shapes {
        assert!(calls(shape(40_000)) < 5 * calls(shape(10_000)));
    }
}

#[test]
fn points_that_span_no_cell_give_none() {
    let line: Vec<[f64; 2]> = (0..50).map(|i| [f64::from(i), f64::from(3 * i)]).collect();
    for points in [&[], &[[1.0, 2.0]; 5][..], &line[..2], &line] {
        assert_eq!(triangulate(points).unwrap().triangles(), [[0; 3]; 0]);
    }
    let slope: Vec<[f64; 3]> =
        sets::decimal_grid::<2>(6).iter().map(|&[x, y]| [x, y, 2.0 * x]).collect();
    assert_eq!(tetrahedralize(&slope).unwrap().tetrahedra(), [[0; 4]; 0]);
}

#[test]
fn the_cell_limit_is_exact() {
    let skew: Vec<[f64; 3]> =
        (0..60).map(f64::from).flat_map(|t| [[t, 0.0, 0.0], [0.0, t, 1.0]]).collect();
    let cells = |limit| {
        Mesher::new().max_cells(limit).tetrahedralize(&skew).map(|mesh| mesh.tetrahedra().len())
    };
    assert_eq!(
        [100, 3480, 3481].map(cells),
        [Err(Error::TooManyCells(100)), Err(Error::TooManyCells(3480)), Ok(3481)]
    );
}

#[test]
fn holes_are_eaten_and_faults_are_placed() {
    let points =
        [[0.0, 0.0], [9.0, 0.0], [9.0, 9.0], [0.0, 9.0], [3.0, 3.0], [6.0, 3.0], [3.0, 6.0]];
    let rings = Outline::Polygons(vec![vec![vec![0, 1, 2, 3], vec![4, 5, 6]]]).segments();
    let count = |segments: &[[u32; 2]], holes: &[[f64; 2]]| {
        triangulate_inside(
            &points,
            &Outline::Segments { segments: segments.into(), holes: holes.into() },
        )
        .map(|mesh| mesh.triangles().len())
    };
    assert_eq!(
        [
            count(&rings, &[]),
            count(&rings, &[[4.0, 4.0], [20.0, 0.0]]),
            count(&rings, &[[1.0, 1.0]])
        ],
        [Ok(8), Ok(7), Ok(1)]
    );
    assert_eq!([count(&rings[4..], &[]), count(&[], &[])], [Ok(1), Ok(8)]);
    assert_eq!(count(&rings[1..], &[]), Err(Error::OpenOutline { at: [0.0, 0.0] }));
    for hole in [[4.0, 3.0], [3.0, 3.0], [f64::NAN, 0.0]] {
        assert_eq!(count(&rings, &[[4.0, 4.0], hole]), Err(Error::AmbiguousHole(1)));
    }
    assert_eq!(count(&[[0, 2], [0, 7]], &[]), Err(Error::MissingPoint { segment: 1, point: 7 }));
    assert_eq!(
        count(&[[0, 2], [1, 3]], &[]),
        Err(Error::Crossing { segments: [0, 1], at: [4.5, 4.5] })
    );
    assert!(
        matches!(triangulate(&[[0.0, 0.0], [0.0, f64::NAN]]), Err(Error::NonFinite(place)) if place.point == 1)
    );
}

/// Counting calls takes the path of a processor without vectors.
#[test]
fn vectors_leave_the_order_of_tetrahedra_as_it_is() {
    let rng = &mut oracle::rng(1);
    for points in [sets::decimal_grid(7), sets::tricky(60, rng), sets::clusters(300, rng)] {
        let counted = Mesher::new().count_calls(true).tetrahedralize(&points).unwrap();
        assert!(tetrahedralize(&points).unwrap().tetrahedra() == counted.tetrahedra());
    }
}
