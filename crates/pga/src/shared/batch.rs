// Generated from crates/codegen/templates/batch.rs by `cargo xtask codegen`. Do not edit.

//! Motors over slices and `Blocks` of any length, in SIMD lanes chosen at run time.
//!
//! ```
//! use bladesmith::pga::{Motor, batch};
//!
//! let mut cloud = vec![[1.0_f32, 2.0, 3.0]; 1001];
//! batch::transform_points_in_place(Motor::from_translation([1.0, 0.0, 0.0]), &mut cloud[..]);
//! assert_eq!(cloud[1000], [2.0, 2.0, 3.0]);
//! ```

use core::marker::PhantomData;

use bladesmith_core::lanes::{self, Formula, Same, Sink, Source};
use bladesmith_core::{Components, Error, Float, Scalar, formula};

use crate::{Motor, Screw};

/// Writes each product `a[k] * b[k]` to `out`. Either factor can be one [`Same`] motor.
///
/// # Errors
/// `LengthMismatch`.
#[inline]
pub fn compose<F: Float>(
    a: impl Source<F, Item = Motor<F>>,
    b: impl Source<F, Item = Motor<F>>,
    out: impl Sink<F, Item = Motor<F>>,
) -> Result<(), Error> {
    lanes::map(formula!(for<T> |a: Motor<T>, b: Motor<T>| -> Motor<T> { a * b }), (a, b), out)
}

/// Writes the exponential of each screw to `out`.
///
/// # Errors
/// `LengthMismatch`.
#[inline]
pub fn exp<F: Float>(
    screws: impl Source<F, Item = Screw<F>>,
    out: impl Sink<F, Item = Motor<F>>,
) -> Result<(), Error> {
    lanes::map(formula!(for<T> |screw: Screw<T>| -> Motor<T> { screw.exp() }), screws, out)
}

/// Writes the logarithm of each motor to `out`.
///
/// # Errors
/// `LengthMismatch`.
#[inline]
pub fn log<F: Float>(
    motors: impl Source<F, Item = Motor<F>>,
    out: impl Sink<F, Item = Screw<F>>,
) -> Result<(), Error> {
    lanes::map(formula!(for<T> |motor: Motor<T>| -> Screw<T> { motor.log() }), motors, out)
}

/// Writes each object, moved by its own motor or by one [`Same`] motor, to `out`.
///
/// # Errors
/// `LengthMismatch`.
#[inline]
pub fn transform<F: Float, X: Movable<Coefficient = F>>(
    motors: impl Source<F, Item = Motor<F>>,
    objects: impl Source<F, Item = X>,
    out: impl Sink<F, Item = X>,
) -> Result<(), Error> {
    lanes::map(Move(PhantomData), (motors, objects), out)
}

/// Writes each xyz position, moved by one motor, to `out`.
///
/// The motor becomes a matrix first, which halves the work for each point.
///
/// # Errors
/// `LengthMismatch`.
#[inline]
pub fn transform_points<F: Float>(
    motor: Motor<F>,
    points: impl Source<F, Item = [F; 3]>,
    out: impl Sink<F, Item = [F; 3]>,
) -> Result<(), Error> {
    lanes::map(by_matrix(), (Same(motor.to_matrix()), points), out)
}

/// Moves each xyz position by one motor.
#[inline]
pub fn transform_points_in_place<F: Float>(motor: Motor<F>, points: impl Sink<F, Item = [F; 3]>) {
    // One list of points has no other length to differ from.
    let _ = lanes::map_in_place(by_matrix(), Same(motor.to_matrix()), points);
}

#[inline(always)]
fn by_matrix<F: Float>() -> impl Formula<F, Input = ([[F; 4]; 4], [F; 3]), Output = [F; 3]> {
    #[inline(always)]
    fn row<T: Scalar>([a, b, c, shift]: [T; 4], [x, y, z]: [T; 3]) -> T {
        shift.add_mul(a, x).add_mul(b, y).add_mul(c, z)
    }
    formula!(for<T> |m: [[T; 4]; 4], p: [T; 3]| -> [T; 3] {
        [row(m[0], p), row(m[1], p), row(m[2], p)]
    })
}

/// What [`transform`] takes: an xyz position, or a type that motors keep.
pub trait Movable: Components {
    #[doc(hidden)]
    fn moved<T: Scalar>(motor: Motor<T>, object: Self::With<T>) -> Self::With<T>;
}

impl<F: Float> Movable for [F; 3] {
    #[inline(always)]
    fn moved<T: Scalar>(motor: Motor<T>, position: [T; 3]) -> [T; 3] {
        motor.transform_point(position)
    }
}

impl<F: Float> Movable for crate::Point<F> {
    #[inline(always)]
    fn moved<T: Scalar>(motor: Motor<T>, object: crate::Point<T>) -> crate::Point<T> {
        motor.transform(object)
    }
}

impl<F: Float> Movable for crate::Direction<F> {
    #[inline(always)]
    fn moved<T: Scalar>(motor: Motor<T>, object: crate::Direction<T>) -> crate::Direction<T> {
        motor.transform(object)
    }
}

impl<F: Float> Movable for crate::Line<F> {
    #[inline(always)]
    fn moved<T: Scalar>(motor: Motor<T>, object: crate::Line<T>) -> crate::Line<T> {
        motor.transform(object)
    }
}

impl<F: Float> Movable for crate::Plane<F> {
    #[inline(always)]
    fn moved<T: Scalar>(motor: Motor<T>, object: crate::Plane<T>) -> crate::Plane<T> {
        motor.transform(object)
    }
}

impl<F: Float> Movable for crate::Screw<F> {
    #[inline(always)]
    fn moved<T: Scalar>(motor: Motor<T>, object: crate::Screw<T>) -> crate::Screw<T> {
        motor.transform(object)
    }
}

struct Move<X>(PhantomData<X>);

impl<F: Float, X: Movable<Coefficient = F>> Formula<F> for Move<X> {
    type Input = (Motor<F>, X);
    type Output = X;

    #[inline(always)]
    fn apply<T: Scalar>(&self, (motor, object): (Motor<T>, X::With<T>)) -> X::With<T> {
        X::moved(motor, object)
    }
}
