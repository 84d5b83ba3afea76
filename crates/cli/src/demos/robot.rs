//! A six-axis arm that puts its tool on a circle while pointing down.

use bladesmith_io::{GoalsFile, Input, UrdfFile, Warnings};
use bladesmith_kinematics::Settings;

use super::Stage;
use crate::commands::robot::{middle, solution};
use crate::failure::Outcome;

const URDF: &str = include_str!("arm.urdf");
const TARGET: &str = r#"{"goals": [
  {"on": {"type": "circle", "center": [0.4, 0.2, 0.1], "normal": [0, 0, 1], "radius": 0.1}},
  {"direction": [0, 0, 1], "along": [0, 0, -1]}
]}
"#;

pub fn run(stage: &mut Stage<'_>) -> Outcome {
    let mut saved = |name: &str, caption, text: &str| -> Outcome<Input> {
        stage
            .save(name, caption, |output, _| output.write(|out| out.write_all(text.as_bytes())))?;
        Ok(Input::from_bytes(name, text))
    };
    let urdf = saved("arm.urdf", "a six-axis arm", URDF)?;
    let target = saved("arm-target.json", "its tool is to touch a circle, pointing down", TARGET)?;

    let robot = UrdfFile::read(&urdf, &mut Warnings::new())?.into_robot();
    let tip = Some(robot.link_index("tool")?);
    let goals = GoalsFile::read(&target, &robot, tip, &mut Warnings::new())?;
    let reach = robot.reach(goals.goals(), &middle(&robot), &Settings::default())?;
    let result = solution(&robot, tip, &reach)?;
    stage.save("arm-reach.json", "joint angles that do so", |output, _| result.write(output))
}
