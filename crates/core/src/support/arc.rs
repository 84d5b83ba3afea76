//! Fits of the functions of an angle `θ` inside a motor's exp and log.
//!
//! They are smooth, so they need no square root, no trigonometry and no special case at zero. Each
//! table interpolates at the Chebyshev nodes of its range, one node for each free coefficient, with
//! enough of them for the derivatives of dual numbers.

use super::polynomial::{Series, is_single};
use crate::Scalar;

/// The fits of [`cos_sinc_pitch`] hold from 0 to this `θ²`. That is just past π², a full turn.
pub(super) const LARGEST_SQUARE: f64 = 10.0;

/// `[cos θ, sin θ / θ, (sin θ / θ - cos θ) / θ²]` from `θ²`.
#[inline(always)]
pub fn cos_sinc_pitch<T: Scalar>(square: T) -> [T; 3] {
    // About the middle of the range the terms fall off from the first, so no digits cancel.
    let offset = square - T::from_f64(LARGEST_SQUARE / 2.0);
    let [cos, sinc] = if is_single::<T>() {
        [COS_SINGLE.whole(offset), SINC_SINGLE.whole(offset)]
    } else {
        [COS.whole(offset), SINC.whole(offset)]
    };
    // The bulk of each is a power of two, whose product with the square is exact.
    let (quarter, eighth) = (T::from_f64(0.25), T::from_f64(0.125));
    [
        T::one().sub_mul(square, quarter).add_mul(square, cos),
        T::one().sub_mul(square, eighth).add_mul(square, sinc),
        (sinc + eighth) - cos,
    ]
}

/// `[θ / sin θ, (θ cot θ - 1) / sin² θ]` from `cos θ`, for `θ` up to π/2. The second is the slope of
/// the first in `cos θ`.
#[inline(always)]
pub(super) fn gain_and_slope<T: Scalar>(cos: T) -> [T; 2] {
    let [above, below] = if is_single::<T>() {
        [EXCESS_SINGLE.0.whole(cos), EXCESS_SINGLE.1.whole(cos)]
    } else {
        [EXCESS.0.whole(cos), EXCESS.1.whole(cos)]
    };
    let excess = above / below;
    [
        T::one().add_mul(T::one() - cos, excess),
        (-T::one()).add_mul(cos, excess) * (T::one() / (T::one() + cos)),
    ]
}

/// `(cos θ - 1) / θ² + 1/4` in `θ² - 5`.
const COS: Series<11> = Series([
    -0.07345457529143332,
    0.029506424270716765,
    -0.001055695932479025,
    1.9784384225787914e-05,
    -2.274804016735195e-07,
    1.7675839220016748e-09,
    -9.903061625517287e-12,
    4.1903997780793076e-14,
    -1.3866403752389046e-16,
    3.6879821390226183e-19,
    -8.051663747841043e-22,
]);

const COS_SINGLE: Series<7> = Series([
    -0.07345457529,
    0.02950642434,
    -0.001055695933,
    1.97843613e-05,
    -2.274803258e-07,
    1.769417726e-09,
    -9.909129278e-12,
]);

/// `(sin θ / θ - 1) / θ² + 1/8` in `θ² - 5`.
const SINC: Series<10> = Series([
    -0.004631018424860202,
    0.006543847998314729,
    -0.00016064078604284258,
    2.2929856606960823e-06,
    -2.131216801234889e-08,
    1.39068929152316e-10,
    -6.718692350324501e-13,
    2.4996802575406287e-15,
    -7.384273522823804e-18,
    1.7728724485362963e-20,
]);

const SINC_SINGLE: Series<6> = Series([
    -0.004631018753,
    0.006543848,
    -0.0001606405497,
    2.292984782e-06,
    -2.13373709e-08,
    1.391626859e-10,
]);

/// `(θ / sin θ - 1) / (1 - cos θ)` as a ratio of polynomials in `cos θ`. Every term is positive.
const EXCESS: (Series<8>, Series<8>) = (
    Series([
        0.5707963267948967,
        1.66079913514794,
        1.8489323870793495,
        0.9866656596295956,
        0.2582124502543879,
        0.03003554220435183,
        0.001130182084697095,
        2.1679274396666862e-07,
    ]),
    Series([
        1.0,
        3.6615561632793074,
        5.3684494940948655,
        4.024325034454806,
        1.6319135706339583,
        0.347767164305914,
        0.034550960402179594,
        0.001153312792857046,
    ]),
);

const EXCESS_SINGLE: (Series<4>, Series<5>) = (
    Series([0.5707963268, 0.7731201537, 0.2814444205, 0.02385751308]),
    Series([1.0, 2.106397264, 1.452923694, 0.3637750865, 0.02455919716]),
);

#[cfg(test)]
mod tests {
    use super::{cos_sinc_pitch, gain_and_slope};

    /// The Taylor series in `u = 1 - cos θ`. All its terms have one sign, so no digits cancel.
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
            let (double, single) = (gain_and_slope(1.0 - u), gain_and_slope(1.0 - u as f32));
            let exact = summed(u);
            for k in 0..2 {
                assert!((double[k] - exact[k]).abs() <= 3.0 * f64::EPSILON, "{u}");
                assert!((single[k] - exact[k] as f32).abs() <= 3.0 * f32::EPSILON, "{u}");
            }
            let angle = (1.0 - u).acos();
            assert!((double[0] * angle.sin() - angle).abs() <= 4.0 * f64::EPSILON, "{u}");
        }
    }

    #[test]
    fn the_fits_for_exp_reach_a_full_turn() {
        assert_eq!(cos_sinc_pitch(0.0)[..2], [1.0, 1.0]);
        // These angles have exact squares in both precisions.
        for step in 1..=3238 {
            let angle = f64::from(step) / 1024.0;
            let (square, (sin, cos)) = (angle * angle, angle.sin_cos());
            // The Taylor series of the last, whose closed form cancels near zero.
            let term = |rest: f64, k: i32| 1.0 - rest * square / f64::from(2 * k * (2 * k + 3));
            let exact = [cos, sin / angle, (1..25).rev().fold(1.0, term) / 3.0];
            let (double, single) = (cos_sinc_pitch(square), cos_sinc_pitch(square as f32));
            for (k, epsilons) in [2.0, 1.0, 1.0].into_iter().enumerate() {
                assert!((double[k] - exact[k]).abs() <= epsilons * f64::EPSILON, "{k} {angle}");
                let error = (f64::from(single[k]) - exact[k]).abs();
                assert!(error <= epsilons * f64::from(f32::EPSILON), "{k} {angle}");
            }
        }
    }
}
