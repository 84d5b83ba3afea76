//! Inverse dynamics and the mass matrix. Every screw is in the frame of its own body.

use bladesmith_core::Scalar;
use bladesmith_dynamics::{Inertia, Wrench};

use super::{Engine, check_finite};
use crate::Error;
use crate::error::check_length;

impl<T: Scalar> Engine<T> {
    #[inline(always)]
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
                self.motions.update(&self.bodies, &self.spins, q, v, Some(a));
                torques.fill(T::zero());
                let (bodies, count) = (&self.bodies[..], self.bodies.len());
                let (spins, wrenches) =
                    (self.spins.first(count), &mut self.motions.wrenches[..count]);
                // Along a chain, a child's wrench reaches its parent in registers.
                let mut handed = Wrench::zero();
                for index in (0..count).rev() {
                    let (body, wrench) = (&bodies[index], wrenches[index] + handed);
                    let torque = &mut torques[body.variable];
                    *torque = torque.add_mul(body.multiplier, body.effort(wrench));
                    handed = Wrench::zero();
                    if body.parent < index {
                        let wrench = body.placed(q, spins.of(index)).to_parent(wrench);
                        if body.parent + 1 == index {
                            handed = wrench;
                        } else {
                            wrenches[body.parent] += wrench;
                        }
                    } else {
                        // An overflow anywhere arrives here, even if it loads no joint's axis.
                        check_finite(&wrench.screw().to_array())?;
                    }
                }
                check_finite(torques)
            },
        )
    }

    #[inline(always)]
    pub fn mass_matrix(&mut self, q: &[T], matrix: &mut [T]) -> Result<(), Error> {
        let size = self.variable_count;
        self.check("q", q.len())?;
        check_length("matrix", matrix.len(), size * size)?;
        T::enter(
            #[inline(always)]
            || {
                self.spins.update(&self.bodies, q, 1.0);
                matrix.fill(T::zero());
                let (bodies, count) = (&self.bodies[..], self.bodies.len());
                let (spins, wrenches) =
                    (self.spins.first(count), &mut self.motions.wrenches[..count]);
                let composites = &mut self.composites[..count];
                composites.copy_from_slice(&self.motions.inertias[..count]);
                let mut sum = T::zero();
                for index in (0..count).rev() {
                    let body = &bodies[index];
                    let (inertia, row) = (composites[index], body.variable);
                    let placed = body.placed(q, spins.of(index));
                    let wrench = unit_response(inertia, body.slides) * body.multiplier;
                    let diagonal = body.multiplier * body.effort(wrench);
                    matrix[row * size + row] += diagonal;
                    sum += diagonal;
                    // The wrenches of all the joints further out have arrived in this frame.
                    let outer = index + 1..body.end;
                    for (wrench, other) in wrenches[outer.clone()].iter_mut().zip(&bodies[outer]) {
                        let entry = body.multiplier * body.effort(*wrench);
                        matrix[row * size + other.variable] += entry;
                        matrix[other.variable * size + row] += entry;
                        sum += entry;
                        if body.parent < index {
                            *wrench = placed.to_parent(*wrench);
                        }
                    }
                    if let Some(parent) = composites.get_mut(body.parent) {
                        let (inertia, wrench) = placed.to_parent((inertia, wrench));
                        *parent += inertia;
                        wrenches[index] = wrench;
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
