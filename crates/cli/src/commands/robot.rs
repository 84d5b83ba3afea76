//! `bladesmith robot`.

use std::path::{Path, PathBuf};

use bladesmith_cga::Motor;
use bladesmith_dynamics::Twist;
use bladesmith_io::json::Value;
use bladesmith_io::{GoalsFile, Output, StateFile, UrdfFile};
use bladesmith_kinematics::{Error, JointMotion, Reach, Robot, RobotJoint, Settings};

use crate::arguments::{OutputArgs, numbers, open, positive};
use crate::console::Console;
use crate::failure::{Failure, Outcome};

/// Compute the kinematics and dynamics of a robot from its URDF file
///
/// With only the file, list its links and joints. With only --tip, every joint is at 0.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  bladesmith robot out/arm.urdf
  bladesmith robot out/arm.urdf --tip tool --state out/arm-reach.json
  bladesmith robot out/arm.urdf --tip tool --reach out/arm-target.json -o solution.json

A state is {\"q\": {\"JOINT\": 0.5, ..}}, with any of \"v\", \"a\" and \"torques\" alike.
A target is {\"matrix\": [four rows]}, or {\"point\": [X, Y, Z], \"on\": OBJECT}.")]
pub struct Args {
    /// A URDF file; its meshes are not needed
    urdf: PathBuf,

    /// The link whose pose and Jacobian are wanted, or which is to reach the target
    #[arg(long, value_name = "LINK", value_hint = clap::ValueHint::Other)]
    tip: Option<String>,

    /// Give the pose, Jacobian, torques and mass matrix at this state; with --reach, start there
    #[arg(long, value_name = "FILE")]
    state: Option<PathBuf>,

    /// Find joint positions, within their limits, that meet this target
    #[arg(long, value_name = "FILE")]
    reach: Option<PathBuf>,

    /// Let mimic joints move on their own
    #[arg(long)]
    no_mimic: bool,

    /// The acceleration of free fall, in the root link's frame [default: 0,0,-9.81]
    #[arg(long, value_name = "X,Y,Z", value_parser = numbers::<3>)]
    gravity: Option<[f64; 3]>,

    /// The distance and angle within which a target counts as reached [default: 1e-6]
    #[arg(long, value_name = "T", value_parser = positive, requires = "reach")]
    tolerance: Option<f64>,

    /// The most random starting points to try after the first [default: 500]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(..=100_000), requires = "reach")]
    max_restarts: Option<u32>,

    /// The seed of the random starting points [default: 0]
    #[arg(long, value_name = "N", requires = "reach")]
    seed: Option<u64>,

    #[command(flatten)]
    output: OutputArgs,
}

impl Args {
    pub fn run(self, console: &mut Console) -> Outcome {
        let output = self.output.checked_json()?;
        let file = UrdfFile::read(&open(&self.urdf)?, &mut console.warnings)?;
        let robot =
            if self.no_mimic { file.robot().without_mimics() } else { file.robot().clone() };
        let gravity = self.gravity.unwrap_or(robot.gravity());
        let robot = robot.with_gravity(gravity);
        let tip = self.tip.as_deref().map(|name| robot.link_index(name)).transpose();
        let tip = tip.map_err(|error| Failure::in_file(&self.urdf, error))?;
        let mut read =
            |path: &PathBuf| StateFile::read(&open(path)?, &robot, &mut console.warnings);
        let state = self.state.as_ref().map(&mut read).transpose()?;

        let result = match (&self.reach, state.as_ref().zip(self.state.as_ref())) {
            (Some(target), _) => return self.reach(&robot, tip, state, target, &output, console),
            (None, Some((state, path))) => {
                evaluate(&robot, tip, state).map_err(|error| Failure::in_file(path, error))?
            }
            (None, None) if tip.is_some() => evaluate(&robot, tip, &StateFile::at_rest(&robot))?,
            (None, None) => listing(file.name(), &robot),
        };
        Ok(result.write(&output)?)
    }

    fn reach(
        &self,
        robot: &Robot,
        tip: Option<usize>,
        start: Option<StateFile>,
        target: &Path,
        output: &Output,
        console: &mut Console,
    ) -> Outcome {
        let goals = GoalsFile::read(&open(target)?, robot, tip, &mut console.warnings)?;
        let start = start.map_or_else(|| middle(robot), |state| state.q().to_vec());
        let settings = Settings::new();
        let settings = self.tolerance.map_or(settings, |gap| settings.with_tolerance(gap));
        let settings =
            self.max_restarts.map_or(settings, |n| settings.with_max_restarts(n as usize));
        let settings = self.seed.map_or(settings, |seed| settings.with_seed(seed));
        let reach = robot.reach(goals.goals(), &start, &settings);
        let reach = reach.map_err(|error| Failure::in_file(target, error))?;
        solution(robot, tip, &reach)?.write(output)?;
        if reach.is_reached() {
            return Ok(());
        }
        let (distance, angle) = (reach.position_error(), reach.angle_error());
        let cause = format!(
            "the target is unreachable; the result is the nearest pose found, \
             {distance:.3e} m and {angle:.3e} rad away"
        );
        Err(Failure::in_file(target, cause))
    }
}

/// Each variable halfway between its limits, or else as near to zero as they allow.
pub fn middle(robot: &Robot) -> Vec<f64> {
    let middle = |[lower, upper]: [f64; 2]| {
        Some(lower.midpoint(upper)).filter(|x| x.is_finite()).unwrap_or(0.0_f64.clamp(lower, upper))
    };
    robot.limits().map(middle).collect()
}

fn by_name(robot: &Robot, values: &[f64]) -> Value {
    Value::object(robot.variables().zip(values).map(|(joint, &value)| (joint.name(), value.into())))
}

fn names(robot: &Robot) -> Value {
    robot.variables().map(RobotJoint::name).collect()
}

fn pose(motor: Motor<f64>) -> Value {
    Value::object([("matrix", motor.to_matrix().into())])
}

pub fn solution(robot: &Robot, tip: Option<usize>, reach: &Reach) -> Result<Value, Error> {
    let mut entries = vec![
        ("status", if reach.is_reached() { "reached" } else { "unreachable" }.into()),
        ("joints", names(robot)),
        ("q", by_name(robot, reach.q())),
        ("position_error", reach.position_error().into()),
        ("angle_error", reach.angle_error().into()),
    ];
    if let Some(tip) = tip {
        entries.push(("tip_pose", pose(robot.solver().pose(tip, reach.q())?)));
    }
    Ok(Value::object(entries))
}

fn evaluate(robot: &Robot, tip: Option<usize>, state: &StateFile) -> Result<Value, Error> {
    let (q, v, count, mut solver) = (state.q(), state.v(), robot.variable_count(), robot.solver());
    let (mut a, mut torques) = (vec![0.0; count], vec![0.0; count]);
    if let (None, Some(given)) = (state.a(), state.torques()) {
        torques.copy_from_slice(given);
        solver.forward_dynamics(q, v, &torques, &mut a)?;
    } else {
        a = state.a().map_or(a, <[f64]>::to_vec);
        solver.inverse_dynamics(q, v, &a, &mut torques)?;
    }
    let mut masses = vec![0.0; count * count];
    solver.mass_matrix(q, &mut masses)?;

    let mut entries = vec![("joints", names(robot))];
    entries
        .extend([("q", q), ("v", v), ("a", &a)].map(|(key, values)| (key, by_name(robot, values))));
    if let Some(tip) = tip {
        let mut columns = vec![Twist::zero(); count];
        entries.push(("tip_pose", pose(solver.jacobian(tip, q, &mut columns)?)));
        let entry = |column: &Twist, row| [column.linear(), column.angular()].as_flattened()[row];
        let row = |row: usize| columns.iter().map(|column| entry(column, row)).collect::<Value>();
        entries.push(("jacobian", (0..6).map(row).collect()));
    }
    entries.push(("torques", by_name(robot, &torques)));
    entries.push(("mass_matrix", masses.chunks(count.max(1)).collect()));
    Ok(Value::object(entries))
}

fn listing(name: Option<&str>, robot: &Robot) -> Value {
    let links = robot.links().iter().map(|link| {
        Value::object([("name", link.name().into()), ("mass", link.inertia().mass().into())])
    });
    Value::object([
        ("name", name.into()),
        ("root", robot.root().name().into()),
        ("links", links.collect()),
        ("joints", robot.joints().iter().map(joint).collect()),
    ])
}

fn joint(joint: &RobotJoint) -> Value {
    let [lower, upper] = joint.limits().map(|limit| limit.is_finite().then_some(limit));
    let (kind, axis) = match joint.motion() {
        JointMotion::Revolute(axis) if lower.or(upper).is_none() => ("continuous", Some(axis)),
        JointMotion::Revolute(axis) => ("revolute", Some(axis)),
        JointMotion::Prismatic(axis) => ("prismatic", Some(axis)),
        _ => ("fixed", None),
    };
    let mimic = joint.mimic().map(|mimic| {
        Value::object([
            ("joint", mimic.leader.as_str().into()),
            ("multiplier", mimic.multiplier.into()),
            ("offset", mimic.offset.into()),
        ])
    });
    let entries = [
        ("name", joint.name().into()),
        ("type", kind.into()),
        ("parent", joint.parent().into()),
        ("child", joint.child().into()),
        ("axis", axis.into()),
        ("lower", lower.into()),
        ("upper", upper.into()),
        ("velocity", joint.speed_limit().into()),
        ("effort", joint.effort_limit().into()),
        ("mimic", mimic.into()),
    ];
    Value::object(entries.into_iter().filter(|(_, value)| *value != Value::Null))
}
