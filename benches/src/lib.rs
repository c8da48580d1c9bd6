//! The contenders and the clock, shared by the table and the criterion benchmarks.

#[cfg(feature = "cgal")]
pub mod cgal;
pub mod contenders;
pub mod plain;
pub mod timing;
