//! Weighted sums of plain objects.

use bladesmith_cga::plain::{AnyBlade, LocalFrame, Object};
use bladesmith_cga::{Bivector, Quadvector, Trivector, Vector};

use super::features::Class;
use super::scene::{frame_of, frame_of_pair};
use crate::combine::{Total, blame_list, scaled_weights};
use crate::error::{at_least, require};
use crate::{Blend, Cause, Error, Orientation};

/// The sums of one grade.
pub(super) trait Graded: Blend<f64, Object: Into<AnyBlade>> {
    /// The part of a blade that has this grade.
    fn of_blade(blade: AnyBlade) -> Self;

    fn of_object(object: &Object, frame: LocalFrame) -> Result<Self, Cause> {
        // The object is sound, so only the range of its squares can be at fault.
        object.to_blade(frame).map(Self::of_blade).map_err(|_| Cause::NOT_FINITE)
    }
}

macro_rules! graded {
    ($($sum:ident: $($kind:ident)*;)*) => {$(
        impl Graded for $sum<f64> {
            #[inline]
            fn of_blade(blade: AnyBlade) -> Self {
                match blade {
                    $(AnyBlade::$kind(blade) => blade.into(),)*
                    _ => Self::zero(),
                }
            }
        }
    )*};
}

graded! {
    Vector: Point;
    Bivector: PointPair;
    Trivector: Line Circle;
    Quadvector: Plane Sphere;
}

/// Calls a function that is generic over [`Graded`] with the sums that hold an object.
macro_rules! by_grade {
    ($object:expr, $function:ident($($argument:expr),*)) => {
        match $object.kind().grade() {
            1 => $function::<bladesmith_cga::Vector<f64>>($($argument),*),
            2 => $function::<bladesmith_cga::Bivector<f64>>($($argument),*),
            3 => $function::<bladesmith_cga::Trivector<f64>>($($argument),*),
            _ => $function::<bladesmith_cga::Quadvector<f64>>($($argument),*),
        }
    };
}
pub(super) use by_grade;

pub(super) fn reality(object: &Object) -> f64 {
    Class::of(object).reality()
}

/// Checks that there are objects, of one grade and one reality.
pub(super) fn check_alike(objects: &[Object]) -> Result<(), Error> {
    at_least(1, objects.len())?;
    for (index, object) in objects.iter().enumerate().skip(1) {
        if object.kind().grade() != objects[0].kind().grade() {
            return Err(Cause::MixedGrades.of_both(0, index));
        }
        if object.is_imaginary() != objects[0].is_imaginary() {
            return Err(Cause::MixedReality.of_both(0, index));
        }
    }
    Ok(())
}

/// The projection of a sum of objects that are alike.
pub(super) fn project_terms<'a>(
    terms: impl Iterator<Item = (&'a Object, f64)> + Clone,
) -> Result<Object, Cause> {
    fn project<'a, S: Graded>(
        terms: impl Iterator<Item = (&'a Object, f64)> + Clone,
        reality: f64,
    ) -> Result<Object, Cause> {
        let frame = frame_of(terms.clone())?;
        let mut total = Total::new(reality);
        for (object, weight) in terms {
            total.add(S::of_object(object, frame)?, weight);
        }
        Ok(Object::from_blade(total.project()?.into_object(), frame)?)
    }

    let terms = terms.filter(|term| term.1 != 0.0);
    let (first, _) = terms.clone().next().ok_or(Cause::Cancelled)?;
    if terms.clone().all(|term| term.0 == first && term.1 > 0.0) {
        return Ok(*first);
    }
    if !terms.clone().all(|term| term.1.is_finite()) {
        return Err(Cause::NOT_FINITE);
    }
    by_grade!(first, project(terms, reality(first)))
}

/// The object at `t`, from `a` at 0 to `b` at 1; see [`interpolate`](crate::interpolate).
///
/// A round that is flat to within 1e-8 of the inputs' size comes back as a line or plane.
///
/// # Errors
/// [`Cause::MixedGrades`] or [`Cause::MixedReality`]; [`Cause::Cancelled`] or [`Cause::NotUnique`]
/// at this `t`; a pair with an end at infinity; a number that is out of range.
pub fn interpolate(a: &Object, b: &Object, t: f64) -> Result<Object, Error> {
    require(t.is_finite(), "the parameter", "finite")?;
    average(&[*a, *b], Some(&[1.0 - t, t]), Orientation::Oriented)
}

/// The object that mirrors `a` to `b`; see [`mirror_object`](crate::mirror_object).
///
/// # Errors
/// As for [`interpolate`].
pub fn mirror_object(a: &Object, b: &Object) -> Result<Object, Error> {
    interpolate(a, b, 0.5)
}

/// The weighted average; see [`average`](crate::average). Points and spheres have only one
/// orientation here, so they are never reversed.
///
/// # Errors
/// As for [`interpolate`]; an empty list; weights that are miscounted, not finite or all zero.
pub fn average(
    objects: &[Object],
    weights: Option<&[f64]>,
    orientation: Orientation,
) -> Result<Object, Error> {
    check_alike(objects)?;
    let weight = scaled_weights(objects.len(), weights)?;
    let mut turned = Vec::new();
    if orientation == Orientation::Unoriented {
        let first = &objects[(0..objects.len()).find(|&k| weight(k) != 0.0).unwrap_or(0)];
        for (index, object) in objects.iter().enumerate() {
            turned.push(facing(first, object).map_err(|cause| cause.of(index))?);
        }
    }
    let objects = if turned.is_empty() { objects } else { &turned };
    project_terms(objects.iter().enumerate().map(|(index, object)| (object, weight(index))))
        .map_err(|cause| blame_list(cause, objects.len()))
}

/// Reverses each object that points away from the one before it, which prepares a path through
/// objects whose orientation means nothing.
///
/// # Errors
/// [`Cause::MixedGrades`], [`Cause::MixedReality`], an empty list, or a number out of range.
pub fn align(objects: &mut [Object]) -> Result<(), Error> {
    check_alike(objects)?;
    for index in 1..objects.len() {
        objects[index] =
            facing(&objects[index - 1], &objects[index]).map_err(|cause| cause.of(index))?;
    }
    Ok(())
}

/// `object` or its reverse, whichever has a positive product with `leader`.
fn facing(leader: &Object, object: &Object) -> Result<Object, Cause> {
    fn alignment<S: Graded>(a: &Object, b: &Object) -> Result<f64, Cause> {
        let frame = frame_of_pair(a, b)?;
        Ok(S::of_object(a, frame)?.alignment(S::of_object(b, frame)?) * reality(a))
    }

    let is_reversible = Class::of(object).is_reversible();
    let is_opposed = is_reversible && by_grade!(leader, alignment(leader, object))? < 0.0;
    Ok(if is_opposed { object.reversed() } else { *object })
}
