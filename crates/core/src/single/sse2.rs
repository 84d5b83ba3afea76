//! One `f32` motor in two 4-lane registers, twice as fast as the scalar code.
//!
//! Each half of a motor is a quaternion `(w, x, y, z)` whose units multiply as `e23 e31 = -e12`.
#![allow(
    unsafe_code,
    reason = "the `compose` and `point` benchmarks need shuffles that the compiler does not find"
)]

use core::arch::x86_64::{
    __m128, _mm_add_ps, _mm_castpd_ps, _mm_castps_si128, _mm_castsi128_ps, _mm_movelh_ps,
    _mm_mul_ps, _mm_set_sd, _mm_set_ss, _mm_shuffle_epi32, _mm_sub_ps, _mm_xor_ps,
};
use core::mem::transmute;

/// Picks lanes. The integer shuffle keeps its input, which saves a copy without AVX.
macro_rules! pick {
    ($v:expr, $a:literal $b:literal $c:literal $d:literal) => {
        _mm_castsi128_ps(_mm_shuffle_epi32::<{ $a | $b << 2 | $c << 4 | $d << 6 }>(
            _mm_castps_si128($v),
        ))
    };
}

#[inline(always)]
pub(super) fn motor_product(a: [f32; 8], b: [f32; 8]) -> [f32; 8] {
    // SAFETY: this module is compiled only where SSE2 is enabled, and any bits are valid floats.
    unsafe {
        let [a_real, a_ideal] = transmute::<[f32; 8], [__m128; 2]>(a);
        let [b_real, b_ideal] = transmute::<[f32; 8], [__m128; 2]>(b);
        // A quaternion product as (terms of one sign, terms that are negative in lane 0 only).
        macro_rules! halves {
            ($a:expr, $b:expr) => {(
                _mm_sub_ps(
                    _mm_mul_ps(pick!($a, 0 0 0 0), $b),
                    _mm_mul_ps(pick!($a, 1 2 3 1), pick!($b, 1 3 1 2)),
                ),
                _mm_add_ps(
                    _mm_mul_ps(pick!($a, 2 1 2 3), pick!($b, 2 0 0 0)),
                    _mm_mul_ps(pick!($a, 3 3 1 2), pick!($b, 3 2 3 1)),
                ),
            )};
        }
        let first_lane = _mm_set_ss(-0.0);
        let (real, real_flipped) = halves!(a_real, b_real);
        let (left, left_flipped) = halves!(a_real, b_ideal);
        let (right, right_flipped) = halves!(a_ideal, b_real);
        let ideal_flipped = _mm_xor_ps(_mm_add_ps(left_flipped, right_flipped), first_lane);
        transmute::<[__m128; 2], [f32; 8]>([
            _mm_add_ps(real, _mm_xor_ps(real_flipped, first_lane)),
            _mm_add_ps(_mm_add_ps(left, right), ideal_flipped),
        ])
    }
}

/// For the motor `(w, u; e, d)`: `c = 2 (p × u - d)`, then `p + w c + c × u + 2 e u`.
///
/// The time goes on shuffles. With `(-2 e, c)` laid out like the ideal half, that half needs none,
/// and the same three of the real half serve both steps.
#[inline(always)]
pub(super) fn motor_point(motor: [f32; 8], [x, y, z]: [f32; 3]) -> [f32; 3] {
    // SAFETY: as in `motor_product`.
    unsafe {
        let [wxyz, ideal] = transmute::<[f32; 8], [__m128; 2]>(motor);
        let (xzxy, yyzx, zwww) = (pick!(wxyz, 1 3 1 2), pick!(wxyz, 2 2 3 1), pick!(wxyz, 3 0 0 0));
        // Two loads, where `_mm_set_ps` would take three.
        let xy = _mm_castpd_ps(_mm_set_sd(transmute::<[f32; 2], f64>([x, y])));
        let p = _mm_movelh_ps(xy, _mm_set_ss(z));
        let half = _mm_sub_ps(
            _mm_mul_ps(pick!(p, 3 1 2 0), xzxy),
            _mm_add_ps(ideal, _mm_mul_ps(pick!(p, 3 2 0 1), yyzx)),
        );
        let c = _mm_add_ps(half, half);
        let moved = _mm_add_ps(
            _mm_add_ps(_mm_sub_ps(p, _mm_mul_ps(c, xzxy)), _mm_mul_ps(pick!(c, 1 3 1 0), wxyz)),
            _mm_sub_ps(_mm_mul_ps(pick!(c, 2 2 3 0), zwww), _mm_mul_ps(pick!(c, 3 0 0 0), yyzx)),
        );
        let [x, y, z, _] = transmute::<__m128, [f32; 4]>(moved);
        [x, y, z]
    }
}
