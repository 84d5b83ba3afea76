//! Inverse kinematics, judged by forward kinematics and plain distances.

use std::f64::consts::{FRAC_PI_2, TAU};

use bladesmith_cga::plain::{Object, Shape};
use bladesmith_cga::{Error as Cause, Line, Motor};
use bladesmith_kinematics::{Error, Goal, Link, Reach, Robot, RobotJoint, Settings};

use crate::oracle::Model;
use crate::*;

/// Hinges about these axes, each `step` along x from the last, and a tip one step further.
fn chain(axes: &[Vector], step: f64, limit: f64) -> Robot {
    let names: Vec<_> = (0..axes.len() + 2).map(|index| index.to_string()).collect();
    let ahead = Motor::from_translation([step, 0.0, 0.0]);
    let joint = |k: usize| {
        let (name, child) = (&names[k], &names[k + 1]);
        match axes.get(k) {
            Some(&axis) => RobotJoint::revolute(name, name, child, axis).with_limits(-limit, limit),
            None => RobotJoint::fixed(name, name, child),
        }
        .with_origin(if k == 0 { Motor::identity() } else { ahead })
    };
    Robot::new(names.iter().map(Link::new).collect(), (0..=axes.len()).map(joint).collect())
        .unwrap()
}

/// The result, and the pose of the last link.
fn solve(robot: &Robot, goals: &[Goal], start: &[f64]) -> (Reach, Motor<f64>) {
    let settings = Settings::new().with_max_restarts(40);
    let reach = robot.reach(goals, start, &settings).unwrap();
    assert!(robot.limits().zip(reach.q()).all(|([lower, upper], q)| (lower..=upper).contains(q)));
    let pose = robot.solver().pose(robot.links().len() - 1, reach.q()).unwrap();
    (reach, pose)
}

#[test]
fn reachable_poses_are_reached_within_the_limits() {
    let (robot, mut random) = (chain(&[Z, Y, Y, X, Y, X], 0.2, 2.0), Random::new(1));
    let trees = (0..8).map(|index| Model::random(&mut Random::new(index), 9, index % 2 == 0).robot);
    for robot in std::iter::repeat_n(robot, 12).chain(trees) {
        let (tip, count) = (robot.links().len() - 1, robot.variable_count());
        let target = robot.solver().pose(tip, &random.values(count)).unwrap();
        let (reach, pose) = solve(&robot, &[Goal::pose(tip, target).unwrap()], &vec![0.0; count]);
        assert!(reach.is_reached());
        assert_near(pose.to_matrix().as_flattened(), target.to_matrix().as_flattened(), 1e-11);
    }
}

#[test]
fn a_tool_is_put_on_each_kind_of_object() {
    const TOOL: Vector = [0.05, 0.1, 0.0];
    let (robot, center, normal) =
        (chain(&[Z, Y, Y, X, Y, X], 0.2, 2.5), [0.3, 0.2, 0.4], unit([1.0, 2.0, 2.0]));
    let offset_on = |target: Result<Object, Cause>| {
        let (reach, pose) =
            solve(&robot, &[Goal::point_on(7, TOOL, target.unwrap()).unwrap()], &[0.0; 6]);
        assert!(reach.is_reached());
        minus(pose.transform_point(TOOL), center)
    };
    let circle = offset_on(Object::circle(center, normal, 0.25));
    let misses = [
        length(offset_on(Object::point(center))),
        length(offset_on(Object::point_pair([9.0; 3], center))),
        length(cross(offset_on(Object::line(center, normal)), normal)),
        dot(offset_on(Object::plane(normal, dot(normal, center))), normal),
        length(offset_on(Object::sphere(center, 0.25))) - 0.25,
        length(circle) - 0.25,
        dot(circle, normal),
    ];
    assert_near(&misses, &[0.0; 7], 1e-12);

    // The second line runs exactly against the tool at the start.
    for direction in [normal, [-1.0, 0.0, 0.0]] {
        let goal =
            Goal::axis_on(7, Line::new(TOOL, X).unwrap(), Line::new(center, direction).unwrap());
        let (_, pose) = solve(&robot, &[goal.unwrap()], &[0.0; 6]);
        assert_near(&pose.transform_vector(X), &direction, 1e-12);
        assert_near(&cross(minus(pose.transform_point(TOOL), center), direction), &[0.0; 3], 1e-12);
    }
}

#[test]
fn a_start_at_the_centre_of_a_round_still_finds_its_rim() {
    let (robot, tip) = (chain(&[Z, Z], 1.0, 3.0), [2.0, 0.0, 0.0]);
    for target in [Object::sphere(tip, 0.5), Object::circle(tip, Z, 0.5)] {
        let (_, pose) =
            solve(&robot, &[Goal::point_on(3, [0.0; 3], target.unwrap()).unwrap()], &[0.0; 2]);
        assert_near(&[length(minus(pose.translation(), tip))], &[0.5], 1e-12);
    }
}

#[test]
fn several_goals_hold_together_and_other_joints_stay() {
    let robot = chain(&[Z, Z, Z], 1.0, 3.0 * TAU);
    let elbow = Goal::point_on(2, [0.0; 3], Object::point(Y).unwrap()).unwrap();
    let (reach, _) =
        solve(&robot, &[elbow, Goal::direction(2, X, X).unwrap()], &[TAU + 1.0, 0.0, 0.7]);
    assert_near(reach.q(), &[TAU + FRAC_PI_2, -FRAC_PI_2, 0.7], 1e-12);
}

#[test]
fn an_unreachable_target_gives_the_nearest_pose() {
    let far = Goal::point_on(4, [0.0; 3], Object::point([0.0, 3.0, 4.0]).unwrap()).unwrap();
    let (reach, pose) = solve(&chain(&[Z, Y, Y], 1.0, 3.0), &[far], &[0.0; 3]);
    assert!(!reach.is_reached());
    assert_near(&[reach.position_error()], &[20.0_f64.sqrt() - 2.0], 1e-12);
    assert_near(&pose.translation(), &along(Y, 2.0, unit([0.0, 2.0, 4.0])), 1e-6);

    let behind = Goal::direction(2, X, [-1.0, 0.1, 0.0]).unwrap();
    let (reach, _) = solve(&chain(&[Z], 1.0, 1.0), &[behind], &[-5.0]);
    assert_eq!((reach.is_reached(), reach.q()), (false, &[1.0][..]));
    assert_near(&[reach.angle_error()], &[0.1_f64.atan2(-1.0) - 1.0], 1e-12);
}

#[test]
fn limits_that_stand_for_none_do_not_spoil_the_restarts() {
    // Stretched straight toward its goal, the arm has no slope to follow.
    let goals = [Goal::point_on(3, [0.0; 3], Object::point(X).unwrap()).unwrap()];
    for limit in [1e16, 1e300, f64::INFINITY] {
        let (reach, pose) = solve(&chain(&[Z, Z], 1.0, limit), &goals, &[0.0; 2]);
        assert_near(&pose.translation(), &X, 1e-12);
        assert!(reach.q().iter().all(|angle| angle.abs() < 4.0), "{reach:?}");
    }
}

#[test]
fn a_slider_covers_any_distance_and_knows_what_is_off_its_rail() {
    let rail = RobotJoint::prismatic("rail", "base", "cart", X).with_limits(-1e300, 1e300);
    let robot = Robot::new(["base", "cart"].map(Link::new).to_vec(), vec![rail]).unwrap();
    for (distance, aside) in [(1e4, 0.0), (1e10, 0.0), (1.0, 2.0)] {
        let goal = Goal::point_on(1, [0.0; 3], Object::point([distance, aside, 0.0]).unwrap());
        let (reach, _) = solve(&robot, &[goal.unwrap()], &[0.0]);
        assert_near(&[reach.position_error() / distance], &[aside], 1e-14);
    }
}

#[test]
fn a_thousand_markers_are_fitted_within_the_limits() {
    let (robot, mut random) = (chain(&[Z, Y, X], 0.5, 1.0), Random::new(2));
    let settings = Settings::new().with_max_restarts(0);
    for (count, q) in [(1000, [0.4, -0.3, 0.8]), (10, [0.4, -0.3, 1.2])] {
        let pose = robot.solver().pose(3, &q).unwrap();
        let markers = (0..count).map(|_| random.vector());
        let goal = |at| Goal::point_on(3, at, Object::point(pose.transform_point(at)).unwrap());
        let goals: Vec<_> = markers.map(|at| goal(at).unwrap()).collect();
        let reach = robot.reach(&goals, &[0.0; 3], &settings).unwrap();
        assert_eq!(reach.is_reached(), q[2] < 1.0);
        assert_near(&reach.q()[2..], &[q[2].min(1.0)], 1e-12);
        assert_near(&reach.q()[..2], &q[..2], if q[2] < 1.0 { 1e-12 } else { 0.05 });
    }
}

#[test]
fn bad_goals_and_starts_are_errors() {
    let (robot, settings) = (chain(&[Z], 1.0, 1.0), Settings::default());
    let ghost = Object::new(Shape::ImaginarySphere { center: X, radius_squared: -1.0 }).unwrap();
    assert_eq!(Goal::point_on(1, X, ghost), Err(Cause::Imaginary.into()));
    assert_eq!(Goal::direction(1, [0.0; 3], X), Err(Cause::ZeroDirection.into()));
    let goals = [Goal::direction(9, X, X).unwrap()];
    assert_eq!(robot.reach(&goals, &[0.0], &settings), Err(Error::LinkOutOfRange(9)));
    assert_eq!(robot.reach(&[], &[f64::NAN], &settings), Err(Cause::NotFinite.into()));
    let careless = settings.with_tolerance(f64::NAN);
    assert!(matches!(robot.reach(&[], &[0.0], &careless), Err(Error::OutOfRange { .. })));
    assert!(matches!(robot.reach(&[], &[], &settings), Err(Error::LengthMismatch { .. })));
}
