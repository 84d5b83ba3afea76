//! Point pairs, circles and spheres, from and to plain geometry.
//!
//! A round at distance D from the origin holds its radius r only to about `eps (D / r)²`. Subtract
//! a nearby origin from the geometry first if that matters; `plain::Object` does so by itself.

use bladesmith_core::support::{finite, largest, masked};
use bladesmith_core::{Error, Real, Scalar};

use crate::generated::{dual_sphere, equator, round_parts};
use crate::shared::flat::{heading, offset, triangle_normal};
use crate::shared::rigid;
use crate::{
    Bivector, Circle, DualCircle, DualSphere, EuclideanVector, Infinity, Plane, Point, PointPair,
    Sphere,
};

/// What a unit round is divided by.
fn size<T: Real>(radius_squared: T) -> Result<T, Error> {
    Ok(rigid::positive(radius_squared.abs())?.sqrt())
}

fn square<T: Real>(radius: T) -> Result<T, Error> {
    rigid::positive(radius).map(|radius| radius * radius)
}

fn shifted<T: Real>(position: [T; 3], by: [T; 3]) -> [T; 3] {
    (EuclideanVector::from_array(position) + EuclideanVector::from_array(by)).to_array()
}

/// A round's centre and squared radius.
#[derive(Clone, Copy)]
pub(crate) struct Ball<T> {
    pub center: [T; 3],
    pub radius_squared: T,
}

impl<T: Real> Ball<T> {
    /// For a point pair; a dual circle has the opposite squared radius.
    fn of_bivector(blade: Bivector<T>) -> Result<Self, Error> {
        let (_, weight) = heading(round_parts(blade).0)?;
        let (_, center, radius_squared) = round_parts(finite(blade)? / weight);
        finite((center, radius_squared)).map_err(|_| Error::AtInfinity)?;
        Ok(Self { center, radius_squared })
    }

    /// A squared radius that is negative by rounding alone belongs to a tangent, and counts as zero.
    pub fn radius(self) -> Result<T, Error> {
        let noise = T::from_f64(16.0 * T::EPSILON)
            * EuclideanVector::from_array(self.center).norm_squared();
        match self.radius_squared {
            square if square > T::zero() => Ok(square.sqrt()),
            square if square >= -noise => Ok(T::zero()),
            _ => Err(Error::Imaginary),
        }
    }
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
    /// `NotPositive`, `ZeroDirection` or `NotFinite`.
    pub fn new(center: [T; 3], direction: [T; 3], radius: T) -> Result<Self, Error> {
        Self::with_radius_squared(center, direction, square(radius)?)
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
        let half = (offset(a, b) * T::from_f64(0.5)).to_array();
        Self::new(shifted(a, half), half, rigid::unit(half)?.1)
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
    /// `Imaginary` if there are no real ends; `AtInfinity` for a flat point; `NotFinite`.
    pub fn ends(self) -> Result<[[T; 3]; 2], Error> {
        let (ball, direction) = (self.ball()?, self.direction()?);
        let radius = ball.radius()?;
        Ok([-radius, radius].map(|along| shifted(ball.center, direction.map(|x| x * along))))
    }

    pub(crate) fn ball(self) -> Result<Ball<T>, Error> {
        Ball::of_bivector(self.into())
    }
}

impl<T: Scalar> PointPair<T> {
    /// [`PointPair::ends`] for lanes: where the mask is clear there are none, and the value is zero.
    /// A tangent that rounding has made imaginary counts as a miss.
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
        let (direction, center, square) = round_parts(self.into());
        let (direction, center) =
            (EuclideanVector::from_array(direction), EuclideanVector::from_array(center));
        let (half, weight) = (direction * square.sqrt(), direction.norm_squared());
        let scale = T::one() / weight;
        masked([((center - half) * scale).to_array(), ((center + half) * scale).to_array()], weight)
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
    /// `NotPositive`, `ZeroDirection` or `NotFinite`.
    pub fn new(center: [T; 3], normal: [T; 3], radius: T) -> Result<Self, Error> {
        Self::with_radius_squared(center, normal, square(radius)?)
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
    /// `Degenerate` if they are collinear; `NotFinite`.
    pub fn through(a: [T; 3], b: [T; 3], c: [T; 3]) -> Result<Self, Error> {
        let normal = triangle_normal([a, b, c])?;
        let [b, c] = [b, c].map(|corner| Point::new(offset(a, corner).to_array()));
        let local = (Point::origin() ^ b ^ c).ball()?;
        Self::with_radius_squared(shifted(a, local.center), normal, local.radius_squared)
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

    pub(crate) fn ball(self) -> Result<Ball<T>, Error> {
        let dual = Ball::of_bivector(self.dual().into())?;
        Ok(Ball { radius_squared: -dual.radius_squared, ..dual })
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
    /// `NotPositive` or `NotFinite`.
    pub fn new(center: [T; 3], radius: T) -> Result<Self, Error> {
        Self::with_radius_squared(center, square(radius)?)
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
    /// `Degenerate` if they are coplanar; `NotFinite`.
    pub fn through(a: [T; 3], b: [T; 3], c: [T; 3], d: [T; 3]) -> Result<Self, Error> {
        let height =
            EuclideanVector::from_array(triangle_normal([a, b, c])?) | offset(a, finite(d)?);
        if height.abs() <= T::from_f64(16.0 * T::EPSILON) * largest(&[a, b, c, d]) {
            return Err(Error::Degenerate);
        }
        let [b, c, d] = [b, c, d].map(|corner| Point::new(offset(a, corner).to_array()));
        let local = (Point::origin() ^ b ^ c ^ d).ball()?;
        let sphere = Self::with_radius_squared(shifted(a, local.center), local.radius_squared)?;
        Ok(if height > T::zero() { sphere } else { -sphere })
    }

    pub(crate) fn ball(self) -> Result<Ball<T>, Error> {
        let dual = finite(self)?.dual();
        let unit = dual / dual.eo();
        let ball = Ball {
            center: unit.part::<EuclideanVector<T>>().to_array(),
            radius_squared: unit.norm_squared(),
        };
        finite((ball.center, ball.radius_squared)).map_or(Err(Error::AtInfinity), |_| Ok(ball))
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
