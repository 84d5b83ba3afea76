//! Springs and dampers.

use super::BodyId;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Stretch {
    /// The distance between a point of each body.
    Length { ends: [[f64; 3]; 2], rest: Option<f64> },
    /// The angle through which the bodies have turned against each other.
    Angle,
}

/// A spring and a damper in parallel, between a body and the world or another body.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Spring {
    pub(crate) bodies: [BodyId; 2],
    pub(crate) stretch: Stretch,
    pub(crate) stiffness: f64,
    pub(crate) damping: f64,
}

impl Spring {
    /// A spring from a point of `body` to a point of the other side, both in the world's frame at
    /// the start. It is relaxed at `rest_length`, or at its initial length for `None`.
    pub fn linear(body: BodyId, ends: [[f64; 3]; 2], rest_length: Option<f64>) -> Self {
        Self { stretch: Stretch::Length { ends, rest: rest_length }, ..Self::torsion(body) }
    }

    /// A spring that resists the rotation of `body` against the other side, by a torque in
    /// proportion to the angle since the start. It winds on through any number of turns. Between
    /// bodies that no hinge joins, those count about the axis of its first half turn.
    pub fn torsion(body: BodyId) -> Self {
        Self {
            bodies: [body, BodyId::WORLD],
            stretch: Stretch::Angle,
            stiffness: 0.0,
            damping: 0.0,
        }
    }

    /// Makes the other side a body or driver instead of the world.
    #[must_use]
    pub fn to(self, other: BodyId) -> Self {
        Self { bodies: [self.bodies[0], other], ..self }
    }

    /// Sets the stiffness, in N/m or N m/rad. It is zero until then.
    #[must_use]
    pub fn with_stiffness(self, stiffness: f64) -> Self {
        Self { stiffness, ..self }
    }

    /// Sets the viscous damping, in N s/m or N m s/rad. It is zero until then.
    #[must_use]
    pub fn with_damping(self, damping: f64) -> Self {
        Self { damping, ..self }
    }
}
