//! Joins the edges of a surface where they are within the resolution of each other.
//!
//! A vertex is welded to a near one, or an edge is bent through a near vertex. Every face on an edge
//! gets the same path for it, so a closed surface stays closed.

use crate::boxes::{Bounds, Tree};
use crate::surface::oriented::{SLANT, difference, dot, largest, length, unit_of};
use exact_predicates::collinear3d;
use rustc_hash::FxHashMap;

/// From a vertex to another.
pub type Edge = [u32; 2];

/// Squares of lengths that are smaller than this, beside the largest coordinate, could underflow.
const LEAST_SIZE: f64 = 1e-60;

/// What is too thin to keep.
#[derive(Clone, Copy)]
pub enum Resolution {
    /// A share of the largest coordinate of the faces at a vertex.
    Relative(f64),
    Absolute(f64),
}

impl Resolution {
    pub fn times(self, factor: f64) -> Self {
        match self {
            Self::Relative(share) => Self::Relative(share * factor),
            Self::Absolute(distance) => Self::Absolute(distance * factor),
        }
    }
}

pub struct Snapping {
    /// In units of `unit`, as are all distances here.
    pub points: Vec<[f64; 3]>,
    pub unit: f64,
    /// The resolution at each vertex.
    pub radii: Vec<f64>,
    /// The vertex that stands for each.
    welds: Vec<u32>,
    /// For each vertex, whether an edge from it to a greater one is split.
    has_split: Vec<bool>,
    /// For each pass, the vertices within each edge, from its lesser end on.
    splits: Vec<FxHashMap<Edge, Vec<u32>>>,
    /// The sum, over all steps, of the longest move in each.
    pub moved: f64,
}

pub fn sides([a, b, c]: [u32; 3]) -> [Edge; 3] {
    [[a, b], [b, c], [c, a]]
}

pub fn undirected([a, b]: Edge) -> Edge {
    [a.min(b), a.max(b)]
}

/// In the order of edges, and quicker to compare.
pub fn packed([a, b]: Edge) -> u64 {
    u64::from(a) << 32 | u64::from(b)
}

pub fn distinct<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items: Vec<T> = items.into_iter().collect();
    items.sort_unstable();
    items.dedup();
    items
}

impl Snapping {
    /// `sizes` has for each vertex the largest coordinate of its faces. `None` if those differ too much to be
    /// measured in one unit.
    pub fn new(points: &[[f64; 3]], sizes: Vec<f64>, resolution: Resolution) -> Option<Self> {
        let unit = unit_of(largest(&sizes));
        let radius = |size: &f64| match resolution {
            Resolution::Relative(share) => share * (size / unit),
            Resolution::Absolute(distance) => distance / unit,
        };
        sizes.iter().all(|&size| size == 0.0 || size / unit > LEAST_SIZE).then(|| Self {
            points: points.iter().map(|point| point.map(|x| x * unit.recip())).collect(),
            radii: sizes.iter().map(radius).collect(),
            unit,
            welds: (0..points.len() as u32).collect(),
            has_split: vec![false; points.len()],
            splits: Vec::new(),
            // A distance between such coordinates may be lost to underflow.
            moved: if points
                .as_flattened()
                .iter()
                .any(|&x| x != 0.0 && x.abs() / unit < 1e10 * LEAST_SIZE)
            {
                LEAST_SIZE
            } else {
                0.0
            },
        })
    }

    pub fn push(&mut self, point: [f64; 3], radius: f64) {
        self.welds.push(self.points.len() as u32);
        self.has_split.push(false);
        self.points.push(point);
        self.radii.push(radius);
    }

    pub fn at(&self, vertex: u32) -> [f64; 3] {
        self.points[vertex as usize]
    }

    pub fn radius(&self, vertices: &[u32]) -> f64 {
        vertices.iter().fold(0.0, |most, &vertex| largest(&[self.radii[vertex as usize], most]))
    }

    pub fn welded(&self, vertex: u32) -> u32 {
        self.welds[vertex as usize]
    }

    /// Whether the [`path`](Self::path) of an edge is other than itself.
    #[inline]
    pub fn changes(&self, edge @ [a, b]: Edge) -> bool {
        [self.welded(a), self.welded(b)] != edge
            || self.has_split[a.min(b) as usize]
                && self.splits.iter().any(|own| own.contains_key(&undirected(edge)))
    }

    fn tree(&self, vertices: &[u32]) -> Tree<u32, 3> {
        Tree::new(
            vertices
                .iter()
                .map(|&own| (own, Bounds::around([self.at(own)]).grown(self.radius(&[own])))),
        )
    }

    /// Each of these vertices, in order, takes the later ones near it, from `first_free` on. One that
    /// was taken takes none, so no move is longer than the resolution.
    pub fn weld(&mut self, vertices: &[u32], first_free: u32) {
        // Few have a neighbour along a slanted line, and only those can have one in space.
        let place = |&own: &u32| ((8.0 + dot(self.at(own), SLANT)).to_bits(), own);
        let mut line: Vec<_> = vertices.iter().map(place).collect();
        line.sort_unstable_by_key(|own| own.0);
        let reach = 2.0 * self.radius(vertices) + 64.0 * f64::EPSILON;
        let crowds = line.chunk_by(|a, b| f64::from_bits(b.0) - f64::from_bits(a.0) <= reach);
        let vertices = distinct(crowds.filter(|own| own.len() > 1).flatten().map(|own| own.1));
        let (tree, mut longest) = (self.tree(&vertices), 0.0);
        for vertex in vertices {
            if self.welded(vertex) != vertex {
                continue;
            }
            let near = Bounds::around([self.at(vertex)]).grown(self.radius(&[vertex]));
            tree.each(
                |bounds| bounds.meets(&near),
                |other| {
                    let distance = length(difference(self.at(other), self.at(vertex)));
                    let is_free =
                        other > vertex && other >= first_free && self.welded(other) == other;
                    if is_free && distance <= self.radius(&[vertex, other]) {
                        self.welds[other as usize] = vertex;
                        self.radii[vertex as usize] = self.radius(&[vertex, other]);
                        longest = distance.max(longest);
                    }
                },
            );
        }
        self.moved += longest;
    }

    /// How far along an edge a vertex is, as a share, and how far from it.
    pub fn place_on(&self, [a, b]: Edge, vertex: u32) -> (f64, f64) {
        let (along, offset) =
            (difference(self.at(b), self.at(a)), difference(self.at(vertex), self.at(a)));
        let share = dot(offset, along) / dot(along, along);
        let distance = match (0.0..=1.0).contains(&share) {
            true => length(crate::surface::oriented::cross(offset, along)) / length(along),
            false => length(offset).min(length(difference(offset, along))),
        };
        (share, distance)
    }

    /// The distance that [`place_on`](Self::place_on) gave, with room for its rounding unless it is truly zero.
    pub fn at_most(&self, distance: f64, [a, b]: Edge, vertex: u32) -> f64 {
        let [a, b, point] = [a, b, vertex].map(|own| self.at(own));
        let is_on = distance == 0.0 && collinear3d(a, b, point);
        if is_on { 0.0 } else { distance + 4.0 * f64::EPSILON * largest(&difference(point, a)) }
    }

    /// Bends these undirected edges through those of the vertices that are near them.
    pub fn split(&mut self, edges: &[Edge], vertices: &[u32]) {
        let (tree, mut splits, mut longest) = (self.tree(vertices), FxHashMap::default(), 0.0);
        for &edge in edges {
            let (ends, radius, mut within) =
                (edge.map(|end| self.at(end)), self.radius(&edge), Vec::new());
            let near = Bounds::around(ends).grown(radius);
            let is_passed = |bounds: &Bounds<3>| !bounds.grown(2.0 * radius).misses_line(ends);
            tree.each(
                |bounds| bounds.meets(&near) && is_passed(bounds),
                |vertex| {
                    let (share, distance) = self.place_on(edge, vertex);
                    let is_between = !edge.contains(&vertex) && 0.0 < share && share < 1.0;
                    if is_between && distance <= radius.max(self.radius(&[vertex])) {
                        within.push((share.to_bits(), vertex));
                        longest = self.at_most(distance, edge, vertex).max(longest);
                    }
                },
            );
            if !within.is_empty() {
                self.has_split[edge[0] as usize] = true;
                splits.insert(edge, distinct(within).into_iter().map(|own| own.1).collect());
            }
        }
        self.splits.push(splits);
        self.moved += longest;
    }

    /// Appends the edges that this one has become, by the welds and the splits from one pass on.
    pub fn path(&self, edge: Edge, pass: usize, path: &mut Vec<Edge>) {
        self.path_from(pass, edge.map(|end| self.welded(end)), path);
    }

    fn path_from(&self, pass: usize, edge @ [from, to]: Edge, path: &mut Vec<Edge>) {
        let Some(splits) = self.splits.get(pass) else {
            return path.extend((from != to).then_some(edge));
        };
        let within = splits.get(&undirected(edge)).map_or(&[][..], Vec::as_slice);
        let stops =
            (0..within.len()).map(|i| within[if from < to { i } else { within.len() - 1 - i }]);
        stops.chain([to]).fold(from, |last, next| {
            self.path_from(pass + 1, [last, next], path);
            next
        });
    }
}
