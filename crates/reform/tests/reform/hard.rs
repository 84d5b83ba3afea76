//! Models that are nearly free, that repeat themselves, or that must fit very closely.

use bladesmith_cga::plain::{Kind, Object};
use bladesmith_reform::{Settings, Status, limits, register};

use crate::scenes::*;

/// Lines along z, planes across z, or walls: planes that contain z.
fn upright(kind: &str, count: usize, seed: u64) -> Vec<Object> {
    let mut random = Random::new(seed);
    let mut object = |_| match kind {
        "lines" => random.object('l', Some(Vector::z())),
        "floors" => random.object('p', Some(Vector::z())),
        _ => {
            let normal = random.direction().cross(&Vector::z()).normalize();
            random.object('p', Some(normal))
        }
    };
    (0..count).map(&mut object).collect()
}

/// Lines given by their point nearest the origin, as blades give them.
fn without_places(model: &[Object]) -> Vec<Object> {
    let bare = |object: &Object| match object.kind() {
        Kind::Line => {
            Object::line(foot(object, Vector::zeros()).into(), object.direction().unwrap()).unwrap()
        }
        _ => *object,
    };
    model.iter().map(bare).collect()
}

#[test]
fn noisy_parallel_objects_are_matched_far_from_the_origin() {
    for (kind, free) in [("floors", 3), ("lines", 1), ("walls", 1)] {
        for seed in 0..3 {
            let model = upright(kind, 10, seed);
            let case = Grade { partial: 0.0, ..ALL }.case(&model, seed + 50);
            let [exact, noisy] = [&case.reference, &case.query].map(|model| without_places(model));
            // Floors that are closer together than the noise may change places.
            let assert_partners = |query: usize, reference: Option<usize>| {
                let [found, wanted] = [reference, case.matches[query]].map(|k| &model[k.unwrap()]);
                assert!(apart(found, wanted, Vector::zeros()) < 0.025, "{kind} {seed} {query}");
            };
            let [forth, back] = [(&exact, &noisy), (&noisy, &exact)]
                .map(|(a, b)| register(a, b, &Settings::new()).unwrap());
            for found in [&forth, &back] {
                assert_eq!(found.status(), Status::UnderConstrained, "{kind} {seed}");
                assert_eq!(found.free_motions().len(), free, "{kind} {seed}");
                assert!(found.unmatched_query().len() <= 1 && found.residual_distance() < 0.01);
            }
            for (k, (to, from)) in forth.matches().iter().zip(back.matches()).enumerate() {
                to.inspect(|_| assert_partners(k, *to));
                from.inspect(|&query| assert_partners(query, Some(k)));
            }
        }
    }
}

#[test]
fn a_copy_of_nearly_parallel_planes_fits_wherever_it_is() {
    let near = Grade { distance: 0.0, partial: 0.0, ..ALL };
    let model = near.case(&upright("floors", 10, 1), 2).query;
    let far = Pose::translation(700.0, -300.0, 500.0);
    let copy: Vec<_> = model.iter().map(|plane| moved(plane, 1.0, &far)).collect();
    let found = register(&model, &copy, &Settings::new()).unwrap();
    assert_eq!(found.matches(), Vec::from_iter((0..10).map(Some)));
    assert!(found.residual_distance() < 1e-9);
}

/// Equal circles in rows, tilted so that only shifts and one half turn bring them onto each other.
fn grid(columns: u32, rows: u32) -> Vec<Object> {
    let step = 1.2 / f64::from(columns);
    let hole = |k: u32| {
        let [x, y] = [k / rows, k % rows].map(|place| f64::from(place) * step);
        Object::circle([x - 0.6, y, 0.0], [0.3, 0.5, 1.0], step / 4.0).unwrap()
    };
    (0..columns * rows).map(hole).collect()
}

#[test]
fn the_best_of_a_long_grid_is_found_among_its_shifts() {
    for (columns, rows, seed) in [(300, 2, 0), (1400, 1, 0)] {
        let noise = 8.0 / f64::from(columns);
        let case = Grade { noise, ..ALL }.case(&grid(columns, rows), seed);
        let found = register(&case.reference, &case.query, &Settings::new()).unwrap();
        assert!(found.status() == Status::Ambiguous && case.is_solved_by(&found, 0.01), "{seed}");
        // A shift of up to 5% of the length, either way, loses no more than that.
        let shifts = (columns as usize / 11).min(limits::ALTERNATIVES);
        assert!((shifts..=limits::ALTERNATIVES).contains(&found.alternatives().len()));
        let partners = |matches: &[Option<usize>]| matches.iter().flatten().count();
        assert_eq!(partners(found.matches()), partners(&case.matches));
    }
}

#[test]
fn objects_that_are_listed_several_times_all_find_partners() {
    for (count, grade) in [(12, CLEAN), (200, Grade { noise: 0.1, ..CLEAN })] {
        let model = Random::new(3).model("lpc", count).repeat(4);
        let case = grade.case(&model, 4);
        let found = register(&case.reference, &case.query, &Settings::new()).unwrap();
        assert!(found.status() == Status::Ok && case.is_near(found.motor(), 0.02), "{count}");
        assert_eq!((found.unmatched_reference(), found.unmatched_query()), (&[][..], &[][..]));
        for (found, wanted) in found.matches().iter().zip(&case.matches) {
            assert_eq!(found.unwrap() % count, wanted.unwrap() % count);
        }
    }
}

#[test]
fn exact_objects_meet_any_tolerance_above_rounding() {
    let case =
        Grade { partial: 0.3, distance: 0.0, ..CLEAN }.case(&Random::new(5).model("lpc", 30), 6);
    for tolerance in [1e-4, 1e-7, 1e-10] {
        let settings = Settings::new().with_distance_tolerance(tolerance);
        let found = register(&case.reference, &case.query, &settings).unwrap();
        assert_eq!(
            (found.status(), found.matches()),
            (Status::Ok, &case.matches[..]),
            "{tolerance}"
        );
        assert!(found.residual_distance() < tolerance / 100.0);
    }
}

#[test]
fn large_unrelated_models_do_not_match() {
    let mut random = Random::new(7);
    let [a, b] = [(); 2].map(|()| random.model("c", 600));
    assert_eq!(register(&a, &b, &Settings::new()).unwrap().status(), Status::NoMatch);
}
