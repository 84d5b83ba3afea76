// Generated from crates/codegen/templates/hint.rs by `cargo xtask codegen`. Do not edit.

//! Methods that can never be called. They stand where a newcomer looks for a reader on a general
//! type, so that the compiler's message names the conversion that is missing.
//!
//! Their bound is on the whole block, so a trait of the user's with the same method is still found.
#![allow(missing_docs, reason = "they are hidden")]

use bladesmith_core::Error;

use crate::{Bivector, Even, Trivector};
use crate::{DualQuaternion, Multivector, Odd, Quaternion, Screw};

#[diagnostic::on_unimplemented(
    message = "`{Self}` is a general type, and not every value of it is an object",
    label = "say first what this is",
    note = "`.narrow::<Point<_>>()?`, or the same with `Line`, `Plane` or another object, checks that it is one",
    note = "where the other grades are known to vanish, `.grade::<K>()` picks the one that is left"
)]
pub trait Object {
    fn never(self) -> !;
}

#[diagnostic::on_unimplemented(
    message = "`{Self}` is a general type, and not every value of it is a unit versor",
    label = "say first what this is",
    note = "`.to_motor()?`, `.to_rotation()?` or `.to_rotor()?` normalises a sum or a blend",
    note = "`.narrow::<Motor<_>>()?` checks a value that is unit already"
)]
pub trait Motion {
    fn never(self) -> !;
}

#[doc(hidden)]
impl<T> Screw<T>
where
    Self: Object,
{
    pub fn position(self) -> Result<T, Error> {
        self.never()
    }

    pub fn normal(self) -> Result<T, Error> {
        self.never()
    }

    pub fn point(self) -> Result<T, Error> {
        self.never()
    }

    pub fn center(self) -> Result<T, Error> {
        self.never()
    }

    pub fn radius(self) -> Result<T, Error> {
        self.never()
    }

    pub fn ends(self) -> Result<T, Error> {
        self.never()
    }
}

#[doc(hidden)]
impl<T> Odd<T>
where
    Self: Object,
{
    pub fn position(self) -> Result<T, Error> {
        self.never()
    }

    pub fn normal(self) -> Result<T, Error> {
        self.never()
    }

    pub fn point(self) -> Result<T, Error> {
        self.never()
    }

    pub fn center(self) -> Result<T, Error> {
        self.never()
    }

    pub fn radius(self) -> Result<T, Error> {
        self.never()
    }

    pub fn ends(self) -> Result<T, Error> {
        self.never()
    }
}

#[doc(hidden)]
impl<T> Multivector<T>
where
    Self: Object,
{
    pub fn position(self) -> Result<T, Error> {
        self.never()
    }

    pub fn normal(self) -> Result<T, Error> {
        self.never()
    }

    pub fn point(self) -> Result<T, Error> {
        self.never()
    }

    pub fn center(self) -> Result<T, Error> {
        self.never()
    }

    pub fn radius(self) -> Result<T, Error> {
        self.never()
    }

    pub fn ends(self) -> Result<T, Error> {
        self.never()
    }
}

#[doc(hidden)]
impl<T> Bivector<T>
where
    Self: Object,
{
    pub fn position(self) -> Result<T, Error> {
        self.never()
    }

    pub fn normal(self) -> Result<T, Error> {
        self.never()
    }

    pub fn point(self) -> Result<T, Error> {
        self.never()
    }

    pub fn center(self) -> Result<T, Error> {
        self.never()
    }

    pub fn radius(self) -> Result<T, Error> {
        self.never()
    }

    pub fn ends(self) -> Result<T, Error> {
        self.never()
    }
}

#[doc(hidden)]
impl<T> Trivector<T>
where
    Self: Object,
{
    pub fn position(self) -> Result<T, Error> {
        self.never()
    }

    pub fn normal(self) -> Result<T, Error> {
        self.never()
    }

    pub fn point(self) -> Result<T, Error> {
        self.never()
    }

    pub fn center(self) -> Result<T, Error> {
        self.never()
    }

    pub fn radius(self) -> Result<T, Error> {
        self.never()
    }

    pub fn ends(self) -> Result<T, Error> {
        self.never()
    }
}

#[doc(hidden)]
impl<T> Even<T>
where
    Self: Object,
{
    pub fn position(self) -> Result<T, Error> {
        self.never()
    }

    pub fn normal(self) -> Result<T, Error> {
        self.never()
    }

    pub fn point(self) -> Result<T, Error> {
        self.never()
    }

    pub fn center(self) -> Result<T, Error> {
        self.never()
    }

    pub fn radius(self) -> Result<T, Error> {
        self.never()
    }

    pub fn ends(self) -> Result<T, Error> {
        self.never()
    }
}

#[doc(hidden)]
impl<T> Quaternion<T>
where
    Self: Motion,
{
    pub fn translation(self) -> ! {
        Motion::never(self)
    }

    pub fn to_matrix(self) -> ! {
        Motion::never(self)
    }

    pub fn transform_point(self, _: [T; 3]) -> [T; 3] {
        Motion::never(self)
    }

    pub fn transform_vector(self, _: [T; 3]) -> [T; 3] {
        Motion::never(self)
    }
}

#[doc(hidden)]
impl<T> DualQuaternion<T>
where
    Self: Motion,
{
    pub fn translation(self) -> ! {
        Motion::never(self)
    }

    pub fn to_matrix(self) -> ! {
        Motion::never(self)
    }

    pub fn transform_point(self, _: [T; 3]) -> [T; 3] {
        Motion::never(self)
    }

    pub fn transform_vector(self, _: [T; 3]) -> [T; 3] {
        Motion::never(self)
    }
}

#[doc(hidden)]
impl<T> Even<T>
where
    Self: Motion,
{
    pub fn translation(self) -> ! {
        Motion::never(self)
    }

    pub fn to_matrix(self) -> ! {
        Motion::never(self)
    }

    pub fn transform_point(self, _: [T; 3]) -> [T; 3] {
        Motion::never(self)
    }

    pub fn transform_vector(self, _: [T; 3]) -> [T; 3] {
        Motion::never(self)
    }
}
