//! Queries for the single C file, with their true values. `bindings/c/tests/single.h` has the same
//! formulas in the same order.

use oracle::{Class, Exact, Predicate, determinant};
use rand::Rng;

/// The seven of the file, and then those of [`formulas`](crate::formulas).
pub const FORMULAS: usize = 10;

/// Every other query holds only values of `f32`.
pub fn query(formula: usize, rng: &mut impl Rng) -> (Vec<f64>, Exact) {
    let base = Predicate::ALL[[0, 1, 2, 3, 2, 3, 3, 0, 0, 0][formula]];
    let mut points = match Class::ALL.get(rng.random_range(0..2 * Class::ALL.len())) {
        Some(class) => class.query(base, rng),
        None => oracle::tricky_query(base, rng),
    };
    let (is_narrow, weight, varies) =
        (rng.random(), oracle::tricky_float(rng), rng.random_range(0..3));
    let stored =
        |x: f64| if is_narrow { f64::from((x as f32).clamp(f32::MIN, f32::MAX)) } else { x };
    points.iter_mut().for_each(|x| *x = stored(*x));
    if formula < 4 {
        let value = base.value(&points);
        return (points, value);
    } else if formula >= 7 {
        let value = crate::formulas::values(&points)[formula - 7].clone();
        return (if formula == 9 { vec![points[0], points[2]] } else { points }, value);
    }
    let (mut rows, mut query) = (base.rows(&points), Vec::new());
    for (row, point) in rows.iter_mut().zip(points.chunks(base.dimension())) {
        // Equal weights keep a tie, and heights that are a coordinate make one.
        let own = stored([weight, point[0], oracle::tricky_float(rng)][varies]);
        let lift = &mut row[base.dimension()];
        *lift = if formula == 6 { Exact::of(own) } else { &*lift - &Exact::of(own) };
        query.extend(point.iter().chain([&own]));
    }
    (query, determinant(&rows))
}
