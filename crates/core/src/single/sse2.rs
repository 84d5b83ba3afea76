//! One `f32` motor in two 4-lane registers, twice as fast as the scalar code.
//!
//! Each half of a motor is a quaternion `(w, x, y, z)` whose units multiply as `e23 e31 = -e12`.
#![allow(
    unsafe_code,
    reason = "the benchmarks of single motors need shuffles that the compiler does not find"
)]

// With FMA the generated code is as fast.
#[cfg(not(target_feature = "fma"))]
pub(super) mod double;
pub(super) mod flats;

use core::arch::x86_64::{
    __m128, _mm_add_ps, _mm_and_ps, _mm_castpd_ps, _mm_cvtss_f32, _mm_movelh_ps, _mm_mul_ps,
    _mm_set_sd, _mm_set_ss, _mm_sub_ps, _mm_xor_ps,
};
use core::mem::transmute;

/// Picks lanes. The integer shuffle keeps its input, which saves a copy without AVX.
macro_rules! pick {
    ($v:expr, $a:literal $b:literal $c:literal $d:literal) => {{
        use core::arch::x86_64::{_mm_castps_si128, _mm_castsi128_ps, _mm_shuffle_epi32};
        _mm_castsi128_ps(_mm_shuffle_epi32::<{ $a | $b << 2 | $c << 4 | $d << 6 }>(
            _mm_castps_si128($v),
        ))
    }};
}
use pick;

#[inline(always)]
pub(super) fn motor_product(a: [f32; 8], b: [f32; 8]) -> [f32; 8] {
    // SAFETY: this module is compiled only where SSE2 is enabled, and any bits are valid floats.
    unsafe {
        let [a_real, a_ideal] = transmute::<[f32; 8], [__m128; 2]>(a);
        let [b_real, b_ideal] = transmute::<[f32; 8], [__m128; 2]>(b);
        // A quaternion product as (terms of one sign, terms that are negative in lane 0 only). In a
        // chain `m = m * b` everything waits for `a`, so where it can that sign goes on `b`.
        macro_rules! halves {
            ($a:expr, $b:expr, $signs:expr) => {(
                _mm_sub_ps(
                    _mm_mul_ps($a, pick!($b, 0 0 0 0)),
                    _mm_mul_ps(pick!($a, 1 2 3 1), pick!($b, 1 3 1 2)),
                ),
                _mm_add_ps(
                    _mm_mul_ps(pick!($a, 2 0 0 0), $signs(pick!($b, 2 1 2 3))),
                    _mm_mul_ps(pick!($a, 3 3 1 2), $signs(pick!($b, 3 2 3 1))),
                ),
            )};
        }
        let flip = |v| _mm_xor_ps(v, _mm_set_ss(-0.0));
        let real = halves!(a_real, b_real, flip);
        let left = halves!(a_real, b_ideal, core::convert::identity);
        let right = halves!(a_ideal, b_real, flip);
        transmute::<[__m128; 2], [f32; 8]>([
            _mm_add_ps(real.0, real.1),
            _mm_add_ps(_mm_add_ps(left.0, flip(left.1)), _mm_add_ps(right.0, right.1)),
        ])
    }
}

/// The halves of the motor `(w, u; e, d)`, and the shuffles of the first that moving a point takes.
///
/// The time goes on shuffles. With `(-e, p × u - d)` laid out like the second half, that half needs
/// none, and these three serve both cross products.
struct Mover {
    wxyz: __m128,
    xzxy: __m128,
    yyzx: __m128,
    zwww: __m128,
    ideal: __m128,
}

impl Mover {
    #[inline(always)]
    fn new(motor: [f32; 8]) -> Self {
        // SAFETY: as in `motor_product`.
        unsafe {
            let [wxyz, ideal] = transmute::<[f32; 8], [__m128; 2]>(motor);
            let (xzxy, yyzx) = (pick!(wxyz, 1 3 1 2), pick!(wxyz, 2 2 3 1));
            Self { wxyz, xzxy, yyzx, zwww: pick!(wxyz, 3 0 0 0), ideal }
        }
    }

    /// `2 (w c + c × u + e u)` in the first three lanes, from `(-e, c)`.
    #[inline(always)]
    fn gain(&self, c: __m128) -> __m128 {
        let Self { wxyz, xzxy, yyzx, zwww, .. } = *self;
        // SAFETY: as in `motor_product`.
        unsafe {
            let c = _mm_add_ps(c, c);
            _mm_add_ps(
                _mm_sub_ps(_mm_mul_ps(pick!(c, 1 3 1 0), wxyz), _mm_mul_ps(c, xzxy)),
                _mm_sub_ps(
                    _mm_mul_ps(pick!(c, 2 2 3 0), zwww),
                    _mm_mul_ps(pick!(c, 3 0 0 0), yyzx),
                ),
            )
        }
    }

    /// `p + 2 (w c + c × u + e u)`, from `(-e, c)`.
    #[inline(always)]
    fn moved(&self, p: __m128, c: __m128) -> [f32; 3] {
        let Self { wxyz, xzxy, yyzx, zwww, .. } = *self;
        // SAFETY: as in `motor_product`.
        unsafe {
            let c = _mm_add_ps(c, c);
            let moved = _mm_add_ps(
                _mm_add_ps(_mm_sub_ps(p, _mm_mul_ps(c, xzxy)), _mm_mul_ps(pick!(c, 1 3 1 0), wxyz)),
                _mm_sub_ps(
                    _mm_mul_ps(pick!(c, 2 2 3 0), zwww),
                    _mm_mul_ps(pick!(c, 3 0 0 0), yyzx),
                ),
            );
            let [x, y, z, _] = transmute::<__m128, [f32; 4]>(moved);
            [x, y, z]
        }
    }
}

#[inline(always)]
pub(super) fn motor_point(motor: [f32; 8], [x, y, z]: [f32; 3]) -> [f32; 3] {
    let mover @ Mover { xzxy, yyzx, ideal, .. } = Mover::new(motor);
    // SAFETY: as in `motor_product`.
    unsafe {
        // Two loads, where `_mm_set_ps` would take three.
        let xy = _mm_castpd_ps(_mm_set_sd(transmute::<[f32; 2], f64>([x, y])));
        let p = _mm_movelh_ps(xy, _mm_set_ss(z));
        let c = _mm_sub_ps(
            _mm_mul_ps(pick!(p, 3 1 2 0), xzxy),
            _mm_add_ps(ideal, _mm_mul_ps(pick!(p, 3 2 0 1), yyzx)),
        );
        mover.moved(p, c)
    }
}

/// A point of weight `o` moves with `c = p × u - o d`, and `o e` in place of `e`.
#[inline(always)]
pub(super) fn motor_weighted(motor: [f32; 8], point: [f32; 4]) -> [f32; 4] {
    let mover @ Mover { xzxy, yyzx, ideal, .. } = Mover::new(motor);
    // SAFETY: as in `motor_product`.
    unsafe {
        let p = transmute::<[f32; 4], __m128>(point);
        let first_three = transmute::<[u32; 4], __m128>([!0, !0, !0, 0]);
        let xyz = _mm_and_ps(p, first_three);
        let c = _mm_sub_ps(
            _mm_mul_ps(pick!(xyz, 3 1 2 0), xzxy),
            _mm_add_ps(_mm_mul_ps(pick!(p, 3 3 3 3), ideal), _mm_mul_ps(pick!(xyz, 3 2 0 1), yyzx)),
        );
        let gain = _mm_and_ps(mover.gain(c), first_three);
        transmute::<__m128, [f32; 4]>(_mm_add_ps(p, gain))
    }
}

/// The vector `p + o eo + i ei` moves like a point of weight `o`, with `c = p × u - o d`. Its `i`
/// gains `2 e (u · p + o e) - 2 d · (w p + c)`.
#[inline(always)]
pub(super) fn motor_vector(motor: [f32; 8], [x, y, z, o, i]: [f32; 5]) -> [f32; 5] {
    let mover @ Mover { xzxy, yyzx, zwww, ideal, .. } = Mover::new(motor);
    // SAFETY: as in `motor_product`.
    unsafe {
        let p = transmute::<[f32; 4], __m128>([x, y, z, o]);
        let weighted = _mm_mul_ps(pick!(p, 3 3 3 3), ideal);
        // The first lanes of these three are the terms of `u · p`.
        let plus = _mm_mul_ps(pick!(p, 0 1 2 0), xzxy);
        let minus = _mm_mul_ps(pick!(p, 1 2 0 1), yyzx);
        let scaled = _mm_mul_ps(pick!(p, 2 0 1 2), zwww);
        let last_three = transmute::<[u32; 4], __m128>([0, !0, !0, !0]);
        let c = _mm_sub_ps(_mm_and_ps(_mm_sub_ps(plus, minus), last_three), weighted);
        let flipped = _mm_xor_ps(_mm_add_ps(plus, scaled), _mm_set_ss(-0.0));
        let terms = _mm_mul_ps(ideal, _mm_sub_ps(flipped, _mm_add_ps(minus, weighted)));
        let pairs = _mm_add_ps(terms, pick!(terms, 2 3 2 3));
        let loss = _mm_cvtss_f32(_mm_add_ps(pairs, pick!(pairs, 1 1 1 1)));
        let [x, y, z] = mover.moved(p, c);
        [x, y, z, o, i - (loss + loss)]
    }
}
