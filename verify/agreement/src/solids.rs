//! What a boolean promises, judged without the code that makes it.

use exact_predicates::classify::{Intersection, triangle_triangle3d, winding_number};
use mesh_demo::{Error, Mesher, Operation, Solid};
use oracle::surfaces::{Surface, tricky_solids};
use oracle::{Exact, Predicate};
use rand::Rng;
use std::collections::HashSet;

pub const OPERATIONS: [Operation; 3] =
    [Operation::Union, Operation::Intersection, Operation::Difference];

fn try_boolean(
    mesher: Mesher<'_>,
    operation: Operation,
    solids: &[Surface],
) -> Result<Solid, Error> {
    let meshes: Vec<_> =
        solids.iter().map(|solid| (&solid.points[..], &solid.triangles[..])).collect();
    mesher.boolean(operation, &meshes)
}

pub fn boolean(mesher: Mesher<'_>, operation: Operation, solids: &[Surface]) -> Solid {
    try_boolean(mesher, operation, solids)
        .unwrap_or_else(|error| panic!("{error}: {operation:?} of {solids:?}"))
}

/// Whether it was joined from parts whose volumes differ in sign. Its winding number then does not tell
/// its solid.
fn is_wound_both_ways(solid: &Surface) -> bool {
    let (mut signs, mut start, mut top) = (Vec::new(), 0, 0);
    for (i, triangle) in solid.triangles.iter().enumerate() {
        top = triangle.iter().fold(top, |top, &corner| top.max(corner));
        if solid.triangles[i + 1..].iter().take(24).flatten().all(|&corner| corner > top) {
            signs.push(exact_volume(&solid.points, &solid.triangles[start..=i]).sign());
            start = i + 1;
        }
    }
    signs.contains(&1) && signs.contains(&-1)
}

fn corners<'a>(
    points: &'a [[f64; 3]],
    triangles: &'a [[u32; 3]],
) -> impl Iterator<Item = [[f64; 3]; 3]> + Clone + 'a {
    triangles.iter().map(|triangle| triangle.map(|corner| points[corner as usize]))
}

/// Six times the signed volume.
pub fn exact_volume(points: &[[f64; 3]], triangles: &[[u32; 3]]) -> Exact {
    corners(points, triangles)
        .map(|[a, b, c]| Predicate::Orient3d.value([a, b, c, [0.0; 3]].as_flattened()))
        .sum()
}

/// With two faces on each edge, no flat triangle and no pair that intersects, and unchanged by an exact repair.
pub fn is_valid(solid: &Solid, is_single: bool) -> bool {
    let (points, triangles) = (solid.points(), solid.triangles());
    let edges: HashSet<_> =
        triangles.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]).collect();
    let again = Mesher::new().resolution(0.0).single_precision(is_single).repair(points, triangles);
    edges.len() == 3 * triangles.len()
        && edges.iter().all(|&[a, b]| edges.contains(&[b, a]))
        && points.as_flattened().iter().all(|&x| !is_single || f64::from(x as f32) == x)
        && mesh_demo::self_intersections(points, triangles) == Ok(Default::default())
        && again.is_ok_and(|again| {
            (again.points(), again.triangles(), again.moved(), again.turned())
                == (points, triangles, 0.0, &[])
        })
}

/// Whether no triangle comes within `distance` of a point, on any axis: each misses an octahedron
/// around that cube, and has no corner within it.
fn is_clear(
    point: [f64; 3],
    distance: f64,
    mut triangles: impl Iterator<Item = [[f64; 3]; 3]>,
) -> bool {
    let tip = |axis: usize, way: f64| {
        let mut tip = point;
        tip[axis] += way * (4.0 * distance + 4.0 * f64::EPSILON * point[axis].abs());
        tip.map(|x| x.clamp(f64::MIN, f64::MAX))
    };
    let faces =
        (0..8).map(|bits: usize| [0, 1, 2].map(|axis| tip(axis, [-1.0, 1.0][bits >> axis & 1])));
    triangles.all(|[a, b, c]| {
        (0..3).any(|axis| (a[axis] - point[axis]).abs() > 8.0 * distance)
            && faces
                .clone()
                .all(|[d, e, f]| triangle_triangle3d(a, b, c, d, e, f) == Intersection::Disjoint)
    })
}

/// Whether a point is within a distance of a plane, or within the ulps by which that may be misjudged.
fn is_near(plane: [[f64; 3]; 3], point: [f64; 3], distance: f64) -> bool {
    let height = Predicate::Orient3d.value([plane[0], plane[1], plane[2], point].as_flattened());
    let area = |[x, y]: [usize; 2]| {
        Predicate::Orient2d.value(plane.map(|own| [own[x], own[y]]).as_flattened()).abs()
    };
    let size = plane.as_flattened().iter().fold(0.0, |size, x| x.abs().max(size));
    height.abs()
        <= [[0, 1], [1, 2], [2, 0]].map(area).into_iter().sum::<Exact>()
            * Exact::of(distance + 8.0 * f64::EPSILON * size)
}

/// The result is valid, and holds sampled points just when the operands say so. Returns the number of
/// those points that it holds.
pub fn check(
    operation: Operation,
    solids: &[Surface],
    is_single: bool,
    rng: &mut impl Rng,
) -> usize {
    let mesher = Mesher::new().single_precision(is_single);
    let solid = match try_boolean(mesher, operation, solids) {
        // Single precision may be too coarse for a crumb, but no refusal is without its cause.
        Err(Error::MovedTooFar { moved, size }) if is_single && moved > 1e-4 * size => return 0,
        Err(Error::PartLost(_)) if is_single => return 0,
        other => other.unwrap_or_else(|error| panic!("{error}: {operation:?} of {solids:?}")),
    };
    assert!(is_valid(&solid, is_single), "{operation:?} of {solids:?}");
    for (corners, &[mesh, source]) in
        corners(solid.points(), solid.triangles()).zip(solid.sources())
    {
        let own = &solids[mesh as usize];
        let plane = own.triangles[source as usize].map(|corner| own.points[corner as usize]);
        assert!(
            corners.iter().all(|&corner| is_near(plane, corner, solid.moved())),
            "{corners:?} in {operation:?} of {solids:?}"
        );
    }
    if solids.iter().any(is_wound_both_ways) {
        return 0;
    }
    let ways: Vec<i64> = solids
        .iter()
        .map(|own| if exact_volume(&own.points, &own.triangles).sign() < 0 { -1 } else { 1 })
        .collect();
    assert!(
        solid.turned().iter().copied().eq((0..solids.len()).filter(|&i| ways[i] < 0)),
        "{solids:?}"
    );
    let mut held = 0;
    for _ in 0..24 {
        let own = &solids[rng.random_range(0..solids.len())].points;
        let picks = [(); 4].map(|()| own[rng.random_range(0..own.len())]);
        let point = [0, 1, 2].map(|i| {
            picks
                .iter()
                .zip([0.13, 0.21, 0.29, 0.37])
                .map(|(p, share)| p[i] * share)
                .sum::<f64>()
                .clamp(f64::MIN, f64::MAX)
        });
        if !solids
            .iter()
            .all(|own| is_clear(point, solid.moved(), corners(&own.points, &own.triangles)))
        {
            continue;
        }
        let winding = |(own, way): (&Surface, &i64)| {
            winding_number(point, corners(&own.points, &own.triangles)).map(|n| n * way > 0)
        };
        let Some(inside) = solids.iter().zip(&ways).map(winding).collect::<Option<Vec<bool>>>()
        else {
            continue;
        };
        let expected = match operation {
            Operation::Union => inside.contains(&true),
            Operation::Intersection => !inside.contains(&false),
            _ => inside[0] && !inside[1..].contains(&true),
        };
        let found = winding_number(point, corners(solid.points(), solid.triangles()));
        assert_eq!(found, Some(expected.into()), "{point:?} in {operation:?} of {solids:?}");
        held += usize::from(expected);
    }
    held
}

pub fn random(rng: &mut impl Rng) -> usize {
    let (mut solids, operation) = (tricky_solids(rng), OPERATIONS[rng.random_range(0..3)]);
    // Two flat parts can make a bent sheet with two sides, which is refused as an open surface is.
    if let Err(Error::NotClosed { mesh, .. }) = try_boolean(Mesher::new(), operation, &solids) {
        assert_eq!(
            exact_volume(&solids[mesh].points, &solids[mesh].triangles).sign(),
            0,
            "{solids:?}"
        );
        return 0;
    }
    let fits = solids.iter().flat_map(|solid| solid.points.as_flattened()).all(|x| x.abs() < 1e38);
    let held = check(operation, &solids, fits && rng.random(), rng);
    let before = boolean(Mesher::new(), operation, &solids);
    for solid in &mut solids {
        rand::seq::SliceRandom::shuffle(&mut solid.triangles[..], rng);
        solid.triangles.iter_mut().for_each(|corners| corners.rotate_left(rng.random_range(0..3)));
    }
    let after = boolean(Mesher::new(), operation, &solids);
    assert!(
        (before.points(), before.triangles()) == (after.points(), after.triangles()),
        "the order matters in {operation:?} of {solids:?}"
    );
    held
}

/// Unit cubes at whole numbers.
struct Voxels(HashSet<[i32; 3]>);

impl Voxels {
    fn of(low: [i32; 3], size: [i32; 3]) -> Self {
        let cube = |i: i32| [i % size[0], i / size[0] % size[1], i / (size[0] * size[1])];
        let placed = |cube: [i32; 3]| [0, 1, 2].map(|axis| low[axis] + cube[axis]);
        Self((0..size.iter().product()).map(cube).map(placed).collect())
    }

    fn area(&self) -> f64 {
        let steps = [[1, 0, 0], [0, 1, 0], [0, 0, 1]];
        let next =
            self.0.iter().flat_map(|cube| steps.map(|step| [0, 1, 2].map(|i| cube[i] + step[i])));
        2.0 * next.filter(|cube| !self.0.contains(cube)).count() as f64
    }
}

/// Each result is the next operand. Boxes on whole numbers must give the part that their voxels do, and so must
/// the same at decimal places, turned or not. Returns the triangles of those two.
pub fn chain(steps: usize, rng: &mut impl Rng) -> [usize; 2] {
    let (axis, angle) = (
        oracle::sets::uniform(1, rng)[0],
        if rng.random() { rng.random_range(0.0..6.0) } else { 0.0 },
    );
    let forms = [(1.0, 0.0), (0.1, angle)];
    let boxes = |low: [i32; 3], size: [i32; 3]| {
        forms.map(|(unit, angle)| {
            let [low, size] = [low, size].map(|own| own.map(|x| f64::from(x) * unit));
            Surface::cuboid(low, [0, 1, 2].map(|i| low[i] + size[i])).turned(axis, angle)
        })
    };
    let (mut parts, mut voxels) = (boxes([1; 3], [6; 3]), Voxels::of([1; 3], [6; 3]));
    for step in 0..steps {
        let (operation, mut operands) =
            (OPERATIONS[2 * rng.random_range(0..2)], parts.clone().map(|part| vec![part]));
        for _ in 0..rng.random_range(1..4) {
            let [low, size] =
                [0..7, 1..5].map(|range| [(); 3].map(|()| rng.random_range(range.clone())));
            operands.iter_mut().zip(boxes(low, size)).for_each(|(own, tool)| own.push(tool));
            let tool = Voxels::of(low, size).0;
            voxels.0 =
                if operation == Operation::Union { &voxels.0 | &tool } else { &voxels.0 - &tool };
        }
        for ((part, operands), (unit, _)) in parts.iter_mut().zip(&operands).zip(forms) {
            let found = boolean(Mesher::new(), operation, operands);
            let misses = [
                area(&found) / unit.powi(2) - voxels.area(),
                found.volume() / unit.powi(3) - voxels.0.len() as f64,
            ];
            assert!(misses.iter().all(|miss| miss.abs() < 1e-8), "{misses:?} at step {step}");
            assert!(is_valid(&found, false) && found.moved() < 1e-11, "step {step}");
            *part =
                Surface { points: found.points().to_vec(), triangles: found.triangles().to_vec() };
        }
    }
    parts.map(|part| part.triangles.len())
}

pub fn area(solid: &Solid) -> f64 {
    let of_triangle = |corners: [[f64; 3]; 3]| {
        let along = |[x, y]: [usize; 2]| {
            let [a, b, c] = corners.map(|own| [own[x], own[y]]);
            exact_predicates::value::orient2d(a, b, c).powi(2)
        };
        [[0, 1], [1, 2], [2, 0]].map(along).iter().sum::<f64>().sqrt() / 2.0
    };
    corners(solid.points(), solid.triangles()).map(of_triangle).sum()
}
