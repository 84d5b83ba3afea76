//! Inputs that other geometric algebra and vector libraries have got wrong.

use std::f64::consts::PI;

use bladesmith::cga::*;
use bladesmith::{Error, pga};

use crate::rotors::{e3_plus, e12};
use crate::vectors::*;

const X: Xyz = [1.0, 0.0, 0.0];

#[test]
fn a_zero_angle_does_not_divide_by_zero() {
    assert_eq!(
        Motor::from_translation([10.0, 0.0, 0.0]).log(),
        Screw::new([0.0; 3], [-5.0, 0.0, 0.0])
    );
    assert_eq!(Motor::<f64>::identity().interpolate(Motor::identity(), 0.5), Motor::identity());
    assert_eq!(Rotor::<f64>::identity().interpolate(Rotor::identity(), 0.5), Ok(Rotor::identity()));
}

#[test]
fn nearly_equal_directions_give_a_tiny_rotation() -> Result<(), Error> {
    let from = [0.5248905449027862, -0.30304569551237415, -0.7953950102334741];
    let to = [0.5248905432722237, -0.30304569833659056, -0.795395010233474];
    within(Rotation::between(from, to)?.to_axis_angle().1, length(sub(from, to)), 1e-15);
    Ok(())
}

#[test]
fn opposite_directions_give_the_documented_half_turn() -> Result<(), Error> {
    let turn = Rotation::between(X, scale(X, -1.0))?;
    assert_eq!(turn.to_axis_angle(), ([0.0, 0.0, 1.0], PI));
    close(Rotation::identity().interpolate(turn, 0.0), Rotation::identity());
    close(Rotation::identity().interpolate(turn, 1.0), turn);
    Ok(())
}

#[test]
fn a_half_turn_keeps_its_axis() -> Result<(), Error> {
    let matrix = [X, [0.0, -1.0, 0.0], [0.0, 0.0, -1.0]];
    assert_eq!(Rotation::from_matrix(matrix)?.to_axis_angle(), (X, PI));
    Ok(())
}

#[test]
fn large_angles_leave_the_series_behind() {
    within((e12() * (20.0 * PI)).exp(), Rotor::identity(), 3e-14);
    within(Screw::new([0.0, 0.0, 20.0 * PI], [0.0; 3]).exp(), Motor::identity(), 1e-14);
}

#[test]
fn equal_parts_have_a_closed_form() {
    let (sin, cos) = 1_f64.sin_cos();
    within(
        Even::from((e12() + e3_plus()).exp()),
        (e12() * sin + cos) * (e3_plus() * sin + cos),
        1e-15,
    );
}

#[test]
fn the_square_root_is_one_that_exists() -> Result<(), Error> {
    let root = e12() * 0.8001031451912575 - e3_plus() * 0.191341716182552 - 0.46193976625575045;
    let root: Rotor<f64> =
        (root + Even::from((e12() ^ e3_plus()) * 0.3314135740356927)).narrow()?;
    // These digits are unit only to 1e-14.
    let square = (root * root).normalize()?;
    within(square.sqrt()? * square.sqrt()?, -square, 1e-14);
    assert!((root * root).sqrt()?.is_finite());
    Ok(())
}

#[test]
fn rounding_does_not_change_the_kind() -> Result<(), Error> {
    let line = pga::Point::new([0.1, -PI / 8.0, 0.1]) & pga::Point::new([0.0, PI / 8.0, 0.23432]);
    let square: f64 = line.inner(line);
    within(line * line, pga::DualQuaternion::zero() + square, 1e-16);
    let inverse: pga::Line<f64> = line.inverse()?;
    close(inverse * square, line);
    Ok(())
}

#[test]
fn rounded_products_are_accepted() -> Result<(), Error> {
    let a = Motor::new(Rotation::from_axis_angle([1.0, 2.0, 3.0], 0.7)?, [0.1, 0.2, 0.3]);
    let b = Motor::new(a.rotation().reverse(), [3.0, -1.0, 0.7]);
    close(Translator::try_from(a * b)?.translation(), a.transform_point([3.0, -1.0, 0.7]));
    assert!(Motor::try_from((0..1000).fold(a, |product, _| product * a) * 1.0).is_ok());
    Ok(())
}

#[test]
fn null_elements_have_no_inverse_and_norms_are_signed() -> Result<(), Error> {
    for position in [[1.0, 1.0, 1.0], [0.1, 0.2, 0.7], [1e5, 0.3, 0.0]] {
        assert_eq!(Point::new(position).inverse(), Err(Error::NotInvertible));
        assert_eq!(Multivector::from(Point::new(position)).inverse(), Err(Error::NotInvertible));
        assert_eq!(Vector::from(Point::new(position)).normalize(), Err(Error::ZeroNorm));
    }
    assert_eq!(Vector::from_array([1e200, 0.0, 0.0, 0.0, 0.0]).normalize(), Err(Error::NotFinite));
    let circle = Circle::new([0.0; 3], X, 2.0)? * 3.0;
    assert_eq!((circle.norm_squared(), circle.norm()), (-9.0, 3.0));
    let large = Multivector::from(Motor::from_translation([1.0_f32, 0.0, 0.0])) * 1e10;
    assert_eq!(large.inverse()?.scalar(), 1e-10);
    Ok(())
}

#[test]
fn a_ray_from_far_away_hits() -> Result<(), Error> {
    let [entry, _] = (Line::new([-1e7, 0.095, 0.0], X)? & Sphere::new([0.0; 3], 0.1)?).ends()?;
    within(entry, [-(0.01_f64 - 0.095 * 0.095).sqrt(), 0.095, 0.0], 1e-15);
    Ok(())
}

#[test]
fn plane_and_axis_agree_in_sign() -> Result<(), Error> {
    let z_to_x = EuclideanVector::from_array([0.0, 0.0, 1.0]) ^ EuclideanVector::from_array(X);
    let about_y = Rotation::from_axis_angle([0.0, 1.0, 0.0], 0.3)?;
    close((z_to_x * -0.15).exp(), about_y);
    close(about_y.transform_vector(X), [0.3_f64.cos(), 0.0, -(0.3_f64.sin())]);
    Ok(())
}

#[test]
fn each_product_has_its_own_name() {
    let (two, vector) =
        (Multivector::zero() + 2.0, Multivector::from(EuclideanVector::from_array(X)));
    assert_eq!((two | vector, two.left_contraction(vector)), (Multivector::zero(), vector * 2.0));
    assert_eq!((vector.undual(), vector.dual().undual()), (-vector.dual(), vector));
}
