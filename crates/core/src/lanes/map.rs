use super::stream::common_count;
use super::{Job, Lanes, Sink, Source, dispatch};
use crate::{Components, Error, Float, Scalar};

/// A function that is generic over the scalar, which a closure cannot be.
///
/// Write one with [`formula!`](crate::formula).
pub trait Formula<F: Float> {
    /// The argument, or a tuple of the arguments, for one item.
    type Input: Components<Coefficient = F>;

    /// The result for one item.
    type Output: Components<Coefficient = F>;

    /// Evaluates the formula. Mark it `#[inline(always)]`; see [`Scalar::enter`].
    fn apply<T: Scalar>(
        &self,
        input: <Self::Input as Components>::With<T>,
    ) -> <Self::Output as Components>::With<T>;
}

/// Makes a [`Formula`](crate::lanes::Formula) from closure-like syntax with a scalar type.
///
/// It takes one to six arguments and captures nothing: pass shared values as
/// [`Same`](crate::lanes::Same). Functions that it calls should be `#[inline(always)]`, as
/// generated ones are.
///
/// ```
/// use bladesmith::{formula, lanes};
///
/// let (mut sums, mut products) = ([0.0; 2], [0.0; 2]);
/// let both = formula!(for<T> |a: T, b: T| -> (T, T) { (a + b, a * b) });
/// lanes::map(both, (&[1.0, 2.0], &[3.0, 4.0]), (&mut sums, &mut products))?;
/// assert_eq!((sums, products), ([4.0, 6.0], [3.0, 8.0]));
/// # Ok::<(), bladesmith::Error>(())
/// ```
#[macro_export]
macro_rules! formula {
    (for<$scalar:ident> |$($name:ident: $input:ty),+ $(,)?| -> $output:ty $body:block) => {{
        #[derive(Clone, Copy)]
        struct ThisFormula;

        #[allow(unused_parens)]
        impl<$scalar: $crate::Float> $crate::lanes::Formula<$scalar> for ThisFormula {
            type Input = ($($input),+);
            type Output = $output;

            #[inline(always)]
            fn apply<InLanes: $crate::Scalar>(
                &self,
                ($($name),+): <Self::Input as $crate::Components>::With<InLanes>,
            ) -> <Self::Output as $crate::Components>::With<InLanes> {
                #[inline(always)]
                fn this_formula<$scalar: $crate::Scalar>($($name: $input),+) -> $output $body
                this_formula::<InLanes>($($name),+)
            }
        }

        ThisFormula
    }};
}

/// Writes `formula` of each item of `source` to `sink`, in SIMD lanes. Any length works.
///
/// # Errors
/// [`Error::LengthMismatch`], before anything is written.
#[inline]
pub fn map<F, M, I, O>(formula: M, source: I, sink: O) -> Result<(), Error>
where
    F: Float,
    M: Formula<F, Input = I::Item, Output = O::Item>,
    I: Source<F>,
    O: Sink<F>,
{
    let count = common_count(source.count()?, sink.count()?)?.unwrap_or(0);
    dispatch(Map { formula, source, sink, count });
    Ok(())
}

/// Replaces each item of `data` by `formula(item of source, item of data)`, in SIMD lanes.
///
/// # Errors
/// [`Error::LengthMismatch`], before anything is written.
#[inline]
pub fn map_in_place<F, M, I, D>(formula: M, source: I, data: D) -> Result<(), Error>
where
    F: Float,
    M: Formula<F, Input = (I::Item, D::Item), Output = D::Item>,
    I: Source<F>,
    D: Sink<F>,
{
    let count = common_count(source.count()?, data.count()?)?.unwrap_or(0);
    dispatch(InPlace(Map { formula, source, sink: data, count }));
    Ok(())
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
