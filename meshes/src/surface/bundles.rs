//! How a bundle of triangles lies, and where to halve it so that turned boxes keep the halves apart.

use super::Triangle;
use super::oriented::{OrientedBox, cross, difference, dot, largest, length, normal};
use super::passages::Segment;
use crate::boxes::{Bounds, cut_by_boxes, partition, sample};

/// A node is crowded if the squared sizes of its triangles add up to this many times its own. On
/// a smooth surface that figure is about 2, and among slivers it is their number.
pub const CROWDED: f64 = 12.0;

pub type Item = (u32, Bounds<3>);

pub fn size([a, b]: &Segment) -> f64 {
    largest(&difference(*a, *b))
}

fn longest_edge([a, b, c]: Triangle) -> Segment {
    [[b, c], [c, a]]
        .into_iter()
        .fold([a, b], |best, edge| if size(&edge) > size(&best) { edge } else { best })
}

/// Axes along the longest edge of some of the triangles, and towards the corner furthest from it.
pub fn frame(items: &[Item], corners: impl Fn(u32) -> Triangle) -> [[f64; 3]; 3] {
    let longest = sample(items).max_by(|a, b| a.1.size().0.total_cmp(&b.1.size().0));
    let edge @ [from, to] = longest_edge(corners(longest.expect("a node has a triangle").0));
    let length = difference(to, from).map(|x| x / size(&edge));
    let offsets =
        sample(items).flat_map(|item| corners(item.0)).map(|point| difference(point, from));
    let distances = offsets.map(|offset| (largest(&cross(length, offset)), offset));
    OrientedBox::axes(
        length,
        distances.max_by(|a, b| a.0.total_cmp(&b.0)).map_or(length, |own| own.1),
    )
}

/// Slivers are told apart by where the ends of their longest edges lie, measured against the length
/// and the width of their bundle. By boxes, those side by side in a thin bundle would stay mixed.
pub fn cut(items: &mut [Item], corners: impl Fn(u32) -> Triangle) -> usize {
    let few = sample(items).step_by(1 + items.len().min(64) / 16);
    let per_size =
        Bounds::around(few.clone().flat_map(|item| [item.1.low, item.1.high])).size().0.recip();
    let mean = few.clone().map(|item| (item.1.size().0 * per_size).powi(2)).sum::<f64>()
        / few.len() as f64;
    // Such as a triangle along the axes, which covers half of its box's side.
    let fills_its_box = |item: &Item| {
        let [x, y, z] = difference(item.1.high, item.1.low);
        x * y + y * z + z * x <= 1.5 * length(normal(corners(item.0)))
    };
    if mean < 0.1 || mean * (items.len() as f64) < CROWDED / 2.0 || few.clone().all(fills_its_box) {
        return cut_by_boxes(items);
    }
    // Wide triangles are crowded where shells are nested, and each stack of them has its centres in a row.
    if few.clone().all(|item| 4.0 * length(normal(corners(item.0))) > item.1.size().0.powi(2)) {
        let centre = |item: &Item| {
            let [a, b, c] = corners(item.0);
            [0, 1, 2].map(|i| a[i] + b[i] + c[i])
        };
        let range = Bounds::around(sample(items).map(centre));
        let axis = range.size().1;
        return partition(items, |item| {
            centre(item)[axis] < range.low[axis] / 2.0 + range.high[axis] / 2.0
        });
    }
    let axes = frame(items, &corners);
    let ends = |item: &Item| {
        let [a, b] = longest_edge(corners(item.0)).map(|end| axes.map(|axis| dot(axis, end)));
        if a[0] < b[0] { [a, b] } else { [b, a] }
    };
    let ranges = [0, 1].map(|end| Bounds::around(sample(items).map(|item| ends(item)[end])));
    let whole = Bounds::around(
        sample(items)
            .flat_map(|item| corners(item.0))
            .map(|point| axes.map(|axis| dot(axis, point))),
    );
    let [long, width, depth] = difference(whole.high, whole.low);
    let spread = |&(end, axis): &(usize, usize)| {
        (ranges[end].high[axis] - ranges[end].low[axis])
            / if axis == 0 { long } else { width.max(depth) }
    };
    let choices = [0, 1].into_iter().flat_map(|end| (0..3).map(move |axis| (end, axis)));
    let (end, axis) = choices
        .fold((0, 0), |best, other| if spread(&other) > spread(&best) { other } else { best });
    let middle = ranges[end].low[axis] / 2.0 + ranges[end].high[axis] / 2.0;
    partition(items, |item| ends(item)[end][axis] < middle)
}
