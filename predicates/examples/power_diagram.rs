//! The weighted Delaunay triangulation of a grid, and its power diagram as SVG.
//!
//! `cargo run --example power_diagram > diagram.svg`
//!
//! The weights depend on the row and the column alone, so the four corners of every square are a tie. The
//! lexicographic power test breaks all ties by one rule, and no triangle is flat.

use exact_predicates::perturbed::power_test2d_lexicographic;
use exact_predicates::{Sign, orient2d, power_test2d};
use std::collections::BTreeMap;

const SIDE: i32 = 12;

/// A position, and a squared radius.
type Site = ([f64; 2], f64);

/// Bowyer and Watson's method, from the first three sites, whose triangle holds all others. Also gives the
/// number of ties that it met.
fn triangulate(sites: &[Site]) -> (Vec<[usize; 3]>, usize) {
    let (mut triangles, mut ties) = (vec![[0, 1, 2]], 0);
    for (new, &(p, weight)) in sites.iter().enumerate().skip(3) {
        let mut edges = Vec::new();
        triangles.retain(|&corners @ [i, j, k]| {
            let [(a, aw), (b, bw), (c, cw)] = corners.map(|corner| sites[corner]);
            ties += usize::from(power_test2d(a, aw, b, bw, c, cw, p, weight) == Sign::Zero);
            let stays =
                power_test2d_lexicographic(a, aw, b, bw, c, cw, p, weight) == Sign::Negative;
            if !stays {
                edges.extend([[i, j], [j, k], [k, i]]);
            }
            stays
        });
        let rim = edges.iter().filter(|&&[from, to]| !edges.contains(&[to, from]));
        triangles.extend(rim.map(|&[from, to]| [from, to, new]));
    }
    (triangles, ties)
}

/// The point that has the same power to three sites. It is only drawn, so plain floats do.
fn power_centre([(a, aw), (b, bw), (c, cw)]: [Site; 3]) -> [f64; 2] {
    let row = |[x, y]: [f64; 2], weight: f64| {
        [x - a[0], y - a[1], ((x - a[0]).powi(2) + (y - a[1]).powi(2) - weight + aw) / 2.0]
    };
    let (u, v) = (row(b, bw), row(c, cw));
    let minor = |i: usize, j: usize| u[i] * v[j] - u[j] * v[i];
    [a[0] + minor(2, 1) / minor(0, 1), a[1] + minor(0, 2) / minor(0, 1)]
}

fn main() {
    let share = |line: i32| f64::from([0, 1, 3, 1][line as usize % 4]) / 16.0;
    let far = [[-1000.0, -1000.0], [1000.0, -1000.0], [0.0, 1000.0]].map(|corner| (corner, 0.0));
    let grid = (0..SIDE * SIDE)
        .map(|i| ([i % SIDE, i / SIDE].map(f64::from), share(i % SIDE) + share(i / SIDE)));
    let sites: Vec<Site> = far.into_iter().chain(grid).collect();
    let (triangles, ties) = triangulate(&sites);

    assert_eq!(triangles.len(), 2 * sites.len() - 5, "every site is a vertex");
    let mut centres = BTreeMap::new();
    for &corners @ [i, j, k] in &triangles {
        let own @ [(a, aw), (b, bw), (c, cw)] = corners.map(|corner| sites[corner]);
        assert_eq!(orient2d(a, b, c), Sign::Positive);
        assert!(
            sites
                .iter()
                .all(|&(p, weight)| power_test2d(a, aw, b, bw, c, cw, p, weight) != Sign::Positive)
        );
        centres.extend([[i, j], [j, k], [k, i]].map(|edge| (edge, power_centre(own))));
    }

    println!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="-0.5 -0.5 {SIDE} {SIDE}" width="420" fill="none">"#
    );
    println!(r##"<rect x="-1" y="-1" width="99" height="99" fill="#fff"/>"##);
    let line = |[x, y]: [f64; 2], [u, v]: [f64; 2]| format!("M{x:.3} {y:.3}L{u:.3} {v:.3}");
    let (mut mesh, mut diagram) = (String::new(), String::new());
    for (&[from, to], &centre) in
        centres.iter().filter(|(edge, _)| 2 < edge[0] && edge[0] < edge[1])
    {
        mesh += &line(sites[from].0, sites[to].0);
        diagram += &line(centre, centres[&[to, from]]);
    }
    println!(r##"<path d="{mesh}" stroke="#ccc" stroke-width="0.02"/>"##);
    println!(r##"<path d="{diagram}" stroke="#3b6fb6" stroke-width="0.04"/>"##);
    for ([x, y], weight) in &sites[3..] {
        println!(
            r##"<circle cx="{x}" cy="{y}" r="{:.3}" stroke="#d6604d" stroke-width="0.02"/>"##,
            weight.sqrt().max(0.03)
        );
    }
    println!("</svg>");
    eprintln!("{} triangles, after {ties} ties", triangles.len());
}
