//! Inputs and timing loops shared by the criterion benchmarks and the comparisons.

pub mod inputs;
pub mod timing;
