//! Weighted sums of `f32` motors, for two vertices at a time: one in each half of a register.
//!
//! Summing before transposing takes one transpose for a vertex, where summing in lanes takes four.

use core::arch::x86_64::{
    __m256, _mm256_add_ps, _mm256_and_ps, _mm256_fmadd_ps, _mm256_loadu2_m128, _mm256_mul_ps,
    _mm256_shuffle_ps, _mm256_unpackhi_ps, _mm256_unpacklo_ps, _mm256_xor_ps,
};

use bytemuck::must_cast;

use super::transpose4;
use crate::lanes::influences::Pair;

/// Writes two rows for each pair: both rotations, then both ideal halves.
///
/// # Safety
/// AVX2 and FMA must be present, and `bones` must hold every bone that `pairs` name.
#[inline(always)]
pub(super) unsafe fn sum(bones: &[[f32; 8]], pairs: &[Pair<f32>], sums: &mut [[f32; 8]]) {
    for (Pair { weights, offsets: [low, high] }, out) in pairs.iter().zip(sums.as_chunks_mut().0) {
        // SAFETY: the caller vouches for the CPU, and for 8 numbers at each offset.
        unsafe {
            macro_rules! halves {
                ($start:literal: $($slot:literal)*) => {{
                    let base = bones.as_ptr().cast::<f32>().add($start);
                    [$(_mm256_loadu2_m128(
                        base.add(high[$slot] as usize),
                        base.add(low[$slot] as usize),
                    )),*]
                }};
            }
            let rotations @ [first, a, b, c] = halves!(0: 0 1 2 3);
            let (a, b, c) =
                (_mm256_mul_ps(first, a), _mm256_mul_ps(first, b), _mm256_mul_ps(first, c));
            let a = _mm256_add_ps(a, shuffle!(a, 2 3, a, 0 1));
            let bc = _mm256_add_ps(_mm256_unpacklo_ps(b, c), _mm256_unpackhi_ps(b, c));
            let likeness = _mm256_add_ps(shuffle!(a, 0 0, bc, 0 1), shuffle!(a, 1 1, bc, 2 3));
            let signs = _mm256_and_ps(likeness, must_cast([[0.0_f32, -0.0, -0.0, -0.0]; 2]));
            let w = _mm256_xor_ps(must_cast(*weights), signs);
            macro_rules! weighted {
                ($terms:expr) => {{
                    let [first, a, b, c] = $terms;
                    let sum = _mm256_mul_ps(first, shuffle!(w, 0 0, w, 0 0));
                    let sum = _mm256_fmadd_ps(a, shuffle!(w, 1 1, w, 1 1), sum);
                    let sum = _mm256_fmadd_ps(b, shuffle!(w, 2 2, w, 2 2), sum);
                    must_cast(_mm256_fmadd_ps(c, shuffle!(w, 3 3, w, 3 3), sum))
                }};
            }
            *out = [weighted!(rotations), weighted!(halves!(4: 0 1 2 3))];
        }
    }
}

/// The eight coefficients in lanes, from what [`sum`] wrote for four pairs.
#[inline(always)]
pub(super) fn read(rows: &[f32]) -> [__m256; 8] {
    let rows = rows.as_chunks::<8>().0;
    macro_rules! transposed {
        ($($row:literal)*) => { transpose4([$(must_cast(rows[$row])),*]) };
    }
    must_cast([transposed!(0 2 4 6), transposed!(1 3 5 7)])
}
