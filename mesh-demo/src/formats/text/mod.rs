//! The one place where bytes become text, with `\n` at the end of each line.

pub mod numbers;
pub mod records;
pub mod writer;

use crate::formats::{ReadError, Result};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::borrow::Cow;

pub fn decode(bytes: &[u8]) -> Result<Cow<'_, str>> {
    let text = decode_lossy(bytes);
    match text.find('\0') {
        Some(offset) => Err(ReadError::at(
            line_at(&text, offset),
            "a NUL byte: this is not text in UTF-8, UTF-16 or a code page",
        )),
        None => Ok(text),
    }
}

/// Numbers and separators are ASCII in every legacy code page, so one of them stands for all.
pub fn decode_lossy(bytes: &[u8]) -> Cow<'_, str> {
    let zeros = |parity: usize| {
        bytes.iter().take(256).skip(parity).step_by(2).filter(|&&byte| byte == 0).count()
    };
    let mostly = bytes.len().min(256) / 4;
    let encoding = match Encoding::for_bom(bytes) {
        Some((encoding, _)) => encoding,
        None if zeros(1) > mostly => UTF_16LE,
        None if zeros(0) > mostly => UTF_16BE,
        None if std::str::from_utf8(bytes).is_ok() => UTF_8,
        None => WINDOWS_1252,
    };
    let text = encoding.decode_with_bom_removal(bytes).0;
    if text.contains('\r') || text.ends_with('\x1a') {
        // DOS ends a file with Ctrl-Z.
        return text.trim_end_matches('\x1a').replace("\r\n", "\n").replace('\r', "\n").into();
    }
    text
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
