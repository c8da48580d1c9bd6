//! Tells the crate whether it is being optimized, and what this compiler offers.

use std::{env, process::Command};

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    // Unrolled formulas and forced inlining repay their build time only under an optimizer.
    set("optimized", env::var("OPT_LEVEL").is_ok_and(|level| level != "0"));
    let minor = minor_version().unwrap_or(0);
    set("has_avx512", minor >= 89);
    set("has_cold_path", minor >= 95);
}

fn set(name: &str, holds: bool) {
    println!("cargo::rustc-check-cfg=cfg({name})");
    if holds {
        println!("cargo::rustc-cfg={name}");
    }
}

/// A nightly may lack what its number promises, so it counts as the release before.
fn minor_version() -> Option<u32> {
    let output = Command::new(env::var_os("RUSTC")?).arg("--version").output().ok()?;
    let version = String::from_utf8(output.stdout).ok()?;
    let minor: u32 = version.split('.').nth(1)?.parse().ok()?;
    Some(minor - u32::from(version.contains("nightly")))
}
