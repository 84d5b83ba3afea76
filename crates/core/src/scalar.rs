use core::fmt::Debug;
use core::ops::{
    Add, AddAssign, BitAnd, BitOr, Div, DivAssign, Mul, MulAssign, Neg, Not, Sub, SubAssign,
};

use crate::lanes::Job;

/// Declares hand-tuned routines that a type may have, each with a flag that says whether it does.
/// They stand in for specialisation.
macro_rules! hooks {
    ($($(#[$doc:meta])* $flag:ident, $hook:ident([_; $count:literal]);)*) => {$(
        #[doc(hidden)]
        const $flag: bool = false;

        $(#[$doc])*
        #[doc(hidden)]
        fn $hook(_motor: [Self; 8], _other: [Self; $count]) -> [Self; $count] {
            unreachable!("called only if its flag is set")
        }
    )*};
}

/// The result of comparing scalars: a `bool`, or one `bool` for each SIMD lane.
pub trait Mask: Copy + BitAnd<Output = Self> + BitOr<Output = Self> + Not<Output = Self> {
    /// Whether some lane is true.
    fn any(self) -> bool;

    /// Whether every lane is true.
    fn all(self) -> bool;
}

/// A coefficient to compute with: `f32`, `f64`, SIMD lanes of either, or a dual number.
///
/// Lanes cannot branch, so generic code compares into a [`Mask`] and uses [`Scalar::select`]:
///
/// ```
/// use bladesmith::Scalar;
///
/// #[bladesmith::in_lanes]
/// fn ramp<T: Scalar>(x: T) -> T {
///     T::select(x.less_than(T::zero()), T::zero(), x * T::from_f64(2.0))
/// }
/// assert_eq!((ramp(-1.0), ramp(1.5)), (0.0, 3.0));
/// ```
pub trait Scalar:
    Copy
    + Debug
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Neg<Output = Self>
    + AddAssign
    + SubAssign
    + MulAssign
    + DivAssign
    + 'static
{
    /// What comparisons return.
    type Mask: Mask;

    /// The gap between 1 and the next larger value.
    const EPSILON: f64;

    /// The smallest positive value that has full precision.
    const MIN_POSITIVE: f64;

    /// The constant `value`, rounded to this precision, in every lane.
    fn from_f64(value: f64) -> Self;

    /// The square root.
    fn sqrt(self) -> Self;

    /// The sine and cosine of an angle in radians.
    fn sin_cos(self) -> (Self, Self);

    /// The angle of the point `(x, self)`, from -π to π.
    fn atan2(self, x: Self) -> Self;

    /// `e` to the power `self`.
    fn exp(self) -> Self;

    /// The natural logarithm.
    fn ln(self) -> Self;

    /// `self < other`; false for NaN.
    fn less_than(self, other: Self) -> Self::Mask;

    /// `self <= other`; false for NaN.
    fn at_most(self, other: Self) -> Self::Mask;

    /// `if_true` where `mask` is set and `if_false` elsewhere.
    fn select(mask: Self::Mask, if_true: Self, if_false: Self) -> Self;

    /// The constant 0.
    #[inline(always)]
    fn zero() -> Self {
        Self::from_f64(0.0)
    }

    /// The constant 1.
    #[inline(always)]
    fn one() -> Self {
        Self::from_f64(1.0)
    }

    /// `self + a * b`, as one instruction where the CPU in use has one.
    #[inline(always)]
    fn add_mul(self, a: Self, b: Self) -> Self {
        self + a * b
    }

    /// `self - a * b`, as one instruction where the CPU in use has one.
    #[inline(always)]
    fn sub_mul(self, a: Self, b: Self) -> Self {
        self - a * b
    }

    /// The absolute value.
    #[inline(always)]
    fn abs(self) -> Self {
        Self::select(self.less_than(Self::zero()), -self, self)
    }

    /// The lesser of the two. Do not rely on the result if either is NaN.
    #[inline(always)]
    fn min(self, other: Self) -> Self {
        Self::select(self.less_than(other), self, other)
    }

    /// The greater of the two. Do not rely on the result if either is NaN.
    #[inline(always)]
    fn max(self, other: Self) -> Self {
        Self::select(other.less_than(self), self, other)
    }

    /// Set where the value is neither NaN nor infinite.
    #[inline(always)]
    fn is_finite(self) -> Self::Mask {
        self.abs().less_than(Self::from_f64(f64::INFINITY))
    }

    /// Calls `work` with this type's CPU features enabled.
    ///
    /// A generic function that lanes pass through must be `#[inline(always)]`, or wrap its body as
    /// `T::enter(#[inline(always)] || ..)`. Otherwise each lane operation becomes a function call.
    /// The attribute `#[bladesmith::in_lanes]` does this for you, and for closures too.
    #[inline(always)]
    fn enter<R>(work: impl FnOnce() -> R) -> R {
        work()
    }

    /// For a dual number of the second order: its value, its slope in each of its two directions,
    /// and its second derivative. They tell which way a function bends where it touches zero.
    #[doc(hidden)]
    #[inline(always)]
    fn second_order(self) -> Option<[f64; 4]> {
        None
    }

    /// Zero, but with the derivatives of `self`: what stands for a value that is only rounding.
    #[doc(hidden)]
    #[inline(always)]
    fn without_value(self) -> Self {
        Self::zero()
    }

    hooks! {
        /// The product of two motors.
        TUNED_MOTOR_PRODUCT, tuned_motor_product([_; 8]);
        /// A unit motor on an xyz point.
        TUNED_MOTOR_POINT, tuned_motor_point([_; 3]);
        /// A unit motor on a weighted xyz point and its weight.
        TUNED_MOTOR_WEIGHTED, tuned_motor_weighted([_; 4]);
        /// A unit motor on a conformal vector.
        TUNED_MOTOR_VECTOR, tuned_motor_vector([_; 5]);
        /// A unit motor on a screw, or on a line that is stored as one.
        TUNED_MOTOR_SCREW, tuned_motor_screw([_; 6]);
        /// A unit motor on a conformal line, whose moment has the other sign.
        TUNED_MOTOR_LINE, tuned_motor_line([_; 6]);
        /// A unit motor on a normal and a distance.
        TUNED_MOTOR_PLANE, tuned_motor_plane([_; 4]);
        /// A unit motor on the coefficients of a plane's equation.
        TUNED_MOTOR_EQUATION, tuned_motor_equation([_; 4]);
    }
}

/// A [`Scalar`] that holds one value, so code can branch on it and return a `Result`.
pub trait Real: Scalar<Mask = bool> + PartialOrd {
    /// The value, without any derivatives.
    fn to_f64(self) -> f64;

    /// Whether this carries the first derivatives in several variables.
    #[doc(hidden)]
    const IS_GRADIENT: bool = false;

    /// For a function that is zero here, the function divided by its variable: the way it leaves zero.
    #[doc(hidden)]
    #[inline(always)]
    fn onset(self) -> Self {
        Self::zero()
    }
}

/// `f32` or `f64`: a [`Real`] that can be packed into SIMD lanes.
pub trait Float: Real + bytemuck::Pod + Send + Sync + sealed::Sealed {
    /// How many values a block of lanes holds: 8 for `f32`, 4 for `f64`.
    const LANES: usize;

    #[doc(hidden)]
    fn dispatch<J: Job<Self>>(job: J, detect: bool) -> J::Output;
}

mod sealed {
    pub trait Sealed: Sized {
        /// -1, 0 and 1, for constants.
        const SIGNS: [Self; 3];
    }

    impl Sealed for f32 {
        const SIGNS: [Self; 3] = [-1.0, 0.0, 1.0];
    }

    impl Sealed for f64 {
        const SIGNS: [Self; 3] = [-1.0, 0.0, 1.0];
    }
}
