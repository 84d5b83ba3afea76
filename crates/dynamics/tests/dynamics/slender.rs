//! Thin rods and particles, which have no inertia about some axis, against closed forms.

use bladesmith_cga::Motor;
use bladesmith_dynamics::{Body, Constraint, Inertia, Joint, Model, Settings, Simulation};

use crate::mechanisms::*;
use crate::support::{Random, assert_near};

fn rod(name: &str, center: [f64; 3]) -> Body {
    let inertia = Inertia::from_principal_moments(1.0, [0.0, 0.08, 0.08]);
    Body::new(name, inertia).with_pose(Motor::from_translation(center))
}

#[test]
fn on_a_hinge_each_swings_as_the_pendulum_that_it_is() {
    let mut random = Random::new(70);
    let arm = Motor::from_translation([0.5, 0.0, 0.0]);
    let aslant = Motor::from_axis_angle([0.0, 0.0, 1.0], 0.7).unwrap();
    let thin = rod("", [0.0; 3]).inertia();
    let cases = [
        (thin, 0.33),
        (aslant.transform(thin), 0.25 + 0.08 * 0.7_f64.cos().powi(2)),
        (Inertia::particle(1.0, [0.0; 3]), 0.25),
    ];
    for (inertia, moment) in cases {
        for frame in [Motor::identity(), random.motor()] {
            // The body's own frame is neither central nor principal.
            let mut model = Model::new(frame.transform_vector(GRAVITY));
            let own = random.motor();
            let body = Body::new("rod", (own * arm).transform(inertia));
            let body = model.add_body(body.with_pose(frame * own.reverse()));
            let joint =
                Joint::revolute(frame.translation(), frame.transform_vector([0.0, 1.0, 0.0]));
            let pin = model.add_constraint(Constraint::pin(body, joint.unwrap()));

            let start = Simulation::new(&model, &Settings::default()).unwrap();
            let support = frame.transform_vector([0.0, 0.0, 9.81 * (1.0 - 0.25 / moment)]);
            assert_near(start.reaction(pin).force(), support, 1e-11);
            let angle = integrate([0.0; 2], 1.0, |_, angle, _| 9.81 * 0.5 * angle.cos() / moment);
            let swing = Motor::from_axis_angle([0.0, 1.0, 0.0], angle).unwrap();
            for (settings, error) in
                [(Settings::default(), 1e-10), (Settings::fixed_step(4e-3), 1e-6)]
            {
                let end = run(&model, settings, 1.0);
                assert_same_poses(
                    &[end.state().pose(body)],
                    &[frame * swing * own.reverse()],
                    error,
                );
                assert_near([end.state().energy()], [start.state().energy()], 10.0 * error);
            }
        }
    }
}

#[test]
fn a_chain_in_space_moves_as_the_limit_of_thicker_ones() {
    let chain = |own: f64| {
        let mut model = Model::new(GRAVITY);
        let inertia = Inertia::from_principal_moments(1.0, [own, 0.08, 0.08]);
        let [upper, lower] = [("upper", 0.5), ("lower", 1.5)].map(|(name, x)| {
            model.add_body(
                Body::new(name, inertia).with_pose(Motor::from_translation([x, 0.0, 0.0])),
            )
        });
        model.add_constraint(hinge(upper, [0.0; 3]));
        let elbow = Joint::revolute([1.0, 0.0, 0.0], [0.5, 1.0, 1.0]).unwrap();
        model.add_constraint(Constraint::pin(lower, elbow).to(upper));
        poses(&model, 1.0)
    };
    assert_same_poses(&chain(0.0), &chain(1e-9), 1e-7);
}

#[test]
fn a_particle_slides_on_a_rail() {
    let mut model = Model::new(GRAVITY);
    let bead = model.add_body(Body::new("bead", Inertia::particle(2.0, [3.0, 1.0, 0.0])));
    model.add_constraint(Constraint::pin(bead, Joint::prismatic([0.8, 0.0, 0.6]).unwrap()));
    let travel = -9.81 * 0.6 / 2.0;
    assert_near(poses(&model, 1.0)[0].translation(), [0.8 * travel, 0.0, 0.6 * travel], 1e-11);
}

#[test]
fn a_turn_that_has_no_inertia_and_no_joint_to_stop_it_is_refused() {
    let joints = [
        Joint::spherical([0.0; 3]),
        Joint::revolute([0.0; 3], [1.0, 0.0, 0.0]),
        Joint::aligned([1.0, 0.0, 0.0]),
    ];
    for joint in joints {
        let mut model = Model::new(GRAVITY);
        let held = model.add_body(rod("held", [0.5, 0.0, 0.0]));
        let loose = model.add_body(rod("loose", [-0.5, 0.0, 0.0]));
        model.add_constraint(hinge(held, [0.0; 3]));
        model.add_constraint(Constraint::pin(loose, joint.unwrap()).to(held));
        let message = Simulation::new(&model, &Settings::default()).unwrap_err().to_string();
        assert!(
            message.starts_with("body \"loose\"") && message.contains("free to turn"),
            "{message}"
        );
    }

    // Each of two welded rods holds the other, but they can spin together.
    let mut model = Model::new(GRAVITY);
    let [a, b] = [("a", 0.5), ("b", 1.5)].map(|(name, x)| model.add_body(rod(name, [x, 0.0, 0.0])));
    model.add_constraint(Constraint::pin(a, Joint::rigid()).to(b));
    assert!(Simulation::new(&model, &Settings::default()).is_err());
    model.add_constraint(hinge(a, [0.0; 3]));
    assert_eq!(Simulation::new(&model, &Settings::default()).unwrap().mobility(), 1);
}
