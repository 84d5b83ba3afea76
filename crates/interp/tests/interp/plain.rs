//! Plain objects at every place and size.

use bladesmith_cga::plain::{AnyBlade, Kind, LocalFrame, Map, Object};
use bladesmith_cga::{Circle, Multivector, Rotor};
use bladesmith_interp::plain::{self, Cost, LocalRotor, Measure, Spline};
use bladesmith_interp::{Cause, Orientation, Scheme, thesis_cost};

use crate::splines::schemes;
use crate::support::{ORIGIN, Random, X, Xyz, Y, Z, assert_near};

pub const KINDS: [Kind; 6] =
    [Kind::Point, Kind::PointPair, Kind::Line, Kind::Circle, Kind::Plane, Kind::Sphere];

pub fn object(kind: Kind, center: [f64; 3], direction: [f64; 3], radius: f64) -> Object {
    let (at, heading) = (Xyz::from(center), Xyz::from(direction).normalize().unwrap());
    match kind {
        Kind::Point => Object::point(center),
        Kind::PointPair => Object::point_pair(
            (at - heading * radius).to_array(),
            (at + heading * radius).to_array(),
        ),
        Kind::Line => Object::line(center, direction),
        Kind::Circle => Object::circle(center, direction, radius),
        Kind::Plane => Object::plane(direction, at | heading),
        Kind::Sphere => Object::sphere(center, radius),
    }
    .unwrap()
}

pub fn random_object(kind: Kind, random: &mut Random) -> Object {
    object(kind, random.array(1.0), random.array(1.0), random.between(0.5, 2.0))
}

/// The difference of direction, of log radius, and of position about `center` in this unit.
pub fn miss(found: &Object, expected: &Object, center: [f64; 3], unit: f64) -> f64 {
    Cost::new(center, unit)
        .unwrap()
        .between(found, expected)
        .map_or(f64::INFINITY, |cost| 2.0 * cost.sqrt())
}

#[test]
fn geometry_survives_the_trip_through_a_unit_blade() {
    let mut random = Random::new(40);
    for kind in KINDS {
        let object = random_object(kind, &mut random);
        let blade = object.to_blade(LocalFrame::WORLD).unwrap();
        assert!(
            miss(&Object::from_blade(blade, LocalFrame::WORLD).unwrap(), &object, ORIGIN, 1.0)
                < 1e-14
        );
        let square = match blade {
            AnyBlade::Point(x) => x.inner(x) + 1.0,
            AnyBlade::PointPair(x) => x.inner(x),
            AnyBlade::Line(x) => x.inner(x),
            AnyBlade::Circle(x) => x.inner(x),
            AnyBlade::Plane(x) => -x.inner(x),
            AnyBlade::Sphere(x) => -x.inner(x),
        };
        assert_near(square, 1.0, 1e-14);
    }
}

#[test]
fn rotors_hold_for_tiny_rounds_far_from_each_other_and_from_the_origin() {
    use Kind::{Circle, Line, Plane, Point, PointPair, Sphere};
    let mut random = Random::new(41);
    let pairs = KINDS.map(|kind| (kind, kind));
    let mixed = [(Line, Circle), (Circle, Line), (Plane, Sphere), (Sphere, Plane)];
    for (from, to) in pairs.into_iter().chain(mixed) {
        for (offset, gap, radius) in [
            (0.0, 1.0, 1.0),
            (1e6, 1.0, 1.0),
            (0.0, 1e-30, 1e-30),
            (0.0, 1e30, 1e30),
            (0.0, 30.0, 1.0),
            (0.0, 1e3, 1.0),
            (0.0, 1.0, 1e-5),
            (0.0, 1e-6, 1.0),
        ] {
            for trial in 0..12 {
                let center = Xyz::from(random.array(offset));
                let [a, b] = [(from, 0.0), (to, gap)].map(|(kind, gap)| {
                    let (direction, step) = match trial % 2 {
                        0 => (random.array(1.0), random.array(gap)),
                        _ => (
                            [X, Z, [0.0, 0.0, -1.0]][random.between(0.0, 3.0) as usize],
                            [0.0, 0.0, gap],
                        ),
                    };
                    object(
                        kind,
                        (center + Xyz::from(step)).to_array(),
                        direction,
                        radius * random.between(0.5, 2.0),
                    )
                });
                let rotor = plain::rotor_between(&a, &b).unwrap();
                assert!(
                    rotor.motor().is_some()
                        || !(from == to && matches!(from, Point | Line | Plane))
                );
                let image = rotor.to_map().unwrap().transform_object(&a).unwrap();
                let error = miss(&image, &b, center.to_array(), f64::max(gap, radius));
                let tolerance = if from == PointPair || offset > 0.0 { 2e-9 } else { 2e-10 };
                assert!(error < tolerance, "{a:?} to {b:?} gave {image:?}, off by {error:e}");
            }
        }
    }
}

#[test]
fn a_similarity_is_precise_for_any_ratio_of_radii() {
    let [small, large] =
        [(X, 1e-9), (Y, 1e3)].map(|(at, radius)| Object::circle(at, at, radius).unwrap());
    for (from, to) in [(small, large), (large, small)] {
        let image = plain::trs_rotor(&from, &to)
            .unwrap()
            .to_map()
            .unwrap()
            .transform_object(&from)
            .unwrap();
        assert!(miss(&image, &to, ORIGIN, 1.0) < 1e-13, "{image:?}");
    }
}

#[test]
fn a_local_rotor_must_be_a_unit_at_any_scale() {
    let mut random = Random::new(45);
    for (size, ratio) in [(1.0, 1.0), (1e-30, 1.0), (1e30, 1.0), (1.0, 1e-12), (1.0, 1e12)] {
        let [a, b] = [1.0, ratio]
            .map(|k| object(Kind::Circle, random.array(size), random.array(1.0), k * size));
        let found = plain::rotor_between(&a, &b).unwrap();
        assert_eq!(LocalRotor::new(found.rotor(), found.origin()), Ok(found));
    }
    for factor in [0.0, 2.0, 1e200] {
        let cause =
            LocalRotor::new(Rotor::new_unchecked(random.rotor() * factor), X).unwrap_err().cause();
        assert_eq!(cause.to_string(), "the rotor must be of unit norm");
    }
}

#[test]
fn a_sphere_reaches_one_of_any_size() {
    let unit = Object::sphere(ORIGIN, 1.0).unwrap();
    for radius in [1e-100, 1e-20, 1e20, 1e100] {
        let to = Object::sphere([radius, 0.0, 0.0], radius).unwrap();
        for rotor in [plain::trs_rotor(&unit, &to), plain::rotor_between(&unit, &to)] {
            let image = rotor.unwrap().to_map().unwrap().transform_object(&unit).unwrap();
            assert!(miss(&image, &to, ORIGIN, radius) < 1e-14, "{image:?}");
        }
    }
}

#[test]
fn what_is_lost_to_rounding_or_out_of_range_is_not_given() {
    let speck = Object::sphere(ORIGIN, 1e-30).unwrap();
    let wall = Object::plane([0.3, 0.5, 0.7], 1.0).unwrap();
    assert_eq!(plain::rotor_between(&wall, &speck).unwrap_err().cause(), Cause::ZeroSize);
    let [near, far] = [1.0, 1e150].map(|radius| Object::sphere([1e200, 0.0, 0.0], radius).unwrap());
    assert_eq!(plain::trs_rotor(&near, &far).unwrap().to_matrix(), None);
}

#[test]
fn blends_follow_any_similarity() {
    let mut random = Random::new(42);
    for (scale, offset, tolerance) in [(1e-40, 0.0, 1e-11), (1e40, 0.0, 1e-11), (1.0, 1e5, 1e-8)] {
        let center = random.array(offset);
        let map = Map::identity()
            .scale(scale)
            .unwrap()
            .rotate(Y, 1.0)
            .unwrap()
            .translate(center)
            .unwrap();
        let moved = |object: &Object| map.transform_object(object).unwrap();
        for kind in KINDS {
            let first = random_object(kind, &mut random);
            let objects = [(); 6].map(|()| {
                plain::interpolate(&first, &random_object(kind, &mut random), 0.1).unwrap()
            });
            let check = |blend: &dyn Fn(&[Object]) -> Object| {
                let error = miss(
                    &blend(&objects.each_ref().map(moved)),
                    &moved(&blend(&objects)),
                    center,
                    scale,
                );
                assert!(error < tolerance, "{kind} at scale {scale}: {error:e}");
            };
            check(&|all| plain::average(all, None, Orientation::Unoriented).unwrap());
            check(&|all| plain::interpolate_along_rotor(&all[0], &all[1], 0.3).unwrap());
            for scheme in schemes() {
                check(&|all| Spline::new(scheme.clone(), all.to_vec()).unwrap().at(1.4).unwrap());
            }
        }
    }
}

#[test]
fn splines_agree_with_the_typed_ones() {
    let mut random = Random::new(43);
    let blades = [(); 6].map(|()| random.circle());
    let objects = blades.map(|blade| Object::from_blade(blade, LocalFrame::WORLD).unwrap());
    for scheme in schemes() {
        let typed = bladesmith_interp::Spline::new(&scheme, &blades).unwrap();
        let spline = Spline::new(scheme, objects.to_vec()).unwrap();
        assert_eq!((spline.end(), spline.at(0.0).unwrap()), (typed.end(), objects[0]));
        for t in [-0.7, 0.0, 0.3, 1.0, 1.9, typed.end(), 5.6] {
            let (blade, rate) = typed.at_with_derivative(t).unwrap();
            let expected = Object::from_blade(blade, LocalFrame::WORLD).unwrap();
            assert!(miss(&spline.at(t).unwrap(), &expected, ORIGIN, 1.0) < 1e-9);
            assert_near(
                spline.derivative_at(t, LocalFrame::WORLD).unwrap(),
                Multivector::from(rate),
                1e-9,
            );
        }
    }
    let points = (0..=3000).map(|k| Object::point([f64::from(k), 0.0, 0.0]).unwrap());
    let long = Spline::new(Scheme::bezier(), points.collect()).unwrap();
    assert_near(long.at(1234.5).unwrap().anchor(), [1234.5, 0.0, 0.0], 1e-13);
}

#[test]
fn a_tiny_round_keeps_its_radius_next_to_either_end() {
    let [a, b] = [ORIGIN, X].map(|center| Object::sphere(center, 1e-8).unwrap());
    let (step, share) = (2.0_f64.powi(-53), 2.0_f64.powi(-53) * 1e16);
    let blend = plain::interpolate(&a, &b, 1.0 - step).unwrap();
    assert_near(blend.radius_squared().unwrap() * 1e16, 1.0 - share, 1e-12);
}

#[test]
fn a_round_may_pass_through_a_flat() {
    let [a, b] =
        [1.0, -1.0].map(|side| Object::circle([side, 0.0, 0.0], [0.0, 0.0, side], 1.0).unwrap());
    assert_eq!(plain::mirror_object(&a, &b).unwrap().kind(), Kind::Line);
    let [a, b] = [1.0, -1.0].map(|side| Object::point_pair(ORIGIN, [side, 0.0, 0.0]).unwrap());
    assert_eq!(
        plain::mirror_object(&a, &b).unwrap_err().cause(),
        Cause::Algebra(bladesmith_cga::Error::AtInfinity)
    );
}

#[test]
fn shared_objects_are_found_far_away() {
    let [a, b] = [3.0, -3.0].map(|z| Object::circle([1e8, 0.0, z], Z, 4.0).unwrap());
    let expected = Object::sphere([1e8, 0.0, 0.0], 5.0).unwrap();
    assert!(miss(&plain::common_sphere(&a, &b).unwrap(), &expected, a.anchor(), 1.0) < 1e-14);
    let linked = Object::circle([1e8 + 4.0, 0.0, 3.0], Y, 4.0).unwrap();
    assert_near(
        plain::orthogonal_sphere(&a, &linked).unwrap().radius_squared().unwrap(),
        -12.0,
        1e-13,
    );
    let lines =
        [Object::line([1e8, 5.0, 0.0], X).unwrap(), Object::line([1e8, 0.0, 2.0], Y).unwrap()];
    assert_near(plain::nearest_point(&lines[0], &lines[1]).unwrap(), [1e8, 5.0, 1.0], 1e-15);
    assert_eq!(
        plain::nearest_point(&lines[0], &a).unwrap_err().to_string(),
        "object 1: this needs a line"
    );
}

#[test]
fn the_default_cost_ignores_origin_units_and_the_points_that_name_lines() {
    let mut random = Random::new(44);
    let map = Map::identity()
        .scale(25.4)
        .unwrap()
        .rotate(X, 2.0)
        .unwrap()
        .translate([1e5, 0.0, -3e4])
        .unwrap();
    for kind in KINDS {
        let objects = [(); 5].map(|()| random_object(kind, &mut random));
        let moved = objects.map(|original| {
            let moved = map.transform_object(&original).unwrap();
            let (Kind::Line, Some(direction)) = (kind, moved.direction()) else { return moved };
            let slid = Xyz::from(moved.anchor()) + Xyz::from(direction) * random.between(-1e4, 1e4);
            Object::line(slid.to_array(), direction).unwrap()
        });
        let costs = |all: &[Object]| {
            [1, 2, 3].map(|k| Cost::fitted(all).unwrap().between(&all[0], &all[k]).unwrap())
        };
        assert_near(costs(&moved), costs(&objects), 1e-10);
    }
    let pencil =
        [X, Y, Z, [1.0; 3]].map(|direction| Object::line([0.1, 0.2, 0.3], direction).unwrap());
    assert_near(
        Cost::fitted(&pencil).unwrap().between(&pencil[0], &pencil[1]).unwrap(),
        0.5,
        1e-12,
    );
}

#[test]
fn costs_have_their_formulas() {
    let cost = Cost::new(ORIGIN, 2.0).unwrap();
    let (a, b) =
        (Object::circle(ORIGIN, Z, 1.0).unwrap(), Object::circle([6.0, 0.0, 0.0], Y, 3.0).unwrap());
    assert_near(cost.between(&a, &b).unwrap(), (2.0 + 9.0 + 3.0_f64.ln().powi(2)) / 4.0, 1e-15);
    assert_eq!(cost.between(&a, &a.reversed()).unwrap(), 1.0);
    assert_eq!(
        cost.with_orientation(Orientation::Unoriented).between(&a, &a.reversed()).unwrap(),
        0.0
    );

    let line = Object::line(Y, [1.0, 0.0, 1.0]).unwrap();
    assert!(matches!(cost.between(&a, &line).unwrap_err().cause(), Cause::WrongKind { .. }));
    let halved =
        (Circle::new(ORIGIN, Z, 0.5), bladesmith_cga::Line::new([0.0, 0.5, 0.0], [1.0, 0.0, 1.0]));
    let expected = thesis_cost(halved.0.unwrap(), halved.1.unwrap()).unwrap();
    assert_near(cost.with_measure(Measure::Thesis).between(&a, &line).unwrap(), expected, 1e-14);
    assert!(Cost::new(ORIGIN, 0.0).is_err());
}
