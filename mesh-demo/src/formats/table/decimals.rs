//! Which decimal mark a table has.

use super::layout::Layout;
use super::rows::{Rows, Separator};
use crate::formats::text::numbers::{DecimalMark, evident_mark, is_number};
use crate::formats::text::quoted;
use crate::formats::{ReadError, Result};

/// What a column shows, if each mark in it could as well separate thousands.
#[derive(Clone, Copy, Default)]
struct Signs {
    /// A number such as `1.250`, whose last zero says nothing in a fraction.
    has_padded: bool,
    /// One such as `980`, with no mark.
    has_bare: bool,
}

/// The first number that shows the mark decides, and a later one that disagrees is an error.
pub fn mark(layout: &Layout<'_>, mut rows: Rows<'_>, separator: Separator) -> Result<DecimalMark> {
    let (mut doubt, mut signs) = (None::<ReadError>, [Signs::default(); 3]);
    let (mut has_comma, mut has_point, mut has_ungrouped) = (false, false, false);
    while let Some(row) = rows.next() {
        for (&column, signs) in layout.columns.iter().zip(&mut signs) {
            let field = row.field(column);
            if layout.is_comment(row) {
                break;
            } else if !field.contains(['.', ',']) {
                signs.has_bare = true;
                has_ungrouped |=
                    field.trim_start_matches(['-', '+']).len() > 3 && field.parse::<i64>().is_ok();
            } else if let Some(mark) = evident_mark(field) {
                return Ok(mark);
            } else if is_number(field) {
                has_comma |= field.contains(',');
                has_point |= field.contains('.');
                signs.has_padded |= field.ends_with('0');
                doubt.get_or_insert_with(|| {
                    let advice = "give --decimal comma or --decimal point";
                    row.error(format!(
                        "the mark in {} may be decimal, or may separate thousands: {advice}",
                        quoted(field)
                    ))
                });
            }
        }
    }
    // A program that pads fractions pads whole numbers too, so then the marks are likely thousands.
    let looks_grouped = !has_ungrouped && signs.iter().any(|own| own.has_padded && own.has_bare);
    // Spreadsheets use semicolons just where the comma is the decimal mark.
    let expects_comma = separator == Separator::Byte(b';');
    match (doubt, has_comma, has_point) {
        (None, ..) => Ok(DecimalMark::Point),
        (_, true, false) if has_ungrouped || expects_comma && !looks_grouped => {
            Ok(DecimalMark::Comma)
        }
        (_, false, true) if has_ungrouped || !expects_comma && !looks_grouped => {
            Ok(DecimalMark::Point)
        }
        (Some(doubt), ..) => Err(doubt),
    }
}
