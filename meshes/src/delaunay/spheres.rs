//! Whether a cell's sphere is sure to stay within a box.
//!
//! Seen from the cell's last corner, the centre is `N / 2V`, where `V` is the cell's orientation
//! determinant, and each `N` is that determinant with one axis replaced by the squared lengths. The
//! analysis of those formulas bounds their errors `e`. While `|V| > 2 e_V`, a computed offset `o`
//! is then within `(e_N + 2 |o| e_V) / |V|` of the true one, and the radius is the true one's length.

use crate::boxes::Bounds;
use exact_predicates::orient3d;

/// Covers the few roundings after the determinants, each of which is relative to the radius.
const ROUNDINGS: f64 = 1.0 + 64.0 * f64::EPSILON;

exact_predicates::predicate! {
    fn centre3d, try_centre3d(a: [ax, ay, az], b: [bx, by, bz], c: [cx, cy, cz], d: [dx, dy, dz]) {
        let (a, b, c) = ((ax - dx, ay - dy, az - dz), (bx - dx, by - dy, bz - dz), (cx - dx, cy - dy, cz - dz));
        det3((dot(a, a), a.1, a.2), (dot(b, b), b.1, b.2), (dot(c, c), c.1, c.2))
    }
}

pub struct SphereTest {
    region: Bounds<3>,
    /// `e_V` and `e_N` for a cell of size 1. They grow with its size to the powers 3 and 4.
    errors: [f64; 2],
}

impl SphereTest {
    pub fn new(region: Bounds<3>) -> Self {
        let analyses = [orient3d::analysis(), centre3d::analysis()];
        Self { region, errors: analyses.map(|analysis| analysis.absolute_error(1.0)) }
    }

    /// Whether the closed ball is strictly inside the region. In doubt, it says no.
    pub fn holds(&self, cell: [[f64; 3]; 4]) -> bool {
        let size = Bounds::around(cell).size().0;
        let power = size * size * size;
        let (volume_error, dividend_error) =
            (self.errors[0] * power, self.errors[1] * power * size);
        let [a, b, c, d] = cell;
        let volume = orient3d::plain(a, b, c, d);
        // Within these sizes nothing overflows, and the bounds do not underflow.
        if !(volume.abs() > 2.0 * volume_error && (1e-50..1e50).contains(&size)) {
            return false;
        }
        // Turning the axes, so that each is first in turn, leaves `V` as it is.
        let turned =
            |turn: fn([f64; 3]) -> [f64; 3]| centre3d::plain(turn(a), turn(b), turn(c), turn(d));
        let dividends =
            [turned(|point| point), turned(|[x, y, z]| [y, z, x]), turned(|[x, y, z]| [z, x, y])];
        let (mut offsets, mut error) = ([0.0; 3], 0.0);
        for (offset, dividend) in offsets.iter_mut().zip(dividends) {
            *offset = dividend / (2.0 * volume);
            error += (dividend_error + 2.0 * offset.abs() * volume_error) / volume.abs();
        }
        // The error moves the centre, and also the radius.
        let reach = (offsets.iter().map(|x| x * x).sum::<f64>().sqrt() + 2.0 * error) * ROUNDINGS;
        (0..3).all(|axis| {
            let (corner, Bounds { low, high }) = (cell[3][axis], self.region);
            low[axis] - corner < offsets[axis] - reach
                && offsets[axis] + reach < high[axis] - corner
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use oracle::{Exact, crossings::solve};

    /// Each region ends at the floats around where the true sphere does.
    #[test]
    fn only_spheres_that_stay_inside_pass() {
        let (mut passed, mut refused) = (0, 0);
        for seed in 0..2000 {
            let rng = &mut oracle::rng(seed);
            let points = if seed % 2 == 0 {
                oracle::sets::uniform::<3>(4, rng)
            } else {
                oracle::sets::tricky(4, rng)
            };
            let exact: Vec<[Exact; 3]> = points.iter().map(|point| point.map(Exact::of)).collect();
            let bisector = |point: &[Exact; 3]| {
                let offset: Vec<Exact> = (0..3).map(|i| &point[i] - &exact[0][i]).collect();
                (offset.iter().map(|x| x + x).collect(), offset.iter().map(|x| x * x).sum())
            };
            let Some(row) = solve(&exact[1..].iter().map(bisector).collect::<Vec<_>>()) else {
                continue;
            };
            let (near, axis) = (oracle::crossings::rounded(&row), seed as usize / 2 % 3);
            let top = points[0][axis] + near[axis] + near.iter().map(|x| x * x).sum::<f64>().sqrt();
            for limit in [top.next_down(), top, top.next_up(), top + 1e-6]
                .into_iter()
                .filter(|x| x.is_finite())
            {
                let mut region = Bounds { low: [f64::NEG_INFINITY; 3], high: [f64::INFINITY; 3] };
                region.high[axis] = limit;
                let gap = (Exact::of(limit) - exact[0][axis].clone()) * row[3].clone()
                    - row[axis].clone();
                let is_inside =
                    gap.sign() > 0 && &gap * &gap > row[..3].iter().map(|x| x * x).sum();
                let holds = SphereTest::new(region).holds(std::array::from_fn(|i| points[i]));
                assert!(is_inside || !holds, "{points:?} under {limit:?}");
                passed += usize::from(holds);
                refused += usize::from(!is_inside);
            }
        }
        assert!(passed > 500 && refused > 500, "{passed} and {refused}");
    }
}
