//! A formula as a type. Its text is checked, on terms that have no size, only to name that type.

#![allow(missing_docs)]

use super::algebra::{Algebra, Place};
use super::leaves::Leaves;
use super::node::{Leaf, Node, Op};
use super::program::{MAX_SLOTS, Program, Tree};
use core::marker::PhantomData;
use core::ops;

impl<E: Expr> Tree for Term<E> {
    const NODE: &'static Node = E::NODE;
}

impl<E: Expr> Place for Term<E> {
    #[inline]
    fn node(self) -> &'static Node {
        E::NODE
    }
}

#[diagnostic::on_unimplemented(message = "`{Self}` is not a formula")]
pub trait Expr: Copy + 'static {
    const NODE: &'static Node;
    const LEAVES: Leaves = Leaves::of(Self::NODE);
    const PROGRAM: Program = Program::of::<Term<Self>>();
    /// The dimension of the points, if the formula is stated to be a `determinant`.
    const DETERMINANT: Option<usize> = None;

    /// Straight-line code. The optimizer merges the copies of a shared part.
    fn unrolled<A: Algebra>(algebra: &A) -> A::Value;
}

/// The most nodes that are unrolled for a number type with costly operations.
pub const SMALL: usize = 256;

/// The value of a formula. An optimized build unrolls it if it has at most `UNROLLED` nodes.
/// Otherwise its program is walked, with room for `SLOTS` shared values.
#[cfg_attr(optimized, inline(always))]
pub fn evaluate<E: Expr, A: Algebra, const UNROLLED: usize, const SLOTS: usize>(
    algebra: &A,
) -> A::Value {
    #[cfg(optimized)]
    if const { E::NODE.size as usize <= UNROLLED } {
        return E::unrolled(algebra);
    }
    // Built for size, plain floats are still unrolled: that is less code than the walk.
    #[cfg(small)]
    if const { UNROLLED > SMALL } {
        return E::unrolled(algebra);
    }
    E::PROGRAM.evaluate::<A, SLOTS>(algebra)
}

/// A part of a formula.
#[derive(Clone, Copy, Debug)]
pub struct Term<E>(PhantomData<E>);

impl<E> Default for Term<E> {
    #[inline]
    fn default() -> Self {
        Self(PhantomData)
    }
}

/// The terms that `text` would give. It is never called, so no code is made for it.
#[inline(always)]
pub fn terms_of<T: Default>(_text: impl FnOnce() -> T) -> T {
    T::default()
}

#[diagnostic::on_unimplemented(
    message = "a predicate is a polynomial in its inputs, and `{Self}` cannot be part of one",
    note = "write the integer 3 as `int::<3>()`, and pass any other number as an input"
)]
pub trait Operand {
    type Expr: Expr;
}

impl<E: Expr> Operand for Term<E> {
    type Expr = E;
}

/// Has no implementation. It is here for its message.
#[diagnostic::on_unimplemented(
    message = "a predicate cannot divide: only +, -, *, `square` and `int` are exact",
    note = "multiply the whole formula by the divisor, and take the divisor's sign separately"
)]
pub trait Divisor {}

/// The integer `N` in a formula: `int::<2>() * x`.
#[inline]
pub const fn int<const N: i32>() -> Term<impl Expr> {
    Term::<Integer<N>>(PhantomData)
}

/// `x * x` in a formula.
#[inline]
pub const fn square<E: Expr>(_x: Term<E>) -> Term<impl Expr> {
    Term::<Product<E, E>>(PhantomData)
}

/// The tree of the formula that a function returns.
#[inline]
pub const fn node_of<E: Expr>(_formula: &impl Fn() -> Term<E>) -> &'static Node {
    E::NODE
}

#[derive(Clone, Copy)]
pub struct Input<const I: usize>;

impl<const I: usize> Expr for Input<I> {
    const NODE: &'static Node = &Node::leaf(Leaf::Input(I));

    #[inline(always)]
    fn unrolled<A: Algebra>(algebra: &A) -> A::Value {
        algebra.input(I)
    }
}

macro_rules! inputs {
    ($($i:literal)*) => {
        /// Every input that a formula can have.
        pub const INPUTS: ($(Term<Input<$i>>),*) = ($(Term::<Input<$i>>(PhantomData)),*);
    };
}

inputs!(
    0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31
    32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 58 59 60 61 62 63
);

#[derive(Clone, Copy)]
pub struct Integer<const N: i32>;

impl<const N: i32> Expr for Integer<N> {
    const NODE: &'static Node = &Node::leaf(Leaf::Constant(N));

    #[inline(always)]
    fn unrolled<A: Algebra>(algebra: &A) -> A::Value {
        algebra.constant(N)
    }
}

#[derive(Clone, Copy)]
pub struct Sum<L, R, const SUBTRACT: bool>(PhantomData<(L, R)>);

impl<L: Expr, R: Expr, const SUBTRACT: bool> Expr for Sum<L, R, SUBTRACT> {
    const NODE: &'static Node =
        &if SUBTRACT { Node::sub(L::NODE, R::NODE) } else { Node::add(L::NODE, R::NODE) };

    #[inline(always)]
    fn unrolled<A: Algebra>(algebra: &A) -> A::Value {
        if const { matches!(Self::NODE.op, Op::Leaf(_)) } {
            // Each operand is an input, and so has one bit.
            let i = const { L::NODE.inputs.trailing_zeros() as usize };
            algebra.difference(i, const { R::NODE.inputs.trailing_zeros() as usize })
        } else {
            algebra.sum(
                Term::<Self>(PhantomData),
                L::unrolled(algebra),
                R::unrolled(algebra),
                SUBTRACT,
            )
        }
    }
}

#[derive(Clone, Copy)]
pub struct Product<L, R>(PhantomData<(L, R)>);

impl<L: Expr, R: Expr> Expr for Product<L, R> {
    const NODE: &'static Node = &Node::mul(L::NODE, R::NODE);

    #[inline(always)]
    fn unrolled<A: Algebra>(algebra: &A) -> A::Value {
        algebra.product(Term::<Self>(PhantomData), L::unrolled(algebra), R::unrolled(algebra))
    }
}

/// States that a formula is one of the four determinants, on points of dimension `D`: swapping two
/// points negates it, and if it has squared lengths, it is zero on the corners of a box. A test in
/// `symmetry` proves both, so that a user's build need not.
#[inline]
pub const fn determinant<const D: usize, E: Expr>(_formula: Term<E>) -> Term<Determinant<D, E>> {
    Term(PhantomData)
}

#[derive(Clone, Copy)]
pub struct Determinant<const D: usize, E>(PhantomData<E>);

impl<const D: usize, E: Expr> Expr for Determinant<D, E> {
    const NODE: &'static Node = E::NODE;
    const DETERMINANT: Option<usize> = Some(D);

    #[inline(always)]
    fn unrolled<A: Algebra>(algebra: &A) -> A::Value {
        E::unrolled(algebra)
    }
}

/// The same formula, which is walked even where it would be unrolled.
#[derive(Clone, Copy)]
pub struct Walked<E>(PhantomData<E>);

impl<E: Expr> Expr for Walked<E> {
    const NODE: &'static Node = E::NODE;
    const PROGRAM: Program = E::PROGRAM;

    #[inline]
    fn unrolled<A: Algebra>(algebra: &A) -> A::Value {
        E::PROGRAM.evaluate::<A, MAX_SLOTS>(algebra)
    }
}

macro_rules! operators {
    ($($operator:ident $method:ident $bound:ident -> $result:ty;)*) => {$(
        impl<L: Expr, R: $bound> ops::$operator<R> for Term<L> {
            type Output = Term<$result>;

            #[inline(always)]
            fn $method(self, _: R) -> Self::Output {
                Term(PhantomData)
            }
        }
    )*};
}

operators! {
    Add add Operand -> Sum<L, R::Expr, false>;
    Sub sub Operand -> Sum<L, R::Expr, true>;
    Mul mul Operand -> Product<L, R::Expr>;
    Div div Divisor -> L;
}

/// Has no implementation. It gives `2 * x` the same message as `x * 2`.
#[diagnostic::on_unimplemented(
    message = "a predicate is a polynomial in its inputs, and a plain number cannot be part of one",
    note = "write the integer 3 as `int::<3>()`, and pass any other number as an input"
)]
pub trait AfterPlainNumber {}

macro_rules! refuse_plain_numbers {
    ($($operator:ident $method:ident $number:ty;)*) => {$(
        impl<E: AfterPlainNumber> ops::$operator<Term<E>> for $number {
            type Output = Term<E>;

            fn $method(self, term: Term<E>) -> Term<E> {
                term
            }
        }
    )*};
}

refuse_plain_numbers! { Add add i32; Sub sub i32; Mul mul i32; Add add f64; Sub sub f64; Mul mul f64; }

impl<E: Expr> ops::Neg for Term<E> {
    type Output = Term<Product<Integer<-1>, E>>;

    #[inline]
    fn neg(self) -> Self::Output {
        Term(PhantomData)
    }
}
