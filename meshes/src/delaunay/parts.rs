//! Cuts space into boxes with about equally many points, by a rule that sees only the points.

use super::cells::Cells;
use super::insertion::Dimension;
use super::order::Ordered;
use super::space::Space;
use super::spheres::SphereTest;
use super::topology::{Facet, facing};
use crate::Mesher;
use crate::boxes::Bounds;
use crate::workers::Workers;
use exact_predicates::PointSet;
use std::mem::replace;

/// Fewer points are meshed whole. The fuzzers' sets are small, so there all but the least are cut.
const LEAST_POINTS: usize = if cfg!(fuzzing) { 10 } else { 1 << 16 };

/// The most points of a part. Small parts would stay in the cache, but their seams are meshed twice.
const PART_POINTS: usize = if cfg!(fuzzing) { 32 } else { 1 << 18 };

pub struct Parts {
    /// An axis and a value. Cut `i` leads to `2i` below the value and else to `2i + 1`, from 1 on.
    cuts: Vec<(usize, f64)>,
    /// Around all the points.
    bounds: Bounds<3>,
}

/// About `count` of the points, picked by their coordinates so that their order plays no part.
fn sample(points: &[[f64; 3]], count: usize) -> Vec<[f64; 3]> {
    let mix = |hash: u64, x: &f64| {
        let bits = hash ^ (x + 0.0).to_bits();
        (bits ^ bits >> 31).wrapping_mul(0xd6e8_feb8_6659_fd93)
    };
    let limit = (u64::MAX / points.len().max(1) as u64).saturating_mul(count as u64);
    points.iter().filter(|point| mix(point.iter().fold(1, mix), &1.0) <= limit).copied().collect()
}

impl Parts {
    /// `None` for few points, and for those whose mesh would be mostly seam, such as a sphere's.
    /// One cut through a sample shows that.
    pub fn worth_cutting(points: &[[f64; 3]]) -> Option<Self> {
        if points.len() < LEAST_POINTS {
            return None;
        }
        let count = points.len().div_ceil(PART_POINTS).next_power_of_two().max(2);
        let mut picked = sample(points, (points.len() / 64).max(256 * count));
        let trial = Ordered::new(&sample(&picked, 1024 << (points.len() >> 18).min(1)));
        let bounds = Bounds::around(points.iter().copied());
        let halves = Self::of(&mut trial.points.clone(), 2, bounds);
        let mut on_seam = 0;
        for (part, places) in halves.places(&trial.points, &Workers::one()).iter().enumerate() {
            let half = Ordered::of_part(&trial.points, &places.concat());
            let set = PointSet::new(&half.points).ok()?;
            let cells = Space::build(Mesher::new(), set, 32 * half.points.len()).ok()?.0;
            on_seam += halves.settle(part, &cells, &half.points).seam.len();
        }
        (cfg!(fuzzing) || 3 * on_seam < 2 * trial.points.len())
            .then(|| Self::of(&mut picked, count, bounds))
    }

    /// `count` is a power of two.
    fn of(sample: &mut [[f64; 3]], count: usize, bounds: Bounds<3>) -> Self {
        let (mut cuts, mut runs) = (vec![(0, 0.0)], vec![sample]);
        while cuts.len() < count {
            for run in std::mem::take(&mut runs) {
                let axis = Bounds::around(run.iter().copied()).size().1;
                run.sort_unstable_by(|a, b| a[axis].total_cmp(&b[axis]));
                let value = run.get(run.len() / 2).map_or(0.0, |middle| middle[axis]);
                let (below, above) =
                    run.split_at_mut(run.partition_point(|point| point[axis] < value));
                cuts.push((axis, value));
                runs.extend([below, above]);
            }
        }
        Self { cuts, bounds }
    }

    pub fn len(&self) -> usize {
        self.cuts.len()
    }

    /// For each part, the places of its points in increasing order, as several runs.
    pub fn places(&self, points: &[[f64; 3]], workers: &Workers) -> Vec<Vec<Vec<u32>>> {
        let sorted = workers.chunks(points.len(), 4096 * self.len().max(16), |range| {
            let mut places = vec![Vec::new(); self.len()];
            for place in range {
                let mut cut = 1;
                while let Some(&(axis, value)) = self.cuts.get(cut) {
                    cut = 2 * cut + usize::from(points[place][axis] >= value);
                }
                places[cut - self.len()].push(place as u32);
            }
            places
        });
        let mut parts = vec![Vec::new(); self.len()];
        for runs in sorted {
            parts.iter_mut().zip(runs).for_each(|(part, run)| part.push(run));
        }
        parts
    }

    /// No point of another part is strictly inside this.
    fn region(&self, part: usize) -> Bounds<3> {
        let mut region = Bounds { low: [f64::NEG_INFINITY; 3], high: [f64::INFINITY; 3] };
        let mut node = self.len() + part;
        while node > 1 {
            let (axis, value) = self.cuts[node / 2];
            if node % 2 == 1 {
                region.low[axis] = region.low[axis].max(value);
            } else {
                region.high[axis] = region.high[axis].min(value);
            }
            node /= 2;
        }
        region
    }

    /// Whether a facet lies in a face of the box around all points, so that none is beyond it.
    fn is_outermost(&self, [a, b, c]: [[f64; 3]; 3]) -> bool {
        let Bounds { low, high } = self.bounds;
        (0..3).any(|axis| {
            a[axis] == b[axis] && b[axis] == c[axis] && [low[axis], high[axis]].contains(&a[axis])
        })
    }

    /// Finds the cells of a part's mesh that no point of another part can disturb.
    ///
    /// Such a point is outside the part's hull, and so beyond a facet that is not outermost. The cells
    /// in conflict with it are connected, and include that facet's ghost. No real one has a sphere that
    /// stays in the region. An outermost ghost is among them only with the cell behind it. So spreading
    /// from the other ghosts through the cells that fail that test reaches them all.
    pub fn settle(&self, part: usize, cells: &Cells<4>, points: &[[f64; 3]]) -> Settled {
        let corners = |cell: u32| cells.corners[cell as usize];
        let point = |vertex: u32| points[vertex as usize];
        let (ghosts, mut dropped) = (cells.ghosts(), Vec::new());
        let mut fates = vec![Fate::Unmet; cells.corners.len()];
        for facet in ghosts.iter().filter_map(|&cell| cells.hull_facet(cell)) {
            let [a, b, c, _] = facing(corners(facet.cell()), facet.corner(), 0);
            // With the cell behind each ghost, the seam is never flat.
            for cell in [facet.cell(), cells.twin(facet).cell()] {
                if !self.is_outermost([a, b, c].map(point))
                    && replace(&mut fates[cell as usize], Fate::Dropped) == Fate::Unmet
                {
                    dropped.push(cell);
                }
            }
        }
        let (test, mut spread) = (SphereTest::new(self.region(part)), 0);
        let (mut wave, mut around) = (Vec::new(), Vec::new());
        // In waves, many cells are on their way from memory at once.
        while spread < dropped.len() {
            let known = around.len();
            around.extend(dropped[spread..].iter().flat_map(|&cell| cells.twins[cell as usize]));
            spread = dropped.len();
            for cell in around[known..].iter().map(|facet| facet.cell()) {
                if fates[cell as usize] == Fate::Unmet {
                    fates[cell as usize] = Fate::Final;
                    wave.push((cell, corners(cell)));
                }
            }
            for (cell, mut own) in wave.drain(..) {
                if let Some(facet) = cells.hull_facet(cell) {
                    own = corners(cells.twin(facet).cell());
                }
                if !test.holds([point(own[0]), point(own[1]), point(own[2]), point(own[3])]) {
                    fates[cell as usize] = Fate::Dropped;
                    dropped.push(cell);
                }
            }
        }
        around.retain(|facet| fates[facet.cell() as usize] == Fate::Final);
        let mut is_on_seam = vec![cells.len() == 0; points.len() + 1];
        for &cell in &dropped {
            corners(cell).iter().for_each(|&vertex| is_on_seam[vertex as usize] = true);
        }
        let seam = (0..points.len() as u32).filter(|&vertex| is_on_seam[vertex as usize]).collect();
        let ghosts = ghosts.into_iter().filter(|&cell| fates[cell as usize] != Fate::Dropped);
        Settled { dropped, ghosts: ghosts.collect(), seam, border: around }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Fate {
    Unmet,
    Final,
    Dropped,
}

pub struct Settled {
    /// The cells that are not known to be in the mesh of all the points. The others are *final*.
    pub dropped: Vec<u32>,
    /// The final ghosts, and the spare cells.
    pub ghosts: Vec<u32>,
    /// The vertices of the dropped cells.
    pub seam: Vec<u32>,
    /// The facets that final cells have towards those.
    pub border: Vec<Facet>,
}
