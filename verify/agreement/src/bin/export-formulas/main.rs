//! Prints the library's formulas and filter constants as Coq, for `verify/proofs` to judge. With
//! the argument `queries`, it prints what each stage finds on hard queries instead.

mod queries;

use agreement::formulas::{mixed, octic, twelfth};
use exact_predicates::__checks::{
    Bounds, Constant, INVERSES, Leaf, MAX_SCRATCH_LIMBS, Node, Op, PRIMES,
};
use exact_predicates::__internal::node_of;
use exact_predicates::arithmetic::Float;
use exact_predicates::*;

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
        return queries::print();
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
    let sizes = formulas.map(|(name, node)| format!("({name}, {}%Z)", node.scratch));
    println!("Definition shipped_scratch := [{}].", sizes.join("; "));
    println!("Definition shipped_max_scratch := {MAX_SCRATCH_LIMBS}%Z.");
    let primes: Vec<_> = PRIMES
        .iter()
        .zip(INVERSES)
        .map(|(prime, inverse)| format!("({prime}, {inverse})"))
        .collect();
    println!("Definition shipped_primes := [{}]%Z.", primes.join("; "));
    let pairs = formulas.map(|(name, node)| pair_filter(name, node));
    println!("Definition shipped_pairs := [\n  {}].", pairs.join(";\n  "));
}
