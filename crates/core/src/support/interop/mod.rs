//! Other crates' types and traits for generated types.
//!
//! A `cfg` inside a macro is read in the crate that expands it, so each feature here has a macro
//! that keeps or drops its input instead. That way users' own algebras get these too.

mod rows;
#[cfg(feature = "serde")]
pub mod sequence;
mod traits;

pub use rows::Row;

macro_rules! switches {
    ($dollar:tt $($feature:literal $krate:ident $name:ident;)*) => {$(
        #[cfg(feature = $feature)]
        pub use $krate;

        #[cfg(feature = $feature)]
        #[doc(hidden)]
        #[macro_export]
        macro_rules! $name {
            ($dollar($dollar kept:tt)*) => { $dollar($dollar kept)* };
        }

        #[cfg(not(feature = $feature))]
        #[doc(hidden)]
        #[macro_export]
        macro_rules! $name {
            ($dollar($dollar dropped:tt)*) => {};
        }
    )*};
}

switches! {$
    "approx" approx __with_approx;
    "glam" glam __with_glam;
    "mint" mint __with_mint;
    "nalgebra" nalgebra __with_nalgebra;
    "serde" serde __with_serde;
}
