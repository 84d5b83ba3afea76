//! Ten seconds of motion against MuJoCo at equal accuracy, and the growth of a step with the links.

use std::hint::black_box;

use anyhow::{Context, Result, ensure};
use bladesmith::cga::{EuclideanVector, Motor, Point};
use bladesmith::dynamics::{
    Body, BodyId, Constraint, Inertia, Model, Settings, Simulation, Trajectory,
};
use bladesmith_benches::timing::{best, race};
use bladesmith_io::{Input, ScenarioFile, Warnings};
use serde_json::Value;

use crate::python;
use crate::row::{Row, agree};

const CASES: &str = include_str!("../../../crates/cli/tests/cli/dynamics.json");
const MUJOCO: &str = "MuJoCo, RK4 at 1 ms";

/// Errors below this many metres count as equal.
const FLOOR: f64 = 1e-10;

pub const ROWS: &[Row] = &[
    Row {
        name: "sim-flip",
        peer: MUJOCO,
        target: Some(20.0),
        run: || against_mujoco("intermediate_axis_flip"),
    },
    Row {
        name: "sim-top",
        peer: MUJOCO,
        target: Some(15.0),
        run: || against_mujoco("spinning_top"),
    },
    Row {
        name: "sim-double-pendulum",
        peer: MUJOCO,
        target: Some(3.0),
        run: || against_mujoco("double_pendulum"),
    },
    Row {
        name: "sim-growth",
        peer: "the same with 50 links, not 500",
        target: Some(0.067),
        run: growth,
    },
];

/// We run at the loosest power of ten of the tolerance from which on our centres of mass are, at
/// every reference time, no further from the reference than MuJoCo's furthest.
fn against_mujoco(name: &str) -> Result<[f64; 2]> {
    let cases: Value = serde_json::from_str(CASES)?;
    let case = cases["cases"]
        .as_array()
        .into_iter()
        .flatten()
        .find(|case| case["name"] == name)
        .context("no such case")?;
    let (mut times, mut reference) = (Vec::new(), Vec::new());
    for frame in case["expected"].as_array().into_iter().flatten() {
        times.push(frame["time"].as_f64().context("no time")?);
        let matrices: Vec<[[f64; 4]; 4]> = serde_json::from_value(frame["matrices"].clone())?;
        reference.extend(matrices.iter().map(|matrix| [0, 1, 2].map(|row| matrix[row][3])));
    }
    let error = |positions: &[[f64; 3]]| {
        let vector = |xyz: &[f64; 3]| EuclideanVector::from_array(*xyz);
        positions
            .iter()
            .zip(&reference)
            .map(|(a, b)| (vector(a) - vector(b)).norm())
            .fold(0.0, f64::max)
    };

    let peer = python::run("mujoco_run.py", &["mujoco"], case)?;
    let theirs: Vec<[f64; 3]> = serde_json::from_value(peer["positions"].clone())?;
    let scenario = ScenarioFile::read(
        &Input::from_bytes("dynamics.json", CASES),
        Some(name),
        &mut Warnings::new(),
    )?;
    let record =
        |tolerance| Trajectory::record(scenario.model(), &times, &Settings::adaptive(tolerance));
    let mut chosen = None;
    for tolerance in (4..=13).rev().map(|digits| 0.1_f64.powi(digits)) {
        let trajectory = record(tolerance)?;
        let ours: Vec<_> = trajectory
            .frames()
            .iter()
            .flat_map(|frame| &frame.poses)
            .map(|pose| pose.translation())
            .collect();
        if error(&ours) > error(&theirs).max(FLOOR) {
            break;
        }
        chosen = Some((tolerance, ours));
    }
    let (tolerance, ours) = chosen.context("no tolerance reaches MuJoCo's accuracy")?;
    eprintln!(
        "{name}: {:.1e} m off at a tolerance of {tolerance:.0e}; MuJoCo {:.1e} m",
        error(&ours),
        error(&theirs)
    );
    agree(ours, theirs, 1e-6)?;
    Ok([best(1, || drop(black_box(record(tolerance)))), peer["ns"].as_f64().context("no time")?])
}

/// A level chain of ball joints, just released.
fn chain(links: u32) -> Result<Simulation> {
    let (mut model, mut previous) = (Model::new([0.0, 0.0, -9.81]), BodyId::WORLD);
    for index in 0..links {
        let start = 0.2 * f64::from(index);
        let link = Body::new(index.to_string(), Inertia::cuboid(1.0, [0.2, 0.04, 0.03]));
        let link = model.add_body(link.with_pose(Motor::from_translation([start + 0.1, 0.0, 0.0])));
        model.add_constraint(Constraint::pin(link, Point::new([start, 0.0, 0.0])).to(previous));
        previous = link;
    }
    Ok(Simulation::new(&model, &Settings::fixed_step(1e-3))?)
}

/// One step while the chain falls, between 50 and 100 ms after its release.
fn growth() -> Result<[f64; 2]> {
    let [long, short] = [falling(500)?, falling(50)?];
    Ok(race(1, long, short))
}

fn falling(links: u32) -> Result<impl FnMut()> {
    const END: f64 = 0.1;
    let mut start = chain(links)?;
    start.advance_to(END / 2.0)?;
    let mut running = start.clone();
    running.advance_to(END)?;
    let drift =
        (running.state().energy() - start.state().energy()) / running.state().kinetic_energy();
    let is_sound =
        running.steps() == 100 && running.constraint_error() < 1e-12 && drift.abs() < 1e-8;
    ensure!(is_sound, "the chain of {links} links has come apart");
    Ok(move || {
        if running.state().time() == END {
            running = start.clone();
        }
        black_box(running.step_toward(END).is_ok());
    })
}
