//! Work on several threads. Callers cut their work by rules that do not depend on the number of
//! threads, and get the results in order, so no output depends on it either.
//!
//! Most jobs reach the pool as `dyn` closures. Its code is large, and is then compiled only once.

use std::cmp::Ordering;
use std::convert::Infallible;
use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

/// Below this many items of cheap work, starting threads costs more than it saves.
pub const GRAIN: usize = 1 << 14;

/// What work unwinds with when it is told to stop.
pub struct Stopped;

impl Stopped {
    #[inline]
    pub fn check(flag: Option<&Arc<AtomicBool>>) {
        if flag.is_some_and(|flag| flag.load(Relaxed)) {
            std::panic::resume_unwind(Box::new(Self));
        }
    }
}

pub struct Workers {
    pub stop: Option<Arc<AtomicBool>>,
    #[cfg(feature = "threads")]
    threads: usize,
    /// Started on first use. Without one, the calling thread does the work.
    #[cfg(feature = "threads")]
    pool: std::sync::OnceLock<Option<rayon::ThreadPool>>,
}

/// A value on its way from one thread to another.
struct Slot<T>(Mutex<Option<T>>);

impl<T> Slot<T> {
    fn swap(&self, value: Option<T>) -> Option<T> {
        std::mem::replace(&mut self.0.lock().expect("nothing panics under this lock"), value)
    }

    fn take(&self) -> T {
        self.swap(None).expect("it is filled, and then taken once")
    }
}

impl Workers {
    /// Zero stands for one thread a core.
    #[cfg_attr(not(feature = "threads"), allow(unused_variables))]
    pub const fn new(threads: usize, stop: Option<Arc<AtomicBool>>) -> Self {
        Self {
            stop,
            #[cfg(feature = "threads")]
            threads,
            #[cfg(feature = "threads")]
            pool: std::sync::OnceLock::new(),
        }
    }

    pub const fn one() -> Self {
        Self::new(1, None)
    }

    /// Unwinds if the work is to stop. Every job begins with this, and a long one repeats it.
    #[inline]
    pub fn checkpoint(&self) {
        Stopped::check(self.stop.as_ref());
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

    /// These, or only the calling thread if there are too few items of cheap work to share.
    pub fn for_size(&self, len: usize) -> &Self {
        static ONE: Workers = Workers::one();
        if len > GRAIN { self } else { &ONE }
    }

    pub fn are_several(&self) -> bool {
        #[cfg(feature = "threads")]
        return self.pool().is_some();
        #[cfg(not(feature = "threads"))]
        return false;
    }

    /// Runs `count` jobs. The calling thread hears of each that is done, in order, while it says to
    /// go on.
    fn run(
        &self,
        count: usize,
        job: &(dyn Fn(usize) + Sync),
        go_on: &mut dyn FnMut(usize) -> bool,
    ) {
        let job = &|i| {
            self.checkpoint();
            job(i)
        };
        #[cfg(feature = "threads")]
        if let Some(pool) = (count > 1).then(|| self.pool()).flatten() {
            use std::sync::atomic::AtomicUsize;
            use std::sync::mpsc::{Receiver, channel};
            let mut listen = |results: Receiver<usize>| {
                let (mut is_done, mut heard) = (vec![false; count + 1], 0);
                for i in results {
                    is_done[i] = true;
                    while is_done[heard] {
                        if !go_on(heard) {
                            return;
                        }
                        heard += 1;
                    }
                }
            };
            let (next, (sender, results)) = (&AtomicUsize::new(0), channel());
            let mut results = Some(results);
            pool.in_place_scope(|scope| {
                for sender in std::iter::repeat_n(sender, pool.current_num_threads()) {
                    // Once the caller has left, sending fails and no further job is begun.
                    scope.spawn(move |_| {
                        while let i = next.fetch_add(1, Relaxed)
                            && i < count
                        {
                            job(i);
                            if sender.send(i).is_err() {
                                break;
                            }
                        }
                    });
                }
                // A thread of the pool must not sit and wait. It works too, and listens afterwards.
                if let Some(results) = results.take_if(|_| pool.current_thread_index().is_none()) {
                    listen(results);
                }
            });
            return results.map_or((), listen);
        }
        for i in 0..count {
            job(i);
            if !go_on(i) {
                return;
            }
        }
    }

    /// Runs `count` jobs. The calling thread takes their results in order, until it fails.
    pub fn in_order<T: Send, E>(
        &self,
        count: usize,
        job: impl Fn(usize) -> T + Sync,
        mut take: impl FnMut(usize, T) -> Result<(), E>,
    ) -> Result<(), E> {
        let slots: Vec<Slot<T>> = (0..count).map(|_| Slot(Mutex::new(None))).collect();
        let mut outcome = Ok(());
        self.run(count, &|i| _ = slots[i].swap(Some(job(i))), &mut |i| {
            outcome = take(i, slots[i].take());
            outcome.is_ok()
        });
        outcome
    }

    /// [`in_order`](Self::in_order) for results that cannot be refused.
    pub fn for_each<T: Send>(
        &self,
        count: usize,
        job: impl Fn(usize) -> T + Sync,
        mut take: impl FnMut(T),
    ) {
        let Ok(()) = self.in_order::<_, Infallible>(count, job, |_, result| {
            take(result);
            Ok(())
        });
    }

    /// Likewise, where each job is given one of the items.
    pub fn share_out<I: Send, T: Send>(
        &self,
        items: impl Iterator<Item = I>,
        job: impl Fn(I) -> T + Sync,
        take: impl FnMut(T),
    ) {
        let items: Vec<_> = items.map(|item| Slot(Mutex::new(Some(item)))).collect();
        self.for_each(items.len(), |i| job(items[i].take()), take);
    }

    /// The results of `job` on consecutive ranges of `grain` among `len` items.
    pub fn chunks<T: Send>(
        &self,
        len: usize,
        grain: usize,
        job: impl Fn(Range<usize>) -> T + Sync,
    ) -> Vec<T> {
        let mut results = Vec::new();
        self.for_each(
            len.div_ceil(grain),
            |i| job(i * grain..len.min((i + 1) * grain)),
            |own| results.push(own),
        );
        results
    }

    /// The item for each of `0..len`. Each thread writes its own straight into the result, and so
    /// also shares the cost of touching new memory.
    pub fn map<T: Send>(&self, len: usize, item: impl Fn(usize) -> T + Sync) -> Vec<T> {
        self.checkpoint();
        #[cfg(feature = "threads")]
        if let Some(pool) = self.for_size(len).pool() {
            use rayon::iter::{IndexedParallelIterator, IntoParallelIterator, ParallelIterator};
            let mut all = Vec::new();
            let items = (0..len).into_par_iter().with_max_len(GRAIN).map(&item);
            pool.install(|| items.collect_into_vec(&mut all));
            return all;
        }
        (0..len).map(item).collect()
    }

    /// The items that `job` gives for each range of `0..len`, joined.
    pub fn gather<T: Send, I: IntoIterator<Item = T>>(
        &self,
        len: usize,
        job: impl Fn(Range<usize>) -> I + Sync,
    ) -> Vec<T> {
        let listed = |range: Range<usize>| job(range).into_iter().collect::<Vec<T>>();
        if !self.for_size(len).are_several() {
            return listed(0..len);
        }
        let (mut all, count) = (Vec::new(), len.div_ceil(GRAIN));
        self.for_each(
            count,
            |i| listed(i * GRAIN..len.min((i + 1) * GRAIN)),
            |part| {
                // The first part is a guess at the others.
                all.reserve(if all.is_empty() { part.len() * count } else { 0 });
                all.extend(part);
            },
        );
        all
    }

    /// Changes every item.
    pub fn update<T: Send>(&self, items: &mut [T], change: impl Fn(&mut T) + Sync) {
        self.share_out(items.chunks_mut(4 * GRAIN), |run| run.iter_mut().for_each(&change), drop);
    }

    pub fn join<A: Send, B: Send>(
        &self,
        first: impl FnOnce() -> A + Send,
        second: impl FnOnce() -> B + Send,
    ) -> (A, B) {
        let (mut first, mut second, mut a, mut b) = (Some(first), Some(second), None, None);
        self.both(&mut || a = first.take().map(|job| job()), &mut || {
            b = second.take().map(|job| job())
        });
        a.zip(b).expect("both have run")
    }

    fn both(&self, first: &mut (dyn FnMut() + Send), second: &mut (dyn FnMut() + Send)) {
        #[cfg(feature = "threads")]
        if let Some(pool) = self.pool() {
            pool.join(first, second);
            return;
        }
        first();
        second();
    }

    /// Items that compare equal must be interchangeable.
    pub fn sort<T: Send>(&self, items: &mut [T], order: impl Fn(&T, &T) -> Ordering + Sync) {
        self.checkpoint();
        #[cfg(feature = "threads")]
        if let Some(pool) = self.for_size(items.len()).pool() {
            use rayon::slice::ParallelSliceMut;
            return pool.install(|| items.par_sort_unstable_by(&order));
        }
        items.sort_unstable_by(order);
    }
}
