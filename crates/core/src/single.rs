//! `f32` and `f64` as scalars.

use num_traits::Float as Maths;

use crate::{Mask, Real, Scalar};

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod sse2;

/// Without the instruction, `mul_add` is a library call a hundred times slower than `a * b + c`.
const HAS_FMA: bool =
    cfg!(all(feature = "std", any(target_feature = "fma", target_arch = "aarch64")));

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
    ($float:ident { $($tuned:tt)* }) => {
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

            $($tuned)*
        }

        impl Real for $float {
            #[inline(always)]
            fn to_f64(self) -> f64 {
                f64::from(self)
            }
        }
    };
}

impl_scalar!(f64 {});
impl_scalar!(f32 {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    #[inline(always)]
    fn tuned_motor_product(a: [f32; 8], b: [f32; 8]) -> Option<[f32; 8]> {
        Some(sse2::motor_product(a, b))
    }

    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    #[inline(always)]
    fn tuned_motor_point(motor: [f32; 8], point: [f32; 3]) -> Option<[f32; 3]> {
        Some(sse2::motor_point(motor, point))
    }

    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    #[inline(always)]
    fn tuned_motor_vector(motor: [f32; 8], vector: [f32; 5]) -> Option<[f32; 5]> {
        Some(sse2::motor_vector(motor, vector))
    }
});
