//! Trigonometry in lanes, within a few units in the last place.

use core::f64::consts::{FRAC_2_PI, FRAC_PI_2, FRAC_PI_4, PI};

use crate::support::polynomial::{COS, SINC, Series, is_single};
use crate::{Mask, Scalar};

pub(super) trait Round: Scalar {
    /// The nearest integer.
    fn round(self) -> Self;

    fn with_sign_of(self, sign: Self) -> Self;
}

/// `atan(t) / t` in `t²`.
const ATAN: Series<20> = {
    let mut coefficients = [0.0; 20];
    let mut k = 0;
    while k < 20 {
        coefficients[k] = if k % 2 == 0 { 1.0 } else { -1.0 } / (2 * k + 1) as f64;
        k += 1;
    }
    Series(coefficients)
};

/// What π/2 exceeds its nearest `f64` by.
const HALF_PI_REST: f64 = 6.123_233_995_736_766e-17;

/// π/2 as three numbers, the first two with `bits` fraction bits so that multiples are exact.
const fn split_half_pi(bits: u32) -> [f64; 3] {
    const fn truncate(value: f64, bits: u32) -> f64 {
        let scale = (1_u64 << bits) as f64;
        (value * scale) as u64 as f64 / scale
    }
    let first = truncate(FRAC_PI_2, bits);
    let second = truncate(FRAC_PI_2 - first, 2 * bits);
    [first, second, FRAC_PI_2 - first - second + HALF_PI_REST]
}

/// `None` if some lane is too large to reduce accurately, or is not finite.
#[inline(always)]
pub(super) fn sin_cos<T: Round>(angle: T) -> Option<(T, T)> {
    let c = T::from_f64;
    let (limit, [first, second, third]) = if is_single::<T>() {
        (2e3, const { split_half_pi(11) })
    } else {
        (1e6, const { split_half_pi(28) })
    };
    if !angle.abs().less_than(c(limit)).all() {
        return None;
    }
    let quarters = (angle * c(FRAC_2_PI)).round();
    let rest = angle.sub_mul(quarters, c(first)).sub_mul(quarters, c(second));
    let rest = rest.sub_mul(quarters, c(third));
    let square = rest * rest;
    let (sin, cos) = (rest * SINC.at(square, 5, 9), COS.at(square, 6, 9));
    // The quarter turns that remain after whole turns: -2 to 2.
    let quadrant = quarters.sub_mul((quarters * c(0.25)).round(), c(4.0));
    let is_half = c(1.5).less_than(quadrant.abs());
    let is_odd = c(0.5).less_than(quadrant.abs()) & !is_half;
    let sign = T::select(is_half, c(-1.0), c(1.0));
    Some((
        T::select(is_odd, quadrant * cos, sign * sin),
        T::select(is_odd, -quadrant * sin, sign * cos),
    ))
}

#[inline(always)]
pub(super) fn atan2<T: Round>(y: T, x: T) -> T {
    const TAN_EIGHTH: f64 = core::f64::consts::SQRT_2 - 1.0;
    let c = T::from_f64;
    let is_steep = x.abs().less_than(y.abs());
    let small = T::select(is_steep, x.abs(), y.abs());
    let large = T::select(is_steep, y.abs(), x.abs());
    // Past π/8, measure from the diagonal, so that the series needs |t| <= tan(π/8) only.
    let is_diagonal = (large * c(TAN_EIGHTH)).less_than(small);
    let numerator = T::select(is_diagonal, (small - large) * c(0.5), small);
    let denominator = T::select(is_diagonal, (small * c(0.5)).add_mul(large, c(0.5)), large);
    let t = numerator / T::select(denominator.at_most(c(0.0)), c(1.0), denominator);
    let octant = T::select(is_diagonal, c(FRAC_PI_4), c(0.0)).add_mul(t, ATAN.at(t * t, 9, 20));
    let quadrant = T::select(is_steep, c(FRAC_PI_2) - octant, octant);
    let is_left = c(1.0).with_sign_of(x).less_than(c(0.0));
    T::select(is_left, c(PI) - quadrant, quadrant).with_sign_of(y)
}
