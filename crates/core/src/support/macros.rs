//! The parts of a generated type that do not depend on its blades.

/// One product of two types, by way of the kernel for their layouts.
#[doc(hidden)]
#[macro_export]
macro_rules! __product {
    (Add::add($lhs:ident, $rhs:ident) -> $out:ident) => {
        $crate::__product!(Add::add($lhs, $rhs) -> $out, |a, b| $crate::support::sum::<T, Self, $rhs<T>, $out<T>, false>(a, b));
    };
    (Sub::sub($lhs:ident, $rhs:ident) -> $out:ident) => {
        $crate::__product!(Sub::sub($lhs, $rhs) -> $out, |a, b| $crate::support::sum::<T, Self, $rhs<T>, $out<T>, true>(a, b));
    };
    ($op:ident::$method:ident($lhs:ident, T) -> $out:ident = $kernel:path) => {
        $crate::__product!(@impl $op $method $lhs, T, $out<T>, |a, b| $out($kernel(a.0, b)));
    };
    ($op:ident::$method:ident($lhs:ident, $rhs:ident) -> T = $kernel:path) => {
        $crate::__product!(@impl $op $method $lhs, $rhs<T>, T, |a, b| $kernel(a.0, b.0));
    };
    ($op:ident::$method:ident($lhs:ident, $rhs:ident) -> $out:ident = $kernel:path) => {
        $crate::__product!(@impl $op $method $lhs, $rhs<T>, $out<T>, |a, b| $out($kernel(a.0, b.0)));
    };
    ($op:ident::$method:ident($lhs:ident, $rhs:ident) -> T, |$a:ident, $b:ident| $body:expr) => {
        $crate::__product!(@impl $op $method $lhs, $rhs<T>, T, |$a, $b| $body);
    };
    ($op:ident::$method:ident($lhs:ident, $rhs:ident) -> $out:ident, |$a:ident, $b:ident| $body:expr) => {
        $crate::__product!(@impl $op $method $lhs, $rhs<T>, $out<T>, |$a, $b| $body);
    };
    (@impl $op:ident $method:ident $lhs:ident, $rhs:ty, $out:ty, |$a:ident, $b:ident| $body:expr) => {
        impl<T: $crate::Scalar> $crate::support::traits::$op<$rhs> for $lhs<T> {
            type Output = $out;

            #[inline(always)]
            fn $method(self, $b: $rhs) -> $out {
                let $a = self;
                $body
            }
        }
    };
}

/// Grade selection, widening and narrowing.
#[doc(hidden)]
#[macro_export]
macro_rules! __conversion {
    (grade $grade:literal of $name:ident is T) => {
        impl<T: $crate::Scalar> $crate::ops::Grade<$grade> for $name<T> {
            type Output = T;

            #[inline(always)]
            fn grade_part(self) -> T {
                $crate::Element::coefficient(&self, 0)
            }
        }
    };
    (grade $grade:literal of $name:ident is $part:ident) => {
        impl<T: $crate::Scalar> $crate::ops::Grade<$grade> for $name<T> {
            type Output = $part<T>;

            #[inline(always)]
            fn grade_part(self) -> $part<T> {
                <$part<T> as $crate::Element<T>>::from_coefficients(
                    #[inline(always)]
                    |mask| match mask.count_ones() {
                        $grade => $crate::Element::coefficient(&self, mask),
                        _ => <T as $crate::Scalar>::zero(),
                    },
                )
            }
        }
    };
    ($name:ident converts to $other:ident) => {
        impl<T: $crate::Scalar> ::core::convert::From<$name<T>> for $other<T> {
            #[inline(always)]
            fn from(value: $name<T>) -> Self {
                $crate::support::part(value)
            }
        }
    };
    ($name:ident widens to $($wide:ident),*) => {$(
        $crate::__conversion!($name converts to $wide);

        impl<T: $crate::Real> ::core::convert::TryFrom<$wide<T>> for $name<T> {
            type Error = $crate::Error;

            #[inline]
            fn try_from(wide: $wide<T>) -> ::core::result::Result<Self, $crate::Error> {
                $crate::support::narrow(wide)
            }
        }
    )*};
}

/// What every generated type has.
#[doc(hidden)]
#[macro_export]
macro_rules! __element {
    ($name:ident, $count:literal) => {
        impl<T> $name<T> {
            /// The coefficients, in the order of the blades listed for this type.
            #[inline(always)]
            pub const fn to_array(self) -> [T; $count]
            where
                T: ::core::marker::Copy,
            {
                self.0
            }
        }

        impl<T: $crate::Scalar> $name<T> {
            /// The blades that the general type `X` has; the others are dropped.
            #[inline(always)]
            pub fn part<X>(self) -> X
            where
                X: $crate::Element<T, Algebra = <Self as $crate::Element<T>>::Algebra> + $crate::General,
            {
                $crate::support::part(self)
            }

            /// The grade `K` part.
            #[inline(always)]
            pub fn grade<const K: usize>(self) -> <Self as $crate::ops::Grade<K>>::Output
            where
                Self: $crate::ops::Grade<K>,
            {
                $crate::ops::Grade::<K>::grade_part(self)
            }

            /// Set where no coefficient is NaN or infinite.
            #[inline(always)]
            pub fn is_finite(self) -> T::Mask {
                $crate::support::all_finite(&self)
            }

            $crate::__element!(@methods
                Geometric::geometric "The geometric product, also written `self * rhs`."
                Outer::outer "The outer product, also written `self ^ rhs`."
                Inner::inner "The inner product, also written `self | rhs`: the grade |g - h| part, and zero for a scalar factor."
                Regressive::regressive "The regressive product, also written `self & rhs`."
                LeftContraction::left_contraction "The left contraction: the grade h - g part of `self * rhs`."
                RightContraction::right_contraction "The right contraction: the grade g - h part of `self * rhs`."
                ScalarProduct::scalar_product "The scalar part of `self * rhs`."
                Commutator::commutator "`(self * rhs - rhs * self) / 2`."
                Anticommutator::anticommutator "`(self * rhs + rhs * self) / 2`."
            );
        }

        impl<T: $crate::Real> $name<T> {
            /// This value as another type of the algebra, such as a narrower one.
            ///
            /// # Errors
            /// `NotOfType` if more than rounding would be dropped, or `X`'s promise does not hold.
            #[inline]
            pub fn narrow<X>(self) -> ::core::result::Result<X, $crate::Error>
            where
                X: $crate::Element<T, Algebra = <Self as $crate::Element<T>>::Algebra>,
            {
                $crate::support::narrow(self)
            }

            /// The same value with another scalar: `f32`, `f64`, every lane, or a constant dual.
            #[inline(always)]
            pub fn cast<U: $crate::Scalar>(self) -> $name<U> {
                $crate::support::cast::<T, U, Self>(&self)
            }
        }

        impl<T: $crate::Coefficient> $crate::Components for $name<T> {
            type Coefficient = T;
            type With<U: $crate::Coefficient> = $name<U>;

            const COUNT: usize = $count;

            #[inline(always)]
            fn filled(value: T) -> Self {
                Self([value; $count])
            }

            #[inline(always)]
            fn component(&self, index: usize) -> T {
                self.0[index]
            }

            #[inline(always)]
            fn component_mut(&mut self, index: usize) -> &mut T {
                &mut self.0[index]
            }
        }

        impl<T: $crate::Scalar> ::core::fmt::Debug for $name<T> {
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                $crate::support::debug(self, f)
            }
        }

        impl<T: $crate::Real + ::core::fmt::Display> ::core::fmt::Display for $name<T> {
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                $crate::support::display(self, f)
            }
        }

        impl<T: $crate::Scalar> ::core::ops::Neg for $name<T> {
            type Output = Self;

            #[inline(always)]
            fn neg(self) -> Self {
                $crate::support::map::<T, T, Self>(&self, #[inline(always)] |x| -x)
            }
        }

        impl<T, Rhs> ::core::ops::MulAssign<Rhs> for $name<T>
        where
            Self: $crate::ops::Geometric<Rhs, Output = Self> + ::core::marker::Copy,
        {
            #[inline(always)]
            fn mul_assign(&mut self, rhs: Rhs) {
                *self = $crate::ops::Geometric::geometric(*self, rhs);
            }
        }

        $crate::__with_approx! { $crate::__approx!($name); }
        $crate::__with_serde! { $crate::__serde!($name); }

        $crate::__element!(@operators $name
            Mul::mul Geometric::geometric
            BitXor::bitxor Outer::outer
            BitOr::bitor Inner::inner
            BitAnd::bitand Regressive::regressive
        );
    };
    (@methods $($op:ident::$method:ident $doc:literal)*) => {$(
        #[doc = $doc]
        #[inline(always)]
        pub fn $method<Rhs>(self, rhs: Rhs) -> <Self as $crate::ops::$op<Rhs>>::Output
        where
            Self: $crate::ops::$op<Rhs>,
        {
            $crate::ops::$op::$method(self, rhs)
        }
    )*};
    (@operators $name:ident $($symbol:ident::$symbol_method:ident $op:ident::$method:ident)*) => {$(
        impl<T, Rhs> ::core::ops::$symbol<Rhs> for $name<T>
        where
            Self: $crate::ops::$op<Rhs>,
        {
            type Output = <Self as $crate::ops::$op<Rhs>>::Output;

            #[inline(always)]
            fn $symbol_method(self, rhs: Rhs) -> Self::Output {
                $crate::ops::$op::$method(self, rhs)
            }
        }
    )*};
}

/// What some generated types have: one line for each capability.
#[doc(hidden)]
#[macro_export]
macro_rules! __capability {
    ($name:ident is general, $count:literal) => {
        impl<T> $name<T> {
            /// The value with these coefficients, in the order of the blades listed for this type.
            #[inline(always)]
            pub const fn from_array(coefficients: [T; $count]) -> Self {
                Self(coefficients)
            }
        }

        impl<T: $crate::Scalar> $name<T> {
            /// All coefficients zero.
            #[inline(always)]
            pub fn zero() -> Self {
                Self([<T as $crate::Scalar>::zero(); $count])
            }
        }

        impl<T> $crate::General for $name<T> {}

        impl<T> ::core::convert::From<[T; $count]> for $name<T> {
            #[inline(always)]
            fn from(coefficients: [T; $count]) -> Self {
                Self(coefficients)
            }
        }

        impl<T: $crate::Scalar> ::core::default::Default for $name<T> {
            #[inline(always)]
            fn default() -> Self {
                Self::zero()
            }
        }

        impl<T: $crate::Real> $crate::support::num_traits::Zero for $name<T> {
            #[inline]
            fn zero() -> Self {
                Self::zero()
            }

            #[inline]
            fn is_zero(&self) -> bool {
                *self == Self::zero()
            }
        }

        impl<T: $crate::Scalar, X> ::core::iter::Sum<X> for $name<T>
        where
            Self: ::core::ops::Add<X, Output = Self>,
        {
            #[inline]
            fn sum<I: ::core::iter::Iterator<Item = X>>(items: I) -> Self {
                items.fold(Self::zero(), ::core::ops::Add::add)
            }
        }

        $crate::__capability!(@assign $name AddAssign::add_assign Add::add SubAssign::sub_assign Sub::sub DivAssign::div_assign Div::div);
    };
    (@assign $name:ident $($assign:ident::$assign_method:ident $op:ident::$method:ident)*) => {$(
        impl<T: ::core::marker::Copy, Rhs> ::core::ops::$assign<Rhs> for $name<T>
        where
            Self: ::core::ops::$op<Rhs, Output = Self>,
        {
            #[inline(always)]
            fn $assign_method(&mut self, rhs: Rhs) {
                *self = ::core::ops::$op::$method(*self, rhs);
            }
        }
    )*};
    ($name:ident is promise, $count:literal) => {
        impl<T> $name<T> {
            /// The value with these coefficients. The caller vouches for this type's promise.
            #[inline(always)]
            pub const fn from_array_unchecked(coefficients: [T; $count]) -> Self {
                Self(coefficients)
            }
        }

        impl<T: $crate::Scalar> $name<T> {
            /// The blades of `x` that this type has. The caller vouches for this type's promise;
            /// `narrow` checks it.
            #[inline(always)]
            pub fn new_unchecked<X>(x: X) -> Self
            where
                X: $crate::Element<T, Algebra = <Self as $crate::Element<T>>::Algebra>,
            {
                $crate::support::part(x)
            }
        }
    };
    ($name:ident is versor) => {
        impl<T: $crate::Scalar> $name<T> {
            /// The inverse, which for a unit versor is the reverse.
            #[inline(always)]
            pub fn inverse(self) -> Self {
                self.reverse()
            }
        }

        impl<T> $crate::Versor for $name<T> {}

        impl<T: $crate::Scalar> $crate::support::num_traits::Inv for $name<T> {
            type Output = Self;

            #[inline(always)]
            fn inv(self) -> Self {
                self.reverse()
            }
        }
    };
    ($name:ident has identity) => {
        impl<T: $crate::Scalar> $name<T> {
            /// The scalar 1, which changes nothing.
            #[inline(always)]
            pub fn identity() -> Self {
                $crate::support::one()
            }
        }

        impl<T: $crate::Scalar> ::core::default::Default for $name<T> {
            #[inline(always)]
            fn default() -> Self {
                Self::identity()
            }
        }
    };
    ($name:ident has one) => {
        impl<T: $crate::Scalar> $crate::support::num_traits::One for $name<T> {
            #[inline(always)]
            fn one() -> Self {
                $crate::support::one()
            }
        }
    };
    ($name:ident transforms) => {
        impl<T: $crate::Scalar> $name<T> {
            /// The sandwich `self x ~self`, keeping each grade of `x`. An odd `self` acts on the
            /// involute of `x`.
            #[inline(always)]
            pub fn transform<X>(self, x: X) -> <Self as $crate::ops::Transform<X>>::Output
            where
                Self: $crate::ops::Transform<X>,
            {
                $crate::ops::Transform::transform(self, x)
            }
        }
    };
    ($name:ident scales to $out:ident) => {
        impl<T: $crate::Scalar> $crate::ops::Geometric<T> for $name<T> {
            type Output = $out<T>;

            #[inline(always)]
            fn geometric(self, factor: T) -> $out<T> {
                $crate::support::part($crate::support::map::<T, T, Self>(&self, #[inline(always)] |x| x * factor))
            }
        }

        impl<T: $crate::Scalar> ::core::ops::Div<T> for $name<T> {
            type Output = $out<T>;

            #[inline(always)]
            fn div(self, divisor: T) -> $out<T> {
                $crate::support::part($crate::support::map::<T, T, Self>(&self, #[inline(always)] |x| x / divisor))
            }
        }

        $crate::__capability!(@left $name $out Mul::mul |x, k| x * k);
    };
    ($name:ident shifts to $out:ident) => {
        $crate::__capability!(@left $name $out Add::add |x, k| x + k);
        $crate::__capability!(@left $name $out Sub::sub |x, k| -x + k);
    };
    // Coherence allows a scalar on the left for concrete types only.
    (@left $name:ident $out:ident $op:ident::$method:ident |$x:ident, $k:ident| $body:expr) => {
        $crate::__capability!(@float f32 $name $out $op::$method |$x, $k| $body);
        $crate::__capability!(@float f64 $name $out $op::$method |$x, $k| $body);
    };
    (@float $float:ident $name:ident $out:ident $op:ident::$method:ident |$x:ident, $k:ident| $body:expr) => {
        impl ::core::ops::$op<$name<$float>> for $float {
            type Output = $out<$float>;

            #[inline]
            fn $method(self, $x: $name<$float>) -> $out<$float> {
                let $k = self;
                $body
            }
        }
    };
}
