//! Calls `orient2d`, or all four predicates, of `compat` or of `robust`.

#![no_std]
#![no_main]

use core::hint::black_box;
#[cfg(not(feature = "robust"))]
use exact_predicates::compat as robust;

#[cfg(target_os = "linux")]
#[link(name = "c")]
unsafe extern "C" {}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {}
}

#[unsafe(no_mangle)]
extern "C" fn _start() {
    let flat = || black_box(robust::Coord { x: 0.0, y: 0.0 });
    black_box(robust::orient2d(flat(), flat(), flat()));
    if cfg!(feature = "all-four") {
        let solid = || black_box(robust::Coord3D { x: 0.0, y: 0.0, z: 0.0 });
        black_box(robust::incircle(flat(), flat(), flat(), flat()));
        black_box(robust::orient3d(solid(), solid(), solid(), solid()));
        black_box(robust::insphere(solid(), solid(), solid(), solid(), solid()));
    }
}
