//! Inverse dynamics and the mass matrix. Every screw is in the frame of its own body.

use bladesmith_core::Scalar;
use bladesmith_dynamics::{Inertia, Twist, Wrench};

use super::{BodyMotion, Solver, check_finite};
use crate::Error;
use crate::error::check_length;

impl<T: Scalar> Solver<T> {
    /// The torques that give the accelerations `a` under gravity, by recursive Newton-Euler.
    /// The torque of a joint that others mimic includes what it takes to move those.
    ///
    /// # Errors
    /// Those of every [`Solver`] method.
    #[inline]
    pub fn inverse_dynamics(
        &mut self,
        q: &[T],
        v: &[T],
        a: &[T],
        torques: &mut [T],
    ) -> Result<(), Error> {
        self.check("q", q.len())?;
        self.check("v", v.len())?;
        self.check("a", a.len())?;
        self.check("torques", torques.len())?;
        T::enter(
            #[inline(always)]
            || {
                self.spins.update(&self.bodies, q, 1.0);
                let world = BodyMotion { twist: Twist::zero(), acceleration: self.lift };
                for (index, body) in self.bodies.iter().enumerate() {
                    let placed = body.placed(q[body.variable], self.spins.of(index));
                    let parent = self.motions.get(body.parent).unwrap_or(&world);
                    let speed = body.multiplier * v[body.variable];
                    let twist = body.plus_joint(placed.to_body(parent.twist), speed);
                    let carried =
                        body.plus_drift(placed.to_body(parent.acceleration), twist, speed);
                    let acceleration = body.plus_joint(carried, body.multiplier * a[body.variable]);
                    self.motions[index] = BodyMotion { twist, acceleration };
                    self.wrenches[index] = body.inertia.wrench(twist, acceleration);
                }
                torques.fill(T::zero());
                for (index, body) in self.bodies.iter().enumerate().rev() {
                    let (wrench, torque) = (self.wrenches[index], &mut torques[body.variable]);
                    *torque = torque.add_mul(body.multiplier, body.effort(wrench));
                    if let Some(parent) = self.wrenches.get_mut(body.parent) {
                        *parent +=
                            body.placed(q[body.variable], self.spins.of(index)).to_parent(wrench);
                    }
                }
                check_finite(torques)
            },
        )
    }

    /// The whole symmetric mass matrix, row after row, by composite rigid bodies.
    ///
    /// # Errors
    /// Those of every [`Solver`] method.
    #[inline]
    pub fn mass_matrix(&mut self, q: &[T], matrix: &mut [T]) -> Result<(), Error> {
        let size = self.variable_count;
        self.check("q", q.len())?;
        check_length("matrix", matrix.len(), size * size)?;
        T::enter(
            #[inline(always)]
            || {
                self.spins.update(&self.bodies, q, 1.0);
                matrix.fill(T::zero());
                for (inertia, body) in self.inertias.iter_mut().zip(&self.bodies) {
                    *inertia = body.inertia;
                }
                let mut sum = T::zero();
                for (index, body) in self.bodies.iter().enumerate().rev() {
                    let (inertia, row) = (self.inertias[index], body.variable);
                    let placed = body.placed(q[row], self.spins.of(index));
                    let wrench = unit_response(inertia, body.slides) * body.multiplier;
                    let diagonal = body.multiplier * body.effort(wrench);
                    matrix[row * size + row] += diagonal;
                    sum += diagonal;
                    // The wrenches of all the joints further out have arrived in this frame.
                    let outer = index + 1..body.end;
                    for (wrench, other) in
                        self.wrenches[outer.clone()].iter_mut().zip(&self.bodies[outer])
                    {
                        let entry = body.multiplier * body.effort(*wrench);
                        matrix[row * size + other.variable] += entry;
                        matrix[other.variable * size + row] += entry;
                        sum += entry;
                        *wrench = placed.to_parent(*wrench);
                    }
                    if let Some(parent) = self.inertias.get_mut(body.parent) {
                        *parent += placed.to_parent(inertia);
                        self.wrenches[index] = placed.to_parent(wrench);
                    }
                }
                check_finite(&[sum])
            },
        )
    }
}

/// The inertia times a unit twist along or about z, without the terms that are zero.
#[inline(always)]
fn unit_response<T: Scalar>(inertia: Inertia<T>, slides: bool) -> Wrench<T> {
    let ([x, y, _], zero) = (inertia.first_moment(), T::zero());
    if slides {
        Wrench::new([zero, zero, inertia.mass()], [y, -x, zero])
    } else {
        Wrench::new([-y, x, zero], inertia.tensor()[2])
    }
}
