// Generated from crates/codegen/templates/position.rs by `cargo xtask codegen`. Do not edit.

//! The positions of points, which store them in some blades, times a weight in another.

use bladesmith_core::support::masked;
use bladesmith_core::{Error, Real, Scalar};

use super::rigid;
use crate::{Direction, Point};

impl<T: Scalar> Point<T> {
    /// [`Self::position`] for lanes: where the mask is clear there is none, and the value
    /// is zero.
    #[inline(always)]
    pub fn position_masked(self) -> ([T; 3], T::Mask) {
        let weight = self.e123();
        masked((self.part::<Direction<T>>() / weight).to_array(), weight.abs())
    }
}

impl<T: Real> Point<T> {
    /// The xyz position.
    ///
    /// # Errors
    /// `AtInfinity`, as for the meet of a plane and a parallel line; `NotFinite`.
    #[inline]
    pub fn position(self) -> Result<[T; 3], Error> {
        let weighted = self.part::<Direction<T>>().to_array();
        rigid::unweighted((weighted, self.e123()))
    }
}
