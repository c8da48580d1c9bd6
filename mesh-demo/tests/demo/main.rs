//! The library, the checker, the readers and the command.

mod awkward;
mod chains;
mod checker;
mod command;
mod faces;
mod formats;
mod intersections;
mod lenient;
mod lidar;
mod meshes;
mod outlines;
mod public_data;
mod shapes;
mod solids;
mod tables;
mod threads;

use std::path::PathBuf;
use std::process::Command;

/// A scratch folder to run the command in.
struct Folder(tempfile::TempDir);

impl Folder {
    fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| std::fs::write(folder.path(name), text).unwrap());
        folder
    }

    /// A folder that holds a copy of a file of the public data.
    fn with_copy(file: &str) -> Self {
        let folder = Self::with(&[]);
        std::fs::copy(oracle::shared_data(file), folder.path(file.rsplit('/').next().unwrap()))
            .unwrap();
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_mesh-demo"));
        command.args(arguments.split_whitespace()).current_dir(&self.0);
        command
    }

    /// Errors go to standard error, and nothing else does. Returns what was printed.
    #[track_caller]
    fn expect(&self, arguments: &str, code: i32, text: &str) -> String {
        let output = self.command(arguments).output().unwrap();
        let (wanted, other) = if code == 2 {
            (&output.stderr, &output.stdout)
        } else {
            (&output.stdout, &output.stderr)
        };
        let printed = String::from_utf8_lossy(wanted).into_owned();
        assert!(
            output.status.code() == Some(code) && printed.contains(text) && other.is_empty(),
            "{output:?}"
        );
        printed
    }
}
