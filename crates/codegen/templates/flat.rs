//! Lines and planes, from and to plain geometry.

use bladesmith_core::support::{finite, largest, rounding};
use bladesmith_core::{Error, Real};

use super::rigid;
use super::triangle::Triangle;
use crate::generated::{foot_on_line, line_direction, line_through, plane_equation, plane_with};
use crate::{EuclideanVector, Line, Plane, Point};

/// An object that passes this many times nearer the origin than the point it is built from has a
/// moment that is partly rounding. That part is taken out, so that the result is still a blade.
pub(crate) const CANCELLED: f64 = 64.0;

/// `to - from`.
pub(crate) fn offset<T: Real>(from: [T; 3], to: [T; 3]) -> EuclideanVector<T> {
    EuclideanVector::from_array(to) - EuclideanVector::from_array(from)
}

/// As `rigid::unit`, for a direction that is zero only when its object is at infinity.
pub(crate) fn heading<T: Real>(direction: [T; 3]) -> Result<([T; 3], T), Error> {
    rigid::unit(finite(direction)?).map_err(|_| Error::AtInfinity)
}

impl<T: Real> Line<T> {
    /// The unit line through `point` along `direction`.
    ///
    /// ```
    /// use bladesmith::ALGEBRA::Line;
    ///
    /// let line = Line::new([1.0, 2.0, 3.0], [0.0, 0.0, 5.0])?;
    /// assert_eq!((line.point()?, line.direction()?), ([1.0, 2.0, 0.0], [0.0, 0.0, 1.0]));
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// `ZeroDirection` or `NotFinite`.
    pub fn new(point: [T; 3], direction: [T; 3]) -> Result<Self, Error> {
        let (direction, _) = rigid::unit(direction)?;
        let [point, along] = [point, direction].map(EuclideanVector::from_array);
        let foot = point - along * (point | along);
        let is_cancelled = largest(&foot) * T::from_f64(CANCELLED) < largest(&point);
        finite(line_through(if is_cancelled { foot } else { point }.to_array(), direction))
    }

    /// The unit line directed from `a` to `b`.
    ///
    /// ```
    /// use bladesmith::ALGEBRA::Line;
    ///
    /// assert_eq!(Line::through([1.0, 2.0, 3.0], [1.0, 2.0, 7.0]), Line::new([1.0, 2.0, 3.0], [0.0, 0.0, 1.0]));
    /// ```
    ///
    /// # Errors
    /// `ZeroDirection` if they coincide; `NotFinite`.
    pub fn through(a: [T; 3], b: [T; 3]) -> Result<Self, Error> {
        Self::new(a, offset(a, b).to_array())
    }

    /// The unit direction.
    ///
    /// ```
    /// use bladesmith::ALGEBRA::Line;
    ///
    /// assert_eq!(Line::through([1.0, 2.0, 3.0], [1.0, 0.0, 3.0])?.direction()?, [0.0, -1.0, 0.0]);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// `AtInfinity`, as for the meet of parallel planes; `NotFinite`.
    pub fn direction(self) -> Result<[T; 3], Error> {
        Ok(self.heading()?.0)
    }

    /// The point of the line nearest the origin.
    ///
    /// ```
    /// use bladesmith::ALGEBRA::Line;
    ///
    /// assert_eq!(Line::new([1.0, 2.0, 3.0], [1.0, 0.0, 0.0])?.point()?, [0.0, 2.0, 3.0]);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// `AtInfinity` or `NotFinite`.
    pub fn point(self) -> Result<[T; 3], Error> {
        self.nearest([T::zero(); 3])
    }

    /// The unit direction and the weight.
    fn heading(self) -> Result<([T; 3], T), Error> {
        let (direction, weight) = heading(line_direction(finite(self)?))?;
        if rounding::is_at_infinity(weight, largest(&self)) {
            return Err(Error::AtInfinity);
        }
        Ok((direction, weight))
    }

    pub(super) fn nearest(self, position: [T; 3]) -> Result<[T; 3], Error> {
        let (_, weight) = self.heading()?;
        rigid::unweighted(foot_on_line(position, self / weight))
    }
}

impl<T: Real> Plane<T> {
    /// The unit plane at the signed `distance` from the origin along `normal`, whose
    /// length does not matter.
    ///
    /// ```
    /// use bladesmith::ALGEBRA::Plane;
    ///
    /// let plane = Plane::new([0.0, 0.0, 5.0], 2.0)?;
    /// assert_eq!((plane.normal()?, plane.distance()?), ([0.0, 0.0, 1.0], 2.0));
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// `ZeroDirection` or `NotFinite`.
    pub fn new(normal: [T; 3], distance: T) -> Result<Self, Error> {
        Ok(plane_with(rigid::unit(normal)?.0, finite(distance)?))
    }

    /// The unit plane through `point` with this normal.
    ///
    /// ```
    /// use bladesmith::ALGEBRA::Plane;
    ///
    /// assert_eq!(Plane::from_point_normal([1.0, 2.0, 3.0], [0.0, 0.0, 1.0]), Plane::new([0.0, 0.0, 1.0], 3.0));
    /// ```
    ///
    /// # Errors
    /// `ZeroDirection` or `NotFinite`.
    pub fn from_point_normal(point: [T; 3], normal: [T; 3]) -> Result<Self, Error> {
        let (normal, _) = rigid::unit(normal)?;
        finite(plane_with(
            normal,
            EuclideanVector::from_array(normal) | EuclideanVector::from_array(point),
        ))
    }

    /// The unit plane through three points, which run anticlockwise about its normal.
    ///
    /// ```
    /// use bladesmith::ALGEBRA::Plane;
    ///
    /// let plane = Plane::through([0.0, 0.0, 2.0], [1.0, 0.0, 2.0], [0.0, 1.0, 2.0])?;
    /// assert_eq!(plane, Plane::new([0.0, 0.0, 1.0], 2.0)?);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// `Degenerate` if they are collinear, to within their rounding; `NotFinite`.
    pub fn through(a: [T; 3], b: [T; 3], c: [T; 3]) -> Result<Self, Error> {
        let triangle = Triangle::new([a, b, c])?;
        Self::from_point_normal(triangle.corner, triangle.area.to_array())
    }

    /// The unit normal.
    ///
    /// ```
    /// use bladesmith::ALGEBRA::Plane;
    ///
    /// assert_eq!(Plane::new([0.0, -3.0, 0.0], 1.0)?.normal()?, [0.0, -1.0, 0.0]);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// `AtInfinity` or `NotFinite`.
    pub fn normal(self) -> Result<[T; 3], Error> {
        Ok(heading(plane_equation(self).0)?.0)
    }

    /// The signed distance from the origin, along the normal.
    ///
    /// ```
    /// use bladesmith::ALGEBRA::Plane;
    ///
    /// assert_eq!(Plane::from_point_normal([1.0, 2.0, 3.0], [0.0, -1.0, 0.0])?.distance()?, -2.0);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// `AtInfinity` or `NotFinite`.
    pub fn distance(self) -> Result<T, Error> {
        let (normal, distance) = plane_equation(self);
        finite(distance / heading(normal)?.1)
    }

    /// How far `point` is from the plane: positive on the side the normal points to.
    ///
    /// ```
    /// use bladesmith::ALGEBRA::{Plane, Point};
    ///
    /// let ceiling = Plane::new([0.0, 0.0, 1.0], 5.0)?;
    /// assert_eq!(ceiling.signed_distance_to(Point::new([1.0, 2.0, 3.0]))?, -2.0);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// `AtInfinity` or `NotFinite`.
    pub fn signed_distance_to(self, point: Point<T>) -> Result<T, Error> {
        let along = EuclideanVector::from_array(self.normal()?)
            | EuclideanVector::from_array(point.position()?);
        finite(along - self.distance()?)
    }
}
