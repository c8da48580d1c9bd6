//! Unrounded points as exact solutions of their defining equations, and queries on them.

use crate::classes::uniform;
use crate::{Exact, determinant, nudge, scale, tricky_float};
use num_rational::BigRational;
use rand::Rng;
use rand::seq::SliceRandom;

/// `coefficients · x = constant`.
pub type Equation = (Vec<Exact>, Exact);

/// Cramer's rule: the coordinates times a positive divisor, and then that divisor.
pub fn solve(equations: &[Equation]) -> Option<Vec<Exact>> {
    let n = equations.len();
    let with_column = |replaced: usize| {
        let row = |(left, right): &Equation| {
            (0..n).map(|j| if j == replaced { right } else { &left[j] }.clone()).collect()
        };
        let rows: Vec<_> = equations.iter().map(row).chain([vec![Exact::default(); n]]).collect();
        determinant(&rows)
    };
    let sign = Exact::new(with_column(n).sign(), 0);
    (sign.sign() != 0).then(|| (0..=n).map(|j| &with_column(j) * &sign).collect())
}

/// The floats nearest to a solution.
pub fn rounded(row: &[Exact]) -> Vec<f64> {
    let (divisor, dividends) = row.split_last().expect("a row ends in its divisor");
    let bottom = divisor.rational();
    let quotient = |top: BigRational| {
        BigRational::new_raw(top.numer() * bottom.denom(), top.denom() * bottom.numer())
    };
    dividends.iter().map(|top| crate::nearest(&quotient(top.rational()))).collect()
}

/// The line (2D) or plane (3D) through the points: the determinant with them is zero on it.
fn through(points: &[Vec<Exact>]) -> Equation {
    let d = points.len();
    let at = |axis: usize| {
        let unit: Vec<Exact> = (0..d).map(|j| Exact::new(u8::from(j == axis), 0)).collect();
        determinant(&[points, &[unit]].concat())
    };
    ((0..d).map(|axis| at(axis) - at(d)).collect(), -&at(d))
}

/// Two planes that meet in the line through `p` and `q`, if those differ.
fn planes_of_line(p: &[Exact], q: &[Exact]) -> [Equation; 2] {
    let along = (0..3).find(|&axis| p[axis] != q[axis]).unwrap_or(0);
    [1, 2].map(|step| {
        let mut third = p.to_vec();
        third[(along + step) % 3] = &third[(along + step) % 3] + &Exact::new(1, 0);
        through(&[p.to_vec(), q.to_vec(), third])
    })
}

/// The coordinates of a plain point (2 or 3), two lines (8), a line and a plane (15), or three
/// planes (27).
#[derive(Clone, Debug)]
pub struct Definition(pub Vec<f64>);

impl Definition {
    pub fn dimension(&self) -> usize {
        if self.0.len().is_multiple_of(2) { 2 } else { 3 }
    }

    /// As [`solve`] gives it.
    pub fn homogeneous(&self) -> Option<Vec<Exact>> {
        let d = self.dimension();
        let points: Vec<Vec<Exact>> =
            self.0.chunks(d).map(|p| p.iter().map(|&x| Exact::of(x)).collect()).collect();
        match &points[..] {
            [plain] => Some([&plain[..], &[Exact::new(1, 0)]].concat()),
            [p, q, plane @ ..] if plane.len() == 3 => {
                solve(&[&planes_of_line(p, q)[..], &[through(plane)]].concat())
            }
            all => solve(&all.chunks(d).map(through).collect::<Vec<_>>()),
        }
    }

    fn random(
        d: usize,
        rng: &mut impl Rng,
        coordinate: impl Fn(&mut dyn rand::RngCore) -> f64,
    ) -> Self {
        let points = [[1, 4, 4, 4], [1, 5, 5, 9]][d - 2][rng.random_range(0..4)];
        Self((0..d * points).map(|_| coordinate(rng)).collect())
    }

    /// Whole numbers in some unit, of a width around where plain floats stop being exact, and often as
    /// large as that width allows. Some lines and planes are along the axes. There may be no crossing.
    pub fn whole(d: usize, rng: &mut impl Rng) -> Self {
        let (most, level) = (1 << rng.random_range(1..22), rng.random_ratio(1, 3));
        let unit =
            [0, rng.random_range(-130..130), rng.random_range(-1000..1000)][rng.random_range(0..3)];
        let step = scale([1.0, 1.0, 1.0, 0.1][rng.random_range(0..4)], unit);
        let mut own = Self::random(d, rng, |rng| {
            let size = most - 1 - rng.random_range(0..most) / [1, 8, 8][rng.random_range(0..3)];
            f64::from(size * [-1, 1][rng.random_range(0..2)]) * step
        });
        let mut points: Vec<&mut [f64]> = own.0.chunks_mut(d).collect();
        let first = if points.len() == 5 { 2 } else { d.min(points.len()) };
        let (first, others) = points.split_at_mut(first);
        for support in [first].into_iter().chain(others.chunks_mut(d)).filter(|_| level) {
            for axis in (0..d).filter(|_| rng.random_ratio(2, 5)).collect::<Vec<_>>() {
                let (value, count) = (support[0][axis], rng.random_range(2..6));
                support.iter_mut().take(count).for_each(|point| point[axis] = value);
            }
        }
        own
    }

    /// The same place, with its lines and planes and their points in another order.
    fn reordered(&self, rng: &mut impl Rng) -> Self {
        let d = self.dimension();
        let mut points: Vec<&[f64]> = self.0.chunks(d).collect();
        if points.len() == 5 {
            points.swap(0, 1);
            points[2..].shuffle(rng);
        } else if points.len() > 1 {
            points.rotate_left(d);
            points.chunks_mut(d).for_each(|support| support.shuffle(rng));
        }
        Self(points.concat())
    }

    /// About the z axis.
    pub fn quarter_turn(&self) -> Self {
        let mut turned = self.clone();
        turned.0.chunks_mut(self.dimension()).for_each(|p| (p[0], p[1]) = (-p[1], p[0]));
        turned
    }
}

fn rows(query: &[Definition]) -> Vec<Vec<Exact>> {
    query.iter().map(|point| point.homogeneous().expect("the point exists")).collect()
}

/// The sign of the first point's coordinate less the second's.
pub fn compare_along(query: &[Definition], axis: usize) -> i8 {
    orient_on(query, &[axis])
}

/// The orientation of the first points, seen on these axes.
pub fn orient_on(query: &[Definition], axes: &[usize]) -> i8 {
    let seen =
        |row: Vec<Exact>| axes.iter().map(|&axis| &row[axis]).chain(row.last()).cloned().collect();
    square_sign(rows(&query[..=axes.len()]).into_iter().map(seen).collect())
}

/// The circle test of four points, seen on these axes.
pub fn incircle_on(query: &[Definition], axes: [usize; 2]) -> i8 {
    let lift = |row: Vec<Exact>| {
        let (x, y, w) = (&row[axes[0]], &row[axes[1]], &row[row.len() - 1]);
        vec![x * w, y * w, x * x + y * y, w * w]
    };
    square_sign(rows(query).into_iter().map(lift).collect())
}

fn square_sign(mut rows: Vec<Vec<Exact>>) -> i8 {
    rows.push(vec![Exact::default(); rows.len()]);
    determinant(&rows).sign()
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Question {
    Compare2d,
    Orient2d,
    Incircle,
    Compare3d,
    /// `orient2d` of points in space, along z.
    Projection,
    Orient3d,
}

impl Question {
    pub const ALL: [Self; 6] = [
        Self::Compare2d,
        Self::Orient2d,
        Self::Incircle,
        Self::Compare3d,
        Self::Projection,
        Self::Orient3d,
    ];

    pub fn dimension(self) -> usize {
        2 + self as usize / 3
    }

    pub fn points(self) -> usize {
        2 + self as usize % 3
    }

    pub fn sign(self, query: &[Definition]) -> i8 {
        match self {
            Self::Compare2d | Self::Compare3d => (0..self.dimension())
                .map(|axis| compare_along(query, axis))
                .find(|&sign| sign != 0)
                .unwrap_or(0),
            Self::Orient2d | Self::Projection => orient_on(query, &[0, 1]),
            Self::Orient3d => orient_on(query, &[0, 1, 2]),
            Self::Incircle => incircle_on(query, [0, 1]),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Class {
    Uniform,
    Grid,
    Decimal,
    Tie,
}

impl Class {
    pub const ALL: [Self; 4] = [Self::Uniform, Self::Grid, Self::Decimal, Self::Tie];

    pub fn query(self, question: Question, rng: &mut impl Rng) -> Vec<Definition> {
        let coordinate = |mut rng: &mut dyn rand::RngCore| match self {
            Self::Uniform | Self::Tie => uniform(&mut rng),
            Self::Grid => f64::from(rng.random_range(0..3)),
            Self::Decimal => f64::from(rng.random_range(100..103)) * 0.1,
        };
        let mut point = || loop {
            let point = Definition::random(question.dimension(), rng, coordinate);
            if point.homogeneous().is_some() && !(matches!(self, Self::Tie) && point.0.len() < 4) {
                break point;
            }
        };
        let mut query: Vec<Definition> = (0..question.points()).map(|_| point()).collect();
        if let Self::Tie = self {
            tie(question, &mut query, rng);
        }
        query
    }
}

/// One point in two ways, quarter turns about the origin, or points on one line or plane.
fn tie(question: Question, query: &mut [Definition], rng: &mut impl Rng) {
    let first = query[0].clone();
    for i in 1..query.len() {
        match question {
            Question::Compare2d | Question::Compare3d => query[i] = first.reordered(rng),
            Question::Incircle => query[i] = query[i - 1].quarter_turn(),
            _ => {
                // The last line or plane is shared. Seen along an axis, a line takes two planes.
                if question == Question::Projection {
                    query[i].0 = (0..first.0.len()).map(|_| uniform(rng)).collect();
                    let shared = if first.0.len() == 15 { 6 } else { 18 };
                    query[i].0[..shared].copy_from_slice(&first.0[..shared]);
                } else {
                    let (shared, len) = (question.dimension().pow(2), query[i].0.len());
                    query[i].0[len - shared..].copy_from_slice(&first.0[first.0.len() - shared..]);
                }
                query[i] = query[i].reordered(rng);
            }
        }
    }
}

/// A query of some class, that is then rounded, moved, stretched, nudged and made nearly parallel.
pub fn tricky(question: Question, rng: &mut impl Rng) -> Vec<Definition> {
    let d = question.dimension();
    let mut query = Class::ALL[rng.random_range(0..6).min(3)].query(question, rng);
    for _ in 0..rng.random_range(0..4) {
        let mut changed = query.clone();
        let point = rng.random_range(0..query.len());
        let (len, exponent) = (query[point].0.len(), rng.random_range(-1080..1030));
        let i = rng.random_range(0..len);
        let all = changed.iter_mut().flat_map(|point| &mut point.0);
        match rng.random_range(0..10) {
            0 => all.for_each(|x| *x = scale(*x, exponent)),
            1 => all.skip(i % d).step_by(d).for_each(|x| *x = scale(*x, exponent / [1, 20][i % 2])),
            2 => all.for_each(|x| *x = (*x + scale(1.0, exponent.rem_euclid(56))).min(f64::MAX)),
            3 | 4 => changed[point].0[i] = nudge(query[point].0[i], rng.random_range(-2..=2)),
            5 => changed[point].0[i] = tricky_float(rng),
            6 => changed[point] = query[0].reordered(rng),
            7 => {
                let near = rounded(&rows(&query[point..=point])[0]);
                changed[point].0 = near.iter().map(|x| x.clamp(f64::MIN, f64::MAX)).collect();
            }
            8 if len > 3 => {
                changed[point].0.copy_within(..2 * d, len - 2 * d);
                changed[point].0[len - 1] = nudge(changed[point].0[len - 1], 1);
                changed[point].0[len - 1 - d] = nudge(changed[point].0[len - 1 - d], 2);
            }
            _ if exponent % 8 == 0 => all.for_each(|x| *x = tricky_float(rng)),
            _ => changed.shuffle(rng),
        }
        if changed.iter().all(|point| point.homogeneous().is_some()) {
            query = changed;
        }
    }
    query
}
