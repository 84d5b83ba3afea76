//! The positions of points, which store them in some blades, times a weight in another.

use bladesmith_core::support::{largest, masked, rounding};
use bladesmith_core::{Error, Real, Scalar};

use super::rigid;
//% if cga
use crate::{DualFlatPoint, DualPoint, EuclideanVector, FlatPoint, Vector};
//% end
//% if pga
use crate::Trivector;
//% end
use crate::{Direction, Point};

//% for POINT | DIRECT | PART | WEIGHT | SAMPLE | WITHOUT_WEIGHT in
//%   cga: Point | self | EuclideanVector | eo | Point::new([1.0, 2.0, 3.0]) | the centre of an inversion once inverted
//%   cga: Vector | self | EuclideanVector | eo | Point::new([0.0, 2.0, 6.0]) + Point::new([2.0, 2.0, 0.0]) | a dual plane
//%   cga: FlatPoint | self | Direction | eoi | FlatPoint::new([1.0, 2.0, 3.0]) | the meet of a plane and a parallel line
//%   cga: DualPoint | self.undual() | EuclideanVector | eo | Point::new([1.0, 2.0, 3.0]).dual() | the dual of `ei`
//%   cga: DualFlatPoint | self.undual() | Direction | eoi | FlatPoint::new([1.0, 2.0, 3.0]).dual() | the meet of a plane and a parallel line
//%   pga: Point | self | Direction | e123 | Point::new([1.0, 2.0, 3.0]) | the meet of a plane and a parallel line
//%   pga: Trivector | self | Direction | e123 | Point::new([0.0, 2.0, 6.0]) + Point::new([2.0, 2.0, 0.0]) | the difference of two points of equal weight
impl<T: Scalar> POINT<T> {
    /// [`Self::position`] for lanes: where the mask is clear there is none, and the value is zero.
    ///
    /// ```
    /// use bladesmith::ALGEBRA::*;
    ///
    /// let point: POINT<f64> = SAMPLE;
    /// assert_eq!(point.position_masked(), ([1.0, 2.0, 3.0], true));
    /// ```
    #[inline(always)]
    pub fn position_masked(self) -> ([T; 3], T::Mask) {
        let (weighted, weight) = self.weighted_position();
        let exists = weight.is_finite() & rounding::is_resolved(weight.abs());
        //% if PART is Direction
        let exists = exists & !rounding::is_at_infinity(weight, largest(&weighted));
        //% end
        masked((weighted / weight).to_array(), T::select(exists, T::one(), T::zero()))
    }

    #[inline(always)]
    fn weighted_position(self) -> (PART<T>, T) {
        (DIRECT.part(), DIRECT.WEIGHT())
    }
}

impl<T: Real> POINT<T> {
    /// The xyz position, whatever the weight.
    //% if POINT is Vector
    ///
    /// A vector that is not null is a dual sphere, and gives its centre. So does a sum of points,
    /// whose centre is their mean.
    //% end
    ///
    /// ```
    /// use bladesmith::ALGEBRA::*;
    ///
    /// let point: POINT<f64> = SAMPLE;
    /// assert_eq!(point.position(), Ok([1.0, 2.0, 3.0]));
    /// ```
    ///
    /// # Errors
    /// `AtInfinity`, as for WITHOUT_WEIGHT; `NotFinite` or `Underflow`.
    #[inline]
    pub fn position(self) -> Result<[T; 3], Error> {
        let (weighted, weight) = self.weighted_position();
        //% if PART is Direction
        if self.is_finite() && rounding::is_at_infinity(weight, largest(&weighted)) {
            return Err(Error::AtInfinity);
        }
        //% end
        rigid::unweighted((weighted.to_array(), weight))
    }
}

//% end
