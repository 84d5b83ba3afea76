//! A slow, obvious geometric algebra that shares no code with the generator, and checks against it.

mod checks;
mod dense;

pub use checks::{Checker, Operand};
pub use dense::{Dense, Space};

/// The manual's Rust blocks, run as doctests.
#[cfg(doctest)]
mod manual {
    #[doc = include_str!("../../../README.md")]
    struct Readme;
    #[doc = include_str!("../../../docs/algebras.md")]
    struct Algebras;
    #[doc = include_str!("../../../docs/conventions.md")]
    struct Conventions;
    #[doc = include_str!("../../../docs/interop.md")]
    struct Interop;
    #[doc = include_str!("../../../docs/macro.md")]
    struct Macro;
}
