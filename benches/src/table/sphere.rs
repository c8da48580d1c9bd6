//! The sphere, beside S2, on the unit vectors that it needs.

use super::ratios::Ratios;
use benches::{contenders::QUERIES, timing::race};
use exact_predicates::classify::{Intersection, PolygonLocation};
use exact_predicates::{Sign, sphere};
use rand::Rng;
use std::{ffi::c_void, hint::black_box};

type Query = [[f64; 3]; 4];

unsafe extern "C" {
    fn s2_ask(question: i32, queries: *const Query, count: usize, answers: *mut i8);
    fn s2_loop(ring: *const [f64; 3], count: usize) -> *mut c_void;
    fn s2_contains(ring: *const c_void, queries: *const Query, count: usize, answers: *mut i8);
    fn s2_drop_loop(ring: *mut c_void);
}

const QUESTIONS: [&str; 4] = ["orient_lexicographic", "closer", "arc_arc", "point_polygon"];

fn at(latitude: f64, longitude: f64) -> [f64; 3] {
    [latitude.cos() * longitude.cos(), latitude.cos() * longitude.sin(), latitude.sin()]
}

/// *City* is within 10 km of one place. A *tie* is on the equator, or for distances mirrored in it.
fn query(class: &str, question: usize, rng: &mut impl Rng) -> Query {
    let mut point = || match class {
        "city" => at(0.9 + rng.random_range(-1e-3..1e-3), 0.2 + rng.random_range(-1e-3..1e-3)),
        "tie" if question != 1 => at(0.0, rng.random_range(-3.0..3.0)),
        _ => at(rng.random_range(-1.0f64..1.0).asin(), rng.random_range(-3.0..3.0)),
    };
    let [p, a @ [x, y, z], b, c] = [(); 4].map(|()| point());
    if (class, question) == ("tie", 1) { [at(0.0, p[0]), a, [x, y, -z], c] } else { [p, a, b, c] }
}

fn ours(question: usize, queries: &[Query], ring: &[[f64; 3]], answers: &mut [i8]) {
    macro_rules! each {
        ($query:pat => $answer:expr) => {
            queries.iter().zip(answers).for_each(|($query, own)| *own = $answer as i8)
        };
    }
    match question {
        0 => each!([a, b, c, _] => sphere::orient_lexicographic(a, b, c)),
        1 => each!([p, a, b, _] => sphere::closer(p, a, b)),
        2 => {
            each!([a, b, c, d] => black_box(sphere::arc_arc(a, b, c, d)) != Intersection::Disjoint)
        }
        _ => each!([p, ..] => sphere::point_polygon(p, &[ring]) == PolygonLocation::Inside),
    }
}

pub fn print() {
    let mut ratios = Ratios::beside("S2", "the sphere, ns", &[]);
    for (question, name) in QUESTIONS.into_iter().enumerate() {
        for class in &["uniform", "city", "tie"][..if question < 3 { 3 } else { 2 }] {
            let rng = &mut oracle::rng(question as u64);
            let queries: Vec<Query> = (0..QUERIES).map(|_| query(class, question, rng)).collect();
            // A star around most of the queries. S2 builds an index for a ring of over 32 vertices.
            let (centre, size) =
                if *class == "city" { ([0.9, 0.2], 1e-3) } else { ([0.0; 2], 1.0) };
            let corner = |i: u8| {
                let (angle, radius) = (
                    f64::from(i) * std::f64::consts::TAU / 32.0,
                    size * rng.random_range(1.0..1.4),
                );
                at(centre[0] + radius * angle.sin(), centre[1] + radius * angle.cos())
            };
            let ring: Vec<[f64; 3]> = (0..32).map(corner).collect();
            let (mut own, mut theirs) = (vec![0; QUERIES], vec![0; QUERIES]);
            // SAFETY: each pointer has that many items behind it, and the loop is dropped after its last use.
            let times = unsafe {
                let peer = s2_loop(ring.as_ptr(), ring.len());
                let times = race(&mut [
                    Box::new(|| ours(question, black_box(&queries), black_box(&ring), &mut own)),
                    Box::new(|| match question {
                        3 => s2_contains(peer, queries.as_ptr(), QUERIES, theirs.as_mut_ptr()),
                        _ => {
                            s2_ask(question as i32, queries.as_ptr(), QUERIES, theirs.as_mut_ptr())
                        }
                    }),
                ]);
                s2_drop_loop(peer);
                times
            };
            // S2 breaks ties of distances and of overlapping arcs, which we report.
            let is_reported = *class == "tie" && question > 0;
            assert!(own == theirs || is_reported, "{name} disagrees on {class}");
            assert!(
                question != 1 || !is_reported || own.iter().all(|&sign| sign == Sign::Zero as i8)
            );
            ratios.row(&format!("{name}, {class}"), [0, 1].map(|i| times[i] / QUERIES as f64), &[]);
        }
    }
    ratios.finish();
}
