//! Which columns of a table hold the coordinates.

use super::rows::Row;
use crate::formats::Result;
use crate::formats::text::numbers::{finite, is_number};
use crate::formats::text::quoted;

const NAMES: [&[&str]; 3] = [
    &["x", "lon", "lng", "long", "longitude", "easting", "east"],
    &["y", "lat", "latitude", "northing", "north"],
    &["z", "height", "elevation", "elev", "ele", "altitude", "alt"],
];

const LABELS: [&str; 9] = ["", "id", "index", "idx", "no", "nr", "point", "fid", "name"];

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

/// The columns of x, y and perhaps z. `sample` is the first rows of data, and `place` is blamed.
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

type Choice<T> = std::result::Result<T, String>;

fn find(names: &[String], word: &str) -> Choice<usize> {
    let by_name = names.iter().position(|name| {
        *name == word.split(['(', '[']).next().unwrap_or(word).trim().to_lowercase()
    });
    let by_number = || word.trim().parse::<usize>().ok()?.checked_sub(1);
    by_name.or_else(by_number).ok_or_else(|| {
        format!("--columns: there is no column {}; numbers count from 1", quoted(word))
    })
}

fn by_name(names: &[String], sample: &[&Row<'_>]) -> Choice<Vec<usize>> {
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
    let third_is_height =
        names.len() == 3 && !columns.contains(&2) && !LABELS.contains(&names[2].as_str());
    if third_is_height && sample.iter().all(|row| is_number(row.field(2))) {
        columns.push(2);
    }
    Ok(columns)
}

fn by_position(names: &[String], sample: &[&Row<'_>]) -> Choice<Vec<usize>> {
    let width = sample.iter().map(|row| row.width()).max().unwrap_or(0);
    // A column with any number in it counts, so that its other entries are reported.
    let is_numeric = |&column: &usize| sample.iter().any(|row| is_number(row.field(column)));
    let is_label =
        |column: &usize| names.get(*column).is_some_and(|name| LABELS.contains(&name.as_str()));
    let mut columns: Vec<usize> =
        (0..width).filter(is_numeric).filter(|column| !is_label(column)).collect();
    let counts_up = |start: f64| {
        (sample.iter().zip(0..))
            .all(|(row, i)| finite(row.field(columns[0])) == Ok(start + f64::from(i)))
    };
    if columns.len() < 2 {
        return Err("a row needs at least two numbers".into());
    }
    if columns.len() > 2 && sample.len() >= 5 && (counts_up(0.0) || counts_up(1.0)) {
        return Err(format!(
            "column {} counts the rows, so it may be x or a label: {CHOOSE}",
            columns[0] + 1
        ));
    }
    if columns.len() > 3 && !names.is_empty() {
        return Err(format!("the header names no x and y: {CHOOSE}"));
    }
    columns.truncate(3);
    Ok(columns)
}
