//! STL. The `stl_io` crate is not used: it rounds text to `f32`, its errors give no place, and it
//! writes only binary.

mod read;
mod write;

pub(crate) use read::has_binary_length;
pub(super) use read::{looks_binary, read};
pub(super) use write::write;

/// The face column that keeps a binary triangle's two spare bytes, where some programs put colour.
pub(super) const ATTRIBUTE: &str = "stl_attribute";

const HEADER_BYTES: usize = 80;
