//! The sines and cosines of all the joints' angles.

use core::any::Any;

use bladesmith_core::lanes::{self, Job, Lanes, Sink, Source};
use bladesmith_core::{Float, Scalar};

use crate::robot::body::Body;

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
            lanes::dispatch::<f64, _>(spins);
        } else if let Some(spins) = this.downcast_mut::<Spins<f32>>() {
            lanes::dispatch::<f32, _>(spins);
        } else {
            for index in 0..bodies.len() {
                (self.sines[index], self.cosines[index]) = self.angles[index].sin_cos();
            }
        }
    }

    #[inline(always)]
    pub fn of(&self, body: usize) -> (T, T) {
        (self.sines[body], self.cosines[body])
    }
}

impl<F: Float> Job<F> for &mut Spins<F> {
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
