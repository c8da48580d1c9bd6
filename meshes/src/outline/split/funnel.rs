//! The shortest path that keeps each of a row of vertices on its side (Lee and Preparata, 1984).

use exact_predicates::{Sign, orient2d};
use std::collections::VecDeque;

#[derive(Clone, Copy)]
pub struct Vertex<T> {
    pub at: [f64; 2],
    pub mark: T,
}

/// The path is settled up to its last vertex. From there two convex chains open out, and it will
/// leave between them.
pub struct Funnel<T> {
    path: Vec<Vertex<T>>,
    left: VecDeque<Vertex<T>>,
    right: VecDeque<Vertex<T>>,
}

impl<T> Default for Funnel<T> {
    fn default() -> Self {
        Self { path: Vec::new(), left: VecDeque::new(), right: VecDeque::new() }
    }
}

impl<T: Copy> Funnel<T> {
    pub fn start(&mut self, from: Vertex<T>) {
        self.path.clear();
        self.path.push(from);
    }

    /// The next vertex along the way stays on the left (positive) or right, or is passed through.
    pub fn pass(&mut self, vertex: Vertex<T>, side: Sign) {
        let (own, other, turn) = match side {
            Sign::Negative => (&mut self.right, &mut self.left, Sign::Negative),
            _ => (&mut self.left, &mut self.right, Sign::Positive),
        };
        let mut apex = self.path[self.path.len() - 1];
        while let Some(last) = own.back() {
            let before = own.len().checked_sub(2).map_or(apex, |i| own[i]);
            if orient2d(before.at, last.at, vertex.at) == turn {
                break;
            }
            own.pop_back();
        }
        // A vertex beyond the other chain closes the funnel, and bends the path around that chain.
        while let Some(&first) = other.front().filter(|_| own.is_empty()) {
            if orient2d(apex.at, first.at, vertex.at) != -turn {
                break;
            }
            self.path.extend(other.pop_front());
            apex = first;
        }
        own.push_back(vertex);
        if side == Sign::Zero {
            self.path.extend(own.drain(..));
            other.clear();
        }
    }

    pub fn finish(&mut self, to: Vertex<T>) -> &[Vertex<T>] {
        self.pass(to, Sign::Zero);
        &self.path
    }
}
