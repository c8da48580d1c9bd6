//! The ratios as a bar chart, on a logarithmic scale.

use super::signs::Cell;
use std::fmt::Write;

const CLASSES: f64 = oracle::Class::ALL.len() as f64;
const ROW: f64 = 22.0;
const PANEL: f64 = 230.0;
const LEFT: f64 = 70.0;
const TOP: f64 = 56.0;
const PER_DOUBLING: f64 = 30.0;

pub fn svg(cells: &[Cell]) -> Result<String, std::fmt::Error> {
    let (width, height) = (LEFT + 4.0 * PANEL, TOP + CLASSES * ROW + 12.0);
    let mut svg = format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" font-family="sans-serif" font-size="12">"#
    );
    writeln!(svg, "\n<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>")?;
    writeln!(
        svg,
        r#"<text x="8" y="18">Speed over the fastest correct peer, on a logarithmic scale. Left of the line is a loss.</text>"#
    )?;
    for cell in cells {
        let (x, y) = (
            LEFT + PANEL * f64::from(cell.predicate as u8) + PER_DOUBLING,
            TOP + ROW * f64::from(cell.class as u8),
        );
        if cell.class as u8 == 0 {
            writeln!(
                svg,
                r#"<text x="{x}" y="{}" font-weight="bold">{}</text>"#,
                y - 10.0,
                cell.predicate.name()
            )?;
            writeln!(svg, r##"<path d="M{x} {}v{}" stroke="#333"/>"##, y - 3.0, CLASSES * ROW)?;
        }
        if cell.predicate as u8 == 0 {
            writeln!(svg, r#"<text x="8" y="{}">{}</text>"#, y + 12.0, cell.class.name())?;
        }
        if let Some(ratio) = cell.ratio() {
            let (length, colour) =
                (ratio.log2() * PER_DOUBLING, if ratio < 1.0 { "#d6604d" } else { "#3b6fb6" });
            writeln!(svg, r#"<path d="M{x} {y}h{length:.1}v16H{x}z" fill="{colour}"/>"#)?;
            writeln!(
                svg,
                r#"<text x="{:.1}" y="{}">{}×</text>"#,
                x + length.max(0.0) + 4.0,
                y + 12.0,
                super::figure(ratio)
            )?;
        }
    }
    Ok(svg + "</svg>\n")
}
