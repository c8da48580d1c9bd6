//! Chains of constructions that end in a tie, in any type of number. Each returns a value that is zero.
//! `benches/cpp/reals.cpp` takes the same steps.

use std::ops::{Add, Div, Mul, Sub};

/// A number whose clones are cheap.
pub trait Scalar:
    Clone + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Div<Output = Self>
{
    fn of(x: f64) -> Self;
    fn root(self) -> Self;
    fn is_positive(&self) -> bool;
}

impl Scalar for crate::reals::Number {
    fn of(x: f64) -> Self {
        Self::of(x)
    }

    fn root(self) -> Self {
        self.sqrt()
    }

    fn is_positive(&self) -> bool {
        self.sign() > 0
    }
}

#[derive(Clone)]
struct Point<T>(T, T);

impl<T: Scalar> Point<T> {
    fn of([x, y]: [f64; 2]) -> Self {
        Self(T::of(x), T::of(y))
    }

    fn less(&self, p: &Self) -> Self {
        Self(self.0.clone() - p.0.clone(), self.1.clone() - p.1.clone())
    }

    fn plus(&self, t: &T, v: &Self) -> Self {
        Self(self.0.clone() + t.clone() * v.0.clone(), self.1.clone() + t.clone() * v.1.clone())
    }

    fn cross(&self, p: &Self) -> T {
        self.0.clone() * p.1.clone() - self.1.clone() * p.0.clone()
    }

    fn dot(&self, p: &Self) -> T {
        self.0.clone() * p.0.clone() + self.1.clone() * p.1.clone()
    }

    fn length(&self) -> T {
        self.dot(self).root()
    }

    fn right(&self) -> Self {
        Self(self.1.clone(), T::of(0.0) - self.0.clone())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Drawing {
    /// A path's length, and the same summed backwards.
    Reordered,
    /// A path's length, and that after a turn by 30°, a shift and a scale of 25.4.
    Moved,
    /// The pieces of a line between grid lines, and its length.
    Cut,
    /// A pentagon that is offset again and again, and the same offset once.
    Offsets,
    /// A ray that bounces in a circle, and is still on it.
    Bounces,
    /// A square that is clipped again and again. The last corner is on the last line.
    Clips,
    /// Circles that each touch the two before. The last does.
    Circles,
}

fn path_length<T: Scalar>(points: impl Iterator<Item = Point<T>>) -> T {
    let points: Vec<_> = points.collect();
    points.windows(2).fold(T::of(0.0), |sum, side| sum + side[1].less(&side[0]).length())
}

fn offset<T: Scalar>(polygon: &[Point<T>], distance: &T) -> Vec<Point<T>> {
    let next = |i: usize| (i + 1) % polygon.len();
    let line = |i: usize| {
        let side = polygon[next(i)].less(&polygon[i]);
        (polygon[i].plus(&(distance.clone() / side.length()), &side.right()), side)
    };
    let lines: Vec<_> = (0..polygon.len()).map(line).collect();
    let corner = |i: usize| {
        let ((a, u), (b, v)) = (&lines[(i + polygon.len() - 1) % polygon.len()], &lines[i]);
        a.plus(&(b.less(a).cross(v) / u.cross(v)), u)
    };
    (0..polygon.len()).map(corner).collect()
}

/// Keeps the part with `normal · p ≤ 1`, and returns the last new corner.
fn clip<T: Scalar>(polygon: &mut Vec<Point<T>>, normal: &Point<T>) -> Option<Point<T>> {
    let heights: Vec<T> = polygon.iter().map(|corner| corner.dot(normal) - T::of(1.0)).collect();
    let (old, mut last) = (std::mem::take(polygon), None);
    for (i, j) in (0..old.len()).map(|i| (i, (i + 1) % old.len())) {
        polygon.extend((!heights[i].is_positive()).then(|| old[i].clone()));
        if heights[i].is_positive() != heights[j].is_positive() {
            let t = heights[i].clone() / (heights[i].clone() - heights[j].clone());
            polygon.push(last.insert(old[i].plus(&t, &old[j].less(&old[i]))).clone());
        }
    }
    last
}

impl Drawing {
    /// With the sizes that the manual reports.
    pub const ALL: [(Self, usize); 7] = [
        (Self::Reordered, 1000),
        (Self::Moved, 200),
        (Self::Cut, 1000),
        (Self::Offsets, 10),
        (Self::Bounces, 20),
        (Self::Clips, 800),
        (Self::Circles, 10),
    ];

    /// The floats that a drawing of this size starts from.
    pub fn input(self, size: usize, rng: &mut impl rand::Rng) -> Vec<[f64; 2]> {
        let mut points = crate::sets::uniform::<2>(size.max(4) + 1, rng);
        for (i, [x, y]) in points.iter_mut().enumerate() {
            let around = |turns: f64, radius: f64| {
                let (sin, cos) = libm::sincos(std::f64::consts::TAU * turns);
                [radius * cos, radius * sin]
            };
            [*x, *y] = match self {
                Self::Offsets => around((i as f64 + 0.2 * *x) / 5.0, 1.0 + 0.1 * *y),
                // The lines close in, so that each cuts off what earlier ones made.
                Self::Clips => around(0.382 * i as f64 + 0.01 * *x, libm::pow(1.01, i as f64)),
                _ => [*x, *y],
            };
        }
        points
    }

    pub fn tie<T: Scalar>(self, size: usize, input: &[[f64; 2]]) -> T {
        let (number, at) = (T::of, |i: usize| Point::<T>::of(input[i]));
        let path = || (0..=size).map(at);
        match self {
            Self::Reordered => path_length(path()) - path_length(path().rev()),
            Self::Moved => {
                let (scale, cos) = (number(254.0) / number(10.0), number(3.0).root() / number(2.0));
                let turned = |p: Point<T>| at(1).plus(&cos, &p).plus(&number(-0.5), &p.right());
                let moved = path().map(|p| at(0).plus(&scale, &turned(p)));
                path_length(moved) - scale.clone() * path_length(path())
            }
            Self::Cut => {
                let (start, direction) = (at(0), at(1));
                let cut = |i: usize| {
                    start.plus(
                        &((number(i as f64) / number(10.0) - start.0.clone())
                            / direction.0.clone()),
                        &direction,
                    )
                };
                path_length((0..=size).map(cut)) - cut(size).less(&cut(0)).length()
            }
            Self::Offsets => {
                let (pentagon, step): (Vec<_>, _) =
                    ((0..5).map(at).collect(), number(1.0) / number(10.0));
                let stepwise =
                    (0..size).fold(pentagon.clone(), |polygon, _| offset(&polygon, &step));
                let at_once = offset(&pentagon, &(step * number(size as f64)));
                stepwise
                    .iter()
                    .zip(&at_once)
                    .fold(number(0.0), |sum, (a, b)| sum + a.less(b).dot(&at(0)))
            }
            Self::Bounces => {
                let (mut place, mut direction) = (at(0), at(1));
                for _ in 0..size {
                    let (a, b) = (direction.dot(&direction), place.dot(&direction));
                    let discriminant =
                        b.clone() * b.clone() - a.clone() * (place.dot(&place) - number(4.0));
                    place = place.plus(&((discriminant.root() - b) / a), &direction);
                    direction = direction
                        .plus(&(number(-2.0) * direction.dot(&place) / place.dot(&place)), &place);
                }
                place.dot(&place) - number(4.0)
            }
            Self::Clips => {
                let mut polygon =
                    [[-2.0, -2.0], [2.0, -2.0], [2.0, 2.0], [-2.0, 2.0]].map(Point::of).to_vec();
                let cuts = (0..size).filter_map(|i| Some((clip(&mut polygon, &at(i))?, i)));
                let (corner, line) = cuts.last().expect("a line cuts the square");
                corner.dot(&at(line)) - number(1.0)
            }
            Self::Circles => {
                let radius = |i: usize| number(2.0 + input[i][0]);
                let apart = |i: usize, j: usize| (radius(i) + radius(j)) * (radius(i) + radius(j));
                let [mut a, mut b] =
                    [at(0), at(0).plus(&(radius(0) + radius(1)), &Point::of([1.0, 0.0]))];
                for i in 2..size {
                    let v = b.less(&a);
                    let (squared, near) = (v.dot(&v), apart(i - 2, i));
                    let t = (squared.clone() + near.clone() - apart(i - 1, i))
                        / (number(2.0) * squared.clone());
                    let across = (near / squared - t.clone() * t.clone()).root();
                    let side = number(if i % 2 == 0 { 1.0 } else { -1.0 });
                    (b, a) = (a.plus(&t, &v).plus(&(side * across), &v.right()), b);
                }
                b.less(&a).dot(&b.less(&a)) - apart(size - 2, size - 1)
            }
        }
    }
}
