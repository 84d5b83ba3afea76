//! Poses where the constraints lose rank: a parallelogram that folds flat.

use std::f64::consts::PI;

use bladesmith_cga::Motor;
use bladesmith_dynamics::{
    Body, Constraint, Error, Inertia, Joint, Model, Settings, Simulation, Twist,
};

use crate::mechanisms::*;
use crate::support::{Random, add, assert_near, scale};

/// Two cranks of length 1 at `angle` above the x axis, and a coupler of length 2. Each is a ball of
/// 1 kg, and the whole scene is turned by `frame`.
fn parallelogram(angle: f64, speed: f64, frame: Motor<f64>) -> Model {
    let mut model = Model::new(frame.transform_vector(GRAVITY));
    let (tip, pivots) = ([angle.cos(), 0.0, angle.sin()], [[0.0; 3], [2.0, 0.0, 0.0]]);
    let spin = |pivot| Twist::from_velocity_at([0.0, -speed, 0.0], [0.0; 3], pivot);
    let mut ball = |name: &str, at, twist: Twist| {
        let body = Body::new(name, Inertia::sphere(1.0, 0.5)).with_twist(frame.transform(twist));
        model.add_body(body.with_pose(frame * Motor::from_translation(at)))
    };
    let coupler = ball(
        "coupler",
        add(tip, [1.0, 0.0, 0.0]),
        Twist::translation(spin(pivots[0]).velocity_at(tip)),
    );
    let cranks = [("left", pivots[0]), ("right", pivots[1])]
        .map(|(name, pivot)| (ball(name, add(pivot, scale(tip, 0.5)), spin(pivot)), pivot));
    for (crank, pivot) in cranks {
        for (at, other) in [(pivot, WORLD), (add(pivot, tip), coupler)] {
            let joint =
                Joint::revolute(frame.transform_point(at), frame.transform_vector([0.0, 1.0, 0.0]));
            model.add_constraint(Constraint::pin(crank, joint.unwrap()).to(other));
        }
    }
    model
}

/// Checks that it has moved as the pendulum that it is while it stays a parallelogram.
#[track_caller]
fn check(start: [f64; 2], frame: Motor<f64>, settings: Settings, time: f64, tolerance: f64) {
    let model = parallelogram(start[0], start[1], frame);
    let simulation = run(&model, settings, time);
    let angle = integrate(start, time, |_, angle, _| -2.0 * 9.81 * angle.cos() / 1.7);
    let expected = frame * Motor::from_translation([1.0 + angle.cos(), 0.0, angle.sin()]);
    assert_same_poses(
        &[simulation.state().pose(model.body_id("coupler").unwrap())],
        &[expected],
        tolerance,
    );
    assert!(simulation.constraint_error() < 1e-14);
}

#[test]
fn it_passes_through_the_flat_poses_on_its_own_branch() {
    let mut random = Random::new(50);
    for (start, frame) in [
        ([0.7, 0.0], Motor::identity()),
        ([0.3, -1.0], random.motor()),
        ([1.0, 5.0], random.motor()),
    ] {
        check(start, frame, Settings::default(), 1.5, 1e-6);
        check(start, frame, Settings::fixed_step(5e-3), 1.5, 1e-4);
    }
}

#[test]
fn it_leaves_a_flat_pose_along_its_velocity() {
    for start in [[0.0, 2.0], [PI, 2.0]] {
        let flat = Simulation::new(
            &parallelogram(start[0], start[1], Motor::identity()),
            &Settings::default(),
        );
        assert_eq!(flat.unwrap().mobility(), 2);
        check(start, Motor::identity(), Settings::default(), 0.2, 1e-6);
        check(start, Random::new(51).motor(), Settings::fixed_step(5e-3), 0.2, 1e-6);
    }
}

#[test]
fn from_rest_in_a_flat_pose_it_takes_a_branch_and_keeps_its_energy() {
    let model = parallelogram(0.0, 0.0, Motor::identity());
    let simulation = run(&model, Settings::default(), 0.4);
    assert_eq!(simulation.mobility(), 1);
    assert!(simulation.state().kinetic_energy() > 1.0);
    assert_near([simulation.state().energy()], [0.0], 1e-4);
}

#[test]
fn a_taut_chain_is_refused_and_a_slack_one_hangs() {
    let between_walls = |sag: f64| {
        let mut model = chain(&[[0.0; 3], [1.0, 0.0, sag], [2.0, 0.0, 0.0]]);
        let wall = Joint::spherical([2.0, 0.0, 0.0]).unwrap();
        model.add_constraint(Constraint::pin(model.body_id("1").unwrap(), wall));
        model
    };
    for settings in [Settings::default(), Settings::fixed_step(1e-3)] {
        let mut simulation = Simulation::new(&between_walls(0.0), &settings).unwrap();
        assert!(matches!(simulation.advance_to(1.0), Err(Error::Taut { .. })));
    }
    let slack = run(&between_walls(-1e-3), Settings::default(), 0.1);
    assert_near([slack.state().energy()], [-9.81e-3], 1e-9);
}
