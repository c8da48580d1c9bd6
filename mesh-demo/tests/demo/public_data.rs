use crate::Folder;
use mesh_demo::formats::{Elements, Format, TableOptions, obj};
use serde_json::Value;

/// A folder that holds a copy of the file, and the copy's name.
fn with_copy(file: &str) -> (Folder, &str) {
    (Folder::with_copy(file), file.rsplit('/').next().unwrap())
}

#[test]
#[ignore = "needs ../shared/data"]
fn point_sets_that_broke_other_triangulators() {
    let reports: Vec<Value> =
        serde_json::from_slice(&std::fs::read(oracle::shared_data("plane/reported.json")).unwrap())
            .unwrap();
    assert_eq!(reports.len(), 6);
    for report in reports {
        let points: Vec<[f64; 2]> = serde_json::from_value(report["points"].clone()).unwrap();
        let mut triangles = mesh_demo::triangulate(&points).unwrap().triangles().to_vec();
        triangles.iter_mut().for_each(|triangle| triangle.sort());
        triangles.sort();
        assert_eq!(serde_json::json!(triangles), report["triangles"], "{}", report["report"]);
    }
}

#[test]
#[ignore = "needs ../shared/data"]
fn every_point_file_gives_a_delaunay_mesh() {
    for (file, counts) in [
        ("plane/ukraine.csv", "874 points"),
        ("plane/issue44.csv", "2828 points"),
        ("plane/robustness1.csv", "79 points"),
        ("plane/robustness2.csv", "1000 points"),
        ("plane/greenland.node", "33343 points"),
        ("plane/spiral.node", "15 points"),
        ("plane/lake-superior.txt", "\n1552 points"),
        ("plane/autzen.laz", "110000 points (7 repeated"),
        ("plane/version-1.4.las", "1000 points"),
        ("solid/fandisk.obj", "6475 points"),
        ("solid/teapot.obj", "3644 points"),
        ("solid/igea.ply", "134345 points"),
    ] {
        let ((folder, name), command) = (
            with_copy(file),
            if file.starts_with("plane") { "triangulate" } else { "tetrahedralize" },
        );
        assert!(
            folder
                .expect(&format!("{command} {name} --check"), 0, counts)
                .contains("valid and Delaunay")
        );
    }
}

#[test]
#[ignore = "needs ../shared/data"]
fn outlines_have_their_published_counts_and_areas() {
    for (file, counts, area) in [
        ("outlines/A.poly", " 29 triangles", "0.08412736"),
        ("outlines/la.poly", " 265 triangles", "479.32669311"),
        ("outlines/canada.geojson", "", "1687.240858865"),
        ("outlines/southern-africa.geojson", "", "238.775899097"),
        ("outlines/world.geojson", "", "21496.990987993"),
        ("outlines/paris.geojson", "", "0.012590612492259"),
        ("outlines/german-states.geojson", "", "45.801503946610"),
    ] {
        let (folder, name) = with_copy(file);
        folder.expect(&format!("triangulate {name} --check -o a.obj"), 0, counts);
        let (input, Elements::Triangles(triangles)) =
            obj::read_mesh(folder.read("a.obj").as_bytes()).unwrap()
        else {
            panic!()
        };
        let points = input.flat_points();
        let twice = triangles.iter().map(|cell| {
            oracle::Predicate::Orient2d.value(cell.map(|i| points[i as usize]).as_flattened())
        });
        let places = area.split_once('.').unwrap().1.len();
        assert_eq!(
            format!("{:.places$}", oracle::nearest(&twice.sum::<oracle::Exact>().rational()) / 2.0),
            area
        );
    }
}

#[test]
#[ignore = "needs ../shared/data"]
fn a_survey_with_an_erased_block_is_refused() {
    let whole = std::fs::read(oracle::shared_data("plane/autzen.laz")).unwrap();
    let folder = Folder::with(&[]);
    for (place, fill) in (1..20).flat_map(|i| [(i * 30_000, 0), (i * 30_000, 0xff)]) {
        let mut file = whole.clone();
        file[place..][..4096].fill(fill);
        std::fs::write(folder.path("a.laz"), file).unwrap();
        folder.expect("triangulate a.laz", 2, "a.laz: ");
    }
}

#[test]
#[ignore = "needs ../shared/data"]
fn binary_files_that_are_cut_short_or_overstate_are_refused() {
    for file in ["plane/autzen.laz", "plane/version-1.4.las", "solid/igea.ply"] {
        let bytes = std::fs::read(oracle::shared_data(file)).unwrap();
        let read = |bytes: &[u8]| {
            Format::of_content(bytes).read(
                bytes.into(),
                &TableOptions::default(),
                || unreachable!(),
                mesh_demo::formats::lidar::decompress,
            )
        };
        for len in [100, 400, bytes.len() / 3, bytes.len() - 200] {
            assert!(read(&bytes[..len]).is_err(), "{file} cut to {len}");
        }
        for count in
            [4_000_000_000u32, 90_000_000].into_iter().filter(|_| file.starts_with("plane"))
        {
            let mut overstated = bytes.clone();
            overstated[107..111].copy_from_slice(&count.to_le_bytes());
            assert!(read(&overstated).is_err(), "{file} claiming {count}");
        }
    }
}
