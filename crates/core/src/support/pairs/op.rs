//! The operators as types, and each one's implementation for every pair that has a cell.
#![allow(missing_docs, reason = "each item is named after its operator")]

use super::steps::Operation;
use super::{Absent, ByReference, Cell, Stored, Swapped};
use crate::support::dense::Product;
use crate::support::traits;
use crate::{Element, Scalar};

/// An operator whose terms can be listed.
pub trait Listed {
    const OPERATION: Operation;
}

macro_rules! arithmetic {
    ($($name:ident::$method:ident $message:literal $note:literal;)*) => {$(
        /// What the operator of the standard library forwards to.
        #[diagnostic::on_unimplemented(message = $message, note = $note)]
        pub trait $name<Rhs> {
            type Output;

            fn $method(self, rhs: Rhs) -> Self::Output;
        }
    )*};
}

arithmetic! {
    Addition::plus "there is no sum `{Self} + {Rhs}`"
        "both operands need the same algebra and scalar, and a declared type must hold the result";
    Subtraction::minus "there is no difference `{Self} - {Rhs}`"
        "both operands need the same algebra and scalar, and a declared type must hold the result";
    Division::over "there is no quotient `{Self} / {Rhs}`"
        "both operands need the same algebra and scalar, and the divisor must have an inverse";
}

macro_rules! operators {
    ($($name:ident = $of:ident::$method:ident, after a scalar $swapped:ty $(, $operation:expr)?;)*) => {
        /// A left operand: its cell for the right operand `B`, under each operator.
        pub trait Rows<B> {
            $(type $name;)*
        }

        impl<T: Scalar, X: Element<T>> Rows<X> for T {
            $(type $name = $swapped;)*
        }

        $(
            pub enum $name {}

            $(impl Listed for $name {
                const OPERATION: Operation = $operation;
            })?

            // `Stored` has no parameter, so other crates know that their own types lack it, and may
            // implement the operator for those.
            #[diagnostic::do_not_recommend]
            impl<A: Stored + Rows<B, $name: Cell<$name, A, B>>, B> traits::$of<B> for A {
                type Output = <A::$name as Cell<$name, A, B>>::Output;

                #[inline(always)]
                fn $method(self, rhs: B) -> Self::Output {
                    <A::$name as Cell<$name, A, B>>::apply(self, rhs)
                }
            }

            impl<A: traits::$of<B>, B: Copy> Cell<$name, A, &B> for ByReference {
                type Output = A::Output;

                #[inline(always)]
                fn apply(a: A, b: &B) -> A::Output {
                    traits::$of::$method(a, *b)
                }
            }

            impl<Op, A, B: traits::$of<A>> Cell<Op, A, B> for Swapped<$name> {
                type Output = B::Output;

                #[inline(always)]
                fn apply(a: A, b: B) -> B::Output {
                    traits::$of::$method(b, a)
                }
            }
        )*
    };
}

operators! {
    Geometric = Geometric::geometric, after a scalar Swapped<Geometric>, Operation::Product(Product::Geometric);
    Outer = Outer::outer, after a scalar Swapped<Outer>, Operation::Product(Product::Outer);
    Inner = Inner::inner, after a scalar Absent, Operation::Product(Product::Inner);
    Regressive = Regressive::regressive, after a scalar Swapped<Regressive>, Operation::Product(Product::Regressive);
    LeftContraction = LeftContraction::left_contraction, after a scalar Swapped<RightContraction>,
        Operation::Product(Product::LeftContraction);
    RightContraction = RightContraction::right_contraction, after a scalar Swapped<LeftContraction>,
        Operation::Product(Product::RightContraction);
    ScalarProduct = ScalarProduct::scalar_product, after a scalar Swapped<ScalarProduct>,
        Operation::Product(Product::ScalarProduct);
    Commutator = Commutator::commutator, after a scalar Absent, Operation::Product(Product::Commutator);
    Anticommutator = Anticommutator::anticommutator, after a scalar Swapped<Anticommutator>,
        Operation::Product(Product::Anticommutator);
    Add = Addition::plus, after a scalar Absent, Operation::Sum(1.0);
    Sub = Subtraction::minus, after a scalar Absent, Operation::Sum(-1.0);
    Transform = Transform::transform, after a scalar Absent;
    Div = Division::over, after a scalar Absent;
}
