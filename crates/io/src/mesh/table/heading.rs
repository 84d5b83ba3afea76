//! Works out where a table's points start and which columns hold them.

use super::guess::guess_columns;
use crate::error::quoted;
use crate::mesh::vertex_field::Field;
use crate::rows::{COMMENT_MARKS, Grid, Row, plain_name};
use crate::{Columns, Input, Place, Result, Warnings, number};

pub(super) struct Heading {
    /// The line of the first point.
    pub first_line: usize,
    pub width: usize,
    pub names: Option<Vec<String>>,
    /// The columns of x, y and z.
    pub position: Vec<usize>,
    /// A count that stands alone above the points, and its line.
    pub stated_count: Option<(usize, usize)>,
}

pub(super) fn plain_names(row: &Row) -> Vec<String> {
    row.cells().map(plain_name).collect()
}

/// The first row of numbers, past any title that has numbers of its own, such as a date.
fn first_point(rows: &[Row]) -> usize {
    let point_from =
        |start| (start..rows.len()).find(|&k| rows[k].looks_like_point()).unwrap_or(rows.len());
    let is_header =
        |row: &Row| !row.is_comment() && Field::Position.find(&plain_names(row)).is_some();
    let is_plain_point = |row: &Row| row.looks_like_point() && row.word_count() == 0;
    if let Some(header) = rows.iter().take_while(|row| !is_plain_point(row)).position(is_header) {
        return point_from(header);
    }
    let (first, second) = (point_from(0), point_from(point_from(0) + 1));
    let is_title = rows.get(second).is_some_and(|next| {
        rows[first].width() != next.width() && rows[first].word_count() >= next.word_count() + 2
    });
    if is_title { second } else { first }
}

pub(super) fn find(input: &Input, grid: &Grid<'_>, warnings: &mut Warnings) -> Result<Heading> {
    let rows = &grid.sample()[..];
    let first_point = first_point(rows);
    if first_point == rows.len() {
        // The sample may have stopped at a row that cannot be split, which is then the cause.
        let (mut all, mut row) = (grid.rows(), Row::default());
        while all.read(&mut row).map_err(|fault| fault.in_file(input))? {}
    }
    // A comment is a header only if it fits the data, since it may be prose that names the axes.
    let fits = |row: &Row| rows.get(first_point).is_some_and(|point| point.width() == row.width());
    let named = rows[..first_point].iter().enumerate().rev().find_map(|(index, row)| {
        let position = Field::Position.find(&plain_names(row))?;
        (!row.is_comment() || fits(row)).then_some((index, position))
    });

    let (header, start, position) = match (input.columns(), named) {
        (Some(columns), _) => under_given_names(input, columns, rows, first_point)?,
        (None, Some((header, position))) => {
            // Units or a rule may stand under the headings.
            let has_no_digit = |row: &Row| {
                let is_word = |cell: &str| {
                    !cell.contains(|c: char| c.is_ascii_digit() || c == '#')
                        && number::parse(cell).is_none()
                };
                position.iter().all(|&column| is_word(row.cell(column)))
            };
            let is_data =
                |row: &Row| !row.is_comment() && !has_no_digit(row) && row.count().is_none();
            let start = (header + 1..rows.len()).find(|&index| is_data(&rows[index]));
            let no_points =
                || input.error(Place::Line(rows[header].line), "no points follow the header");
            (Some(header), start.ok_or_else(no_points)?, position)
        }
        (None, None) => {
            let (header, position) = guess_columns(input, rows, first_point, warnings)?;
            (header, first_point, position)
        }
    };

    let mut stated_count = None;
    for (index, row) in rows[..start].iter().enumerate() {
        if row.is_comment() || Some(index) == header {
            continue;
        }
        let (words, filled) = (row.word_count(), row.cells().filter(|c| !c.is_empty()).count());
        // One word among numbers is a damaged value, and so are more if the row has a point's width.
        let is_damaged_point = filled >= words + 2
            && (words <= 1 || row.width() == rows[start].width() && 2 * words < filled);
        // Above a header, a lone number is more likely a title.
        if let Some(count) = row.count().filter(|_| header < Some(index)) {
            stated_count = Some((count, row.line));
        } else if header.is_none() && is_damaged_point {
            return Err(not_a_point(input, row));
        } else {
            let message =
                format!("skipped {}, which stands above the points", quoted(&row.joined()));
            warnings.push(input.name(), Place::Line(row.line), message);
        }
    }
    let mut names = header.map(|header| header_names(&rows[header]));
    let mut width = names.as_ref().map_or(rows[start].width(), Vec::len);
    if let Some(given) = input.columns().map(Columns::names) {
        let found = rows[start].len().max(width);
        if given.len() > found {
            let cause = format!("{} columns are named, but this row has {found}", given.len());
            return Err(input.error(Place::Line(rows[start].line), cause));
        }
        width = width.max(given.len());
        let name = |column: usize| {
            let own = names.as_ref().and_then(|names| names.get(column));
            let given = given.get(column).filter(|name| !name.is_empty());
            // The file's own heading may not claim a field against the caller's word.
            given
                .or(own.filter(|name| !Field::claims(name)))
                .cloned()
                .unwrap_or_else(|| numbered(column))
        };
        names = Some((0..width).map(name).collect());
    }
    Ok(Heading { first_line: rows[start].line, width, names, position, stated_count })
}

/// What a column with no name is called.
pub(super) fn numbered(column: usize) -> String {
    format!("column_{}", column + 1)
}

/// The header that the caller's names replace, the first point, and the columns of the position.
fn under_given_names(
    input: &Input,
    columns: &Columns,
    rows: &[Row],
    first_point: usize,
) -> Result<(Option<usize>, usize, Vec<usize>)> {
    let position = Field::Position.find(&columns.plain_names()).unwrap_or_default();
    // Among many words, only the names tell that a row is a point.
    let is_point = |row: &Row| {
        !row.is_comment()
            && !row.is_numbering()
            && position.iter().all(|&column| number::parse(row.cell(column)).is_some())
            && rows.get(first_point).is_none_or(|point| point.width() == row.width())
    };
    let start = rows[..first_point].iter().position(is_point).unwrap_or(first_point);
    let Some(point) = rows.get(start) else {
        return Err(input.error(Place::File, "found no row with numbers for x, y and z"));
    };
    Ok((start.checked_sub(1).filter(|&above| rows[above].is_header_of(point)), start, position))
}

fn header_names(row: &Row) -> Vec<String> {
    let mut names: Vec<String> = row.cells().take(row.width()).map(str::to_owned).collect();
    if row.is_comment() {
        names[0] = names[0].trim_start_matches(COMMENT_MARKS).trim_start().to_owned();
    }
    // A quote after a space is part of the cell, as far as CSV goes.
    names.iter().map(|name| name.trim_matches('"').to_owned()).collect()
}

pub(super) fn not_a_point(input: &Input, row: &Row) -> crate::Error {
    let mut cause =
        format!("expected three numbers for x, y and z, found {}", quoted(&row.joined()));
    if let Some(cell) = row.cells().take(row.width()).find(|cell| number::parse(cell).is_none()) {
        cause = format!("{cause}: {}", number::not_a_number(cell));
    }
    input.error(Place::Line(row.line), cause)
}
