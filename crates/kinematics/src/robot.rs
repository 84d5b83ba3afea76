//! Robots as trees of links and joints.

mod batch;
mod body;
mod engine;
mod fused;
mod parts;
mod reach;
mod solver;
mod tree;

use std::sync::Arc;

use bladesmith_core::Scalar;

use crate::{Error, error};
pub use parts::{JointMotion, Link, Mimic, RobotJoint};
pub use reach::{Goal, Reach, Settings};
pub use solver::Solver;
use tree::Tree;

/// A tree of links and joints whose root is fixed. The root's frame is the world's.
///
/// Its variables `q` are the positions of the moving joints that mimic no other, in the order the
/// joints were given. A [`Solver`] does the computing. Clones share their data.
#[derive(Clone, Debug)]
pub struct Robot {
    tree: Arc<Tree>,
    gravity: [f64; 3],
}

impl Robot {
    /// The robot of these parts, in any order, under a gravity of 9.81 along -z.
    ///
    /// # Errors
    /// `InvalidLink` or `InvalidJoint` unless the parts form one tree, their names are distinct
    /// and their numbers finite; `NoLinks`; `OutOfRange` beyond
    /// [`limits::JOINTS_WITH_MIMICS`](crate::limits::JOINTS_WITH_MIMICS).
    pub fn new(links: Vec<Link>, joints: Vec<RobotJoint>) -> Result<Self, Error> {
        Ok(Self { tree: Arc::new(Tree::new(links, joints)?), gravity: [0.0, 0.0, -9.81] })
    }

    /// The same robot with another acceleration of free fall, in the root's frame.
    #[must_use]
    pub fn with_gravity(self, gravity: [f64; 3]) -> Self {
        Self { gravity, ..self }
    }

    /// The same robot with a variable of its own for every mimic joint.
    #[must_use]
    pub fn without_mimics(&self) -> Self {
        Self { tree: Arc::new(self.tree.without_mimics()), gravity: self.gravity }
    }

    /// Scratch space for computing with the scalar `T`. Make it once and keep it.
    pub fn solver<T: Scalar>(&self) -> Solver<T> {
        Solver::new(self)
    }

    /// The acceleration of free fall.
    pub fn gravity(&self) -> [f64; 3] {
        self.gravity
    }

    /// The links, in the order they were given. A link's index is its place here.
    pub fn links(&self) -> &[Link] {
        &self.tree.links
    }

    /// All the joints, fixed and mimic ones too, in the order they were given.
    pub fn joints(&self) -> &[RobotJoint] {
        &self.tree.joints
    }

    /// The link that is no joint's child.
    pub fn root(&self) -> &Link {
        &self.tree.links[self.tree.root]
    }

    /// The joints whose positions make up `q`, in its order.
    pub fn variables(&self) -> impl ExactSizeIterator<Item = &RobotJoint> + Clone {
        self.tree.variables.iter().map(|variable| &self.tree.joints[variable.joint])
    }

    /// The length of `q`.
    pub fn variable_count(&self) -> usize {
        self.tree.variables.len()
    }

    /// The least and greatest value of each variable, which may be infinite. They are its joint's
    /// limits, narrowed by those of the joints that mimic it.
    pub fn limits(&self) -> impl ExactSizeIterator<Item = [f64; 2]> + Clone {
        self.tree.variables.iter().map(|variable| variable.limits)
    }

    /// The index of the link with this name.
    ///
    /// # Errors
    /// `UnknownLink`, which has the nearest name.
    pub fn link_index(&self, name: &str) -> Result<usize, Error> {
        let names = self.links().iter().map(Link::name);
        names
            .clone()
            .position(|known| known == name)
            .ok_or_else(|| error::unknown_link(name, names))
    }

    /// The place in [`Robot::joints`] of the joint with this name.
    ///
    /// # Errors
    /// `UnknownJoint`, which has the nearest name.
    pub fn joint_index(&self, name: &str) -> Result<usize, Error> {
        let names = self.joints().iter().map(RobotJoint::name);
        names
            .clone()
            .position(|known| known == name)
            .ok_or_else(|| error::unknown_joint(name, names))
    }

    /// The place in `q` of the joint at this index, unless it is fixed or mimics another.
    pub fn variable_of(&self, joint: usize) -> Option<usize> {
        self.tree.variables.binary_search_by_key(&joint, |variable| variable.joint).ok()
    }
}
