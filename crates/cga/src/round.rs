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
struct Ball<T> {
    center: [T; 3],
    radius_squared: T,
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
    fn radius(self) -> Result<T, Error> {
        let noise = T::from_f64(16.0 * T::EPSILON)
            * EuclideanVector::from_array(self.center).norm_squared();
        match self.radius_squared {
            square if square > T::zero() => Ok(square.sqrt()),
            square if square >= -noise => Ok(T::zero()),
            _ => Err(Error::Imaginary),
        }
    }
}

macro_rules! ball_accessors {
    ($($name:ident),*) => {$(
        impl<T: Real> $name<T> {
            /// The xyz centre.
            ///
            /// # Errors
            /// `AtInfinity` if the round is flat; `NotFinite`.
            pub fn center(self) -> Result<[T; 3], Error> {
                Ok(self.ball()?.center)
            }

            /// The squared radius, which is negative if the round is imaginary.
            ///
            /// # Errors
            /// `AtInfinity` if the round is flat; `NotFinite`.
            pub fn radius_squared(self) -> Result<T, Error> {
                Ok(self.ball()?.radius_squared)
            }

            /// The radius.
            ///
            /// # Errors
            /// `Imaginary`, as for the meet of objects that miss; `AtInfinity` or `NotFinite`.
            pub fn radius(self) -> Result<T, Error> {
                self.ball()?.radius()
            }
        }
    )*};
}

ball_accessors!(PointPair, Circle, Sphere);

impl<T: Real> PointPair<T> {
    /// The unit pair from `center - radius direction` to `center + radius direction`.
    ///
    /// # Errors
    /// `NotPositive`, `ZeroDirection` or `NotFinite`.
    pub fn new(center: [T; 3], direction: [T; 3], radius: T) -> Result<Self, Error> {
        Self::with_radius_squared(center, direction, square(radius)?)
    }

    /// Like [`PointPair::new`]; a negative `radius_squared` gives an imaginary pair.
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
    /// # Errors
    /// `ZeroDirection` if they coincide; `NotFinite`.
    pub fn through(a: [T; 3], b: [T; 3]) -> Result<Self, Error> {
        let half = (offset(a, b) * T::from_f64(0.5)).to_array();
        Self::new(shifted(a, half), half, rigid::unit(half)?.1)
    }

    /// The unit direction from the first end to the second.
    ///
    /// # Errors
    /// `AtInfinity` for a flat point; `NotFinite`.
    pub fn direction(self) -> Result<[T; 3], Error> {
        Ok(heading(round_parts(self.into()).0)?.0)
    }

    /// The two xyz ends, in order. For `line & sphere` they are where the line enters and leaves.
    ///
    /// # Errors
    /// `Imaginary` if there are no real ends; `AtInfinity` for a flat point; `NotFinite`.
    pub fn ends(self) -> Result<[[T; 3]; 2], Error> {
        let (ball, direction) = (self.ball()?, self.direction()?);
        let radius = ball.radius()?;
        Ok([-radius, radius].map(|along| shifted(ball.center, direction.map(|x| x * along))))
    }

    fn ball(self) -> Result<Ball<T>, Error> {
        Ball::of_bivector(self.into())
    }
}

impl<T: Scalar> PointPair<T> {
    /// [`PointPair::ends`] for lanes: where the mask is clear there are none, and the value is zero.
    /// A tangent that rounding has made imaginary counts as a miss.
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
    /// # Errors
    /// `NotPositive`, `ZeroDirection` or `NotFinite`.
    pub fn new(center: [T; 3], normal: [T; 3], radius: T) -> Result<Self, Error> {
        Self::with_radius_squared(center, normal, square(radius)?)
    }

    /// Like [`Circle::new`]; a negative `radius_squared` gives an imaginary circle.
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
    /// # Errors
    /// `AtInfinity` for a line; `NotFinite`.
    pub fn normal(self) -> Result<[T; 3], Error> {
        Ok(heading(round_parts(self.dual().into()).0)?.0)
    }

    fn ball(self) -> Result<Ball<T>, Error> {
        let dual = Ball::of_bivector(self.dual().into())?;
        Ok(Ball { radius_squared: -dual.radius_squared, ..dual })
    }
}

impl<T: Scalar> Circle<T> {
    /// The plane the circle lies in, with the same normal. It is not normalised.
    #[inline(always)]
    pub fn plane(self) -> Plane<T> {
        self ^ Infinity::unit()
    }
}

impl<T: Real> Sphere<T> {
    /// The unit sphere, oriented so that `point | sphere.dual()` is positive inside.
    ///
    /// # Errors
    /// `NotPositive` or `NotFinite`.
    pub fn new(center: [T; 3], radius: T) -> Result<Self, Error> {
        Self::with_radius_squared(center, square(radius)?)
    }

    /// Like [`Sphere::new`]; a negative `radius_squared` gives an imaginary sphere.
    ///
    /// # Errors
    /// `NotPositive` for zero; `NotFinite`.
    pub fn with_radius_squared(center: [T; 3], radius_squared: T) -> Result<Self, Error> {
        finite((dual_sphere(center, radius_squared) / size(radius_squared)?).undual())
    }

    /// The unit sphere through four points. It is oriented as by [`Sphere::new`] if the first three
    /// run anticlockwise as seen from the last, and is inside out otherwise.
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

    fn ball(self) -> Result<Ball<T>, Error> {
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
    #[inline(always)]
    pub fn with_radius_squared(center: [T; 3], radius_squared: T) -> Self {
        dual_sphere(center, radius_squared)
    }
}
