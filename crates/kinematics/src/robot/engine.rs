//! The algorithms, and their scratch space for one robot and one scalar type.

mod articulated;
mod dynamics;
mod forward;
mod kinematics;
mod motions;
mod path;
mod spins;

use bladesmith_cga::Motor;
use bladesmith_core::{Mask, Scalar};
use bladesmith_dynamics::Inertia;

use super::body::{Body, Mount};
use super::{Error, Robot};
use crate::error::check_length;
use forward::Forward;
use motions::Motions;
use path::Path;
use spins::Spins;

/// Its methods are those of [`Solver`](super::Solver). Every one is inlined, so that it takes on the
/// CPU features of its caller.
#[derive(Clone, Debug)]
pub(super) struct Engine<T: Scalar> {
    robot: Robot,
    variable_count: usize,
    bodies: Vec<Body<T>>,
    mounts: Vec<Mount<T>>,
    spins: Spins<T>,
    path: Path<T>,
    poses: Vec<Motor<T>>,
    motions: Motions<T>,
    /// Of each body with all that it carries.
    composites: Vec<Inertia<T>>,
    forward: Forward<T>,
}

impl<T: Scalar> Engine<T> {
    pub fn new(robot: &Robot) -> Self {
        Self { forward: Forward::new(&robot.tree), ..Self::without_forward_dynamics(robot) }
    }

    /// Much quicker to make, which counts for a short batch.
    pub fn without_forward_dynamics(robot: &Robot) -> Self {
        let (tree, count) = (&robot.tree, robot.tree.bodies.len());
        Self {
            robot: robot.clone(),
            variable_count: tree.variables.len(),
            bodies: tree.bodies.iter().map(Body::cast).collect(),
            mounts: tree.mounts.iter().map(|&(body, pose)| Mount::new(body, pose)).collect(),
            spins: Spins::new(count),
            path: Path::new(count),
            poses: vec![Motor::identity(); count],
            motions: Motions::new(&tree.bodies, robot.gravity),
            composites: vec![Inertia::zero(); count],
            forward: Forward::empty(),
        }
    }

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
