//! A robot's kinematics and dynamics over many states, in SIMD lanes.

use bladesmith_cga::Motor;
use bladesmith_core::lanes::{self, Block, Job, Lanes};
use bladesmith_core::{Components, Float, Scalar};
use bladesmith_dynamics::Twist;

#[cfg(doc)]
use super::Solver;
use super::engine::Engine;
use super::{Error, Robot};
use crate::error::check_length;

/// Each input and output holds the states one after another. A batch allocates its scratch space
/// once, whatever the number of states.
impl Robot {
    /// [`Solver::pose`] for many states.
    ///
    /// # Errors
    /// `LinkOutOfRange` or `LengthMismatch`, before anything is written; `InState` for the first
    /// state without a result.
    pub fn pose_batch<F: Float>(
        &self,
        link: usize,
        q: &[F],
        poses: &mut [Motor<F>],
    ) -> Result<(), Error> {
        self.check_link(link)?;
        self.batch(Pose(link), [("q", q)], poses.len(), poses, 1)
    }

    /// [`Solver::jacobian`] for many states.
    ///
    /// # Errors
    /// As for [`Robot::pose_batch`].
    pub fn jacobian_batch<F: Float>(
        &self,
        link: usize,
        q: &[F],
        columns: &mut [Twist<F>],
    ) -> Result<(), Error> {
        self.check_link(link)?;
        self.batch(Jacobian(link), [("q", q)], self.states_in(q), columns, self.variable_count())
    }

    /// [`Solver::inverse_dynamics`] for many states.
    ///
    /// # Errors
    /// `LengthMismatch`, before anything is written; `InState` for the first state without a result.
    pub fn inverse_dynamics_batch<F: Float>(
        &self,
        q: &[F],
        v: &[F],
        a: &[F],
        torques: &mut [F],
    ) -> Result<(), Error> {
        let inputs = [("q", q), ("v", v), ("a", a)];
        self.batch(InverseDynamics, inputs, self.states_in(q), torques, self.variable_count())
    }

    /// [`Solver::mass_matrix`] for many states.
    ///
    /// # Errors
    /// As for [`Robot::inverse_dynamics_batch`].
    pub fn mass_matrix_batch<F: Float>(&self, q: &[F], matrices: &mut [F]) -> Result<(), Error> {
        self.batch(
            MassMatrix,
            [("q", q)],
            self.states_in(q),
            matrices,
            self.variable_count().pow(2),
        )
    }

    /// [`Solver::forward_dynamics`] for many states.
    ///
    /// # Errors
    /// As for [`Robot::inverse_dynamics_batch`].
    pub fn forward_dynamics_batch<F: Float>(
        &self,
        q: &[F],
        v: &[F],
        torques: &[F],
        a: &mut [F],
    ) -> Result<(), Error> {
        let inputs = [("q", q), ("v", v), ("torques", torques)];
        self.batch(ForwardDynamics, inputs, self.states_in(q), a, self.variable_count())
    }

    pub(super) fn check_link(&self, link: usize) -> Result<(), Error> {
        (link < self.links().len()).then_some(()).ok_or(Error::LinkOutOfRange(link))
    }

    fn states_in<F>(&self, q: &[F]) -> usize {
        q.len().checked_div(self.variable_count()).unwrap_or(0)
    }

    fn batch<F: Float, A: Algorithm<N>, const N: usize>(
        &self,
        algorithm: A,
        inputs: [(&'static str, &[F]); N],
        states: usize,
        output: &mut [A::Item<F>],
        width: usize,
    ) -> Result<(), Error> {
        for (name, input) in inputs {
            check_length(name, input.len(), states * self.variable_count())?;
        }
        check_length(A::OUTPUT, output.len(), states * width)?;
        let inputs = inputs.map(|input| input.1);
        lanes::dispatch(Batch { robot: self, algorithm, inputs, states, output, width })
    }
}

/// One method of a solver, for any scalar, with `N` inputs.
trait Algorithm<const N: usize> {
    type Item<T: Scalar>: Components<Coefficient = T>;

    const OUTPUT: &'static str;

    fn engine<T: Scalar>(robot: &Robot) -> Engine<T>;

    fn run<T: Scalar>(
        &self,
        engine: &mut Engine<T>,
        inputs: [&[T]; N],
        output: &mut [Self::Item<T>],
    ) -> Result<(), Error>;
}

macro_rules! algorithms {
    ($($name:ident $(($link:ty))?: $count:literal => $item:ty, $new:ident,
        |$this:pat_param, $engine:ident, $inputs:pat_param, $output:ident| $call:expr;)*) => {$(
        struct $name$(($link))?;

        impl Algorithm<$count> for $name {
            type Item<T: Scalar> = $item;

            const OUTPUT: &'static str = stringify!($output);

            fn engine<T: Scalar>(robot: &Robot) -> Engine<T> {
                Engine::$new(robot)
            }

            #[inline(always)]
            fn run<T: Scalar>(
                &self,
                $engine: &mut Engine<T>,
                $inputs: [&[T]; $count],
                $output: &mut [$item],
            ) -> Result<(), Error> {
                let $this = self;
                $call
            }
        }
    )*};
}

algorithms! {
    Pose(usize): 1 => Motor<T>, without_forward_dynamics,
        |link, engine, [q], poses| engine.pose(link.0, q).map(|pose| poses[0] = pose);
    Jacobian(usize): 1 => Twist<T>, without_forward_dynamics,
        |link, engine, [q], columns| engine.jacobian(link.0, q, columns).map(drop);
    InverseDynamics: 3 => T, without_forward_dynamics,
        |_, engine, [q, v, a], torques| engine.inverse_dynamics(q, v, a, torques);
    MassMatrix: 1 => T, without_forward_dynamics,
        |_, engine, [q], matrices| engine.mass_matrix(q, matrices);
    ForwardDynamics: 3 => T, new,
        |_, engine, [q, v, torques], a| engine.forward_dynamics(q, v, torques, a);
}

struct Batch<'a, F: Float, A: Algorithm<N>, const N: usize> {
    robot: &'a Robot,
    algorithm: A,
    inputs: [&'a [F]; N],
    states: usize,
    output: &'a mut [A::Item<F>],
    /// Items of output for each state.
    width: usize,
}

impl<F: Float, A: Algorithm<N>, const N: usize> Job<F> for Batch<'_, F, A, N> {
    type Output = Result<(), Error>;

    #[inline(always)]
    fn run<L: Lanes<F>>(mut self) -> Self::Output {
        let (size, width) = (self.robot.variable_count(), self.width);
        if self.states < F::LANES {
            return self.one_by_one(0..self.states);
        }
        let mut engine = A::engine::<L>(self.robot);
        let mut inputs = [(); N].map(|()| vec![L::zero(); size]);
        let mut output = vec![A::Item::<L>::filled(L::zero()); width];
        let full = self.states - self.states % F::LANES;
        for first in (0..full).step_by(F::LANES) {
            for (lanes, rows) in inputs.iter_mut().zip(self.inputs) {
                gather(&rows[first * size..], lanes);
            }
            let slices = inputs.each_ref().map(Vec::as_slice);
            if self.algorithm.run(&mut engine, slices, &mut output).is_err() {
                self.one_by_one(first..first + F::LANES)?;
                continue;
            }
            let rows = &mut self.output[first * width..][..F::LANES * width];
            for (column, item) in output.iter().enumerate() {
                for component in 0..A::Item::<L>::COUNT {
                    let block = item.component(component).store();
                    for lane in 0..F::LANES {
                        *rows[lane * width + column].component_mut(component) = block[lane];
                    }
                }
            }
        }
        self.one_by_one(full..self.states)
    }
}

/// Regroups a row for each lane, each as long as `lanes`.
#[inline(always)]
fn gather<F: Float, L: Lanes<F>>(rows: &[F], lanes: &mut [L]) {
    // Cutting the rows first takes the bounds checks out of the loop.
    let (size, mut cut) = (lanes.len(), [rows; <f32 as Float>::LANES]);
    for (lane, row) in cut[..F::LANES].iter_mut().enumerate() {
        *row = &rows[lane * size..][..size];
    }
    for variable in 0..size {
        let mut block = Block::default();
        for lane in 0..F::LANES {
            block[lane] = cut[lane][variable];
        }
        lanes[variable] = L::load(&block);
    }
}

impl<F: Float, A: Algorithm<N>, const N: usize> Batch<'_, F, A, N> {
    /// For the states that do not fill a block, and to find the one that failed in a block.
    #[inline(never)]
    fn one_by_one(&mut self, states: core::ops::Range<usize>) -> Result<(), Error> {
        let (size, mut engine) = (self.robot.variable_count(), None);
        for index in states {
            let engine = engine.get_or_insert_with(|| A::engine(self.robot));
            let inputs = self.inputs.map(|rows| &rows[index * size..][..size]);
            self.algorithm
                .run(engine, inputs, &mut self.output[index * self.width..][..self.width])
                .map_err(|cause| Error::InState { index, cause: Box::new(cause) })?;
        }
        Ok(())
    }
}
