//! The `float-model` command.

use clap::{Args, Parser};
use float_model::testfloat::Function;
use float_model::{Context, Datum, Encoding, Flags, Format, Mode, Real, Tininess};
use std::io::{self, Write};
use std::process::ExitCode;

/// An executable model of IEEE 754. Options may have one dash, as TestFloat's do.
///
/// The exit code is 0 on success, 1 on a mismatch, and 2 on bad input or usage.
#[derive(Parser)]
#[command(version)]
enum Command {
    /// Compare TestFloat's vectors, on standard input, with the model
    Verify {
        /// Such as f64_add, f32_mulAdd or f128_sqrt
        function: Function,
        #[command(flatten)]
        rules: Rules,
    },
    /// Round a number into a format, and show its bits, value, error and flags
    Round {
        /// f16, f32, f64 or f128; exponent bits and precision, as in e4p3; or Harrison's E,p,N
        #[arg(value_parser = parse_target)]
        format: Target,
        /// Such as 0.1, 22/7 or 0x1.8p3
        #[arg(allow_hyphen_values = true)]
        number: String,
        #[command(flatten)]
        rules: Rules,
    },
}

#[derive(Args)]
struct Rules {
    /// Round to nearest, ties to even (the default)
    #[arg(long = "rnear_even", group = "mode")]
    nearest: bool,
    /// Round toward zero
    #[arg(long = "rminMag", group = "mode")]
    zero: bool,
    /// Round down
    #[arg(long = "rmin", group = "mode")]
    down: bool,
    /// Round up
    #[arg(long = "rmax", group = "mode")]
    up: bool,
    /// Detect tininess before rounding
    #[arg(long = "tininessbefore", group = "tininess")]
    before: bool,
    /// Detect tininess after rounding (the default)
    #[arg(long = "tininessafter", group = "tininess")]
    after: bool,
}

impl Rules {
    fn mode(&self) -> Mode {
        let chosen = [(self.zero, Mode::Zero), (self.down, Mode::Down), (self.up, Mode::Up)]
            .into_iter()
            .find(|flag| flag.0);
        chosen.map_or(Mode::Nearest, |flag| flag.1)
    }

    fn tininess(&self) -> Tininess {
        if self.before { Tininess::BeforeRounding } else { Tininess::AfterRounding }
    }
}

#[derive(Clone, Copy)]
enum Target {
    Encoded(Encoding),
    /// A set of numbers, which has no bit patterns.
    Triple(Format),
}

fn parse_target(name: &str) -> Result<Target, &'static str> {
    let triple = || match name
        .split(',')
        .map(|word| word.trim().parse().ok())
        .collect::<Option<Vec<i64>>>()?[..]
    {
        [exponent_range @ 1..=65536, precision @ 3..=113, ulp_scale @ 0..=65536] => {
            Some(Target::Triple(Format { exponent_range, precision: precision as u32, ulp_scale }))
        }
        _ => None,
    };
    let limits = "expected f16, f32, f64, f128, e4p3 or 10,11,12, with 2 to 15 exponent bits and a precision of 3 to 113";
    Encoding::named(name).map(Target::Encoded).or_else(triple).ok_or(limits)
}

fn round(target: Target, number: &str, rules: &Rules) -> Result<String, String> {
    let exact: Real = number.parse()?;
    let (format, bits, datum, flags) = match target {
        Target::Encoded(encoding) => {
            let context = Context { encoding, mode: rules.mode(), tininess: rules.tininess() };
            let (bits, flags) = context.round(&exact, number.starts_with('-'));
            let binary = format!("{bits:0width$b}", width = encoding.width() as usize);
            let fraction = binary.len() + 1 - encoding.format().precision as usize;
            let hex = format!("{bits:0digits$X}", digits = binary.len().div_ceil(4));
            let text = format!(
                "{hex} = {} {} {}",
                &binary[..1],
                &binary[1..fraction],
                &binary[fraction..]
            );
            (encoding.format(), text, encoding.decode(bits), flags)
        }
        Target::Triple(format) => {
            let (rounded, flags) = format.round_with_flags(rules.mode(), rules.tininess(), &exact);
            (
                format,
                "none: a triple has no encoding".into(),
                rounded.map_or(Datum::Infinity, Datum::Finite),
                flags,
            )
        }
    };
    Ok(describe(format, &exact, &bits, datum, flags))
}

fn describe(format: Format, exact: &Real, bits: &str, datum: Datum, flags: Flags) -> String {
    let Datum::Finite(value) = datum else {
        return format!(
            "bits:  {bits}\nvalue: {}infinity\nerror: infinite\nflags: {flags}",
            if exact.is_negative() { "-" } else { "" }
        );
    };
    let ulps = &(&value - exact) / &format.ulp(exact);
    format!(
        "bits:  {bits}\nvalue: {value} = {}\nerror: {} ulp\nflags: {flags}",
        value.decimal(format.ulp_scale as usize),
        ulps.decimal(6)
    )
}

/// The text to print, and whether there was a mismatch.
fn run(command: Command) -> Result<(String, bool), String> {
    match command {
        Command::Verify { function, rules } => {
            let mut report = function.verify(rules.mode(), rules.tininess(), io::stdin().lock())?;
            report
                .first
                .push(format!("{} vectors, {} mismatches", report.vectors, report.mismatches));
            Ok((report.first.join("\n"), report.mismatches > 0))
        }
        Command::Round { format, number, rules } => Ok((round(format, &number, &rules)?, false)),
    }
}

fn main() -> ExitCode {
    let arguments = std::env::args_os().map(|argument| match argument.to_str() {
        Some(option) if option.starts_with("-r") || option.starts_with("-tininess") => {
            format!("-{option}").into()
        }
        _ => argument,
    });
    match run(Command::parse_from(arguments)) {
        Ok((text, mismatched)) => {
            // A closed pipe does not change the verdict.
            _ = writeln!(io::stdout(), "{text}");
            u8::from(mismatched).into()
        }
        Err(message) => {
            _ = writeln!(io::stderr(), "error: {message}");
            2.into()
        }
    }
}
