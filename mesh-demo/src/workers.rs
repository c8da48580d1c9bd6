//! Work on several threads. Callers cut their work by rules that do not depend on the number of
//! threads, and get the results in order, so no output depends on it either.

use std::cmp::Ordering;
use std::convert::Infallible;
use std::ops::Range;

/// Below this many items of cheap work, starting threads costs more than it saves.
pub const GRAIN: usize = 1 << 14;

pub struct Workers {
    #[cfg(feature = "threads")]
    threads: usize,
    /// Started on first use. Without one, the calling thread does the work.
    #[cfg(feature = "threads")]
    pool: std::sync::OnceLock<Option<rayon::ThreadPool>>,
}

impl Workers {
    /// Zero stands for one thread a core.
    #[cfg_attr(not(feature = "threads"), allow(unused_variables))]
    pub fn new(threads: usize) -> Self {
        Self {
            #[cfg(feature = "threads")]
            threads,
            #[cfg(feature = "threads")]
            pool: std::sync::OnceLock::new(),
        }
    }

    pub fn one() -> Self {
        Self::new(1)
    }

    #[cfg(feature = "threads")]
    fn pool(&self) -> Option<&rayon::ThreadPool> {
        const MAX_THREADS: usize = 256;
        let start = || {
            let threads = match self.threads {
                0 => std::thread::available_parallelism().map_or(1, usize::from),
                threads => threads,
            };
            let builder = rayon::ThreadPoolBuilder::new().num_threads(threads.min(MAX_THREADS));
            (threads > 1).then(|| builder.build().ok()).flatten()
        };
        self.pool.get_or_init(start).as_ref()
    }

    pub fn are_several(&self) -> bool {
        #[cfg(feature = "threads")]
        return self.pool().is_some();
        #[cfg(not(feature = "threads"))]
        return false;
    }

    /// Runs `count` jobs. The calling thread takes their results in order, until it fails.
    pub fn in_order<T: Send, E>(
        &self,
        count: usize,
        job: impl Fn(usize) -> T + Sync,
        mut take: impl FnMut(usize, T) -> Result<(), E>,
    ) -> Result<(), E> {
        #[cfg(feature = "threads")]
        if let Some(pool) = (count > 1).then(|| self.pool()).flatten() {
            use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
            let (next, job) = (&AtomicUsize::new(0), &job);
            return pool.in_place_scope(|scope| {
                let (sender, results) = std::sync::mpsc::channel();
                for sender in std::iter::repeat_n(sender, pool.current_num_threads()) {
                    // Once the caller has left, sending fails and no further job is begun.
                    scope.spawn(move |_| {
                        while let i = next.fetch_add(1, Relaxed)
                            && i < count
                            && sender.send((i, job(i))).is_ok()
                        {}
                    });
                }
                let (mut early, mut taken) = (std::collections::BTreeMap::new(), 0);
                for (i, result) in results {
                    early.insert(i, result);
                    while let Some(result) = early.remove(&taken) {
                        take(taken, result)?;
                        taken += 1;
                    }
                }
                Ok(())
            });
        }
        (0..count).try_for_each(|i| take(i, job(i)))
    }

    /// The results of `job` on consecutive ranges of `grain` among `len` items.
    pub fn chunks<T: Send>(
        &self,
        len: usize,
        grain: usize,
        job: impl Fn(Range<usize>) -> T + Sync,
    ) -> Vec<T> {
        let mut results = Vec::new();
        let Ok(()) = self.in_order::<_, Infallible>(
            len.div_ceil(grain),
            |i| job(i * grain..len.min((i + 1) * grain)),
            |_, result| {
                results.push(result);
                Ok(())
            },
        );
        results
    }

    /// The items that `job` gives for each range of `0..len`, joined.
    pub fn gather<T: Send, I: IntoIterator<Item = T>>(
        &self,
        len: usize,
        job: impl Fn(Range<usize>) -> I + Sync,
    ) -> Vec<T> {
        if len <= GRAIN || !self.are_several() {
            return job(0..len).into_iter().collect();
        }
        let mut all = Vec::new();
        let Ok(()) = self.in_order::<_, Infallible>(
            len.div_ceil(GRAIN),
            |i| job(i * GRAIN..len.min((i + 1) * GRAIN)).into_iter().collect::<Vec<T>>(),
            |i, part| {
                // The first part is a guess at the others.
                all.reserve(if i == 0 { part.len() * len.div_ceil(GRAIN) } else { 0 });
                all.extend(part);
                Ok(())
            },
        );
        all
    }

    pub fn join<A: Send, B: Send>(
        &self,
        first: impl FnOnce() -> A + Send,
        second: impl FnOnce() -> B + Send,
    ) -> (A, B) {
        #[cfg(feature = "threads")]
        if let Some(pool) = self.pool() {
            return pool.join(first, second);
        }
        (first(), second())
    }

    /// Items that compare equal must be interchangeable.
    pub fn sort<T: Send>(&self, items: &mut [T], order: impl Fn(&T, &T) -> Ordering + Sync) {
        #[cfg(feature = "threads")]
        if let Some(pool) = (items.len() > GRAIN).then(|| self.pool()).flatten() {
            use rayon::slice::ParallelSliceMut;
            return pool.install(|| items.par_sort_unstable_by(&order));
        }
        items.sort_unstable_by(order);
    }
}
