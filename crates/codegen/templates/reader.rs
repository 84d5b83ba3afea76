//! Readers for the types that hold a line or a plane without being a `Line` or a `Plane`: duals,
//! and general types whose every element is one.

use bladesmith_core::{Error, Real};

//% if cga
use crate::{DualLine, DualPlane};
//% end
//% if pga
use crate::Vector;
//% end
use crate::{EuclideanBivector, EuclideanVector, Line, Plane, Point};

//% for HOLDER | TO_PLANE | SAMPLE | DISTANCE | HEIGHT in
//%   cga: DualPlane | self.undual() | new([0.0, 0.0, 2.0], 3.0)? | 3.0 | 2.0
//%   cga: EuclideanVector | DualPlane::new_unchecked(self).undual() | from_array([0.0, 0.0, 2.0]) | 0.0 | 5.0
//%   pga: Vector | Plane::new_unchecked(self) | from_array([0.0, 0.0, 2.0, -6.0]) | 3.0 | 2.0
//%   pga: EuclideanVector | Plane::new_unchecked(self) | from_array([0.0, 0.0, 2.0]) | 0.0 | 5.0
impl<T: Real> HOLDER<T> {
    /// The unit normal of the plane that this stands for.
    ///
    /// ```
    /// let plane = bladesmith::ALGEBRA::HOLDER::SAMPLE;
    /// assert_eq!(plane.normal()?, [0.0, 0.0, 1.0]);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// `AtInfinity` or `NotFinite`.
    pub fn normal(self) -> Result<[T; 3], Error> {
        self.as_plane().normal()
    }

    /// That plane's signed distance from the origin, along its normal.
    ///
    /// ```
    /// let plane = bladesmith::ALGEBRA::HOLDER::SAMPLE;
    /// assert_eq!(plane.distance()?, DISTANCE);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// `AtInfinity` or `NotFinite`.
    pub fn distance(self) -> Result<T, Error> {
        self.as_plane().distance()
    }

    /// How far `point` is from that plane: positive on the side the normal points to.
    ///
    /// ```
    /// use bladesmith::ALGEBRA::{HOLDER, Point};
    ///
    /// let plane = HOLDER::SAMPLE;
    /// assert_eq!(plane.signed_distance_to(Point::new([1.0, 1.0, 5.0]))?, HEIGHT);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// `AtInfinity` or `NotFinite`.
    pub fn signed_distance_to(self, point: Point<T>) -> Result<T, Error> {
        self.as_plane().signed_distance_to(point)
    }

    fn as_plane(self) -> Plane<T> {
        TO_PLANE
    }
}

//% end
//% for HOLDER | TO_LINE | SAMPLE | NEAREST in
//%   cga: DualLine | self.undual() | new([1.0, 0.0, 5.0], [0.0, 0.0, 2.0])? | [1.0, 0.0, 0.0]
//%   cga: EuclideanBivector | DualLine::new_unchecked(self).undual() | from_array([0.0, 0.0, 2.0]) | [0.0, 0.0, 0.0]
//%   pga: EuclideanBivector | Line::new_unchecked(self) | from_array([0.0, 0.0, 2.0]) | [0.0, 0.0, 0.0]
impl<T: Real> HOLDER<T> {
    /// The unit direction of the line that this stands for.
    ///
    /// ```
    /// let line = bladesmith::ALGEBRA::HOLDER::SAMPLE;
    /// assert_eq!(line.direction()?, [0.0, 0.0, 1.0]);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// `AtInfinity` or `NotFinite`.
    pub fn direction(self) -> Result<[T; 3], Error> {
        self.as_line().direction()
    }

    /// The point of that line nearest the origin.
    ///
    /// ```
    /// let line = bladesmith::ALGEBRA::HOLDER::SAMPLE;
    /// assert_eq!(line.point()?, NEAREST);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// `AtInfinity` or `NotFinite`.
    pub fn point(self) -> Result<[T; 3], Error> {
        self.as_line().point()
    }

    fn as_line(self) -> Line<T> {
        TO_LINE
    }
}

//% end
