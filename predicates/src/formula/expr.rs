//! A formula as a type. Its text is run once, on terms that have no size, only to name that type.

#![allow(missing_docs)]

use super::node::{Leaf, Leaves, Node, Op};
use core::marker::PhantomData;
use core::ops;

/// A number type that a formula can be evaluated with. Each stage has one.
pub trait Algebra {
    type Value: Copy;

    fn leaf(&self, leaf: Leaf) -> Self::Value;

    /// `E` is the formula of the result. `subtract` is a constant after inlining.
    fn sum<E: Expr>(&self, left: Self::Value, right: Self::Value, subtract: bool) -> Self::Value;

    fn product<L: Expr, R: Expr>(&self, left: Self::Value, right: Self::Value) -> Self::Value;
}

#[diagnostic::on_unimplemented(message = "`{Self}` is not a formula")]
pub trait Expr: Copy + 'static {
    const NODE: &'static Node;
    const LEAVES: Leaves = Leaves::of(Self::NODE);
    /// The dimension of the points, if swapping any two of them is stated to negate the formula.
    const ALTERNATES: Option<usize> = None;

    /// A named subexpression is evaluated at each use; the compiler merges the copies.
    fn evaluate<A: Algebra>(algebra: &A) -> A::Value;
}

/// A part of a formula.
#[derive(Clone, Copy, Debug)]
pub struct Term<E>(PhantomData<E>);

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
pub const fn int<const N: i32>() -> Term<impl Expr> {
    Term::<Integer<N>>(PhantomData)
}

/// `x * x` in a formula.
pub const fn square<E: Expr>(_x: Term<E>) -> Term<impl Expr> {
    Term::<Product<E, E>>(PhantomData)
}

/// The tree of the formula that a function returns.
pub const fn node_of<E: Expr>(_formula: &impl Fn() -> Term<E>) -> &'static Node {
    E::NODE
}

pub trait Index: Copy + 'static {
    const INDEX: usize;
}

/// Input 0.
#[derive(Clone, Copy)]
pub struct First;

/// The input after `I`.
#[derive(Clone, Copy)]
pub struct Next<I>(PhantomData<I>);

impl Index for First {
    const INDEX: usize = 0;
}

impl<I: Index> Index for Next<I> {
    const INDEX: usize = {
        assert!(I::INDEX < 63, "a predicate can have at most 64 coordinates");
        I::INDEX + 1
    };
}

impl<I: Index> Expr for I {
    const NODE: &'static Node = &Node::leaf(Leaf::Input(I::INDEX));

    #[inline(always)]
    fn evaluate<A: Algebra>(algebra: &A) -> A::Value {
        algebra.leaf(Leaf::Input(I::INDEX))
    }
}

pub const FIRST_INPUT: Term<First> = Term(PhantomData);

pub const fn next_input<I: Index>(_input: Term<I>) -> Term<Next<I>> {
    Term(PhantomData)
}

#[derive(Clone, Copy)]
pub struct Integer<const N: i32>;

impl<const N: i32> Expr for Integer<N> {
    const NODE: &'static Node = &Node::leaf(Leaf::Constant(N));

    #[inline(always)]
    fn evaluate<A: Algebra>(algebra: &A) -> A::Value {
        algebra.leaf(Leaf::Constant(N))
    }
}

#[derive(Clone, Copy)]
pub struct Sum<L, R, const SUBTRACT: bool>(PhantomData<(L, R)>);

impl<L: Expr, R: Expr, const SUBTRACT: bool> Expr for Sum<L, R, SUBTRACT> {
    const NODE: &'static Node =
        &if SUBTRACT { Node::sub(L::NODE, R::NODE) } else { Node::add(L::NODE, R::NODE) };

    #[inline(always)]
    fn evaluate<A: Algebra>(algebra: &A) -> A::Value {
        if const { matches!(Self::NODE.op, Op::Leaf(_)) } {
            algebra.leaf(const { Self::LEAVES.list[0] })
        } else {
            algebra.sum::<Self>(L::evaluate(algebra), R::evaluate(algebra), SUBTRACT)
        }
    }
}

#[derive(Clone, Copy)]
pub struct Product<L, R>(PhantomData<(L, R)>);

impl<L: Expr, R: Expr> Expr for Product<L, R> {
    const NODE: &'static Node = &Node::mul(L::NODE, R::NODE);

    #[inline(always)]
    fn evaluate<A: Algebra>(algebra: &A) -> A::Value {
        algebra.product::<L, R>(L::evaluate(algebra), R::evaluate(algebra))
    }
}

/// States that swapping any two of a formula's points, each of dimension `D`, negates it. This is
/// for a formula too large for `symmetry` to prove that at compile time; a test there proves it.
pub const fn alternating<const D: usize, E: Expr>(_formula: Term<E>) -> Term<Alternating<D, E>> {
    Term(PhantomData)
}

#[derive(Clone, Copy)]
pub struct Alternating<const D: usize, E>(PhantomData<E>);

impl<const D: usize, E: Expr> Expr for Alternating<D, E> {
    const NODE: &'static Node = E::NODE;
    const ALTERNATES: Option<usize> = Some(D);

    #[inline(always)]
    fn evaluate<A: Algebra>(algebra: &A) -> A::Value {
        E::evaluate(algebra)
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

    #[inline(always)]
    fn neg(self) -> Self::Output {
        Term(PhantomData)
    }
}
