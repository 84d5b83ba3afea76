//! Mechanisms whose mobility and Jacobians are known in closed form.

use std::f64::consts::TAU;

use bladesmith_cga::{Circle, Line, Plane, Point, Sphere};
use bladesmith_dynamics::{Joint, Pinnable};
use bladesmith_kinematics::{BodyId, Error, Mechanism, Rate, limits};

use crate::*;

fn alone(shared: impl Pinnable) -> Mechanism {
    let mut mechanism = Mechanism::new();
    let body = mechanism.add_body();
    mechanism.pin(BodyId::WORLD, body, shared).unwrap();
    mechanism
}

#[test]
fn each_joint_leaves_its_freedoms() -> Result<(), Error> {
    let (at, axis) = ([3.0, -2.0, 1.0], [1.0, 2.0, 2.0]);
    let line = Line::new(at, axis)?;
    for (mechanism, freedoms) in [
        (alone(Sphere::new(at, 2.0)?), 3),
        (alone(line), 2),
        (alone(Plane::new(axis, 4.0)?), 3),
        (alone(Circle::new(at, axis, 0.5)?), 1),
        (alone(Joint::sharing(line)?.and(Line::new(X, axis)?)?), 1),
        (alone(Joint::universal(at, [axis, X])?), 2),
    ] {
        assert_eq!((mechanism.mobility(), mechanism.free_motions().len()), (freedoms, freedoms));
        for motion in mechanism.free_motions() {
            let twist = motion[0];
            assert!(length(twist.angular()) + length(twist.linear()) > 0.1);
            for row in mechanism.constraint_matrix() {
                let power: f64 = row.iter().zip(twist.screw().to_array()).map(|(a, b)| a * b).sum();
                assert!(power.abs() < 1e-13);
            }
        }
    }
    Ok(())
}

fn four_bar(hinges: [Vector; 4]) -> (Mechanism, [BodyId; 3]) {
    let mut mechanism = Mechanism::new();
    let [crank, coupler, rocker] = [(); 3].map(|()| mechanism.add_body());
    let bodies = [BodyId::WORLD, crank, coupler, rocker, BodyId::WORLD];
    for (pair, at) in bodies.windows(2).zip(hinges) {
        mechanism.pin(pair[0], pair[1], Joint::revolute(at, Z).unwrap()).unwrap();
    }
    (mechanism, [crank, coupler, rocker])
}

#[test]
fn a_four_bar_has_its_gear_ratio_at_any_size_and_place() {
    let mut random = Random::new(1);
    for (size, shift) in [(1.0, 0.0), (1e-9, 0.0), (1e10, 0.0), (1.0, 1e6), (0.01, 1e3)] {
        let [a, b, c, d] = [(); 4].map(|()| random.vector());
        let (mechanism, [crank, _, rocker]) =
            four_bar([a, b, c, d].map(|at| at.map(|x| x * size + shift)));
        assert_eq!((mechanism.constraint_matrix().len(), mechanism.mobility()), (20, 1));
        let ratio = cross(minus(b, a), minus(c, b))[2] / cross(minus(c, d), minus(c, b))[2];
        let found = mechanism.jacobian(&[Rate::turn(crank, Z)], &[Rate::turn(rocker, Z)]).unwrap();
        assert_near(&found[0], &[ratio], 1e-13 * (1.0 + shift / size));
    }
}

#[test]
fn impossible_inputs_and_undetermined_outputs_are_errors() {
    let (mechanism, [crank, coupler, rocker]) = four_bar([[0.0; 3], Y, [2.0, 3.0, 0.0], X]);
    let [crank, coupler, rocker] =
        [crank, coupler, rocker].map(|body| move |axis| Rate::turn(body, axis));
    let solve = |inputs: &[Rate]| mechanism.jacobian(inputs, &[coupler(X), coupler(Z)]);
    assert_eq!(solve(&[crank(X)]), Err(Error::ImpossibleInput(0)));
    assert_eq!(solve(&[crank(Z), crank(Z)]), Err(Error::ImpossibleInput(1)));
    assert!(matches!(solve(&[crank(Z), rocker(Z)]), Err(Error::ImpossibleInput(_))));
    assert_eq!(solve(&[]), Err(Error::UndeterminedOutput(1)));
    assert!(matches!(solve(&[crank([f64::NAN; 3])]), Err(Error::Algebra(_))));
    assert_eq!(Mechanism::new().hold(crank(Z)), Err(Error::UnknownBody));
    let joined = Mechanism::new().pin(BodyId::WORLD, BodyId::WORLD, Joint::rigid());
    assert_eq!(joined, Err(Error::SameBody));

    // Folded flat, it gains a freedom.
    let (folded, [crank, _, rocker]) = four_bar([0.0, 1.0, 4.0, 3.0].map(|x| [x, 0.0, 0.0]));
    assert_eq!(folded.mobility(), 2);
    let gearing = folded.jacobian(&[Rate::turn(crank, Z)], &[Rate::turn(rocker, Z)]);
    assert_eq!(gearing, Err(Error::UndeterminedOutput(0)));
}

#[test]
fn the_scale_of_a_rate_scales_its_gain_and_leaves_the_rank() -> Result<(), Error> {
    let hinges = [[0.0; 3], Y, [3.0, 1.0, 0.0], [3.0, -1.0, 0.0]];
    for scale in [1e-200, 1e200] {
        let (mut mechanism, [crank, coupler, rocker]) = four_bar(hinges);
        mechanism.hold(Rate::slide(coupler, Y, [0.0, 0.3, 0.7].map(|x| x * scale)))?;
        assert_eq!(mechanism.mobility(), 1);
        let gain = mechanism
            .jacobian(&[Rate::turn(crank, Z)], &[Rate::turn(rocker, [0.0, 0.0, scale])])?;
        assert_near(&[gain[0][0] / scale], &[0.5], 1e-13);
    }
    Ok(())
}

#[test]
fn a_mechanism_beyond_the_limits_is_refused() -> Result<(), Error> {
    let is_refused = |outcome: Result<(), Error>| matches!(outcome, Err(Error::OutOfRange { .. }));
    let mut crowd = Mechanism::new();
    let bodies: Vec<_> = (0..limits::BODIES).map(|_| crowd.add_body()).collect();
    let rate = Rate::turn(bodies[0], Z);
    crowd.hold(rate)?;
    crowd.add_body();
    assert!(is_refused(crowd.hold(rate)) && is_refused(crowd.jacobian(&[], &[]).map(drop)));

    let mut held = alone(Point::origin());
    assert!(is_refused(held.jacobian(&vec![rate; limits::ROWS + 1], &[]).map(drop)));
    (3..limits::ROWS - 1).try_for_each(|_| held.hold(rate))?;
    assert!(is_refused(held.pin(BodyId::WORLD, bodies[0], Joint::rigid())));
    assert_eq!((held.constraint_matrix().len(), held.mobility()), (limits::ROWS - 1, 2));
    Ok(())
}

#[test]
fn a_stewart_platform_has_its_legs_lines_as_its_inverse_jacobian() -> Result<(), Error> {
    for center in [[0.1, -0.05, 1.0], [1e5, 2e5, -1e5]] {
        let mut stewart = Mechanism::new();
        let (platform, mut legs, mut expected) = (stewart.add_body(), Vec::new(), Vec::new());
        for leg in 0..6 {
            let (sector, side) = (f64::from(leg / 2) * TAU / 3.0, f64::from(leg % 2) * 2.0 - 1.0);
            let on_circle =
                |radius: f64, angle: f64| [radius * angle.cos(), radius * angle.sin(), 0.0];
            let foot = plus(center, minus(on_circle(1.0, sector + 0.2 * side), [0.1, 0.0, 1.0]));
            let lever = on_circle(0.6, sector + 0.8 * side);
            let (head, [barrel, piston]) =
                (plus(center, lever), [(); 2].map(|()| stewart.add_body()));
            let axis = unit(minus(head, foot));
            let across = cross(axis, Z);
            stewart.pin(
                BodyId::WORLD,
                barrel,
                Joint::universal(foot, [across, cross(axis, across)])?,
            )?;
            stewart.pin(barrel, piston, Joint::prismatic(axis)?)?;
            stewart.pin(piston, platform, Joint::spherical(head)?)?;
            legs.push(Rate::slide(piston, head, axis).relative_to(barrel));
            expected.push([axis, cross(lever, axis)].concat());
        }
        assert_eq!(stewart.mobility(), 6);
        let slides = [X, Y, Z].map(|axis| Rate::slide(platform, center, axis));
        let twist = [slides, [X, Y, Z].map(|axis| Rate::turn(platform, axis))].concat();
        let tolerance = 1e-13 * length(center);
        assert_near(&stewart.jacobian(&twist, &legs)?.concat(), &expected.concat(), tolerance);
        let forward = stewart.jacobian(&legs, &twist)?;
        for (leg, row) in expected.iter().enumerate() {
            let product: Vec<f64> =
                (0..6).map(|k| (0..6).map(|j| row[j] * forward[j][k]).sum()).collect();
            assert_near(&product, &crate::oracle::one_hot(6, leg), tolerance);
        }
    }
    Ok(())
}

#[test]
fn a_bilinear_joint_reports_its_rank_and_acts_as_its_geometry() -> Result<(), Error> {
    // A rod between two points stands in for the coupler of a four-bar.
    let (b, c, d) = (Y, [3.0, 1.0, 0.0], [3.0, -1.0, 0.0]);
    let mut linkage = Mechanism::new();
    let [crank, rocker] = [(); 2].map(|()| linkage.add_body());
    linkage.pin(BodyId::WORLD, crank, Joint::revolute([0.0; 3], Z)?)?;
    linkage.pin(BodyId::WORLD, rocker, Joint::revolute(d, Z)?)?;
    let mut with_rod = linkage.clone();
    with_rod.hold(Rate::slide(rocker, c, minus(c, b)).relative_to(crank))?;
    assert_eq!(
        linkage.pin_bilinear((crank, Point::new(b)), (rocker, Point::new(c)), |x, y| x | y)?,
        1
    );
    for linkage in [linkage, with_rod] {
        assert_near(
            &linkage.jacobian(&[Rate::turn(crank, Z)], &[Rate::turn(rocker, Z)])?[0],
            &[0.5],
            1e-13,
        );
    }

    // Neither two crossed circles nor a stationary form make the joint that they suggest.
    let mut pair = Mechanism::new();
    let ([first, second], at) = ([(); 2].map(|()| pair.add_body()), [0.3, 0.7, -1.1]);
    let [x, y] =
        [[1.0, 2.0, 2.0], [2.0, 1.0, -2.0]].map(|normal| Circle::new(at, normal, 0.5).unwrap());
    assert_eq!(
        pair.pin_bilinear((first, Point::new(at)), (second, Point::new(at)), |x, y| x | y)?,
        0
    );
    assert_eq!(pair.pin_bilinear((first, x), (second, y), |x, y| x * y + y * x)?, 2);
    assert_eq!(pair.mobility(), 10);
    Ok(())
}
