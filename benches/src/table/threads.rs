//! Two threads over one.

use super::figure;
use benches::timing::{median, seconds};
use mesh_demo::Mesher;
use mesh_demo::check::{self, Demands};
use oracle::{sets, surfaces::Surface};

/// The processor time of this process so far, in seconds, on Linux.
fn processor_time() -> f64 {
    let stat = std::fs::read_to_string("/proc/self/stat").unwrap_or_default();
    let fields = stat.rsplit(") ").next().unwrap_or_default().split(' ');
    fields.skip(11).take(2).flat_map(str::parse::<f64>).sum::<f64>() / 100.0
}

/// With two threads, the time that is not covered twice over is that in which one worked alone.
fn row(name: &str, job: impl Fn(usize)) {
    let round = |_| {
        let (one, before) = (seconds(|| job(1)).0, processor_time());
        let two = seconds(|| job(2)).0;
        let busy = processor_time() - before;
        [one, two, (2.0 * two - busy).max(0.0) / busy]
    };
    let rounds: Vec<[f64; 3]> = (0..7).map(round).collect();
    let [one, two, serial] =
        [0, 1, 2].map(|i| median(rounds.iter().map(|round| round[i]).collect()));
    println!(
        "| {name} | {}× | {} | {} | {:.0}% |",
        figure(one / two),
        figure(1e3 * one),
        figure(1e3 * two),
        100.0 * serial.min(1.0)
    );
}

pub fn print() {
    let (rng, mesher) = (&mut oracle::rng(1), |threads| Mesher::new().threads(threads));
    let (flat, solid, circle) =
        (sets::uniform(1_000_000, rng), sets::uniform(500_000, rng), sets::circle(1_000_000));
    let (mesh, Surface { points, triangles }) =
        (mesh_demo::triangulate(&flat).unwrap(), Surface::tori(500));
    println!("| ms | two over one | one | two | serial share |\n|---|--:|--:|--:|--:|");
    row("2D Delaunay, a million uniform", |threads| {
        _ = mesher(threads).triangulate(&flat).unwrap()
    });
    row("2D Delaunay, a million on a circle", |threads| {
        _ = mesher(threads).triangulate(&circle).unwrap()
    });
    row("3D Delaunay, 500,000 uniform", |threads| {
        _ = mesher(threads).tetrahedralize(&solid).unwrap()
    });
    row("the check of the first", |threads| {
        _ = check::triangles(
            &flat,
            mesh.triangles(),
            Demands::delaunay().whole_hull().threads(threads),
        )
        .unwrap()
    });
    row("the repair of two tori, a million triangles", |threads| {
        _ = mesher(threads).repair(&points, &triangles).unwrap()
    });
}
