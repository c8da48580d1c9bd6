use agreement::classify::{KINDS, answer, check, closed_surface, polygon, ray, specified};
use rand::Rng;

/// The digits of `index` in base `side`.
fn lattice_query(index: u64, side: u64, len: usize) -> Vec<i64> {
    (0..len as u32).map(|place| (index / side.pow(place) % side) as i64).collect()
}

fn check_integers(kind: (usize, usize, usize), integers: &[i64]) {
    check(kind, &integers.iter().map(|&x| x as f64).collect::<Vec<_>>(), integers);
}

/// 4 × 4 in the plane. In space, 3 × 3 × 3 for a segment and the corners of a cube for the rest.
#[test]
#[ignore = "exhaustive"]
fn all_small_lattice_inputs() {
    for kind in KINDS {
        let side: u64 = match kind {
            (2, ..) => 4,
            (3, 1, 2) => 3,
            _ => 2,
        };
        let len = kind.0 * (kind.1 + kind.2);
        (0..side.pow(len as u32))
            .for_each(|index| check_integers(kind, &lattice_query(index, side, len)));
    }
}

/// A cube's corners have no point inside an edge or a face, so larger lattices are sampled.
#[test]
fn larger_lattices_in_space() {
    let mut rng = oracle::rng(1);
    for kind in KINDS.into_iter().filter(|kind| kind.0 == 3) {
        for _ in 0..oracle::cases(20_000) {
            let (side, flat) = (rng.random_range(3..6), rng.random_ratio(1, 3));
            let mut query: Vec<i64> =
                (0..3 * (kind.1 + kind.2)).map(|_| rng.random_range(0..side)).collect();
            query.chunks_mut(3).filter(|_| flat).for_each(|p| p[2] = p[0] - p[1]);
            check_integers(kind, &query);
        }
    }
}

#[test]
#[ignore = "exhaustive"]
fn all_quadrilaterals_on_a_small_lattice() {
    for index in 0..3u64.pow(8) {
        let corners: Vec<f64> =
            lattice_query(index, 3, 8).iter().map(|&x| 2.0 * x as f64).collect();
        let (ring, outline) =
            (corners.as_chunks().0.to_vec(), vec![[0.0, 0.0], [4.0, 0.0], [4.0, 5.0], [-1.0, 4.0]]);
        polygon([2.0, 2.0], std::slice::from_ref(&ring));
        polygon([1.0, 2.0], &[outline, ring]);
    }
}

#[test]
fn extreme_and_nudged_coordinates() {
    crate::repeat(2500, agreement::classify::random);
}

/// Small lattices that are sheared and scaled, so that their ties are not those of whole numbers.
#[test]
fn the_fast_code_agrees_with_the_enumeration() {
    crate::repeat(120_000, |rng| {
        let kind = KINDS[rng.random_range(0..KINDS.len())];
        let (side, step) =
            (rng.random_range(2..6), [1.0, 0.1, 1.0 + 1e-13, 1e-200][rng.random_range(0..4)]);
        let mut query: Vec<f64> =
            (0..kind.0 * (kind.1 + kind.2)).map(|_| f64::from(rng.random_range(0..side))).collect();
        match rng.random_range(0..4) {
            0 if kind.0 == 3 => query.chunks_mut(3).for_each(|p| p[2] = p[0] - p[1]),
            1 => query
                .iter_mut()
                .skip(rng.random_range(0..kind.0))
                .step_by(kind.0)
                .for_each(|x| *x = 3.0),
            _ => {}
        }
        query.iter_mut().for_each(|x| *x *= step);
        assert_eq!(answer(kind, &query), specified(kind, &query), "{query:?}");
    });
}

#[test]
fn rays_and_closed_surfaces_on_small_lattices() {
    crate::repeat(12_000, |rng| {
        let (side, is_flat) = (rng.random_range(2..5), rng.random_ratio(1, 3));
        let mut points = [(); 9].map(|()| [(); 3].map(|()| f64::from(rng.random_range(0..side))));
        closed_surface(points[0].map(|x| x / 2.0 + 0.5), points[1..].as_chunks().0);
        points.iter_mut().filter(|_| is_flat).for_each(|p| p[2] = p[0] - p[1]);
        ray(points[..5].as_flattened());
    });
}

#[test]
fn rings_of_several_blocks() {
    crate::repeat(30, |rng| {
        let mut point = || [(); 2].map(|()| f64::from(rng.random_range(0..40)));
        let rings = [64, 65, 129].map(|len| (0..len).map(|_| point()).collect());
        polygon(point(), &rings);
    });
}
