//! A seeded hunt on all cores, far faster than the oracle allows: `soak MILLIONS [SEED]`.
//!
//! Each generated query gets its answer from the wide stage, or for shapes from the enumeration of
//! faces. Then it is asked again with its points shuffled and exactly scaled, where the laws give the
//! answer. One in some hundreds also goes to the oracle. Every one asked counts as a query.

use agreement::classify::{KINDS, answer, specified};
use exact_predicates::__checks::wide_sign;
use exact_predicates::{Sign, batch, incircle, insphere, orient2d, orient3d};
use oracle::crossings::{self, Question};
use oracle::{Generator, Predicate, dimensions};
use rand::Rng;
use std::process::ExitCode;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

const VARIANTS: usize = 24;
const AREAS: [&str; 6] = [
    "single calls",
    "batch",
    "classification",
    "unrounded points",
    "64-bit integers",
    "any dimension",
];

type Counts = [u64; AREAS.len()];

/// The lines of a test that fails.
type Failure = String;

/// Swaps two items, and negates the sign.
fn swap<T>(items: &mut [T], size: usize, sign: &mut i8, rng: &mut Generator) {
    let count = items.len() / size;
    let (i, step) = (rng.random_range(0..count), rng.random_range(1..count));
    (0..size).for_each(|axis| items.swap(i * size + axis, (i + step) % count * size + axis));
    *sign = -*sign;
}

/// Scales by a power of two, if that is exact.
fn rescale(coordinates: &mut [f64], rng: &mut Generator) {
    let reach = [3, 60, 1000][rng.random_range(0..3)];
    let factor = 2f64.powi(rng.random_range(-reach..=reach));
    if coordinates.iter().all(|&x| x * factor / factor == x) {
        coordinates.iter_mut().for_each(|x| *x *= factor);
    }
}

fn signs(rng: &mut Generator, counts: &mut Counts) -> Result<(), Failure> {
    let predicate = Predicate::ALL[rng.random_range(0..4)];
    let mut query = oracle::tricky_query(predicate, rng);
    let mut sign = match predicate {
        Predicate::Orient2d => wide_sign(orient2d::formula(), &query),
        Predicate::Orient3d => wide_sign(orient3d::formula(), &query),
        Predicate::Incircle => wide_sign(incircle::formula(), &query),
        Predicate::Insphere => wide_sign(insphere::formula(), &query),
    } as i8;
    let single =
        |query: &[f64]| format!("agreement::signs::single(Predicate::{predicate:?}, &{query:?});");
    if rng.random_ratio(1, 256) && predicate.sign(&query) != sign {
        return Err(single(&query));
    }
    // Long batches have blocks that skip steps.
    let count = if rng.random_ratio(1, 64) { 24 * VARIANTS } else { VARIANTS };
    let (mut all, mut expected, mut found) =
        (Vec::<f64>::new(), vec![0; count], vec![Sign::Zero; count]);
    for (i, expected) in expected.iter_mut().enumerate() {
        if agreement::signs::explain(predicate, &query).sign as i8 != sign {
            return Err(single(&query));
        }
        all.extend(&query);
        *expected = sign;
        swap(&mut query, predicate.dimension(), &mut sign, rng);
        if i % 8 == 7 {
            rescale(&mut query, rng);
        }
    }
    let (flat, solid) = (all.as_chunks::<2>().0, all.as_chunks::<3>().0);
    let outcome = match predicate {
        Predicate::Orient2d => batch::orient2d(flat.as_chunks().0, &mut found),
        Predicate::Orient3d => batch::orient3d(solid.as_chunks().0, &mut found),
        Predicate::Incircle => batch::incircle(flat.as_chunks().0, &mut found),
        Predicate::Insphere => batch::insphere(solid.as_chunks().0, &mut found),
    };
    if outcome.is_err() || !found.iter().map(|&sign| sign as i8).eq(expected) {
        let queries: Vec<_> = all.chunks(query.len()).collect();
        return Err(format!(
            "agreement::signs::batch(Predicate::{predicate:?}, &{queries:?}.map(Vec::from));"
        ));
    }
    counts[..2].iter_mut().for_each(|total| *total += count as u64);
    Ok(())
}

/// Swapping two axes, or scaling, moves no part of a shape.
fn shapes(rng: &mut Generator, counts: &mut Counts) -> Result<(), Failure> {
    let kind @ (dimension, first, second) = KINDS[rng.random_range(0..KINDS.len())];
    let mut query = match dimension {
        2 => oracle::sets::tricky::<2>(first + second, rng).concat(),
        _ => oracle::sets::tricky::<3>(first + second, rng).concat(),
    };
    let expected = specified(kind, &query);
    for _ in 0..6 {
        if answer(kind, &query) != expected {
            return Err(format!(
                "assert_eq!(format!(\"{{:?}}\", answer({kind:?}, &{query:?})), \"{expected:?}\");"
            ));
        }
        let axis = rng.random_range(1..dimension);
        query.chunks_mut(dimension).for_each(|point| point.swap(0, axis));
        rescale(&mut query, rng);
    }
    counts[2] += 6;
    Ok(())
}

/// Their generator needs big integers already, so each starts from the oracle's answer.
fn unrounded(rng: &mut Generator, counts: &mut Counts) -> Result<(), Failure> {
    let question = Question::ALL[rng.random_range(0..Question::ALL.len())];
    let mut query = crossings::tricky(question, rng);
    let mut sign = question.sign(&query);
    for _ in 0..VARIANTS {
        if agreement::implicit::sign(question, &query) != sign {
            let points: Vec<_> =
                query.iter().map(|point| format!("Definition(vec!{:?})", point.0)).collect();
            return Err(format!(
                "agreement::implicit::check(Question::{question:?}, &[{}]);",
                points.join(", ")
            ));
        }
        swap(&mut query, 1, &mut sign, rng);
        let mut all: Vec<f64> = query.iter().flat_map(|point| point.0.clone()).collect();
        rescale(&mut all, rng);
        query
            .iter_mut()
            .flat_map(|point| &mut point.0)
            .zip(all)
            .for_each(|(x, scaled)| *x = scaled);
    }
    counts[3] += VARIANTS as u64;
    Ok(())
}

/// Shifting all points along an axis keeps the sign, as far as the range allows.
fn integers(rng: &mut Generator, counts: &mut Counts) -> Result<(), Failure> {
    let predicate = Predicate::ALL[rng.random_range(0..4)];
    let (mut query, dimension) =
        (dimensions::tricky_integers(predicate, rng), predicate.dimension());
    let mut sign = dimensions::integer_sign(predicate, &query);
    for _ in 0..VARIANTS {
        if agreement::dimensions::integer_sign(predicate, &query) as i8 != sign {
            return Err(format!(
                "assert_eq!(integer_sign(Predicate::{predicate:?}, &{query:?}) as i8, {sign});"
            ));
        }
        swap(&mut query, dimension, &mut sign, rng);
        let shift = rng.random::<i64>() >> rng.random_range(0..64);
        if query.iter().all(|x| x.checked_add(shift).is_some()) {
            query.iter_mut().for_each(|x| *x += shift);
        }
    }
    counts[4] += VARIANTS as u64;
    Ok(())
}

fn in_dimension<const D: usize>(rng: &mut Generator, counts: &mut Counts) -> Result<(), Failure> {
    let mut points = dimensions::tricky::<D>(rng.random(), rng);
    let mut sign = dimensions::sign(&points);
    for _ in 0..VARIANTS {
        if agreement::dimensions::sign(&points) as i8 != sign {
            return Err(format!(
                "assert_eq!(agreement::dimensions::sign(&{points:?}) as i8, {sign});"
            ));
        }
        swap(&mut points, 1, &mut sign, rng);
        rescale(points.as_flattened_mut(), rng);
    }
    counts[5] += VARIANTS as u64;
    Ok(())
}

fn round(seed: u64) -> Result<Counts, Failure> {
    let (rng, mut counts) = (&mut oracle::rng(seed), [0; AREAS.len()]);
    (0..400).try_for_each(|_| signs(rng, &mut counts).and_then(|()| shapes(rng, &mut counts)))?;
    (0..20).try_for_each(|_| integers(rng, &mut counts))?;
    let checks = [
        in_dimension::<1>,
        in_dimension::<4>,
        in_dimension::<5>,
        in_dimension::<6>,
        in_dimension::<8>,
    ];
    checks[seed as usize % checks.len()](rng, &mut counts)?;
    (0..2).try_for_each(|_| unrounded(rng, &mut counts)).map(|()| counts)
}

fn main() -> ExitCode {
    let numbers: Result<Vec<u64>, _> = std::env::args().skip(1).map(|word| word.parse()).collect();
    let (millions, seed) = match numbers.as_deref() {
        Ok(&[millions]) => (millions, 0),
        Ok(&[millions, seed]) => (millions, seed),
        _ => {
            eprintln!("usage: soak MILLIONS [SEED]");
            return 2.into();
        }
    };
    let (next, failed, totals) =
        (AtomicU64::new(seed << 32), AtomicBool::new(false), [0; AREAS.len()].map(AtomicU64::new));
    let is_done =
        || totals.iter().map(|total| total.load(Relaxed)).sum::<u64>() / 1_000_000 >= millions;
    let hunt = || {
        while !failed.load(Relaxed) && !is_done() {
            match round(next.fetch_add(1, Relaxed)) {
                Ok(counts) => totals
                    .iter()
                    .zip(counts)
                    .for_each(|(total, count)| _ = total.fetch_add(count, Relaxed)),
                Err(test) => {
                    println!("this fails:\n{test}");
                    failed.store(true, Relaxed);
                }
            }
        }
    };
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    std::thread::scope(|scope| (0..cores).for_each(|_| _ = scope.spawn(hunt)));
    AREAS
        .iter()
        .zip(totals)
        .for_each(|(area, total)| println!("{:>13} {area}", total.into_inner()));
    u8::from(failed.into_inner()).into()
}
