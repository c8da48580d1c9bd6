//! Prints the tables of `docs/performance.md`, as Markdown.

mod arithmetic;
mod build;
mod chart;
#[cfg(feature = "cgal")]
mod crossings;
mod delaunay;
mod dimensions;
#[cfg(feature = "cgal")]
mod drawings;
mod forms;
mod growth;
#[cfg(feature = "cgal")]
mod outlines;
mod ratios;
#[cfg(feature = "cgal")]
mod reals;
#[cfg(feature = "cgal")]
mod shapes;
mod signs;
#[cfg(feature = "s2")]
mod sphere;
mod stages;
mod threads;

use clap::{Parser, ValueEnum};

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Part {
    Signs,
    Stages,
    Forms,
    #[cfg(feature = "s2")]
    Sphere,
    Arithmetic,
    Values,
    Delaunay,
    Scale,
    Growth,
    Threads,
    Integers,
    #[cfg(feature = "cgal")]
    Dimensions,
    #[cfg(feature = "cgal")]
    Reals,
    #[cfg(feature = "cgal")]
    Drawings,
    Build,
    #[cfg(feature = "cgal")]
    Shapes,
    #[cfg(feature = "cgal")]
    Crossings,
    #[cfg(feature = "cgal")]
    Outlines,
    #[cfg(feature = "cgal")]
    Surfaces,
}

#[derive(Parser)]
struct Arguments {
    /// The tables to print [default: all]
    parts: Vec<Part>,
    /// Also draw the ratios of the predicates and the ladder, into this folder
    #[arg(long)]
    figures: Option<std::path::PathBuf>,
    /// One mesh, in a child process: the set and the contender
    #[arg(long, hide = true, num_args = 2)]
    mesh: Vec<usize>,
    /// One drawing by CGAL, in a child process: its kind, and whether it misses
    #[arg(long, hide = true, num_args = 2)]
    drawing: Vec<usize>,
}

fn main() {
    let arguments = Arguments::parse();
    if let [set, contender] = arguments.mesh[..] {
        return delaunay::run_one(set, contender);
    }
    #[cfg(feature = "cgal")]
    if let [kind, miss] = arguments.drawing[..] {
        return drawings::run_peer(kind, miss);
    }
    let parts = if arguments.parts.is_empty() { Part::value_variants() } else { &arguments.parts };
    for part in parts {
        match part {
            Part::Signs => {
                let chart = chart::svg(&signs::print()).expect("a string takes any text");
                if let Some(folder) = &arguments.figures {
                    std::fs::write(folder.join("ratios.svg"), chart)
                        .expect("the chart can be written");
                }
            }
            Part::Stages => {
                let figure = stages::print().expect("a string takes any text");
                if let Some(folder) = &arguments.figures {
                    std::fs::write(folder.join("stages.svg"), figure)
                        .expect("the figure can be written");
                }
            }
            Part::Forms => forms::print(),
            #[cfg(feature = "s2")]
            Part::Sphere => sphere::print(),
            Part::Delaunay => delaunay::print(),
            Part::Growth => growth::print(),
            Part::Threads => threads::print(),
            Part::Integers => dimensions::print_integers(),
            #[cfg(feature = "cgal")]
            Part::Dimensions => dimensions::print(),
            #[cfg(feature = "cgal")]
            Part::Reals => reals::print(),
            #[cfg(feature = "cgal")]
            Part::Drawings => drawings::print(),
            Part::Build => build::print(),
            #[cfg(feature = "cgal")]
            Part::Shapes => shapes::print(),
            #[cfg(feature = "cgal")]
            Part::Crossings => crossings::print(),
            #[cfg(feature = "cgal")]
            Part::Outlines => outlines::print(),
            #[cfg(feature = "cgal")]
            Part::Surfaces => outlines::print_surfaces(),
            Part::Scale => delaunay::print_scale(),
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
