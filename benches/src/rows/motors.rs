//! Rigid motions, one call at a time.

use std::hint::black_box;

use anyhow::Result;
use bladesmith::cga::{Line, Motor, Plane};
use bladesmith::{Float, pga};
use bladesmith_benches::inputs::{arrays, motors};
use bladesmith_benches::timing::each;
use glam::{Affine3A, Quat, Vec3A, Vec4};
use nalgebra::{Isometry3, RealField, UnitDualQuaternion, UnitQuaternion};

use super::wide::PROBE;
use crate::race::{Times, race};
use crate::row::{Row, agree};

pub const ROWS: &[Row] = &[
    Row { name: "compose", peer: "glam Affine3A", target: Some(0.85), run: compose },
    Row { name: "compose-quat", peer: "nalgebra Isometry3", target: Some(1.4), run: compose_quat },
    Row { name: "compose-chain", peer: "glam Quat + Vec3A", target: None, run: compose_chain },
    Row { name: "point", peer: "glam Quat + Vec3A", target: Some(1.1), run: point },
    Row { name: "point-matrix", peer: "glam Affine3A", target: None, run: point_matrix },
    Row { name: "pga-point", peer: "glam Quat + Vec3A", target: None, run: pga_point },
    Row { name: "cga-point", peer: "clifford (Rust)", target: Some(10.0), run: cga_point },
    Row { name: "line", peer: "glam Quat + Vec3A, by hand", target: Some(1.0), run: line },
    Row { name: "plane", peer: "glam Quat + Vec3A, by hand", target: Some(0.75), run: plane },
    Row { name: "compose-f64", peer: "nalgebra Isometry3", target: Some(0.95), run: compose_f64 },
    Row { name: "point-f64", peer: "nalgebra Isometry3", target: None, run: point_f64 },
    Row { name: "interpolate-f64", peer: "nalgebra sclerp", target: Some(1.15), run: interpolate },
];

pub const COUNT: usize = 256;
pub const TOLERANCE: f64 = 2e-5;
const TOLERANCE_F64: f64 = 1e-12;

fn quaternion(motor: &Motor<f32>) -> (Quat, Vec3A) {
    (Quat::from_array(motor.rotation().to_quaternion()), motor.translation().into())
}

pub fn affine(motor: &Motor<f32>) -> Affine3A {
    Affine3A::from_rotation_translation(quaternion(motor).0, motor.translation().into())
}

fn isometry<F: Float + RealField>(motor: &Motor<F>) -> Isometry3<F> {
    let rotation = UnitQuaternion::new_unchecked(motor.rotation().to_quaternion().into());
    Isometry3::from_parts(motor.translation().into(), rotation)
}

pub fn all<A, B>(items: &[A], convert: impl Fn(&A) -> B) -> Vec<B> {
    items.iter().map(convert).collect()
}

fn compose_against<P: Copy>(
    convert: fn(&Motor<f32>) -> P,
    product: impl Fn(&P, &P) -> P + Copy,
    probe: fn(&P) -> [f32; 3],
) -> Result<Times> {
    let (a, b) = (motors::<f32>(1, COUNT), motors::<f32>(2, COUNT));
    let (peer_a, peer_b) = (all(&a, convert), all(&b, convert));
    let (mut ours, mut theirs) = (a.clone(), peer_a.clone());
    let times = race(
        COUNT,
        || each(&a, &b, &mut ours, |a, b| *a * *b),
        || each(&peer_a, &peer_b, &mut theirs, product),
    )?;
    agree(all(&ours, |motor| motor.transform_point(PROBE)), all(&theirs, probe), TOLERANCE)
        .map(|()| times)
}

fn compose() -> Result<Times> {
    compose_against(affine, |a, b| *a * *b, |m| m.transform_point3(PROBE.into()).into())
}

fn compose_quat() -> Result<Times> {
    compose_against(isometry, |a, b| a * b, |m| m.transform_point(&PROBE.into()).into())
}

fn point_against<P>(
    convert: fn(&Motor<f32>) -> P,
    apply: impl Fn(&P, &Vec3A) -> Vec3A + Copy,
) -> Result<Times> {
    let (motors, points) = (motors::<f32>(1, COUNT), arrays::<f32, 3>(2, COUNT));
    let (poses, padded) = (all(&motors, convert), all(&points, |&point| Vec3A::from(point)));
    let (mut ours, mut theirs) = (points.clone(), padded.clone());
    let times = race(
        COUNT,
        || each(&motors, &points, &mut ours, |motor, point| motor.transform_point(*point)),
        || each(&poses, &padded, &mut theirs, apply),
    )?;
    agree(ours, all(&theirs, Vec3A::to_array), TOLERANCE).map(|()| times)
}

fn point() -> Result<Times> {
    point_against(quaternion, |(rotation, translation), point| *rotation * *point + *translation)
}

fn point_matrix() -> Result<Times> {
    point_against(affine, |matrix, point| matrix.transform_point3a(*point))
}

/// Each product waits for the one before.
fn compose_chain() -> Result<Times> {
    #[inline(never)]
    fn chain<X: Copy>(factors: &[X], product: impl Fn(X, X) -> X) -> X {
        factors[1..].iter().fold(factors[0], |so_far, &next| product(so_far, next))
    }
    let motors = motors::<f32>(1, COUNT + 1);
    let poses = all(&motors, quaternion);
    let (mut ours, mut theirs) = (motors[0], poses[0]);
    let times = race(
        COUNT,
        || ours = chain(black_box(&motors), |a, b| a * b),
        || theirs = chain(black_box(&poses), |(a, at), (b, bt)| (a * b, a * bt + at)),
    )?;
    let theirs = theirs.0 * Vec3A::from(PROBE) + theirs.1;
    // Rounding adds up along the chain.
    agree([ours.transform_point(PROBE)], [theirs.into()], 16.0 * TOLERANCE).map(|()| times)
}

/// Races our motors on `objects` against glam on the same objects as `peers`, and returns both results.
fn objects_against<M: From<Motor<f32>> + Copy, X: Copy, P: Copy>(
    (objects, apply): (Vec<X>, impl Fn(M, X) -> X),
    (peers, by_hand): (Vec<P>, impl Fn(Quat, Vec3A, P) -> P),
) -> Result<(Times, Vec<X>, Vec<P>)> {
    let motors = motors::<f32>(1, COUNT);
    let (poses, motors) = (all(&motors, quaternion), all(&motors, |&motor| M::from(motor)));
    let (mut ours, mut theirs) = (objects.clone(), peers.clone());
    let times = race(
        COUNT,
        || each(&motors, &objects, &mut ours, |motor, object| apply(*motor, *object)),
        || each(&poses, &peers, &mut theirs, |pose, peer| by_hand(pose.0, pose.1, *peer)),
    )?;
    Ok((times, ours, theirs))
}

fn pga_point() -> Result<Times> {
    let positions = arrays::<f32, 3>(2, COUNT);
    let (times, ours, theirs) = objects_against(
        (all(&positions, |&p| pga::Point::new(p)), |motor: pga::Motor<f32>, p| motor.transform(p)),
        (all(&positions, |&p| Vec3A::from(p)), |rotation, shift, p| rotation * p + shift),
    )?;
    let theirs = all(&theirs, |p| p.extend(1.0).to_array());
    agree(all(&ours, |point| point.to_array()), theirs, TOLERANCE).map(|()| times)
}

fn line() -> Result<Times> {
    let line = |&[x, y, z, a, b, c]: &[f32; 6]| Line::new([x, y, z], [a, b, c]);
    let lines = arrays(2, COUNT).iter().map(line).collect::<Result<Vec<_>, _>>()?;
    let pluecker = |line: &Line<f32>| {
        let [a, b, c, x, y, z] = line.dual().to_array();
        [Vec3A::new(a, b, c), Vec3A::new(x, y, z)]
    };
    let by_hand = |rotation: Quat, shift: Vec3A, [direction, moment]: [Vec3A; 2]| {
        let direction = rotation * direction;
        [direction, rotation * moment + shift.cross(direction)]
    };
    let peers = (all(&lines, pluecker), by_hand);
    let (times, ours, theirs) =
        objects_against((lines, |motor: Motor<f32>, line| motor.transform(line)), peers)?;
    let numbers = |lines: &[[Vec3A; 2]]| all(lines.as_flattened(), Vec3A::to_array);
    agree(numbers(&all(&ours, pluecker)), numbers(&theirs), TOLERANCE).map(|()| times)
}

fn plane() -> Result<Times> {
    let plane = |&[a, b, c, distance]: &[f32; 4]| Plane::new([a, b, c], distance);
    let planes = arrays(2, COUNT).iter().map(plane).collect::<Result<Vec<_>, _>>()?;
    let equation = |plane: &Plane<f32>| {
        let numbers = Vec4::from(plane.dual().to_array());
        (Vec3A::from_vec4(numbers), numbers.w)
    };
    let by_hand = |rotation: Quat, shift: Vec3A, (normal, distance): (Vec3A, f32)| {
        let normal = rotation * normal;
        (normal, distance + normal.dot(shift))
    };
    let peers = (all(&planes, equation), by_hand);
    let (times, ours, theirs) =
        objects_against((planes, |motor: Motor<f32>, plane| motor.transform(plane)), peers)?;
    let theirs = all(&theirs, |(normal, distance)| normal.extend(*distance).to_array());
    agree(all(&ours, |plane| plane.dual().to_array()), theirs, TOLERANCE).map(|()| times)
}

/// Races two calls on pairs of `f64` motions, and compares where their results take the probe.
fn pairs_against<P: Copy>(
    convert: fn(&Motor<f64>) -> P,
    call: impl Fn(&Motor<f64>, &Motor<f64>) -> Motor<f64> + Copy,
    peer: impl Fn(&P, &P) -> P + Copy,
    as_isometry: fn(P) -> Isometry3<f64>,
) -> Result<Times> {
    let (a, b) = (motors::<f64>(1, COUNT), motors::<f64>(2, COUNT));
    let (peer_a, peer_b) = (all(&a, convert), all(&b, convert));
    let (mut ours, mut theirs, probe) = (a.clone(), peer_a.clone(), PROBE.map(f64::from));
    let times = race(
        COUNT,
        || each(&a, &b, &mut ours, call),
        || each(&peer_a, &peer_b, &mut theirs, peer),
    )?;
    let theirs = all(&theirs, |&pose| as_isometry(pose).transform_point(&probe.into()).into());
    agree(all(&ours, |motor| motor.transform_point(probe)), theirs, TOLERANCE_F64).map(|()| times)
}

fn compose_f64() -> Result<Times> {
    pairs_against(isometry, |a, b| *a * *b, |a, b| a * b, |pose| pose)
}

fn interpolate() -> Result<Times> {
    let t = black_box(0.3);
    pairs_against(
        |motor| UnitDualQuaternion::from_isometry(&isometry(motor)),
        |a, b| a.interpolate(*b, t),
        |a, b| a.sclerp(b, t),
        UnitDualQuaternion::to_isometry,
    )
}

fn point_f64() -> Result<Times> {
    let (motors, points) = (motors::<f64>(1, COUNT), arrays::<f64, 3>(2, COUNT));
    let (poses, peers) = (all(&motors, isometry), all(&points, |&p| nalgebra::Point3::from(p)));
    let (mut ours, mut theirs) = (points.clone(), peers.clone());
    let times = race(
        COUNT,
        || each(&motors, &points, &mut ours, |motor, point| motor.transform_point(*point)),
        || each(&poses, &peers, &mut theirs, |pose, point| pose * point),
    )?;
    agree(ours, all(&theirs, |&point| point.into()), TOLERANCE_F64).map(|()| times)
}

#[cfg(not(feature = "clifford"))]
fn cga_point() -> Result<Times> {
    Err(crate::row::Missing("built without the feature `clifford`".to_owned()).into())
}

#[cfg(feature = "clifford")]
fn cga_point() -> Result<Times> {
    use bladesmith::cga::Point;
    use clifford::ops::Transform;
    use clifford::specialized::conformal::dim3::{self, RoundPoint};
    use clifford::wrappers::Unit;

    use crate::race::{Race, Side};

    let (motors, positions) = (motors::<f32>(1, COUNT), arrays::<f32, 3>(2, COUNT));
    // The peer stores all even blades over e4 and e5, whose sum is our ei.
    let versors = all(&motors, |motor| {
        let [w, x, y, z, e, a, b, c] = motor.to_array();
        Unit::new_unchecked(dim3::Motor::new_unchecked(
            w, z, -y, x, a, b, c, a, b, c, 0.0, -e, -e, 0.0, 0.0, 0.0,
        ))
    });
    let (points, rounds) = (
        all(&positions, |&p| Point::new(p)),
        all(&positions, |&[x, y, z]| RoundPoint::from_euclidean(x, y, z)),
    );
    let (mut ours, mut theirs) = (points.clone(), rounds.clone());
    let mut plain = rounds.clone();
    let move_points = || each(&motors, &points, &mut ours, |motor, point| motor.transform(*point));
    let by_unit = || each(&versors, &rounds, &mut theirs, |versor, point| versor.transform(point));
    let by_plain =
        || each(&versors, &rounds, &mut plain, |versor, point| versor.as_inner().transform(point));
    let times = Race::new(COUNT, Side::work(move_points))
        .against([Side::work(by_unit).named("unit"), Side::work(by_plain).named("plain")])
        .run()?;
    for theirs in [theirs, plain] {
        let theirs = all(&theirs, |p| [p.x(), p.y(), p.z()]);
        agree(all(&ours, |p| [p.e1(), p.e2(), p.e3()]), theirs, 1e-4)?;
    }
    Ok(times)
}
