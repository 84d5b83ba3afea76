//! Moving pins, drivers and linear functions, against the static forms and against joint coordinates.

use bladesmith_cga::{Circle, Line, Motor, Multivector, Plane, Point, Sphere, Vector};
use bladesmith_dynamics::{
    Body, BodyId, Constraint, Drive, Inertia, Joint, Model, Path, Settings, Twist, Warning,
};

use crate::mechanisms::*;
use crate::support::{Random, add, assert_near, cross, length};

/// Two tumbling bodies, joined by what `join` makes of their ids and poses.
fn joined(join: impl Fn([BodyId; 2], [Motor<f64>; 2]) -> Constraint) -> Vec<Motor<f64>> {
    let (mut random, mut model) = (Random::new(30), Model::new(GRAVITY));
    let bodies = ["a", "b"].map(|name| model.add_body(tumbling(name, &mut random)));
    let start = poses(&model, 0.0);
    model.add_constraint(join(bodies, [start[0], start[1]]).to(bodies[1]));
    poses(&model, 0.3)
}

#[test]
fn a_path_that_stands_still_is_a_pin() {
    let (at, axis) = ([0.3, -0.2, 0.5], [0.2, 0.9, -0.4]);
    let objects: [Multivector<f64>; 4] = [
        Point::new(at).into(),
        Circle::new(at, axis, 0.5).unwrap().into(),
        Line::new(at, axis).unwrap().into(),
        Multivector::from(Plane::new(axis, 0.2).unwrap()) + Multivector::from(Point::new(at)),
    ];
    for object in objects {
        let followed = joined(|[a, _], poses| {
            let [own, other] = poses.map(|pose| Path::fixed(pose.reverse().transform(object)));
            Constraint::follow(a, own, other)
        });
        assert_same_poses(&followed, &joined(|[a, _], _| Constraint::pin(a, object)), 1e-9);
    }
}

#[test]
fn an_outer_product_held_to_zero_is_a_point_on_an_object() {
    let (at, axis) = ([0.3, -0.2, 0.5], [0.2, 0.9, -0.4]);
    let spoke = cross(axis, [0.5, 0.1, 0.3]);
    let wedge = |object: Multivector<f64>| {
        joined(|[a, _], poses| {
            let point = Multivector::from(poses[0].reverse().transform(Point::new(at)));
            let object = Path::fixed(poses[1].reverse().transform(object));
            Constraint::linear(
                a,
                move |seen| point ^ seen,
                Path::fixed(Multivector::zero()),
                object,
            )
        })
    };
    let sphere = Sphere::new(add(at, axis), length(axis)).unwrap();
    assert_same_poses(
        &wedge(sphere.into()),
        &joined(|[a, _], _| Constraint::on(a, at, sphere)),
        1e-9,
    );
    let circle = Circle::new(add(at, spoke), axis, length(spoke)).unwrap();
    assert_same_poses(
        &wedge(circle.into()),
        &joined(|[a, _], _| Constraint::on(a, at, circle)),
        1e-9,
    );
    let line = Line::new(at, axis).unwrap();
    assert_same_poses(&wedge(line.into()), &joined(|[a, _], _| Constraint::on(a, at, line)), 1e-9);
}

/// A conformal point on the z axis, from its height and that height's derivatives.
fn rising([z, speed, acceleration]: [f64; 3]) -> [Vector<f64>; 3] {
    let bend = speed * speed + z * acceleration;
    [
        [0.0, 0.0, z, 1.0, z * z / 2.0],
        [0.0, 0.0, speed, 0.0, z * speed],
        [0.0, 0.0, acceleration, 0.0, bend],
    ]
    .map(Vector::from_array)
}

/// A ball of radius 0.5 and mass 1 that hangs 1 below the origin, 0.6 rad from the vertical.
fn bob() -> (Model, BodyId) {
    let tilt = Motor::from_axis_angle([0.0, 1.0, 0.0], 0.6).unwrap();
    let mut model = Model::new(GRAVITY);
    let pose = tilt * Motor::from_translation([0.0, 0.0, -1.0]);
    let body = model.add_body(Body::new("bob", Inertia::sphere(1.0, 0.5)).with_pose(pose));
    (model, body)
}

fn angle(model: &Model, time: f64) -> f64 {
    let [x, _, z] = poses(model, time)[0].transform_vector([0.0, 0.0, 1.0]);
    x.atan2(z)
}

#[test]
fn a_shaken_pivot_follows_the_pendulum_equation() {
    let shake =
        |t: f64| [0.1 * (1.0 - (7.0 * t).cos()), 0.7 * (7.0 * t).sin(), 4.9 * (7.0 * t).cos()];
    let expected =
        integrate([0.6, 0.0], 1.0, |t, angle, _| -(9.81 + shake(t)[2]) * angle.sin() / 1.1);

    let (mut by_path, body) = bob();
    let pivot = Path::fixed(Point::new([0.0, 0.0, 1.0]));
    by_path.add_constraint(Constraint::follow(body, pivot, Path::new(move |t| rising(shake(t)))));
    let (mut by_driver, body) = bob();
    let table = by_driver
        .add_driver("table", move |t| Drive::along(Twist::translation([0.0, 0.0, 1.0]), shake(t)));
    by_driver.add_constraint(hinge(body, [0.0; 3]).to(table));
    assert_near([angle(&by_path, 1.0), angle(&by_driver, 1.0)], [expected; 2], 1e-9);
}

#[test]
fn a_pin_that_moves_through_the_body_is_a_pendulum_of_changing_length() {
    let reach = |t: f64| [1.0 + 0.3 * t * t, 0.6 * t, 0.6];
    let (mut model, body) = bob();
    let own = Path::new(move |t| rising(reach(t)));
    model.add_constraint(Constraint::follow(body, own, Path::fixed(Point::origin())));
    let expected = integrate([0.6, 0.0], 1.0, |t, angle, speed| {
        let [length, rate, _] = reach(t);
        -length * (9.81 * angle.sin() + 2.0 * rate * speed) / (0.1 + length * length)
    });
    assert_near([angle(&model, 1.0)], [expected], 1e-9);
}

#[test]
fn a_bead_on_a_driven_rod_flies_outward() {
    let mut model = Model::new([0.0; 3]);
    let turn = Twist::about(Line::new([5.0, 0.0, 0.0], [0.0, 0.0, 1.0]).unwrap());
    let rod = model.add_driver("rod", move |t| Drive::along(turn, [2.0 * t, 2.0, 0.0]));
    let bead = Body::new("bead", Inertia::sphere(3.0, 0.1))
        .with_pose(Motor::from_translation([6.0, 0.0, 0.0]));
    let bead = model.add_body(bead.with_twist(turn * 2.0));
    let slider = model
        .add_constraint(Constraint::pin(bead, Joint::prismatic([1.0, 0.0, 0.0]).unwrap()).to(rod));
    let simulation = run(&model, Settings::default(), 0.5);
    let (radius, (sin, cos)) = (1.0_f64.cosh(), 1.0_f64.sin_cos());
    assert_near(
        simulation.state().pose(bead).translation(),
        [5.0 + radius * cos, radius * sin, 0.0],
        1e-10,
    );
    let coriolis = 2.0 * 3.0 * 2.0 * 2.0 * 1.0_f64.sinh();
    assert_near(simulation.reaction(slider).force(), [-coriolis * sin, coriolis * cos, 0.0], 1e-8);
    assert_eq!(simulation.warnings(), []);
}

#[test]
fn anchors_are_in_each_bodys_frame_and_slide_to_its_centre() {
    let (mut model, bob) = bob();
    let rail = Line::new([0.0, 9.0, 0.0], [0.0, 1.0, 0.0]).unwrap();
    model.add_constraint(Constraint::pin(bob, rail));
    let [(body, anchor)] = model.anchors()[..] else { panic!("{:?}", model.anchors()) };
    assert_eq!(body, bob);
    assert_near(anchor, [0.0, 0.0, 1.0], 1e-15);
}

#[test]
fn a_point_just_off_its_circle_is_moved_onto_it() {
    let circle = Circle::new([0.0, 0.0, 1.0], [0.0, 1.0, 0.0], 1.0).unwrap();
    let off = [0.0, 1e-3, -2e-3];
    for is_general in [false, true] {
        let mut model = Model::new(GRAVITY);
        let body = model.add_body(Body::new("ring", Inertia::sphere(1.0, 0.5)));
        let point = Multivector::from(Point::new(off));
        let general = Constraint::linear(
            body,
            move |seen| point ^ seen,
            Path::fixed(Multivector::zero()),
            Path::fixed(circle),
        );
        model.add_constraint(
            if is_general { general } else { Constraint::on(body, off, circle) }.with_name("wire"),
        );
        let simulation = run(&model, Settings::default(), 0.0);
        assert!(
            matches!(simulation.warnings(), [Warning::PoseProjected { constraint, .. }] if constraint == "wire")
        );
        let [x, y, z] = simulation.state().pose(body).transform_point(off);
        assert_near([x.hypot(z - 1.0), y], [1.0, 0.0], 1e-14);
        assert_eq!(simulation.mobility(), 4);
    }
}
