//! What the library offers for cutting surfaces: coplanar crossings, circles along an axis, the order
//! around an edge, and winding numbers.

use crate::implicit::solid;
use exact_predicates::classify::{mesh_orientation, winding_number, winding_number_in_front};
use exact_predicates::implicit::{self, Axis, Point3};
use exact_predicates::orient4d;
use oracle::crossings::{self, Definition, Question, solve};
use oracle::{Exact, Predicate, determinant, sets};
use rand::Rng;
use std::array::from_fn;

type Vector = [Exact; 3];

fn exact(point: [f64; 3]) -> Vector {
    point.map(Exact::of)
}

fn less(a: &Vector, b: &Vector) -> Vector {
    from_fn(|i| &a[i] - &b[i])
}

fn dot(a: &Vector, b: &Vector) -> Exact {
    (0..3).map(|i| &a[i] * &b[i]).sum()
}

fn cross(a: &Vector, b: &Vector) -> Vector {
    from_fn(|i| &a[(i + 1) % 3] * &b[(i + 2) % 3] - &a[(i + 2) % 3] * &b[(i + 1) % 3])
}

/// The crossing is on the first line, and on the plane through the second that is upright to both.
fn two_lines(rng: &mut impl Rng) {
    let mut ends: [[f64; 3]; 4] = from_fn({
        let all = sets::tricky::<3>(4, rng);
        move |i| all[i]
    });
    let (from, to) = (rng.random_range(0..3), rng.random_range(0..3));
    ends.iter_mut().for_each(|end| end[to] = end[from]);
    let ([a, b, c, d], [p, q, r, s]) = (ends, ends.map(exact));
    let normal = cross(&less(&q, &p), &less(&s, &r));
    let through = |normal: Vector, point: &Vector| (normal.to_vec(), dot(&normal, point));
    let planes = [
        through(cross(&normal, &less(&q, &p)), &p),
        through(cross(&normal, &less(&s, &r)), &r),
        through(normal.clone(), &p),
    ];
    let expected = solve(&planes).filter(|_| dot(&normal, &less(&r, &p)).sign() == 0);
    let found = Point3::line_line(a, b, c, d);
    assert_eq!(
        found.as_ref().map(|point| point.round().to_vec()),
        expected.map(|row| crossings::rounded(&row)),
        "{ends:?}"
    );
    assert_eq!(found, Point3::line_line(d, c, b, a), "{ends:?}");
}

fn circles(rng: &mut impl Rng) {
    let mut query =
        crossings::tricky([Question::Orient3d, Question::Projection][rng.random_range(0..2)], rng);
    if query.len() == 3 {
        query.push(query[0].quarter_turn());
    } else if rng.random() {
        (1..4).for_each(|i| query[i] = query[i - 1].quarter_turn());
    }
    let [a, b, c, d] = from_fn(|i| solid(&query[i]).unwrap());
    for (axis, axes) in [(Axis::X, [1, 2]), (Axis::Y, [2, 0]), (Axis::Z, [0, 1])] {
        let truth = crossings::incircle_on(&query, axes);
        assert_eq!(implicit::incircle_along(axis, &a, &b, &c, &d) as i8, truth, "{query:?}");
        let broken = if truth == 0 { crate::implicit::raised_lifts(&query, axes) } else { truth };
        assert_eq!(
            implicit::incircle_lexicographic_along(axis, &a, &b, &c, &d) as i8,
            broken,
            "{query:?}"
        );
    }
}

/// Against coordinates in a plane that is upright to the edge.
fn around(rng: &mut impl Rng) {
    let points = sets::tricky::<3>(5, rng);
    let [from, to, start, a, b] = from_fn(|i| less(&exact(points[i]), &exact(points[0])));
    let north = cross(&less(&to, &from), &start);
    let east = cross(&north, &to);
    let [(ax, ay), (bx, by)] = [a, b].map(|corner| (dot(&corner, &east), dot(&corner, &north)));
    let quarter =
        |x: &Exact, y: &Exact| [3, 2 * i8::from(x.sign() < 0), 1][(y.sign() + 1) as usize];
    let expected =
        quarter(&ax, &ay).cmp(&quarter(&bx, &by)).then((&ay * &bx - &ax * &by).sign().cmp(&0));
    let [from, to, start, a, b] = from_fn(|i| Point3::new(points[i]));
    assert_eq!(implicit::cmp_around(&from, &to, &start, &a, &b), expected, "{points:?}");
}

/// A sum of tetrahedra winds around a point as often as they hold it, each with its sign.
fn windings(rng: &mut impl Rng) {
    let points = sets::tricky::<3>(10, rng);
    let cells: Vec<[[f64; 3]; 4]> =
        (0..3).map(|_| from_fn(|_| points[rng.random_range(0..8)])).collect();
    let triangles: Vec<_> = cells
        .iter()
        .flat_map(|&[a, b, c, d]| [[a, b, c], [b, a, d], [c, b, d], [a, c, d]])
        .collect();
    let volume = |cell: &[[f64; 3]; 4]| Predicate::Orient3d.value(cell.as_flattened());
    assert_eq!(
        mesh_orientation(triangles.iter().copied()) as i8,
        cells.iter().map(volume).sum::<Exact>().sign(),
        "{cells:?}"
    );
    // The point is the first of `near`, moved towards each of the others by infinitely less.
    let expected = |near: &[Vector]| {
        let holds = |cell: &&[[f64; 3]; 4]| {
            (0..4).all(|corner| {
                let with = |point: &Vector| {
                    let rows = (0..4).map(|i| {
                        if i == corner { point.to_vec() } else { exact(cell[i]).to_vec() }
                    });
                    determinant(&rows.collect::<Vec<_>>()).sign()
                };
                near.iter().map(with).find(|&sign| sign != 0) == Some(volume(cell).sign())
            })
        };
        cells.iter().filter(holds).map(|cell| i64::from(volume(cell).sign())).sum::<i64>()
    };
    let point = points[rng.random_range(7..10)];
    let is_on = triangles.iter().any(|&[a, b, c]| {
        exact_predicates::classify::point_triangle3d(point, a, b, c)
            != exact_predicates::classify::Location::Outside
    });
    assert_eq!(
        winding_number(point, triangles.iter().copied()),
        (!is_on).then(|| expected(&[exact(point)])),
        "{point:?} in {cells:?}"
    );
    let triangle = if rng.random() { triangles[0] } else { [point, points[0], points[9]] };
    let [a, b, c] = triangle.map(exact);
    let normal = cross(&less(&b, &a), &less(&c, &a));
    let in_front = (dot(&normal, &normal).sign() > 0)
        .then(|| expected(&[a.clone(), b, c, from_fn(|i| &a[i] + &normal[i])]));
    assert_eq!(
        winding_number_in_front(triangle, triangles.iter().copied()),
        in_front,
        "{triangle:?} in {cells:?}"
    );
}

fn heights(rng: &mut impl Rng) {
    let points = oracle::dimensions::tricky::<4>(false, rng);
    let [a, b, c, d, e] = from_fn(|i| ([points[i][0], points[i][1], points[i][2]], points[i][3]));
    let sign = orient4d(a.0, a.1, b.0, b.1, c.0, c.1, d.0, d.1, e.0, e.1);
    assert_eq!(sign as i8, oracle::dimensions::sign(&points), "{points:?}");
}

/// Three points on the line of two planes, of which some are where an edge of one passes through the other.
fn on_two_planes(rng: &mut impl Rng) {
    let points = if rng.random() { sets::uniform::<3>(12, rng) } else { sets::tricky(12, rng) };
    let of = |places: &[usize]| Definition(places.iter().flat_map(|&i| points[i]).collect());
    let all = [
        of(&[0, 1, 3, 4, 5]),
        of(&[5, 3, 2, 1, 0]),
        of(&[0, 1, 2, 3, 4, 5, 6, 7, 8]),
        of(&[9, 10, 11, 4, 3, 5, 1, 0, 2]),
        of(&[0, 1, 2, 6, 7, 8, 9, 10, 11]),
        of(&[6, 7, 0, 1, 2]),
    ];
    let query: Vec<Definition> =
        (0..4).map(|_| all[rng.random_range(0..all.len())].clone()).collect();
    if query.iter().all(|point| point.homogeneous().is_some()) {
        crate::implicit::check(Question::Projection, &query[..3]);
        crate::implicit::check(Question::Orient3d, &query);
        let [a, b, c, d] = from_fn(|i| solid(&query[i]).unwrap());
        assert_eq!(
            implicit::incircle_along(Axis::Z, &a, &b, &c, &d) as i8,
            crossings::incircle_on(&query, [0, 1]),
            "{query:?}"
        );
    }
}

pub fn random<R: Rng>(rng: &mut R) {
    let checks: [fn(&mut R); 6] = [two_lines, circles, around, windings, heights, on_two_planes];
    checks[rng.random_range(0..checks.len())](rng);
}
