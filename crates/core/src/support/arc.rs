//! `θ / sin θ` and its slope as polynomials in `u = 1 - cos θ`, for `θ` up to π/2.
//!
//! Both are smooth there, so they need no arctangent, no division and no special case at zero. Each
//! table interpolates its function at the Chebyshev nodes of `0 <= u <= 1`, one node for each term.

use super::polynomial::{Series, is_single};
use crate::Scalar;

/// `[θ / sin θ, (θ cot θ - 1) / sin² θ]`. The second is the slope of the first in `cos θ`.
#[inline(always)]
pub(super) fn gain_and_slope<T: Scalar>(u: T) -> [T; 2] {
    let [excess, slope] = if is_single::<T>() {
        [EXCESS_SINGLE.whole(u), SLOPE_SINGLE.whole(u)]
    } else {
        [EXCESS.whole(u), SLOPE.whole(u)]
    };
    [T::one().add_mul(u, excess), slope]
}

/// `(θ / sin θ - 1) / u`, so that the gain is exactly 1 at the identity.
const EXCESS: Series<21> = Series([
    0.33333333333333337,
    0.1333333333333216,
    0.057142857144574496,
    0.025396825297269287,
    0.011544014593116173,
    0.0053279483088366185,
    0.0024871121300071887,
    0.0011638546001328132,
    0.0005940854424188283,
    7.211352983263087e-05,
    0.000833000937426987,
    -0.0019569674992866073,
    0.0045212623352351,
    -0.007800214739855487,
    0.010588885862776898,
    -0.011041195077543494,
    0.008721864552393708,
    -0.005044212363588533,
    0.002023068410342283,
    -0.0005042029562849602,
    5.9559620437726244e-05,
]);
const EXCESS_SINGLE: Series<9> = Series([
    0.333333364,
    0.133328436,
    0.0572714832,
    0.0241140989,
    0.0178409227,
    -0.0116120732,
    0.0282145883,
    -0.0199459573,
    0.00825140588,
]);

const SLOPE: Series<22> = Series([
    -0.33333333333333326,
    -0.2666666666667356,
    -0.17142857141749937,
    -0.10158730229253012,
    -0.05772003396007047,
    -0.03196852155772573,
    -0.01739808848040555,
    -0.009425858695656491,
    -0.004523268773501144,
    -0.005137722456510969,
    0.008942966132968468,
    -0.034047105075413635,
    0.08414573870253006,
    -0.16952574553972904,
    0.2676559598835991,
    -0.3324778656142014,
    0.3203192274504758,
    -0.23492465608863253,
    0.12681404899512763,
    -0.04762233594530001,
    0.011142618845158615,
    -0.0012334841126142347,
]);
const SLOPE_SINGLE: Series<10> = Series([
    -0.333333259,
    -0.26668145,
    -0.170947103,
    -0.107598926,
    -0.0201355006,
    -0.16444946,
    0.259333397,
    -0.351823981,
    0.230564233,
    -0.0749277962,
]);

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
