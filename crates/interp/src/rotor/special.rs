//! Rotors for the pairs that have no principal one.

use bladesmith_cga::{
    Bivector, Direction, DualLine, DualPlane, DualSphere, EuclideanVector, Motor, Quadvector,
    Rotor, Screw,
};
use bladesmith_core::Real;

use super::Operand;
use super::round::Placement;
use crate::Cause;
use crate::kernels::half_turn_about;

/// A half turn that keeps `point` and reverses the unit vector `direction`.
pub(super) fn reversing<T: Real>(
    point: EuclideanVector<T>,
    direction: EuclideanVector<T>,
) -> Motor<T> {
    Motor::new_unchecked(half_turn_about(point, direction.perpendicular()))
}

pub(super) fn reversing_line<T: Real>(dual: Screw<T>) -> Result<Motor<T>, Cause> {
    let line = DualLine::new_unchecked(dual).undual();
    Ok(reversing(line.point()?.into(), line.direction()?.into()))
}

pub(super) fn reversing_plane<T: Real>(plane: DualPlane<T>) -> Motor<T> {
    let normal = plane.part::<EuclideanVector<T>>();
    reversing(normal * plane.ei(), normal)
}

/// The half turn about a great circle, which turns its sphere inside out and swaps the centre with
/// infinity. `sphere` is a unit dual sphere about `center`.
fn everting<T: Real>(sphere: DualSphere<T>, center: EuclideanVector<T>) -> Rotor<T> {
    let plane = DualPlane::from_array_unchecked([T::one(), T::zero(), T::zero(), center.e1()]);
    Rotor::new_unchecked(sphere ^ plane)
}

/// For unit point pairs or dual circles that square to `gamma`.
#[cold]
pub(super) fn of_bivectors<T: Real>(
    from: Bivector<T>,
    to: Bivector<T>,
    gamma: T,
) -> Result<Rotor<T>, Cause> {
    let half_turn: Rotor<T> = match (Placement::of_bivector(from), Placement::of_bivector(to)) {
        (Some(from), Some(to)) => return Ok(from.similarity_to(&to)?.into()),
        (None, Some(_)) => return Ok(of_bivectors(to, from, gamma)?.reverse()),
        (Some(round), None) => reversing(round.center, round.direction).into(),
        (None, None) if gamma < T::zero() => reversing_line(from.part())?.into(),
        (None, None) => {
            let position = (from.part::<Direction<T>>() / from.eoi()).vector();
            everting(DualSphere::with_radius_squared(position, T::one()), position.into())
        }
    };
    if let (rest, true) = (-from).principal(to, gamma) {
        return Ok(rest * half_turn);
    }
    // A circle is no nearer to its axis when reversed, but a quarter turn lays it across that.
    let quarter_turn = Rotor::new_unchecked((half_turn + T::one()) * T::from_f64(0.5).sqrt());
    match quarter_turn.transform(from).principal(to, gamma) {
        (rest, true) => Ok(rest * quarter_turn),
        _ => Err(Cause::NOT_FINITE),
    }
}

/// For unit spheres, either of which may be flat.
#[cold]
pub(super) fn of_spheres<T: Real>(
    from: Quadvector<T>,
    to: Quadvector<T>,
    reality: T,
) -> Result<Rotor<T>, Cause> {
    let are_alike = (from.dual().eo() < T::zero()) == (to.dual().eo() < T::zero());
    let half_turn: Rotor<T> = match (Placement::of_sphere(from), Placement::of_sphere(to)) {
        (Some(from), Some(to)) if are_alike => return Ok(from.similarity_to(&to)?.into()),
        _ if reality < T::zero() => return Err(Cause::InsideOut),
        (None, Some(_)) => return Ok(of_spheres(to, from, reality)?.reverse()),
        (Some(round), _) => everting(DualSphere::new_unchecked(from.dual()), round.center),
        (None, None) => reversing_plane(DualPlane::new_unchecked(from.dual())).into(),
    };
    Ok((-from).principal(to, reality).0 * half_turn)
}
