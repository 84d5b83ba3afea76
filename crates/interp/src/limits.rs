//! The largest requests that are served. Each is checked before time or memory is spent on it.

/// Objects in one run of k-means or simplification.
pub const OBJECTS: usize = (1 << 31) - 1;

/// The size of a tension, bias or continuity, so that their product fits an `f32` when squared.
pub const SPLINE_SHAPE: f64 = 1e6;

/// How far an object may lie from the centre of a [`Cost`](crate::plain::Cost), in its units and
/// along each axis, so that sums of many squares stay finite.
pub const COST_REACH: f64 = 1e100;
