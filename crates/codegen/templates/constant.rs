//! The origin and the axes, for `const` items of `f32` or `f64`.

use bladesmith_core::support::num_traits::{ConstOne, ConstZero};

//% if cga
use crate::FlatPoint;
//% end
use crate::{Direction, EuclideanVector, Point};

//% for POINT | COEFFICIENTS in
//%   cga: Point | T::ZERO, T::ZERO, T::ZERO, T::ONE, T::ZERO
//%   cga: FlatPoint | T::ZERO, T::ZERO, T::ZERO, T::ONE
//%   pga: Point | T::ZERO, T::ZERO, T::ZERO, T::ONE
impl<T: ConstZero + ConstOne> POINT<T> {
    /// The origin, with weight 1.
    ///
    /// ```
    /// use bladesmith::ALGEBRA::POINT;
    ///
    /// const START: POINT<f32> = POINT::ORIGIN;
    /// assert_eq!(START, POINT::new([0.0; 3]));
    /// ```
    pub const ORIGIN: Self = Self::from_array_unchecked([COEFFICIENTS]);
}

//% end
//% for VECTOR in EuclideanVector; Direction
impl<T: ConstZero + ConstOne> VECTOR<T> {
    //% for AXIS | NAME | COEFFICIENTS | NUMBERS in
    //%   X | x | T::ONE, T::ZERO, T::ZERO | 1.0, 0.0, 0.0
    //%   Y | y | T::ZERO, T::ONE, T::ZERO | 0.0, 1.0, 0.0
    //%   Z | z | T::ZERO, T::ZERO, T::ONE | 0.0, 0.0, 1.0
    /// One unit along the NAME axis.
    ///
    /// ```
    /// assert_eq!(bladesmith::ALGEBRA::VECTOR::<f32>::AXIS.to_array(), [NUMBERS]);
    /// ```
    pub const AXIS: Self = Self::from_array([COEFFICIENTS]);

    //% end
}

//% end
