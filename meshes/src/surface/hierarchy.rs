//! Finds the triangles that may meet, also among the slivers and fans that CAD programs export.
//!
//! Boxes along the axes do not separate those. So a node whose triangles are long for their number
//! also gets a turned box, once that is often wanted. No box separates the triangles of a fan, which
//! all hold its *hub*. But if two of them share more than the hub, then a ray from the hub runs in
//! both, until it leaves one through the edge opposite the hub. So they can meet only if that
//! edge, the *rim*, of one meets the other.

use super::Triangle;
use super::bundles::{CROWDED, Item, cut, frame, size};
use super::oriented::{OrientedBox, difference, dot, largest, longest_axis};
use super::passages::Segment;
use crate::boxes::{Bounds, Sieve, Tree};
use crate::workers::Workers;
use std::cell::Cell;
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// No box is turned further than this slope from the longest edge.
const STEEP: f64 = 16.0;

/// The most triangles in each node of one thread's job.
const JOB: usize = 4096;

pub struct Hierarchy<F> {
    tree: Tree<u32, 3>,
    /// The nodes whose triangles are paired.
    roots: [usize; 2],
    corners: F,
    is_crowded: Vec<bool>,
    /// For each node, how often its fit was wanted, and that fit.
    fits: Vec<(AtomicUsize, OnceLock<Box<Fit>>)>,
}

/// The closer bounds of a node.
struct Fit {
    /// Each holds all its triangles. Together they close in on a wedge, or with a third on a stack of wide ones.
    whole: Vec<OrientedBox>,
    /// A corner that all its triangles have, and a box around their rims.
    fan: Option<([f64; 3], OrientedBox)>,
}

impl Fit {
    fn misses(&self, other: &OrientedBox) -> bool {
        self.whole.iter().any(|own| own.misses(other))
    }
}

/// More pairs were found than the limit. These are some of them.
pub struct TooMany(pub Vec<[u32; 2]>);

impl<F: Fn(u32) -> Triangle + Sync> Hierarchy<F> {
    pub fn new(triangles: &[u32], corners: F, workers: &Workers) -> Self {
        Self::of_two(triangles, 0, corners, workers)
    }

    /// Unless `first` is 0, only pairs of one of the first so many triangles and a later one are looked for.
    pub fn of_two(triangles: &[u32], first: usize, corners: F, workers: &Workers) -> Self {
        let item = |i: usize| (triangles[i], Bounds::around(corners(triangles[i])));
        let cut = |items: &mut [Item]| match items.len() {
            len if first > 0 && len == triangles.len() => first,
            _ => cut(items, &corners),
        };
        let tree = Tree::of(workers.map(triangles.len(), item), cut, workers);
        let roots = tree.halves(0).filter(|_| first > 0).unwrap_or([0, 0]);
        let share =
            |part: &Bounds<3>, node: usize| (part.size().0 / tree.bounds(node).size().0).powi(2);
        // For a leaf its crowding, and otherwise the weights of its halves' figures.
        let shares = |node: usize| match tree.halves(node) {
            Some(halves) => halves.map(|half| share(tree.bounds(half), node)),
            None => [tree.items(node).iter().map(|item| share(&item.1, node)).sum(), 0.0],
        };
        let shares = workers.map(tree.node_count(), shares);
        let mut crowding = vec![0.0; tree.node_count()];
        for (node, &[first, second]) in shares.iter().enumerate().rev() {
            crowding[node] = tree
                .halves(node)
                .map_or(first, |[a, b]| crowding[a] * first + crowding[b] * second);
        }
        let mut is_crowded: Vec<bool> = crowding.iter().map(|&own| own > CROWDED).collect();
        // Crowding is at most the number of triangles, so a small node cannot reach the threshold
        // by itself. It is crowded if its parent is.
        for node in 0..tree.node_count() {
            for half in is_crowded[node].then(|| tree.halves(node)).flatten().into_iter().flatten()
            {
                is_crowded[half] |= tree.items(half).len() < 32;
            }
        }
        let needed = if is_crowded.contains(&true) { tree.node_count() } else { 0 };
        Self {
            tree,
            roots,
            corners,
            is_crowded,
            fits: (0..needed).map(|_| Default::default()).collect(),
        }
    }

    /// A fit costs a pass over its triangles, so it is made only once doing without has cost as much.
    #[inline]
    fn is_worth_fitting(&self, node: usize) -> bool {
        let wanted = &self.fits[node].0;
        let times = wanted.load(Relaxed);
        times > 3 + self.tree.items(node).len() / 8 || {
            wanted.store(times + 1, Relaxed);
            false
        }
    }

    fn fit(&self, node: usize) -> &Fit {
        self.fits[node].1.get_or_init(|| {
            let items = self.tree.items(node);
            let triangles = items.iter().map(|item| (self.corners)(item.0));
            let [along, across, _] = frame(items, &self.corners);
            let most = items.iter().map(|item| item.1.size().0).fold(0.0, f64::max);
            // Of the long edges, those that lean furthest to each side.
            let (mut low, mut high) = (0.0, 0.0);
            let sides = triangles.clone().flat_map(|[a, b, c]| [[a, b], [b, c], [c, a]]);
            for [a, b] in sides.filter(|edge| 4.0 * size(edge) > most) {
                let slope = dot(across, difference(a, b)) / dot(along, difference(a, b));
                (low, high) = (slope.max(-STEEP).min(low), slope.min(STEEP).max(high));
            }
            let frames = [low, high, 0.0]
                .into_iter()
                .take(2 + usize::from(low < -0.1 && high > 0.1))
                .map(|slope: f64| {
                    OrientedBox::axes([0, 1, 2].map(|i| along[i] + slope * across[i]), across)
                });
            let is_hub = |hub: &[f64; 3]| triangles.clone().all(|corners| corners.contains(hub));
            let fan = (self.corners)(items[0].0).into_iter().find(is_hub).map(|hub| {
                let rims = triangles.clone().flatten().filter(|&corner| corner != hub);
                let ends = [items[0].0, items[items.len() - 1].0]
                    .map(|end| (self.corners)(end).into_iter().find(|&corner| corner != hub));
                let length = difference(ends[0].unwrap_or(hub), ends[1].unwrap_or(hub));
                (
                    hub,
                    OrientedBox::around(
                        OrientedBox::axes(length, difference(ends[0].unwrap_or(hub), hub)),
                        rims,
                    ),
                )
            });
            Box::new(Fit {
                whole: frames
                    .map(|axes| OrientedBox::around(axes, triangles.clone().flatten()))
                    .collect(),
                fan,
            })
        })
    }

    #[inline(never)]
    fn are_apart(&self, a: usize, b: usize, hubs_count: bool) -> bool {
        let (a, b) = (self.fit(a), self.fit(b));
        match (&a.fan, &b.fan) {
            (Some((own_hub, own_rims)), Some((hub, rims))) if own_hub == hub => {
                !hubs_count && b.misses(own_rims) && a.misses(rims)
            }
            _ => a.whole.iter().any(|own| b.misses(own)),
        }
    }

    #[inline(never)]
    fn near(&self, leaf: usize, other: usize) -> u32 {
        let boxes = &self.fit(other).whole;
        self.tree.items(leaf).iter().rfold(0, |near, item| {
            let triangle = (self.corners)(item.0);
            near << 1 | u32::from(!boxes.iter().any(|own| own.misses_triangle(triangle)))
        })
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
        let (jobs, found) = (self.tree.node_pairs(self.roots, JOB), AtomicUsize::new(0));
        let search = |job: usize| {
            let mut pairs = Vec::new();
            let is_over = self.tree.any_pair(
                jobs[job],
                &Fits { hierarchy: self, corners_count },
                &mut |a, b| {
                    workers.checkpoint();
                    meet(a, b) && {
                        pairs.push([a.min(b), a.max(b)]);
                        found.fetch_add(1, Relaxed) >= limit
                    }
                },
            );
            if is_over { Err(TooMany(pairs)) } else { Ok(pairs) }
        };
        let (mut pairs, all) = (Vec::new(), self.tree.items(0).len());
        let workers = if all > JOB { workers } else { &Workers::one() };
        workers.in_order(jobs.len(), search, |job, more| {
            progress((all as u64 * job as u64 / jobs.len() as u64) as usize, all);
            more.map(|more| pairs.extend(more))
                .map_err(|TooMany(more)| TooMany([more, std::mem::take(&mut pairs)].concat()))
        })?;
        pairs.sort_unstable();
        Ok(pairs)
    }

    /// Visits every triangle that meets the segment, and perhaps others. Boxes are opened about in the order in
    /// which it enters them, and a visit may move its end nearer.
    pub fn near_segment(&self, segment: &Cell<Segment>, mut visit: impl FnMut(u32)) {
        let (whole, mut pending) = (segment.get(), BinaryHeap::from([(Reverse(0), 0)]));
        let may_hold = |bounds: &Bounds<3>| {
            bounds.meets(&Bounds::around(segment.get())) && !bounds.misses_line(segment.get())
        };
        // How far from the start, on the axis along which the segment is longest.
        let entry = |node: usize| {
            let (bounds, [p, q]) =
                (Some(self.tree.bounds(node)).filter(|own| may_hold(own))?, segment.get());
            let axis = longest_axis(difference(whole[1], p));
            let mut range = [0.0, 1.0];
            if self.is_crowded[node] && self.is_worth_fitting(node) {
                range = self
                    .fit(node)
                    .whole
                    .iter()
                    .try_fold(range, |range, own| own.clip([p, q], range))?;
            }
            let gap = (bounds.low[axis] - p[axis]).max(p[axis] - bounds.high[axis]).max(0.0);
            Some(gap.max(range[0] * (q[axis] - p[axis]).abs()))
        };
        while let Some((Reverse(bits), node)) = pending.pop() {
            let [p, q] = segment.get();
            if q != whole[1]
                && f64::from_bits(bits) > largest(&difference(q, p))
                && entry(node).is_none()
            {
                continue;
            }
            let queued = |half: usize| Some((Reverse(entry(half)?.to_bits()), half));
            match self.tree.halves(node) {
                Some(halves) => {
                    halves.into_iter().filter_map(queued).for_each(|own| pending.push(own))
                }
                None => self
                    .tree
                    .items(node)
                    .iter()
                    .filter(|own| may_hold(&own.1))
                    .for_each(|own| visit(own.0)),
            }
        }
    }

    /// Visits every triangle that holds the point, and perhaps others.
    pub fn near_point(&self, point: [f64; 3], mut visit: impl FnMut(u32)) {
        let own = Bounds::around([point]);
        let is_missed = |node| {
            self.is_crowded[node] && self.fit(node).whole.iter().any(|own| own.misses_point(point))
        };
        self.tree.search(0, &|bounds| bounds.meets(&own), &is_missed, &mut |triangle| {
            visit(triangle);
            false
        });
    }
}

struct Fits<'a, F> {
    hierarchy: &'a Hierarchy<F>,
    corners_count: bool,
}

impl<F: Fn(u32) -> Triangle + Sync> Sieve for Fits<'_, F> {
    #[inline]
    fn are_apart(&self, a: usize, b: usize) -> bool {
        let own = self.hierarchy;
        (own.is_crowded[a] || own.is_crowded[b])
            && own.is_worth_fitting(a) & own.is_worth_fitting(b)
            && own.are_apart(a, b, self.corners_count)
    }

    #[inline]
    fn near(&self, leaf: usize, other: usize) -> u32 {
        if self.hierarchy.is_crowded[other] && self.hierarchy.is_worth_fitting(other) {
            self.hierarchy.near(leaf, other)
        } else {
            u32::MAX
        }
    }
}
