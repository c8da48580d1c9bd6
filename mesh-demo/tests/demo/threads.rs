//! Large inputs are meshed in parts. Insertion meshes them whole: with an outline in the plane, and
//! with `count_calls` in space.

use mesh_demo::check::{self, Demands};
use mesh_demo::{Mesher, NO_NEIGHBOUR};
use oracle::{sets, surfaces::Surface};

fn as_set<const K: usize>(cells: &[[u32; K]]) -> Vec<[u32; K]> {
    let mut cells = cells.to_vec();
    cells.iter_mut().for_each(|cell| cell.sort_unstable());
    cells.sort_unstable();
    cells
}

fn assert_linked<const K: usize>(cells: &[[u32; K]], neighbours: &[[u32; K]], hull: usize) {
    assert_eq!(
        neighbours.as_flattened().iter().filter(|&&other| other == NO_NEIGHBOUR).count(),
        hull
    );
    for (cell, own) in cells.iter().zip(neighbours) {
        for (corner, &other) in own.iter().enumerate().filter(|(_, other)| **other != NO_NEIGHBOUR)
        {
            assert!((0..K).all(|i| cells[other as usize].contains(&cell[i]) == (i != corner)));
        }
    }
}

/// A sample that is picked by coordinates takes all copies of a point or none, and so may be empty.
#[test]
fn many_rows_of_few_points() {
    for side in 1..=6 {
        let corner = |i: u32| [0, 1, 2].map(|axis| f64::from((i >> axis & 1) * side));
        let rows: Vec<_> = (0..70_000).map(corner).collect();
        let (many, few) = (
            mesh_demo::tetrahedralize(&rows).unwrap(),
            mesh_demo::tetrahedralize(&rows[..8]).unwrap(),
        );
        assert_eq!(
            (many.tetrahedra().len(), many.merged().len()),
            (few.tetrahedra().len(), 69_992)
        );
    }
}

#[test]
fn work_stops_when_it_is_told_to() {
    let (flag, rng) =
        (std::sync::Arc::new(std::sync::atomic::AtomicBool::new(false)), &mut oracle::rng(1));
    let stop = |_, _| flag.store(true, std::sync::atomic::Ordering::Relaxed);
    let mesher = Mesher::new().threads(2).stop_on(&flag).progress(&stop);
    assert_eq!(
        mesher.tetrahedralize(&oracle::sets::uniform(9000, rng)),
        Err(mesh_demo::Error::Stopped)
    );
    assert_eq!(
        mesher.triangulate(&oracle::sets::uniform(40_000, rng)),
        Err(mesh_demo::Error::Stopped)
    );
}

#[test]
#[ignore = "takes seconds"]
fn triangles_are_the_same_on_any_number_of_threads() {
    let rng = &mut oracle::rng(1);
    let repeated = [
        sets::uniform(9000, rng),
        sets::decimal_grid(50),
        sets::decimal_grid(110),
        vec![[0.5; 2]; 17_000],
    ]
    .concat();
    let line_beside =
        (0..18_000).map(|i| [-9.0, f64::from(i) * 1e-5]).chain(sets::uniform(9000, rng)).collect();
    // Cuts in the middle would go two thousand deep here.
    let shrinking = sets::uniform::<2>(2000, rng)
        .into_iter()
        .zip(-1000..)
        .map(|(point, e)| point.map(|x| oracle::scale(x, e)));
    let shrinking: Vec<_> = shrinking.flat_map(|point| [point, point, [point[0], 0.0]]).collect();
    for points in
        [repeated, line_beside, shrinking, sets::clusters(20_000, rng), sets::circle(17_000)]
    {
        let (mesh, whole) =
            (Mesher::new().triangulate(&points).unwrap(), agreement::meshes::by_insertion(&points));
        assert!(mesh == Mesher::new().threads(3).triangulate(&points).unwrap());
        assert!(as_set(mesh.triangles()) == as_set(whole.triangles()));
        assert!((mesh.hull(), mesh.merged()) == (whole.hull(), whole.merged()));
        assert_linked(mesh.triangles(), mesh.neighbours(), mesh.hull().len());
        let report = |threads| {
            check::triangles(
                &points,
                &mesh.triangles()[9..],
                Demands::delaunay().whole_hull().threads(threads),
            )
            .unwrap()
        };
        assert!(report(1).count() > 0 && report(1) == report(3));
    }
}

#[test]
#[ignore = "takes seconds"]
fn tetrahedra_are_the_same_on_any_number_of_threads() {
    let mixed = [sets::uniform(40_000, &mut oracle::rng(1)), sets::decimal_grid(30)].concat();
    // Most of this hull lies in the faces of the box around it, where ghosts can be final.
    let whole_numbers =
        (0..42 * 42 * 42).map(|i| [i % 42, i / 42 % 42, i / 42 / 42].map(f64::from));
    let bevelled = whole_numbers.filter(|[x, y, z]| x + y + z > 20.0).collect();
    for points in [mixed, bevelled] {
        let (mesh, whole) = (
            Mesher::new().tetrahedralize(&points).unwrap(),
            Mesher::new().count_calls(true).tetrahedralize(&points).unwrap(),
        );
        assert!(mesh == Mesher::new().threads(2).tetrahedralize(&points).unwrap());
        assert!(mesh.tetrahedra() != whole.tetrahedra(), "the points were cut into parts");
        assert!(
            as_set(mesh.tetrahedra()) == as_set(whole.tetrahedra())
                && as_set(mesh.hull()) == as_set(whole.hull())
        );
        assert_linked(mesh.tetrahedra(), mesh.neighbours(), mesh.hull().len());
        assert!(Mesher::new().threads(2).max_cells(100_000).tetrahedralize(&points).is_err());
    }
}

#[test]
fn pairs_are_the_same_on_any_number_of_threads() {
    let Surface { points, triangles } =
        Surface::cylinder(3000, true).joined(&Surface::cuboid([1.0; 3], [20.0; 3]));
    let [one, three] = [1, 3].map(|threads| {
        Mesher::new().threads(threads).self_intersections(&points, &triangles).unwrap()
    });
    assert!(one.pairs().len() > 1000 && one == three);
}
