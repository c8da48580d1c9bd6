//! Unrounded points, against the exact solutions of their defining equations.

use exact_predicates::implicit::{self, Axis, Point2, Point3};
use oracle::crossings::{self, Definition, Question, compare_along, orient_on};
use rand::Rng;

pub fn flat(definition: &Definition) -> Option<Point2> {
    match *definition.0.as_chunks::<2>().0 {
        [a, b, c, d] => Point2::line_line(a, b, c, d),
        ref plain => Some(Point2::new(plain[0])),
    }
}

pub fn solid(definition: &Definition) -> Option<Point3> {
    match *definition.0.as_chunks::<3>().0 {
        [p, q, a, b, c] => Point3::line_plane(p, q, a, b, c),
        [a, b, c, d, e, f, g, h, i] => Point3::three_planes([a, b, c], [d, e, f], [g, h, i]),
        ref plain => Some(Point3::new(plain[0])),
    }
}

/// The library's answer.
pub fn sign(question: Question, query: &[Definition]) -> i8 {
    let (flat, solid) = (|i: usize| flat(&query[i]).unwrap(), |i: usize| solid(&query[i]).unwrap());
    match question {
        Question::Compare2d => flat(0).cmp(&flat(1)) as i8,
        Question::Orient2d => implicit::orient2d(&flat(0), &flat(1), &flat(2)) as i8,
        Question::Incircle => implicit::incircle(&flat(0), &flat(1), &flat(2), &flat(3)) as i8,
        Question::Compare3d => solid(0).cmp(&solid(1)) as i8,
        Question::Projection => {
            implicit::orient2d_along(Axis::Z, &solid(0), &solid(1), &solid(2)) as i8
        }
        Question::Orient3d => implicit::orient3d(&solid(0), &solid(1), &solid(2), &solid(3)) as i8,
    }
}

/// Whether the point exists, and how it rounds.
pub fn construction(definition: &Definition) {
    let found = match definition.dimension() {
        2 => flat(definition).map(|point| point.round().to_vec()),
        _ => solid(definition).map(|point| point.round().to_vec()),
    };
    assert_eq!(
        found,
        definition.homogeneous().map(|row| crossings::rounded(&row)),
        "{definition:?}"
    );
}

/// The question, and the others that its points allow.
pub fn check(question: Question, query: &[Definition]) {
    let truth = question.sign(query);
    assert_eq!(sign(question, query), truth, "{question:?} of {query:?}");
    construction(&query[0]);
    let (flat, solid) = (|i: usize| flat(&query[i]).unwrap(), |i: usize| solid(&query[i]).unwrap());
    let along = |axes: usize| {
        (0..axes).map(|axis| compare_along(query, axis)).chain([i8::from(truth == 0)]).collect()
    };
    let (found, expected): (Vec<i8>, Vec<i8>) = match question {
        Question::Compare2d => {
            let (a, b) = (flat(0), flat(1));
            (vec![a.cmp_x(&b) as i8, a.cmp_y(&b) as i8, (a == b).into()], along(2))
        }
        Question::Compare3d => {
            let (a, b) = (solid(0), solid(1));
            (
                vec![a.cmp_x(&b) as i8, a.cmp_y(&b) as i8, a.cmp_z(&b) as i8, (a == b).into()],
                along(3),
            )
        }
        Question::Projection => (
            [Axis::X, Axis::Y]
                .map(|axis| implicit::orient2d_along(axis, &solid(0), &solid(1), &solid(2)) as i8)
                .into(),
            vec![orient_on(query, &[1, 2]), orient_on(query, &[2, 0])],
        ),
        Question::Incircle => (
            vec![implicit::incircle_lexicographic(&flat(0), &flat(1), &flat(2), &flat(3)) as i8],
            vec![if truth == 0 { raised_lifts(query, [0, 1]) } else { truth }],
        ),
        Question::Orient2d | Question::Orient3d => return,
    };
    assert_eq!(found, expected, "beside {question:?} of {query:?}");
}

/// The first cofactor that is not zero, from the last point in lexicographic order down.
pub fn raised_lifts(query: &[Definition], axes: [usize; 2]) -> i8 {
    let mut order = [0, 1, 2, 3];
    let along = |i: usize, j: usize, axis| {
        compare_along(&[query[i].clone(), query[j].clone()], axis).cmp(&0)
    };
    order.sort_by(|&i, &j| along(i, j, axes[0]).then(along(i, j, axes[1])));
    let cofactors = order.iter().rev().map(|&row| {
        let others = [&query[..row], &query[row + 1..]].concat();
        orient_on(&others, &axes) * [1, -1][row % 2]
    });
    cofactors.into_iter().find(|&sign| sign != 0).unwrap_or(0)
}

pub fn random(rng: &mut impl Rng) {
    let question = Question::ALL[rng.random_range(0..Question::ALL.len())];
    let query = crossings::tricky(question, rng);
    check(question, &query);
    // A copied coordinate or point often leaves no crossing.
    let mut spoiled = query[0].clone();
    let (d, count) = (spoiled.dimension(), spoiled.0.len() / spoiled.dimension());
    let (from, to) = (rng.random_range(0..count), rng.random_range(0..count));
    spoiled.0.copy_within(from * d..from * d + rng.random_range(1..=d), to * d);
    construction(&spoiled);
    construction(&Definition::whole(d, rng));
}
