use exact_predicates::NonFinite;

/// Why there is no mesh. Points, segments and holes count from 0.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A coordinate is NaN or infinite.
    #[error(transparent)]
    NonFinite(#[from] NonFinite),
    /// There are more points than [`MAX_POINTS`](crate::MAX_POINTS).
    #[error("{0} points are more than the limit of {limit}", limit = crate::MAX_POINTS)]
    TooManyPoints(usize),
    /// The mesh grew past this many cells.
    #[error("the mesh needs more than the limit of {0} cells")]
    TooManyCells(usize),
    /// A segment ends at a point that does not exist.
    #[error("segment {segment} ends at point {point}, which does not exist")]
    MissingPoint {
        /// The segment.
        segment: usize,
        /// The index that it gives.
        point: u32,
    },
    /// Two segments cross where there is no point.
    #[error("segments {} and {} cross at ({:?}, {:?})", segments[0], segments[1], at[0], at[1])]
    Crossing {
        /// Their places in [`Outline::segments`](crate::Outline::segments).
        segments: [usize; 2],
        /// The crossing, rounded to nearest.
        at: [f64; 2],
    },
    /// This hole point is not finite, or lies on a segment, so that it marks no one region. A
    /// segment that is split counts with the sliver that rounding moves it over.
    #[error("hole {0} must be a finite point that is not on a segment")]
    AmbiguousHole(usize),
    /// Segments or triangles cross more often than [`Mesher::max_crossings`](crate::Mesher::max_crossings).
    #[error("the input crosses itself more often than the limit of {0}")]
    TooManyCrossings(usize),
    /// A triangle has a corner that does not exist.
    #[error("triangle {triangle} has the corner {point}, which does not exist")]
    MissingCorner {
        /// The triangle.
        triangle: usize,
        /// The index that it gives.
        point: u32,
    },
    /// More pairs of triangles intersect than [`Mesher::max_pairs`](crate::Mesher::max_pairs).
    #[error("more pairs of triangles intersect than the limit of {0}")]
    TooManyPairs(usize),
    /// Some edges of a mesh belong to an odd number of triangles.
    #[error("mesh {mesh} is not closed: {edges} edge(s) are open, such as the one from {:?} to {:?}", at[0], at[1])]
    NotClosed {
        /// The mesh.
        mesh: usize,
        /// How many edges have this fault.
        edges: usize,
        /// The ends of one.
        at: [[f64; 3]; 2],
    },
    /// Along some edges of a mesh, more triangles run one way than the other.
    #[error("mesh {mesh} is not wound consistently: triangles run the same way along {edges} edge(s), such as the one from {:?} to {:?}", at[0], at[1])]
    NotWoundConsistently {
        /// The mesh.
        mesh: usize,
        /// How many edges have this fault.
        edges: usize,
        /// The ends of one.
        at: [[f64; 3]; 2],
    },
    /// Rounding a solid has left triangles that intersect.
    #[error("after {rounds} rounds of snapping, triangles still intersect near {at:?}")]
    Unverified {
        /// The rounds that were tried.
        rounds: usize,
        /// A corner of one of those triangles.
        at: [f64; 3],
    },
    /// This vertex of a solid is too large for `f32`.
    #[error("the vertex {0:?} is beyond the range of single precision")]
    BeyondSinglePrecision([f64; 3]),
    /// `f32` is too coarse at the place of a solid, for its size.
    #[error(
        "f32 cannot hold the solid: a vertex would move by {moved:.1e}, over a ten-thousandth of its size of {size:.1e}"
    )]
    MovedTooFar {
        /// How far a vertex would move.
        moved: f64,
        /// The diagonal of the solid's bounding box.
        size: f64,
    },
    /// A wall or body at this place is too thin for `f32`.
    #[error("f32 cannot hold the solid: the part at {0:?} would be lost")]
    PartLost([f64; 3]),
    /// This mesh is only points.
    #[error("mesh {0} has points, but no faces")]
    NoFaces(usize),
    /// The [resolution](crate::Mesher::resolution) is no distance.
    #[error("the resolution must be finite, and not negative")]
    InvalidResolution,
    /// Segments that were meant to bound something are eaten from both sides.
    #[error("the outline is not closed: it has a loose end at ({:?}, {:?}), so what it was to enclose would be lost", at[0], at[1])]
    OpenOutline {
        /// The loose end.
        at: [f64; 2],
    },
    /// The outline leaves no triangle.
    #[error("the outline encloses no area, so there is no triangle")]
    NoArea,
    /// The flag of [`Mesher::stop_on`](crate::Mesher::stop_on) was set.
    #[error("the work was stopped")]
    Stopped,
}
