// Generated from crates/codegen/templates/reader.rs by `cargo xtask codegen`. Do not edit.

//! Readers for the types that hold a line or a plane without being a `Line` or a `Plane`: duals,
//! and general types whose every element is one.

use bladesmith_core::{Error, Real};

use crate::Vector;
use crate::{EuclideanBivector, EuclideanVector, Line, Plane, Point};

impl<T: Real> Vector<T> {
    /// The unit normal of the plane that this stands for.
    ///
    /// ```
    /// let plane = bladesmith::pga::Vector::from_array([0.0, 0.0, 2.0, -6.0]);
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
    /// let plane = bladesmith::pga::Vector::from_array([0.0, 0.0, 2.0, -6.0]);
    /// assert_eq!(plane.distance()?, 3.0);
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
    /// use bladesmith::pga::{Vector, Point};
    ///
    /// let plane = Vector::from_array([0.0, 0.0, 2.0, -6.0]);
    /// assert_eq!(plane.signed_distance_to(Point::new([1.0, 1.0, 5.0]))?, 2.0);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// `AtInfinity` or `NotFinite`.
    pub fn signed_distance_to(self, point: Point<T>) -> Result<T, Error> {
        self.as_plane().signed_distance_to(point)
    }

    fn as_plane(self) -> Plane<T> {
        Plane::new_unchecked(self)
    }
}

impl<T: Real> EuclideanVector<T> {
    /// The unit normal of the plane that this stands for.
    ///
    /// ```
    /// let plane = bladesmith::pga::EuclideanVector::from_array([0.0, 0.0, 2.0]);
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
    /// let plane = bladesmith::pga::EuclideanVector::from_array([0.0, 0.0, 2.0]);
    /// assert_eq!(plane.distance()?, 0.0);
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
    /// use bladesmith::pga::{EuclideanVector, Point};
    ///
    /// let plane = EuclideanVector::from_array([0.0, 0.0, 2.0]);
    /// assert_eq!(plane.signed_distance_to(Point::new([1.0, 1.0, 5.0]))?, 5.0);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// `AtInfinity` or `NotFinite`.
    pub fn signed_distance_to(self, point: Point<T>) -> Result<T, Error> {
        self.as_plane().signed_distance_to(point)
    }

    fn as_plane(self) -> Plane<T> {
        Plane::new_unchecked(self)
    }
}

impl<T: Real> EuclideanBivector<T> {
    /// The unit direction of the line that this stands for.
    ///
    /// ```
    /// let line = bladesmith::pga::EuclideanBivector::from_array([0.0, 0.0, 2.0]);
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
    /// let line = bladesmith::pga::EuclideanBivector::from_array([0.0, 0.0, 2.0]);
    /// assert_eq!(line.point()?, [0.0, 0.0, 0.0]);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// `AtInfinity` or `NotFinite`.
    pub fn point(self) -> Result<[T; 3], Error> {
        self.as_line().point()
    }

    fn as_line(self) -> Line<T> {
        Line::new_unchecked(self)
    }
}
