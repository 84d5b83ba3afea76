//! The products and measures, as traits for generic code.
//!
//! Every generated type also has these as inherent methods, so ordinary code imports nothing.

use crate::Error;

macro_rules! product_traits {
    ($($(#[$doc:meta])* $name:ident::$method:ident $message:literal;)*) => {$(
        $(#[$doc])*
        #[diagnostic::on_unimplemented(
            message = $message,
            label = "not defined for these two types",
            note = "it is always zero, or the algebra's `generate` items leave it out, or no declared type holds it",
            note = "both operands need the same algebra and scalar: `.into()` changes the one, `.cast()` the other"
        )]
        pub trait $name<Rhs> {
            /// The narrowest type that holds the result.
            type Output;

            $(#[$doc])*
            fn $method(self, rhs: Rhs) -> Self::Output;
        }
    )*};
}

product_traits! {
    /// The geometric product `a b`, written `a * b`.
    Geometric::geometric "there is no geometric product `{Self} * {Rhs}`";
    /// The outer product, written `a ^ b`: for grades g and h, the grade g + h part of `a b`.
    Outer::outer "there is no outer product `{Self} ^ {Rhs}`";
    /// The inner product, written `a | b`: the grade |g - h| part, and zero for a scalar factor.
    Inner::inner "there is no inner product `{Self} | {Rhs}`";
    /// The regressive product, written `a & b`: the dual of the outer product of the duals.
    Regressive::regressive "there is no regressive product `{Self} & {Rhs}`";
    /// The left contraction: the grade h - g part of `a b`.
    LeftContraction::left_contraction "there is no left contraction of `{Self}` onto `{Rhs}`";
    /// The right contraction: the grade g - h part of `a b`.
    RightContraction::right_contraction "there is no right contraction of `{Self}` by `{Rhs}`";
    /// The scalar product: the grade 0 part of `a b`.
    ScalarProduct::scalar_product "there is no scalar product of `{Self}` and `{Rhs}`";
    /// The commutator `(a b - b a) / 2`.
    Commutator::commutator "there is no commutator of `{Self}` and `{Rhs}`";
    /// The anticommutator `(a b + b a) / 2`.
    Anticommutator::anticommutator "there is no anticommutator of `{Self}` and `{Rhs}`";
    /// The sandwich `v x ~v`, keeping each grade of `x`. The odd part of `v` acts on the involute of `x`.
    Transform::transform "`{Self}` does not transform `{Rhs}`";
}

/// Selection of the grade `K` part.
#[diagnostic::on_unimplemented(message = "`{Self}` has no part of grade {K}")]
pub trait Grade<const K: usize> {
    /// The narrowest type that holds the part.
    type Output;

    /// The grade `K` part.
    fn grade_part(self) -> Self::Output;
}

/// The shortest Euclidean distance between two objects.
#[diagnostic::on_unimplemented(message = "there is no distance from `{Self}` to `{Rhs}`")]
pub trait Distance<Rhs, T> {
    /// The distance, which is never negative.
    ///
    /// # Errors
    /// If an object is at infinity, imaginary or not finite.
    fn distance_to(self, other: Rhs) -> Result<T, Error>;
}

/// The angle between two objects.
#[diagnostic::on_unimplemented(message = "there is no angle between `{Self}` and `{Rhs}`")]
pub trait Angle<Rhs, T> {
    /// The angle in radians.
    ///
    /// # Errors
    /// If an object is at infinity or not finite, or two rounds do not meet.
    fn angle_to(self, other: Rhs) -> Result<T, Error>;
}

/// Orthogonal projection.
#[diagnostic::on_unimplemented(message = "`{Self}` does not project onto `{Target}`")]
pub trait Project<Target>: Sized {
    /// The projection, as a unit object.
    ///
    /// # Errors
    /// [`Error::Degenerate`] if it is not unique or collapses; otherwise as for [`Distance`].
    fn project_onto(self, target: Target) -> Result<Self, Error>;
}
