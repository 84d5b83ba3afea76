//! Geometry that reads the same in CGA and PGA, written once and expanded in both crates.
//!
//! The two algebras store motors, screws and rotations with the same numbers in the same order,
//! and declare kernels of the same names. These macros rely on that.

mod batch;
mod flats;
mod motions;
mod vectors;
