//! Prints the tables of `docs/performance.md`, as Markdown.

mod arithmetic;
mod signs;

use clap::{Parser, ValueEnum};

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Part {
    Signs,
    Arithmetic,
    Values,
}

#[derive(Parser)]
struct Arguments {
    /// The tables to print [default: all]
    parts: Vec<Part>,
}

fn main() {
    let arguments = Arguments::parse();
    let parts = if arguments.parts.is_empty() { Part::value_variants() } else { &arguments.parts };
    for part in parts {
        match part {
            Part::Signs => drop(signs::print()),
            Part::Arithmetic => {
                arithmetic::print_double_words();
                println!();
                arithmetic::print_sum();
            }
            Part::Values => arithmetic::print_values(),
        }
        println!();
    }
}

/// Two or three significant digits.
fn figure(x: f64) -> String {
    format!("{x:.*}", usize::from(x < 100.0) + usize::from(x < 10.0))
}

fn ratio(x: f64) -> String {
    format!("{}×{}", figure(x), if x < 0.995 { " (lost)" } else { "" })
}
