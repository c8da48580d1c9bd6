//! Tells the crate whether it is being optimized, and what this compiler and target offer.

use std::{env, process::Command};

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    // Unrolled formulas and forced inlining repay their build time only under an optimizer.
    let variable = |name: &str| env::var(name).unwrap_or_default();
    let level = variable("OPT_LEVEL");
    set("optimized", matches!(&level[..], "1" | "2" | "3"));
    // Built for size, one walker serves every formula.
    set("small", matches!(&level[..], "s" | "z"));
    let has = |feature| variable("CARGO_CFG_TARGET_FEATURE").split(',').any(|own| own == feature);
    let vectors = match &variable("CARGO_CFG_TARGET_ARCH")[..] {
        "x86" | "x86_64" if has("sse2") => "x86",
        "aarch64" if has("neon") && variable("CARGO_CFG_TARGET_ENDIAN") == "little" => "neon",
        "wasm32" if has("simd128") => "simd128",
        _ => "portable",
    };
    println!(
        r#"cargo::rustc-check-cfg=cfg(vectors, values("x86", "neon", "simd128", "portable"))"#
    );
    println!(r#"cargo::rustc-cfg=vectors="{vectors}""#);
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
