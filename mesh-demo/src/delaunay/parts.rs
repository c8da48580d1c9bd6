//! Cuts space into boxes with about equally many points, by a rule that sees only the points.

use super::cells::{Cells, Facet};
use super::order::Ordered;
use super::pipeline::Dimension;
use super::space::Space;
use super::spheres::SphereTest;
use crate::Mesher;
use crate::boxes::Bounds;
use crate::workers::Workers;
use exact_predicates::PointSet;

/// Fewer points are meshed whole.
const LEAST_POINTS: usize = 1 << 16;

/// The most points of a part. Small parts would stay in the cache, but their seams are meshed twice.
const PART_POINTS: usize = 1 << 18;

pub struct Parts {
    /// An axis and a value. Cut `i` leads to `2i` below the value and else to `2i + 1`, from 1 on.
    cuts: Vec<(usize, f64)>,
}

/// About `count` of the points, picked by their coordinates so that their order plays no part.
fn sample(points: &[[f64; 3]], count: usize) -> Vec<[f64; 3]> {
    let mix = |hash: u64, x: &f64| {
        let bits = hash ^ (x + 0.0).to_bits();
        (bits ^ bits >> 31).wrapping_mul(0xd6e8_feb8_6659_fd93)
    };
    let limit = (u64::MAX / points.len() as u64).saturating_mul(count as u64);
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
        let halves = Self::of(&mut trial.points.clone(), 2);
        let mut on_seam = 0;
        for (part, places) in halves.places(&trial.points, &Workers::one()).iter().enumerate() {
            let half = Ordered::of_part(&trial.points, &places.concat());
            let set = PointSet::new(&half.points).ok()?;
            let cells = Space::build(Mesher::new(), set, 32 * half.points.len()).ok()?.0;
            on_seam += halves.settle(part, &cells, &half.points).seam.len();
        }
        (3 * on_seam < 2 * trial.points.len()).then(|| Self::of(&mut picked, count))
    }

    /// `count` is a power of two.
    fn of(sample: &mut [[f64; 3]], count: usize) -> Self {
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
        Self { cuts }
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

    /// Finds the cells of a part's mesh that no point of another part can disturb.
    ///
    /// Such a point is outside the part's hull. The cells in conflict with it are connected and
    /// include a ghost, and none of their spheres stays in the region. So spreading from the ghosts
    /// through the cells that fail that test reaches them all.
    pub fn settle(&self, part: usize, cells: &Cells<4>, points: &[[f64; 3]]) -> Settled {
        let (test, mut is_final) = (SphereTest::new(self.region(part)), cells.real_cells());
        let ghosts = (0..cells.len()).filter(|&cell| !is_final[cell as usize]);
        let mut pending: Vec<u32> =
            ghosts.filter(|&cell| cells.hull_facet(cell).is_some()).collect();
        let (mut is_tested, mut is_on_seam) =
            (vec![false; is_final.len()], vec![cells.len() == 0; points.len() + 1]);
        let mut border = Vec::new();
        while let Some(cell) = pending.pop() {
            cells.corners[cell as usize]
                .iter()
                .for_each(|&vertex| is_on_seam[vertex as usize] = true);
            for facet in cells.twins[cell as usize] {
                let next = facet.cell() as usize;
                if is_final[next]
                    && !std::mem::replace(&mut is_tested[next], true)
                    && !test.holds(cells.corners[next].map(|vertex| points[vertex as usize]))
                {
                    is_final[next] = false;
                    pending.push(facet.cell());
                }
                border.extend(is_final[next].then_some(facet));
            }
        }
        let seam = (0..points.len() as u32).filter(|&vertex| is_on_seam[vertex as usize]).collect();
        Settled { is_final, seam, border }
    }
}

pub struct Settled {
    /// For each cell, whether it is in the mesh of all the points.
    pub is_final: Vec<bool>,
    /// The vertices of the other cells.
    pub seam: Vec<u32>,
    /// The facets that final cells have towards the others.
    pub border: Vec<Facet>,
}
