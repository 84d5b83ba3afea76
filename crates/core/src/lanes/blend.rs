//! A formula over vertices, each with a blend of its bones' motors: the loop of `batch::skin`.
//!
//! A motor is its eight coefficients here, with the four of its rotation first.

use super::stream::common_count;
use super::{Formula, Influences, Job, Lanes, Sink, Source, dispatch};
use crate::{Error, Float, Scalar};

/// Writes `formula` of each vertex's blended motor and its item of `source` to `sink`.
///
/// Only the blend's rotation is normalised: the rest would change nothing that acts on points.
///
/// # Errors
/// `LengthMismatch`, `NoSuchBone` or `NotFinite`, before anything is written.
#[inline]
pub fn map_blends<F, M, I, O>(
    formula: M,
    bones: &[[F; 8]],
    influences: &Influences<F>,
    source: I,
    mut sink: O,
) -> Result<(), Error>
where
    F: Float,
    M: Formula<F, Input = ([F; 8], I::Item), Output = O::Item>,
    I: Source<F>,
    O: Sink<F>,
{
    common_count(Some(influences.len()), (&source, &sink).count()?)?;
    influences.check(bones)?;
    if const { I::HAS_SINGLE_ITEMS && O::HAS_SINGLE_ITEMS } && influences.len() < F::LANES {
        for index in 0..influences.len() {
            let motor = unit(sum(bones, influences.vertex(index)));
            sink.write_single(index, formula.apply_single((motor, source.read_single(index))));
        }
    } else {
        dispatch(Pass { formula, bones, influences, source, sink });
    }
    Ok(())
}

/// The weighted sum, with each motor or its negative, whichever turns more like the first.
#[inline(always)]
fn sum<F: Float>(bones: &[[F; 8]], (chosen, weights): ([usize; 4], [F; 4])) -> [F; 8] {
    let first = &bones[chosen[0]];
    let mut sum = first.map(|x| x * weights[0]);
    for (&bone, &weight) in chosen.iter().zip(&weights).skip(1) {
        let motor = &bones[bone];
        let signed = F::select(likeness(first, motor) < F::zero(), -weight, weight);
        sum = core::array::from_fn(|k| sum[k].add_mul(motor[k], signed));
    }
    sum
}

#[inline(always)]
fn likeness<T: Scalar>(a: &[T; 8], b: &[T; 8]) -> T {
    (a[0] * b[0]).add_mul(a[2], b[2]) + (a[1] * b[1]).add_mul(a[3], b[3])
}

#[inline(always)]
fn unit<T: Scalar>(mut sum: [T; 8]) -> [T; 8] {
    let scale = T::one() / likeness(&sum, &sum).sqrt();
    for coefficient in &mut sum {
        *coefficient *= scale;
    }
    sum
}

/// Made only once `influences` has checked `bones`.
struct Pass<'a, F, M, I, O> {
    formula: M,
    bones: &'a [[F; 8]],
    influences: &'a Influences<F>,
    source: I,
    sink: O,
}

/// Summing, normalising and moving take turns over this many vertices. One loop for all three would
/// be too long for the CPU to overlap its rounds.
const TURN: usize = 64;

impl<F, M, I, O> Job<F> for Pass<'_, F, M, I, O>
where
    F: Float,
    M: Formula<F, Input = ([F; 8], I::Item), Output = O::Item>,
    I: Source<F>,
    O: Sink<F>,
{
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes<F>>(self) {
        let Self { formula, bones, influences, source, mut sink } = self;
        let (source, mut sink) = (source.view(), sink.view_mut());
        let (mut sums, mut motors) = ([[F::zero(); 8]; TURN], [[L::zero(); 8]; TURN / 4]);
        for (turn, pairs) in influences.pairs().chunks(TURN / 2).enumerate() {
            let (start, blocks) = (turn * TURN, 2 * pairs.len() / F::LANES);
            if const { L::SUMS_PAIRS } {
                #[allow(
                    unsafe_code,
                    reason = "the `skin` benchmark is slower with a check of each bone"
                )]
                // SAFETY: `influences` has checked that `bones` holds every bone of its pairs.
                unsafe {
                    L::sum_pairs(bones, pairs, &mut sums)
                };
            } else {
                for (index, row) in sums[..2 * pairs.len()].iter_mut().enumerate() {
                    *row = sum(bones, influences.vertex(start + index));
                }
            }
            for (motor, rows) in motors[..blocks].iter_mut().zip(sums.chunks_exact(F::LANES)) {
                let rows = rows.as_flattened();
                *motor = unit(if const { L::SUMS_PAIRS } {
                    L::read_pairs(rows)
                } else {
                    L::read_rows(rows)
                });
            }
            let (first, count) = (start / F::LANES, TURN.min(influences.len() - start));
            let full = count / F::LANES;
            for (block, &motor) in (first..).zip(&motors[..full]) {
                let input = (motor, source.read::<L>(block));
                sink.write::<L>(block, formula.apply::<L>(input));
            }
            if !count.is_multiple_of(F::LANES) {
                let input = (motors[full], source.read_padded::<L>(first + full));
                sink.write_padded::<L>(first + full, formula.apply::<L>(input));
            }
        }
    }
}
