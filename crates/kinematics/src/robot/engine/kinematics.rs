//! Poses, velocities and Jacobians of links.

use bladesmith_cga::{DualQuaternion, Motor};
use bladesmith_core::Scalar;
use bladesmith_dynamics::Twist;

use super::{Engine, check_finite};
use crate::error::check_length;
use crate::{Error, MovingFrame};

impl<T: Scalar> Engine<T> {
    #[inline(always)]
    pub fn pose(&mut self, link: usize, q: &[T]) -> Result<Motor<T>, Error> {
        T::enter(
            #[inline(always)]
            || self.follow_path(link, q),
        )
    }

    #[inline(always)]
    pub fn poses(&mut self, q: &[T], poses: &mut [Motor<T>]) -> Result<(), Error> {
        check_length("poses", poses.len(), self.mounts.len())?;
        T::enter(
            #[inline(always)]
            || {
                self.place_all(q)?;
                let mut sum = DualQuaternion::zero();
                for (pose, mount) in poses.iter_mut().zip(&self.mounts) {
                    *pose = match self.poses.get(mount.body) {
                        Some(&body) => mount.on(body),
                        None => mount.pose,
                    };
                    sum += DualQuaternion::from(*pose);
                }
                check_finite(&sum.to_array())
            },
        )
    }

    #[inline(always)]
    pub fn frame(&mut self, link: usize, q: &[T], v: &[T]) -> Result<MovingFrame<T>, Error> {
        self.check("v", v.len())?;
        T::enter(
            #[inline(always)]
            || {
                let (pose, mut twist) = (self.follow_path(link, q)?, Twist::zero());
                for (&index, &hinge) in self.path.hinges([T::zero(); 3]) {
                    let body = &self.bodies[index];
                    twist += body.joint_twist(hinge) * v[body.variable];
                }
                check_finite(&twist.screw().to_array())?;
                Ok(MovingFrame::new(pose, twist))
            },
        )
    }

    #[inline(always)]
    pub fn jacobian(
        &mut self,
        link: usize,
        q: &[T],
        columns: &mut [Twist<T>],
    ) -> Result<Motor<T>, Error> {
        self.check("columns", columns.len())?;
        T::enter(
            #[inline(always)]
            || {
                let pose = self.follow_path(link, q)?;
                let origin = pose.translation();
                columns.fill(Twist::zero());
                let bodies = &self.bodies[..];
                for (&index, &hinge) in self.path.hinges(origin) {
                    columns[bodies[index].variable] += bodies[index].joint_twist(hinge);
                }
                check_finite(&origin)?;
                Ok(pose)
            },
        )
    }

    #[inline(always)]
    fn follow_path(&mut self, link: usize, q: &[T]) -> Result<Motor<T>, Error> {
        self.check("q", q.len())?;
        let Some(mount) = self.mounts.get(link) else {
            return Err(Error::LinkOutOfRange(link));
        };
        self.spins.update(&self.bodies, q, 0.5);
        let pose = mount.on(self.path.follow(&self.bodies, mount.body, &self.spins, q));
        check_finite(&pose.to_array())?;
        Ok(pose)
    }

    #[inline(always)]
    fn place_all(&mut self, q: &[T]) -> Result<(), Error> {
        self.check("q", q.len())?;
        self.spins.update(&self.bodies, q, 0.5);
        let mut pose = Motor::identity();
        let (bodies, count) = (&self.bodies[..], self.bodies.len());
        let (spins, poses) = (self.spins.first(count), &mut self.poses[..count]);
        for index in 0..count {
            let body = &bodies[index];
            // Along a chain the parent's pose is still in registers.
            if body.parent.wrapping_add(1) != index {
                pose = poses.get(body.parent).copied().unwrap_or(Motor::identity());
            }
            pose = body.pose(pose, q, spins.of(index));
            poses[index] = pose;
        }
        Ok(())
    }
}
