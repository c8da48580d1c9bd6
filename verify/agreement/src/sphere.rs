//! The sphere, against exact vectors and against the plane.
//!
//! Seen from the centre, half of a sphere is a plane in which arcs are segments. So a question in the plane
//! has the same answer for its points at height 1, each of any length, under any map that keeps orientation.

use exact_predicates::classify::{self, Intersection, PolygonLocation};
use exact_predicates::sphere::{self, Error};
use oracle::infinitesimals::Series;
use oracle::{Exact, Predicate};
use rand::Rng;

fn dot(a: [f64; 3], b: [f64; 3]) -> Exact {
    a.iter().zip(b).map(|(&x, y)| Exact::of(x) * Exact::of(y)).sum()
}

fn signs(rng: &mut impl Rng) {
    let mut query = oracle::tricky_query(Predicate::Orient3d, rng);
    if rng.random() {
        query.iter_mut().for_each(|x| *x = f64::from(rng.random_range(-1..2)) * 0.1);
    }
    let points @ [p, a, b] = oracle::points::<3, 3>(&query[..9]);
    let ranks = points.map(|own| points.iter().filter(|&&other| other < own).count());
    let moved: Vec<Vec<Series>> =
        Series::moved(&[&p, &a, &b], &ranks).chunks(3).map(Vec::from).collect();
    assert_eq!(
        sphere::orient(p, a, b) as i8,
        Predicate::Orient3d.sign(&[&query[..9], &[0.0; 3]].concat()),
        "{points:?}"
    );
    assert_eq!(
        sphere::orient_lexicographic(p, a, b) as i8,
        Series::determinant(&moved).sign(),
        "{points:?}"
    );
    let nearer =
        (dot(p, a) * dot(p, a).abs() * dot(b, b) - dot(p, b) * dot(p, b).abs() * dot(a, a)).sign();
    let expected = points
        .iter()
        .position(|&own| own == [0.0; 3])
        .map_or(Ok(nearer), |zero| Err(Error::ZeroVector(zero)));
    assert_eq!(sphere::try_closer(p, a, b).map(|sign| sign as i8), expected, "{points:?}");
}

fn shapes(rng: &mut impl Rng) {
    let (shear, turns) =
        ([(); 3].map(|()| f64::from(rng.random_range(-3..4))), rng.random_range(0..3));
    let flat: Vec<[f64; 2]> =
        (0..4).map(|_| [(); 2].map(|()| f64::from(rng.random_range(-2..3)))).collect();
    let exponent = [0, rng.random_range(-1000..1000)][rng.random_range(0..2)];
    let mut lift = |[x, y]: [f64; 2]| {
        let (mut own, length) = (
            [x + shear[0] * y, y, 1.0 + shear[1] * x + shear[2] * y],
            f64::from(rng.random_range(1..4)),
        );
        own.rotate_left(turns);
        own.map(|x| oracle::scale(x * length, exponent))
    };
    let ([a, b, c, d], expected) = (
        [0, 1, 2, 3].map(|i| lift(flat[i])),
        classify::segment_segment2d(flat[0], flat[1], flat[2], flat[3]),
    );
    assert_eq!(sphere::arc_arc(a, b, c, d), expected, "{flat:?}");
    let opposite = |own: [f64; 3]| own.map(|x| -x);
    assert_eq!(sphere::arc_arc(a, b, opposite(c), opposite(d)), Intersection::Disjoint, "{flat:?}");
    assert_eq!(
        sphere::try_arc_arc(a, b, c, opposite(c)),
        Err(Error::Antipodal([2, 3])),
        "{flat:?}"
    );

    // It starts on a spike, has a repeated vertex and a straight one, and is not convex.
    let mut outline = vec![
        [-2., -3.],
        [-2., -2.],
        [0., -2.],
        [3., -2.],
        [3., -2.],
        [0., 0.],
        [2., 3.],
        [-3., 2.],
        [-2., -2.],
    ];
    outline.rotate_left((flat[1][0] + flat[1][1] + 4.0) as usize);
    let rings = [outline, vec![[-2., 1.], [-1., 1.], [-1., -1.5], [-1.5, -1.5]]];
    let lifted: Vec<Vec<[f64; 3]>> =
        rings.iter().map(|ring| ring.iter().map(|&own| lift(own)).collect()).collect();
    let p = [flat[0][0] + flat[2][0] / 4.0, flat[0][1] + flat[2][1] / 2.0];
    let (expected, vector) = (classify::point_polygon(p, &rings), lift(p));
    assert_eq!(sphere::point_polygon(vector, &lifted), expected, "{p:?} in {rings:?}");
    assert_eq!(sphere::point_polygon(opposite(vector), &lifted), PolygonLocation::Outside, "{p:?}");
    let reversed = [lifted[0].iter().rev().collect::<Vec<_>>()];
    assert_eq!(
        sphere::point_polygon(opposite(vector), &reversed),
        PolygonLocation::Inside,
        "{p:?}"
    );
    let faulty = [vec![lifted[0][0], a, opposite(a)]];
    assert_eq!(sphere::try_point_polygon(vector, &faulty), Err(Error::Antipodal([2, 3])), "{p:?}");
}

pub fn random(rng: &mut impl Rng) {
    signs(rng);
    shapes(rng);
}
