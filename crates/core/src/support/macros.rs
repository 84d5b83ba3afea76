//! The parts of a generated type that do not depend on its blades.

/// One product of two types that has code of its own, by way of the routine for their layouts.
#[doc(hidden)]
#[macro_export]
macro_rules! __product {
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

        $crate::__with_approx! { $crate::__approx!($name); }
        $crate::__with_serde! { $crate::__serde!($name); }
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

        impl<T: $crate::Float> $name<T> {
            /// [`Self::zero`] as a constant.
            pub const ZERO: Self = Self($crate::support::constant(0, 0));
        }
    };
    ($name:ident holds scalars) => {
        impl<T: $crate::Scalar> ::core::convert::From<T> for $name<T> {
            #[inline(always)]
            fn from(scalar: T) -> Self {
                $crate::support::from_scalar(scalar)
            }
        }
    };
    ($name:ident explains conversions) => {
        #[doc(hidden)]
        impl<T, X: pairs::ConvertsWithoutNarrow<Self>> ::core::convert::From<X> for $name<T> {
            fn from(_: X) -> Self {
                ::core::unreachable!("nothing implements the trait")
            }
        }
    };
    ($name:ident holds every blade, spelled $spelling:expr) => {
        impl<T: $crate::Scalar> $name<T> {
            /// The part of a grade that is chosen at run time. It is zero if there is no such grade.
            #[inline]
            pub fn of_grade(self, grade: usize) -> Self {
                $crate::support::blades::of_grade(self, grade)
            }
        }

        impl<T> $crate::support::blades::Spelled for $name<T> {
            const SPELLING: [&'static str; 2] = $spelling;
        }

        /// A coefficient by its blade: a constant of `basis32` or `basis64`, a name such as `"e12"`, a
        /// `Blade`, or a place in storage order.
        ///
        /// # Panics
        /// If that is not one of the stored blades. `e31` is not where `e13` is stored, since a
        /// reference cannot carry the sign.
        impl<T: $crate::Scalar, K: $crate::support::blades::BladeIndex<T, Self>>
            ::core::ops::Index<K> for $name<T>
        {
            type Output = T;

            #[inline]
            #[track_caller]
            fn index(&self, blade: K) -> &T {
                &self.0[blade.slot()]
            }
        }

        impl<T: $crate::Scalar, K: $crate::support::blades::BladeIndex<T, Self>>
            ::core::ops::IndexMut<K> for $name<T>
        {
            #[inline]
            #[track_caller]
            fn index_mut(&mut self, blade: K) -> &mut T {
                &mut self.0[blade.slot()]
            }
        }

        /// Reads what `Display` writes, such as `1 - 0.5 e12`. Factors may come in any order.
        impl<T: $crate::Real + ::core::str::FromStr> ::core::str::FromStr for $name<T> {
            type Err = $crate::ParseElementError;

            fn from_str(text: &str) -> ::core::result::Result<Self, Self::Err> {
                $crate::support::parse(text)
            }
        }
    };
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
        impl<T> $crate::Versor for $name<T> {}

        impl<T: $crate::Scalar> $crate::support::pairs::Invert<T> for $name<T> {
            type Inverse = Self;

            #[inline(always)]
            fn with_margin(self) -> (Self, T) {
                (self.inverse(), <T as $crate::Scalar>::one())
            }
        }

        impl<T: $crate::Scalar> $crate::support::num_traits::Inv for $name<T> {
            type Output = Self;

            #[inline(always)]
            fn inv(self) -> Self {
                self.inverse()
            }
        }
    };
    ($name:ident has identity at $slot:literal) => {
        impl<T: $crate::Float> $name<T> {
            /// [`Self::identity`] as a constant.
            pub const IDENTITY: Self = Self($crate::support::constant($slot, 1));
        }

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

        /// The geometric product of the items in order, so that the last acts first.
        impl<T: $crate::Scalar, X> ::core::iter::Product<X> for $name<T>
        where
            Self: $crate::ops::Geometric<X, Output = Self>,
        {
            #[inline]
            fn product<I: ::core::iter::Iterator<Item = X>>(items: I) -> Self {
                items.fold($crate::support::one(), $crate::ops::Geometric::geometric)
            }
        }
    };
    ($name:ident transforms) => {
        impl<T: $crate::Scalar> $name<T> {
            /// The sandwich `self x ~self`, keeping each grade of `x`. The odd part of `self` acts on
            /// the involute of `x`. Unless `self` is unit, the result is scaled by its squared norm.
            #[inline(always)]
            pub fn transform<X>(self, x: X) -> <Self as $crate::ops::Transform<X>>::Output
            where
                Self: $crate::ops::Transform<X>,
            {
                $crate::ops::Transform::transform(self, x)
            }
        }
    };
}
