//! The four predicates by the classes.

use benches::contenders::{self, Contender, QUERIES, Role};
use benches::timing::{geometric_mean, race};
use exact_predicates::Sign;
use oracle::{Class, Predicate};
use rand::Rng;
use std::hint::black_box;

/// Nanoseconds a call. `None` is a contender that is wrong here, or lacks the predicate.
pub struct Cell {
    pub predicate: Predicate,
    pub class: Class,
    times: Vec<Option<f64>>,
    batch: f64,
    best_peer: Option<f64>,
}

impl Cell {
    /// Our speed over that of the fastest correct peer.
    pub fn ratio(&self) -> Option<f64> {
        Some(self.best_peer? / self.times[0]?)
    }
}

fn measure(contenders: &[Contender], predicate: Predicate, class: Class) -> Cell {
    let queries = &contenders::queries(predicate, class);
    let truth = contenders::truth(predicate, queries);
    let mut signs = vec![Sign::Zero; QUERIES];
    contenders::batch(predicate, queries, &mut signs);
    assert!(signs.iter().map(|&sign| sign as i8).eq(truth.iter().copied()), "batch is wrong");
    let mut jobs: Vec<Box<dyn FnMut()>> =
        vec![Box::new(move || contenders::batch(predicate, black_box(queries), &mut signs))];
    let mut job_of = Vec::new();
    for contender in contenders {
        let run = contender.run[predicate as usize];
        let right = run
            .filter(|&run| contender.name == "plain" || contenders::is_right(run, queries, &truth));
        assert!(
            contender.role == Role::Peer || right.is_some() == run.is_some(),
            "{} is wrong",
            contender.name
        );
        job_of.push(right.map(|run| {
            let mut signs = vec![0; QUERIES];
            jobs.push(Box::new(move || run(black_box(queries), black_box(&mut signs))));
            jobs.len() - 1
        }));
    }
    let totals = race(&mut jobs);
    let times: Vec<_> =
        job_of.iter().map(|job| job.map(|job| totals[job] / QUERIES as f64)).collect();
    let peers = contenders.iter().zip(&times).filter(|(contender, _)| contender.role == Role::Peer);
    let best_peer = peers.filter_map(|(_, &time)| time).min_by(f64::total_cmp);
    Cell { predicate, class, times, batch: totals[0] / QUERIES as f64, best_peer }
}

pub fn print() -> Vec<Cell> {
    let contenders = contenders::all();
    let names: Vec<_> = contenders.iter().map(|contender| contender.name).collect();
    println!("| ns a call | class | ratio | {} | batch |", names.join(" | "));
    println!("|---|---|{}", "--:|".repeat(names.len() + 2));
    let mut cells = Vec::new();
    for predicate in Predicate::ALL {
        for class in Class::ALL {
            let cell = measure(&contenders, predicate, class);
            print!(
                "| {} | {} | {} |",
                predicate.name(),
                class.name(),
                cell.ratio().map_or("–".into(), super::ratio)
            );
            for (contender, time) in contenders.iter().zip(&cell.times) {
                let absent =
                    if contender.run[predicate as usize].is_some() { "wrong" } else { "–" };
                print!(" {} |", time.map_or(absent.into(), super::figure));
            }
            println!(" {} |", super::figure(cell.batch));
            cells.push(cell);
        }
    }
    summarize(&cells, &names);
    print_batches(&contenders[0]);
    cells
}

/// `batch` where one query in ten is hard, and on an array that fits in no cache.
fn print_batches(ours: &Contender) {
    println!(
        "\n| `batch` | one in ten hard, over single calls | 400 MB, as a share of the speed of summing it |"
    );
    println!("|---|--:|--:|");
    for predicate in Predicate::ALL {
        let rng = &mut oracle::rng(1);
        let mut query = |_| {
            let class = if rng.random_ratio(1, 10) { rng.random_range(1..5) } else { 0 };
            Class::ALL[class].query(predicate, rng)
        };
        let mixed: &Vec<f64> = &(0..QUERIES).flat_map(&mut query).collect();
        let single = ours.run[predicate as usize].expect("we have all four");
        let (mut signs, mut bytes) = (vec![Sign::Zero; QUERIES], vec![0; QUERIES]);
        let times = race(&mut [
            Box::new(|| contenders::batch(predicate, black_box(mixed), &mut signs)),
            Box::new(|| single(black_box(mixed), black_box(&mut bytes))),
        ]);
        let copies = 50_000_000 / mixed.len();
        let large = &contenders::queries(predicate, Class::Uniform).repeat(copies);
        let mut signs = vec![Sign::Zero; copies * QUERIES];
        let streamed = race(&mut [
            Box::new(|| contenders::batch(predicate, black_box(large), &mut signs)),
            Box::new(|| _ = black_box(black_box(large).iter().fold(0, |sum, x| sum ^ x.to_bits()))),
        ]);
        println!(
            "| {} | {} | {:.0}% |",
            predicate.name(),
            super::ratio(times[1] / times[0]),
            100.0 * streamed[1] / streamed[0]
        );
    }
}

fn summarize(cells: &[Cell], names: &[&str]) {
    let time =
        |cell: &Cell, name: &str| cell.times[names.iter().position(|&other| other == name)?];
    let row = |label: &str, classes: &[Class], ratio: &dyn Fn(&Cell) -> Option<f64>| {
        let ratios: Vec<f64> =
            cells.iter().filter(|cell| classes.contains(&cell.class)).filter_map(ratio).collect();
        let least = ratios.iter().copied().fold(f64::INFINITY, f64::min);
        println!("| {label} | {} | {:.2}× | {least:.2}× |", ratios.len(), geometric_mean(&ratios));
    };
    let [easy, hard, extreme, parts] = [0..1, 1..5, 5..8, 8..13].map(|own| &Class::ALL[own]);
    println!("\n| speed | cells | geometric mean | lowest |\n|---|--:|--:|--:|");
    row("single calls over the best peer, easy", easy, &Cell::ratio);
    row("single calls over the best peer, hard", hard, &Cell::ratio);
    row("single calls over the best peer, parts", parts, &Cell::ratio);
    row("the same on mirrored, revolved and turned alone", &parts[..3], &Cell::ratio);
    row("single calls over the best peer, hard and parts", &[hard, parts].concat(), &Cell::ratio);
    row("single calls over the best peer, extreme", extreme, &Cell::ratio);
    row("`batch` over the best peer, easy", easy, &|cell| Some(cell.best_peer? / cell.batch));
    row("`batch` over single calls, hard", hard, &|cell| Some(time(cell, "ours")? / cell.batch));
    row("`batch` over single calls, parts", parts, &|cell| Some(time(cell, "ours")? / cell.batch));
    row("`compat` over `robust`, where that is right", &Class::ALL, &|cell| {
        Some(time(cell, "robust")? / time(cell, "compat")?)
    });
    #[cfg(feature = "cgal")]
    for (label, classes) in [("easy", easy), ("hard", hard), ("parts", parts)] {
        row(
            &format!("the C file over the faster port of `predicates.c`, {label}"),
            classes,
            &|cell| {
                let ports = ["robust", "geometry-predicates"]
                    .into_iter()
                    .filter_map(|name| time(cell, name));
                Some(ports.min_by(f64::total_cmp)? / time(cell, "C file")?)
            },
        );
    }
    row("a user's `incircle` over ours", &Class::ALL, &|cell| {
        Some(time(cell, "ours")? / time(cell, "user-written")?)
    });
}
