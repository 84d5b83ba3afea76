//! Dual objects from and to plain geometry, by way of the objects they are the duals of.

use bladesmith_core::{Error, Real, Scalar};

use crate::{
    Circle, DualCircle, DualFlatPoint, DualLine, DualPlane, DualPoint, DualPointPair, DualSphere,
    FlatPoint, Line, Plane, Point, PointPair, Sphere,
};

impl<T: Scalar> DualPoint<T> {
    /// The dual of [`Point::new`].
    ///
    /// ```
    /// let dual = bladesmith::cga::DualPoint::new([1.0, 2.0, 3.0]);
    /// assert_eq!(dual.position()?, [1.0, 2.0, 3.0]);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    #[inline(always)]
    pub fn new(position: [T; 3]) -> Self {
        Point::new(position).dual()
    }
}

impl<T: Scalar> DualFlatPoint<T> {
    /// The dual of [`FlatPoint::new`].
    ///
    /// ```
    /// let dual = bladesmith::cga::DualFlatPoint::new([1.0, 2.0, 3.0]);
    /// assert_eq!(dual.position()?, [1.0, 2.0, 3.0]);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    #[inline(always)]
    pub fn new(position: [T; 3]) -> Self {
        FlatPoint::new(position).dual()
    }
}

impl<T: Real> DualPointPair<T> {
    /// The dual of [`PointPair::new`].
    ///
    /// ```
    /// let dual = bladesmith::cga::DualPointPair::new([1.0, 2.0, 3.0], [0.0, 0.0, 1.0], 2.0)?;
    /// assert_eq!(dual.ends()?, [[1.0, 2.0, 1.0], [1.0, 2.0, 5.0]]);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`PointPair::new`].
    pub fn new(center: [T; 3], direction: [T; 3], radius: T) -> Result<Self, Error> {
        PointPair::new(center, direction, radius).map(PointPair::dual)
    }

    /// The dual of [`PointPair::with_radius_squared`].
    ///
    /// ```
    /// let dual = bladesmith::cga::DualPointPair::with_radius_squared([0.0; 3], [0.0, 0.0, 1.0], -4.0)?;
    /// assert_eq!(dual.radius_squared()?, -4.0);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`PointPair::with_radius_squared`].
    pub fn with_radius_squared(
        center: [T; 3],
        direction: [T; 3],
        radius_squared: T,
    ) -> Result<Self, Error> {
        PointPair::with_radius_squared(center, direction, radius_squared).map(PointPair::dual)
    }

    /// The dual of [`PointPair::through`].
    ///
    /// ```
    /// let dual = bladesmith::cga::DualPointPair::through([0.0; 3], [4.0, 0.0, 0.0])?;
    /// assert_eq!(dual.center()?, [2.0, 0.0, 0.0]);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`PointPair::through`].
    pub fn through(a: [T; 3], b: [T; 3]) -> Result<Self, Error> {
        PointPair::through(a, b).map(PointPair::dual)
    }

    /// The unit direction from the first end to the second; see [`PointPair::direction`].
    ///
    /// ```
    /// let dual = bladesmith::cga::DualPointPair::new([0.0; 3], [0.0, 0.0, 1.0], 2.0)?;
    /// assert_eq!(dual.direction()?, [0.0, 0.0, 1.0]);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`PointPair::direction`].
    pub fn direction(self) -> Result<[T; 3], Error> {
        self.undual().direction()
    }

    /// The two xyz ends, in order; see [`PointPair::ends`].
    ///
    /// ```
    /// let dual = bladesmith::cga::DualPointPair::new([0.0; 3], [0.0, 0.0, 1.0], 2.0)?;
    /// assert_eq!(dual.ends()?, [[0.0, 0.0, -2.0], [0.0, 0.0, 2.0]]);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`PointPair::ends`].
    pub fn ends(self) -> Result<[[T; 3]; 2], Error> {
        self.undual().ends()
    }
}

impl<T: Scalar> DualPointPair<T> {
    /// The ends, for lanes; see [`PointPair::ends_masked`].
    ///
    /// ```
    /// let dual = bladesmith::cga::DualPointPair::new([0.0; 3], [0.0, 0.0, 1.0], 2.0)?;
    /// assert_eq!(dual.ends_masked(), ([[0.0, 0.0, -2.0], [0.0, 0.0, 2.0]], true));
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    #[inline(always)]
    pub fn ends_masked(self) -> ([[T; 3]; 2], T::Mask) {
        self.undual().ends_masked()
    }
}

impl<T: Real> DualLine<T> {
    /// The dual of [`Line::new`].
    ///
    /// ```
    /// let dual = bladesmith::cga::DualLine::new([1.0, 2.0, 3.0], [0.0, 0.0, 1.0])?;
    /// assert_eq!(dual.point()?, [1.0, 2.0, 0.0]);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`Line::new`].
    pub fn new(point: [T; 3], direction: [T; 3]) -> Result<Self, Error> {
        Line::new(point, direction).map(Line::dual)
    }

    /// The dual of [`Line::through`].
    ///
    /// ```
    /// let dual = bladesmith::cga::DualLine::through([1.0, 2.0, 3.0], [1.0, 2.0, 7.0])?;
    /// assert_eq!(dual.direction()?, [0.0, 0.0, 1.0]);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`Line::through`].
    pub fn through(a: [T; 3], b: [T; 3]) -> Result<Self, Error> {
        Line::through(a, b).map(Line::dual)
    }
}

impl<T: Real> DualCircle<T> {
    /// The dual of [`Circle::new`].
    ///
    /// ```
    /// let dual = bladesmith::cga::DualCircle::new([1.0, 2.0, 3.0], [0.0, 0.0, 1.0], 2.0)?;
    /// assert_eq!((dual.center()?, dual.radius()?), ([1.0, 2.0, 3.0], 2.0));
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`Circle::new`].
    pub fn new(center: [T; 3], normal: [T; 3], radius: T) -> Result<Self, Error> {
        Circle::new(center, normal, radius).map(Circle::dual)
    }

    /// The dual of [`Circle::with_radius_squared`].
    ///
    /// ```
    /// let dual = bladesmith::cga::DualCircle::with_radius_squared([0.0; 3], [0.0, 0.0, 1.0], -4.0)?;
    /// assert_eq!(dual.radius_squared()?, -4.0);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`Circle::with_radius_squared`].
    pub fn with_radius_squared(
        center: [T; 3],
        normal: [T; 3],
        radius_squared: T,
    ) -> Result<Self, Error> {
        Circle::with_radius_squared(center, normal, radius_squared).map(Circle::dual)
    }

    /// The dual of [`Circle::through`].
    ///
    /// ```
    /// let dual = bladesmith::cga::DualCircle::through([2.0, 0.0, 0.0], [0.0, 2.0, 0.0], [-2.0, 0.0, 0.0])?;
    /// assert_eq!(dual.radius()?, 2.0);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`Circle::through`].
    pub fn through(a: [T; 3], b: [T; 3], c: [T; 3]) -> Result<Self, Error> {
        Circle::through(a, b, c).map(Circle::dual)
    }

    /// The unit normal; see [`Circle::normal`].
    ///
    /// ```
    /// let dual = bladesmith::cga::DualCircle::new([0.0; 3], [0.0, 0.0, 1.0], 2.0)?;
    /// assert_eq!(dual.normal()?, [0.0, 0.0, 1.0]);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`Circle::normal`].
    pub fn normal(self) -> Result<[T; 3], Error> {
        self.undual().normal()
    }
}

impl<T: Scalar> DualCircle<T> {
    /// The plane the circle lies in; see [`Circle::plane`].
    ///
    /// ```
    /// let dual = bladesmith::cga::DualCircle::new([1.0, 2.0, 3.0], [0.0, 0.0, 1.0], 2.0)?;
    /// assert_eq!(dual.plane().distance()?, 3.0);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    #[inline(always)]
    pub fn plane(self) -> Plane<T> {
        self.undual().plane()
    }
}

impl<T: Real> DualPlane<T> {
    /// The dual of [`Plane::new`].
    ///
    /// ```
    /// let dual = bladesmith::cga::DualPlane::new([0.0, 0.0, 1.0], 3.0)?;
    /// assert_eq!(dual.to_array(), [0.0, 0.0, 1.0, 3.0]);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`Plane::new`].
    pub fn new(normal: [T; 3], distance: T) -> Result<Self, Error> {
        Plane::new(normal, distance).map(Plane::dual)
    }

    /// The dual of [`Plane::from_point_normal`].
    ///
    /// ```
    /// let dual = bladesmith::cga::DualPlane::from_point_normal([1.0, 2.0, 3.0], [0.0, 0.0, 1.0])?;
    /// assert_eq!(dual.distance()?, 3.0);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`Plane::from_point_normal`].
    pub fn from_point_normal(point: [T; 3], normal: [T; 3]) -> Result<Self, Error> {
        Plane::from_point_normal(point, normal).map(Plane::dual)
    }

    /// The dual of [`Plane::through`].
    ///
    /// ```
    /// let dual = bladesmith::cga::DualPlane::through([2.0, 0.0, 0.0], [0.0, 2.0, 0.0], [-2.0, 0.0, 0.0])?;
    /// assert_eq!(dual.normal()?, [0.0, 0.0, 1.0]);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`Plane::through`].
    pub fn through(a: [T; 3], b: [T; 3], c: [T; 3]) -> Result<Self, Error> {
        Plane::through(a, b, c).map(Plane::dual)
    }
}

impl<T: Real> DualSphere<T> {
    /// The dual of [`Sphere::new`]. Its norm is 1, whereas
    /// [`DualSphere::with_radius_squared`] gives weight 1.
    ///
    /// ```
    /// let dual = bladesmith::cga::DualSphere::new([1.0, 2.0, 3.0], 2.0)?;
    /// assert_eq!((dual.center()?, dual.radius()?, dual.norm()), ([1.0, 2.0, 3.0], 2.0, 1.0));
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`Sphere::new`].
    pub fn new(center: [T; 3], radius: T) -> Result<Self, Error> {
        Sphere::new(center, radius).map(Sphere::dual)
    }

    /// The dual of [`Sphere::through`].
    ///
    /// ```
    /// let dual = bladesmith::cga::DualSphere::through([2.0, 0.0, 0.0], [0.0, 2.0, 0.0], [-2.0, 0.0, 0.0], [0.0, 0.0, 2.0])?;
    /// assert_eq!(dual.radius()?, 2.0);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`Sphere::through`].
    pub fn through(a: [T; 3], b: [T; 3], c: [T; 3], d: [T; 3]) -> Result<Self, Error> {
        Sphere::through(a, b, c, d).map(Sphere::dual)
    }
}
