//! The checker must find each kind of fault, and pass what is merely unusual.

use mesh_demo::check::{self, Demands, Fault, Fault::*};

fn plane(points: &[[i32; 2]], cells: &[[u32; 3]], demands: Demands<'_>) -> Vec<Fault> {
    check::triangles(
        &points.iter().map(|point| point.map(f64::from)).collect::<Vec<_>>(),
        cells,
        demands,
    )
    .unwrap()
    .first()
    .to_vec()
}

fn space(points: &[[i32; 3]], cells: &[[u32; 4]]) -> Vec<Fault> {
    let points: Vec<_> = points.iter().map(|point| point.map(f64::from)).collect();
    check::tetrahedra(&points, cells, Demands::delaunay()).unwrap().first().to_vec()
}

#[test]
fn faults_of_triangles() {
    let points = [[0, 0], [8, 0], [4, 1], [4, -1], [4, 0], [4, 9], [0, 0]];
    let faults = |cells: &[[u32; 3]]| plane(&points, cells, Demands::valid());
    assert_eq!(faults(&[[0, 2, 1], [0, 4, 1], [0, 1, 7]]), [Inverted(0), Flat(1), MissingPoint(2)]);
    assert_eq!(faults(&[[0, 1, 2], [0, 1, 5]]), [Overlap([0, 1])]);
    assert_eq!(faults(&[[0, 1, 2], [1, 0, 3], [0, 1, 5]]), [CrowdedFacet([0, 1, 2])]);
    assert_eq!(faults(&[[0, 1, 2], [0, 3, 4], [3, 1, 4]]), [Hanging { point: 4, cell: 0 }]);
    let kite = [[0, 1, 2], [1, 6, 3]];
    assert_eq!(faults(&kite), []);
    assert_eq!(plane(&points, &kite, Demands::delaunay()).last(), Some(&NotDelaunay([0, 1])));
    assert_eq!(
        plane(&points, &kite, Demands::delaunay().except(&[[1, 6]])),
        [Unused { point: 4, cell: 0 }, Unused { point: 4, cell: 1 }]
    );
    assert_eq!(plane(&points[..4], &kite[..1], Demands::valid().whole_hull()), [InsideHull(0)]);
}

#[test]
fn a_star_is_valid_but_does_not_fill_its_hull() {
    let (points, cells) =
        ([[0, 0], [4, 0], [2, 3], [2, -9], [9, 5]], [[0, 1, 2], [1, 0, 3], [2, 1, 4]]);
    assert_eq!(plane(&points, &cells, Demands::valid()), []);
    assert!(matches!(plane(&points, &cells, Demands::valid().whole_hull())[..], [InsideHull(_)]));
}

#[test]
fn overlaps_between_cells_that_share_nothing() {
    let star = [[0, 0], [6, 0], [3, 6], [0, 4], [3, -2], [6, 4]];
    assert_eq!(plane(&star, &[[0, 1, 2], [3, 4, 5]], Demands::valid()), [Overlap([0, 1])]);
    let nested = [[0, 0], [9, 0], [0, 9], [1, 1], [2, 1], [1, 2]];
    assert_eq!(plane(&nested, &[[0, 1, 2], [3, 4, 5]], Demands::valid()), [Overlap([0, 1])]);
    // A fan that winds twice around its centre, with every edge properly shared.
    let fan = [[0, 0], [10, 0], [-8, 6], [3, -9], [3, 9], [-8, -6]];
    assert!(matches!(
        plane(&fan, &[[0, 1, 2], [0, 2, 3], [0, 3, 4], [0, 4, 5], [0, 5, 1]], Demands::valid())[0],
        Overlap(_)
    ));
}

#[test]
fn faults_of_tetrahedra() {
    let points = [[0, 0, 0], [9, 0, 0], [0, 9, 0], [2, 2, 1], [2, 2, -1]];
    assert_eq!(space(&points, &[[0, 1, 2, 4]]), [Inverted(0)]);
    assert_eq!(space(&points, &[[0, 1, 2, 3], [1, 0, 2, 4]]), [NotDelaunay([0, 1])]);
    // Two wedges whose ridges cross, so that no face parts them.
    let wedges = |gap: i32| {
        [
            [-9, 0, 0],
            [9, 0, 0],
            [0, -9, -9],
            [0, 9, -9],
            [0, -9, gap],
            [0, 9, gap],
            [-9, 0, 9],
            [9, 0, 9],
        ]
    };
    assert_eq!(space(&wedges(1), &[[0, 1, 2, 3], [4, 5, 6, 7]]), []);
    assert_eq!(space(&wedges(-1), &[[0, 1, 2, 3], [4, 5, 6, 7]]), [Overlap([0, 1])]);
}
