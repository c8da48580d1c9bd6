//! What it costs to depend on the library: clean builds of small programs, in processor time.

use super::figure;
use benches::timing::median;
use std::{fs, path::Path, process::Command};

const ROUNDS: usize = 3;

const WITH_ROBUST: &str = "use robust::*;
fn main() {
    let x = |i: usize| std::env::args().count() as f64 * i as f64;
    let p = |i| Coord { x: x(i), y: x(i * i) };
    let q = |i| Coord3D { x: x(i), y: x(i * i), z: x(i * i * i) };
    println!(\"{:?}\", (orient2d(p(1), p(2), p(3)), incircle(p(1), p(2), p(3), p(4)),
        orient3d(q(1), q(2), q(3), q(4)), insphere(q(1), q(2), q(3), q(4), q(5))));
}";

const ON_POINT3: &str = "use exact_predicates::implicit::{Point3, orient3d};
fn main() {
    let p = |i: usize| [i, i * i, i * i * i].map(|n| (std::env::args().count() * n) as f64);
    let x = Point3::line_plane(p(0), p(1), p(2), p(3), p(5)).unwrap();
    println!(\"{:?}\", orient3d(&x, &Point3::new(p(2)), &Point3::new(p(3)), &Point3::new(p(4))));
}";

fn with_ours() -> String {
    WITH_ROBUST
        .replace("robust", "exact_predicates")
        .replace("Coord { x: x(i), y: x(i * i) }", "[x(i), x(i * i)]")
        .replace(
            "Coord3D { x: x(i), y: x(i * i), z: x(i * i * i) }",
            "[x(i), x(i * i), x(i * i * i)]",
        )
}

/// A program that calls a predicate of `count` numbers, named from `x0` on.
fn with_formula(count: usize, body: &str) -> String {
    let names: Vec<String> = (0..count).map(|i| format!("x{i}")).collect();
    format!(
        "exact_predicates::predicate! {{ fn f, try_f(p: [{}]) {{ {body} }} }}
        fn main() {{ println!(\"{{:?}}\", f(std::hint::black_box([0.1; {count}]))); }}",
        names.join(", ")
    )
}

/// Each minor of the last rows is named by its set of columns.
fn determinant_by_minors(order: usize) -> String {
    let mut sets: Vec<usize> = (1..1 << order).collect();
    sets.sort_by_key(|set| set.count_ones());
    let minors = sets.iter().map(|&set| {
        let row = order - set.count_ones() as usize;
        let columns = (0..order).filter(|column| set >> column & 1 == 1).enumerate();
        let terms = columns.map(|(i, column)| {
            let (sign, rest) = (if i == 0 { "" } else { ["+", "-"][i % 2] }, set ^ 1 << column);
            let cofactor = if rest == 0 { String::new() } else { format!("* m{rest}") };
            format!("{sign} x{} {cofactor}", row * order + column)
        });
        format!("let m{set} = {};\n", terms.collect::<String>())
    });
    format!("{} m{}", minors.collect::<String>(), (1 << order) - 1)
}

/// A balanced sum of these products, no two of them alike.
fn distinct_products(terms: std::ops::Range<usize>) -> String {
    let (start, middle) = (terms.start, terms.start + terms.len() / 2);
    if terms.len() == 1 {
        return format!("x{} * x{}", start % 32, 32 + start / 32);
    }
    format!("({}) + ({})", distinct_products(start..middle), distinct_products(middle..terms.end))
}

/// The user and system time of this process's finished children, on Linux.
fn seconds_of_children() -> f64 {
    let stat = fs::read_to_string("/proc/self/stat").expect("processor time is read from /proc");
    let fields = stat.rsplit(") ").next().unwrap_or_default().split(' ');
    fields.skip(13).take(2).flat_map(str::parse::<f64>).sum::<f64>() / 100.0
}

/// The seconds of a clean debug build, and of a clean release build.
fn measure(dependency: &str, source: &str) -> [f64; 2] {
    let folder = tempfile::tempdir().unwrap();
    let manifest = format!(
        "[package]\nname = 'user'\nedition = '2021'\n[[bin]]\nname = 'user'\npath = 'main.rs'\n[dependencies]\n{dependency}"
    );
    fs::write(folder.path().join("Cargo.toml"), manifest).unwrap();
    fs::write(folder.path().join("main.rs"), source).unwrap();
    ["dev", "release"].map(|profile| {
        let before = seconds_of_children();
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args([
            "build",
            "--quiet",
            "--offline",
            "--target-dir",
            "target",
            "--profile",
            profile,
        ]);
        assert!(cargo.current_dir(&folder).status().unwrap().success());
        seconds_of_children() - before
    })
}

pub fn print() {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../predicates");
    let ours = &format!("exact-predicates.path = '{}'", path.display());
    let rounds: Vec<_> = (0..ROUNDS)
        .map(|_| [measure("robust = '1.2'", WITH_ROBUST), measure(ours, &with_ours())])
        .collect();
    let [peer, four] = [0, 1].map(|program| {
        [0, 1].map(|profile| median(rounds.iter().map(|round| round[program][profile]).collect()))
    });
    println!("| clean build, seconds of processor time | debug | release | over `robust` |");
    println!("|---|--:|--:|--:|");
    let row = |name: &str, [debug, release]: [f64; 2]| {
        let ratio = figure((debug + release) / (peer[0] + peer[1]));
        println!("| {name} | {} | {} | {ratio}× |", figure(debug), figure(release));
    };
    row("the four predicates of `robust`", peer);
    row("our four", four);
    row("no call at all", measure(ours, "fn main() {}"));
    row("a crossing in space, and `orient3d` on it", measure(ours, ON_POINT3));
    row(
        "a 6 × 6 determinant by minors",
        measure(ours, &with_formula(36, &determinant_by_minors(6))),
    );
    row("4,095 nodes, none shared", measure(ours, &with_formula(64, &distinct_products(0..1024))));
}
