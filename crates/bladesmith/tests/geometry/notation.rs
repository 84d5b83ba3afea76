//! The spellings that books use: references, assignments, constants, indexing and text.
#![allow(clippy::op_ref, reason = "operands by reference are under test")]

use bladesmith::cga::basis64::{I, e1, e2, e3, e12, e13, e31, ei, eo};
use bladesmith::ops::{Geometric, Transform};
use bladesmith::{Element, Error, Scalar, cga, pga};
use proptest::prelude::*;

use crate::vectors::{close, config};

#[test]
fn constants_have_the_narrowest_type_and_the_declared_sign() {
    let _: (cga::EuclideanVector<f64>, cga::EuclideanBivector<f64>, cga::Infinity<f64>) =
        (e1, e12, ei);
    let _: (cga::Vector<f32>, pga::Direction<f32>) = (cga::basis32::eo, pga::basis32::e032);
    assert_eq!((e1 ^ e2, e3 ^ e1, e13), (e12, e31, -e31));
    assert_eq!((eo | ei, I * I, (e1 ^ e2 ^ e3 ^ eo ^ ei)), (-1.0, -1.0, -I));
    assert_eq!((I & e1, 2.0 & I), (e1, 2.0));
    assert_eq!(pga::basis64::I, pga::basis64::e0123);
    const START: (pga::Motor<f32>, cga::Screw<f64>) = (pga::Motor::IDENTITY, cga::Screw::ZERO);
    assert_eq!(START, (pga::Motor::identity(), cga::Screw::zero()));
    assert_eq!(cga::Dilator::<f64>::IDENTITY.scale(), 1.0);
}

#[test]
fn scalars_stand_on_either_side() {
    let point = cga::Point::new([1.0, 2.0, 3.0]);
    assert_eq!(
        (2.0 ^ point, point ^ 2.0, &2.0 * &point),
        (point * 2.0, point * &2.0, point / &0.5)
    );
    assert_eq!(1.0 / (2.0 * e12), -0.5 * e12);
    assert_eq!(cga::Multivector::from(3.0) - e1, 3.0 - e1);
    // A literal's type still follows from the other operand, before any method is looked up.
    assert_eq!((cga::Point::new([1.0_f32, 0.0, 0.0]) * 2.0 / 4.0).e1(), 0.5);
}

#[test]
fn references_assignments_and_products() -> Result<(), Error> {
    let (a, b) = (
        pga::Motor::from_translation([1.0, 2.0, 3.0]),
        pga::Motor::from_axis_angle([1.0; 3], 1.0)?,
    );
    assert_eq!([&a * &b, a * &b, &a * b, [a, b].iter().product()], [a * b; 4]);
    assert_eq!((&a + &b, &a - b, &a / &b, -&a), (a + b, a - b, a * b.inverse(), -a));
    assert_eq!(a.transform(&b), a.transform(b));
    let mut motor = a;
    motor *= &b;
    motor /= b;
    close(motor, a);

    let mut point = pga::Point::new([1.0, 1.0, 1.0]);
    point += pga::Direction::new([0.0, 1.0, 2.0]);
    point /= 2.0;
    assert_eq!(point.position()?, [1.0, 2.0, 3.0]);

    assert_eq!([point, -point, point].iter().sum::<pga::Point<f64>>(), point);

    let mut any = cga::Multivector::from(e1);
    any ^= e2;
    any |= e2;
    any &= I;
    any -= 1.0;
    assert_eq!(any, e1 - 1.0);
    Ok(())
}

struct Pose<T>(pga::Motor<T>);

impl<T: Scalar> Geometric<Pose<T>> for pga::Motor<T> {
    type Output = Self;

    fn geometric(self, pose: Pose<T>) -> Self {
        self * pose.0
    }
}

impl<T, X> Transform<X> for Pose<T>
where
    pga::Motor<T>: Transform<X>,
{
    type Output = <pga::Motor<T> as Transform<X>>::Output;

    fn transform(self, x: X) -> Self::Output {
        Transform::transform(self.0, x)
    }
}

trait Located {
    fn position(self) -> u8;
}

impl Located for pga::Odd<f64> {
    fn position(self) -> u8 {
        7
    }
}

#[test]
fn other_crates_can_add_operands_and_readers() {
    let mut shift = pga::Motor::from_translation([1.0, 0.0, 0.0]);
    shift *= Pose(shift);
    assert_eq!(Pose(shift).transform(pga::Point::origin()).position(), Ok([2.0, 0.0, 0.0]));
    assert_eq!(pga::Odd::zero().position(), 7);
}

#[test]
fn an_ideal_norm_is_the_length_of_a_direction() {
    let (a, b) = (pga::Point::new([1.0, 1.0, 1.0]), pga::Point::new([4.0, 5.0, 1.0]));
    assert_eq!(((a - b).norm(), (a - b).ideal_norm()), (0.0, 5.0));
}

#[test]
fn a_multivector_is_indexed_by_blade_and_split_by_grade() {
    let mut x = 1.0 + 2.0 * e1 + 3.0 * e31;
    x[eo] = 4.0;
    let blade = <cga::Infinity<f64> as Element<f64>>::BLADES[0];
    x[blade] += 5.0;
    assert_eq!(
        [x[0], x["1"], x[e1], x["e13"], x[e13], x["eo"], x[ei]],
        [1.0, 1.0, 2.0, -3.0, -3.0, 4.0, 5.0]
    );
    assert_eq!((x.of_grade(2), x.of_grade(9)), ((3.0 * e31).into(), cga::Multivector::ZERO));
    assert_eq!((0..=5).map(|k| x.of_grade(k)).sum::<cga::Multivector<f64>>(), x);
}

#[test]
#[should_panic = "index it by `e13`"]
fn a_blade_that_is_stored_negated_is_no_index() {
    let _ = cga::Multivector::from(e1)[e31];
}

#[test]
#[should_panic = "is not a basis blade"]
fn a_sum_is_no_index() {
    let _ = cga::Multivector::from(e1)[e1 + e2];
}

#[test]
fn tiny_and_huge_numbers_get_an_exponent() {
    assert_eq!(
        (1e-300 * e1 - 2.5e70 * e2 + 1000.0 * e3).to_string(),
        "1e-300 e1 - 2.5e70 e2 + 1000 e3"
    );
    assert_eq!((1e-7_f32 * cga::basis32::e1).to_string(), "1e-7 e1");
    assert_eq!((1e23 + e12).to_string(), "1e+23 + 1 e12");
    assert_eq!(format!("{:.2}", 1e-9 * e1 + e2), "0.00 e1 + 1.00 e2");
}

#[test]
fn text_is_read_as_people_write_it() {
    let read =
        |text: &str| text.parse::<cga::Multivector<f64>>().map_err(|error| error.to_string());
    assert_eq!(
        read(" -e21+2*e1 \u{2212} .5 e31 + 1e-3 + e1 + -2eo"),
        Ok(e12 + 3.0 * e1 - 0.5 * e31 + 1e-3 - 2.0 * eo)
    );
    assert_eq!(read("2e1 e2 + 1e7 + 2e1o"), Ok(20.0 * e2 + 1e7 + 2.0 * (e1 ^ eo)));
    assert_eq!(read("0"), Ok(cga::Multivector::ZERO));
    for (text, expected) in [
        ("", "at byte 0: expected a number or a blade"),
        ("1 +", "at byte 3: expected a number or a blade"),
        ("2 *", "at byte 3: expected a blade"),
        ("2 e11", "at byte 2: this is not the name of a blade"),
        ("2 é", "at byte 2: this is not the name of a blade"),
        ("e1 e2", "at byte 3: expected `+`, `-` or the end"),
        ("1.2.3", "at byte 0: this is not a number"),
        ("1e999 e1", "at byte 0: this number is too large"),
        (
            "1e308 e1 + 1e308 e1",
            "at byte 17: the multiples of this blade add up to too large a number",
        ),
        ("1 + 3e12", "at byte 4: this could be a power of ten or a blade: write `2e+1` or `2 e1`"),
    ] {
        assert_eq!(read(text), Err(expected.to_owned()), "{text}");
    }
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn what_is_displayed_is_read_back(wide in any::<[f64; 32]>(), narrow in any::<[f32; 16]>(), power in 0..400) {
        let (wide, narrow) = (cga::Multivector::from(wide), pga::Multivector::from(narrow));
        prop_assert_eq!(wide.to_string().parse(), Ok(wide));
        prop_assert_eq!(narrow.to_string().parse(), Ok(narrow));
        let scalar = cga::Multivector::from(10_f64.powi(power - 100));
        prop_assert_eq!(scalar.to_string().parse(), Ok(scalar));
    }

    #[test]
    fn no_text_makes_the_reader_panic(text in "[-+*.e123oi é0-9]{0,12}") {
        if let Err(error) = text.parse::<cga::Multivector<f64>>() {
            prop_assert!(text.is_char_boundary(error.offset()));
        }
    }
}
