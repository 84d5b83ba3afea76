//! Poses, velocities and Jacobians of links.

use bladesmith_cga::Motor;
use bladesmith_core::Scalar;
use bladesmith_dynamics::Twist;

use super::{Solver, check_finite};
use crate::error::check_length;
use crate::{Error, MovingFrame};

impl<T: Scalar> Solver<T> {
    /// Forward kinematics: the motor from the frame of the link at this index to the world's.
    ///
    /// # Errors
    /// `LinkOutOfRange`, and those of every [`Solver`] method.
    #[inline]
    pub fn pose(&mut self, link: usize, q: &[T]) -> Result<Motor<T>, Error> {
        T::enter(
            #[inline(always)]
            || self.follow_path(link, q),
        )
    }

    /// The pose of every link, in the order of [`Robot::links`](crate::Robot::links).
    ///
    /// # Errors
    /// Those of every [`Solver`] method.
    #[inline]
    pub fn poses(&mut self, q: &[T], poses: &mut [Motor<T>]) -> Result<(), Error> {
        check_length("poses", poses.len(), self.mounts.len())?;
        T::enter(
            #[inline(always)]
            || {
                self.place_all(q)?;
                for (link, pose) in poses.iter_mut().enumerate() {
                    *pose = self.link_pose(link);
                    check_finite(&pose.to_array())?;
                }
                Ok(())
            },
        )
    }

    /// The pose and the twist of a link, both in the world's coordinates.
    ///
    /// # Errors
    /// `LinkOutOfRange`, and those of every [`Solver`] method.
    #[inline]
    pub fn frame(&mut self, link: usize, q: &[T], v: &[T]) -> Result<MovingFrame<T>, Error> {
        self.check("v", v.len())?;
        T::enter(
            #[inline(always)]
            || {
                let (pose, mut twist) = (self.follow_path(link, q)?, Twist::zero());
                for &index in &self.path {
                    let body = &self.bodies[index];
                    twist += body.world_twist(self.poses[index], [T::zero(); 3]) * v[body.variable];
                }
                check_finite(&twist.screw().to_array())?;
                Ok(MovingFrame::new(pose, twist))
            },
        )
    }

    /// The Jacobian of a link, and as the result its pose. Each of the `columns` is the link's
    /// twist for a unit speed of one variable, in the world's axes but about the link's origin: its
    /// `linear` part is the velocity of that origin.
    ///
    /// # Errors
    /// `LinkOutOfRange`, and those of every [`Solver`] method.
    #[inline]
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
                for &index in &self.path {
                    let body = &self.bodies[index];
                    columns[body.variable] += body.world_twist(self.poses[index], origin);
                }
                check_finite(&origin)?;
                Ok(pose)
            },
        )
    }

    /// Lists the bodies from the link up to the world, and places them.
    #[inline(always)]
    fn follow_path(&mut self, link: usize, q: &[T]) -> Result<Motor<T>, Error> {
        self.check("q", q.len())?;
        let Some(&(mut index, mount)) = self.mounts.get(link) else {
            return Err(Error::LinkOutOfRange(link));
        };
        self.spins.update(&self.bodies, q, 0.5);
        self.path.clear();
        while let Some(body) = self.bodies.get(index) {
            self.path.push(index);
            index = body.parent;
        }
        let mut pose = Motor::identity();
        for &index in self.path.iter().rev() {
            let body = &self.bodies[index];
            pose = body.pose(pose, q[body.variable], self.spins.of(index));
            self.poses[index] = pose;
        }
        let pose = pose * mount;
        check_finite(&pose.to_array())?;
        Ok(pose)
    }

    #[inline(always)]
    fn place_all(&mut self, q: &[T]) -> Result<(), Error> {
        self.check("q", q.len())?;
        self.spins.update(&self.bodies, q, 0.5);
        for (index, body) in self.bodies.iter().enumerate() {
            let parent = self.poses.get(body.parent).copied().unwrap_or(Motor::identity());
            self.poses[index] = body.pose(parent, q[body.variable], self.spins.of(index));
        }
        Ok(())
    }

    #[inline(always)]
    fn link_pose(&self, link: usize) -> Motor<T> {
        let (body, mount) = self.mounts[link];
        match self.poses.get(body) {
            Some(&pose) => pose * mount,
            None => mount,
        }
    }
}
