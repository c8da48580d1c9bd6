//! Exact integers without an allocator.

pub mod accumulator;
pub mod arena;
pub mod dyadic;
pub mod limbs;
pub mod modular;
pub mod natural;
pub mod rounding;
