// Generated from crates/codegen/templates/measure.rs by `cargo xtask codegen`. Do not edit.

//! Meets, joins, projections, distances and angles.

use bladesmith_core::ops::{Angle, Distance, Outer, Project, Regressive};
use bladesmith_core::support::{finite, largest, rounding, tolerance};
use bladesmith_core::{Error, Real, Scalar};

use super::flat::{heading, offset};
use super::rigid;
use crate::generated::{foot_on_plane, plane_equation};
use crate::{Circle, FlatPoint, PointPair, Sphere};
use crate::{Direction, EuclideanVector, Line, Plane, Point};

impl<T: Real> Project<Line<T>> for Point<T> {
    fn project_onto(self, line: Line<T>) -> Result<Self, Error> {
        finite(Self::new(line.nearest(self.position()?)?))
    }
}

impl<T: Real> Project<Plane<T>> for Point<T> {
    fn project_onto(self, plane: Plane<T>) -> Result<Self, Error> {
        let (_, weight) = heading(plane_equation(plane).0)?;
        finite(Self::new(rigid::unweighted(foot_on_plane(self.position()?, plane / weight))?))
    }
}

impl<T: Real> Project<Plane<T>> for Line<T> {
    fn project_onto(self, plane: Plane<T>) -> Result<Self, Error> {
        let normal = EuclideanVector::from_array(plane.normal()?);
        let rejection = (EuclideanVector::from_array(self.direction()?) ^ normal) | normal;
        if rejection.norm() <= tolerance() {
            return Err(Error::Degenerate);
        }
        Self::new(Point::new(self.point()?).project_onto(plane)?.position()?, rejection.to_array())
    }
}

impl<T: Real> Distance<Point<T>, T> for Point<T> {
    fn distance_to(self, other: Self) -> Result<T, Error> {
        rigid::length(offset(self.position()?, other.position()?).to_array())
    }
}

impl<T: Real> Distance<Line<T>, T> for Line<T> {
    fn distance_to(self, other: Self) -> Result<T, Error> {
        let plane = EuclideanVector::from_array(self.direction()?)
            ^ EuclideanVector::from_array(other.direction()?);
        let [a, b] = [self.point()?, other.point()?];
        let gap = rigid::length(offset(a, other.nearest(a)?).to_array())? * T::from_f64(0.5)
            + rigid::length(offset(b, self.nearest(b)?).to_array())? * T::from_f64(0.5);
        if rounding::is_parallel(plane.norm(), gap, largest(&[a, b])) {
            return Ok(gap);
        }
        let across = EuclideanVector::from_array(rigid::unit(plane.to_array())?.0);
        finite((offset(a, b) | across).abs())
    }
}

/// The sine and cosine of the angle between two unit vectors.
fn sin_cos<T: Real>(a: [T; 3], b: [T; 3]) -> Result<(T, T), Error> {
    let (a, b) = (EuclideanVector::from_array(a), EuclideanVector::from_array(b));
    Ok((rigid::length((a ^ b).to_array())?, a | b))
}

impl<T: Real> Angle<Line<T>, T> for Line<T> {
    fn angle_to(self, other: Self) -> Result<T, Error> {
        sin_cos(self.direction()?, other.direction()?).map(|(sin, cos)| sin.atan2(cos))
    }
}

impl<T: Real> Angle<Plane<T>, T> for Plane<T> {
    fn angle_to(self, other: Self) -> Result<T, Error> {
        sin_cos(self.normal()?, other.normal()?).map(|(sin, cos)| sin.atan2(cos))
    }
}

impl<T: Real> Angle<Plane<T>, T> for Line<T> {
    fn angle_to(self, plane: Plane<T>) -> Result<T, Error> {
        sin_cos(self.direction()?, plane.normal()?).map(|(sin, cos)| cos.abs().atan2(sin))
    }
}

impl<T: Real> Angle<Line<T>, T> for Plane<T> {
    fn angle_to(self, line: Line<T>) -> Result<T, Error> {
        line.angle_to(self)
    }
}

impl<T: Real> Distance<Line<T>, T> for Point<T> {
    fn distance_to(self, other: Line<T>) -> Result<T, Error> {
        self.distance_to(self.project_onto(other)?)
    }
}

impl<T: Real> Distance<Point<T>, T> for Line<T> {
    fn distance_to(self, point: Point<T>) -> Result<T, Error> {
        point.distance_to(self)
    }
}

impl<T: Real> Distance<Plane<T>, T> for Point<T> {
    fn distance_to(self, other: Plane<T>) -> Result<T, Error> {
        self.distance_to(self.project_onto(other)?)
    }
}

impl<T: Real> Distance<Point<T>, T> for Plane<T> {
    fn distance_to(self, point: Point<T>) -> Result<T, Error> {
        point.distance_to(self)
    }
}

impl<T: Real> Point<T> {
    /// The shortest distance to `other`. Lines that are parallel to within rounding count as parallel.
    ///
    /// ```
    /// use bladesmith::cga::*;
    ///
    /// let object = Point::new([4.0, 0.0, 1.0]);
    /// assert_eq!(object.distance_to(Point::new([4.0, 0.0, 3.0]))?, 2.0);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// `AtInfinity`, `Imaginary` or `NotFinite`.
    #[inline]
    pub fn distance_to<X>(self, other: X) -> Result<T, Error>
    where
        Self: Distance<X, T>,
    {
        Distance::distance_to(self, other)
    }

    /// The angle to `other` in radians: 0 to π, or 0 to π/2 between a line and a plane.
    ///
    /// ```
    /// use bladesmith::cga::{Line, Plane};
    /// use std::f64::consts::FRAC_PI_4;
    ///
    /// let (ramp, floor) = (Line::new([0.0; 3], [1.0, 0.0, 1.0])?, Plane::new([0.0, 0.0, 1.0], 0.0)?);
    /// assert!((ramp.angle_to(floor)? - FRAC_PI_4).abs() < 1e-12);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// `AtInfinity` or `NotFinite`; `Imaginary` for spheres that do not meet.
    #[inline]
    pub fn angle_to<X>(self, other: X) -> Result<T, Error>
    where
        Self: Angle<X, T>,
    {
        Angle::angle_to(self, other)
    }

    /// The orthogonal projection: for a point, the nearest point of `target`.
    ///
    /// ```
    /// use bladesmith::cga::{Plane, Point};
    ///
    /// let floor = Plane::new([0.0, 0.0, 1.0], 0.0)?;
    /// assert_eq!(Point::new([1.0, 2.0, 3.0]).project_onto(floor)?.position()?, [1.0, 2.0, 0.0]);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// `Degenerate` if it is not unique or collapses; `AtInfinity`, `Imaginary` or `NotFinite`.
    #[inline]
    pub fn project_onto<X>(self, target: X) -> Result<Self, Error>
    where
        Self: Project<X>,
    {
        Project::project_onto(self, target)
    }
}

impl<T: Real> Line<T> {
    /// The shortest distance to `other`. Lines that are parallel to within rounding count as parallel.
    ///
    /// ```
    /// use bladesmith::cga::*;
    ///
    /// let object = Line::new([0.0, 0.0, 0.0], [1.0, 0.0, 0.0])?;
    /// assert_eq!(object.distance_to(Point::new([4.0, 0.0, 3.0]))?, 3.0);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// `AtInfinity`, `Imaginary` or `NotFinite`.
    #[inline]
    pub fn distance_to<X>(self, other: X) -> Result<T, Error>
    where
        Self: Distance<X, T>,
    {
        Distance::distance_to(self, other)
    }

    /// The angle to `other` in radians: 0 to π, or 0 to π/2 between a line and a plane.
    ///
    /// ```
    /// use bladesmith::cga::{Line, Plane};
    /// use std::f64::consts::FRAC_PI_4;
    ///
    /// let (ramp, floor) = (Line::new([0.0; 3], [1.0, 0.0, 1.0])?, Plane::new([0.0, 0.0, 1.0], 0.0)?);
    /// assert!((ramp.angle_to(floor)? - FRAC_PI_4).abs() < 1e-12);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// `AtInfinity` or `NotFinite`; `Imaginary` for spheres that do not meet.
    #[inline]
    pub fn angle_to<X>(self, other: X) -> Result<T, Error>
    where
        Self: Angle<X, T>,
    {
        Angle::angle_to(self, other)
    }

    /// The orthogonal projection: for a point, the nearest point of `target`.
    ///
    /// ```
    /// use bladesmith::cga::{Plane, Point};
    ///
    /// let floor = Plane::new([0.0, 0.0, 1.0], 0.0)?;
    /// assert_eq!(Point::new([1.0, 2.0, 3.0]).project_onto(floor)?.position()?, [1.0, 2.0, 0.0]);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// `Degenerate` if it is not unique or collapses; `AtInfinity`, `Imaginary` or `NotFinite`.
    #[inline]
    pub fn project_onto<X>(self, target: X) -> Result<Self, Error>
    where
        Self: Project<X>,
    {
        Project::project_onto(self, target)
    }
}

impl<T: Real> Plane<T> {
    /// The shortest distance to `other`. Lines that are parallel to within rounding count as parallel.
    ///
    /// ```
    /// use bladesmith::cga::*;
    ///
    /// let object = Plane::new([1.0, 0.0, 0.0], 1.0)?;
    /// assert_eq!(object.distance_to(Point::new([4.0, 0.0, 3.0]))?, 3.0);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// `AtInfinity`, `Imaginary` or `NotFinite`.
    #[inline]
    pub fn distance_to<X>(self, other: X) -> Result<T, Error>
    where
        Self: Distance<X, T>,
    {
        Distance::distance_to(self, other)
    }

    /// The angle to `other` in radians: 0 to π, or 0 to π/2 between a line and a plane.
    ///
    /// ```
    /// use bladesmith::cga::{Line, Plane};
    /// use std::f64::consts::FRAC_PI_4;
    ///
    /// let (ramp, floor) = (Line::new([0.0; 3], [1.0, 0.0, 1.0])?, Plane::new([0.0, 0.0, 1.0], 0.0)?);
    /// assert!((ramp.angle_to(floor)? - FRAC_PI_4).abs() < 1e-12);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// `AtInfinity` or `NotFinite`; `Imaginary` for spheres that do not meet.
    #[inline]
    pub fn angle_to<X>(self, other: X) -> Result<T, Error>
    where
        Self: Angle<X, T>,
    {
        Angle::angle_to(self, other)
    }

    /// The orthogonal projection: for a point, the nearest point of `target`.
    ///
    /// ```
    /// use bladesmith::cga::{Plane, Point};
    ///
    /// let floor = Plane::new([0.0, 0.0, 1.0], 0.0)?;
    /// assert_eq!(Point::new([1.0, 2.0, 3.0]).project_onto(floor)?.position()?, [1.0, 2.0, 0.0]);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// `Degenerate` if it is not unique or collapses; `AtInfinity`, `Imaginary` or `NotFinite`.
    #[inline]
    pub fn project_onto<X>(self, target: X) -> Result<Self, Error>
    where
        Self: Project<X>,
    {
        Project::project_onto(self, target)
    }
}

impl<T: Real> Circle<T> {
    /// The shortest distance to `other`. Lines that are parallel to within rounding count as parallel.
    ///
    /// ```
    /// use bladesmith::cga::*;
    ///
    /// let object = Circle::new([0.0, 0.0, 0.0], [0.0, 0.0, 1.0], 4.0)?;
    /// assert_eq!(object.distance_to(Point::new([4.0, 0.0, 3.0]))?, 3.0);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// `AtInfinity`, `Imaginary` or `NotFinite`.
    #[inline]
    pub fn distance_to<X>(self, other: X) -> Result<T, Error>
    where
        Self: Distance<X, T>,
    {
        Distance::distance_to(self, other)
    }

    /// The angle to `other` in radians: 0 to π, or 0 to π/2 between a line and a plane.
    ///
    /// ```
    /// use bladesmith::cga::{Line, Plane};
    /// use std::f64::consts::FRAC_PI_4;
    ///
    /// let (ramp, floor) = (Line::new([0.0; 3], [1.0, 0.0, 1.0])?, Plane::new([0.0, 0.0, 1.0], 0.0)?);
    /// assert!((ramp.angle_to(floor)? - FRAC_PI_4).abs() < 1e-12);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// `AtInfinity` or `NotFinite`; `Imaginary` for spheres that do not meet.
    #[inline]
    pub fn angle_to<X>(self, other: X) -> Result<T, Error>
    where
        Self: Angle<X, T>,
    {
        Angle::angle_to(self, other)
    }

    /// The orthogonal projection: for a point, the nearest point of `target`.
    ///
    /// ```
    /// use bladesmith::cga::{Plane, Point};
    ///
    /// let floor = Plane::new([0.0, 0.0, 1.0], 0.0)?;
    /// assert_eq!(Point::new([1.0, 2.0, 3.0]).project_onto(floor)?.position()?, [1.0, 2.0, 0.0]);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// `Degenerate` if it is not unique or collapses; `AtInfinity`, `Imaginary` or `NotFinite`.
    #[inline]
    pub fn project_onto<X>(self, target: X) -> Result<Self, Error>
    where
        Self: Project<X>,
    {
        Project::project_onto(self, target)
    }
}

impl<T: Real> Sphere<T> {
    /// The shortest distance to `other`. Lines that are parallel to within rounding count as parallel.
    ///
    /// ```
    /// use bladesmith::cga::*;
    ///
    /// let object = Sphere::new([4.0, 0.0, 0.0], 1.0)?;
    /// assert_eq!(object.distance_to(Point::new([4.0, 0.0, 3.0]))?, 2.0);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// `AtInfinity`, `Imaginary` or `NotFinite`.
    #[inline]
    pub fn distance_to<X>(self, other: X) -> Result<T, Error>
    where
        Self: Distance<X, T>,
    {
        Distance::distance_to(self, other)
    }

    /// The angle to `other` in radians: 0 to π, or 0 to π/2 between a line and a plane.
    ///
    /// ```
    /// use bladesmith::cga::{Line, Plane};
    /// use std::f64::consts::FRAC_PI_4;
    ///
    /// let (ramp, floor) = (Line::new([0.0; 3], [1.0, 0.0, 1.0])?, Plane::new([0.0, 0.0, 1.0], 0.0)?);
    /// assert!((ramp.angle_to(floor)? - FRAC_PI_4).abs() < 1e-12);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// `AtInfinity` or `NotFinite`; `Imaginary` for spheres that do not meet.
    #[inline]
    pub fn angle_to<X>(self, other: X) -> Result<T, Error>
    where
        Self: Angle<X, T>,
    {
        Angle::angle_to(self, other)
    }

    /// The orthogonal projection: for a point, the nearest point of `target`.
    ///
    /// ```
    /// use bladesmith::cga::{Plane, Point};
    ///
    /// let floor = Plane::new([0.0, 0.0, 1.0], 0.0)?;
    /// assert_eq!(Point::new([1.0, 2.0, 3.0]).project_onto(floor)?.position()?, [1.0, 2.0, 0.0]);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// `Degenerate` if it is not unique or collapses; `AtInfinity`, `Imaginary` or `NotFinite`.
    #[inline]
    pub fn project_onto<X>(self, target: X) -> Result<Self, Error>
    where
        Self: Project<X>,
    {
        Project::project_onto(self, target)
    }
}

impl<T: Scalar> Point<T> {
    /// What the two have in common, also written `self & other`.
    ///
    /// ```
    /// use bladesmith::cga::{Line, Plane};
    ///
    /// let (ray, floor) = (Line::new([1.0, 2.0, 3.0], [0.0, 0.0, 1.0])?, Plane::new([0.0, 0.0, 1.0], 0.0)?);
    /// assert_eq!(ray.meet(floor).position()?, [1.0, 2.0, 0.0]);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    #[inline(always)]
    pub fn meet<X>(self, other: X) -> <Self as Regressive<X>>::Output
    where
        Self: Regressive<X>,
    {
        self.regressive(other)
    }

    /// The round or flat through both, also written `self ^ other`.
    ///
    /// ```
    /// use bladesmith::cga::{Line, Point};
    ///
    /// let rail = Line::new([0.0, 0.0, 3.0], [1.0, 0.0, 0.0])?;
    /// assert_eq!(rail.join(Point::new([1.0, 2.0, 3.0])).distance_to(Point::origin())?, 3.0);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    #[inline(always)]
    pub fn join<X>(self, other: X) -> <Self as Outer<X>>::Output
    where
        Self: Outer<X>,
    {
        self.outer(other)
    }
}

impl<T: Scalar> Direction<T> {
    /// What the two have in common, also written `self & other`.
    ///
    /// ```
    /// use bladesmith::cga::{Line, Plane};
    ///
    /// let (ray, floor) = (Line::new([1.0, 2.0, 3.0], [0.0, 0.0, 1.0])?, Plane::new([0.0, 0.0, 1.0], 0.0)?);
    /// assert_eq!(ray.meet(floor).position()?, [1.0, 2.0, 0.0]);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    #[inline(always)]
    pub fn meet<X>(self, other: X) -> <Self as Regressive<X>>::Output
    where
        Self: Regressive<X>,
    {
        self.regressive(other)
    }

    /// The round or flat through both, also written `self ^ other`.
    ///
    /// ```
    /// use bladesmith::cga::{Line, Point};
    ///
    /// let rail = Line::new([0.0, 0.0, 3.0], [1.0, 0.0, 0.0])?;
    /// assert_eq!(rail.join(Point::new([1.0, 2.0, 3.0])).distance_to(Point::origin())?, 3.0);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    #[inline(always)]
    pub fn join<X>(self, other: X) -> <Self as Outer<X>>::Output
    where
        Self: Outer<X>,
    {
        self.outer(other)
    }
}

impl<T: Scalar> Line<T> {
    /// What the two have in common, also written `self & other`.
    ///
    /// ```
    /// use bladesmith::cga::{Line, Plane};
    ///
    /// let (ray, floor) = (Line::new([1.0, 2.0, 3.0], [0.0, 0.0, 1.0])?, Plane::new([0.0, 0.0, 1.0], 0.0)?);
    /// assert_eq!(ray.meet(floor).position()?, [1.0, 2.0, 0.0]);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    #[inline(always)]
    pub fn meet<X>(self, other: X) -> <Self as Regressive<X>>::Output
    where
        Self: Regressive<X>,
    {
        self.regressive(other)
    }

    /// The round or flat through both, also written `self ^ other`.
    ///
    /// ```
    /// use bladesmith::cga::{Line, Point};
    ///
    /// let rail = Line::new([0.0, 0.0, 3.0], [1.0, 0.0, 0.0])?;
    /// assert_eq!(rail.join(Point::new([1.0, 2.0, 3.0])).distance_to(Point::origin())?, 3.0);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    #[inline(always)]
    pub fn join<X>(self, other: X) -> <Self as Outer<X>>::Output
    where
        Self: Outer<X>,
    {
        self.outer(other)
    }
}

impl<T: Scalar> Plane<T> {
    /// What the two have in common, also written `self & other`.
    ///
    /// ```
    /// use bladesmith::cga::{Line, Plane};
    ///
    /// let (ray, floor) = (Line::new([1.0, 2.0, 3.0], [0.0, 0.0, 1.0])?, Plane::new([0.0, 0.0, 1.0], 0.0)?);
    /// assert_eq!(ray.meet(floor).position()?, [1.0, 2.0, 0.0]);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    #[inline(always)]
    pub fn meet<X>(self, other: X) -> <Self as Regressive<X>>::Output
    where
        Self: Regressive<X>,
    {
        self.regressive(other)
    }

    /// The round or flat through both, also written `self ^ other`.
    ///
    /// ```
    /// use bladesmith::cga::{Line, Point};
    ///
    /// let rail = Line::new([0.0, 0.0, 3.0], [1.0, 0.0, 0.0])?;
    /// assert_eq!(rail.join(Point::new([1.0, 2.0, 3.0])).distance_to(Point::origin())?, 3.0);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    #[inline(always)]
    pub fn join<X>(self, other: X) -> <Self as Outer<X>>::Output
    where
        Self: Outer<X>,
    {
        self.outer(other)
    }
}

impl<T: Scalar> PointPair<T> {
    /// What the two have in common, also written `self & other`.
    ///
    /// ```
    /// use bladesmith::cga::{Line, Plane};
    ///
    /// let (ray, floor) = (Line::new([1.0, 2.0, 3.0], [0.0, 0.0, 1.0])?, Plane::new([0.0, 0.0, 1.0], 0.0)?);
    /// assert_eq!(ray.meet(floor).position()?, [1.0, 2.0, 0.0]);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    #[inline(always)]
    pub fn meet<X>(self, other: X) -> <Self as Regressive<X>>::Output
    where
        Self: Regressive<X>,
    {
        self.regressive(other)
    }

    /// The round or flat through both, also written `self ^ other`.
    ///
    /// ```
    /// use bladesmith::cga::{Line, Point};
    ///
    /// let rail = Line::new([0.0, 0.0, 3.0], [1.0, 0.0, 0.0])?;
    /// assert_eq!(rail.join(Point::new([1.0, 2.0, 3.0])).distance_to(Point::origin())?, 3.0);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    #[inline(always)]
    pub fn join<X>(self, other: X) -> <Self as Outer<X>>::Output
    where
        Self: Outer<X>,
    {
        self.outer(other)
    }
}

impl<T: Scalar> FlatPoint<T> {
    /// What the two have in common, also written `self & other`.
    ///
    /// ```
    /// use bladesmith::cga::{Line, Plane};
    ///
    /// let (ray, floor) = (Line::new([1.0, 2.0, 3.0], [0.0, 0.0, 1.0])?, Plane::new([0.0, 0.0, 1.0], 0.0)?);
    /// assert_eq!(ray.meet(floor).position()?, [1.0, 2.0, 0.0]);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    #[inline(always)]
    pub fn meet<X>(self, other: X) -> <Self as Regressive<X>>::Output
    where
        Self: Regressive<X>,
    {
        self.regressive(other)
    }

    /// The round or flat through both, also written `self ^ other`.
    ///
    /// ```
    /// use bladesmith::cga::{Line, Point};
    ///
    /// let rail = Line::new([0.0, 0.0, 3.0], [1.0, 0.0, 0.0])?;
    /// assert_eq!(rail.join(Point::new([1.0, 2.0, 3.0])).distance_to(Point::origin())?, 3.0);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    #[inline(always)]
    pub fn join<X>(self, other: X) -> <Self as Outer<X>>::Output
    where
        Self: Outer<X>,
    {
        self.outer(other)
    }
}

impl<T: Scalar> Circle<T> {
    /// What the two have in common, also written `self & other`.
    ///
    /// ```
    /// use bladesmith::cga::{Line, Plane};
    ///
    /// let (ray, floor) = (Line::new([1.0, 2.0, 3.0], [0.0, 0.0, 1.0])?, Plane::new([0.0, 0.0, 1.0], 0.0)?);
    /// assert_eq!(ray.meet(floor).position()?, [1.0, 2.0, 0.0]);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    #[inline(always)]
    pub fn meet<X>(self, other: X) -> <Self as Regressive<X>>::Output
    where
        Self: Regressive<X>,
    {
        self.regressive(other)
    }

    /// The round or flat through both, also written `self ^ other`.
    ///
    /// ```
    /// use bladesmith::cga::{Line, Point};
    ///
    /// let rail = Line::new([0.0, 0.0, 3.0], [1.0, 0.0, 0.0])?;
    /// assert_eq!(rail.join(Point::new([1.0, 2.0, 3.0])).distance_to(Point::origin())?, 3.0);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    #[inline(always)]
    pub fn join<X>(self, other: X) -> <Self as Outer<X>>::Output
    where
        Self: Outer<X>,
    {
        self.outer(other)
    }
}

impl<T: Scalar> Sphere<T> {
    /// What the two have in common, also written `self & other`.
    ///
    /// ```
    /// use bladesmith::cga::{Line, Plane};
    ///
    /// let (ray, floor) = (Line::new([1.0, 2.0, 3.0], [0.0, 0.0, 1.0])?, Plane::new([0.0, 0.0, 1.0], 0.0)?);
    /// assert_eq!(ray.meet(floor).position()?, [1.0, 2.0, 0.0]);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    #[inline(always)]
    pub fn meet<X>(self, other: X) -> <Self as Regressive<X>>::Output
    where
        Self: Regressive<X>,
    {
        self.regressive(other)
    }

    /// The round or flat through both, also written `self ^ other`.
    ///
    /// ```
    /// use bladesmith::cga::{Line, Point};
    ///
    /// let rail = Line::new([0.0, 0.0, 3.0], [1.0, 0.0, 0.0])?;
    /// assert_eq!(rail.join(Point::new([1.0, 2.0, 3.0])).distance_to(Point::origin())?, 3.0);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    #[inline(always)]
    pub fn join<X>(self, other: X) -> <Self as Outer<X>>::Output
    where
        Self: Outer<X>,
    {
        self.outer(other)
    }
}
