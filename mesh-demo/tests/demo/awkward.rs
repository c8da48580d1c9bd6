//! Ordinary files that are easy to misread.

use crate::Folder;
use crate::formats::read;
use agreement::lidar;
use mesh_demo::formats::{Format, Wanted, obj};

const CORNERS: [[f64; 3]; 4] = [[0., 0., 1.], [4., 0., 2.], [4., 3., 3.], [0., 3., 4.]];
const ROWS: &str = "0 0 1\n4 0 2\n4 3 3\n0 3 4\n";

fn big_endian(counts: &[u32], floats: &[f64], face: &[u32]) -> Vec<u8> {
    let floats = floats.iter().map(|&x| (x as f32).to_bits());
    counts
        .iter()
        .copied()
        .chain(floats)
        .chain(face.iter().copied())
        .flat_map(u32::to_be_bytes)
        .collect()
}

fn ply(encoding: &str, properties: &str, rest: &[u8]) -> Vec<u8> {
    let properties =
        properties.split(',').map(|property| format!("property {property}\n")).collect::<String>();
    [format!("ply\nformat {encoding} 1.0\nelement vertex 4\n{properties}").as_bytes(), rest]
        .concat()
}

#[test]
fn one_quadrilateral_in_every_surface_format() {
    let face = "element face 1\nproperty list uchar int vertex_indices\nend_header\n";
    let longs: Vec<u8> =
        CORNERS.as_flattened().iter().flat_map(|&x| (x as i64).to_be_bytes()).collect();
    let files = [
        format!("OFF\n# a comment\n4 1 0\n{ROWS}4 0 1 2 3 255 0 0\n").into_bytes(),
        format!("OFF4 1 0\n{ROWS}4 0 1 2 3").into(),
        format!("STCNOFF\n4 1 0\n{}4 0 1 2 3", ROWS.replace('\n', " 0 0 1 1 1 1 1 0 0\n")).into(),
        "4nOFF\n3\n4 1 0\n0 0 2 2\n4 0 2 1\n4 3 3 1\n0 3 4 1\n4 0 1 2 3".into(),
        [
            &b"OFF BINARY\n"[..],
            &big_endian(&[4, 1, 0], CORNERS.as_flattened(), &[4, 0, 1, 2, 3, 0]),
        ]
        .concat(),
        "o C:\\\nv 0 0 1\nv 4 0 \\\n 2\nv 4 \\\n3 \\\n3\nv 0 3 4\nf 1 2 \\\n3 4".into(),
        ply(
            "ascii",
            "float x,FLOAT Y,double Z,float a (b),float a (b)",
            format!("{face}{}4 0 1 2 3", ROWS.replace('\n', ". nan -inf\n")).as_bytes(),
        ),
        ply(
            "binary_big_endian",
            "int64 x,uint64 y,int64 z",
            &[face.as_bytes(), &longs, &[4], &big_endian(&[0, 1, 2, 3], &[], &[]), b"\n"].concat(),
        ),
    ];
    for file in files {
        let (input, triangles) =
            Format::of_content(&file).read_surface(&file, Wanted::Fans).unwrap();
        assert_eq!(
            (&input.points[..], &triangles[..]),
            (&CORNERS[..], &[[0, 1, 2], [0, 2, 3]][..])
        );
        assert_eq!(
            read(Format::Csv, &file).unwrap().points,
            CORNERS,
            "{}",
            String::from_utf8_lossy(&file)
        );
    }
}

#[test]
fn stl_is_text_or_binary_whatever_its_header_says() {
    let corners = CORNERS[..3].as_flattened().iter().flat_map(|&x| (x as f32).to_le_bytes());
    let header = format!("{:80}\x01\0\0\0{}", "solid facet normal", "\0".repeat(12));
    let binary: Vec<u8> = header.bytes().chain(corners).chain([0, 0]).collect();
    let text = "SOLID a vertex\nfacet normal nan 0 0\nouter loop\nvertex 0 0 1\nVERTEX 4 0 2\nvertex 4 3 3\nendloop\nendfacet\nendsolid";
    for file in [&binary, text.as_bytes()] {
        let (input, triangles) = Format::of_content(file).read_surface(file, Wanted::Fans).unwrap();
        assert_eq!((&input.points[..], &triangles[..]), (&CORNERS[..3], &[[0, 1, 2]][..]));
        assert!(
            read(Format::Stl, &file[..file.len() - 9]).unwrap_err().message.contains("cut short")
        );
    }
}

#[test]
fn qhull_and_triangle_files_are_not_tables() {
    let numbered: String = ROWS.lines().zip(1..).map(|(row, i)| format!("{i} {row}\n")).collect();
    for file in [
        format!("3 rbox 4\n4\n{ROWS}"),
        format!("3\n4\n{}", ROWS.replace('\n', " ")),
        format!("4 3 0 0\n{numbered}"),
        format!("2 lakes in the north\n4\n{ROWS}"),
    ] {
        assert_eq!(read(Format::Csv, &file).unwrap().points, CORNERS, "{file}");
    }
}

#[test]
fn the_cause_is_named() {
    let doubles: Vec<u8> = CORNERS.as_flattened().iter().flat_map(|x| x.to_le_bytes()).collect();
    let cases: [(Format, Vec<u8>, &str); 14] = [
        (Format::Csv, "  0\nSECTION\n  2\nENTITIES\n".into(), "DXF"),
        (Format::Csv, b"\0\0\x27\x0a\0\0".into(), "shapefile"),
        (Format::Csv, "SRID=4326;MULTIPOINT Z ((1 2 3), (4 5 6))".into(), "WKT"),
        (Format::Csv, "WKT,id,size\n\"POINT (1 2)\",5,6".into(), "WKT"),
        (Format::Ply, b"\x1f\x8b\x08".into(), "gzip"),
        (
            Format::Csv,
            "3 3 0 0\n1 0 0 0\n2 1 0 0\n3 0 1 0\n1 0\n1 0 7\n3 1 2 3\n0\n".into(),
            "TetGen",
        ),
        (Format::Csv, "4 rbox D4\n1\n1 2 3 4".into(), "dimension"),
        (Format::Off, "OFF\n4000000000 0 0".into(), "limit"),
        (Format::Off, format!("OFF\n5 0 0\n{ROWS}").into(), "ends before vertex 5"),
        (Format::Ply, ply("ascii", "float x,flaot y", b"end_header\n"), "\"flaot\" is not a type"),
        (
            Format::Ply,
            ply("ascii", "float x,float y,float y", b"end_header\n"),
            "property y is repeated",
        ),
        (
            Format::Ply,
            ply("ascii", "int64 x,int y", b"end_header\n9007199254740993 0"),
            "too long for a float",
        ),
        (
            Format::Ply,
            ply(
                "binary_little_endian",
                "float x,float y,float z",
                &[&b"end_header\n"[..], &doubles].concat(),
            ),
            "48 bytes are left over",
        ),
        (
            Format::Geojson,
            r#"{"type":"Point","coordinates":[NaN,0]}"#.into(),
            "not a finite number",
        ),
    ];
    for (format, bytes, message) in cases {
        let error = read(format, bytes).expect_err(message);
        assert!(error.message.contains(message), "{message}: {error}");
    }
}

#[test]
fn point_numbers_are_never_taken_for_x() {
    let table = |x: fn(u32) -> u32, rest: fn(u32) -> String| {
        (0..900).map(|i| format!("{},{}\n", x(i), rest(i))).collect::<String>()
    };
    let fractions = |i: u32| format!("{}.25,{}.5", i * i % 97, i % 13);
    for survey in [
        table(|i| 1001 + i, fractions),
        table(|i| 7 + 10 * i + i % 3, fractions),
        table(|i| i * 77 % 901, |i| format!("{}.25,{i}.5,3,GND", i % 9)),
        table(|i| 5 + 2 * i, |i| format!("{},{i},3", i % 9)),
    ] {
        assert!(read(Format::Csv, survey).unwrap_err().message.contains("--columns 3,2,4"));
    }
    for points in [
        table(|i| i % 300, |i| format!("{}.5,{i}.5,7", i / 300)),
        table(|i| i / 30, fractions),
        table(|i| i * 77 % 901, |i| format!("{},{i}", i * i % 97)),
    ] {
        assert_eq!(read(Format::Csv, points).unwrap().points.len(), 900);
    }
}

#[test]
fn properties_do_not_stop_geojson() {
    let feature = |properties: &[u8], position: &str| {
        let geometry = format!(r#","geometry":{{"type":"Point","coordinates":[{position}]}}}}"#);
        [br#"{"type":"Feature","properties":"#, properties, geometry.as_bytes(), b"\n"].concat()
    };
    let features = [
        feature(b"[]", "0,0,1"),
        feature(br#"{"a":NaN,"b":-Infinity,"NaN \" ":1e999}"#, "4,0,2"),
        feature(b"null", ""),
        feature(b"{\"name\":\"\x92\x6e\xe9\"}", "4,3,3"),
    ];
    for file in [features.concat(), features.join(&0x1e)] {
        assert_eq!(read(Format::of_content(&file), &file).unwrap().points, CORNERS[..3]);
    }
}

#[test]
fn withheld_points_keep_their_index_and_are_in_no_cell() {
    let points =
        [[9.0, 9.0, -1.0], CORNERS[0], CORNERS[1], [1.0, 1.0, -1.0], CORNERS[2], [0.0, 0.0, -1.0]];
    for (format, is_compressed) in [(0, false), (1, true), (6, false), (7, true)] {
        let folder = Folder::with(&[]);
        let file = lidar::file_withholding(format, 0, is_compressed, &points, |[_, _, z]| z < 0.0);
        std::fs::write(folder.path("a.las"), file).unwrap();
        folder.expect("triangulate a.las --check -o a.obj -o a.svg", 0, "left 3 withheld");
        let (input, triangles) =
            Format::Obj.read_surface(folder.read("a.obj").as_bytes(), Wanted::Fans).unwrap();
        assert_eq!(
            (&input.points[..], triangles.len(), triangles[0].iter().sum::<u32>()),
            (&points[..], 1, 1 + 2 + 4)
        );
    }
}

#[test]
fn point_counts_that_disagree_are_noted() {
    let mut file = lidar::file(6, 0, false, &CORNERS);
    file[107] = 3;
    assert!(
        lidar::read(&file).unwrap().notes[0]
            .contains("the legacy one is 3, and that of LAS 1.4 is 4")
    );
    file[107] = 5;
    assert!(lidar::read(&file).unwrap_err().message.contains("counts disagree"));
}

/// One chunk is such a file, once the offset of its table is taken out.
#[test]
fn old_laz_without_chunks() {
    let mut file = lidar::file(1, 0, true, &CORNERS);
    let start = crate::lidar::start_of_points(&file);
    file.drain(start..start + 8);
    let record = start - 34 - 2 * 6;
    file[record] = 1;
    for chunk_size in [0, 2, u32::MAX] {
        file[record + 12..][..4].copy_from_slice(&chunk_size.to_le_bytes());
        assert_eq!(lidar::read(&file).unwrap().points, CORNERS);
    }
}

#[test]
fn outputs_spare_what_is_read_only_or_read() {
    let poly = "3 2 0 0\n1 0 0\n2 1 0\n3 0 1\n0 0\n0\n";
    let folder = Folder::with(&[("a.poly", poly), ("kept.obj", "old")]);
    (0..2).for_each(|_| _ = folder.expect("triangulate a.poly -o a.ele", 0, "wrote a.node"));
    std::fs::write(folder.path("other.node"), "old").unwrap();
    folder.expect("triangulate a.poly -o other.ele", 2, "would overwrite other.node");
    assert_eq!(folder.read("other.node"), "old");
    let mut permissions = std::fs::metadata(folder.path("kept.obj")).unwrap().permissions();
    permissions.set_readonly(true);
    std::fs::set_permissions(folder.path("kept.obj"), permissions).unwrap();
    folder.expect("triangulate a.poly -o kept.obj", 2, "kept.obj: it is read-only");
    assert_eq!(folder.read("kept.obj"), "old");
}

#[test]
#[cfg(unix)]
fn an_interrupt_leaves_no_draft() {
    let rows: String = (0..40_000).map(|i| format!("{}.1,{}.7\n", i % 200, i / 200)).collect();
    let folder = Folder::with(&[("a.csv", &rows)]);
    let files = || std::fs::read_dir(folder.path("")).unwrap().count();
    // So many outputs keep it writing until the signal has come.
    let outputs: String = (0..200).map(|i| format!(" -o {i}.obj")).collect();
    let mut child = folder.command(&format!("triangulate a.csv{outputs}")).spawn().unwrap();
    while files() == 1 && child.try_wait().unwrap().is_none() {
        std::thread::yield_now();
    }
    std::process::Command::new("sh")
        .args(["-c", &format!("kill {}", child.id())])
        .status()
        .unwrap();
    assert_eq!((child.wait().unwrap().code(), files()), (None, 1));
}

#[test]
fn a_ring_with_a_gap_is_refused_and_a_line_in_a_hole_is_not() {
    let corners = [[0, 0], [9, 0], [9, 9], [0, 9], [2, 2], [7, 2], [7, 7], [2, 7], [3, 3], [4, 3]];
    let points = corners.map(|point| point.map(f64::from));
    let all = [[0, 1], [1, 2], [2, 3], [3, 0], [4, 5], [5, 6], [6, 7], [7, 4], [8, 9]];
    let without = |gap: usize| {
        let segments =
            all.iter().enumerate().filter(|own| own.0 != gap).map(|own| *own.1).collect();
        let outline = mesh_demo::Outline::Segments { segments, holes: vec![[5.0, 5.0]] };
        mesh_demo::triangulate_inside(&points, &outline).map(|mesh| mesh.triangles().len())
    };
    assert_eq!(without(9), Ok(8));
    assert_eq!(without(0), Err(mesh_demo::Error::OpenOutline { at: [0.0, 0.0] }));
    assert_eq!(without(4), Err(mesh_demo::Error::OpenOutline { at: [2.0, 2.0] }));
}

#[test]
fn the_sides_of_second_order_cells_are_not_vertices() {
    let node = "7 2 0 0\n1 0 0\n2 4 0\n3 0 4\n4 2 2\n5 0 2\n6 2 0\n7 9 9\n";
    let folder = Folder::with(&[
        ("a.node", node),
        ("a.ele", "1 6 0\n1 1 2 3 4 5 6"),
        ("b.ele", "1 3 0\n1 1 2 3"),
        ("b.node", node),
    ]);
    folder.expect("check a.ele", 0, "valid and Delaunay");
    folder.expect("check b.ele", 1, "unused point");
}

#[test]
#[ignore = "needs ../shared/data"]
fn the_public_awkward_files() {
    let five = [
        "mesh.off",
        "nan-normal.ply",
        "parentheses.ply",
        "continued.obj",
        "upper-case-z.ply",
        "repeated-property.ply",
    ];
    let others = [
        ("survey.csv", 2, "--columns"),
        ("survey.csv --columns 3,2,4", 0, " 4 triangles"),
        ("wrong-type.ply", 2, "bytes are left over"),
        ("misspelt-type.ply", 2, "line 5: bad PLY header: \"flaot\""),
        ("withheld.las", 0, " 4 triangles"),
        ("lake.poly", 0, " 8 triangles"),
        ("tetgen.poly", 2, "TetGen's 3D .poly, with facets"),
        ("rbox.txt", 0, "6 points, 5 triangles"),
        ("empty-point.geojson", 0, " 2 triangles"),
        ("nan-property.geojson", 0, " 2 triangles"),
        ("shift-jis.geojson", 2, "UTF-8"),
        ("one-a-line.geojson", 0, " 4 triangles"),
        ("lines-only.geojson", 0, " 6 triangles\n4 points on the hull\n3 edges on segments"),
    ];
    for (arguments, code, text) in
        five.map(|name| (name, 0, "5 points, 4 triangles")).into_iter().chain(others)
    {
        let folder =
            Folder::with_copy(&format!("awkward/{}", arguments.split(' ').next().unwrap()));
        folder.expect(&format!("triangulate {arguments} --check -o out.obj"), code, text);
        if five.contains(&arguments) {
            let points = obj::read_points(folder.read("out.obj").as_bytes()).unwrap().points;
            assert!(
                points.iter().map(|point| point[2]).eq([1.0, 2.0, 3.0, 4.0, 5.0]),
                "{arguments}"
            );
        }
    }
}
