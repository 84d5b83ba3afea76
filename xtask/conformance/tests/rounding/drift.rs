//! `inverse` undoes a versor that has drifted, in kernels and in declared algebras too.

use bladesmith::cga::{Motor, Point, Rotation};
use bladesmith::{algebra, kernels};

kernels! {
    cga;

    fn predict(a: Motor, b: Motor) -> Motor { b * a.inverse() * b }
    fn ratio(a: Motor, b: Motor) -> Motor { a / b }
    fn conjugated(m: Motor, p: Point) -> Point { m * p * m.inverse() }
}

algebra! {
    mod six = Cl(6, 0, 0);
}

algebra! {
    mod plane {
        basis e0 = 0, e1 = 1, e2 = 1;
        metric length e0;
        type Even = [1, e12, e01, e02];
        versor Shift = [1, e01, e02];
    }
}

#[test]
fn kernels_invert_as_methods_do() -> Result<(), bladesmith::Error> {
    let motor = Motor::new(Rotation::from_axis_angle([1.0, 2.0, 3.0], 0.7_f64)?, [0.1, 0.2, 0.3]);
    let drifted = Motor::from_array_unchecked(motor.to_array().map(|x| x * 1.01 + 0.01));
    for miss in
        [predict(drifted, motor) - motor * drifted.inverse() * motor, ratio(drifted, drifted) - 1.0]
    {
        assert!(miss.to_array().iter().all(|x| x.abs() < 1e-14), "{miss:?}");
    }
    let miss = conjugated(motor, Point::origin()) - Point::new([0.1, 0.2, 0.3]);
    assert!(miss.to_array().iter().all(|x| x.abs() < 1e-14), "{miss:?}");
    Ok(())
}

#[test]
fn feedback_keeps_a_rotor_of_six_dimensions() {
    let bivector = six::Bivector::from_array(std::array::from_fn(|k| (k as f64).sin() * 0.01));
    let step = bivector.exp();
    let next = |(a, b): (six::Rotor<f64>, _), _| (b, b * (a.inverse() * b));
    let miss = (1..80).fold((six::Rotor::identity(), step), next).1 - (bivector * 80.0).exp();
    assert!(miss.to_array().iter().all(|x| x.abs() < 1e-10), "{miss:?}");
}

#[test]
fn a_declared_length_keeps_a_far_turn_from_passing_for_a_shift() {
    assert!(
        plane::Even::from_array([1.0_f32, 0.01, 500.0, 0.0]).narrow::<plane::Shift<_>>().is_err()
    );
    assert!(
        plane::Even::from_array([1.0_f32, 1e-7, 500.0, 0.0]).narrow::<plane::Shift<_>>().is_ok()
    );
}
