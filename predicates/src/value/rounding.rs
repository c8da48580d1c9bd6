//! Rounds a formula, or a quotient of two: in double words if that is certain, and else exactly.

use crate::Sign;
use crate::arithmetic::float::power_of_two;
use crate::arithmetic::hardware::{cold_path, vectors::with_avx2};
use crate::arithmetic::integers::arena::{Arena, Value};
use crate::arithmetic::{two_product, two_sum};
use crate::error::{locate, refuse_in};
use crate::formula::arguments::Layout;
use crate::formula::expr::{Expr, Sum, Term};
use crate::formula::program::Program;
use crate::stages::double_word::{PairEstimate, estimate_with};
use crate::stages::floats::{Answer, close_call, plain};
use crate::stages::input_errors::{Approximation, U};
use crate::stages::{Stage, filter::Estimate, fixed_width, wide};

/// Runs `$body` with the fastest exact product. With AVX2 the whole of it is compiled for that, so
/// that the compiler can merge and vectorize across the fused operations.
macro_rules! with_two_product {
    (|$product:ident| $body:expr) => {
        with_avx2(
            #[inline(always)]
            |avx2| {
                if avx2.is_some() {
                    let $product = fused_product;
                    return $body;
                }
                let $product = two_product::<f64>;
                out_of_line(|| $body)
            },
        )
    };
}

#[inline]
fn fused_product(a: f64, b: f64) -> (f64, f64) {
    #[cfg(feature = "std")]
    return crate::arithmetic::float::transforms::two_product_by(f64::mul_add, a, b);
    #[cfg(not(feature = "std"))]
    return two_product(a, b);
}

#[inline(never)]
fn out_of_line<T>(job: impl FnOnce() -> T) -> T {
    job()
}

/// A float, and whether everything within `bound` of `high + low` rounds to it.
///
/// Rounding is monotonic, so the two ends decide. The margin covers the rounding of `low ± margin`.
/// An overflow on the way here leaves `low` or `bound` not finite, and then the ends differ.
#[inline]
pub fn certain(high: f64, low: f64, bound: f64) -> (f64, bool) {
    let margin = 2.0 * bound + 4.0 * U * low.abs();
    let upper = high + (low + margin);
    (upper, upper == high + (low - margin))
}

/// For finite inputs.
#[cfg_attr(optimized, inline(always))]
pub fn nearest<E: Expr, const N: usize>(formula: Term<E>, inputs: &[f64; N]) -> f64 {
    with_two_product!(|product| {
        let pair = estimate_with::<E, f64, N>(inputs, product);
        let (rounded, is_certain) = certain(pair.high, pair.low, pair.bound);
        if is_certain {
            rounded
        } else {
            cold_path();
            // The value is at most twice this bound, as after a filter that was unsure.
            let value = pair.high + pair.low;
            close_call::<E, Nearest, N>(
                formula,
                inputs,
                Estimate { value, bound: pair.bound + value.abs() },
            )
            .0
        }
    })
}

/// The form `value` of the predicate with this name.
#[inline]
#[track_caller]
pub fn value<E: Expr, const N: usize>(
    formula: Term<E>,
    inputs: &[f64; N],
    layout: Layout,
    name: &str,
) -> f64 {
    if !inputs.iter().fold(true, |all, x| all & x.is_finite()) {
        refuse_in(locate(inputs, layout), name, "value");
    }
    nearest(formula, inputs)
}

struct Nearest(f64);

impl Answer for Nearest {
    const TAKES_ESTIMATES: bool = false;
    const NOT_FINITE: Self = Self(f64::NAN);

    #[inline]
    fn of_sign(_: Stage, _: Sign) -> Self {
        Self(0.0)
    }

    fn of_estimate(_: Stage, _: f64, _: i32) -> Self {
        unreachable!("it takes none")
    }

    #[inline]
    fn of_integer(exact: fixed_width::Exact) -> Self {
        Self(exact.round())
    }

    #[inline]
    fn in_wide_integers(program: Program, inputs: &[f64]) -> Self {
        Self(wide::round(program, inputs).0)
    }
}

/// One formula for each axis.
pub trait Dividends<const D: usize> {
    const PROGRAMS: [Program; D];

    /// Their sum with one more formula, whose program then has a step for each.
    type SumWith<E: Expr>: Expr;

    /// The largest weight among them.
    const WEIGHT: u64;

    fn in_floats<const N: usize>(inputs: &[f64; N]) -> [f64; D];

    /// As [`fixed_width::of_short`].
    fn of_short<const N: usize>(integers: &[i64; N], unit: i32) -> [fixed_width::Exact; D];

    fn estimates<const N: usize>(
        inputs: &[f64; N],
        product: impl Product,
    ) -> [PairEstimate<f64>; D];
}

pub trait Product: Fn(f64, f64) -> (f64, f64) + Copy {}

impl<T: Fn(f64, f64) -> (f64, f64) + Copy> Product for T {}

macro_rules! dividends {
    ($dimension:literal: $($axis:ident)+, $sum:ty) => {
        impl<$($axis: Expr),+> Dividends<$dimension> for ($(Term<$axis>),+) {
            const PROGRAMS: [Program; $dimension] = [$($axis::PROGRAM),+];
            type SumWith<E: Expr> = $sum;
            const WEIGHT: u64 = {
                let mut most = 0;
                $(if $axis::NODE.weight > most {
                    most = $axis::NODE.weight;
                })+
                most
            };

            #[cfg_attr(optimized, inline(always))]
            fn in_floats<const N: usize>(inputs: &[f64; N]) -> [f64; $dimension] {
                [$(plain(Term::<$axis>::default(), inputs)),+]
            }

            #[cfg_attr(optimized, inline(always))]
            fn of_short<const N: usize>(integers: &[i64; N], unit: i32) -> [fixed_width::Exact; $dimension] {
                [$(fixed_width::of_short::<$axis, N>(integers, unit)),+]
            }

            #[cfg_attr(optimized, inline(always))]
            fn estimates<const N: usize>(inputs: &[f64; N], product: impl Product) -> [PairEstimate<f64>; $dimension] {
                [$(estimate_with::<$axis, f64, N>(inputs, product)),+]
            }
        }
    };
}

dividends!(2: X Y, Sum<Sum<E, X, false>, Y, false>);
dividends!(3: X Y Z, Sum<Sum<Sum<E, X, false>, Y, false>, Z, false>);

/// The first point of the finite inputs plus `dividends / divisor`, unless the divisor is zero.
#[cfg_attr(optimized, inline(always))]
pub fn construct<E: Expr, T: Dividends<D>, const N: usize, const D: usize>(
    formulas: (Term<E>, T),
    inputs: &[f64; N],
) -> Option<[f64; D]> {
    let filtered = filtered_point(formulas, inputs, |found: Quotients<D>| {
        (found.is_rounded == [true; D]).then(|| core::array::from_fn(|i| found.axes[i].near))
    });
    filtered.or_else(|| exact_point(T::PROGRAMS, E::PROGRAM, inputs))
}

/// A construction in double words.
pub struct Quotients<const D: usize> {
    pub axes: [Approximation; D],
    /// Whether each `near` is sure to be correctly rounded.
    pub is_rounded: [bool; D],
    /// With `W` the true divisor, `1.2·|W| ≤ divisor`. It is 1.5 times a value whose relative error
    /// is under 0.2. The spare fifth lets a caller round a product of a few of these, and still
    /// bound that of their `W`s.
    pub divisor: f64,
}

/// What `keep` takes from a construction, if double words show that its divisor is not zero.
#[cfg_attr(optimized, inline(always))]
pub fn filtered_point<E: Expr, T: Dividends<D>, R, const N: usize, const D: usize>(
    _: (Term<E>, T),
    inputs: &[f64; N],
    keep: impl Fn(Quotients<D>) -> Option<R> + Copy,
) -> Option<R> {
    with_two_product!(|product| {
        let divisor = estimate_with::<E, f64, N>(inputs, product);
        keep(quotients(inputs, T::estimates(inputs, product), divisor, product)?)
    })
}

/// With the divisor `d` known to a relative error `r ≤ 1/4`, the operands' errors move a quotient
/// `q` by at most `(dividend's bound / |d| + |q| · r) / (1 − r)`.
///
/// The first guess at `q` is within `2u`, so the remainder is under `5u · |q · d|`. Finding it rounds
/// four times at that size, and dividing it errs by `3u` of it: under `32u² · |q|` in all. Joining
/// the low words rounds at under `6u² · |q| + u² · |result|`.
///
/// With `d` within 2^±400, underflow adds far less than 2^-600, and overflow reaches the result.
/// Doubling covers `1 − r` and the roundings of the bound itself.
#[cfg_attr(optimized, inline(always))]
fn quotients<const D: usize>(
    origin: &[f64],
    dividends: [PairEstimate<f64>; D],
    divisor: PairEstimate<f64>,
    product: impl Product,
) -> Option<Quotients<D>> {
    let (d, d_low) = two_sum(divisor.high, divisor.low);
    let inverse = 1.0 / d;
    let relative = divisor.bound * inverse.abs();
    let sure = (relative < 0.2) & (d.abs() > power_of_two(-400)) & (d.abs() < power_of_two(400));
    let (mut axes, mut is_rounded) = ([Approximation::default(); D], [false; D]);
    for axis in 0..D {
        let (n, n_low) = two_sum(dividends[axis].high, dividends[axis].low);
        let q = n * inverse;
        let (back, back_low) = product(q, d);
        let q_low = (((n - back) - back_low) + (n_low - q * d_low)) * inverse;
        let (sum, sum_low) = two_sum(origin[axis], q);
        let bound = dividends[axis].bound * inverse.abs()
            + q.abs() * (relative + 40.0 * U * U)
            + (sum.abs() * (U * U) + power_of_two::<f64>(-600));
        // The pair is between the two ends, so where those round alike, its high word is that float.
        is_rounded[axis] = certain(sum, sum_low + q_low, 2.0 * bound).1;
        let (near, low) = two_sum(sum, sum_low + q_low);
        axes[axis] = Approximation { near, low, radius: 2.0 * bound };
    }
    sure.then_some(Quotients { axes, is_rounded, divisor: 1.5 * d.abs() })
}

#[cold]
#[inline(never)]
fn exact_point<const D: usize>(
    dividends: [Program; D],
    divisor: Program,
    inputs: &[f64],
) -> Option<[f64; D]> {
    wide::with_inputs(inputs, |arena, inputs| {
        let divisor = wide::evaluate_in_order(divisor, inputs, arena)?;
        if divisor.sign() == Sign::Zero {
            return Some(None);
        }
        let mut point = [0.0; D];
        for axis in 0..D {
            let dividend = homogeneous(dividends[axis], divisor, axis, inputs, arena)?;
            point[axis] = arena.round_quotient(dividend, divisor, 0)?.0;
        }
        Some(Some(point))
    })
}

/// A coordinate of a construction, times its divisor.
#[inline]
pub fn homogeneous(
    dividend: Program,
    divisor: Value,
    axis: usize,
    inputs: &[Value],
    arena: &mut Arena,
) -> Option<Value> {
    let mark = arena.mark();
    let offset = wide::evaluate_in_order(dividend, inputs, arena)?;
    let origin = arena.product(divisor, inputs[axis])?;
    let sum = arena.sum(origin, offset)?;
    Some(arena.release(mark, sum))
}
