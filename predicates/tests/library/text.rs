use agreement::expansions::floats;
use exact_predicates::arithmetic::{DoubleWord, Expansion};

type Word = DoubleWord<f64>;

#[test]
fn printing_and_parsing_round_correctly() {
    crate::repeat(3000, agreement::decimals::random);
}

#[test]
fn text_comes_back_unchanged() {
    crate::repeat(1000, |rng| {
        let x = Word::from_sum(oracle::tricky_float(rng) / 2.0, oracle::tricky_float(rng) / 2.0);
        assert_eq!(x.to_string().parse(), Ok(x));
    });
}

#[test]
fn binary_text() {
    let text = |x: f64| Expansion::try_from_float(x).unwrap().display_binary().to_string();
    assert_eq!(
        [34538.0, 3.0 / 44.0, 0.0, -0.75].map(text),
        ["17269·2^1", "1228254443828317·2^-54", "0·2^0", "-3·2^-2"]
    );
}

/// The standard library prints one float exactly at any precision.
#[test]
fn widths_and_signs_are_those_of_a_float() {
    crate::repeat(400, |rng| {
        let terms = floats::<f64>(2, rng);
        for x in [terms[0], terms[1] % 64.0, 2.5, 0.375, -7.0].into_iter().filter(|&x| x != 0.0) {
            let single = Expansion::try_from_float(x).unwrap();
            macro_rules! same {
                ($($format:literal)*) => {$(assert_eq!(format!($format, single), format!($format, x));)*};
            }
            same!("{:.0}" "{:.2}" "{:+.1100}" "{:12.3}" "{:*<12.3}" "{:^13.1}" "{:+012.3}");
        }
    });
}

#[test]
fn what_a_float_parses_is_parsed() {
    let long = format!("0.{}1", "0".repeat(5000));
    let huge = ["1e999999999999999999999", "1.8e308", "-inf", "Infinity"];
    let small = ["0", "-0", "0e400", "1e-999", "2.5e-324", &long];
    for text in ["-.5", "+5.", "1E+2", "1.7e308"].iter().chain(&huge).chain(&small) {
        let (word, float) = (text.parse::<Word>().unwrap(), text.parse::<f64>().unwrap());
        assert_eq!(word.hi().to_bits(), float.to_bits(), "{text}");
    }
    assert!("NaN".parse::<Word>().unwrap().hi().is_nan());
    for (text, position) in [
        ("", 0),
        ("-", 1),
        (".", 1),
        ("1e", 2),
        ("1.2.3", 3),
        ("1 ", 1),
        ("1e+x", 3),
        ("1e2x", 3),
        ("é", 0),
    ] {
        let error = text.parse::<Word>().unwrap_err();
        assert_eq!(error.position, position, "{text}");
        assert!(error.to_string().ends_with(&format!("byte {position}")));
    }
}
