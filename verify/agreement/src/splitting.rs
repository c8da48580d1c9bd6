//! Meshes of segments that cross, against what `Mesher::split_crossings` promises.

use exact_predicates::classify::{PolygonLocation, point_polygon};
use mesh_demo::check::{self, Demands};
use mesh_demo::{Mesher, Outline, Triangulation};
use oracle::crossings::{Definition, rounded};
use oracle::{Exact, Predicate};
use rand::{Rng, seq::SliceRandom};
use std::collections::BTreeSet;

type Point = [f64; 2];

fn mesh(points: &[Point], segments: &[[u32; 2]]) -> (Vec<Point>, Triangulation) {
    let outline = Outline::Segments { segments: segments.to_vec(), holes: Vec::new() };
    let mesher = Mesher::new().split_crossings(true).keep_hull(true);
    let mesh = mesher.triangulate_inside(points, &outline).unwrap();
    ([points, mesh.added()].concat(), mesh)
}

/// The rounded crossings that are not input points, in order.
fn new_points(points: &[Point], lines: &[[Point; 2]]) -> Vec<Point> {
    let parts = |[a, b]: [Point; 2], ends: [Point; 2]| {
        ends.map(|p| Predicate::Orient2d.sign([a, b, p].as_flattened())).iter().product::<i8>() < 0
    };
    let pairs = (0..lines.len()).flat_map(|i| (0..i).map(move |j| [lines[i], lines[j]]));
    let crossings = pairs.filter(|&[first, second]| parts(first, second) && parts(second, first));
    let exact = crossings.flat_map(|pair| Definition(pair.as_flattened().concat()).homogeneous());
    let mut found: Vec<Point> = exact.map(|row| rounded(&row).try_into().unwrap()).collect();
    found.retain(|point| !points.contains(point));
    found.sort_by(|a, b| a.partial_cmp(b).unwrap());
    found.dedup();
    found
}

/// Whether `p` is in the segment's box, and within half an ulp of its line on each axis.
fn is_near([a, b]: [Point; 2], p: Point) -> bool {
    let allowed = |axis: usize| {
        let size = a[axis].abs().max(b[axis].abs());
        let ulp = Exact::of(size) - Exact::of(size.next_down());
        ulp * Exact::new(1, -1) * (Exact::of(b[1 - axis]) - Exact::of(a[1 - axis])).abs()
    };
    (0..2).all(|axis| a[axis].min(b[axis]) <= p[axis] && p[axis] <= a[axis].max(b[axis]))
        && Predicate::Orient2d.value([a, b, p].as_flattened()).abs() <= allowed(0) + allowed(1)
}

/// Returns the number of points added.
pub fn check(points: &[Point], segments: &[[u32; 2]], rng: &mut impl Rng) -> usize {
    let context = format!("{points:?} {segments:?}");
    let (all, found) = mesh(points, segments);
    let at = |point: u32| all[point as usize];
    let lines: Vec<[Point; 2]> = segments.iter().map(|ends| ends.map(at)).collect();
    assert_eq!(found.added(), new_points(points, &lines), "{context}");
    let demands = Demands::delaunay().whole_hull().except(found.segments());
    assert_eq!(
        check::triangles(&all, found.triangles(), demands).unwrap().first(),
        [],
        "{context}"
    );
    let mut unexplained: BTreeSet<_> = found.segments().iter().collect();
    for &line in lines.iter().filter(|_| !found.triangles().is_empty()) {
        let near: Vec<bool> = all.iter().map(|&point| is_near(line, point)).collect();
        let mut edges: Vec<_> = found
            .segments()
            .iter()
            .filter(|ends| ends.iter().all(|&end| near[end as usize]))
            .collect();
        edges.iter().for_each(|edge| _ = unexplained.remove(edge));
        let mut reached = vec![line[0]];
        while let Some(i) =
            edges.iter().position(|ends| ends.iter().any(|&end| reached.contains(&at(end))))
        {
            reached.extend(edges.swap_remove(i).map(at));
        }
        assert!(reached.contains(&line[1]), "no chain follows {line:?}: {context}");
    }
    assert_eq!(unexplained.first(), None, "{context}");

    let mut order: Vec<u32> = (0..points.len() as u32).collect();
    order.shuffle(rng);
    let place = |point: u32| order.iter().position(|&other| other == point).unwrap() as u32;
    let reversed: Vec<[u32; 2]> =
        segments.iter().rev().map(|&[a, b]| [place(b), place(a)]).collect();
    let (other_points, other) =
        mesh(&order.iter().map(|&point| at(point)).collect::<Vec<_>>(), &reversed);
    let shapes = |points: &[Point], mesh: &Triangulation| -> Vec<_> {
        mesh.triangles().iter().map(|cell| cell.map(|point| points[point as usize])).collect()
    };
    assert_eq!(shapes(&other_points, &other), shapes(&all, &found), "{context}");
    found.added().len()
}

/// Random rings on a lattice. Away from slivers, a triangle is kept exactly if a polygon covers it.
pub fn region(rng: &mut impl Rng) {
    let points: Vec<Point> = (0..36).map(|i| [f64::from(i % 6), f64::from(i / 6)]).collect();
    let (polygon_count, ring_count) = (rng.random_range(1..4), rng.random_range(1..3));
    let mut ring =
        |_| (0..rng.random_range(3..7)).map(|_| rng.random_range(0..36)).collect::<Vec<u32>>();
    let polygons: Vec<Vec<_>> =
        (0..polygon_count).map(|_| (0..ring_count).map(&mut ring).collect()).collect();
    let outline = Outline::Polygons(polygons.clone());
    let kept = Mesher::new().split_crossings(true).triangulate_inside(&points, &outline).unwrap();
    let kept: BTreeSet<_> = kept.triangles().iter().collect();
    let (all, whole) = mesh(&points, &outline.segments());
    for cell in whole.triangles() {
        let [a, b, c] = cell.map(|point| all[point as usize]);
        let centre = [0, 1].map(|axis| (a[axis] + b[axis] + c[axis]) / 3.0);
        let is_covered = polygons.iter().any(|rings| {
            let rings: Vec<Vec<Point>> =
                rings.iter().map(|ring| ring.iter().map(|&i| all[i as usize]).collect()).collect();
            point_polygon(centre, &rings) == PolygonLocation::Inside
        });
        let is_sliver = exact_predicates::value::orient2d(a, b, c) < 1e-9;
        assert!(is_sliver || kept.contains(cell) == is_covered, "{polygons:?}");
    }
}

pub fn random(rng: &mut impl Rng) {
    if rng.random_ratio(1, 8) {
        return region(rng);
    }
    let (points, segments) = oracle::outlines::tangled(rng);
    check(&points, &segments, rng);
}
