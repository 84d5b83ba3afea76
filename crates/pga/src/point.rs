//! Points from xyz positions.

use bladesmith_core::Scalar;

use crate::Point;

impl<T: Scalar> Point<T> {
    /// The point of weight 1 at an xyz position.
    #[inline(always)]
    pub fn new([x, y, z]: [T; 3]) -> Self {
        Self::from_array_unchecked([x, y, z, T::one()])
    }

    /// The point of weight 1 at the origin.
    #[inline(always)]
    pub fn origin() -> Self {
        Self::new([T::zero(); 3])
    }
}
