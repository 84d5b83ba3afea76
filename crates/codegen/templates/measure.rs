//! Meets, joins, projections, distances and angles.

use bladesmith_core::ops::{Angle, Distance, Outer, Project, Regressive};
use bladesmith_core::support::{finite, largest, rounding, tolerance};
use bladesmith_core::{Error, Real, Scalar};

use super::flat::{heading, offset};
use super::rigid;
use crate::generated::{foot_on_plane, plane_equation};
//% if cga
use crate::{Circle, FlatPoint, PointPair, Sphere};
//% end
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

//% for FLAT in Line; Plane
impl<T: Real> Distance<FLAT<T>, T> for Point<T> {
    fn distance_to(self, other: FLAT<T>) -> Result<T, Error> {
        self.distance_to(self.project_onto(other)?)
    }
}

impl<T: Real> Distance<Point<T>, T> for FLAT<T> {
    fn distance_to(self, point: Point<T>) -> Result<T, Error> {
        point.distance_to(self)
    }
}

//% end
//% for OBJECT | SAMPLE | DISTANCE in
//%   Point | new([4.0, 0.0, 1.0]) | 2.0
//%   Line | new([0.0, 0.0, 0.0], [1.0, 0.0, 0.0])? | 3.0
//%   Plane | new([1.0, 0.0, 0.0], 1.0)? | 3.0
//%   cga: Circle | new([0.0, 0.0, 0.0], [0.0, 0.0, 1.0], 4.0)? | 3.0
//%   cga: Sphere | new([4.0, 0.0, 0.0], 1.0)? | 2.0
impl<T: Real> OBJECT<T> {
    /// The shortest distance to `other`. Lines that are parallel to within rounding count as parallel.
    ///
    /// ```
    /// use bladesmith::ALGEBRA::*;
    ///
    /// let object = OBJECT::SAMPLE;
    /// assert_eq!(object.distance_to(Point::new([4.0, 0.0, 3.0]))?, DISTANCE);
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
    /// use bladesmith::ALGEBRA::{Line, Plane};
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
    /// use bladesmith::ALGEBRA::{Plane, Point};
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

//% end
//% for OBJECT in Point; Direction; Line; Plane
//%   cga: PointPair; FlatPoint; Circle; Sphere
//% for MEET | MEET_METHOD | MEET_SIGN | JOIN | JOIN_METHOD | JOIN_SIGN | JOINED in
//%   cga: Regressive | regressive | & | Outer | outer | ^ | round or flat
//%   pga: Outer | outer | ^ | Regressive | regressive | & | flat
impl<T: Scalar> OBJECT<T> {
    /// What the two have in common, also written `self MEET_SIGN other`.
    ///
    /// ```
    /// use bladesmith::ALGEBRA::{Line, Plane};
    ///
    /// let (ray, floor) = (Line::new([1.0, 2.0, 3.0], [0.0, 0.0, 1.0])?, Plane::new([0.0, 0.0, 1.0], 0.0)?);
    /// assert_eq!(ray.meet(floor).position()?, [1.0, 2.0, 0.0]);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    #[inline(always)]
    pub fn meet<X>(self, other: X) -> <Self as MEET<X>>::Output
    where
        Self: MEET<X>,
    {
        self.MEET_METHOD(other)
    }

    /// The JOINED through both, also written `self JOIN_SIGN other`.
    ///
    /// ```
    /// use bladesmith::ALGEBRA::{Line, Point};
    ///
    /// let rail = Line::new([0.0, 0.0, 3.0], [1.0, 0.0, 0.0])?;
    /// assert_eq!(rail.join(Point::new([1.0, 2.0, 3.0])).distance_to(Point::origin())?, 3.0);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    #[inline(always)]
    pub fn join<X>(self, other: X) -> <Self as JOIN<X>>::Output
    where
        Self: JOIN<X>,
    {
        self.JOIN_METHOD(other)
    }
}

//% end
//% end
