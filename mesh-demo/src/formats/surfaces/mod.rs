//! Formats that hold the faces of a surface.

pub mod obj;
pub mod ply;
