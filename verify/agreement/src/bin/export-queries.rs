//! Writes `own.h` and `queries` into a folder, for the tests of the single C file. A query is 23 numbers
//! of 64 bits: its formula, the true sign, the nearest float to the value, and the inputs.

use agreement::formulas::{mixed, octic, twelfth};
use agreement::single::{FORMULAS, query};
use std::path::PathBuf;

fn main() -> std::io::Result<()> {
    let folder = PathBuf::from(std::env::args().nth(1).expect("a folder is named"));
    let own = format!("{}{}{:#}", octic::c_source(), mixed::c_source(), twelfth::c_source());
    let (rng, mut numbers) = (&mut oracle::rng(1), Vec::new());
    for formula in (0..FORMULAS).cycle().take(FORMULAS * 2000) {
        let (mut inputs, value) = query(formula, rng);
        inputs.resize(20, 0.0);
        numbers.extend([formula as f64, value.sign().into(), oracle::nearest(&value.rational())]);
        numbers.extend(inputs);
    }
    std::fs::write(folder.join("own.h"), own)?;
    std::fs::write(
        folder.join("queries"),
        Vec::from_iter(numbers.iter().flat_map(|x| x.to_le_bytes())),
    )
}
