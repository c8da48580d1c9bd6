//! Signs on unrounded points, beside CGAL's exact kernel.

use super::ratios::Ratios;
use agreement::implicit::{flat, sign, solid};
use benches::{cgal::Crossings, timing::race};
use exact_predicates::implicit::{self, Point2, Point3};
use oracle::crossings::{Class, Definition, Question};
use std::hint::black_box;

const QUERIES: usize = 512;

fn again(question: Question, flat: &[Point2], solid: &[Point3], signs: &mut [i8]) {
    macro_rules! each {
        ($points:ident, $query:pat => $sign:expr) => {
            $points.as_chunks().0.iter().zip(signs).for_each(|($query, sign)| *sign = $sign as i8)
        };
    }
    match question {
        Question::Compare2d => each!(flat, [a, b] => a.cmp(b)),
        Question::Orient2d => each!(flat, [a, b, c] => implicit::orient2d(a, b, c)),
        Question::Incircle => each!(flat, [a, b, c, d] => implicit::incircle(a, b, c, d)),
        Question::Compare3d => each!(solid, [a, b] => a.cmp(b)),
        _ => each!(solid, [a, b, c, d] => implicit::orient3d(a, b, c, d)),
    }
}

pub fn print() {
    // CGAL has no single call for the orientation of a projection.
    for questions in [&Question::ALL[..3], &[Question::Compare3d, Question::Orient3d]] {
        let mut ratios = Ratios::start("ns a query", &[]);
        for (&question, class) in
            questions.iter().flat_map(|question| Class::ALL.map(|class| (question, class)))
        {
            let rng = &mut oracle::rng(question as u64);
            let queries: Vec<Vec<Definition>> =
                (0..QUERIES).map(|_| class.query(question, rng)).collect();
            let of =
                |d: usize| queries.iter().flatten().filter(move |point| point.dimension() == d);
            let (flat, solid): (Vec<_>, Vec<_>) =
                (of(2).flat_map(flat).collect(), of(3).flat_map(solid).collect());
            let peer = Crossings::new(question, &queries);
            let mut signs = [[0; QUERIES]; 4];
            let [fresh, their_fresh, cached, their_cached] = &mut signs;
            let times = race(&mut [
                Box::new(|| {
                    fresh
                        .iter_mut()
                        .zip(black_box(&queries))
                        .for_each(|(own, query)| *own = sign(question, query))
                }),
                Box::new(|| peer.ask(true, their_fresh)),
                Box::new(|| again(question, black_box(&flat), black_box(&solid), cached)),
                Box::new(|| peer.ask(false, their_cached)),
            ]);
            assert!(
                signs.iter().all(|other| *other == signs[0]),
                "{question:?} disagrees on {class:?}"
            );
            for (state, times) in ["fresh", "again"].iter().zip(times.as_chunks::<2>().0) {
                ratios.row(
                    &format!("{question:?}, {class:?}, {state}"),
                    times.map(|time| time / QUERIES as f64),
                    &[],
                );
            }
        }
        ratios.finish();
    }
}
