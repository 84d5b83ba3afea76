//! The lane types, over `fearless_simd`.
//!
//! Invariant: `Wide32<S>` and `Wide64<S>` are named nowhere but in `Float::dispatch`, after the
//! CPU has been checked for `S`. Code can therefore be running on them only if `S` is supported,
//! which is what lets `Scalar::from_f64` make a constant out of nothing.

use core::ops::{
    Add, AddAssign, BitAnd, BitOr, Div, DivAssign, Mul, MulAssign, Neg, Not, Sub, SubAssign,
};

use bytemuck::Pod;
use fearless_simd::{
    Select, Simd, SimdBase, SimdFloat, SimdFrom, SimdMask, f32x8, f64x4, mask32x8, mask64x4,
};

use super::trig::{self, Round};
use super::{Block, Job, Lanes};
use crate::{Components, Float, Mask, Scalar};

/// An instruction set.
pub(super) trait Level: Simd {
    const HAS_FMA: bool;

    fn proof() -> Self;
}

/// How an instruction set moves between rows of numbers and lanes.
pub(super) trait Transpose<F: Float, L: Lanes<F>> {
    #[inline(always)]
    fn read<X: Components<Coefficient = L>>(rows: &[F]) -> X {
        read_by_element(rows)
    }

    #[inline(always)]
    fn write<X: Components<Coefficient = L>>(value: &X, rows: &mut [F]) {
        write_by_element(value, rows);
    }

    #[cfg(feature = "alloc")]
    const SUMS_PAIRS: bool = false;

    #[cfg(feature = "alloc")]
    #[allow(unsafe_code, reason = "for the `skin` benchmark")]
    unsafe fn sum_pairs(_bones: &[[F; 8]], _pairs: &[super::Pair<F>], _sums: &mut [[F; 8]]) {
        unreachable!("called only if `SUMS_PAIRS`")
    }

    #[cfg(feature = "alloc")]
    fn read_pairs(_rows: &[F]) -> [L; 8] {
        unreachable!("called only if `SUMS_PAIRS`")
    }

    #[inline(never)]
    fn read_few<Row: Pod, X: Components<Coefficient = L>>(rows: &[Row]) -> X {
        read_few(rows)
    }

    #[inline(always)]
    fn gather<'a, Row: Pod, X: Components<Coefficient = L>>(
        row_of: impl Fn(usize) -> &'a Row,
    ) -> X {
        gather_by_element(row_of)
    }

    #[inline(never)]
    fn write_few<Row: Pod, X: Components<Coefficient = L>>(value: &X, rows: &mut [Row]) {
        write_few_by_element(value, rows);
    }
}

#[inline(always)]
pub(super) fn numbers_of<F: Float, Row: Pod>(row: &Row) -> &[F] {
    bytemuck::cast_slice(core::slice::from_ref(row))
}

#[inline(always)]
pub(super) fn read_few<F: Float, L: Lanes<F>, Row: Pod, X: Components<Coefficient = L>>(
    rows: &[Row],
) -> X {
    assert!(!rows.is_empty());
    L::gather_rows(
        #[inline(always)]
        |lane| &rows[lane.min(rows.len() - 1)],
    )
}

#[inline(always)]
pub(super) fn gather_by_element<
    'a,
    F: Float,
    L: Lanes<F>,
    Row: Pod,
    X: Components<Coefficient = L>,
>(
    row_of: impl Fn(usize) -> &'a Row,
) -> X {
    let mut value = X::filled(L::zero());
    for index in 0..X::COUNT {
        let mut block = Block::default();
        for lane in 0..F::LANES {
            block[lane] = numbers_of(row_of(lane))[index];
        }
        *value.component_mut(index) = L::load(&block);
    }
    value
}

#[inline(always)]
pub(super) fn write_few_by_element<
    F: Float,
    L: Lanes<F>,
    Row: Pod,
    X: Components<Coefficient = L>,
>(
    value: &X,
    rows: &mut [Row],
) {
    for lane in 0..F::LANES {
        let Some(row) = rows.get_mut(lane) else { break };
        let row: &mut [F] = bytemuck::cast_slice_mut(core::slice::from_mut(row));
        for (index, number) in row.iter_mut().enumerate() {
            *number = value.component(index).store()[lane];
        }
    }
}

#[inline(always)]
pub(super) fn read_by_element<F: Float, L: Lanes<F>, X: Components<Coefficient = L>>(
    rows: &[F],
) -> X {
    let mut value = X::filled(L::zero());
    for index in 0..X::COUNT {
        let mut block = Block::default();
        for lane in 0..F::LANES {
            block[lane] = rows[lane * X::COUNT + index];
        }
        *value.component_mut(index) = L::load(&block);
    }
    value
}

#[inline(always)]
pub(super) fn write_by_element<F: Float, L: Lanes<F>, X: Components<Coefficient = L>>(
    value: &X,
    rows: &mut [F],
) {
    for index in 0..X::COUNT {
        let block = value.component(index).store();
        for lane in 0..F::LANES {
            rows[lane * X::COUNT + index] = block[lane];
        }
    }
}

/// Picks the first instruction set that the whole target has.
macro_rules! baseline {
    ($(if $condition:meta { $level:ident })else* else { $fallback:ident }) => {
        $(
            #[cfg($condition)]
            use fearless_simd::$level as Baseline;
        )*
        #[cfg(not(any($($condition),*)))]
        use fearless_simd::$fallback as Baseline;

        impl Level for Baseline {
            const HAS_FMA: bool = cfg!(target_arch = "aarch64");

            #[cfg(any($($condition),*))]
            #[allow(unsafe_code, unused_unsafe, reason = "a check for each constant would be slow")]
            #[inline(always)]
            fn proof() -> Self {
                // SAFETY: the target's own features include this level.
                unsafe { Self::assume_supported() }
            }

            #[cfg(not(any($($condition),*)))]
            #[inline(always)]
            fn proof() -> Self {
                Self::new()
            }
        }
    };
}

baseline! {
    if all(
        any(target_arch = "x86", target_arch = "x86_64"),
        target_feature = "sse2",
        target_feature = "fxsr"
    ) {
        Sse2
    } else if all(target_arch = "aarch64", target_feature = "neon") {
        Neon
    } else if all(target_arch = "wasm32", target_feature = "simd128") {
        WasmSimd128
    } else {
        Fallback
    }
}

macro_rules! operators {
    ($wide:ident: $($op:ident::$method:ident $(, $assign:ident::$assign_method:ident)?;)*) => {$(
        impl<S: Level> $op for $wide<S> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, rhs: Self) -> Self {
                Self($op::$method(self.0, rhs.0))
            }
        }

        $(impl<S: Level> $assign for $wide<S> {
            #[inline(always)]
            fn $assign_method(&mut self, rhs: Self) {
                $assign::$assign_method(&mut self.0, rhs.0);
            }
        })?
    )*};
}

macro_rules! lanes {
    ($wide:ident($vector:ident), $flags:ident($mask:ident), [$float:ident; $count:literal]) => {
        #[derive(Clone, Copy, Debug)]
        pub(super) struct $wide<S: Level>(pub(super) $vector<S>);

        #[derive(Clone, Copy)]
        pub(super) struct $flags<S: Level>($mask<S>);

        operators!($wide:
            Add::add, AddAssign::add_assign;
            Sub::sub, SubAssign::sub_assign;
            Mul::mul, MulAssign::mul_assign;
            Div::div, DivAssign::div_assign;
        );
        operators!($flags: BitAnd::bitand; BitOr::bitor;);

        impl<S: Level> Neg for $wide<S> {
            type Output = Self;

            #[inline(always)]
            fn neg(self) -> Self {
                Self(-self.0)
            }
        }

        impl<S: Level> Not for $flags<S> {
            type Output = Self;

            #[inline(always)]
            fn not(self) -> Self {
                Self(!self.0)
            }
        }

        impl<S: Level> Mask for $flags<S> {
            #[inline(always)]
            fn any(self) -> bool {
                self.0.any_true()
            }

            #[inline(always)]
            fn all(self) -> bool {
                self.0.all_true()
            }
        }

        impl<S: Level> $wide<S> {
            /// For functions too rare to earn vector code.
            #[inline(always)]
            fn each(self, function: fn($float) -> $float) -> Self {
                Self($vector::simd_from(S::proof(), self.0.to_array().map(function)))
            }
        }

        impl<S: Level> Round for $wide<S> {
            #[inline(always)]
            fn round(self) -> Self {
                Self(self.0.round_ties_even())
            }

            #[inline(always)]
            fn with_sign_of(self, sign: Self) -> Self {
                Self(self.0.copysign(sign.0))
            }
        }

        impl<S: Level> Scalar for $wide<S> {
            type Mask = $flags<S>;

            const EPSILON: f64 = <$float as Scalar>::EPSILON;
            const MIN_POSITIVE: f64 = <$float as Scalar>::MIN_POSITIVE;

            #[inline(always)]
            fn from_f64(value: f64) -> Self {
                Self($vector::splat(S::proof(), value as $float))
            }

            #[inline(always)]
            fn sqrt(self) -> Self {
                Self(self.0.sqrt())
            }

            #[inline(always)]
            fn sin_cos(self) -> (Self, Self) {
                match trig::sin_cos(self) {
                    Some(both) => both,
                    None => (
                        self.each(|x| Scalar::sin_cos(x).0),
                        self.each(|x| Scalar::sin_cos(x).1),
                    ),
                }
            }

            #[inline(always)]
            fn atan2(self, x: Self) -> Self {
                trig::atan2(self, x)
            }

            #[inline(always)]
            fn exp(self) -> Self {
                self.each(Scalar::exp)
            }

            #[inline(always)]
            fn ln(self) -> Self {
                self.each(Scalar::ln)
            }

            #[inline(always)]
            fn abs(self) -> Self {
                Self(self.0.abs())
            }

            #[inline(always)]
            fn min(self, other: Self) -> Self {
                Self(self.0.min(other.0))
            }

            #[inline(always)]
            fn max(self, other: Self) -> Self {
                Self(self.0.max(other.0))
            }

            #[inline(always)]
            fn less_than(self, other: Self) -> $flags<S> {
                $flags(self.0.simd_lt(other.0))
            }

            #[inline(always)]
            fn at_most(self, other: Self) -> $flags<S> {
                $flags(self.0.simd_le(other.0))
            }

            #[inline(always)]
            fn select(mask: $flags<S>, if_true: Self, if_false: Self) -> Self {
                Self(mask.0.select(if_true.0, if_false.0))
            }

            #[inline(always)]
            fn add_mul(self, a: Self, b: Self) -> Self {
                Self(a.0.mul_add(b.0, self.0))
            }

            #[inline(always)]
            fn sub_mul(self, a: Self, b: Self) -> Self {
                if S::HAS_FMA { self.add_mul(-a, b) } else { self - a * b }
            }

            #[inline(always)]
            fn enter<R>(work: impl FnOnce() -> R) -> R {
                S::proof().vectorize(work)
            }
        }

        impl<S: Level + Transpose<$float, Self>> Lanes<$float> for $wide<S> {
            #[inline(always)]
            fn splat(value: $float) -> Self {
                Self($vector::splat(S::proof(), value))
            }

            #[inline(always)]
            fn load(block: &Block<$float>) -> Self {
                let values: [$float; $count] = bytemuck::must_cast(*block);
                Self($vector::simd_from(S::proof(), values))
            }

            #[inline(always)]
            fn store(self) -> Block<$float> {
                bytemuck::must_cast(self.0.to_array())
            }

            #[inline(always)]
            fn mask_bits(mask: $flags<S>) -> u32 {
                mask.0.to_bitmask() as u32
            }

            #[inline(always)]
            fn read_rows<X: Components<Coefficient = Self>>(rows: &[$float]) -> X {
                S::read(rows)
            }

            #[inline(always)]
            fn write_rows<X: Components<Coefficient = Self>>(value: &X, rows: &mut [$float]) {
                S::write(value, rows);
            }

            #[cfg(feature = "alloc")]
            const SUMS_PAIRS: bool = S::SUMS_PAIRS;

            #[cfg(feature = "alloc")]
            #[allow(unsafe_code, reason = "for the `skin` benchmark")]
            #[inline(always)]
            unsafe fn sum_pairs(
                bones: &[[$float; 8]],
                pairs: &[super::Pair<$float>],
                sums: &mut [[$float; 8]],
            ) {
                // SAFETY: the conditions are the same.
                unsafe { S::sum_pairs(bones, pairs, sums) }
            }

            #[cfg(feature = "alloc")]
            #[inline(always)]
            fn read_pairs(rows: &[$float]) -> [Self; 8] {
                S::read_pairs(rows)
            }

            #[inline(always)]
            fn gather_rows<'a, Row: Pod, X: Components<Coefficient = Self>>(
                row_of: impl Fn(usize) -> &'a Row,
            ) -> X {
                S::gather(row_of)
            }

            #[inline(always)]
            fn read_few_rows<Row: Pod, X: Components<Coefficient = Self>>(rows: &[Row]) -> X {
                S::read_few(rows)
            }

            #[inline(always)]
            fn write_few_rows<Row: Pod, X: Components<Coefficient = Self>>(
                value: &X,
                rows: &mut [Row],
            ) {
                S::write_few(value, rows);
            }
        }

        impl Transpose<$float, $wide<Baseline>> for Baseline {}

        impl Float for $float {
            const LANES: usize = $count;

            #[inline]
            #[cfg_attr(not(target_arch = "x86_64"), allow(unused_variables))]
            fn dispatch<J: Job<Self>>(job: J, detect: bool) -> J::Output {
                #[cfg(target_arch = "x86_64")]
                if detect && super::SimdLevel::in_use() == super::SimdLevel::Avx2 {
                    return fearless_simd::Avx2::proof().vectorize(
                        #[inline(always)]
                        || job.run::<$wide<fearless_simd::Avx2>>(),
                    );
                }
                run_baseline::<Self, $wide<Baseline>, J>(job)
            }
        }
    };
}

/// Out of line, so that callers carry only the choice between the two.
#[inline(never)]
fn run_baseline<F: Float, L: Lanes<F>, J: Job<F>>(job: J) -> J::Output {
    job.run::<L>()
}

lanes!(Wide32(f32x8), Flags32(mask32x8), [f32; 8]);
lanes!(Wide64(f64x4), Flags64(mask64x4), [f64; 4]);
