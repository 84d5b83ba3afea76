use bladesmith::{Error, cga, frame, pga};
use proptest::array::{uniform4, uniform5, uniform6};
use proptest::prelude::*;

use crate::vectors::*;

fn identity<const N: usize>() -> [[f64; N]; N] {
    std::array::from_fn(|i| std::array::from_fn(|j| f64::from(i == j)))
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn reciprocal_frames_read_coordinates(rows in uniform5(uniform5(-1.0..1.0))) {
        let frame = rows.map(cga::Vector::from_array);
        let reciprocal = frame::reciprocal(&frame)?;
        within(frame.map(|x| reciprocal.map(|r| x | r)), identity(), 1e-9);
        let part = [frame[0], frame[1]];
        within(frame::matrix(&part, &frame::reciprocal(&part)?, |x| x), identity(), 1e-9);
    }

    #[test]
    fn pseudo_reciprocal_frames_need_no_metric(screws in uniform6(uniform6(-1.0..1.0)), planes in uniform4(uniform4(-1.0..1.0))) {
        let (screws, planes) = (screws.map(pga::Screw::from_array), planes.map(pga::Vector::from_array));
        prop_assert_eq!(frame::reciprocal(&screws), Err(Error::NotInvertible));
        let reciprocal: [pga::Screw<f64>; 6] = frame::pseudo_reciprocal(&screws)?;
        within(screws.map(|x| reciprocal.map(|p| (x ^ p).e0123())), identity(), 1e-9);
        let reciprocal: [pga::Trivector<f64>; 4] = frame::pseudo_reciprocal(&planes)?;
        within(planes.map(|x| reciprocal.map(|p| (x ^ p).e0123())), identity(), 1e-9);
    }

    #[test]
    fn the_matrix_of_a_motor_is_its_matrix([axis, shift] in [xyz(), xyz()], angle in -3.0..3.0) {
        let motor = pga::Motor::new(pga::Rotation::from_axis_angle(axis, angle)?, shift);
        let points = identity::<4>().map(pga::Trivector::from_array);
        let planes: [pga::Vector<f64>; 4] = frame::pseudo_reciprocal(&points)?;
        close(frame::pseudo_matrix(&points, &planes, |x| motor.transform(x)), motor.to_matrix());
        let axes = identity::<3>().map(pga::EuclideanVector::from_array);
        close(frame::matrix(&axes, &axes, |x| motor.rotation().transform(x)), motor.rotation().to_matrix());
    }
}

#[test]
fn dependent_frames_are_refused_at_any_scale() {
    let [a, b] = [[0.1, 0.2, 0.3], [0.7, -0.1, 0.4]].map(cga::EuclideanVector::from_array);
    assert_eq!(frame::reciprocal(&[a, b, a * 0.3 + b * 0.9]), Err(Error::NotInvertible));
    assert_eq!(frame::reciprocal(&[a, a * 0.0]), Err(Error::NotInvertible));
    assert!(frame::reciprocal(&[a * 1e-30, b * 1e30]).is_ok());
    let plane = [pga::Vector::from_array([1.0, 0.0, 0.0, 1.0])];
    assert_eq!(
        frame::pseudo_reciprocal::<_, _, pga::Direction<f64>, 1>(&plane),
        Err(Error::NotOfType { expected: "Direction" })
    );
}
