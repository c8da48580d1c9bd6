//! Numbers made with `+`, `−`, `×`, `÷` and square roots, and ties among them.
//!
//! A sign comes from intervals of growing precision. Zero is certain once the interval is narrower
//! than the separation bound of Burnikel, Funke, Mehlhorn, Schirra and Schmitt (2001). The library
//! uses no such bound.

use crate::{Exact, tricky_float};
use num_bigint::BigInt;
use num_traits::{Signed, Zero};
use rand::Rng;
use std::collections::HashMap;
use std::ops::{Add, Div, Mul, Sub};
use std::rc::Rc;

#[derive(Clone, Debug)]
pub struct Number(Rc<Node>);

#[derive(Debug)]
enum Node {
    Float(f64),
    /// An integer times a power of two.
    Integer(BigInt, i64),
    Binary(char, Number, Number),
    Root(Number),
}

macro_rules! operators {
    ($($operator:ident $method:ident $symbol:literal)+) => {$(
        impl $operator for &Number {
            type Output = Number;
            fn $method(self, other: Self) -> Number {
                Number(Rc::new(Node::Binary($symbol, self.clone(), other.clone())))
            }
        }

        impl $operator for Number {
            type Output = Number;
            fn $method(self, other: Self) -> Number {
                (&self).$method(&other)
            }
        }
    )+};
}
operators!(Add add '+' Sub sub '-' Mul mul '*' Div div '/');

/// `[low, high] · 2^-precision`, or `None` after a divisor that may be zero.
type Interval = Option<[BigInt; 2]>;

fn hull(ends: impl Iterator<Item = BigInt>) -> Interval {
    let ends: Vec<BigInt> = ends.collect();
    Some([ends.iter().min()? - 1, ends.iter().max()? + 1])
}

impl Number {
    pub fn of(x: f64) -> Self {
        Self(Rc::new(Node::Float(x)))
    }

    /// Decimal digits, times a power of two.
    pub fn integer(digits: &str, exponent: i64) -> Self {
        Self(Rc::new(Node::Integer(digits.parse().expect("they are digits"), exponent)))
    }

    pub fn sqrt(&self) -> Self {
        Self(Rc::new(Node::Root(self.clone())))
    }

    /// Finds a value for each node, once, given those of its operands.
    fn fold<T: Clone>(
        &self,
        known: &mut HashMap<*const Node, T>,
        step: &mut impl FnMut(&Node, &[T]) -> T,
    ) -> T {
        if let Some(value) = known.get(&Rc::as_ptr(&self.0)) {
            return value.clone();
        }
        let operands = match &*self.0 {
            Node::Binary(_, a, b) => vec![a.fold(known, step), b.fold(known, step)],
            Node::Root(a) => vec![a.fold(known, step)],
            _ => Vec::new(),
        };
        let value = step(&self.0, &operands);
        known.insert(Rc::as_ptr(&self.0), value.clone());
        value
    }

    /// The same steps in another type of number.
    pub fn evaluate<T>(&self, float: impl Fn(f64) -> T, root: impl Fn(&T) -> T) -> T
    where
        T: Clone + Add<Output = T> + Sub<Output = T> + Mul<Output = T> + Div<Output = T>,
    {
        self.fold(&mut HashMap::new(), &mut |node, operands: &[T]| match (node, operands) {
            (Node::Float(x), _) => float(*x),
            (Node::Root(_), [a]) => root(a),
            (Node::Binary(symbol, ..), [a, b]) => [T::add, T::sub, T::mul, T::div]
                ["+-*/".find(*symbol).unwrap()](
                a.clone(), b.clone()
            ),
            _ => unreachable!("integers are only for comparing with"),
        })
    }

    fn leaf(node: &Node) -> Option<[BigInt; 2]> {
        let value = match node {
            Node::Float(x) => Exact::of(*x).rational(),
            Node::Integer(integer, exponent) => Exact::new(integer.clone(), *exponent).rational(),
            _ => return None,
        };
        Some([value.numer().clone(), value.denom().clone()])
    }

    /// A value that is not zero is at least two to the minus this power in size.
    fn separation(&self) -> u64 {
        let mut roots = 0;
        // The bits of bounds on all conjugates of a numerator and denominator that are algebraic integers.
        let [upper, lower] =
            self.fold(
                &mut HashMap::new(),
                &mut |node, operands: &[[u64; 2]]| match (node, operands) {
                    (Node::Binary('*', ..), [[a, b], [c, d]]) => [a + c, b + d],
                    (Node::Binary('/', ..), [[a, b], [c, d]]) => [a + d, b + c],
                    (Node::Binary(..), [[a, b], [c, d]]) => [(a + d).max(b + c) + 1, b + d],
                    (Node::Root(_), [[a, b]]) => {
                        roots += 1;
                        [(a + b).div_ceil(2), *b]
                    }
                    _ => Self::leaf(node).unwrap().map(|part| part.bits()),
                },
            );
        ((1 << roots) - 1) * upper + lower
    }

    fn interval(&self, precision: u64) -> Interval {
        self.fold(&mut HashMap::new(), &mut |node, operands: &[Interval]| {
            let operands: Vec<&[BigInt; 2]> =
                operands.iter().map(Option::as_ref).collect::<Option<_>>()?;
            let corners = |join: &dyn Fn(&BigInt, &BigInt) -> BigInt| {
                hull(operands[0].iter().flat_map(|x| operands[1].iter().map(move |y| join(x, y))))
            };
            match node {
                Node::Binary('+', ..) => corners(&|x, y| x + y),
                Node::Binary('-', ..) => corners(&|x, y| x - y),
                Node::Binary('*', ..) => corners(&|x, y| (x * y) >> precision),
                Node::Binary(..)
                    if !operands[1][0].is_positive() && !operands[1][1].is_negative() =>
                {
                    None
                }
                Node::Binary(..) => corners(&|x, y| (x << precision) / y),
                Node::Root(_) => {
                    hull(operands[0].iter().map(|x| (x.max(&BigInt::zero()) << precision).sqrt()))
                }
                _ => Self::leaf(node)
                    .and_then(|[top, bottom]| hull([(top << precision) / bottom].into_iter())),
            }
        })
    }

    /// No divisor may be zero, and no radicand negative.
    pub fn sign(&self) -> i8 {
        let (separation, mut precision) = (self.separation(), 256);
        loop {
            match self.interval(precision) {
                Some([low, _]) if low.is_positive() => return 1,
                Some([_, high]) if high.is_negative() => return -1,
                Some([low, high]) if (&high - &low).bits() + separation < precision => return 0,
                _ => precision *= 2,
            }
        }
    }

    fn abs(&self) -> Self {
        self * &Self::of(self.sign().into())
    }

    /// `2^exponent`, from floats.
    pub fn power_of_two(exponent: i32) -> Self {
        let parts = [exponent / 3, exponent / 3, exponent - exponent / 3 * 2];
        parts.map(|part| Self::of(2f64.powi(part))).into_iter().reduce(Mul::mul).unwrap()
    }
}

/// A small random expression that is not zero.
fn random(depth: u32, roots: &mut u32, style: u32, rng: &mut impl Rng) -> Number {
    let number = if depth == 0 {
        Number::of(match style {
            0 => tricky_float(rng),
            1 | 2 => f64::from(rng.random_range(1..10)),
            3 => f64::from(rng.random_range(-30..30)) * 0.1,
            4 => crate::scale(
                crate::classes::uniform(rng),
                [-540, -1030, 511, 0][rng.random_range(0..4)],
            ),
            _ => crate::classes::uniform(rng),
        })
    } else {
        let [a, b] =
            [depth - 1, rng.random_range(0..depth)].map(|depth| random(depth, roots, style, rng));
        match rng.random_range(0..7) {
            0 => a + b,
            1 => a - b,
            2 => a * b,
            3 => &(&a + &b) - &a,
            4 | 5 if *roots > 0 => {
                *roots -= 1;
                a.abs().sqrt()
            }
            _ => a / b,
        }
    };
    if number.sign() == 0 { Number::of(3.0) } else { number }
}

/// A random number, or an identity that is zero, or one that is missed by a little.
pub fn tricky(rng: &mut impl Rng) -> Number {
    let (style, kind) = (rng.random_range(0..7), rng.random_range(0..9));
    let (roots, depth) = (&mut if kind < 4 { 2 } else { 0 }, if style % 4 == 0 { 2 } else { 3 });
    let [a, b, c] = [(); 3].map(|()| random(rng.random_range(0..depth), roots, style, rng));
    let (x, y) = (a.abs(), b.abs());
    let zero = match kind {
        0 => return &(&a * &b) - &c,
        1 => &(&a + &b) * &c - (&a * &c + &b * &c),
        2 => (&a / &b + c.clone()) * b.clone() - a - &c * &b,
        3 => (&a * &a).sqrt() - x,
        4 => x.sqrt() * y.sqrt() - (&x * &y).sqrt(),
        5 => &x.sqrt() / &x - Number::of(1.0) / (&(&x + &c) - &c).sqrt(),
        6 => {
            let (p, q) = (x.sqrt(), y.sqrt());
            &p + &q - (&x + &y + Number::of(2.0) * (&p * &q)).sqrt()
        }
        7 => {
            let (p, q) = (x.sqrt(), y.sqrt());
            (&x - &y) / (&p + &q) - (p - q)
        }
        _ => {
            return &x.sqrt()
                - &Number::of(
                    x.evaluate(|x| x, |x| x.sqrt()).sqrt().clamp(0.0, f64::MAX).max(0.0),
                );
        }
    };
    match rng.random_range(0..4) {
        0 => zero + c * Number::power_of_two(-rng.random_range(40..70)),
        1 => zero - c * Number::power_of_two(-rng.random_range(0..2200)),
        _ => zero,
    }
}

type Point = [Number; 2];

fn offset(a: &Point, b: &Point) -> Point {
    [&a[0] - &b[0], &a[1] - &b[1]]
}

fn turn(a: &Point, b: &Point, c: &Point) -> Number {
    let (u, v) = (offset(b, a), offset(c, a));
    &u[0] * &v[1] - &u[1] * &v[0]
}

fn along(a: &Point, b: &Point, t: &Number) -> Point {
    [0, 1].map(|i| &a[i] + &(t * &(&b[i] - &a[i])))
}

fn crossing(a: &Point, b: &Point, c: &Point, d: &Point) -> Point {
    let (from, to) = (turn(c, d, a), turn(c, d, b));
    along(a, b, &(&from / &(&from - &to)))
}

/// Numbers that are zero by the theorems of Pappus and Desargues, by the concurrence of a triangle's
/// bisectors, and by two identities of nested radicals.
pub fn theorems(rng: &mut impl Rng) -> [Number; 5] {
    let mut number = || Number::of(crate::classes::uniform(rng));
    let [a, b, c, d] = [(); 4].map(|()| [number(), number()]);
    let [r, s, t] = [(); 3].map(|()| number());
    let (e, f) = (along(&a, &b, &r), along(&c, &d, &s));
    let pappus =
        turn(&crossing(&a, &d, &c, &b), &crossing(&a, &f, &c, &e), &crossing(&b, &f, &d, &e));
    let (g, h, i) = (along(&d, &a, &r), along(&d, &b, &s), along(&d, &c, &t));
    let desargues =
        turn(&crossing(&a, &b, &g, &h), &crossing(&b, &c, &h, &i), &crossing(&c, &a, &i, &g));
    let length = |a: &Point, b: &Point| {
        offset(a, b).map(|x| &x * &x).into_iter().reduce(Add::add).unwrap().sqrt()
    };
    let (ab, bc, ca) = (length(&a, &b), length(&b, &c), length(&c, &a));
    let foot =
        |p: &Point, q: &Point, near: &Number, far: &Number| along(p, q, &(near / &(near + far)));
    let centre = crossing(&a, &foot(&b, &c, &ab, &ca), &b, &foot(&c, &a, &bc, &ab));
    let (x, y, two) = (&r * &r, s.abs(), Number::of(2.0));
    let sum = x.sqrt() + y.sqrt() - (&x + &y + &two * &(&x * &y).sqrt()).sqrt();
    let [one, three, five, six] = [1.0, 3.0, 5.0, 6.0].map(Number::of);
    let known = (five - &two * &six.sqrt()).sqrt() * (two.sqrt() + three.sqrt()) - one;
    [pappus, desargues, turn(&c, &foot(&a, &b, &ca, &bc), &centre), sum, known]
}
