//! Arithmetic on symbols: build a graph, simplify it, and lower it to straight-line code.

mod distribute;
mod graph;
mod hoist;
mod multivector;
mod optimize;
mod polynomial;
mod program;
mod prover;

pub(crate) use graph::{Function, Graph, Value};
pub(crate) use multivector::Multivector;
pub(crate) use optimize::{Expansion, optimize, rewrite};
pub use program::Cost;
pub(crate) use program::{Expr, Program, Statement};
pub(crate) use prover::{DRIFTED, Prover};

/// `a + b` for constants, with a sum that is only rounding taken as zero.
pub(crate) fn add_exactly(a: f64, b: f64) -> f64 {
    let sum = a + b;
    if sum.abs() <= 2.0 * f64::EPSILON * a.abs() && sum.is_finite() { 0.0 } else { sum }
}

/// Whether multiplying and dividing by `x` is exact.
fn is_power_of_two(x: f64) -> bool {
    x.is_normal() && x.to_bits() << 12 == 0
}
