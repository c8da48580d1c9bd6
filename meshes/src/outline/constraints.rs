//! The edges that lie on segments.

use crate::delaunay::cells::Cells;
use crate::delaunay::topology::Facet;

/// The head of an edge's list of segments.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Constraint(u32);

pub struct Constraints {
    /// Both facets of an edge hold the same.
    heads: Vec<[Constraint; 3]>,
    /// A segment and the rest of its list. Entry 0 is the empty list.
    links: Vec<(u32, Constraint)>,
}

impl Constraints {
    pub fn new(cells: &Cells<3>) -> Self {
        Self {
            heads: vec![[Constraint(0); 3]; cells.corners.len()],
            links: vec![(0, Constraint(0))],
        }
    }

    #[inline]
    pub fn get(&self, edge: Facet) -> Constraint {
        self.heads[edge.cell() as usize][edge.corner()]
    }

    #[inline]
    pub fn set(&mut self, edge: Facet, constraint: Constraint) {
        self.heads[edge.cell() as usize][edge.corner()] = constraint;
    }

    #[inline]
    pub fn blocks(&self, edge: Facet) -> bool {
        self.get(edge) != Constraint(0)
    }

    /// How often a segment has been put along an edge.
    pub fn len(&self) -> usize {
        self.links.len() - 1
    }

    /// The segments that run along an edge.
    pub fn along(&self, edge: Facet) -> impl Iterator<Item = usize> {
        let mut next = self.get(edge);
        std::iter::from_fn(move || {
            let (segment, rest) =
                *self.links.get(next.0 as usize).filter(|_| next != Constraint(0))?;
            next = rest;
            Some(segment as usize)
        })
    }

    pub fn add(&mut self, cells: &Cells<3>, edge: Facet, segment: u32) {
        let constraint = Constraint(self.links.len() as u32);
        self.links.push((segment, self.get(edge)));
        self.set(edge, constraint);
        self.set(cells.twin(edge), constraint);
    }

    /// Both facets of each constraint.
    pub fn facets(&self) -> Vec<Facet> {
        // Whether a facet is a constraint is a coin toss, so each is stored and only the count differs.
        let (mut facets, mut len) = (vec![Facet::default(); 2 * self.links.len()], 0);
        for (heads, cell) in self.heads.iter().zip(0..) {
            for (corner, &head) in heads.iter().enumerate() {
                facets[len] = Facet::new(cell, corner);
                len += usize::from(head != Constraint(0));
            }
        }
        facets.truncate(len);
        facets
    }
}
