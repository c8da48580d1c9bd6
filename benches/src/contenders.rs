//! Everyone does the same job: read queries from a flat array, and store one sign for each.

use exact_predicates::compat;
use oracle::{Class, Predicate};

pub const QUERIES: usize = 4096;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Ours,
    Peer,
    /// Shown, but compared separately or not at all.
    Aside,
}

pub struct Contender {
    pub name: &'static str,
    pub role: Role,
    /// `None` for a predicate that it lacks.
    pub run: [Option<Run>; 4],
}

pub type Run = fn(&[f64], &mut [i8]);

pub fn queries(predicate: Predicate, class: Class) -> Vec<f64> {
    let mut rng = oracle::rng(predicate as u64 * 8 + class as u64);
    (0..QUERIES).flat_map(|_| class.query(predicate, &mut rng)).collect()
}

pub fn grouped<const D: usize, const K: usize>(coordinates: &[f64]) -> &[[[f64; D]; K]] {
    coordinates.as_chunks::<D>().0.as_chunks::<K>().0
}

/// The loop for one function, given how it takes a point and how its result becomes a sign.
macro_rules! run {
    ($function:path, $dimension:literal, [$($p:ident)+], $point:expr, $sign:expr) => {
        Some(|coordinates, signs| {
            for (&[$($p),+], sign) in grouped::<$dimension, _>(coordinates).iter().zip(signs) {
                *sign = $sign($function($($point($p)),+));
            }
        })
    };
}

macro_rules! all_four {
    ($($module:ident)::+, $point2:expr, $point3:expr, $sign:expr) => {[
        run!($($module)::+::orient2d, 2, [a b c], $point2, $sign),
        run!($($module)::+::orient3d, 3, [a b c d], $point3, $sign),
        run!($($module)::+::incircle, 2, [a b c d], $point2, $sign),
        run!($($module)::+::insphere, 3, [a b c d e], $point3, $sign),
    ]};
}

exact_predicates::predicate! {
    /// `incircle` as a user would write it.
    fn own_incircle, try_own_incircle(a: [ax, ay], b: [bx, by], c: [cx, cy], d: [dx, dy]) {
        let (ax, ay, bx, by, cx, cy) = (ax - dx, ay - dy, bx - dx, by - dy, cx - dx, cy - dy);
        (square(ax) + square(ay)) * (bx * cy - by * cx) - (square(bx) + square(by)) * (ax * cy - ay * cx)
            + (square(cx) + square(cy)) * (ax * by - ay * bx)
    }
}

#[inline(always)]
fn of_float(x: f64) -> i8 {
    i8::from(x > 0.0) - i8::from(x < 0.0)
}

#[inline(always)]
fn of_ours(sign: exact_predicates::Sign) -> i8 {
    sign as i8
}

#[inline(always)]
fn of_arithmetica<E>(sign: Result<arithmetica::Sign, E>) -> i8 {
    match sign {
        Ok(arithmetica::Sign::Negative) => -1,
        Ok(arithmetica::Sign::Zero) => 0,
        Ok(arithmetica::Sign::Positive) => 1,
        Err(_) => i8::MIN,
    }
}

#[inline(always)]
pub fn of_apfp(orientation: apfp::Orientation) -> i8 {
    match orientation {
        apfp::Orientation::Clockwise => -1,
        apfp::Orientation::CoLinear => 0,
        apfp::Orientation::CounterClockwise => 1,
    }
}

mod apfp_by_value {
    use apfp::{Coord, Orientation, geometry::f64 as peer};

    #[inline(always)]
    pub fn orient2d(a: Coord, b: Coord, c: Coord) -> Orientation {
        peer::orient2d(&a, &b, &c)
    }

    #[inline(always)]
    pub fn incircle(a: Coord, b: Coord, c: Coord, d: Coord) -> Orientation {
        peer::incircle(&a, &b, &c, &d)
    }
}

#[allow(clippy::redundant_closure_call)]
pub fn all() -> Vec<Contender> {
    use std::convert::identity as same;
    let contender = |name, role, run| Contender { name, role, run };
    vec![
        contender("ours", Role::Ours, all_four!(exact_predicates, same, same, of_ours)),
        contender(
            "robust",
            Role::Peer,
            all_four!(
                robust,
                |[x, y]: [f64; 2]| robust::Coord { x, y },
                |[x, y, z]: [f64; 3]| robust::Coord3D { x, y, z },
                of_float
            ),
        ),
        contender(
            "geometry-predicates",
            Role::Peer,
            all_four!(geometry_predicates, same, same, of_float),
        ),
        contender("arithmetica", Role::Peer, all_four!(arithmetica, same, same, of_arithmetica)),
        contender(
            "apfp",
            Role::Peer,
            [
                run!(apfp_by_value::orient2d, 2, [a b c], |[x, y]: [f64; 2]| apfp::Coord::new(x, y), of_apfp),
                None,
                run!(apfp_by_value::incircle, 2, [a b c d], |[x, y]: [f64; 2]| apfp::Coord::new(x, y), of_apfp),
                None,
            ],
        ),
        #[cfg(feature = "cgal")]
        contender(
            "CGAL",
            Role::Peer,
            [
                Some(|queries, signs| crate::cgal::signs(Predicate::Orient2d, queries, signs)),
                Some(|queries, signs| crate::cgal::signs(Predicate::Orient3d, queries, signs)),
                Some(|queries, signs| crate::cgal::signs(Predicate::Incircle, queries, signs)),
                Some(|queries, signs| crate::cgal::signs(Predicate::Insphere, queries, signs)),
            ],
        ),
        #[cfg(feature = "cgal")]
        contender(
            "C file",
            Role::Aside,
            [
                Some(|queries, signs| {
                    crate::cgal::single_file(Predicate::Orient2d, queries, signs)
                }),
                Some(|queries, signs| {
                    crate::cgal::single_file(Predicate::Orient3d, queries, signs)
                }),
                Some(|queries, signs| {
                    crate::cgal::single_file(Predicate::Incircle, queries, signs)
                }),
                Some(|queries, signs| {
                    crate::cgal::single_file(Predicate::Insphere, queries, signs)
                }),
            ],
        ),
        contender("plain", Role::Aside, all_four!(crate::plain, same, same, of_float)),
        contender(
            "compat",
            Role::Aside,
            all_four!(
                compat,
                |[x, y]: [f64; 2]| compat::Coord { x, y },
                |[x, y, z]: [f64; 3]| compat::Coord3D { x, y, z },
                of_float
            ),
        ),
        contender(
            "user-written",
            Role::Aside,
            [None, None, run!(own_incircle, 2, [a b c d], same, of_ours), None],
        ),
    ]
}

/// Our batch call for a predicate.
pub fn batch(predicate: Predicate, coordinates: &[f64], signs: &mut [exact_predicates::Sign]) {
    use exact_predicates::batch;
    match predicate {
        Predicate::Orient2d => batch::orient2d(grouped::<2, _>(coordinates), signs),
        Predicate::Orient3d => batch::orient3d(grouped::<3, _>(coordinates), signs),
        Predicate::Incircle => batch::incircle(grouped::<2, _>(coordinates), signs),
        Predicate::Insphere => batch::insphere(grouped::<3, _>(coordinates), signs),
    }
    .expect("the queries are finite");
}

pub fn truth(predicate: Predicate, coordinates: &[f64]) -> Vec<i8> {
    coordinates.chunks(coordinates.len() / QUERIES).map(|query| predicate.sign(query)).collect()
}

/// A panic counts as a wrong answer.
pub fn is_right(run: Run, coordinates: &[f64], truth: &[i8]) -> bool {
    let report = std::panic::take_hook();
    std::panic::set_hook(Box::new(|_| {}));
    let signs = std::panic::catch_unwind(|| {
        let mut signs = vec![0; truth.len()];
        run(coordinates, &mut signs);
        signs
    });
    std::panic::set_hook(report);
    signs.is_ok_and(|signs| signs == truth)
}
