//! Outlines: cutting segments into a triangulation, splitting those that cross, and keeping the inside.

mod cavity;
mod constraints;
pub mod insertion;
mod overlaps;
mod pipeline;
mod regions;
pub mod split;
pub mod sweep;

use crate::Error;

/// Why an attempt to cut segments in has stopped.
#[derive(Debug)]
pub enum Setback {
    /// These two cross.
    Crossing([usize; 2]),
    /// So many lie along each other that they must be merged first.
    Overlaps,
    Failed(Error),
}

impl From<Error> for Setback {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

/// The part of the plane to mesh. Indices refer to the points.
///
/// Segments may repeat, overlap, touch and pass through points. They may cross only at a point,
/// unless [`Mesher::split_crossings`](crate::Mesher::split_crossings) is set.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Outline {
    /// As in Triangle: the mesh is eaten away from outside and from each hole point, as far as the
    /// segments. Without segments, the whole hull is kept.
    Segments {
        /// The ends of each segment.
        segments: Vec<[u32; 2]>,
        /// A point within each hole.
        holes: Vec<[f64; 2]>,
    },
    /// The union of polygons. Each is a list of rings, its outline first and then its holes. A ring
    /// may wind either way, and may repeat its first point at the end.
    Polygons(Vec<Vec<Vec<u32>>>),
}

impl Outline {
    /// All segments. For polygons, these run from each point of each ring to the next.
    pub fn segments(&self) -> Vec<[u32; 2]> {
        match self {
            Self::Segments { segments, .. } => segments.clone(),
            Self::Polygons(polygons) => {
                let edge = |ring: &[u32], i: usize| [ring[i], ring[(i + 1) % ring.len()]];
                polygons
                    .iter()
                    .flatten()
                    .flat_map(|ring| (0..ring.len()).map(move |i| edge(ring, i)))
                    .collect()
            }
        }
    }

    /// [`segments`](Self::segments), if they all end among this many points.
    pub(crate) fn checked_segments(&self, points: usize) -> Result<Vec<[u32; 2]>, Error> {
        let segments = self.segments();
        for (segment, ends) in segments.iter().enumerate() {
            if let Some(&point) = ends.iter().find(|&&point| point as usize >= points) {
                return Err(Error::MissingPoint { segment, point });
            }
        }
        Ok(segments)
    }
}
