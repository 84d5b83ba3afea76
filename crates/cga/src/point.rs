//! Points and flat points from xyz positions.

use bladesmith_core::support::finite;
use bladesmith_core::{Error, Real, Scalar};

use crate::generated::embed;
use crate::{FlatPoint, Infinity, Point};

impl<T: Scalar> Infinity<T> {
    /// `ei`, the point at infinity: what a round must pass through to be flat.
    ///
    /// ```
    /// use bladesmith::cga::{Infinity, Point};
    ///
    /// let line = Point::origin() ^ Point::new([0.0, 0.0, 2.0]) ^ Infinity::unit();
    /// assert_eq!(line.direction()?, [0.0, 0.0, 1.0]);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    #[inline(always)]
    pub fn unit() -> Self {
        Self::from_array([T::one()])
    }
}

impl<T: Scalar> Point<T> {
    /// The point of weight 1 at an xyz position: `x + eo + x²/2 ei`.
    ///
    /// ```
    /// use bladesmith::cga::Point;
    ///
    /// assert_eq!(Point::new([1.0, 2.0, 3.0]).to_array(), [1.0, 2.0, 3.0, 1.0, 7.0]);
    /// ```
    #[inline(always)]
    pub fn new(position: [T; 3]) -> Self {
        embed(position)
    }

    /// `eo`, the point of weight 1 at the origin.
    ///
    /// ```
    /// use bladesmith::cga::Point;
    ///
    /// assert_eq!(Point::<f64>::origin().position()?, [0.0; 3]);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    #[inline(always)]
    pub fn origin() -> Self {
        embed([T::zero(); 3])
    }
}

impl<T: Real> Point<T> {
    /// The same point with weight 1, and null again if rounding had drifted it.
    ///
    /// ```
    /// use bladesmith::cga::{Point, Sphere};
    ///
    /// let inverted = Sphere::new([0.0; 3], 2.0)?.invert(Point::new([1.0, 0.0, 0.0]));
    /// assert_eq!(inverted.normalize()?, Point::new([4.0, 0.0, 0.0]));
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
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
    ///
    /// ```
    /// use bladesmith::cga::{FlatPoint, Infinity, Point};
    ///
    /// assert_eq!(FlatPoint::new([1.0, 2.0, 3.0]), Point::new([1.0, 2.0, 3.0]) ^ Infinity::unit());
    /// ```
    #[inline(always)]
    pub fn new(position: [T; 3]) -> Self {
        Point::new(position) ^ Infinity::unit()
    }
}
