//! The bodies at one instant, in the user's frames.

use bladesmith_cga::Motor;

use crate::engine::{Mechanism, Motion};
use crate::{BodyId, Momentum, Twist, Xyz};

/// Every body's pose and twist at one instant. All screws are in the world's frame.
///
/// A method that takes a [`BodyId`] panics if the model has no such body.
#[derive(Clone, Copy, Debug)]
pub struct State<'a> {
    pub(crate) mechanism: &'a Mechanism,
    pub(crate) motion: &'a Motion,
}

impl State<'_> {
    /// The time.
    pub fn time(self) -> f64 {
        self.motion.time
    }

    /// The motor from the body's own frame to the world's.
    pub fn pose(self, body: BodyId) -> Motor<f64> {
        self.principal_pose(body.0) * self.mechanism.parts[body.0].frame
    }

    /// The body's twist.
    pub fn twist(self, body: BodyId) -> Twist {
        self.principal_pose(body.0).transform(self.motion.twists[body.0])
    }

    /// The body's momentum, which for a driver is zero.
    pub fn momentum(self, body: BodyId) -> Momentum {
        let momentum = self.mechanism.parts[body.0].inertia * self.motion.twists[body.0];
        self.principal_pose(body.0).transform(momentum)
    }

    /// The kinetic energy of all the bodies.
    pub fn kinetic_energy(self) -> f64 {
        let bodies = self.mechanism.parts.iter().zip(&self.motion.twists);
        bodies.map(|(part, &twist)| part.inertia.kinetic_energy(twist)).sum()
    }

    /// The energy in the springs, plus that of gravity measured from the world's origin.
    pub fn potential_energy(self) -> f64 {
        let weights = self.mechanism.parts.iter().enumerate().map(|(index, part)| {
            let center = Xyz::from(self.principal_pose(index).translation());
            -part.inertia.mass() * (self.mechanism.gravity | center)
        });
        weights.chain(self.mechanism.springs.iter().map(|spring| spring.energy(self.motion))).sum()
    }

    /// The kinetic and potential energy together.
    pub fn energy(self) -> f64 {
        self.kinetic_energy() + self.potential_energy()
    }

    pub(crate) fn principal_pose(self, index: usize) -> Motor<f64> {
        self.mechanism.origin * self.motion.poses[index]
    }
}
