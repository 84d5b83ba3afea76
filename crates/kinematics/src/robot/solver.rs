//! Scratch space for one robot and one scalar type.

mod articulated;
mod dynamics;
mod forward;
mod kinematics;
mod spins;

use bladesmith_cga::Motor;
use bladesmith_core::{Mask, Scalar};
use bladesmith_dynamics::{Inertia, Twist, Wrench};

use super::body::Body;
use super::{Error, Robot};
use crate::error::check_length;
use forward::Forward;
use spins::Spins;

/// Computes the kinematics and dynamics of a [`Robot`] without allocating.
///
/// `T` may be `f64`, `f32`, a dual number for exact derivatives, or SIMD lanes with a state in
/// each. Positions `q`, speeds `v`, accelerations `a` and torques each have one entry for each of
/// [`Robot::variables`]. A prismatic joint's torque is a force.
///
/// # Errors
/// Every method gives `LengthMismatch` for a slice of the wrong length, and `Algebra` in place of a
/// result that is NaN or infinite in any lane. After an error the output means nothing.
#[derive(Clone, Debug)]
pub struct Solver<T: Scalar = f64> {
    robot: Robot,
    variable_count: usize,
    bodies: Vec<Body<T>>,
    mounts: Vec<(usize, Motor<T>)>,
    /// Gravity, as an upward acceleration of the world.
    lift: Twist<T>,
    spins: Spins<T>,
    path: Vec<usize>,
    poses: Vec<Motor<T>>,
    motions: Vec<BodyMotion<T>>,
    wrenches: Vec<Wrench<T>>,
    inertias: Vec<Inertia<T>>,
    forward: Forward<T>,
}

#[derive(Clone, Copy, Debug)]
struct BodyMotion<T: Scalar> {
    twist: Twist<T>,
    acceleration: Twist<T>,
}

impl<T: Scalar> Solver<T> {
    pub(super) fn new(robot: &Robot) -> Self {
        let (tree, count) = (&robot.tree, robot.tree.bodies.len());
        Self {
            robot: robot.clone(),
            variable_count: tree.variables.len(),
            bodies: tree.bodies.iter().map(Body::cast).collect(),
            mounts: tree.mounts.iter().map(|&(body, pose)| (body, pose.cast())).collect(),
            lift: Twist::translation(robot.gravity.map(|x| T::from_f64(-x))),
            spins: Spins::new(count),
            path: Vec::with_capacity(count),
            poses: vec![Motor::identity(); count],
            motions: vec![BodyMotion { twist: Twist::zero(), acceleration: Twist::zero() }; count],
            wrenches: vec![Wrench::zero(); count],
            inertias: vec![Inertia::zero(); count],
            forward: Forward::new(tree),
        }
    }

    /// The robot that it computes for.
    pub fn robot(&self) -> &Robot {
        &self.robot
    }

    #[inline(always)]
    fn check(&self, name: &'static str, length: usize) -> Result<(), Error> {
        check_length(name, length, self.variable_count)
    }
}

/// A sum is finite only if all its terms are.
#[inline(always)]
fn check_finite<T: Scalar>(values: &[T]) -> Result<(), Error> {
    let mut sum = T::zero();
    for &value in values {
        sum += value;
    }
    if sum.is_finite().all() { Ok(()) } else { Err(Error::NOT_FINITE) }
}
