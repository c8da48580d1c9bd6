//! `map`: the picture of Kettner, Mehlhorn, Pion, Schirra and Yap. Each cell is one pair of
//! neighbouring floats for the last point of a query that is nearly a tie.

use crate::Summary;
use crate::{drafts, files};
use anyhow::{Result, ensure};
use exact_predicates::{Sign, incircle, insphere, orient2d, orient3d};
use serde_json::json;
use std::path::{Path, PathBuf};

/// Pixels along each panel at least, and between the two.
const PANEL: usize = 512;
const GAP: usize = 16;

/// Negative, zero, positive and the gap.
const PALETTE: [[u8; 3]; 4] = [[59, 111, 182], [250, 227, 160], [214, 96, 77], [255, 255, 255]];

#[derive(Clone, Copy, clap::ValueEnum)]
enum Predicate {
    Orient2d,
    Orient3d,
    Incircle,
    Insphere,
}

#[derive(clap::Args)]
pub struct Options {
    /// The PNG to write
    #[arg(short, long, value_name = "OUT", default_value = "map.png")]
    output: PathBuf,
    /// The predicate to draw
    #[arg(long, value_enum, default_value_t = Predicate::Orient2d)]
    predicate: Predicate,
    /// Floats along each side of the window
    #[arg(long, default_value_t = 256, value_parser = clap::value_parser!(u16).range(2..=4096))]
    size: u16,
}

impl Predicate {
    /// The plain value and the exact sign. Each query is a tie at x = y = 0.75.
    fn at(self, x: f64, y: f64) -> (f64, Sign) {
        macro_rules! both {
            ($name:ident($($point:expr),+)) => { ($name::plain($($point),+), $name($($point),+)) };
        }
        match self {
            Self::Orient2d => both!(orient2d([12.0, 12.0], [24.0, 24.0], [x, y])),
            Self::Orient3d => both!(orient3d(
                [12.0, 12.0, 1.0],
                [24.0, 24.0, 7.0],
                [17.0, 17.0, -9.0],
                [x, y, 0.1]
            )),
            Self::Incircle => both!(incircle([0.75, -23.0], [17.0, -23.0], [17.0, 0.75], [x, y])),
            Self::Insphere => both!(insphere(
                [0.75, -23.0, 0.1],
                [17.0, -23.0, 0.1],
                [17.0, 0.75, 0.1],
                [17.0, 0.75, -9.0],
                [x, y, 0.1]
            )),
        }
    }
}

pub fn run(options: &Options) -> Result<Summary> {
    let path = &options.output;
    ensure!(
        files::extension(path) == "png",
        "cannot write {}: the extension must be .png",
        path.display()
    );
    let (target, size) = (files::destination(path, Path::new(""))?, usize::from(options.size));
    let zoom = PANEL.div_ceil(size);
    let float = |step: usize| f64::from_bits(0.75f64.to_bits() + step as u64 - size as u64 / 2);
    let (mut pixels, mut wrong) = (Vec::new(), 0);
    for row in (0..size).rev() {
        let signs = (0..size).map(|column| options.predicate.at(float(column), float(row)));
        let (plain, exact): (Vec<_>, Vec<_>) = signs
            .map(|(plain, exact)| (plain.partial_cmp(&0.0).map_or(Sign::Zero, Sign::from), exact))
            .unzip();
        wrong += plain.iter().zip(&exact).filter(|(plain, exact)| plain != exact).count();
        let panel = |signs: Vec<Sign>| {
            signs.into_iter().flat_map(|sign| std::iter::repeat_n((sign as i8 + 1) as u8, zoom))
        };
        pixels.extend(
            panel(plain).chain([3; GAP]).chain(panel(exact)).collect::<Vec<u8>>().repeat(zoom),
        );
    }
    drafts::replace(&target, |file| {
        let mut encoder =
            png::Encoder::new(file, (2 * size * zoom + GAP) as u32, (size * zoom) as u32);
        encoder.set_color(png::ColorType::Indexed);
        encoder.set_palette(PALETTE.as_flattened());
        let mut writer = encoder.write_header()?;
        writer.write_image_data(&pixels)?;
        Ok(writer.finish()?)
    })?;
    let (mut summary, queries) = (Summary::default(), size * size);
    let legend =
        "plain floats on the left, exact on the right: red is positive, yellow zero, blue negative";
    summary.add(
        format!("{legend}\nplain floats get {wrong} of {queries} signs wrong"),
        json!({ "queries": queries, "plain_wrong": wrong }),
    );
    summary.written(std::slice::from_ref(path));
    Ok(summary)
}
