//! Turns a list of steps that is known at compile time into straight-line code.
//!
//! Each step is read in a `const` block, so even a debug build looks nothing up at run time. The
//! length is a type because the compiler evaluates such blocks in dead branches too: one routine
//! for all lengths would make each small product as slow to compile as the largest.

use core::marker::PhantomData;

use super::steps::{SLOT_BITS, action};
use crate::Scalar;

/// Longer lists are left to the compiler to inline or not.
const MOST_INLINED: usize = 384;

/// So are all lists for a scalar of more bytes than any lanes have, such as a dual number with many
/// derivatives: each of its operations is long already.
const LARGEST_INLINED: usize = 64;

// The bits of one index, and where the second and third stand in a step.
const SLOT: usize = (1 << SLOT_BITS) - 1;
const RIGHT: usize = SLOT_BITS;
const OUT: usize = 2 * SLOT_BITS;

/// A list of steps.
pub trait Program {
    /// As in `Steps`.
    const CODES: &'static [u32];
    /// As in `Steps`.
    const FACTORS: &'static [f64];
}

/// A number of steps, as a type.
pub trait Amount {
    /// The number.
    const AMOUNT: usize;
}

/// The number `N`.
pub enum Count<const N: usize> {}

impl<const N: usize> Amount for Count<N> {
    const AMOUNT: usize = N;
}

struct Plus<At, const N: usize>(PhantomData<At>);

impl<At: Amount, const N: usize> Amount for Plus<At, N> {
    const AMOUNT: usize = At::AMOUNT + N;
}

/// A number of steps that can be unrolled. The generator rounds up to one of these.
pub trait Length: Amount {
    /// Does that many steps of `P`, from `At` on.
    fn steps<P: Program, At: Amount, T: Scalar, const I: usize, const J: usize, const K: usize>(
        a: &[T; I],
        b: &[T; J],
        out: &mut [T; K],
    );
}

/// The result of all the steps of `P`.
#[inline(always)]
pub(super) fn run<
    P: Program,
    L: Length,
    T: Scalar,
    const I: usize,
    const J: usize,
    const K: usize,
>(
    a: &[T; I],
    b: &[T; J],
) -> [T; K] {
    if const { L::AMOUNT > MOST_INLINED || size_of::<T>() > LARGEST_INLINED } {
        return run_long::<P, L, T, I, J, K>(a, b);
    }
    let mut out = [T::zero(); K];
    L::steps::<P, Count<0>, T, I, J, K>(a, b, &mut out);
    out
}

#[inline]
fn run_long<P: Program, L: Length, T: Scalar, const I: usize, const J: usize, const K: usize>(
    a: &[T; I],
    b: &[T; J],
) -> [T; K] {
    T::enter(
        #[inline(always)]
        || {
            let mut out = [T::zero(); K];
            L::steps::<P, Count<0>, T, I, J, K>(a, b, &mut out);
            out
        },
    )
}

/// One step on three places. They are expressions because a debug build would store each variable.
macro_rules! step {
    ($step:expr, $a:expr, $b:expr, $out:expr) => {
        match const { P::CODES[$step] >> (3 * SLOT_BITS) } {
            action::PRODUCT => $out = $a * $b,
            action::MINUS_PRODUCT => $out = -($a * $b),
            action::ADD_PRODUCT => $out = $out.add_mul($a, $b),
            action::SUBTRACT_PRODUCT => $out = $out.sub_mul($a, $b),
            action::ADD_MULTIPLE => $out = $out.add_mul($a * $b, T::from_f64(P::FACTORS[$step])),
            action::LEFT => $out = $a,
            action::MINUS_LEFT => $out = -$a,
            action::RIGHT => $out = $b,
            action::MINUS_RIGHT => $out = -$b,
            action::ADD_RIGHT => $out = $out + $b,
            action::SUBTRACT_RIGHT => $out = $out - $b,
            _ => {}
        }
    };
}

macro_rules! length {
    ($count:literal, |$a:ident, $b:ident, $out:ident| $body:block) => {
        impl Length for Count<$count> {
            #[inline(always)]
            fn steps<P: Program, At: Amount, T: Scalar, const I: usize, const J: usize, const K: usize>(
                $a: &[T; I],
                $b: &[T; J],
                $out: &mut [T; K],
            ) $body
        }
    };
    ($count:literal: $($step:literal)*) => {
        length!($count, |a, b, out| {$({
            let slots = const { P::CODES[At::AMOUNT + $step] as usize };
            step!(At::AMOUNT + $step, a[slots & SLOT], b[slots >> RIGHT & SLOT], out[slots >> OUT & SLOT]);
        })*});
    };
    ($($count:literal = $first:literal + $second:literal),*) => {$(
        length!($count, |a, b, out| {
            Count::<$first>::steps::<P, At, T, I, J, K>(a, b, out);
            Count::<$second>::steps::<P, Plus<At, $first>, T, I, J, K>(a, b, out);
        });
    )*};
}

#[allow(clippy::assign_op_pattern, reason = "`+=` would put the sum in memory in a debug build")]
const _: () = {
    length!(4: 0 1 2 3);
    length!(8: 0 1 2 3 4 5 6 7);
};
length!(
    12 = 8 + 4,
    16 = 8 + 8,
    24 = 16 + 8,
    32 = 16 + 16,
    48 = 32 + 16,
    64 = 32 + 32,
    96 = 64 + 32,
    128 = 64 + 64,
    192 = 128 + 64,
    256 = 128 + 128,
    384 = 256 + 128,
    512 = 256 + 256,
    768 = 512 + 256,
    1024 = 512 + 512,
    1536 = 1024 + 512,
    2048 = 1024 + 1024
);
