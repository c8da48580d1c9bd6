//! Which columns of a table hold the coordinates.

use super::rows::Row;
use crate::formats::text::numbers::is_number;
use crate::formats::text::quoted;
use crate::formats::{Parsed, Result};

const NAMES: [&[&str]; 3] = [
    &["x", "lon", "lng", "long", "longitude", "easting", "east"],
    &["y", "lat", "latitude", "northing", "north"],
    &["z", "height", "elevation", "elev", "ele", "altitude", "alt"],
];

const LABELS: [&str; 9] = ["", "id", "index", "idx", "no", "nr", "point", "fid", "name"];

/// Numbers that are not lengths.
const TIMES: [&str; 8] = ["t", "time", "timestamp", "date", "frame", "step", "epoch", "seconds"];

const CHOOSE: &str = "choose the columns by name or number, as in --columns 2,3";

/// A header's names in lower case. Units in brackets, and a leading comment mark, are left out.
pub fn names(header: &Row<'_>, spaced: bool) -> Vec<String> {
    let name = |field: &str| {
        let bare = field.trim_start_matches(['#', '%', '/']);
        bare.split(['(', '[']).next().unwrap_or(bare).trim().to_lowercase()
    };
    header.fields().map(name).filter(|name| !(spaced && name.is_empty())).collect()
}

/// The columns named for an axis. Names such as `point_x` count if none is exact.
fn candidates(names: &[String], axis: usize) -> Vec<usize> {
    let all = |test: &dyn Fn(&str) -> bool| {
        (0..names.len()).filter(|&i| test(&names[i])).collect::<Vec<_>>()
    };
    let exact = all(&|name| NAMES[axis].contains(&name));
    let has_word = |name: &str| {
        name.split(|c: char| !c.is_alphanumeric()).any(|word| NAMES[axis].contains(&word))
    };
    if exact.is_empty() { all(&has_word) } else { exact }
}

pub fn name_the_axes(names: &[String]) -> bool {
    let (x, y) = (candidates(names, 0), candidates(names, 1));
    !x.is_empty() && !y.is_empty() && x != y
}

/// The columns of x, y and perhaps z; and if they are guessed by position, any further ones that
/// hold numbers. `sample` is the first rows of data, and `place` is blamed.
pub fn choose(
    names: &[String],
    sample: &[&Row<'_>],
    asked: &[String],
    place: &Row<'_>,
) -> Result<Vec<usize>> {
    let chosen = if !asked.is_empty() {
        asked.iter().map(|word| find(names, word)).collect()
    } else if name_the_axes(names) {
        by_name(names, sample)
    } else {
        by_position(names, sample)
    };
    chosen.map_err(|message| place.error(message))
}

fn find(names: &[String], word: &str) -> Parsed<usize> {
    let by_name = names.iter().position(|name| {
        *name == word.split(['(', '[']).next().unwrap_or(word).trim().to_lowercase()
    });
    let by_number = || word.trim().parse::<usize>().ok()?.checked_sub(1);
    by_name.or_else(by_number).ok_or_else(|| {
        format!("--columns: there is no column {}; numbers count from 1", quoted(word))
    })
}

fn is_no_coordinate(name: &str) -> bool {
    LABELS.contains(&name) || TIMES.contains(&name)
}

/// Whether a row of words between spaces is a header, and not a title that happens to be as wide.
pub fn are_column_names(names: &[String]) -> bool {
    let is_symbol = |name: &str| {
        name.starts_with(char::is_alphabetic) && name.ends_with(|c: char| c.is_ascii_digit())
    };
    names.iter().any(|name| name != "point" && is_no_coordinate(name))
        || names.iter().filter(|name| is_symbol(name)).count() > 1
}

/// Names such as `u, v, w` or `X1, X2, X3`, which differ only in a last character that counts up.
fn is_series<'a>(names: impl Iterator<Item = Option<&'a String>>) -> bool {
    let parts: Option<Vec<_>> = names
        .map(|name| name.filter(|name| !is_no_coordinate(name))?.as_bytes().split_last())
        .collect();
    parts.is_some_and(|parts| {
        parts.array_windows().all(|[a, b]| a.1 == b.1 && a.0.checked_add(1) == Some(*b.0))
    })
}

fn by_name(names: &[String], sample: &[&Row<'_>]) -> Parsed<Vec<usize>> {
    let mut columns = Vec::new();
    for (axis, letter) in ["x", "y", "z"].into_iter().enumerate() {
        match candidates(names, axis)[..] {
            [a, b, ..] => {
                return Err(format!(
                    "both {} and {} could be {letter}: {CHOOSE}",
                    quoted(&names[a]),
                    quoted(&names[b])
                ));
            }
            ref found => columns.extend(found),
        }
    }
    let third_is_height = names.len() == 3 && !columns.contains(&2) && !is_no_coordinate(&names[2]);
    if third_is_height && sample.iter().all(|row| is_number(row.field(2))) {
        columns.push(2);
    }
    Ok(columns)
}

fn by_position(names: &[String], sample: &[&Row<'_>]) -> Parsed<Vec<usize>> {
    let width = sample.iter().map(|row| row.width()).max().unwrap_or(0);
    // A column with any number in it counts, so that its other entries are reported.
    let is_numeric = |&column: &usize| sample.iter().any(|row| is_number(row.field(column)));
    let is_label =
        |column: &usize| names.get(*column).is_some_and(|name| LABELS.contains(&name.as_str()));
    let columns: Vec<usize> =
        (0..width).filter(is_numeric).filter(|column| !is_label(column)).collect();
    if columns.len() < 2 {
        return Err("a row needs at least two numbers".into());
    }
    if columns.len() > 2
        && !names.is_empty()
        && (columns.len() > 3 || !is_series(columns.iter().map(|&column| names.get(column))))
    {
        return Err(format!("the header names no x and y: {CHOOSE}"));
    }
    Ok(columns)
}

/// Refuses a guessed first column that may be point numbers. Those start anywhere, have gaps and need
/// not be sorted, but are whole and hardly ever repeat, where the x of a grid does. Scattered whole
/// numbers are a fair x, so they must also be consecutive, or show two of three signs: they rise, the
/// next column has fractions, and `has_more` columns than three hold numbers.
pub fn refuse_point_numbers(points: &[[f64; 3]], column: usize, has_more: bool) -> Parsed<()> {
    if points.len() < if has_more { 3 } else { 5 }
        || points.iter().any(|point| point[0].fract() != 0.0)
    {
        return Ok(());
    }
    let mut numbers: Vec<i64> = points.iter().map(|point| point[0] as i64).collect();
    let rises = numbers.is_sorted();
    let is_consecutive = numbers.windows(2).all(|pair| pair[0].checked_add(1) == Some(pair[1]));
    numbers.sort_unstable();
    numbers.dedup();
    let has_fractions = points.iter().any(|point| point[1].fract() != 0.0);
    let signs = [rises, has_fractions, has_more].into_iter().filter(|&sign| sign).count();
    if 4 * numbers.len() > 3 * points.len() && (signs >= 2 || is_consecutive && points.len() >= 5) {
        let column = column + 1;
        return Err(format!(
            "column {column} may be x, or may be point numbers: choose the columns, as in --columns {},{},{} for number, northing, easting, height",
            column + 2,
            column + 1,
            column + 3
        ));
    }
    Ok(())
}
