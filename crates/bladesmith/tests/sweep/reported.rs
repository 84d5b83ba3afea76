//! Inputs that users have met, each with its right value.

use bladesmith::cga::*;
use bladesmith::pga;

const Z: [f32; 3] = [0.0, 0.0, 1.0];

#[test]
fn narrowing_drops_no_geometry() -> Result<(), Error> {
    let refused = |expected| Some(Error::NotOfType { expected });
    assert_eq!(Plane::try_from(Sphere::new([200.0_f32, 0.0, 0.0], 50.0)?).err(), refused("Plane"));
    assert_eq!(Plane::try_from(Sphere::new([1e5, 0.0, 0.0], 25e3)?).err(), refused("Plane"));
    assert_eq!(Line::try_from(Circle::new([200.0, 0.0, 0.0], Z, 50.0)?).err(), refused("Line"));
    for radius in [10.0, 1.0] {
        let ball = Sphere::new([100.0_f32, 0.0, 0.0], radius)?;
        assert_eq!(Point::try_from(ball.dual()).err(), refused("Point"));
    }
    let turn = Motor::new(Rotation::from_axis_angle(Z, 1_f32.to_radians())?, [1000.0, 0.0, 0.0]);
    assert_eq!(Translator::try_from(turn).err(), refused("Translator"));
    let grow = Similarity::new(1.02_f32, Rotation::identity(), [1000.0, 0.0, 0.0])?;
    assert_eq!(Motor::try_from(grow).err(), refused("Motor"));
    Ok(())
}

#[test]
fn only_a_point_beyond_the_horizon_is_a_direction() {
    let difference = pga::Point::new([1.0, 2.0, 3.0]) * 0.1 * 3.0 - pga::Point::origin() * 0.3;
    assert!(difference.e123() != 0.0 && difference.narrow::<pga::Direction<f64>>().is_ok());
    assert!(Point::new([1e3_f32, 0.0, 0.0]).narrow::<Infinity<f32>>().is_err());
}

#[test]
fn a_far_flat_of_tiny_weight_is_not_at_infinity() -> Result<(), Error> {
    let far = [0.0, 2_f64.powi(50), 0.0];
    assert_eq!((pga::Point::new(far) * 2_f64.powi(-200)).position(), Ok(far));
    let circle = Circle::from(Line::new(far, [1.0, 0.0, 0.0])?);
    assert_eq!(plain::Object::from_blade(circle, plain::LocalFrame::WORLD)?.anchor(), far);
    Ok(())
}

#[test]
fn constant_velocity_prediction_follows_the_power() -> Result<(), Error> {
    macro_rules! run {
        ($float:ty, $steps:literal, $bound:literal) => {
            let turn = pga::Rotation::from_axis_angle([0.3, -0.5, 0.8], 0.01)?;
            let step = pga::Motor::<$float>::new(turn, [0.01, 0.0, 0.0]);
            let next = |(a, b): (pga::Motor<$float>, _), _| (b, b * (a.inverse() * b));
            let (_, last) = (1..$steps).fold((pga::Motor::identity(), step), next);
            let miss = last - step.powf($steps as $float);
            assert!(miss.to_array().iter().all(|x| x.abs() < $bound), "{miss:?}");
        };
    }
    run!(f32, 20, 2e-5);
    run!(f64, 50, 1e-12);
    run!(f64, 5000, 1e-9);
    Ok(())
}

#[test]
fn lines_from_decimal_points_are_parallel() -> Result<(), Error> {
    for x in [0.0_f64, 10.0, 100.0, 1e4] {
        let a = pga::Line::through([x + 0.1, x + 0.2, 0.0], [x + 0.2, x + 0.4, 0.0])?;
        let b = pga::Line::through([x + 0.3, x + 0.1, 1.0], [x + 0.6, x + 0.7, 1.0])?;
        let c = pga::Line::through([x + 2.1, x - 0.8, 0.0], [x + 2.4, x - 0.2, 0.0])?;
        let bound = 1e-14 * (1.0 + x) * (1.0 + x);
        assert!((a.distance_to(b)? - 1.05_f64.sqrt()).abs() < bound);
        assert!((a.distance_to(c)? - 5_f64.sqrt()).abs() < bound);
    }
    let rail = Line::new([0.0; 3], [1.0, 0.0, 0.0])?;
    assert_eq!(rail.distance_to(Line::new([0.0, 5.0, 1.0], [1.0, 1e-9, 0.0])?), Ok(1.0));
    Ok(())
}

#[test]
fn a_shallow_arc_holds_its_middle() -> Result<(), Error> {
    macro_rules! run {
        ($float:ident, $z:literal) => {
            let middle: [$float; 3] = [0.6, 0.7, $z];
            let circle = Circle::through([0.0; 3], middle, [1.2, 1.4, 1.6])?;
            assert!(
                circle.distance_to(Point::new(middle))?
                    <= 4.0 * $float::EPSILON * circle.radius()?
            );
        };
    }
    run!(f32, 0.801);
    run!(f64, 0.80000001);
    Ok(())
}

#[test]
fn a_ball_of_any_size_rests_on_the_floor() -> Result<(), Error> {
    macro_rules! run {
        ($float:ident) => {
            let floor = Plane::<$float>::new([0.0, 0.0, 1.0], 0.0)?;
            let rail = Line::new([0.0; 3], [1.0, 0.0, 0.0])?;
            for radius in [1e-3, 10.0, 1234.5, 1e6] {
                for x in [0.0, 1e-3, 0.1, 500.1] {
                    let (ball, bound) =
                        (Sphere::new([x, 0.0, radius], radius)?, 4.0 * $float::EPSILON.sqrt() * x);
                    assert!((floor & ball).radius()? <= bound);
                    assert!((rail & ball).ends()?.iter().all(|end| (end[0] - x).abs() <= bound));
                }
            }
        };
    }
    run!(f32);
    run!(f64);
    let table = Plane::new([0.0, 0.0, 1.0], 0.75)?;
    for k in 1..50 {
        let radius = 1e4 * f64::from(k) + 0.125;
        assert!((table & Sphere::new([0.1, 0.0, 0.75 + radius], radius)?).radius()? < 1e-2);
    }
    Ok(())
}

#[test]
fn a_wide_miss_far_away_is_a_miss() -> Result<(), Error> {
    let pair = Line::new([1000.0, 1.5, 0.0], Z)? & Sphere::new([1000.0, 0.0, 0.0], 1.0)?;
    assert_eq!((pair.ends(), pair.ends_masked().1), (Err(Error::Imaginary), false));
    for x in [0.0_f32, 100.0] {
        let [a, b] = [Sphere::new([x, 0.0, 0.0], 1.0)?, Sphere::new([x + 3.0, 0.0, 0.0], 1.0)?];
        assert_eq!(a.angle_to(b), Err(Error::Imaginary));
    }
    Ok(())
}

#[test]
fn tiny_rounds_keep_their_size_or_say_so() -> Result<(), Error> {
    for k in [1e-10_f32, 1e-15, 1e-20, 1e-30, 1e-36] {
        let [a, b, c, d] = [[k, 0.0, 0.0], [0.0, k, 0.0], [-k, 0.0, 0.0], [0.0, 0.0, k]];
        for radius in [
            Circle::through(a, b, c)?.radius()?,
            Sphere::through(a, b, c, d)?.radius()?,
            PointPair::through(c, a)?.ends()?[1][0],
            Circle::new(a, Z, k)?.radius()?,
            Sphere::new(a, k)?.center()?[0],
        ] {
            assert!((radius / k - 1.0).abs() < 1e-6, "{radius:e} for {k:e}");
        }
        let joined = Point::new(a) ^ Point::new(c);
        assert!(
            joined
                .radius()
                .map_or_else(|error| error == Error::Underflow, |r| (r / k - 1.0).abs() < 1e-6)
        );
    }
    assert_eq!(Sphere::new([0.0; 3], 1e-30_f32)?.radius_squared(), Err(Error::Underflow));
    assert_eq!(Sphere::new([0.0; 3], 1e-40_f32), Err(Error::Underflow));
    let faint = pga::Point::new([0.3_f32, 0.0, 0.0]) * 1e-44;
    assert_eq!((faint.position(), faint.position_masked().1), (Err(Error::Underflow), false));
    Ok(())
}

#[test]
fn a_circle_through_vast_points_does_not_overflow() -> Result<(), Error> {
    for k in (20..60).map(|exponent| 2_f32.powi(exponent)) {
        let radius = Circle::through([0.0; 3], [k, k, 0.0], [-k, k, 0.0])?.radius()?;
        assert!((radius / k - 1.0).abs() < 1e-6, "{radius:e} for {k:e}");
    }
    Ok(())
}

#[test]
fn a_matrix_with_four_decimals_is_a_rotation() -> Result<(), Error> {
    let matrix =
        [[0.1389, -0.527, -0.8384], [0.9643, 0.2649, -0.0068], [0.2256, -0.8075, 0.5449_f64]];
    assert!((Rotation::from_matrix(matrix)?.to_axis_angle().1 - 1.596_468).abs() < 1e-4);
    Ok(())
}

#[test]
fn no_checked_constructor_takes_nan() {
    for bad in [f64::NAN, f64::INFINITY] {
        let (p, [x, y, z]) = ([0.0, bad, 0.0], [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]]);
        let (turn, axis) = (Rotation::identity(), Line::new(x, y).unwrap());
        let mut errors = vec![
            Similarity::new(2.0, turn, p).err(),
            Similarity::new(bad, turn, x).err(),
            Similarity::new(2.0, Rotation::from_array_unchecked([bad; 4]), x).err(),
            Similarity::identity().interpolate(Similarity::identity(), bad).err(),
            Dilator::new(bad).err(),
            Motor::from_quaternion([0.0, 0.0, 0.0, 1.0], p).err(),
            Motor::from_axis_angle(x, bad).err(),
            Motor::about_line(axis, 1.0, bad).err(),
            Rotation::from_euler(EulerOrder::XYZ, p).err(),
            Plane::new(x, bad).err(),
            Sphere::new(x, bad).err(),
            Sphere::new(p, 1.0).err(),
            Sphere::with_radius_squared(p, 1.0).err(),
        ];
        for ([a, b], _) in crate::scene::orders([p, x]) {
            errors.extend([
                Line::new(a, b).err(),
                Line::through(a, b).err(),
                Plane::from_point_normal(a, b).err(),
            ]);
            errors.extend([PointPair::new(a, b, 1.0).err(), PointPair::through(a, b).err()]);
            errors.extend([Circle::new(a, b, 1.0).err(), Rotation::between(a, b).err()]);
        }
        for ([a, b, c], _) in crate::scene::orders([p, x, y]) {
            errors.extend([Plane::through(a, b, c).err(), Circle::through(a, b, c).err()]);
            errors.extend([Sphere::through(a, b, z, c).err(), Motor::look_at(a, b, c).err()]);
            errors.push(Rotation::from_matrix([a, b, c]).err());
        }
        assert!(errors.iter().all(|&error| error == Some(Error::NotFinite)), "{errors:?}");
    }
}
