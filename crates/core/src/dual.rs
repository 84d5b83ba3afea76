//! num-dual's dual numbers as scalars, for derivatives through any formula.

use num_dual::{Dual, Dual2, DualNum, HyperDual};

use crate::{Real, Scalar};

/// What a dual number whose value is zero shows of the way that it leaves zero.
trait AtZero: Sized {
    const IS_GRADIENT: bool = false;

    /// See [`Real::onset`].
    fn over_variable(self) -> Self;

    /// The root of a square that only touches zero, such as a squared length. It has a kink there,
    /// and gets slopes that square to the right derivatives.
    fn touching_root(self) -> Option<Self>;
}

macro_rules! impl_at_zero {
    ($($float:ident)*) => {$(
        impl AtZero for Dual<$float> {
            fn over_variable(self) -> Self {
                Self::from(self.eps)
            }

            fn touching_root(self) -> Option<Self> {
                (self.eps == 0.0).then_some(self)
            }
        }

        impl AtZero for Dual2<$float> {
            fn over_variable(self) -> Self {
                Self::new(self.v1, self.v2 / 2.0, 0.0)
            }

            fn touching_root(self) -> Option<Self> {
                (self.v1 == 0.0).then(|| Self::new(0.0, (self.v2.abs() / 2.0).sqrt(), 0.0))
            }
        }

        impl AtZero for HyperDual<$float> {
            fn over_variable(self) -> Self {
                Self::new(self.eps1, self.eps1eps2 / 2.0, self.eps1eps2 / 2.0, 0.0)
            }

            fn touching_root(self) -> Option<Self> {
                let slope = (self.eps1eps2.abs() / 2.0).sqrt();
                (self.eps1 == 0.0 && self.eps2 == 0.0)
                    .then(|| Self::new(0.0, slope, slope.copysign(self.eps1eps2), 0.0))
            }
        }

        #[cfg(feature = "nalgebra")]
        impl<const N: usize> AtZero for num_dual::DualSVec<$float, N> {
            const IS_GRADIENT: bool = true;

            /// Along one direction, whose irrational weights keep ordinary slopes from cancelling.
            fn over_variable(self) -> Self {
                let slopes = self.eps.0.iter().flatten().enumerate();
                let weighted = slopes.map(|(k, slope)| slope / (k as $float + core::$float::consts::PI));
                Self::from(weighted.sum::<$float>())
            }

            fn touching_root(self) -> Option<Self> {
                self.eps.0.iter().flatten().all(|&slope| slope == 0.0).then_some(self)
            }
        }
    )*};
}

impl_at_zero!(f32 f64);

macro_rules! impl_dual {
    ($([$($generics:tt)*] $dual:ty: $float:ident $(, $($part:ident)+)?;)*) => {$(
        impl<$($generics)*> Scalar for $dual {
            type Mask = bool;

            const EPSILON: f64 = <$float as Scalar>::EPSILON;
            const MIN_POSITIVE: f64 = <$float as Scalar>::MIN_POSITIVE;

            #[inline(always)]
            fn from_f64(value: f64) -> Self {
                Self::from(value as $float)
            }

            #[inline]
            fn sqrt(self) -> Self {
                let touching = if self.re == 0.0 { self.touching_root() } else { None };
                touching.unwrap_or_else(|| DualNum::sqrt(&self))
            }

            #[inline]
            fn sin_cos(self) -> (Self, Self) {
                DualNum::sin_cos(&self)
            }

            /// Measured from the point's own direction, because num-dual's version divides by `x`
            /// and so has no derivative at a quarter turn.
            #[inline]
            fn atan2(self, x: Self) -> Self {
                let angle = self.re.atan2(x.re);
                let (sin, cos) = angle.sin_cos();
                let mut result = DualNum::atan(&((self * cos - x * sin) / (x * cos + self * sin)));
                result.re = angle;
                result
            }

            #[inline]
            fn exp(self) -> Self {
                DualNum::exp(&self)
            }

            #[inline]
            fn ln(self) -> Self {
                DualNum::ln(&self)
            }

            #[inline(always)]
            fn without_value(mut self) -> Self {
                self.re = 0.0;
                self
            }

            #[inline(always)]
            fn less_than(self, other: Self) -> bool {
                self.re < other.re
            }

            #[inline(always)]
            fn at_most(self, other: Self) -> bool {
                self.re <= other.re
            }

            #[inline(always)]
            fn select(mask: bool, if_true: Self, if_false: Self) -> Self {
                if mask { if_true } else { if_false }
            }

            $(#[inline(always)]
            fn second_order(self) -> Option<[f64; 4]> {
                Some([$(f64::from(self.$part)),+])
            })?
        }

        impl<$($generics)*> Real for $dual {
            const IS_GRADIENT: bool = <Self as AtZero>::IS_GRADIENT;

            #[inline]
            fn onset(self) -> Self {
                self.over_variable()
            }

            #[inline(always)]
            fn to_f64(self) -> f64 {
                f64::from(self.re)
            }
        }
    )*};
}

impl_dual! {
    [] Dual<f32>: f32;
    [] Dual<f64>: f64;
    [] Dual2<f32>: f32, re v1 v1 v2;
    [] Dual2<f64>: f64, re v1 v1 v2;
    [] HyperDual<f32>: f32, re eps1 eps2 eps1eps2;
    [] HyperDual<f64>: f64, re eps1 eps2 eps1eps2;
}

#[cfg(feature = "nalgebra")]
impl_dual! {
    [const N: usize] num_dual::DualSVec<f32, N>: f32;
    [const N: usize] num_dual::DualSVec<f64, N>: f64;
}
