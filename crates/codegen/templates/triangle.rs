//! Three points that are more than rounding away from a line.

use bladesmith_core::support::{finite, largest, rounding};
use bladesmith_core::{Error, Real};

use super::flat::offset;
use crate::EuclideanVector;

/// A triangle seen from the corner opposite its longest side. That choice does not depend on the
/// order of the corners, and leaves the least to cancel.
#[derive(Clone, Copy)]
pub(crate) struct Triangle<T> {
    pub corner: [T; 3],
    /// The cross product of the two sides at the corner.
    pub area: EuclideanVector<T>,
    //% if cga
    /// From the corner to the next one and to the one before.
    pub sides: [EuclideanVector<T>; 2],
    /// What the sides have been multiplied by.
    pub scale: T,
    //% end
}

impl<T: Real> Triangle<T> {
    /// # Errors
    /// `Degenerate` if its least height is within the rounding of the corners; `NotFinite`.
    pub fn new(corners: [[T; 3]; 3]) -> Result<Self, Error> {
        let [a, b, c] = corners;
        let mut sides = [offset(b, c), offset(c, a), offset(a, b)];
        let (size, mut scale) = (largest(&sides), T::one());
        // Between these sizes a sixth power is safe, even in `f32`.
        if !(size > T::from_f64(1e-3) && size < T::from_f64(1e3)) {
            scale = T::one() / finite(size)?.max(T::from_f64(T::MIN_POSITIVE));
            sides = [sides[0] * scale, sides[1] * scale, sides[2] * scale];
        }
        let squares = [sides[0].norm_squared(), sides[1].norm_squared(), sides[2].norm_squared()];
        let first = usize::from(squares[1] > squares[0]);
        let k = if squares[2] > squares[first] { 2 } else { first };
        let (longest, next, before) = (sides[k], sides[(k + 2) % 3], -sides[(k + 1) % 3]);
        // Rounding tilts the plane of a thin triangle. Only a tilt about its length keeps the corners.
        let area = next.cross(before);
        let area = area - longest * ((area | longest) / squares[k]);
        let height = rounding::of_height(largest(&corners) * scale);
        if area.norm_squared() > height * height * squares[k] {
            Ok(Self {
                corner: corners[k],
                area,
                //% if cga
                sides: [next, before],
                scale,
                //% end
            })
        } else {
            finite(corners).and(Err(Error::Degenerate))
        }
    }
}
