//! Point pairs, circles and spheres, from and to plain geometry.
//!
//! A round at distance D from the origin holds its radius r only to about `eps (D / r)²`. Subtract
//! a nearby origin from the geometry first if that matters; `plain::Object` does so by itself.

use bladesmith_core::support::{finite, masked, rounding};
use bladesmith_core::{Error, Real, Scalar};

use crate::ball::Ball;
use crate::generated::{dual_sphere, equator, round_parts};
use crate::shared::flat::{heading, offset};
use crate::shared::rigid;
use crate::{
    Bivector, Circle, DualCircle, DualSphere, EuclideanVector, Infinity, Plane, PointPair, Sphere,
    Vector, through,
};

/// What a unit round is divided by.
fn size<T: Real>(radius_squared: T) -> Result<T, Error> {
    Ok(rigid::positive(radius_squared.abs())?.sqrt())
}

/// The dual sphere of this radius, real or imaginary, and what to divide it by for a unit one.
fn sphere_about<T: Real>(
    center: [T; 3],
    radius: T,
    is_real: bool,
) -> Result<(Vector<T>, T), Error> {
    finite(rigid::positive(radius)? * radius)?;
    if radius < T::from_f64(T::MIN_POSITIVE) {
        return Err(Error::Underflow);
    }
    let weight = if radius < rounding::tiny() { T::one() / radius } else { T::one() };
    let [x, y, z] = center.map(T::abs);
    let [most, y, z] = if x >= y && x >= z {
        [x, y, z]
    } else if y >= z {
        [y, z, x]
    } else {
        [z, x, y]
    };
    // As a product, the difference of squares keeps its digits if the sphere passes near the origin.
    let first = match is_real {
        true => (most - radius) * weight * (most + radius),
        false => most * weight * most + radius * weight * radius,
    };
    let power = (first + y * weight * y + z * weight * z) * T::from_f64(0.5);
    let [x, y, z] = center.map(|x| x * weight);
    Ok((Vector::from_array([x, y, z, weight, power]), radius * weight))
}

/// The unit bivector where that sphere is cut by the plane through its centre.
fn equator_about<T: Real>(
    (center, normal): ([T; 3], [T; 3]),
    radius: T,
    is_real: bool,
) -> Result<Bivector<T>, Error> {
    let (sphere, size) = sphere_about(center, radius, is_real)?;
    finite((sphere ^ Plane::from_point_normal(center, normal)?.dual()).part::<Bivector<T>>() / size)
}

impl<T: Real> PointPair<T> {
    /// The unit pair from `center - radius direction` to `center + radius direction`.
    ///
    /// ```
    /// use bladesmith::cga::PointPair;
    ///
    /// let pair = PointPair::new([1.0, 2.0, 3.0], [0.0, 0.0, 1.0], 2.0)?;
    /// assert_eq!(pair.ends()?, [[1.0, 2.0, 1.0], [1.0, 2.0, 5.0]]);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// `NotPositive`, `ZeroDirection`, `NotFinite` or `Underflow`.
    pub fn new(center: [T; 3], direction: [T; 3], radius: T) -> Result<Self, Error> {
        equator_about((center, direction), radius, false).map(Self::new_unchecked)
    }

    /// Like [`PointPair::new`]; a negative `radius_squared` gives an imaginary pair.
    ///
    /// ```
    /// use bladesmith::Error;
    /// use bladesmith::cga::PointPair;
    ///
    /// let pair = PointPair::with_radius_squared([1.0, 2.0, 3.0], [0.0, 0.0, 1.0], -4.0)?;
    /// assert_eq!((pair.center()?, pair.ends()), ([1.0, 2.0, 3.0], Err(Error::Imaginary)));
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// `NotPositive` for zero; `ZeroDirection` or `NotFinite`.
    pub fn with_radius_squared(
        center: [T; 3],
        direction: [T; 3],
        radius_squared: T,
    ) -> Result<Self, Error> {
        let blade = equator(center, rigid::unit(direction)?.0, -radius_squared);
        finite(Self::new_unchecked(blade / size(radius_squared)?))
    }

    /// The unit pair from `a` to `b`.
    ///
    /// ```
    /// use bladesmith::cga::PointPair;
    ///
    /// let pair = PointPair::through([0.0; 3], [4.0, 0.0, 0.0])?;
    /// assert_eq!((pair.center()?, pair.radius()?), ([2.0, 0.0, 0.0], 2.0));
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// `ZeroDirection` if they coincide; `NotFinite`.
    pub fn through(a: [T; 3], b: [T; 3]) -> Result<Self, Error> {
        let half = offset(a, b) * T::from_f64(0.5);
        let [center, half] =
            [EuclideanVector::from_array(a) + half, half].map(EuclideanVector::to_array);
        Self::new(center, half, rigid::unit(half)?.1)
    }

    /// The unit direction from the first end to the second.
    ///
    /// ```
    /// use bladesmith::cga::Point;
    ///
    /// assert_eq!((Point::origin() ^ Point::new([0.0, 0.0, 2.0])).direction()?, [0.0, 0.0, 1.0]);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// `AtInfinity` for a flat point; `NotFinite`.
    pub fn direction(self) -> Result<[T; 3], Error> {
        Ok(heading(round_parts(self.into()).0)?.0)
    }

    /// The two xyz ends, in order. For `line & sphere` they are where the line enters and leaves.
    ///
    /// ```
    /// use bladesmith::cga::{Line, Sphere};
    ///
    /// let hits = Line::new([0.0; 3], [1.0, 0.0, 0.0])? & Sphere::new([5.0, 0.0, 0.0], 2.0)?;
    /// assert_eq!(hits.ends()?, [[3.0, 0.0, 0.0], [7.0, 0.0, 0.0]]);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// `Imaginary` if there are no real ends; `AtInfinity` for a flat point; `NotFinite` or `Underflow`.
    pub fn ends(self) -> Result<[[T; 3]; 2], Error> {
        match self.ends_masked() {
            (ends, true) => Ok(ends),
            _ => self.ball()?.radius().and(Err(Error::NotFinite)),
        }
    }
}

impl<T: Scalar> PointPair<T> {
    /// [`PointPair::ends`] for lanes: where the mask is clear there are none, and the value is zero.
    ///
    /// ```
    /// use bladesmith::cga::{Line, Sphere};
    ///
    /// let miss = Line::new([0.0; 3], [1.0, 0.0, 0.0])? & Sphere::new([0.0, 5.0, 0.0], 2.0)?;
    /// assert_eq!(miss.ends_masked(), ([[0.0; 3]; 2], false));
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    #[inline(always)]
    pub fn ends_masked(self) -> ([[T; 3]; 2], T::Mask) {
        let (ball, direction) = Ball::of_bivector(self.into());
        let (radius, exists) = ball.radius_masked();
        let (center, half) = (EuclideanVector::from_array(ball.center), direction * radius);
        let ends = [(center - half).to_array(), (center + half).to_array()];
        masked(ends, T::select(exists, T::one(), T::zero()))
    }
}

impl<T: Real> Circle<T> {
    /// The unit circle that runs anticlockwise about `normal`.
    ///
    /// ```
    /// use bladesmith::cga::{Circle, Point};
    ///
    /// let circle = Circle::new([1.0, 2.0, 3.0], [0.0, 0.0, 1.0], 2.0)?;
    /// assert_eq!(circle.distance_to(Point::new([3.0, 2.0, 3.0]))?, 0.0);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// `NotPositive`, `ZeroDirection`, `NotFinite` or `Underflow`.
    pub fn new(center: [T; 3], normal: [T; 3], radius: T) -> Result<Self, Error> {
        Ok(DualCircle::new_unchecked(equator_about((center, normal), radius, true)?).undual())
    }

    /// Like [`Circle::new`]; a negative `radius_squared` gives an imaginary circle.
    ///
    /// ```
    /// use bladesmith::Error;
    /// use bladesmith::cga::Circle;
    ///
    /// let circle = Circle::with_radius_squared([1.0, 2.0, 3.0], [0.0, 0.0, 1.0], -4.0)?;
    /// assert_eq!((circle.radius_squared()?, circle.radius()), (-4.0, Err(Error::Imaginary)));
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// `NotPositive` for zero; `ZeroDirection` or `NotFinite`.
    pub fn with_radius_squared(
        center: [T; 3],
        normal: [T; 3],
        radius_squared: T,
    ) -> Result<Self, Error> {
        let dual = equator(center, rigid::unit(normal)?.0, radius_squared);
        finite(DualCircle::new_unchecked(dual / size(radius_squared)?).undual())
    }

    /// The unit circle that runs through `a`, `b` and `c` in that order.
    ///
    /// ```
    /// use bladesmith::cga::Circle;
    ///
    /// let circle = Circle::through([2.0, 0.0, 0.0], [0.0, 2.0, 0.0], [-2.0, 0.0, 0.0])?;
    /// assert_eq!((circle.center()?, circle.radius()?), ([0.0; 3], 2.0));
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// `Degenerate` if they are collinear, to within their rounding; `NotFinite`.
    #[inline]
    pub fn through(a: [T; 3], b: [T; 3], c: [T; 3]) -> Result<Self, Error> {
        through::circle(a, b, c)
    }

    /// The unit normal, about which the circle runs anticlockwise.
    ///
    /// ```
    /// use bladesmith::cga::Circle;
    ///
    /// let circle = Circle::through([2.0, 0.0, 0.0], [0.0, 2.0, 0.0], [-2.0, 0.0, 0.0])?;
    /// assert_eq!(circle.normal()?, [0.0, 0.0, 1.0]);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// `AtInfinity` for a line; `NotFinite`.
    pub fn normal(self) -> Result<[T; 3], Error> {
        Ok(heading(round_parts(self.dual().into()).0)?.0)
    }
}

impl<T: Scalar> Circle<T> {
    /// The plane the circle lies in, with the same normal. It is not normalised.
    ///
    /// ```
    /// use bladesmith::cga::Circle;
    ///
    /// assert_eq!(Circle::new([1.0, 2.0, 3.0], [0.0, 0.0, 1.0], 2.0)?.plane().distance()?, 3.0);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    #[inline(always)]
    pub fn plane(self) -> Plane<T> {
        self ^ Infinity::unit()
    }
}

impl<T: Real> Sphere<T> {
    /// The unit sphere, oriented so that `point | sphere.dual()` is positive inside.
    ///
    /// ```
    /// use bladesmith::Error;
    /// use bladesmith::cga::{Point, Sphere};
    ///
    /// let sphere = Sphere::new([1.0, 2.0, 3.0], 2.0)?;
    /// assert!((Point::new([1.0, 2.0, 4.0]) | sphere.dual()) > 0.0);
    /// assert_eq!(Sphere::new([1.0, 2.0, 3.0], 0.0), Err(Error::NotPositive));
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// `NotPositive`, `NotFinite` or `Underflow`.
    pub fn new(center: [T; 3], radius: T) -> Result<Self, Error> {
        let (dual, size) = sphere_about(center, radius, true)?;
        finite(DualSphere::new_unchecked(dual / size).undual())
    }

    /// Like [`Sphere::new`]; a negative `radius_squared` gives an imaginary sphere.
    ///
    /// ```
    /// use bladesmith::Error;
    /// use bladesmith::cga::Sphere;
    ///
    /// let sphere = Sphere::with_radius_squared([1.0, 2.0, 3.0], -4.0)?;
    /// assert_eq!((sphere.radius_squared()?, sphere.radius()), (-4.0, Err(Error::Imaginary)));
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// `NotPositive` for zero; `NotFinite`.
    pub fn with_radius_squared(center: [T; 3], radius_squared: T) -> Result<Self, Error> {
        finite((dual_sphere(center, radius_squared) / size(radius_squared)?).undual())
    }

    /// The unit sphere through four points. It is oriented as by [`Sphere::new`] if the first three
    /// run anticlockwise as seen from the last, and is inside out otherwise.
    ///
    /// ```
    /// use bladesmith::cga::Sphere;
    ///
    /// let sphere = Sphere::through([2.0, 0.0, 0.0], [0.0, 2.0, 0.0], [-2.0, 0.0, 0.0], [0.0, 0.0, 2.0])?;
    /// assert_eq!((sphere.center()?, sphere.radius()?), ([0.0; 3], 2.0));
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// `Degenerate` if they are coplanar, to within their rounding; `NotFinite`.
    pub fn through(a: [T; 3], b: [T; 3], c: [T; 3], d: [T; 3]) -> Result<Self, Error> {
        through::sphere([a, b, c, d])
    }
}

impl<T: Scalar> DualSphere<T> {
    /// The dual sphere of weight 1. Unlike the unit constructors it cannot fail, so it runs in lanes.
    ///
    /// ```
    /// use bladesmith::cga::DualSphere;
    ///
    /// let sphere = DualSphere::with_radius_squared([1.0, 2.0, 3.0], 4.0);
    /// assert_eq!((sphere.eo(), sphere.radius()?), (1.0, 2.0));
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    #[inline(always)]
    pub fn with_radius_squared(center: [T; 3], radius_squared: T) -> Self {
        dual_sphere(center, radius_squared)
    }
}
