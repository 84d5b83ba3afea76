//! Similarities and general conformal rotors.

use std::f64::consts::{FRAC_PI_2, PI};

use bladesmith::Error;
use bladesmith::cga::*;
use proptest::prelude::*;

use crate::vectors::*;

/// `e3 ^ e+`, a rotation that leaves Euclidean space, where `e+ = ei / 2 - eo`.
pub fn e3_plus() -> Bivector<f64> {
    Vector::from_array([0.0, 0.0, 1.0, 0.0, 0.0]) ^ Vector::from_array([0.0, 0.0, 0.0, -1.0, 0.5])
}

pub fn e12() -> Bivector<f64> {
    EuclideanBivector::from_array([0.0, 0.0, 1.0]).into()
}

fn any_bivector() -> impl Strategy<Value = Bivector<f64>> {
    proptest::array::uniform10(-0.5..0.5).prop_map(Bivector::from_array)
}

/// Generic, nearly isoclinic, simple, nearly null and tiny ones, each moved off the axes.
fn bivectors() -> impl Strategy<Value = Bivector<f64>> {
    let tiny = || prop_oneof![Just(0.0), (-17.0..0.0).prop_map(|e: f64| 10_f64.powf(e))];
    let slide = || Bivector::from(Direction::new([0.0, 0.0, 1.0]));
    let kinds = prop_oneof![
        any_bivector(),
        (-0.7..0.7, tiny()).prop_map(|(size, gap)| e12() * size + e3_plus() * (size * (1.0 - gap))),
        (-1.5..1.5).prop_map(|angle| e12() * angle),
        tiny().prop_map(move |angle| e12() * angle + slide()),
        (any_bivector(), tiny()).prop_map(|(bivector, size)| bivector * size),
    ];
    (kinds, any_bivector()).prop_map(|(bivector, frame)| frame.exp().transform(bivector))
}

fn largest(bivector: Bivector<f64>) -> f64 {
    bivector.to_array().into_iter().fold(0.0, |size, x| size.max(x.abs()))
}

fn nearer(rotor: Rotor<f64>) -> Rotor<f64> {
    if rotor.scalar() < 0.0 { -rotor } else { rotor }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 1024, ..config() })]

    #[test]
    fn log_and_sqrt_undo_exp_and_squaring(bivector in bivectors(), gain in prop_oneof![Just(1.0), 1.0..4.0]) {
        let rotor = (bivector * gain).exp();
        within(rotor.log()?.exp(), nearer(rotor), 1e-11);
        within(rotor.sqrt()? * rotor.sqrt()?, nearer(rotor), 1e-11);
        within(bivector.exp().log()?, bivector, 1e-13);
        within(bivector.exp().interpolate((bivector * 1.5).exp(), 0.5)?, (bivector * 1.25).exp(), 1e-12);
    }

    #[test]
    fn splits_are_commuting_blades(bivector in bivectors()) {
        let [first, second] = bivector.split()?;
        within(first + second, bivector, 1e-14);
        // The documented exception, where the split itself is ill-conditioned.
        let is_nearly_null = bivector.norm() < 0.05 * largest(bivector);
        let tolerance = if is_nearly_null { 1e-7 } else { 1e-12 };
        within(first.commutator(second), Bivector::zero(), tolerance);
        within([first.outer(first), second.outer(second)], [Quadvector::zero(); 2], tolerance);
        prop_assert!(first.inner(first).abs() >= second.inner(second).abs() - tolerance);
    }

    #[test]
    fn screws_split_to_rounding_however_little_they_turn([axis, moment] in [xyz(), xyz()], exponent in -12.0..0.0) {
        let screw = Screw::new(scale(axis, 10_f64.powf(exponent)), moment);
        within(Bivector::from(screw).split()?, screw.split()?.map(Bivector::from), 1e-13);
    }

    #[test]
    fn drift_is_repaired(bivector in bivectors(), drift in proptest::array::uniform16(-1e-3..1e-3)) {
        let rotor = Rotor::new_unchecked(bivector.exp() + Even::from_array(drift)).normalize()?;
        within(rotor * rotor.reverse(), Rotor::identity(), 1e-13);
        within(rotor, bivector.exp(), 0.05);
    }

    #[test]
    fn scalar_plus_4_has_roots(coefficients in proptest::array::uniform6(-1.0..1.0_f64)) {
        let k = ScalarPlus4::from_array(coefficients);
        let (s, n) = (k.scalar(), k.grade::<4>().inner(k.grade::<4>()));
        if n < 0.0 || s > n.sqrt() {
            let (root, inverse) = (k.sqrt()?, k.inverse_sqrt()?);
            close((root * root).narrow()?, k);
            close((root * inverse).narrow()?, ScalarPlus4::zero() + 1.0);
        } else {
            prop_assert_eq!((k.sqrt(), k.inverse_sqrt()), (Err(Error::NoPrincipalRoot), Err(Error::NoPrincipalRoot)));
        }
    }

    #[test]
    fn similarities_scale_rotate_then_translate([axis, shift, p] in [xyz(), xyz(), xyz()], angle in -7.0..7.0, log in -5.0..5.0_f64) {
        let (factor, rotation) = (log.exp(), Rotation::from_axis_angle(axis, angle)?);
        let (map, image) = (Similarity::new(factor, rotation, shift)?, add(scale(rotate(p, axis, angle), factor), shift));
        close((map.transform_point(p), apply(map.to_matrix(), p), Rotor::from(map).transform_point(p)?), (image, image, image));
        close((map.scale(), (-Dilator::new(factor)?).scale(), map.motor()), (factor, factor, Motor::new(rotation, shift)));
        within(map.transform(Circle::new(p, axis, 1.0)?), Circle::new(image, axis, factor)?, 1e-9);
        let half = Similarity::identity().interpolate(map, 0.5)?;
        close((half * half).to_matrix(), map.to_matrix());
    }
}

#[test]
fn half_turns_and_large_dilations() -> Result<(), Error> {
    let half_turn = (e12() * FRAC_PI_2).exp();
    within(half_turn.log()?, e12() * FRAC_PI_2, 1e-15);
    let dilation = Rotor::from(Dilator::new(1e12)?);
    within(dilation.log()?.eoi(), 1e12_f64.ln() / 2.0, 1e-14);
    Ok(())
}

#[test]
fn two_half_turns_have_no_logarithm_but_their_neighbours_do() -> Result<(), Error> {
    let near = |gap: f64| (e12() * (FRAC_PI_2 - gap) + e3_plus() * (FRAC_PI_2 - 2.0 * gap)).exp();
    assert_eq!(
        (near(0.0).log(), near(0.0).sqrt()),
        (Err(Error::NoPrincipalRoot), Err(Error::NoPrincipalRoot))
    );
    assert_eq!(near(0.0).log_masked(), (Bivector::zero(), false));
    for gap in [1e-2, 1e-4, 1e-6] {
        within(near(gap).log()?.exp(), near(gap), 1e-15 / gap);
    }
    Ok(())
}

#[test]
fn one_position_goes_to_infinity() -> Result<(), Error> {
    let pole = [0.1, 0.2, 0.3];
    let bend = Rotor::new_unchecked(
        Plane::new([1.0, 0.0, 0.0], 2.0)?.dual() * Sphere::new(pole, 0.7)?.dual(),
    );
    assert_eq!(bend.transform_point(pole), Err(Error::AtInfinity));
    within(bend.transform_point([0.1, 0.2, 0.3 + 1e-3])?, [3.9, 0.2, 0.3 + 490.0], 1e-9);
    within((e3_plus() * PI).exp().transform_point(pole)?, pole, 1e-14);
    Ok(())
}

#[test]
fn large_scale_factors_lose_only_their_own_digits() -> Result<(), Error> {
    let p = [0.3, -0.4, 0.5];
    for factor in [1e-6_f64, 1e6] {
        let (dilator, tolerance) = (Dilator::new(factor)?, 1e6 * 4.0 * f64::EPSILON);
        let images = [
            dilator.transform(Point::new(p)).position()?,
            Similarity::from(dilator).transform(Point::new(p)).position()?,
            Rotor::from(dilator).transform(Point::new(p)).position()?,
            Rotor::from(dilator).transform_point(p)?,
        ];
        within(images.map(|image| scale(image, factor.recip())), [p; 4], tolerance);
    }
    Ok(())
}
