//! Many queries at once.
//!
//! The float filter runs on vectors. The queries that it leaves are gathered, and go on through
//! the tests for lattices and boxes, rescaling, the double-word filter and residues, also on
//! vectors. Only what those leave is decided alone. The signs are those of the single calls. With
//! `std`, AVX2 and AVX-512 are chosen at run time; AVX-512 needs Rust 1.89.
//!
//! | you have | call |
//! |---|---|
//! | a slice of queries | [`orient2d`] |
//! | any other formula, with each query's coordinates in a row | its form `batch`, as [`closer2d::batch`](crate::closer2d::batch) |
//! | a vertex buffer and an index buffer | [`orient2d_indexed`] |
//! | one line, plane, circle or sphere, and many points | [`orient2d_against`] |
//!
//! ```
//! use exact_predicates::{Sign, batch};
//!
//! let mut signs = [Sign::Zero; 3];
//! batch::orient2d_against([[0, 0], [2, 2]], &[[0, 1], [1, 1], [1, 0]], &mut signs)?;
//! assert_eq!(signs, [Sign::Positive, Sign::Zero, Sign::Negative]);
//! # Ok::<(), batch::Error>(())
//! ```
//!
//! An error names the first faulty query. The signs before it are then written, and the others
//! are left as they were.

mod block;
pub(crate) mod close;
mod error;
pub(crate) mod lanes;
pub(crate) mod shapes;
#[cfg(test)]
mod tests;

pub use error::Error;

use crate::arithmetic::hardware::vectors::Backend;
use crate::{Point, Sign};
use shapes::{Against, Indexed, Listed};

macro_rules! batches {
    ($($name:ident $indexed:ident $against:ident: $count:literal points in $dimension:literal;)*) => {$(
        #[doc = concat!("[`", stringify!($name), "`](crate::", stringify!($name), "()) of each query.")]
        ///
        /// # Errors
        /// A non-finite coordinate, or `signs` not as long as `queries`.
        pub fn $name<P: Point<$dimension>>(queries: &[[P; $count]], signs: &mut [Sign]) -> Result<(), Error> {
            Backend::best().$name(queries, signs)
        }

        #[doc = concat!("[`", stringify!($name), "`](crate::", stringify!($name), "()) of the vertices that each cell lists.")]
        ///
        /// # Errors
        /// An index out of range, a non-finite vertex in a cell, or `signs` not as long as `cells`.
        pub fn $indexed<P: Point<$dimension>>(
            vertices: &[P],
            cells: &[[u32; $count]],
            signs: &mut [Sign],
        ) -> Result<(), Error> {
            Backend::best().$indexed(vertices, cells, signs)
        }

        #[doc = concat!("[`", stringify!($name), "`](crate::", stringify!($name), "()) of the fixed points followed by each of `points`.")]
        ///
        /// # Errors
        /// A non-finite coordinate, or `signs` not as long as `points`.
        pub fn $against<P: Point<$dimension>>(
            fixed: [impl Point<$dimension>; $count - 1],
            points: &[P],
            signs: &mut [Sign],
        ) -> Result<(), Error> {
            Backend::best().$against(fixed, points, signs)
        }

        #[doc(hidden)]
        impl Backend {
            pub fn $name<P: Point<$dimension>>(self, queries: &[[P; $count]], signs: &mut [Sign]) -> Result<(), Error> {
                let shape = Listed::<P, $dimension, $count>(queries);
                lanes::run::<_, _, { $count * $dimension }>(self, crate::$name::formula(), shape, signs)
            }

            pub fn $indexed<P: Point<$dimension>>(
                self,
                vertices: &[P],
                cells: &[[u32; $count]],
                signs: &mut [Sign],
            ) -> Result<(), Error> {
                let shape = Indexed::<P, $dimension, $count> { vertices, cells };
                lanes::run::<_, _, { $count * $dimension }>(self, crate::$name::formula(), shape, signs)
            }

            pub fn $against<P: Point<$dimension>>(
                self,
                fixed: [impl Point<$dimension>; $count - 1],
                points: &[P],
                signs: &mut [Sign],
            ) -> Result<(), Error> {
                let shape = Against::new(fixed.map(|point| point.coordinates()), points)?;
                lanes::run::<_, _, { $count * $dimension }>(self, crate::$name::formula(), shape, signs)
            }
        }
    )*};
}

batches! {
    orient2d orient2d_indexed orient2d_against: 3 points in 2;
    orient3d orient3d_indexed orient3d_against: 4 points in 3;
    incircle incircle_indexed incircle_against: 4 points in 2;
    insphere insphere_indexed insphere_against: 5 points in 3;
}
