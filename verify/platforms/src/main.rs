//! What `verify/platforms/run` builds for each target.
//!
//! With no argument, it compares signs with the oracle, and prints digests that must be the same
//! everywhere. With `signs`, it only compares, as is right for a build for size, which has fewer
//! stages. With `digests`, it only prints. With `PREDICATE CLASS WAY`, it makes the calls whose
//! instructions are counted.

#[cfg(feature = "digests")]
mod digests;

use exact_predicates::{Sign, batch, incircle, insphere, orient2d, orient3d};
use oracle::{Class, Predicate};
use std::hint::black_box;

/// Returns the stages that decided, one bit each.
fn check() -> u8 {
    let mut stages = 0u8;
    for seed in 0..300 {
        let rng = &mut oracle::rng(seed);
        for predicate in Predicate::ALL {
            let mut queries: Vec<_> =
                (0..3).map(|_| oracle::tricky_query(predicate, rng)).collect();
            for query in &queries {
                stages |= 1 << agreement::signs::single(predicate, query) as u8;
            }
            let class = [Class::Uniform, Class::Near, Class::Decimal][seed as usize % 3];
            queries.extend((0..seed % 70).map(|_| class.query(predicate, rng)));
            agreement::signs::batch(predicate, &queries);
        }
        agreement::implicit::random(rng);
    }
    stages
}

/// `way` is `single`, `batch`, or anything else for the work that both share.
fn count(predicate: Predicate, class: Class, way: &str) {
    let (rng, mut signs) = (&mut oracle::rng(1), [Sign::Zero; 256]);
    macro_rules! run {
        ($name:ident, $($point:ident)+) => {{
            let queries: Vec<_> = signs.iter().map(|_| oracle::points(&class.query(predicate, rng))).collect();
            let (queries, signs) = black_box((&queries[..], &mut signs));
            match way {
                "single" => signs.iter_mut().zip(queries).for_each(|(sign, &[$($point),+])| *sign = $name($($point),+)),
                "batch" => batch::$name(queries, signs).expect("the queries are finite"),
                _ => {}
            }
        }};
    }
    match predicate {
        Predicate::Orient2d => run!(orient2d, a b c),
        Predicate::Orient3d => run!(orient3d, a b c d),
        Predicate::Incircle => run!(incircle, a b c d),
        Predicate::Insphere => run!(insphere, a b c d e),
    }
    black_box(signs);
}

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    if arguments == ["signs"] {
        return println!("the stages {:08b} agree with the oracle", check());
    }
    #[cfg(feature = "digests")]
    if arguments == ["digests"] {
        return digests::print();
    }
    let [predicate, class, way] = &arguments[..] else {
        assert_eq!(check(), u8::MAX, "not every stage was reached");
        #[cfg(feature = "digests")]
        digests::print();
        return;
    };
    let is_named = |own: &dyn std::fmt::Debug, name| format!("{own:?}").eq_ignore_ascii_case(name);
    let predicate = Predicate::ALL.into_iter().find(|own| is_named(own, predicate));
    let class = Class::ALL.into_iter().find(|own| is_named(own, class));
    count(predicate.expect("a predicate"), class.expect("a class"), way);
}
