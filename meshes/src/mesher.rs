//! The options. Each subject's folder adds the methods that do its work.

use crate::Error;
use crate::workers::{Stopped, Workers};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::{Arc, atomic::AtomicBool};

/// Meshing with options.
///
/// ```
/// let square = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]];
/// let mesh = exact_meshes::Mesher::new().count_calls(true).triangulate(&square)?;
/// assert_eq!(mesh.statistics().map(|calls| calls.sphere.ties), Some(1));
/// # Ok::<(), exact_meshes::Error>(())
/// ```
#[derive(Clone, Copy, Default)]
pub struct Mesher<'a> {
    pub(crate) max_cells: Option<usize>,
    pub(crate) max_crossings: Option<usize>,
    pub(crate) max_pairs: Option<usize>,
    pub(crate) split_crossings: bool,
    pub(crate) keep_hull: bool,
    pub(crate) count_calls: bool,
    pub(crate) single_precision: bool,
    pub(crate) single_precision_input: bool,
    pub(crate) resolution: Option<f64>,
    threads: Option<usize>,
    progress: Option<&'a dyn Fn(usize, usize)>,
    stop: Option<&'a Arc<AtomicBool>>,
}

impl<'a> Mesher<'a> {
    /// The default options.
    pub fn new() -> Self {
        Self::default()
    }

    /// Refuses a tetrahedral mesh once it has more cells than this, at any time while it is built.
    ///
    /// Points on two skew lines have quadratically many; real data has about 7 a point. The default
    /// is four million plus 32 a point, and no limit goes beyond 2^29.
    #[must_use]
    pub fn max_cells(self, limit: usize) -> Self {
        Self { max_cells: Some(limit), ..self }
    }

    /// Whether segments that cross are split there, where otherwise they are an error.
    ///
    /// Each crossing is rounded to nearest and [added](crate::Triangulation::added), unless it is then an
    /// input point. Segments bend by at most half an ulp on each axis, counted at their largest
    /// coordinate, and the mesh is constrained Delaunay in the rounded points.
    ///
    /// ```
    /// use exact_meshes::{Mesher, Outline};
    ///
    /// let points = [[0.0, 0.0], [2.0, 2.0], [2.0, 0.0], [0.0, 2.0]];
    /// let bow_tie = Outline::Polygons(vec![vec![vec![0, 1, 2, 3]]]);
    /// let mesh = Mesher::new().split_crossings(true).triangulate_inside(&points, &bow_tie)?;
    /// assert_eq!((mesh.added(), mesh.triangles().len()), (&[[1.0, 1.0]][..], 2));
    /// # Ok::<(), exact_meshes::Error>(())
    /// ```
    #[must_use]
    pub fn split_crossings(self, split_crossings: bool) -> Self {
        Self { split_crossings, ..self }
    }

    /// Refuses to split segments that cross at more points than this, or that would fall into more
    /// than eight times as many pieces as this and their own number.
    ///
    /// Crossings can be quadratically many. The default is a million plus four a segment.
    ///
    /// For [solids](Self::boolean), it limits the pairs of triangles that meet, plus the points where three
    /// do. There the default is a million.
    #[must_use]
    pub fn max_crossings(self, limit: usize) -> Self {
        Self { max_crossings: Some(limit), ..self }
    }

    /// Whether to mesh the whole convex hull with the segments in it, whatever they enclose. Hole
    /// points still apply.
    #[must_use]
    pub fn keep_hull(self, keep_hull: bool) -> Self {
        Self { keep_hull, ..self }
    }

    /// Refuses a surface with more intersecting pairs of triangles than this. They can be
    /// quadratically many. The default is a million.
    #[must_use]
    pub fn max_pairs(self, limit: usize) -> Self {
        Self { max_pairs: Some(limit), ..self }
    }

    /// Whether a [solid](Self::boolean) is rounded to, and verified in, numbers that `f32` holds. One that
    /// would lose a part that way, or have a vertex move by over a ten-thousandth of its size, is an error.
    pub fn single_precision(self, single_precision: bool) -> Self {
        Self { single_precision, ..self }
    }

    /// Whether the meshes of a [solid](Self::boolean) were stored as `f32`, and so have its noise.
    #[must_use]
    pub fn single_precision_input(self, single_precision_input: bool) -> Self {
        Self { single_precision_input, ..self }
    }

    /// In a [solid](Self::boolean), faces within this distance of each other are flush, and what is thinner is
    /// removed. With 0, the result is the exact one for the floats.
    ///
    /// The default is 2^-40 of the largest coordinate of the faces at each place, or 2^-21 of it if the
    /// [input](Self::single_precision_input) or the [output](Self::single_precision) is in single precision.
    #[must_use]
    pub fn resolution(self, distance: f64) -> Self {
        Self { resolution: Some(distance), ..self }
    }

    /// Whether to gather [`Statistics`](crate::Statistics), which takes several times as long.
    #[must_use]
    pub fn count_calls(self, count_calls: bool) -> Self {
        Self { count_calls, ..self }
    }

    /// Calls `report` now and then, with the number of points inserted, or of triangles searched,
    /// and the number in all.
    #[must_use]
    pub fn progress(self, report: &'a dyn Fn(usize, usize)) -> Self {
        Self { progress: Some(report), ..self }
    }

    /// Works on this many threads, or with 0 on one for each core. The default is one, and without
    /// the feature `threads` there are never more. The result is the same for any number, bit for bit.
    ///
    /// A mesh with segments, or one in space with [`count_calls`](Self::count_calls), is built on one thread.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads: Some(threads), ..self }
    }

    /// Ends the work on every thread soon after `flag` is set, with [`Error::Stopped`]. That unwinds, so
    /// under `panic = "abort"` it ends the process.
    #[must_use]
    pub fn stop_on(self, flag: &'a Arc<AtomicBool>) -> Self {
        Self { stop: Some(flag), ..self }
    }

    pub(crate) fn stoppable<T>(self, work: impl FnOnce() -> Result<T, Error>) -> Result<T, Error> {
        let stopped = |cause: Box<dyn std::any::Any + Send>| match cause.is::<Stopped>() {
            true => Err(Error::Stopped),
            false => resume_unwind(cause),
        };
        catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(stopped)
    }

    pub(crate) fn workers(self) -> Workers {
        Workers::new(self.threads.unwrap_or(1), self.stop.cloned())
    }

    /// Tells the progress, unless the work is to stop.
    pub(crate) fn report(self, done: usize, all: usize) {
        Stopped::check(self.stop);
        self.progress.inspect(|report| report(done, all));
    }

    /// For part of the work, on a thread other than the caller's.
    pub(crate) fn helper(workers: &'a Workers) -> Self {
        Self { stop: workers.stop.as_ref(), ..Self::new() }
    }
}
