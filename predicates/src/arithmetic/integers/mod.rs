//! Exact integers without an allocator.

pub mod accumulator;
pub mod arena;
pub mod dyadic;
pub mod limbs;
pub mod natural;
