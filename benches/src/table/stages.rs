//! The ladder: what a call costs that each stage decides, as a table and a figure.

use super::figure;
use benches::timing::race;
use exact_predicates::__checks::{in_expansions, wide_sign};
use exact_predicates::__internal::{Expr, Term};
use exact_predicates::{Stage, incircle};
use oracle::Predicate;
use std::{fmt::Write, hint::black_box};

const RUNGS: [(&str, &[(Stage, &str)]); 5] = [
    ("first filter", &[(Stage::Filter, "plain floats and a bound")]),
    ("shortcuts", &[(Stage::Lattice, "ties on a lattice or a box")]),
    ("fixed width", &[(Stage::Integer, "one limb a leaf, or residues")]),
    (
        "finer filters",
        &[
            (Stage::Rescaled, "rescaled, with a tighter bound"),
            (Stage::DoubleWord, "pairs of floats"),
            (Stage::WideFilter, "floats with their own exponents"),
        ],
    ),
    (
        "any width",
        &[
            (Stage::Expansion, "expansions, in the range of floats"),
            (Stage::Wide, "integers of any length"),
        ],
    ),
];

pub fn print() -> Result<String, std::fmt::Error> {
    let tricky = |seed| {
        oracle::points::<2, 4>(&oracle::tricky_query(Predicate::Incircle, &mut oracle::rng(seed)))
    };
    let decided_by = |stage| {
        let queries = (0..200_000).map(tricky).filter(|[a, b, c, d]| {
            incircle::explain(a, b, c, d).is_ok_and(|own| own.stage == stage)
        });
        queries.take(300).collect::<Vec<_>>()
    };
    let mut svg = String::from(
        r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 760 270" font-family="sans-serif" font-size="12">"#,
    );
    writeln!(svg, "\n<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>")?;
    writeln!(
        svg,
        r#"<text x="8" y="18">A call goes down the ladder until a stage is certain. The bars show its whole time, on a logarithmic scale.</text>"#
    )?;
    println!("| `incircle`, decided by | ns |\n|---|--:|");
    let mut y = 36;
    for (rung, stages) in RUNGS {
        writeln!(
            svg,
            r##"<rect x="8" y="{y}" width="100" height="{}" rx="4" fill="#e4ecf7"/>"##,
            24 * stages.len()
        )?;
        writeln!(svg, r#"<text x="16" y="{}" font-weight="bold">{rung}</text>"#, y + 16)?;
        for &(stage, what) in stages {
            let queries = decided_by(stage);
            let time = race(&mut [Box::new(|| {
                black_box(&queries)
                    .iter()
                    .for_each(|[a, b, c, d]| _ = black_box(incircle(a, b, c, d)))
            })])[0]
                / queries.len() as f64;
            println!("| `{stage:?}` | {} |", figure(time));
            let length = 24.0 * time.log2();
            writeln!(
                svg,
                r#"<text x="116" y="{0}">{stage:?}</text><text x="196" y="{0}">{what}</text>"#,
                y + 16
            )?;
            writeln!(
                svg,
                r##"<path d="M400 {}h{length:.0}v16H400z" fill="#3b6fb6"/><text x="{:.0}" y="{}">{} ns</text>"##,
                y + 4,
                404.0 + length,
                y + 16,
                figure(time)
            )?;
            y += 24;
        }
        y += 8;
    }
    compare_the_last_two(incircle::formula(), &decided_by(Stage::Expansion));
    Ok(svg + "</svg>\n")
}

fn compare_the_last_two<E: Expr>(formula: Term<E>, queries: &[[[f64; 2]; 4]]) {
    let shift = |inputs: &[f64; 8]| {
        exact_predicates::__checks::Range::of(inputs)
            .and_then(|range| range.rescale::<E, 8>(inputs))
            .map_or(0, |own| own.1)
    };
    let rows: Vec<([f64; 8], i32)> = queries
        .iter()
        .map(|own| own.as_flattened().try_into().unwrap())
        .map(|inputs| (inputs, shift(&inputs)))
        .collect();
    let times = race(&mut [
        Box::new(|| {
            rows.iter().for_each(|(inputs, shift)| {
                _ = black_box(in_expansions(E::PROGRAM, inputs, *shift, <[f64]>::len))
            })
        }),
        Box::new(|| rows.iter().for_each(|(inputs, _)| _ = black_box(wide_sign(formula, inputs)))),
    ]);
    let [expansions, wide] = [0, 1].map(|i| figure(times[i] / rows.len() as f64));
    println!(
        "\nOn the queries that reach them, expansions alone take {expansions} ns, and wide integers alone {wide} ns."
    );
}
