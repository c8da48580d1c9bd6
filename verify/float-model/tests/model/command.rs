use std::io::{Seek, Write};
use std::process::{Command, Stdio};

/// The exit code, and all that was printed.
fn run_on(arguments: &[&str], input: impl Into<Stdio>) -> (i32, String) {
    let output = Command::new(env!("CARGO_BIN_EXE_float-model"))
        .args(arguments)
        .stdin(input)
        .output()
        .unwrap();
    (
        output.status.code().unwrap(),
        String::from_utf8([output.stdout, output.stderr].concat()).unwrap(),
    )
}

#[track_caller]
fn expect(arguments: &str, input: &str, code: i32, text: &str) {
    let mut file = tempfile::tempfile().unwrap();
    file.write_all(input.as_bytes()).and_then(|()| file.rewind()).unwrap();
    let found = run_on(&arguments.split(' ').collect::<Vec<_>>(), file);
    assert!(found.0 == code && found.1.contains(text), "{found:?}");
}

#[test]
fn verify_counts_and_names_mismatches() {
    expect(
        "verify f16_add",
        "3C00 0001 3C00 01\r\n\n7C00 fc00 FE00 10",
        0,
        "2 vectors, 0 mismatches",
    );
    expect(
        "verify -rmax f16_add",
        "3C00 0001 3C00 01\n",
        1,
        "line 1: 3C00 0001 3C00 01, but the model gives 3C01 01",
    );
    expect("verify f16_add -rmin", "3C00 0001 3C00 00\n", 1, "1 vectors, 1 mismatches");
    expect("verify f16_lt", "7E00 0000 0 10\n", 0, "0 mismatches");
    let third = "3FFF0000000000000000000000000000 40008000000000000000000000000000 3FFD5555555555555555555555555555 01";
    expect("verify f128_div", third, 0, "0 mismatches");
}

#[test]
fn bad_input_is_refused() {
    expect("verify f16_add", "\n", 2, "no vectors");
    expect("verify f16_add", "3C00 0001 3C00 01\n3C00 0001 3C", 2, "line 2: expected 4 fields");
    expect("verify f32_add", "3C00 0001 3C00 01", 2, "line 1: \"3C00\" is not 32 bit");
    expect("verify f16_eq", "3C00 0001 2 00", 2, "line 1");
    expect("verify f16_add", &"0".repeat(5000), 2, "longer than");
    expect("verify f16_rem", "", 2, "mulAdd");
    expect("verify f16_add -rmin -rmax", "", 2, "cannot be used with");
    expect("round f64 1/0", "", 2, "is not a number");
    expect("round f64 1e999999999", "", 2, "exponent within");
}

#[test]
fn round_shows_bits_value_error_and_flags() {
    expect(
        "round 10,11,12 22/7",
        "",
        0,
        "value: 1609/512 = 3.142578125\nerror: -0.142857… ulp\nflags: inexact",
    );
    expect("round f64 0.1", "", 0, "3FB999999999999A");
    expect(
        "round f64 0.1",
        "",
        0,
        "0.1000000000000000055511151231257827021181583404541015625\nerror: 0.4 ulp",
    );
    expect("round e4p3 -0x1.8p1", "", 0, "= 1 1000 10\nvalue: -3 = -3\nerror: 0 ulp\nflags: none");
    expect("round f16 1e9", "", 0, "infinity");
    expect("round f16 1e9 -rminMag", "", 0, "65504");
    expect("round f16 1e-9", "", 0, "inexact, underflow");
}

#[test]
#[ignore = "needs ../shared/data, tar and xz"]
fn all_of_testfloat() {
    let folder = tempfile::tempdir().unwrap();
    let archive = oracle::shared_data("testfloat/vectors.tar.xz");
    assert!(
        Command::new("tar").arg("xf").arg(archive).current_dir(&folder).status().unwrap().success()
    );
    let mut vectors = 0;
    for path in std::fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap().path()) {
        let name = path.file_stem().unwrap().to_str().unwrap().replace('.', " -");
        let arguments: Vec<&str> = ["verify"].into_iter().chain(name.split(' ')).collect();
        let (code, text) = run_on(&arguments, std::fs::File::open(&path).unwrap());
        assert_eq!(code, 0, "{name}: {text}");
        vectors += text.split(' ').next().unwrap().parse::<u64>().unwrap();
    }
    assert_eq!(vectors, 2_372_760);
}
