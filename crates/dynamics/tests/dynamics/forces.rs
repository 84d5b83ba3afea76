//! Springs, dampers and users' wrenches, against closed forms.

use bladesmith_cga::Motor;
use bladesmith_dynamics::{
    Body, Chart, FreeBody, Inertia, Model, Momentum, Settings, Simulation, Spring, Twist, Wrench,
};

use crate::mechanisms::*;
use crate::support::{Random, assert_near};

/// `x'' = -2 x' - 26 x`, from rest at 1.
fn ringing(time: f64) -> f64 {
    (-time).exp() * ((5.0 * time).cos() + (5.0 * time).sin() / 5.0)
}

#[test]
fn a_spring_and_damper_ring_down() {
    let mut model = Model::new([0.0; 3]);
    let ball = Body::new("ball", Inertia::sphere(2.0, 0.1));
    let ball = model.add_body(ball.with_pose(Motor::from_translation([0.0, 4.0, 0.0])));
    let spring = Spring::linear(ball, [[0.0, 4.0, 0.0], [0.0; 3]], Some(3.0));
    model.add_spring(spring.with_stiffness(52.0).with_damping(4.0));
    assert_near(poses(&model, 1.0)[0].translation(), [0.0, 3.0 + ringing(1.0), 0.0], 1e-10);
}

#[test]
fn a_torsion_spring_and_a_steady_torque_ring_down() {
    let mut model = Model::new([0.0; 3]);
    let wheel = model.add_body(Body::new("wheel", Inertia::from_principal_moments(1.0, [2.0; 3])));
    model.add_constraint(hinge(wheel, [0.0; 3]));
    model.add_spring(Spring::torsion(wheel).with_stiffness(52.0).with_damping(4.0));
    model.add_wrench(wheel, |_| Wrench::couple([0.0, 52.0, 0.0]));
    let expected = Motor::from_axis_angle([0.0, 1.0, 0.0], 1.0 - ringing(1.0)).unwrap();
    assert_same_poses(&poses(&model, 1.0), &[expected], 1e-10);
}

#[test]
fn springs_between_bodies_keep_momentum_and_only_dampers_lose_energy() {
    for (damping, rest) in [(0.0, None), (0.0, Some(0.0)), (0.5, None)] {
        let (mut random, mut model) = (Random::new(40), Model::new([0.0; 3]));
        let [a, b] = ["a", "b"].map(|name| model.add_body(tumbling(name, &mut random)));
        let first = random.numbers();
        let second = if rest.is_some() { first } else { random.numbers() };
        for spring in [Spring::linear(a, [first, second], rest), Spring::torsion(a)] {
            model.add_spring(spring.to(b).with_stiffness(5.0).with_damping(damping));
        }
        let [start, end] = [0.0, 0.8].map(|time| run(&model, Settings::default(), time));
        let momentum =
            |of: &Simulation| -> Momentum { of.state().momentum(a) + of.state().momentum(b) };
        assert_near(momentum(&end).screw().to_array(), momentum(&start).screw().to_array(), 1e-9);
        let loss = start.state().energy() - end.state().energy();
        assert!(end.state().potential_energy() > 1e-3);
        assert!(if damping == 0.0 { loss.abs() < 1e-9 } else { loss > 1e-2 }, "{loss}");
    }
}

#[test]
fn a_wrench_of_time_and_state_moves_a_simulation_as_it_does_a_free_body() {
    let wrench = |time: f64, pose: Motor<f64>, twist: Twist| {
        Wrench::force_at([time.sin(), 1.0, -time], pose.transform_point([0.2, 0.1, 0.0]))
            - Wrench::couple(twist.angular()) * 0.3
    };
    let mut random = Random::new(41);
    let inertia = random.motor().transform(Inertia::cone(2.0, 0.5, 1.0));
    let (pose, twist) = (random.motor(), Twist::new(random.numbers(), random.numbers()));
    let mut model = Model::new([0.0; 3]);
    let id = model.add_body(Body::new("cone", inertia).with_pose(pose).with_twist(twist));
    model.add_wrench(id, move |state| wrench(state.time(), state.pose(id), state.twist(id)));

    let mut body = FreeBody::new(inertia, pose, twist).unwrap();
    for start in (0..500).map(|k| f64::from(k) * 2e-3) {
        body.step(Chart::Exponential, 2e-3, |elapsed, pose, twist| {
            pose.reverse().transform(wrench(start + elapsed, pose, pose.transform(twist)))
        });
    }
    assert_same_poses(&poses(&model, 1.0), &[body.pose()], 1e-8);
}

#[test]
fn a_brief_push_is_caught_by_limiting_the_step() {
    let mut model = Model::new([0.0; 3]);
    let puck = model.add_body(Body::new("puck", Inertia::sphere(1.0, 1.0)));
    model.add_wrench(puck, |state| {
        Wrench::new([f64::from((5.0..5.1).contains(&state.time())) * 10.0, 0.0, 0.0], [0.0; 3])
    });
    let simulation = run(&model, Settings::default().with_max_step(0.09), 6.0);
    assert_near(simulation.state().pose(puck).translation(), [0.95, 0.0, 0.0], 1e-8);
}

#[test]
fn a_limit_on_the_step_shortens_a_fixed_step_and_never_lengthens_it() {
    let model = chain(&[[0.0; 3], [1.0, 0.0, 0.0]]);
    let steps = |most| run(&model, Settings::fixed_step(0.01).with_max_step(most), 0.1).steps();
    assert_eq!([steps(1.0), steps(0.005)], [10, 20]);
}

#[test]
fn a_steady_spin_stays_clear_of_every_charts_singularity() {
    let spin = Twist::new([0.0, 0.0, 50.0], [0.0; 3]);
    let mut model = Model::new([0.0; 3]);
    let disc = model.add_body(Body::new("disc", Inertia::cylinder(1.0, 1.0, 0.1)).with_twist(spin));
    for chart in [Chart::Exponential, Chart::Cayley, Chart::OuterExponential] {
        let simulation = run(&model, Settings::default().with_chart(chart), 2.0);
        assert_same_poses(&[simulation.state().pose(disc)], &[spin.motion(2.0)], 1e-8);
    }
}
