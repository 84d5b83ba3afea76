// Generated from crates/codegen/templates/screw.rs by `cargo xtask codegen`. Do not edit.

//! Screws and their axes.

use bladesmith_core::support::finite;
use bladesmith_core::{Error, Real, Scalar};

use super::rigid;
use crate::{EuclideanVector, Line, Screw};

impl<T: Scalar> Screw<T> {
    /// The screw with these Euclidean and ideal parts.
    ///
    /// As a twist they are the angular velocity and the velocity at the origin, and
    /// `(screw * (-t / 2)).exp()` is the motion in time `t`.
    ///
    /// ```
    /// use bladesmith::cga::Screw;
    ///
    /// let (twist, time) = (Screw::new([0.0; 3], [1.0, 2.0, 3.0]), 2.0);
    /// assert_eq!((twist * (-time / 2.0)).exp().translation(), [2.0, 4.0, 6.0]);
    /// ```
    #[inline(always)]
    pub fn new([a, b, c]: [T; 3], [x, y, z]: [T; 3]) -> Self {
        Self::from_array([a, b, c, x, y, z])
    }

    /// The Euclidean part: a twist's angular velocity, a wrench's force.
    ///
    /// ```
    /// use bladesmith::cga::Screw;
    ///
    /// assert_eq!(Screw::new([1.0, 2.0, 3.0], [4.0, 5.0, 6.0]).direction(), [1.0, 2.0, 3.0]);
    /// ```
    #[inline(always)]
    pub fn direction(self) -> [T; 3] {
        let [a, b, c, ..] = self.to_array();
        [a, b, c]
    }

    /// The ideal part: a twist's velocity at the origin, a wrench's torque about it.
    ///
    /// ```
    /// use bladesmith::cga::Screw;
    ///
    /// assert_eq!(Screw::new([1.0, 2.0, 3.0], [4.0, 5.0, 6.0]).moment(), [4.0, 5.0, 6.0]);
    /// ```
    #[inline(always)]
    pub fn moment(self) -> [T; 3] {
        let [.., x, y, z] = self.to_array();
        [x, y, z]
    }
}

/// The line that a [`Screw`] turns about or pushes along.
///
/// ```
/// use bladesmith::cga::Screw;
///
/// let axis = Screw::new([0.0, 0.0, 2.0], [0.0, 0.0, 6.0]).axis()?;
/// assert_eq!((axis.line.direction()?, axis.magnitude, axis.pitch), ([0.0, 0.0, 1.0], 2.0, 3.0));
/// # Ok::<(), bladesmith::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ScrewAxis<T: Scalar> {
    /// The unit line.
    pub line: Line<T>,
    /// The length of the Euclidean part: an angular speed, or the size of a force.
    pub magnitude: T,
    /// The slide along the line for each radian, or the torque about it for each unit of force.
    pub pitch: T,
}

impl<T: Real> Screw<T> {
    /// The axis, magnitude and pitch. For a sum of dual lines the axis is their average.
    ///
    /// ```
    /// use bladesmith::cga::Screw;
    ///
    /// let axis = Screw::new([0.0, 0.0, 2.0], [0.0, -2.0, 6.0]).axis()?;
    /// assert_eq!((axis.line.point()?, axis.pitch), ([1.0, 0.0, 0.0], 3.0));
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// `ZeroDirection` for a pure translation, whose axis is at infinity; `NotFinite`.
    pub fn axis(self) -> Result<ScrewAxis<T>, Error> {
        let (direction, magnitude) = rigid::unit(finite(self)?.direction())?;
        let moment = EuclideanVector::from_array(self.moment().map(|x| x / magnitude));
        let along = EuclideanVector::from_array(direction);
        let line = Line::new(along.cross(moment).to_array(), direction)?;
        let [magnitude, pitch] = finite([magnitude, along | moment])?;
        Ok(ScrewAxis { line, magnitude, pitch })
    }

    /// The commuting blades that add up to this screw: a rotation about its axis, then a
    /// translation along it. A pure translation has no first part.
    ///
    /// ```
    /// use bladesmith::cga::Screw;
    ///
    /// let [turn, slide] = Screw::new([0.0, 0.0, 2.0], [0.0, -2.0, 6.0]).split()?;
    /// assert_eq!(turn, Screw::new([0.0, 0.0, 2.0], [0.0, -2.0, 0.0]));
    /// assert_eq!(slide, Screw::new([0.0; 3], [0.0, 0.0, 6.0]));
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// `NotFinite`.
    pub fn split(self) -> Result<[Self; 2], Error> {
        let Ok((axis, _)) = rigid::unit(finite(self)?.direction()) else {
            return Ok([Self::zero(), self]);
        };
        let axis = EuclideanVector::from_array(axis);
        let along = axis * (axis | EuclideanVector::from_array(self.moment()));
        let translation = Self::new([T::zero(); 3], along.to_array());
        finite([self - translation, translation])
    }
}
