// Generated from crates/codegen/templates/sclerp.rs by `cargo xtask codegen`. Do not edit.

//! Screw interpolation, `from * (~from * to).powf(t)`, without forming either product.
//!
//! The scalar and 4-vector parts of a motor commute with everything, and act as one number `s + q I`
//! with `I² = 0`. If the step `~from * to` is that number `W` plus a bivector, its power is
//! `C + K (step - W)` for two more such numbers. So the result is a weighted sum, as for quaternions:
//! `(C - K W) from + K (from ~from) to`.

use bladesmith_core::support::factors::{screw_exp_within_a_turn, screw_log};
use bladesmith_core::{Mask, Scalar};

use crate::Motor;

#[inline(always)]
pub(super) fn interpolate<T: Scalar>(from: Motor<T>, to: Motor<T>, t: T) -> Motor<T> {
    // Further out, the two terms of the sum would cancel, and the power might pass a full turn.
    if !t.abs().at_most(T::from_f64(2.0)).all() {
        core::hint::cold_path();
        return extrapolate(from, to, t);
    }
    let ([a, a_ideal], [b, b_ideal]) = (halves(from), halves(to));
    let (w, e) = (dot(a, b), dot(a, b_ideal) + dot(a_ideal, b));
    // These would be 1, 1, 0 and 0 but for drift, which repeated calls must not amplify.
    let (a_square, b_square) = (dot(a, a), dot(b, b));
    let (a_skew, b_skew) = (dot(a, a_ideal), dot(b, b_ideal));
    // The step's direction, dotted with itself and with its moment.
    let sin_squared = (a_square * b_square).sub_mul(w, w);
    let overlap = (a_square * b_skew).add_mul(a_skew, b_square).sub_mul(w, e);

    let [gain, slope] = screw_log(w, sin_squared);
    let [cos, sinc, pitch] = screw_exp_within_a_turn((gain * gain) * (t * t * sin_squared));
    let (gain, slide) = (gain * t, slope * (e * t));
    let along = gain * (slide * sin_squared).add_mul(gain, overlap);
    let (k, k_ideal) = (sinc * gain, (sinc * slide).sub_mul(pitch, along * gain));

    let first = [cos.sub_mul(k, w), (-along * sinc).sub_mul(k, e).sub_mul(k_ideal, w)];
    let second = [k * a_square, (k * (a_skew + a_skew)).add_mul(k_ideal, a_square)];
    let mut sum = [T::zero(); 8];
    for i in 0..4 {
        sum[i] = (first[0] * a[i]).add_mul(second[0], b[i]);
        sum[4 + i] = (first[0] * a_ideal[i]).add_mul(second[0], b_ideal[i])
            + (first[1] * a[i]).add_mul(second[1], b[i]);
    }
    Motor::from_array_unchecked(sum)
}

#[inline(never)]
fn extrapolate<T: Scalar>(from: Motor<T>, to: Motor<T>, t: T) -> Motor<T> {
    T::enter(
        #[inline(always)]
        || from * ((from.reverse() * to).log() * t).exp(),
    )
}

#[inline(always)]
fn halves<T: Scalar>(motor: Motor<T>) -> [[T; 4]; 2] {
    let [w, x, y, z, e, a, b, c] = motor.to_array();
    [[w, x, y, z], [e, a, b, c]]
}

#[inline(always)]
fn dot<T: Scalar>(a: [T; 4], b: [T; 4]) -> T {
    (a[0] * b[0]).add_mul(a[2], b[2]) + (a[1] * b[1]).add_mul(a[3], b[3])
}
