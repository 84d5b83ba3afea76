//! From links and joints to bodies: what is welded together is merged, and each body gets the
//! frame in which its joint costs least.

mod check;

use bladesmith_cga::{Motor, Rotation};
use bladesmith_dynamics::Inertia;

use super::body::{Angle, Body, Tilt, WORLD};
use super::{Error, JointMotion, Link, RobotJoint};
use crate::{AXES, Xyz};
use check::{Drive, Edge};

#[derive(Debug)]
pub(super) struct Tree {
    pub links: Vec<Link>,
    pub joints: Vec<RobotJoint>,
    pub root: usize,
    pub variables: Vec<Variable>,
    /// Each body is directly followed by all those that it carries.
    pub bodies: Vec<Body<f64>>,
    /// For each link, its body and its pose in that body's frame.
    pub mounts: Vec<(usize, Motor<f64>)>,
    order: Vec<Edge>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Variable {
    pub joint: usize,
    pub limits: [f64; 2],
    /// Whether a whole turn brings the robot back to the same pose.
    pub is_periodic: bool,
    /// The size of the inertia that it moves, against which a pivot counts as zero.
    pub load: f64,
}

/// A body before its frame is settled. Its joint's axis is already z.
struct Draft {
    joint: usize,
    parent: usize,
    translation: Xyz,
    /// The rotation in the parent's frame, as angles about z, x and z.
    angles: [f64; 3],
}

fn about_z(angle: f64) -> Rotation<f64> {
    let (sin, cos) = (angle / 2.0).sin_cos();
    Rotation::from_array_unchecked([cos, 0.0, 0.0, -sin])
}

/// Half angles come straight from the rotor, so this is accurate at every pose.
fn zxz_angles(rotation: Rotation<f64>) -> [f64; 3] {
    let [x, y, z, w] = rotation.to_quaternion();
    let sum = z.atan2(w);
    let difference = if x == 0.0 && y == 0.0 { -sum } else { y.atan2(x) };
    [sum + difference, 2.0 * x.hypot(y).atan2(z.hypot(w)), sum - difference]
}

impl Tree {
    pub fn new(links: Vec<Link>, joints: Vec<RobotJoint>) -> Result<Self, Error> {
        check::numbers(&links, &joints)?;
        let drives = check::drives(&joints)?;
        let (root, order) = check::order(&links, &joints)?;
        Ok(Self::assemble(links, joints, root, order, &drives))
    }

    pub fn without_mimics(&self) -> Self {
        let mut joints = self.joints.clone();
        joints.iter_mut().for_each(|joint| joint.mimic = None);
        let drives: Vec<_> = (0..joints.len()).map(Drive::own).collect();
        Self::assemble(self.links.clone(), joints, self.root, self.order.clone(), &drives)
    }

    fn assemble(
        links: Vec<Link>,
        joints: Vec<RobotJoint>,
        root: usize,
        order: Vec<Edge>,
        drives: &[Drive],
    ) -> Self {
        let (drafts, mut mounts) = drafts(&joints, &order, links.len());
        // Turning a frame about its own axis is free, and spares its first child one rotation.
        let mut turns = vec![0.0; drafts.len()];
        for draft in drafts.iter().rev().filter(|draft| draft.parent != WORLD) {
            turns[draft.parent] = draft.angles[0];
        }
        let turn_of = |body: usize| turns.get(body).copied().unwrap_or(0.0);
        mounts.iter_mut().for_each(|(body, pose)| *pose = about_z(-turn_of(*body)) * *pose);

        let variables = variables(&joints, drives);
        let settle = |(index, draft): (usize, &Draft)| {
            let [swivel, tilt, spin] = draft.angles;
            let (swivel, spin) = (swivel - turn_of(draft.parent), spin + turn_of(index));
            let Drive { leader, multiplier, offset } = drives[draft.joint];
            let slides = matches!(joints[draft.joint].motion(), JointMotion::Prismatic(_));
            let axis = about_z(swivel).transform(Xyz::from([0.0, -tilt.sin(), tilt.cos()]));
            let translation = about_z(-turn_of(draft.parent)).transform(draft.translation);
            let slid = if slides { offset } else { 0.0 };
            Body {
                parent: draft.parent,
                end: index + 1,
                variable: variables.partition_point(|variable| variable.joint < leader),
                slides,
                multiplier,
                phase: if slides { spin } else { spin + offset },
                translation: translation + axis * slid,
                travel: axis * multiplier,
                swivel: (swivel != 0.0).then(|| Angle::new(swivel)),
                tilt: Tilt::new(tilt),
                inertia: Inertia::zero(),
            }
        };
        let bodies = drafts.iter().enumerate().map(settle).collect();
        let mut tree = Self { links, joints, root, variables, bodies, mounts, order };
        tree.gather();
        tree
    }

    /// Sums what each body holds and what it carries.
    fn gather(&mut self) {
        for (link, &(body, pose)) in self.links.iter().zip(&self.mounts) {
            if let Some(body) = self.bodies.get_mut(body) {
                body.inertia += pose.transform(link.inertia());
            }
        }
        let mut carried: Vec<_> = self.bodies.iter().map(|body| body.inertia).collect();
        let zeros = vec![0.0; self.variables.len()];
        for index in (0..self.bodies.len()).rev() {
            let (body, inertia) = (self.bodies[index], carried[index]);
            let moments: f64 = (0..3).map(|k| inertia.tensor()[k][k].abs()).sum();
            let load = if body.slides { inertia.mass().abs() } else { moments };
            self.variables[body.variable].load += load * body.multiplier * body.multiplier;
            if let Some(parent) = self.bodies.get_mut(body.parent) {
                parent.end = parent.end.max(body.end);
                carried[body.parent] +=
                    body.placed(&zeros, body.phase.sin_cos()).to_parent(inertia);
            }
        }
    }
}

/// A body for each moving joint, and where each link sits on its body.
fn drafts(
    joints: &[RobotJoint],
    order: &[Edge],
    link_count: usize,
) -> (Vec<Draft>, Vec<(usize, Motor<f64>)>) {
    let (mut drafts, mut mounts) = (Vec::new(), vec![(WORLD, Motor::identity()); link_count]);
    for &Edge { joint, parent, child } in order {
        let (parent, pose) = (mounts[parent].0, mounts[parent].1 * joints[joint].origin());
        mounts[child] = match joints[joint].motion() {
            JointMotion::Fixed => (parent, pose),
            JointMotion::Revolute(axis) | JointMotion::Prismatic(axis) => {
                // The axis was checked.
                let aligned = Rotation::between(AXES[2], axis).unwrap_or(Rotation::identity());
                let angles = zxz_angles(pose.rotation() * aligned);
                drafts.push(Draft {
                    joint,
                    parent,
                    translation: pose.translation().into(),
                    angles,
                });
                (drafts.len() - 1, aligned.reverse().into())
            }
        };
    }
    (drafts, mounts)
}

fn variables(joints: &[RobotJoint], drives: &[Drive]) -> Vec<Variable> {
    let is_moving = |&index: &usize| joints[index].motion() != JointMotion::Fixed;
    let (leaders, followers): (Vec<_>, Vec<_>) =
        (0..joints.len()).filter(is_moving).partition(|&index| drives[index].leader == index);
    let turns = |joint: usize| matches!(joints[joint].motion(), JointMotion::Revolute(_));
    let variable = |joint: usize| Variable {
        joint,
        limits: joints[joint].limits(),
        is_periodic: turns(joint),
        load: 0.0,
    };
    let mut variables: Vec<_> = leaders.iter().copied().map(variable).collect();
    for follower in followers {
        let Drive { leader, multiplier, offset } = drives[follower];
        let variable = &mut variables[leaders.partition_point(|&joint| joint < leader)];
        variable.is_periodic &= turns(follower) && multiplier.fract() == 0.0;
        let [a, b] = joints[follower].limits().map(|limit| (limit - offset) / multiplier);
        let narrowed = [variable.limits[0].max(a.min(b)), variable.limits[1].min(a.max(b))];
        // Files often leave a follower's limits at zero, which is not meant to lock its leader.
        if multiplier != 0.0 && narrowed[0] < narrowed[1] {
            variable.limits = narrowed;
        }
    }
    variables
}
