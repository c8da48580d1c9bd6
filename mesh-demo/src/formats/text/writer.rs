//! Lines of numbers, written quickly. A float gets the shortest digits that give it back.

use std::io::{self, Write};

const BUFFER: usize = 1 << 16;

/// Each word is followed by a space, and the last space of a line becomes its end.
pub struct Writer<W> {
    out: W,
    buffer: Vec<u8>,
}

impl<W: Write> Writer<W> {
    pub fn new(out: W) -> Self {
        Self { out, buffer: Vec::with_capacity(2 * BUFFER) }
    }

    #[inline]
    pub fn word(&mut self, word: &str) -> &mut Self {
        self.buffer.extend_from_slice(word.as_bytes());
        self.buffer.push(b' ');
        self
    }

    #[inline]
    pub fn integer(&mut self, n: usize) -> &mut Self {
        self.word(itoa::Buffer::new().format(n as u32))
    }

    #[inline(always)]
    pub fn indices(&mut self, indices: &[u32], first_number: usize) -> &mut Self {
        indices.iter().fold(self, |writer, &index| writer.integer(index as usize + first_number))
    }

    #[inline(always)]
    pub fn floats(&mut self, floats: &[f64]) -> &mut Self {
        floats.iter().fold(self, |writer, &x| writer.word(zmij::Buffer::new().format(x)))
    }

    #[inline(always)]
    pub fn end(&mut self) -> io::Result<()> {
        if let Some(space) = self.buffer.last_mut() {
            *space = b'\n';
        }
        if self.buffer.len() >= BUFFER {
            self.out.write_all(&self.buffer)?;
            self.buffer.clear();
        }
        Ok(())
    }

    pub fn line(&mut self, line: std::fmt::Arguments<'_>) -> io::Result<()> {
        writeln!(self.buffer, "{line}")
    }

    pub fn finish(mut self) -> io::Result<()> {
        self.out.write_all(&self.buffer)
    }
}
