//! The structured formats.

use mesh_demo::Outline;
use mesh_demo::formats::{Elements, Format, Input, ReadError, TableOptions, obj, triangle, vtk};

pub fn read(format: Format, bytes: impl AsRef<[u8]>) -> Result<Input, ReadError> {
    format.read(
        bytes.as_ref().into(),
        &TableOptions::default(),
        || triangle::read_node(b"2 2 0 0\n0 1 2\n1 3 4"),
        mesh_demo::formats::lidar::decompress,
    )
}

fn ply(encoding: &str, count: u64, kind: &str, body: &[u8]) -> Vec<u8> {
    let properties = ["x", "y", "z"].map(|axis| format!("property {kind} {axis}\n")).concat();
    [
        format!("ply\nformat {encoding} 1.0\nelement vertex {count}\n{properties}end_header\n")
            .as_bytes(),
        body,
    ]
    .concat()
}

#[test]
fn coordinates_keep_every_bit() {
    let point = [0.1, -1.0000000000000002e-300, 8201313.534695469];
    let text = "0.1 -1.0000000000000002e-300 8201313.534695469";
    let files = [
        (Format::Node, format!("# c\n1 2 2 1\n1 {text} 9 1 # c").into_bytes()),
        (Format::Obj, format!("o a\nv {text} 1\nvn 0 0 1\nf 1 1 1 1").into()),
        (
            Format::Geojson,
            format!(r#"{{"type":"Point","coordinates":[{}]}}"#, text.replace(' ', ",")).into(),
        ),
        (Format::Ply, ply("ascii", 1, "double", text.as_bytes())),
        (
            Format::Ply,
            ply("binary_big_endian", 1, "double", point.map(f64::to_be_bytes).as_flattened()),
        ),
        (
            Format::Ply,
            ply("binary_little_endian", 1, "double", point.map(f64::to_le_bytes).as_flattened()),
        ),
    ];
    for (format, bytes) in files {
        assert_eq!(read(format, &bytes).unwrap().points, [point], "{format:?}");
        assert!(format == Format::Node || Format::of_content(&bytes) == format);
    }
    assert_eq!(
        read(Format::Ply, ply("ascii", 1, "float", b"0.1 0 0")).unwrap().points[0][0],
        f64::from(0.1f32)
    );
}

#[test]
fn a_poly_may_leave_its_points_to_a_node_file() {
    let input = read(Format::Poly, "0 2 0 0\n1 1\n0 0 1 5\n1\n0 0.5 0.25\n").unwrap();
    assert_eq!(
        input.outline,
        Some(Outline::Segments { segments: vec![[0, 1]], holes: vec![[0.5, 0.25]] })
    );
}

#[test]
fn faults_are_named_and_placed() {
    let cases: [(Format, Vec<u8>, Option<usize>, &str); 13] = [
        (Format::Node, "4000000000 2 0 0\n".into(), Some(1), "limit"),
        (Format::Node, "90000000 2 0 0\n1 0 0\n".into(), Some(2), "ends before point 2"),
        (Format::Node, "1 2 0 0\n1 0 0\n2 1 1\n".into(), Some(3), "more rows"),
        (Format::Node, "2 2 0 0\n1 0 0\n3 1 1\n".into(), Some(3), "out of turn"),
        (Format::Node, "1 2 0 0\n1 0,500 1\n".into(), Some(2), "comma"),
        (Format::Poly, "1 2 0 0\n1 0 0\n1 0\n1 1 2\n0".into(), Some(4), "no point 2"),
        (Format::Poly, "1 2 0 0\n1 0 0\n4000000000 0\n".into(), Some(3), "ends before segment 1"),
        (Format::Obj, "v 1 2 3\nv 1 2\n".into(), Some(2), "too short"),
        (Format::Ply, ply("ascii", 2, "float", b"0 0 0\n0 x 0"), Some(9), "2 of 2"),
        (
            Format::Ply,
            ply("binary_little_endian", 90_000_000, "float", &[0; 20]),
            None,
            "cut short",
        ),
        (Format::Ply, ply("ascii", 4_000_000_000, "float", b""), None, "limit"),
        (Format::Las, "LASF".into(), None, "truncated"),
        (
            Format::Geojson,
            "{\"type\":\"Point\",\n\"coordinates\":[1,".into(),
            Some(2),
            "bad GeoJSON",
        ),
    ];
    for (format, bytes, line, message) in cases {
        let error = read(format, bytes).expect_err(message);
        assert!(error.line == line && error.message.contains(message), "{format:?}: {error:?}");
    }
}

#[test]
fn meshes_of_other_tools() {
    let triangle = Elements::Triangles(vec![[0, 1, 2]]);
    assert_eq!(obj::read_mesh(b"v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1/1/1 2//1 -1").unwrap().1, triangle);
    let start =
        "# vtk DataFile Version 5.1\n\nASCII\nDATASET X\nPOINTS 3 float\n0 0 0 1 0 0\n0 1 0\n";
    for cells in [
        "POLYGONS 1 4\n3 0 1 2",
        "CELLS 3 5\nOFFSETS vtktypeint64\n0 2 5\nCONNECTIVITY vtktypeint64\n0 1 0 1 2\nCELL_TYPES 2\n3 5",
    ] {
        assert_eq!(vtk::read(format!("{start}{cells}").as_bytes()).unwrap().1, triangle);
    }
    assert!(
        vtk::read(format!("{start}CELLS 1 4000000000\n3 0 1 2").as_bytes())
            .unwrap_err()
            .message
            .contains("ends before")
    );
}
