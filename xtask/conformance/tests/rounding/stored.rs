//! Whatever was computed or stored loads again.

use bladesmith::{cga, pga};
use serde_json::{Value, from_str, from_value, to_string};

/// Release 0.1 wrote these and read them back. After the first of each type, one coefficient is as
/// far off as that release allowed.
#[test]
fn what_release_0_1_accepted_loads_unchanged() {
    let forms: Value = from_str(include_str!("../../fixtures/serde-0.1.json")).unwrap();
    macro_rules! load {
        ($algebra:ident: $($name:ident)*) => {$(load!(@ $algebra $name f32); load!(@ $algebra $name f64);)*};
        (@ $algebra:ident $name:ident $float:ident) => {
            let key = concat!(stringify!($algebra), " ", stringify!($name), " ", stringify!($float));
            for form in forms[key].as_array().unwrap() {
                let loaded: $algebra::$name<$float> = from_value(form.clone()).unwrap_or_else(|error| panic!("{key} {form}: {error}"));
                assert_eq!(loaded.to_array().to_vec(), from_value::<Vec<$float>>(form.clone()).unwrap());
            }
        };
    }
    load!(cga: Point PointPair Line Circle Sphere DualPoint DualLine DualCircle DualPointPair Translator Rotation Dilator Motor Similarity Rotor);
    load!(pga: Line Translator Rotation Motor);
}

#[test]
fn what_has_been_far_away_loads() -> Result<(), cga::Error> {
    macro_rules! round_trip {
        ($($value:expr),*) => {$(
            let value = $value;
            assert_eq!(from_str(&to_string(&value).unwrap()).ok(), Some(value), "{}", stringify!($value));
        )*};
    }
    macro_rules! run {
        ($float:ident, $flat_reach:literal, $round_reach:literal) => {
            for seed in 0..300 {
                let vector = |k: i32| {
                    [1, 2, 3].map(|j| (((seed * 20 + k * 3 + j) as $float).powi(2) * 0.618).sin())
                };
                let pose = |k: i32, reach: $float| {
                    let far = cga::Translator::new(
                        vector(0).map(|x| x * reach * (0.1 as $float).powi(seed % 6)),
                    );
                    cga::Rotation::from_axis_angle(vector(k), 1.0)
                        .map(|turn| far * cga::Motor::new(turn, vector(k + 1)))
                };
                let (a, b) = (pose(1, $flat_reach)?, pose(2, $flat_reach)?);
                let line =
                    a.inverse().transform(b.transform(cga::Line::new(vector(4), vector(5))?));
                round_trip!(
                    a.inverse() * b,
                    pga::Motor::from(a).inverse() * pga::Motor::from(b),
                    line,
                    line.dual(),
                    pga::Line::from(line)
                );
                round_trip!(
                    a.inverse() * b * cga::Dilator::new(3.0)?,
                    cga::Rotor::from(a.inverse() * b)
                );
                let (a, b) = (pose(1, $round_reach)?, pose(2, $round_reach)?);
                round_trip!(
                    a.inverse().transform(b.transform(cga::Point::new(vector(4)))),
                    a.inverse()
                        .transform(b.transform(cga::PointPair::through(vector(4), vector(5))?)),
                    a.inverse().transform(b.transform(cga::Circle::new(
                        vector(4),
                        vector(5),
                        0.5
                    )?))
                );
            }
            let step = cga::Motor::<$float>::new(
                cga::Rotation::from_axis_angle([1.0, 2.0, 3.0], 0.7)?,
                [0.1, 0.2, 0.3],
            );
            round_trip!((0..50_000).fold(step, |pose, _| pose * step));
        };
    }
    run!(f32, 5e5, 5e3);
    run!(f64, 5e9, 5e6);
    Ok(())
}

#[test]
fn what_never_was_valid_is_refused() {
    assert!(from_str::<pga::Motor<f32>>("[1.1, 0, 0, 0, 0, 500, 0, 0]").is_err());
    assert!(from_str::<pga::Motor<f32>>("[1, 0, 0, 0, 1, 0, 0, 0]").is_err());
    assert!(from_str::<cga::Motor<f64>>("[1, 0, 0, 0, 0.001, 0, 0, 0]").is_err());
    assert!(from_str::<cga::Motor<f64>>("[0, 0, 0, 0, 0, 0, 0, 0]").is_err());
    assert!(from_str::<pga::Line<f32>>("[1, 0, 0, 1, 0, 0]").is_err());
    assert!(from_str::<cga::Point<f64>>("[1, 2, 3, 1, 6.5]").is_err());
}
