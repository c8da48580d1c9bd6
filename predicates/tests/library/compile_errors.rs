//! A formula that the stages cannot handle is refused, with the reason.

use std::{fs, process::Command};

#[test]
#[ignore = "runs cargo on a scratch crate"]
fn unsupported_formulas_say_why() {
    let long_sum = vec!["x * y"; 45].join(" + ");
    let doubling = format!("let s = x + y; {} s", "let s = s + s;".repeat(12));
    let bodies = [
        ("x / y", "a predicate cannot divide"),
        ("x * 0.5", "write the integer 3 as `int::<3>()`"),
        ("2 * x", "write the integer 3 as `int::<3>()`"),
        ("square(square(square(square(x))))", "degree must be 12 at most"),
        ("int::<1>()", "must read at least one input"),
        ("square(int::<{ 1 << 30 }>()) * x", "less than 2^48"),
        (&long_sum, "nests too deeply"),
        (&doubling, "at most 4096 operations"),
    ];
    let many = (0..65).map(|i| format!("x{i}")).collect::<Vec<_>>().join(", ");
    let signatures = [
        ("f, try_f(a: [x, y], b: [z, y])", "`y` is bound more than once"),
        ("f(p: [x, y])", "write `fn f, try_f(...)`"),
        ("f, try_f(p: [x, y]) -> Sign", "leave out the arrow and the type"),
        ("f, try_f(p: [x, y], r: f64)", "`radius: [r]` for a number"),
        (&format!("f, try_f(p: [x, {many}])"), "at most 64 coordinates"),
    ];
    let bodies = bodies.map(|(body, reason)| (format!("f, try_f(p: [x, y]) {{ {body} }}"), reason));
    let signatures = signatures.map(|(signature, reason)| (format!("{signature} {{ x }}"), reason));
    let scratch = tempfile::tempdir().unwrap();
    let manifest = format!(
        "[package]\nname = 'scratch'\nedition = '2021'\n[lib]\npath = 'lib.rs'\n[dependencies]\nexact-predicates.path = '{}'",
        env!("CARGO_MANIFEST_DIR")
    );
    fs::write(scratch.path().join("Cargo.toml"), manifest).unwrap();
    let formulas = bodies.into_iter().chain(signatures).map(|(body, reason)| {
        (format!("exact_predicates::predicate! {{ pub fn {body} }}"), reason)
    });
    let call = "pub fn f(p: [i64; 2]) { exact_predicates::orient2d(p, p, p); }";
    for (source, reason) in formulas.chain([(call.into(), "exact_predicates::integer::orient2d")]) {
        fs::write(scratch.path().join("lib.rs"), &source).unwrap();
        let output = Command::new(env!("CARGO"))
            .args(["check", "--offline"])
            .current_dir(&scratch)
            .output()
            .unwrap();
        let errors = String::from_utf8_lossy(&output.stderr);
        assert!(!output.status.success() && errors.contains(reason), "{source}: {errors}");
    }
}
