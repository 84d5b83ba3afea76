//! Goals for inverse kinematics, in JSON.

use bladesmith_cga::plain::Shape;
use bladesmith_cga::{Line, Motor};
use bladesmith_kinematics::{Goal, Robot};

use crate::json::{Document, Node};
use crate::{Cause, Input, Result, Warnings, limits};

const KEYS: [&str; 7] = ["link", "matrix", "point", "axis", "on", "direction", "along"];

/// One goal, or several under `goals` that are to be met together.
#[derive(Clone, Debug, PartialEq)]
pub struct GoalsFile {
    goals: Vec<Goal>,
}

impl GoalsFile {
    /// Reads the goals. One that names no `link` is for the link at the index `tip`.
    ///
    /// # Errors
    /// The content is broken, or a goal has no link of the robot.
    pub fn read(
        input: &Input,
        robot: &Robot,
        tip: Option<usize>,
        warnings: &mut Warnings,
    ) -> Result<Self> {
        let document = Document::read(input, warnings)?;
        let top = document.top();
        let nodes = if top.optional("goals").is_some() {
            let list = document.root(&["goals"], warnings)?.required("goals")?;
            if !(1..=limits::GOALS).contains(&list.items()?.len()) {
                let cause = if list.items()?.len() == 0 { Cause::Invalid } else { Cause::TooLarge };
                return Err(list
                    .error(format!("expected 1 to {} goals", limits::GOALS))
                    .with_cause(cause));
            }
            let keys = [&KEYS[..], &["name"]].concat();
            list.items()?.map(|node| node.with_keys(&keys, warnings)).collect::<Result<_>>()?
        } else if let Some(pose) = top.optional("tip_pose") {
            // The result of forward kinematics, as it was written.
            vec![pose.with_keys(&KEYS, warnings)?]
        } else {
            vec![document.root(&KEYS, warnings)?]
        };
        let goals = nodes.into_iter().map(|node| goal(node, robot, tip, warnings));
        Ok(Self { goals: goals.collect::<Result<_>>()? })
    }

    /// The goals, in the file's order.
    pub fn goals(&self) -> &[Goal] {
        &self.goals
    }
}

fn goal(
    node: Node<'_>,
    robot: &Robot,
    tip: Option<usize>,
    warnings: &mut Warnings,
) -> Result<Goal> {
    let link = match node.optional("link") {
        Some(name) => {
            robot.link_index(name.text()?).map_err(|error| name.error(error.to_string()))?
        }
        None => tip.ok_or_else(|| node.error("the goal names no `link`, and no tip is chosen"))?,
    };
    let [matrix, point, axis, on, direction, along] =
        ["matrix", "point", "axis", "on", "direction", "along"].map(|key| node.optional(key));
    let (culprit, goal) = match (matrix, point, axis, on, direction, along) {
        (Some(matrix), None, None, None, None, None) => {
            let pose = Motor::from_matrix(matrix.matrix()?);
            (matrix, pose.map_or_else(|error| Err(error.into()), |pose| Goal::pose(link, pose)))
        }
        (None, _, None, Some(on), None, None) => {
            let point = point.map_or(Ok([0.0; 3]), Node::numbers)?;
            (on, Goal::point_on(link, point, on.object(&["name"], warnings)?))
        }
        (None, None, Some(axis), Some(on), None, None) => {
            let Shape::Line { point, direction } = on.object(&["name"], warnings)?.shape() else {
                return Err(on.error("an axis can only be put on a line"));
            };
            let target = Line::new(point, direction);
            axis.with_keys(&["type", "point", "direction"], warnings)?;
            let point = axis.optional("point").map_or(Ok([0.0; 3]), Node::numbers)?;
            let tool = Line::new(point, axis.required("direction")?.numbers()?);
            (
                axis,
                tool.map_or_else(
                    |error| Err(error.into()),
                    |tool| Goal::axis_on(link, tool, target?),
                ),
            )
        }
        (None, None, None, None, Some(direction), Some(along)) => {
            (node, Goal::direction(link, direction.numbers()?, along.numbers()?))
        }
        _ => {
            return Err(node.error(
                "a goal is one of: `matrix`; `point` with `on`; `axis` with `on`; `direction` \
                 with `along`",
            ));
        }
    };
    goal.map_err(|cause| culprit.error(cause.to_string()))
}
