//! Printing and parsing decimal text.

use crate::expansions::{floats, total};
use exact_predicates::arithmetic::{DoubleWord, Expansion, Float};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Signed;
use oracle::Exact;
use rand::Rng;

fn power_of_ten(exponent: usize) -> BigInt {
    BigInt::from(10).pow(exponent as u32)
}

/// Each bit after the point takes one digit.
fn decimal_places(value: &Exact) -> usize {
    (-value.lowest_bit()).max(0) as usize
}

/// `value · 10^places`, rounded to nearest with ties to even.
fn scaled(value: &Exact, places: usize) -> BigInt {
    let (top, bottom) = value.abs().rational().into_raw();
    let top = top * power_of_ten(places);
    let (quotient, twice_rest): (BigInt, BigInt) = (&top / &bottom, &top % &bottom * 2);
    let up = twice_rest > bottom || twice_rest == bottom && quotient.bit(0);
    (quotient + u8::from(up)) * value.sign()
}

/// In full, and rounded to a number of places.
pub fn printing(terms: &[f64], asked: usize) {
    let Ok(sum) = Expansion::try_sum(terms.iter().copied()) else { return };
    let exact = total(terms);
    let all_places = decimal_places(&exact);
    for (text, places) in [(sum.to_string(), all_places), (format!("{sum:.asked$}"), asked)] {
        let mut digits = format!("{:0>1$}", scaled(&exact, places).abs(), places + 1);
        if places > 0 {
            digits.insert(digits.len() - places, '.');
        }
        assert_eq!(text, format!("{}{digits}", if exact.sign() < 0 { "-" } else { "" }));
    }
}

/// `digits · 10^power`, written with `fraction` digits after the point. Each word must be the float
/// nearest to what is left.
pub fn parsing(digits: &BigInt, power: i32, fraction: usize) {
    let mut text = format!("{:0>fraction$}", digits.abs());
    text.insert(text.len() - fraction, '.');
    let sign = if digits.is_negative() { "-" } else { "" };
    let text = format!("{sign}{text}e{}", power + fraction as i32);
    let top = digits * power_of_ten(power.max(0) as usize);
    let bottom = power_of_ten((-power).max(0) as usize);
    let high = oracle::nearest(&BigRational::new_raw(top.clone(), bottom.clone()));
    let parsed: DoubleWord<f64> = text.parse().unwrap();
    if !high.is_finite() {
        return assert_eq!(parsed, high, "{text}");
    }
    let (high_top, high_bottom) = oracle::rational(high).into_raw();
    let rest = BigRational::new_raw(top * &high_bottom - high_top * &bottom, bottom * high_bottom);
    let low = oracle::nearest(&rest);
    let low = if (high + low).is_finite() { low } else { low.abs().next_down().copysign(low) };
    assert_eq!(parsed, DoubleWord::from_sum(high, low), "{text}");
}

pub fn random(rng: &mut impl Rng) {
    let terms = floats::<f64>(rng.random_range(1..5), rng);
    let all_places = decimal_places(&total(&terms));
    let asked = [rng.random_range(0..40), all_places.saturating_sub(1), all_places + 2];
    printing(&terms, asked[rng.random_range(0..3)]);

    let digits = BigInt::from(rng.random::<i128>() >> rng.random_range(0..128));
    parsing(&digits, rng.random_range(-370..320), rng.random_range(0..50));
    // Half way between two values of the last word, or beside that by a digit far out.
    let words = &terms[..terms.len().min(2)];
    let last_place = words[words.len() - 1].to_parts().1;
    let midpoint = total(words) + Exact::new(1, (last_place - 1).into());
    let places = decimal_places(&midpoint) + rng.random_range(0..40);
    let digits = scaled(&midpoint, places) + rng.random_range(-1..=1);
    parsing(&digits, -(places as i32), rng.random_range(0..=places));
}
