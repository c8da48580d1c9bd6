//! `Real` beside CGAL's number types. Each value is made from uniform floats, and asked once. The
//! uniform class takes the same steps as the tie, with one point exchanged for another.

use super::ratios::Ratios;
use benches::{cgal, timing::race};
use exact_predicates::real::Real;
use std::hint::black_box;

const QUERIES: usize = 128;

type Query = [f64; 12];

#[derive(Clone)]
struct Point(Real, Real);

fn number(x: f64) -> Real {
    x.try_into().expect("it is finite")
}

fn at(x: &Query, i: usize) -> Point {
    Point(number(x[2 * i]), number(x[2 * i + 1]))
}

impl Point {
    fn less(&self, p: &Self) -> Self {
        Self(&self.0 - &p.0, &self.1 - &p.1)
    }

    fn cross(&self, p: &Self) -> Real {
        &self.0 * &p.1 - &self.1 * &p.0
    }

    fn dot(&self, p: &Self) -> Real {
        &self.0 * &p.0 + &self.1 * &p.1
    }

    fn plus(&self, t: &Real, v: &Self) -> Self {
        Self(&self.0 + t * &v.0, &self.1 + t * &v.1)
    }
}

fn turn(a: &Point, b: &Point, c: &Point) -> Real {
    b.less(a).cross(&c.less(a))
}

fn crossing(a: &Point, b: &Point, c: &Point, d: &Point) -> Point {
    let (u, v) = (b.less(a), d.less(c));
    a.plus(&(c.less(a).cross(&v) / u.cross(&v)), &u)
}

fn squared_distance(a: &Point, b: &Point) -> Real {
    let v = a.less(b);
    v.dot(&v)
}

/// The point `own` for a tie, and else a fifth one.
fn either(x: &Query, tie: bool, own: usize) -> Point {
    at(x, if tie { own } else { 4 })
}

fn on_line(x: &Query, tie: bool) -> Real {
    let [a, b, c, d] = [0, 1, 2, 3].map(|i| at(x, i));
    turn(&c, &either(x, tie, 3), &crossing(&a, &b, &c, &d))
}

fn pappus(x: &Query, tie: bool) -> Real {
    let [a, b, c, d] = [0, 1, 2, 3].map(|i| at(x, i));
    let (e, f) =
        (a.plus(&number(x[10]), &b.less(&a)), c.plus(&number(x[11]), &either(x, tie, 3).less(&c)));
    turn(&crossing(&a, &d, &c, &b), &crossing(&a, &f, &c, &e), &crossing(&b, &f, &d, &e))
}

fn centre(x: &Query, tie: bool) -> Real {
    let [a, b, c] = [0, 1, 2].map(|i| at(x, i));
    let (u, v) = (b.less(&a), c.less(&a));
    let (uu, vv, twice) = (u.dot(&u), v.dot(&v), Real::from(2) * u.cross(&v));
    let o = Point(a.0 + (&uu * &v.1 - &vv * &u.1) / &twice, a.1 + (vv * u.0 - uu * v.0) / twice);
    squared_distance(&o, &b) - squared_distance(&o, &either(x, tie, 2))
}

fn circles(x: &Query, tie: bool) -> Real {
    let [a, b, c] = [0, 1, 2].map(|i| at(x, i));
    let v = b.less(&a);
    let (first, second, vv) = (squared_distance(&a, &c), squared_distance(&b, &c), v.dot(&v));
    let t = (&vv + &first - &second) / (Real::from(2) * &vv);
    let s = (first / vv - &t * &t).sqrt();
    squared_distance(&a.plus(&t, &v).plus(&s, &Point(-v.1, v.0)), &either(x, tie, 1)) - second
}

fn bisector(x: &Query, tie: bool) -> Real {
    let a = at(x, 0);
    let (u, v) = (at(x, 1).less(&a), at(x, 2).less(&a));
    let (lu, lv) = (u.dot(&u).sqrt(), v.dot(&v).sqrt());
    let w = Point(a.0 + &u.0 / &lu + &v.0 / &lv, a.1 + &u.1 / &lu + &v.1 / &lv)
        .less(&either(x, tie, 0));
    u.cross(&w) / lu + v.cross(&w) / lv
}

fn radicals(x: &Query, tie: bool) -> Real {
    let [a, b, c] = [0, 1, if tie { 1 } else { 2 }].map(|i| number(x[i].abs()));
    a.sqrt() + c.sqrt() - (&a + &b + Real::from(2) * (a * b).sqrt()).sqrt()
}

pub fn print() {
    type Work = (&'static str, fn(&Query, bool) -> Real);
    let works: [Work; 6] = [
        ("crossing", on_line),
        ("Pappus", pappus),
        ("centre", centre),
        ("circles", circles),
        ("bisector", bisector),
        ("radicals", radicals),
    ];
    let (mut ratios, queries) = (
        Ratios::start("`Real`, ns", &[]),
        &oracle::sets::uniform::<12>(QUERIES, &mut oracle::rng(1)),
    );
    for (i, (name, work)) in works.into_iter().enumerate() {
        for (class, tie) in [("uniform", false), ("tie", true)] {
            let (mut own, mut theirs) = ([0; QUERIES], [0; QUERIES]);
            let times = race(&mut [
                Box::new(|| {
                    own.iter_mut()
                        .zip(black_box(queries))
                        .for_each(|(sign, query)| *sign = work(query, tie).sign() as i8)
                }),
                Box::new(|| cgal::reals(i, tie, queries, &mut theirs)),
            ]);
            assert!(
                own == theirs && own.iter().all(|&sign| (sign == 0) == tie),
                "{name} disagrees on {class}"
            );
            ratios.row(&format!("{name}, {class}"), [0, 1].map(|i| times[i] / QUERIES as f64), &[]);
        }
    }
    ratios.finish();
}
