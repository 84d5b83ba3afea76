//! Formulas as books print them, against the dense algebra.

mod functions;
mod kernels;
mod pairs;
