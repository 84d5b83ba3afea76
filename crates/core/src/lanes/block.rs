use core::fmt;
use core::marker::PhantomData;
use core::ops::{Deref, DerefMut};

use crate::Float;

/// [`Float::LANES`] numbers as plain, aligned memory: what lanes are loaded from and stored to.
///
/// It dereferences to a slice. `Motor<Block<f32>>` holds eight motors, coefficient by coefficient.
#[derive(Clone, Copy)]
#[repr(C, align(32))]
pub struct Block<F>([u64; 4], PhantomData<F>);

#[allow(unsafe_code, reason = "`derive(Pod)` refuses generic structs")]
// SAFETY: the only data is 32 bytes of integers, which fill the alignment without padding.
unsafe impl<F: Float> bytemuck::Zeroable for Block<F> {}
#[allow(unsafe_code, reason = "`derive(Pod)` refuses generic structs")]
// SAFETY: as for `Zeroable`.
unsafe impl<F: Float> bytemuck::Pod for Block<F> {}

impl<F: Float> Default for Block<F> {
    #[inline(always)]
    fn default() -> Self {
        Self([0; 4], PhantomData)
    }
}

impl<F: Float> Deref for Block<F> {
    type Target = [F];

    #[inline(always)]
    fn deref(&self) -> &[F] {
        bytemuck::cast_slice(&self.0)
    }
}

impl<F: Float> DerefMut for Block<F> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [F] {
        bytemuck::cast_slice_mut(&mut self.0)
    }
}

impl<F: Float> fmt::Debug for Block<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}
