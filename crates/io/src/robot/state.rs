//! The state of a robot, in JSON.

use bladesmith_kinematics::{JointMotion, Robot};

use crate::error::quoted;
use crate::json::{Document, Node, Value};
use crate::{Input, Result, Warnings};

/// The state, then what `bladesmith robot` writes beside it, so that a result reads as a state.
const KEYS: [&str; 11] = [
    "q",
    "v",
    "a",
    "torques",
    "joints",
    "tip_pose",
    "jacobian",
    "mass_matrix",
    "status",
    "position_error",
    "angle_error",
];

/// Positions and speeds with accelerations or torques, in the order of [`Robot::variables`].
#[derive(Clone, Debug, PartialEq)]
pub struct StateFile {
    q: Vec<f64>,
    v: Vec<f64>,
    a: Option<Vec<f64>>,
    torques: Option<Vec<f64>>,
}

impl StateFile {
    /// Reads `q` and any of `v`, `a` and `torques`, each by joint name or as an array. A joint that
    /// is left out is at zero, with a warning if that is its position.
    ///
    /// # Errors
    /// The content is broken, or does not fit the joints of the robot.
    pub fn read(input: &Input, robot: &Robot, warnings: &mut Warnings) -> Result<Self> {
        let document = Document::read(input, warnings)?;
        let root = document.root(&KEYS, warnings)?;
        let q = root.required("q")?;
        warn_of_absent(q, robot, warnings);
        let (node, q) = (q, values(q, robot, warnings)?);
        warn_of_limits(node, &q, robot, warnings);
        let mut optional =
            |key| root.optional(key).map(|node| values(node, robot, warnings)).transpose();
        let v = optional("v")?.unwrap_or_else(|| vec![0.0; q.len()]);
        Ok(Self { q, v, a: optional("a")?, torques: optional("torques")? })
    }

    /// Every joint still, and at zero.
    pub fn at_rest(robot: &Robot) -> Self {
        let zeros = vec![0.0; robot.variable_count()];
        Self { q: zeros.clone(), v: zeros, a: None, torques: None }
    }

    /// The positions.
    pub fn q(&self) -> &[f64] {
        &self.q
    }

    /// The speeds, which are zero if the file has none.
    pub fn v(&self) -> &[f64] {
        &self.v
    }

    /// The accelerations, if the file has them.
    pub fn a(&self) -> Option<&[f64]> {
        self.a.as_deref()
    }

    /// The torques, if the file has them.
    pub fn torques(&self) -> Option<&[f64]> {
        self.torques.as_deref()
    }
}

fn warn_of_absent(q: Node<'_>, robot: &Robot, warnings: &mut Warnings) {
    let Ok(entries) = q.entries() else { return };
    let is_given = |name: &&str| entries.clone().any(|(given, _)| given.trim() == *name);
    let mut absent = robot.variables().map(|joint| joint.name()).filter(|name| !is_given(name));
    if let Some(first) = absent.next().map(quoted) {
        let message = match absent.count() {
            0 => format!("joint {first} is not given, so it is at 0"),
            others => format!("joint {first} and {others} more are not given, so they are at 0"),
        };
        q.warn(message, warnings);
    }
}

/// Degrees in place of radians are the usual cause.
fn warn_of_limits(node: Node<'_>, q: &[f64], robot: &Robot, warnings: &mut Warnings) {
    for ((joint, [least, most]), value) in robot.variables().zip(robot.limits()).zip(q) {
        if !(least..=most).contains(value) {
            let name = quoted(joint.name());
            let place = format!("at {value:?}, outside its limits of {least:?} to {most:?}");
            node.warn(
                format!("joint {name} is {place}; the units are radians and metres"),
                warnings,
            );
        }
    }
}

fn values(node: Node<'_>, robot: &Robot, warnings: &mut Warnings) -> Result<Vec<f64>> {
    let count = robot.variable_count();
    if let Value::Array(items) = node.value() {
        if items.len() != count {
            let found = items.len();
            return Err(
                node.error(format!("expected {count} numbers, one for each joint, found {found}"))
            );
        }
        return node.items()?.map(Node::number).collect();
    }
    let mut values = vec![0.0; count];
    for (name, entry) in node.entries()? {
        let index =
            robot.joint_index(name.trim()).map_err(|error| entry.error(error.to_string()))?;
        let (joint, value) = (&robot.joints()[index], entry.number()?);
        if let Some(variable) = robot.variable_of(index) {
            values[variable] = value;
        } else {
            let why =
                if joint.motion() == JointMotion::Fixed { "is fixed" } else { "mimics another" };
            entry.warn(format!("the value of a joint that {why} is ignored"), warnings);
        }
    }
    Ok(values)
}
