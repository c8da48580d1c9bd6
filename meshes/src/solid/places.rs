//! The distinct points of the faces that are cut, however many ways each is defined.

use super::contacts::Definition;
use super::soup::Soup;
use crate::workers::Workers;
use exact_predicates::implicit::Point3;
use rustc_hash::FxHashMap;

/// The number of a point here.
pub type Place = u32;

#[derive(Default)]
pub struct Places {
    pub points: Vec<Point3>,
    /// The vertex that each is. Those of crossings are numbered after the soup's own.
    pub vertices: Vec<u32>,
    /// The place of each crossing.
    pub crossings: Vec<Place>,
    /// In lexicographic order.
    pub sorted: Vec<Place>,
    names: FxHashMap<Definition, Place>,
}

impl Places {
    /// Every vertex that a crossing may equal must come in the first call.
    pub fn add(&mut self, mut definitions: Vec<Definition>, soup: &Soup, workers: &Workers) {
        workers.sort(&mut definitions, Ord::cmp);
        definitions.dedup();
        definitions.retain(|definition| !self.names.contains_key(definition));
        let first = self.points.len();
        let point = |definition: &Definition| definition.point(soup);
        self.points.reserve_exact(definitions.len());
        for more in workers.chunks(definitions.len(), 1024, |range| {
            definitions[range].iter().map(point).collect::<Vec<_>>()
        }) {
            self.points.extend(more);
        }
        self.vertices.resize(self.points.len(), 0);
        // Of equal points the earliest stands for all. That is the vertex, if one is among them.
        let (points, mut all) = (&self.points, std::mem::take(&mut self.sorted));
        all.extend(first as Place..points.len() as Place);
        let mut by_x: Vec<(f64, Place)> =
            all.iter().map(|&place| (points[place as usize].round()[0] + 0.0, place)).collect();
        workers.sort(&mut by_x, |a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        let runs: Vec<_> = by_x.chunk_by(|a, b| a.0 == b.0).collect();
        let firsts = workers.chunks(runs.len(), 256, |range| {
            runs[range].iter().flat_map(|run| distinct(points, run)).collect::<Vec<_>>()
        });
        for (place, earliest) in firsts.into_iter().flatten() {
            self.sorted.extend((place == earliest).then_some(place));
            let Some(new) = (place as usize).checked_sub(first) else { continue };
            self.names.insert(definitions[new], earliest);
            if let Definition::Vertex(vertex) = definitions[new] {
                self.vertices[place as usize] = vertex;
            } else if place == earliest {
                self.vertices[place as usize] = (soup.points.len() + self.crossings.len()) as u32;
                self.crossings.push(place);
            }
        }
    }

    pub fn of(&self, definition: Definition) -> Place {
        self.names[&definition]
    }

    pub fn point(&self, place: Place) -> &Point3 {
        &self.points[place as usize]
    }
}

/// Each of some places, which come in increasing order, with the earliest that equals it. Those that
/// stand for themselves are in lexicographic order. Proving two points equal is costly, so each is shown equal only once.
fn distinct(points: &[Point3], run: &[(f64, Place)]) -> Vec<(Place, Place)> {
    let [(_, place)] = *run else {
        let (mut earliest, mut all) = (std::collections::BTreeMap::new(), Vec::new());
        for &(_, place) in run {
            let first = *earliest.entry(&points[place as usize]).or_insert(place);
            all.extend((first != place).then_some((place, first)));
        }
        all.extend(earliest.into_values().map(|place| (place, place)));
        return all;
    };
    vec![(place, place)]
}
