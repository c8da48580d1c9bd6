//! `Real` on chains of constructions. CGAL runs in a child process, which is ended at a time limit.

use super::figure;
use agreement::reals::Drawn;
use benches::{cgal, timing};
use exact_predicates::real::Real;
use oracle::drawings::Drawing;
use std::process::Command;

const SECONDS: u32 = 5;

/// `cgal::drawing`'s number for the clips on plain rationals.
const PLAIN: usize = 7;

/// The milliseconds for the tie and for a miss, unless one is past the limit.
fn ours(drawing: Drawing, size: usize) -> Option<[f64; 2]> {
    let (input, half) =
        (drawing.input(size, &mut oracle::rng(1)), Real::try_from(2f64.powi(-1000)).ok()?);
    let time = |miss: i8| {
        let (time, sign) = timing::milliseconds(|| {
            (drawing.tie::<Drawn>(size, &input).0 + &half * &half * miss).try_sign()
        });
        assert_eq!(sign.ok()? as i8, miss, "{drawing:?}");
        Some(time)
    };
    Some([time(0)?, time(1)?])
}

pub fn run_peer(kind: usize, miss: usize) {
    let (drawing, size) = Drawing::ALL[if kind == PLAIN { Drawing::Clips as usize } else { kind }];
    let input = drawing.input(size, &mut oracle::rng(1));
    let (time, sign) = timing::seconds(|| cgal::drawing(kind, size, miss == 1, &input));
    print!("{}{}", figure(1e3 * time), if sign as usize == miss { "" } else { " (wrong)" });
}

fn peer(kind: usize, miss: usize) -> String {
    let program = std::env::current_exe().expect("the program has a path");
    let mut child = Command::new("timeout");
    child.arg(SECONDS.to_string()).arg(program).args([
        "--drawing",
        &kind.to_string(),
        &miss.to_string(),
    ]);
    let output = child.output().expect("`timeout` is installed");
    match output.status.code() {
        Some(0) => String::from_utf8_lossy(&output.stdout).into(),
        Some(124) => format!("over {SECONDS},000"),
        _ => "fails".into(),
    }
}

pub fn print() {
    println!(
        "| drawing, ms | size | tie | missed | CGAL, tie | CGAL, missed | tie, at ten times the size |\n|---|{}",
        "--:|".repeat(6)
    );
    for (kind, (drawing, size)) in Drawing::ALL.into_iter().enumerate() {
        let [tie, missed] = ours(drawing, size).expect("it is within the limit").map(figure);
        let larger =
            ours(drawing, 10 * size).map_or("past the limit".into(), |times| figure(times[0]));
        let name = format!("{drawing:?}").to_lowercase();
        println!(
            "| {name} | {size} | {tie} | {missed} | {} | {} | {larger} |",
            peer(kind, 0),
            peer(kind, 1)
        );
    }
    let circles = (10..).take_while(|&size| ours(Drawing::Circles, size).is_some()).last();
    println!(
        "\nThe clips take {} ms on GMP's rationals. Circles go up to {}.",
        peer(PLAIN, 0),
        circles.unwrap_or(0)
    );
}
