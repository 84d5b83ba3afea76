//! Dual numbers as the scalar, against finite differences and exact values.

use std::f64::consts::FRAC_PI_2;

use bladesmith::cga::{Bivector, Even, Motor, Multivector, Point, Rotor, Screw};
use bladesmith::{Components, Real, pga};
use nalgebra::Vector6;
use num_dual::{Dual2_64, Dual64, DualSVec64};

use crate::custom::cl501;

/// `size base + t slope`, for two fixed lists of unrelated numbers.
fn path<T: Real, const N: usize>(size: f64, t: T) -> [T; N] {
    std::array::from_fn(|k| {
        T::from_f64(size * (k as f64 * 1.7 + 0.3).sin()) + t * T::from_f64((k as f64 * 2.9).cos())
    })
}

fn compare<D: Components<Coefficient = Dual64>, X: Components<Coefficient = f64>>(
    exact: D,
    plain: impl Fn(f64) -> X,
) {
    const STEP: f64 = 1e-4;
    for k in 0..D::COUNT {
        let across = |h: f64| plain(h).component(k) - plain(-h).component(k);
        let slope = (8.0 * across(STEP) - across(2.0 * STEP)) / (12.0 * STEP);
        let found = exact.component(k);
        assert!(
            (found.eps - slope).abs() < 1e-8 * slope.abs().max(1.0),
            "component {k}: {} against {slope}",
            found.eps
        );
        assert!((found.re - plain(0.0).component(k)).abs() < 1e-12 * found.re.abs().max(1.0));
    }
}

/// Differentiates one formula at `t = 0` both ways.
macro_rules! check {
    (|$t:ident| $formula:expr) => {
        compare(
            {
                let $t = Dual64::new(0.0, 1.0);
                $formula
            },
            |$t: f64| $formula,
        )
    };
}

#[test]
fn every_product_differentiates() {
    let pair =
        |t| (Multivector::from_array(path(1.0, t)), Multivector::from_array(path(-0.4, t * t + t)));
    let plain = |t: f64| {
        (Multivector::from_array(path(1.0, t)), Multivector::from_array(path(-0.4, t * t + t)))
    };
    macro_rules! products {
        ($($method:ident)*) => {$(
            let (a, b) = pair(Dual64::new(0.0, 1.0));
            compare(a.$method(b), |t| plain(t).0.$method(plain(t).1));
        )*};
    }
    products!(geometric outer inner regressive left_contraction right_contraction scalar_product commutator anticommutator);
    check!(|t| Multivector::from_array(path(1.0, t)).inverse().unwrap());
    check!(|t| Screw::from_array(path(1.0, t)).exp().transform(Point::new(path(2.0, t))));
}

#[test]
fn exp_log_sqrt_and_normalise_differentiate_at_and_away_from_the_identity() {
    for size in [0.0, 1e-9, 0.01, 0.04, 0.5, 2.0] {
        check!(|t| Screw::from_array(path(size, t)).exp());
        check!(|t| Screw::from_array(path(size, t)).exp().log());
        check!(|t| pga::Screw::from_array(path(size, t)).exp().sqrt());
        check!(|t| Bivector::from_array(path(size, t)).exp());
        check!(|t| Bivector::from_array(path(size / 3.0, t)).exp().log().unwrap());
        check!(|t| Bivector::from_array(path(size / 3.0, t)).exp().sqrt().unwrap());
        check!(|t| Motor::new_unchecked(Even::from_array(path(size / 9.0, t)) + Rotor::identity())
            .normalize()
            .unwrap());
        check!(|t| Rotor::new_unchecked(Even::from_array(path(size / 9.0, t)) + Rotor::identity())
            .normalize()
            .unwrap());
    }
}

#[test]
fn iterative_methods_differentiate() {
    for size in [0.0, 0.2] {
        let input = path::<_, 15>(size, Dual64::new(0.0, 1.0));
        let back = cl501::Bivector::from_array(input).exp().log().unwrap().to_array();
        assert!(input.iter().zip(back).all(|(a, b)| (a.eps - b.eps).abs() < 1e-11));
    }
}

#[test]
fn log_differentiates_at_a_half_turn() {
    let angle = Dual64::new(FRAC_PI_2, 1.0);
    let (sin, zero) = (bladesmith::Scalar::sin_cos(angle).0, Dual64::from(0.0));
    let half_turn = Motor::from_array_unchecked([
        Dual64::new(0.0, -1.0),
        sin,
        zero,
        zero,
        zero,
        zero,
        zero,
        zero,
    ]);
    assert!((half_turn.log().e23().eps - 1.0).abs() < 1e-15);
}

#[test]
fn second_derivatives_and_jacobians_at_the_identity() {
    let (t, zero) = (Dual2_64::new(0.0, 1.0, 0.0), Dual2_64::from(0.0));
    let turned = (Screw::new([zero, zero, t], [zero; 3]) * Dual2_64::from(-0.5)).exp();
    let [x, y, _] = turned.transform_point([Dual2_64::from(1.0), zero, zero]);
    assert_eq!((x.v1, x.v2, y.v1, y.v2), (0.0, -1.0, 1.0, 0.0));

    let round_trip = |v: Vector6<DualSVec64<6>>| {
        Vector6::from(Screw::<DualSVec64<6>>::from_array(v.into()).exp().log().to_array())
    };
    let (_, jacobian) = num_dual::jacobian(round_trip, &Vector6::<f64>::zeros());
    assert_eq!(jacobian, nalgebra::Matrix6::identity());
}
