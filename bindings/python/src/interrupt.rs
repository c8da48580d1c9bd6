//! Long work that Ctrl-C can end.

use exact_meshes::Mesher;
use pyo3::prelude::*;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{RecvTimeoutError::Timeout, channel};
use std::thread;
use std::time::Duration;

/// Work on fewer items than this is over at once, even where it grows quadratically.
const BRIEF: usize = 64;

/// Runs `job` without the GIL, on a thread of its own while this one watches for signals. After a
/// signal, it returns only once all work has ended.
pub fn interruptible<T: Send>(
    py: Python<'_>,
    (items, threads): (usize, usize),
    job: impl FnOnce(Mesher<'_>) -> T + Send,
) -> PyResult<T> {
    if items < BRIEF {
        return Ok(py.detach(|| job(Mesher::new())));
    }
    let (stop, (alive, mut watch)) = (&Arc::new(AtomicBool::new(false)), channel::<()>());
    thread::scope(|scope| {
        let worker = thread::Builder::new().spawn_scoped(scope, move || {
            let _alive = alive;
            job(Mesher::new().threads(threads).stop_on(stop))
        })?;
        let mut signals = Ok(());
        while signals.is_ok() && {
            let watch = &mut watch;
            py.detach(move || watch.recv_timeout(Duration::from_millis(20))) == Err(Timeout)
        } {
            signals = py.check_signals();
        }
        stop.store(true, Relaxed);
        let outcome =
            py.detach(|| worker.join()).unwrap_or_else(|panic| std::panic::resume_unwind(panic));
        signals.map(|()| outcome)
    })
}
