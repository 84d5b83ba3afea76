//! The Delta robot's kinematics over slices, in SIMD lanes.

use bladesmith_core::lanes::{self, Job, Lanes, Sink, Source};
use bladesmith_core::{Float, Scalar};

use super::{Bend, Delta, Side};
use crate::error::{Error, check_length};

impl Delta {
    /// [`Delta::forward`] for many poses, in SIMD lanes. Where there is no position, `solved` is
    /// false and the position is zero.
    ///
    /// # Errors
    /// `LengthMismatch`, before anything is written.
    pub fn forward_batch<F: Float>(
        &self,
        angles: &[[F; 3]],
        side: Side,
        positions: &mut [[F; 3]],
        solved: &mut [bool],
    ) -> Result<(), Error> {
        Batch { delta: self, branch: side, inputs: angles, outputs: positions, solved }.dispatch()
    }

    /// [`Delta::inverse`] for many poses, in SIMD lanes. Where there are no angles, `solved` is
    /// false and the angles are zero.
    ///
    /// # Errors
    /// `LengthMismatch`, before anything is written.
    pub fn inverse_batch<F: Float>(
        &self,
        positions: &[[F; 3]],
        bends: [Bend; 3],
        angles: &mut [[F; 3]],
        solved: &mut [bool],
    ) -> Result<(), Error> {
        Batch { delta: self, branch: bends, inputs: positions, outputs: angles, solved }.dispatch()
    }
}

/// A choice among solutions, whose type tells the direction of the kinematics.
trait Branch: Copy {
    fn solve<T: Scalar>(self, delta: &Delta, input: [T; 3]) -> ([T; 3], T::Mask);
}

impl Branch for Side {
    #[inline(always)]
    fn solve<T: Scalar>(self, delta: &Delta, angles: [T; 3]) -> ([T; 3], T::Mask) {
        delta.forward_masked(angles, self)
    }
}

impl Branch for [Bend; 3] {
    #[inline(always)]
    fn solve<T: Scalar>(self, delta: &Delta, position: [T; 3]) -> ([T; 3], T::Mask) {
        delta.inverse_masked(position, self)
    }
}

struct Batch<'a, B, F> {
    delta: &'a Delta,
    branch: B,
    inputs: &'a [[F; 3]],
    outputs: &'a mut [[F; 3]],
    solved: &'a mut [bool],
}

impl<B: Branch, F: Float> Batch<'_, B, F> {
    fn dispatch(self) -> Result<(), Error> {
        check_length("the output", self.outputs.len(), self.inputs.len())?;
        check_length("solved", self.solved.len(), self.inputs.len())?;
        lanes::dispatch(self);
        Ok(())
    }
}

impl<B: Branch, F: Float> Job<F> for Batch<'_, B, F> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes<F>>(self) {
        let Self { delta, branch, inputs, outputs, solved } = self;
        for (block, solved) in solved.chunks_mut(F::LANES).enumerate() {
            let is_full = solved.len() == F::LANES;
            let input =
                if is_full { inputs.read::<L>(block) } else { inputs.read_padded::<L>(block) };
            let (output, mask) = branch.solve::<L>(delta, input);
            if is_full {
                outputs.write::<L>(block, output);
            } else {
                outputs.write_padded::<L>(block, output);
            }
            let bits = L::mask_bits(mask);
            solved.iter_mut().enumerate().for_each(|(lane, flag)| *flag = bits >> lane & 1 != 0);
        }
    }
}
