//! Torsion springs that wind past a half turn, against the harmonic oscillator.

use std::f64::consts::TAU;

use bladesmith_cga::Motor;
use bladesmith_dynamics::{
    Body, BodyId, Chart, Constraint, Drive, Inertia, Joint, Model, Settings, Simulation, Spring,
    Twist,
};

use crate::mechanisms::*;
use crate::support::{Random, Xyz, assert_near, length, scale};

fn wheel(model: &mut Model, name: &str, spin: Xyz) -> BodyId {
    let body = Body::new(name, Inertia::from_principal_moments(1.0, [1.0; 3]));
    model.add_body(body.with_twist(Twist::new(spin, [0.0; 3])))
}

#[test]
fn it_winds_and_unwinds_any_number_of_turns_by_every_method() {
    let axis = [0.48, -0.6, 0.64];
    for (speed, is_hinged) in [(5.0, true), (-40.0, true), (TAU, true), (20.0, false)] {
        let mut model = Model::new([0.0; 3]);
        let wheel = wheel(&mut model, "wheel", scale(axis, speed));
        if is_hinged {
            model.add_constraint(Constraint::pin(wheel, Joint::revolute([0.0; 3], axis).unwrap()));
        }
        model.add_spring(Spring::torsion(wheel).with_stiffness(1.0));
        for chart in [Chart::Exponential, Chart::Cayley, Chart::OuterExponential] {
            for (method, error) in [(Settings::default(), 1e-8), (Settings::fixed_step(4e-3), 1e-3)]
            {
                let mut simulation = Simulation::new(&model, &method.with_chart(chart)).unwrap();
                for time in [TAU / 4.0, 2.0, 5.0] {
                    simulation.advance_to(time).unwrap();
                    let (state, angle) = (simulation.state(), speed * time.sin());
                    assert_near(
                        state.twist(wheel).angular(),
                        scale(axis, speed * time.cos()),
                        error,
                    );
                    assert_near([state.potential_energy()], [angle * angle / 2.0], error * 40.0);
                }
            }
        }
    }
}

#[test]
fn it_counts_the_turns_of_a_driver_that_makes_several_in_a_step() {
    let mut model = Model::new([0.0; 3]);
    let turn = Twist::new([0.0, 1.0, 0.0], [0.0; 3]);
    let motor = model.add_driver("motor", move |t| Drive::along(turn, [1000.0 * t, 1000.0, 0.0]));
    let wheel = wheel(&mut model, "wheel", [0.0; 3]);
    model.add_constraint(hinge(wheel, [0.0; 3]));
    model.add_spring(Spring::torsion(wheel).to(motor).with_stiffness(0.01));
    let simulation = run(&model, Settings::fixed_step(0.02).with_chart(Chart::Exponential), 1.0);
    let expected = 1000.0 * (1.0 - 0.1_f64.cos());
    assert_near(simulation.state().twist(wheel).angular(), [0.0, expected, 0.0], 1e-8);
}

#[test]
fn wound_between_tumbling_bodies_it_keeps_energy_and_momentum() {
    let mut random = Random::new(60);
    let (frame, axis) = (random.motor(), [0.0, 0.0, 1.0]);
    let joints =
        [Joint::revolute([0.0; 3], frame.transform_vector(axis)), Joint::spherical([0.0; 3])];
    for joint in joints {
        let mut model = Model::new([0.0; 3]);
        let [a, b] = [("a", 9.0), ("b", -9.0)].map(|(name, speed)| {
            let spin = Twist::new(frame.transform_vector([0.5, 0.2, speed]), [0.0; 3]);
            let body = Body::new(name, Inertia::from_principal_moments(1.0, [0.7, 0.8, 1.0]));
            model.add_body(body.with_pose(Motor::new(frame.rotation(), [0.0; 3])).with_twist(spin))
        });
        model.add_constraint(Constraint::pin(a, joint.unwrap()).to(b));
        model.add_spring(Spring::torsion(a).to(b).with_stiffness(1.0));
        let [start, wound, end] =
            [0.0, 1.1, 4.0].map(|time| run(&model, Settings::default(), time));
        assert!(wound.state().potential_energy() > 0.5 * 12.0 * 12.0, "it has wound two turns");
        let momentum =
            |of: &Simulation| (of.state().momentum(a) + of.state().momentum(b)).angular();
        for later in [wound, end] {
            assert_near([later.state().energy()], [start.state().energy()], 1e-6);
            assert_near(momentum(&later), momentum(&start), 1e-8 * length(momentum(&start)));
        }
    }
}
