//! What CGA and PGA have in common, run on both.

macro_rules! suite {
    ($algebra:ident, $meet_sign:literal) => {
        mod $algebra {
            use std::f64::consts::PI;

            use bladesmith::Error;
            use bladesmith::$algebra::*;
            use proptest::prelude::*;

            use crate::vectors::*;

            fn motor(axis: Xyz, angle: f64, shift: Xyz) -> Motor<f64> {
                Motor::new(Rotation::from_axis_angle(axis, angle).unwrap(), shift)
            }

            fn nearer(motor: Motor<f64>) -> Motor<f64> {
                if motor.scalar() < 0.0 { -motor } else { motor }
            }

            fn angles() -> impl Strategy<Value = f64> {
                prop_oneof![-7.0..7.0, (-20.0..0.0).prop_map(|e: f64| 10_f64.powf(e)), Just(0.0), Just(PI), Just(2.0 * PI)]
            }

            #[test]
            fn what_has_no_direction_says_so() {
                let zero = EuclideanVector::<f64>::zero();
                assert_eq!(zero.direction(), Err(Error::ZeroDirection));
                assert_eq!(zero.perpendicular().to_array(), [1.0, 0.0, 0.0]);
                assert_eq!(Screw::new([0.0; 3], [1.0; 3]).axis(), Err(Error::ZeroDirection));
                assert_eq!(Screw::new([1e-300; 3], [1e300; 3]).axis(), Err(Error::NotFinite));
            }

            proptest! {
                #![proptest_config(config())]

                #[test]
                fn vectors_cross_and_have_a_perpendicular_at_any_size([a, b] in [xyz(), xyz()], exponent in -310..300) {
                    close(EuclideanVector::from(a).cross(b.into()).to_array(), cross(a, b));
                    let resized = EuclideanVector::from(scale(a, 10_f64.powi(exponent / 2) * 10_f64.powi(exponent / 2)));
                    close(resized.direction()?, unit(a));
                    let across = resized.perpendicular().to_array();
                    close([length(across), dot(across, a)], [1.0, 0.0]);
                }

                #[test]
                fn a_screw_gives_back_its_axis([point, direction] in [xyz(), xyz()], pitch in -3.0..3.0) {
                    let moment = add(cross(point, direction), scale(direction, pitch));
                    let axis = Screw::new(direction, moment).axis()?;
                    close(axis.line, Line::new(point, direction)?);
                    close([axis.magnitude, axis.pitch], [length(direction), pitch]);
                }

                #[test]
                fn motors_move_as_rodrigues_says([axis, shift, p, v] in [xyz(), xyz(), xyz(), xyz()], angle in angles()) {
                    let (m, moved) = (motor(axis, angle, shift), add(rotate(p, axis, angle), shift));
                    let turned = rotate(v, axis, angle);
                    close(m.transform_point(p), moved);
                    close(apply(m.to_matrix(), p), moved);
                    close(m.transform(Point::new(p) * 2.0), Point::new(moved) * 2.0);
                    close(m.transform_vector(v), turned);
                    close(m.transform(Direction::new(v)).vector(), turned);
                    close(m.transform(Line::new(p, v)?), Line::new(moved, turned)?);
                    close(m.transform(Plane::from_point_normal(p, v)?), Plane::from_point_normal(moved, turned)?);
                    close((m.translation(), (-m).translation(), (-Translator::new(v)).translation()), (shift, shift, v));
                    close(m.inverse().transform_point(moved), p);
                }

                #[test]
                fn tuned_f32_code_agrees([a, b, c, d, p] in [xyz(), xyz(), xyz(), xyz(), xyz()], s in angles(), t in angles()) {
                    let (first, second) = (motor(a, s, b), motor(c, t, d));
                    within((first.cast::<f32>() * second.cast::<f32>()).cast(), first * second, 2e-6);
                    within(first.cast::<f32>().transform_point(p.map(|x| x as f32)).map(f64::from), first.transform_point(p), 3e-6);
                    close((first * second).transform_point(p), first.transform_point(second.transform_point(p)));
                }

                #[test]
                fn conversions_come_back([axis, shift] in [xyz(), xyz()], angle in angles()) {
                    let m = motor(axis, angle, shift);
                    within(Motor::from_matrix(m.to_matrix())?.to_matrix(), m.to_matrix(), 1e-14);
                    let ([x, y, z], (sin, cos)) = (unit(axis), (angle / 2.0).sin_cos());
                    close(m.rotation().to_quaternion(), [x * sin, y * sin, z * sin, cos]);
                    close(Motor::from_quaternion([x * sin, y * sin, z * sin, cos].map(|q| 3.0 * q), shift)?, m);
                    let (found_axis, found_angle) = m.rotation().to_axis_angle();
                    prop_assert!((0.0..=PI).contains(&found_angle));
                    within(motor(found_axis, found_angle, shift).to_matrix(), m.to_matrix(), 1e-14);
                }

                #[test]
                fn log_and_sqrt_undo_exp_and_squaring([axis, shift] in [xyz(), xyz()], angle in angles()) {
                    let m = motor(axis, angle, shift);
                    within(m.log().exp(), nearer(m), 1e-14);
                    within(m.sqrt() * m.sqrt(), nearer(m), 1e-14);
                    within(m.powf(0.5), m.sqrt(), 1e-14);
                    within(m.cast::<f32>().log().exp().cast::<f64>().to_matrix(), m.to_matrix(), 4e-6);
                    let drifted = Motor::new_unchecked(m * DualQuaternion::from_array([1.3, 0.0, 0.0, 0.0, 0.2, 0.0, 0.0, 0.0]));
                    within(drifted.normalize()?, m, 1e-14);
                    for scale in [1.0 + 5e-9, 1.01] {
                        within(Motor::from_array_unchecked(m.to_array().map(|x| scale * x)).log(), m.log(), 1e-14);
                    }
                }

                #[test]
                fn interpolation_follows_the_screw([p, v, a, b] in [xyz(), xyz(), xyz(), xyz()], angle in -3.1..3.1, slide in -2.0..2.0, t in -1.0..2.0) {
                    let (axis, start) = (Line::new(p, v)?, motor(a, 1.0, b));
                    let screw = |t: f64| Motor::about_line(axis, angle * t, slide * t).unwrap();
                    close(screw(t).transform_point(a), add(add(p, rotate(sub(a, p), v, angle * t)), scale(unit(v), slide * t)));
                    close(start.interpolate(-(screw(1.0) * start), t), screw(t) * start);
                    close(start.rotation().interpolate((screw(1.0) * start).rotation(), t), (screw(t) * start).rotation());
                    let [turn, advance] = screw(1.0).log().split()?;
                    close(turn.exp(), Motor::about_line(axis, angle, 0.0)?);
                    close(advance.exp(), Motor::about_line(axis, 0.0, slide)?);
                }

                #[test]
                fn the_rotation_between_directions_is_the_smallest([from, other] in [xyz(), xyz()], gap in angles()) {
                    let axis = cross(from, other);
                    for angle in [gap, PI - gap] {
                        let to = scale(rotate(from, axis, angle), 0.7);
                        let rotation = Rotation::between(from, to)?;
                        within(rotation.transform_vector(unit(from)), unit(to), 4e-15);
                        within(rotation.to_axis_angle().1, angle.sin().abs().atan2(angle.cos()), 1e-14);
                    }
                }

                #[test]
                fn flats_read_back([a, b, c] in [xyz(), xyz(), xyz()]) {
                    let (u, normal) = (unit(sub(b, a)), unit(cross(sub(b, a), sub(c, a))));
                    let (line, plane) = (Line::through(a, b)? * 1e-170, Plane::through(a, b, c)? * 1e170);
                    close((line.direction()?, line.point()?), (u, sub(a, scale(u, dot(a, u)))));
                    close((plane.normal()?, plane.distance()?), (normal, dot(normal, a)));
                    let line = Point::new(a).join(Direction::new(sub(b, a)));
                    close(line.normalize()?, Line::through(a, b)?);
                    close(Point::new(c).join(line).normalize()?, Plane::through(a, b, c)?);
                    close((Point::new(a) * -3.0).position()?, a);
                    close(Point::new(a).position_masked().0, a);
                }

                #[test]
                fn flats_meet([p, m, n, v] in [xyz(), xyz(), xyz(), xyz()]) {
                    let (first, second) = (Plane::from_point_normal(p, m)?, Plane::from_point_normal(p, n)?);
                    close(first.meet(second).normalize()?, Line::new(p, scale(cross(m, n), $meet_sign))?);
                    within(Line::new(add(p, v), v)?.meet(first).position()?, p, 1e-9);
                }

                #[test]
                fn flats_measure([p, q, u, v] in [xyz(), xyz(), xyz(), xyz()]) {
                    let (point, line, plane) = (Point::new(q), Line::new(p, u)? * 2.0, Plane::from_point_normal(p, u)? * 3.0);
                    let along = dot(sub(q, p), unit(u));
                    close(point.project_onto(line)?, Point::new(add(p, scale(unit(u), along))));
                    close(point.project_onto(plane)?, Point::new(sub(q, scale(unit(u), along))));
                    close(point.distance_to(Point::new(p))?, length(sub(p, q)));
                    close(line.distance_to(point)?, length(cross(sub(q, p), unit(u))));
                    close((plane.signed_distance_to(point)?, point.distance_to(plane)?), (along, along.abs()));
                    let (other, angle) = (Line::new(q, v)?, dot(unit(u), unit(v)).acos());
                    close(line.distance_to(other)?, dot(sub(q, p), unit(cross(u, v))).abs());
                    close(line.distance_to(Line::new(q, scale(u, -0.3))?)?, line.distance_to(point)?);
                    close((line.angle_to(other)?, plane.angle_to(Plane::new(v, 1.0)?)?), (angle, angle));
                    close(plane.angle_to(other)?, (PI / 2.0 - angle).abs());
                    let shadow = Line::new(sub(q, scale(unit(u), along)), cross(u, cross(v, u)))?;
                    close(other.project_onto(plane)?, shadow);
                }

                #[test]
                fn planes_reflect([p, n, q, v] in [xyz(), xyz(), xyz(), xyz()]) {
                    let (plane, image, turned) = (Plane::from_point_normal(p, n)?, add(p, mirror(sub(q, p), n)), mirror(v, n));
                    close(plane.reflect(Point::new(q)), Point::new(image));
                    close(plane.reflect(Direction::new(v)), Direction::new(turned));
                    close(plane.reflect(Line::new(q, v)?), Line::new(image, turned)?);
                    close(plane.reflect(Plane::from_point_normal(q, v)?), Plane::from_point_normal(image, turned)?);
                }
            }

            #[test]
            fn bad_input_names_its_cause() {
                let (zero, x, y) = ([0.0; 3], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0]);
                assert_eq!(Line::new(x, zero), Err(Error::ZeroDirection));
                assert_eq!(Line::through(x, x), Err(Error::ZeroDirection));
                assert_eq!(Line::new([f64::NAN; 3], x), Err(Error::NotFinite));
                assert_eq!(Plane::new(x, f64::INFINITY), Err(Error::NotFinite));
                assert_eq!(Plane::through([0.1, 0.2, 0.3], [0.2, 0.4, 0.6], [0.7, 1.4, 2.1]), Err(Error::Degenerate));
                assert_eq!(Rotation::from_axis_angle(zero, 1.0), Err(Error::ZeroDirection));
                assert_eq!(Rotation::from_quaternion([0.0; 4]), Err(Error::ZeroNorm));
                assert_eq!(Motor::from_array_unchecked([0.0; 8]).normalize(), Err(Error::ZeroNorm));
                let (wall, line) = (Plane::new(x, 1.0).unwrap(), Line::new(zero, y).unwrap());
                assert_eq!(wall.meet(Plane::new(x, 2.0).unwrap()).direction(), Err(Error::AtInfinity));
                assert_eq!(wall.meet(line).position(), Err(Error::AtInfinity));
                assert_eq!(wall.meet(line).position_masked(), (zero, false));
                assert_eq!(Line::new(zero, x).unwrap().project_onto(wall), Err(Error::Degenerate));
                let translation = Screw::new(zero, x);
                assert_eq!(translation.split(), Ok([Screw::zero(), translation]));
            }

            #[test]
            fn only_rigid_matrices_are_motors() {
                for (row, column, value) in [(0, 0, 1.001), (0, 0, -1.0), (0, 1, 0.01), (3, 0, 0.01), (3, 3, 2.0)] {
                    let mut matrix = Motor::<f64>::identity().to_matrix();
                    matrix[row][column] = value;
                    assert_eq!(Motor::from_matrix(matrix), Err(Error::NotRigid));
                }
                let rounded = motor([1.0, 2.0, 3.0], 2.0, [0.0; 3]).to_matrix().map(|row| row.map(|x| (x * 1e5).round() / 1e5));
                within(Motor::from_matrix(rounded).unwrap().to_matrix(), rounded, 2e-5);
            }

            #[test]
            fn narrowing_checks_blades_and_promises() {
                let (a, b) = (Line::new([0.0; 3], [1.0, 0.0, 0.0]).unwrap(), Line::new([0.0, 0.0, 1.0], [0.0, 1.0, 0.0]).unwrap());
                assert_eq!(Line::try_from(a + a), Ok(a * 2.0));
                assert_eq!(Line::try_from(a + b), Err(Error::NotOfType { expected: "Line" }));
                let m = motor([1.0, 2.0, 3.0], 1.0, [1e6, 0.0, 0.0]);
                assert_eq!(Motor::try_from(m * 1.0), Ok(m));
                assert!(Motor::try_from(m * 1.000_001).is_err() && Rotation::try_from(m).is_err());
                assert_eq!(Motor::try_from(m * f64::NAN), Err(Error::NotFinite));
            }

            #[test]
            fn motors_are_plain_bytes_and_print_by_blade() {
                let m = Motor::from_translation([2.0_f32, 0.0, -1.0]);
                assert_eq!(bytemuck::cast::<_, [f32; 8]>(m), m.to_array());
                let rotation = Quaternion::from_array([-0.5, 0.0, -0.25, 1.0]);
                assert_eq!(format!("{rotation}"), "-0.5 - 0.25 e31 + 1 e12");
                assert_eq!(format!("{rotation:.2} | {}", Screw::<f32>::zero()), "-0.50 - 0.25 e31 + 1.00 e12 | 0");
                assert_eq!(format!("{rotation:?}"), "Quaternion { scalar: -0.5, e23: 0.0, e31: -0.25, e12: 1.0 }");
            }
        }
    };
}

suite!(cga, -1.0);
suite!(pga, 1.0);

#[test]
fn the_two_algebras_convert_to_each_other() -> Result<(), bladesmith::Error> {
    use bladesmith::{cga, pga};

    use crate::vectors::close;

    let (p, v) = ([1.0, -2.0, 0.5], [0.3, 0.4, -1.2]);
    close(cga::Line::from(pga::Line::new(p, v)?), cga::Line::new(p, v)?);
    close(pga::Line::from(cga::Line::new(p, v)?), pga::Line::new(p, v)?);
    close(cga::Plane::from(pga::Plane::new(v, 2.0)?), cga::Plane::new(v, 2.0)?);
    close(pga::Plane::from(cga::Plane::new(v, 2.0)?), pga::Plane::new(v, 2.0)?);
    close(cga::Point::from(pga::Point::new(p) * 2.0), cga::Point::new(p) * 4.0);
    close(pga::Point::from(cga::Point::new(p)), pga::Point::new(p));
    close(cga::FlatPoint::from(pga::Point::new(p)), cga::FlatPoint::new(p));
    let motor = pga::Motor::new(pga::Rotation::from_axis_angle(v, 1.0)?, p);
    close(cga::Motor::from(motor).transform_point(v), motor.transform_point(v));
    close(cga::Screw::from(motor.log()), cga::Motor::from(motor).log());
    Ok(())
}
