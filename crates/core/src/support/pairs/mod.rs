//! Every operator for every pair of types, without a printed function for each.
//!
//! For each left type and operator the generator prints a row, with one cell for each right type. A
//! cell names the result and bounds the number of terms. When a program uses a pair, `steps` lists
//! its non-zero terms at compile time, and `unroll` turns that list into straight-line code.

mod macros;
pub mod op;
mod steps;
mod unroll;

use core::marker::PhantomData;

use self::op::Listed;
pub use self::steps::{BladeProducts, Metric};
use self::steps::{Slots, Steps};
use self::unroll::{Count, Length, Program, run};
use crate::{Blade, Components, Element, Scalar};

/// A generated type or a scalar, as its coefficients.
pub trait Stored {
    /// The type of each coefficient.
    type Scalar;

    /// Stands for every type with the same blades in the same order, so that they share code.
    type Layout: Layout;

    /// The coefficients.
    type Array;

    /// Takes the value apart.
    fn unwrapped(self) -> Self::Array;

    /// Puts it together, without checking its promise.
    fn wrapped(coefficients: Self::Array) -> Self;
}

impl<T: Scalar> Stored for T {
    type Scalar = T;
    type Layout = f32;
    type Array = [T; 1];

    #[inline(always)]
    fn unwrapped(self) -> [T; 1] {
        [self]
    }

    #[inline(always)]
    fn wrapped([value]: [T; 1]) -> T {
        value
    }
}

/// A list of blades. A type with `f32` coefficients stands for its own.
pub trait Layout {
    /// The blades, in storage order.
    const SLOTS: &'static Slots;
}

impl Layout for f32 {
    const SLOTS: &'static Slots = &Slots::of(&[Blade::new("1", 0, 1)]);
}

impl<X: Element<f32>> Layout for X {
    const SLOTS: &'static Slots = &Slots::of(X::BLADES);
}

/// A type that can be a divisor.
#[diagnostic::on_unimplemented(message = "`{Self}` never has an inverse, so it cannot divide")]
pub trait Invert<T> {
    /// The type of the inverse.
    type Inverse;

    /// The inverse, unchecked, and a margin that is positive where it exists.
    fn with_margin(self) -> (Self::Inverse, T);
}

/// How one operator is done for one pair of types.
pub trait Cell<Op, A, B> {
    /// The type of the result.
    type Output;

    /// Does it.
    fn apply(a: A, b: B) -> Self::Output;
}

/// The cell of a pair that is always zero, is left out, or has an implementation of its own.
pub enum Absent {}

/// The cell of a product or sum that gives an `Out` with at most `N` terms.
pub struct Terms<Out, const N: usize>(PhantomData<Out>);

/// The cell of a sandwich: two products of at most `N` terms, with at most `HALF` numbers between.
pub struct Sandwich<Out, const N: usize, const HALF: usize>(PhantomData<Out>);

/// The cell of a right operand that is a reference.
pub enum ByReference {}

/// The cell of a scalar on the left: the operator `Op`, with the operands swapped.
pub struct Swapped<Op>(PhantomData<Op>);

/// The cell of a division by a scalar.
pub enum ByScalar {}

/// The cell of a division by an element.
pub enum ByInverse {}

/// The steps of one operator on three layouts.
struct Whole<Op, A, B, Out, const N: usize>(PhantomData<(Op, A, B, Out)>);

impl<Op: Listed, A: Element<f32, Algebra: Metric>, B: Layout, Out: Layout, const N: usize>
    Whole<Op, A, B, Out, N>
{
    const STEPS: &'static Steps<N> =
        &steps::operation::<A::Algebra, N>(Op::OPERATION, [A::SLOTS, B::SLOTS, Out::SLOTS]);
}

impl<Op: Listed, A: Element<f32, Algebra: Metric>, B: Layout, Out: Layout, const N: usize> Program
    for Whole<Op, A, B, Out, N>
{
    const CODES: &'static [u32] = &Self::STEPS.codes;
    const FACTORS: &'static [f64] = &Self::STEPS.factors;
}

/// The steps of one of the two products of a sandwich.
struct Half<V, X, Out, const N: usize, const WHICH: usize>(PhantomData<(V, X, Out)>);

impl<V: Element<f32, Algebra: Metric>, X: Layout, Out: Layout, const N: usize>
    Half<V, X, Out, N, 0>
{
    const BOTH: &'static [Steps<N>; 2] =
        &steps::sandwich::<V::Algebra, N>([V::SLOTS, X::SLOTS, Out::SLOTS]);
}

impl<V: Element<f32, Algebra: Metric>, X: Layout, Out: Layout, const N: usize, const WHICH: usize>
    Program for Half<V, X, Out, N, WHICH>
{
    const CODES: &'static [u32] = &Half::<V, X, Out, N, 0>::BOTH[WHICH].codes;
    const FACTORS: &'static [f64] = &Half::<V, X, Out, N, 0>::BOTH[WHICH].factors;
}

impl<Op, T, A, B, Out, const N: usize, const I: usize, const J: usize, const K: usize>
    Cell<Op, A, B> for Terms<Out, N>
where
    Op: Listed,
    T: Scalar,
    A: Stored<Scalar = T, Array = [T; I], Layout: Element<f32, Algebra: Metric>>,
    B: Stored<Array = [T; J]>,
    Out: Components + Stored,
    Out::With<T>: Stored<Array = [T; K]>,
    Count<N>: Length,
{
    type Output = Out::With<T>;

    #[inline(always)]
    fn apply(a: A, b: B) -> Out::With<T> {
        Stored::wrapped(
            run::<Whole<Op, A::Layout, B::Layout, Out::Layout, N>, Count<N>, T, I, J, K>(
                &a.unwrapped(),
                &b.unwrapped(),
            ),
        )
    }
}

impl<
    T,
    V,
    X,
    Out,
    const N: usize,
    const HALF: usize,
    const I: usize,
    const J: usize,
    const K: usize,
> Cell<op::Transform, V, X> for Sandwich<Out, N, HALF>
where
    T: Scalar,
    V: Stored<Scalar = T, Array = [T; I], Layout: Element<f32, Algebra: Metric>>,
    X: Stored<Array = [T; J]>,
    Out: Components + Stored,
    Out::With<T>: Stored<Array = [T; K]>,
    Count<N>: Length,
{
    type Output = Out::With<T>;

    #[inline(always)]
    fn apply(versor: V, x: X) -> Out::With<T> {
        let (versor, x) = (versor.unwrapped(), x.unwrapped());
        let half = run::<Half<V::Layout, X::Layout, Out::Layout, N, 0>, Count<N>, T, I, J, HALF>(
            &versor, &x,
        );
        Stored::wrapped(
            run::<Half<V::Layout, X::Layout, Out::Layout, N, 1>, Count<N>, T, HALF, I, K>(
                &half, &versor,
            ),
        )
    }
}

impl<T: Scalar, A> Cell<op::Div, A, T> for ByScalar
where
    A: Element<T, With<T> = A> + crate::ops::Geometric<T, Output: Element<T, Algebra = A::Algebra>>,
{
    type Output = A::Output;

    #[inline(always)]
    fn apply(a: A, divisor: T) -> A::Output {
        super::part(super::map::<T, T, A>(
            &a,
            #[inline(always)]
            |x| x / divisor,
        ))
    }
}

impl<A, B> Cell<op::Div, A, B> for ByInverse
where
    A: crate::ops::Geometric<B::Inverse>,
    B: Stored + Invert<<B as Stored>::Scalar>,
{
    type Output = A::Output;

    #[inline(always)]
    fn apply(a: A, b: B) -> A::Output {
        a.geometric(b.with_margin().0)
    }
}
