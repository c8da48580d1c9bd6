//! Digests of results. The inputs use no `sin` or `cos`, whose bits differ between platforms.

use exact_meshes::Mesher;
use oracle::Predicate;

/// Decimals on a small grid, so that many calls are close.
fn decimals<const D: usize>(count: usize, steps: u64) -> Vec<[f64; D]> {
    let mut state = 1u64;
    let mut next = |_| {
        state = state.wrapping_mul(0x5851_f42d_4c95_7f2d).wrapping_add(1);
        ((state >> 40) % steps) as f64 * 0.1
    };
    (0..count).map(|_| std::array::from_fn(&mut next)).collect()
}

/// FNV-1a, on whole words.
fn report(name: &str, words: impl IntoIterator<Item = u64>) {
    let step = |hash: u64, word: u64| (hash.rotate_left(5) ^ word).wrapping_mul(0x100_0000_01b3);
    println!("{name} {:016x}", words.into_iter().fold(0xcbf2_9ce4_8422_2325, step));
}

fn indices<const K: usize>(cells: &[[u32; K]]) -> impl Iterator<Item = u64> {
    cells.as_flattened().iter().map(|&index| index.into())
}

pub fn print() {
    for predicate in Predicate::ALL {
        let len = predicate.points() * predicate.dimension();
        let queries = decimals::<15>(20_000, 4).into_iter().enumerate().map(|(i, query)| {
            let (scale, offset) = [(1.0, 0.0), (1.0, 7.3), (1e-170, 0.0), (1e60, 1e-90)][i % 4];
            query[..len].iter().map(|x| x * scale + offset).collect::<Vec<_>>()
        });
        let values = queries.map(|query| agreement::signs::compat(predicate, &query).to_bits());
        report(&format!("{predicate:?}"), values);
    }
    let (mesher, valid) = (Mesher::new(), "the input is valid");
    report(
        "plane",
        indices(mesher.triangulate(&decimals(70_000, 2_000)).expect(valid).triangles()),
    );
    report(
        "space",
        indices(mesher.tetrahedralize(&decimals(1_000, 12)).expect(valid).tetrahedra()),
    );

    let faces = [[0, 2, 1], [0, 1, 3], [1, 2, 3], [2, 0, 3]];
    let faces: Vec<_> =
        (0..5).flat_map(|i| faces.map(|face| face.map(|corner| 4 * i + corner))).collect();
    let solid = mesher.repair(&decimals(20, 6), &faces).expect(valid);
    let points = solid.points().as_flattened().iter().map(|x| x.to_bits());
    report("solid", points.chain(indices(solid.triangles())));
}
