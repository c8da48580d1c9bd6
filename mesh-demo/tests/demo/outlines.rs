//! Outlines that cross, are open, or are hard to cut in.

use crate::Folder;
use mesh_demo::check::{self, Demands};
use mesh_demo::formats::obj;
use mesh_demo::{Error, Mesher, Outline};
use oracle::outlines::Class;

const CROSS: &str = "4 2 1 0\n1 0 0 0\n2 2 0 10\n3 0 2 10\n4 2 2 4\n2 0\n1 1 4\n2 2 3\n0\n";

#[test]
fn tangled_segments_are_split_as_promised() {
    (0..oracle::cases(2500)).for_each(|seed| agreement::splitting::random(&mut oracle::rng(seed)));
}

/// Large enough for the sweep to fill several blocks, and for cavities to be filled at random.
#[test]
fn every_class_of_outline_is_constrained_delaunay() {
    for (class, count) in Class::ALL.into_iter().flat_map(|class| [(class, 150), (class, 4000)]) {
        let (points, segments) = class.outline(count, &mut oracle::rng(1));
        if count < 1000 {
            agreement::splitting::check(&points, &segments, &mut oracle::rng(2));
        }
        let outline = Outline::Segments { segments, holes: Vec::new() };
        for keep_hull in [false, true] {
            let mesher = Mesher::new().split_crossings(true).keep_hull(keep_hull);
            let mesh = mesher.triangulate_inside(&points, &outline);
            if !keep_hull && matches!(class, Class::Fan | Class::Road | Class::Strokes) {
                assert!(matches!(mesh, Err(mesh_demo::Error::OpenOutline { .. })), "{class:?}");
                continue;
            }
            let mesh = mesh.unwrap();
            let (all, demands) =
                ([&points, mesh.added()].concat(), Demands::delaunay().except(mesh.segments()));
            assert_eq!(
                check::triangles(&all, mesh.triangles(), demands).unwrap().first(),
                [],
                "{class:?}"
            );
            assert_eq!(mesh.added().is_empty(), class != Class::Strokes, "{class:?}");
        }
    }
}

#[test]
fn many_segments_through_one_point_and_a_hole_between_each_two() {
    let spokes = (0..1500).flat_map(|i| [[-1.0, -f64::from(i)], [1.0, f64::from(i)]]);
    let points: Vec<[f64; 2]> = spokes.collect();
    let segments = (0..1500).map(|i| [2 * i, 2 * i + 1]).collect();
    let holes = (0..1499).map(|i| [0.5, f64::from(i) / 2.0 + 0.25]).collect();
    let mesher = Mesher::new().split_crossings(true).keep_hull(true);
    let mesh = mesher.triangulate_inside(&points, &Outline::Segments { segments, holes }).unwrap();
    assert_eq!((mesh.added(), mesh.triangles().len()), (&[[0.0, 0.0]][..], 1499 + 2));
}

#[test]
fn a_hole_point_that_rounding_would_pass_over_is_refused() {
    let at = |x: u64, y: u64| [x, y].map(f64::from_bits);
    // The crossing at (10, 1.5) rounds up to (10, 2), which lifts the first segment over (14, 2).
    let points = [at(0, 0), at(20, 3), at(10, 0), at(10, 9)];
    let mesher = Mesher::new().split_crossings(true).keep_hull(true);
    let with_hole = |hole| {
        let outline = Outline::Segments { segments: vec![[0, 1], [2, 3]], holes: vec![hole] };
        mesher.triangulate_inside(&points, &outline).map(|mesh| mesh.triangles().len())
    };
    assert_eq!(with_hole(at(6, 1)), Err(Error::AmbiguousHole(0)));
    assert_eq!([at(6, 3), at(6, 30)].map(with_hole), [Ok(3), Ok(4)]);
}

#[test]
fn the_command_splits_and_names_its_flags() {
    let bow_tie = r#"{"type":"FeatureCollection","features":[
        {"type":"Feature","geometry":{"type":"Polygon","coordinates":[[[0,0],[4,0],[0,4]]]}},
        {"type":"Feature","geometry":null},
        {"type":"Feature","geometry":{"type":"LineString","coordinates":[[1,1],[5,5]]}}]}"#;
    let folder = Folder::with(&[("x.poly", CROSS), ("a.geojson", bow_tie)]);
    folder.expect("triangulate x.poly", 2, "--keep-hull");
    folder.expect(
        "triangulate x.poly --keep-hull --max-crossings 0",
        2,
        "limit of 0; --max-crossings",
    );
    folder.expect("triangulate x.poly --keep-hull --check -o x.obj -o x.svg", 0, "1 points added");
    assert_eq!(
        obj::read_points(folder.read("x.obj").as_bytes()).unwrap().points[4],
        [1.0, 1.0, 6.0]
    );
    assert_eq!(folder.read("x.svg").matches("<circle").count(), 1);
    let refusal = folder.expect("triangulate a.geojson --no-split", 2, "in feature 0, from");
    assert!(refusal.contains("in feature 2, from"), "{refusal}");
    folder.expect("triangulate a.geojson --check --json", 0, "\"added\":1");
}

#[test]
#[ignore = "needs ../shared/data"]
fn segments_that_broke_other_triangulators() {
    let file = std::fs::read(oracle::shared_data("outlines/crossings.json")).unwrap();
    let reports: Vec<serde_json::Value> = serde_json::from_slice(&file).unwrap();
    assert_eq!(reports.len(), 11);
    for report in reports {
        let points: Vec<[f64; 2]> = serde_json::from_value(report["points"].clone()).unwrap();
        let segments: Vec<[u32; 2]> = serde_json::from_value(report["segments"].clone()).unwrap();
        // Crossings that round to one point, or onto an input point, add fewer.
        let added = agreement::splitting::check(&points, &segments, &mut oracle::rng(1));
        assert!(added as u64 <= report["crossings"].as_u64().unwrap(), "{}", report["source"]);
    }
}
