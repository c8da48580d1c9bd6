//! The `mesh-demo` command.

mod check;
mod decompressor;
mod drafts;
mod example;
mod files;
mod intersections;
mod job;
mod map;
mod meshing;
mod outputs;
mod progress;
mod solids;
mod summary;
mod surfaces;

use clap::{Parser, Subcommand};
use job::Job;
use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;
use summary::Summary;

/// Exact Delaunay meshes and solids. With no command, it meshes a built-in example and writes plate.svg.
///
/// The exit code is 0 on success, 1 when a check finds a fault or an intersection or a solid cannot be verified, and 2 on bad input or usage.
#[derive(Parser)]
#[command(version)]
struct Arguments {
    #[command(subcommand)]
    command: Option<Command>,
    /// Print the summary as JSON
    #[arg(long, global = true)]
    json: bool,
    /// How many threads to work on. The output does not depend on it [default: one for each core]
    #[arg(long, global = true, value_name = "COUNT")]
    threads: Option<usize>,
}

#[derive(Subcommand)]
enum Command {
    /// Mesh points, or the inside of an outline, in 2D
    Triangulate {
        #[command(flatten)]
        options: job::Options,
        #[command(flatten)]
        outlines: meshing::OutlineOptions,
    },
    /// Mesh points in 3D
    Tetrahedralize {
        #[command(flatten)]
        options: job::Options,
        /// Give up past this many cells [default: four million, plus 32 a point]
        #[arg(long, value_name = "CELLS", help_heading = "Options")]
        max_cells: Option<usize>,
    },
    /// Judge a mesh made by any tool, exactly
    Check(check::Options),
    /// Find the triangles of a surface that intersect each other
    Intersections(intersections::Options),
    /// Unite, intersect or subtract solids exactly, and verify the result in the floats that are written
    Boolean {
        operation: solids::Operation,
        /// Closed surfaces: .obj, .stl, .off or .ply
        #[arg(required = true, num_args = 2.., value_name = "MESH")]
        meshes: Vec<PathBuf>,
        #[command(flatten)]
        options: solids::Options,
    },
    /// Make a closed surface that intersects itself into a verified solid
    Repair {
        /// .obj, .stl, .off or .ply; - for standard input
        mesh: PathBuf,
        #[command(flatten)]
        options: solids::Options,
    },
    /// Draw a predicate's signs over neighbouring floats, plain beside exact
    Map(map::Options),
    #[command(hide = true)]
    Decompress,
}

fn run(command: Option<Command>, threads: usize) -> anyhow::Result<Summary> {
    exact_predicates::arithmetic::check_environment()?;
    match command {
        None => example::run(),
        Some(Command::Triangulate { options, outlines }) => {
            meshing::triangulate(Job::read(options, 2, threads)?, &outlines)
        }
        Some(Command::Tetrahedralize { options, max_cells }) => {
            meshing::tetrahedralize(Job::read(options, 3, threads)?, max_cells)
        }
        Some(Command::Check(options)) => check::run(&options, threads),
        Some(Command::Intersections(options)) => intersections::run(options, threads),
        Some(Command::Boolean { operation, meshes, options }) => {
            solids::run(operation, &meshes, &options, threads)
        }
        Some(Command::Repair { mesh, options }) => {
            solids::run(solids::Operation::Union, &[mesh], &options, threads)
        }
        Some(Command::Map(options)) => map::run(&options),
        Some(Command::Decompress) => unreachable!("it has no summary, so `main` runs it"),
    }
}

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    if let Some(Command::Decompress) = arguments.command {
        return decompressor::serve().unwrap_or(ExitCode::FAILURE);
    }
    let outcome = run(arguments.command, arguments.threads.unwrap_or(0)).and_then(|summary| {
        match summary.print(arguments.json) {
            // The work is done, and a reader such as `head` may leave early.
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error.into()),
            _ => Ok(summary.found_fault()),
        }
    });
    match outcome {
        Ok(found_fault) => u8::from(found_fault).into(),
        Err(error) => {
            _ = writeln!(io::stderr(), "error: {error:#}");
            2.into()
        }
    }
}
