//! Decompresses lidar points in a child process, since damaged ones can crash the decoder.

use mesh_demo::formats::lidar;
use std::io::{self, Read, Write};
use std::process::{Command, ExitCode, Stdio};

/// The child's exit code for a fault that it has put in words. A crash gives another.
const REFUSED: u8 = 2;

/// The child: from the file on standard input to its records, or a message, on standard output.
pub fn serve() -> io::Result<ExitCode> {
    let mut file = Vec::new();
    io::stdin().read_to_end(&mut file)?;
    let (bytes, code) = lidar::decompress(&file)
        .map_or_else(|cause| (cause.into(), REFUSED), |records| (records, 0));
    io::stdout().write_all(&bytes)?;
    io::stdout().flush()?;
    Ok(code.into())
}

pub fn in_a_child(file: &[u8]) -> Result<Vec<u8>, String> {
    let run = || {
        let mut command = Command::new(std::env::current_exe()?);
        let mut child = command
            .arg("decompress")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()?;
        child.stdin.take().expect("it is piped").write_all(file)?;
        child.wait_with_output()
    };
    let output = run().map_err(|error| format!("the decompressor cannot be run: {error}"))?;
    match output.status.code() {
        Some(0) => Ok(output.stdout),
        Some(code) if code == i32::from(REFUSED) => {
            Err(String::from_utf8_lossy(&output.stdout).into())
        }
        _ => Err("the compressed points are damaged".into()),
    }
}
