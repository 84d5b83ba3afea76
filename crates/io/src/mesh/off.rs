//! Geomview's OFF. The `off-rs` crate is not used: it rounds coordinates to `f32`, and refuses any
//! first line but a bare `OFF`, so `COFF`, `NOFF` and counts on that line are not read.

mod read;
mod write;

pub(super) use read::{is_off, read};
pub(super) use write::{face_colors, write};

use super::vertex_field::Field;

/// What may stand before `OFF`, in this order, and what each adds to a vertex, in the opposite one.
const PREFIXES: [(&str, Field); 3] = [("ST", Field::Uv), ("C", Field::Color), ("N", Field::Normal)];
