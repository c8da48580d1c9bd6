//! Safe calls into `cpp/cgal.cpp`.

use oracle::Predicate;

unsafe extern "C" {
    fn cgal_orient2d(coordinates: *const f64, count: usize, signs: *mut i8);
    fn cgal_orient3d(coordinates: *const f64, count: usize, signs: *mut i8);
    fn cgal_incircle(coordinates: *const f64, count: usize, signs: *mut i8);
    fn cgal_insphere(coordinates: *const f64, count: usize, signs: *mut i8);
    fn cgal_triangulate(points: *const [f64; 2], count: usize) -> usize;
    fn cgal_tetrahedralize(points: *const [f64; 3], count: usize) -> usize;
}

pub fn signs(predicate: Predicate, coordinates: &[f64], signs: &mut [i8]) {
    assert_eq!(coordinates.len(), signs.len() * predicate.points() * predicate.dimension());
    let run = [cgal_orient2d, cgal_orient3d, cgal_incircle, cgal_insphere][predicate as usize];
    // SAFETY: the lengths were just checked.
    unsafe { run(coordinates.as_ptr(), signs.len(), signs.as_mut_ptr()) }
}

/// The number of triangles.
pub fn triangulate(points: &[[f64; 2]]) -> usize {
    // SAFETY: it reads that many points.
    unsafe { cgal_triangulate(points.as_ptr(), points.len()) }
}

/// The number of cells, those outside the hull included.
pub fn tetrahedralize(points: &[[f64; 3]]) -> usize {
    // SAFETY: it reads that many points.
    unsafe { cgal_tetrahedralize(points.as_ptr(), points.len()) }
}
