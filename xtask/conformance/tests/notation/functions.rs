//! exp, log, roots, powers and normalisation of general elements, against the dense algebra.

use bladesmith::{Error, cga, pga};
use bladesmith_conformance::{Checker, Space, conformal, projective};
use num_dual::Dual64;

use crate::pairs::sta;

bladesmith::algebra! { mod cl501 = Cl(5, 0, 1); }

macro_rules! check_exp {
    ($checker:ident, $algebra:ident: $($name:ident)*) => {$(
        for scale in [0.0, 1e-9, 0.3, 1.5] {
            let x = $checker.draw::<$algebra::$name<f64>, _>() * scale;
            let expected = $checker.dense(x).exp();
            $checker.assert_close(x.exp(), &expected, 1e-12, stringify!($name));
        }
    )*};
}

/// The exponential of a small element has that element as its principal logarithm.
macro_rules! check_roots {
    ($checker:ident, $algebra:ident: $($name:ident)*) => {$(
        for (scale, size) in [(0.0, 0.0), (1e-9, 30.0), (0.1, -30.0), (0.25, 1.0), (0.25, 0.0)] {
            let log = $checker.draw::<$algebra::$name<f64>, _>() * scale;
            let (x, what) = (log.exp() * f64::exp(size), stringify!($name));
            let dense = $checker.dense(log);
            let unscaled = |power: f64| (-size * power).exp();
            $checker.assert_close(x.log().unwrap() - size, &dense, 1e-13, what);
            $checker.assert_close(x.sqrt().unwrap() * unscaled(0.5), &dense.scaled(0.5).exp(), 1e-13, what);
            $checker.assert_close(x.powf(-1.7).unwrap() * unscaled(-1.7), &dense.scaled(-1.7).exp(), 1e-12, what);
        }
    )*};
}

/// Checks `x ~x = ±1`, with the sign of the squared norm.
macro_rules! check_unit {
    ($checker:ident, $algebra:ident: $($name:ident)*) => {$(
        let mut found = 0;
        for _ in 0..40 {
            let x: $algebra::$name<f64> = $checker.draw();
            let Ok(unit) = x.normalize() else { continue };
            let dense = $checker.dense(unit);
            let (square, tolerance) = (dense.clone() * dense.reverse(), 1e-12 * dense.size().powi(4).max(1.0));
            $checker.assert_close(x.norm_squared().signum(), &square, tolerance, stringify!($name));
            found += 1;
        }
        assert!(found > 10, "only {found} of {} have a unit form", stringify!($name));
    )*};
}

#[test]
fn every_type_has_its_exponential() {
    let mut checker = conformal();
    check_exp!(checker, cga: Infinity EuclideanVector Direction DualDirection Vector Trivector Quadvector
        Pseudoscalar ScalarPlus4 Quaternion DualQuaternion Even Odd Multivector Point PointPair FlatPoint
        Line Circle Plane Sphere DualPoint DualPointPair DualFlatPoint DualLine DualCircle DualPlane DualSphere);
    let _: (cga::Motor<f64>, cga::Rotor<f64>) = (
        checker.draw::<cga::DualLine<f64>, _>().exp(),
        checker.draw::<cga::PointPair<f64>, _>().exp(),
    );
    let mut checker = projective();
    check_exp!(checker, pga: EuclideanVector IdealLine Direction Vector Trivector Pseudoscalar ScalarPlus4
        Quaternion DualQuaternion Odd Multivector Plane Line Point);
    let mut checker = Checker::new(Space::diagonal(&[1.0, -1.0, -1.0, -1.0]));
    check_exp!(checker, sta: Vector Trivector Pseudoscalar Even Odd Multivector);
}

#[test]
fn roots_logarithms_and_powers_undo_the_exponential() {
    let mut checker = conformal();
    check_roots!(checker, cga: Quaternion DualQuaternion ScalarPlus4 Bivector Even Multivector);
    let mut checker = projective();
    check_roots!(checker, pga: Quaternion DualQuaternion ScalarPlus4 Multivector);
    let mut checker = Checker::new(Space::diagonal(&[1.0, -1.0, -1.0, -1.0]));
    check_roots!(checker, sta: Even Multivector);
    let mut checker = Checker::new(Space::diagonal(&[1.0, 1.0, 1.0, 1.0, 1.0, 0.0]));
    check_roots!(checker, cl501: Even);
}

#[test]
fn a_general_root_keeps_the_sign_and_can_fail() -> Result<(), Error> {
    let (mut checker, axis) = (projective(), pga::Line::new([1.0, 2.0, 3.0], [0.0, 0.6, 0.8])?);
    for angle in [2.0, 3.0, std::f64::consts::PI - 1e-6] {
        // Past a half turn a motor's own root would take the shorter way.
        let x = pga::DualQuaternion::from((angle * axis).exp());
        let (half, log) = (checker.dense((angle / 2.0 * axis).exp()), checker.dense(angle * axis));
        checker.assert_close(x.sqrt()?, &half, 1e-9, "closed form");
        checker.assert_close(x.log()?, &log, 1e-9, "closed form");
        checker.assert_close(pga::Multivector::from(x).sqrt()?, &half, 1e-9, "iteration");
    }
    let far = pga::Motor::new(checker.draw(), [1e6, -2e6, 3e5]);
    let expected = checker.dense(far.log());
    checker.assert_close(
        pga::Multivector::from(far * far.scalar().signum()).log()?,
        &expected,
        1e-12,
        "far",
    );

    let no_root = Error::NoPrincipalRoot;
    assert_eq!(pga::DualQuaternion::from(-1.0).sqrt(), Err(no_root));
    assert_eq!(cga::Multivector::from(-4.0).sqrt(), Err(no_root));
    assert_eq!(cga::basis64::e1.log(), Err(no_root));
    assert_eq!(
        (cga::Even::<f64>::ZERO.log(), pga::Quaternion::<f64>::ZERO.log()),
        (Err(no_root), Err(no_root))
    );
    assert_eq!(
        (cga::Even::<f64>::ZERO.sqrt()?, pga::Quaternion::<f64>::ZERO.sqrt()?),
        Default::default()
    );
    assert_eq!(cga::Even::from(f64::NAN).sqrt(), Err(Error::NotFinite));
    // The pseudoscalar squares to -1, and is no multiple of a rotor.
    let root = sta::basis64::I.sqrt()?;
    assert!(
        (root - (1.0 + sta::basis64::I) * 0.5_f64.sqrt())
            .to_array()
            .iter()
            .all(|x| x.abs() < 1e-15)
    );

    let vector = 2.0 * cga::basis64::e1;
    assert_eq!((vector.powf(3.0)?, vector.powf(-2.0)?), ((4.0 * vector).into(), 0.25.into()));
    assert_eq!(vector.powf(0.5), Err(no_root));
    assert_eq!((1.0 + cga::basis64::e1).powf(-1.0), Err(Error::NotInvertible));
    Ok(())
}

#[test]
fn every_versor_has_powers() -> Result<(), Error> {
    let mut checker = conformal();
    let (shift, turn): (cga::Translator<f64>, cga::Rotation<f64>) =
        (checker.draw(), checker.draw());
    let (scale, all): (cga::Dilator<f64>, cga::Similarity<f64>) = (checker.draw(), checker.draw());
    let squares =
        [checker.dense(shift * shift), checker.dense(turn * turn), checker.dense(scale * scale)];
    checker.assert_close(shift.powf(2.0), &squares[0], 1e-14, "translator");
    checker.assert_close(turn.powf(2.0), &squares[1], 1e-14, "rotation");
    checker.assert_close(scale.powf(2.0), &squares[2], 1e-14, "dilator");
    let square = checker.dense(all * all);
    checker.assert_close(all.powf(2.0)?, &square, 1e-13, "similarity");
    Ok(())
}

#[test]
fn normalising_removes_the_four_vector_part() {
    let mut checker = conformal();
    check_unit!(checker, cga: Screw Bivector Trivector ScalarPlus4 DualQuaternion Even Odd);
    let mut checker = projective();
    check_unit!(checker, pga: Screw ScalarPlus4 DualQuaternion Odd);
    let mut checker = Checker::new(Space::diagonal(&[1.0, -1.0, -1.0, -1.0]));
    check_unit!(checker, sta: Bivector Even Odd);
    let mut checker = Checker::new(Space::diagonal(&[1.0, 1.0, 1.0, 1.0, 1.0, 0.0]));
    check_unit!(checker, cl501: Even Odd);
}

#[test]
fn blades_and_mixed_elements_are_only_divided_by_their_norm() -> Result<(), Error> {
    let far = cga::Circle::new([300.0_f64, -200.0, 100.0], [1.0, 2.0, 3.0], 0.5)? * 7.0;
    let mut checker = conformal();
    let expected = checker.dense(far.normalize()?);
    checker.assert_close(cga::Trivector::from(far).normalize()?, &expected, 1e-15, "a far circle");

    let (mixed, even): (cga::Multivector<f64>, cga::DualQuaternion<f64>) =
        (checker.draw(), checker.draw());
    let expected = [checker.dense(mixed / mixed.norm()), checker.dense(even.normalize()?)];
    checker.assert_close(mixed.normalize()?, &expected[0], 1e-15, "mixed");
    checker.assert_close(cga::Multivector::from(even).normalize()?, &expected[1], 1e-14, "even");
    let large = cl501::Multivector::from_array(std::array::from_fn(|k| (k as f64).sin()));
    assert_eq!(large.normalize()?, large / large.norm());
    Ok(())
}

#[test]
fn a_blend_becomes_a_true_versor() -> Result<(), Error> {
    let mut checker = projective();
    let [a, b] = [(); 2].map(|()| checker.draw::<pga::Line<f64>, _>().normalize().unwrap());
    let motor = (1.0 + b * a.reverse()).to_motor()?;
    let (dense, goal) = (checker.dense(motor), checker.dense(b));
    checker.assert_close(1.0, &(dense.clone() * dense.reverse()), 1e-14, "unit");
    checker.assert_close(motor.transform(a), &goal, 1e-14, "between skew lines");
    assert_eq!((motor - motor).to_motor(), Err(Error::ZeroNorm));
    assert_eq!(
        (motor - motor).to_motor_masked(),
        (pga::Motor::from_array_unchecked([0.0; 8]), false)
    );

    let negative = cga::Even::from(cga::basis64::eoi);
    assert_eq!(negative.to_rotor(), Err(Error::NotOfType { expected: "Rotor" }));
    assert!(!negative.to_rotor_masked().1);
    Ok(())
}

#[test]
fn slopes_survive_where_the_correction_is_zero() -> Result<(), Error> {
    let mut checker = conformal();
    let (rotor, step): (cga::Rotor<f64>, cga::Even<f64>) =
        ((checker.draw::<cga::Bivector<f64>, _>() * 0.3).exp(), checker.draw());
    let moving = rotor.cast::<Dual64>() + step.cast() * Dual64::new(0.0, 1.0);
    let slope = |x: cga::Even<Dual64>| cga::Even::from(x.to_array().map(|c| c.eps));
    let (ahead, behind) = (rotor + step * 1e-5, rotor - step * 1e-5);
    for (found, difference) in [
        (moving.normalize()?, ahead.normalize()? - behind.normalize()?),
        (moving.sqrt()?, ahead.sqrt()? - behind.sqrt()?),
        (moving.log()?, ahead.log()? - behind.log()?),
    ] {
        let expected = checker.dense(difference / 2e-5);
        checker.assert_close(slope(found), &expected, 1e-7, "slope");
    }
    Ok(())
}

#[test]
fn large_algebras_divide_and_transform_by_anything() {
    let mut checker = Checker::new(Space::diagonal(&[1.0, 1.0, 1.0, 1.0, 1.0, 0.0]));
    let [a, b]: [cl501::Multivector<f64>; 2] = [(); 2].map(|()| checker.draw());
    let expected = checker.dense(a);
    checker.assert_close(a / b * b, &expected, 1e-10, "quotient");
    assert!(!(a / cl501::Multivector::ZERO).is_finite());
    checker.operation("transform", |v: cl501::Multivector<f64>, x: cl501::Multivector<f64>| {
        v.transform(x)
    });
}
