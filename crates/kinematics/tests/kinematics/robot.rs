//! Trees: kinematics and dynamics with every scalar, and what is refused.

use bladesmith_cga::Motor;
use bladesmith_dynamics::{Inertia, Twist};
use bladesmith_kinematics::{Error, Link, MovingFrame, Robot, RobotJoint, limits};
use num_dual::Dual64;

use crate::oracle::{Model, one_hot};
use crate::*;

/// Robots with and without mimic joints, each with `q`, `v` and `a`.
fn samples(seed: u64, count: usize) -> impl Iterator<Item = (Model, [Vec<f64>; 3])> {
    let mut random = Random::new(seed);
    (0..count).map(move |index| {
        let model = Model::random(&mut random, 1 + index % 11, index % 2 == 1);
        let state = [(); 3].map(|()| random.values(model.robot.variable_count()));
        (model, state)
    })
}

fn rows(pose: Motor<f64>) -> Vec<f64> {
    pose.to_matrix()[..3].concat()
}

#[test]
fn poses_twists_and_jacobians_match_vector_geometry() {
    for (model, [q, v, a]) in samples(1, 60) {
        let (states, mut solver) = (model.states(&q, &v, &a), model.robot.solver());
        let mut poses = vec![Motor::identity(); states.len()];
        solver.poses(&q, &mut poses).unwrap();
        for (link, state) in states.iter().enumerate() {
            assert_near(&rows(poses[link]), &state.matrix(), 1e-13);
            assert_near(&rows(solver.pose(link, &q).unwrap()), &state.matrix(), 1e-13);
            let frame = solver.frame(link, &q, &v).unwrap();
            assert_near(&frame.velocity_of([0.0; 3]), &state.velocity, 1e-13);
            assert_near(&frame.twist().angular(), &state.spin, 1e-13);

            let mut columns = vec![Twist::translation(X); q.len()];
            solver.jacobian(link, &q, &mut columns).unwrap();
            let twist: Twist = columns.iter().zip(&v).map(|(&column, &speed)| column * speed).sum();
            let found = [twist.linear(), twist.angular()].concat();
            assert_near(&found, &[state.velocity, state.spin].concat(), 1e-13);
        }
    }
}

#[test]
fn dynamics_match_kanes_equations_and_forward_undoes_inverse() {
    const GRAVITY: Vector = [1.0, -2.0, -9.0];
    for (model, [q, v, a]) in samples(2, 60) {
        let (count, mut solver) = (q.len(), model.robot.clone().with_gravity(GRAVITY).solver());
        let (mut torques, mut again, mut matrix) = (a.clone(), v.clone(), vec![1.0; count * count]);
        solver.inverse_dynamics(&q, &v, &a, &mut torques).unwrap();
        assert_near(&torques, &model.torques(&q, &v, &a, GRAVITY), 1e-13);
        solver.forward_dynamics(&q, &v, &torques, &mut again).unwrap();
        assert_near(&again, &a, 1e-10);
        solver.mass_matrix(&q, &mut matrix).unwrap();
        let column = |k| model.torques(&q, &vec![0.0; count], &one_hot(count, k), [0.0; 3]);
        assert_near(&matrix, &(0..count).flat_map(column).collect::<Vec<_>>(), 1e-13);
    }
}

#[test]
fn dual_numbers_differentiate_the_dynamics_and_single_precision_agrees() {
    for (model, [q, v, a]) in samples(3, 12) {
        let gravity = model.robot.gravity();
        let constant = |values: &[f64]| values.iter().map(|&x| Dual64::from(x)).collect::<Vec<_>>();
        let moving: Vec<_> = q.iter().zip(&v).map(|(&q, &v)| Dual64::new(q, v)).collect();
        let (mut torques, mut again, mut solver) =
            (constant(&a), constant(&a), model.robot.solver());
        solver.inverse_dynamics(&moving, &constant(&v), &constant(&a), &mut torques).unwrap();
        let at = |step: f64| {
            let q: Vec<_> = q.iter().zip(&v).map(|(q, v)| q + step * v).collect();
            model.torques(&q, &v, &a, gravity)
        };
        let slopes: Vec<_> = at(1e-6).iter().zip(at(-1e-6)).map(|(a, b)| (a - b) / 2e-6).collect();
        assert_near(&torques.iter().map(|x| x.eps).collect::<Vec<_>>(), &slopes, 1e-7);
        solver.forward_dynamics(&moving, &constant(&v), &torques, &mut again).unwrap();
        assert!(again.iter().all(|x| x.eps.abs() < 1e-8), "{again:?}");

        let [q32, v32, a32] = [&q, &v, &a].map(|x| x.iter().map(|&x| x as f32).collect::<Vec<_>>());
        let mut single = a32.clone();
        model.robot.solver().inverse_dynamics(&q32, &v32, &a32, &mut single).unwrap();
        assert_near(&single.iter().map(|&x| x.into()).collect::<Vec<_>>(), &at(0.0), 2e-5);
    }
}

#[test]
fn batches_agree_with_single_states() {
    let mut random = Random::new(4);
    for (states, with_mimics) in [(0, false), (3, false), (9, false), (8, true)] {
        let robot = Model::random(&mut random, 8, with_mimics).robot;
        let (count, mut solver) = (robot.variable_count(), robot.solver());
        let [q, v, a] = [(); 3].map(|()| random.values(states * count));
        let (mut torques, mut again, mut matrices) =
            (a.clone(), v.clone(), vec![0.0; q.len() * count]);
        let (mut poses, mut columns) =
            (vec![Motor::identity(); states], vec![Twist::zero(); q.len()]);
        robot.inverse_dynamics_batch(&q, &v, &a, &mut torques).unwrap();
        robot.forward_dynamics_batch(&q, &v, &torques, &mut again).unwrap();
        robot.mass_matrix_batch(&q, &mut matrices).unwrap();
        robot.pose_batch(8, &q, &mut poses).unwrap();
        robot.jacobian_batch(8, &q, &mut columns).unwrap();
        assert_near(&again, &a, 1e-10);
        for (state, &pose) in poses.iter().enumerate() {
            let [q, v, a, torques] =
                [&q, &v, &a, &torques].map(|all| &all[state * count..][..count]);
            let (mut vector, mut matrix) = (a.to_vec(), vec![0.0; count * count]);
            solver.inverse_dynamics(q, v, a, &mut vector).unwrap();
            assert_near(torques, &vector, 1e-13);
            solver.mass_matrix(q, &mut matrix).unwrap();
            assert_near(&matrices[state * count * count..][..count * count], &matrix, 1e-13);
            let mut single = vec![Twist::zero(); count];
            assert_near(&rows(pose), &rows(solver.jacobian(8, q, &mut single).unwrap()), 1e-13);
            for (found, expected) in columns[state * count..].iter().zip(single) {
                assert_near(&found.screw().to_array(), &expected.screw().to_array(), 1e-13);
            }
        }
    }
}

#[test]
fn moving_frames_compose_as_their_poses_differentiate() {
    let mut random = Random::new(5);
    let [a, b] = [(); 2].map(|()| {
        let [pose, twist] = [(); 2].map(|()| Twist::new(random.vector(), random.vector()));
        MovingFrame::new(pose.motion(1.0), twist)
    });
    let after = |frame: MovingFrame, time| frame.twist().motion(time) * frame.pose();
    let at = |time| (after(a, time) * after(b, time).reverse()).transform_point(X);
    let velocity = minus(at(1e-6), at(-1e-6)).map(|x| x / 2e-6);
    assert_near(&(a * b.inverse()).velocity_of(X), &velocity, 1e-8);
}

fn build(links: &str, joints: Vec<RobotJoint>) -> Result<Robot, Error> {
    Robot::new(links.split_whitespace().map(Link::new).collect(), joints)
}

#[test]
fn what_is_not_a_tree_is_refused_by_name() {
    let hinge = |name, parent, child| RobotJoint::revolute(name, parent, child, Z);
    let (ab, bc) = (|| hinge("j", "a", "b"), || hinge("k", "b", "c"));
    let far = Motor::from_translation([f64::NAN; 3]);
    for (links, joints, message) in [
        ("", vec![], "no links"),
        ("a a", vec![], "link `a`: another link has the same name"),
        ("a b", vec![], "link `b`: no joint has it as its child, nor `a`"),
        ("a bb", vec![ab()], "joint `j`: there is no link `b`; did you mean `bb`?"),
        ("a b c", vec![ab(), hinge("j", "b", "c")], "another joint has the same name"),
        ("a b c", vec![ab(), bc(), hinge("l", "a", "c")], "`c` is already the child of `k`"),
        (
            "a b c",
            vec![bc(), hinge("j", "a", "a"), hinge("l", "a", "b")],
            "`j`: it is part of a loop",
        ),
        ("a b c", vec![bc(), hinge("j", "c", "b")], "it is part of a loop"),
        ("a b", vec![RobotJoint::prismatic("j", "a", "b", [0.0; 3])], "its axis is zero"),
        ("a b", vec![ab().with_origin(far)], "its origin is not finite"),
        ("a b", vec![ab().with_limits(1.0, 0.0)], "no position lies between"),
        ("a b", vec![ab().with_mimic("j", 1.0, 0.0)], "it mimics itself"),
        ("a b c", vec![ab(), bc().with_mimic("jj", 1.0, 0.0)], "no joint `jj`; did you mean `j`?"),
        ("a b c", vec![ab(), bc().with_mimic("j", f64::NAN, 0.0)], "multiplier or offset"),
        (
            "a b c",
            vec![RobotJoint::fixed("j", "a", "b"), bc().with_mimic("j", 1.0, 0.0)],
            "`j` is fixed",
        ),
    ] {
        let error = build(links, joints).unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
    }
}

#[test]
fn mimics_narrow_their_leaders_limits_and_can_be_freed() {
    let leader = RobotJoint::revolute("j", "a", "b", Z).with_limits(-1.0, 1.0);
    let follower = RobotJoint::revolute("k", "b", "c", Z).with_mimic("j", -2.0, 1.0);
    for (limits, expected) in [([0.0, 2.0], [-0.5, 0.5]), ([0.0, 0.0], [-1.0, 1.0])] {
        let follower = follower.clone().with_limits(limits[0], limits[1]);
        let robot = build("a b c", vec![follower, leader.clone()]).unwrap();
        assert_eq!(robot.limits().collect::<Vec<_>>(), [expected]);
        assert_eq!([robot.variable_of(0), robot.variable_of(1)], [None, Some(0)]);
        assert_eq!(robot.without_mimics().limits().collect::<Vec<_>>(), [limits, [-1.0, 1.0]]);
    }
}

#[test]
fn a_computation_without_an_answer_names_the_cause() {
    // Two hinges on one axis with nothing between them can turn against each other freely.
    let axis = [1.0, 2.0, 3.0];
    let mut links = vec![
        Link::new("a"),
        Link::new("b"),
        Link::new("c").with_inertia(Inertia::sphere(1.0, 1.0)),
    ];
    let mut joints =
        vec![RobotJoint::revolute("j", "a", "b", axis), RobotJoint::revolute("k", "b", "c", axis)];
    let robot = Robot::new(links.clone(), joints.clone()).unwrap();
    let (mut solver, q, mut out) = (robot.solver(), [0.3, 0.4], [0.0; 2]);
    let no_inertia = |joint: &str| Err(Error::NoInertia { joint: joint.to_owned() });
    assert_eq!(solver.forward_dynamics(&q, &q, &q, &mut out), no_inertia("j"));
    links.push(Link::new("d"));
    joints.push(RobotJoint::revolute("l", "c", "d", X).with_mimic("j", 1.0, 0.0));
    let with_mimic = Robot::new(links, joints).unwrap();
    assert_eq!(with_mimic.solver().forward_dynamics(&q, &q, &q, &mut out), no_inertia("k"));

    assert_eq!(solver.pose(3, &q), Err(Error::LinkOutOfRange(3)));
    assert_eq!(
        solver.pose(2, &[0.0, f64::NAN]),
        Err(Error::Algebra(bladesmith_cga::Error::NotFinite))
    );
    assert_eq!(
        solver.inverse_dynamics(&q, &[1e200; 2], &q, &mut out),
        Err(Error::Algebra(bladesmith_cga::Error::NotFinite))
    );
    let short = solver.inverse_dynamics(&q, &[0.0], &q, &mut out).unwrap_err();
    assert_eq!(short.to_string(), "`v` has 1 entries, but needs 2");

    let (mut states, mut torques) = ([0.5; 16], [0.0; 16]);
    states[11] = f64::INFINITY;
    let error = robot.inverse_dynamics_batch(&[0.0; 16], &states, &[0.0; 16], &mut torques);
    assert_eq!(error.unwrap_err().to_string(), "state 5: a number is NaN, infinite or too large");
    let short = Error::LengthMismatch { what: "matrices", expected: 32, found: 16 };
    assert_eq!(robot.mass_matrix_batch(&[0.0; 16], &mut torques), Err(short));
}

#[test]
fn a_long_chain_takes_no_square_of_memory_unasked() {
    let count = limits::JOINTS_WITH_MIMICS + 1;
    let links: Vec<_> = (0..=count).map(|k| Link::new(k.to_string())).collect();
    let hinge =
        |k: usize| RobotJoint::revolute(k.to_string(), k.to_string(), (k + 1).to_string(), Z);
    let mut joints: Vec<_> = (0..count).map(hinge).collect();
    let robot = Robot::new(links.clone(), joints.clone()).unwrap();
    let usage = allocation_counter::measure(|| {
        robot.solver::<f64>();
        robot.mass_matrix_batch::<f64>(&[], &mut []).unwrap();
    });
    assert!(usage.bytes_total < 2000 * count as u64, "{usage:?}");
    joints[1] = hinge(1).with_mimic("0", 1.0, 0.0);
    assert!(matches!(Robot::new(links, joints), Err(Error::OutOfRange { .. })));
}

#[test]
fn dual_numbers_keep_their_slopes_at_rest_in_the_zero_pose() {
    for (model, [dq, dv, da]) in samples(12, 12) {
        let from_zero =
            |rates: &[f64]| rates.iter().map(|&x| Dual64::new(0.0, x)).collect::<Vec<_>>();
        let [q, v, a] = [&dq, &dv, &da].map(|rates| from_zero(rates));
        let (mut torques, mut again, mut solver) = (a.clone(), a.clone(), model.robot.solver());
        solver.inverse_dynamics(&q, &v, &a, &mut torques).unwrap();
        let at = |step: f64| {
            let [q, v, a] = [&dq, &dv, &da].map(|x| x.iter().map(|x| step * x).collect::<Vec<_>>());
            model.torques(&q, &v, &a, model.robot.gravity())
        };
        let slopes: Vec<_> = at(1e-6).iter().zip(at(-1e-6)).map(|(a, b)| (a - b) / 2e-6).collect();
        assert_near(&torques.iter().map(|x| x.eps).collect::<Vec<_>>(), &slopes, 1e-7);
        solver.forward_dynamics(&q, &v, &torques, &mut again).unwrap();
        assert_near(&again.iter().map(|x| x.eps).collect::<Vec<_>>(), &da, 1e-8);
    }
}

#[test]
fn a_limit_that_is_not_a_number_is_refused() {
    let joint = || RobotJoint::revolute("elbow", "a", "b", Z);
    for joint in [joint().with_speed_limit(f64::NAN), joint().with_effort_limit(f64::NAN)] {
        let error = Robot::new(vec![Link::new("a"), Link::new("b")], vec![joint]).unwrap_err();
        assert!(error.to_string().contains("speed or effort is not a number"), "{error}");
    }
}
