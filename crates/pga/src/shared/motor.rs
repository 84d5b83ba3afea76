// Generated from crates/codegen/templates/motor.rs by `cargo xtask codegen`. Do not edit.

//! Translators and motors, from and to plain geometry.

use bladesmith_core::support::finite;
use bladesmith_core::{Error, Real, Scalar};

use super::rigid;
use crate::generated::move_point;
use crate::{Line, Motor, Rotation, Translator};

impl<T: Scalar> Translator<T> {
    /// The translation by `offset`.
    ///
    /// ```
    /// use bladesmith::pga::Translator;
    ///
    /// let there_and_on = Translator::new([1.0, 2.0, 3.0]) * Translator::new([0.0, 0.0, 1.0]);
    /// assert_eq!(there_and_on, Translator::new([1.0, 2.0, 4.0]));
    /// ```
    #[inline(always)]
    pub fn new([x, y, z]: [T; 3]) -> Self {
        let half = T::from_f64(-0.5);
        Self::from_array_unchecked([T::one(), x * half, y * half, z * half])
    }

    /// How far it moves every point.
    ///
    /// ```
    /// use bladesmith::pga::Translator;
    ///
    /// assert_eq!(Translator::new([1.0, 2.0, 3.0]).inverse().translation(), [-1.0, -2.0, -3.0]);
    /// ```
    #[inline(always)]
    pub fn translation(self) -> [T; 3] {
        let [sign, x, y, z] = self.to_array();
        let factor = sign * T::from_f64(-2.0);
        [x * factor, y * factor, z * factor]
    }

    /// Moves an xyz position.
    ///
    /// ```
    /// use bladesmith::pga::Translator;
    ///
    /// assert_eq!(Translator::new([0.0, 0.0, 1.0]).transform_point([1.0, 2.0, 3.0]), [1.0, 2.0, 4.0]);
    /// ```
    #[inline(always)]
    pub fn transform_point(self, [x, y, z]: [T; 3]) -> [T; 3] {
        let [a, b, c] = self.translation();
        [x + a, y + b, z + c]
    }

    /// The same xyz vector, since translation does not affect one.
    ///
    /// ```
    /// use bladesmith::pga::Translator;
    ///
    /// assert_eq!(Translator::new([0.0, 0.0, 1.0]).transform_vector([1.0, 2.0, 3.0]), [1.0, 2.0, 3.0]);
    /// ```
    #[inline(always)]
    pub fn transform_vector(self, vector: [T; 3]) -> [T; 3] {
        vector
    }
}

impl<T: Scalar> Motor<T> {
    /// The motion that rotates about the origin, then translates.
    ///
    /// ```
    /// use bladesmith::pga::{Motor, Rotation};
    /// use std::f64::consts::FRAC_PI_2;
    ///
    /// let motor = Motor::new(Rotation::from_axis_angle([0.0, 0.0, 1.0], FRAC_PI_2)?, [10.0, 0.0, 0.0]);
    /// assert_eq!(motor.transform_point([1.0, 2.0, 3.0]).map(f64::round), [8.0, 1.0, 3.0]);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    #[inline(always)]
    pub fn new(rotation: Rotation<T>, translation: [T; 3]) -> Self {
        Translator::new(translation) * rotation
    }

    /// The translation by `offset`.
    ///
    /// ```
    /// use bladesmith::pga::Motor;
    ///
    /// assert_eq!(Motor::from_translation([0.0, 0.0, 1.0]).transform_point([1.0, 2.0, 3.0]), [1.0, 2.0, 4.0]);
    /// ```
    #[inline(always)]
    pub fn from_translation(offset: [T; 3]) -> Self {
        Translator::new(offset).into()
    }

    /// The rotation that [`Motor::new`] takes.
    ///
    /// ```
    /// use bladesmith::pga::{Motor, Rotation};
    ///
    /// let turn = Rotation::from_axis_angle([0.0, 0.0, 1.0], 0.5)?;
    /// assert_eq!(Motor::new(turn, [1.0, 2.0, 3.0]).rotation(), turn);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    #[inline(always)]
    pub fn rotation(self) -> Rotation<T> {
        Rotation::new_unchecked(self)
    }

    /// Where the origin goes: the translation that [`Motor::new`] takes.
    ///
    /// ```
    /// use bladesmith::pga::Motor;
    /// use std::f64::consts::FRAC_PI_2;
    ///
    /// let shift_then_turn = Motor::from_axis_angle([0.0, 0.0, 1.0], FRAC_PI_2)? * Motor::from_translation([1.0, 2.0, 3.0]);
    /// assert_eq!(shift_then_turn.translation().map(f64::round), [-2.0, 1.0, 3.0]);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    #[inline(always)]
    pub fn translation(self) -> [T; 3] {
        let [_, x, y, z] = Translator::new_unchecked(self * self.rotation().reverse()).to_array();
        let factor = T::from_f64(-2.0);
        [x * factor, y * factor, z * factor]
    }

    /// The row-major matrix that moves columns `[x, y, z, 1]` alike.
    ///
    /// ```
    /// use bladesmith::pga::Motor;
    ///
    /// let matrix = Motor::from_translation([7.0, 8.0, 9.0]).to_matrix();
    /// assert_eq!(matrix[0], [1.0, 0.0, 0.0, 7.0]);
    /// ```
    #[inline(always)]
    pub fn to_matrix(self) -> [[T; 4]; 4] {
        rigid::homogeneous(self.rotation().to_matrix(), self.translation())
    }

    /// Moves an xyz position. For many, [`batch::transform_points`](crate::batch::transform_points) is faster.
    ///
    /// ```
    /// use bladesmith::pga::{Motor, Rotation};
    /// use std::f64::consts::FRAC_PI_2;
    ///
    /// let motor = Motor::new(Rotation::from_axis_angle([0.0, 0.0, 1.0], FRAC_PI_2)?, [10.0, 0.0, 0.0]);
    /// assert_eq!(motor.transform_point([1.0, 2.0, 3.0]).map(f64::round), [8.0, 1.0, 3.0]);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    #[inline(always)]
    pub fn transform_point(self, position: [T; 3]) -> [T; 3] {
        move_point(self, position)
    }

    /// Rotates an xyz vector, which translation does not affect.
    ///
    /// ```
    /// use bladesmith::pga::{Motor, Rotation};
    /// use std::f64::consts::FRAC_PI_2;
    ///
    /// let motor = Motor::new(Rotation::from_axis_angle([0.0, 0.0, 1.0], FRAC_PI_2)?, [10.0, 0.0, 0.0]);
    /// assert_eq!(motor.transform_vector([1.0, 2.0, 3.0]).map(f64::round), [-2.0, 1.0, 3.0]);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    #[inline(always)]
    pub fn transform_vector(self, vector: [T; 3]) -> [T; 3] {
        self.rotation().transform_vector(vector)
    }

    /// The shorter screw motion from `self` at 0 to `other` at 1, at constant speed.
    ///
    /// ```
    /// use bladesmith::pga::{Motor, Rotation};
    /// use std::f64::consts::FRAC_PI_2;
    ///
    /// let end = Motor::new(Rotation::from_axis_angle([0.0, 0.0, 1.0], FRAC_PI_2)?, [0.0, 0.0, 6.0]);
    /// let [x, _, z] = Motor::identity().interpolate(end, 2.0 / 3.0).transform_point([1.0, 0.0, 0.0]);
    /// assert!((x - 0.5).abs() < 1e-12 && (z - 4.0).abs() < 1e-12); // 60 degrees round and 4 up
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    #[inline(always)]
    pub fn interpolate(self, other: Self, t: T) -> Self {
        super::sclerp::interpolate(self, other, t)
    }
}

impl<T: Real> Motor<T> {
    /// The rotation about an axis through the origin; see [`Rotation::from_axis_angle`].
    ///
    /// ```
    /// use bladesmith::pga::Motor;
    /// use std::f64::consts::FRAC_PI_2;
    ///
    /// let turn = Motor::from_axis_angle([0.0, 0.0, 1.0], FRAC_PI_2)?;
    /// assert_eq!(turn.transform_point([1.0, 2.0, 3.0]).map(f64::round), [-2.0, 1.0, 3.0]);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// `ZeroDirection` or `NotFinite`.
    pub fn from_axis_angle(axis: [T; 3], angle: T) -> Result<Self, Error> {
        Rotation::from_axis_angle(axis, angle).map(Self::from)
    }

    /// The screw motion that turns by `angle` about a line and slides `distance` along it.
    ///
    /// ```
    /// use bladesmith::pga::{Line, Motor};
    /// use std::f64::consts::PI;
    ///
    /// let axis = Line::new([5.0, 0.0, 0.0], [0.0, 0.0, 1.0])?;
    /// let screw = Motor::about_line(axis, PI, 3.0)?;
    /// assert_eq!(screw.transform_point([0.0; 3]).map(f64::round), [10.0, 0.0, 3.0]);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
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
    /// ```
    /// use bladesmith::pga::Motor;
    ///
    /// let motor = Motor::from_quaternion([0.0, 0.0, 1.0, 0.0], [10.0, 0.0, 0.0])?;
    /// assert_eq!(motor.transform_point([1.0, 2.0, 3.0]), [9.0, -2.0, 3.0]);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// `ZeroNorm` or `NotFinite`.
    pub fn from_quaternion(quaternion: [T; 4], translation: [T; 3]) -> Result<Self, Error> {
        finite(Self::new(Rotation::from_quaternion(quaternion)?, translation))
    }

    /// The motion of a row-major matrix, with the translation in its last column.
    ///
    /// ```
    /// use bladesmith::Error;
    /// use bladesmith::pga::Motor;
    ///
    /// let motor = Motor::from_translation([1.0, 2.0, 3.0]);
    /// let mut matrix = motor.to_matrix();
    /// assert_eq!(Motor::from_matrix(matrix), Ok(motor));
    /// matrix[0][0] = 2.0;
    /// assert_eq!(Motor::from_matrix(matrix), Err(Error::NotRigid));
    /// ```
    ///
    /// # Errors
    /// `NotRigid` if it scales, shears, mirrors or projects by more than
    /// [`Rotation::from_matrix`] allows; `NotFinite`.
    pub fn from_matrix(matrix: [[T; 4]; 4]) -> Result<Self, Error> {
        let (linear, translation) = rigid::affine_parts(matrix)?;
        finite(Self::new(Rotation::from_matrix(linear)?, translation))
    }
}
