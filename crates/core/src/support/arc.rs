//! `θ / sin θ` and its slope as polynomials in `u = 1 - cos θ`, for `θ` up to π/2.
//!
//! Both are smooth there, so they need no arctangent, no division and no special case at zero. The
//! tables interpolate the slope at the Chebyshev nodes of `0 <= u <= 1`, one node for each term, with
//! two terms to spare for the derivatives of dual numbers. The gain is their integral.

use super::polynomial::{Series, is_single};
use crate::Scalar;

/// `[θ / sin θ, (θ cot θ - 1) / sin² θ]`. The second is the slope of the first in `cos θ`.
#[inline(always)]
pub(super) fn gain_and_slope<T: Scalar>(u: T) -> [T; 2] {
    let [mean_slope, slope] = if is_single::<T>() {
        [const { mean(SLOPE_SINGLE) }.whole(u), SLOPE_SINGLE.whole(u)]
    } else {
        [const { mean(SLOPE) }.whole(u), SLOPE.whole(u)]
    };
    [T::one().sub_mul(u, mean_slope), slope]
}

const SLOPE: Series<25> = Series([
    -0.3333333333333333,
    -0.26666666666666616,
    -0.1714285714286709,
    -0.10158730157909411,
    -0.05772005807924458,
    -0.0319680223155216,
    -0.01740499132217033,
    -0.009358347523202295,
    -0.005009293086972043,
    -0.0024869974908689916,
    -0.0022444193638145233,
    0.0030805010712045737,
    -0.013939541486771833,
    0.038780205459023616,
    -0.09096836582745514,
    0.17208040993098184,
    -0.26469266199715236,
    0.3287722863977048,
    -0.32714311199109586,
    0.25701360819625735,
    -0.15594202122793782,
    0.07053998296586902,
    -0.02243027288548423,
    0.004482721546997285,
    -0.0004257379625822118,
]);

const SLOPE_SINGLE: Series<12> = Series([
    -0.3333333309,
    -0.2666673529,
    -0.1713961566,
    -0.1021822915,
    -0.05212795634,
    -0.06264517903,
    0.08780975424,
    -0.2424268178,
    0.3298149286,
    -0.3058685453,
    0.1578764462,
    -0.03885349367,
]);

/// The mean of a series from 0 to `u`.
const fn mean<const N: usize>(Series(mut coefficients): Series<N>) -> Series<N> {
    let mut k = 0;
    while k < N {
        coefficients[k] /= (k + 1) as f64;
        k += 1;
    }
    Series(coefficients)
}

#[cfg(test)]
mod tests {
    use super::gain_and_slope;

    /// The Taylor series in `u`. All its terms have one sign, so no digits cancel.
    fn summed(u: f64) -> [f64; 2] {
        let mut coefficients = [1.0; 70];
        for k in 1..70 {
            coefficients[k] = coefficients[k - 1] * k as f64 / (2 * k + 1) as f64;
        }
        let horner = |[value, slope]: [f64; 2], c: &f64| [c + u * value, u * slope - value];
        coefficients.iter().rev().fold([0.0; 2], horner)
    }

    #[test]
    fn the_fits_are_right_to_the_last_digits() {
        for step in 0..=1024 {
            let u = f64::from(step) / 1024.0;
            let (exact, double, single) = (summed(u), gain_and_slope(u), gain_and_slope(u as f32));
            for k in 0..2 {
                assert!((double[k] - exact[k]).abs() <= 3.0 * f64::EPSILON, "{u}");
                assert!((single[k] - exact[k] as f32).abs() <= 3.0 * f32::EPSILON, "{u}");
            }
            let angle = (1.0 - u).acos();
            assert!((double[0] * angle.sin() - angle).abs() <= 4.0 * f64::EPSILON, "{u}");
        }
    }
}
