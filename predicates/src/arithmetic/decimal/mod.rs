//! Exact conversion to and from decimal text.

pub mod parsing;
pub mod printing;
