//! The operations that stand in for missing instructions.

use exact_predicates::__checks::software;
use exact_predicates::arithmetic::Float;

#[test]
fn a_subnormal_f32_result_is_rounded_once() {
    let [a, b, c] = [0x9700_0800, 0x1cff_f001, 0x0001_0002].map(f32::from_bits);
    assert_eq!(software::mul_add(a, b, c).to_bits(), 0x0001_0001);
    assert_eq!(Float::mul_add(a, b, c).to_bits(), 0x0001_0001);
}

#[test]
fn they_agree_with_the_standard_library() {
    crate::repeat(20_000, |rng| {
        let [a, b, c] = [(); 3].map(|()| oracle::tricky_float(rng));
        for c in [c, -(a * b)].into_iter().filter(|c| c.is_finite()) {
            assert_eq!(software::mul_add(a, b, c).to_bits(), a.mul_add(b, c).to_bits());
        }
        assert_eq!(software::sqrt(a.abs()).to_bits(), a.abs().sqrt().to_bits(), "{a:?}");
    });
}

/// Any NaN matches any NaN.
macro_rules! check_vectors {
    ($folder:ident, $float:ident, $bits:ident, $name:literal, |$x:ident| $result:expr) => {{
        let path = $folder.path().join(concat!(stringify!($float), "_", $name, ".rnear_even.txt"));
        let text = std::fs::read_to_string(path).unwrap();
        assert!(text.lines().count() > 500);
        for line in text.lines() {
            let parse = |word| $float::from_bits($bits::from_str_radix(word, 16).unwrap());
            let $x: Vec<$float> = line.split(' ').map(parse).collect();
            let (found, expected): ($float, _) = ($result, $x[$x.len() - 2]);
            assert!(
                found.to_bits() == expected.to_bits() || found.is_nan() && expected.is_nan(),
                "{line}"
            );
        }
    }};
}

#[test]
#[ignore = "needs ../shared/data, tar and xz"]
fn they_agree_with_testfloat() {
    let (folder, mut tar) = (tempfile::tempdir().unwrap(), std::process::Command::new("tar"));
    tar.arg("xf").arg(oracle::shared_data("testfloat/vectors.tar.xz")).current_dir(&folder);
    assert!(tar.status().unwrap().success());
    check_vectors!(folder, f32, u32, "mulAdd", |x| software::mul_add(x[0], x[1], x[2]));
    check_vectors!(folder, f64, u64, "mulAdd", |x| software::mul_add(x[0], x[1], x[2]));
    check_vectors!(folder, f32, u32, "sqrt", |x| software::sqrt(x[0].into()) as f32);
    check_vectors!(folder, f64, u64, "sqrt", |x| software::sqrt(x[0]));
}
