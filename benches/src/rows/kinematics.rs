//! A KUKA iiwa against Pinocchio's C++ headers, and the Delta robot against trigonometry, in `f64`.

use std::hint::black_box;
use std::path::PathBuf;

use anyhow::{Result, ensure};
use bladesmith::cga::Motor;
use bladesmith::dynamics::Twist;
use bladesmith::kinematics::{Bend, Delta, Error, Link, Robot, Solver};
use bladesmith_benches::inputs::arrays;
use bladesmith_benches::timing::each;
use bladesmith_io::{Input, UrdfFile, Warnings};

use super::pinocchio;
use crate::limits;
use crate::race::{Race, Side, Times, race};
use crate::row::{Missing, Row, agree, package};

const PINOCCHIO: &str = "Pinocchio, C++";

pub const ROWS: &[Row] = &[
    Row { name: "robot-fk", peer: PINOCCHIO, target: Some(2.0), run: fk },
    Row { name: "robot-poses", peer: PINOCCHIO, target: None, run: poses },
    Row { name: "robot-jacobian", peer: PINOCCHIO, target: Some(2.0), run: jacobian },
    Row { name: "robot-crba", peer: PINOCCHIO, target: Some(1.6), run: crba },
    Row { name: "robot-rnea", peer: PINOCCHIO, target: Some(2.5), run: rnea },
    Row { name: "robot-aba", peer: PINOCCHIO, target: Some(2.2), run: aba },
    // The target is for a CPU with AVX-512.
    Row { name: "robot-rnea-batch", peer: PINOCCHIO, target: Some(7.0), run: rnea_batch },
    Row { name: "delta-ik", peer: "hand-written trigonometry", target: Some(0.8), run: delta_ik },
];

const TIP: &str = "iiwa_link_ee";
const JOINTS: usize = 7;
const STATES: usize = 256;

/// For one state of this robot, sines and cosines included, as counted in the machine code.
const RNEA_MULTIPLICATIONS: usize = 1000;

/// Positions, speeds, and accelerations or torques.
type State = [[f64; JOINTS]; 3];

struct Setting {
    urdf: PathBuf,
    robot: Robot,
    states: Vec<State>,
}

impl Setting {
    fn load() -> Result<Self> {
        let folder = std::env::var_os("BLADESMITH_SHARED").map(PathBuf::from);
        let folder = folder.unwrap_or_else(|| package().join("../../shared"));
        let urdf = folder.join("data/robots/iiwa14.urdf");
        let absent = "set BLADESMITH_SHARED to a folder that has data/robots/iiwa14.urdf";
        ensure!(urdf.exists(), Missing(absent.to_owned()));
        let robot = UrdfFile::read(&Input::open(&urdf)?, &mut Warnings::new())?.into_robot();
        let values = arrays::<f64, JOINTS>(1, 3 * STATES);
        let state = |state: &State| state.map(|values| values.map(|x| 2.0 * x));
        Ok(Self { urdf, robot, states: values.as_chunks().0.iter().map(state).collect() })
    }

    /// Checks `results` against each variant of each build of Pinocchio, and runs the race.
    fn compare(
        &self,
        algorithm: &str,
        links: &[&str],
        results: &[f64],
        race: Race,
    ) -> Result<Times> {
        let numbers = self.states.iter().flatten().flatten();
        let task = format!("{STATES}{}", numbers.map(|x| format!(" {x}")).collect::<String>());
        let builds = pinocchio::start(&self.urdf, algorithm, links, &task)?;
        let (size, mut sides) = (results.iter().fold(1.0, |size, x| x.abs().max(size)), Vec::new());
        for (compiler, peer) in &builds {
            for (variant, expected) in &peer.results {
                let expected: Vec<f64> = serde_json::from_value(expected.clone())?;
                agree(results.iter().map(|&x| [x]), expected.iter().map(|&x| [x]), 1e-12 * size)?;
                sides.push(peer.side(variant).named(format!("{compiler}, {variant}")));
            }
        }
        race.against(sides).run()
    }
}

/// Times single calls that overwrite one `output`, as the peer's do.
fn single<O>(
    algorithm: &str,
    links: &[&str],
    mut output: O,
    call: impl Fn(&mut Solver, usize, &State, &mut O) -> Result<(), Error>,
    numbers: impl Fn(&O) -> Vec<f64>,
) -> Result<Times> {
    let setting = Setting::load()?;
    let (mut solver, tip) = (setting.robot.solver(), setting.robot.link_index(TIP)?);
    let mut results = Vec::new();
    for state in &setting.states {
        call(&mut solver, tip, state, &mut output)?;
        results.extend(numbers(&output));
    }
    let ours = Side::work(|| {
        for state in &setting.states {
            black_box(call(&mut solver, tip, state, &mut output).is_ok());
            black_box(&mut output);
        }
    });
    setting.compare(algorithm, links, &results, Race::new(STATES, ours))
}

fn fk() -> Result<Times> {
    single(
        "poses",
        &[TIP],
        Motor::identity(),
        |solver, tip, [q, ..], pose| solver.pose(tip, q).map(|found| *pose = found),
        |pose| pose.to_matrix().concat(),
    )
}

fn poses() -> Result<Times> {
    let robot = Setting::load()?.robot;
    let links: Vec<_> = robot.links().iter().map(Link::name).collect();
    single(
        "poses",
        &links,
        vec![Motor::identity(); links.len()],
        |solver, _, [q, ..], poses| solver.poses(q, poses),
        |poses| poses.iter().flat_map(|pose| pose.to_matrix().concat()).collect(),
    )
}

fn jacobian() -> Result<Times> {
    single(
        "jacobian",
        &[TIP],
        vec![Twist::zero(); JOINTS],
        |solver, tip, [q, ..], columns| solver.jacobian(tip, q, columns).map(drop),
        |columns| columns.iter().flat_map(|x| [x.linear(), x.angular()]).flatten().collect(),
    )
}

fn crba() -> Result<Times> {
    let matrix = vec![0.0; JOINTS * JOINTS];
    single("crba", &[TIP], matrix, |solver, _, [q, ..], out| solver.mass_matrix(q, out), Vec::clone)
}

fn rnea() -> Result<Times> {
    let torques = vec![0.0; JOINTS];
    single(
        "rnea",
        &[TIP],
        torques,
        |solver, _, [q, v, a], out| solver.inverse_dynamics(q, v, a, out),
        Vec::clone,
    )
}

fn aba() -> Result<Times> {
    let a = vec![0.0; JOINTS];
    single(
        "aba",
        &[TIP],
        a,
        |solver, _, [q, v, tau], out| solver.forward_dynamics(q, v, tau, out),
        Vec::clone,
    )
}

fn rnea_batch() -> Result<Times> {
    let setting = Setting::load()?;
    let [q, v, a] = [0, 1, 2].map(|k| setting.states.iter().flat_map(|s| s[k]).collect::<Vec<_>>());
    let mut torques = vec![0.0; q.len()];
    setting.robot.inverse_dynamics_batch(&q, &v, &a, &mut torques)?;
    let results = torques.clone();
    let ours = Side::work(|| {
        black_box(setting.robot.inverse_dynamics_batch(&q, &v, &a, &mut torques).is_ok());
    });
    let peak = limits::multiplications::<f64>(STATES * RNEA_MULTIPLICATIONS);
    setting.compare("rnea", &[TIP], &results, Race::new(STATES, ours).within(peak))
}

/// The elbow-out angles with one square root and one arctangent for each arm. It is faster than
/// the usual `atan2(z, x) - acos(k / hypot(x, z))`, whose two angles it subtracts as complex numbers.
fn trigonometry([base, plate, arm, forearm]: [f64; 4]) -> impl Fn([f64; 3]) -> Option<[f64; 3]> {
    let (inset, excess, scale) = (base - plate, arm * arm - forearm * forearm, 0.5 / arm);
    let sin_60 = 0.75_f64.sqrt();
    move |[x, y, z]| {
        let angle = |outward: f64, across: f64| {
            let outward = outward - inset;
            let flat = outward * outward + z * z;
            let cos = (flat + across * across + excess) * scale;
            let sin = Some(flat - cos * cos).filter(|&square| square >= 0.0)?.sqrt();
            Some((z * cos - outward * sin).atan2(outward * cos + z * sin))
        };
        Some([
            angle(x, y)?,
            angle(-0.5 * x + sin_60 * y, -0.5 * y - sin_60 * x)?,
            angle(-0.5 * x - sin_60 * y, -0.5 * y + sin_60 * x)?,
        ])
    }
}

fn delta_ik() -> Result<Times> {
    let dimensions @ [base, plate, arm, forearm] = black_box([0.2, 0.05, 0.3, 0.8]);
    let (delta, by_hand) = (Delta::new(base, plate, arm, forearm)?, trigonometry(dimensions));
    let place = |[x, y, z]: [f64; 3]| [0.2 * x, 0.2 * y, 0.75 + 0.15 * z];
    let positions: Vec<_> = arrays(2, STATES).into_iter().map(place).collect();
    let (mut ours, mut peer) = (vec![None; STATES], vec![None; STATES]);
    let solve = |position| Some(delta.inverse(position, [Bend::Out; 3]).ok()?.angles());
    let times = race(
        STATES,
        || each(&positions, &positions, &mut ours, |&position, _| solve(position)),
        || each(&positions, &positions, &mut peer, |&position, _| by_hand(position)),
    )?;
    ensure!(ours.iter().all(Option::is_some), "a position is out of reach");
    agree(ours.into_iter().flatten(), peer.into_iter().flatten(), 1e-12)?;
    Ok(times)
}
