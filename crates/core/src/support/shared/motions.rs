/// Constructors and conversions of `Rotation`, `Translator`, `Motor` and `Screw`.
#[doc(hidden)]
#[macro_export]
macro_rules! __rigid_motions {
    () => {
        use $crate::support::{finite, rigid};
        use $crate::{Error, Real, Scalar};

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

        impl<T: Scalar> Rotation<T> {
            /// The unit quaternion `[x, y, z, w]` of the same rotation.
            #[inline(always)]
            pub fn to_quaternion(self) -> [T; 4] {
                let [w, x, y, z] = self.to_array();
                [-x, -y, -z, w]
            }

            /// The row-major matrix that rotates column vectors alike.
            #[inline(always)]
            pub fn to_matrix(self) -> [[T; 3]; 3] {
                rigid::matrix_of(self.to_quaternion())
            }

            /// Rotates an xyz vector.
            #[inline(always)]
            pub fn transform_vector(self, vector: [T; 3]) -> [T; 3] {
                self.transform(EuclideanVector::from_array(vector)).to_array()
            }

            /// The shorter arc from `self` at 0 to `other` at 1, at constant speed.
            #[inline(always)]
            pub fn interpolate(self, other: Self, t: T) -> Self {
                self * ((self.reverse() * other).log() * t).exp()
            }
        }

        impl<T: Real> Rotation<T> {
            /// The rotation by `angle` radians, anticlockwise as seen from the tip of `axis`.
            ///
            /// # Errors
            /// `ZeroDirection` or `NotFinite`. The axis may have any other length.
            pub fn from_axis_angle(axis: [T; 3], angle: T) -> Result<Self, Error> {
                let [x, y, z] = rigid::unit(axis)?.0;
                let (sin, cos) = (finite(angle)? * T::from_f64(0.5)).sin_cos();
                Ok(Self::from_array_unchecked([cos, -sin * x, -sin * y, -sin * z]))
            }

            /// The unit axis, and an angle from 0 to π. The identity gives the x axis.
            pub fn to_axis_angle(self) -> ([T; 3], T) {
                let [x, y, z, w] =
                    if self.scalar() < T::zero() { -self } else { self }.to_quaternion();
                let x_axis = [T::one(), T::zero(), T::zero()];
                let (axis, sin) = rigid::unit([x, y, z]).unwrap_or((x_axis, T::zero()));
                (axis, sin.atan2(w) * T::from_f64(2.0))
            }

            /// The rotation of the quaternion `[x, y, z, w]`, which is normalised first.
            ///
            /// # Errors
            /// `ZeroNorm` or `NotFinite`.
            pub fn from_quaternion(quaternion: [T; 4]) -> Result<Self, Error> {
                let ([x, y, z, w], _) =
                    rigid::unit(finite(quaternion)?).map_err(|_| Error::ZeroNorm)?;
                Ok(Self::from_array_unchecked([w, -x, -y, -z]))
            }

            /// The rotation of a row-major matrix.
            ///
            /// # Errors
            /// `NotRigid` if an entry is more than 1e-4 from a rotation's; `NotFinite`.
            pub fn from_matrix(matrix: [[T; 3]; 3]) -> Result<Self, Error> {
                Self::from_quaternion(rigid::quaternion_of(matrix)?)
            }

            /// The smallest rotation that takes the direction `from` to the direction `to`.
            ///
            /// Opposite directions give the half turn about `from × e`, where `e` is the first
            /// coordinate axis on which `from` has its smallest component.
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
                let mut plane = sum ^ from;
                if plane.norm() <= T::from_f64(4.0 * T::EPSILON) {
                    plane = from.perpendicular() ^ from;
                }
                Self::new_unchecked(plane * ((to - from).norm() / plane.norm()) + sum.norm())
                    .normalize()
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
                let [_, x, y, z] =
                    Translator::new_unchecked(self * self.rotation().reverse()).to_array();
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

        impl<T: Scalar> Screw<T> {
            /// The screw with these Euclidean and ideal parts.
            ///
            /// As a twist they are the angular velocity and the velocity at the origin, and
            /// `(screw * (-t / 2)).exp()` is the motion in time `t`.
            #[inline(always)]
            pub fn new([a, b, c]: [T; 3], [x, y, z]: [T; 3]) -> Self {
                Self::from_array([a, b, c, x, y, z])
            }

            /// The Euclidean part: a twist's angular velocity, a wrench's force.
            #[inline(always)]
            pub fn direction(self) -> [T; 3] {
                let [a, b, c, ..] = self.to_array();
                [a, b, c]
            }

            /// The ideal part: a twist's velocity at the origin, a wrench's torque about it.
            #[inline(always)]
            pub fn moment(self) -> [T; 3] {
                let [.., x, y, z] = self.to_array();
                [x, y, z]
            }
        }

        /// The line that a [`Screw`] turns about or pushes along.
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
    };
}
