//! Calls `orient2d`, or all four predicates, ours or those of `robust`.

#![no_std]
#![no_main]

use core::hint::black_box;
#[cfg(not(feature = "robust"))]
use exact_predicates::{incircle, insphere, orient2d, orient3d};
#[cfg(feature = "robust")]
use robust::{incircle, insphere, orient2d, orient3d};

#[cfg(target_os = "linux")]
#[link(name = "c")]
unsafe extern "C" {}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {}
}

#[unsafe(no_mangle)]
extern "C" fn _start() {
    #[cfg(not(feature = "robust"))]
    let (flat, solid) = ([0.0; 2], [0.0; 3]);
    #[cfg(feature = "robust")]
    let (flat, solid) =
        (robust::Coord { x: 0.0, y: 0.0 }, robust::Coord3D { x: 0.0, y: 0.0, z: 0.0 });
    let (flat, solid) = (|| black_box(flat), || black_box(solid));
    black_box(orient2d(flat(), flat(), flat()));
    if cfg!(feature = "all-four") {
        black_box(incircle(flat(), flat(), flat(), flat()));
        black_box(orient3d(solid(), solid(), solid(), solid()));
        black_box(insphere(solid(), solid(), solid(), solid(), solid()));
    }
}
