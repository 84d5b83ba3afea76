//! Points from xyz positions.

use bladesmith_core::Scalar;

use crate::Point;

impl<T: Scalar> Point<T> {
    /// The point of weight 1 at an xyz position.
    ///
    /// ```
    /// use bladesmith::pga::Point;
    ///
    /// assert_eq!(Point::new([1.0, 2.0, 3.0]).to_array(), [1.0, 2.0, 3.0, 1.0]);
    /// ```
    #[inline(always)]
    pub fn new([x, y, z]: [T; 3]) -> Self {
        Self::from_array_unchecked([x, y, z, T::one()])
    }

    /// The point of weight 1 at the origin.
    ///
    /// ```
    /// use bladesmith::pga::Point;
    ///
    /// assert_eq!(Point::<f64>::origin().position()?, [0.0; 3]);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    #[inline(always)]
    pub fn origin() -> Self {
        Self::new([T::zero(); 3])
    }
}
