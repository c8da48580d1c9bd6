//! Exact text: expressions such as `x1 = sqrt(2); sqrt(1/3 + x1)`, read and written.

use super::budget::{Budget, MAX_WORK};
use super::decide::first_work;
use super::dyadic::Dyadic;
use super::plan::{Plan, Source, Work};
use super::rational::Rational;
use super::record::{Found, Known, Op};
use super::tower::Surd;
use super::{InvalidNumber, Real, decimal};
use alloc::collections::BTreeMap;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::str::FromStr;

/// More than the nested roots of any written value, each of which takes one pair.
pub const MAX_PARENTHESES: usize = 200;

/// Greater powers of two are written as powers.
const MAX_WRITTEN_OUT: u64 = 128;

type Parsed = Result<Real, InvalidNumber>;

struct Parser<'a> {
    text: &'a str,
    position: usize,
    depth: usize,
    names: BTreeMap<&'a str, Real>,
}

impl<'a> Parser<'a> {
    fn fault<T>(&self) -> Result<T, InvalidNumber> {
        Err(InvalidNumber::Text { position: self.position })
    }

    /// Passes one of these marks and the blanks around it. A closing one leaves those after it.
    fn take(&mut self, marks: &str) -> Option<char> {
        let rest = self.text[self.position..].trim_ascii_start();
        let mark = rest.chars().next().filter(|&mark| marks.contains(mark))?;
        let rest = if mark == ')' { &rest[1..] } else { rest[1..].trim_ascii_start() };
        self.position = self.text.len() - rest.len();
        Some(mark)
    }

    /// A letter, then letters and digits. It is empty if there is none.
    fn name(&mut self) -> &'a str {
        let rest = &self.text[self.position..];
        let is_name = rest.starts_with(|first: char| first.is_ascii_alphabetic());
        let len = rest.bytes().take_while(|byte| is_name && byte.is_ascii_alphanumeric()).count();
        self.position += len;
        &rest[..len]
    }

    fn all(&mut self) -> Parsed {
        loop {
            let (start, name) = (self.position, self.name());
            if name.is_empty() || name == "sqrt" || self.take("=").is_none() {
                self.position = start;
                let value = self.sum()?;
                return if self.position < self.text.len() { self.fault() } else { Ok(value) };
            }
            let value = self.sum()?;
            self.take(";").map_or_else(|| self.fault(), Ok)?;
            self.names.insert(name, value);
        }
    }

    fn sum(&mut self) -> Parsed {
        let mut sum = self.product()?;
        while let Some(mark) = self.take("+-") {
            sum = if mark == '+' { sum + self.product()? } else { sum - self.product()? };
        }
        Ok(sum)
    }

    fn product(&mut self) -> Parsed {
        let mut product = self.power()?;
        while let Some(mark) = self.take("*/") {
            let (position, factor) = (self.position, self.power()?);
            product = if mark == '*' {
                product * factor
            } else {
                defined(product.checked_div(&factor), position)?
            };
        }
        Ok(product)
    }

    fn power(&mut self) -> Parsed {
        let sign = self.text[self.position..].chars().next().filter(|mark| "+-".contains(*mark));
        self.position += usize::from(sign.is_some());
        let (position, mut value) = (self.position, self.operand()?);
        if self.take("^").is_some() {
            let exponent;
            (exponent, self.position) = decimal::exponent(self.text, self.position, i64::MAX)?;
            let size = exponent.unsigned_abs();
            value = (0..u64::BITS - size.leading_zeros()).rfold(Real::from(1), |power, bit| {
                if size >> bit & 1 == 1 { &power * &power * &value } else { &power * &power }
            });
            if exponent < 0 {
                value = defined(Real::from(1).checked_div(&value), position)?;
            }
        }
        Ok(if sign == Some('-') { -value } else { value })
    }

    fn operand(&mut self) -> Parsed {
        let (position, name) = (self.position, self.name());
        if let Some(value) = self.names.get(name) {
            return Ok(value.clone());
        } else if matches!(name, "" | "sqrt") && self.text[self.position..].starts_with('(') {
            if self.depth == MAX_PARENTHESES {
                return Err(InvalidNumber::Parentheses { position });
            }
            self.take("(");
            self.depth += 1;
            let value = self.sum()?;
            self.depth -= 1;
            self.take(")").map_or_else(|| self.fault(), Ok)?;
            return if name.is_empty() {
                Ok(value)
            } else {
                defined(value.checked_sqrt(), position)
            };
        }
        let value;
        (value, self.position) = decimal::read(self.text, position)?;
        Ok(value)
    }
}

fn defined(value: Option<Real>, position: usize) -> Parsed {
    value.ok_or(InvalidNumber::Undefined { position })
}

/// Reads a decimal number such as `-1.25e-3`, or an expression of them with `+ - * /`, parentheses,
/// `sqrt(…)` and whole powers `^`. Definitions `name = …;` may come first.
impl FromStr for Real {
    type Err = InvalidNumber;

    fn from_str(text: &str) -> core::result::Result<Self, InvalidNumber> {
        Parser { text, position: 0, depth: 0, names: BTreeMap::new() }.all()
    }
}

fn of_rational(number: &Rational) -> String {
    let lowest = number.in_lowest_terms(&mut Budget(MAX_WORK));
    let Rational { numerator: Dyadic { integer, exponent }, denominator, .. } =
        lowest.as_ref().unwrap_or(number);
    let (shift, power) = match exponent.unsigned_abs() {
        size @ ..=MAX_WRITTEN_OUT => (size as usize, String::new()),
        _ => (0, format!("*2^{exponent}")),
    };
    let [up, down] = if *exponent < 0 { [0, shift] } else { [shift, 0] };
    let (numerator, denominator) = (integer << up, denominator << down);
    if denominator.is_one() {
        format!("{numerator}{power}")
    } else {
        format!("{numerator}{power}/{denominator}")
    }
}

/// `first` is the number in the name of the first nested root.
fn of_surd(x: &Surd, first: usize) -> String {
    let times = |factor: String, root: String| match &factor[..] {
        "1" | "-1" => factor.replace('1', &root),
        _ => format!("{factor}*{root}"),
    };
    let terms: Vec<String> = match x {
        Surd::Plain(number) => return of_rational(number),
        Surd::Sum(sum) => Vec::from_iter(sum.terms().iter().map(|term| match term.class.index {
            0 => of_rational(&term.coefficient),
            _ => times(of_rational(&term.coefficient), format!("sqrt({})", term.class.radicand)),
        })),
        Surd::Split(split) => {
            let b = of_surd(&split.b, first);
            let factor = if matches!(split.b, Surd::Plain(_)) { b } else { format!("({b})") };
            let a = (!split.a.is_plain_zero()).then(|| of_surd(&split.a, first));
            a.into_iter().chain([times(factor, format!("x{}", first + split.root + 1))]).collect()
        }
    };
    terms.join(" + ").replace("+ -", "- ")
}

/// Adds its nested roots to the definitions.
fn of_known(Known { fraction, radicands }: &Known, definitions: &mut Vec<String>) -> String {
    let first = definitions.len();
    definitions
        .extend(radicands.iter().map(|radicand| format!("sqrt({})", of_surd(radicand, first))));
    let numerator = of_surd(&fraction.numerator, first);
    match &fraction.denominator {
        Some(denominator) => format!("({numerator})/({})", of_surd(denominator, first)),
        None => numerator,
    }
}

impl Real {
    /// Text that [`parse`](str::parse) reads back to an equal value. It is simplified if that takes little
    /// work, and else lists the steps that made the value. It cannot fail.
    ///
    /// ```
    /// # use exact_predicates::real::Real;
    /// let x: Real = 1 / (1 + Real::from(2).sqrt());
    /// assert_eq!(x.to_exact_string(), "-1 + sqrt(2)");
    /// assert_eq!(x.to_exact_string().parse(), Ok(x));
    /// ```
    pub fn to_exact_string(&self) -> String {
        let of_floats = |floats| of_rational(&Rational::whole(Dyadic::of_pair(floats)));
        let Some(record) = &self.record else { return of_floats([self.value, self.tail]) };
        let plan = Plan::new(record, None);
        // Whatever this finds, the records remember.
        _ = plan.exact_sign(Budget(first_work(&plan)));
        let (mut definitions, mut names) = (Vec::new(), Vec::new());
        for work in Plan::new(record, None).steps() {
            let text = match work {
                Work::Recall(found) => {
                    let Found::Known(known) = &**found else {
                        unreachable!("the plan has no balls")
                    };
                    of_known(known, &mut definitions)
                }
                Work::Apply(op, sources) => {
                    let [a, b] = sources.map(|source| match source {
                        Source::Floats(floats) => of_floats(floats),
                        Source::Step(step) => format!("x{}", names[step]),
                    });
                    match op {
                        Op::Add => format!("{a} + {b}"),
                        Op::Subtract => format!("{a} - {b}"),
                        Op::Multiply => format!("{a}*{b}"),
                        Op::DivideByPositive | Op::DivideByNegative if b.contains(['*', '/']) => {
                            format!("{a}/({b})")
                        }
                        Op::DivideByPositive | Op::DivideByNegative => format!("{a}/{b}"),
                        Op::Root => format!("sqrt({a})"),
                    }
                }
            };
            definitions.push(text);
            names.push(definitions.len());
        }
        let last = definitions.len();
        let named = |(text, name): (String, usize)| {
            if name < last { format!("x{name} = {text}; ") } else { text }
        };
        definitions.into_iter().zip(1..).map(named).collect()
    }
}

/// As [`Real::to_exact_string`].
#[cfg(feature = "serde")]
impl serde::Serialize for Real {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&self.to_exact_string())
    }
}

/// From any text that `parse` reads.
#[cfg(feature = "serde")]
impl<'de> serde::Deserialize<'de> for Real {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer)?.parse().map_err(serde::de::Error::custom)
    }
}
