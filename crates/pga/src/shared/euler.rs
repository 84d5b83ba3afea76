// Generated from crates/codegen/templates/euler.rs by `cargo xtask codegen`. Do not edit.

//! Rotations from and to Euler angles.

use core::f64::consts::{FRAC_PI_2, PI, TAU};

use bladesmith_core::support::finite;
use bladesmith_core::{Error, Real};

use crate::Rotation;

/// The axes of three Euler angles, in the order in which the turns are made.
///
/// A plain name is intrinsic: each turn is about an axis that the earlier turns have carried along,
/// so `ZYX` is yaw, pitch and roll, or `Rz * Ry * Rx`. A name that ends in `Ex` is extrinsic: the
/// axes stay fixed, so `XYZEx` is that same product, with its angles listed from the other end.
/// The names are those of glam's `EulerRot`.
///
/// ```
/// use bladesmith::pga::{EulerOrder, Rotation};
///
/// let (roll, pitch, yaw) = (0.1, 0.2, 0.3);
/// assert_eq!(
///     Rotation::from_euler(EulerOrder::ZYX, [yaw, pitch, roll])?,
///     Rotation::from_euler(EulerOrder::XYZEx, [roll, pitch, yaw])?,
/// );
/// # Ok::<(), bladesmith::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum EulerOrder {
    /// About x, then the turned y, then the twice turned z.
    XYZ,
    /// About the fixed x, y and z axes.
    XYZEx,
    /// About x, then the turned z, then the twice turned y.
    XZY,
    /// About the fixed x, z and y axes.
    XZYEx,
    /// About y, then the turned x, then the twice turned z.
    YXZ,
    /// About the fixed y, x and z axes.
    YXZEx,
    /// About y, then the turned z, then the twice turned x.
    YZX,
    /// About the fixed y, z and x axes.
    YZXEx,
    /// About z, then the turned x, then the twice turned y.
    ZXY,
    /// About the fixed z, x and y axes.
    ZXYEx,
    /// About z, then the turned y, then the twice turned x.
    ZYX,
    /// About the fixed z, y and x axes.
    ZYXEx,
    /// About x, then the turned y, then the twice turned x.
    XYX,
    /// About the fixed x, y and x axes.
    XYXEx,
    /// About x, then the turned z, then the twice turned x.
    XZX,
    /// About the fixed x, z and x axes.
    XZXEx,
    /// About y, then the turned x, then the twice turned y.
    YXY,
    /// About the fixed y, x and y axes.
    YXYEx,
    /// About y, then the turned z, then the twice turned y.
    YZY,
    /// About the fixed y, z and y axes.
    YZYEx,
    /// About z, then the turned x, then the twice turned z.
    ZXZ,
    /// About the fixed z, x and z axes.
    ZXZEx,
    /// About z, then the turned y, then the twice turned z.
    ZYZ,
    /// About the fixed z, y and z axes.
    ZYZEx,
}

impl EulerOrder {
    /// The fixed axes that give the same rotation, and whether their angles come in reverse order.
    #[inline]
    fn fixed_axes(self) -> ([usize; 3], bool) {
        let (x, y, z) = (0, 1, 2);
        match self {
            Self::XYZ => ([z, y, x], true),
            Self::XYZEx => ([x, y, z], false),
            Self::XZY => ([y, z, x], true),
            Self::XZYEx => ([x, z, y], false),
            Self::YXZ => ([z, x, y], true),
            Self::YXZEx => ([y, x, z], false),
            Self::YZX => ([x, z, y], true),
            Self::YZXEx => ([y, z, x], false),
            Self::ZXY => ([y, x, z], true),
            Self::ZXYEx => ([z, x, y], false),
            Self::ZYX => ([x, y, z], true),
            Self::ZYXEx => ([z, y, x], false),
            Self::XYX => ([x, y, x], true),
            Self::XYXEx => ([x, y, x], false),
            Self::XZX => ([x, z, x], true),
            Self::XZXEx => ([x, z, x], false),
            Self::YXY => ([y, x, y], true),
            Self::YXYEx => ([y, x, y], false),
            Self::YZY => ([y, z, y], true),
            Self::YZYEx => ([y, z, y], false),
            Self::ZXZ => ([z, x, z], true),
            Self::ZXZEx => ([z, x, z], false),
            Self::ZYZ => ([z, y, z], true),
            Self::ZYZEx => ([z, y, z], false),
        }
    }
}

impl<T: Real> Rotation<T> {
    /// The rotation made of three turns, in radians, about the axes that `order` names.
    ///
    /// ```
    /// use bladesmith::pga::{EulerOrder, Rotation};
    /// use std::f64::consts::FRAC_PI_2;
    ///
    /// let yaw_then_roll = Rotation::from_euler(EulerOrder::ZYX, [FRAC_PI_2, 0.0, FRAC_PI_2])?;
    /// assert_eq!(yaw_then_roll.transform_vector([1.0, 2.0, 3.0]).map(f64::round), [3.0, 1.0, 2.0]);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// `NotFinite`.
    pub fn from_euler(order: EulerOrder, angles: [T; 3]) -> Result<Self, Error> {
        let ((axes, is_reversed), mut angles) = (order.fixed_axes(), finite(angles)?);
        if is_reversed {
            angles.reverse();
        }
        let turn = |step: usize| {
            let (sin, cos) = (angles[step] * T::from_f64(0.5)).sin_cos();
            let mut coefficients = [cos, T::zero(), T::zero(), T::zero()];
            coefficients[1 + axes[step]] = -sin;
            Self::from_array_unchecked(coefficients)
        };
        Ok(turn(2) * turn(1) * turn(0))
    }

    /// The angles that [`Rotation::from_euler`] takes.
    ///
    /// The first and last are from -π to π. The middle one is from -π/2 to π/2, or from 0 to π if
    /// the order repeats an axis. At either end of that range the other two turn about one line
    /// (gimbal lock); the first angle then holds the whole turn, and the last is zero. The angles have
    /// no derivatives there, and those of dual numbers mean nothing.
    ///
    /// ```
    /// use bladesmith::pga::{EulerOrder, Rotation};
    ///
    /// let rotation = Rotation::from_axis_angle([0.0, 1.0, 0.0], 30.0_f64.to_radians())?;
    /// let degrees = rotation.to_euler(EulerOrder::YXZ).map(|angle| angle.to_degrees().round());
    /// assert_eq!(degrees, [30.0, 0.0, 0.0]);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    pub fn to_euler(self, order: EulerOrder) -> [T; 3] {
        let ([i, j, last], is_reversed) = order.fixed_axes();
        let handedness = if (i + 1) % 3 == j { T::one() } else { -T::one() };
        let q = self.to_quaternion();
        let (w, u, v, n) = (q[3], q[i], q[j], q[3 - i - j] * handedness);
        // With a repeated axis, `(a, b)` has the length `cos(middle / 2)` and half the sum of the
        // outer angles for its own, and `(c, d)` has the sine and half their difference. A quarter
        // turn about the middle axis brings the other orders to that form.
        let [a, b, c, d] = if i == last { [w, u, v, n] } else { [w - v, u + n, v + w, n - u] };
        let (cos, sin) = ((a * a + b * b).sqrt(), (c * c + d * d).sqrt());
        let (mut sum, mut difference) = (b.atan2(a), d.atan2(c));
        // A pair this short is the rounding of three products, and has no angle of its own.
        let noise = T::from_f64(4.0 * T::EPSILON);
        let zeroing = if is_reversed { T::one() } else { -T::one() };
        if sin <= noise * cos {
            difference = sum * zeroing;
        } else if cos <= noise * sin {
            sum = difference * zeroing;
        }
        let (first, middle, third) = (
            wrapped(sum - difference),
            sin.atan2(cos) * T::from_f64(2.0),
            wrapped(sum + difference),
        );
        let (middle, third) = if i == last {
            (middle, third)
        } else {
            (middle - T::from_f64(FRAC_PI_2), third * handedness)
        };
        if is_reversed { [third, middle, first] } else { [first, middle, third] }
    }
}

/// An angle of up to a whole turn either way, as one from -π to π.
fn wrapped<T: Real>(angle: T) -> T {
    match angle {
        _ if angle > T::from_f64(PI) => angle - T::from_f64(TAU),
        _ if angle < T::from_f64(-PI) => angle + T::from_f64(TAU),
        _ => angle,
    }
}
