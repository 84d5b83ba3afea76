// Generated from crates/codegen/templates/position.rs by `cargo xtask codegen`. Do not edit.

//! The positions of points, which store them in some blades, times a weight in another.

use bladesmith_core::support::{largest, masked, rounding};
use bladesmith_core::{Error, Real, Scalar};

use super::rigid;
use crate::{Direction, Point};
use crate::{DualFlatPoint, DualPoint, EuclideanVector, FlatPoint, Vector};

impl<T: Scalar> Point<T> {
    /// [`Self::position`] for lanes: where the mask is clear there is none, and the value is zero.
    ///
    /// ```
    /// use bladesmith::cga::*;
    ///
    /// let point: Point<f64> = Point::new([1.0, 2.0, 3.0]);
    /// assert_eq!(point.position_masked(), ([1.0, 2.0, 3.0], true));
    /// ```
    #[inline(always)]
    pub fn position_masked(self) -> ([T; 3], T::Mask) {
        let (weighted, weight) = self.weighted_position();
        let exists = weight.is_finite() & rounding::is_resolved(weight.abs());
        masked((weighted / weight).to_array(), T::select(exists, T::one(), T::zero()))
    }

    #[inline(always)]
    fn weighted_position(self) -> (EuclideanVector<T>, T) {
        (self.part(), self.eo())
    }
}

impl<T: Real> Point<T> {
    /// The xyz position, whatever the weight.
    ///
    /// ```
    /// use bladesmith::cga::*;
    ///
    /// let point: Point<f64> = Point::new([1.0, 2.0, 3.0]);
    /// assert_eq!(point.position(), Ok([1.0, 2.0, 3.0]));
    /// ```
    ///
    /// # Errors
    /// `AtInfinity`, as for the centre of an inversion once inverted; `NotFinite` or `Underflow`.
    #[inline]
    pub fn position(self) -> Result<[T; 3], Error> {
        let (weighted, weight) = self.weighted_position();
        rigid::unweighted((weighted.to_array(), weight))
    }
}

impl<T: Scalar> Vector<T> {
    /// [`Self::position`] for lanes: where the mask is clear there is none, and the value is zero.
    ///
    /// ```
    /// use bladesmith::cga::*;
    ///
    /// let point: Vector<f64> = Point::new([0.0, 2.0, 6.0]) + Point::new([2.0, 2.0, 0.0]);
    /// assert_eq!(point.position_masked(), ([1.0, 2.0, 3.0], true));
    /// ```
    #[inline(always)]
    pub fn position_masked(self) -> ([T; 3], T::Mask) {
        let (weighted, weight) = self.weighted_position();
        let exists = weight.is_finite() & rounding::is_resolved(weight.abs());
        masked((weighted / weight).to_array(), T::select(exists, T::one(), T::zero()))
    }

    #[inline(always)]
    fn weighted_position(self) -> (EuclideanVector<T>, T) {
        (self.part(), self.eo())
    }
}

impl<T: Real> Vector<T> {
    /// The xyz position, whatever the weight.
    ///
    /// A vector that is not null is a dual sphere, and gives its centre. So does a sum of points,
    /// whose centre is their mean.
    ///
    /// ```
    /// use bladesmith::cga::*;
    ///
    /// let point: Vector<f64> = Point::new([0.0, 2.0, 6.0]) + Point::new([2.0, 2.0, 0.0]);
    /// assert_eq!(point.position(), Ok([1.0, 2.0, 3.0]));
    /// ```
    ///
    /// # Errors
    /// `AtInfinity`, as for a dual plane; `NotFinite` or `Underflow`.
    #[inline]
    pub fn position(self) -> Result<[T; 3], Error> {
        let (weighted, weight) = self.weighted_position();
        rigid::unweighted((weighted.to_array(), weight))
    }
}

impl<T: Scalar> FlatPoint<T> {
    /// [`Self::position`] for lanes: where the mask is clear there is none, and the value is zero.
    ///
    /// ```
    /// use bladesmith::cga::*;
    ///
    /// let point: FlatPoint<f64> = FlatPoint::new([1.0, 2.0, 3.0]);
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
        (self.part(), self.eoi())
    }
}

impl<T: Real> FlatPoint<T> {
    /// The xyz position, whatever the weight.
    ///
    /// ```
    /// use bladesmith::cga::*;
    ///
    /// let point: FlatPoint<f64> = FlatPoint::new([1.0, 2.0, 3.0]);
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

impl<T: Scalar> DualPoint<T> {
    /// [`Self::position`] for lanes: where the mask is clear there is none, and the value is zero.
    ///
    /// ```
    /// use bladesmith::cga::*;
    ///
    /// let point: DualPoint<f64> = Point::new([1.0, 2.0, 3.0]).dual();
    /// assert_eq!(point.position_masked(), ([1.0, 2.0, 3.0], true));
    /// ```
    #[inline(always)]
    pub fn position_masked(self) -> ([T; 3], T::Mask) {
        let (weighted, weight) = self.weighted_position();
        let exists = weight.is_finite() & rounding::is_resolved(weight.abs());
        masked((weighted / weight).to_array(), T::select(exists, T::one(), T::zero()))
    }

    #[inline(always)]
    fn weighted_position(self) -> (EuclideanVector<T>, T) {
        (self.undual().part(), self.undual().eo())
    }
}

impl<T: Real> DualPoint<T> {
    /// The xyz position, whatever the weight.
    ///
    /// ```
    /// use bladesmith::cga::*;
    ///
    /// let point: DualPoint<f64> = Point::new([1.0, 2.0, 3.0]).dual();
    /// assert_eq!(point.position(), Ok([1.0, 2.0, 3.0]));
    /// ```
    ///
    /// # Errors
    /// `AtInfinity`, as for the dual of `ei`; `NotFinite` or `Underflow`.
    #[inline]
    pub fn position(self) -> Result<[T; 3], Error> {
        let (weighted, weight) = self.weighted_position();
        rigid::unweighted((weighted.to_array(), weight))
    }
}

impl<T: Scalar> DualFlatPoint<T> {
    /// [`Self::position`] for lanes: where the mask is clear there is none, and the value is zero.
    ///
    /// ```
    /// use bladesmith::cga::*;
    ///
    /// let point: DualFlatPoint<f64> = FlatPoint::new([1.0, 2.0, 3.0]).dual();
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
        (self.undual().part(), self.undual().eoi())
    }
}

impl<T: Real> DualFlatPoint<T> {
    /// The xyz position, whatever the weight.
    ///
    /// ```
    /// use bladesmith::cga::*;
    ///
    /// let point: DualFlatPoint<f64> = FlatPoint::new([1.0, 2.0, 3.0]).dual();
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
