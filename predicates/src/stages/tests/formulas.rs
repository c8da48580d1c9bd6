//! Formulas and queries that each go through every stage.

use super::*;

#[test]
fn the_four_determinants() {
    let stages = [
        check::<_, 6>(orient2d::formula(), Predicate::Orient2d),
        check::<_, 8>(incircle::formula(), Predicate::Incircle),
        check::<_, 12>(orient3d::formula(), Predicate::Orient3d),
        check::<_, 15>(insphere::formula(), Predicate::Insphere),
    ];
    assert_eq!(stages.map(|stages| stages.len()), [8; 4]);
}

/// Any two values on each axis, and then one coordinate a little off.
#[test]
fn corners_of_boxes() {
    fn on_boxes<E: Expr, const N: usize>(formula: Term<E>, dimension: usize) {
        for seed in 0..CASES / 4 {
            let rng = &mut oracle::rng(seed);
            let ends = [(); 3].map(|()| [(); 2].map(|()| oracle::tricky_float(rng)));
            let mut inputs: [f64; N] = from_fn(|i| ends[i % dimension][rng.random_range(0..2)]);
            assert_eq!(check_query(formula, inputs), Stage::Lattice, "{inputs:?}");
            let moved = &mut inputs[rng.random_range(0..N)];
            *moved = oracle::nudge(*moved, 1);
            check_query(formula, inputs);
            let bad = [f64::NAN, f64::INFINITY, -f64::INFINITY][seed as usize % 3];
            let spoiled = inputs.map(|x| if x == inputs[seed as usize % N] { bad } else { x });
            assert_eq!(decide(formula, &spoiled), None, "{spoiled:?}");
        }
    }
    on_boxes::<_, 8>(incircle::formula(), 2);
    on_boxes::<_, 15>(insphere::formula(), 3);
}

/// The first squares every leaf, and is zero on boxes without saying so. The second leaves one out.
#[test]
fn formulas_with_squared_lengths() {
    let (all, some) = __formula!([ax, ay, bx, by, cx, cy] {
        let (u, v, w) = (ax - cx, bx - cx, by - cy);
        (square(u) * v - square(v) * u, (square(u) + square(ay - cy)) * w - w * w * w + v * w * v)
    });
    check::<_, 6>(all, Predicate::Orient2d);
    check::<_, 6>(some, Predicate::Orient2d);
    assert_eq!(check_query(all, [0.1, 0.7, 0.1, 0.2, 0.3, 0.2]), Stage::Lattice);
}

#[test]
fn constants_plain_inputs_and_an_unread_one() {
    let formula = __formula!([ax, ay, bx, by, cx, unread] {
        (int::<-3>() * ax * by + int::<{ i32::MAX }>() * ay * bx) * (ax - cx) - int::<0>() * bx * bx * cx
    });
    assert!(check::<_, 6>(formula, Predicate::Orient2d).contains(&Stage::Integer));
}

#[test]
fn mixed_degrees() {
    let formula = __formula!([ax, ay, bx, by, cx, cy] {
        ((ax - cx) * (by - cy) - (ay - cy) * (bx - cx)) * (square(ax) + int::<-7>()) + (ay - by)
    });
    assert!(check::<_, 6>(formula, Predicate::Orient2d).contains(&Stage::Wide));
}

/// With no product there is no floor, so the bound can be zero.
#[test]
fn a_linear_formula() {
    let formula =
        __formula!([ax, ay, bx, by, cx, cy] { (ax - bx) + (ay - by) - (cx - ax) - (cy - ay) });
    assert!(check::<_, 6>(formula, Predicate::Orient2d).contains(&Stage::Lattice));
    check_query(formula, [0.1; 6]);
}

/// The first has factors of two and ten limbs, and a product of ten. The second has no room.
#[test]
fn formulas_at_and_past_the_width_of_the_integers() {
    let (fits, too_wide) = __formula!([ax, ay, bx, by, cx, cy] {
        let eighth = square(square((ax - cx) * (by - cy)));
        let fits = (int::<3>() * (ay - cy)) * (int::<{ 1 << 17 | 1 }>() * eighth * (bx - cx));
        (fits, eighth * square(square(ay - by)) - square(square(bx * bx * bx)))
    });
    assert!(check::<_, 6>(fits, Predicate::Orient2d).contains(&Stage::Integer));
    fn is_short<E: Expr>(_: Term<E>) -> bool {
        fixed_width::short::<E, 6>(&[1.0; 6], 1.0).is_some()
    }
    assert!(is_short(fits) && !is_short(too_wide));
    check::<_, 6>(too_wide, Predicate::Orient2d);
}

#[test]
fn a_determinant_that_ends_at_each_bit() {
    for exponent in -140..=0 {
        for height in [-3.0, -1.0, 1.0, 3.0].map(|m| oracle::scale(m, exponent)) {
            check_query(orient2d::formula(), [1.25, 0.0, 0.0, height, 0.0, 0.0]);
        }
    }
}

#[test]
fn a_product_of_zeros_takes_no_room() {
    let formula = __formula!([x] { square(square(square(square(int::<0>())))) + x });
    check_query(formula, [f64::MAX]);
}

/// These factors give 2^64 + 1.
#[test]
fn a_determinant_with_two_equal_limbs() {
    let points = [[274177.0, 0.0, 0.0], [0.0, 67280421310721.0, 0.0], [0.0, 0.0, 1.0], [0.0; 3]];
    check_query::<_, 12>(orient3d::formula(), *crate::point::flattened(&points));
}

#[test]
fn the_widest_value_that_is_rounded() {
    let formula = __formula!([x, y] { square(x * x) * x - square(y * y) * y });
    check_query(formula, [f64::MAX, 5e-324]);
}
