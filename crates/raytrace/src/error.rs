//! Why a figure, a picture or a mesh cannot be made.

use crate::{Vec3, limits, vec3};

/// Why there is no result. Places in a list count from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A setting is outside its range.
    #[error("{name} must be {expected}")]
    OutOfRange {
        /// The setting.
        name: &'static str,
        /// Its range, in words.
        expected: &'static str,
    },
    /// Radii, normals or colours do not come one for each point.
    #[error("there must be one {what}: expected {expected}, found {found}")]
    LengthMismatch {
        /// What was miscounted, and against what.
        what: &'static str,
        /// The number of points.
        expected: usize,
        /// The number given.
        found: usize,
    },
    /// One item of a list cannot be used.
    #[error("{what} {index} {cause}")]
    InvalidItem {
        /// What the list holds: for example `control`, `node` or `vertex`.
        what: &'static str,
        /// Its place in the list.
        index: usize,
        /// What is wrong with it.
        cause: &'static str,
    },
    /// The scene has nothing to frame or to mesh.
    #[error("the scene has nothing to show")]
    Empty,
    /// The mesh would pass [`limits::MESH_VERTICES`].
    #[error("the mesh would have over {} vertices; raise the tolerance", limits::MESH_VERTICES)]
    TooManyVertices,
    /// The scene would pass [`limits::SEGMENTS`].
    #[error(
        "the tubes, neurons and surfaces would have over {} segments together; use fewer points, or split the scene",
        limits::SEGMENTS
    )]
    TooManySegments,
    /// The controls do not make a spline.
    #[error(transparent)]
    Spline(#[from] bladesmith_interp::Error),
    /// A direction is zero, a number is not finite, or the like.
    #[error(transparent)]
    Algebra(#[from] bladesmith_cga::Error),
}

pub(crate) fn require(
    holds: bool,
    name: &'static str,
    expected: &'static str,
) -> Result<(), Error> {
    if holds { Ok(()) } else { Err(Error::OutOfRange { name, expected }) }
}

pub(crate) fn require_one_each(
    what: &'static str,
    expected: usize,
    found: usize,
) -> Result<(), Error> {
    if found == expected { Ok(()) } else { Err(Error::LengthMismatch { what, expected, found }) }
}

/// Fails at the first of `items` that is not `good`.
pub(crate) fn require_each<T>(
    items: &[T],
    good: impl Fn(&T) -> bool,
    what: &'static str,
    cause: &'static str,
) -> Result<(), Error> {
    let bad = items.iter().position(|item| !good(item));
    bad.map_or(Ok(()), |index| Err(Error::InvalidItem { what, index, cause }))
}

pub(crate) const OUT_OF_RANGE: &str = "has a number that is not finite, or is over 1e100";

pub(crate) fn in_range(values: &[f64]) -> bool {
    values.iter().all(|value| value.abs() <= limits::COORDINATE)
}

pub(crate) fn position(xyz: [f64; 3], name: &'static str) -> Result<Vec3, Error> {
    require(in_range(&xyz), name, "finite and at most 1e100").map(|()| vec3(xyz))
}

pub(crate) fn length(value: f64, name: &'static str) -> Result<f64, Error> {
    require(value > 0.0 && in_range(&[value]), name, "above zero and at most 1e100").map(|()| value)
}

pub(crate) fn share(value: f64, name: &'static str) -> Result<f64, Error> {
    require((0.0..=1.0).contains(&value), name, "from 0 to 1").map(|()| value)
}

/// The unit vector along a direction of any length.
pub(crate) fn direction(xyz: [f64; 3], name: &'static str) -> Result<Vec3, Error> {
    let unit = vec3(xyz).direction();
    unit.map(vec3).map_err(|_| Error::OutOfRange { name, expected: "finite and not zero" })
}
