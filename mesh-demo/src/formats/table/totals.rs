//! Rows that hold the sums of the columns, and so are no points.
//!
//! A point can equal such a sum too, as the far corner of a square does. So a row is left out only if
//! its label says that it is a sum, or if chance cannot explain it.

use super::rows::Row;
use crate::formats::Input;
use crate::formats::text::numbers::{DecimalMark, is_number, last_place};
use crate::formats::text::quoted;

const WORDS: [&str; 16] = [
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
    "totale",
    "totaal",
    "итого",
    "合计",
    "合計",
    "σ",
];

/// A row with a label.
pub struct Candidate {
    point: usize,
    /// Where the row starts in the text.
    start: usize,
    label: String,
    says_sum: bool,
    /// The last written place of each coordinate, and the number of their significant digits.
    places: [f64; 3],
    digits: usize,
}

fn says_sum(label: &str) -> bool {
    let is_word = |word: &str| {
        WORDS.iter().any(|known| word.chars().flat_map(char::to_lowercase).eq(known.chars()))
    };
    label.split(|c: char| !c.is_alphanumeric()).any(is_word)
}

impl Candidate {
    /// The last row needs only a label, and any other one that says it is a sum.
    pub fn of(row: &Row<'_>, columns: &[usize], point: usize, mark: DecimalMark) -> Option<Self> {
        let others = (0..row.width())
            .filter(|column| !columns.contains(column))
            .map(|column| row.field(column));
        let mut labels =
            others.filter(|field| field.starts_with(|c: char| !c.is_ascii_digit() && c != '-'));
        let label = labels.clone().find(|label| says_sum(label));
        let other = || labels.find(|label| row.is_last() && !is_number(label));
        let (says_sum, label) = (label.is_some(), label.or_else(other)?.to_string());
        let fields = columns.iter().map(|&column| row.field(column));
        let significant = |field: &str| {
            field.trim_matches(['0', '.', ',', '-']).matches(char::is_numeric).count()
        };
        let mut places = [0.0; 3];
        places
            .iter_mut()
            .zip(fields.clone())
            .for_each(|(place, field)| *place = last_place(field, mark));
        Some(Self {
            point,
            start: row.span.start,
            label,
            says_sum,
            places,
            digits: fields.map(significant).sum(),
        })
    }

    /// Whether `own` is the sum of `count` points, as far as the digits of the table tell.
    fn is_sum(&self, own: [f64; 3], (count, sums): (usize, [f64; 3])) -> bool {
        let roundings = if self.says_sum { count as f64 + 1.0 } else { 1.0 };
        let is_near = |axis: usize| {
            (own[axis] - sums[axis]).abs()
                <= roundings * self.places[axis] / 2.0 + 1e-9 * own[axis].abs()
        };
        count >= 2 && (0..3).all(is_near)
    }
}

pub fn leave_out(text: &str, candidates: &[Candidate], input: &mut Input) {
    let Some(last) = candidates.last() else { return };
    let is_plain = |i: &usize| {
        !candidates.binary_search_by_key(i, |own| own.point).is_ok_and(|i| candidates[i].says_sum)
    };
    let plain = |range: std::ops::Range<usize>| range.filter(is_plain).map(|i| input.points[i]);
    let sum = |range| {
        plain(range).fold((0, [0.0; 3]), |(count, sums), point| {
            (count + 1, [0, 1, 2].map(|i| sums[i] + point[i]))
        })
    };
    let (all, mut start, mut left_out) = (sum(0..input.points.len()), 0, Vec::new());
    let is_far_out = |own: [f64; 3]| {
        (0..2).all(|axis| plain(0..last.point).all(|point| point[axis].abs() < own[axis].abs()))
    };
    let mut notes = Vec::new();
    for candidate in candidates {
        let own = input.points[candidate.point];
        let above = sum(if candidate.says_sum { start } else { 0 }..candidate.point);
        let is_sum =
            candidate.is_sum(own, above) || candidate.says_sum && candidate.is_sum(own, all);
        start = candidate.point;
        if !is_sum || !candidate.says_sum && (above.0 < 4 || !is_far_out(own)) {
            continue;
        }
        let is_sure = candidate.says_sum || candidate.digits >= 5;
        left_out.extend(is_sure.then_some(candidate.point));
        if notes.len() < 10 {
            let blank = text[candidate.start..].bytes().take_while(|&byte| byte == b'\n').count();
            let line = crate::formats::text::line_at(text, candidate.start + blank);
            let (verb, holds) = if is_sure { ("left out", "holds") } else { ("kept", "may hold") };
            notes.push(format!(
                "{verb} line {line}, {}, which {holds} the sums of the columns",
                quoted(&candidate.label)
            ));
        }
    }
    notes.extend(
        (left_out.len() > 10).then(|| format!("left out {} rows of sums in all", left_out.len())),
    );
    input.notes.extend(notes);
    let mut places = 0..;
    input.points.retain(|_| places.next().is_some_and(|i| left_out.binary_search(&i).is_err()));
}
