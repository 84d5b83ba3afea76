//! Slices of other crates' vectors as rows of numbers, without a copy.
//!
//! Those crates can implement `Pod` themselves, but glam builds a derive macro to do so.
#![allow(unsafe_code, reason = "stands in for `Pod`")]

use crate::Float;

/// A type that can stand for `[F; N]`.
///
/// # Safety
/// It must consist of `N` values of `F`, with no padding, and any values must be valid.
pub unsafe trait Row<F: Float, const N: usize>: Copy {
    /// The same memory as arrays.
    #[inline(always)]
    fn rows(items: &[Self]) -> &[[F; N]] {
        const { assert!(fits::<Self, [F; N]>()) };
        // SAFETY: the implementor vouches for the contents, and `fits` for size and alignment.
        unsafe { core::slice::from_raw_parts(items.as_ptr().cast(), items.len()) }
    }

    /// The same memory as arrays, to change.
    #[inline(always)]
    fn rows_mut(items: &mut [Self]) -> &mut [[F; N]] {
        const { assert!(fits::<Self, [F; N]>()) };
        // SAFETY: as for `rows`.
        unsafe { core::slice::from_raw_parts_mut(items.as_mut_ptr().cast(), items.len()) }
    }
}

const fn fits<A, B>() -> bool {
    size_of::<A>() == size_of::<B>() && align_of::<A>() >= align_of::<B>()
}

macro_rules! rows {
    ($($feature:literal $name:ty => [$float:ty; $count:literal];)*) => {$(
        #[cfg(feature = $feature)]
        // SAFETY: it has a fixed layout of public floats. glam, nalgebra and mint's own `bytemuck`
        // features or `AsRef` casts rest on the same layout, `Vec3A`'s fourth number included.
        unsafe impl Row<$float, $count> for $name {}
    )*};
}

rows! {
    "glam" glam::Vec3 => [f32; 3];
    "glam" glam::Vec3A => [f32; 4];
    "glam" glam::DVec3 => [f64; 3];
    "mint" mint::Point3<f32> => [f32; 3];
    "mint" mint::Point3<f64> => [f64; 3];
    "mint" mint::Vector3<f32> => [f32; 3];
    "mint" mint::Vector3<f64> => [f64; 3];
    "nalgebra" nalgebra::Point3<f32> => [f32; 3];
    "nalgebra" nalgebra::Point3<f64> => [f64; 3];
    "nalgebra" nalgebra::Vector3<f32> => [f32; 3];
    "nalgebra" nalgebra::Vector3<f64> => [f64; 3];
}

// SAFETY: it is the array itself.
unsafe impl<F: Float> Row<F, 3> for [F; 3] {}
