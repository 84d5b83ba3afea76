//! The operators of a generated type. These expand beside a module `pairs` that holds the rows.

/// What an algebra's `pairs` module starts with. There is one column for each type, the scalar first.
///
/// The traits belong to the algebra so that other crates' types are known not to be operands,
/// which leaves room for implementations such as `Motor * Vec3`.
#[doc(hidden)]
#[macro_export]
macro_rules! __columns {
    ($scalar:ident $($column:ident)*) => {
        /// A right operand: a type of this algebra, a reference to one, or a scalar.
        pub trait Operand {
            /// The type of its coefficients.
            type Scalar;
            /// Its cell in a row.
            type In<R: Row>;
            /// The cell for dividing by it.
            type Division;
        }

        /// One operator with one left type.
        pub trait Row {
            /// A tuple of cells.
            type Cells: Columns;
        }

        #[allow(missing_docs)]
        pub trait Columns {
            type $scalar;
            $(type $column;)*
        }

        impl<$scalar, $($column),*> Columns for ($scalar, $($column,)*) {
            type $scalar = $scalar;
            $(type $column = $column;)*
        }

        impl<T: $crate::Scalar> Operand for T {
            type Scalar = T;
            type In<R: Row> = <R::Cells as Columns>::$scalar;
            type Division = $crate::support::pairs::ByScalar;
        }

        /// Nothing implements this. It gives a failed `from` its message, and a failed `into` its name.
        #[diagnostic::on_unimplemented(
            message = "not every `{Self}` is a `{Target}`",
            label = "this needs a checked conversion",
            note = "`.narrow()?` or `.try_into()?` checks that the value is one, and `.part()` keeps the blades of a general type",
            note = "a sum or blend of versors becomes a versor by a method such as `.to_motor()?` or `.to_rotor()?`"
        )]
        pub trait ConvertsWithoutNarrow<Target> {}
    };
}

/// A type as an operand.
#[doc(hidden)]
#[macro_export]
macro_rules! __operand {
    ($name:ident is column $column:ident, laid out as $layout:ident, $count:literal) => {
        impl<T> $crate::support::pairs::Stored for $name<T> {
            type Scalar = T;
            type Layout = $layout<f32>;
            type Array = [T; $count];

            #[inline(always)]
            fn unwrapped(self) -> [T; $count] {
                self.0
            }

            #[inline(always)]
            fn wrapped(coefficients: [T; $count]) -> Self {
                Self(coefficients)
            }
        }

        impl<T> pairs::Operand for $name<T> {
            type Scalar = T;
            type In<Rhs: pairs::Row> = <Rhs::Cells as pairs::Columns>::$column;
            type Division = $crate::support::pairs::ByInverse;
        }

        impl<T> pairs::Operand for &$name<T> {
            type Scalar = T;
            type In<Rhs: pairs::Row> = $crate::support::pairs::ByReference;
            type Division = $crate::support::pairs::ByReference;
        }

        $crate::__operand!(@symbols $name
            Mul::mul Geometric::geometric
            BitXor::bitxor Outer::outer
            BitOr::bitor Inner::inner
            BitAnd::bitand Regressive::regressive
            Add::add Addition::plus
            Sub::sub Subtraction::minus
            Div::div Division::over
        );
        $crate::__operand!(@borrowed $name Mul::mul BitXor::bitxor BitOr::bitor BitAnd::bitand Add::add Sub::sub Div::div);

        impl<T: $crate::Scalar> ::core::ops::Neg for &$name<T> {
            type Output = $name<T>;

            #[inline(always)]
            fn neg(self) -> $name<T> {
                -*self
            }
        }
    };
    ($name:ident has rows $($op:ident = $row:ident),*) => {
        impl<T, Rhs: pairs::Operand<Scalar = T>> $crate::support::pairs::op::Rows<Rhs> for $name<T> {
            $(type $op = Rhs::In<pairs::$row>;)*
            type Div = Rhs::Division;
        }
    };
    // `$whole` has the same layout, and every value of it is a `$name`.
    ($name:ident is assigned any $whole:ident) => {
        $crate::__operand!(@assign $name $whole
            MulAssign::mul_assign Geometric::geometric
            BitXorAssign::bitxor_assign Outer::outer
            BitOrAssign::bitor_assign Inner::inner
            BitAndAssign::bitand_assign Regressive::regressive
            AddAssign::add_assign Add::add
            SubAssign::sub_assign Sub::sub
            DivAssign::div_assign Div::div
        );
    };
    ($name:ident sums as $whole:ident) => {
        impl<T: $crate::Scalar, X> ::core::iter::Sum<X> for $name<T>
        where
            $whole<T>: ::core::iter::Sum<X>,
        {
            #[inline]
            fn sum<I: ::core::iter::Iterator<Item = X>>(items: I) -> Self {
                Self(items.sum::<$whole<T>>().0)
            }
        }
    };
    // Coherence allows a scalar on the left, or behind a reference, for concrete types only.
    ($name:ident $how:tt floats to $out:ident) => {
        $crate::__operand!(@$how f32 $name $out);
        $crate::__operand!(@$how f64 $name $out);
    };
    (@scales $float:ident $name:ident $out:ident) => {
        $crate::__operand!(@left Mul::mul($float, $name<$float>) -> $out<$float>, |k, x| x * k);
        $crate::__operand!(@left Mul::mul($float, &$name<$float>) -> $out<$float>, |k, x| k * *x);
        $crate::__operand!(@left Mul::mul(&$float, $name<$float>) -> $out<$float>, |k, x| *k * x);
        $crate::__operand!(@left Mul::mul(&$float, &$name<$float>) -> $out<$float>, |k, x| *k * *x);
        $crate::__operand!(@left BitXor::bitxor($float, $name<$float>) -> $out<$float>, |k, x| k * x);
        $crate::__operand!(@left Geometric::geometric($name<$float>, &$float) -> $out<$float>, |x, k| *k * x);
        $crate::__operand!(@left Div::div($name<$float>, &$float) -> $out<$float>, |x, k| x / *k);
    };
    (@shifts $float:ident $name:ident $out:ident) => {
        $crate::__operand!(@left Add::add($float, $name<$float>) -> $out<$float>, |k, x| x + k);
        $crate::__operand!(@left Sub::sub($float, $name<$float>) -> $out<$float>, |k, x| -x + k);
    };
    (@divides $float:ident $name:ident $out:ident) => {
        $crate::__operand!(@left Div::div($float, $name<$float>) -> $out<$float>, |k, x| {
            k * $crate::support::pairs::Invert::with_margin(x).0
        });
    };
    (@meets $float:ident $name:ident $out:ident) => {
        $crate::__operand!(@left BitAnd::bitand($float, $name<$float>) -> $float, |k, x| x & k);
    };
    (@left $op:ident::$method:ident($lhs:ty, $rhs:ty) -> $out:ty, |$a:ident, $b:ident| $body:expr) => {
        #[allow(clippy::suspicious_arithmetic_impl, reason = "each of these is a scaling")]
        impl $crate::support::traits::$op<$rhs> for $lhs {
            type Output = $out;

            #[inline]
            fn $method(self, $b: $rhs) -> $out {
                let $a = self;
                $body
            }
        }
    };
    (@symbols $name:ident $($symbol:ident::$symbol_method:ident $op:ident::$method:ident)*) => {$(
        impl<T, Rhs> ::core::ops::$symbol<Rhs> for $name<T>
        where
            Self: $crate::support::traits::$op<Rhs>,
        {
            type Output = <Self as $crate::support::traits::$op<Rhs>>::Output;

            #[inline(always)]
            fn $symbol_method(self, rhs: Rhs) -> Self::Output {
                $crate::support::traits::$op::$method(self, rhs)
            }
        }
    )*};
    (@borrowed $name:ident $($op:ident::$method:ident)*) => {$(
        impl<T: ::core::marker::Copy, Rhs> ::core::ops::$op<Rhs> for &$name<T>
        where
            $name<T>: ::core::ops::$op<Rhs>,
        {
            type Output = <$name<T> as ::core::ops::$op<Rhs>>::Output;

            #[inline(always)]
            fn $method(self, rhs: Rhs) -> Self::Output {
                ::core::ops::$op::$method(*self, rhs)
            }
        }
    )*};
    (@assign $name:ident $whole:ident $($assign:ident::$assign_method:ident $op:ident::$method:ident)*) => {$(
        impl<T, Rhs> ::core::ops::$assign<Rhs> for $name<T>
        where
            Self: $crate::support::traits::$op<Rhs, Output: ::core::convert::Into<$whole<T>>> + ::core::marker::Copy,
        {
            #[inline(always)]
            fn $assign_method(&mut self, rhs: Rhs) {
                self.0 = ::core::convert::Into::<$whole<T>>::into($crate::support::traits::$op::$method(*self, rhs)).0;
            }
        }
    )*};
}
