//! Formats that hold the faces of a surface.

pub mod obj;
pub mod off;
pub mod ply;
pub mod stl;
pub mod writers;

use super::{Input, Parsed};
use crate::{CrossedFace, triangulate_face};

/// The faces of a file, if they are wanted. A reader gives each face to [`add`](Self::add).
#[derive(Default)]
pub struct Faces {
    wanted: Wanted,
    corners: Vec<u32>,
    /// Where each face ends among the corners.
    ends: Vec<usize>,
    unwanted: usize,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Wanted {
    /// A faulty face then does not matter.
    #[default]
    Nothing,
    /// An index past the last vertex is kept, for `check` to report.
    Triangles,
    /// Larger faces are cut: into fans where those are valid.
    Fans,
}

/// How triangles come from the faces of a file, which count from 0.
#[derive(Debug, Default, PartialEq)]
pub struct Origins {
    /// The face of each triangle.
    pub faces: Vec<u32>,
    /// The faces that cross themselves.
    pub crossed: Vec<u32>,
}

impl Faces {
    pub fn new(wanted: Wanted) -> Self {
        Self { wanted, ..Self::default() }
    }

    /// The corners count from 0.
    pub(super) fn add(
        &mut self,
        corners: impl ExactSizeIterator<Item = Parsed<u32>>,
    ) -> Parsed<()> {
        match (self.wanted, corners.len()) {
            (Wanted::Nothing, _) => {
                self.unwanted += 1;
                return Ok(());
            }
            (Wanted::Triangles, len @ 4..) => {
                return Err(format!(
                    "the face has {len} corners, but only triangles can be checked"
                ));
            }
            _ => {}
        }
        for corner in corners {
            self.corners.push(corner?);
        }
        self.ends.push(self.corners.len());
        Ok(())
    }

    /// Cuts the faces, once all vertices are known.
    pub(super) fn triangles(self, input: &mut Input) -> Vec<[u32; 3]> {
        let (mut triangles, mut start, mut short) =
            (Vec::with_capacity(self.ends.len()), 0, Vec::new());
        let Input { points, origins, notes, .. } = input;
        for (&end, face) in self.ends.iter().zip(0..) {
            match &self.corners[start..end] {
                [] | [_] | [_, _] => short.push(face),
                &[a, b, c] => triangles.push([a, b, c]),
                // The caller reports the vertex that is missing.
                corners if corners.iter().any(|&i| i as usize >= points.len()) => {
                    triangles.extend(corners[1..].array_windows().map(|&[b, c]| [corners[0], b, c]))
                }
                corners => {
                    if let Err(CrossedFace) = triangulate_face(points, corners, &mut triangles) {
                        origins.crossed.push(face);
                    }
                }
            }
            origins.faces.resize(triangles.len(), face);
            start = end;
        }
        notes.extend((self.unwanted > 0).then(|| {
            format!(
                "the {} face(s) are not used: the mesh fills the convex hull of the vertices",
                self.unwanted
            )
        }));
        notes.extend(short.first().map(|first| {
            format!("passed over {} face(s) with under three corners; the first is face {first}, counted from 0", short.len())
        }));
        triangles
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
