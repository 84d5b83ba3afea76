//! Points, flat points and directions.

use bladesmith_core::support::{finite, masked, rigid};
use bladesmith_core::{Error, Real, Scalar};

use crate::generated::embed;
use crate::{Direction, EuclideanVector, FlatPoint, Infinity, Point};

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

    /// [`Point::position`] for lanes: where the mask is clear there is none, and the value is zero.
    #[inline(always)]
    pub fn position_masked(self) -> ([T; 3], T::Mask) {
        masked((self.part::<EuclideanVector<T>>() / self.eo()).to_array(), self.eo().abs())
    }
}

impl<T: Real> Point<T> {
    /// The xyz position.
    ///
    /// # Errors
    /// `AtInfinity`, as for the centre of an inversion once inverted; `NotFinite`.
    #[inline]
    pub fn position(self) -> Result<[T; 3], Error> {
        rigid::unweighted((self.part::<EuclideanVector<T>>().to_array(), self.eo()))
    }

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

    /// [`FlatPoint::position`] for lanes: where the mask is clear there is none, and the value is zero.
    #[inline(always)]
    pub fn position_masked(self) -> ([T; 3], T::Mask) {
        masked((self.part::<Direction<T>>() / self.eoi()).to_array(), self.eoi().abs())
    }
}

impl<T: Real> FlatPoint<T> {
    /// The xyz position.
    ///
    /// # Errors
    /// `AtInfinity`, as for the meet of a plane and a parallel line; `NotFinite`.
    #[inline]
    pub fn position(self) -> Result<[T; 3], Error> {
        rigid::unweighted((self.part::<Direction<T>>().to_array(), self.eoi()))
    }
}

impl<T: Scalar> Direction<T> {
    /// The free vector with these xyz components.
    #[inline(always)]
    pub fn new(vector: [T; 3]) -> Self {
        Self::from_array(vector)
    }

    /// The xyz components.
    #[inline(always)]
    pub fn vector(self) -> [T; 3] {
        self.to_array()
    }
}
