//! A program with neither `std` nor an allocator. It links only if the library needs neither.

#![no_std]
#![no_main]

use exact_predicates::arithmetic::{DoubleWord, Expansion};
use exact_predicates::{Sign, batch, insphere, value};

#[link(name = "c")]
unsafe extern "C" {
    safe fn abort() -> !;
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    abort()
}

/// The precompiled `core` names these, though nothing unwinds.
#[unsafe(no_mangle)]
extern "C" fn rust_eh_personality() {}

#[unsafe(no_mangle)]
extern "C" fn _Unwind_Resume() {}

#[unsafe(no_mangle)]
extern "C" fn main() -> i32 {
    let (near, far) = (5e-324, f64::MAX);
    let corners = [[near; 3], [far, near, near], [near, far, near], [near, near, far]];
    let [a, b, c, d] = corners;
    assert_eq!(insphere(a, b, c, d, [far; 3]), Sign::Zero);
    let mut signs = [Sign::Zero; 9];
    assert_eq!(batch::orient3d(&[corners; 9], &mut signs), Ok(()));
    assert_eq!(signs, [Sign::Negative; 9]);
    assert_eq!(value::circumcenter2d([0, 0], [2, 0], [0, 2]), Some([1.0, 1.0]));
    assert_eq!(DoubleWord::from(9.0).sqrt(), 3.0);
    assert_eq!(Expansion::try_sum([far, 1.0, -far]), Ok(Expansion::one()));
    0
}
