//! What an operation gives when its algorithm does not end in a finite number.

use super::DoubleWord;
use crate::arithmetic::Float;
use crate::arithmetic::float::power_of_two;

#[derive(Clone, Copy)]
pub enum Operation {
    Sum,
    Product,
    Quotient,
    Root,
}

/// Runs `algorithm`. Every overflow or NaN within it reaches the high word, so one test finds them.
#[inline(always)]
pub fn guarded<F: Float>(
    operation: Operation,
    x: DoubleWord<F>,
    y: DoubleWord<F>,
    algorithm: impl Fn(DoubleWord<F>, DoubleWord<F>) -> DoubleWord<F>,
) -> DoubleWord<F> {
    let result = algorithm(x, y);
    if result.is_finite() {
        result
    } else {
        rescued(operation, [x.hi, x.lo, y.hi, y.lo], algorithm)
    }
}

/// The plain result, unless that and the operands are finite. Then only a step on the way overflowed,
/// such as Dekker's split, so the algorithm runs again on smaller operands.
#[cold]
#[inline(never)]
fn rescued<F: Float>(
    operation: Operation,
    [x, x_low, y, y_low]: [F; 4],
    algorithm: impl Fn(DoubleWord<F>, DoubleWord<F>) -> DoubleWord<F>,
) -> DoubleWord<F> {
    // The plain result, and how many steps down the operands and so the result go.
    let one = power_of_two(0);
    let (plain, [x_steps, y_steps, steps]) = match operation {
        Operation::Sum => (x + y, [1, 1, 1]),
        Operation::Product if x.abs() < y.abs() => (x * y, [0, 1, 1]),
        Operation::Product => (x * y, [1, 0, 1]),
        Operation::Quotient if y.abs() < one => (x / y, [1, 0, 1]),
        // A small quotient would lose bits if it went down.
        Operation::Quotient if x.abs() < y.abs() => (x / y, [1, 1, 0]),
        Operation::Quotient => (x / y, [2, 1, 1]),
        Operation::Root => (x.sqrt(), [2, 0, 1]),
    };
    if !(plain.is_finite() && x.is_finite() && y.is_finite()) {
        return plain.into();
    }
    let step = power_of_two::<F>((F::PRECISION + 1) / 2 + 2);
    let smaller = |pair: (F, F), steps: u8| {
        DoubleWord::from_pair((0..steps).fold(pair, |(hi, lo), _| (hi / step, lo / step)))
    };
    let small = algorithm(smaller((x, x_low), x_steps), smaller((y, y_low), y_steps));
    let back = if steps == 0 { one } else { step };
    let (hi, lo) = (small.hi * back, small.lo * back);
    if hi.is_finite() { DoubleWord { hi, lo } } else { plain.into() }
}
