use crate::Folder;
use mesh_demo::formats::{obj, triangle, vtk};
use std::process::Stdio;

const SQUARE: &str = "x,y,z\n0,0,5\n1,0,5e-324\n1,1,-0.0\n0,1,0.30000000000000004\n0,0,1e300\n";

#[test]
fn the_example_is_checked_counted_and_drawn() {
    let folder = Folder::with(&[]);
    assert!(
        folder
            .expect("", 0, "check: valid and constrained Delaunay")
            .contains("decided by Integer")
    );
    let summary: serde_json::Value = serde_json::from_str(&folder.expect("--json", 0, "")).unwrap();
    assert_eq!(summary["triangles"], folder.read("plate.svg").matches("<polygon").count());
    assert!(summary["stats"]["incircle"]["plain_wrong"].as_u64() > Some(0));
}

#[test]
fn every_output_lists_every_point_bit_for_bit_and_passes_the_check() {
    let folder = Folder::with(&[("in.CSV", SQUARE)]);
    folder.expect(
        "triangulate in.CSV -o a.OBJ -o a.vtk -o a.ele",
        0,
        "5 points (1 repeated and merged), 2 triangles",
    );
    folder.expect("tetrahedralize in.CSV -o b.vtk -o b.ele --check --stats", 0, "insphere: ");
    let bits =
        |points: &[[f64; 3]]| points.as_flattened().iter().map(|x| x.to_bits()).collect::<Vec<_>>();
    let expected = bits(&[
        [0., 0., 5.],
        [1., 0., 5e-324],
        [1., 1., -0.],
        [0., 1., 0.1 + 0.2],
        [0., 0., 1e300],
    ]);
    assert_eq!(bits(&obj::read_points(folder.read("a.OBJ").as_bytes()).unwrap().points), expected);
    for stem in ["a", "b"] {
        assert_eq!(
            bits(&vtk::read(folder.read(&format!("{stem}.vtk")).as_bytes()).unwrap().0.points),
            expected
        );
        assert_eq!(
            bits(
                &triangle::read_node(folder.read(&format!("{stem}.node")).as_bytes())
                    .unwrap()
                    .points
            ),
            expected
        );
    }
    for mesh in ["a.OBJ", "a.vtk", "a.ele", "b.vtk", "b.ele"] {
        folder.expect(&format!("check {mesh}"), 0, "valid and Delaunay");
    }
}

#[test]
fn check_names_offenders_in_the_numbers_of_the_file() {
    let folder = Folder::with(&[
        ("kite.obj", "v 0 0 0\nv 8 0 0\nv 4 1 0\nv 4 -1 0\nf 1 2 3\nf 2 1 4\n"),
        ("none.obj", "v 0 0 0"),
    ]);
    folder.expect("check kite.obj", 1, "between cells 1 and 2 is not Delaunay");
    folder.expect("check kite.obj --json", 1, "\"passed\":false");
    folder.expect("check kite.obj --valid-only", 0, "check: valid");
    folder.expect("check none.obj", 2, "no cells");
}

#[test]
fn a_failure_says_why_and_changes_no_file() {
    let folder = Folder::with(&[
        ("in.csv", SQUARE),
        ("bad.csv", "0,0\n1,0\n1,oops\n"),
        ("two.csv", "0,0\n1,1\n0,0\n"),
        ("line.xyz", "0 0 0\n1 1 0\n2 2 0\n3 3 7\n"),
        ("in.node", "3 2 0 0\n1 0 0\n2 1 0\n3 0 1\n"),
        ("in.poly", "0 2 0 0\n0 0\n0\n"),
        ("x.poly", "4 2 0 0\n1 0 0\n2 2 0\n3 0 2\n4 2 2\n2 0\n1 1 4\n2 2 3\n0\n"),
        ("old.vtk", "old"),
    ]);
    for (arguments, message) in [
        ("triangulate bad.csv", "bad.csv, line 3: \"oops\" is not a number"),
        ("triangulate two.csv", "three distinct points"),
        ("triangulate line.xyz", "collinear"),
        ("tetrahedralize line.xyz", "coplanar"),
        ("tetrahedralize two.csv", "no z"),
        ("tetrahedralize in.csv --max-cells 1", "--max-cells"),
        (
            "triangulate x.poly --no-split",
            "segment 1, from (0.0, 0.0) to (2.0, 2.0), and segment 2, from (2.0, 0.0) to (0.0, 2.0), cross at (1.0, 1.0)",
        ),
        ("triangulate missing.csv", "cannot read missing.csv"),
        ("triangulate in.csv -o nowhere/a.obj", "cannot write nowhere/a.obj"),
        ("triangulate in.csv -o a.stl", "extension"),
        ("tetrahedralize in.csv -o a.svg", "extension"),
        ("triangulate in.node -o ./in.ele", "overwrite the input"),
        ("triangulate in.poly -o in.ele", "overwrite the input"),
    ] {
        folder.expect(&format!("{arguments} -o old.vtk"), 2, message);
        assert_eq!(
            (folder.read("old.vtk").as_str(), std::fs::read_dir(&folder.0).unwrap().count()),
            ("old", 8)
        );
    }
}

#[test]
fn standard_input_and_a_closed_pipe() {
    let folder = Folder::with(&[("in.csv", SQUARE)]);
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let input = std::fs::File::open(folder.path("in.csv")).unwrap();
    let output = folder
        .command("triangulate - -o a.obj")
        .stdin(input)
        .stdout(writer)
        .stderr(Stdio::piped())
        .output()
        .unwrap();
    assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
    assert_eq!(folder.read("a.obj").lines().count(), 7);
}

#[test]
#[cfg(unix)]
fn a_picture_keeps_names_as_text_and_takes_any_scale() {
    let folder = Folder::with(&[
        ("<b>&.csv", "-1.7e308,0\n1.7e308,0\n0,1e308\n"),
        ("tiny.csv", "0,0\n5e-324,0\n0,5e-324\n"),
    ]);
    folder.expect("triangulate <b>&.csv -o a.svg", 0, "wrote a.svg");
    folder.expect("triangulate tiny.csv -o b.svg", 0, "wrote b.svg");
    assert!(folder.read("a.svg").contains("<title>&lt;b&gt;&amp;.csv</title>"));
    assert!(
        ["a.svg", "b.svg"]
            .map(|name| folder.read(name))
            .iter()
            .all(|svg| svg.contains("1224.000,") && !svg.contains("NaN"))
    );
}

#[test]
fn the_map_shows_plain_floats_failing() {
    let folder = Folder::with(&[]);
    for predicate in ["orient2d", "orient3d", "incircle", "insphere"] {
        let summary = folder.expect(
            &format!("map --predicate {predicate} --size 64 -o m.png --json"),
            0,
            "\"queries\":4096",
        );
        assert!(!summary.contains("\"plain_wrong\":0,"), "{summary}");
    }
    let file = std::io::BufReader::new(std::fs::File::open(folder.path("m.png")).unwrap());
    assert_eq!(png::Decoder::new(file).read_info().unwrap().info().size(), (1040, 512));
}
