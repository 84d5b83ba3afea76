//! From duals and general types back to plain geometry.

use bladesmith::{Error, cga, pga};
use proptest::prelude::*;

use crate::vectors::*;

/// The point of the line through `p` along the unit `u` that is nearest to `to`.
fn foot(p: Xyz, u: Xyz, to: Xyz) -> Xyz {
    add(p, scale(u, dot(sub(to, p), u)))
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn sums_of_points_are_at_their_weighted_mean(a in xyz(), b in xyz(), w in 0.1..4.0_f64) {
        let mean = scale(add(a, scale(b, w)), 1.0 / (1.0 + w));
        let projective = -(pga::Point::new(a) + pga::Point::new(b) * w);
        let conformal = -(cga::Point::new(a) + cga::Point::new(b) * w);
        for found in [projective.position()?, conformal.position()?, conformal.center()?] {
            close(found, mean);
        }
        for (found, is_finite) in [projective.position_masked(), conformal.position_masked()] {
            close(found, mean);
            assert!(is_finite);
        }
    }

    #[test]
    fn dual_rounds_read_as_they_were_built(c in xyz(), n in xyz(), r in 0.1..3.0_f64) {
        let (u, ends) = (unit(n), [-r, r].map(|along| add(c, scale(unit(n), along))));
        let (pair, circle) = (cga::DualPointPair::new(c, n, r)?, cga::DualCircle::new(c, n, r)?);
        let sphere = cga::DualSphere::new(c, r)?;
        let (vector, quadvector) = (cga::Vector::from(sphere * -3.0), cga::Vector::from(sphere).undual());
        close((pair.center()?, pair.radius()?, pair.radius_squared()?), (c, r, r * r));
        close((circle.center()?, circle.radius()?, circle.radius_squared()?), (c, r, r * r));
        close((sphere.center()?, sphere.radius()?, sphere.radius_squared()?), (c, r, r * r));
        close((vector.center()?, vector.radius()?, vector.radius_squared()?), (c, r, r * r));
        close((quadvector.center()?, quadvector.radius()?, quadvector.radius_squared()?), (c, r, r * r));
        close([pair.direction()?, circle.normal()?, circle.plane().normal()?], [u; 3]);
        close([pair.ends()?, pair.ends_masked().0], [ends; 2]);
        close(circle.plane().distance()?, dot(c, u));
        close(cga::DualPointPair::through(ends[0], ends[1])?, pair);
        close(cga::Point::new(c) | sphere, r / 2.0);

        let pair = cga::DualPointPair::with_radius_squared(c, n, -r)?;
        let circle = cga::DualCircle::with_radius_squared(c, n, -r)?;
        close([pair.radius_squared()?, circle.radius_squared()?], [-r; 2]);
        assert_eq!([pair.radius(), circle.radius()], [Err(Error::Imaginary); 2]);
    }

    #[test]
    fn duals_pass_through_their_points(a in xyz(), b in xyz(), c in xyz(), d in xyz()) {
        let (sphere, circle) = (cga::DualSphere::through(a, b, c, d)?, cga::DualCircle::through(a, b, c)?);
        let (plane, line) = (cga::DualPlane::through(a, b, c)?, cga::DualLine::through(a, b)?);
        for p in [a, b, c] {
            within(length(sub(p, sphere.center()?)), sphere.radius()?, 1e-8);
            within(length(sub(p, circle.center()?)), circle.radius()?, 1e-8);
            close(plane.signed_distance_to(cga::Point::new(p))?, 0.0);
        }
        within(length(sub(d, sphere.center()?)), sphere.radius()?, 1e-8);
        close([plane.normal()?, circle.normal()?], [unit(cross(sub(b, a), sub(c, a))); 2]);
        close([line.direction()?, line.point()?], [unit(sub(b, a)), foot(a, unit(sub(b, a)), [0.0; 3])]);
    }

    #[test]
    fn flats_read_alike_in_every_type_that_holds_them(p in xyz(), n in xyz(), q in xyz()) {
        let (u, height) = (unit(n), dot(sub(q, p), unit(n)));
        let dual = cga::DualPlane::from_point_normal(p, n)?;
        let vector = pga::Vector::from_array([n[0], n[1], n[2], -dot(n, p)]);
        close(cga::DualPlane::new(n, dot(u, p))?, dual);
        close((dual.normal()?, dual.distance()?), (u, dot(u, p)));
        close((vector.normal()?, vector.distance()?), (u, dot(u, p)));
        close(dual.signed_distance_to(cga::Point::new(q))?, height);
        close(vector.signed_distance_to(pga::Point::new(q))?, height);
        close(cga::EuclideanVector::from(n).signed_distance_to(cga::Point::new(q))?, dot(q, u));
        close(pga::EuclideanVector::from(n).signed_distance_to(pga::Point::new(q))?, dot(q, u));

        let line = cga::DualLine::new(p, n)?;
        close([line.direction()?, line.point()?], [u, foot(p, u, [0.0; 3])]);
        close([cga::EuclideanBivector::from(n).direction()?, pga::EuclideanBivector::from(n).direction()?], [u; 2]);
        close([cga::DualPoint::new(p).position()?, cga::DualFlatPoint::new(p).position()?], [p; 2]);
    }

    #[test]
    fn one_word_takes_a_projective_formula_to_geometry(p in xyz(), n in xyz(), q in xyz()) {
        let (plane, line) = (pga::Plane::from_point_normal(q, n)?, pga::Line::new(q, n)?);
        let (point, u) = (pga::Point::new(p), unit(n));
        let shadow = sub(p, scale(u, dot(sub(p, q), u)));
        close(((plane | point) * plane).grade::<3>().position()?, shadow);
        close(((plane | point) * plane).narrow::<pga::Point<_>>()?.position()?, shadow);
        close(((line | point) * line).grade::<3>().position()?, foot(q, u, p));
        close((plane * point * plane).grade::<3>().position()?, add(q, mirror(sub(p, q), n)));
        // The formula as printed flips the plane, since a point squares to -1.
        let parallel = ((plane | point) * point).grade::<1>();
        close((parallel.normal()?, parallel.distance()?), (scale(u, -1.0), -dot(u, p)));
    }

    #[test]
    fn one_word_takes_a_conformal_formula_to_geometry(c in xyz(), n in xyz(), r in 0.5..3.0_f64) {
        for center in [c, [0.0; 3]] {
            let circle = cga::Circle::new(center, n, r)?;
            let reflected = circle * cga::Infinity::unit() * circle;
            close(reflected.grade::<1>().position()?, center);
            close(reflected.narrow::<cga::Point<_>>()?.position()?, center);

            let [v1, v2] = [-r, r].map(|along| {
                let center = add(center, scale(unit(n), along));
                cga::Point::new(center) - cga::Infinity::unit() * (r * r)
            });
            let meet = (v1 ^ v2).undual().narrow::<cga::Circle<_>>()?;
            close((meet.center()?, meet.radius()?), (center, r));
        }
    }
}

#[test]
fn what_lies_at_infinity_is_refused() {
    let [a, b] = [[1.0, 2.0, 3.0], [0.0, 1.0, 0.0]];
    let bisector = cga::Point::new(a) - cga::Point::new(b);
    let difference = pga::Trivector::from(pga::Direction::new(a));
    let ideal = pga::Vector::from_array([0.0, 0.0, 0.0, 1.0]);
    for read in [bisector.position(), bisector.center(), difference.position(), ideal.normal()] {
        assert_eq!(read, Err(Error::AtInfinity));
    }
    assert_eq!(difference.position_masked(), ([0.0; 3], false));
    assert_eq!((bisector * f64::NAN).radius(), Err(Error::NotFinite));
}
