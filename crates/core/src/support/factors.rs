//! The scalar functions inside exp, log, square roots and normalisation.
//!
//! A "scalar plus 4" `s + q` has a 4-vector `q` whose square `n` is a scalar. Functions of it are
//! pairs `a + b q`, so only `s` and `n` are needed here. Near zero everything is a series in a
//! square, which keeps derivatives finite at the identity.

use super::arc;
pub use super::arc::cos_sinc_pitch as screw_exp_within_a_turn;
use super::polynomial::{COS, SINC};
use crate::{Mask, Scalar};

/// `[cos θ, sin θ / θ, (sin θ / θ - cos θ) / θ²]` from `θ²`.
#[inline(always)]
pub fn screw_exp<T: Scalar>(square: T) -> [T; 3] {
    let near = arc::cos_sinc_pitch(square);
    if square.less_than(T::from_f64(arc::LARGEST_SQUARE)).all() {
        return near;
    }
    core::hint::cold_path();
    let mut factors = near;
    past_a_full_turn(square, &mut factors);
    factors
}

/// Out of line, or a loop that the compiler vectorises would take the sine of every item.
#[inline(never)]
fn past_a_full_turn<T: Scalar>(square: T, factors: &mut [T; 3]) {
    T::enter(
        #[inline(always)]
        || {
            let is_near = square.less_than(T::from_f64(arc::LARGEST_SQUARE));
            let angle = T::select(is_near, T::one(), square).sqrt();
            let ((sin, cos), inverse) = (angle.sin_cos(), T::one() / angle);
            let sinc = sin * inverse;
            *factors = [
                T::select(is_near, factors[0], cos),
                T::select(is_near, factors[1], sinc),
                T::select(is_near, factors[2], (sinc - cos) * inverse * inverse),
            ];
        },
    );
}

/// For a unit motor with scalar part `cos θ`: `[±θ / sin θ, (θ cot θ - 1) / sin² θ]`, with `θ`
/// taken up to π/2 and the sign of `cos θ`.
#[inline(always)]
pub fn screw_log<T: Scalar>(cos: T, sin_squared: T) -> [T; 2] {
    // Dividing by the norm keeps a motor's drift out of its logarithm. Mostly the drift is so small
    // that its square is lost in rounding.
    let square = sin_squared.add_mul(cos, cos);
    let drift = square - T::one();
    let scale = if (drift * drift).less_than(T::from_f64(T::EPSILON)).all() {
        T::one().sub_mul(drift, T::from_f64(0.5))
    } else {
        T::one() / square.sqrt()
    };
    let signed = sign(cos) * scale;
    let [gain, slope] = arc::gain_and_slope(cos * signed);
    [gain * signed, slope * (scale * scale)]
}

/// -1 for a negative number, otherwise 1.
#[inline(always)]
pub fn sign<T: Scalar>(x: T) -> T {
    T::select(x.less_than(T::zero()), -T::one(), T::one())
}

/// `a + b q`.
#[derive(Clone, Copy)]
struct Pair<T>(T, T);

impl<T: Scalar> Pair<T> {
    #[inline(always)]
    fn times(self, other: Self, n: T) -> Self {
        Self(
            (self.0 * other.0).add_mul(self.1 * n, other.1),
            (self.0 * other.1).add_mul(self.1, other.0),
        )
    }

    #[inline(always)]
    fn scaled(self, factor: T) -> Self {
        Self(self.0 * factor, self.1 * factor)
    }

    #[inline(always)]
    fn select(mask: T::Mask, if_true: Self, if_false: Self) -> Self {
        Self(T::select(mask, if_true.0, if_false.0), T::select(mask, if_true.1, if_false.1))
    }

    #[inline(always)]
    fn series(self, n: T, coefficients: &[f64]) -> Self {
        let mut sum = Self(T::zero(), T::zero());
        for &coefficient in coefficients.iter().rev() {
            sum = sum.times(self, n);
            sum.0 += T::from_f64(coefficient);
        }
        sum
    }

    /// Whether `|a| + |b| sqrt|n|`, which bounds both eigenvalues, may exceed `limit`.
    #[inline(always)]
    fn exceeds(self, n: T, limit: f64) -> T::Mask {
        let square = (self.0 * self.0).add_mul(self.1 * self.1, n.abs());
        T::from_f64(limit * limit / 2.0).less_than(square)
    }

    /// The square root and its inverse.
    #[inline(always)]
    fn roots(self, n: T) -> (Self, Self) {
        let n = self.1 * self.1 * n;
        let (root, inverse) = (sqrt(self.0, n), inverse_sqrt(self.0, n));
        (Self(root[0], root[1] * self.1), Self(inverse[0], inverse[1] * self.1))
    }
}

/// Halvings that take the largest `f64` down to 1.
const MOST_HALVINGS: usize = 520;

/// For a bivector with `B B = s + q`: `[c0, c1, s0, s1]` with `exp B = c0 + c1 q + (s0 + s1 q) B`.
#[inline(always)]
pub fn rotor_exp<T: Scalar>(s: T, n: T) -> [T; 4] {
    let (mut square, mut halvings) = (Pair(s, T::one()), T::zero());
    for _ in 0..MOST_HALVINGS {
        let is_large = square.exceeds(n, 1.5);
        if !is_large.any() {
            break;
        }
        square = Pair::select(is_large, square.scaled(T::from_f64(0.25)), square);
        halvings += T::select(is_large, T::one(), T::zero());
    }
    let negated = square.scaled(-T::one());
    let (mut even, mut odd) = (negated.series(n, &COS.0), negated.series(n, &SINC.0));
    // Squaring the rotor only doubles the error each time; `2 C² - 1` would quadruple it.
    while T::zero().less_than(halvings).any() {
        let is_due = T::zero().less_than(halvings);
        let (even_squared, odd_squared) = (even.times(even, n), odd.times(odd, n).times(square, n));
        let doubled = Pair(even_squared.0 + odd_squared.0, even_squared.1 + odd_squared.1);
        odd = Pair::select(is_due, odd.times(even, n), odd);
        even = Pair::select(is_due, doubled, even);
        square = Pair::select(is_due, square.scaled(T::from_f64(4.0)), square);
        halvings -= T::one();
    }
    [even.0, even.1, odd.0, odd.1]
}

/// For a rotor `s + B + q` with `s >= 0`: `[g0, g1]` with `log R = (g0 + g1 q) B`.
#[inline(always)]
pub fn rotor_log<T: Scalar>(s: T, n: T) -> [T; 2] {
    /// `θ / sin θ` in `1 - cos θ`.
    const GAIN: [f64; 13] = {
        let mut coefficients = [1.0; 13];
        let mut k = 1;
        while k < 13 {
            coefficients[k] = coefficients[k - 1] * k as f64 / (2 * k + 1) as f64;
            k += 1;
        }
        coefficients
    };
    let (mut cos, mut gain) = (Pair(s, T::one()), Pair(T::one(), T::zero()));
    for _ in 0..32 {
        let is_far = Pair(T::one() - cos.0, cos.1).exceeds(n, 0.1);
        if !is_far.any() {
            break;
        }
        let (half, inverse) = Pair(T::one() + cos.0, cos.1).scaled(T::from_f64(0.5)).roots(n);
        cos = Pair::select(is_far, half, cos);
        gain = Pair::select(is_far, gain.times(inverse, n), gain);
    }
    let gain = gain.times(Pair(T::one() - cos.0, -cos.1).series(n, &GAIN), n);
    [gain.0, gain.1]
}

/// `[rho, sigma, rho²]`, where `rho² = s² - n` and `sigma = s + rho` without cancellation.
#[inline(always)]
fn invariants<T: Scalar>(s: T, n: T) -> [T; 3] {
    let mu = (-n).add_mul(s, s);
    let rho = mu.max(T::zero()).sqrt();
    let is_negative = s.less_than(T::zero());
    let below = (-n).max(T::zero()) / T::select(is_negative, rho - s, T::one());
    [rho, T::select(is_negative, below, s + rho), mu]
}

/// `[a, b, margin]` with `(s + q)^(1/2) = a + b q`. The root exists where `margin > 0`.
#[inline(always)]
pub fn sqrt<T: Scalar>(s: T, n: T) -> [T; 3] {
    let [_, sigma, mu] = invariants(s, n);
    let scale = T::one() / (sigma + sigma).sqrt();
    let has_real_norm = (-noise(s)).at_most(mu);
    [sigma * scale, scale, T::select(has_real_norm, sigma, T::zero())]
}

/// `[a, b, margin]` with `(s + q)^(-1/2) = a + b q`. The root exists where `margin > 0`.
#[inline(always)]
pub fn inverse_sqrt<T: Scalar>(s: T, n: T) -> [T; 3] {
    let [rho, sigma, mu] = invariants(s, n);
    let scale = T::one() / (rho * (sigma + sigma).sqrt());
    [sigma * scale, -scale, T::select(noise(s).less_than(mu), sigma, T::zero())]
}

/// How much of `s² - n` can be rounding when the two nearly cancel.
#[inline(always)]
fn noise<T: Scalar>(s: T) -> T {
    s * s * T::from_f64(64.0 * T::EPSILON)
}

/// Positive where `value` stands clear of its rounding error, of about `magnitude` epsilons.
#[inline(always)]
pub fn significance<T: Scalar>(value: T, magnitude: T) -> T {
    (value.abs() - T::from_f64(T::MIN_POSITIVE)).sub_mul(magnitude, T::from_f64(8.0 * T::EPSILON))
}

/// How far a polynomial is from zero, to compare with the tolerance.
///
/// `terms` is the size of its terms. They may all be rounding themselves, so `largest`, the size
/// of a term made of the largest coefficient, counts for a little too.
#[inline(always)]
pub fn defect<T: Scalar>(residual: T, terms: T, largest: T) -> T {
    let floor = largest * T::from_f64(64.0 * T::EPSILON) / super::tolerance();
    residual.abs() / (terms + floor + T::from_f64(T::MIN_POSITIVE))
}

/// `1 / x` for a positive scale that is safe to invert, otherwise 1.
#[inline(always)]
pub fn inverse_scale<T: Scalar>(x: T) -> T {
    T::one() / T::select(T::from_f64(T::MIN_POSITIVE).less_than(x), x, T::one())
}

/// See [`Scalar::without_value`].
#[inline(always)]
pub fn without_value<T: Scalar>(x: T) -> T {
    x.without_value()
}

/// A part of `V ~V - 1`, or zero where it is no more than the rounding of its `terms`.
///
/// `growth` is the size of the terms of the scalar part. An inverse magnifies errors by that much,
/// so it takes a clearer drift for a correction to do more good than harm.
#[inline(always)]
pub fn drift<T: Scalar>(value: T, terms: T, growth: T) -> T {
    let noise = terms * growth * T::from_f64(4.0 * T::EPSILON);
    T::select(noise.less_than(value.abs()), value, value.without_value())
}

/// `actual`. A kernel's types are checked as if it were `ideal`, its value for a unit versor.
#[inline(always)]
pub fn drifted<T: Scalar>(_ideal: T, actual: T) -> T {
    actual
}
