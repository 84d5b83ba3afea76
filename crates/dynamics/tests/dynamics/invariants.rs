//! What must hold for any mechanism, on seeded random ones.

use bladesmith_cga::plain::Object;
use bladesmith_cga::{Circle, Direction, Line, Motor, Plane, Point, PointPair, Sphere};
use bladesmith_dynamics::{
    Body, BodyId, Chart, Constraint, Inertia, Joint, Model, Momentum, Settings, Simulation, Twist,
    Warning, Wrench,
};

use crate::mechanisms::*;
use crate::support::{Random, Xyz, add, assert_near, cross, derivative, length, minus};

const KINDS: u64 = 12;

/// One of each kind of constraint, at a random place.
fn constraint(kind: u64, body: BodyId, random: &mut Random) -> Constraint {
    let [at, axis, other] = [(); 3].map(|()| random.numbers());
    let (line, plane) = (Line::new(at, axis).unwrap(), Plane::from_point_normal(at, axis).unwrap());
    let spoke = cross(axis, other);
    match kind % KINDS {
        0 => Constraint::pin(body, Point::new(at)),
        1 => Constraint::pin(body, Circle::new(at, axis, 0.2).unwrap()),
        2 => Constraint::pin(body, line),
        3 => Constraint::pin(body, plane),
        4 => Constraint::pin(body, Direction::new(axis)),
        5 => Constraint::pin(body, Joint::prismatic(axis).unwrap()),
        6 => Constraint::pin(body, Joint::universal(at, [axis, other]).unwrap()),
        7 => Constraint::pin(body, Joint::rigid()),
        8 => Constraint::on(body, at, line),
        9 => Constraint::on(body, at, plane),
        10 => Constraint::on(body, at, Sphere::new(add(at, axis), length(axis)).unwrap()),
        _ => Constraint::on(body, at, Circle::new(add(at, spoke), axis, length(spoke)).unwrap()),
    }
}

/// Two tumbling bodies joined by one kind of constraint. With gravity, the first is hung up too.
fn pair(seed: u64, gravity: Xyz) -> (Model, [BodyId; 2]) {
    let (mut random, mut model) = (Random::new(seed), Model::new(gravity));
    let [a, b] = ["a", "b"].map(|name| model.add_body(tumbling(name, &mut random)));
    model.add_constraint(constraint(seed, a, &mut random).to(b));
    if gravity != [0.0; 3] {
        model.add_constraint(constraint(seed + 5, a, &mut random));
    }
    (model, [a, b])
}

#[test]
fn energy_is_kept_and_reactions_do_no_work() {
    for seed in 0..KINDS {
        let (model, [a, b]) = pair(seed, GRAVITY);
        let (start, end) =
            (run(&model, Settings::default(), 0.0), run(&model, Settings::default(), 0.5));
        assert_near([end.state().energy()], [start.state().energy()], 1e-8);
        assert!(end.constraint_error() < 2e-14, "{seed}: {}", end.constraint_error());
        let twists = [end.state().twist(a) - end.state().twist(b), end.state().twist(a)];
        for ((id, _), twist) in model.constraints().zip(twists) {
            assert_near([twist.power(end.reaction(id))], [0.0], 1e-10);
        }
    }
}

/// If a row's acceleration were wrong, projection would hide the gap but not this.
#[test]
fn momentum_changes_at_the_rate_of_the_weight_and_the_reactions() {
    for seed in 0..KINDS {
        let (model, [a, _]) = pair(seed, GRAVITY);
        let before = run(&model, Settings::default(), 0.1);
        let at = |delay: f64| {
            let mut simulation = before.clone();
            simulation.advance_to(0.11 + delay / 4.0).unwrap();
            simulation
        };
        let (now, inertia) = (at(0.0), model.bodies().next().unwrap().1.inertia());
        let reactions: Wrench = model.constraints().map(|(id, _)| now.reaction(id)).sum();
        let total = reactions + now.state().pose(a).transform(inertia).weight(GRAVITY);
        let rate = derivative(|delay| (at(delay).state().momentum(a) * 4.0).screw().to_array());
        assert_near(rate, total.screw().to_array(), 1e-6);
    }
}

#[test]
fn a_floating_mechanism_keeps_its_momentum_from_before_the_projection() {
    for seed in 0..KINDS {
        let (model, bodies) = pair(seed, [0.0; 3]);
        let mut apart = Model::new([0.0; 3]);
        model.bodies().for_each(|(_, body)| _ = apart.add_body(body.clone()));
        let (start, end) =
            (run(&apart, Settings::default(), 0.0), run(&model, Settings::default(), 0.5));
        let momentum =
            |of: &Simulation| bodies.iter().map(|&b| of.state().momentum(b)).sum::<Momentum>();
        assert_near(momentum(&end).screw().to_array(), momentum(&start).screw().to_array(), 1e-9);
        assert!(end.state().kinetic_energy() < start.state().kinetic_energy());
        assert!(
            matches!(end.warnings(), [Warning::VelocityProjected { constraint, .. }] if constraint == "constraints[0]")
        );
    }
}

#[test]
fn fixed_steps_converge_at_fourth_order_in_every_chart() {
    for (seed, chart) in
        [(1, Chart::Exponential), (6, Chart::Cayley), (11, Chart::OuterExponential)]
    {
        let (model, [_, b]) = pair(seed, GRAVITY);
        let place = |settings: Settings| {
            run(&model, settings.with_chart(chart), 0.32).state().pose(b).translation()
        };
        let exact = place(Settings::adaptive(1e-13));
        let [coarse, fine] =
            [0.004, 0.002].map(|step| length(minus(place(Settings::fixed_step(step)), exact)));
        assert!(coarse > 13.0 * fine && fine < 1e-6, "{chart:?}: {coarse:e}, {fine:e}");
    }
}

/// A spatial double pendulum with a ball joint and a hinge, which can be told in several ways.
#[derive(Clone, Copy, Default)]
struct Telling {
    repeats: usize,
    is_swapped: bool,
    extra_mass: f64,
    other_objects: bool,
    shift: Motor<f64>,
}

impl Telling {
    fn model(self, start: Option<[(Motor<f64>, Twist); 2]>) -> (Model, [BodyId; 2]) {
        let (mut random, shift) = (Random::new(20), self.shift);
        let poses = [random.motor(), random.motor()];
        let start_states = start.unwrap_or(poses.map(|pose| (pose, Twist::zero())));
        let mut model = Model::new(shift.transform_vector(GRAVITY));
        let bodies @ [a, b] = [0, 1].map(|k| {
            let inertia =
                Inertia::cuboid((1.0 + k as f64) * (1.0 + self.extra_mass), [0.9, 0.6, 0.4]);
            let (pose, twist) = start_states[k];
            model.add_body(
                Body::new(k.to_string(), inertia).with_pose(shift * pose).with_twist(twist),
            )
        });
        let carried = shift * start_states[0].0 * poses[0].reverse();
        let [ball, elbow] = [(); 2].map(|()| carried.transform_point(random.numbers()));
        let axis = carried.transform_vector(random.numbers());
        let [ball_sides, hinge_sides] =
            if self.is_swapped { [[WORLD, a], [b, a]] } else { [[a, WORLD], [a, b]] };
        for _ in 0..=self.repeats {
            let joints = if self.other_objects {
                [
                    Joint::sharing(Sphere::new(ball, 3.0).unwrap()),
                    Joint::sharing(PointPair::new(elbow, axis, 0.7).unwrap()),
                ]
            } else {
                [
                    Joint::sharing(Object::point(ball).unwrap()),
                    Joint::sharing(Object::circle(elbow, axis, 0.1).unwrap()),
                ]
            };
            for (joint, [body, other]) in joints.into_iter().zip([ball_sides, hinge_sides]) {
                model.add_constraint(Constraint::pin(body, joint.unwrap()).to(other));
            }
        }
        (model, bodies)
    }
}

#[test]
fn the_motion_does_not_depend_on_how_it_is_told() {
    let plain = Telling::default();
    let expected = poses(&plain.model(None).0, 0.6);
    let tellings = [
        (Telling { repeats: 1, ..plain }, 1e-9),
        (Telling { repeats: 4, ..plain }, 1e-9),
        (Telling { is_swapped: true, ..plain }, 1e-9),
        (Telling { extra_mass: 1e9, ..plain }, 1e-9),
        (Telling { other_objects: true, ..plain }, 1e-9),
        (Telling { shift: Random::new(21).motor(), ..plain }, 1e-9),
        (Telling { shift: Motor::from_translation([4e5, -3e6, 1e3]), ..plain }, 1e-7),
    ];
    for (telling, tolerance) in tellings {
        let simulation = run(&telling.model(None).0, Settings::default(), 0.0);
        assert_eq!((simulation.mobility(), simulation.warnings()), (4, &[][..]));
        let found = poses(&telling.model(None).0, 0.6);
        let found: Vec<_> = found.into_iter().map(|pose| telling.shift.reverse() * pose).collect();
        assert_same_poses(&found, &expected, tolerance);
    }
}

#[test]
fn reversed_velocities_retrace_the_motion_and_need_no_projection() {
    let (model, bodies) = Telling::default().model(None);
    let forward = run(&model, Settings::default(), 0.6);
    let reversed = bodies.map(|body| (forward.state().pose(body), -forward.state().twist(body)));
    let (back, _) = Telling::default().model(Some(reversed));
    let start = run(&back, Settings::default(), 0.0);
    assert_eq!(start.warnings(), []);
    assert_near(
        start.state().twist(bodies[1]).screw().to_array(),
        reversed[1].1.screw().to_array(),
        1e-13,
    );
    assert_same_poses(&poses(&back, 0.6), &poses(&model, 0.0), 1e-9);
}

/// Bennett's linkage moves only because of its proportions: four skew hinges, 20 rows of rank 17.
#[test]
fn an_overconstrained_spatial_loop_moves_freely_with_any_masses() {
    // The corners of a tetrahedron with equal opposite edges; each axis is normal to its two bars.
    let corners: [Xyz; 4] =
        [[0.6, 0.0, 0.2], [0.0, 0.4, -0.2], [-0.6, 0.0, 0.2], [0.0, -0.4, -0.2]];
    for heavy in [1.0, 1e6] {
        let (mut model, mut previous) = (Model::new([3.0, 2.0, -9.0]), WORLD);
        for k in 0..4 {
            let [before, at, after] = [3, 0, 1].map(|ahead| corners[(k + ahead) % 4]);
            let inertia = Inertia::sphere(if k == 1 { heavy } else { 1.0 }, 0.2)
                .translated(add(at, after).map(|x| x / 2.0));
            let body =
                if k < 3 { model.add_body(Body::new(k.to_string(), inertia)) } else { WORLD };
            let joint = Joint::revolute(at, cross(minus(before, at), minus(after, at))).unwrap();
            model.add_constraint(Constraint::pin(body, joint).to(previous));
            previous = body;
        }
        let (start, end) =
            (run(&model, Settings::default(), 0.0), run(&model, Settings::default(), 0.4));
        assert_eq!((start.mobility(), end.mobility()), (1, 1));
        assert!(end.state().kinetic_energy() > 0.02 * heavy && end.steps() < 50);
        assert_near([end.state().energy() / heavy], [start.state().energy() / heavy], 1e-8);
        if heavy == 1.0 {
            let (body, coarse) =
                (model.body_id("1").unwrap(), run(&model, Settings::fixed_step(0.01), 0.4));
            assert_same_poses(&[coarse.state().pose(body)], &[end.state().pose(body)], 1e-5);
        }
    }
}

#[test]
fn a_hub_with_many_arms_keeps_its_energy_and_momentum() {
    let (mut random, mut model) = (Random::new(22), Model::new([0.0; 3]));
    let hub = model.add_body(tumbling("hub", &mut random));
    for index in 0..12 {
        let arm = model.add_body(tumbling(index.to_string(), &mut random));
        model.add_constraint(constraint(index, arm, &mut random).to(hub));
    }
    let (start, end) =
        (run(&model, Settings::default(), 0.0), run(&model, Settings::default(), 0.2));
    assert_eq!(end.mobility(), 6 + 3 + 1 + 2 + 3 + 4 + 1 + 2 + 4 + 5 + 5 + 4);
    assert_near([end.state().energy()], [start.state().energy()], 1e-9);
    let momentum =
        |of: &Simulation| model.bodies().map(|(b, _)| of.state().momentum(b)).sum::<Momentum>();
    assert_near(momentum(&end).screw().to_array(), momentum(&start).screw().to_array(), 1e-9);
}

#[test]
fn a_long_hanging_chain_carries_its_weight() {
    let points: Vec<Xyz> = (0..=500).map(|k| [0.0, 0.0, -0.2 * f64::from(k)]).collect();
    let model = chain(&points);
    let simulation = run(&model, Settings::fixed_step(1e-3), 2e-3);
    for (index, (id, _)) in model.constraints().enumerate() {
        assert_near(simulation.reaction(id).force(), [0.0, 0.0, 9.81 * (500 - index) as f64], 1e-6);
    }
}

#[test]
fn a_point_mass_on_a_ball_joint_takes_ordinary_steps() {
    for mass in [1.0, 1.7] {
        let (mut model, start) = (Model::new(GRAVITY), [1.0, 0.3, 0.2]);
        let bob =
            Body::new("bob", Inertia::sphere(mass, 1e-5)).with_pose(Motor::from_translation(start));
        let bob = model.add_body(bob.with_twist(Twist::new([0.0, 0.0, 1.0], [0.0; 3])));
        model.add_constraint(Constraint::pin(bob, Point::origin()));
        let simulation = run(&model, Settings::default(), 1.0);
        assert!(simulation.steps() < 200, "{}", simulation.steps());
        assert_near([simulation.state().energy() / mass], [0.5 * 1.09 + 9.81 * 0.2], 1e-8);
        assert_near([simulation.state().momentum(bob).angular()[2] / mass], [1.09], 1e-8);
    }
}

#[test]
fn the_three_redundant_rows_of_a_long_oblique_loop_are_found() {
    const LINKS: u32 = 500;
    let (frame, mut model, mut previous) = (Random::new(23).motor(), Model::new(GRAVITY), WORLD);
    let corner = |k: u32| frame.transform_point([0.2 * f64::from(k), 0.0, 0.05 * f64::from(k % 2)]);
    for k in 0..=LINKS {
        let body = if k < LINKS {
            model.add_body(bar(k.to_string(), corner(k), corner(k + 1)))
        } else {
            WORLD
        };
        let joint = Joint::revolute(corner(k), frame.transform_vector([0.0, 1.0, 0.0])).unwrap();
        model.add_constraint(Constraint::pin(body, joint).to(previous));
        previous = body;
    }
    assert_eq!(run(&model, Settings::default(), 0.0).mobility(), 498);
}
