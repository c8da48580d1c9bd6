//! The three triangulators under the exact checker, and under the oracle where that is affordable.

use exact_predicates::classify::{
    Intersection, Location, PolygonLocation, point_polygon, point_segment2d, segment_segment2d,
};
use mesh_demo::check::{self, Demands};
use mesh_demo::{
    Error, NO_NEIGHBOUR, Outline, Triangulation, tetrahedralize, triangulate, triangulate_inside,
};
use oracle::{Predicate, sets};
use rand::{Rng, seq::SliceRandom};
use std::collections::{BTreeSet, HashMap};

fn flat<const D: usize>(points: &[[f64; D]], indices: &[u32]) -> Vec<f64> {
    indices.iter().flat_map(|&i| points[i as usize]).collect()
}

/// Cells use the first of equal points, and each repeat is reported.
fn merging<const D: usize>(points: &[[f64; D]], merged: &[[u32; 2]], used: &[u32]) {
    let first =
        |i: u32| points.iter().position(|&point| point == points[i as usize]).unwrap() as u32;
    let (firsts, repeats): (Vec<_>, Vec<_>) =
        (0..points.len() as u32).map(|i| [i, first(i)]).partition(|pair| pair[0] == pair[1]);
    assert_eq!(merged, repeats, "{points:?}");
    assert!(
        used.is_empty()
            || used
                .iter()
                .collect::<BTreeSet<_>>()
                .into_iter()
                .eq(firsts.iter().map(|pair| &pair[0])),
        "{points:?}"
    );
}

/// Returns the number of facets without a neighbour.
fn neighbours<const K: usize>(cells: &[[u32; K]], neighbours: &[[u32; K]]) -> usize {
    let facet = |cell: usize, corner: usize| {
        (0..K).filter(|&i| i != corner).map(|i| cells[cell][i]).collect::<BTreeSet<_>>()
    };
    let all = || (0..cells.len()).flat_map(|cell| (0..K).map(move |corner| (cell, corner)));
    let mut owners = HashMap::<_, Vec<u32>>::new();
    all().for_each(|(cell, corner)| {
        owners.entry(facet(cell, corner)).or_default().push(cell as u32)
    });
    for (cell, corner) in all() {
        let other = owners[&facet(cell, corner)].iter().find(|&&other| other != cell as u32);
        assert_eq!(neighbours[cell][corner], other.copied().unwrap_or(NO_NEIGHBOUR));
    }
    owners.values().filter(|owners| owners.len() == 1).count()
}

fn shuffled<T: Clone>(items: &[T], rng: &mut impl Rng) -> Vec<T> {
    let mut items = items.to_vec();
    items.shuffle(rng);
    items
}

/// One cell and one point, put to the oracle: the checker shares its predicates with the mesher.
fn spot_check<const D: usize, const K: usize>(
    points: &[[f64; D]],
    cells: &[[u32; K]],
    orientation: i8,
    rng: &mut impl Rng,
) {
    let mut pick = |count: usize| {
        (0..count).map(|_| rng.random_range(0..points.len() as u32)).collect::<Vec<_>>()
    };
    if cells.is_empty() {
        return assert!(
            points.is_empty() || Predicate::ALL[D - 2].sign(&flat(points, &pick(K))) == 0,
            "{points:?}"
        );
    }
    let (other, cell) = (pick(1), cells[rng.random_range(0..cells.len())]);
    assert_eq!(Predicate::ALL[D - 2].sign(&flat(points, &cell)), orientation, "{points:?}");
    assert_ne!(
        Predicate::ALL[D].sign(&flat(points, &[&cell[..], &other].concat())),
        orientation,
        "{points:?}"
    );
}

/// With an outline, points are inserted one by one. Without one, they are divided and conquered.
pub fn by_insertion(points: &[[f64; 2]]) -> Triangulation {
    let nothing = Outline::Segments { segments: Vec::new(), holes: Vec::new() };
    mesh_demo::Mesher::new().keep_hull(true).triangulate_inside(points, &nothing).unwrap()
}

pub fn plane(points: &[[f64; 2]], rng: &mut impl Rng) {
    let mesh = triangulate(points).unwrap();
    let (cells, hull) = (mesh.triangles(), mesh.hull());
    assert_eq!(
        check::triangles(points, cells, Demands::delaunay().whole_hull()).unwrap().first(),
        [],
        "{points:?}"
    );
    merging(points, mesh.merged(), cells.as_flattened());
    assert_eq!(neighbours(cells, mesh.neighbours()), hull.len());
    let is_edge =
        |a, b| cells.iter().any(|cell| (0..3).any(|i| [cell[i], cell[(i + 1) % 3]] == [a, b]));
    assert!((0..hull.len()).all(|i| is_edge(hull[i], hull[(i + 1) % hull.len()])
        && !is_edge(hull[(i + 1) % hull.len()], hull[i])));
    spot_check(points, cells, 1, rng);
    let inserted = by_insertion(points);
    let as_set = |cells: &[[u32; 3]]| {
        cells.iter().map(|&cell| BTreeSet::from(cell)).collect::<BTreeSet<_>>()
    };
    assert_eq!(
        (as_set(cells), hull),
        (as_set(inserted.triangles()), inserted.hull()),
        "{points:?}"
    );
    let other = shuffled(points, rng);
    assert_eq!(
        flat(&other, triangulate(&other).unwrap().triangles().as_flattened()),
        flat(points, cells.as_flattened())
    );
}

pub fn space(points: &[[f64; 3]], rng: &mut impl Rng) {
    let mesh = tetrahedralize(points).unwrap();
    let cells = mesh.tetrahedra();
    assert_eq!(
        check::tetrahedra(points, cells, Demands::delaunay().whole_hull()).unwrap().first(),
        [],
        "{points:?}"
    );
    merging(points, mesh.merged(), cells.as_flattened());
    assert_eq!(neighbours(cells, mesh.neighbours()), mesh.hull().len());
    if let Some(&[a, b, c]) = mesh.hull().first() {
        assert!(
            cells[0].iter().all(|&d| Predicate::Orient3d.sign(&flat(points, &[a, b, c, d])) >= 0)
        );
    }
    spot_check(points, cells, -1, rng);
    let other = shuffled(points, rng);
    assert_eq!(
        flat(&other, tetrahedralize(&other).unwrap().tetrahedra().as_flattened()),
        flat(points, cells.as_flattened())
    );
}

/// Whether two segments cross where there is no point.
fn cross(points: &[[f64; 2]], first: [u32; 2], second: [u32; 2]) -> bool {
    let [[a, b], [c, d]] = [first, second].map(|ends| ends.map(|end| points[end as usize]));
    let is_on_both = |p: &[f64; 2]| {
        [point_segment2d(p, a, b), point_segment2d(p, c, d)] == [Location::Inside; 2]
    };
    segment_segment2d(a, b, c, d)
        == Intersection::Point { first: Location::Inside, second: Location::Inside }
        && !points.iter().any(is_on_both)
}

/// The mesh is refused exactly if segments cross, and is otherwise constrained Delaunay.
fn outlined(points: &[[f64; 2]], outline: &Outline) -> Option<Triangulation> {
    let segments = outline.segments();
    let mesh = match triangulate_inside(points, outline) {
        Err(Error::Crossing { segments: [i, j], .. })
            if cross(points, segments[i], segments[j]) =>
        {
            return None;
        }
        other => other.unwrap_or_else(|error| panic!("{error}: {points:?} {outline:?}")),
    };
    assert!(
        !segments.iter().any(|&first| segments.iter().any(|&second| cross(points, first, second))),
        "{points:?} {outline:?}"
    );
    let report =
        check::triangles(points, mesh.triangles(), Demands::delaunay().except(mesh.segments()))
            .unwrap();
    assert_eq!(report.first(), [], "{points:?} {outline:?}");
    neighbours(mesh.triangles(), mesh.neighbours());
    Some(mesh)
}

/// Segments inside the hull: the whole hull is meshed, with an edge for each piece of each segment.
pub fn segments(points: &[[f64; 2]], rng: &mut impl Rng) {
    let free = triangulate(points).unwrap();
    let mut segments = Outline::Polygons(vec![vec![free.hull().to_vec()]]).segments();
    if segments.is_empty() {
        return;
    }
    for _ in 0..rng.random_range(0..20) {
        let new = [(); 2].map(|()| rng.random_range(0..points.len() as u32));
        if rng.random_ratio(1, 30) || !segments.iter().any(|&old| cross(points, old, new)) {
            segments.push(new);
        }
    }
    let Some(mesh) =
        outlined(points, &Outline::Segments { segments: segments.clone(), holes: Vec::new() })
    else {
        return;
    };
    assert_eq!(mesh.triangles().len(), free.triangles().len(), "{points:?} {segments:?}");
    let mut pieces = BTreeSet::new();
    for [a, b] in segments.iter().map(|ends| ends.map(|end| points[end as usize])) {
        let mut on: Vec<u32> = (0..points.len() as u32)
            .filter(|&i| point_segment2d(points[i as usize], a, b) != Location::Outside)
            .collect();
        on.sort_by(|&i, &j| points[i as usize].partial_cmp(&points[j as usize]).unwrap());
        on.dedup_by_key(|i| points[*i as usize]);
        pieces.extend(on.windows(2).map(|pair| [pair[0].min(pair[1]), pair[0].max(pair[1])]));
    }
    assert!(mesh.segments().iter().eq(&pieces), "{points:?} {segments:?}");
    assert!(
        pieces
            .iter()
            .all(|[a, b]| mesh.triangles().iter().any(|cell| cell.contains(a) && cell.contains(b)))
    );
}

/// Rings on a lattice, which often share borders, touch and have spikes.
pub fn polygons(rng: &mut impl Rng) {
    let points: Vec<[f64; 2]> =
        (0..25).map(|i| [f64::from(i % 5) * 3.0, f64::from(i / 5) * 3.0]).collect();
    let (polygon_count, ring_count) = (rng.random_range(1..4), rng.random_range(1..3));
    let mut ring = |_| {
        let [x0, x1, y0, y1] = [(); 4].map(|()| rng.random_range(0..5));
        let mut ring = vec![x0 + 5 * y0, x1 + 5 * y0, x1 + 5 * y1, x0 + 5 * y1, x0 + 5 * y0];
        match rng.random_range(0..6) {
            0 => _ = ring.remove(1),
            1 => ring.push(rng.random_range(0..25)),
            _ => {}
        }
        ring
    };
    let polygons: Vec<Vec<Vec<u32>>> =
        (0..polygon_count).map(|_| (0..ring_count).map(&mut ring).collect()).collect();
    let Some(mesh) = outlined(&points, &Outline::Polygons(polygons.clone())) else { return };
    let framed = Outline::Polygons([&polygons[..], &[vec![vec![0, 4, 24, 20]]]].concat());
    let is_covered = |cell: &&[u32; 3]| {
        let centre =
            [0, 1].map(|axis| cell.iter().map(|&i| points[i as usize][axis] / 3.0).sum::<f64>());
        let rings = |polygon: &[Vec<u32>]| {
            polygon
                .iter()
                .map(|ring| flat(&points, ring).as_chunks::<2>().0.to_vec())
                .collect::<Vec<_>>()
        };
        polygons
            .iter()
            .any(|polygon| point_polygon(centre, &rings(polygon)) == PolygonLocation::Inside)
    };
    let whole = triangulate_inside(&points, &framed).unwrap();
    let expected: BTreeSet<_> =
        whole.triangles().iter().filter(is_covered).map(|&cell| BTreeSet::from(cell)).collect();
    assert_eq!(
        mesh.triangles().iter().map(|&cell| BTreeSet::from(cell)).collect::<BTreeSet<_>>(),
        expected,
        "{polygons:?}"
    );
}

pub fn random(rng: &mut impl Rng) {
    let count = rng.random_range(0..40);
    // Now and then, enough points for a grid of cuts, or for cells that are final in their part.
    let more = if rng.random_range(0..8) == 0 { 4 * count } else { count };
    match rng.random_range(0..5) {
        0 => plane(&sets::tricky(more, rng), rng),
        1 => space(&sets::tricky(more / 2, rng), rng),
        2 => segments(&sets::tricky(count, rng), rng),
        3 => segments(&sets::clusters(count, rng), rng),
        _ => polygons(rng),
    }
}
