//! What each stage finds on hard queries, as the records of `verify/proofs/Compare.v`.

use agreement::formulas::mixed;
use exact_predicates::__internal::{
    Expr, Term, decide, double_word_filter, estimate, first_filter, in_expansions,
    known_alternation, running_filter, wide_filter,
};
use exact_predicates::arithmetic::Float;
use exact_predicates::{Sign, incircle, insphere, orient2d, orient3d};
use oracle::Predicate;
use std::collections::BTreeMap;
use std::num::FpCategory;

fn list(floats: &[f64]) -> String {
    let items = floats.iter().map(|&x| {
        let ((significand, exponent), negative) = (x.to_parts(), x.is_sign_negative());
        match x.classify() {
            FpCategory::Nan => "S754_nan".into(),
            FpCategory::Infinite => format!("S754_infinity {negative}"),
            FpCategory::Zero => format!("S754_zero {negative}"),
            _ => format!("S754_finite {negative} {:#x} ({exponent})", significand.abs()),
        }
    });
    format!("[{}]", items.collect::<Vec<_>>().join("; "))
}

/// Up to `share` queries for each stage that decides, so that rare stages count as much as common ones.
fn sample<E: Expr, const N: usize>(
    name: &str,
    formula: Term<E>,
    source: Predicate,
    share: usize,
) -> String {
    let mut counts = BTreeMap::new();
    let queries = (0..100_000).filter_map(|seed| {
        let inputs: [f64; N] =
            oracle::tricky_query(source, &mut oracle::rng(seed)).try_into().unwrap();
        let decision = decide(formula, &inputs)?;
        let count = counts.entry(decision.stage).or_insert(0);
        *count += 1;
        (*count <= share).then(|| {
            let (first, running) =
                (first_filter::<E, _, N>(&inputs), running_filter::<E, _, N>(&inputs));
            let (pair, wide) =
                (double_word_filter::<E, _, N>(&inputs), wide_filter::<E, N>(&inputs));
            let single = estimate(formula, &inputs);
            let mut found =
                vec![first.value, first.bound, single.bound, running.bound, pair.low, pair.bound];
            if inputs.iter().all(|x| x.abs() <= f64::MAX / 2.0) {
                found.extend([wide.value, wide.bound]);
            }
            // Further out, the Rust may redo a step in integers.
            let reach = 2f64.powi(900 / E::NODE.degree as i32 - 53);
            let is_near = |x: &f64| *x == 0.0 || (1.0 / reach..reach).contains(&x.abs());
            let terms = in_expansions(E::PROGRAM, &inputs).filter(|_| inputs.iter().all(is_near));
            format!(
                "Build_query {} {} ({}) {:?} {}",
                list(&inputs),
                list(&found),
                terms.map_or("None".into(), |terms| format!("Some {}", list(terms.terms()))),
                decision.stage,
                match decision.sign {
                    Sign::Negative => "Lt",
                    Sign::Zero => "Eq",
                    Sign::Positive => "Gt",
                }
            )
        })
    });
    let has_fma = f64::fast_mul_add().is_some();
    let alternating =
        known_alternation::<E, N>().map_or("None".into(), |d| format!("Some {d}%nat"));
    let queries = queries.collect::<Vec<_>>().join(";\n");
    format!("({name}, Build_build {has_fma} true ({alternating}), [{queries}])")
}

pub fn print() {
    // Coq takes a tenth of a second over an `orient2d`, and seconds over an `insphere`.
    let samples = [
        sample::<_, 6>("orient2d", orient2d::formula(), Predicate::Orient2d, 230),
        sample::<_, 6>("mixed", mixed::formula(), Predicate::Orient2d, 16),
        sample::<_, 12>("orient3d", orient3d::formula(), Predicate::Orient3d, 5),
        sample::<_, 8>("incircle", incircle::formula(), Predicate::Incircle, 5),
        sample::<_, 15>("insphere", insphere::formula(), Predicate::Insphere, 1),
    ];
    println!(
        "From Coq Require Import List ZArith SpecFloat.
Require Import Formula Exported Climb.
Import ListNotations.
Record query := {{ given : list spec_float; estimates : list spec_float;
  terms : option (list spec_float); decider : stage; answer : comparison }}.
Definition samples : list (formula * build * list query) := [{}].",
        samples.join(";\n")
    );
}
