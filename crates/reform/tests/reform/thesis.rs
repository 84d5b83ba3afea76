//! The thesis' algorithms.

use bladesmith_cga::plain::Object;
use bladesmith_reform::Orientation::{Oriented, Unoriented};
use bladesmith_reform::thesis::{estimate_by_optimizer, estimate_direct, match_by_proximity};
use bladesmith_reform::{Error, Method, Settings, Status, register};

use crate::scenes::*;

pub const METHODS: [Method; 4] =
    [Method::IterativeDirect, Method::Iterative, Method::ReformDirect, Method::Reform];

#[test]
fn both_estimators_recover_the_motor_of_every_kind() {
    for kinds in ["l", "p", "c", "o", "s", "=", "o=lcpsi"] {
        for (degrees, flip, orientation) in [(120.0, false, Oriented), (30.0, true, Unoriented)] {
            let grade = Grade {
                motion: Some((degrees, 0.2)),
                flip,
                distance: 1000.0,
                partial: 0.2,
                ..ROT10
            };
            let case = grade.case(&Random::new(1).model(kinds, 15), 2);
            let (reference, query) = (&case.reference, &case.query);
            let optimised =
                estimate_by_optimizer(reference, query, &case.matches, orientation).unwrap();
            assert!(case.is_near(optimised, 1e-4), "{kinds} {degrees}");
            // The motor between two centres never turns, so direct estimation cannot either.
            let direct = estimate_direct(reference, query, &case.matches, orientation).unwrap();
            assert_eq!(
                case.is_near(direct, 1e-3),
                !matches!(kinds, "o" | "s"),
                "{kinds} {degrees}"
            );
        }
    }
}

#[test]
fn the_optimiser_averages_noise() {
    let at = |x: f64| Object::point([x, 0.0, 0.0]).unwrap();
    let motor = estimate_by_optimizer(
        &[at(0.0), at(5.0)],
        &[at(1.0), at(8.0)],
        &[Some(0), Some(1)],
        Oriented,
    );
    assert!((motor.unwrap().translation()[0] + 2.0).abs() < 1e-5);
}

#[test]
fn proximity_respects_kind_radius_and_orientation() {
    let line = |y: f64, sign: f64| Object::line([0.0, y, 0.0], [sign, 0.0, 0.0]).unwrap();
    let ring = |radius: f64| Object::circle([0.0; 3], [0.0, 0.0, 1.0], radius).unwrap();
    let reference = [line(0.0, -1.0), line(0.5, 1.0), ring(1.0), ring(2.0)];
    let query = [line(0.1, 1.0), ring(1.9), Object::point([0.0; 3]).unwrap()];
    assert_eq!(match_by_proximity(&reference, &query, Oriented).unwrap(), [Some(1), Some(3), None]);
    assert_eq!(
        match_by_proximity(&reference, &query, Unoriented).unwrap(),
        [Some(0), Some(3), None]
    );
}

#[test]
fn each_method_works_nearby_and_admits_being_lost() {
    let model = Random::new(3).model("lpc", 24);
    for method in METHODS {
        let settings = Settings::new().with_method(method).with_max_iterations(10);
        let near = Grade { flip: true, distance: 1000.0, scale: 100.0, ..ROT10 }.case(&model, 4);
        let found = register(&near.reference, &near.query, &settings).unwrap();
        assert!(found.status() == Status::Ok && near.is_near(found.motor(), 0.05), "{method:?}");
        assert_eq!(found.matches(), near.matches);

        let far = GRADES[2].1.case(&model, 5);
        let found = register(&far.reference, &far.query, &settings).unwrap();
        assert_eq!(found.status(), Status::NoMatch, "{method:?}");
        let guess = motor_of(&(Pose::rotation(Vector::y() * 0.2) * far.truth));
        let found = register(&far.reference, &far.query, &settings.with_guess(guess)).unwrap();
        assert!(far.is_near(found.motor(), 0.05), "{method:?}");
    }
}

#[test]
fn bad_matches_are_errors() {
    let model = Random::new(0).model("lc", 2);
    for (matches, error) in [
        (&[Some(0)][..], Error::LengthMismatch { expected: 2, found: 1 }),
        (&[None, None], Error::IncompleteMatches),
        (&[Some(0), Some(0)], Error::InvalidMatch(1)),
        (&[Some(2), None], Error::InvalidMatch(0)),
    ] {
        assert_eq!(estimate_direct(&model, &model, matches, Oriented), Err(error));
    }
    let crowd = vec![model[0]; 5001];
    assert_eq!(match_by_proximity(&crowd, &crowd, Oriented), Err(Error::TooManyPairs));
}
