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

/// Whether the start of a file is plainly a table: after any title, points of one width.
pub(super) fn is_table(opening: &str) -> bool {
    let mut rows = Grid::new(opening).sample();
    rows.retain(|row| !row.is_comment());
    // The counts at the top of an OFF mesh would pass for a point.
    let is_off = rows.first().is_some_and(|row| row.cell(0).ends_with("OFF"));
    let Some(first) = rows.iter().position(Row::looks_like_point) else { return false };
    // The last row may be cut short.
    !is_off && rows[first..rows.len() - 1].iter().all(|row| row.width() == rows[first].width())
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
