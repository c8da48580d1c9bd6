#![no_main]

use mesh_demo::check::{self, Demands};
use mesh_demo::formats::{Elements, obj, vtk};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for (input, elements) in [obj::read_mesh(bytes), vtk::read(bytes)].into_iter().flatten() {
        let report = match elements {
            Elements::Triangles(cells) => {
                check::triangles(&input.flat_points(), &cells, Demands::delaunay())
            }
            Elements::Tetrahedra(cells) => {
                check::tetrahedra(&input.points, &cells, Demands::delaunay())
            }
        };
        assert!(report.is_ok(), "readers give finite points");
    }
});
