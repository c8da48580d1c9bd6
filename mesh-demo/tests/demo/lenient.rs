//! Files that bend their format are read with a note, and damaged ones are still refused.

use crate::Folder;
use crate::formats::read;
use mesh_demo::formats::{Format, Wanted};

const ROWS: &str = "0 0 0\n2 0 0\n0 2 0\n0 0 2\n";
const FACES: &str = "3 0 2 1\n3 0 1 3\n3 1 2 3\n3 2 0 3\n";

fn ply(remark: &str, body: &str) -> String {
    let vertex = "element vertex 4\nproperty float x\nproperty float y\nproperty float z";
    format!(
        "ply\nformat ascii 1.0\n{vertex}\n{remark}\nelement face 4\nproperty list uchar int vertex_indices\nend_header\n{body}"
    )
}

fn binary_stl(count: u32, facets: usize, tail: &[u8]) -> Vec<u8> {
    let facet = [0f32, 0., 0., 0., 0., 0., 2., 0., 0., 0., 2., 0.].map(f32::to_le_bytes).concat();
    [&[b' '; 80][..], &count.to_le_bytes(), &[&facet[..], &[0, 0]].concat().repeat(facets), tail]
        .concat()
}

#[test]
fn a_tetrahedron_however_it_is_written() {
    let (whole, word_a_line) = (format!("{ROWS}{FACES}"), |text: &str| text.replace(' ', "\n"));
    let strips =
        ply("", &format!("{ROWS}10 0 2 1 3 3 -1 1 3 0 2")).replace("face 4", "tristrips 1");
    let files = [
        (ply("Written by a program 2.4", &whole), "for comments"),
        (ply("", &word_a_line(&whole)), "several lines"),
        (ply("", &format!("{ROWS}{}", FACES.replace('\n', " 255 0 0\n"))), "extra values after 4"),
        (strips, ""),
        (format!("OFF\n4 4 0\n{}", word_a_line(&whole)), "several lines"),
        (format!("COFF\n4 4 0\n{}{FACES}", ROWS.replace('\n', "\n9 9 9\n")), "several lines"),
        (format!("OFF\n4 5 0\n{whole}2 0 1"), "under three corners"),
    ];
    for (file, note) in files {
        let (input, mut triangles) = Format::of_content(file.as_bytes())
            .read_surface(file.as_bytes(), Wanted::Fans)
            .unwrap();
        for triangle in &mut triangles {
            let least = (0..3).min_by_key(|&i| triangle[i]).unwrap();
            triangle.rotate_left(least);
        }
        triangles.sort_unstable();
        assert_eq!(
            input.points,
            [[0., 0., 0.], [2., 0., 0.], [0., 2., 0.], [0., 0., 2.]],
            "{file}"
        );
        assert_eq!(triangles, [[0, 1, 3], [0, 2, 1], [0, 3, 2], [1, 2, 3]], "{file}");
        assert!(input.notes.concat().contains(note), "{file}");
    }
}

#[test]
fn no_lost_or_added_number_shifts_a_record() {
    let whole = format!("{ROWS}{FACES}");
    let words: Vec<&str> = whole.split_inclusive([' ', '\n']).collect();
    for lost in 0..words.len() {
        let end = if words[lost].ends_with('\n') { "\n" } else { "" };
        let body = [&words[..lost], &[end], &words[lost + 1..]].concat().concat();
        for file in [ply("", &body), format!("OFF\n4 4 0\n{body}")] {
            let read =
                Format::of_content(file.as_bytes()).read_surface(file.as_bytes(), Wanted::Fans);
            // Without its count, the last face is one with two corners.
            assert!(read.is_err() || lost == 24 && read.unwrap().0.notes.len() == 1, "{file}");
        }
    }
    let misspelt =
        ["proprety float w", "elemnt edge 0", "float w", "1 2 3"].map(|line| ply(line, &whole));
    for file in misspelt.into_iter().chain([ply("", &whole.replacen('\n', " 7\n", 1))]) {
        assert!(read(Format::Ply, &file).is_err(), "{file}");
    }
}

#[test]
fn stl_with_a_loose_count_or_ending() {
    let facets = |bytes: &[u8]| {
        Format::of_content(bytes).read_surface(bytes, Wanted::Fans).map(|read| read.1.len()).ok()
    };
    assert_eq!(facets(&binary_stl(0, 3, &[])), Some(3));
    assert_eq!(facets(&binary_stl(3, 3, &[0; 278])), Some(3));
    for damaged in [binary_stl(2, 3, &[]), binary_stl(0, 3, &[1; 7]), binary_stl(4, 3, &[])] {
        assert!(Format::Stl.read_surface(&damaged, Wanted::Fans).is_err());
    }
    let text = "solid a\nfacet normal 0 0 1\nouter loop\nvertex 0 0 0\nvertex 2,5 0 0\nvertex 0 2 0\nend loop\nend facet\nendsolida";
    let folder =
        Folder::with(&[("a.stl", text), ("a.obj", "v 0 0 0\nv 2,5 0 0\nv 0 1,250 0\nf 1 2 3")]);
    for name in ["a.stl", "a.obj"] {
        folder.expect(&format!("intersections {name}"), 2, "--decimal comma");
        folder.expect(&format!("check {name} --decimal comma"), 0, "3 points, 1 triangles");
        folder.expect(&format!("triangulate {name} --decimal comma -o out.obj"), 0, "1 triangles");
        assert!(folder.read("out.obj").contains("v 2.5 0"));
    }
}

#[test]
fn digits_that_a_float_cannot_hold_are_kept() {
    let first = |x: &str| {
        let input =
            read(Format::Ply, ply("", &format!("{x} 0.1 0\n{}{FACES}", &ROWS[6..]))).unwrap();
        (input.points[0], input.notes.iter().filter(|note| !note.contains("face(s)")).count())
    };
    for word in
        ["0.1", "0.100000001", "0.100000", "1.00000001e-1", "0.10000000149011612", "123456790"]
    {
        assert_eq!(first(word), ([word.parse::<f32>().unwrap().into(), 0.1f32.into(), 0.0], 0));
    }
    for word in ["5403700.1", "512700.100", "16777217", "0.123456789012", "1e39", "1e-50"] {
        assert_eq!(first(word), ([word.parse().unwrap(), 0.1, 0.0], 1));
    }
}

#[test]
fn no_geometry_is_passed_over_in_silence() {
    let facet =
        "facet normal 0 0 1 outer loop vertex 0 0 0 vertex 2 0 0 vertex 0 2 0 endloop endfacet";
    let vertices = "v 0 0 0\n\u{feff}v 2 0 0\nv 0 2 0\n";
    for (format, file, note) in [
        (Format::Stl, format!("solid part #1 {facet}\nendsolid"), ""),
        (Format::Stl, format!("solid\nendsolid a solid b {facet} endsolid b"), ""),
        (Format::Obj, format!("{vertices}fo 1 2 3"), ""),
        (Format::Obj, format!("{vertices}f 1 2 3\nl 1 2"), "\"l\", on line 5"),
    ] {
        let (input, triangles) = format.read_surface(file.as_bytes(), Wanted::Fans).unwrap();
        assert_eq!(
            (input.points[1], input.points.len(), &triangles[..]),
            ([2., 0., 0.], 3, &[[0, 1, 2]][..])
        );
        assert!(input.notes.concat().contains(note), "{file}");
    }
    for (file, message) in [
        (format!("{vertices}surf 0 1 0 1 1 2 3"), "free-form"),
        (format!("{vertices}call other.obj"), "another file"),
        (format!("v1 2 3\n{vertices}"), "not a statement"),
        ("<!DOCTYPE html>\n<html>404</html>".into(), "web page"),
        ("version https://git-lfs.github.com/spec/v1\noid sha256:0\nsize 9".into(), "git lfs pull"),
        ("404: Not Found".into(), "not OBJ"),
    ] {
        let error = Format::Obj.read_surface(file.as_bytes(), Wanted::Fans).unwrap_err();
        assert!(error.message.contains(message), "{error}");
    }
}

#[test]
fn other_formats_and_empty_geometries_are_named() {
    let message = |bytes: &[u8]| read(Format::of_content(bytes), bytes).unwrap_err().message;
    assert!(message(b"PK\x03\x04....3D/3dmodel.modelPK").contains("3MF"));
    assert!(message(br#"{"type":"Topology","objects":{},"arcs":[]}"#).contains("TopoJSON"));
    assert!(message(br#"{"type":null,"coordinates":[1,2]}"#).contains("not empty"));
    assert_eq!(
        read(Format::Geojson, r#"{"type":"Feature","geometry":{"type":null}}"#)
            .unwrap()
            .notes
            .len(),
        1
    );
}

#[test]
#[ignore = "needs ../shared/data"]
fn the_public_files_that_other_readers_take() {
    let clean = |count: usize| {
        format!("{count} triangles, numbered from 0\n0 flat, and left out\n0 pairs intersect")
    };
    let tetrahedra = [
        "end-loop.stl",
        "zero-count.stl",
        "strips.ply",
        "bare-header-line.ply",
        "short-face.obj",
        "decimal-comma.stl --decimal comma",
    ];
    let others = [
        ("intersections", "bracket.obj", 0, clean(20)),
        ("intersections", "straight-corner.obj", 0, clean(8)),
        ("intersections", "decimal-comma.stl", 2, "--decimal comma".into()),
        ("intersections", "part.3mf", 2, "3MF".into()),
        ("triangulate", "survey-as-float.ply", 0, "kept them all\n25 points, 32 triangles".into()),
        ("triangulate", "total-row.csv", 2, "line 7: the row \"Total\" may hold the sums".into()),
        ("triangulate", "total-row.csv --totals skip", 0, "5 points, 4 triangles".into()),
        ("triangulate", "unit-cell.csv", 0, "5 points".into()),
        ("triangulate", "numbered-columns.csv", 2, "--skip 1".into()),
        ("triangulate", "time-first.csv", 2, "--columns".into()),
        ("triangulate", "thousands.csv", 2, "--decimal".into()),
        ("triangulate", "big-integers.csv", 2, "two different numbers have one float".into()),
        ("triangulate", "ring-with-gap.poly --check", 2, "loose end at (5.0, 0.0)".into()),
        ("triangulate", "ring-with-gap.poly --keep-hull", 0, "8 points".into()),
        ("repair", "mirrored-body.obj -o out.obj", 0, "volume 9\n".into()),
        ("repair", "far-wall.obj -o out.obj", 0, "volume 1.2".into()),
        ("repair", "far-wall.obj -o out.stl", 2, "f32 cannot hold".into()),
        (
            "triangulate",
            "null-type.geojson",
            0,
            "type is null\n5 points (1 repeated and merged), 2 triangles".into(),
        ),
        ("tetrahedralize", "wrapped-rows.ply", 0, "5 points, 4 tetrahedra".into()),
    ];
    for (command, arguments, code, text) in
        tetrahedra.map(|name| ("intersections", name, 0, clean(4))).into_iter().chain(others)
    {
        let folder =
            Folder::with_copy(&format!("awkward/{}", arguments.split(' ').next().unwrap()));
        folder.expect(&format!("{command} {arguments}"), code, &text);
    }
    let folder = Folder::with_copy("awkward/second-order.ele");
    std::fs::copy(
        oracle::shared_data("awkward/second-order.node"),
        folder.path("second-order.node"),
    )
    .unwrap();
    folder.expect("check second-order.ele", 0, "valid and Delaunay");
    let folder = Folder::with_copy("awkward/lake.poly");
    (0..2).for_each(|_| _ = folder.expect("triangulate lake.poly -o lake.ele", 0, " 8 triangles"));
}
