//! Random robots, and their mechanics with matrices and vectors in the world's frame.

use bladesmith_cga::{Motor, Rotation};
use bladesmith_dynamics::Inertia;
use bladesmith_kinematics::{JointMotion, Link, Robot, RobotJoint};

use crate::*;

/// By columns.
type Matrix = [Vector; 3];

fn apply(matrix: Matrix, [x, y, z]: Vector) -> Vector {
    along(along(matrix[0].map(|entry| entry * x), y, matrix[1]), z, matrix[2])
}

fn turn(vector: Vector, axis: Vector, angle: f64) -> Vector {
    let (axis, (sin, cos)) = (unit(axis), angle.sin_cos());
    let flat = along(vector.map(|x| x * cos), sin, cross(axis, vector));
    along(flat, (1.0 - cos) * dot(axis, vector), axis)
}

/// A turn about an axis, then a shift.
type Placement = (Vector, f64, Vector);

fn motor((axis, angle, offset): Placement) -> Motor<f64> {
    Motor::new(Rotation::from_axis_angle(axis, angle).unwrap(), offset)
}

/// A link with the joint above it. Link 0 is the root, and part `k` is link `k + 1`.
struct Part {
    parent: usize,
    origin: Placement,
    motion: JointMotion,
    /// The part that it mimics, with the multiplier and offset.
    mimic: Option<(usize, f64, f64)>,
    mass: f64,
    moments: Vector,
    inertial: Placement,
}

pub struct Model {
    parts: Vec<Part>,
    pub robot: Robot,
}

#[derive(Clone, Copy, Default)]
pub struct State {
    pub axes: Matrix,
    pub origin: Vector,
    pub spin: Vector,
    pub velocity: Vector,
    spin_rate: Vector,
    acceleration: Vector,
}

impl Model {
    /// A tree with oblique and exact axes, turned inertial frames, and joints in shuffled order.
    pub fn random(random: &mut Random, count: usize, with_mimics: bool) -> Self {
        let placement = |random: &mut Random| match random.below(5) {
            0 => (Z, 0.0, random.vector()),
            1 => (X, std::f64::consts::PI, [0.0; 3]),
            _ => (random.vector(), random.between(-3.0, 3.0), random.vector()),
        };
        let mut parts: Vec<Part> = Vec::new();
        for index in 0..count {
            let axis = [Z, [0.0, 0.0, -2.0], Y, random.vector(), random.vector()][random.below(5)];
            let motion =
                [JointMotion::Revolute(axis), JointMotion::Prismatic(axis), JointMotion::Fixed];
            let motion = motion[if index == 0 { 0 } else { random.below(5).saturating_sub(2) }];
            let leader = random.below(2 * index + 1);
            let can_mimic =
                with_mimics && leader < index && parts[leader].motion != JointMotion::Fixed;
            parts.push(Part {
                parent: index - random.below(3).min(index),
                origin: placement(random),
                motion,
                mimic: can_mimic
                    .then(|| (leader, random.between(-2.0, 2.0), random.between(-1.0, 1.0))),
                mass: random.between(0.2, 3.0),
                moments: random.vector().map(|x| 0.3 + 0.1 * x),
                inertial: placement(random),
            });
        }
        let (mut links, mut joints) = (vec![Link::new("0")], Vec::new());
        for (index, part) in parts.iter().enumerate() {
            let inertia = Inertia::from_principal_moments(part.mass, part.moments);
            let (parent, child) = (part.parent.to_string(), (index + 1).to_string());
            links.push(Link::new(&child).with_inertia(motor(part.inertial).transform(inertia)));
            let mut joint = RobotJoint::new(index.to_string(), &parent, &child, part.motion);
            if let Some((leader, multiplier, offset)) = part.mimic {
                joint = joint.with_mimic(leader.to_string(), multiplier, offset);
            }
            joints.insert(random.below(index + 1), joint.with_origin(motor(part.origin)));
        }
        Self { parts, robot: Robot::new(links, joints).unwrap() }
    }

    /// A joint's position, or with an `offset` of 0 its speed.
    fn value(&self, part: usize, values: &[f64], offset: f64) -> f64 {
        if let Some((leader, multiplier, shift)) = self.parts[part].mimic {
            return multiplier * self.value(leader, values, offset) + offset * shift;
        }
        let variable = self.robot.variables().position(|joint| joint.name() == part.to_string());
        variable.map_or(0.0, |variable| values[variable])
    }

    pub fn states(&self, q: &[f64], v: &[f64], a: &[f64]) -> Vec<State> {
        let mut states = vec![State { axes: [X, Y, Z], ..State::default() }];
        for (index, part) in self.parts.iter().enumerate() {
            let (q, v, a) =
                (self.value(index, q, 1.0), self.value(index, v, 0.0), self.value(index, a, 0.0));
            let (parent, (axis, angle, offset)) = (states[part.parent], part.origin);
            let axes = [X, Y, Z].map(|column| apply(parent.axes, turn(column, axis, angle)));
            let (hinge, slide) = match part.motion {
                JointMotion::Revolute(axis) => (apply(axes, unit(axis)), [0.0; 3]),
                JointMotion::Prismatic(axis) => ([0.0; 3], apply(axes, unit(axis))),
                _ => ([0.0; 3], [0.0; 3]),
            };
            let carried = parent.at(along(apply(parent.axes, offset), q, slide));
            states.push(State {
                axes: if hinge == [0.0; 3] {
                    axes
                } else {
                    axes.map(|column| turn(column, hinge, q))
                },
                spin: along(parent.spin, v, hinge),
                velocity: along(carried.velocity, v, slide),
                spin_rate: along(along(parent.spin_rate, a, hinge), v, cross(parent.spin, hinge)),
                acceleration: along(
                    along(carried.acceleration, a, slide),
                    2.0 * v,
                    cross(parent.spin, slide),
                ),
                ..carried
            });
        }
        states
    }

    /// Kane's equations: each torque is the power of the bodies' inertial wrenches on its motion.
    pub fn torques(&self, q: &[f64], v: &[f64], a: &[f64], gravity: Vector) -> Vec<f64> {
        let states = self.states(q, v, a);
        let torque = |variable| {
            let motions = self.states(q, &one_hot(q.len(), variable), a);
            let power = |(index, part): (usize, &Part)| {
                let (link, (axis, angle, offset)) = (states[index + 1], part.inertial);
                let lever = apply(link.axes, offset);
                let principal = [X, Y, Z].map(|column| apply(link.axes, turn(column, axis, angle)));
                let tensor =
                    |w| apply(principal, [0, 1, 2].map(|k| part.moments[k] * dot(principal[k], w)));
                let couple = plus(tensor(link.spin_rate), cross(link.spin, tensor(link.spin)));
                let motion = motions[index + 1].at(lever);
                part.mass * dot(minus(link.at(lever).acceleration, gravity), motion.velocity)
                    + dot(couple, motion.spin)
            };
            self.parts.iter().enumerate().map(power).sum()
        };
        (0..q.len()).map(torque).collect()
    }
}

impl State {
    /// The same body's state at an offset from its origin.
    fn at(self, lever: Vector) -> Self {
        let swing = cross(self.spin, lever);
        let acceleration = plus(cross(self.spin_rate, lever), cross(self.spin, swing));
        Self {
            origin: plus(self.origin, lever),
            velocity: plus(self.velocity, swing),
            acceleration: plus(self.acceleration, acceleration),
            ..self
        }
    }

    /// The upper three rows of the pose.
    pub fn matrix(self) -> Vec<f64> {
        (0..3)
            .flat_map(|k| [self.axes[0][k], self.axes[1][k], self.axes[2][k], self.origin[k]])
            .collect()
    }
}

pub fn one_hot(count: usize, index: usize) -> Vec<f64> {
    (0..count).map(|k| f64::from(k == index)).collect()
}
