//! A picture of a triangulation, coloured by height, or by size where it is flat.

use super::Input;
use crate::{NO_NEIGHBOUR, Triangulation};
use std::io::{self, Write};

const SIDE: f64 = 1200.0;
const MARGIN: f64 = 24.0;
const SHADES: usize = 48;
const RAMP: [[f64; 3]; 5] = [
    [250., 227., 160.],
    [243., 176., 120.],
    [160., 200., 180.],
    [105., 170., 195.],
    [88., 125., 185.],
];

/// Some viewers refuse a very long path.
const SEGMENTS_PER_PATH: usize = 4096;

/// The last points of `input` are those that the mesh added, and are marked.
pub fn write(out: impl Write, title: &str, input: &Input, mesh: &Triangulation) -> io::Result<()> {
    let mut out = io::BufWriter::new(out);
    let (at, [width, height]) = project(&input.points);
    let stroke = (40.0 / (mesh.triangles().len() as f64).sqrt()).clamp(0.02, 1.0);
    writeln!(
        out,
        r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width:.0} {height:.0}" stroke-linejoin="round" stroke-linecap="round">"#
    )?;
    writeln!(
        out,
        "<title>{}</title>\n<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>",
        escape(title)
    )?;
    writeln!(out, r##"<g stroke="#27364a" stroke-width="{stroke:.3}">"##)?;
    for (triangle, shade) in mesh.triangles().iter().zip(shades(input, &at, mesh.triangles())) {
        let [[ax, ay], [bx, by], [cx, cy]] = triangle.map(|point| at[point as usize]);
        let [red, green, blue] = colour(shade);
        writeln!(
            out,
            r##"<polygon points="{ax:.3},{ay:.3} {bx:.3},{by:.3} {cx:.3},{cy:.3}" fill="#{red:02x}{green:02x}{blue:02x}"/>"##
        )?;
    }
    writeln!(
        out,
        "</g>\n<g fill=\"none\" stroke=\"#16202e\" stroke-width=\"{:.3}\">",
        (3.0 * stroke).max(0.4)
    )?;
    for edges in outline(mesh).chunks(SEGMENTS_PER_PATH) {
        write!(out, "<path d=\"")?;
        for [[ax, ay], [bx, by]] in edges.iter().map(|edge| edge.map(|point| at[point as usize])) {
            write!(out, "M{ax:.3} {ay:.3}L{bx:.3} {by:.3}")?;
        }
        writeln!(out, "\"/>")?;
    }
    writeln!(out, "</g>\n<g fill=\"#d81e3f\">")?;
    let radius = (120.0 / (mesh.added().len() as f64).sqrt()).clamp(0.2, 3.0);
    for [x, y] in &at[at.len() - mesh.added().len()..] {
        writeln!(out, r#"<circle cx="{x:.3}" cy="{y:.3}" r="{radius:.2}"/>"#)?;
    }
    writeln!(out, "</g>\n</svg>")?;
    out.flush()
}

/// The segments, or without any the boundary.
fn outline(mesh: &Triangulation) -> Vec<[u32; 2]> {
    if !mesh.segments().is_empty() {
        return mesh.segments().to_vec();
    }
    let edges = mesh.triangles().iter().zip(mesh.neighbours()).flat_map(|(corners, neighbours)| {
        (0..3)
            .filter(|&i| neighbours[i] == NO_NEIGHBOUR)
            .map(|i| [corners[(i + 1) % 3], corners[(i + 2) % 3]])
    });
    edges.collect()
}

/// How far each value is above the least, and the greatest such distance. `shrink` avoids overflow.
fn offsets(values: impl Iterator<Item = f64> + Clone, shrink: f64) -> (Vec<f64>, f64) {
    let least = values.clone().fold(f64::MAX, f64::min);
    let offsets: Vec<f64> = values.map(|x| x * shrink - least * shrink).collect();
    let span = offsets.iter().copied().fold(0.0, f64::max);
    (offsets, span)
}

/// The points on the page, with y up, and the size of the page.
fn project(points: &[[f64; 3]]) -> (Vec<[f64; 2]>, [f64; 2]) {
    let is_huge = points.iter().any(|point| point[0].abs().max(point[1].abs()) > f64::MAX / 2.0);
    let [(xs, width), (ys, height)] = [0, 1].map(|axis| {
        offsets(points.iter().map(|point| point[axis]), if is_huge { 0.5 } else { 1.0 })
    });
    let scale = |offset: f64| offset / width.max(height) * SIDE;
    let at =
        xs.iter().zip(ys).map(|(&x, y)| [MARGIN + scale(x), MARGIN + scale(height - y)]).collect();
    (at, [width, height].map(|side| scale(side) + 2.0 * MARGIN))
}

/// Shades by rank, so that a few outliers do not take the whole ramp.
fn shades(input: &Input, at: &[[f64; 2]], triangles: &[[u32; 3]]) -> Vec<usize> {
    let is_flat = input.points.iter().all(|point| point[2] == input.points[0][2]);
    let measure = |triangle: &[u32; 3]| {
        let [a, b, c] = triangle.map(|point| at[point as usize]);
        let height =
            triangle.iter().map(|&point| input.points[point as usize][2] / 3.0).sum::<f64>();
        // Rounded, so that the triangles of a grid all get one shade.
        if is_flat {
            (exact_predicates::orient2d::plain(a, b, c).abs().log2() * 8.0).round()
        } else {
            -height
        }
    };
    let measures: Vec<f64> = triangles.iter().map(measure).collect();
    let mut levels = measures.clone();
    levels.sort_unstable_by(f64::total_cmp);
    levels.dedup();
    measures
        .iter()
        .map(|measure| levels.partition_point(|level| level < measure) * SHADES / levels.len())
        .collect()
}

fn colour(shade: usize) -> [u8; 3] {
    let position = (shade * (RAMP.len() - 1)) as f64 / SHADES as f64;
    let (from, to) = (RAMP[position as usize], RAMP[position as usize + 1]);
    [0, 1, 2].map(|i| (from[i] + (to[i] - from[i]) * position.fract()) as u8)
}

/// XML cannot hold control characters even as references.
fn escape(text: &str) -> String {
    let printable =
        text.replace(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'), "\u{fffd}");
    printable.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
