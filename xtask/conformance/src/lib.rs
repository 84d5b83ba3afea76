//! A slow, obvious geometric algebra that shares no code with the generator, and checks against it.

mod checks;
mod dense;
pub mod pairs;
mod shipped;
mod tally;

pub use checks::{Checker, Operand};
pub use dense::{Dense, Space};
pub use shipped::{conformal, projective};
pub use tally::{Counts, Tally};
