//! A formula over whole lists.

use super::stream::common_count;
use super::{Formula, Job, Lanes, Sink, Source, dispatch};
use crate::{Error, Float};

/// Writes `formula` of each item of `source` to `sink`, in SIMD lanes. Any length works.
///
/// `formula` comes from [`formula!`](crate::formula), or is any other [`Formula`]. `source` is a
/// [`Source`] of its arguments and `sink` a [`Sink`] of its results. A slice of only a few items
/// goes through a plain loop.
///
/// A mask is written as `bool`s: to a list of its own, or to the last place of a list of tuples.
///
/// ```
/// use bladesmith::{formula, lanes};
///
/// let root = formula!(for<T> |x: T| -> (T, T::Mask) { (x.abs().sqrt(), T::zero().at_most(x)) });
/// let mut both = [(0.0, false); 2];
/// lanes::map(root, &[4.0, -9.0], &mut both)?;
/// assert_eq!(both, [(2.0, true), (3.0, false)]);
///
/// let (mut roots, mut is_real) = ([0.0; 2], [false; 2]);
/// lanes::map(root, &[4.0, -9.0], (&mut roots, &mut is_real))?;
/// assert_eq!((roots, is_real), ([2.0, 3.0], [true, false]));
/// # Ok::<(), bladesmith::Error>(())
/// ```
///
/// # Errors
/// [`Error::LengthMismatch`], before anything is written.
#[inline(always)]
pub fn map<F, M, I, O>(formula: M, source: I, sink: O) -> Result<(), Error>
where
    M: Mapping<F, I, O>,
{
    formula.map_over(source, sink)
}

/// A formula, with a source and a sink that suit it.
#[diagnostic::on_unimplemented(
    message = "`lanes::map` cannot run `{Self}` from `{I}` to `{O}`",
    note = "write the formula with `formula!`; for a kernel, that is `formula!(name(a, b))`",
    note = "the source holds the formula's arguments, and the sink its results"
)]
pub trait Mapping<F, I, O> {
    fn map_over(self, source: I, sink: O) -> Result<(), Error>;
}

impl<F, M, I, O> Mapping<F, I, O> for M
where
    F: Float,
    M: Formula<F, Input = I::Item, Output = O::Item>,
    I: Source<F>,
    O: Sink<F>,
{
    #[inline]
    fn map_over(self, source: I, mut sink: O) -> Result<(), Error> {
        let count = common_count(source.count()?, sink.count()?)?.unwrap_or(0);
        if const { has_plain_loop::<F, M, I, O>() } && is_short::<F, M>(count) {
            let (source, mut sink) = (source.view(), sink.view_mut());
            for index in 0..count {
                sink.write_single(index, self.apply_single(source.read_single(index)));
            }
        } else {
            dispatch(Map { formula: self, source, sink, count });
        }
        Ok(())
    }
}

/// Replaces each item of `data` by `formula(item of source, item of data)`, in SIMD lanes.
///
/// # Errors
/// [`Error::LengthMismatch`], before anything is written.
#[inline]
pub fn map_in_place<F, M, I, D>(formula: M, source: I, mut data: D) -> Result<(), Error>
where
    F: Float,
    M: Formula<F, Input = (I::Item, D::Item), Output = D::Item>,
    I: Source<F>,
    D: Sink<F>,
{
    let count = common_count(source.count()?, data.count()?)?.unwrap_or(0);
    if const { has_plain_loop::<F, M, I, D>() } && is_short::<F, M>(count) {
        let (source, mut data) = (source.view(), data.view_mut());
        for index in 0..count {
            let input = (source.read_single(index), data.read_single(index));
            data.write_single(index, formula.apply_single(input));
        }
    } else {
        dispatch(InPlace(Map { formula, source, sink: data, count }));
    }
    Ok(())
}

#[inline(always)]
fn is_short<F: Float, M: Formula<F>>(count: usize) -> bool {
    count < M::FEWEST_IN_LANES && !count.is_multiple_of(F::LANES)
}

/// A list goes wholly through a plain loop or wholly through lanes, since the two round
/// differently: equal items, such as the shared corners of a mesh, must get equal results.
const fn has_plain_loop<F: Float, M: Formula<F>, I: Source<F>, O: Sink<F>>() -> bool {
    M::FEWEST_IN_LANES > 0 && I::HAS_SINGLE_ITEMS && O::HAS_SINGLE_ITEMS
}

struct Map<M, I, O> {
    formula: M,
    source: I,
    sink: O,
    count: usize,
}

impl<F, M, I, O> Job<F> for Map<M, I, O>
where
    F: Float,
    M: Formula<F, Input = I::Item, Output = O::Item>,
    I: Source<F>,
    O: Sink<F>,
{
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes<F>>(self) {
        let Self { formula, source, mut sink, count } = self;
        let (source, mut sink) = (source.view(), sink.view_mut());
        let full = count / F::LANES;
        for block in 0..full {
            sink.write::<L>(block, formula.apply::<L>(source.read::<L>(block)));
        }
        if !count.is_multiple_of(F::LANES) {
            sink.write_padded::<L>(full, formula.apply::<L>(source.read_padded::<L>(full)));
        }
    }
}

struct InPlace<M, I, D>(Map<M, I, D>);

impl<F, M, I, D> Job<F> for InPlace<M, I, D>
where
    F: Float,
    M: Formula<F, Input = (I::Item, D::Item), Output = D::Item>,
    I: Source<F>,
    D: Sink<F>,
{
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes<F>>(self) {
        let Map { formula, source, mut sink, count } = self.0;
        let (source, mut sink) = (source.view(), sink.view_mut());
        let full = count / F::LANES;
        for block in 0..full {
            let input = (source.read::<L>(block), sink.read::<L>(block));
            sink.write::<L>(block, formula.apply::<L>(input));
        }
        if !count.is_multiple_of(F::LANES) {
            let input = (source.read_padded::<L>(full), sink.read_padded::<L>(full));
            sink.write_padded::<L>(full, formula.apply::<L>(input));
        }
    }
}
