//! Replacing files all at once or not at all, with nothing left behind.

use anyhow::{Context, Result};
use signal_hook::consts::{SIGINT, SIGTERM};
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use tempfile::NamedTempFile;

/// Files under temporary names. Dropping this removes those that were not published, and only then lets a
/// signal that came meanwhile end the process.
pub struct Drafts {
    files: Vec<(NamedTempFile, PathBuf)>,
    /// The signal that came, or zero.
    signal: Arc<AtomicUsize>,
}

/// A file that takes no more once a signal has come.
pub struct Draft<'a>(&'a mut File, &'a AtomicUsize);

impl Write for Draft<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.1.load(SeqCst) == 0 {
            self.0.write(bytes)
        } else {
            Err(io::Error::other("interrupted"))
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

impl Drafts {
    /// Writing is a run's last step, so the signals are not given back.
    pub fn new() -> Result<Self> {
        let signal = Arc::default();
        for number in [SIGINT, SIGTERM] {
            signal_hook::flag::register_usize(number, Arc::clone(&signal), number as usize)?;
        }
        // A hang-up lets the write finish, as under `nohup`. A limit on file size fails it, as a full disk does.
        #[cfg(unix)]
        for number in [signal_hook::consts::SIGHUP, signal_hook::consts::SIGXFSZ] {
            signal_hook::flag::register(number, Arc::default())?;
        }
        Ok(Self { files: Vec::new(), signal })
    }

    pub fn write(
        &mut self,
        target: &Path,
        write: impl FnOnce(Draft<'_>) -> io::Result<()>,
    ) -> Result<()> {
        let draft = || {
            let mut builder = tempfile::Builder::new();
            // As for any new file; temporary files are otherwise private.
            #[cfg(unix)]
            builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
            let mut file =
                builder.prefix(".mesh-demo-").tempfile_in(target.parent().unwrap_or(target))?;
            if let Ok(existing) = fs::metadata(target) {
                file.as_file().set_permissions(existing.permissions())?;
            }
            write(Draft(file.as_file_mut(), &self.signal)).map(|()| file)
        };
        let file = draft().with_context(|| format!("cannot write {}", target.display()))?;
        self.files.push((file, target.into()));
        Ok(())
    }

    pub fn publish(mut self) -> Result<()> {
        self.files.drain(..).try_for_each(|(file, target)| {
            file.persist(&target)
                .map(drop)
                .with_context(|| format!("cannot write {}", target.display()))
        })
    }
}

impl Drop for Drafts {
    fn drop(&mut self) {
        self.files.clear();
        if let signal @ 1.. = self.signal.load(SeqCst) {
            _ = signal_hook::low_level::emulate_default_handler(signal as i32);
        }
    }
}

/// Writes and publishes one file.
pub fn replace(target: &Path, write: impl FnOnce(Draft<'_>) -> io::Result<()>) -> Result<()> {
    let mut drafts = Drafts::new()?;
    drafts.write(target, write)?;
    drafts.publish()
}
