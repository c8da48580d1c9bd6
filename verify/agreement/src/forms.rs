//! The forms that every formula has, on ours and on some that a user might write.

use exact_predicates::__checks::{Leaf, Node, Op};
use exact_predicates::__internal::node_of;
use exact_predicates::implicit::{Point2, Point3};
use exact_predicates::real::Real;
use exact_predicates::*;
use num_rational::BigRational;
use num_traits::Signed;
use oracle::infinitesimals::Series;
use oracle::points::{Construction, Kind};
use oracle::{Class, Exact, Predicate};
use rand::Rng;
use rand::seq::SliceRandom;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::ops::{Add, Mul, Sub};

predicate! {
    /// Degrees, dimensions and constants are all mixed, and one input is not read.
    pub fn motley, try_motley(a: [ax, ay], b: [bx, by, unread], r: [r]) {
        (ax - ay) * (bx - by) * r + int::<2>() * square(ax - bx) - (r - int::<2>())* (ay - by)
    }

    /// Whether `p` is beyond the middle of `a` and `b`.
    pub fn beyond, try_beyond(a: [ax, ay, az], b: [bx, by, bz], p: [px, py, pz]) {
        let (a, b, p) = ((ax, ay, az), (bx, by, bz), (px, py, pz));
        dot(sub(scale(int::<2>(), p), add(a, b)), sub(b, a))
    }

    /// Its ties have no term of first order.
    pub fn cubed, try_cubed(a: [ax, ay], b: [bx, by], c: [cx, cy]) {
        let area = det2(sub((ax, ay), (cx, cy)), sub((bx, by), (cx, cy)));
        area * area * area
    }

    /// `incircle` again.
    pub fn in_circle, try_in_circle(a: [ax, ay], b: [bx, by], c: [cx, cy], d: [dx, dy]) {
        let d = (dx, dy);
        let (a, b, c) = (sub((ax, ay), d), sub((bx, by), d), sub((cx, cy), d));
        det3((a.0, a.1, dot(a, a)), (b.0, b.1, dot(b, b)), (c.0, c.1, dot(c, c)))
    }
}

fn evaluate<T>(node: &Node, inputs: &[T], of: fn(Exact) -> T) -> T
where
    T: Clone + Add<Output = T> + Sub<Output = T> + Mul<Output = T>,
{
    match node.op {
        Op::Leaf(Leaf::Input(i)) => inputs[i].clone(),
        Op::Leaf(Leaf::Difference(i, j)) => inputs[i].clone() - inputs[j].clone(),
        Op::Leaf(Leaf::Constant(n)) => of(Exact::new(n, 0)),
        Op::Add(a, b) => evaluate(a, inputs, of) + evaluate(b, inputs, of),
        Op::Sub(a, b) => evaluate(a, inputs, of) - evaluate(b, inputs, of),
        Op::Mul(a, b) => evaluate(a, inputs, of) * evaluate(b, inputs, of),
    }
}

/// Few distinct values, so that there are many ties of every order.
fn degenerate<const N: usize>(rng: &mut impl Rng) -> [f64; N] {
    let values = match rng.random_range(0..6) {
        0 => [(); 3].map(|()| oracle::tricky_float(rng)),
        1 => [0.1, 0.2, 0.7],
        2 => [0.0, 1.0, 2.0].map(|x| oracle::scale(x, rng.random_range(-1070..1020))),
        _ => [0.0, 1.0, 2.0],
    };
    let few = rng.random_range(1..=6).min(3);
    [(); N].map(|()| values[rng.random_range(0..few)])
}

pub fn flat(own: &Construction) -> Point2 {
    let (at, [t, _]) = (|i: usize| [own.points[i][0], own.points[i][1]], own.parameters);
    match own.kind {
        Kind::Crossing => Point2::line_line(at(0), at(1), at(2), at(3)).unwrap(),
        Kind::OnSegment => Point2::on_segment(at(0), at(1), t),
        Kind::Circumcenter => Point2::circumcenter(at(0), at(1), at(2)).unwrap(),
        _ => Point2::new(at(0)),
    }
}

pub fn solid(own: &Construction) -> Point3 {
    let (at, [u, v]) =
        (|i: usize| [own.points[i][0], own.points[i][1], own.points[i][2]], own.parameters);
    match own.kind {
        Kind::Plain => Point3::new(at(0)),
        Kind::Crossing => Point3::line_plane(at(0), at(1), at(2), at(3), at(4)).unwrap(),
        Kind::ThreePlanes => {
            Point3::three_planes([0, 1, 2].map(at), [3, 4, 5].map(at), [6, 7, 8].map(at)).unwrap()
        }
        Kind::OnSegment => Point3::on_segment(at(0), at(1), u),
        Kind::OnTriangle => Point3::on_triangle(at(0), at(1), at(2), u, v),
        Kind::Circumcenter => Point3::circumcenter(at(0), at(1), at(2), at(3)).unwrap(),
    }
}

/// Checks every form of a formula. Each argument has a name and a dimension.
macro_rules! forms {
    ($rng:ident, $name:ident, $($argument:ident $dimension:tt),+) => {{
        let (node, dimensions) = (node_of(&$name::formula), [$($dimension),+]);
        let rows: Vec<[f64; 0 $(+ $dimension)+]> = (0..$rng.random_range(1..40)).map(|_| degenerate($rng)).collect();
        let values: Vec<Exact> = rows.iter().map(|row| evaluate(node, &row.map(Exact::of), |x| x)).collect();
        let mut signs = vec![Sign::Zero; rows.len()];
        $name::batch(&rows, &mut signs).unwrap();
        assert!(signs.iter().zip(&values).all(|(&sign, value)| sign as i8 == value.sign()), "{} of {rows:?}", stringify!($name));

        let mut rest = &rows[0][..];
        $(let $argument: [f64; $dimension] = rest.split_off(..$dimension).unwrap().try_into().unwrap();)+
        let context = format!("{} of {:?}", stringify!($name), rows[0]);
        assert_eq!($name::value($($argument),+).to_bits(), oracle::nearest(&values[0].rational()).to_bits(), "{context}");
        assert_eq!($name::implicit($($argument),+), signs[0], "{context}");
        let mut indices: [usize; _] = dimensions.map(|_| 0);
        indices.iter_mut().enumerate().for_each(|(i, index)| *index = if $rng.random_ratio(1, 12) { 0 } else { 3 * i });
        indices.shuffle($rng);
        let moved = evaluate(node, &Series::moved(&[$(&$argument),+], &indices), Series::constant);
        assert_eq!($name::perturbed($($argument),+, indices) as i8, moved.sign(), "{context} by {indices:?}");

        let query = oracle::points::tricky(&dimensions, $rng);
        let exact: Vec<BigRational> = query.iter().flat_map(|own| own.exact().unwrap()).collect();
        let value = evaluate(node, &exact, |x| x.rational());
        let (truth, mut each) = (i8::from(value.is_positive()) - i8::from(value.is_negative()), query.iter());
        $(let $argument = forms!(@point $dimension, each.next().unwrap());)+
        assert_eq!($name::implicit($(&$argument),+) as i8, truth, "{} of {query:?}", stringify!($name));
        $(let $argument: [Real; $dimension] = forms!(@real $dimension, $argument);)+
        assert_eq!($name::real($(&$argument),+) as i8, truth, "{} of {query:?}", stringify!($name));
    }};
    (@point 1, $own:expr) => { $own.points[0][0] };
    (@point 2, $own:expr) => { flat($own) };
    (@point 3, $own:expr) => { solid($own) };
    (@real 1, $own:ident) => { [Real::try_from($own).unwrap()] };
    (@real $dimension:tt, $own:ident) => { $own.into() };
}

pub fn random(rng: &mut impl Rng) {
    match rng.random_range(0..16) {
        0..3 => forms!(rng, motley, a 2, b 3, r 1),
        3 | 4 => forms!(rng, beyond, a 3, b 3, p 3),
        5 | 6 => forms!(rng, cubed, a 2, b 2, c 2),
        7 | 8 => forms!(rng, in_circle, a 2, b 2, c 2, d 2),
        9 | 10 => forms!(rng, orient3d, a 3, b 3, c 3, d 3),
        11 | 12 => forms!(rng, power_test2d, a 2, aw 1, b 2, bw 1, c 2, cw 1, d 2, dw 1),
        13 => forms!(rng, insphere, a 3, b 3, c 3, d 3, e 3),
        14 => points(rng),
        _ => ties(rng),
    }
}

/// Rounding, order and hashes, and plain arguments beside unrounded ones.
fn points(rng: &mut impl Rng) {
    let query = oracle::points::tricky(&[3; 2], rng);
    let ([a, b], [x, y]) =
        ([0, 1].map(|i| solid(&query[i])), [0, 1].map(|i| query[i].exact().unwrap()));
    assert_eq!(a.round()[..], x.iter().map(oracle::nearest).collect::<Vec<_>>(), "{query:?}");
    assert_eq!((a.cmp(&b), a == b), (x.cmp(&y), x == y), "{query:?}");
    let hash = |point: &Point3| BuildHasherDefault::<DefaultHasher>::default().hash_one(point);
    assert!(x != y || hash(&a) == hash(&b), "{query:?}");
    let [c, d] = [0, 1].map(|i| <[f64; 3]>::try_from(&query[i].points[0][..]).unwrap());
    assert_eq!(
        orient3d::implicit(&a, c, &b, d),
        implicit::orient3d(&a, &Point3::new(c), &b, &Point3::new(d)),
        "{query:?}"
    );
}

/// Ties in any dimension, the released order, and the power tests in which only the weights move.
fn ties(rng: &mut impl Rng) {
    fn in_dimension<const D: usize>(is_lifted: bool, rng: &mut impl Rng) {
        let count = D + 1 + usize::from(is_lifted);
        let all = degenerate::<32>(rng);
        let (points, mut indices) = (&all.as_chunks::<D>().0[..count], Vec::from_iter(0..count));
        indices.shuffle(rng);
        let moved = Series::moved(&points.iter().map(|own| &own[..]).collect::<Vec<_>>(), &indices);
        let row = |own: &[Series]| {
            let lift = own.iter().fold(Series::default(), |sum, x| sum + x.clone() * x.clone());
            own.iter()
                .cloned()
                .chain(is_lifted.then_some(lift))
                .chain([Series::constant(Exact::new(1, 0))])
                .collect()
        };
        let sign = [any_dimension::orient_perturbed::<D>, any_dimension::insphere_perturbed::<D>]
            [usize::from(is_lifted)];
        assert_eq!(
            sign(points, &indices) as i8,
            Series::determinant(&moved.chunks(D).map(row).collect::<Vec<_>>()).sign(),
            "{points:?} by {indices:?}"
        );
    }
    match rng.random_range(0..4) {
        0 => in_dimension::<1>(rng.random(), rng),
        1 => in_dimension::<2>(rng.random(), rng),
        2 => in_dimension::<3>(true, rng),
        _ => in_dimension::<4>(false, rng),
    }
    let ([a, b, c, d], mut indices) =
        (oracle::points::<3, 4>(&degenerate::<12>(rng)), [0, 1, 2, 3]);
    indices.shuffle(rng);
    assert_eq!(orient3d::perturbed(a, b, c, d, indices), perturbed::orient3d(a, b, c, d, indices));

    // Each weight is an infinitesimal less, and the last point's loses most.
    let points @ [a, b, c, d] =
        oracle::points::<2, 4>(&Class::Grid.query(Predicate::Incircle, rng));
    let weights @ [aw, bw, cw, dw] =
        points.map(|[x, y]| 2.0 * x - y + f64::from(rng.random_ratio(1, 9)));
    let inputs = points.iter().zip(weights).flat_map(|(own, weight)| {
        let lowered = Series::constant(Exact::of(weight))
            - Series::moved(&[&[0.0]], &[points.iter().filter(|&other| other > own).count()])
                .remove(0);
        own.map(|x| Series::constant(Exact::of(x))).into_iter().chain([lowered])
    });
    let truth =
        evaluate(node_of(&power_test2d::formula), &inputs.collect::<Vec<_>>(), Series::constant)
            .sign();
    assert_eq!(
        perturbed::power_test2d_lexicographic(a, aw, b, bw, c, cw, d, dw) as i8,
        truth,
        "{points:?}, {weights:?}"
    );
}
