//! A slow, obvious geometric algebra that shares no code with the generator, and checks against it.

mod checks;
mod dense;

pub use checks::{Checker, Operand};
pub use dense::{Dense, Space};
