//! Rigid motions in `f32`.

use std::hint::black_box;
use std::process::Command;

use anyhow::Result;
use bladesmith::cga::{Motor, Screw, batch};
use bladesmith::lanes::Blocks;
use bladesmith_benches::inputs::{arrays, motors};
use bladesmith_benches::timing::{each, looped};
use geometric_algebra::{Exp, Ln, ppga3d};
use glam::{Affine3A, Quat, Vec3, Vec3A};

use super::wide::{self, PROBE};
use crate::peer::Peer;
use crate::race::{Race, Side, Times, race};
use crate::row::{Row, agree, package, scratch};

pub const ROWS: &[Row] = &[
    Row { name: "compose", peer: "glam Affine3A", target: Some(0.85), run: compose },
    Row { name: "compose-quat", peer: "nalgebra Isometry3", target: Some(1.4), run: compose_quat },
    Row { name: "point", peer: "glam Quat + Vec3A", target: Some(1.1), run: point },
    Row {
        name: "compose-batch",
        peer: "ultraviolet Isometry3x8",
        target: Some(1.8),
        run: compose_batch,
    },
    Row {
        name: "points-blocks",
        peer: "glam Affine3A, Vec3A",
        target: Some(3.5),
        run: points_blocks,
    },
    Row {
        name: "points-packed",
        peer: "glam Affine3A, Vec3",
        target: Some(2.0),
        run: points_packed,
    },
    Row { name: "exp-batch", peer: "geometric_algebra", target: Some(5.0), run: exp_batch },
    Row { name: "log-batch", peer: "geometric_algebra", target: Some(5.0), run: log_batch },
    Row { name: "cga-point", peer: "clifford (Rust)", target: Some(10.0), run: cga_point },
    Row { name: "point-matrix", peer: "glam Affine3A", target: None, run: point_matrix },
    Row {
        name: "compose-batch-native",
        peer: "ultraviolet Isometry3x8, native CPU",
        target: None,
        run: compose_native,
    },
];

const COUNT: usize = 256;
const CLOUD: usize = 4096;
const TOLERANCE: f64 = 2e-5;

fn pose(motor: &Motor<f32>) -> [f32; 7] {
    let ([x, y, z, w], [a, b, c]) = (motor.rotation().to_quaternion(), motor.translation());
    [x, y, z, w, a, b, c]
}

fn quaternion(motor: &Motor<f32>) -> (Quat, Vec3A) {
    (Quat::from_array(motor.rotation().to_quaternion()), motor.translation().into())
}

fn affine(motor: &Motor<f32>) -> Affine3A {
    Affine3A::from_rotation_translation(quaternion(motor).0, motor.translation().into())
}

fn all<A, B>(items: &[A], convert: impl Fn(&A) -> B) -> Vec<B> {
    items.iter().map(convert).collect()
}

fn compose_against<P: Copy>(
    convert: fn(&Motor<f32>) -> P,
    product: impl Fn(&P, &P) -> P,
    probe: fn(&P) -> [f32; 3],
) -> Result<Times> {
    let (a, b) = (motors::<f32>(1, COUNT), motors::<f32>(2, COUNT));
    let (peer_a, peer_b) = (all(&a, convert), all(&b, convert));
    let (mut ours, mut theirs) = (a.clone(), peer_a.clone());
    let times = race(
        COUNT,
        || each(&a, &b, &mut ours, |a, b| *a * *b),
        || each(&peer_a, &peer_b, &mut theirs, &product),
    )?;
    agree(all(&ours, |motor| motor.transform_point(PROBE)), all(&theirs, probe), TOLERANCE)
        .map(|()| times)
}

fn compose() -> Result<Times> {
    compose_against(affine, |a, b| *a * *b, |m| m.transform_point3(PROBE.into()).into())
}

fn compose_quat() -> Result<Times> {
    let isometry = |motor: &Motor<f32>| {
        let rotation =
            nalgebra::UnitQuaternion::new_unchecked(motor.rotation().to_quaternion().into());
        nalgebra::Isometry3::from_parts(motor.translation().into(), rotation)
    };
    compose_against(isometry, |a, b| a * b, |m| m.transform_point(&PROBE.into()).into())
}

fn point_against<P>(
    convert: fn(&Motor<f32>) -> P,
    apply: impl Fn(&P, &Vec3A) -> Vec3A,
) -> Result<Times> {
    let (motors, points) = (motors::<f32>(1, COUNT), arrays::<f32, 3>(2, COUNT));
    let (poses, padded) = (all(&motors, convert), all(&points, |&point| Vec3A::from(point)));
    let (mut ours, mut theirs) = (points.clone(), padded.clone());
    let times = race(
        COUNT,
        || each(&motors, &points, &mut ours, |motor, point| motor.transform_point(*point)),
        || each(&poses, &padded, &mut theirs, &apply),
    )?;
    agree(ours, all(&theirs, Vec3A::to_array), TOLERANCE).map(|()| times)
}

fn point() -> Result<Times> {
    point_against(quaternion, |(rotation, translation), point| *rotation * *point + *translation)
}

fn point_matrix() -> Result<Times> {
    point_against(affine, |matrix, point| matrix.transform_point3a(*point))
}

fn block_inputs() -> [Blocks<Motor<f32>>; 3] {
    [1, 2, 3].map(|seed| motors(seed, COUNT).into_iter().collect())
}

fn compose_batch() -> Result<Times> {
    let [a, b, mut ours] = block_inputs();
    let [wide_a, wide_b, mut theirs] =
        [1, 2, 3].map(|seed| wide::pack(&all(&motors(seed, COUNT), pose)));
    let times = race(
        COUNT,
        || _ = black_box(batch::compose(&a, &b, &mut ours)),
        || each(&wide_a, &wide_b, &mut theirs, |a, b| *a * *b),
    )?;
    agree(ours.iter().map(|motor| motor.transform_point(PROBE)), wide::probe(&theirs), TOLERANCE)
        .map(|()| times)
}

fn compose_native() -> Result<Times> {
    let [a, b, mut ours] = block_inputs();
    let poses: String =
        a.iter().chain(b.iter()).flat_map(|motor| pose(&motor)).map(|x| format!("{x} ")).collect();
    let mut cargo = Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()));
    cargo.current_dir(package().join("native")).env("RUSTFLAGS", "-C target-cpu=native");
    cargo
        .args(["run", "--quiet", "--release", "--features", "ultraviolet", "--target-dir"])
        .arg(scratch("native"));
    let peer = Peer::start(&mut cargo, &poses)?;
    let compose = Side::work(|| _ = black_box(batch::compose(&a, &b, &mut ours)));
    let times = Race::new(COUNT, compose).against(peer.sides()).run()?;
    let probes: Vec<[f32; 3]> = serde_json::from_value(peer.results["x8"].clone())?;
    agree(ours.iter().map(|motor| motor.transform_point(PROBE)), probes, TOLERANCE).map(|()| times)
}

fn points_blocks() -> Result<Times> {
    let (motor, points) = (motors::<f32>(1, 1)[0], arrays::<f32, 3>(2, CLOUD));
    let (blocks, padded): (Blocks<_>, _) =
        (points.iter().copied().collect(), all(&points, |&point| Vec3A::from(point)));
    let (mut ours, mut theirs, matrix) = (blocks.clone(), padded.clone(), affine(&motor));
    let times = race(
        CLOUD,
        || _ = black_box(batch::transform_points(black_box(motor), &blocks, &mut ours)),
        || looped(&padded, &mut theirs, move |point| matrix.transform_point3a(*point)),
    )?;
    agree(ours.iter(), all(&theirs, Vec3A::to_array), TOLERANCE).map(|()| times)
}

fn points_packed() -> Result<Times> {
    let (motor, points) = (motors::<f32>(1, 1)[0], arrays::<f32, 3>(2, CLOUD));
    let packed = all(&points, |&point| Vec3::from(point));
    let (mut ours, mut theirs, matrix) = (points.clone(), packed.clone(), affine(&motor));
    let times = race(
        CLOUD,
        || _ = black_box(batch::transform_points(black_box(motor), &points[..], &mut ours[..])),
        || looped(&packed, &mut theirs, move |point| matrix.transform_point3(*point)),
    )?;
    agree(ours, all(&theirs, Vec3::to_array), TOLERANCE).map(|()| times)
}

fn peer_motor(motor: Motor<f32>) -> ppga3d::Motor {
    let [w, x, y, z, e, a, b, c] = motor.to_array();
    ppga3d::Motor::new(w, x, y, z, -e, a, b, c)
}

fn peer_line(screw: Screw<f32>) -> ppga3d::Line {
    let [x, y, z, a, b, c] = screw.to_array();
    ppga3d::Line::new(a, b, c, x, y, z)
}

fn exp_batch() -> Result<Times> {
    let screws: Blocks<_> = motors::<f32>(1, COUNT).into_iter().map(Motor::log).collect();
    let lines: Vec<_> = screws.iter().map(peer_line).collect();
    let ([.., mut ours], mut theirs) = (block_inputs(), all(&lines, |line| line.exp()));
    let times = race(
        COUNT,
        || _ = black_box(batch::exp(&screws, &mut ours)),
        || looped(&lines, &mut theirs, |line| line.exp()),
    )?;
    agree::<f32, 8>(
        ours.iter().map(|motor| peer_motor(motor).into()),
        all(&theirs, |&motor| motor.into()),
        TOLERANCE,
    )
    .map(|()| times)
}

fn log_batch() -> Result<Times> {
    // The peer does not choose between a motor and its negative, so both get the one nearer to 1.
    let nearer = |motor: Motor<f32>| if motor.scalar() < 0.0 { -motor } else { motor };
    let motors: Blocks<_> = motors(1, COUNT).into_iter().map(nearer).collect();
    let peers: Vec<_> = motors.iter().map(peer_motor).collect();
    let (mut ours, mut theirs): (Blocks<_>, _) =
        (motors.iter().map(|_| Screw::zero()).collect(), all(&peers, |motor| motor.ln()));
    let times = race(
        COUNT,
        || _ = black_box(batch::log(&motors, &mut ours)),
        || looped(&peers, &mut theirs, |motor| motor.ln()),
    )?;
    agree::<f32, 6>(
        ours.iter().map(|screw| peer_line(screw).into()),
        all(&theirs, |&line| line.into()),
        TOLERANCE,
    )
    .map(|()| times)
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
