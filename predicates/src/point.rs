//! What the predicates accept as a point.

/// A number that converts to `f64` exactly: a float, or an integer of up to 32 bits.
///
/// `i64` is left out on purpose: its conversion rounds, and could change a sign. It has
/// [predicates of its own](crate::integer).
#[diagnostic::on_unimplemented(
    note = "a coordinate is a float, or an integer of up to 32 bits. For `i64`, call `exact_predicates::integer::orient2d` and the others"
)]
pub trait Coordinate: Copy + Into<f64> + sealed::Sealed {}

mod sealed {
    pub trait Sealed {}
}

/// A point with `D` coordinates.
///
/// Arrays, tuples and references of [`Coordinate`]s are points, and a lone number is a point with
/// one coordinate. The features `nalgebra`, `glam`, `mint` and `geo-types` add those crates' types.
///
/// ```
/// use exact_predicates::{Point, Sign, orient2d};
///
/// struct City { longitude: f64, latitude: f64 }
///
/// impl Point<2> for City {
///     fn coordinates(&self) -> [f64; 2] {
///         [self.longitude, self.latitude]
///     }
/// }
///
/// let oslo = City { longitude: 10.75, latitude: 59.91 };
/// assert_eq!(orient2d((0, 0), [1.0_f32, 0.0], &oslo), Sign::Positive);
/// ```
#[diagnostic::on_unimplemented(
    note = "a coordinate is a float, or an integer of up to 32 bits. For `i64`, call `exact_predicates::integer::orient2d` and the others"
)]
pub trait Point<const D: usize> {
    /// The coordinates, x first. Answers are exact for these values.
    fn coordinates(&self) -> [f64; D];
}

/// The coordinates of all the points, in a row.
#[inline]
pub(crate) fn flattened<T, const D: usize, const K: usize, const N: usize>(
    points: &[[T; D]; K],
) -> &[T; N] {
    const { assert!(D * K == N) };
    points.as_flattened().first_chunk().expect("the lengths are equal")
}

macro_rules! coordinates {
    ($($number:ty),*) => {$(
        impl sealed::Sealed for $number {}
        impl Coordinate for $number {}
        impl Point<1> for $number {
            #[inline]
            fn coordinates(&self) -> [f64; 1] {
                [(*self).into()]
            }
        }
    )*};
}

coordinates!(f64, f32, i8, i16, i32, u8, u16, u32);

impl<T: Coordinate, const D: usize> Point<D> for [T; D] {
    #[inline]
    fn coordinates(&self) -> [f64; D] {
        let mut coordinates = [0.0; D];
        for (coordinate, &value) in coordinates.iter_mut().zip(self) {
            *coordinate = value.into();
        }
        coordinates
    }
}

impl<P: Point<D> + ?Sized, const D: usize> Point<D> for &P {
    #[inline]
    fn coordinates(&self) -> [f64; D] {
        (**self).coordinates()
    }
}

macro_rules! points {
    ($($(<$parameter:ident $(: $bound:path)?>)? [$point:ty], $dimension:literal, $fields:tt;)*) => {$(
        impl$(<$parameter: Coordinate $(+ $bound)?>)? Point<$dimension> for $point {
            #[inline]
            fn coordinates(&self) -> [f64; $dimension] {
                points!(@fields self $fields)
            }
        }
    )*};
    (@fields $point:ident [$($($field:tt).+),*]) => { [$($point$(.$field)+.into()),*] };
}

points! {
    <T> [(T, T)], 2, [0, 1];
    <T> [(T, T, T)], 3, [0, 1, 2];
}

#[cfg(feature = "mint")]
points! {
    <T> [mint::Point2<T>], 2, [x, y];
    <T> [mint::Point3<T>], 3, [x, y, z];
    <T> [mint::Vector2<T>], 2, [x, y];
    <T> [mint::Vector3<T>], 3, [x, y, z];
}

#[cfg(feature = "glam")]
points! {
    [glam::Vec2], 2, [x, y];
    [glam::DVec2], 2, [x, y];
    [glam::IVec2], 2, [x, y];
    [glam::Vec3], 3, [x, y, z];
    [glam::Vec3A], 3, [x, y, z];
    [glam::DVec3], 3, [x, y, z];
    [glam::IVec3], 3, [x, y, z];
}

#[cfg(feature = "geo-types")]
points! {
    <T: geo_types::CoordNum> [geo_types::Coord<T>], 2, [x, y];
    <T: geo_types::CoordNum> [geo_types::Point<T>], 2, [0 .x, 0 .y];
}

#[cfg(feature = "nalgebra")]
mod nalgebra_points {
    use super::{Coordinate, Point};
    use nalgebra::{Const, RawStorage, Scalar, Vector};

    impl<T: Coordinate + Scalar, const D: usize> Point<D> for nalgebra::Point<T, D> {
        #[inline]
        fn coordinates(&self) -> [f64; D] {
            self.coords.coordinates()
        }
    }

    impl<T: Coordinate, S: RawStorage<T, Const<D>>, const D: usize> Point<D>
        for Vector<T, Const<D>, S>
    {
        #[inline]
        fn coordinates(&self) -> [f64; D] {
            core::array::from_fn(|axis| self[axis].into())
        }
    }
}
