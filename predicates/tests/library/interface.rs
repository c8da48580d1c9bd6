//! Point types, non-finite input and `Sign`.

use crate::panic_message;
use exact_predicates::Sign::*;
use exact_predicates::*;
use oracle::{Class, Predicate};

#[test]
fn non_finite_input_never_gets_a_sign() {
    let mut rng = oracle::rng(1);
    for (predicate, class) in
        Predicate::ALL.into_iter().flat_map(|p| Class::ALL.map(|class| (p, class)))
    {
        let d = predicate.dimension();
        for input in 0..predicate.points() * d {
            for bad in [f64::NAN, -f64::NAN, f64::INFINITY, f64::NEG_INFINITY] {
                let mut query = class.query(predicate, &mut rng);
                query[input] = bad;
                let error = agreement::call!(
                    predicate,
                    &query,
                    [try_orient2d, try_orient3d, try_incircle, try_insphere]
                )
                .unwrap_err();
                assert_eq!((error.point, error.axis), (input / d, input % d));
                let rounded = agreement::call!(
                    predicate,
                    &query,
                    [
                        value::try_orient2d,
                        value::try_orient3d,
                        value::try_incircle,
                        value::try_insphere
                    ]
                );
                assert_eq!(rounded, Err(error));
                assert!(agreement::signs::compat(predicate, &query).is_nan());
            }
        }
    }
    assert!(PointSet::new(&[[0.0, f64::NAN]]).is_err());
    assert!(classify::try_polygon_orientation(&[[0.0, f64::NAN]]).is_err());
    assert_eq!(
        classify::try_point_polygon([0, 0], &[[[0.0, 0.0], [f64::NAN, 0.0]]]).unwrap_err().point,
        2
    );
}

#[test]
fn the_plain_forms_name_the_fallible_ones() {
    let (flat, solid) = ([0.0, f64::NAN], [0.0, 0.0, f64::INFINITY]);
    assert_eq!(
        panic_message(|| orient2d([0, 0], flat, flat)),
        "orient2d: coordinate 1 of point 1 is NaN or infinite; call try_orient2d to get this as an error"
    );
    assert!(panic_message(|| orient3d(solid, solid, solid, solid)).contains("try_orient3d"));
    assert!(panic_message(|| incircle(flat, flat, flat, flat)).contains("try_incircle"));
    assert!(panic_message(|| insphere(solid, solid, solid, solid, solid)).contains("try_insphere"));
    assert!(
        panic_message(|| value::circumcenter2d(flat, flat, flat)).contains("try_circumcenter2d")
    );
    assert!(
        panic_message(|| perturbed::orient2d([0, 0], [1, 0], [0, 1], [4, 2, 4]))
            .contains("distinct")
    );
}

#[test]
#[allow(clippy::needless_borrows_for_generic_args)]
fn arrays_tuples_and_references_of_each_number_type() {
    assert_eq!(
        orient2d((i32::MIN, i32::MIN), &[i32::MAX, i32::MAX - 1], &&(0.5f32, 0.5f32)),
        Positive
    );
    assert_eq!(orient3d((0, 0, 0), [1f32, 0.0, 0.0], &(0.0, 1.0, 0.0), [0, 0, 1]), Negative);
    let mut signs = [Zero];
    batch::orient2d(&[[(0, 0), (1, 0), (0, 1)]], &mut signs).unwrap();
    assert_eq!(signs, [Positive]);
}

#[test]
#[cfg(all(feature = "nalgebra", feature = "glam", feature = "mint", feature = "geo-types"))]
fn points_of_other_crates() {
    let plane = [
        nalgebra::Point2::new(1.0, 2.0).coordinates(),
        nalgebra::Vector2::new(1, 2).coordinates(),
        nalgebra::Matrix2::new(0f32, 1.0, 0.0, 2.0).column(1).coordinates(),
        glam::vec2(1.0, 2.0).coordinates(),
        glam::dvec2(1.0, 2.0).coordinates(),
        glam::ivec2(1, 2).coordinates(),
        mint::Point2 { x: 1, y: 2 }.coordinates(),
        mint::Vector2 { x: 1, y: 2 }.coordinates(),
        geo_types::Coord { x: 1, y: 2 }.coordinates(),
        geo_types::Point::new(1.0, 2.0).coordinates(),
    ];
    assert_eq!(plane, [[1.0, 2.0]; 10]);
    let space = [
        nalgebra::Point3::new(1, 2, 3).coordinates(),
        glam::vec3(1.0, 2.0, 3.0).coordinates(),
        glam::vec3a(1.0, 2.0, 3.0).coordinates(),
        glam::dvec3(1.0, 2.0, 3.0).coordinates(),
        glam::ivec3(1, 2, 3).coordinates(),
        mint::Point3 { x: 1, y: 2, z: 3 }.coordinates(),
        mint::Vector3 { x: 1, y: 2, z: 3 }.coordinates(),
    ];
    assert_eq!(space, [[1.0, 2.0, 3.0]; 7]);
}

#[test]
fn signs_behave_as_their_numbers() {
    for a in [Negative, Zero, Positive] {
        assert_eq!(-a as i8, -(a as i8));
        for b in [Negative, Zero, Positive] {
            assert_eq!(((a * b) as i8, a.cmp(&b)), (a as i8 * b as i8, (a as i8).cmp(&(b as i8))));
        }
    }
}
