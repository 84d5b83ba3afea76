//! Spacetime algebra, Cl(1,3): `e1` is time, and a boost is the exponential of a timelike bivector.

bladesmith::algebra! { mod sta = Cl(1, 3, 0); }

use sta::{Rotor, Vector};

const TIME: Vector<f64> = Vector::from_array([1.0, 0.0, 0.0, 0.0]);

/// The boost to `speed`, as a fraction of light's, along the first axis of space.
fn boost(speed: f64) -> Rotor<f64> {
    ((Vector::from([0.0, 1.0, 0.0, 0.0]) ^ TIME) * (speed.atanh() / 2.0)).exp()
}

fn main() -> Result<(), bladesmith::Error> {
    let velocity = boost(0.6).transform(TIME);
    println!("the four-velocity at 0.6 c is {velocity:.3}");
    assert!((velocity.e1() - 1.25).abs() < 1e-14 && (velocity.e2() - 0.75).abs() < 1e-14);

    let speed = (2.0 * (boost(0.6) * boost(0.6)).log()?.norm()).tanh();
    println!("0.6 c on top of 0.6 c is {speed:.4} c");
    assert!((speed - 1.2 / 1.36).abs() < 1e-14);
    Ok(())
}

#[test]
fn runs() {
    main().unwrap();
}
