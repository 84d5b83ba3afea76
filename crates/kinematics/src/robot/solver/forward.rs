//! Forward dynamics.

use std::mem::take;

use bladesmith_core::{Mask, Scalar};
use bladesmith_dynamics::{Twist, Wrench};

use super::articulated::Articulated;
use super::{Solver, check_finite};
use crate::robot::tree::Tree;
use crate::{Error, symmetric};

/// What only forward dynamics needs.
#[derive(Clone, Debug)]
pub(super) struct Forward<T: Scalar> {
    /// For each variable, the inertia that is no more than rounding.
    floors: Vec<T>,
    rigid: Vec<Articulated<T>>,
    articulated: Vec<Articulated<T>>,
    responses: Vec<Response<T>>,
    /// The mass matrix and a vector of zeros, if there are mimic joints.
    matrix: Vec<T>,
    zeros: Vec<T>,
}

/// A joint's acceleration is `free` less the power of `coupling` on what its body would do if the
/// joint were locked.
#[derive(Clone, Copy, Debug)]
struct Response<T: Scalar> {
    free: T,
    coupling: Wrench<T>,
}

impl<T: Scalar> Forward<T> {
    pub fn new(tree: &Tree) -> Self {
        let floor = |load: f64| T::from_f64(8.0 * T::EPSILON * load);
        let rigid: Vec<_> =
            tree.bodies.iter().map(|body| Articulated::rigid(body.inertia)).collect();
        let size = if tree.variables.len() < rigid.len() { tree.variables.len() } else { 0 };
        Self {
            floors: tree.variables.iter().map(|variable| floor(variable.load)).collect(),
            responses: vec![Response { free: T::zero(), coupling: Wrench::zero() }; rigid.len()],
            articulated: rigid.clone(),
            rigid,
            matrix: vec![T::zero(); size * size],
            zeros: vec![T::zero(); size],
        }
    }
}

impl<T: Scalar> Solver<T> {
    /// The accelerations that `torques` and gravity cause, by articulated bodies. With mimic
    /// joints, which close loops, it solves with the mass matrix.
    ///
    /// # Errors
    /// `NoInertia` if the mass matrix is singular, and those of every [`Solver`] method.
    #[inline]
    pub fn forward_dynamics(
        &mut self,
        q: &[T],
        v: &[T],
        torques: &[T],
        a: &mut [T],
    ) -> Result<(), Error> {
        self.check("q", q.len())?;
        self.check("v", v.len())?;
        self.check("torques", torques.len())?;
        self.check("a", a.len())?;
        if !self.forward.zeros.is_empty() {
            return self.by_mass_matrix(q, v, torques, a);
        }
        T::enter(
            #[inline(always)]
            || {
                self.spread_twists(q, v);
                self.articulate(q, torques)?;
                for (index, body) in self.bodies.iter().enumerate() {
                    let parent = match self.motions.get(body.parent) {
                        Some(parent) => parent.acceleration,
                        None => self.lift,
                    };
                    let placed = body.placed(q[body.variable], self.spins.of(index));
                    let Response { free, coupling } = self.forward.responses[index];
                    let acceleration = &mut self.motions[index].acceleration;
                    let locked = *acceleration + placed.to_body(parent);
                    a[body.variable] = free - locked.power(coupling);
                    *acceleration = body.plus_joint(locked, a[body.variable]);
                }
                check_finite(a)
            },
        )
    }

    /// Gives each body its twist, and the acceleration and wrench that come from speed alone.
    #[inline(always)]
    fn spread_twists(&mut self, q: &[T], v: &[T]) {
        self.spins.update(&self.bodies, q, 1.0);
        self.forward.articulated.copy_from_slice(&self.forward.rigid);
        for (index, body) in self.bodies.iter().enumerate() {
            let (placed, speed) =
                (body.placed(q[body.variable], self.spins.of(index)), v[body.variable]);
            let carried = match self.motions.get(body.parent) {
                Some(parent) => placed.to_body(parent.twist),
                None => Twist::zero(),
            };
            let twist = body.plus_joint(carried, speed);
            self.motions[index].twist = twist;
            self.motions[index].acceleration = body.plus_drift(Twist::zero(), twist, speed);
            self.wrenches[index] = twist.cross_momentum(body.inertia * twist);
        }
    }

    /// From the leaves inward, hands each parent what it feels of its child through the joint.
    #[inline(always)]
    fn articulate(&mut self, q: &[T], torques: &[T]) -> Result<(), Error> {
        for (index, body) in self.bodies.iter().enumerate().rev() {
            let (inertia, bias) = (&self.forward.articulated[index], self.wrenches[index]);
            let response = inertia.unit_response(body.slides);
            let pivot = body.effort(response);
            if pivot.abs().at_most(self.forward.floors[body.variable]).any() {
                return Err(self.no_inertia(body.variable));
            }
            let inverse = T::one() / pivot;
            let free = (torques[body.variable] - body.effort(bias)) * inverse;
            let coupling = response * inverse;
            self.forward.responses[index] = Response { free, coupling };
            if body.parent < index {
                let placed = body.placed(q[body.variable], self.spins.of(index));
                let felt = inertia.without(response, coupling);
                let bias =
                    felt.plus_image(bias + response * free, self.motions[index].acceleration);
                self.wrenches[body.parent] += placed.to_parent(bias);
                self.forward.articulated[body.parent] += placed.to_parent(felt);
            }
        }
        Ok(())
    }

    fn by_mass_matrix(
        &mut self,
        q: &[T],
        v: &[T],
        torques: &[T],
        a: &mut [T],
    ) -> Result<(), Error> {
        let (mut matrix, zeros) = (take(&mut self.forward.matrix), take(&mut self.forward.zeros));
        let terms = self.mass_matrix(q, &mut matrix).and(self.inverse_dynamics(q, v, &zeros, a));
        (self.forward.matrix, self.forward.zeros) = (matrix, zeros);
        terms?;
        T::enter(
            #[inline(always)]
            || {
                for (unbalanced, &torque) in a.iter_mut().zip(torques) {
                    *unbalanced = torque - *unbalanced;
                }
                let floors = &self.forward.floors;
                symmetric::solve(
                    &mut self.forward.matrix,
                    a,
                    #[inline(always)]
                    |row, pivot| floors[row].less_than(pivot.abs()).all(),
                )
                .map_err(|variable| self.no_inertia(variable))?;
                check_finite(a)
            },
        )
    }

    #[cold]
    fn no_inertia(&self, variable: usize) -> Error {
        let tree = &self.robot.tree;
        Error::NoInertia { joint: tree.joints[tree.variables[variable].joint].name().to_owned() }
    }
}
