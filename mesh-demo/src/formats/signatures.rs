//! Telling formats apart by how a file starts.

use super::surfaces::{off, stl};
use super::{Format, text, triangle};

/// A format that we read, if the file is surely in it.
pub fn known(bytes: &[u8]) -> Option<Format> {
    let start = text::start(bytes);
    let first_line = text::content_lines(&start).next().map_or("", |(_, line)| line);
    let has = |keyword: &str| start.lines().any(|line| line.starts_with(keyword));
    Some(match start.trim_start() {
        start if start.starts_with("LASF") => Format::Las,
        _ if stl::is_binary(bytes) || stl::is_text(&start) => Format::Stl,
        _ if first_line.eq_ignore_ascii_case("ply") => Format::Ply,
        _ if off::keyword(first_line).is_some() || off::binary(bytes).is_some() => Format::Off,
        start if start.starts_with(['{', '\x1e']) && start.contains("\":") => Format::Geojson,
        _ if has("v ") && (has("f ") || has("vn ") || has("vt ") || has("mtllib ")) => Format::Obj,
        _ if stl::evident_facets(bytes).is_some() && bytes[80..84].contains(&0) => Format::Stl,
        _ => return triangle::format_of(bytes, first_line),
    })
}

const PACKED: &str =
    "a workbook or a compressed file (zip, gzip or the like): unpack it, or save it as CSV";

const MAGIC: [(&[u8], &str); 13] = [
    (b"PK\x03\x04", PACKED),
    (b"\x1f\x8b", PACKED),
    (b"\xfd7zXZ", PACKED),
    (b"7z\xbc\xaf", PACKED),
    (b"\x28\xb5\x2f\xfd", PACKED),
    (b"\0\0\x27\x0a", "an ESRI shapefile, which is not read: convert it to GeoJSON"),
    (
        b"SQLite format 3",
        "a GeoPackage or SQLite database, which is not read: convert it to GeoJSON",
    ),
    (b"AutoCAD Binary DXF", DXF),
    (b"ASTM-E57", "an E57 scan, which is not read: convert it to LAS or PLY"),
    (b"ISO-10303-21", "a STEP model, which is not read: export it as STL or OBJ"),
    (b"glTF", "a glTF model, which is not read: export it as STL or OBJ"),
    (b"$MeshFormat", "a Gmsh mesh, which is not read: export it as STL or VTK"),
    (b"# .PCD", "a PCD point cloud, which is not read: convert it to PLY"),
];

const DXF: &str = "a DXF drawing, which is not read: convert it to GeoJSON or OBJ";

/// What a file is and what to do with it, if it is in a format that we do not read.
pub fn foreign(bytes: &[u8]) -> Option<&'static str> {
    // A zip file lists the names of its parts at its end.
    let lists = |name: &[u8]| {
        let end = &bytes[bytes.len().saturating_sub(1 << 16)..];
        end.windows(name.len()).any(|word| word.eq_ignore_ascii_case(name))
    };
    if bytes.starts_with(b"PK\x03\x04") && lists(b"3dmodel.model") {
        return Some("a 3MF model, which is not read: export it as STL or OBJ");
    }
    if let Some((_, name)) = MAGIC.iter().find(|(magic, _)| bytes.starts_with(magic)) {
        return Some(name);
    }
    let start = text::start(bytes).to_ascii_uppercase();
    let lines: Vec<&str> = start.lines().map(str::trim).filter(|line| !line.is_empty()).collect();
    let first = *lines.first()?;
    Some(match first {
        "0" | "999" if lines.windows(2).any(|pair| pair == ["0", "SECTION"]) => DXF,
        _ if is_wkt(first)
            || first.starts_with("WKT")
                && lines.get(1).is_some_and(|row| is_wkt(row))
                && !first.contains(",X,") =>
        {
            "WKT, which is not read: convert it to GeoJSON"
        }
        _ if first.starts_with('<')
            && (start.contains("<HTML") || start.contains("<!DOCTYPE HTML")) =>
        {
            "a web page, as a failed download leaves: fetch the file itself"
        }
        _ if first.starts_with("VERSION HTTPS://GIT-LFS") => {
            "a Git LFS pointer: fetch the file itself with `git lfs pull`"
        }
        _ if first.starts_with("<?XML") => {
            "XML, such as KML, GML or VTU, which is not read: convert it to GeoJSON"
        }
        _ if first.starts_with("# VTK DATAFILE") => "a VTK mesh, which only `check` reads",
        _ if first.starts_with("NCOLS") => {
            "an ESRI ASCII grid, which is not read: convert it to XYZ"
        }
        _ => return None,
    })
}

fn is_wkt(line: &str) -> bool {
    let line = line.trim_start_matches('"');
    let line =
        line.strip_prefix("SRID=").and_then(|rest| Some(rest.split_once(';')?.1)).unwrap_or(line);
    let line = line.strip_prefix("MULTI").unwrap_or(line);
    let shapes = [
        "POINT",
        "LINESTRING",
        "POLYGON",
        "GEOMETRYCOLLECTION",
        "TRIANGLE",
        "TIN",
        "POLYHEDRALSURFACE",
    ];
    shapes.iter().filter_map(|shape| line.strip_prefix(shape)).any(|rest| {
        let rest = rest.trim_start_matches([' ', 'Z', 'M']);
        let inside = rest.strip_prefix('(').map(str::trim_start);
        // A header such as `Point (id)` has a word there.
        rest == "EMPTY"
            || inside.is_some_and(|inside| {
                inside.is_empty()
                    || inside.starts_with(|c: char| "(-+.".contains(c) || c.is_ascii_digit())
                    || is_wkt(inside)
            })
    })
}
