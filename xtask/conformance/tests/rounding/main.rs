//! Rounding, drift and kinks, where they meet serde, dual numbers and the macros.

mod drift;
mod kinks;
mod stored;
