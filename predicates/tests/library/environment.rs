//! Each harmful mode is really set, in a child process that runs only this test.
#![cfg(target_arch = "x86_64")]
#![allow(unsafe_code)]

use exact_predicates::arithmetic::{EnvironmentError, check_environment};
use std::{arch::asm, env, process::Command};

const MODE: &str = "EXACT_PREDICATES_TEST_MXCSR";

#[test]
#[cfg(feature = "std")]
fn fma_is_used_just_where_it_exists() {
    use exact_predicates::arithmetic::Float;
    let exists = is_x86_feature_detected!("fma") && !cfg!(exact_predicates_no_fma);
    assert_eq!([f32::fast_mul_add().is_some(), f64::fast_mul_add().is_some()], [exists; 2]);
}

#[test]
fn each_mode_is_named() {
    if let Ok(bits) = env::var(MODE) {
        let default = 0x1f80u32;
        let changed = default | bits.parse::<u32>().unwrap();
        // SAFETY: only the probe runs under the changed mode, and it is written to.
        unsafe { asm!("ldmxcsr [{}]", in(reg) &changed) };
        let found =
            std::hint::black_box(check_environment as fn() -> Result<(), EnvironmentError>)();
        // SAFETY: this restores the mode that Rust assumes.
        unsafe { asm!("ldmxcsr [{}]", in(reg) &default) };
        return println!("found {:?}", found.map_err(|error| error.to_string()));
    }
    let directed = "a directed rounding mode";
    let modes = [
        (0, "Ok(())"),
        (0x8000, "flush-to-zero"),
        (0x40, "denormals-are-zero"),
        (0x2000, directed),
        (0x4000, directed),
        (0x6000, directed),
    ];
    for (bits, name) in modes {
        let mut child = Command::new(env::current_exe().unwrap());
        let output = child
            .args(["each_mode_is_named", "--nocapture"])
            .env(MODE, bits.to_string())
            .output()
            .unwrap();
        let text = String::from_utf8_lossy(&output.stdout);
        assert!(output.status.success() && text.contains(name), "{bits:#x}: {text}");
    }
}
