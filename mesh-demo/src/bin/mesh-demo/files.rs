//! Reading whole files, and finding where a write would land.

use anyhow::{Context, Result, anyhow, bail, ensure};
use mesh_demo::formats::ReadError;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

/// An input is held in memory while it is parsed.
const MAX_BYTES: u64 = 8 << 30;

pub fn is_standard_input(path: &Path) -> bool {
    path.as_os_str() == "-"
}

pub fn name(path: &Path) -> String {
    if is_standard_input(path) { "standard input".into() } else { path.display().to_string() }
}

pub fn read(path: &Path) -> Result<Vec<u8>> {
    let read = || {
        let (size, source): (u64, Box<dyn Read>) = match is_standard_input(path) {
            true => (0, Box::new(io::stdin())),
            false => (fs::metadata(path)?.len(), Box::new(File::open(path)?)),
        };
        let mut bytes = Vec::new();
        if size <= MAX_BYTES {
            bytes.try_reserve_exact(size as usize)?;
            source.take(MAX_BYTES + 1).read_to_end(&mut bytes)?;
        }
        ensure!(
            size.max(bytes.len() as u64) <= MAX_BYTES,
            "it is larger than the limit of {} GiB",
            MAX_BYTES >> 30
        );
        Ok(bytes)
    };
    read().with_context(|| format!("cannot read {}", name(path)))
}

/// Puts the file and line before a reader's message.
pub fn placed(path: &Path, error: ReadError) -> anyhow::Error {
    match error.line {
        Some(line) => anyhow!("{}, line {line}: {error}", name(path)),
        None => anyhow!("{}: {error}", name(path)),
    }
}

pub fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// The file beside `path` with another extension, in upper case if that of `path` is.
pub fn sibling(path: &Path, extension: &str) -> PathBuf {
    let is_upper =
        path.extension().and_then(|own| own.to_str()).is_some_and(|own| own == own.to_uppercase());
    path.with_extension(if is_upper { extension.to_uppercase() } else { extension.into() })
}

/// Where a write to `path` lands, once links are followed. It must be a file that may be written,
/// and not `input`.
pub fn destination(path: &Path, input: &Path) -> Result<PathBuf> {
    let resolve = || {
        let parent =
            path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."));
        let target = path.canonicalize().or_else(|_| {
            parent.canonicalize().map(|parent| parent.join(path.file_name().unwrap_or_default()))
        })?;
        if input.canonicalize().is_ok_and(|input| input == target) {
            bail!("that would overwrite the input; choose another name");
        }
        ensure!(target.is_file() || !target.exists(), "it is not a regular file");
        // Renaming over a file needs no right to write it, so that right is tested here.
        if let Ok(existing) = fs::metadata(&target) {
            ensure!(!existing.permissions().readonly(), "it is read-only");
            File::options().write(true).open(&target)?;
        }
        Ok(target)
    };
    resolve().with_context(|| format!("cannot write {}", path.display()))
}
