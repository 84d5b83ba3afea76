//! Joints that are square or parallel to their parents take shorter ways, and no others do.

use std::f64::consts::{FRAC_PI_2, PI};

use bladesmith_cga::{Motor, Rotation};
use bladesmith_dynamics::Inertia;
use bladesmith_kinematics::{Link, Robot, RobotJoint};

use crate::*;

/// Three hinges about z, each tilted about x from the one before.
fn arm(tilt: f64) -> Robot {
    let inertia = Inertia::from_principal_moments(2.0, [0.3, 0.4, 0.5]).translated([0.1, 0.2, 0.3]);
    let origin = Motor::new(Rotation::from_axis_angle(X, tilt).unwrap(), [0.5, 0.2, 0.1]);
    let link = |k: usize| Link::new(k.to_string()).with_inertia(inertia);
    let hinge = |k: usize| {
        RobotJoint::revolute(k.to_string(), k.to_string(), (k + 1).to_string(), Z)
            .with_origin(origin)
    };
    Robot::new((0..4).map(link).collect(), (0..3).map(hinge).collect()).unwrap()
}

const Q: Vector = [0.3, -1.1, 2.0];

#[test]
fn a_tilt_that_is_nearly_special_keeps_its_digits() {
    for special in [0.0, FRAC_PI_2, -FRAC_PI_2, PI] {
        for tilt in [special, special + 1e-13, special - 1e-13] {
            let mut tip = [0.7, 0.8, 0.9];
            let found = arm(tilt).solver().pose(3, &Q).unwrap().transform_point(tip);
            for angle in Q.into_iter().rev() {
                let ([x, y, z], (sin, cos)) = (tip, angle.sin_cos());
                let ([x, y], (sin, cos)) = ([cos * x - sin * y, sin * x + cos * y], tilt.sin_cos());
                tip = [x + 0.5, cos * y - sin * z + 0.2, sin * y + cos * z + 0.1];
            }
            assert_near(&found, &tip, 5e-15);
        }
    }
}

#[test]
fn dynamics_at_a_special_tilt_lie_between_those_beside_it() {
    let dynamics = |tilt: f64| {
        let (mut solver, mut out) = (arm(tilt).solver(), [0.0; 15]);
        solver.inverse_dynamics(&Q, &Q, &Q, &mut out[..3]).unwrap();
        solver.forward_dynamics(&Q, &Q, &Q, &mut out[3..6]).unwrap();
        solver.mass_matrix(&Q, &mut out[6..]).unwrap();
        out
    };
    for tilt in [0.0, FRAC_PI_2, -FRAC_PI_2] {
        let (below, above) = (dynamics(tilt - 1e-8), dynamics(tilt + 1e-8));
        let between: Vec<_> = below.iter().zip(above).map(|(a, b)| (a + b) / 2.0).collect();
        assert_near(&dynamics(tilt), &between, 1e-13);
    }
}
