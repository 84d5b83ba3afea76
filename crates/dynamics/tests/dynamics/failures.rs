//! Every fault is an error that names its body or constraint.

use bladesmith_cga::plain::Object;
use bladesmith_cga::{Direction, Motor, Multivector, Plane, Point, Sphere, Vector};
use bladesmith_dynamics::{
    Body, BodyId, Constraint, Drive, Error, Inertia, Joint, Model, Path, Settings, Simulation,
    Spring, Trajectory, Twist, Warning, Wrench, limits,
};

use crate::mechanisms::*;
use crate::support::Random;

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
        "contradicts the others, or its own path, at t = 0.0:",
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
    fails(Settings::fixed_step(-1.0).with_max_step(0.1), "the step must be", |_, _| ());
    fails(Settings::default().with_max_step(f64::NAN), "the step must be", |_, _| ());
    for settings in [Settings::fixed_step(1e-12), Settings::default().with_max_step(1e-12)] {
        fails(settings, "at t = 0.0, which would be more than a billion steps", |_, _| ());
    }
    // One step at a time, only the pace tells.
    let mut endless = run(&Model::new(GRAVITY), Settings::fixed_step(1e-12), 0.0);
    let error = (0..200_000).find_map(|_| endless.step_toward(1.0).err());
    assert!(matches!(error, Some(Error::TooManySteps { .. })), "{error:?}");
}

#[test]
fn bad_times_and_too_many_frames_are_refused_before_the_first_step() {
    let model = chain(&(0..=500).map(|k| [f64::from(k), 0.0, 0.0]).collect::<Vec<_>>());
    let many = vec![1.0; limits::FRAME_ENTRIES / 1000 + 1];
    for times in [&[1.0, 0.5][..], &[1.0, f64::NAN], &[-1.0], &many] {
        let record =
            Trajectory::record_with_progress(&model, times, &Settings::default(), |time| {
                panic!("it stepped to {time}")
            });
        assert!(matches!(record, Err(Error::OutOfRange { .. })));
    }
}

#[test]
fn an_empty_model_and_an_empty_list_of_times_are_served() {
    for settings in [Settings::default(), Settings::fixed_step(0.1)] {
        let empty = Trajectory::record(&Model::new(GRAVITY), &[0.0, 1.0], &settings).unwrap();
        assert_eq!((empty.frames()[1].time, empty.frames()[1].energy), (1.0, 0.0));
        let model = chain(&[[0.0; 3], [1.0; 3]]);
        assert_eq!(Trajectory::record(&model, &[], &settings).unwrap().frames(), []);
    }
}

#[test]
fn a_driver_is_blamed_for_its_own_faults_and_for_no_others() {
    let stretched = Motor::from_array_unchecked([2.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0]);
    let (rest, still, wild) = (Motor::identity(), Twist::zero(), Twist::translation([f64::NAN; 3]));
    let sound = Drive::new(rest, still, still);
    let faults = [(stretched, still, still), (rest, wild, still), (rest, still, wild)];
    for settings in [Settings::default(), Settings::fixed_step(0.01)] {
        for (fault, is_joined) in
            faults.into_iter().flat_map(|fault| [(fault, false), (fault, true)])
        {
            let fault = Drive::new(fault.0, fault.1, fault.2);
            fails(
                settings,
                "\"cam\": its drive is not a finite, rigid motion after",
                |model, ball| {
                    let cam =
                        model.add_driver("cam", move |t| if t > 0.05 { fault } else { sound });
                    if is_joined {
                        model.add_spring(Spring::torsion(ball).to(cam).with_damping(1.0));
                    }
                },
            );
        }
        fails(settings, "the motion of body \"wild\" diverges", |model, _| {
            let cam = model.add_driver("cam", move |_| sound);
            let wild = model.add_body(Body::new("wild", Inertia::sphere(1.0, 0.5)));
            model.add_constraint(hinge(wild, [1.0; 3]).to(cam));
            model.add_wrench(wild, |_| Wrench::couple([f64::NAN; 3]));
        });
    }
}

#[test]
fn a_position_or_an_energy_beyond_the_range_of_numbers_is_an_error() {
    let thrown = |mass, speed| {
        let (mut model, twist) = (Model::new([0.0; 3]), Twist::translation([speed, 0.0, 0.0]));
        model.add_body(Body::new("ball", Inertia::sphere(mass, 0.5)).with_twist(twist));
        model
    };
    let mut simulation = run(&thrown(1.0, 1e100), Settings::fixed_step(1e208), 0.0);
    let outcome = simulation.advance_to(1e209);
    assert!(matches!(outcome, Err(Error::Diverged { .. })), "{outcome:?}");
    let record = Trajectory::record(&thrown(1e200, 1e100), &[0.0], &Settings::default());
    assert_eq!(record.unwrap_err(), Error::Algebra(bladesmith_cga::Error::NotFinite));
}

#[test]
fn an_id_from_a_larger_model_is_an_error() {
    let [small, large] = [2, 3].map(|count| chain(&[[0.0; 3], [1.0; 3], [2.0; 3]][..count]));
    let (body, pin) = (large.body_id("1").unwrap(), large.constraints().last().unwrap().0);
    let simulation = run(&small, Settings::default(), 0.0);
    let state = simulation.state();
    let errors =
        [state.try_pose(body).err(), state.try_twist(body).err(), state.try_momentum(body).err()];
    assert!(errors.iter().all(|error| matches!(error, Some(Error::UnknownBody { .. }))));
    assert_eq!(simulation.try_reaction(pin), Err(Error::UnknownConstraint { constraint: 1 }));
}

#[test]
fn a_tangle_of_loops_is_refused() {
    const BODIES: usize = 4000;
    let (mut random, mut model) = (Random::new(60), Model::new(GRAVITY));
    let ball = |index: usize| Body::new(index.to_string(), Inertia::sphere(1.0, 0.5));
    let bodies: Vec<_> = (0..BODIES).map(|index| model.add_body(ball(index))).collect();
    let weld = Joint::rigid();
    for _ in 0..4 {
        let mut ring: Vec<_> =
            bodies.iter().map(|&body| (random.numbers::<1>()[0], body)).collect();
        ring.sort_by(|a, b| a.0.total_cmp(&b.0));
        for pair in ring.windows(2) {
            model.add_constraint(Constraint::pin(pair[0].1, weld).to(pair[1].1).with_name("knot"));
        }
    }
    let error = Simulation::new(&model, &Settings::default()).err();
    assert_eq!(error, Some(Error::TooLarge { constraint: "knot".to_owned() }));
}
