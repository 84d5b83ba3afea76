//! Where lanes come from and go to.

use bytemuck::Pod;

use super::{Block, Lanes};
use crate::components::convert;
use crate::{Components, Error, Float};

/// Items to read a block at a time: a slice, array, `Vec` or `Blocks`, one [`Same`] value, or a
/// tuple of sources that are read together.
pub trait Source<F: Float> {
    /// One item.
    type Item: Components<Coefficient = F>;

    /// Whether `read_single` and `write_single` work.
    #[doc(hidden)]
    const HAS_SINGLE_ITEMS: bool = false;

    /// The number of items, or `None` if there is no end to them.
    ///
    /// # Errors
    /// [`Error::LengthMismatch`] if the parts of a tuple differ in length.
    fn count(&self) -> Result<Option<usize>, Error>;

    /// The items from `block * F::LANES` on, one in each lane. Panics unless the block is full.
    fn read<L: Lanes<F>>(&self, block: usize) -> <Self::Item as Components>::With<L>;

    /// Like [`Source::read`] but slower, and the last block may be short: its spare lanes repeat
    /// the last item.
    fn read_padded<L: Lanes<F>>(&self, block: usize) -> <Self::Item as Components>::With<L>;

    /// One item, for lists too short for lanes.
    #[doc(hidden)]
    fn read_single(&self, _index: usize) -> Self::Item {
        unreachable!("called only if `HAS_SINGLE_ITEMS`")
    }

    /// The same items with their addresses and lengths by value. Behind a reference those would
    /// be loaded again after every store, which might have changed them.
    #[doc(hidden)]
    #[inline(always)]
    fn view(&self) -> impl Source<F, Item = Self::Item> {
        self
    }
}

/// A [`Source`] that can also be written: a mutable slice, array, `Vec` or `Blocks`, or a tuple of
/// those. Its length does not change.
pub trait Sink<F: Float>: Source<F> {
    /// Overwrites a full block.
    fn write<L: Lanes<F>>(&mut self, block: usize, value: <Self::Item as Components>::With<L>);

    /// Like [`Sink::write`] but slower, and the last block may be short.
    fn write_padded<L: Lanes<F>>(
        &mut self,
        block: usize,
        value: <Self::Item as Components>::With<L>,
    );

    /// As [`Source::read_single`].
    #[doc(hidden)]
    fn write_single(&mut self, _index: usize, _value: Self::Item) {
        unreachable!("called only if `HAS_SINGLE_ITEMS`")
    }

    /// As [`Source::view`].
    #[doc(hidden)]
    #[inline(always)]
    fn view_mut(&mut self) -> impl Sink<F, Item = Self::Item> {
        self
    }
}

/// One value used for every item, such as the motor that moves a whole point cloud.
#[derive(Clone, Copy, Debug)]
pub struct Same<X>(pub X);

impl<F: Float, X: Components<Coefficient = F>> Source<F> for Same<X> {
    type Item = X;

    const HAS_SINGLE_ITEMS: bool = true;

    #[inline(always)]
    fn count(&self) -> Result<Option<usize>, Error> {
        Ok(None)
    }

    #[inline(always)]
    fn read<L: Lanes<F>>(&self, _block: usize) -> X::With<L> {
        convert(
            &self.0,
            #[inline(always)]
            |value| L::splat(value),
        )
    }

    #[inline(always)]
    fn read_padded<L: Lanes<F>>(&self, block: usize) -> X::With<L> {
        self.read::<L>(block)
    }

    #[inline(always)]
    fn read_single(&self, _index: usize) -> X {
        self.0
    }
}

impl<F: Float, X: Components<Coefficient = F> + Pod> Source<F> for [X] {
    type Item = X;

    const HAS_SINGLE_ITEMS: bool = true;

    #[inline(always)]
    fn count(&self) -> Result<Option<usize>, Error> {
        Ok(Some(self.len()))
    }

    #[inline(always)]
    fn read<L: Lanes<F>>(&self, block: usize) -> X::With<L> {
        L::read_rows(bytemuck::cast_slice(&self[block * F::LANES..][..F::LANES]))
    }

    #[inline(always)]
    fn read_padded<L: Lanes<F>>(&self, block: usize) -> X::With<L> {
        L::read_few_rows(&self[block * F::LANES..])
    }

    #[inline(always)]
    fn read_single(&self, index: usize) -> X {
        self[index]
    }
}

impl<F: Float, X: Components<Coefficient = F> + Pod> Sink<F> for [X] {
    #[inline(always)]
    fn write<L: Lanes<F>>(&mut self, block: usize, value: X::With<L>) {
        let rows = &mut self[block * F::LANES..][..F::LANES];
        L::write_rows(&value, bytemuck::cast_slice_mut(rows));
    }

    #[inline(always)]
    fn write_padded<L: Lanes<F>>(&mut self, block: usize, value: X::With<L>) {
        let rows = &mut self[block * F::LANES..];
        if !rows.is_empty() {
            L::write_few_rows(&value, rows);
        }
    }

    #[inline(always)]
    fn write_single(&mut self, index: usize, value: X) {
        self[index] = value;
    }
}

#[inline(always)]
pub(super) fn lane_of<F: Float, X: Components<Coefficient = F>>(
    stored: &X::With<Block<F>>,
    lane: usize,
) -> X {
    convert(
        stored,
        #[inline(always)]
        |block: Block<F>| block[lane],
    )
}

#[inline(always)]
pub(super) fn set_lane<F: Float, X: Components<Coefficient = F>>(
    stored: &mut X::With<Block<F>>,
    lane: usize,
    item: &X,
) {
    for index in 0..X::COUNT {
        stored.component_mut(index)[lane] = item.component(index);
    }
}

/// Implements `Source`, and `Sink` if a mutable view is given, by way of another type.
macro_rules! forward {
    ([$($generics:tt)*] $outer:ty => $inner:ty, |$this:ident| $view:expr $(, $view_mut:expr)?) => {
        impl<F: Float, $($generics)*> Source<F> for $outer where $inner: Source<F> {
            type Item = <$inner as Source<F>>::Item;

            const HAS_SINGLE_ITEMS: bool = <$inner as Source<F>>::HAS_SINGLE_ITEMS;

            #[inline(always)]
            fn count(&self) -> Result<Option<usize>, Error> {
                let $this = self;
                <$inner as Source<F>>::count($view)
            }

            #[inline(always)]
            fn read<L: Lanes<F>>(&self, block: usize) -> <Self::Item as Components>::With<L> {
                let $this = self;
                <$inner as Source<F>>::read::<L>($view, block)
            }

            #[inline(always)]
            fn read_padded<L: Lanes<F>>(&self, block: usize) -> <Self::Item as Components>::With<L> {
                let $this = self;
                <$inner as Source<F>>::read_padded::<L>($view, block)
            }

            #[inline(always)]
            fn read_single(&self, index: usize) -> Self::Item {
                let $this = self;
                <$inner as Source<F>>::read_single($view, index)
            }

            #[inline(always)]
            fn view(&self) -> impl Source<F, Item = Self::Item> {
                let $this = self;
                <$inner as Source<F>>::view($view)
            }
        }

        forward!(@sink [$($generics)*] $outer => $inner, |$this| $($view_mut)?);
    };
    (@sink [$($generics:tt)*] $outer:ty => $inner:ty, |$this:ident|) => {};
    (@sink [$($generics:tt)*] $outer:ty => $inner:ty, |$this:ident| $view:expr) => {
        impl<F: Float, $($generics)*> Sink<F> for $outer where $inner: Sink<F> {
            #[inline(always)]
            fn write<L: Lanes<F>>(&mut self, block: usize, value: <Self::Item as Components>::With<L>) {
                let $this = self;
                <$inner as Sink<F>>::write::<L>($view, block, value);
            }

            #[inline(always)]
            fn write_padded<L: Lanes<F>>(
                &mut self,
                block: usize,
                value: <Self::Item as Components>::With<L>,
            ) {
                let $this = self;
                <$inner as Sink<F>>::write_padded::<L>($view, block, value);
            }

            #[inline(always)]
            fn write_single(&mut self, index: usize, value: Self::Item) {
                let $this = self;
                <$inner as Sink<F>>::write_single($view, index, value);
            }

            #[inline(always)]
            fn view_mut(&mut self) -> impl Sink<F, Item = Self::Item> {
                let $this = self;
                <$inner as Sink<F>>::view_mut($view)
            }
        }
    };
}

forward!([S: ?Sized] &S => S, |this| *this);
forward!([S: ?Sized] &mut S => S, |this| &**this, &mut **this);
forward!([X, const N: usize] [X; N] => [X], |this| this, this);
#[cfg(feature = "alloc")]
forward!([X] alloc::vec::Vec<X> => [X], |this| this, this);

/// The length that two sources share.
#[inline(always)]
pub(super) fn common_count(a: Option<usize>, b: Option<usize>) -> Result<Option<usize>, Error> {
    match (a, b) {
        (Some(expected), Some(found)) if expected != found => {
            Err(Error::LengthMismatch { expected, found })
        }
        _ => Ok(a.or(b)),
    }
}

macro_rules! impl_tuple {
    ($($name:ident . $field:tt),*) => {
        impl<F: Float, $($name: Source<F>),*> Source<F> for ($($name),*) {
            type Item = ($($name::Item),*);

            const HAS_SINGLE_ITEMS: bool = $($name::HAS_SINGLE_ITEMS)&&*;

            #[inline(always)]
            fn count(&self) -> Result<Option<usize>, Error> {
                let count = None;
                $(let count = common_count(count, self.$field.count()?)?;)*
                Ok(count)
            }

            #[inline(always)]
            fn read<L: Lanes<F>>(&self, block: usize) -> <Self::Item as Components>::With<L> {
                ($(self.$field.read::<L>(block)),*)
            }

            #[inline(always)]
            fn read_padded<L: Lanes<F>>(&self, block: usize) -> <Self::Item as Components>::With<L> {
                ($(self.$field.read_padded::<L>(block)),*)
            }

            #[inline(always)]
            fn read_single(&self, index: usize) -> Self::Item {
                ($(self.$field.read_single(index)),*)
            }

            #[inline(always)]
            fn view(&self) -> impl Source<F, Item = Self::Item> {
                ($(self.$field.view()),*)
            }
        }

        impl<F: Float, $($name: Sink<F>),*> Sink<F> for ($($name),*) {
            #[inline(always)]
            fn write<L: Lanes<F>>(&mut self, block: usize, value: <Self::Item as Components>::With<L>) {
                $(self.$field.write::<L>(block, value.$field);)*
            }

            #[inline(always)]
            fn write_padded<L: Lanes<F>>(
                &mut self,
                block: usize,
                value: <Self::Item as Components>::With<L>,
            ) {
                $(self.$field.write_padded::<L>(block, value.$field);)*
            }

            #[inline(always)]
            fn write_single(&mut self, index: usize, value: Self::Item) {
                $(self.$field.write_single(index, value.$field);)*
            }

            #[inline(always)]
            fn view_mut(&mut self) -> impl Sink<F, Item = Self::Item> {
                ($(self.$field.view_mut()),*)
            }
        }
    };
}

impl_tuple!(A.0, B.1);
impl_tuple!(A.0, B.1, C.2);
impl_tuple!(A.0, B.1, C.2, D.3);
impl_tuple!(A.0, B.1, C.2, D.3, E.4);
impl_tuple!(A.0, B.1, C.2, D.3, E.4, G.5);
