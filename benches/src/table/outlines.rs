//! Constrained meshes and self-intersections beside CGAL's, and how their time grows.

use super::{figure, ratios::Ratios};
use benches::cgal;
use benches::timing::milliseconds;
use mesh_demo::check::{self, Demands};
use mesh_demo::{Mesher, Outline};
use oracle::outlines::Class;
use oracle::surfaces::Surface;

const POINTS: usize = 100_000;

/// Meshing the hull; meshing with a hole point in one of ten triangles; and checking the inside.
fn ours(points: &[[f64; 2]], segments: &[[u32; 2]]) -> ([f64; 3], usize) {
    let mesher = Mesher::new().split_crossings(true).keep_hull(true);
    let outline = |holes| Outline::Segments { segments: segments.to_vec(), holes };
    let plain = outline(Vec::new());
    let (meshing, mesh) = milliseconds(|| mesher.triangulate_inside(points, &plain).unwrap());
    let all = [points, mesh.added()].concat();
    let corners =
        mesh.triangles().iter().step_by(10).map(|cell| cell.map(|point| all[point as usize]));
    let roomy = corners.filter(|&[a, b, c]| exact_predicates::value::orient2d(a, b, c) > 1e-12);
    let holed =
        outline(roomy.map(|[a, b, c]| [0, 1].map(|i| (a[i] + b[i] + c[i]) / 3.0)).collect());
    let holes = milliseconds(|| mesher.triangulate_inside(points, &holed).unwrap()).0;
    // Loose segments enclose nothing, and are refused.
    let inside = mesher.keep_hull(false).triangulate_inside(points, &plain);
    let checked = inside.as_ref().ok().filter(|own| !own.triangles().is_empty()).unwrap_or(&mesh);
    let demands = Demands::delaunay().except(checked.segments());
    let (checking, report) =
        milliseconds(|| check::triangles(&all, checked.triangles(), demands).unwrap());
    assert_eq!(report.count(), 0);
    ([meshing, holes, checking], mesh.triangles().len())
}

pub fn print() {
    let mut ratios = Ratios::start("ms for 100,000 points", &["growth: meshing", "holes", "check"]);
    for class in Class::ALL {
        let [few, (points, segments)] =
            [POINTS / 10, POINTS].map(|count| class.outline(count, &mut oracle::rng(1)));
        let ((small, _), (large, triangles)) = (ours(&few.0, &few.1), ours(&points, &segments));
        let growth = [0, 1, 2].map(|i| format!("{}×", figure(large[i] / small[i])));
        // Where CGAL is quadratic it would take ten minutes, so there the smaller size is compared.
        let theirs = milliseconds(|| cgal::constrain(&few.0, &few.1)).0;
        if theirs > 500.0 {
            ratios.row(&format!("{class:?}, at 10,000 points"), [small[0], theirs], &growth);
            continue;
        }
        let (theirs, their_triangles) = milliseconds(|| cgal::constrain(&points, &segments));
        assert_eq!(triangles, their_triangles, "{class:?}");
        ratios.row(&format!("{class:?}"), [large[0], theirs], &growth);
    }
    ratios.finish();
}

pub fn print_surfaces() {
    let mut ratios = Ratios::start("self-intersections, ms", &["pairs"]);
    for Surface { points, triangles } in [158, 500].map(Surface::tori) {
        let (ours, found) =
            milliseconds(|| mesh_demo::self_intersections(&points, &triangles).unwrap());
        let surface = cgal::Surface::new(&points, &triangles);
        let (theirs, pairs) = milliseconds(|| surface.self_intersections());
        assert_eq!(found.pairs().len(), pairs);
        ratios.row(
            &format!("two tori, {} triangles", triangles.len()),
            [ours, theirs],
            &[pairs.to_string()],
        );
    }
}
