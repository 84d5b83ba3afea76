//! Points in columns: XYZ, CSV and their relatives. One reader takes them all, since the
//! extension says little about the separator.

mod guess;
mod heading;
mod read;
mod write;

pub(super) use read::read;
pub(super) use write::write;

use super::vertex_field::Field;
use crate::rows::{Grid, Row};

/// Whether the start of a file is plainly a table: rows of one width, with points among them.
pub(super) fn is_table(opening: &str) -> bool {
    let whole_lines = opening.rsplit_once('\n').map_or(opening, |(lines, _)| lines);
    let mut rows = Grid::new(whole_lines).sample();
    rows.retain(|row| !row.is_comment());
    rows.iter().any(Row::looks_like_point) && rows.iter().all(|row| row.width() == rows[0].width())
}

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
