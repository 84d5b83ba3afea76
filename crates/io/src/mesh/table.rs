//! Points in columns: XYZ, CSV and their relatives. One reader takes them all, since the
//! extension says little about the separator.

mod heading;
mod read;
mod write;

pub(super) use read::read;
pub(super) use write::write;

use super::vertex_field::Field;

/// What one column holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Role {
    /// A component of a field.
    Part(Field, usize),
    /// One of the mesh's extra vertex columns.
    Extra(usize),
}

/// The columns of a table that was read, so that it is written back in the same shape.
#[derive(Clone, Debug)]
pub(super) struct Layout {
    columns: Vec<(Role, String)>,
    has_header: bool,
}
