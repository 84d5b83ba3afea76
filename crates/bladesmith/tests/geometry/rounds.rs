use bladesmith::Error;
use bladesmith::cga::*;
use proptest::prelude::*;

use crate::vectors::*;

fn invert(p: Xyz, center: Xyz, radius: f64) -> Xyz {
    let offset = sub(p, center);
    add(center, scale(offset, radius * radius / dot(offset, offset)))
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn parameters_read_back([c, u] in [xyz(), xyz()], r in 0.1..3.0_f64, sign in prop_oneof![Just(1.0), Just(-1.0)]) {
        let square = sign * r * r;
        let pair = PointPair::with_radius_squared(c, u, square)?;
        let circle = Circle::with_radius_squared(c, u, square)?;
        let sphere = Sphere::with_radius_squared(c, square)?;
        close([pair.inner(pair), circle.inner(circle), -sphere.inner(sphere)], [sign; 3]);
        let (pair, circle, sphere) = (pair * 1e-120, circle * 1e120, sphere * -7.0);
        close((pair.center()?, pair.direction()?, pair.radius_squared()?), (c, unit(u), square));
        close((circle.center()?, circle.normal()?, circle.radius_squared()?), (c, unit(u), square));
        close((sphere.center()?, sphere.radius_squared()?), (c, square));
        close(circle.plane().normal()?, unit(u));
        prop_assert_eq!(circle.radius().err(), (sign < 0.0).then_some(Error::Imaginary));
    }

    #[test]
    fn tuned_f32_code_moves_vectors([axis, shift, c] in [xyz(), xyz(), xyz()], angle in -7.0..7.0, square in -2.0..2.0, weight in -2.0..2.0) {
        let motor = Motor::new(Rotation::from_axis_angle(axis, angle)?, shift);
        let moved = |vector: DualSphere<f64>| motor.cast::<f32>().transform(vector.cast::<f32>()).cast();
        let sphere = |center| DualSphere::with_radius_squared(center, square) * weight;
        let size = 1.0 + dot(c, c) + dot(shift, shift);
        within(moved(sphere(c)), sphere(add(rotate(c, axis, angle), shift)), 1e-6 * size);
        let plane = DualSphere::from_array_unchecked([c[0], c[1], c[2], 0.0, square]);
        within(moved(plane), motor.transform(plane), 1e-6 * size);
    }

    #[test]
    fn joins_have_the_orientation_of_their_points([a, b, c, d] in [xyz(), xyz(), xyz(), xyz()]) {
        let [pa, pb, pc, pd] = [a, b, c, d].map(Point::new);
        close((pa ^ pb).normalize()?, PointPair::through(a, b)?);
        close((pa ^ pb).ends()?, [a, b]);
        close((pa ^ pb).ends_masked().0, [a, b]);
        close((pa ^ pb ^ Infinity::unit()).normalize()?, Line::through(a, b)?);
        close((pa ^ pb ^ pc ^ Infinity::unit()).normalize()?, Plane::through(a, b, c)?);
        let (circle, sphere) = (Circle::through(a, b, c)?, Sphere::through(a, b, c, d)?);
        close((pa ^ pb ^ pc).normalize()?, circle);
        close((pa ^ pb ^ pc ^ pd).normalize()?, sphere);
        close(circle.normal()?, unit(cross(sub(b, a), sub(c, a))));
        close([a, b, c].map(|p| length(sub(p, circle.center().unwrap()))), [circle.radius()?; 3]);
        close([a, b, c, d].map(|p| length(sub(p, sphere.center().unwrap()))), [sphere.radius()?; 4]);
        let is_inside_positive = (Point::new(sphere.center()?) | sphere.dual()) > 0.0;
        prop_assert_eq!(is_inside_positive, dot(circle.normal()?, sub(d, a)) > 0.0);
    }

    #[test]
    fn rounds_meet([p, c, d, v] in [xyz(), xyz(), xyz(), xyz()]) {
        let (first, second) = (Sphere::new(c, length(sub(p, c)))?, Sphere::new(d, length(sub(p, d)))?);
        let (axis, u) = (unit(sub(d, c)), unit(v));
        let circle = first & second;
        close(circle.center()?, add(c, scale(axis, dot(sub(p, c), axis))));
        close(circle.radius()?, length(cross(sub(p, c), axis)));
        close(first.angle_to(second)?, dot(unit(sub(p, c)), unit(sub(p, d))).acos());
        let chord = 2.0 * dot(sub(c, p), u);
        let ends = [chord.min(0.0), chord.max(0.0)].map(|s| add(p, scale(u, s)));
        within((Line::new(p, v)? & first).ends()?, ends, 1e-9);
        let ends = (circle & Plane::from_point_normal(p, v)?).ends()?;
        prop_assert!(ends.iter().any(|&end| length(sub(end, p)) < 1e-8));
    }

    #[test]
    fn rounds_measure([p, c, n] in [xyz(), xyz(), xyz()], r in 0.1..3.0) {
        let (point, sphere, circle) = (Point::new(p), Sphere::new(c, r)?, Circle::new(c, n, r)?);
        let on_sphere = add(c, scale(unit(sub(p, c)), r));
        let on_circle = add(c, scale(unit(cross(n, cross(sub(p, c), n))), r));
        close((point.project_onto(sphere)?.position()?, point.distance_to(sphere)?), (on_sphere, length(sub(p, on_sphere))));
        close((point.project_onto(circle)?.position()?, point.distance_to(circle)?), (on_circle, length(sub(p, on_circle))));
    }

    #[test]
    fn inversion_follows_the_points([a, b, c, center] in [xyz(), xyz(), xyz(), xyz()], r in 0.5..3.0) {
        let (sphere, [x, y, z]) = (Sphere::new(center, r)?, [a, b, c].map(|p| invert(p, center, r)));
        close(sphere.invert(Point::new(a)).normalize()?, Point::new(x));
        close(sphere.invert(PointPair::through(a, b)?), PointPair::through(x, y)?);
        within(sphere.invert(Circle::through(a, b, c)?), Circle::through(x, y, z)?, 1e-9);
        within(sphere.invert(Line::through(a, b)?), Circle::through(x, y, center)?, 1e-9);
        close(sphere.invert(FlatPoint::new(a)).ends()?, [x, center]);
        let (ball, plane, circle) = (Sphere::new(b, 2.0)?, Plane::new(b, 1.0)?, Circle::new(b, c, 1.0)?);
        for side in [ball, plane.into()] {
            close(sphere.invert(Point::new(a)) | sphere.invert(side).dual(), Point::new(a) | side.dual());
        }
        close(sphere.invert(circle.dual()), sphere.invert(circle).dual());
        close(plane.reflect(circle.dual()), plane.reflect(circle).dual());
        close(plane.reflect(ball), Sphere::new(plane.reflect(Point::new(b)).position()?, 2.0)?);
    }
}

#[test]
fn bad_rounds_name_their_cause() -> Result<(), Error> {
    let (zero, x, y, z) = ([0.0; 3], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]);
    assert_eq!(Sphere::new(x, -1.0), Err(Error::NotPositive));
    assert_eq!(Circle::new(x, y, 0.0), Err(Error::NotPositive));
    assert_eq!(Circle::new(x, zero, 1.0), Err(Error::ZeroDirection));
    assert_eq!(Sphere::new([1e200; 3], 1.0), Err(Error::NotFinite));
    assert_eq!(PointPair::through(x, x), Err(Error::ZeroDirection));
    assert_eq!(Circle::through(zero, x, scale(x, 2.0)), Err(Error::Degenerate));
    assert_eq!(Sphere::through(zero, x, y, add(x, y)), Err(Error::Degenerate));
    assert_eq!(Circle::from(Line::new(x, y)?).center(), Err(Error::AtInfinity));
    assert_eq!(Sphere::from(Plane::new(x, 1.0)?).radius(), Err(Error::AtInfinity));
    assert_eq!(PointPair::from(FlatPoint::new(x)).ends(), Err(Error::AtInfinity));
    let (ball, ring) = (Sphere::new(zero, 1.0)?, Circle::new(zero, z, 1.0)?);
    let miss = Line::new(scale(x, 2.0), y)? & ball;
    assert_eq!((miss.ends(), miss.ends_masked()), (Err(Error::Imaginary), ([zero; 2], false)));
    assert_eq!(ball.invert(Point::origin()).position(), Err(Error::AtInfinity));
    assert_eq!(Point::origin().project_onto(ball), Err(Error::Degenerate));
    assert_eq!(Point::new(z).project_onto(ring), Err(Error::Degenerate));
    assert_eq!(Point::new(z).distance_to(ring), Ok(2_f64.sqrt()));
    assert_eq!(ball.angle_to(Sphere::new(scale(x, 5.0), 1.0)?), Err(Error::Imaginary));
    Ok(())
}

#[test]
fn tangents_touch_whatever_the_rounding() -> Result<(), Error> {
    for k in 1..200 {
        let (center, outward) =
            (scale([0.3, -0.2, 0.1], f64::from(k % 7)), unit([1.0, f64::from(k), 3.0]));
        let contact = add(center, scale(outward, 0.7));
        let tangent = Line::new(contact, cross(outward, [1.0, 1.0, 0.0]))?;
        within((tangent & Sphere::new(center, 0.7)?).ends()?, [contact; 2], 1e-6);
    }
    Ok(())
}

#[test]
fn a_small_sphere_is_not_a_point() {
    let vector = |center, radius_squared| {
        Vector::from(DualSphere::with_radius_squared(center, radius_squared))
    };
    assert!(Point::try_from(vector([1e3, 0.1, 0.0], 0.0)).is_ok());
    assert!(Point::try_from(vector([1e3, 0.1, 0.0], 1.0)).is_err());
    assert!(Point::try_from(vector([0.0; 3], 1e-10)).is_err());
}

#[test]
fn inversion_keeps_its_digits_near_the_centre() -> Result<(), Error> {
    let (mirror, near) = (Sphere::new([0.0; 3], 1.0)?, [1e-9, 2e-9, 0.0]);
    within(mirror.invert(Point::new(near)).position()?, [2e8, 4e8, 0.0], 1e-15);
    within(mirror.invert(Sphere::new([0.0; 3], 1e-9)?).radius()?, 1e9, 1e-15);
    within(mirror.invert(Circle::new([0.0; 3], near, 1e-9)?).radius()?, 1e9, 1e-15);
    Ok(())
}
