//! The table of pins, against the motions that really leave each object in place.

use bladesmith_cga::{
    Circle, Direction, Error, FlatPoint, Line, Multivector, Plane, Point, PointPair, Screw, Sphere,
};
use bladesmith_dynamics::{Joint, JointKind, Pinnable, Wrench};

use crate::support::{Random, add, assert_near, cross, dot, scale};

#[track_caller]
fn check(joint: Joint, objects: &[Multivector<f64>], kind: JointKind, rows: usize) {
    assert_eq!(
        (joint.kind(), joint.reactions().count(), joint.free_motions().count()),
        (kind, rows, 6 - rows)
    );
    for twist in joint.free_motions() {
        joint.reactions().for_each(|row| assert_near([twist.power(row)], [0.0], 1e-12));
        for &object in objects {
            assert_near(twist.motion(0.7).transform(object).to_array(), object.to_array(), 1e-10);
        }
    }
}

#[track_caller]
fn check_object<X>(object: X, kind: JointKind, rows: usize)
where
    X: Pinnable + Into<Multivector<f64>> + Copy,
{
    let general = object.into();
    for joint in
        [object.joint(), general.joint(), general.dual().joint(), (general * 1e-30).joint()]
    {
        check(joint.unwrap(), &[general], kind, rows);
    }
}

#[test]
fn each_object_makes_its_joint_by_its_own_rule_and_the_general_one() {
    let mut random = Random::new(6);
    for _ in 0..10 {
        let (at, axis) = (random.numbers(), random.numbers());
        check_object(Point::new(at), JointKind::Spherical, 3);
        check_object(FlatPoint::new(at), JointKind::Spherical, 3);
        check_object(Sphere::new(at, 0.4).unwrap(), JointKind::Spherical, 3);
        check_object(PointPair::new(at, axis, 0.3).unwrap(), JointKind::Revolute, 5);
        check_object(Circle::new(at, axis, 0.3).unwrap(), JointKind::Revolute, 5);
        check_object(
            Circle::with_radius_squared(at, axis, -1.0).unwrap().dual(),
            JointKind::Revolute,
            5,
        );
        let (line, plane) = (Line::new(at, axis).unwrap(), Plane::new(axis, 0.6).unwrap());
        check_object(line, JointKind::Cylindrical, 4);
        check_object(Circle::from(line), JointKind::Cylindrical, 4);
        check_object(plane, JointKind::Planar, 3);
        check_object(Sphere::from(plane), JointKind::Planar, 3);
        check_object(Direction::new(axis), JointKind::Aligned, 2);
        check_object(Screw::new(axis, at), JointKind::Cylindrical, 4);
        check_object(Multivector::from_array(random.numbers()), JointKind::Rigid, 6);
    }
    check_object(Multivector::zero() + 1.0, JointKind::Free, 0);
    assert_eq!(Multivector::zero().joint().unwrap_err(), Error::ZeroNorm);
    assert_eq!(Direction::new([0.0; 3]).joint().unwrap_err(), Error::ZeroDirection);
}

#[test]
fn two_objects_make_the_joint_of_both() {
    let mut random = Random::new(7);
    for _ in 0..10 {
        let [p, q, u, v] = [(); 4].map(|()| random.numbers());
        let line = |at, along| Multivector::from(Line::new(at, along).unwrap());
        let plane = |normal| Multivector::from(Plane::new(normal, 0.3).unwrap());
        let direction = |along| Multivector::from(Direction::new(along));
        let point = |at| Multivector::from(Point::new(at));
        let pairs = [
            (line(p, u), direction(v), JointKind::Prismatic, 5),
            (line(p, u), line(q, u), JointKind::Prismatic, 5),
            (plane(u), plane(v), JointKind::Prismatic, 5),
            (line(p, u), plane(cross(u, v)), JointKind::Prismatic, 5),
            (plane(u), line(p, u), JointKind::Revolute, 5),
            (line(p, u), plane(v), JointKind::Rigid, 6),
            (point(p), point(q), JointKind::Revolute, 5),
            (point(p), point(p), JointKind::Spherical, 3),
            (line(p, u), line(add(p, u), scale(u, -2.0)), JointKind::Cylindrical, 4),
            (direction(u), direction(v), JointKind::Translational, 3),
            (plane(u), direction(v), JointKind::Translational, 4),
        ];
        for (a, b, kind, rows) in pairs {
            check(Joint::sharing(a).unwrap().and(b).unwrap(), &[a, b], kind, rows);
        }
    }
}

#[test]
fn a_universal_joint_resists_only_the_couple_across_both_axes() {
    let (center, axes) = ([1.0, 2.0, 3.0], [[1.0, 0.2, 0.0], [0.1, 1.0, 0.4]]);
    let joint = Joint::universal(center, axes).unwrap();
    check(joint, &[Point::new(center).into()], JointKind::Universal, 4);
    let couple = joint.reactions().last().map(Wrench::torque).unwrap();
    assert_near(axes.map(|axis| dot(axis, couple)), [0.0; 2], 1e-15);
    assert_eq!(Joint::universal(center, [axes[0]; 2]).unwrap_err(), Error::Degenerate);
}
