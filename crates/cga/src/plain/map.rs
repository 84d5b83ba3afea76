//! Rigid, similarity and conformal maps, built from steps.

extern crate alloc;

use alloc::vec::Vec;
use core::fmt;

use bladesmith_core::support::finite;

use super::Object;
use super::stage::{self, Stage};
use super::step::Step;
use crate::shared::rigid;
use crate::{Error, Motor, Rotor};

/// Fewer points go through a plain loop, which is quicker than entering lanes.
const FEWEST_IN_LANES: usize = 8;

/// A rigid, similarity or conformal map of space, which may reverse orientation.
///
/// Each method adds a step that acts after those before it. The steps are kept apart, because the
/// product of versors far from one another would lose most of its digits. For positions and normals,
/// motions and scalings that follow one another are merged, and cost as much as one.
///
/// ```
/// use bladesmith::cga::plain::{Kind, Map, Object};
///
/// let map = Map::identity().invert([0.0; 3], 2.0)?.translate([0.0, 0.0, 1.0])?;
/// let mut points = [[4.0, 0.0, 0.0], [0.0, 1.0, 0.0]];
/// map.transform_points_in_place(&mut points).unwrap();
/// assert_eq!(points, [[1.0, 0.0, 1.0], [0.0, 4.0, 1.0]]);
///
/// let line = Object::line([1.0, 0.0, 0.0], [0.0, 1.0, 0.0])?;
/// assert_eq!(map.transform_object(&line)?.kind(), Kind::Circle);
/// assert!(map.reverses_orientation());
/// # Ok::<(), bladesmith::cga::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Map {
    steps: Vec<Step>,
    stages: Vec<Stage>,
}

/// Which point of a slice has no image, and why.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PointError {
    index: usize,
    cause: Error,
}

impl PointError {
    /// The error of the point at `index`.
    pub fn new(index: usize, cause: Error) -> Self {
        Self { index, cause }
    }

    /// The point's place in the slice, counted from 0.
    pub fn index(&self) -> usize {
        self.index
    }

    /// `AtInfinity` if the map sends it there, `NotFinite` if a number is out of range, or
    /// `LengthMismatch` if it has no normal or its normal has no point.
    pub fn cause(&self) -> Error {
        self.cause
    }
}

impl fmt::Display for PointError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.cause {
            Error::AtInfinity => write!(f, "point {} is sent to infinity", self.index),
            cause => write!(f, "point {}: {cause}", self.index),
        }
    }
}

impl core::error::Error for PointError {}

impl Map {
    /// The map that moves nothing.
    pub fn identity() -> Self {
        Self::default()
    }

    /// Then inverts in a sphere, which reverses orientation and sends `center` to infinity.
    ///
    /// # Errors
    /// `NotPositive` or `NotFinite`.
    pub fn invert(self, center: [f64; 3], radius: f64) -> Result<Self, Error> {
        Ok(self.with(Step::Invert { center: finite(center)?, radius: rigid::positive(radius)? }))
    }

    /// Then scales about the origin. A negative `factor` reverses orientation.
    ///
    /// # Errors
    /// `NotInvertible` for zero; `NotFinite`.
    pub fn scale(self, factor: f64) -> Result<Self, Error> {
        if finite(factor)? == 0.0 {
            Err(Error::NotInvertible)
        } else {
            Ok(self.with(Step::Scale(factor)))
        }
    }

    /// Then rotates by `angle` radians, anticlockwise about `axis` through the origin.
    ///
    /// # Errors
    /// `ZeroDirection` or `NotFinite`.
    pub fn rotate(self, axis: [f64; 3], angle: f64) -> Result<Self, Error> {
        self.then_motor(Motor::from_axis_angle(axis, angle)?)
    }

    /// Then moves by `offset`.
    ///
    /// # Errors
    /// `NotFinite`.
    pub fn translate(self, offset: [f64; 3]) -> Result<Self, Error> {
        self.then_motor(Motor::from_translation(offset))
    }

    /// Then applies a rigid motion.
    ///
    /// # Errors
    /// `NotFinite`.
    pub fn then_motor(self, motor: Motor<f64>) -> Result<Self, Error> {
        Ok(self.with(Step::Motor(finite(motor)?)))
    }

    /// Then applies a rotor that is written about `origin`: that is subtracted from each position
    /// before and added back after. The position that the rotor sends to infinity is known only
    /// through a squared distance, so at a share `d` of the scene from it the relative error is
    /// about `eps / d²`.
    ///
    /// # Errors
    /// `NotFinite`.
    pub fn then_rotor(self, rotor: Rotor<f64>, origin: [f64; 3]) -> Result<Self, Error> {
        Ok(self.with(Step::Rotor { rotor: finite(rotor)?, origin: finite(origin)? }))
    }

    /// Then applies `next`.
    #[must_use]
    pub fn then(self, next: &Self) -> Self {
        next.steps.iter().copied().fold(self, Self::with)
    }

    fn with(mut self, step: Step) -> Self {
        let stage = Stage::absorb(self.stages.last_mut(), step);
        self.stages.extend(stage);
        self.steps.push(step);
        self
    }

    /// Whether it turns a right hand into a left one.
    pub fn reverses_orientation(&self) -> bool {
        let mirrors = |step: &&Step| matches!(step, Step::Invert { .. } | Step::Scale(..0.0));
        self.steps.iter().filter(mirrors).count() % 2 == 1
    }

    /// Whether it is made of motions and scalings alone, and so keeps every shape.
    pub fn is_similarity(&self) -> bool {
        self.steps.iter().all(|step| matches!(step, Step::Motor(_) | Step::Scale(_)))
    }

    /// The position that is sent to infinity. A similarity has none.
    pub fn pole(&self) -> Option<[f64; 3]> {
        self.steps.iter().rfold(None, |image, step| step.source_of(image))
    }

    /// The image of one position.
    ///
    /// # Errors
    /// `AtInfinity` if some step sends it there, to within rounding; `NotFinite`.
    #[inline]
    pub fn transform_point(&self, position: [f64; 3]) -> Result<[f64; 3], Error> {
        self.stages.iter().try_fold(finite(position)?, |position, stage| stage.move_point(position))
    }

    /// Moves every position, in SIMD lanes.
    ///
    /// # Errors
    /// The first point with no image. Those before it have moved, and the others have not.
    #[inline]
    pub fn transform_points_in_place(&self, points: &mut [[f64; 3]]) -> Result<(), PointError> {
        self.transform_slices(points, &mut [])
    }

    /// Moves every position and turns its normal, in SIMD lanes. A normal keeps its length, and
    /// points to the image of the side it pointed to.
    ///
    /// # Errors
    /// As for [`Map::transform_points_in_place`]. If the lengths differ, nothing moves.
    #[inline]
    pub fn transform_with_normals_in_place(
        &self,
        points: &mut [[f64; 3]],
        normals: &mut [[f64; 3]],
    ) -> Result<(), PointError> {
        let (expected, found) = (points.len(), normals.len());
        if expected != found {
            return Err(PointError::new(
                expected.min(found),
                Error::LengthMismatch { expected, found },
            ));
        }
        self.transform_slices(points, normals)
    }

    /// `normals` is as long as `points`, or empty.
    #[inline]
    fn transform_slices(
        &self,
        points: &mut [[f64; 3]],
        normals: &mut [[f64; 3]],
    ) -> Result<(), PointError> {
        if points.len() < FEWEST_IN_LANES {
            for (index, point) in points.iter_mut().enumerate() {
                self.transform_one(point, normals.get_mut(index))
                    .map_err(|cause| PointError::new(index, cause))?;
            }
            return Ok(());
        }
        let Some(index) = stage::move_all(&self.stages, points, normals) else { return Ok(()) };
        let cause = self.transform_point(points[index]).err();
        Err(PointError::new(index, cause.unwrap_or(Error::NotFinite)))
    }

    /// Changes neither if it fails.
    #[inline]
    fn transform_one(
        &self,
        point: &mut [f64; 3],
        normal: Option<&mut [f64; 3]>,
    ) -> Result<(), Error> {
        let Some(normal) = normal else {
            *point = self.transform_point(*point)?;
            return Ok(());
        };
        let mut both = [finite(*point)?, *normal];
        for stage in &self.stages {
            both = [stage.move_point(both[0])?, stage.turned(both[0], both[1])];
        }
        [*point, *normal] = finite(both)?;
        Ok(())
    }

    /// The exact image of an object.
    ///
    /// Lines and circles go to lines or circles, and planes and spheres to planes or spheres, by
    /// the rule of [`Object::from_blade`]. Pairs, lines and circles keep the direction they are
    /// travelled in. Planes keep their sides, and a sphere's inside counts as the normal's side.
    /// An image that is a sphere turned inside out is returned as an ordinary one.
    ///
    /// # Errors
    /// `AtInfinity` for a point or an end of a pair that goes there. Any other error means that a
    /// number left the range of `f64`.
    #[inline]
    pub fn transform_object(&self, object: &Object) -> Result<Object, Error> {
        let mut inside_out = false;
        self.steps
            .iter()
            .try_fold(*object, |object, step| step.move_object(object, &mut inside_out))
    }
}
