//! The sines and cosines of all the joints' angles.

use core::any::Any;

use bladesmith_core::lanes::{self, Job, Lanes, Sink, Source};
use bladesmith_core::{Float, Scalar};
use bytemuck::{Pod, cast_slice, cast_slice_mut};

use crate::robot::body::Body;
use crate::robot::fused::Fused;

#[derive(Clone, Debug)]
pub(super) struct Spins<T> {
    /// Padded to whole blocks of lanes.
    angles: Vec<T>,
    sines: Vec<T>,
    cosines: Vec<T>,
}

impl<T: Scalar> Spins<T> {
    pub fn new(count: usize) -> Self {
        let zeros = vec![T::zero(); count.next_multiple_of(<f32 as Float>::LANES)];
        Self { angles: zeros.clone(), sines: zeros.clone(), cosines: zeros }
    }

    /// Sets each angle to `fraction` of its body's spin.
    #[inline(always)]
    pub fn update(&mut self, bodies: &[Body<T>], q: &[T], fraction: f64) {
        for (angle, body) in self.angles.iter_mut().zip(bodies) {
            *angle = body.spin(q[body.variable]) * T::from_f64(fraction);
        }
        // Plain numbers go through lanes, a joint in each. The test of the type costs nothing.
        let this: &mut dyn Any = self;
        if let Some(spins) = this.downcast_mut::<Spins<f64>>() {
            lanes::dispatch(Sines::<f64>::of(spins));
        } else if let Some(spins) = this.downcast_mut::<Spins<Fused>>() {
            lanes::dispatch(Sines::<f64>::of(spins));
        } else if let Some(spins) = this.downcast_mut::<Spins<f32>>() {
            lanes::dispatch(Sines::<f32>::of(spins));
        } else {
            for index in 0..bodies.len() {
                (self.sines[index], self.cosines[index]) = self.angles[index].sin_cos();
            }
        }
    }

    /// Cut to the number of bodies, which spares loops over those their bounds checks.
    #[inline(always)]
    pub fn first(&self, count: usize) -> SpinSlice<'_, T> {
        SpinSlice(&self.sines[..count], &self.cosines[..count])
    }
}

#[derive(Clone, Copy)]
pub(super) struct SpinSlice<'a, T>(&'a [T], &'a [T]);

impl<T: Scalar> SpinSlice<'_, T> {
    #[inline(always)]
    pub fn of(self, body: usize) -> (T, T) {
        (self.0[body], self.1[body])
    }
}

struct Sines<'a, F> {
    angles: &'a [F],
    sines: &'a mut [F],
    cosines: &'a mut [F],
}

impl<'a, F: Float> Sines<'a, F> {
    #[inline(always)]
    fn of(Spins { angles, sines, cosines }: &'a mut Spins<impl Pod>) -> Self {
        Self {
            angles: cast_slice(angles),
            sines: cast_slice_mut(sines),
            cosines: cast_slice_mut(cosines),
        }
    }
}

impl<F: Float> Job<F> for Sines<'_, F> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes<F>>(self) {
        for block in 0..self.angles.len() / F::LANES {
            let (sin, cos) = self.angles.read::<L>(block).sin_cos();
            self.sines.write::<L>(block, sin);
            self.cosines.write::<L>(block, cos);
        }
    }
}
