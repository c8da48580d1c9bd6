//! Formats that hold the faces of a surface.

pub mod obj;
pub mod off;
pub mod ply;
pub mod stl;

use super::Parsed;

/// The faces of a file as triangles, if they are wanted. A reader gives each face to [`add`](Self::add).
#[derive(Default)]
pub struct Faces {
    pub triangles: Vec<[u32; 3]>,
    wanted: Wanted,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Wanted {
    /// A faulty face then does not matter.
    #[default]
    Nothing,
    /// An index past the last vertex is kept, for `check` to report.
    Triangles,
    /// Larger faces are cut into fans.
    Fans,
}

impl Faces {
    pub fn new(wanted: Wanted) -> Self {
        Self { triangles: Vec::new(), wanted }
    }

    /// The corners count from 0.
    pub(super) fn add(
        &mut self,
        corners: impl ExactSizeIterator<Item = Parsed<u32>>,
    ) -> Parsed<()> {
        match (self.wanted, corners.len()) {
            (Wanted::Nothing, _) => return Ok(()),
            (_, 3) | (Wanted::Fans, 4..) => {}
            (Wanted::Fans, len) => {
                return Err(format!("the face has {len} corners, but needs three"));
            }
            (_, len) => {
                return Err(format!(
                    "the face has {len} corners, but only triangles can be checked"
                ));
            }
        }
        let mut fan = [0; 3];
        for (i, corner) in corners.enumerate() {
            fan[i.min(2)] = corner?;
            if i >= 2 {
                self.triangles.push(fan);
                fan[1] = fan[2];
            }
        }
        Ok(())
    }
}

/// A corner that is stored as a number of any type.
fn index(number: f64, vertices: u64) -> Parsed<u32> {
    let exists = number.fract() == 0.0 && (0.0..vertices as f64).contains(&number);
    if exists { Ok(number as u32) } else { Err(format!("there is no vertex {number}")) }
}

/// Some writers end a binary file with a line end. More than that means that it was misread.
fn nothing_left(rest: &[u8]) -> Parsed<()> {
    if rest.trim_ascii().is_empty() {
        return Ok(());
    }
    Err(format!("{} bytes are left over, so the header does not match the data", rest.len()))
}
