#![no_main]

use mesh_demo::formats::{Format, Wanted};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    fuzz::read(Format::Qhull, bytes);
    for format in [Format::Obj, Format::Off, Format::Ply, Format::Stl] {
        let Ok((input, triangles)) = format.read_surface(bytes, Wanted::Fans) else { continue };
        match mesh_demo::self_intersections(&input.points, &triangles) {
            Ok(found) => _ = found.curves(&input.points, &triangles),
            Err(mesh_demo::Error::MissingCorner { .. }) => assert_eq!(format, Format::Obj),
            Err(error) => panic!("{error}"),
        }
    }
});
