// Generated from crates/codegen/templates/motor.rs by `cargo xtask codegen`. Do not edit.

//! Translators and motors, from and to plain geometry.

use bladesmith_core::support::finite;
use bladesmith_core::{Error, Real, Scalar};

use super::rigid;
use crate::generated::move_point;
use crate::{Line, Motor, Rotation, Translator};

impl<T: Scalar> Translator<T> {
    /// The translation by `offset`.
    #[inline(always)]
    pub fn new([x, y, z]: [T; 3]) -> Self {
        let half = T::from_f64(-0.5);
        Self::from_array_unchecked([T::one(), x * half, y * half, z * half])
    }

    /// How far it moves every point.
    #[inline(always)]
    pub fn translation(self) -> [T; 3] {
        let [sign, x, y, z] = self.to_array();
        let factor = sign * T::from_f64(-2.0);
        [x * factor, y * factor, z * factor]
    }
}

impl<T: Scalar> Motor<T> {
    /// The motion that rotates about the origin, then translates.
    #[inline(always)]
    pub fn new(rotation: Rotation<T>, translation: [T; 3]) -> Self {
        Translator::new(translation) * rotation
    }

    /// The translation by `offset`.
    #[inline(always)]
    pub fn from_translation(offset: [T; 3]) -> Self {
        Translator::new(offset).into()
    }

    /// The rotation that [`Motor::new`] takes.
    #[inline(always)]
    pub fn rotation(self) -> Rotation<T> {
        Rotation::new_unchecked(self)
    }

    /// Where the origin goes: the translation that [`Motor::new`] takes.
    #[inline(always)]
    pub fn translation(self) -> [T; 3] {
        let [_, x, y, z] = Translator::new_unchecked(self * self.rotation().reverse()).to_array();
        let factor = T::from_f64(-2.0);
        [x * factor, y * factor, z * factor]
    }

    /// The row-major matrix that moves columns `[x, y, z, 1]` alike.
    #[inline(always)]
    pub fn to_matrix(self) -> [[T; 4]; 4] {
        rigid::homogeneous(self.rotation().to_matrix(), self.translation())
    }

    /// Moves an xyz position. For many, [`batch::transform_points`](crate::batch::transform_points) is faster.
    #[inline(always)]
    pub fn transform_point(self, position: [T; 3]) -> [T; 3] {
        move_point(self, position)
    }

    /// Rotates an xyz vector, which translation does not affect.
    #[inline(always)]
    pub fn transform_vector(self, vector: [T; 3]) -> [T; 3] {
        self.rotation().transform_vector(vector)
    }

    /// The same screw motion, `exponent` times as far.
    #[inline(always)]
    pub fn powf(self, exponent: T) -> Self {
        (self.log() * exponent).exp()
    }

    /// The shorter screw motion from `self` at 0 to `other` at 1, at constant speed.
    #[inline(always)]
    pub fn interpolate(self, other: Self, t: T) -> Self {
        self * (self.reverse() * other).powf(t)
    }
}

impl<T: Real> Motor<T> {
    /// The rotation about an axis through the origin; see [`Rotation::from_axis_angle`].
    ///
    /// # Errors
    /// `ZeroDirection` or `NotFinite`.
    pub fn from_axis_angle(axis: [T; 3], angle: T) -> Result<Self, Error> {
        Rotation::from_axis_angle(axis, angle).map(Self::from)
    }

    /// The screw motion that turns by `angle` about a line and slides `distance` along it.
    ///
    /// # Errors
    /// `AtInfinity` if the line has no direction; `NotFinite`.
    pub fn about_line(axis: Line<T>, angle: T, distance: T) -> Result<Self, Error> {
        let (direction, to_axis) = (axis.direction()?, Translator::new(axis.point()?));
        let local = Self::new(
            Rotation::from_axis_angle(direction, angle)?,
            direction.map(|x| x * distance),
        );
        finite(to_axis * local * to_axis.reverse())
    }

    /// The rotation of the quaternion `[x, y, z, w]`, then a translation.
    ///
    /// # Errors
    /// `ZeroNorm` or `NotFinite`.
    pub fn from_quaternion(quaternion: [T; 4], translation: [T; 3]) -> Result<Self, Error> {
        Ok(Self::new(Rotation::from_quaternion(quaternion)?, finite(translation)?))
    }

    /// The motion of a row-major matrix, with the translation in its last column.
    ///
    /// # Errors
    /// `NotRigid` if it scales, shears, mirrors or projects by more than 1e-4; `NotFinite`.
    pub fn from_matrix(matrix: [[T; 4]; 4]) -> Result<Self, Error> {
        let (linear, translation) = rigid::affine_parts(matrix)?;
        Ok(Self::new(Rotation::from_matrix(linear)?, translation))
    }
}
