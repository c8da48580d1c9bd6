use crate::Folder;
use exact_predicates::classify::{Intersection, triangle_triangle3d};
use mesh_demo::{Error, self_intersections};
use rand::Rng;

#[test]
fn the_tree_finds_the_pairs_that_trying_all_does() {
    for seed in 0..oracle::cases(300).max(100) {
        let rng = &mut oracle::rng(seed);
        let points = if seed % 3 == 0 {
            oracle::sets::clusters::<3>(90, rng)
        } else {
            oracle::sets::tricky(12, rng)
        };
        let triangles: Vec<[u32; 3]> = (0..rng.random_range(0..60))
            .map(|_| [(); 3].map(|()| rng.random_range(0..points.len() as u32)))
            .collect();
        let found = self_intersections(&points, &triangles).unwrap();
        let corners = |i: u32| triangles[i as usize].map(|point| points[point as usize]);
        let is_flat = |&i: &u32| {
            let [a, b, c] = corners(i);
            exact_predicates::collinear3d(a, b, c)
        };
        let (flat, proper): (Vec<u32>, Vec<u32>) = (0..triangles.len() as u32).partition(is_flat);
        let all = proper
            .iter()
            .flat_map(|&i| proper.iter().filter(move |&&j| i < j).map(move |&j| [i, j]));
        let expected: Vec<_> = all
            .filter(|pair| {
                let [[a, b, c], second @ [d, e, f]] = pair.map(corners);
                let dimension = match triangle_triangle3d(a, b, c, d, e, f) {
                    Intersection::Disjoint => 0,
                    Intersection::Point { .. } => 1,
                    Intersection::Segment { .. } => 2,
                    Intersection::Area => 4,
                };
                dimension > [a, b, c].iter().filter(|corner| second.contains(corner)).count()
            })
            .collect();
        assert_eq!((found.pairs(), found.flat()), (&expected[..], &flat[..]));
        let curves = found.curves(&points, &triangles);
        assert_eq!(
            curves.lines().is_empty() && curves.overlapping().is_empty(),
            expected.is_empty()
        );
    }
}

#[test]
fn a_plane_cuts_a_tetrahedron_in_a_closed_curve() {
    let tetrahedron = [[0., 0., 0.], [3., 0., 0.], [0., 3., 0.], [1., 1., 3.]];
    let plane = [[-9., -9., 1.], [9., -9., 1.], [0., 19., 1.]];
    let points = [&tetrahedron[..], &plane].concat();
    let triangles = [[0, 2, 1], [0, 1, 3], [1, 2, 3], [2, 0, 3], [4, 5, 6]];
    let found = self_intersections(&points, &triangles).unwrap();
    assert_eq!(found.pairs(), [[1, 4], [2, 4], [3, 4]]);
    let (curves, third, more) = (found.curves(&points, &triangles), 1.0 / 3.0, 7.0 / 3.0);
    assert_eq!(curves.points(), [[third, third, 1.0], [third, more, 1.0], [more, third, 1.0]]);
    assert_eq!(curves.lines(), [[0, 1, 2, 0]]);
    assert_eq!(
        self_intersections(&points, &[[0, 1, 7]]),
        Err(Error::MissingCorner { triangle: 0, point: 7 })
    );
}

#[test]
fn the_command_counts_folds_repeats_and_flat_faces() {
    let mesh = "v 0 0 0\nv 4 0 0\nv 4 4 0\nv 0 4 0\nv 1 3 0\nv 2 0 0\nv 0 0 0\nf 1 2 3 4\nf 7 3 5\nf 1 6 2\nf 3 2 1\n";
    let folder = Folder::with(&[
        ("a.obj", mesh),
        ("clean.obj", "v 0 0 0\nv 4 0 0\nv 4 4 0\nv 0 4 1\nf 1 2 3 4"),
        ("bad.obj", "v 0 0 0\nf 1 2 3"),
    ]);
    let summary =
        folder.expect("intersections a.obj --json -o out.obj", 1, "\"pairs\":[[0,4],[1,2]]");
    assert!(summary.contains("\"flat\":[3]"), "{summary}");
    assert_eq!(folder.read("out.obj").matches("f ").count(), 4);
    folder.expect("intersections clean.obj", 0, "0 pairs intersect");
    folder.expect("intersections a.obj --max-pairs 1", 2, "--max-pairs raises");
    folder.expect("intersections a.obj -o a.obj", 2, "overwrite the input");
    folder.expect("intersections bad.obj", 2, "there is no vertex 2");
}

#[test]
#[ignore = "needs ../shared/data"]
fn public_surfaces_have_their_published_counts() {
    let files = [
        ("two-spheres.stl", 132),
        ("three-cubes.stl", 41),
        ("twin.obj", 14),
        ("fandisk.obj", 0),
        ("teapot.obj", 161),
    ];
    for (name, count) in files {
        let folder = Folder::with_copy(&format!("solid/{name}"));
        let printed = folder.expect(
            &format!("intersections {name} --json -o out.obj"),
            i32::from(count > 0),
            "",
        );
        let summary: serde_json::Value = serde_json::from_str(&printed).unwrap();
        assert_eq!(summary["pairs"].as_array().unwrap().len(), count, "{name}");
        assert!(
            name != "two-spheres.stl" || summary["curves"] == 1 && summary["closed"] == 1,
            "{printed}"
        );
    }
}
