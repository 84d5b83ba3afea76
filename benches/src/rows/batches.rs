//! Rigid motions over lists, in `f32`.

use std::hint::black_box;
use std::process::Command;

use anyhow::Result;
use bladesmith::cga::{Motor, Screw, batch};
use bladesmith::lanes::Blocks;
use bladesmith_benches::inputs::{arrays, motors};
use bladesmith_benches::timing::{each, looped};
use geometric_algebra::{Exp, Ln, ppga3d};
use glam::{Vec3, Vec3A};

use super::motors::{COUNT, TOLERANCE, affine, all};
use super::wide::{self, PROBE};
use crate::limits;
use crate::peer::Peer;
use crate::race::{Race, Side, Times};
use crate::row::{Row, agree, package, scratch};

pub const ROWS: &[Row] = &[
    Row { name: "compose-batch", peer: "ultraviolet Isometry3x8", target: Some(1.8), run: compose },
    Row {
        name: "compose-batch-native",
        peer: "ultraviolet Isometry3x8, native CPU",
        // This row and the other native ones have targets only for AVX-512.
        target: None,
        run: compose_native,
    },
    Row {
        name: "points-blocks",
        peer: "glam Affine3A, Vec3A",
        target: Some(3.5),
        run: points_blocks,
    },
    Row {
        name: "points-blocks-native",
        peer: "ultraviolet Mat3x8, native CPU",
        target: None,
        run: points_blocks_native,
    },
    Row {
        name: "points-packed",
        peer: "glam Affine3A, Vec3",
        target: Some(2.0),
        run: points_packed,
    },
    Row {
        name: "points-packed-native",
        peer: "glam, native CPU",
        target: None,
        run: points_packed_native,
    },
    Row { name: "exp-batch", peer: "geometric_algebra", target: Some(5.0), run: exp },
    Row { name: "log-batch", peer: "geometric_algebra", target: Some(5.0), run: log },
];

const CLOUD: usize = 4096;

/// Multiplications for each item, counted in the generated code and in the fits that it calls.
const PRODUCT_MULTIPLICATIONS: usize = 48;
const POINT_MULTIPLICATIONS: usize = 9;
const EXP_MULTIPLICATIONS: usize = 34;
const LOG_MULTIPLICATIONS: usize = 33;

fn pose(motor: &Motor<f32>) -> [f32; 7] {
    let ([x, y, z, w], [a, b, c]) = (motor.rotation().to_quaternion(), motor.translation());
    [x, y, z, w, a, b, c]
}

/// The peers that are built for this CPU, at work on one task of `benches/native`.
fn native(task: &str, numbers: impl Iterator<Item = f32>) -> Result<Peer> {
    let mut cargo = Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()));
    cargo.current_dir(package().join("native")).env("RUSTFLAGS", "-C target-cpu=native");
    cargo
        .args(["run", "--quiet", "--release", "--features", "peers", "--target-dir"])
        .arg(scratch("native"));
    Peer::start(&mut cargo, &numbers.fold(task.to_owned(), |line, x| line + &format!(" {x}")))
}

fn agree_with_native(ours: &[[f32; 3]], peer: &Peer) -> Result<()> {
    peer.results.values().try_for_each(|theirs| {
        let theirs: Vec<[f32; 3]> = serde_json::from_value(theirs.clone())?;
        agree(ours.iter().copied(), theirs, TOLERANCE)
    })
}

/// The times, and where each of our products takes the probe.
fn race_products(peers: Vec<Side>) -> Result<(Times, Vec<[f32; 3]>)> {
    let [a, b, mut ours] = [1, 2, 3].map(|seed| Blocks::from_slice(&motors::<f32>(seed, COUNT)));
    let times = Race::new(COUNT, Side::work(|| _ = black_box(batch::compose(&a, &b, &mut ours))))
        .against(peers)
        .within(limits::multiplications::<f32>(COUNT * PRODUCT_MULTIPLICATIONS))
        .run()?;
    Ok((times, ours.iter().map(|motor| motor.transform_point(PROBE)).collect()))
}

fn compose() -> Result<Times> {
    let [a, b, mut theirs] = [1, 2, 3].map(|seed| wide::pack(&all(&motors(seed, COUNT), pose)));
    let peer = Side::work(|| each(&a, &b, &mut theirs, |a, b| *a * *b));
    let (times, ours) = race_products(vec![peer])?;
    agree(ours, wide::probe(&theirs), TOLERANCE).map(|()| times)
}

fn compose_native() -> Result<Times> {
    let factors = [motors(1, COUNT), motors(2, COUNT)].concat();
    let peer = native("compose", factors.iter().flat_map(pose))?;
    let (times, ours) = race_products(peer.sides().collect())?;
    agree_with_native(&ours, &peer).map(|()| times)
}

#[derive(Clone, Copy)]
enum Layout {
    Blocks,
    Packed,
}

fn cloud() -> (Motor<f32>, Vec<[f32; 3]>) {
    (motors(1, 1)[0], arrays(2, CLOUD))
}

/// The times, and our moved points.
fn race_points(layout: Layout, peers: Vec<Side>) -> Result<(Times, Vec<[f32; 3]>)> {
    let (motor, points) = cloud();
    let (blocks, mut packed) = (Blocks::from_slice(&points), points.clone());
    let mut in_blocks = blocks.clone();
    let ours = Side::work(|| {
        _ = black_box(match layout {
            Layout::Blocks => batch::transform_points(black_box(motor), &blocks, &mut in_blocks),
            Layout::Packed => batch::transform_points(black_box(motor), &points, &mut packed),
        });
    });
    let times = Race::new(CLOUD, ours)
        .against(peers)
        .within(limits::multiplications::<f32>(CLOUD * POINT_MULTIPLICATIONS))
        .within(limits::bytes(size_of_val(&points[..])))
        .run()?;
    Ok((times, if matches!(layout, Layout::Blocks) { in_blocks.to_vec() } else { packed }))
}

fn points_blocks() -> Result<Times> {
    let (motor, points) = cloud();
    let (padded, matrix) = (all(&points, |&point| Vec3A::from(point)), affine(&motor));
    let mut theirs = padded.clone();
    let peer = Side::work(|| looped(&padded, &mut theirs, move |p| matrix.transform_point3a(*p)));
    let (times, ours) = race_points(Layout::Blocks, vec![peer])?;
    agree(ours, all(&theirs, Vec3A::to_array), TOLERANCE).map(|()| times)
}

fn points_packed() -> Result<Times> {
    let (motor, points) = cloud();
    let (packed, matrix) = (all(&points, |&point| Vec3::from(point)), affine(&motor));
    let mut theirs = packed.clone();
    let peer = Side::work(|| looped(&packed, &mut theirs, move |p| matrix.transform_point3(*p)));
    let (times, ours) = race_points(Layout::Packed, vec![peer])?;
    agree(ours, all(&theirs, Vec3::to_array), TOLERANCE).map(|()| times)
}

fn points_native(task: &str, layout: Layout) -> Result<Times> {
    let (motor, points) = cloud();
    let columns = affine(&motor).to_cols_array();
    let peer = native(task, columns.into_iter().chain(points.into_iter().flatten()))?;
    let (times, ours) = race_points(layout, peer.sides().collect())?;
    agree_with_native(&ours, &peer).map(|()| times)
}

fn points_blocks_native() -> Result<Times> {
    points_native("blocks", Layout::Blocks)
}

fn points_packed_native() -> Result<Times> {
    points_native("packed", Layout::Packed)
}

fn peer_motor(motor: Motor<f32>) -> ppga3d::Motor {
    let [w, x, y, z, e, a, b, c] = motor.to_array();
    ppga3d::Motor::new(w, x, y, z, -e, a, b, c)
}

fn peer_line(screw: Screw<f32>) -> ppga3d::Line {
    let [x, y, z, a, b, c] = screw.to_array();
    ppga3d::Line::new(a, b, c, x, y, z)
}

/// Screws whose motors turn by angles spread evenly up to a full turn.
fn screws() -> Vec<Screw<f32>> {
    let screw = |&[a, b, c, share, x, y, z]: &[f32; 7]| {
        let direction = Vec3::new(a, b, c).normalize() * (share * std::f32::consts::PI);
        Screw::new(direction.into(), [x, y, z])
    };
    all(&arrays(1, COUNT), screw)
}

fn exp() -> Result<Times> {
    let (screws, lines) = (Blocks::from_slice(&screws()), all(&screws(), |&x| peer_line(x)));
    let mut ours = Blocks::from_slice(&[Motor::identity(); COUNT]);
    let mut theirs = vec![peer_motor(Motor::identity()); COUNT];
    let times = Race::new(COUNT, Side::work(|| _ = black_box(batch::exp(&screws, &mut ours))))
        .against([Side::work(|| looped(&lines, &mut theirs, |line| line.exp()))])
        .within(limits::multiplications::<f32>(COUNT * EXP_MULTIPLICATIONS))
        .run()?;
    let ours = ours.iter().map(|motor| peer_motor(motor).into());
    agree::<f32, 8>(ours, all(&theirs, |&motor| motor.into()), TOLERANCE).map(|()| times)
}

fn log() -> Result<Times> {
    let motors = all(&screws(), |screw| screw.exp());
    // The peer does not choose between a motor and its negative, so it is given the one nearer to 1.
    let peers =
        all(&motors, |&motor| peer_motor(if motor.scalar() < 0.0 { -motor } else { motor }));
    let (motors, mut ours) = (Blocks::from_slice(&motors), Blocks::from_slice(&screws()));
    let mut theirs = vec![peer_line(Screw::zero()); COUNT];
    let times = Race::new(COUNT, Side::work(|| _ = black_box(batch::log(&motors, &mut ours))))
        .against([Side::work(|| looped(&peers, &mut theirs, |motor| motor.ln()))])
        .within(limits::multiplications::<f32>(COUNT * LOG_MULTIPLICATIONS))
        .run()?;
    let ours = ours.iter().map(|screw| peer_line(screw).into());
    agree::<f32, 6>(ours, all(&theirs, |&line| line.into()), TOLERANCE).map(|()| times)
}
