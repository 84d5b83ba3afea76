//! The rotor between two objects, checked with dense products.

use bladesmith_cga::{
    Circle, FlatPoint, Line, Motor, Multivector, Plane, Point, PointPair, Rotor, Sphere,
};
use bladesmith_interp::{
    Cause, aligning_motor, batch, interpolate, interpolate_along_rotor, mirror_object,
    principal_rotor_masked, rotor_between, rotor_cost, thesis_cost, trs_rotor,
};
use bladesmith_pga as pga;

use crate::support::{ORIGIN, Random, X, Xyz, Y, Z, assert_near, each_kind, gap, size};

type Dense = Multivector<f64>;

#[track_caller]
fn assert_carries(rotor: impl Into<Dense>, from: impl Into<Dense>, to: impl Into<Dense>) {
    let (rotor, from, to) = (rotor.into(), from.into(), to.into());
    assert_near(rotor * rotor.reverse(), Dense::zero() + 1.0, 1e-9);
    assert_near(rotor * from * rotor.reverse(), to, 1e-9);
}

#[test]
#[allow(clippy::useless_conversion, reason = "lines and planes give motors")]
fn principal_rotors_obey_their_laws() {
    let mut random = Random::new(1);
    each_kind!(|make| {
        let mut good = 0;
        for _ in 0..40 {
            let (a, b) = (make(&mut random), make(&mut random));
            assert_carries(rotor_between(a, b).unwrap(), a, b);
            assert_near(Dense::from(rotor_between(a, a).unwrap()), Dense::zero() + 1.0, 1e-14);
            let (rotor, true) = principal_rotor_masked(a, b) else { continue };
            good += 1;
            let (r, from, to) = (Dense::from(rotor), Dense::from(a), Dense::from(b));
            let gamma = (from * from).scalar();
            assert_near(r * r, to * from * gamma, 1e-9);
            assert_near(
                (r + r.reverse()) * (r + r.reverse()),
                (from + to) * (from + to) * gamma,
                1e-9,
            );
            assert_near(rotor_between(b, a).unwrap(), rotor.reverse(), 1e-9);
            assert_near(thesis_cost(a, b).unwrap(), thesis_cost(b, a).unwrap(), 1e-9);

            let mirror = mirror_object(a, b).unwrap();
            assert_near(Dense::from(mirror) * from * Dense::from(mirror) * gamma, to, 1e-9);
            assert_carries(Rotor::from(rotor).sqrt().unwrap(), a, mirror);
            assert_near(interpolate_along_rotor(a, b, 0.5).unwrap(), mirror, 1e-8);
            assert_near(interpolate_along_rotor(a, b, 1.0).unwrap(), b, 1e-8);
            let quarter = interpolate_along_rotor(a, b, 0.25).unwrap();
            assert!(gap(quarter, interpolate(a, b, 0.25).unwrap()) > 1e-7);
        }
        assert!(good > 25);
    });
}

/// Every pair from a grid of axis-aligned objects, where special positions are the rule.
#[test]
fn axis_aligned_pairs_all_have_rotors() {
    let mut random = Random::new(2);
    let places =
        [(ORIGIN, 1.0), (ORIGIN, 2.0), (X, 1.0), ([2.0, 0.0, 0.0], 1.0), ([0.0, 0.0, 3.0], 1.0)];
    let directions = [X, Y, Z, [-1.0, 0.0, 0.0], [0.0, 0.0, -1.0]];
    let mut special = 0;
    for noise in [0.0, 1e-9, 1e-3] {
        let mut grid = Vec::new();
        for (center, radius) in places {
            for direction in directions {
                let mut shake =
                    |xyz| (Xyz::from_array(xyz) + Xyz::from_array(random.array(noise))).to_array();
                grid.push((shake(center), shake(direction), radius));
            }
        }
        macro_rules! check {
            ($($a:expr => $b:expr;)*) => {$({
                let (a, b) = ($a.unwrap(), $b.unwrap());
                let rotor = Rotor::from(rotor_between(a, b).unwrap());
                assert_near(rotor * rotor.reverse(), Rotor::identity(), 1e-9);
                assert_near(Dense::from(rotor.transform(a)), b.into(), 1e-9);
                let single = rotor_between(a.cast::<f32>(), b.cast::<f32>()).unwrap().cast::<f64>();
                assert_near(Dense::from(single.transform(a)), b.into(), 1e-3);
                special += usize::from(!principal_rotor_masked(a, b).1);
            })*};
        }
        for &(c, u, r) in &grid {
            for &(d, v, s) in &grid {
                check! {
                    PointPair::new(c, u, r) => PointPair::new(d, v, s);
                    PointPair::with_radius_squared(c, u, -r) => PointPair::with_radius_squared(d, v, -s);
                    Circle::new(c, u, r) => Circle::new(d, v, s);
                    Circle::with_radius_squared(c, u, -r) => Circle::with_radius_squared(d, v, -s);
                    Line::new(c, u) => Line::new(d, v);
                    Line::new(c, u) => Circle::new(d, v, s);
                    Circle::new(c, u, r) => Line::new(d, v);
                    Line::new(c, u).map(Circle::from) => Line::new(d, v).map(Circle::from);
                    Plane::from_point_normal(c, u) => Plane::from_point_normal(d, v);
                    Plane::from_point_normal(c, u) => Sphere::new(d, s);
                    Sphere::new(c, r) => Plane::from_point_normal(d, v);
                    Plane::from_point_normal(c, u).map(Sphere::from) => Plane::from_point_normal(d, v).map(Sphere::from);
                    Sphere::new(c, r) => Sphere::new(d, s);
                    Sphere::new(c, r) => Sphere::new(d, s).map(|sphere| -sphere);
                }
            }
        }
    }
    assert!(special > 3000, "only {special} pairs were special");
}

#[test]
fn points_and_flat_points_have_rotors() {
    let rotor = rotor_between(Point::new(X), Point::new([1.0, 2.0, 3.0])).unwrap();
    assert_eq!(rotor.translation(), [0.0, 2.0, 3.0]);
    let [a, b] = [X, Y].map(|position| PointPair::from(FlatPoint::new(position)));
    for to in [b, -b, -a, PointPair::new(Z, X, 1.0).unwrap()] {
        assert_carries(rotor_between(a, to).unwrap(), a, to);
    }
}

#[test]
fn scale_is_ignored_and_f32_works() {
    let [a, b, c, d] = [X, Y, Z, [2.0, 1.0, 3.0]].map(Point::new);
    let (from, to) = (a ^ b ^ c, b ^ d ^ c);
    let (unit_from, unit_to) = (from.normalize().unwrap(), to.normalize().unwrap());
    assert_carries(rotor_between(from, to).unwrap(), unit_from, unit_to);
    for to in [unit_to, -unit_from] {
        let rotor = rotor_between(from.cast::<f32>(), to.cast::<f32>()).unwrap();
        assert_near(rotor.cast::<f64>().transform(unit_from), to, 1e-5);
    }
}

#[test]
fn dual_numbers_differentiate_through_blades_that_happen_to_be_unit() {
    fn rotor<T: bladesmith_core::Real>(x: T) -> Motor<T> {
        let [zero, one] = [T::zero(), T::one()];
        let join = |a, b| Point::new(a) ^ Point::new(b) ^ bladesmith_cga::Infinity::unit();
        let from = join([zero; 3], [one + x, x, zero]);
        rotor_between(from, join([zero, zero, one], [zero, one, one])).unwrap()
    }
    let exact = rotor(num_dual::Dual64::new(0.0, 1.0)).to_array().map(|x| x.eps);
    assert_near(exact, ((rotor(1e-6) - rotor(-1e-6)) / 2e-6).to_array(), 1e-9);
}

#[test]
fn pga_objects_give_pga_motors() {
    let mut random = Random::new(3);
    for _ in 0..20 {
        let (a, b) = (pga::Line::from(random.line()), pga::Line::from(random.line()));
        let (p, q) = (pga::Plane::from(random.plane()), pga::Plane::from(random.plane()));
        for (b, q) in [(b, q), (-a, -p)] {
            let motor: pga::Motor<f64> = rotor_between(a, b).unwrap();
            assert_near(motor.transform(a), b, 1e-11);
            assert_near(rotor_between(p, q).unwrap().transform(p), q, 1e-11);
        }
    }
    let (a, b) = (pga::Point::new(X), pga::Point::new(Z));
    assert_eq!(rotor_between(a, b).unwrap().transform(a), b);
    assert_eq!(interpolate(a, b, 0.5).unwrap().position().unwrap(), [0.5, 0.0, 0.5]);
}

#[test]
fn trs_rotors_are_similarities_between_rounds() {
    let mut random = Random::new(4);
    each_kind!(|make| {
        for _ in 0..20 {
            let (a, b) = (make(&mut random), make(&mut random));
            let similarity = trs_rotor(a, b).unwrap();
            assert_carries(similarity, a, b);
            assert_near(similarity.scale(), b.radius().unwrap() / a.radius().unwrap(), 1e-12);
            let aligned = aligning_motor(a, b).unwrap().transform(a);
            assert_near(aligned.center().unwrap(), b.center().unwrap(), 1e-12);
            assert_near(aligned.radius().unwrap(), a.radius().unwrap(), 1e-12);
        }
    }, pair circle sphere);
    let circle = random.circle();
    assert_carries(trs_rotor(circle, -circle).unwrap(), circle, -circle);
    let error = trs_rotor(circle, random.line().into()).unwrap_err();
    assert_eq!((error.cause(), error.objects()), (Cause::NotRound, &[1][..]));
    let sphere = random.sphere();
    assert_eq!(trs_rotor(sphere, -sphere).unwrap_err().cause(), Cause::InsideOut);
}

#[test]
fn impossible_pairs_name_the_cause_and_the_object() {
    let (real, imaginary) =
        (Sphere::new(X, 1.0).unwrap(), Sphere::with_radius_squared(Y, -1.0).unwrap());
    let message = rotor_between(real, imaginary).unwrap_err().to_string();
    assert!(message.starts_with("objects 0 and 1: one is real and the other imaginary"));
    assert_eq!(rotor_between(imaginary, -imaginary).unwrap_err().cause(), Cause::InsideOut);
    let error = rotor_between(real, Sphere::from(Point::new(Z).dual())).unwrap_err();
    assert_eq!((error.cause(), error.objects()), (Cause::ZeroSize, &[1][..]));
    for bad in [f64::NAN, f64::INFINITY] {
        let error = rotor_between(Sphere::from_array_unchecked([bad; 5]), real).unwrap_err();
        assert_eq!(error.to_string(), "object 0: a number is NaN, infinite or too large");
    }
}

#[test]
fn the_cost_has_its_closed_forms() {
    let motor = Motor::from_translation([3.0, 0.0, 4.0]) * Motor::from_axis_angle(Y, 0.8).unwrap();
    let expected = 2.0 - 2.0 * 0.4_f64.cos() + 25.0 / 4.0;
    assert_near(rotor_cost(motor), expected, 1e-14);
    assert_near(rotor_cost(-Rotor::from(motor)), expected, 1e-14);
    assert_near(rotor_cost(pga::Motor::from(motor)), expected, 1e-14);

    let rotor = Random::new(5).rotor();
    let (r, plus) = (
        Dense::from(rotor),
        Dense::from(bladesmith_cga::Vector::from_array([0.0, 0.0, 0.0, -1.0, 0.5])),
    );
    let first = ((r - 1.0) * (r.reverse() - 1.0)).scalar();
    let second = ((r | plus) * (r | plus).reverse()).scalar();
    assert_near(rotor_cost(rotor), first.abs() + second.abs(), 1e-14);

    let [a, b] = [(1.0, 1.0), (2.0, 2.0)].map(|(y, r)| Circle::new([1.0, y, 0.0], Z, r).unwrap());
    assert!(size(thesis_cost(a, b).unwrap()) < 1e-14, "the documented blind spot");
}

#[test]
fn batches_agree_with_single_calls() {
    let mut random = Random::new(6);
    each_kind!(|make| {
        let from: Vec<_> = (0..23).map(|_| make(&mut random)).collect();
        let to: Vec<_> =
            (0..23).map(|k| if k % 5 == 2 { -from[k] } else { make(&mut random) }).collect();
        let mut rotors = vec![Default::default(); 23];
        batch::rotor_between(&from, &to, &mut rotors).unwrap();
        let mut blends = from.clone();
        batch::interpolate(&from, &to, 0.3, &mut blends).unwrap();
        for k in 0..23 {
            assert_near(rotors[k], rotor_between(from[k], to[k]).unwrap(), 1e-10);
            assert_near(blends[k], interpolate(from[k], to[k], 0.3).unwrap(), 1e-10);
        }
        let error = batch::interpolate(&from, &to, 0.5, &mut blends).unwrap_err();
        assert_eq!((error.cause(), error.objects()), (Cause::Cancelled, &[2][..]));
        let error = batch::rotor_between(&from, &to[1..], &mut rotors).unwrap_err();
        assert!(matches!(error.cause(), Cause::LengthMismatch { expected: 23, found: 22, .. }));
    });
}
