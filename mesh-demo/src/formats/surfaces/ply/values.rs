//! The values in the body of a PLY file, one after the other.

use super::header::{Encoding, Header, Kind, Property};
use crate::formats::surfaces::nothing_left;
use crate::formats::text::quoted;
use crate::formats::{Parsed, ReadError, Result};

const CUT_SHORT: &str = "it is cut short, or does not match the header";

#[derive(Clone, Copy, Default)]
pub struct Number {
    /// The `f64` nearest to its digits.
    pub written: f64,
    /// The nearest number of its type.
    pub declared: f64,
    /// Whether printing the second could not have given these digits.
    pub has_more_digits: bool,
}

impl From<f64> for Number {
    fn from(x: f64) -> Self {
        Self { written: x, declared: x, has_more_digits: false }
    }
}

pub struct Values<'a> {
    encoding: Encoding,
    bytes: &'a [u8],
    /// The lines to come with their numbers, and the rest of the current one.
    lines: std::iter::Zip<std::ops::RangeFrom<usize>, std::str::Lines<'a>>,
    words: std::str::SplitWhitespace<'a>,
    /// Whether the current record, and whether any, has run over several lines.
    has_continued: bool,
    pub is_wrapped: bool,
}

fn exactly(n: i128) -> Parsed<Number> {
    if n as f64 as i128 == n {
        Ok((n as f64).into())
    } else {
        Err(format!("{n} is too long for a float"))
    }
}

fn of_word(word: &str, kind: Kind) -> Parsed<Number> {
    if let (Kind::Signed(_) | Kind::Unsigned(_), Ok(n)) = (kind, word.parse::<i128>()) {
        return exactly(n);
    }
    let refuse = |_| format!("{} is not a number", quoted(word));
    let written: f64 = fast_float2::parse(word).map_err(refuse)?;
    if kind != Kind::Float(4) {
        return Ok(written.into());
    }
    let declared = f64::from(fast_float2::parse::<f32, _>(word).map_err(refuse)?);
    // Printing moves a number by half its last place, and the shortest digits by a little more.
    let gap = (written - declared).abs();
    let has_more_digits = gap > f64::EPSILON * written.abs() && gap > 0.9 * last_place(word);
    Ok(Number { written, declared, has_more_digits })
}

impl<'a> Values<'a> {
    /// The body as text or as bytes, whichever the header says.
    pub fn new(header: &Header, text: &'a str, bytes: &'a [u8]) -> Self {
        Self {
            encoding: header.encoding,
            bytes,
            lines: (header.lines + 1..).zip(text.lines()),
            words: "".split_whitespace(),
            has_continued: false,
            is_wrapped: false,
        }
    }

    fn next_line(&mut self) -> Option<usize> {
        let (line, content) = self.lines.find(|(_, line)| !line.trim().is_empty())?;
        self.words = content.split_whitespace();
        Some(line)
    }

    /// Goes to the next record, unless the text has ended. Returns its line.
    pub fn start(&mut self) -> std::result::Result<Option<usize>, ()> {
        self.has_continued = false;
        if self.encoding == Encoding::Text {
            self.next_line().map(Some).ok_or(())
        } else {
            Ok(None)
        }
    }

    /// The outer error is for a value that is not there, and the inner one for one that is no `f64`.
    fn next(&mut self, kind: Kind) -> Parsed<Parsed<Number>> {
        if self.encoding == Encoding::Text {
            let word = self.words.next().or_else(|| {
                (self.has_continued, self.is_wrapped) = (true, true);
                self.next_line().and_then(|_| self.words.next())
            });
            return Ok(of_word(word.ok_or(CUT_SHORT)?, kind));
        }
        let (Kind::Signed(size) | Kind::Unsigned(size) | Kind::Float(size)) = kind;
        let bytes = self.bytes.split_off(..size).ok_or(CUT_SHORT)?.iter();
        let append = |bits: u64, &byte: &u8| bits << 8 | u64::from(byte);
        let bits = if self.encoding == Encoding::BigEndian {
            bytes.fold(0, append)
        } else {
            bytes.rfold(0, append)
        };
        Ok(match kind {
            Kind::Float(4) => Ok(f64::from(f32::from_bits(bits as u32)).into()),
            Kind::Float(_) => Ok(f64::from_bits(bits).into()),
            Kind::Unsigned(_) => exactly(bits.into()),
            Kind::Signed(_) => {
                exactly(((bits << (64 - 8 * size)) as i64 >> (64 - 8 * size)).into())
            }
        })
    }

    /// Gives each value of one record to `take`, with the place of its property. Returns whether
    /// its line has further values.
    ///
    /// A record that runs over several lines must end with one. Every record takes a line at least,
    /// so if a short row has swallowed the next, the file ends too soon.
    pub fn element(
        &mut self,
        properties: &[Property],
        mut take: impl FnMut(usize, Parsed<Number>) -> Parsed<()>,
    ) -> Parsed<bool> {
        for (place, property) in properties.iter().enumerate() {
            let len = property.list.map_or(Ok(1.0.into()), |kind| self.next(kind)?)?.written;
            if len < 0.0 || len.fract() != 0.0 {
                return Err(format!("{len} is not the length of a list"));
            }
            (0..len as u64).try_for_each(|_| take(place, self.next(property.kind)?))?;
        }
        let has_extras = self.words.next().is_some();
        if has_extras && self.has_continued { Err(CUT_SHORT.into()) } else { Ok(has_extras) }
    }

    pub fn finish(mut self) -> Result<()> {
        match self.next_line() {
            Some(line) => Err(ReadError::at(line, "there are more rows than the header counts")),
            None if self.encoding == Encoding::Text => Ok(()),
            None => nothing_left(self.bytes).map_err(ReadError::new),
        }
    }
}

/// The value of a 1 in the last digit that is written. Zeros that only pad a large whole number
/// do not count.
fn last_place(word: &str) -> f64 {
    let (digits, exponent) = word.split_once(['e', 'E', 'd', 'D']).unwrap_or((word, "0"));
    let places = match digits.split_once('.') {
        Some((whole, fraction))
            if !(fraction == "0" && whole.ends_with('0') && whole.len() > 8) =>
        {
            -(fraction.len().min(400) as i32)
        }
        split => {
            let whole = split.map_or(digits, |(whole, _)| whole);
            (whole.len() - whole.trim_end_matches('0').len()).min(whole.len().saturating_sub(6))
                as i32
        }
    };
    10f64.powi(places + exponent.parse().unwrap_or(0i32).clamp(-400, 400))
}
