//! Masks on their way out of [`map`](super::map).
//!
//! The formula turns its mask into a last number, 0 or 1, and the sink turns that into a `bool`.
//! Slices of `bool` are not a [`Sink`] themselves: with a second implementation for slices, the
//! compiler could not infer the item of `vec![Default::default(); n]` from the formula.

use core::marker::PhantomData;

use super::map::Mapping;
use super::stream::{lane_of, set_lane};
use super::{Block, Formula, Lanes, Sink, Source};
use crate::components::convert;
use crate::{Components, Error, Float, Scalar};

/// A formula whose last number stands for a mask.
#[derive(Clone, Copy, Debug)]
pub struct Masked<M>(pub M);

/// The number that stands for `mask`.
#[inline(always)]
pub fn flag<T: Scalar>(mask: T::Mask) -> T {
    T::select(mask, T::one(), T::zero())
}

// `Masked<F>` is no `Float`, which is what keeps this apart from the implementation for a `Formula`.
impl<F, M, I, O> Mapping<Masked<F>, I, O> for Masked<M>
where
    F: Float,
    M: Formula<F, Input = I::Item>,
    I: Source<F>,
    O: MaskSink<F, M::Output>,
{
    #[inline(always)]
    fn map_over(self, source: I, sink: O) -> Result<(), Error> {
        self.0.map_over(source, sink.into_sink())
    }
}

/// Where results `X` go whose last number stands for a mask.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot take the results of a formula that returns a mask",
    note = "pass `&mut` a list of `bool` or of `(value, bool)`, or `(&mut values, &mut bools)`"
)]
pub trait MaskSink<F: Float, X> {
    fn into_sink(self) -> impl Sink<F, Item = X>;
}

/// A result whose last number stands for a mask.
pub trait Flagged<F: Float>: Components<Coefficient = F> {
    /// The same with a `bool` at the end.
    type Row: Copy;

    fn to_row(self, is_set: bool) -> Self::Row;

    fn from_row(row: Self::Row) -> Self;
}

impl<'a, F: Float, X: Flagged<F, Row: 'a>, List> MaskSink<F, X> for &'a mut List
where
    List: AsMut<[X::Row]> + ?Sized,
{
    #[inline(always)]
    fn into_sink(self) -> impl Sink<F, Item = X> {
        Rows::<X::Row, X>(self.as_mut(), PhantomData)
    }
}

macro_rules! flagged {
    ($([$($value:ident: $name:ident),*])*) => {$(
        #[allow(unused_parens, reason = "a mask alone is no tuple")]
        impl<F: Float, $($name: Components<Coefficient = F>),*> Flagged<F> for ($($name,)* F) {
            type Row = ($($name,)* bool);

            #[inline(always)]
            fn to_row(self, is_set: bool) -> Self::Row {
                let ($($value,)* _) = self;
                ($($value,)* is_set)
            }

            #[inline(always)]
            fn from_row(($($value,)* is_set): Self::Row) -> Self {
                ($($value,)* flag::<F>(is_set))
            }
        }
    )*};
}

flagged!([] [a: A] [a: A, b: B] [a: A, b: B, c: C]);

macro_rules! side_by_side {
    ($([$($value:ident: $sink:ident of $name:ident),*])*) => {$(
        impl<F: Float, Bools: MaskSink<F, F>, $($name: Components<Coefficient = F>, $sink: Sink<F, Item = $name>),*>
            MaskSink<F, ($($name,)* F)> for ($($sink,)* Bools)
        {
            #[inline(always)]
            fn into_sink(self) -> impl Sink<F, Item = ($($name,)* F)> {
                let ($($value,)* bools) = self;
                ($($value,)* bools.into_sink())
            }
        }
    )*};
}

side_by_side!([a: P of A] [a: P of A, b: Q of B] [a: P of A, b: Q of B, c: R of C]);

/// Rows that end in a `bool`, as a list of `X`.
struct Rows<'a, Row, X>(&'a mut [Row], PhantomData<X>);

impl<F: Float, X: Flagged<F>> Source<F> for Rows<'_, X::Row, X> {
    type Item = X;

    const HAS_SINGLE_ITEMS: bool = true;

    #[inline(always)]
    fn count(&self) -> Result<Option<usize>, Error> {
        Ok(Some(self.0.len()))
    }

    #[inline(always)]
    fn read<L: Lanes<F>>(&self, block: usize) -> X::With<L> {
        self.read_padded::<L>(block)
    }

    #[inline(always)]
    fn read_padded<L: Lanes<F>>(&self, block: usize) -> X::With<L> {
        let mut stored: X::With<Block<F>> = Components::filled(Block::default());
        for lane in 0..F::LANES {
            let index = (block * F::LANES + lane).min(self.0.len() - 1);
            set_lane(&mut stored, lane, &self.read_single(index));
        }
        convert(
            &stored,
            #[inline(always)]
            |block| L::load(&block),
        )
    }

    #[inline(always)]
    fn read_single(&self, index: usize) -> X {
        X::from_row(self.0[index])
    }
}

impl<F: Float, X: Flagged<F>> Sink<F> for Rows<'_, X::Row, X> {
    #[inline(always)]
    fn write<L: Lanes<F>>(&mut self, block: usize, value: X::With<L>) {
        write_rows::<F, L, X>(value, &mut self.0[block * F::LANES..][..F::LANES]);
    }

    #[inline(always)]
    fn write_padded<L: Lanes<F>>(&mut self, block: usize, value: X::With<L>) {
        write_rows::<F, L, X>(value, &mut self.0[block * F::LANES..]);
    }

    #[inline(always)]
    fn write_single(&mut self, index: usize, value: X) {
        self.0[index] = value.to_row(F::zero() < value.component(X::COUNT - 1));
    }
}

#[inline(always)]
fn write_rows<F: Float, L: Lanes<F>, X: Flagged<F>>(value: X::With<L>, rows: &mut [X::Row]) {
    let bits = L::mask_bits(L::zero().less_than(value.component(X::COUNT - 1)));
    let stored = convert(
        &value,
        #[inline(always)]
        |lanes: L| lanes.store(),
    );
    // Bit `k` goes to byte `k`, so that a list of `bool` takes one store for a block.
    let spread = u64::from(bits).wrapping_mul(0x0101_0101_0101_0101) & 0x8040_2010_0804_0201;
    let bytes = ((spread + 0x7f7f_7f7f_7f7f_7f7f) >> 7 & 0x0101_0101_0101_0101).to_le_bytes();
    for (lane, row) in rows.iter_mut().enumerate().take(F::LANES) {
        *row = lane_of::<F, X>(&stored, lane).to_row(bytes[lane] & 1 == 1);
    }
}
