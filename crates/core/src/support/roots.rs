//! The principal square root, logarithm and powers of any element, by iteration.
//!
//! They exist where no eigenvalue of the element is zero or a negative real number.

use super::pairs::Invert;
use super::series::{Closed, add_scaled, affine, minus_one, reverse, total};
use super::{factors, finite, largest, part};
use crate::{Element, Error, Real};

/// A closed type that has an inverse.
pub trait Divisible<T: Real>:
    Closed<T> + Invert<T, Inverse: Element<T, Algebra = <Self as Element<T>>::Algebra>>
{
    /// The inverse, if it stands clear of rounding.
    fn reciprocal(self) -> Option<Self> {
        let (inverse, margin) = self.with_margin();
        finite(part(inverse)).ok().filter(|_| margin > T::zero())
    }
}

impl<T: Real, E: Closed<T>> Divisible<T> for E where
    E: Invert<T, Inverse: Element<T, Algebra = <E as Element<T>>::Algebra>>
{
}

/// Enough for eigenvalues that differ by the whole precision of `f64`: each step halves their gap.
const MOST_STEPS: usize = 80;

fn scaled<T: Real, E: Element<T>>(x: E, factor: T) -> E {
    affine(x, factor, T::zero())
}

/// `x` at about unit size, and what it was divided by. The norm serves best, since a translation
/// makes coefficients large and leaves the eigenvalues alone.
fn balanced<T: Real, E: Closed<T>>(x: E) -> (E, T) {
    let size = T::one() / factors::inverse_scale(largest(&x));
    let unit = scaled(x, T::one() / size);
    let norm = unit.geometric(reverse(unit)).coefficient(0).abs().sqrt();
    let is_null = norm <= T::from_f64(T::EPSILON).sqrt();
    let size = if is_null { size } else { size * norm };
    (scaled(x, T::one() / size), size)
}

/// Whether `root` squares to `x`, to this many roundings of the terms of the square.
fn is_root<T: Real, E: Closed<T>>(root: E, x: E, roundings: f64) -> bool {
    let residual = add_scaled(root.geometric(root), -T::one(), x);
    let terms = (largest(&root) * total(&root)).min(total(&x) * T::from_f64(roundings));
    largest(&residual) <= terms * T::from_f64(roundings * T::EPSILON)
}

/// The closed form for a rotor: `1 + x`, normalised. For anything else it fails `is_root`.
fn root_of_rotor<T: Real, E: Closed<T>>(x: E) -> Option<E> {
    let sum = affine(x, T::one(), T::one());
    let square = add_scaled(sum, T::one(), reverse(sum));
    let scalar = square.coefficient(0);
    let rest = affine(square, T::one(), -scalar);
    let [a, b, margin] = factors::inverse_sqrt(scalar, rest.geometric(rest).coefficient(0));
    let root = affine(rest, b, a).geometric(sum);
    (margin > T::zero() && is_root(root, x, 8.0)).then_some(root)
}

/// The iteration of Denman and Beavers, which carries the root and its inverse.
fn iterated_root<T: Real, E: Divisible<T>>(x: E) -> Option<E> {
    let half = T::from_f64(0.5);
    let (mut root, mut inverse, mut was_close) = (x, super::one::<T, E>(), false);
    for _ in 0..MOST_STEPS {
        let next = add_scaled(scaled(root, half), half, inverse.reciprocal()?);
        inverse = add_scaled(scaled(inverse, half), half, root.reciprocal()?);
        let change = largest(&add_scaled(next, -T::one(), root));
        let is_close = change <= largest(&next) * T::from_f64(T::EPSILON).sqrt();
        root = next;
        if is_close && was_close {
            break;
        }
        was_close = is_close;
    }
    polished(root, x)
}

/// Removes what the inverses of the iteration lost, by Newton's steps on the residual.
fn polished<T: Real, E: Divisible<T>>(mut root: E, x: E) -> Option<E> {
    let inverse = root.reciprocal()?;
    for _ in 0..4 {
        if is_root(root, x, 4.0) {
            break;
        }
        let residual = add_scaled(x, -T::one(), root.geometric(root));
        let both_sides =
            add_scaled(inverse.geometric(residual), T::one(), residual.geometric(inverse));
        let next = add_scaled(root, T::from_f64(0.25), both_sides);
        if largest(&add_scaled(x, -T::one(), next.geometric(next))) >= largest(&residual) {
            break;
        }
        root = next;
    }
    is_root(root, x, 256.0).then_some(root)
}

/// The root whose eigenvalues have positive real parts.
pub fn sqrt<T: Real, E: Divisible<T>>(x: E) -> Result<E, Error> {
    if largest(&finite(x)?) == T::zero() {
        return Ok(x);
    }
    // A derivative can lead away from the rotors, where their closed form does not follow it.
    let is_plain = super::is_float::<T>();
    let (unit, size) = balanced(x);
    let root = is_plain.then(|| root_of_rotor(unit)).flatten().or_else(|| iterated_root(unit));
    finite(scaled(root.ok_or(Error::NoPrincipalRoot)?, size.sqrt()))
}

/// The logarithm whose eigenvalues have imaginary parts between -π and π.
pub fn log<T: Real, E: Divisible<T>>(x: E) -> Result<E, Error> {
    let ((mut x, size), mut gain) = (balanced(finite(x)?), T::from_f64(2.0));
    for _ in 0..MOST_STEPS {
        // The eighth power shows the eigenvalues, however large a nilpotent part may be.
        let power = (0..3).fold(minus_one(x), |power, _| power.geometric(power));
        if total(&power) <= T::from_f64(1.0 / 256.0) {
            let inverse =
                affine(x, T::one(), T::one()).reciprocal().ok_or(Error::NoPrincipalRoot)?;
            return finite(affine(artanh(minus_one(x).geometric(inverse)), gain, size.ln()));
        }
        x = sqrt(x)?;
        gain += gain;
    }
    Err(Error::NoPrincipalRoot)
}

/// The series, for eigenvalues of at most 1/3.
fn artanh<T: Real, E: Closed<T>>(x: E) -> E {
    let square = x.geometric(x);
    let term = |sum: E, k: u32| {
        affine(square.geometric(sum), T::one(), T::from_f64(1.0 / f64::from(2 * k + 1)))
    };
    x.geometric((0..20).rev().fold(E::filled(T::zero()), term))
}

/// `x` to the power `exponent`, given its logarithm. A whole exponent needs none.
pub fn power<T: Real, E: Divisible<T>>(
    x: E,
    exponent: T,
    log: Result<E, Error>,
    exp: impl Fn(E) -> E,
) -> Result<E, Error> {
    let whole = finite(exponent)?.to_f64() as i32;
    match log {
        Ok(log) => finite(exp(scaled(log, exponent))),
        Err(Error::NoPrincipalRoot) if f64::from(whole) == exponent.to_f64() => {
            let base = if whole < 0 { x.reciprocal().ok_or(Error::NotInvertible)? } else { x };
            let count = whole.unsigned_abs();
            let step = |power: E, bit: u32| {
                let square = power.geometric(power);
                if count >> bit & 1 == 1 { square.geometric(base) } else { square }
            };
            finite((0..u32::BITS - count.leading_zeros()).rev().fold(super::one(), step))
        }
        Err(error) => Err(error),
    }
}
