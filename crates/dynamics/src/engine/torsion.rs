//! How far a torsion spring is wound, which the poses alone tell only up to whole turns.
//!
//! A rotation is a twist by `τ` about the axis that the spring has wound on, and a swing of that
//! axis. With `θ` the angle of the rotation and `n` whole turns, the squared angle of the spring is
//! `θ² - τ² + (τ + 2πn)²`. That is `θ²` within the first half turn, the square of the whole angle on
//! a hinge, and continuous where `n` changes. The torque is its gradient.

use std::f64::consts::TAU;

use bladesmith_cga::Rotation;

use crate::Xyz;

/// A smaller rotation, in radians, has an axis that says little about the way it will wind.
const LEAST_ANGLE: f64 = 1.0;

/// Keeps the torque finite where the axis has swung right over, and the twist has no meaning.
const LEAST_ALIGNMENT: f64 = 1e-12;

/// A torsion spring at one instant, in the first part's frame.
#[derive(Clone, Copy, Debug)]
pub(super) struct Winding {
    time: f64,
    /// The angular velocity of the second part against the first.
    spin: Xyz,
    /// The axis times the angle, with its whole turns.
    wound: Xyz,
    /// The axis that whole turns are counted about, once there is one.
    axis: Option<Xyz>,
    /// The torque on the first part, for a stiffness of 1.
    pub torque: Xyz,
    /// Twice the energy, for a stiffness of 1.
    pub angle_squared: f64,
}

impl Winding {
    pub fn relaxed() -> Self {
        let zero = Xyz::zero();
        Self { time: 0.0, spin: zero, wound: zero, axis: None, torque: zero, angle_squared: 0.0 }
    }

    /// The winding at most one step later, when the spring has turned by `rotation` since it was
    /// relaxed. The spins say which of the angles that fit it is meant, so a step may be any turn.
    pub fn after(&self, time: f64, rotation: Rotation<f64>, spin: Xyz) -> Self {
        let short = Xyz::from(rotation.log().to_array()) * -2.0;
        let expected = self.wound + (self.spin + spin) * ((time - self.time) / 2.0);
        let angle = short.norm();
        let own_axis = (angle > LEAST_ANGLE).then(|| short / angle);
        let unwound = Self {
            time,
            spin,
            wound: short,
            axis: own_axis,
            torque: short,
            angle_squared: angle * angle,
        };
        let heading = || (expected.norm() > LEAST_ANGLE).then(|| expected / expected.norm());
        let Some(axis) = self.axis.or(own_axis).or_else(heading) else { return unwound };
        let (sin, cos) = (angle / 2.0).sin_cos();
        let twist = 2.0 * (sin * (short | axis)).atan2(cos * angle);
        let turns = TAU * (((expected | axis) - twist) / TAU).round();
        if turns == 0.0 {
            return unwound;
        }
        let halfway = axis + rotation.transform(axis);
        Self {
            wound: axis * (twist + turns),
            axis: Some(axis),
            torque: short + halfway * (turns / (halfway | axis).max(LEAST_ALIGNMENT)),
            angle_squared: angle * angle + turns * (2.0 * twist + turns),
            ..unwound
        }
    }
}
