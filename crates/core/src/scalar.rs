use core::fmt::Debug;
use core::ops::{
    Add, AddAssign, BitAnd, BitOr, Div, DivAssign, Mul, MulAssign, Neg, Not, Sub, SubAssign,
};

use crate::lanes::Job;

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

    /// Hand-tuned motor product, if this type has one. Stands in for specialisation.
    #[doc(hidden)]
    #[inline(always)]
    fn tuned_motor_product(_a: [Self; 8], _b: [Self; 8]) -> Option<[Self; 8]> {
        None
    }

    /// Hand-tuned action of a unit motor on an xyz point, if this type has one.
    #[doc(hidden)]
    #[inline(always)]
    fn tuned_motor_point(_motor: [Self; 8], _point: [Self; 3]) -> Option<[Self; 3]> {
        None
    }

    /// Hand-tuned action of a unit motor on a conformal vector, if this type has one.
    #[doc(hidden)]
    #[inline(always)]
    fn tuned_motor_vector(_motor: [Self; 8], _vector: [Self; 5]) -> Option<[Self; 5]> {
        None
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
