//! Rows that are labelled as totals. Only the user knows whether such a row is a point.

use super::rows::Row;
use crate::formats::Result;
use crate::formats::text::quoted;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Totals {
    /// Leave them out
    Skip,
    /// Read them as points
    Keep,
}

const WORDS: [&str; 18] = [
    "total",
    "totals",
    "subtotal",
    "sum",
    "sums",
    "summe",
    "gesamt",
    "somme",
    "suma",
    "soma",
    "summa",
    "totale",
    "totaal",
    "yhteensä",
    "итого",
    "合计",
    "合計",
    "σ",
];

fn says_total(label: &str) -> bool {
    let is_word = |word: &str| {
        WORDS.iter().any(|known| word.chars().flat_map(char::to_lowercase).eq(known.chars()))
    };
    !label.starts_with(|c: char| c.is_ascii_digit() || c == '-')
        && label.split(|c: char| !c.is_alphanumeric()).any(is_word)
}

/// Whether to leave the row out.
pub fn is_skipped(row: &Row<'_>, choice: Option<Totals>) -> Result<bool> {
    let Some(label) = row.fields().find(|field| says_total(field)) else { return Ok(false) };
    let advice =
        "give --totals skip to leave such rows out, or --totals keep to read them as points";
    choice.map(|choice| choice == Totals::Skip).ok_or_else(|| {
        row.error(format!("the row {} may hold the sums of the columns: {advice}", quoted(label)))
    })
}
