//! The product of `f64` motors, each in four 2-lane registers.
//!
//! A quaternion is the two complex numbers `(w, x)` and `(y, z)`, so its product needs no shuffle but
//! broadcasts and a multiplication of each by `i`.

use core::arch::x86_64::{
    __m128d, _mm_add_pd, _mm_castpd_si128, _mm_castsi128_pd, _mm_mul_pd, _mm_set_sd,
    _mm_shuffle_epi32, _mm_sub_pd, _mm_xor_pd,
};
use core::mem::transmute;
use core::ops::{Add, Mul, Sub};

#[derive(Clone, Copy)]
#[repr(transparent)]
struct Pair(__m128d);

macro_rules! operators {
    ($($op:ident::$method:ident = $intrinsic:ident),*) => {$(
        impl $op for Pair {
            type Output = Self;

            #[inline(always)]
            fn $method(self, rhs: Self) -> Self {
                // SAFETY: as in `motor_product` for `f32`.
                Self(unsafe { $intrinsic(self.0, rhs.0) })
            }
        }
    )*};
}

operators!(Add::add = _mm_add_pd, Sub::sub = _mm_sub_pd, Mul::mul = _mm_mul_pd);

impl Pair {
    #[inline(always)]
    fn pick<const WORDS: i32>(self) -> Self {
        // SAFETY: as in `motor_product` for `f32`.
        Self(unsafe { _mm_castsi128_pd(_mm_shuffle_epi32::<WORDS>(_mm_castpd_si128(self.0))) })
    }

    /// Each lane in both.
    #[inline(always)]
    fn spread(self) -> [Self; 2] {
        [self.pick::<0b01_00_01_00>(), self.pick::<0b11_10_11_10>()]
    }

    #[inline(always)]
    fn swapped(self) -> Self {
        self.pick::<0b01_00_11_10>()
    }

    /// `(-b, a)`.
    #[inline(always)]
    fn times_i(self) -> Self {
        // SAFETY: as in `motor_product` for `f32`.
        Self(unsafe { _mm_xor_pd(self.swapped().0, _mm_set_sd(-0.0)) })
    }
}

#[inline(always)]
pub(in crate::single) fn motor_product(a: [f64; 8], b: [f64; 8]) -> [f64; 8] {
    // SAFETY: any bits are valid floats.
    let [a, b] = unsafe { transmute::<[[f64; 8]; 2], [[Pair; 4]; 2]>([a, b]) };
    let real = (a[0].spread(), a[1].spread());
    let ideal = (a[2].spread(), a[3].spread());
    let b_real = [b[0], b[1], b[0].times_i(), b[1].times_i()];
    let b_ideal = [b[2], b[3], b[2].times_i(), b[3].times_i()];
    let ([wx, yz], left, right) = (times(real, b_real), times(real, b_ideal), times(ideal, b_real));
    // SAFETY: any bits are valid floats.
    unsafe { transmute::<[Pair; 4], [f64; 8]>([wx, yz, left[0] + right[0], left[1] + right[1]]) }
}

/// A quaternion with each number in both lanes, times one as its halves and `i` times its halves.
#[inline(always)]
fn times(
    ([w, x], [y, z]): ([Pair; 2], [Pair; 2]),
    [low, high, i_low, i_high]: [Pair; 4],
) -> [Pair; 2] {
    [w * low - y * high + (x * i_low + z * i_high), w * high + y * low + (z * i_low - x * i_high)]
}
