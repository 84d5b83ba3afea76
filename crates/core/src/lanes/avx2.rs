//! AVX2 with FMA, and its transposes between rows and lanes.
//!
//! The compiler's own transposes make `points-packed` and the other plain-slice benchmarks about
//! 1.6 times slower.
#![allow(unsafe_code, reason = "intrinsics, for the plain-slice benchmarks")]

use core::arch::x86_64::{
    __m256, __m256d, _mm256_blend_pd, _mm256_loadu2_m128, _mm256_loadu2_m128d, _mm256_shuffle_pd,
    _mm256_shuffle_ps, _mm256_storeu2_m128, _mm256_storeu2_m128d, _mm256_unpackhi_pd,
    _mm256_unpackhi_ps, _mm256_unpacklo_pd, _mm256_unpacklo_ps,
};
use core::sync::atomic::{Ordering, compiler_fence};

use bytemuck::Pod;
use fearless_simd::{Avx2, SimdInto};

use super::backend::{
    Level, Transpose, Wide32, Wide64, gather_by_element, numbers_of, read_by_element, read_few,
    write_by_element, write_few_by_element,
};
use crate::{Components, Scalar};

pub(super) fn is_supported() -> bool {
    let level = fearless_simd::Level::try_detect().unwrap_or(fearless_simd::Level::baseline());
    level.as_avx2().is_some()
}

impl Level for Avx2 {
    const HAS_FMA: bool = true;

    #[inline(always)]
    fn proof() -> Self {
        // SAFETY: only `dispatch` and the lane types that it makes call this, once the level in use
        // is AVX2. That level is chosen only where `is_supported`.
        unsafe { Self::assume_supported() }
    }
}

/// Two lanes from `a`, then two from `b`, in each 128-bit half.
macro_rules! shuffle {
    ($a:expr, $i:literal $j:literal, $b:expr, $k:literal $l:literal) => {
        _mm256_shuffle_ps::<{ $i | $j << 2 | $k << 4 | $l << 6 }>($a, $b)
    };
}

#[cfg(feature = "alloc")]
mod pairs;

/// Defines loads and stores of 128 bits at `start` in each half of `rows`.
macro_rules! halves {
    ($load:ident, $store:ident, $float:ty, $vector:ty, $loadu:ident, $storeu:ident) => {
        #[inline(always)]
        fn $load(rows: &[$float], start: usize) -> $vector {
            let width = 16 / size_of::<$float>();
            let (low, high) = rows.split_at(rows.len() / 2);
            let (low, high) = (&low[start..][..width], &high[start..][..width]);
            // SAFETY: AVX2 is present, as in `proof`, and both slices hold 128 bits.
            unsafe { $loadu(high.as_ptr(), low.as_ptr()) }
        }

        #[inline(always)]
        fn $store(rows: &mut [$float], start: usize, value: $vector) {
            let width = 16 / size_of::<$float>();
            let (low, high) = rows.split_at_mut(rows.len() / 2);
            let (low, high) = (&mut low[start..][..width], &mut high[start..][..width]);
            // SAFETY: AVX2 is present, as in `proof`, and both slices hold 128 bits.
            unsafe { $storeu(high.as_mut_ptr(), low.as_mut_ptr(), value) }
        }
    };
}

halves!(load32, store32, f32, __m256, _mm256_loadu2_m128, _mm256_storeu2_m128);
halves!(load64, store64, f64, __m256d, _mm256_loadu2_m128d, _mm256_storeu2_m128d);

/// Transposes the 4 by 4 matrix in each 128-bit half.
#[inline(always)]
fn transpose4([a, b, c, d]: [__m256; 4]) -> [__m256; 4] {
    // SAFETY: AVX2 is present, as in `proof`.
    unsafe {
        let (ab_low, ab_high) = (_mm256_unpacklo_ps(a, b), _mm256_unpackhi_ps(a, b));
        let (cd_low, cd_high) = (_mm256_unpacklo_ps(c, d), _mm256_unpackhi_ps(c, d));
        [
            shuffle!(ab_low, 0 1, cd_low, 0 1),
            shuffle!(ab_low, 2 3, cd_low, 2 3),
            shuffle!(ab_high, 0 1, cd_high, 0 1),
            shuffle!(ab_high, 2 3, cd_high, 2 3),
        ]
    }
}

/// Transposes the 2 by 2 matrix in each 128-bit half.
#[inline(always)]
fn transpose2([a, b]: [__m256d; 2]) -> [__m256d; 2] {
    // SAFETY: AVX2 is present, as in `proof`.
    unsafe { [_mm256_unpacklo_pd(a, b), _mm256_unpackhi_pd(a, b)] }
}

macro_rules! set {
    ($value:ident, $wide:ident, $($index:expr => $vector:expr),*) => {
        $(*$value.component_mut($index) = $wide($vector.simd_into(Avx2::proof()));)*
    };
}

/// Defines the transposes that reach each lane's row on its own, `$width` columns at a time.
///
/// Those for a last short block re-enter the feature set, so that formulas can share one copy.
macro_rules! few_rows {
    ($float:ty, $wide:ident, $vector:ty, $width:literal, $transpose:ident, $loadu:ident) => {
        #[inline(always)]
        fn gather<'a, Row: Pod, X: Components<Coefficient = $wide<Self>>>(
            row_of: impl Fn(usize) -> &'a Row,
        ) -> X {
            let (n, mut value) = (X::COUNT, X::filled(Scalar::zero()));
            if const { X::COUNT < $width } {
                return gather_by_element(row_of);
            }
            for group in 0..n.div_ceil($width) {
                let k = ($width * group).min(n - $width);
                let mut pairs = [<$vector>::from($wide::<Self>::zero().0); $width];
                for (lane, pair) in pairs.iter_mut().enumerate() {
                    let low: &[$float] = &numbers_of(row_of(lane))[k..][..$width];
                    let high: &[$float] = &numbers_of(row_of(lane + $width))[k..][..$width];
                    // SAFETY: AVX2 is present, as in `proof`, and both slices hold 128 bits.
                    *pair = unsafe { $loadu(high.as_ptr(), low.as_ptr()) };
                }
                for (column, &lanes) in $transpose(pairs).iter().enumerate() {
                    set!(value, $wide, k + column => lanes);
                }
            }
            value
        }

        #[inline(always)]
        fn read_few<Row: Pod, X: Components<Coefficient = $wide<Self>>>(rows: &[Row]) -> X {
            $wide::<Self>::enter(#[inline(always)] || read_few(rows))
        }

        #[inline(always)]
        fn write_few<Row: Pod, X: Components<Coefficient = $wide<Self>>>(value: &X, rows: &mut [Row]) {
            $wide::<Self>::enter(#[inline(always)] || {
                let n = X::COUNT;
                if const { X::COUNT < $width } {
                    return write_few_by_element(value, rows);
                }
                assert!(!rows.is_empty());
                for group in 0..n.div_ceil($width) {
                    let k = ($width * group).min(n - $width);
                    let mut columns = [<$vector>::from(value.component(k).0); $width];
                    for (column, lanes) in columns.iter_mut().enumerate() {
                        *lanes = value.component(k + column).0.into();
                    }
                    let pairs: [[[$float; $width]; 2]; $width] = bytemuck::must_cast($transpose(columns));
                    // Spare lanes go to the last row, which is written again with its own.
                    for lane in (0..2 * $width).rev() {
                        let numbers = &pairs[lane % $width][lane / $width];
                        let row = core::slice::from_mut(&mut rows[lane.min(rows.len() - 1)]);
                        bytemuck::cast_slice_mut::<Row, $float>(row)[k..][..$width].copy_from_slice(numbers);
                    }
                }
            })
        }
    };
}

// Wide rows go in groups of columns. The last group overlaps the one before if it has to.
impl Transpose<f32, Wide32<Self>> for Avx2 {
    few_rows!(f32, Wide32, __m256, 4, transpose4, _mm256_loadu2_m128);

    #[cfg(feature = "alloc")]
    const SUMS_PAIRS: bool = true;

    #[cfg(feature = "alloc")]
    #[inline(always)]
    unsafe fn sum_pairs(bones: &[[f32; 8]], pairs: &[super::Pair<f32>], sums: &mut [[f32; 8]]) {
        // SAFETY: AVX2 is present, as in `proof`, and the caller vouches for the bones.
        unsafe { pairs::sum(bones, pairs, sums) }
    }

    #[cfg(feature = "alloc")]
    #[inline(always)]
    fn read_pairs(rows: &[f32]) -> [Wide32<Self>; 8] {
        let mut value = [Scalar::zero(); 8];
        for (index, &lanes) in pairs::read(rows).iter().enumerate() {
            set!(value, Wide32, index => lanes);
        }
        value
    }

    #[inline(always)]
    fn read<X: Components<Coefficient = Wide32<Self>>>(rows: &[f32]) -> X {
        let (n, mut value) = (X::COUNT, X::filled(Scalar::zero()));
        if n < 3 {
            return read_by_element(rows);
        } else if n == 3 {
            let (a, b, c) = (load32(rows, 0), load32(rows, 4), load32(rows, 8));
            // SAFETY: AVX2 is present, as in `proof`.
            let (x, y, z) = unsafe {
                let (xy, yz) = (shuffle!(b, 2 3, c, 1 2), shuffle!(a, 1 2, b, 0 1));
                (shuffle!(a, 0 3, xy, 0 2), shuffle!(yz, 0 2, xy, 1 3), shuffle!(yz, 1 3, c, 0 3))
            };
            set!(value, Wide32, 0 => x, 1 => y, 2 => z);
            return value;
        }
        for group in 0..n.div_ceil(4) {
            let k = (4 * group).min(n - 4);
            let [a, b, c, d] = transpose4([
                load32(rows, k),
                load32(rows, k + n),
                load32(rows, k + 2 * n),
                load32(rows, k + 3 * n),
            ]);
            set!(value, Wide32, k => a, k + 1 => b, k + 2 => c, k + 3 => d);
        }
        value
    }

    #[inline(always)]
    fn write<X: Components<Coefficient = Wide32<Self>>>(value: &X, rows: &mut [f32]) {
        let n = X::COUNT;
        macro_rules! columns {
            ($($index:expr),*) => { [$(__m256::from(value.component($index).0)),*] };
        }
        if n < 3 {
            return write_by_element(value, rows);
        } else if n == 3 {
            let [x, y, z] = columns!(0, 1, 2);
            // SAFETY: AVX2 is present, as in `proof`.
            unsafe {
                let xy = shuffle!(x, 0 2, y, 0 2);
                let (yz, zx) = (shuffle!(y, 1 3, z, 1 3), shuffle!(z, 0 2, x, 1 3));
                // The fences stop the compiler from joining the stores in pairs, which would
                // straddle cache lines in half of all `Vec`s.
                store32(rows, 0, shuffle!(xy, 0 2, zx, 0 2));
                compiler_fence(Ordering::SeqCst);
                store32(rows, 4, shuffle!(yz, 0 2, xy, 1 3));
                compiler_fence(Ordering::SeqCst);
                store32(rows, 8, shuffle!(zx, 1 3, yz, 1 3));
            }
            return;
        }
        for group in 0..n.div_ceil(4) {
            let k = (4 * group).min(n - 4);
            let [a, b, c, d] = transpose4(columns!(k, k + 1, k + 2, k + 3));
            store32(rows, k, a);
            store32(rows, k + n, b);
            store32(rows, k + 2 * n, c);
            store32(rows, k + 3 * n, d);
        }
    }
}

impl Transpose<f64, Wide64<Self>> for Avx2 {
    few_rows!(f64, Wide64, __m256d, 2, transpose2, _mm256_loadu2_m128d);

    #[inline(always)]
    fn read<X: Components<Coefficient = Wide64<Self>>>(rows: &[f64]) -> X {
        let (n, mut value) = (X::COUNT, X::filled(Scalar::zero()));
        if n < 2 {
            return read_by_element(rows);
        } else if n == 3 {
            let (xy, zx, yz) = (load64(rows, 0), load64(rows, 2), load64(rows, 4));
            // SAFETY: AVX2 is present, as in `proof`.
            let (x, y, z) = unsafe {
                (
                    _mm256_blend_pd::<0b1010>(xy, zx),
                    _mm256_shuffle_pd::<0b0101>(xy, yz),
                    _mm256_blend_pd::<0b1010>(zx, yz),
                )
            };
            set!(value, Wide64, 0 => x, 1 => y, 2 => z);
            return value;
        }
        for group in 0..n.div_ceil(2) {
            let k = (2 * group).min(n - 2);
            let [a, b] = transpose2([load64(rows, k), load64(rows, k + n)]);
            set!(value, Wide64, k => a, k + 1 => b);
        }
        value
    }

    #[inline(always)]
    fn write<X: Components<Coefficient = Wide64<Self>>>(value: &X, rows: &mut [f64]) {
        let n = X::COUNT;
        macro_rules! columns {
            ($($index:expr),*) => { [$(__m256d::from(value.component($index).0)),*] };
        }
        if n < 2 {
            return write_by_element(value, rows);
        } else if n == 3 {
            let [x, y, z] = columns!(0, 1, 2);
            // SAFETY: AVX2 is present, as in `proof`.
            unsafe {
                store64(rows, 0, _mm256_unpacklo_pd(x, y));
                store64(rows, 2, _mm256_blend_pd::<0b1010>(z, x));
                store64(rows, 4, _mm256_unpackhi_pd(y, z));
            }
            return;
        }
        for group in 0..n.div_ceil(2) {
            let k = (2 * group).min(n - 2);
            let [a, b] = transpose2(columns!(k, k + 1));
            store64(rows, k, a);
            store64(rows, k + n, b);
        }
    }
}
