//! Finds the triangles that may meet, also among the slivers and fans that CAD programs export.
//!
//! Boxes along the axes do not separate those. So a node whose triangles are long for their number
//! also gets a turned box, when it is first asked for. No box separates the triangles of a fan, which
//! all hold its *hub*. But if two of them share more than the hub, then a ray from the hub runs in
//! both, until it leaves one through the edge opposite the hub. So they can meet only if that
//! edge, the *rim*, of one meets the other.

use super::Triangle;
use super::oriented::{OrientedBox, cross, difference, largest};
use crate::boxes::{Bounds, Tree};
use crate::workers::Workers;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// A node is crowded if the squared sizes of its triangles add up to this many times its own. On
/// a smooth surface that figure is about 2, and among slivers it is their number.
const CROWDED: f64 = 7.0;

/// The most triangles in each node of one thread's job.
const JOB: usize = 4096;

pub struct Hierarchy<F> {
    tree: Tree<u32, 3>,
    corners: F,
    is_crowded: Vec<bool>,
    fits: Vec<OnceLock<Box<Fit>>>,
}

/// The closer bounds of a node.
struct Fit {
    whole: OrientedBox,
    /// A corner that all its triangles have, and a box around their rims.
    fan: Option<([f64; 3], OrientedBox)>,
}

/// More pairs were found than the limit.
pub struct TooMany;

impl<F: Fn(u32) -> Triangle + Sync> Hierarchy<F> {
    pub fn new(triangles: &[u32], corners: F, workers: &Workers) -> Self {
        let item = |i: usize| (triangles[i], Bounds::around(corners(triangles[i])));
        let tree = Tree::of(triangles.len(), item, workers);
        let mut crowding = vec![0.0; tree.node_count()];
        for node in (0..tree.node_count()).rev() {
            let per_size = tree.bounds(node).size().0.recip();
            let share = |bounds: &Bounds<3>| (bounds.size().0 * per_size).powi(2);
            crowding[node] = match tree.halves(node) {
                Some(halves) => halves.map(|i| crowding[i] * share(tree.bounds(i))).iter().sum(),
                None => tree.items(node).iter().map(|item| share(&item.1)).sum(),
            };
        }
        let mut is_crowded: Vec<bool> = crowding.iter().map(|&own| own > CROWDED).collect();
        // A small node cannot show it by itself.
        for node in 0..tree.node_count() {
            for half in tree.halves(node).into_iter().flatten() {
                is_crowded[half] |= is_crowded[node] && tree.items(half).len() < 32;
            }
        }
        let needed = if is_crowded.contains(&true) { tree.node_count() } else { 0 };
        Self { tree, corners, is_crowded, fits: (0..needed).map(|_| OnceLock::new()).collect() }
    }

    fn fit(&self, node: usize) -> &Fit {
        self.fits[node].get_or_init(|| {
            let items = self.tree.items(node);
            let triangles = items.iter().map(|item| (self.corners)(item.0));
            let sample = triangles.clone().step_by(1 + items.len() / 16);
            let edges = sample.clone().flat_map(|[a, b, c]| [[a, b], [b, c], [c, a]]);
            let size = |[a, b]: &[[f64; 3]; 2]| largest(&difference(*a, *b));
            let longest = edges.max_by(|a, b| size(a).total_cmp(&size(b)));
            let [from, to] = longest.expect("a node has a triangle");
            let length = difference(to, from).map(|x| x / size(&[from, to]));
            let offsets = sample.flatten().map(|point| difference(point, from));
            let distance = |offset: &[f64; 3]| largest(&cross(length, *offset));
            let width = offsets.max_by(|a, b| distance(a).total_cmp(&distance(b)));
            let axes = OrientedBox::axes(length, width.unwrap_or(length));
            let is_hub = |hub: &[f64; 3]| triangles.clone().all(|corners| corners.contains(hub));
            let fan = (self.corners)(items[0].0).into_iter().find(is_hub).map(|hub| {
                let rims = triangles.clone().flatten().filter(|&corner| corner != hub);
                (hub, OrientedBox::around(axes, rims))
            });
            Box::new(Fit { whole: OrientedBox::around(axes, triangles.flatten()), fan })
        })
    }

    #[inline(never)]
    fn are_apart(&self, a: usize, b: usize, hubs_count: bool) -> bool {
        let (a, b) = (self.fit(a), self.fit(b));
        match (&a.fan, &b.fan) {
            (Some((own_hub, own_rims)), Some((hub, rims))) if own_hub == hub => {
                !hubs_count && own_rims.misses(&b.whole) && rims.misses(&a.whole)
            }
            _ => a.whole.misses(&b.whole),
        }
    }

    /// The pairs that `meet`, sorted, with the lower of each first. Proper triangles that have
    /// only a corner in common may be passed over, unless `corners_count`. `progress` is told of
    /// the triangles done and of those in all.
    pub fn pairs(
        &self,
        meet: impl Fn(u32, u32) -> bool + Sync,
        corners_count: bool,
        limit: usize,
        workers: &Workers,
        progress: &dyn Fn(usize, usize),
    ) -> Result<Vec<[u32; 2]>, TooMany> {
        let (jobs, found) = (self.tree.node_pairs(JOB), AtomicUsize::new(0));
        let are_apart = |a: usize, b: usize| {
            (self.is_crowded[a] || self.is_crowded[b]) && self.are_apart(a, b, corners_count)
        };
        let search = |job: usize| {
            let mut pairs = Vec::new();
            let is_over = self.tree.any_pair(jobs[job], &are_apart, &mut |a, b| {
                meet(a, b) && {
                    pairs.push([a.min(b), a.max(b)]);
                    found.fetch_add(1, Relaxed) >= limit
                }
            });
            if is_over { Err(TooMany) } else { Ok(pairs) }
        };
        let (mut pairs, all) = (Vec::new(), self.tree.items(0).len());
        let workers = if all > JOB { workers } else { &Workers::one() };
        workers.in_order(jobs.len(), search, |job, more| {
            progress((all as u64 * job as u64 / jobs.len() as u64) as usize, all);
            more.map(|more| pairs.extend(more))
        })?;
        pairs.sort_unstable();
        Ok(pairs)
    }

    /// Visits every triangle that holds the point, and perhaps others.
    pub fn near_point(&self, point: [f64; 3], mut visit: impl FnMut(u32)) {
        let own = Bounds::around([point]);
        let is_missed = |node| self.is_crowded[node] && self.fit(node).whole.misses_point(point);
        self.tree.search(0, &|bounds| bounds.meets(&own), &is_missed, &mut |triangle| {
            visit(triangle);
            false
        });
    }
}
