//! Projections, distances and angles that involve rounds.

use bladesmith_core::ops::{Angle, Distance, Project};
use bladesmith_core::support::{finite, largest, rounding};
use bladesmith_core::{Error, Real};

use crate::shared::flat::offset;
use crate::shared::rigid;
use crate::{Circle, DualSphere, EuclideanVector, Point, Sphere};

/// The point at `radius` from `center` along `outward`, unless that direction is only rounding.
fn at_radius<T: Real>(
    center: [T; 3],
    outward: EuclideanVector<T>,
    radius: T,
    size: T,
) -> Result<Point<T>, Error> {
    if largest(&outward) <= T::from_f64(8.0 * T::EPSILON) * size {
        return Err(Error::Degenerate);
    }
    let outward = EuclideanVector::from_array(rigid::unit(outward.to_array())?.0);
    finite(Point::new((EuclideanVector::from_array(center) + outward * radius).to_array()))
}

/// A position's height above a circle's plane, and its offset from the circle's axis.
fn cylindrical<T: Real>(
    position: [T; 3],
    circle: Circle<T>,
) -> Result<(T, EuclideanVector<T>), Error> {
    let (from_center, normal) =
        (offset(circle.center()?, position), EuclideanVector::from_array(circle.normal()?));
    Ok((from_center | normal, (from_center ^ normal) | normal))
}

impl<T: Real> Project<Sphere<T>> for Point<T> {
    fn project_onto(self, sphere: Sphere<T>) -> Result<Self, Error> {
        let (center, position) = (sphere.center()?, self.position()?);
        at_radius(center, offset(center, position), sphere.radius()?, largest(&[center, position]))
    }
}

impl<T: Real> Project<Circle<T>> for Point<T> {
    fn project_onto(self, circle: Circle<T>) -> Result<Self, Error> {
        let (center, position) = (circle.center()?, self.position()?);
        at_radius(
            center,
            cylindrical(position, circle)?.1,
            circle.radius()?,
            largest(&[center, position]),
        )
    }
}

impl<T: Real> Distance<Point<T>, T> for Sphere<T> {
    fn distance_to(self, point: Point<T>) -> Result<T, Error> {
        Ok((rigid::length(offset(self.center()?, point.position()?).to_array())?
            - self.radius()?)
        .abs())
    }
}

impl<T: Real> Distance<Point<T>, T> for Circle<T> {
    fn distance_to(self, point: Point<T>) -> Result<T, Error> {
        let (height, outward) = cylindrical(point.position()?, self)?;
        rigid::length([height, rigid::length(outward.to_array())? - self.radius()?])
    }
}

impl<T: Real> Distance<Sphere<T>, T> for Point<T> {
    fn distance_to(self, sphere: Sphere<T>) -> Result<T, Error> {
        sphere.distance_to(self)
    }
}

impl<T: Real> Distance<Circle<T>, T> for Point<T> {
    fn distance_to(self, circle: Circle<T>) -> Result<T, Error> {
        circle.distance_to(self)
    }
}

/// The angle between the normals where two spheres cross. Widen a plane to use it here.
impl<T: Real> Angle<Sphere<T>, T> for Sphere<T> {
    fn angle_to(self, other: Self) -> Result<T, Error> {
        let (a, b) = (self.dual().normalize()?, other.dual().normalize()?);
        // Twice the sine and the cosine of half the angle, squared.
        let squares = [(a - b).norm_squared(), (a + b).norm_squared()];
        // Each term is a squared distance from the origin over a squared radius.
        let terms = |x: DualSphere<T>| x.part::<EuclideanVector<T>>().norm_squared() + T::one();
        let noise = rounding::of_square(terms(a) + terms(b));
        if a.norm_squared().min(b.norm_squared()) < T::zero() || squares[0].min(squares[1]) < -noise
        {
            return Err(Error::Imaginary);
        }
        let [sin, cos] = squares.map(|square| T::zero().max(square).sqrt());
        Ok(sin.atan2(cos) * T::from_f64(2.0))
    }
}
