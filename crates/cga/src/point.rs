//! Points and flat points from xyz positions.

use bladesmith_core::support::finite;
use bladesmith_core::{Error, Real, Scalar};

use crate::generated::embed;
use crate::{FlatPoint, Infinity, Point};

impl<T: Scalar> Infinity<T> {
    /// `ei`, the point at infinity: what a round must pass through to be flat.
    #[inline(always)]
    pub fn unit() -> Self {
        Self::from_array([T::one()])
    }
}

impl<T: Scalar> Point<T> {
    /// The point of weight 1 at an xyz position: `x + eo + x²/2 ei`.
    #[inline(always)]
    pub fn new(position: [T; 3]) -> Self {
        embed(position)
    }

    /// `eo`, the point of weight 1 at the origin.
    #[inline(always)]
    pub fn origin() -> Self {
        embed([T::zero(); 3])
    }
}

impl<T: Real> Point<T> {
    /// The same point with weight 1, and null again if rounding had drifted it.
    ///
    /// # Errors
    /// `AtInfinity` or `NotFinite`.
    #[inline]
    pub fn normalize(self) -> Result<Self, Error> {
        finite(embed(self.position()?))
    }
}

impl<T: Scalar> FlatPoint<T> {
    /// The flat point of weight 1 at an xyz position.
    #[inline(always)]
    pub fn new(position: [T; 3]) -> Self {
        Point::new(position) ^ Infinity::unit()
    }
}
