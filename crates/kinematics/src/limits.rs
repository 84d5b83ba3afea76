//! The largest requests that are served. Each is checked before time or memory is spent on it.

use std::ops::RangeInclusive;

/// Bodies of a [`Mechanism`](crate::Mechanism), whose solves take time as their cube.
pub const BODIES: usize = 500;

/// Rows of a mechanism's constraint matrix, and inputs of one of its Jacobians.
pub const ROWS: usize = 6000;

/// Moving joints of a [`Robot`](crate::Robot) in which one mimics another. Each of its solvers
/// holds a mass matrix. Other robots have no limit.
pub const JOINTS_WITH_MIMICS: usize = 2048;

/// The length of either arm of a [`Delta`](crate::Delta), so that `f32` can hold its poses too.
pub const DELTA_ARM: RangeInclusive<f64> = 1e-30..=1e30;

/// Any dimension of a [`Delta`](crate::Delta), over its shorter arm.
pub const DELTA_RATIO: f64 = 1e6;
