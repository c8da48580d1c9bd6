//! Delaunay meshes. Each run is a process of its own, so that its peak memory can be read.

use super::{figure, ratio};
use benches::timing::{median, seconds};
use mesh_demo::formats::{Format, TableOptions, obj};
use oracle::sets;
use spade::Triangulation;
use std::{fmt::Write, process::Command, time::Instant};

const ROUNDS: usize = 5;

enum Points {
    Plane(Vec<[f64; 2]>),
    Space(Vec<[f64; 3]>),
}

type Generate = fn(&mut oracle::Generator) -> Points;

const SETS: [(&str, Generate); 10] = [
    ("2D, a million uniform", |rng| Points::Plane(sets::uniform(1_000_000, rng))),
    ("2D, a 1000² decimal grid", |_| Points::Plane(sets::decimal_grid(1000))),
    ("2D, a 1000² grid of whole numbers", |_| {
        Points::Plane((0..1_000_000).map(|i| [i % 1000, i / 1000].map(f64::from)).collect())
    }),
    ("2D, 100,000 on a circle", |_| Points::Plane(sets::circle(100_000))),
    ("2D, 100,000 on two lines", |rng| Points::Plane(sets::two_lines(100_000, rng))),
    ("2D, 500,000 in clusters", |rng| Points::Plane(sets::clusters(500_000, rng))),
    ("3D, 500,000 uniform", |rng| Points::Space(sets::uniform(500_000, rng))),
    ("3D, a 50³ decimal grid", |_| Points::Space(sets::decimal_grid(50))),
    ("3D, 200,000 of a mirrored part", |rng| Points::Space(sets::mirrored(200_000, rng))),
    ("3D, 200,000 of a revolved part", |rng| Points::Space(sets::revolved(200_000, rng))),
];

const NAMES: [&str; 4] = ["ours", "delaunator", "spade", "CGAL"];

/// The process's peak resident memory in bytes, where the system tells.
fn peak_memory() -> f64 {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let kilobytes = status
        .lines()
        .find_map(|line| line.strip_prefix("VmHWM:")?.split_whitespace().next()?.parse().ok());
    kilobytes.unwrap_or(f64::NAN) * 1024.0
}

/// Prints the seconds, the bytes a point beyond the input, and the number of cells.
fn report(points: usize, mesh: impl FnOnce() -> usize) {
    let (before, start) = (peak_memory(), Instant::now());
    let cells = mesh();
    println!(
        "{} {} {cells}",
        start.elapsed().as_secs_f64(),
        (peak_memory() - before) / points as f64
    );
}

/// Runs in the child. It prints nothing if the contender cannot take the set.
pub fn run_one(set: usize, contender: usize) {
    match (SETS[set].1(&mut oracle::rng(1)), NAMES[contender]) {
        (Points::Plane(points), "ours") => {
            report(points.len(), || mesh_demo::triangulate(&points).unwrap().triangles().len())
        }
        (Points::Plane(points), "delaunator") => {
            let theirs: Vec<_> = points.iter().map(|&[x, y]| delaunator::Point { x, y }).collect();
            report(points.len(), || delaunator::triangulate(&theirs).len());
        }
        (Points::Plane(points), "spade") => {
            let theirs: Vec<_> = points.iter().map(|&[x, y]| spade::Point2::new(x, y)).collect();
            report(points.len(), || {
                spade::DelaunayTriangulation::<_>::bulk_load(theirs).unwrap().num_inner_faces()
            });
        }
        (Points::Space(points), "ours") => report(points.len(), || {
            let mesh = mesh_demo::tetrahedralize(&points).unwrap();
            mesh.tetrahedra().len() + mesh.hull().len()
        }),
        #[cfg(feature = "cgal")]
        (Points::Plane(points), "CGAL") => {
            report(points.len(), || benches::cgal::triangulate(&points))
        }
        #[cfg(feature = "cgal")]
        (Points::Space(points), "CGAL") => {
            report(points.len(), || benches::cgal::tetrahedralize(&points))
        }
        _ => {}
    }
}

fn run_child(set: usize, contender: usize) -> Option<[f64; 3]> {
    let mut child = Command::new(std::env::current_exe().expect("this program has a path"));
    let output = child
        .args(["--mesh", &set.to_string(), &contender.to_string()])
        .output()
        .expect("the child starts");
    assert!(output.status.success(), "{} failed on {}", NAMES[contender], SETS[set].0);
    let numbers: Vec<f64> =
        String::from_utf8_lossy(&output.stdout).split_whitespace().flat_map(str::parse).collect();
    numbers.try_into().ok()
}

pub fn print() {
    println!(
        "| Delaunay: ms (bytes a point) | ratio | {} |\n|---|{}",
        NAMES.join(" | "),
        "--:|".repeat(5)
    );
    for (set, (name, _)) in SETS.iter().enumerate() {
        let mut runs: [Vec<[f64; 3]>; 4] = Default::default();
        for round in 0..ROUNDS {
            for (contender, runs) in runs.iter_mut().enumerate() {
                // A run that takes many seconds has lost, and is not repeated.
                if round == 0 || runs.first().is_some_and(|first| first[0] < 10.0) {
                    runs.extend(run_child(set, contender));
                }
            }
        }
        let (cells, mut best, mut row) = (runs[0][0][2], f64::INFINITY, String::new());
        let seconds = |runs: &[[f64; 3]]| median(runs.iter().map(|run| run[0]).collect());
        for (contender, runs) in runs.iter().enumerate() {
            // All triangulations of a plane set are the same size. In space, ties leave a choice.
            let is_wrong = |run: &[f64; 3]| run[2] != cells && name.starts_with("2D");
            row += &match runs.first() {
                None => " – |".into(),
                Some(run) if is_wrong(run) => " wrong |".into(),
                Some(run) => {
                    best = if contender > 0 { best.min(seconds(runs)) } else { best };
                    format!(" {} ({:.0}) |", figure(seconds(runs) * 1e3), run[1])
                }
            };
        }
        println!(
            "| {name} | {} |{row}",
            if best.is_finite() { ratio(best / seconds(&runs[0])) } else { "–".into() }
        );
    }
}

/// Files beside meshing, growth with size, and long segments.
pub fn print_scale() {
    let (mut rng, folder) = (oracle::rng(1), tempfile::tempdir().unwrap());
    let (points, many) =
        (sets::uniform::<2>(1_000_000, &mut rng), sets::uniform::<2>(10_000_000, &mut rng));
    let csv = points.iter().fold(String::from("x,y\n"), |mut csv, [x, y]| {
        writeln!(csv, "{x},{y}").map(|()| csv).unwrap()
    });
    let (source, target) = (folder.path().join("in.csv"), folder.path().join("out.obj"));
    std::fs::write(&source, csv).unwrap();
    let (mut files, mut growth) = (Vec::new(), Vec::new());
    for _ in 0..3 {
        let read = || {
            Format::Csv
                .read(
                    std::fs::read(&source).unwrap(),
                    &TableOptions::default(),
                    || unreachable!(),
                    mesh_demo::formats::lidar::decompress,
                )
                .unwrap()
        };
        let (reading, input) = seconds(read);
        let (meshing, mesh) = seconds(|| mesh_demo::triangulate(&points).unwrap());
        let (writing, ()) = seconds(|| {
            obj::write(std::fs::File::create(&target).unwrap(), &input.points, mesh.triangles())
                .unwrap()
        });
        std::fs::remove_file(&target).unwrap();
        files.push((reading + writing) / meshing);
        growth.push(seconds(|| mesh_demo::triangulate(&many).unwrap()).0 / 10.0 / meshing);
    }
    let mut ruled = points.clone();
    ruled.extend((0..10_000).flat_map(|i| [-1.0, 1.0].map(|x| [x, f64::from(i) / 4999.5 - 1.0])));
    let segments = (0..10_000).map(|i| [1_000_000 + 2 * i, 1_000_001 + 2 * i]).collect();
    let outline = mesh_demo::Outline::Segments { segments, holes: Vec::new() };
    let cutting = seconds(|| {
        mesh_demo::Mesher::new().keep_hull(true).triangulate_inside(&ruled, &outline).unwrap()
    })
    .0;
    println!("| a million uniform points in 2D | |\n|---|--:|");
    println!("| reading CSV and writing OBJ, over meshing | {}× |", figure(median(files)));
    println!("| time a point at ten million, over that at one | {}× |", figure(median(growth)));
    println!("| with 10,000 segments across them | {} s |", figure(cutting));
}
