//! Finds out which operators a pair of types has, and checks each against the dense algebra: those
//! that exist for their value, and the others for being always zero.

use std::marker::PhantomData;

use bladesmith::{Blade, Components, Element};

use crate::checks::definition;
use crate::{Checker, Operand, Tally};

/// A type of the algebra or the scalar, without its type.
#[derive(Clone, Copy)]
pub struct Kind {
    name: &'static str,
    blades: &'static [Blade],
    is_valid: fn(&[f64]) -> bool,
}

/// What has a [`Kind`].
pub trait Kinded: Components<Coefficient = Tally> {
    /// That kind.
    const KIND: Kind;
}

impl Kinded for Tally {
    const KIND: Kind =
        Kind { name: "Scalar", blades: <f64 as Operand<f64>>::BLADES, is_valid: |_| true };
}

impl<X: Element<Tally, With<f64>: Element<f64>>> Kinded for X {
    const KIND: Kind = Kind {
        name: X::NAME,
        blades: X::BLADES,
        is_valid: |coefficients| {
            let x: X::With<f64> = filled(coefficients, |x| x);
            bladesmith::cga::__runtime::support::narrow::<f64, _, X::With<f64>>(x).is_ok()
        },
    };
}

fn filled<X: Components>(values: &[f64], wrap: fn(f64) -> X::Coefficient) -> X {
    let mut x = X::filled(wrap(0.0));
    (0..X::COUNT).for_each(|k| *x.component_mut(k) = wrap(values[k]));
    x
}

fn emptied<X: Kinded>(x: &X) -> (Kind, Vec<f64>) {
    (X::KIND, (0..X::COUNT).map(|k| x.component(k).0).collect())
}

/// An operation on lists of coefficients.
pub type Erased = fn(&[f64], &[f64]) -> (Kind, Vec<f64>);

/// A pair of types.
pub struct Pair<A, B>(pub PhantomData<(A, B)>);

/// Where the pair has the operator, its inherent method hides the one of this trait.
macro_rules! operators {
    ($($($path:ident)::+: $method:ident;)*) => {
        /// The answer for a pair that lacks an operator.
        #[allow(missing_docs, reason = "each is named after its operator")]
        pub trait Lacks {
            $(fn $method(&self) -> Option<Erased> { None })*
        }

        impl<A, B> Lacks for Pair<A, B> {}

        $(impl<A: Kinded + $($path)::+<B, Output: Kinded>, B: Kinded> Pair<A, B> {
            #[allow(missing_docs, reason = "it is named after its operator")]
            pub fn $method(&self) -> Option<Erased> {
                Some(|a, b| emptied(&filled::<A>(a, Tally).$method(filled::<B>(b, Tally))))
            }
        })*

        const NAMES: [&str; 13] = [$(stringify!($method)),*];
    };
}

operators! {
    bladesmith::ops::Geometric: geometric;
    bladesmith::ops::Outer: outer;
    bladesmith::ops::Inner: inner;
    bladesmith::ops::Regressive: regressive;
    bladesmith::ops::LeftContraction: left_contraction;
    bladesmith::ops::RightContraction: right_contraction;
    bladesmith::ops::ScalarProduct: scalar_product;
    bladesmith::ops::Commutator: commutator;
    bladesmith::ops::Anticommutator: anticommutator;
    bladesmith::ops::Transform: transform;
    std::ops::Add: add;
    std::ops::Sub: sub;
    std::ops::Div: div;
}

/// Checks every pair of these types, and each with the scalar, and gives the number of operations.
#[macro_export]
macro_rules! check_every_pair {
    ($checker:ident: $($name:ident)*) => {{
        use $crate::Tally;
        use $crate::pairs::{Kinded, Lacks, Pair};
        $crate::check_every_pair!(@rows $checker [$($name<Tally>,)*] [Tally, $($name<Tally>,)*])
            + $crate::check_every_pair!(@row $checker Tally, [$($name<Tally>,)*])
    }};
    (@rows $checker:ident [$($left:ty,)*] $rights:tt) => {
        [$($crate::check_every_pair!(@row $checker $left, $rights)),*].iter().sum::<usize>()
    };
    (@row $checker:ident $left:ty, [$($right:ty,)*]) => {{
        fn row(checker: &mut $crate::Checker) -> usize {
            [$({
                let pair = &Pair::<$left, $right>(::std::marker::PhantomData);
                checker.pair([<$left>::KIND, <$right>::KIND], [
                    pair.geometric(), pair.outer(), pair.inner(), pair.regressive(),
                    pair.left_contraction(), pair.right_contraction(), pair.scalar_product(),
                    pair.commutator(), pair.anticommutator(), pair.transform(), pair.add(), pair.sub(),
                    pair.div(),
                ])
            }),*].iter().sum()
        }
        row(&mut $checker)
    }};
}

impl Checker {
    /// Checks what a pair has and lacks, and gives the number of operations that it has.
    pub fn pair(&mut self, kinds: [Kind; 2], operations: [Option<Erased>; 13]) -> usize {
        let [a, b] = kinds.map(|kind| self.draw_coefficients(kind.name, kind.blades.len()));
        let dense_a = self.combine(kinds[0].blades, a.clone());
        let dense_b = self.combine(kinds[1].blades, b.clone());
        let is_null = (dense_b.clone() * dense_b.reverse()).size() < 1e-13;
        for (name, operation) in NAMES.into_iter().zip(operations) {
            let what = format!("{name}({}, {})", kinds[0].name, kinds[1].name);
            let found = operation.map(|operation| operation(&a, &b));
            let has_scalar = kinds.iter().any(|kind| kind.name == "Scalar");
            // The standard library's operators take only `f32` and `f64` on the left.
            let is_unnamed = kinds[0].name == "Scalar" && matches!(name, "add" | "sub" | "div");
            if is_unnamed || name == "transform" && has_scalar || name == "div" && is_null {
                continue;
            }
            let value = match found {
                Some((kind, coefficients)) => {
                    let is_zero = coefficients.iter().all(|x| x.abs() < 1e-13);
                    assert!(
                        is_zero || (kind.is_valid)(&coefficients),
                        "{what} is no `{}`",
                        kind.name
                    );
                    self.combine(kind.blades, coefficients)
                }
                None => self.space.scalar(0.0),
            };
            let size = value.size().max(1.0);
            let error = match name {
                "div" => (value * dense_b.clone() - dense_a.clone()).size() / 1000.0,
                _ => (value - definition(name, dense_a.clone(), dense_b.clone())).size(),
            };
            assert!(
                error <= 1e-13 * size,
                "{what}: off by {error:e}; exists: {}",
                operation.is_some()
            );
        }
        operations.iter().flatten().count()
    }
}
