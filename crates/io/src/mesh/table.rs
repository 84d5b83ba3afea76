//! Points in columns: XYZ, CSV and their relatives. One reader takes them all, since the
//! extension says little about the separator.
//!
//! The `csv` crate splits quoted rows and writes every row. It must be told the separator and has
//! no notion of runs of spaces, of titles or of decimal commas, so finding those is done here.

mod classify;
mod fixed;
mod guess;
mod heading;
mod read;
mod write;

pub(super) use read::read;
pub(super) use write::write;

use self::fixed::Fixed;
use super::vertex_field::Field;
use crate::rows::{Grid, Row};

/// Whether the start of a file is plainly a table: after any title, points of one width.
pub(super) fn is_table(opening: &str) -> bool {
    let mut rows = Grid::new(opening).sample();
    rows.retain(|row| !row.is_comment());
    let Some(first) = rows.iter().position(Row::looks_like_point) else { return false };
    // The last row may be cut short.
    rows[first..rows.len() - 1].iter().all(|row| row.width() == rows[first].width())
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
    /// The extension that said what the columns are.
    fixed: Option<Fixed>,
}
