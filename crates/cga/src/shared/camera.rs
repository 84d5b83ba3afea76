// Generated from crates/codegen/templates/camera.rs by `cargo xtask codegen`. Do not edit.

//! The motions that aim a camera.

use bladesmith_core::support::finite;
use bladesmith_core::{Error, Real};

use super::flat::offset;
use super::rigid;
use crate::{EuclideanVector, Motor, Rotation, Translator};

impl<T: Real> Rotation<T> {
    /// The rotation of [`Motor::look_at`]: it takes `direction` to -z, and `up` as near to +y as
    /// that allows. The arguments are arrays, or another crate's vectors, of any length.
    ///
    /// ```
    /// use bladesmith::cga::Rotation;
    ///
    /// let view = Rotation::look_to([1.0, 0.0, 0.0], [0.0, 0.0, 1.0])?;
    /// assert_eq!(view.transform_vector([5.0, 0.0, 2.0]), [0.0, 2.0, -5.0]);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// `Degenerate` if the two are parallel; `ZeroDirection` or `NotFinite`.
    pub fn look_to(direction: impl Into<[T; 3]>, up: impl Into<[T; 3]>) -> Result<Self, Error> {
        let unit = |vector| rigid::unit(vector).map(|(unit, _)| EuclideanVector::from_array(unit));
        let back = -unit(direction.into())?;
        let right = unit(up.into())?.cross(back);
        if right.norm() <= T::from_f64(8.0 * T::EPSILON) {
            return Err(Error::Degenerate);
        }
        // Rounding tilts a short `right` toward `back`, so it is made again from the other two.
        let up = unit(back.cross(right).to_array())?;
        Self::from_matrix([up.cross(back), up, back].map(EuclideanVector::to_array))
    }
}

impl<T: Real> Motor<T> {
    /// The view of a camera at `eye` that faces `target`: the motion from the world to the camera's
    /// frame, in which x is right, y is up, and the camera looks along -z.
    ///
    /// This is the right-handed view transform of glam, nalgebra and OpenGL. Its `inverse` is the
    /// camera's pose, which places an object at `eye` facing `target`. The arguments are arrays, or
    /// another crate's vectors. `up` need not be unit, nor at right angles to the line of sight.
    ///
    /// ```
    /// use bladesmith::cga::Motor;
    ///
    /// let (eye, target) = ([5.0, 0.0, 1.0], [0.0, 0.0, 1.0]);
    /// let view = Motor::look_at(eye, target, [0.0, 0.0, 1.0])?;
    /// assert_eq!(view.transform_point(target), [0.0, 0.0, -5.0]);
    /// assert_eq!(view.inverse().translation(), eye);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// `ZeroDirection` if `eye` is `target` or `up` is zero; `Degenerate` if `up` is along the line
    /// of sight; `NotFinite`.
    pub fn look_at(
        eye: impl Into<[T; 3]>,
        target: impl Into<[T; 3]>,
        up: impl Into<[T; 3]>,
    ) -> Result<Self, Error> {
        let eye = eye.into();
        let rotation = Rotation::look_to(offset(eye, target.into()).to_array(), up)?;
        finite(rotation * Translator::new(eye).reverse())
    }
}
