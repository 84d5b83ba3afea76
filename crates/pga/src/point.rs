use bladesmith_core::support::{masked, rigid};
use bladesmith_core::{Error, Real, Scalar};

use crate::{Direction, Point};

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

    /// [`Point::position`] for lanes: where the mask is clear there is none, and the value is zero.
    #[inline(always)]
    pub fn position_masked(self) -> ([T; 3], T::Mask) {
        masked((self.part::<Direction<T>>() / self.e123()).to_array(), self.e123().abs())
    }
}

impl<T: Real> Point<T> {
    /// The xyz position.
    ///
    /// # Errors
    /// `AtInfinity`, as for the meet of a plane and a parallel line; `NotFinite`.
    #[inline]
    pub fn position(self) -> Result<[T; 3], Error> {
        rigid::unweighted((self.part::<Direction<T>>().to_array(), self.e123()))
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
