//! Prints the library's formulas and filter constants as Coq, for `verify/proofs` to judge. With
//! the argument `queries`, it prints what the first filter finds on hard queries instead.

use agreement::formulas::{mixed, octic, twelfth};
use exact_predicates::__internal::{
    Bounds, Constant, Expr, Leaf, Node, Op, Term, first_filter, node_of,
};
use exact_predicates::arithmetic::Float;
use exact_predicates::*;
use oracle::Predicate;
use std::num::FpCategory;

fn formula(node: &Node) -> String {
    match node.op {
        Op::Leaf(Leaf::Input(i)) => format!("(Leaf (Input {i}))"),
        Op::Leaf(Leaf::Difference(i, j)) => format!("(Leaf (Difference {i} {j}))"),
        Op::Leaf(Leaf::Constant(n)) => format!("(Leaf (Constant ({n})))"),
        Op::Add(a, b) => format!("(Add {} {})", formula(a), formula(b)),
        Op::Sub(a, b) => format!("(Sub {} {})", formula(a), formula(b)),
        Op::Mul(a, b) => format!("(Mul {} {})", formula(a), formula(b)),
    }
}

/// Each constant is read back from the float that the filter multiplies by.
fn filter<F: Float>(name: &str, node: &Node) -> String {
    let float = |constant: Constant| {
        let (significand, exponent) = constant.get::<F>().to_parts();
        format!("(Float radix2 {significand} ({exponent}))")
    };
    let power_of_two = |constant: Constant| {
        let (significand, exponent) = constant.get::<F>().to_parts();
        assert_eq!(significand.count_ones(), 1, "{constant:?} is not a power of two");
        format!("({})", exponent + significand.ilog2() as i32)
    };
    let bounds = Bounds::of::<F>(node);
    let [floor, leaf_floor, headroom] =
        [bounds.floor, bounds.leaf_floor, bounds.headroom].map(power_of_two);
    let [running, norm] = [bounds.running, bounds.norm].map(float);
    format!(
        "Build_filter ({}) {} {name} {floor} {running} {leaf_floor} {headroom} {norm}",
        F::LEAST_EXPONENT,
        F::PRECISION
    )
}

fn spec_float(x: f64) -> String {
    let ((significand, exponent), negative) = (x.to_parts(), x.is_sign_negative());
    match x.classify() {
        FpCategory::Nan => "S754_nan".into(),
        FpCategory::Infinite => format!("S754_infinity {negative}"),
        FpCategory::Zero => format!("S754_zero {negative}"),
        _ => format!("S754_finite {negative} {:#x} ({exponent})", significand.abs()),
    }
}

fn sample<E: Expr, const N: usize>(
    name: &str,
    _: Term<E>,
    source: Predicate,
    count: u64,
) -> String {
    let queries = (0..count).map(|seed| {
        let inputs: [f64; N] =
            oracle::tricky_query(source, &mut oracle::rng(seed)).try_into().unwrap();
        let estimate = first_filter::<E, f64, N>(&inputs);
        let [value, bound] = [estimate.value, estimate.bound].map(spec_float);
        format!(
            "([{}], {value}, {bound}, {})",
            inputs.map(spec_float).join("; "),
            estimate.sign().is_some()
        )
    });
    format!("({name}, [{}])", queries.collect::<Vec<_>>().join(";\n"))
}

fn print_queries() {
    let samples = [
        sample::<_, 6>("orient2d", orient2d::formula(), Predicate::Orient2d, 800),
        sample::<_, 6>("mixed", mixed::formula(), Predicate::Orient2d, 400),
        sample::<_, 12>("orient3d", orient3d::formula(), Predicate::Orient3d, 350),
        sample::<_, 8>("incircle", incircle::formula(), Predicate::Incircle, 350),
        sample::<_, 15>("insphere", insphere::formula(), Predicate::Insphere, 100),
    ];
    println!(
        "From Coq Require Import List ZArith SpecFloat.\nRequire Import Formula Exported.\nImport ListNotations."
    );
    println!("Definition query := (list spec_float * spec_float * spec_float * bool)%type.");
    println!("Definition samples : list (formula * list query) := [{}].", samples.join(";\n"));
}

/// The floor's exponent and the factor of the double-word filter.
fn pair_filter(name: &str, node: &Node) -> String {
    let Bounds { pair_floor, pair, .. } = Bounds::of::<f64>(node);
    assert_eq!(pair_floor.significand, 1);
    format!(
        "({name}, ({})%Z, Float radix2 {} ({}))",
        pair_floor.exponent, pair.significand, pair.exponent
    )
}

fn main() {
    if std::env::args().nth(1).as_deref() == Some("queries") {
        return print_queries();
    }
    macro_rules! nodes {
        ($($name:ident)*) => { [$((stringify!($name), node_of(&$name::formula))),*] };
    }
    let formulas = nodes!(
        orient2d orient3d incircle insphere power_test2d power_test3d coplanar_incircle
        closer2d closer3d dot2d dot3d cross2d mixed octic twelfth
    );
    println!(
        "From Coq Require Import List ZArith.\nFrom Flocq Require Import Core.\nRequire Import Formula Constants."
    );
    println!("Import ListNotations.");
    for (name, node) in formulas {
        println!("Definition {name} := {}.", formula(node));
    }
    let filters = formulas.map(|(name, node)| {
        format!("{};\n  {}", filter::<f64>(name, node), filter::<f32>(name, node))
    });
    println!("Definition shipped := [\n  {}].", filters.join(";\n  "));
    let pairs = formulas.map(|(name, node)| pair_filter(name, node));
    println!("Definition shipped_pairs := [\n  {}].", pairs.join(";\n  "));
}
