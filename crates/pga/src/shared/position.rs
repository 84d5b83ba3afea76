// Generated from crates/codegen/templates/position.rs by `cargo xtask codegen`. Do not edit.

//! The positions of points, which store them in some blades, times a weight in another.

use bladesmith_core::support::{largest, masked, rounding};
use bladesmith_core::{Error, Real, Scalar};

use super::rigid;
use crate::Trivector;
use crate::{Direction, Point};

impl<T: Scalar> Point<T> {
    /// [`Self::position`] for lanes: where the mask is clear there is none, and the value is zero.
    ///
    /// ```
    /// use bladesmith::pga::*;
    ///
    /// let point: Point<f64> = Point::new([1.0, 2.0, 3.0]);
    /// assert_eq!(point.position_masked(), ([1.0, 2.0, 3.0], true));
    /// ```
    #[inline(always)]
    pub fn position_masked(self) -> ([T; 3], T::Mask) {
        let (weighted, weight) = self.weighted_position();
        let exists = weight.is_finite() & rounding::is_resolved(weight.abs());
        let exists = exists & !rounding::is_at_infinity(weight, largest(&weighted));
        masked((weighted / weight).to_array(), T::select(exists, T::one(), T::zero()))
    }

    #[inline(always)]
    fn weighted_position(self) -> (Direction<T>, T) {
        (self.part(), self.e123())
    }
}

impl<T: Real> Point<T> {
    /// The xyz position, whatever the weight.
    ///
    /// ```
    /// use bladesmith::pga::*;
    ///
    /// let point: Point<f64> = Point::new([1.0, 2.0, 3.0]);
    /// assert_eq!(point.position(), Ok([1.0, 2.0, 3.0]));
    /// ```
    ///
    /// # Errors
    /// `AtInfinity`, as for the meet of a plane and a parallel line; `NotFinite` or `Underflow`.
    #[inline]
    pub fn position(self) -> Result<[T; 3], Error> {
        let (weighted, weight) = self.weighted_position();
        if self.is_finite() && rounding::is_at_infinity(weight, largest(&weighted)) {
            return Err(Error::AtInfinity);
        }
        rigid::unweighted((weighted.to_array(), weight))
    }
}

impl<T: Scalar> Trivector<T> {
    /// [`Self::position`] for lanes: where the mask is clear there is none, and the value is zero.
    ///
    /// ```
    /// use bladesmith::pga::*;
    ///
    /// let point: Trivector<f64> = Point::new([0.0, 2.0, 6.0]) + Point::new([2.0, 2.0, 0.0]);
    /// assert_eq!(point.position_masked(), ([1.0, 2.0, 3.0], true));
    /// ```
    #[inline(always)]
    pub fn position_masked(self) -> ([T; 3], T::Mask) {
        let (weighted, weight) = self.weighted_position();
        let exists = weight.is_finite() & rounding::is_resolved(weight.abs());
        let exists = exists & !rounding::is_at_infinity(weight, largest(&weighted));
        masked((weighted / weight).to_array(), T::select(exists, T::one(), T::zero()))
    }

    #[inline(always)]
    fn weighted_position(self) -> (Direction<T>, T) {
        (self.part(), self.e123())
    }
}

impl<T: Real> Trivector<T> {
    /// The xyz position, whatever the weight.
    ///
    /// ```
    /// use bladesmith::pga::*;
    ///
    /// let point: Trivector<f64> = Point::new([0.0, 2.0, 6.0]) + Point::new([2.0, 2.0, 0.0]);
    /// assert_eq!(point.position(), Ok([1.0, 2.0, 3.0]));
    /// ```
    ///
    /// # Errors
    /// `AtInfinity`, as for the difference of two points of equal weight; `NotFinite` or `Underflow`.
    #[inline]
    pub fn position(self) -> Result<[T; 3], Error> {
        let (weighted, weight) = self.weighted_position();
        if self.is_finite() && rounding::is_at_infinity(weight, largest(&weighted)) {
            return Err(Error::AtInfinity);
        }
        rigid::unweighted((weighted.to_array(), weight))
    }
}
