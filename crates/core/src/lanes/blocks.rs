use alloc::vec;
use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;
use core::ops::{Deref, DerefMut};

use bytemuck::Pod;

use super::stream::{lane_of, set_lane};
use super::{Block, Formula, Lanes, Sink, Source, map};
use crate::components::convert;
use crate::{Components, Error, Float, Scalar};

/// A list stored block by block, the layout that lanes read and write fastest.
///
/// Use it for data that goes through several slice functions; plain slices pay for a transpose at
/// each call.
///
/// ```
/// use bladesmith::lanes::Blocks;
///
/// let points: Blocks<[f32; 3]> = (0..11).map(|k| [k as f32, 0.0, 1.0]).collect();
/// assert_eq!(points.len(), 11);
/// assert_eq!(points.get(9), Some([9.0, 0.0, 1.0]));
/// ```
#[derive(Clone)]
pub struct Blocks<X: Components<Coefficient: Float>> {
    blocks: Vec<X::With<Block<X::Coefficient>>>,
    len: usize,
}

impl<F: Float, X: Components<Coefficient = F>> Blocks<X> {
    /// An empty list.
    pub const fn new() -> Self {
        Self { blocks: Vec::new(), len: 0 }
    }

    /// The items of a slice, transposed in lanes. This is the fast way to fill a list.
    ///
    /// ```
    /// use bladesmith::lanes::Blocks;
    ///
    /// let points = vec![[1.0_f32, 2.0, 3.0]; 11];
    /// assert_eq!(Blocks::from_slice(&points).to_vec(), points);
    /// ```
    pub fn from_slice(items: &[X]) -> Self
    where
        X: Pod,
    {
        let empty = Components::filled(Block::default());
        let mut blocks =
            Self { blocks: vec![empty; items.len().div_ceil(F::LANES)], len: items.len() };
        // The lengths are equal.
        let _ = blocks.copy_from_slice(items);
        blocks
    }

    /// The items as an ordinary list, transposed in lanes.
    pub fn to_vec(&self) -> Vec<X>
    where
        X: Pod,
    {
        let mut items = vec![X::zeroed(); self.len];
        // The lengths are equal.
        let _ = self.copy_to_slice(&mut items);
        items
    }

    /// Overwrites the items with those of a slice, without allocating.
    ///
    /// # Errors
    /// [`Error::LengthMismatch`], before anything is written.
    pub fn copy_from_slice(&mut self, items: &[X]) -> Result<(), Error>
    where
        X: Pod,
    {
        map(Unchanged(PhantomData), items, self)
    }

    /// Overwrites a slice with the items, without allocating.
    ///
    /// # Errors
    /// [`Error::LengthMismatch`], before anything is written.
    pub fn copy_to_slice(&self, items: &mut [X]) -> Result<(), Error>
    where
        X: Pod,
    {
        map(Unchanged(PhantomData), self, items)
    }

    /// The number of items.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there are no items.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// Adds an item at the end.
    pub fn push(&mut self, item: X) {
        let (block, first) = (self.len / F::LANES, self.len % F::LANES);
        if first == 0 {
            self.blocks.push(Components::filled(Block::default()));
        }
        // Spare lanes repeat the last item, so that formulas only ever see valid values.
        for lane in first..F::LANES {
            set_lane(&mut self.blocks[block], lane, &item);
        }
        self.len += 1;
    }

    /// The item at `index`, if there is one.
    pub fn get(&self, index: usize) -> Option<X> {
        (index < self.len).then(|| self.item(index))
    }

    /// The items in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = X> + '_ {
        (0..self.len).map(|index| self.item(index))
    }

    #[inline]
    fn item(&self, index: usize) -> X {
        lane_of(&self.blocks[index / F::LANES], index % F::LANES)
    }
}

impl<F: Float, X: Components<Coefficient = F>> Default for Blocks<X> {
    fn default() -> Self {
        Self::new()
    }
}

impl<F: Float, X: Components<Coefficient = F>> FromIterator<X> for Blocks<X> {
    fn from_iter<I: IntoIterator<Item = X>>(items: I) -> Self {
        let mut items = items.into_iter();
        let (mut blocks, mut len) = (Vec::with_capacity(items.size_hint().0.div_ceil(F::LANES)), 0);
        while let Some(mut item) = items.next() {
            let block = blocks.push_mut(Components::filled(Block::default()));
            set_lane(block, 0, &item);
            len += 1;
            for lane in 1..F::LANES {
                let Some(next) = items.next() else {
                    (lane..F::LANES).for_each(|spare| set_lane(block, spare, &item));
                    return Self { blocks, len };
                };
                (item, len) = (next, len + 1);
                set_lane(block, lane, &item);
            }
        }
        Self { blocks, len }
    }
}

/// The formula that copies.
struct Unchanged<X>(PhantomData<X>);

impl<F: Float, X: Components<Coefficient = F>> Formula<F> for Unchanged<X> {
    type Input = X;
    type Output = X;

    #[inline(always)]
    fn apply<T: Scalar>(&self, item: X::With<T>) -> X::With<T> {
        item
    }
}

impl<F: Float, X: Components<Coefficient = F> + fmt::Debug> fmt::Debug for Blocks<X> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}

/// Asks for the memory a few blocks ahead. Two lists of one length tend to lie a whole number of
/// pages apart, and loads from one then wait on stores to the other.
#[cfg(all(target_arch = "x86_64", target_feature = "sse"))]
#[allow(unsafe_code, reason = "the `points-blocks` benchmark is slower without it")]
#[inline(always)]
fn prefetch(address: *const i8) {
    use core::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
    for ahead in [512, 576] {
        // SAFETY: SSE is enabled, and a prefetch of any address has no effect but on the cache.
        unsafe { _mm_prefetch::<_MM_HINT_T0>(address.wrapping_add(ahead)) };
    }
}

/// The blocks of a list, borrowed as `S`.
struct View<S, X> {
    blocks: S,
    len: usize,
    item: PhantomData<X>,
}

impl<F, X, S> Source<F> for View<S, X>
where
    F: Float,
    X: Components<Coefficient = F>,
    S: Deref<Target = [X::With<Block<F>>]>,
{
    type Item = X;

    #[inline(always)]
    fn count(&self) -> Result<Option<usize>, Error> {
        Ok(Some(self.len))
    }

    #[inline(always)]
    fn read<L: Lanes<F>>(&self, block: usize) -> X::With<L> {
        #[cfg(all(target_arch = "x86_64", target_feature = "sse"))]
        if X::COUNT <= 4 {
            prefetch(self.blocks.as_ptr().wrapping_add(block).cast());
        }
        convert(
            &self.blocks[block],
            #[inline(always)]
            |block| L::load(&block),
        )
    }

    #[inline(always)]
    fn read_padded<L: Lanes<F>>(&self, block: usize) -> X::With<L> {
        self.read::<L>(block)
    }
}

impl<F, X, S> Sink<F> for View<S, X>
where
    F: Float,
    X: Components<Coefficient = F>,
    S: DerefMut<Target = [X::With<Block<F>>]>,
{
    #[inline(always)]
    fn write<L: Lanes<F>>(&mut self, block: usize, value: X::With<L>) {
        self.blocks[block] = convert(
            &value,
            #[inline(always)]
            |lanes: L| lanes.store(),
        );
    }

    #[inline(always)]
    fn write_padded<L: Lanes<F>>(&mut self, block: usize, value: X::With<L>) {
        self.write::<L>(block, value);
    }
}

impl<F: Float, X: Components<Coefficient = F>> Source<F> for Blocks<X> {
    type Item = X;

    #[inline(always)]
    fn count(&self) -> Result<Option<usize>, Error> {
        Ok(Some(self.len))
    }

    #[inline(always)]
    fn read<L: Lanes<F>>(&self, block: usize) -> X::With<L> {
        self.view().read::<L>(block)
    }

    #[inline(always)]
    fn read_padded<L: Lanes<F>>(&self, block: usize) -> X::With<L> {
        self.read::<L>(block)
    }

    #[inline(always)]
    fn view(&self) -> impl Source<F, Item = X> {
        View { blocks: &self.blocks[..], len: self.len, item: PhantomData }
    }
}

impl<F: Float, X: Components<Coefficient = F>> Sink<F> for Blocks<X> {
    #[inline(always)]
    fn write<L: Lanes<F>>(&mut self, block: usize, value: X::With<L>) {
        self.view_mut().write::<L>(block, value);
    }

    #[inline(always)]
    fn write_padded<L: Lanes<F>>(&mut self, block: usize, value: X::With<L>) {
        self.write::<L>(block, value);
    }

    #[inline(always)]
    fn view_mut(&mut self) -> impl Sink<F, Item = X> {
        View { blocks: &mut self.blocks[..], len: self.len, item: PhantomData }
    }
}
