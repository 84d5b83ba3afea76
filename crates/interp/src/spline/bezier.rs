//! Bezier curves of sums.

use std::ops::{Add, Mul, Sub};

use bladesmith_core::Real;

/// The most controls that [`de_casteljau`] takes: those of a cubic.
pub(crate) const FEW: usize = 4;

/// The value and derivative of a curve of a [`FEW`] controls, where `1 - t` and `t` are as given.
#[inline(always)]
pub(crate) fn de_casteljau<S, T: Real>(controls: &[S], rest: T, t: T) -> (S, S)
where
    S: Copy + Add<Output = S> + Sub<Output = S> + Mul<T, Output = S>,
{
    let mut row = [controls[0]; FEW];
    let row = &mut row[..controls.len()];
    row.copy_from_slice(controls);
    for length in (2..row.len()).rev() {
        for k in 0..length {
            row[k] = row[k] * rest + row[k + 1] * t;
        }
    }
    (row[0] * rest + row[1] * t, (row[1] - row[0]) * T::from_f64((row.len() - 1) as f64))
}

/// The weight at `t` of each of `count` controls, and its derivative, in linear time. All share a
/// positive factor that keeps them in range, and that a projection ignores.
pub(crate) fn weights<T: Real>(count: usize, t: T) -> impl Iterator<Item = (T, T)> {
    let (lower, degree) = (bernstein(count - 2, t), T::from_f64((count - 1) as f64));
    (0..count).map(move |k| {
        let [before, after] =
            [k.wrapping_sub(1), k].map(|k| lower.get(k).copied().unwrap_or(T::zero()));
        (before * t + after * (T::one() - t), (before - after) * degree)
    })
}

/// The Bernstein polynomials of one degree at `t`, over the size of the largest. They are built
/// outward from that one.
fn bernstein<T: Real>(degree: usize, t: T) -> Vec<T> {
    let (zero, rest) = (T::zero(), T::one() - t);
    let share = (t.abs() / (t.abs() + rest.abs())).to_f64();
    let peak = ((share * (degree + 1) as f64) as usize).min(degree);
    let is_negative = (t < zero && peak % 2 == 1) || (rest < zero && (degree - peak) % 2 == 1);
    let mut values = vec![zero; degree + 1];
    values[peak] = if is_negative { -T::one() } else { T::one() };
    for k in peak..degree {
        values[k + 1] = values[k] * (t / rest) * T::from_f64((degree - k) as f64 / (k + 1) as f64);
    }
    for k in (0..peak).rev() {
        values[k] = values[k + 1] * (rest / t) * T::from_f64((k + 1) as f64 / (degree - k) as f64);
    }
    values
}
