//! Compares the three shapes of batch with single calls, which use no vectors. A panic is a failure.

#![no_std]

use core::{array::from_fn, fmt::Write};
use exact_predicates::__checks::Backend;
use exact_predicates::{Sign, incircle, insphere, orient2d, orient3d};

/// Bochs prints what is written to port 0xe9.
struct Console;

impl Write for Console {
    fn write_str(&mut self, text: &str) -> core::fmt::Result {
        for byte in text.bytes() {
            // SAFETY: the program runs in ring 0, and the port touches no memory.
            unsafe { core::arch::asm!("out 0xe9, al", in("al") byte) };
        }
        Ok(())
    }
}

#[panic_handler]
fn panic(info: &core::panic::PanicInfo<'_>) -> ! {
    unsafe extern "C" {
        safe fn shut_down() -> !;
    }
    _ = writeln!(Console, "avx512: {info}");
    shut_down()
}

#[unsafe(no_mangle)]
extern "C" fn check() {
    const LEN: usize = 203;
    let (mut state, mut count) = (1u64, 0);
    let backend = Backend::all().next().expect("there is a back end");
    // Easy calls, ties, close calls, and those at both ends of the range.
    for (steps, scale, offset) in [
        (1 << 24, 1e-7, 0.0),
        (3, 1.0, 9.0),
        (3, 0.1, 0.0),
        (4, 0.1, 7.3),
        (4, 0.3, 1e-9),
        (4, 1e-170, 0.0),
        (4, 1e170, 0.0),
    ] {
        let mut next = |_| {
            state = state.wrapping_mul(0x5851_f42d_4c95_7f2d).wrapping_add(1);
            ((state >> 40) % steps) as f64 * scale + offset
        };
        macro_rules! shapes {
            ($name:ident $indexed:ident $against:ident, $($fixed:ident)+) => {{
                let queries: [_; LEN] = from_fn(|_| from_fn(|_| from_fn(&mut next)));
                let single = |[$($fixed,)+ last]: [_; _]| $name($($fixed,)+ last);
                let [$($fixed,)+ _] = queries[0];
                let lasts = queries.map(|[.., last]| last);
                let cells: [_; LEN] = from_fn(|i| from_fn(|j| (i * queries[0].len() + j) as u32));
                let mut signs = [[Sign::Positive; LEN]; 3];
                backend.$name(&queries, &mut signs[0]).expect("they are finite");
                backend.$indexed(queries.as_flattened(), &cells, &mut signs[1]).expect("they are finite");
                backend.$against([$($fixed),+], &lasts, &mut signs[2]).expect("they are finite");
                let expected = [queries.map(single), queries.map(single), lasts.map(|last| single([$($fixed,)+ last]))];
                assert!(signs == expected, "{} differs at scale {scale:e}", stringify!($name));
                count += 3 * LEN;
            }};
        }
        for _ in 0..10 {
            shapes!(orient2d orient2d_indexed orient2d_against, a b);
            shapes!(orient3d orient3d_indexed orient3d_against, a b c);
            shapes!(incircle incircle_indexed incircle_against, a b c);
            shapes!(insphere insphere_indexed insphere_against, a b c d);
        }
    }
    _ = writeln!(Console, "avx512: {count} signs agree on {backend:?}");
}
