//! Long work that Ctrl-C can end.

use mesh_demo::Mesher;
use pyo3::prelude::*;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

/// Work on fewer items than this is over at once, even where it grows quadratically.
const BRIEF: usize = 64;

/// Runs `job` without the GIL, on a thread of its own while this one watches for signals. After a
/// signal the job is left behind, and unwinds at its next report of progress.
pub fn interruptible<T: Send + 'static>(
    py: Python<'_>,
    (items, threads): (usize, usize),
    job: impl FnOnce(Mesher<'_>) -> T + Send + 'static,
) -> PyResult<T> {
    if items < BRIEF {
        return Ok(py.detach(|| job(Mesher::new())));
    }
    let ((sender, mut receiver), is_left) = (channel(), Arc::new(AtomicBool::new(false)));
    let flag = is_left.clone();
    std::thread::Builder::new().spawn(move || {
        let report = |_, _| {
            if flag.load(Relaxed) {
                resume_unwind(Box::new(()));
            }
        };
        let mesher = Mesher::new().threads(threads).progress(&report);
        _ = sender.send(catch_unwind(AssertUnwindSafe(|| job(mesher))));
    })?;
    loop {
        let waiting = &mut receiver;
        match py.detach(move || waiting.recv_timeout(Duration::from_millis(50))) {
            Ok(outcome) => return Ok(outcome.unwrap_or_else(|panic| resume_unwind(panic))),
            Err(RecvTimeoutError::Timeout) => {
                py.check_signals().inspect_err(|_| is_left.store(true, Relaxed))?
            }
            Err(RecvTimeoutError::Disconnected) => unreachable!("the job always sends its outcome"),
        }
    }
}
