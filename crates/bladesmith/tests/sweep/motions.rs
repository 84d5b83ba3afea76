//! Rotations, motors and similarities.

use bladesmith::cga::{Dilator, Rotation, Rotor, Similarity, Sphere};

use crate::exact::{exact, gap, number};

macro_rules! motions {
    ($algebra:ident) => {
        mod $algebra {
            use bladesmith::$algebra::*;

            use crate::exact::{exact, gap, number};

            sweep! {
                fn rotations_read_back<T>(scene) {
                    let ([x, _, axis], angle) = (scene.axes(), T::from_f64(scene.between(0.1, 3.0)));
                    let (image, probe) = (x.turned(axis, angle.to_f64()), scene.direction());
                    let turn = Rotation::from_axis_angle((axis * scene.size).rounded(), angle)?;
                    let scaled = turn.to_quaternion().map(|x| x * scene.length(1.0));
                    let between = Rotation::between((x * scene.size).rounded(), image.rounded())?;
                    for (found, roundings) in [
                        (turn, 1.0),
                        (Rotation::from_quaternion(scaled)?, 1.0),
                        (Rotation::from_matrix(turn.to_matrix())?, 1.0),
                        (Rotation::from_euler(EulerOrder::ZYX, turn.to_euler(EulerOrder::ZYX))?, 1.0),
                        (between, 1.0 / (angle.to_f64() / 2.0).cos()),
                    ] {
                        let miss = probe.turned(axis, angle.to_f64()).gap(found.transform_vector(probe.rounded()));
                        scene.check(Ok(miss), roundings * scene.eps());
                    }
                    let found = turn.to_axis_angle();
                    scene.check(Ok(axis.gap(found.0) + gap(number(angle), found.1)), scene.eps());
                    for error in [-0.99e-4, 0.99e-4] {
                        let mut off = |x: T| x + T::from_f64(error * scene.between(-1.0, 1.0).signum());
                        let found = Rotation::from_matrix(turn.to_matrix().map(|row| row.map(&mut off)))?;
                        scene.check(Ok(image.gap(found.transform_vector(x.rounded()))), 3e-4);
                    }
                    let grown = turn.to_matrix().map(|row| row.map(|x| x * T::from_f64(1.0002)));
                    assert_eq!(Rotation::from_matrix(grown), Err(Error::NotRigid));
                }

                fn motors_move_points<T>(scene) {
                    let ([a, p, eye, _], axis) = (scene.corners(), scene.direction());
                    let (angle, slide) = (T::from_f64(scene.between(-3.0, 3.0)), scene.length(0.7));
                    let image = exact(a) + (exact(p) - exact(a)).turned(axis, angle.to_f64()) + axis * number(slide);
                    let motor = Motor::about_line(Line::new(a, axis.rounded())?, angle, slide)?;
                    for found in [
                        motor,
                        motor.normalize()?,
                        motor.inverse().inverse(),
                        Motor::from_matrix(motor.to_matrix())?,
                        Motor::from_quaternion(motor.rotation().to_quaternion(), motor.translation())?,
                    ] {
                        scene.check_length(Ok(image.gap(found.transform_point(p))), scene.flat());
                    }
                    let ahead = exact([0.0, 0.0, -1.0]) * (exact(p) - exact(eye)).length();
                    let view = Motor::look_at(eye, p, axis.rounded())?;
                    scene.check_length(Ok(ahead.gap(view.transform_point(p))), scene.flat());
                    let twist = Screw::new(axis.rounded(), (exact(a).cross(axis) + axis * number(slide)).rounded()).axis()?;
                    scene.check_length(twist.line.distance_to(Point::new(a)).map(T::to_f64), scene.flat());
                    scene.check_length(Ok(gap(number(slide), twist.pitch)), scene.flat());
                }

                fn feedback_keeps_a_motor<T>(scene) {
                    let (axis, shift) = (scene.direction(), scene.direction());
                    let step = Motor::new(Rotation::from_axis_angle(axis.rounded(), T::from_f64(0.01))?, scene.at(shift));
                    let (mut a, mut b, mut expected) = (Motor::identity(), step, exact(scene.at(shift)));
                    for _ in 1..50 {
                        (a, b) = (b, b * (a.inverse() * b));
                        expected = expected.turned(axis, T::from_f64(0.01).to_f64()) + exact(scene.at(shift));
                    }
                    // An error in the step is made again at each later one, on a path of 50 steps.
                    scene.check_length(Ok(expected.gap(b.translation()) / 50.0), scene.flat() * 50.0 * 2.0);
                }

                fn the_inverse_of_a_drifted_motor_is_exact<T>(scene) {
                    let [a, b, ..] = scene.corners();
                    let motor = Motor::new(Rotation::from_axis_angle(scene.direction().rounded(), T::one())?, a);
                    let drift = DualQuaternion::from_array([T::from_f64(1.1), T::zero(), T::zero(), T::zero(), b[0], T::zero(), T::zero(), T::zero()]);
                    let drifted = Motor::new_unchecked(motor * drift);
                    for one in [drifted.inverse() * drifted, drifted / drifted] {
                        let [w, x, y, z, lengths @ ..] = one.to_array().map(T::to_f64);
                        scene.check(Ok((w - 1.0).abs() + x.abs() + y.abs() + z.abs()), scene.eps());
                        scene.check_length(Ok(lengths.map(f64::abs).iter().sum()), scene.flat());
                    }
                }
            }
        }
    };
}

motions!(cga);
motions!(pga);

sweep! {
    fn similarities_hold_their_scale<T>(scene) {
        let (k, axis, shift) = (scene.length(1.3), scene.direction(), scene.direction());
        let bound = scene.eps() * k.to_f64().max(1.0 / k.to_f64());
        let dilator = Dilator::new(k)?;
        let map = Similarity::new(k, Rotation::from_axis_angle(axis.rounded(), T::one())?, scene.at(shift))?;
        for scale in [dilator.scale(), (-dilator).scale(), map.scale(), T::one() / dilator.inverse().scale()] {
            scene.check_length(Ok(gap(number(k), scale)), scene.eps());
        }
        let image = shift.turned(axis, 1.0) * number(k) + exact(scene.at(shift));
        scene.check_length(Ok(image.gap(map.transform_point(shift.rounded()))), scene.flat());
        assert_eq!((dilator.inverse(), map.inverse()), (dilator.reverse(), map.reverse()), "{}", scene.name());
        let product = map.motor() * dilator;
        scene.check_length(Ok(image.gap(product.transform_point(shift.rounded()))), bound * (scene.ratio + 2.0));
        assert_eq!([map.narrow(), product.narrow()], [Ok(map), Ok(product)], "{}", scene.name());
    }

    fn a_far_rotor_inverts_as_well_as_it_reverses<T>(scene) {
        let [a, b, ..] = scene.corners();
        let rotor = Rotor::new_unchecked(Sphere::new(a, scene.length(1.0))? * Sphere::new(b, scene.length(1.5))?);
        if scene.ratio >= 4.0 && scene.round() < 1.0 {
            assert_eq!(rotor.inverse(), rotor.reverse(), "{}", scene.name());
        } else if scene.ratio == 0.0 {
            let drifted = Rotor::new_unchecked(rotor * (Sphere::new(a, scene.length(2.0))? * T::from_f64(0.1) + T::one()));
            scene.check(Ok(gap(number(1.0), (drifted.inverse() * drifted).scalar())), 16.0 * scene.eps());
        }
        let masked = rotor.transform_point_masked(a);
        assert_eq!(rotor.transform_point(a).ok(), masked.1.then_some(masked.0));
    }
}
