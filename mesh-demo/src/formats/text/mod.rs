//! The one place where bytes become text, with `\n` at the end of each line.

pub mod numbers;
pub mod records;
pub mod writer;

use crate::formats::{ReadError, Result};
use encoding_rs::UTF_8;
use std::borrow::Cow;

const SAVE: &str = "save the file as UTF-8";

/// Gives `parse` the text. It is UTF-8, unless a byte-order mark says UTF-16.
///
/// Numbers and separators are ASCII in every legacy code page, so most of those files read as well.
/// If one does not, its encoding may be why.
pub fn read<T>(bytes: &[u8], parse: impl FnOnce(&str) -> Result<T>) -> Result<T> {
    let (text, _, is_malformed) = UTF_8.decode(bytes);
    let text = tidied(text);
    if let Some(offset) = text.find('\0') {
        let message = format!("a NUL byte: this is binary, or UTF-16 without its mark; {SAVE}");
        return Err(ReadError::at(line_at(&text, offset), message));
    }
    parse(&text).map_err(|ReadError { line, message }| ReadError {
        line,
        message: if is_malformed {
            format!("{message} (if its encoding is the cause, {SAVE})")
        } else {
            message
        },
    })
}

/// Enough for the first lines of any format.
pub fn start(bytes: &[u8]) -> Cow<'_, str> {
    tidied(UTF_8.decode(&bytes[..bytes.len().min(4096)]).0)
}

/// DOS ends a file with Ctrl-Z, and files that were joined have byte-order marks within.
fn tidied(text: Cow<'_, str>) -> Cow<'_, str> {
    if !(text.contains('\r') || text.contains('\u{feff}') || text.ends_with('\x1a')) {
        return text;
    }
    let lines = text.trim_end_matches('\x1a').replace("\r\n", "\n").replace('\r', "\n");
    lines.replace('\u{feff}', "").into()
}

pub fn line_at(text: &str, offset: usize) -> usize {
    1 + text.as_bytes()[..offset].iter().filter(|&&byte| byte == b'\n').count()
}

/// The lines that hold more than a `#` comment, with their numbers.
pub fn content_lines(text: &str) -> impl Iterator<Item = (usize, &str)> + Clone {
    let content = text.lines().map(|line| line.split('#').next().unwrap_or(line).trim());
    (1..).zip(content).filter(|(_, line)| !line.is_empty())
}

/// A word of the user's, short and harmless enough to print.
pub fn quoted(word: &str) -> String {
    let start: String = word.chars().take(40).collect();
    format!("{start:?}{}", if start.len() < word.len() { "…" } else { "" })
}
