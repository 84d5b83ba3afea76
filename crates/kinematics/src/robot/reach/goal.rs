//! What inverse kinematics aims at, and how far a pose is from it.

use bladesmith_cga::plain::{Object, Shape};
use bladesmith_cga::{EuclideanVector, Line, Motor, Rotation};
use bladesmith_dynamics::Twist;

use crate::Error;

type Vector = EuclideanVector<f64>;

/// A condition on the pose of one link. The link is given by its index, the tool in the link's
/// frame and the target in the world's.
#[derive(Clone, Debug, PartialEq)]
pub struct Goal {
    pub(super) link: usize,
    pub(super) terms: Vec<Term>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Term {
    Position { tool: [f64; 3], target: Object },
    Direction { tool: [f64; 3], target: [f64; 3] },
    Orientation(Rotation<f64>),
}

impl Goal {
    /// The link takes this pose.
    ///
    /// # Errors
    /// `NotFinite`.
    pub fn pose(link: usize, target: Motor<f64>) -> Result<Self, Error> {
        let mut goal = Self::point_on(link, [0.0; 3], Object::point(target.translation())?)?;
        goal.terms.push(Term::Orientation(target.rotation().normalize()?));
        Ok(goal)
    }

    /// The tool point lies on a point, line, circle, plane or sphere, or at either end of a pair.
    ///
    /// # Errors
    /// `Imaginary` if the target has no real points; `NotFinite`.
    pub fn point_on(link: usize, tool: [f64; 3], target: Object) -> Result<Self, Error> {
        if target.is_imaginary() {
            return Err(bladesmith_cga::Error::Imaginary.into());
        }
        Ok(Self {
            link,
            terms: vec![Term::Position { tool: Object::point(tool)?.anchor(), target }],
        })
    }

    /// The tool's axis lies on the target line, and points the same way. It may slide along the
    /// line and turn about it.
    ///
    /// # Errors
    /// `AtInfinity` if a line has no direction; `NotFinite`.
    pub fn axis_on(link: usize, tool: Line<f64>, target: Line<f64>) -> Result<Self, Error> {
        let direction = target.direction()?;
        let mut goal =
            Self::point_on(link, tool.point()?, Object::line(target.point()?, direction)?)?;
        goal.terms.push(Term::Direction { tool: tool.direction()?, target: direction });
        Ok(goal)
    }

    /// A direction of the tool points along a direction of the world.
    ///
    /// # Errors
    /// `ZeroDirection` or `NotFinite`.
    pub fn direction(link: usize, tool: [f64; 3], target: [f64; 3]) -> Result<Self, Error> {
        let (tool, target) = (Vector::from(tool).direction()?, Vector::from(target).direction()?);
        Ok(Self { link, terms: vec![Term::Direction { tool, target }] })
    }
}

/// The directions in which a change of the error counts.
#[derive(Clone, Copy)]
enum Counted {
    All,
    Along(Vector),
    Across(Vector),
}

impl Counted {
    fn part(self, vector: Vector) -> Vector {
        match self {
            Self::All => vector,
            Self::Along(unit) => unit * (unit | vector),
            Self::Across(unit) => (vector ^ unit) | unit,
        }
    }
}

/// How one term is missed at one pose.
#[derive(Clone, Copy)]
pub(super) struct Miss {
    /// The offset from the target, or the rotation vector from it.
    pub error: Vector,
    /// From the link's origin to the tool point, if the error is an offset.
    pub lever: Option<[f64; 3]>,
    counted: Counted,
}

impl Miss {
    /// How fast the error changes under a column of the link's Jacobian.
    pub fn rate(&self, column: Twist) -> Vector {
        let velocity = self.lever.map_or(column.angular(), |lever| column.velocity_at(lever));
        self.counted.part(Vector::from_array(velocity))
    }
}

impl Term {
    pub fn miss(&self, pose: Motor<f64>) -> Miss {
        let turned = |rotation: Rotation<f64>, counted| {
            let (axis, angle) = rotation.to_axis_angle();
            Miss { error: Vector::from_array(axis) * angle, lever: None, counted }
        };
        match *self {
            Self::Position { tool, target } => {
                let (error, counted) =
                    offset(Vector::from_array(pose.transform_point(tool)), target);
                Miss { error, lever: Some(pose.transform_vector(tool)), counted }
            }
            Self::Direction { tool, target } => {
                let direction = pose.transform_vector(tool);
                // Both are unit vectors.
                let rotation = Rotation::between(target, direction).unwrap_or(Rotation::identity());
                turned(rotation, Counted::Across(Vector::from_array(direction)))
            }
            Self::Orientation(target) => turned(pose.rotation() * target.reverse(), Counted::All),
        }
    }
}

/// From the nearest point of `target` to `point`, and the directions that leave the target there.
fn offset(point: Vector, target: Object) -> (Vector, Counted) {
    const X: [f64; 3] = [1.0, 0.0, 0.0];
    let vector = Vector::from_array;
    let relative = point - vector(target.anchor());
    let counted = match target.shape() {
        Shape::PointPair { a, b } => {
            let (a, b) = (point - vector(a), point - vector(b));
            return (if a.norm() <= b.norm() { a } else { b }, Counted::All);
        }
        Shape::Sphere { radius, .. } => {
            let outward = vector(relative.direction().unwrap_or(X));
            return (relative - outward * radius, Counted::Along(outward));
        }
        Shape::Circle { normal, radius, .. } => {
            // In the circle's own axes a point on its axis still has a nearest point on the rim.
            let frame = Rotation::between([0.0, 0.0, 1.0], normal).unwrap_or(Rotation::identity());
            let [x, y, _] = frame.reverse().transform(relative).to_array();
            let [x, y, _] = vector([x, y, 0.0]).direction().unwrap_or(X);
            let (outward, tangent) = (vector([x, y, 0.0]), vector([-y, x, 0.0]));
            let error = relative - frame.transform(outward) * radius;
            return (error, Counted::Across(frame.transform(tangent)));
        }
        Shape::Line { direction, .. } => Counted::Across(vector(direction)),
        Shape::Plane { normal, .. } => Counted::Along(vector(normal)),
        _ => Counted::All,
    };
    (counted.part(relative), counted)
}
