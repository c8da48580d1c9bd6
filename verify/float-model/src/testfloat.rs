//! Berkeley TestFloat's function names and vectors: the operands, the result and the flags, in hex.

use crate::{Bits, Context, Datum, Encoding, Flags, Mode, Outcome, Tininess};
use std::io::{BufRead, Read};

/// A report shows this many mismatches, and counts the rest.
const SHOWN: usize = 10;

/// Far longer than any vector.
const MAX_LINE: u64 = 1024;

type Operation = fn(Context, &[Bits]) -> Outcome;

fn truth((holds, flags): Outcome<bool>) -> Outcome {
    (holds.into(), flags)
}

/// The name, the number of operands, and the operation. The last three give a truth value.
const OPERATIONS: [(&str, usize, Operation); 9] = [
    ("add", 2, |context, x| context.add(x[0], x[1])),
    ("sub", 2, |context, x| context.sub(x[0], x[1])),
    ("mul", 2, |context, x| context.mul(x[0], x[1])),
    ("div", 2, |context, x| context.div(x[0], x[1])),
    ("sqrt", 1, |context, x| context.sqrt(x[0])),
    ("mulAdd", 3, |context, x| context.mul_add(x[0], x[1], x[2])),
    ("eq", 2, |context, x| truth(context.eq(x[0], x[1]))),
    ("lt", 2, |context, x| truth(context.lt(x[0], x[1]))),
    ("le", 2, |context, x| truth(context.le(x[0], x[1]))),
];

#[derive(Clone, Copy)]
pub struct Function {
    encoding: Encoding,
    operands: usize,
    operation: Operation,
    compares: bool,
}

#[derive(Debug, Default)]
pub struct Report {
    pub vectors: u64,
    pub mismatches: u64,
    pub first: Vec<String>,
}

impl std::str::FromStr for Function {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let (format, operation) = name.split_once('_').unwrap_or_default();
        let found =
            Encoding::named(format).zip(OPERATIONS.iter().position(|known| known.0 == operation));
        let (encoding, i) = found.ok_or_else(|| {
            format!(
                "expected f16, f32, f64 or f128, then _ and one of {}",
                OPERATIONS.map(|known| known.0).join(", ")
            )
        })?;
        Ok(Self {
            encoding,
            operands: OPERATIONS[i].1,
            operation: OPERATIONS[i].2,
            compares: i >= OPERATIONS.len() - 3,
        })
    }
}

impl Function {
    /// Any NaN matches any NaN. The error is for a malformed line, or for no vectors at all.
    pub fn verify(
        self,
        mode: Mode,
        tininess: Tininess,
        mut input: impl BufRead,
    ) -> Result<Report, String> {
        let context = Context { encoding: self.encoding, mode, tininess };
        let is_nan = |bits| matches!(self.encoding.decode(bits), Datum::Nan { .. });
        let (mut report, mut bytes) = (Report::default(), Vec::new());
        for number in 1u64.. {
            let placed = |message: String| format!("line {number}: {message}");
            bytes.clear();
            match input
                .by_ref()
                .take(MAX_LINE)
                .read_until(b'\n', &mut bytes)
                .map_err(|error| placed(error.to_string()))? as u64
            {
                0 => break,
                MAX_LINE => return Err(placed(format!("it is longer than {MAX_LINE} bytes"))),
                _ => {}
            }
            let line = String::from_utf8_lossy(&bytes);
            let line = line.trim_start_matches('\u{feff}').trim();
            if line.is_empty() {
                continue;
            }
            let fields = self.parse(line).map_err(placed)?;
            let (result, flags) = (self.operation)(context, &fields);
            let (expected, expected_flags) =
                (fields[self.operands], Flags(fields[self.operands + 1] as u8));
            report.vectors += 1;
            if flags != expected_flags
                || result != expected && !(is_nan(result) && is_nan(expected))
            {
                report.mismatches += 1;
                if report.first.len() < SHOWN {
                    let digits = self.digits(self.operands);
                    report.first.push(placed(format!(
                        "{line}, but the model gives {result:0digits$X} {:02X} ({flags})",
                        flags.0
                    )));
                }
            }
        }
        if report.vectors == 0 {
            Err("there are no vectors on standard input".into())
        } else {
            Ok(report)
        }
    }

    fn bits(self, field: usize) -> u32 {
        match field.checked_sub(self.operands) {
            Some(1) => 5,
            Some(0) if self.compares => 1,
            _ => self.encoding.width(),
        }
    }

    fn digits(self, field: usize) -> usize {
        self.bits(field).div_ceil(4) as usize
    }

    fn parse(self, line: &str) -> Result<Vec<Bits>, String> {
        let words: Vec<&str> = line.split_ascii_whitespace().collect();
        if words.len() != self.operands + 2 {
            return Err(format!(
                "expected {} fields, but found {}",
                self.operands + 2,
                words.len()
            ));
        }
        let field = |(i, word): (usize, &str)| {
            let value = Bits::from_str_radix(word, 16)
                .ok()
                .filter(|_| word.len() == self.digits(i) && !word.starts_with('+'));
            let fits = |value: &Bits| Bits::BITS - value.leading_zeros() <= self.bits(i);
            value.filter(fits).ok_or_else(|| {
                format!(
                    "{word:?} is not {} bit(s) in {} hex digit(s)",
                    self.bits(i),
                    self.digits(i)
                )
            })
        };
        words.into_iter().enumerate().map(field).collect()
    }
}
