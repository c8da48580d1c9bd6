//! Runs another crate's decoder so that a panic or a runaway recursion becomes an error.

use std::io::{self, Cursor, Read, Seek, SeekFrom};
use std::{panic, sync::Once, thread};

const THREAD: &str = "mesh-demo decoder";

/// Far more than decoding valid data takes.
const MAX_DEPTH: usize = 1 << 20;

/// Between two reads, an arithmetic decoder can find some 40,000 symbols, each one call deeper.
const STACK: usize = 64 << 20;

/// `None` if the job panics. That panic is not printed, so that the user gets one clear message;
/// those of other threads still are.
pub fn run<T: Send>(job: impl FnOnce() -> T + Send) -> Option<T> {
    static QUIETEN: Once = Once::new();
    QUIETEN.call_once(|| {
        let report = panic::take_hook();
        panic::set_hook(Box::new(move |fault| {
            if thread::current().name() != Some(THREAD) {
                report(fault);
            }
        }));
    });
    let builder = thread::Builder::new().name(THREAD.into()).stack_size(STACK);
    thread::scope(|scope| builder.spawn_scoped(scope, job).expect("a thread can start").join().ok())
}

/// Bytes that refuse to be read from much deeper in the stack than where this was made.
pub struct Source<'a> {
    cursor: Cursor<&'a [u8]>,
    made_at: usize,
}

impl<'a> Source<'a> {
    pub fn new(bytes: &'a [u8], position: usize) -> Self {
        let mut cursor = Cursor::new(bytes);
        cursor.set_position(position as u64);
        Self { cursor, made_at: stack_address() }
    }

    pub fn position(&self) -> u64 {
        self.cursor.position()
    }
}

fn stack_address() -> usize {
    let local = 0u8;
    (&raw const local).addr()
}

impl Read for Source<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if stack_address().abs_diff(self.made_at) > MAX_DEPTH {
            return Err(io::ErrorKind::InvalidData.into());
        }
        self.cursor.read(buffer)
    }
}

impl Seek for Source<'_> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.cursor.seek(to)
    }
}
