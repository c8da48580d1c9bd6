//! Numbers as programs and people write them. Each becomes the nearest f64.

use super::quoted;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum DecimalMark {
    Point,
    Comma,
}

impl DecimalMark {
    pub fn character(self) -> char {
        if self == Self::Point { '.' } else { ',' }
    }
}

/// A finite number with a decimal point.
#[inline]
pub fn finite(word: &str) -> Result<f64, String> {
    finite_with(word, DecimalMark::Point)
}

/// [`finite`] in a format that has no use for a comma, so that one is not taken for thousands.
#[inline]
pub fn coordinate(word: &str) -> Result<f64, String> {
    if word.contains(',') {
        return Err(format!("{} has a comma; this format uses decimal points", quoted(word)));
    }
    finite(word)
}

/// [`coordinate`] in a format that some programs write with decimal commas.
#[inline]
pub fn marked_coordinate(word: &str, mark: DecimalMark) -> Result<f64, String> {
    match mark {
        DecimalMark::Comma if word.contains(',') && !word.contains('.') => finite_with(word, mark),
        DecimalMark::Point if word.contains(',') => Err(format!(
            "{} has a comma; if that is the decimal mark, give --decimal comma",
            quoted(word)
        )),
        _ => coordinate(word),
    }
}

/// Every whole number below this is a float.
pub const EXACT_BELOW: f64 = (1u64 << 53) as f64;

/// Whole numbers are meant exactly, so rounding could merge distinct points. A word stands for its float
/// if it has all the digits of that, or the fewest that tell it from its neighbours.
#[cold]
fn unrounded(word: &str, x: f64, mark: DecimalMark) -> Result<f64, String> {
    let digits: String =
        word.chars().filter(char::is_ascii_digit).skip_while(|&digit| digit == '0').collect();
    let is_whole = !word.contains([mark.character(), 'e', 'E', 'd', 'D']);
    if is_whole && ![format!("{:.0}", x.abs()), x.abs().to_string()].contains(&digits) {
        let advice = "subtract an offset, or add a decimal mark to have it rounded";
        return Err(format!(
            "two different numbers have one float, {} and {x:.0}: {advice}",
            quoted(word)
        ));
    }
    Ok(x)
}

#[inline]
pub fn finite_with(word: &str, mark: DecimalMark) -> Result<f64, String> {
    match parse(word, mark) {
        Some(x) if x.abs() < EXACT_BELOW => Ok(x),
        Some(x) if x.is_finite() => unrounded(word, x, mark),
        Some(_) => Err(format!("{} is not a finite number", quoted(word))),
        None if word.is_empty() => Err("a coordinate is missing".into()),
        None => Err(format!("{} is not a number", quoted(word))),
    }
}

/// Whether this is a number under either mark. NaN counts, so that it is reported and not skipped.
pub fn is_number(word: &str) -> bool {
    parse(word, DecimalMark::Point).or_else(|| parse(word, DecimalMark::Comma)).is_some()
}

/// The mark that a word shows, unless it could as well be a separator of thousands.
pub fn evident_mark(word: &str) -> Option<DecimalMark> {
    match (parse(word, DecimalMark::Point), parse(word, DecimalMark::Comma)) {
        (Some(_), None) => Some(DecimalMark::Point),
        (None, Some(_)) => Some(DecimalMark::Comma),
        _ => None,
    }
}

#[inline]
fn parse(word: &str, mark: DecimalMark) -> Option<f64> {
    if mark == DecimalMark::Point
        && let Ok(x) = fast_float2::parse(word)
    {
        return Some(x);
    }
    parse_written(word, mark)
}

/// With a decimal comma, separators of thousands, a typographic minus or Fortran's `D` exponent.
fn parse_written(word: &str, mark: DecimalMark) -> Option<f64> {
    let (decimal, other) = if mark == DecimalMark::Point { ('.', ',') } else { (',', '.') };
    let unsigned = word.strip_prefix(['+', '-', '−']).unwrap_or(word);
    let (whole, rest) =
        unsigned.split_at(unsigned.find([decimal, 'e', 'E', 'd', 'D']).unwrap_or(unsigned.len()));
    let mut groups = whole.split([other, '\'', '\u{a0}', '\u{202f}']);
    let first = groups.next()?;
    let well_grouped = (1..=3).contains(&first.len())
        && !first.starts_with('0')
        && groups.clone().all(|group| group.len() == 3);
    if first.len() < whole.len() && !well_grouped
        || rest == ","
        || rest.contains(other)
        || first.starts_with(['+', '-'])
    {
        return None;
    }
    let mut plain = String::with_capacity(word.len());
    plain.extend(word.starts_with(['-', '−']).then_some('-'));
    plain.push_str(first);
    plain.extend(groups);
    plain.extend(rest.chars().map(|c| match c {
        ',' => '.',
        'd' | 'D' => 'e',
        '−' => '-',
        other => other,
    }));
    fast_float2::parse(plain).ok()
}

pub fn whole<T: std::str::FromStr>(word: &str, what: &str) -> Result<T, String> {
    word.parse().map_err(|_| format!("{} is not a valid {what}", quoted(word)))
}
