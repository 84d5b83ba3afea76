//! What generated code and the shipped algebras call. Not part of the public API.

mod arc;
pub mod dense;
pub mod factors;
mod format;
pub mod interop;
mod macros;
pub(crate) mod polynomial;
pub mod series;

pub use crate::{
    __capability as capability, __conversion as conversion, __element as element,
    __product as product,
};
pub use bytemuck;
pub use format::{debug, display};
pub use num_traits;

/// What `formula!` and the batch functions call.
pub mod lanes {
    pub use crate::components::regroup;
    pub use crate::lanes::direct::{Function, Outcome, direct};
    pub use crate::lanes::formula::InLanesFrom;
    pub use crate::lanes::masked::{Masked, flag};
}

/// Every trait that a product line can name.
pub mod traits {
    pub use core::ops::{Add, Sub};

    pub use crate::ops::*;
}

use crate::components::convert;
use crate::{Components, Element, Error, Real, Scalar};

/// The relative error that checked conversions put down to rounding: 4e-10, or 7e-5 for `f32`.
#[inline]
pub fn tolerance<T: Scalar>() -> T {
    T::from_f64(if polynomial::is_single::<T>() { 7e-5 } else { 4e-10 })
}

/// The largest absolute coefficient.
#[inline(always)]
pub fn largest<T: Scalar, X: Components<Coefficient = T>>(x: &X) -> T {
    let mut largest = x.component(0).abs();
    for index in 1..X::COUNT {
        largest = largest.max(x.component(index).abs());
    }
    largest
}

/// Set where no coefficient is NaN or infinite.
#[inline(always)]
pub fn all_finite<T: Scalar, X: Components<Coefficient = T>>(x: &X) -> T::Mask {
    let mut zero_or_nan = T::zero();
    for index in 0..X::COUNT {
        zero_or_nan = zero_or_nan.add_mul(x.component(index), T::zero());
    }
    zero_or_nan.at_most(T::zero())
}

/// `x` if it is finite.
#[inline]
pub fn finite<T: Real, X: Components<Coefficient = T>>(x: X) -> Result<X, Error> {
    if all_finite(&x) { Ok(x) } else { Err(Error::NotFinite) }
}

/// `value` and a set mask where it is finite and `margin > 0`; zeros and a clear mask elsewhere.
#[inline(always)]
pub fn masked<T: Scalar, X: Components<Coefficient = T>>(value: X, margin: T) -> (X, T::Mask) {
    let valid = T::zero().less_than(margin) & all_finite(&value);
    (
        convert(
            &value,
            #[inline(always)]
            |x| T::select(valid, x, T::zero()),
        ),
        valid,
    )
}

/// Turns a masked result into a `Result`. The error is `cause`, unless `input` is to blame for
/// being too large to square.
#[inline]
pub fn checked<T: Real, X: Components<Coefficient = T>, Y>(
    input: X,
    (value, valid): (Y, bool),
    cause: Error,
) -> Result<Y, Error> {
    if valid {
        return Ok(value);
    }
    let size = largest(&finite(input)?);
    finite(size * size).and(Err(cause))
}

/// The scalar 1.
#[inline(always)]
pub fn one<T: Scalar, X: Element<T>>() -> X {
    X::from_coefficients(
        #[inline(always)]
        |mask| if mask == 0 { T::one() } else { T::zero() },
    )
}

/// The blades of `x` that `B` stores.
#[inline(always)]
pub fn part<T: Scalar, A: Element<T>, B: Element<T, Algebra = A::Algebra>>(x: A) -> B {
    B::from_coefficients(
        #[inline(always)]
        |mask| x.coefficient(mask),
    )
}

/// `a + b`, or `a - b` if `SUBTRACTS`. All the choices are made at compile time.
#[inline(always)]
pub fn sum<T: Scalar, A: Element<T>, B: Element<T>, X: Element<T>, const SUBTRACTS: bool>(
    a: A,
    b: B,
) -> X {
    X::from_coefficients(
        #[inline(always)]
        |mask| match (a.stored(mask), b.stored(mask)) {
            (Some(a), Some(b)) => {
                if SUBTRACTS {
                    a - b
                } else {
                    a + b
                }
            }
            (None, Some(b)) => {
                if SUBTRACTS {
                    -b
                } else {
                    b
                }
            }
            (a, None) => a.unwrap_or(T::zero()),
        },
    )
}

/// `x` as a `B`, if that loses nothing but rounding and `B`'s promise holds.
#[inline]
pub fn narrow<T: Real, A: Element<T>, B: Element<T, Algebra = A::Algebra>>(
    x: A,
) -> Result<B, Error> {
    let narrowed: B = part(finite(x)?);
    let lost = A::from_coefficients(|mask| x.coefficient(mask) - narrowed.coefficient(mask));
    if largest(&lost) <= tolerance::<T>() * largest(&x) && narrowed.defect() <= tolerance() {
        Ok(narrowed)
    } else {
        Err(Error::NotOfType { expected: B::NAME })
    }
}

/// `x` with each coefficient rounded or widened to another scalar type.
#[inline(always)]
pub fn cast<T: Real, U: Scalar, X: Components<Coefficient = T>>(x: &X) -> X::With<U> {
    convert(
        x,
        #[inline(always)]
        |value: T| U::from_f64(value.to_f64()),
    )
}

/// `x` with `each` applied to every coefficient.
#[inline(always)]
pub fn map<T: Scalar, U: Scalar, X: Components<Coefficient = T>>(
    x: &X,
    each: impl FnMut(T) -> U,
) -> X::With<U> {
    convert(x, each)
}
