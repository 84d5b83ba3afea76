//! The largest problems that are taken on.

/// The most pairs of a query and a reference object that proximity matching will compare.
pub const THESIS_PAIRS: usize = 25_000_000;
