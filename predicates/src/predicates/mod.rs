//! The formulas. Each is written once, and every stage evaluates that text.

pub mod constructions;
pub mod directions;
pub mod incircle;
pub mod insphere;
pub mod orient2d;
pub mod orient3d;
pub mod projections;
pub mod proximity;
