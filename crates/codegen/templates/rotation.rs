//! Rotations about the origin, from and to plain geometry.

use bladesmith_core::support::{finite, largest, rounding};
use bladesmith_core::{Error, Real, Scalar};

use super::rigid;
use crate::{EuclideanVector, Rotation};

impl<T: Scalar> Rotation<T> {
    /// The unit quaternion `[x, y, z, w]` of the same rotation.
    ///
    /// ```
    /// use bladesmith::ALGEBRA::Rotation;
    ///
    /// assert_eq!(Rotation::<f64>::identity().to_quaternion(), [0.0, 0.0, 0.0, 1.0]);
    /// ```
    #[inline(always)]
    pub fn to_quaternion(self) -> [T; 4] {
        let [w, x, y, z] = self.to_array();
        [-x, -y, -z, w]
    }

    /// The row-major matrix that rotates column vectors alike.
    ///
    /// ```
    /// use bladesmith::ALGEBRA::Rotation;
    ///
    /// let half_turn = Rotation::from_quaternion([0.0, 0.0, 1.0, 0.0])?;
    /// assert_eq!(half_turn.to_matrix(), [[-1.0, 0.0, 0.0], [0.0, -1.0, 0.0], [0.0, 0.0, 1.0]]);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    #[inline(always)]
    pub fn to_matrix(self) -> [[T; 3]; 3] {
        rigid::matrix_of(self.to_quaternion())
    }

    /// Rotates an xyz position about the origin.
    ///
    /// ```
    /// use bladesmith::ALGEBRA::Rotation;
    /// use std::f64::consts::FRAC_PI_2;
    ///
    /// let turn = Rotation::from_axis_angle([0.0, 0.0, 1.0], FRAC_PI_2)?;
    /// assert_eq!(turn.transform_point([1.0, 2.0, 3.0]).map(f64::round), [-2.0, 1.0, 3.0]);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    #[inline(always)]
    pub fn transform_point(self, position: [T; 3]) -> [T; 3] {
        self.transform_vector(position)
    }

    /// Rotates an xyz vector.
    ///
    /// ```
    /// use bladesmith::ALGEBRA::Rotation;
    /// use std::f64::consts::FRAC_PI_2;
    ///
    /// let turn = Rotation::from_axis_angle([0.0, 0.0, 1.0], FRAC_PI_2)?;
    /// assert_eq!(turn.transform_vector([1.0, 2.0, 3.0]).map(f64::round), [-2.0, 1.0, 3.0]);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    #[inline(always)]
    pub fn transform_vector(self, vector: [T; 3]) -> [T; 3] {
        self.transform(EuclideanVector::from_array(vector)).to_array()
    }

    /// The shorter arc from `self` at 0 to `other` at 1, at constant speed.
    ///
    /// ```
    /// use bladesmith::ALGEBRA::Rotation;
    ///
    /// let end = Rotation::from_axis_angle([0.0, 0.0, 1.0], 2.0_f64)?;
    /// let (_, angle) = Rotation::identity().interpolate(end, 0.25).to_axis_angle();
    /// assert!((angle - 0.5).abs() < 1e-12);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    #[inline(always)]
    pub fn interpolate(self, other: Self, t: T) -> Self {
        self * ((self.reverse() * other).log() * t).exp()
    }
}

impl<T: Real> Rotation<T> {
    /// The rotation by `angle` radians, anticlockwise as seen from the tip of `axis`.
    ///
    /// ```
    /// use bladesmith::ALGEBRA::Rotation;
    /// use std::f64::consts::FRAC_PI_2;
    ///
    /// let turn = Rotation::from_axis_angle([0.0, 0.0, 1.0], FRAC_PI_2)?;
    /// assert_eq!(turn.transform_vector([5.0, 0.0, 0.0]).map(f64::round), [0.0, 5.0, 0.0]);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// `ZeroDirection` or `NotFinite`. The axis may have any other length.
    pub fn from_axis_angle(axis: [T; 3], angle: T) -> Result<Self, Error> {
        let [x, y, z] = rigid::unit(axis)?.0;
        let (sin, cos) = (finite(angle)? * T::from_f64(0.5)).sin_cos();
        Ok(Self::from_array_unchecked([cos, -sin * x, -sin * y, -sin * z]))
    }

    /// The unit axis, and an angle from 0 to π. The identity gives the x axis, or with dual numbers
    /// the axis about which it starts to turn.
    ///
    /// ```
    /// use bladesmith::ALGEBRA::Rotation;
    ///
    /// let (axis, angle) = Rotation::from_axis_angle([0.0, 0.0, 2.0], -0.5_f64)?.to_axis_angle();
    /// assert!(axis == [0.0, 0.0, -1.0] && (angle - 0.5).abs() < 1e-12);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    pub fn to_axis_angle(self) -> ([T; 3], T) {
        let [x, y, z, w] = if self.scalar() < T::zero() { -self } else { self }.to_quaternion();
        let (mut sines, x_axis) = ([x, y, z], [T::one(), T::zero(), T::zero()]);
        if T::IS_GRADIENT && largest(&sines) <= T::zero() {
            // Each variable turns about its own axis. Only just off the identity can one axis show that.
            sines = sines.map(|sine| sine + sine.onset() * rounding::tiny());
        }
        let (axis, sin) = rigid::leaving(sines).unwrap_or((x_axis, T::zero()));
        (axis, sin.atan2(w) * T::from_f64(2.0))
    }

    /// The rotation of the quaternion `[x, y, z, w]`, which is normalised first.
    ///
    /// ```
    /// use bladesmith::ALGEBRA::Rotation;
    ///
    /// let third_turn = Rotation::from_quaternion([1.0, 1.0, 1.0, 1.0])?;
    /// assert_eq!(third_turn.transform_vector([1.0, 2.0, 3.0]), [3.0, 1.0, 2.0]);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// `ZeroNorm` or `NotFinite`.
    pub fn from_quaternion(quaternion: [T; 4]) -> Result<Self, Error> {
        let ([x, y, z, w], _) = rigid::unit(finite(quaternion)?).map_err(|_| Error::ZeroNorm)?;
        Ok(Self::from_array_unchecked([w, -x, -y, -z]))
    }

    /// The rotation of a row-major matrix.
    ///
    /// ```
    /// use bladesmith::ALGEBRA::Rotation;
    ///
    /// let cycle = Rotation::from_matrix([[0.0, 0.0, 1.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0]])?;
    /// assert_eq!(cycle.transform_vector([1.0, 2.0, 3.0]), [3.0, 1.0, 2.0]);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// `NotRigid` or `NotFinite`. Entries within 1e-4 of a rotation's are accepted, and give the
    /// nearest rotation; an entry more than 2e-4 off is refused.
    pub fn from_matrix(matrix: [[T; 3]; 3]) -> Result<Self, Error> {
        Self::from_quaternion(rigid::quaternion_of(matrix)?)
    }

    /// The smallest rotation that takes the direction `from` to the direction `to`.
    ///
    /// Opposite directions give the half turn about `from × e`, where `e` is the first
    /// coordinate axis on which `from` has its smallest component. The smallest rotation has no
    /// derivative there, so dual numbers get that of a rotation which still takes `from` to `to`.
    ///
    /// ```
    /// use bladesmith::ALGEBRA::Rotation;
    ///
    /// let turn = Rotation::between([1.0, 0.0, 0.0], [0.0, 3.0, 4.0])?;
    /// assert_eq!(turn.transform_vector([10.0, 0.0, 0.0]).map(f64::round), [0.0, 6.0, 8.0]);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// `ZeroDirection` or `NotFinite`.
    pub fn between(from: [T; 3], to: [T; 3]) -> Result<Self, Error> {
        let from = EuclideanVector::from_array(rigid::unit(from)?.0);
        let to = EuclideanVector::from_array(rigid::unit(to)?.0);
        let sum = from + to;
        if (from | to) > T::zero() {
            return Self::new_unchecked(sum * from).normalize();
        }
        // Near a half turn `sum | from` is all rounding, but the lengths of the sum and
        // the difference still give the angle.
        let plane = sum ^ from;
        if plane.norm() <= T::from_f64(4.0 * T::EPSILON) {
            let half_turn = Self::new_unchecked(from.perpendicular() ^ from);
            let slope = EuclideanVector::from_array(sum.to_array().map(T::without_value));
            return (Self::new_unchecked((from + from - slope) * from) * half_turn).normalize();
        }
        Self::new_unchecked(plane * ((to - from).norm() / plane.norm()) + sum.norm()).normalize()
    }
}
