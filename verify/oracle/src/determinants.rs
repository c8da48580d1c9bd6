//! The four determinants, from their definitions.

use crate::Exact;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Predicate {
    Orient2d,
    Orient3d,
    Incircle,
    Insphere,
}

impl Predicate {
    pub const ALL: [Self; 4] = [Self::Orient2d, Self::Orient3d, Self::Incircle, Self::Insphere];

    pub fn name(self) -> &'static str {
        ["orient2d", "orient3d", "incircle", "insphere"][self as usize]
    }

    pub fn dimension(self) -> usize {
        2 + self as usize % 2
    }

    pub fn is_lifted(self) -> bool {
        matches!(self, Self::Incircle | Self::Insphere)
    }

    pub fn points(self) -> usize {
        self.dimension() + 1 + usize::from(self.is_lifted())
    }

    /// Each point's coordinates, then its squared length if the predicate lifts.
    pub fn rows(self, query: &[f64]) -> Vec<Vec<Exact>> {
        assert_eq!(query.len(), self.points() * self.dimension());
        let row = |point: &[f64]| {
            let mut row: Vec<Exact> = point.iter().map(|&x| Exact::of(x)).collect();
            if self.is_lifted() {
                row.push(row.iter().map(|x| x * x).sum());
            }
            row
        };
        query.chunks(self.dimension()).map(row).collect()
    }

    pub fn value(self, query: &[f64]) -> Exact {
        determinant(&self.rows(query))
    }

    pub fn sign(self, query: &[f64]) -> i8 {
        self.value(query).sign()
    }
}

/// The determinant of `rows` with a column of ones appended. The library translates first and then
/// lifts; this does neither in that order, and reaches the same value.
pub fn determinant(rows: &[Vec<Exact>]) -> Exact {
    // minors[set] is the minor of that set of rows and as many leading columns.
    let mut minors = vec![Exact::new(1, 0)];
    for set in 1usize..1 << rows.len() {
        let column = set.count_ones() as usize - 1;
        let members = (0..rows.len()).filter(|row| set >> row & 1 == 1);
        let terms = members.enumerate().map(|(position, row)| {
            let minor = &minors[set ^ 1 << row];
            let term = rows[row].get(column).map_or_else(|| minor.clone(), |entry| entry * minor);
            if (position + column).is_multiple_of(2) { term } else { -&term }
        });
        minors.push(terms.sum());
    }
    minors.swap_remove(minors.len() - 1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn known_values() {
        let value = |predicate: Predicate, query: &[f64]| {
            crate::nearest(&predicate.value(query).rational())
        };
        assert_eq!(value(Predicate::Orient2d, &[0., 0., 3., 0., 0., 2.]), 6.0);
        assert_eq!(
            value(Predicate::Orient3d, &[0., 0., 0., 3., 0., 0., 0., 2., 0., 0., 0., -5.]),
            30.0
        );
        assert_eq!(value(Predicate::Incircle, &[1., 0., 0., 1., -1., 0., 0., 0.]), 2.0);
        let sphere = [1., 0., 0., 0., 1., 0., -1., 0., 0., 0., 0., -1., 0., 0., 0.];
        assert_eq!(value(Predicate::Insphere, &sphere), 2.0);
    }
}
