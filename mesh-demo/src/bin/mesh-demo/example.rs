//! The built-in example: a flange plate, with a decimal grid, a bore and two bolt circles. Nearly
//! every four neighbouring points lie on a circle, or within a rounding error of one.

use crate::job::{Job, Options};
use crate::{Summary, meshing, outputs::Outputs, progress::Progress};
use anyhow::Result;
use mesh_demo::{Outline, formats::Input};

const STEP: f64 = 0.1;
const HALF_WIDTH: i32 = 30;
const HALF_HEIGHT: i32 = 20;
const CHAMFER: i32 = 4;

/// A hole, with rings of points around it.
struct Bore {
    centre: [f64; 2],
    radii: &'static [f64],
    /// Its rings have 4 · 2^halvings points.
    halvings: u32,
}

/// Points on the unit circle, by halving angles. Unlike sines, square roots are the same everywhere.
fn directions(halvings: u32) -> Vec<[f64; 2]> {
    (0..halvings).fold(vec![[1.0, 0.0], [0.0, 1.0], [-1.0, 0.0], [0.0, -1.0]], |coarse, _| {
        let halve = |(&[ax, ay], &[bx, by]): (&[f64; 2], &[f64; 2])| {
            let length = ((ax + bx) * (ax + bx) + (ay + by) * (ay + by)).sqrt();
            [[ax, ay], [(ax + bx) / length, (ay + by) / length]]
        };
        coarse.iter().zip(coarse.iter().cycle().skip(1)).flat_map(halve).collect()
    })
}

fn bores() -> Vec<Bore> {
    let bolts = directions(1).into_iter().map(|[x, y]| Bore {
        centre: [1.4 * x, 1.4 * y],
        radii: &[0.13, 0.17, 0.22],
        halvings: 2,
    });
    let mounts = directions(0).into_iter().map(|[x, y]| Bore {
        centre: [2.3 * (x - y), 1.2 * (x + y)],
        radii: &[0.22, 0.27, 0.33, 0.4],
        halvings: 3,
    });
    let shaft = Bore { centre: [0.0; 2], radii: &[0.6, 0.65, 0.71, 0.78, 0.86, 0.95], halvings: 4 };
    bolts.chain(mounts).chain([shaft]).collect()
}

fn plate() -> Input {
    let (mut points, mut rings, bores) = (Vec::new(), Vec::new(), bores());
    let on_grid = |(i, j): (i32, i32)| [f64::from(i) * STEP, f64::from(j) * STEP, 0.0];
    let mut add = |new: Vec<[f64; 3]>| {
        points.extend(&new);
        ((points.len() - new.len()) as u32..points.len() as u32).collect::<Vec<u32>>()
    };
    let (w, h, c) = (HALF_WIDTH, HALF_HEIGHT, CHAMFER);
    let chamfer = (0..=c).map(|step| (w - step, h - c + step));
    let upper: Vec<_> = chamfer.clone().chain(chamfer.rev().map(|(i, j)| (-i, j))).collect();
    rings.push(add(upper
        .iter()
        .copied()
        .chain(upper.iter().map(|(i, j)| (-i, -j)))
        .map(on_grid)
        .collect()));
    for Bore { centre: [x, y], radii, halvings } in &bores {
        let circles = radii.iter().map(|r| {
            add(directions(*halvings)
                .iter()
                .map(|[dx, dy]| [x + r * dx, y + r * dy, 0.0])
                .collect())
        });
        rings.push(circles.collect::<Vec<_>>().swap_remove(0));
    }
    let is_clear = |[x, y, _]: &[f64; 3]| {
        bores.iter().all(|bore| {
            (x - bore.centre[0]).powi(2) + (y - bore.centre[1]).powi(2)
                > (bore.radii[bore.radii.len() - 1] + STEP / 2.0).powi(2)
        })
    };
    let grid = (-w..=w).flat_map(|i| (-h..=h).map(move |j| (i, j)));
    add(grid
        .filter(|(i, j)| i.abs() + j.abs() < w + h - c)
        .map(on_grid)
        .filter(is_clear)
        .collect());
    Input { points, outline: Some(Outline::Polygons(vec![rings])), ..Input::default() }
}

pub fn run() -> Result<Summary> {
    let options =
        Options { input: "A flange plate".into(), check: true, stats: true, ..Options::default() };
    let outputs = Outputs::plan(&["plate.svg".into()], 2, &options.input)?;
    meshing::triangulate(
        Job { options, input: plate(), outputs, progress: Progress::start(), threads: 1 },
        &Default::default(),
    )
}
