//! Safe calls into the files in `cpp`.

use oracle::Predicate;
use oracle::crossings::{Definition, Question};
use std::ffi::c_void;

unsafe extern "C" {
    fn cgal_reals(work: i32, tie: bool, numbers: *const [f64; 12], count: usize, signs: *mut i8);
    fn cgal_drawing(kind: i32, size: i32, miss: bool, points: *const [f64; 2]) -> i32;
    fn cgal_any_dimension(
        dimension: i32,
        is_lifted: bool,
        coordinates: *const f64,
        count: usize,
        signs: *mut i8,
    );
    fn cgal_forms(question: i32, numbers: *const f64, step: usize, count: usize, signs: *mut i8);
    fn single_signs(formula: i32, coordinates: *const f64, count: usize, signs: *mut i8);
    fn cgal_orient2d(coordinates: *const f64, count: usize, signs: *mut i8);
    fn cgal_orient3d(coordinates: *const f64, count: usize, signs: *mut i8);
    fn cgal_incircle(coordinates: *const f64, count: usize, signs: *mut i8);
    fn cgal_insphere(coordinates: *const f64, count: usize, signs: *mut i8);
    fn cgal_triangulate(points: *const [f64; 2], count: usize) -> usize;
    fn cgal_tetrahedralize(points: *const [f64; 3], count: usize) -> usize;
    fn cgal_meets(test: i32, coordinates: *const f64, step: usize, count: usize, meets: *mut bool);
    fn cgal_constrain(
        points: *const [f64; 2],
        count: usize,
        ends: *const [u32; 2],
        segments: usize,
    ) -> usize;
    fn cgal_surface(
        points: *const [f64; 3],
        count: usize,
        corners: *const [u32; 3],
        faces: usize,
    ) -> *mut c_void;
    fn cgal_self_intersections(surface: *const c_void) -> usize;
    fn cgal_drop_surface(surface: *mut c_void);
    fn cgal_points(definitions: *const f64, count: usize) -> *mut c_void;
    fn cgal_drop_points(points: *mut c_void);
    fn cgal_ask_again(
        points: *const c_void,
        question: i32,
        step: usize,
        count: usize,
        signs: *mut i8,
    );
    fn cgal_ask_fresh(
        definitions: *const f64,
        question: i32,
        step: usize,
        count: usize,
        signs: *mut i8,
    );
}

pub fn signs(predicate: Predicate, coordinates: &[f64], signs: &mut [i8]) {
    assert_eq!(coordinates.len(), signs.len() * predicate.points() * predicate.dimension());
    let run = [cgal_orient2d, cgal_orient3d, cgal_incircle, cgal_insphere][predicate as usize];
    // SAFETY: the lengths were just checked.
    unsafe { run(coordinates.as_ptr(), signs.len(), signs.as_mut_ptr()) }
}

/// Our own single C file, which is built along with CGAL.
pub fn single_file(predicate: Predicate, coordinates: &[f64], signs: &mut [i8]) {
    assert_eq!(coordinates.len(), signs.len() * predicate.points() * predicate.dimension());
    // SAFETY: the lengths were just checked.
    unsafe { single_signs(predicate as i32, coordinates.as_ptr(), signs.len(), signs.as_mut_ptr()) }
}

pub fn forms(question: usize, numbers: &[f64], signs: &mut [i8]) {
    let step = [35, 45, 33][question];
    assert_eq!(numbers.len(), step * signs.len());
    // SAFETY: the question and the lengths were just checked.
    unsafe { cgal_forms(question as i32, numbers.as_ptr(), step, signs.len(), signs.as_mut_ptr()) }
}

pub fn reals(work: usize, tie: bool, queries: &[[f64; 12]], signs: &mut [i8]) {
    assert!(work < 6 && queries.len() == signs.len());
    // SAFETY: the work and the lengths were just checked.
    unsafe { cgal_reals(work as i32, tie, queries.as_ptr(), signs.len(), signs.as_mut_ptr()) }
}

/// `kind` is a `Drawing`'s number, or 7 for the clips on plain rationals.
pub fn drawing(kind: usize, size: usize, miss: bool, points: &[[f64; 2]]) -> i8 {
    assert!(kind < 8 && size >= 2 && points.len() > size.max(4));
    // SAFETY: the kind and the length were just checked.
    unsafe { cgal_drawing(kind as i32, size as i32, miss, points.as_ptr()) as i8 }
}

pub fn any_dimension<const D: usize>(is_lifted: bool, points: &[[f64; D]], signs: &mut [i8]) {
    assert!((4..=6).contains(&D) && points.len() == signs.len() * (D + 1 + usize::from(is_lifted)));
    // SAFETY: the dimension and the lengths were just checked.
    unsafe {
        cgal_any_dimension(
            D as i32,
            is_lifted,
            points.as_ptr().cast(),
            signs.len(),
            signs.as_mut_ptr(),
        )
    }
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

/// For queries of `points` points each.
pub fn meets(
    test: u8,
    coordinates: &[f64],
    (points, dimension): (usize, usize),
    meets: &mut [bool],
) {
    assert_eq!(coordinates.len(), meets.len() * points * dimension);
    // SAFETY: the lengths were just checked, and the caller gives the test's own shape.
    unsafe {
        cgal_meets(test.into(), coordinates.as_ptr(), points, meets.len(), meets.as_mut_ptr())
    }
}

/// The number of triangles in the hull.
pub fn constrain(points: &[[f64; 2]], segments: &[[u32; 2]]) -> usize {
    assert!(segments.as_flattened().iter().all(|&end| (end as usize) < points.len()));
    // SAFETY: it reads that many of each, and the indices were just checked.
    unsafe { cgal_constrain(points.as_ptr(), points.len(), segments.as_ptr(), segments.len()) }
}

pub struct Surface(*mut c_void);

impl Surface {
    pub fn new(points: &[[f64; 3]], triangles: &[[u32; 3]]) -> Self {
        assert!(triangles.as_flattened().iter().all(|&corner| (corner as usize) < points.len()));
        // SAFETY: it reads that many of each, and the indices were just checked.
        Self(unsafe {
            cgal_surface(points.as_ptr(), points.len(), triangles.as_ptr(), triangles.len())
        })
    }

    /// The number of pairs.
    pub fn self_intersections(&self) -> usize {
        // SAFETY: the pointer is live.
        unsafe { cgal_self_intersections(self.0) }
    }
}

impl Drop for Surface {
    fn drop(&mut self) {
        // SAFETY: the pointer is live, and is not used again.
        unsafe { cgal_drop_surface(self.0) }
    }
}

/// Queries in the exact kernel: their definitions, and their points with whatever those have cached.
pub struct Crossings {
    question: Question,
    count: usize,
    definitions: Vec<f64>,
    points: *mut c_void,
}

impl Crossings {
    pub fn new(question: Question, queries: &[Vec<Definition>]) -> Self {
        let flat = |point: &Definition| [&[point.0.len() as f64], &point.0[..]].concat();
        let definitions: Vec<f64> = queries.iter().flatten().flat_map(flat).collect();
        // SAFETY: each query has the question's number of points.
        let points =
            unsafe { cgal_points(definitions.as_ptr(), queries.len() * question.points()) };
        Self { question, count: queries.len(), definitions, points }
    }

    pub fn ask(&self, is_fresh: bool, signs: &mut [i8]) {
        assert_eq!(signs.len(), self.count);
        let (question, step, signs) =
            (self.question as i32, self.question.points(), signs.as_mut_ptr());
        // SAFETY: there are that many queries and signs.
        unsafe {
            if is_fresh {
                cgal_ask_fresh(self.definitions.as_ptr(), question, step, self.count, signs)
            } else {
                cgal_ask_again(self.points, question, step, self.count, signs)
            }
        }
    }
}

impl Drop for Crossings {
    fn drop(&mut self) {
        // SAFETY: the pointer is live, and is not used again.
        unsafe { cgal_drop_points(self.points) }
    }
}
