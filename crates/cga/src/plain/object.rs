//! The six kinds of object, checked once where they enter.

use core::fmt;

use bladesmith_core::Scalar;
use bladesmith_core::support::finite;

use super::vector;
use crate::Error;
use crate::shared::rigid;

/// What an [`Object`] is, without its numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Kind {
    /// A position.
    Point,
    /// Two points in order, real or imaginary.
    PointPair,
    /// A directed line.
    Line,
    /// An oriented circle, real or imaginary.
    Circle,
    /// An oriented plane.
    Plane,
    /// A sphere, real or imaginary.
    Sphere,
}

impl Kind {
    /// The grade of its blade. Conformal maps and blends mix only kinds of one grade.
    pub fn grade(self) -> usize {
        match self {
            Self::Point => 1,
            Self::PointPair => 2,
            Self::Line | Self::Circle => 3,
            Self::Plane | Self::Sphere => 4,
        }
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Point => "point",
            Self::PointPair => "point pair",
            Self::Line => "line",
            Self::Circle => "circle",
            Self::Plane => "plane",
            Self::Sphere => "sphere",
        })
    }
}

/// The numbers of an [`Object`], to match on or to build one from.
#[derive(Clone, Copy, Debug, PartialEq)]
#[expect(missing_docs, reason = "each variant explains its fields")]
pub enum Shape {
    /// A position.
    Point { position: [f64; 3] },
    /// The pair that runs from `a` to `b`.
    PointPair { a: [f64; 3], b: [f64; 3] },
    /// The line through `point` along `direction`.
    Line { point: [f64; 3], direction: [f64; 3] },
    /// The circle that runs anticlockwise about `normal`.
    Circle { center: [f64; 3], normal: [f64; 3], radius: f64 },
    /// The plane at the signed `distance` from the origin, measured along `normal`.
    Plane { normal: [f64; 3], distance: f64 },
    /// A sphere. Its inside corresponds to the side that a plane's normal points to.
    Sphere { center: [f64; 3], radius: f64 },
    /// A pair with a negative `radius_squared`, such as the meet of a line and a sphere it misses.
    ImaginaryPointPair { center: [f64; 3], direction: [f64; 3], radius_squared: f64 },
    /// A circle with a negative `radius_squared`, such as the meet of two spheres that are apart.
    ImaginaryCircle { center: [f64; 3], normal: [f64; 3], radius_squared: f64 },
    /// A sphere with a negative `radius_squared`.
    ImaginarySphere { center: [f64; 3], radius_squared: f64 },
}

/// A point, point pair, line, circle, plane or sphere.
///
/// Its numbers are finite, its direction or normal has unit length, and its radius is not zero.
///
/// ```
/// use bladesmith::cga::plain::{Object, Shape};
///
/// let line = Object::line([1.0, 2.0, 3.0], [0.0, 0.0, -4.0])?;
/// assert_eq!(line.shape(), Shape::Line { point: [1.0, 2.0, 3.0], direction: [0.0, 0.0, -1.0] });
/// # Ok::<(), bladesmith::cga::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Object(Shape);

impl Object {
    /// Checks a shape, and scales its direction or normal to unit length.
    ///
    /// # Errors
    /// `NotFinite`; `ZeroDirection`; `NotPositive` for a radius; `Degenerate` for a pair whose ends
    /// coincide; `NotOfType` for an imaginary round whose squared radius is not negative. The
    /// constructors of each kind fail in the same ways.
    pub fn new(mut shape: Shape) -> Result<Self, Error> {
        match &mut shape {
            Shape::Line { direction, .. }
            | Shape::ImaginaryPointPair { direction, .. }
            | Shape::Circle { normal: direction, .. }
            | Shape::ImaginaryCircle { normal: direction, .. }
            | Shape::Plane { normal: direction, .. } => {
                // Normalising twice could change the last digit of a file that was only copied.
                let (unit, length) = rigid::unit(*direction)?;
                if (length - 1.0).abs() > 4.0 * f64::EPSILON {
                    *direction = unit;
                }
            }
            Shape::PointPair { a, b } => {
                let half = finite(half_span(*a, *b))?;
                rigid::unit(half).map_err(|_| Error::Degenerate)?;
            }
            _ => {}
        }
        match shape {
            Shape::Circle { radius, .. } | Shape::Sphere { radius, .. } => {
                rigid::positive(radius)?;
            }
            Shape::ImaginaryPointPair { radius_squared, .. }
            | Shape::ImaginaryCircle { radius_squared, .. }
            | Shape::ImaginarySphere { radius_squared, .. }
                if finite(radius_squared)? >= 0.0 =>
            {
                return Err(Error::NotOfType { expected: "imaginary round" });
            }
            _ => {}
        }
        finite(Self(shape).anchor()).map(|_| Self(shape))
    }

    /// The point at `position`.
    pub fn point(position: [f64; 3]) -> Result<Self, Error> {
        Self::new(Shape::Point { position })
    }

    /// The pair that runs from `a` to `b`.
    pub fn point_pair(a: [f64; 3], b: [f64; 3]) -> Result<Self, Error> {
        Self::new(Shape::PointPair { a, b })
    }

    /// The line through `point` along `direction`.
    pub fn line(point: [f64; 3], direction: [f64; 3]) -> Result<Self, Error> {
        Self::new(Shape::Line { point, direction })
    }

    /// The circle that runs anticlockwise about `normal`.
    pub fn circle(center: [f64; 3], normal: [f64; 3], radius: f64) -> Result<Self, Error> {
        Self::new(Shape::Circle { center, normal, radius })
    }

    /// The plane at the signed `distance` from the origin, measured along `normal`.
    pub fn plane(normal: [f64; 3], distance: f64) -> Result<Self, Error> {
        Self::new(Shape::Plane { normal, distance })
    }

    /// The sphere about `center`.
    pub fn sphere(center: [f64; 3], radius: f64) -> Result<Self, Error> {
        Self::new(Shape::Sphere { center, radius })
    }

    /// Its numbers.
    pub fn shape(&self) -> Shape {
        self.0
    }

    /// What it is.
    pub fn kind(&self) -> Kind {
        match self.0 {
            Shape::Point { .. } => Kind::Point,
            Shape::PointPair { .. } | Shape::ImaginaryPointPair { .. } => Kind::PointPair,
            Shape::Line { .. } => Kind::Line,
            Shape::Circle { .. } | Shape::ImaginaryCircle { .. } => Kind::Circle,
            Shape::Plane { .. } => Kind::Plane,
            Shape::Sphere { .. } | Shape::ImaginarySphere { .. } => Kind::Sphere,
        }
    }

    /// Whether it is a round with a negative squared radius.
    pub fn is_imaginary(&self) -> bool {
        self.radius_squared().is_some_and(|square| square < 0.0)
    }

    /// A position that stands for it: a point itself, a round's centre, a line's given point, or
    /// the point of a plane that is nearest the origin.
    pub fn anchor(&self) -> [f64; 3] {
        match self.0 {
            Shape::PointPair { a, b } => (vector(a) + vector(half_span(a, b))).to_array(),
            Shape::Plane { normal, distance } => (vector(normal) * distance).to_array(),
            Shape::Point { position: anchor }
            | Shape::Line { point: anchor, .. }
            | Shape::Circle { center: anchor, .. }
            | Shape::Sphere { center: anchor, .. }
            | Shape::ImaginaryPointPair { center: anchor, .. }
            | Shape::ImaginaryCircle { center: anchor, .. }
            | Shape::ImaginarySphere { center: anchor, .. } => anchor,
        }
    }

    /// The centre of a round or the position of a point. Lines and planes have none.
    pub fn center(&self) -> Option<[f64; 3]> {
        (!matches!(self.kind(), Kind::Line | Kind::Plane)).then(|| self.anchor())
    }

    /// The unit direction of a pair or line, or the unit normal of a circle or plane.
    pub fn direction(&self) -> Option<[f64; 3]> {
        match self.0 {
            Shape::PointPair { a, b } => rigid::unit(half_span(a, b)).ok().map(|unit| unit.0),
            Shape::Line { direction, .. }
            | Shape::ImaginaryPointPair { direction, .. }
            | Shape::Circle { normal: direction, .. }
            | Shape::ImaginaryCircle { normal: direction, .. }
            | Shape::Plane { normal: direction, .. } => Some(direction),
            _ => None,
        }
    }

    /// The radius of a real circle or sphere, or half the length of a real pair.
    pub fn radius(&self) -> Option<f64> {
        match self.0 {
            Shape::PointPair { a, b } => rigid::unit(half_span(a, b)).ok().map(|unit| unit.1),
            Shape::Circle { radius, .. } | Shape::Sphere { radius, .. } => Some(radius),
            _ => None,
        }
    }

    /// The squared radius of a pair, circle or sphere, which is negative if it is imaginary.
    pub fn radius_squared(&self) -> Option<f64> {
        match self.0 {
            Shape::ImaginaryPointPair { radius_squared, .. }
            | Shape::ImaginaryCircle { radius_squared, .. }
            | Shape::ImaginarySphere { radius_squared, .. } => Some(radius_squared),
            _ => self.radius().map(|radius| radius * radius),
        }
    }

    /// The same set with the opposite orientation. Points and spheres have only one.
    #[must_use]
    pub fn reversed(mut self) -> Self {
        match &mut self.0 {
            Shape::PointPair { a, b } => core::mem::swap(a, b),
            Shape::Plane { normal, distance } => {
                (*normal, *distance) = (normal.map(|x| -x), -*distance);
            }
            Shape::Line { direction, .. }
            | Shape::ImaginaryPointPair { direction, .. }
            | Shape::Circle { normal: direction, .. }
            | Shape::ImaginaryCircle { normal: direction, .. } => {
                *direction = direction.map(|x| -x)
            }
            _ => {}
        }
        self
    }

    /// The size of a round's radius, real or imaginary, and zero for the other kinds.
    pub(super) fn extent(&self) -> f64 {
        self.radius().or_else(|| Some(Scalar::sqrt(-self.radius_squared()?))).unwrap_or(0.0)
    }

    /// The image under a similarity that moves positions by `place`, turns vectors by `turn`, and
    /// then multiplies them by `factor`.
    pub(super) fn similar(
        &self,
        place: impl Fn([f64; 3]) -> [f64; 3],
        turn: impl Fn([f64; 3]) -> [f64; 3],
        factor: f64,
    ) -> Result<Self, Error> {
        // A negative factor reverses every vector, but not the sense in which a circle runs.
        let along = |direction| turn(direction).map(|x| if factor < 0.0 { -x } else { x });
        let (center, stretch) = (place(self.anchor()), factor.abs());
        let radius_squared = self.radius_squared().unwrap_or(0.0) * factor * factor;
        Self::new(match self.0 {
            Shape::Point { .. } => Shape::Point { position: center },
            Shape::PointPair { a, b } => Shape::PointPair { a: place(a), b: place(b) },
            Shape::Line { direction, .. } => {
                Shape::Line { point: center, direction: along(direction) }
            }
            Shape::Circle { normal, radius, .. } => {
                Shape::Circle { center, normal: turn(normal), radius: radius * stretch }
            }
            Shape::Plane { normal, .. } => {
                let normal = along(normal);
                Shape::Plane { normal, distance: vector(normal) | vector(center) }
            }
            Shape::Sphere { radius, .. } => Shape::Sphere { center, radius: radius * stretch },
            Shape::ImaginaryPointPair { direction, .. } => {
                Shape::ImaginaryPointPair { center, direction: along(direction), radius_squared }
            }
            Shape::ImaginaryCircle { normal, .. } => {
                Shape::ImaginaryCircle { center, normal: turn(normal), radius_squared }
            }
            Shape::ImaginarySphere { .. } => Shape::ImaginarySphere { center, radius_squared },
        })
    }
}

fn half_span(a: [f64; 3], b: [f64; 3]) -> [f64; 3] {
    ((vector(b) - vector(a)) * 0.5).to_array()
}
