//! `f32` and `f64` as scalars.

use num_traits::Float as Maths;

use crate::{Mask, Real, Scalar};

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod sse2;

/// Without the instruction, `mul_add` is a library call a hundred times slower than `a * b + c`.
const HAS_FMA: bool =
    cfg!(all(feature = "std", any(target_feature = "fma", target_arch = "aarch64")));

/// Unoptimised, each intrinsic is a call, and the tuned routines are ten times slower than the general.
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
const USES_TUNED: bool = !cfg!(debug_assertions);

impl Mask for bool {
    #[inline(always)]
    fn any(self) -> bool {
        self
    }

    #[inline(always)]
    fn all(self) -> bool {
        self
    }
}

macro_rules! impl_scalar {
    ($float:ident { $($(#[$condition:meta])? $flag:ident, $hook:ident([_; $count:literal]) = $routine:path;)* }) => {
        impl Scalar for $float {
            type Mask = bool;

            const EPSILON: f64 = $float::EPSILON as f64;
            const MIN_POSITIVE: f64 = $float::MIN_POSITIVE as f64;

            #[inline(always)]
            fn from_f64(value: f64) -> Self {
                value as Self
            }

            #[inline(always)]
            fn sqrt(self) -> Self {
                Maths::sqrt(self)
            }

            #[inline(always)]
            fn sin_cos(self) -> (Self, Self) {
                Maths::sin_cos(self)
            }

            #[inline(always)]
            fn atan2(self, x: Self) -> Self {
                Maths::atan2(self, x)
            }

            #[inline(always)]
            fn exp(self) -> Self {
                Maths::exp(self)
            }

            #[inline(always)]
            fn ln(self) -> Self {
                Maths::ln(self)
            }

            #[inline(always)]
            fn abs(self) -> Self {
                Maths::abs(self)
            }

            #[inline(always)]
            fn less_than(self, other: Self) -> bool {
                self < other
            }

            #[inline(always)]
            fn at_most(self, other: Self) -> bool {
                self <= other
            }

            #[inline(always)]
            fn select(mask: bool, if_true: Self, if_false: Self) -> Self {
                if mask { if_true } else { if_false }
            }

            #[inline(always)]
            fn add_mul(self, a: Self, b: Self) -> Self {
                if HAS_FMA { Maths::mul_add(a, b, self) } else { self + a * b }
            }

            #[inline(always)]
            fn sub_mul(self, a: Self, b: Self) -> Self {
                if HAS_FMA { Maths::mul_add(-a, b, self) } else { self - a * b }
            }

            $(
                #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
                $(#[$condition])?
                const $flag: bool = USES_TUNED;

                #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
                $(#[$condition])?
                #[inline(always)]
                fn $hook(motor: [Self; 8], other: [Self; $count]) -> [Self; $count] {
                    $routine(motor, other)
                }
            )*
        }

        impl Real for $float {
            #[inline(always)]
            fn to_f64(self) -> f64 {
                f64::from(self)
            }
        }
    };
}

impl_scalar!(f64 {
    #[cfg(not(target_feature = "fma"))]
    TUNED_MOTOR_PRODUCT, tuned_motor_product([_; 8]) = sse2::double::motor_product;
});
impl_scalar!(f32 {
    TUNED_MOTOR_PRODUCT, tuned_motor_product([_; 8]) = sse2::motor_product;
    TUNED_MOTOR_POINT, tuned_motor_point([_; 3]) = sse2::motor_point;
    TUNED_MOTOR_VECTOR, tuned_motor_vector([_; 5]) = sse2::motor_vector;
    TUNED_MOTOR_SCREW, tuned_motor_screw([_; 6]) = sse2::flats::motor_screw::<false>;
    TUNED_MOTOR_LINE, tuned_motor_line([_; 6]) = sse2::flats::motor_screw::<true>;
    TUNED_MOTOR_PLANE, tuned_motor_plane([_; 4]) = sse2::flats::motor_plane::<true>;
    TUNED_MOTOR_EQUATION, tuned_motor_equation([_; 4]) = sse2::flats::motor_plane::<false>;
    TUNED_MOTOR_WEIGHTED, tuned_motor_weighted([_; 4]) = sse2::motor_weighted;
});
