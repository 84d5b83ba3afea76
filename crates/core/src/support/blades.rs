//! Blades and grades that are chosen at run time.

use super::dense::swaps_are_odd;
use super::series::rebuild;
use crate::{Blade, Element, General, Real, Scalar};

/// A type that holds every blade of its algebra.
pub trait Spelled {
    /// What the names of all blades start with, and what stands between their factors.
    const SPELLING: [&'static str; 2];
}

/// `x` without its other grades.
pub fn of_grade<T: Scalar, X: Element<T>>(x: X, grade: usize) -> X {
    rebuild(x, |blade, _, c| if blade.grade() == grade { c } else { T::zero() })
}

/// Where `X` stores the blade of this name, and whether it stores its negative.
pub(super) fn named<T: Scalar, X: Element<T> + Spelled>(name: &str) -> Option<(usize, bool)> {
    if let Some(slot) = X::BLADES.iter().position(|blade| blade.name() == name) {
        return Some((slot, false));
    }
    let [prefix, separator] = X::SPELLING;
    let (mut rest, mut mask, mut is_negative) = (name.strip_prefix(prefix)?, 0, false);
    loop {
        let after = |vector: &Blade| {
            let after = rest.strip_prefix(&vector.name()[prefix.len()..])?;
            let next = after.strip_prefix(separator).filter(|next| !next.is_empty());
            Some((vector.mask(), if after.is_empty() { after } else { next? }))
        };
        let vectors = X::BLADES.iter().filter(|blade| blade.grade() == 1);
        let (factor, after) = vectors.filter_map(after).min_by_key(|found| found.1.len())?;
        if mask & factor != 0 {
            return None;
        }
        is_negative ^= swaps_are_odd(mask, factor);
        (mask, rest) = (mask | factor, after);
        if rest.is_empty() {
            return stored::<T, X>(mask, is_negative);
        }
    }
}

fn stored<T: Scalar, X: Element<T>>(mask: u16, is_negative: bool) -> Option<(usize, bool)> {
    let slot = X::BLADES.iter().position(|blade| blade.mask() == mask)?;
    Some((slot, is_negative != (X::BLADES[slot].sign() < 0)))
}

#[track_caller]
fn slot<T: Scalar, X: Element<T>>(
    found: Option<(usize, bool)>,
    index: &dyn core::fmt::Debug,
) -> usize {
    match found {
        Some((slot, false)) => slot,
        Some((slot, true)) => {
            panic!(
                "`{}` stores the negative of this blade: index it by `{}`",
                X::NAME,
                X::BLADES[slot].name()
            )
        }
        None => panic!("{index:?} is not a basis blade"),
    }
}

/// What picks one coefficient of an `X`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` does not name a blade of `{X}`",
    note = "index by a constant of `basis32` or `basis64`, by a name such as \"e12\", or by a `usize`"
)]
pub trait BladeIndex<T, X> {
    /// Its place in storage order.
    #[track_caller]
    fn slot(self) -> usize;
}

impl<T, X> BladeIndex<T, X> for usize {
    #[inline]
    fn slot(self) -> usize {
        self
    }
}

impl<T: Scalar, X: Element<T> + Spelled> BladeIndex<T, X> for &str {
    fn slot(self) -> usize {
        slot::<T, X>(named::<T, X>(self), &self)
    }
}

impl<T: Scalar, X: Element<T>> BladeIndex<T, X> for Blade {
    fn slot(self) -> usize {
        slot::<T, X>(stored::<T, X>(self.mask(), self.sign() < 0), &self)
    }
}

impl<T: Real, X: Element<T>, Y: General + Element<T, Algebra = X::Algebra>> BladeIndex<T, X> for Y {
    #[inline]
    fn slot(self) -> usize {
        let mut used = (0..Y::COUNT).filter(|&index| self.component(index) != T::zero());
        let found = match (used.next(), used.next()) {
            (Some(index), None) if self.component(index).abs() == T::one() => {
                let blade = Y::BLADES[index];
                stored::<T, X>(blade.mask(), blade.signed(self.component(index)) < T::zero())
            }
            _ => None,
        };
        slot::<T, X>(found, &format_args!("this `{}`", Y::NAME))
    }
}
