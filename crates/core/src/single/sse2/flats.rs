//! One `f32` motor `(w, u; e, d)` on a screw, a line or a plane.
//!
//! Vectors sit in the last three lanes, as they do in the motor. A cross product costs fewest shuffles
//! if it is left in the order z, x, y, so each result is put right only as it is stored.

use core::arch::x86_64::{__m128, _mm_add_ps, _mm_mul_ps, _mm_shuffle_ps, _mm_sub_ps};
use core::mem::transmute;

use super::pick;

/// A vector as `(_, x, y, z)` and as `(_, y, z, x)`, with the same first lane.
#[derive(Clone, Copy)]
struct Cycled(__m128, __m128);

impl Cycled {
    #[inline(always)]
    fn from_last_three(v: __m128) -> Self {
        // SAFETY: as in `motor_product`.
        unsafe { Self(v, pick!(v, 0 2 3 1)) }
    }

    #[inline(always)]
    fn from_first_three(v: __m128) -> Self {
        // SAFETY: as in `motor_product`.
        unsafe { Self(pick!(v, 0 0 1 2), pick!(v, 0 1 2 0)) }
    }

    #[inline(always)]
    fn from_zxy(v: __m128) -> Self {
        // SAFETY: as in `motor_product`.
        unsafe { Self(pick!(v, 0 2 3 1), pick!(v, 0 3 1 2)) }
    }

    /// `self × other` as `(0, z, x, y)`.
    #[inline(always)]
    fn cross(self, other: Self) -> __m128 {
        // SAFETY: as in `motor_product`.
        unsafe { _mm_sub_ps(_mm_mul_ps(self.0, other.1), _mm_mul_ps(self.1, other.0)) }
    }

    /// `self × c - s c` as `(0, z, x, y)`, for `c` in that order and the first lane `s` of `self`.
    #[inline(always)]
    fn turn(self, c: __m128) -> __m128 {
        // SAFETY: as in `motor_product`.
        unsafe { _mm_sub_ps(self.cross(Self::from_zxy(c)), _mm_mul_ps(pick!(self.0, 0 0 0 0), c)) }
    }
}

/// With `c = 2 u × a` and `k = 2 (u × b + d × a)`, the screw `(a, b)` gains `u × c - w c` and
/// `u × k - w k + d × c - e c`. A conformal line is the same with `b` negated.
#[inline(always)]
pub(in crate::single) fn motor_screw<const IS_NEGATED: bool>(
    motor: [f32; 8],
    [ax, ay, az, bx, by, bz]: [f32; 6],
) -> [f32; 6] {
    // SAFETY: as in `motor_product`.
    unsafe {
        let [real, ideal] = transmute::<[f32; 8], [__m128; 2]>(motor);
        let (u, d) = (Cycled::from_last_three(real), Cycled::from_last_three(ideal));
        let first = transmute::<[f32; 4], __m128>([ax, ay, az, bx]);
        let last = transmute::<[f32; 4], __m128>([az, bx, by, bz]);
        let (a, b) = (Cycled::from_first_three(first), Cycled::from_last_three(last));
        let with_ideal = |x, y| if IS_NEGATED { _mm_sub_ps(x, y) } else { _mm_add_ps(x, y) };
        let (c, k) = (u.cross(a), with_ideal(u.cross(b), d.cross(a)));
        let (c, k) = (_mm_add_ps(c, c), _mm_add_ps(k, k));
        let (a_gain, b_gain) = (u.turn(c), with_ideal(u.turn(k), d.turn(c)));
        let between = _mm_shuffle_ps::<0b10_10_01_01>(a_gain, b_gain);
        let first = _mm_add_ps(first, _mm_shuffle_ps::<0b10_00_11_10>(a_gain, between));
        let last = _mm_add_ps(pick!(last, 2 3 2 3), pick!(b_gain, 3 1 3 1));
        let [[ax, ay, az, bx], [by, bz, ..]] =
            transmute::<[__m128; 2], [[f32; 4]; 2]>([first, last]);
        [ax, ay, az, bx, by, bz]
    }
}

/// With `c = u × n`, the normal `n` gains `2 (u × c - w c)`, and the `h` of `n · x + h = 0` gains
/// `2 (n · (w d - e u) - d · c)`. A distance from the origin is `-h`.
#[inline(always)]
pub(in crate::single) fn motor_plane<const IS_DISTANCE: bool>(
    motor: [f32; 8],
    plane: [f32; 4],
) -> [f32; 4] {
    // SAFETY: as in `motor_product`.
    unsafe {
        let [real, ideal] = transmute::<[f32; 8], [__m128; 2]>(motor);
        let plane = transmute::<[f32; 4], __m128>(plane);
        let (u, n) = (Cycled::from_last_three(real), Cycled::from_first_three(plane));
        let c = u.cross(n);
        let shift = _mm_sub_ps(
            _mm_mul_ps(pick!(real, 0 0 0 0), ideal),
            _mm_mul_ps(pick!(ideal, 0 0 0 0), real),
        );
        let (plus, minus) = (_mm_mul_ps(n.0, shift), _mm_mul_ps(ideal, Cycled::from_zxy(c).0));
        // The first lane is zero.
        let terms = if IS_DISTANCE { _mm_sub_ps(minus, plus) } else { _mm_sub_ps(plus, minus) };
        let pairs = _mm_add_ps(terms, pick!(terms, 2 3 0 1));
        let sum = _mm_add_ps(pairs, pick!(pairs, 1 0 3 2));
        let turn = u.turn(c);
        let between = _mm_shuffle_ps::<0b00_00_01_01>(turn, sum);
        let gain = _mm_shuffle_ps::<0b10_00_11_10>(turn, between);
        transmute::<__m128, [f32; 4]>(_mm_add_ps(plane, _mm_add_ps(gain, gain)))
    }
}
