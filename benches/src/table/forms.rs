//! What each form of a formula costs, and further questions on unrounded points beside CGAL's exact kernel.

use super::figure;
use agreement::forms::in_circle;
use benches::{contenders::QUERIES, timing::race};
use exact_predicates::real::Real;
use exact_predicates::*;
use oracle::{Class, Predicate};
use std::hint::black_box;

macro_rules! each {
    ($queries:expr, $query:pat => $answer:expr) => {
        Box::new(|| black_box(&$queries).iter().for_each(|$query| _ = black_box($answer)))
    };
}

fn row(name: &str, times: &[f64]) {
    let cells: Vec<String> = times.iter().map(|time| figure(time / QUERIES as f64)).collect();
    println!("| {name} | {} |", cells.join(" | "));
}

pub fn print() {
    let (rng, classes) = (&mut oracle::rng(1), [Class::Uniform, Class::Grid, Class::Mirrored]);
    let rows = classes.map(|class| {
        (0..QUERIES)
            .map(|_| class.query(Predicate::Incircle, rng).try_into().unwrap())
            .collect::<Vec<[f64; 8]>>()
    });
    let plane = rows
        .each_ref()
        .map(|rows| rows.iter().map(|row| oracle::points::<2, 4>(row)).collect::<Vec<_>>());
    let space = classes.map(|class| {
        (0..QUERIES)
            .map(|_| oracle::points::<3, 5>(&class.query(Predicate::Insphere, rng)))
            .collect::<Vec<_>>()
    });
    // Thirds are no floats, and keep the ties.
    let reals = plane.each_ref().map(|all| {
        all.iter()
            .map(|own| own.map(|point| point.map(|x| Real::try_from(x).unwrap() / Real::from(3))))
            .collect::<Vec<_>>()
    });
    let unrounded = plane.each_ref().map(|all| {
        all.iter()
            .map(|own| own.map(|point| implicit::Point2::on_segment([0, 0], point, 0.1)))
            .collect::<Vec<_>>()
    });
    println!("| ns a call | uniform | a tie on a grid | a mirrored tie |\n|---|--:|--:|--:|");
    macro_rules! table {
        ($($name:literal, $queries:ident, $query:pat => $answer:expr;)+) => {$(
            row($name, &race(&mut [each!($queries[0], $query => $answer), each!($queries[1], $query => $answer), each!($queries[2], $query => $answer)]));
        )+};
    }
    let (weight, indices) = (black_box(1.0), black_box([6, 7, 0, 1, 4, 5, 2, 3, 8, 9]));
    table! {
        "`incircle`", plane, [a, b, c, d] => incircle(a, b, c, d);
        "`incircle::perturbed`", plane, [a, b, c, d] => incircle::perturbed(a, b, c, d, *indices.first_chunk().unwrap());
        "`incircle::value`", plane, [a, b, c, d] => incircle::value(a, b, c, d);
        "`incircle::implicit`, on segments", unrounded, [a, b, c, d] => incircle::implicit(a, b, c, d);
        "the same, as a user writes it", unrounded, [a, b, c, d] => in_circle::implicit(a, b, c, d);
        "`incircle::real`, on thirds", reals, [a, b, c, d] => incircle::real(a, b, c, d);
        "`power_test2d`", plane, [a, b, c, d] => power_test2d(a, weight, b, weight, c, weight, d, weight);
        "`power_test2d::perturbed`", plane, [a, b, c, d] => power_test2d::perturbed(a, weight, b, weight, c, weight, d, weight, *indices.first_chunk().unwrap());
        "`power_test2d_lexicographic`", plane, [a, b, c, d] => perturbed::power_test2d_lexicographic(a, weight, b, weight, c, weight, d, weight);
        "`power_test3d`", space, [a, b, c, d, e] => power_test3d(a, weight, b, weight, c, weight, d, weight, e, weight);
        "`power_test3d::perturbed`", space, [a, b, c, d, e] => power_test3d::perturbed(a, weight, b, weight, c, weight, d, weight, e, weight, indices);
        "`power_test3d_lexicographic`", space, [a, b, c, d, e] => perturbed::power_test3d_lexicographic(a, weight, b, weight, c, weight, d, weight, e, weight);
    }
    let mut batches = rows.each_ref().map(|rows| {
        let mut signs = vec![Sign::Zero; QUERIES];
        Box::new(move || in_circle::batch(black_box(rows), &mut signs).unwrap()) as Box<dyn FnMut()>
    });
    row("`batch` of a user's `incircle`", &race(&mut batches));
    #[cfg(feature = "cgal")]
    beside_cgal();
}

/// Each query makes its points, and asks once.
#[cfg(feature = "cgal")]
fn beside_cgal() {
    use implicit::Point3;
    use oracle::points::{Class::*, Construction, Kind};
    const QUERIES: usize = 512;
    fn ours(question: usize, x: &[f64]) -> Sign {
        let at = |start: usize| [x[start], x[start + 1], x[start + 2]];
        let on_segment = |i: usize| Point3::on_segment(at(7 * i), at(7 * i + 3), x[7 * i + 6]);
        let crossing = |i: usize| {
            Point3::line_plane(
                at(15 * i),
                at(15 * i + 3),
                at(15 * i + 6),
                at(15 * i + 9),
                at(15 * i + 12),
            )
            .unwrap()
        };
        match question {
            0 => implicit::insphere(
                &on_segment(0),
                &on_segment(1),
                &on_segment(2),
                &on_segment(3),
                &on_segment(4),
            ),
            1 => closer3d::implicit(&crossing(0), &crossing(1), &crossing(2)),
            _ => along3d::implicit(at(30), &crossing(0), &crossing(1)),
        }
    }
    println!();
    let mut ratios = super::ratios::Ratios::start("ns a query", &[]);
    let questions = [
        ("insphere on segments", Kind::OnSegment, 5),
        ("closer3d on crossings", Kind::Crossing, 3),
        ("along3d on crossings", Kind::Crossing, 2),
    ];
    for (question, (name, kind, count)) in questions.into_iter().enumerate() {
        for class in [Uniform, Decimal, Level, Turned] {
            let rng = &mut oracle::rng(question as u64);
            let mut query = || {
                let made: Vec<Construction> =
                    (0..count).map(|_| Construction::random(kind, class, 3, rng)).collect();
                let numbers = made.iter().flat_map(|own| {
                    own.points
                        .concat()
                        .into_iter()
                        .chain((question == 0).then_some(own.parameters[0]))
                });
                // In a plane, the direction is its normal as floats give it.
                let plane = &made[0].points[made[0].points.len().saturating_sub(3)..];
                let minor = |[x, y]: [usize; 2]| {
                    orient2d::plain(
                        [plane[0][x], plane[0][y]],
                        [plane[1][x], plane[1][y]],
                        [plane[2][x], plane[2][y]],
                    )
                };
                numbers
                    .chain(
                        (question == 2)
                            .then(|| [[1, 2], [2, 0], [0, 1]].map(minor))
                            .into_iter()
                            .flatten(),
                    )
                    .collect::<Vec<f64>>()
            };
            let numbers: Vec<f64> = (0..QUERIES).flat_map(|_| query()).collect();
            let (mut own, mut theirs) = ([0; QUERIES], [0; QUERIES]);
            let times = race(&mut [
                Box::new(|| {
                    black_box(&numbers)
                        .chunks(numbers.len() / QUERIES)
                        .zip(&mut own)
                        .for_each(|(x, sign)| *sign = ours(question, x) as i8)
                }),
                Box::new(|| benches::cgal::forms(question, &numbers, &mut theirs)),
            ]);
            assert!(own == theirs, "{name} disagrees on {class:?}");
            ratios.row(
                &format!("{name}, {class:?}"),
                [0, 1].map(|i| times[i] / QUERIES as f64),
                &[],
            );
        }
    }
    ratios.finish();
}
