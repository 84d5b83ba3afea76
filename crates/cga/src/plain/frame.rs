//! Where some objects are, and how large.

use bladesmith_core::support::finite;

use super::{Object, Shape, vector};
use crate::Error;
use crate::shared::rigid;

/// The origin that blades are taken about, and the size of the scene around it.
///
/// Blades keep the world's axes and unit of length. The size only decides when a computed round is
/// so large that it counts as flat; see [`Object::from_blade`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LocalFrame {
    origin: [f64; 3],
    size: f64,
}

impl LocalFrame {
    /// The world's own origin, with size 1.
    pub const WORLD: Self = Self { origin: [0.0; 3], size: 1.0 };

    /// A frame at `origin` for a scene about `size` across.
    ///
    /// # Errors
    /// `NotFinite`, or `NotPositive` for the size.
    pub fn new(origin: [f64; 3], size: f64) -> Result<Self, Error> {
        Ok(Self { origin: finite(origin)?, size: rigid::positive(size)? })
    }

    /// The frame that suits these objects. Its origin is the first centre, or else the first line's
    /// point, or else the first plane's anchor. Its size is the largest radius or distance from
    /// there, and 1 if those are all zero.
    pub fn around(objects: &[Object]) -> Self {
        let line = || objects.iter().find(|object| matches!(object.shape(), Shape::Line { .. }));
        let first = objects.iter().find(|object| object.center().is_some()).or_else(line);
        let origin = first.or(objects.first()).map_or([0.0; 3], Object::anchor);
        let reach = |object: &Object| match object.shape() {
            Shape::Plane { normal, distance } => {
                (distance - (vector(normal) | vector(origin))).abs()
            }
            _ => {
                let offset = (vector(object.anchor()) - vector(origin)).to_array();
                rigid::length(offset).unwrap_or(f64::MAX).max(object.extent())
            }
        };
        let size = objects.iter().map(reach).fold(0.0, f64::max).min(f64::MAX);
        Self { origin, size: if size > 0.0 { size } else { 1.0 } }
    }

    /// The world position of the frame's origin.
    pub fn origin(&self) -> [f64; 3] {
        self.origin
    }

    /// The size of the scene.
    pub fn size(&self) -> f64 {
        self.size
    }
}
