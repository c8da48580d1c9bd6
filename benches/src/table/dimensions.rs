//! 64-bit integers beside apfp, and any dimension beside CGAL.

use super::{figure, ratios::Ratios};
use apfp::geometry::i64 as peer;
use benches::contenders::{QUERIES, of_apfp};
use benches::timing::race;
use exact_predicates::integer;
use oracle::Predicate;
use oracle::dimensions::{IntegerClass, integer_sign};
use std::hint::black_box;

fn each<const K: usize>(points: &[[i64; 2]], signs: &mut [i8], sign: impl Fn([[i64; 2]; K]) -> i8) {
    signs
        .iter_mut()
        .zip(black_box(points).as_chunks().0)
        .for_each(|(own, &query)| *own = sign(query));
}

/// It is right only while the products fit.
fn bare([a, b, c]: [[i64; 2]; 3]) -> i8 {
    let offset = |p: [i64; 2], axis: usize| i128::from(p[axis].wrapping_sub(c[axis]));
    (offset(a, 0) * offset(b, 1)).cmp(&(offset(a, 1) * offset(b, 0))) as i8
}

pub fn print_integers() {
    let mut ratios = Ratios::beside("apfp", "`i64`, ns", &["bare `i128`"]);
    let coord = |[x, y]: [i64; 2]| peer::Coord::new(x, y);
    for (predicate, class) in [Predicate::Orient2d, Predicate::Incircle]
        .into_iter()
        .flat_map(|own| IntegerClass::ALL.map(|class| (own, class)))
    {
        let rng = &mut oracle::rng(1);
        let queries: Vec<_> = (0..QUERIES).map(|_| class.query(predicate, rng)).collect();
        let (all, is_lifted) = (queries.concat(), predicate.is_lifted());
        let (points, mut signs) = (all.as_chunks().0, [[2; QUERIES]; 3]);
        let [own, theirs, plain] = &mut signs;
        let times = race(&mut [
            Box::new(|| match is_lifted {
                false => each(points, own, |[a, b, c]| integer::orient2d(a, b, c) as i8),
                true => each(points, own, |[a, b, c, d]| integer::incircle(a, b, c, d) as i8),
            }),
            Box::new(|| match is_lifted {
                false => each(points, theirs, |[a, b, c]| {
                    of_apfp(peer::orient2d(&coord(a), &coord(b), &coord(c)))
                }),
                true => each(points, theirs, |[a, b, c, d]| {
                    of_apfp(peer::incircle(&coord(a), &coord(b), &coord(c), &coord(d)))
                }),
            }),
            Box::new(|| each(points, plain, bare)),
        ]);
        let is_right =
            signs.map(|signs| queries.iter().map(|query| integer_sign(predicate, query)).eq(signs));
        assert!(is_right[0] && is_right[1], "{predicate:?} on {class:?}: {is_right:?}");
        let plain = if is_lifted {
            "–".into()
        } else if is_right[2] {
            figure(times[2] / QUERIES as f64)
        } else {
            "wrong".into()
        };
        ratios.row(
            &format!("{predicate:?}, {class:?}"),
            [0, 1].map(|i| times[i] / QUERIES as f64),
            &[plain],
        );
    }
    ratios.finish();
}

#[cfg(feature = "cgal")]
pub fn print() {
    fn rows<const D: usize>(ratios: &mut Ratios) {
        const QUERIES: usize = 512;
        for (name, is_lifted) in [("orient", false), ("insphere", true)] {
            for class in &oracle::Class::ALL[..4] {
                let rng = &mut oracle::rng(1);
                let points: &Vec<_> = &(0..QUERIES)
                    .flat_map(|_| oracle::dimensions::query::<D>(*class, is_lifted, rng))
                    .collect();
                let (mut own, mut theirs) = ([0; QUERIES], [0; QUERIES]);
                let times = race(&mut [
                    Box::new(|| {
                        let queries = black_box(points).chunks(points.len() / QUERIES);
                        own.iter_mut().zip(queries).for_each(|(sign, query)| {
                            *sign = agreement::dimensions::sign(query) as i8
                        })
                    }),
                    Box::new(|| benches::cgal::any_dimension(is_lifted, points, &mut theirs)),
                ]);
                assert!(own == theirs, "{name} disagrees on {class:?} in {D}D");
                ratios.row(
                    &format!("{name} in {D}, {class:?}"),
                    [0, 1].map(|i| times[i] / QUERIES as f64),
                    &[],
                );
            }
        }
    }
    let mut ratios = Ratios::start("any dimension, ns", &[]);
    [rows::<4>, rows::<5>, rows::<6>].into_iter().for_each(|rows| rows(&mut ratios));
    ratios.finish();
}
