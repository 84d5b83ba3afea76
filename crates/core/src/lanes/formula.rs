//! Functions that are generic over the scalar, as values.

use crate::components::regroup;
use crate::{Components, Float, Scalar};

/// A function that is generic over the scalar, which a closure cannot be.
///
/// Write one with [`formula!`](crate::formula).
pub trait Formula<F: Float> {
    /// The argument, or a tuple of the arguments, for one item.
    type Input: Components<Coefficient = F>;

    /// The result for one item.
    type Output: Components<Coefficient = F>;

    /// Shorter slices go through a plain loop unless they are whole blocks, since a short block costs
    /// more than a full one.
    #[doc(hidden)]
    const FEWEST_IN_LANES: usize = F::LANES * 3 / 2;

    /// Evaluates the formula. Mark it `#[inline(always)]`; see [`Scalar::enter`].
    fn apply<T: Scalar>(
        &self,
        input: <Self::Input as Components>::With<T>,
    ) -> <Self::Output as Components>::With<T>;

    /// `apply` for one item. An override saves regrouping, which can confuse the vectoriser.
    #[doc(hidden)]
    #[inline(always)]
    fn apply_single(&self, input: Self::Input) -> Self::Output {
        regroup(self.apply::<F>(regroup(input)))
    }
}

/// A formula that takes slices of `COUNT` items or more in lanes.
#[derive(Clone, Copy, Debug)]
pub struct InLanesFrom<const COUNT: usize, M>(pub M);

impl<F: Float, M: Formula<F>, const COUNT: usize> Formula<F> for InLanesFrom<COUNT, M> {
    type Input = M::Input;
    type Output = M::Output;

    const FEWEST_IN_LANES: usize = COUNT;

    #[inline(always)]
    fn apply<T: Scalar>(
        &self,
        input: <M::Input as Components>::With<T>,
    ) -> <M::Output as Components>::With<T> {
        self.0.apply::<T>(input)
    }

    #[inline(always)]
    fn apply_single(&self, input: M::Input) -> M::Output {
        self.0.apply_single(input)
    }
}

/// Makes a formula for [`lanes::map`](crate::lanes::map), from a kernel or from closure-like syntax.
///
/// It takes one to six arguments and captures nothing: pass shared values as
/// [`Same`](crate::lanes::Same).
///
/// `formula!(name(a, b))` takes its types from a kernel, or from any function whose one type
/// parameter is the scalar. The names of the arguments are free.
///
/// ```
/// use bladesmith::{formula, lanes};
///
/// bladesmith::kernels! {
///     cga;
///     fn is_ahead(a: [e1, e2, e3], b: [e1, e2, e3]) -> Mask { (a | b) > 0 }
/// }
///
/// let (points, mut ahead) = ([[1.0, 2.0, 3.0], [-1.0, 2.0, 3.0]], [false; 2]);
/// lanes::map(formula!(is_ahead(point, view)), (&points, lanes::Same([1.0, 0.0, 0.0])), &mut ahead)?;
/// assert_eq!(ahead, [true, false]);
/// # Ok::<(), bladesmith::Error>(())
/// ```
///
/// The closure-like form states its types. Functions of your own that it calls need the attribute
/// `#[bladesmith::in_lanes]`.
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
///
/// In either form the result can be `T::Mask`, or a tuple of up to three values and then `T::Mask`.
/// Such a formula serves `lanes::map` only. Every other is a [`Formula`](crate::lanes::Formula).
#[macro_export]
macro_rules! formula {
    (@masked $scalar:ident [$($name:ident: $input:ty),+] [$($value:ident: $output:ty),*] $body:block) => {
        $crate::support::lanes::Masked($crate::formula!(
            @plain $scalar [$($name: $input),+] ($($output,)* $scalar) {
                #[inline(always)]
                #[allow(unused_parens)]
                fn with_mask<$scalar: $crate::Scalar>(
                    $($name: $input),+
                ) -> ($($output,)* $scalar::Mask) $body
                #[allow(unused_parens)]
                let ($($value,)* mask) = with_mask::<$scalar>($($name),+);
                ($($value,)* $crate::support::lanes::flag::<$scalar>(mask))
            }
        ))
    };
    (@plain $scalar:ident [$($name:ident: $input:ty),+] $output:ty $body:block) => {{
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

            #[inline(always)]
            fn apply_single(&self, input: Self::Input) -> Self::Output {
                <Self as $crate::lanes::Formula<$scalar>>::apply::<$scalar>(self, input)
            }
        }

        ThisFormula
    }};
    (for<$scalar:ident> |$($name:ident: $input:ty),+ $(,)?| -> $_scalar:ident::Mask $body:block) => {
        $crate::formula!(@masked $scalar [$($name: $input),+] [] $body)
    };
    (
        for<$scalar:ident> |$($name:ident: $input:ty),+ $(,)?|
        -> ($a:ty, $_scalar:ident::Mask $(,)?) $body:block
    ) => {
        $crate::formula!(@masked $scalar [$($name: $input),+] [a: $a] $body)
    };
    (
        for<$scalar:ident> |$($name:ident: $input:ty),+ $(,)?|
        -> ($a:ty, $b:ty, $_scalar:ident::Mask $(,)?) $body:block
    ) => {
        $crate::formula!(@masked $scalar [$($name: $input),+] [a: $a, b: $b] $body)
    };
    (
        for<$scalar:ident> |$($name:ident: $input:ty),+ $(,)?|
        -> ($a:ty, $b:ty, $c:ty, $_scalar:ident::Mask $(,)?) $body:block
    ) => {
        $crate::formula!(@masked $scalar [$($name: $input),+] [a: $a, b: $b, c: $c] $body)
    };
    (for<$scalar:ident> |$($name:ident: $input:ty),+ $(,)?| -> $output:ty $body:block) => {
        $crate::formula!(@plain $scalar [$($name: $input),+] $output $body)
    };
    ($($function:ident)::+($($name:ident),+ $(,)?)) => {{
        #[derive(Clone, Copy)]
        struct ThisFunction;

        #[allow(unused_parens)]
        impl $crate::support::lanes::Function for ThisFunction {
            #[inline(always)]
            fn call<InLanes, Inputs, Outputs>(inputs: Inputs) -> Outputs
            where
                InLanes: $crate::Scalar,
                Inputs: $crate::Components<Coefficient = InLanes> + 'static,
                Outputs: $crate::Components<Coefficient = InLanes> + 'static,
            {
                let ($($name),+) = $crate::support::lanes::recast(inputs);
                let outcome = $($function)::+::<InLanes>($($name),+);
                $crate::support::lanes::recast(
                    $crate::support::lanes::Outcome::<InLanes, _>::flagged(outcome),
                )
            }
        }

        #[allow(unused_parens)]
        let signature = |($($name),+)| $($function)::+::<f32>($($name),+);
        $crate::support::lanes::direct(ThisFunction, signature)
    }};
}
