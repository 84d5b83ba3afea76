//! The default method.

use bladesmith_cga::plain::Object;
use bladesmith_reform::{Error, Method, Registration, Role, Settings, Status, register};

use crate::scenes::*;

fn solve(case: &Case) -> Registration {
    register(&case.reference, &case.query, &Settings::new()).unwrap()
}

#[test]
fn every_kind_registers_at_every_grade() {
    for (seed, kinds) in (0..).zip(["l", "p", "c", "o", "s", "=", "lp", "o=lcpsi", "ijk"]) {
        let model = Random::new(seed).model(kinds, 30);
        for (name, grade) in GRADES {
            let case = grade.case(&model, 100 + seed);
            let found = solve(&case);
            assert_eq!(found.status(), Status::Ok, "{kinds} {name}");
            assert!(
                case.is_near(found.motor(), if grade.noise > 0.0 { 1.0 } else { 1e-6 }),
                "{kinds} {name}"
            );
            if grade.noise == 0.0 {
                assert_eq!(found.matches(), case.matches, "{kinds} {name}");
                assert!(found.residual_distance() < 1e-8 && found.residual_angle() < 1e-8);
            }
        }
    }
}

#[test]
fn the_leftovers_and_residuals_are_reported() {
    let case = Grade { scale: 50.0, ..ALL }.case(&Random::new(1).model("c", 200), 2);
    let found = solve(&case);
    let spare: Vec<_> = (0..200).filter(|&index| !case.matches.contains(&Some(index))).collect();
    let extra: Vec<_> = (0..200).filter(|&index| case.matches[index].is_none()).collect();
    assert_eq!((found.unmatched_reference(), found.unmatched_query()), (&spare[..], &extra[..]));
    // Two axes of half a degree; three of 0.004, and 1% of a radius of about 0.25.
    assert!((found.residual_angle().to_degrees() / 0.707 - 1.0).abs() < 0.15);
    assert!((found.residual_distance() / 50.0 / 0.00736 - 1.0).abs() < 0.15);
}

#[test]
fn units_origins_and_strays_do_not_matter() {
    let mut model = Random::new(2).model("lpc", 20);
    for (scale, distance) in [(1e-9, 0.0), (1e12, 0.0), (1.0, 1e7), (1e-40, 1e-37)] {
        let case = Grade { scale, distance, ..CLEAN }.case(&model, 3);
        assert!(case.is_solved_by(&solve(&case), 1e-4), "{scale} {distance}");
    }
    model.push(Object::sphere([3e4, 0.0, 0.0], 1.0).unwrap());
    let mut case = ALL.case(&model[..20], 4);
    case.reference.push(model[20]);
    assert!(case.is_near(solve(&case).motor(), 1.0));
}

#[test]
fn symmetric_parts_list_their_poses() {
    let bolts = |k: u32| {
        let (y, x) = (std::f64::consts::TAU * f64::from(k) / 18.0).sin_cos();
        Object::circle([x, y, 0.0], [0.0, 0.0, 1.0], 0.1).unwrap()
    };
    let models = [
        (box_edges([0.8, 0.5, 0.3]), 4),
        (box_edges([0.6; 3]), 24),
        ((0..18).map(bolts).collect(), 36),
    ];
    for (model, poses) in models {
        let case = CLEAN.case(&model, 5);
        let found = solve(&case);
        assert_eq!((found.status(), found.alternatives().len() + 1), (Status::Ambiguous, poses));
        assert!(case.is_solved_by(&found, 1e-6));
        found.alternatives().iter().for_each(|&motor| assert_lands(&case, &pose_of(motor), 1e-8));

        let guess = motor_of(
            &(case.truth
                * Pose::rotation_wrt_point(
                    Pose::rotation(Vector::x() * 0.1).rotation,
                    case.center.into(),
                )),
        );
        let guided =
            register(&case.reference, &case.query, &Settings::new().with_guess(guess)).unwrap();
        assert!(case.is_near(guided.motor(), 1e-6));
        let unmoved = register(&model, &model, &Settings::new()).unwrap();
        assert!(unmoved.motor().rotation().to_axis_angle().1 < 1e-9);
    }
}

#[track_caller]
pub fn assert_lands(case: &Case, pose: &Pose, tolerance: f64) {
    for object in case.query.iter().map(|object| moved(object, 1.0, pose)) {
        assert!(
            case.reference.iter().any(|other| apart(&object, other, case.center) < tolerance),
            "{object:?}"
        );
    }
}

#[test]
fn free_motions_keep_the_fit() {
    let (mut random, z) = (Random::new(6), Some(Vector::z()));
    let on_axis = |k: u32| [0.3, 0.2, f64::from(k * k) / 20.0];
    let mut parallel = |kind, count| (0..count).map(|_| random.object(kind, z)).collect::<Vec<_>>();
    let models = [
        (parallel('l', 8), 1),
        (parallel('p', 8), 3),
        (parallel('l', 1), 2),
        (parallel('p', 1), 3),
        (parallel('c', 1), 1),
        (parallel('s', 1), 3),
        (parallel('o', 1), 3),
        (parallel('o', 2), 1),
        (Random::new(1).model("p", 2), 1),
        ((0..6).map(|k| Object::circle(on_axis(k), [0.0, 0.0, 1.0], 0.5).unwrap()).collect(), 1),
        ((0..6).map(|k| Object::point(on_axis(k)).unwrap()).collect(), 1),
        ((1..5).map(|k| Object::sphere([0.1; 3], f64::from(k)).unwrap()).collect(), 3),
    ];
    for (index, (model, free)) in models.into_iter().enumerate() {
        for seed in 0..10 {
            let case = CLEAN.case(&model, seed);
            let found = solve(&case);
            assert_eq!(
                (found.status(), found.free_motions().len()),
                (Status::UnderConstrained, free),
                "{index} {seed}"
            );
            for &twist in found.free_motions() {
                assert_lands(&case, &pose_of((twist * -0.4).exp() * found.motor()), 1e-7);
            }
        }
    }
}

#[test]
fn a_much_larger_query_gives_the_same_kind_of_answer() {
    let mut random = Random::new(4);
    let model: Vec<_> = (0..20).map(|_| random.object('l', Some(Vector::z()))).collect();
    let mut case = CLEAN.case(&model, 5);
    case.reference.truncate(8);
    let found = solve(&case);
    let expected: Vec<_> =
        case.matches.iter().map(|partner| partner.filter(|&index| index < 8)).collect();
    assert_eq!((found.matches(), found.unmatched_reference()), (&expected[..], &[][..]));
    assert!((found.free_motions()[0].moment()[2].abs() - 1.0).abs() < 1e-9);
}

#[test]
fn noise_does_not_hide_a_free_motion() {
    for (kind, free, distance, seeds) in
        [('l', 1, 1000.0, 0..20), ('p', 3, 0.0, 0..20), ('p', 3, 1000.0, 20..25)]
    {
        for seed in seeds {
            let mut random = Random::new(seed);
            let model: Vec<_> = (0..10).map(|_| random.object(kind, Some(Vector::z()))).collect();
            let case = Grade { partial: 0.0, distance, ..ALL }.case(&model, seed + 50);
            for (a, b) in [(&case.reference, &case.query), (&case.query, &case.reference)] {
                let found = register(a, b, &Settings::new()).unwrap();
                assert_eq!(
                    (found.status(), found.free_motions().len()),
                    (Status::UnderConstrained, free),
                    "{kind} {seed}"
                );
            }
        }
    }
}

#[test]
fn objects_through_one_point_register() {
    let mut random = Random::new(7);
    let star: Vec<_> =
        (0..6).map(|_| Object::line([0.0; 3], random.direction().into()).unwrap()).collect();
    for model in [star, random.model("p", 3)] {
        let case = CLEAN.case(&model, 8);
        assert!(case.is_solved_by(&solve(&case), 1e-6));
    }
}

#[test]
fn one_object_stops_an_extrusion_sliding() {
    let mut random = Random::new(8);
    let mut model: Vec<_> = (0..30).map(|_| random.object('l', Some(Vector::z()))).collect();
    model.push(random.object('c', None));
    let mut case = CLEAN.case(&model, 9);
    case.reference[30] = moved(&case.reference[30], 1.0, &Pose::translation(1e-3, 0.0, 0.0));
    let found = solve(&case);
    assert!(found.status() == Status::Ok && case.is_near(found.motor(), 0.01));
}

#[test]
fn unrelated_models_do_not_match() {
    for (kinds, count) in [("l", 6), ("lp", 10), ("lp", 20), ("lpc", 60), ("o", 30), ("p", 20)] {
        for seed in 0..5 {
            let mut random = Random::new(seed);
            let found = register(
                &random.model(kinds, count),
                &random.model(kinds, count),
                &Settings::new(),
            );
            assert_eq!(found.unwrap().status(), Status::NoMatch, "{kinds} {count} {seed}");
        }
    }
    let mut random = Random::new(0);
    let found = register(&random.model("l", 5), &random.model("c", 5), &Settings::new()).unwrap();
    assert_eq!((found.status(), found.unmatched_query().len()), (Status::NoMatch, 5));
}

#[test]
fn wider_tolerances_admit_more_noise() {
    let case = Grade { noise: 8.0, ..CLEAN }.case(&Random::new(3).model("lc", 40), 1);
    let wide = Settings::new().with_angle_tolerance(0.3).with_distance_tolerance(0.25);
    assert_eq!(solve(&case).status(), Status::NoMatch);
    assert!(case.is_solved_by(&register(&case.reference, &case.query, &wide).unwrap(), 4.0));
}

#[test]
fn large_models_register() {
    for (kinds, count) in [("llpc", 3000), ("o", 10_000), ("p", 600), ("os", 300)] {
        let case = Grade { noise: 0.1, ..ALL }.case(&Random::new(9).model(kinds, count), 10);
        let found = solve(&case);
        assert!(found.status() == Status::Ok && case.is_near(found.motor(), 0.02), "{kinds}");
    }
}

#[test]
fn a_cropped_or_small_query_is_found_in_a_large_model() {
    let model = Random::new(11).model("cs", 2000);
    for edge in [0.2, 0.59] {
        let mut case = CLEAN.case(&model, 12);
        let is_inside =
            |object: &Object| moved(object, 1.0, &case.truth).anchor()[0] - case.center.x > edge;
        case.query = case.query.iter().copied().filter(is_inside).collect();
        let found = solve(&case);
        assert!(case.is_solved_by(&found, 1e-6), "{edge}: {found:?}");
        let swapped = register(&case.query, &case.reference, &Settings::new()).unwrap();
        assert!(
            swapped.status() == Status::Ok && case.is_near(swapped.motor().inverse(), 1e-6),
            "{edge}"
        );
    }
}

#[test]
fn the_thread_count_changes_nothing() {
    for (method, count) in [(Method::Global, 4000), (Method::Reform, 40)] {
        let case = Grade { noise: 0.1, ..ROT10 }.case(&Random::new(13).model("lpc", count), 14);
        let settings = Settings::new().with_method(method).with_max_iterations(3).with_seed(9);
        let [one, three] = [1, 3].map(|threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            pool.install(|| register(&case.reference, &case.query, &settings).unwrap())
        });
        assert_eq!(one, three);
    }
}

#[test]
fn bad_input_is_an_error() {
    let (model, settings) = (Random::new(0).model("l", 3), Settings::new);
    assert_eq!(register(&[], &model, &settings()), Err(Error::Empty(Role::Reference)));
    assert_eq!(register(&model, &[], &settings()), Err(Error::Empty(Role::Query)));
    let huge = [Object::point([1e200; 3]).unwrap()];
    assert_eq!(register(&model, &huge, &settings()), Err(Error::OutOfScale(Role::Query)));
    for settings in [
        settings().with_angle_tolerance(0.0),
        settings().with_distance_tolerance(f64::NAN),
        settings().with_samples(0, 5),
        settings().with_guess(bladesmith_cga::Motor::from_translation([f64::NAN; 3])),
    ] {
        assert!(matches!(register(&model, &model, &settings), Err(Error::OutOfRange { .. })));
    }
}

#[test]
fn odd_little_models_give_finite_answers() {
    use rand::RngExt;
    let mut random = Random::new(15);
    let methods = [Method::Global, Method::Iterative, Method::ReformDirect];
    for round in 0..300 {
        let [reference, query] = [0; 2].map(|_| {
            let scale = [1.0, 1.0, 1.0, 1e-90, 1e90][random.0.random_range(0..5)];
            let mut model = random.model(&"o=lcpsi"[round % 7..], 1 + round % 4);
            model.push(model[0]);
            model.iter().map(|object| moved(object, scale, &Pose::identity())).collect::<Vec<_>>()
        });
        let settings = Settings::new()
            .with_method(methods[round % 3])
            .with_max_iterations(2)
            .with_samples(2, 3);
        match register(&reference, &query, &settings) {
            Ok(found) => assert!(
                found.motor().is_finite() && found.residual_distance().is_finite(),
                "{round}"
            ),
            Err(error) => assert!(matches!(error, Error::OutOfScale(_)) && round % 3 != 0),
        }
    }
}
