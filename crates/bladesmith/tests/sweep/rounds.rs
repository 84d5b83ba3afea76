//! Point pairs, circles and spheres.

use bladesmith::cga::*;
use bladesmith::{Float, Real};

use crate::exact::{Exact, circumcenter, exact, gap, number, sphere_center};
use crate::scene::{Scene, orders};

/// Judges a radius by its square, which is what a round holds.
#[track_caller]
fn check_ball<T: Real>(
    scene: &Scene<T>,
    (center, radius): (Exact, f64),
    found: (Result<[T; 3], Error>, Result<T, Error>),
) {
    scene.check_length(found.0.map(|x| center.gap(x)), scene.round());
    let miss = found.1.map(|x| (x.to_f64().powi(2) - radius * radius).abs() / scene.size);
    scene.check_length(miss, scene.round());
}

/// The ends, after checking that the masked form gives the same.
#[track_caller]
fn ends<T: Float>(pair: PointPair<T>) -> Result<[[T; 3]; 2], Error> {
    let ends = pair.ends();
    assert_eq!(pair.ends_masked(), ends.map_or(([[T::zero(); 3]; 2], false), |ends| (ends, true)));
    assert_eq!(pair.dual().ends(), ends);
    ends
}

sweep! {
    fn parameters_read_back<T>(scene) {
        let (axis, sizes) = (scene.direction(), scene.between(0.5, 1.5));
        let (c, u, r) = (scene.at(axis), axis.cross(scene.direction()).unit(), scene.length(sizes));
        let ball = (exact(c), r.to_f64());
        for pair in [PointPair::new(c, u.rounded(), r)?, PointPair::with_radius_squared(c, u.rounded(), r * r)?] {
            check_ball(scene, ball, (pair.center(), pair.radius()));
            scene.check(pair.direction().map(|x| u.gap(x)), scene.eps());
        }
        for circle in [Circle::new(c, u.rounded(), r)?, Circle::with_radius_squared(c, u.rounded(), r * r)?] {
            check_ball(scene, ball, (circle.center(), circle.dual().radius()));
            scene.check(circle.normal().map(|x| u.gap(x)), scene.eps());
        }
        for sphere in [Sphere::new(c, r)?, Sphere::with_radius_squared(c, r * r)?] {
            check_ball(scene, ball, (sphere.dual().center(), sphere.radius()));
        }
        let imaginary = Circle::with_radius_squared(c, u.rounded(), -r * r)?;
        let miss = imaginary.radius_squared().map(|x| gap(-number(r) * number(r), x) / scene.size);
        scene.check_length(miss, scene.round());
        assert!(scene.round() > 0.1 || imaginary.radius() == Err(Error::Imaginary), "{}", scene.name());
    }

    fn rounds_pass_through_their_points<T>(scene) {
        let [a, b, c, d] = scene.corners();
        for ([a, b], _) in orders([a, b]) {
            let (pair, half) = (PointPair::through(a, b)?, (exact(b) - exact(a)) * 0.5);
            check_ball(scene, (exact(a) + half, half.length().hi()), (pair.center(), pair.radius()));
            if scene.round() < 0.1 {
                scene.check_length(ends(pair).map(|[x, y]| exact(a).gap(x).max(exact(b).gap(y))), scene.round());
            }
        }
        let center = circumcenter([a, b, c].map(exact));
        let normal = (exact(b) - exact(a)).cross(exact(c) - exact(a)).unit();
        for ([a, b, c], sign) in orders([a, b, c]) {
            let circle = Circle::through(a, b, c)?;
            check_ball(scene, (center, center.gap(a)), (circle.center(), circle.radius()));
            scene.check(circle.normal().map(|x| (normal * sign).gap(x)), scene.eps());
            scene.check(Ok((circle.norm_squared().to_f64() + 1.0).abs()), scene.round());
            assert_eq!(circle.narrow(), Ok(circle), "{}", scene.name());
        }
        let (center, side) = (sphere_center([a, b, c, d].map(exact)), normal.dot(exact(d) - exact(a)).hi());
        for ([a, b, c, d], sign) in orders([a, b, c, d]) {
            let sphere = Sphere::through(a, b, c, d);
            check_ball(scene, (center, center.gap(a)), (sphere.and_then(Sphere::center), sphere.and_then(Sphere::radius)));
            assert!(sphere.iter().all(|sphere| sphere.dual().eo().to_f64() * side * sign > 0.0));
        }
    }

    fn shallow_rounds_hold_their_points<T>(scene) {
        let ([x, y, z], place) = (scene.axes(), scene.between(-0.9, 0.9));
        for sag in [16.0 * scene.flat(), scene.flat().sqrt()].into_iter().filter(|&sag| sag < 0.1) {
            let corners = [x, x * place + y * sag, x * -1.0].map(|p| scene.at(p));
            let radius = circumcenter(corners.map(exact)).gap(corners[0]) / scene.size;
            let bound = |radius: f64| scene.eps() * (radius + scene.ratio).powi(2) / radius;
            for ([a, b, c], _) in orders(corners) {
                let circle = Circle::through(a, b, c)?;
                assert_eq!(circle.narrow(), Ok(circle), "{}", scene.name());
                for corner in corners {
                    scene.check_length(circle.distance_to(Point::new(corner)).map(T::to_f64), bound(radius));
                }
            }
            let corners = [x, y, x * -1.0, x * (place * 0.5) - y * 0.2 + z * sag].map(|p| scene.at(p));
            let radius = sphere_center(corners.map(exact)).gap(corners[0]) / scene.size;
            for ([a, b, c, d], _) in orders(corners) {
                let sphere = Sphere::through(a, b, c, d)?;
                for corner in corners {
                    scene.check_length(sphere.distance_to(Point::new(corner)).map(T::to_f64), bound(radius));
                }
            }
        }
    }

    fn needles_hold_their_points<T>(scene) {
        let [x, y, _] = scene.axes();
        for width in [0.2, 0.05, 1e-2, 1e-4].into_iter().filter(|&width| width > 16.0 * scene.flat()) {
            let corners = [x * -0.5, x * 0.5, x * 0.5 + y * width].map(|p| scene.at(p));
            for ([a, b, c], _) in orders(corners).into_iter().filter(|_| scene.round() < 0.01) {
                let circle = Circle::through(a, b, c)?;
                for corner in corners {
                    scene.check_length(circle.distance_to(Point::new(corner)).map(T::to_f64), scene.round());
                }
            }
        }
    }

    fn degenerate_points_are_refused_in_any_order<T>(scene) {
        let [x, y, _] = scene.axes();
        for place in [scene.between(-1.0, 1.0), 0.999, 1.0] {
            for ([a, b, c], _) in orders([x, x * place, x * -1.0].map(|p| scene.at(p))) {
                assert_eq!(Circle::through(a, b, c), Err(Error::Degenerate), "{}", scene.name());
            }
            let sliver = x * place + y * 1e-3;
            for ([a, b, c, d], _) in orders([x, sliver, x * -1.0, y].map(|p| scene.at(p))) {
                assert_eq!(Sphere::through(a, b, c, d), Err(Error::Degenerate), "{}", scene.name());
            }
        }
    }

    fn rounds_measure<T>(scene) {
        let ([x, y, z], r) = (scene.axes(), scene.length(1.0));
        let (c, p) = (scene.at(y * 0.1), scene.at(x * 1.5 + z));
        let (point, offset, normal) = (Point::new(p), exact(p) - exact(c), exact(z.rounded::<T>()).unit());
        let (sphere, circle) = (Sphere::new(c, r)?, Circle::new(c, z.rounded(), r)?);
        for (outward, foot, distance) in [
            (offset, point.project_onto(sphere), point.distance_to(sphere)),
            (offset.across(normal), point.project_onto(circle), point.distance_to(circle)),
        ] {
            let nearest = exact(c) + outward.unit() * number(r);
            scene.check_length(foot.and_then(Point::position).map(|x| nearest.gap(x)), scene.round());
            scene.check_length(distance.map(|x| gap((exact(p) - nearest).length(), x)), scene.round());
        }
        let angle = (number(1.0) - offset.dot(offset) / (number(r) * number(r) * 2.0)).hi().acos();
        for ([a, b], _) in orders([sphere, Sphere::new(p, r)?]) {
            scene.check(a.angle_to(b).map(|x| gap(number(angle), x)), 2.0 * scene.round());
        }
    }

    fn tangents_touch_and_misses_miss<T>(scene) {
        let ([x, _, z], r) = (scene.axes(), scene.length(1.0));
        let (ball, contact) = (Sphere::new(scene.at(z), r)?, scene.at(z * 0.0));
        let (floor, rail) = (Plane::from_point_normal(contact, z.rounded())?, Line::new(contact, x.rounded())?);
        let (twin, of_two_rounds) = (Sphere::new(scene.at(z * -1.0), r)?, scene.round() * (scene.ratio + 2.0));
        // A ball that is vast beside both the unit and its contact's distance leaves no trace of its size.
        let is_traceable = scene.ratio >= 1.0 || scene.size <= if T::LANES == 8 { 10.0 } else { 1e3 };
        if is_traceable && scene.round() < 0.1 {
            let bound = scene.round().sqrt();
            scene.check_length(Ok(ends(rail & ball)?.map(|x| exact(contact).gap(x))[0]), bound);
            scene.check_length(Ok((floor & ball).radius()?.to_f64()), bound);
            scene.check_length((twin & ball).radius().map(|r| r.to_f64().powi(2) / scene.size), of_two_rounds);
            scene.check(Ok(gap(number(std::f64::consts::PI), twin.angle_to(ball)?)), 2.0 * bound);
        }
        let gap = (2.0 * scene.round()).max(1e-4);
        let (lifted, far) = (Sphere::new(scene.at(z * (1.0 + gap)), r)?, Sphere::new(scene.at(z * (1.0 + 4.0 * gap)), r)?);
        if gap < 1.0 {
            assert_eq!(ends(rail & lifted), Err(Error::Imaginary), "{}", scene.name());
            assert_eq!((floor & lifted).radius(), Err(Error::Imaginary), "{}", scene.name());
            assert!(gap < of_two_rounds / 4.0 || (twin & far).radius() == Err(Error::Imaginary), "{}", scene.name());
            assert_eq!(twin.angle_to(far), Err(Error::Imaginary), "{}", scene.name());
        }
    }

    fn joined_spheres_meet_or_say_why_not<T>(scene) {
        let k = scene.size;
        let ball = |x: f64, y: f64| {
            let corners = [[x + k, y, 0.0], [x, y + k, 0.0], [x - k, y, 0.0], [x, y, k]];
            let [a, b, c, d] = corners.map(|p| Point::new(p.map(T::from_f64)));
            a ^ b ^ c ^ d
        };
        let top = exact([0.5, 0.5, 0.5_f64.sqrt()]) * k;
        match ends(ball(0.0, 0.0) & ball(k, 0.0) & ball(0.0, k)) {
            Ok([a, b]) => scene.check_length(Ok(top.gap(a).min(top.gap(b))), 2.0 * scene.eps()),
            // The weight is the eleventh power of the size.
            Err(_) => assert!(T::LANES == 8 && !(1e-2..=1e2).contains(&k), "{}", scene.name()),
        }
        let miss = Line::new([0.0, 1.2 * k, 0.0].map(T::from_f64), [1.0, 0.0, 0.0].map(T::from_f64))? & ball(0.0, 0.0);
        assert!(ends(miss).is_err(), "{}", scene.name());
    }
}
