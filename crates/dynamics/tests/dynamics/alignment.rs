//! Loops that an axis which is a little off would lock.

use bladesmith_cga::Motor;
use bladesmith_cga::plain::Object;
use bladesmith_dynamics::{
    Constraint, Drive, Error, Joint, Model, Settings, Simulation, Twist, Warning,
};

use crate::mechanisms::*;
use crate::support::{Random, Xyz};

const CORNERS: [Xyz; 4] = [[0.0; 3], [0.6, 0.0, 0.8], [3.5, 0.0, 2.5], [4.0, 0.0, 0.0]];

#[derive(Clone, Copy)]
enum Last {
    Hinge,
    Slider,
    Slot,
    Ball,
}

/// Three bars in the plane y = 0 of `frame`, with one joint's axis tilted by `angle`.
fn linkage(last: Last, tilted: usize, angle: f64, frame: Motor<f64>) -> Model {
    let (mut model, mut previous) = (Model::new(frame.transform_vector(GRAVITY)), WORLD);
    let corners = CORNERS.map(|corner| frame.transform_point(corner));
    let tilt = |k: usize| if k == tilted { angle } else { 0.0 };
    let hinge = |k: usize| {
        let sign = if k == 1 { -1.0 } else { 1.0 };
        let axis = frame.transform_vector([0.0, sign * tilt(k).cos(), tilt(k).sin()]);
        Joint::revolute(corners[k], axis).unwrap()
    };
    for k in 0..3 {
        let link = model.add_body(bar(k.to_string(), corners[k], corners[k + 1]));
        model.add_constraint(Constraint::pin(link, hinge(k)).to(previous));
        previous = link;
    }
    let rail = frame.transform_vector([tilt(3).cos(), tilt(3).sin(), 0.0]);
    model.add_constraint(match last {
        Last::Hinge => Constraint::pin(previous, hinge(3)),
        Last::Slider => Constraint::pin(previous, Joint::prismatic(rail).unwrap()),
        Last::Slot => Constraint::on(previous, corners[3], Object::line(corners[3], rail).unwrap()),
        Last::Ball => Constraint::pin(previous, Joint::spherical(corners[3]).unwrap()),
    });
    model
}

#[track_caller]
fn assert_moves_as(model: &Model, settings: Settings, exact: &Model) {
    let simulation = run(model, settings, 0.2);
    let found: Vec<_> = model.bodies().map(|(body, _)| simulation.state().pose(body)).collect();
    assert_same_poses(&found, &poses(exact, 0.2), 1e-9);
}

#[test]
fn the_tilted_joint_is_named_and_the_setting_frees_the_loop() {
    let mut random = Random::new(80);
    let hinges = (0..4).map(|tilted| (Last::Hinge, tilted));
    let others = [(Last::Slider, 1), (Last::Slider, 3), (Last::Slot, 3), (Last::Ball, 0)];
    for (last, tilted) in hinges.chain(others) {
        let frame = if tilted == 2 { Motor::identity() } else { random.motor() };
        let exact = linkage(last, tilted, 0.0, frame);
        let free = Simulation::new(&exact, &Settings::default()).unwrap();
        assert_eq!(free.warnings(), []);
        for angle in [2e-2, 8e-4, -2e-4, 9e-5, -3.7e-6, 3e-8_f64] {
            let model = linkage(last, tilted, angle, frame);
            let simulation = Simulation::new(&model, &Settings::default()).unwrap();
            let joint = match simulation.warnings() {
                [Warning::NearlyLocked { joint }] if angle.abs() > 1e-4 => {
                    assert_eq!(simulation.mobility(), free.mobility() - 1);
                    joint
                }
                [Warning::AxisStraightened { joint }] if angle.abs() < 1e-4 => {
                    assert_moves_as(&model, Settings::default(), &exact);
                    joint
                }
                warnings => panic!("joint {tilted} by {angle}: {warnings:?}"),
            };
            assert_eq!(joint.constraint, format!("constraints[{tilted}]"));
            assert_eq!(joint.is_square, tilted == 3 && !matches!(last, Last::Hinge));
            assert!((joint.angle / angle.abs() - 1.0).abs() < 1e-6);

            let settings = Settings::default().with_parallel_angle(0.05);
            assert_eq!(Simulation::new(&model, &settings).unwrap().warnings(), []);
            assert_moves_as(&model, settings, &exact);
        }
    }
}

#[test]
fn a_tilt_that_locks_nothing_is_left_alone() {
    // Two hinges and two ball joints make a loop that moves in space.
    let mut model = chain(&CORNERS);
    let [crank, rocker] = ["0", "2"].map(|name| model.body_id(name).unwrap());
    model.add_constraint(Constraint::pin(crank, Joint::aligned([0.0, 1.0, 0.0]).unwrap()));
    let tilted = Joint::revolute(CORNERS[3], [0.0, 1.0, 1e-3]).unwrap();
    model.add_constraint(Constraint::pin(rocker, tilted));
    let simulation = run(&model, Settings::default(), 0.2);
    assert_eq!((simulation.warnings(), simulation.mobility()), (&[][..], 2));
}

#[test]
fn a_nearly_locked_loop_that_is_forced_names_its_joint() {
    let mut model = linkage(Last::Hinge, 2, 8e-4, Motor::identity());
    let turn = Twist::new([0.0, 1.0, 0.0], [0.0; 3]);
    let motor = model.add_driver("motor", move |t| Drive::along(turn, [t * t, 2.0 * t, 2.0]));
    model.add_constraint(Constraint::pin(model.body_id("0").unwrap(), Joint::rigid()).to(motor));
    let outcome = |settings| Simulation::new(&model, &settings)?.advance_to(0.5);
    assert_eq!(outcome(Settings::default().with_parallel_angle(1e-3)), Ok(()));
    let error = outcome(Settings::default()).unwrap_err();
    assert!(
        matches!(&error, Error::NearlyLocked { joint, .. } if joint.constraint == "constraints[2]"),
        "{error}"
    );
}

#[test]
fn the_angle_is_checked() {
    for angle in [-1e-3, 0.2, f64::NAN] {
        let message =
            Settings::default().with_parallel_angle(angle).check().unwrap_err().to_string();
        assert_eq!(message, "the parallel angle must be from 0 to 0.1 rad");
    }
}
