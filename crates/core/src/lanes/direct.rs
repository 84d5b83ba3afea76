//! What `formula!(name(a, b))` expands to.
//!
//! A generic function is not a value, and a macro cannot see its signature. So the types are
//! inferred once from a call on `f32`, and the call on lanes exchanges bare coefficients with them.

use core::any::Any;
use core::marker::PhantomData;

use super::Formula;
use super::masked::{Masked, flag};
use crate::components::regroup;
use crate::{Components, Float, Scalar};

/// A call of one generic function.
pub trait Function {
    /// `I` and `O` hold the coefficients of the arguments and of the result, in order.
    fn call<T, I, O>(inputs: I) -> O
    where
        T: Scalar,
        I: Components<Coefficient = T> + 'static,
        O: Components<Coefficient = T> + 'static;
}

/// A [`Function`] whose arguments and result for `f32` are `I` and `O`.
#[derive(Clone, Copy, Debug)]
pub struct Direct<C, I, O>(PhantomData<(C, I, O)>);

impl<F: Float, C: Function, I, O> Formula<F> for Direct<C, I, O>
where
    I: Components + 'static,
    O: Components + 'static,
{
    type Input = I::With<F>;
    type Output = O::With<F>;

    #[inline(always)]
    fn apply<T: Scalar>(
        &self,
        input: <Self::Input as Components>::With<T>,
    ) -> <Self::Output as Components>::With<T> {
        C::call::<T, _, _>(input)
    }

    #[inline(always)]
    fn apply_single(&self, input: Self::Input) -> Self::Output {
        C::call::<F, _, _>(input)
    }
}

/// `from` as `B`, which is nearly always the same type under another name.
///
/// The test costs nothing once it is optimised, whereas a loop over many coefficients may stay a loop.
#[inline(always)]
pub fn recast<A, B>(from: A) -> B
where
    A: Components + 'static,
    B: Components<Coefficient = A::Coefficient> + 'static,
{
    match (&from as &dyn Any).downcast_ref() {
        Some(&same) => same,
        None => regroup(from),
    }
}

/// The formula of a function. `signature` is never called.
#[inline(always)]
pub fn direct<C: Function, I, R: Outcome<f32, Kind>, Kind>(
    _function: C,
    _signature: impl Fn(I) -> R,
) -> R::Formula<Direct<C, I, R::Flagged>> {
    R::formula(Direct(PhantomData))
}

/// What a function can return. `Kind` is inferred, and only keeps the implementations apart.
#[diagnostic::on_unimplemented(
    message = "a formula cannot return `{Self}`",
    note = "return scalars, elements, or arrays or tuples of those, with at most one mask, at the end"
)]
pub trait Outcome<T: Scalar, Kind> {
    /// The same with a number in place of the mask.
    type Flagged: Components<Coefficient = T>;

    /// `M`, marked if its last number stands for a mask.
    type Formula<M>;

    /// Replaces the mask.
    fn flagged(self) -> Self::Flagged;

    /// Marks the formula.
    fn formula<M>(formula: M) -> Self::Formula<M>;
}

impl<T: Scalar, X: Components<Coefficient = T>> Outcome<T, ()> for X {
    type Flagged = X;
    type Formula<M> = M;

    #[inline(always)]
    fn flagged(self) -> X {
        self
    }

    #[inline(always)]
    fn formula<M>(formula: M) -> M {
        formula
    }
}

macro_rules! with_mask {
    ($($count:literal: [$($value:ident: $name:ident),*];)*) => {$(
        #[allow(unused_parens, reason = "a mask alone is no tuple")]
        impl<T: Scalar<Mask = Flags>, Flags, $($name: Components<Coefficient = T>),*>
            Outcome<T, [(); $count]> for ($($name,)* Flags)
        {
            type Flagged = ($($name,)* T);
            type Formula<M> = Masked<M>;

            #[inline(always)]
            fn flagged(self) -> Self::Flagged {
                let ($($value,)* mask) = self;
                ($($value,)* flag::<T>(mask))
            }

            #[inline(always)]
            fn formula<M>(formula: M) -> Masked<M> {
                Masked(formula)
            }
        }
    )*};
}

with_mask! {
    0: [];
    1: [a: A];
    2: [a: A, b: B];
    3: [a: A, b: B, c: C];
}
