//! Running generic code over slices in SIMD lanes, with the instruction set chosen at run time.
//!
//! [`map`] is the usual way in. A default build uses AVX2 and FMA where the CPU has them, and
//! otherwise the target's baseline: SSE2, NEON, WebAssembly SIMD or plain scalars. Fused
//! multiply-add changes the last bits, so lanes agree with scalars to rounding, not exactly.
//! [`SimdLevel`] tells which is in use, and caps it.
//!
//! ```
//! use bladesmith::lanes::{self, Same};
//! use bladesmith::formula;
//!
//! let mut heights = [1.0, 2.0, 3.0, 4.0, 5.0];
//! let scale = formula!(for<T> |factor: T, height: T| -> T { factor * height });
//! lanes::map_in_place(scale, Same(10.0), &mut heights)?;
//! assert_eq!(heights, [10.0, 20.0, 30.0, 40.0, 50.0]);
//! # Ok::<(), bladesmith::Error>(())
//! ```

#[cfg(target_arch = "x86_64")]
mod avx2;
mod backend;
#[cfg(feature = "alloc")]
pub(crate) mod blend;
mod block;
#[cfg(feature = "alloc")]
mod blocks;
pub(crate) mod direct;
pub(crate) mod formula;
#[cfg(feature = "alloc")]
pub(crate) mod influences;
mod level;
mod map;
pub(crate) mod masked;
mod stream;
mod trig;

pub use block::Block;
#[cfg(feature = "alloc")]
pub use blocks::Blocks;
pub use formula::Formula;
pub use level::{SimdLevel, UnknownSimdLevel};
pub use map::{map, map_in_place};
pub use stream::{Same, Sink, Source};

use bytemuck::Pod;

#[cfg(feature = "alloc")]
use self::influences::{Influences, Pair};
use crate::{Components, Float, Scalar};

/// [`Float::LANES`] values of `F` that every operation handles at once.
///
/// The implementing types have no public name: they reach code only through [`dispatch`], which
/// has checked that the CPU can run them.
pub trait Lanes<F: Float>: Scalar {
    /// `value` in every lane.
    fn splat(value: F) -> Self;

    /// Reads the lanes from memory.
    fn load(block: &Block<F>) -> Self;

    /// The lanes as plain memory.
    fn store(self) -> Block<F>;

    /// Bit `k` is set if lane `k` of `mask` is.
    fn mask_bits(mask: Self::Mask) -> u32;

    /// Regroups one row of `X::COUNT` numbers for each lane.
    #[doc(hidden)]
    fn read_rows<X: Components<Coefficient = Self>>(rows: &[F]) -> X;

    /// The inverse of `read_rows`.
    #[doc(hidden)]
    fn write_rows<X: Components<Coefficient = Self>>(value: &X, rows: &mut [F]);

    /// Whether `sum_pairs` and `read_pairs` work.
    #[doc(hidden)]
    #[cfg(feature = "alloc")]
    const SUMS_PAIRS: bool = false;

    /// Writes the weighted sums of motors that skinning needs, in a layout for `read_pairs`.
    ///
    /// # Safety
    /// `bones` must hold every bone that `pairs` name.
    #[doc(hidden)]
    #[cfg(feature = "alloc")]
    #[allow(unsafe_code, reason = "for the `skin` benchmark")]
    unsafe fn sum_pairs(_bones: &[[F; 8]], _pairs: &[Pair<F>], _sums: &mut [[F; 8]]) {
        unreachable!("called only if `SUMS_PairS`")
    }

    /// The sums of one block of vertices.
    #[doc(hidden)]
    #[cfg(feature = "alloc")]
    fn read_pairs(_rows: &[F]) -> [Self; 8] {
        unreachable!("called only if `SUMS_PAIRS`")
    }

    /// As `read_rows`, with each lane's row from anywhere.
    #[doc(hidden)]
    #[inline(always)]
    fn gather_rows<'a, Row: Pod, X: Components<Coefficient = Self>>(
        row_of: impl Fn(usize) -> &'a Row,
    ) -> X {
        backend::gather_by_element(row_of)
    }

    /// As `read_rows`, for at least one row. Lanes past the last row repeat it.
    #[doc(hidden)]
    #[inline(always)]
    fn read_few_rows<Row: Pod, X: Components<Coefficient = Self>>(rows: &[Row]) -> X {
        backend::read_few(rows)
    }

    /// As `write_rows`, for at least one row. Lanes past the last row are dropped.
    #[doc(hidden)]
    #[inline(always)]
    fn write_few_rows<Row: Pod, X: Components<Coefficient = Self>>(value: &X, rows: &mut [Row]) {
        backend::write_few_by_element(value, rows);
    }
}

/// Work for [`dispatch`], for loops that [`map`] cannot express, such as reductions.
///
/// ```
/// use bladesmith::lanes::{self, Job, Lanes, Source};
///
/// struct AnyNegative<'a>(&'a [f32]);
///
/// impl Job<f32> for AnyNegative<'_> {
///     type Output = bool;
///
///     #[inline(always)]
///     fn run<L: Lanes<f32>>(self) -> bool {
///         let mut found = 0;
///         for block in 0..self.0.len().div_ceil(8) {
///             let values: L = self.0.read_padded::<L>(block);
///             found |= L::mask_bits(values.less_than(L::zero()));
///         }
///         found != 0
///     }
/// }
/// assert!(lanes::dispatch(AnyNegative(&[1.0, -2.0, 3.0])));
/// ```
pub trait Job<F: Float> {
    /// What the work returns.
    type Output;

    /// Does the work. Mark it `#[inline(always)]`; see [`Scalar::enter`].
    fn run<L: Lanes<F>>(self) -> Self::Output;
}

/// Runs `job` with the lanes of [`SimdLevel::in_use`]. Call it once for a slice, not once for a block.
#[inline]
pub fn dispatch<F: Float, J: Job<F>>(job: J) -> J::Output {
    F::dispatch(job, true)
}

/// Runs `job` with the lanes that every CPU of the target has, as [`dispatch`] does on an old one.
#[inline]
pub fn dispatch_baseline<F: Float, J: Job<F>>(job: J) -> J::Output {
    F::dispatch(job, false)
}

/// Keeps its input only with the feature `alloc` of this crate, which a caller's `cfg` cannot see.
#[cfg(feature = "alloc")]
#[doc(hidden)]
#[macro_export]
macro_rules! __with_alloc {
    ($($items:tt)*) => { $($items)* };
}

#[cfg(not(feature = "alloc"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __with_alloc {
    ($($items:tt)*) => {};
}
