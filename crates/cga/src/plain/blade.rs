//! Between plain objects and typed blades.

use bladesmith_core::Scalar;
use bladesmith_core::support::{finite, largest};

use super::{LocalFrame, Object, Shape, vector};
use crate::shared::rigid;
use crate::{Bivector, Circle, Direction, Error, Line, Plane, Point, PointPair, Sphere};

/// A round whose radius is more than this many times the size of the scene counts as flat.
const FLAT_RADIUS: f64 = 1e8;

/// A round counts as flat only if it passes the origin within this share of its radius. One that
/// surrounds the scene at a great distance is nothing like a plane.
const FLAT_GAP: f64 = 1e-4;

/// The blade of an [`Object`] of any kind.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum AnyBlade {
    /// A point.
    Point(Point<f64>),
    /// A point pair, real or imaginary.
    PointPair(PointPair<f64>),
    /// A line.
    Line(Line<f64>),
    /// A circle, real or imaginary.
    Circle(Circle<f64>),
    /// A plane.
    Plane(Plane<f64>),
    /// A sphere, real or imaginary.
    Sphere(Sphere<f64>),
}

macro_rules! blade_from {
    ($($name:ident),*) => {$(
        impl From<$name<f64>> for AnyBlade {
            fn from(blade: $name<f64>) -> Self {
                Self::$name(blade)
            }
        }
    )*};
}

blade_from!(Point, PointPair, Line, Circle, Plane, Sphere);

impl Object {
    /// Its unit blade, or a point of weight 1, about the origin of `frame`.
    ///
    /// # Errors
    /// `NotFinite` or `NotPositive` if the square of a length is out of the range of `f64`.
    pub fn to_blade(&self, frame: LocalFrame) -> Result<AnyBlade, Error> {
        self.radius().map(|radius| rigid::positive(radius * radius)).transpose()?;
        Ok(match self.shifted((-vector(frame.origin())).to_array())?.shape() {
            Shape::Point { position } => finite(Point::new(position))?.into(),
            Shape::PointPair { a, b } => PointPair::through(a, b)?.into(),
            Shape::Line { point, direction } => Line::new(point, direction)?.into(),
            Shape::Circle { center, normal, radius } => Circle::new(center, normal, radius)?.into(),
            Shape::Plane { normal, distance } => Plane::new(normal, distance)?.into(),
            Shape::Sphere { center, radius } => Sphere::new(center, radius)?.into(),
            Shape::ImaginaryPointPair { center, direction, radius_squared } => {
                PointPair::with_radius_squared(center, direction, radius_squared)?.into()
            }
            Shape::ImaginaryCircle { center, normal, radius_squared } => {
                Circle::with_radius_squared(center, normal, radius_squared)?.into()
            }
            Shape::ImaginarySphere { center, radius_squared } => {
                Sphere::with_radius_squared(center, radius_squared)?.into()
            }
        })
    }

    /// The object of a blade of any positive scale, taken about the origin of `frame`.
    ///
    /// A circle or sphere that passes by the frame with a radius of more than 1e8 times its size
    /// becomes the line or plane it follows there. A line is given by its point nearest the
    /// frame's origin. A sphere that is inside out becomes an ordinary one.
    ///
    /// # Errors
    /// `AtInfinity` for a point there, or a pair or imaginary round that is flat by the same rule;
    /// `ZeroNorm` for a zero blade or radius; `NotFinite`.
    pub fn from_blade(blade: impl Into<AnyBlade>, frame: LocalFrame) -> Result<Self, Error> {
        macro_rules! rescaled {
            ($name:ident, $blade:ident) => {{
                let scale =
                    rigid::positive(largest(&finite($blade)?)).map_err(|_| Error::ZeroNorm)?;
                $name::new_unchecked($blade / scale)
            }};
        }
        let (blade, square) = match blade.into() {
            AnyBlade::PointPair(pair) => {
                let pair = rescaled!(PointPair, pair);
                (pair.into(), pair.inner(pair))
            }
            AnyBlade::Circle(circle) => {
                let circle = rescaled!(Circle, circle);
                (circle.into(), circle.inner(circle))
            }
            AnyBlade::Sphere(sphere) => {
                let sphere = rescaled!(Sphere, sphere);
                (sphere.into(), -sphere.inner(sphere))
            }
            other => (other, 1.0),
        };
        Self::from_blade_of_square(blade, square, frame.size())?.shifted(frame.origin())
    }

    /// `square` is the squared norm of a round's blade, negated if it is imaginary. Where that is
    /// known beforehand, the radius follows from the blade's weight with no cancellation.
    pub(super) fn from_blade_of_square(
        blade: AnyBlade,
        square: f64,
        size: f64,
    ) -> Result<Self, Error> {
        let measure = |weight, gap| Round::measure(weight, gap, square, size);
        let measure_bivector = |bivector: Bivector<f64>| {
            let weight = rigid::length([bivector.e1o(), bivector.e2o(), bivector.e3o()])?;
            measure(weight, rigid::length(bivector.part::<Direction<f64>>().vector())?)
        };
        let line = |line: Line<f64>| {
            // At weight 1 no line passes for the meet of parallel planes, however far away it is.
            let weight = largest(&[line.e1oi(), line.e2oi(), line.e3oi()]);
            let unit = finite(line / weight).unwrap_or(line);
            Self::line(unit.point()?, unit.direction()?)
        };
        let plane = |plane: Plane<f64>| Self::plane(plane.normal()?, plane.distance()?);
        match blade {
            AnyBlade::Point(point) => Self::point(point.position()?),
            AnyBlade::Line(blade) => line(blade),
            AnyBlade::Plane(blade) => plane(blade),
            AnyBlade::PointPair(pair) => match measure_bivector(pair.into())? {
                Round::Flat => Err(Error::AtInfinity),
                Round::Real(radius) => {
                    let (center, half) =
                        (vector(pair.center()?), vector(pair.direction()?) * radius);
                    Self::point_pair((center - half).to_array(), (center + half).to_array())
                }
                Round::Imaginary(radius_squared) => {
                    let (center, direction) = (pair.center()?, pair.direction()?);
                    Self::new(Shape::ImaginaryPointPair { center, direction, radius_squared })
                }
            },
            AnyBlade::Circle(circle) => match measure_bivector(circle.dual().into())? {
                Round::Flat => line(Line::new_unchecked(circle)),
                Round::Real(radius) => Self::circle(circle.center()?, circle.normal()?, radius),
                Round::Imaginary(radius_squared) => {
                    let (center, normal) = (circle.center()?, circle.normal()?);
                    Self::new(Shape::ImaginaryCircle { center, normal, radius_squared })
                }
            },
            AnyBlade::Sphere(sphere) => {
                match measure(sphere.dual().eo().abs(), sphere.dual().ei().abs())? {
                    Round::Flat => plane(Plane::new_unchecked(sphere)),
                    Round::Real(radius) => Self::sphere(sphere.center()?, radius),
                    Round::Imaginary(radius_squared) => Self::new(Shape::ImaginarySphere {
                        center: sphere.center()?,
                        radius_squared,
                    }),
                }
            }
        }
    }

    fn shifted(&self, offset: [f64; 3]) -> Result<Self, Error> {
        self.similar(|position| (vector(position) + vector(offset)).to_array(), |v| v, 1.0)
    }
}

enum Round {
    Flat,
    Real(f64),
    /// The squared radius.
    Imaginary(f64),
}

impl Round {
    /// `weight` is the size of the `eo` part, which is the norm over the radius. `gap` is that of
    /// the `ei` part, which for a large round is the norm times its distance from the origin.
    fn measure(weight: f64, gap: f64, square: f64, size: f64) -> Result<Self, Error> {
        if square == 0.0 {
            return Err(if weight == 0.0 { Error::AtInfinity } else { Error::ZeroNorm });
        }
        let radius = Scalar::sqrt(square.abs()) / weight;
        let is_flat = weight == 0.0
            || (radius > FLAT_RADIUS * size && weight * gap <= FLAT_GAP * square.abs());
        match (is_flat, square > 0.0) {
            (true, true) => Ok(Self::Flat),
            (true, false) => Err(Error::AtInfinity),
            (false, true) => Ok(Self::Real(radius)),
            (false, false) => Ok(Self::Imaginary(-radius * radius)),
        }
    }
}
