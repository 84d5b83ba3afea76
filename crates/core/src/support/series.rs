//! Inverse, exp, log and normalisation by iteration, where no closed form applies.
//!
//! They work in a general type `E` that holds the scalars and is closed under the product.

use super::{finite, largest, tolerance};
use crate::ops::Geometric;
use crate::{Algebra, Blade, Element, Error, Mask, Real, Scalar};

/// A type that the iterations can work in.
pub trait Closed<T: Scalar>: Element<T> + Geometric<Self, Output = Self> {}

impl<T: Scalar, E: Element<T> + Geometric<E, Output = E>> Closed<T> for E {}

/// Replaces each coefficient by a function of its blade, its index and itself.
pub(super) fn rebuild<T: Scalar, E: Element<T>>(
    mut x: E,
    each: impl Fn(Blade, usize, T) -> T,
) -> E {
    for (index, &blade) in E::BLADES.iter().enumerate() {
        *x.component_mut(index) = each(blade, index, x.component(index));
    }
    x
}

/// `factor x + shift`.
pub(super) fn affine<T: Scalar, E: Element<T>>(x: E, factor: T, shift: T) -> E {
    rebuild(x, |blade, _, c| if blade.grade() == 0 { shift.add_mul(c, factor) } else { c * factor })
}

/// `x + factor y`.
pub(super) fn add_scaled<T: Scalar, E: Element<T>>(x: E, factor: T, y: E) -> E {
    rebuild(x, |_, index, c| c.add_mul(factor, y.component(index)))
}

pub(super) fn reverse<T: Scalar, E: Element<T>>(x: E) -> E {
    rebuild(x, |blade, _, c| if blade.grade() % 4 >= 2 { -c } else { c })
}

/// The sum of the absolute coefficients, which bounds the eigenvalues for an orthonormal basis.
pub(super) fn total<T: Scalar, E: Element<T>>(x: &E) -> T {
    (0..E::COUNT).fold(T::zero(), |sum, index| sum + x.component(index).abs())
}

pub(super) fn minus_one<T: Scalar, E: Element<T>>(x: E) -> E {
    affine(x, T::one(), -T::one())
}

/// How far `x ~x` is from 1, relative to the terms it is summed from.
pub fn unit_defect<T: Scalar, E: Closed<T>>(x: E) -> T {
    let size = largest(&x).max(T::one());
    largest(&minus_one(x.geometric(reverse(x)))) / (size * size)
}

/// The inverse of a versor that may have drifted: its reverse, and two of Newton's steps.
pub fn versor_inverse<T: Scalar, E: Closed<T>>(x: E) -> E {
    let terms = largest(&x) * total(&x);
    let drift = |_, _, c| super::factors::drift(c, terms, terms);
    let drift = rebuild(minus_one(x.geometric(reverse(x))), drift);
    let scale = T::one() / (T::one() + drift.coefficient(0));
    let rest = rebuild(drift, |blade, _, c| if blade.grade() == 0 { T::zero() } else { c * scale });
    let first = affine(rest, -scale, scale);
    reverse(x).geometric(add_scaled(first, T::one(), first.geometric(rest.geometric(rest))))
}

/// Shirokov's inverse, polished by Newton's method and checked against the product.
pub fn inverse<T: Real, E: Closed<T>>(x: E) -> Result<E, Error> {
    let scale = super::factors::inverse_scale(largest(&finite(x)?));
    let a = affine(x, scale, T::zero());
    let order = 1_usize << <E::Algebra as Algebra>::DIMENSION.div_ceil(2);
    let (mut u, mut v) = (a, a);
    for k in 1..order {
        let weight = T::from_f64(order as f64 / k as f64);
        v = affine(u, T::one(), -weight * u.coefficient(0));
        // Only the ratio of v to u matters, and rescaling keeps high powers in range.
        v = affine(v, super::factors::inverse_scale(largest(&v)), T::zero());
        u = a.geometric(v);
    }
    let direct = affine(v, T::one() / u.coefficient(0), T::zero());
    // The recurrence loses digits when the eigenvalues differ widely. Newton's method also
    // converges, more slowly, from the adjoint in an orthonormal basis.
    let polished = newton_inverse(a, direct, 8).or_else(|| newton_inverse(a, adjoint_guess(a), 80));
    finite(affine(polished.ok_or(Error::NotInvertible)?, scale, T::zero()))
}

/// Each blade replaced by its inverse's direction, scaled so that `a guess` has eigenvalues below 1.
fn adjoint_guess<T: Real, E: Closed<T>>(a: E) -> E {
    let bound = total(&a);
    rebuild(a, |_, index, c| {
        let mut blade = E::filled(T::zero());
        *blade.component_mut(index) = T::one();
        c * blade.geometric(blade).coefficient(0) / (bound * bound)
    })
}

fn newton_inverse<T: Real, E: Closed<T>>(a: E, mut guess: E, steps: usize) -> Option<E> {
    let mut was_close = false;
    for _ in 0..steps {
        let residual = minus_one(a.geometric(finite(guess).ok()?));
        guess = add_scaled(guess, -T::one(), guess.geometric(residual));
        let is_close = total(&residual) <= T::from_f64(T::EPSILON).sqrt();
        if is_close && was_close {
            // An inverse this large has inverted nothing but rounding.
            let is_real = total(&guess).to_f64() * T::EPSILON < 1.0 / 64.0;
            return is_real.then_some(guess);
        }
        was_close = is_close;
    }
    None
}

/// The exponential, by scaling, a Taylor series and squaring.
pub fn exp<T: Scalar, E: Closed<T>>(x: E) -> E {
    // The scalar part commutes with the rest. Left in, a negative one would cancel against the 1 below.
    let scalar = x.coefficient(0);
    let x = affine(x, T::one(), -scalar);
    let (size, mut scale, mut squarings) = (total(&x), T::one(), 0);
    while T::one().less_than(size * scale).any() && squarings < 1100 {
        scale *= T::from_f64(0.5);
        squarings += 1;
    }
    let small = affine(x, scale, T::zero());
    // Carrying exp - 1 keeps the digits of a small argument.
    let mut rest = E::filled(T::zero());
    for k in (1..=20).rev() {
        let step = affine(rest, T::one(), T::one()).geometric(small);
        rest = affine(step, T::from_f64(1.0 / f64::from(k)), T::zero());
    }
    for _ in 0..squarings {
        rest = add_scaled(rest.geometric(rest), T::from_f64(2.0), rest);
    }
    let growth = scalar.exp();
    affine(rest, growth, growth)
}

/// `(x ~x)^(-1/2) x`, by the Newton-Schulz iteration.
pub fn normalize<T: Real, E: Closed<T>>(x: E) -> Result<E, Error> {
    let size = total(&finite(x.geometric(reverse(x)))?);
    let mut x = affine(x, super::factors::inverse_scale(size).sqrt(), T::zero());
    let mut was_close = false;
    for _ in 0..most_normalizing_steps::<T>() {
        let residual = minus_one(x.geometric(reverse(x)));
        x = add_scaled(x, T::from_f64(-0.5), residual.geometric(x));
        let is_close = total(&residual) <= T::from_f64(T::EPSILON).sqrt();
        if is_close && was_close {
            return finite(x);
        }
        was_close = is_close;
    }
    Err(Error::ZeroNorm)
}

/// `x` with `x ~x` made ±1 where that is a scalar plus a 4-vector, and otherwise over its norm.
pub fn unit_masked<T: Scalar, E: Closed<T>>(x: E) -> (E, T::Mask) {
    let square = x.geometric(reverse(x));
    let (scalar, terms) = (square.coefficient(0), largest(&x) * total(&x));
    let stray =
        rebuild(square, |blade, _, c| if matches!(blade.grade(), 0 | 4) { T::zero() } else { c });
    let is_general = T::zero().less_than(super::factors::significance(largest(&stray), terms));
    let sign = super::factors::sign(scalar);
    let mut unit = affine(x, super::factors::inverse_scale(total(&square)).sqrt(), T::zero());
    let mut is_done = is_general;
    for _ in 0..most_normalizing_steps::<T>() {
        let residual = affine(unit.geometric(reverse(unit)), sign, -T::one());
        unit = add_scaled(unit, T::from_f64(-0.5), residual.geometric(unit));
        // The error is squared by each step, so the one just taken has removed it.
        is_done = is_general | total(&residual).at_most(T::from_f64(T::EPSILON).sqrt());
        if is_done.all() {
            break;
        }
    }
    let norm = scalar.abs().sqrt();
    let value = rebuild(unit, |_, index, c| T::select(is_general, x.component(index) / norm, c));
    let squares =
        (0..E::COUNT).fold(T::zero(), |sum, k| sum.add_mul(x.component(k), x.component(k)));
    super::masked(
        value,
        T::select(is_done, super::factors::significance(scalar, squares), T::zero()),
    )
}

/// Each step grows a small eigenvalue by 3/2. More steps than these would amplify rounding.
fn most_normalizing_steps<T: Scalar>() -> usize {
    if super::polynomial::is_single::<T>() { 24 } else { 48 }
}

/// The bivector whose exponential is the rotor `x` or its negative.
pub fn log<T: Real, E: Closed<T>>(x: E) -> Result<E, Error> {
    let sign = super::factors::sign(finite(x)?.coefficient(0));
    let signed = |sign: T| principal_log(affine(x, sign, T::zero()));
    signed(sign).or_else(|| signed(-sign)).ok_or(Error::NoPrincipalRoot)
}

fn principal_log<T: Real, E: Closed<T>>(mut x: E) -> Option<E> {
    let mut gain = T::one();
    for _ in 0..64 {
        if total(&minus_one(x)) < T::from_f64(0.125) {
            break;
        }
        x = normalize(affine(x, T::one(), T::one())).ok()?;
        gain += gain;
    }
    // The odd part of a rotor is the sinh of its logarithm.
    let sinh = affine(add_scaled(x, -T::one(), reverse(x)), T::from_f64(0.5), T::zero());
    let (square, mut series) = (sinh.geometric(sinh), E::filled(T::zero()));
    for k in (1..=10).rev() {
        let (odd, even) = (f64::from(2 * k - 1), f64::from(2 * k));
        let ratio = T::from_f64(-odd * odd / (even * (even + 1.0)));
        series = affine(square.geometric(series), ratio, T::one());
    }
    let log = affine(sinh.geometric(series), gain, T::zero());
    let bivector = rebuild(log, |blade, _, c| if blade.grade() == 2 { c } else { T::zero() });
    let stray = largest(&add_scaled(log, -T::one(), bivector));
    let is_bivector = stray <= tolerance::<T>() * largest(&log).max(T::one());
    (is_bivector && finite(log).is_ok()).then_some(bivector)
}

/// The rotor half way from 1 to the rotor `x` or its negative.
pub fn sqrt<T: Real, E: Closed<T>>(x: E) -> Result<E, Error> {
    Ok(exp(affine(log(x)?, T::from_f64(0.5), T::zero())))
}
