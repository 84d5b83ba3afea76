//! Every fault is an error that names its body or constraint.

use bladesmith_cga::plain::Object;
use bladesmith_cga::{Direction, Motor, Multivector, Plane, Point, Sphere, Vector};
use bladesmith_dynamics::{
    Body, BodyId, Constraint, Drive, Error, Inertia, Joint, Model, Path, Settings, Simulation,
    Spring, Trajectory, Twist, Warning, Wrench,
};

use crate::mechanisms::*;

fn ball() -> Body {
    Body::new("ball", Inertia::sphere(1.0, 0.5))
}

#[track_caller]
fn fails(settings: Settings, expected: &str, build: impl FnOnce(&mut Model, BodyId)) {
    let mut model = Model::new(GRAVITY);
    let ball = model.add_body(ball());
    build(&mut model, ball);
    let message = Trajectory::record(&model, &[1.0], &settings).unwrap_err().to_string();
    assert!(message.contains(expected), "{message}");
}

#[test]
fn impossible_bodies_are_named() {
    let body = |mass, moments| Body::new("odd", Inertia::from_principal_moments(mass, moments));
    let stretched = Motor::from_array_unchecked([2.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0]);
    let cases = [
        (body(0.0, [1.0; 3]), "\"odd\": the mass must be above zero, but is 0.0"),
        (body(f64::NAN, [1.0; 3]), "\"odd\": the mass must be above zero"),
        (body(1.0, [1.0, 0.0, 1.0]), "\"odd\": the principal moments must be above zero"),
        (body(1.0, [1.0, f64::INFINITY, 1.0]), "\"odd\": the inertia is not finite"),
        (body(1.0, [1.0; 3]).with_pose(stretched), "\"odd\": the pose is not a rigid motion"),
        (ball(), "\"ball\": another body has the same name"),
        (body(1.0, [1.0; 3]).with_twist(Twist::translation([f64::NAN; 3])), "\"odd\": the twist"),
    ];
    for (body, expected) in cases {
        fails(Settings::default(), expected, |model, _| _ = model.add_body(body));
    }
    let mut model = Model::new(GRAVITY);
    model.add_body(body(1.0, [1.0, 1.0, 3.0]));
    let warning = Warning::ImpossibleInertia { body: "odd".to_owned() };
    assert_eq!(run(&model, Settings::default(), 0.1).warnings(), [warning]);
    assert_eq!(model.body_id("even").unwrap_err().to_string(), "there is no body \"even\"");
}

#[test]
fn senseless_constraints_and_springs_are_named() {
    let check = |expected: &str, constraint: &dyn Fn(BodyId) -> Constraint| {
        fails(Settings::default(), expected, |model, ball| {
            _ = model.add_constraint(constraint(ball).with_name("c"))
        });
    };
    let origin = || Path::fixed(Point::origin());
    check("\"c\": it joins a body to itself", &|ball| hinge(ball, [0.0; 3]).to(ball));
    check("\"c\": neither side is a body", &|_| hinge(WORLD, [0.0; 3]));
    check("\"c\": a direction", &|ball| Constraint::pin(ball, Direction::new([0.0; 3])));
    check("\"c\": a point can be held on", &|ball| {
        Constraint::on(ball, [0.0; 3], Object::point([0.0; 3]).unwrap())
    });
    check("\"c\": the bodies do not meet it", &|ball| {
        Constraint::on(ball, [0.0; 3], Sphere::new([0.0; 3], 1.0).unwrap())
    });
    check("\"c\": the function is not linear", &|ball| {
        Constraint::linear(ball, |x| x * x, origin(), origin())
    });
    check("\"c\": a path is not finite", &|ball| {
        Constraint::follow(ball, origin(), Path::fixed(Multivector::zero() + f64::NAN))
    });
    let stranger = chain(&[[0.0; 3], [1.0; 3], [2.0; 3]]).body_id("1").unwrap();
    check("there is no body", &|_| hinge(stranger, [0.0; 3]));
    fails(Settings::default(), "spring 0: the stiffness", |model, ball| {
        model.add_spring(Spring::torsion(ball).with_stiffness(-1.0));
    });
}

#[test]
fn contradictions_are_found_at_the_start_and_on_the_way() {
    fails(
        Settings::default(),
        "contradicts the others, or its own path, at t = 0:",
        |model, ball| {
            for height in [0.0, 1e-4] {
                model.add_constraint(Constraint::on(
                    ball,
                    [0.0; 3],
                    Plane::new([0.0, 0.0, 1.0], height).unwrap(),
                ));
            }
        },
    );
    for settings in [Settings::default(), Settings::fixed_step(0.01)] {
        fails(settings, "constraint \"constraints[", |model, ball| {
            let lift = |t: f64| {
                Drive::along(Twist::translation([0.0, 0.0, 1.0]), [t * t * t, 3.0 * t * t, 6.0 * t])
            };
            let hoist = model.add_driver("hoist", lift);
            for other in [WORLD, hoist] {
                model.add_constraint(Constraint::pin(ball, Joint::rigid()).to(other));
            }
        });
        fails(settings, "constraint \"swelling\" contradicts", |model, ball| {
            let sphere = |t: f64| {
                [[1.0, -1.0 - t], [0.0, -1.0], [0.0; 2]]
                    .map(|[o, i]| Vector::from_array([0.0, 0.0, 0.0, o, i]))
            };
            let pin = Constraint::follow(ball, Path::fixed(sphere(0.0)[0]), Path::new(sphere));
            model.add_constraint(pin.with_name("swelling"));
        });
    }
}

#[test]
fn a_step_that_diverges_names_its_body() {
    let diverges = "the motion of body \"wild\" diverges";
    let wild = || Body::new("wild", Inertia::sphere(1.0, 0.5));
    // 290 rad/s is just beyond the stability of steps of 0.01 s.
    fails(Settings::fixed_step(0.01), diverges, |model, _| {
        let wild = model.add_body(wild());
        model.add_spring(Spring::linear(wild, [[0.0; 3]; 2], None).with_stiffness(290.0 * 290.0));
    });
    fails(Settings::fixed_step(0.01), diverges, |model, _| {
        model.add_body(wild().with_twist(Twist::new([400.0, 0.0, 0.0], [0.0; 3])));
    });
    for settings in [Settings::default(), Settings::fixed_step(0.01)] {
        fails(settings, diverges, |model, ball| {
            let wild = model.add_body(wild());
            model.add_constraint(hinge(wild, [1.0; 3]).to(ball));
            model
                .add_wrench(wild, |state| Wrench::couple([0.0, (0.05 - state.time()).sqrt(), 0.0]));
        });
    }
    fails(Settings::adaptive(1e-4), diverges, |model, _| {
        let wild = model.add_body(wild());
        model.add_wrench(wild, move |state| {
            Wrench::new([0.0, 0.0, -state.twist(wild).linear()[2].powi(2)], [0.0; 3])
        });
    });
}

#[test]
fn after_an_error_the_last_good_state_remains() {
    let mut model = chain(&[[0.0; 3], [1.0, 0.0, 0.0]]);
    let (body, pin) = (model.body_id("0").unwrap(), model.constraints().next().unwrap().0);
    let sound = model.clone();
    model.add_wrench(body, |state| {
        Wrench::couple([if state.time() > 0.2 { f64::NAN } else { 0.0 }; 3])
    });
    let mut simulation = Simulation::new(&model, &Settings::default()).unwrap();
    assert!(matches!(simulation.advance_to(1.0), Err(Error::Diverged { .. })));
    let expected = run(&sound, Settings::default(), 0.2);
    assert_same_poses(&[simulation.state().pose(body)], &[expected.state().pose(body)], 1e-9);
    crate::support::assert_near(
        simulation.reaction(pin).force(),
        expected.reaction(pin).force(),
        1e-8,
    );
    assert!(matches!(simulation.advance_to(0.1), Err(Error::OutOfRange { .. })));
}

#[test]
fn settings_out_of_range_and_endless_runs_are_refused() {
    fails(Settings::adaptive(0.0), "the tolerance must be", |_, _| ());
    fails(Settings::fixed_step(f64::NAN), "the step must be", |_, _| ());
    fails(Settings::fixed_step(1e-12), "more than a billion steps", |_, _| ());
}
