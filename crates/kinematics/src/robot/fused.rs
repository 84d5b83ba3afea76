//! An `f64` that fuses its multiply-adds, for single states on a CPU that can.

use core::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Sub, SubAssign};

use bladesmith_core::Scalar;
use bladesmith_core::lanes::{self, Job, Lanes};
use bytemuck::{Pod, Zeroable};

/// Compute with it only inside [`with_fma`]. Elsewhere each multiply-add is a slow library call.
#[derive(Clone, Copy, Debug)]
#[repr(transparent)]
pub(super) struct Fused(f64);

#[allow(unsafe_code, reason = "deriving it would build one more procedural macro")]
// SAFETY: it is a transparent wrapper of `f64`.
unsafe impl Zeroable for Fused {}
#[allow(unsafe_code, reason = "deriving it would build one more procedural macro")]
// SAFETY: as for `Zeroable`.
unsafe impl Pod for Fused {}

/// Runs `work`, which must be `#[inline(always)]`, with the CPU's FMA enabled, unless the lanes in
/// use have none.
#[inline(always)]
pub(super) fn with_fma<R>(work: impl FnOnce() -> R) -> Option<R> {
    lanes::dispatch(WithFma(work))
}

struct WithFma<W>(W);

impl<R, W: FnOnce() -> R> Job<f64> for WithFma<W> {
    type Output = Option<R>;

    #[inline(always)]
    fn run<L: Lanes<f64>>(self) -> Option<R> {
        // The square's last term survives only if the product is not rounded. The compiler works
        // this out, and drops the work from lanes that do not fuse.
        let (root, rounded) = (L::splat(1.0 + f64::EPSILON), L::splat(1.0 + 2.0 * f64::EPSILON));
        let fuses = (-rounded).add_mul(root, root).store()[0] != 0.0;
        if fuses { Some((self.0)()) } else { None }
    }
}

macro_rules! operators {
    ($($op:ident::$method:ident $assign:ident::$assign_method:ident),*) => {$(
        impl $op for Fused {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self($op::$method(self.0, other.0))
            }
        }

        impl $assign for Fused {
            #[inline(always)]
            fn $assign_method(&mut self, other: Self) {
                $assign::$assign_method(&mut self.0, other.0);
            }
        }
    )*};
}

operators!(
    Add::add AddAssign::add_assign,
    Sub::sub SubAssign::sub_assign,
    Mul::mul MulAssign::mul_assign,
    Div::div DivAssign::div_assign
);

impl Neg for Fused {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self(-self.0)
    }
}

macro_rules! as_for_f64 {
    ($($method:ident($($other:ident)?)),*) => {$(
        #[inline(always)]
        fn $method(self $(, $other: Self)?) -> Self {
            Self(self.0.$method($($other.0)?))
        }
    )*};
}

impl Scalar for Fused {
    type Mask = bool;

    const EPSILON: f64 = f64::EPSILON;
    const MIN_POSITIVE: f64 = f64::MIN_POSITIVE;

    as_for_f64!(sqrt(), atan2(x), exp(), ln(), abs());

    #[inline(always)]
    fn from_f64(value: f64) -> Self {
        Self(value)
    }

    #[inline(always)]
    fn sin_cos(self) -> (Self, Self) {
        let (sin, cos) = self.0.sin_cos();
        (Self(sin), Self(cos))
    }

    #[inline(always)]
    fn less_than(self, other: Self) -> bool {
        self.0 < other.0
    }

    #[inline(always)]
    fn at_most(self, other: Self) -> bool {
        self.0 <= other.0
    }

    #[inline(always)]
    fn select(mask: bool, if_true: Self, if_false: Self) -> Self {
        if mask { if_true } else { if_false }
    }

    #[inline(always)]
    fn add_mul(self, a: Self, b: Self) -> Self {
        Self(a.0.mul_add(b.0, self.0))
    }

    #[inline(always)]
    fn sub_mul(self, a: Self, b: Self) -> Self {
        self.add_mul(-a, b)
    }
}
