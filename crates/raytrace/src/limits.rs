//! The largest requests that are served. Each is checked before memory is taken for it.

/// The size of a coordinate or radius, so that its cube stays finite.
pub const COORDINATE: f64 = 1e100;

/// Controls of one Bezier segment.
pub const BEZIER_CONTROLS: usize = 64;

/// Pixels along either side of a picture.
pub const IMAGE_SIDE: u32 = 16_384;

/// Rays for each pixel, and samples for each segment of the thesis' intersector.
pub const SAMPLES: u32 = 4096;

/// Reflections that one ray follows.
pub const BOUNCES: u32 = 64;

/// Segments of all the tubes, neurons, strokes and surfaces of a scene, at about 2 kB each. Those of
/// a tube are estimated from its bends: one for a straight edge, and on average at most 32.
pub const SEGMENTS: usize = 5_000_000;

/// Vertices that meshing makes.
pub const MESH_VERTICES: usize = 20_000_000;

/// The least radius, as a share of the distance to the next point or control. A circle holds its
/// squared radius beside the square of that distance, so a thinner one would be lost in rounding.
pub const THINNESS: f64 = 1e-6;

/// See-through layers that one ray of a picture passes.
pub const LAYERS: u32 = 64;
