//! Points, lines and planes, in both algebras.

macro_rules! flats {
    ($algebra:ident) => {
        mod $algebra {
            use bladesmith::$algebra::*;

            use crate::exact::{exact, gap, number};
            use crate::scene::orders;

            sweep! {
                fn lines_hold_their_points<T>(scene) {
                    let [a, b, p, _] = scene.corners();
                    for ([a, b], _) in orders([a, b]) {
                        let along = (exact(b) - exact(a)).unit();
                        for line in [Line::through(a, b)?, Line::new(b, (along * scene.size).rounded())?] {
                            let foot = exact(p) - (exact(p) - exact(a)).across(along);
                            let point = Point::new(p);
                            scene.check(line.direction().map(|x| along.gap(x)), scene.eps());
                            scene.check_length(line.point().map(|x| exact(a).across(along).gap(x)), scene.flat());
                            scene.check_length(point.project_onto(line)?.position().map(|x| foot.gap(x)), scene.flat());
                            scene.check_length(line.distance_to(point).map(|x| gap((foot - exact(p)).length(), x)), scene.flat());
                        }
                    }
                }

                fn planes_hold_their_points<T>(scene) {
                    let [a, b, c, p] = scene.corners();
                    let normal = (exact(b) - exact(a)).cross(exact(c) - exact(a)).unit();
                    for ([a, b, c], sign) in orders([a, b, c]) {
                        let (normal, point) = (normal * sign, Point::new(p));
                        let (distance, height) = (normal.dot(exact(a)), normal.dot(exact(p) - exact(a)));
                        for plane in [
                            Plane::through(a, b, c)?,
                            Plane::from_point_normal(b, (normal * scene.size).rounded())?,
                            Plane::new(normal.rounded(), T::from_f64(distance.hi()))?,
                        ] {
                            let foot = exact(p) - normal * height;
                            scene.check(plane.normal().map(|x| normal.gap(x)), scene.eps());
                            scene.check_length(plane.distance().map(|x| gap(distance, x)), scene.flat());
                            scene.check_length(plane.signed_distance_to(point).map(|x| gap(height, x)), scene.flat());
                            scene.check_length(point.project_onto(plane)?.position().map(|x| foot.gap(x)), scene.flat());
                        }
                    }
                }

                fn thin_triangles_are_held_and_collinear_points_refused<T>(scene) {
                    let ([x, y, _], place) = (scene.axes(), scene.between(-0.999, 0.999));
                    for ([a, b, c], _) in orders([x, x * place, x * -1.0].map(|p| scene.at(p))) {
                        assert_eq!(Plane::through(a, b, c), Err(Error::Degenerate), "{}", scene.name());
                    }
                    let corners = [x, x * place + y * (4.0 * scene.flat()), x * -1.0].map(|p| scene.at(p));
                    for ([a, b, c], _) in orders(corners) {
                        let plane = Plane::through(a, b, c)?;
                        for corner in corners {
                            scene.check_length(plane.distance_to(Point::new(corner)).map(T::to_f64), scene.flat());
                        }
                    }
                }

                fn skew_lines_have_their_distance_and_angle<T>(scene) {
                    let ([x, y, z], angle) = (scene.axes(), scene.between(0.3, 2.8));
                    let (a, b) = (scene.at(x * 0.5), scene.at(z));
                    let (u, v) = (x.rounded::<T>(), x.turned(z, angle).rounded::<T>());
                    let distance = (exact(b) - exact(a)).dot(exact(u).cross(exact(v)).unit()).abs();
                    for ([first, second], _) in orders([Line::new(a, u)?, Line::new(b, v)?]) {
                        scene.check_length(first.distance_to(second).map(|x| gap(distance, x)), scene.flat());
                        scene.check(first.angle_to(second).map(|x| gap(number(angle), x)), scene.eps());
                    }
                    let (ramp, floor) = (Line::new(a, y.turned(x, 0.4).rounded())?, Plane::from_point_normal(a, z.rounded())?);
                    scene.check(ramp.angle_to(floor).map(|x| gap(number(0.4), x)), scene.eps());
                    scene.check(ramp.project_onto(floor)?.direction().map(|x| y.gap(x)), scene.eps());
                    let hit = ramp.meet(floor);
                    scene.check_length(hit.position().map(|x| exact(a).gap(x)), scene.flat());
                    assert_eq!(hit.position_masked(), (hit.position()?, true));
                }

                fn parallel_lines_are_a_gap_apart<T>(scene) {
                    let [x, y, _] = scene.axes();
                    let first = Line::through(scene.at(x * -0.3), scene.at(x * 0.6))?;
                    let second = Line::through(scene.at(y + x * 0.9), scene.at(y - x * 0.2))?;
                    // Further out, rounding turns the lines by so much that they cross within the scene.
                    if scene.round() < 0.5 {
                        for ([first, second], _) in orders([first, second]) {
                            scene.check_length(first.distance_to(second).map(|x| gap(number(scene.size), x)), scene.round());
                        }
                    }
                }

                fn parallel_flats_meet_at_infinity<T>(scene) {
                    let [x, _, z] = scene.axes();
                    let floor = Plane::new(z.rounded(), T::from_f64(0.5))?;
                    let ceiling = Plane::new((z * scene.size * 3.0).rounded(), T::from_f64(2.0))?;
                    let hit = Line::new((z * 2.0).rounded(), x.rounded())?.meet(floor);
                    assert_eq!(floor.meet(ceiling).point(), Err(Error::AtInfinity), "{}", scene.name());
                    assert_eq!((hit.position(), hit.position_masked().1), (Err(Error::AtInfinity), false));
                    // With fused multiply-adds, the sine that rounding leaves can be far below `eps`.
                    let level = Plane::new([4.0 * T::EPSILON * T::EPSILON, 0.0, 1.0].map(T::from_f64), T::one())?;
                    let rail = Line::new([T::zero(); 3], [T::one(), T::zero(), T::zero()])?;
                    assert_eq!(rail.meet(level).position(), Err(Error::AtInfinity));
                    let post = Line::through(scene.at(x), (exact(scene.at(x)) + z * (scene.size * (1.0 + scene.ratio))).rounded())?;
                    assert_eq!(post.project_onto(floor), Err(Error::Degenerate), "{}", scene.name());
                }
            }
        }
    };
}

flats!(cga);
flats!(pga);
