//! Chooses the coordinates of a table that has no columns called x, y and z.

use std::collections::HashMap;

use super::heading::{not_a_point, plain_names};
use crate::error::quoted;
use crate::mesh::vertex_field::Field;
use crate::rows::Row;
use crate::{Input, Place, Result, Warnings, limits, number};

/// The header, if there is one, and the three columns.
pub(super) fn guess_columns(
    input: &Input,
    rows: &[Row],
    first_point: usize,
    warnings: &mut Warnings,
) -> Result<(Option<usize>, Vec<usize>)> {
    let Some(point) = rows.get(first_point) else {
        let has_numbers = |row: &&Row| !row.is_comment() && !row.numeric_columns().is_empty();
        return Err(match rows.iter().find(has_numbers) {
            _ if rows.len() > limits::TITLE_ROWS
                && rows.iter().all(|row| row.numeric_columns().len() < 2) =>
            {
                input.too_large(Place::File, "rows above the first point", limits::TITLE_ROWS)
            }
            Some(row) => not_a_point(input, row),
            None => input.error(Place::File, "found no row with three numbers for x, y and z"),
        });
    };
    let (above, points) = (rows[..first_point].last(), &rows[first_point..]);
    Ok(match above.filter(|row| row.is_header_of(point)) {
        Some(header) => (Some(first_point - 1), under_header(input, header, points, warnings)?),
        None => (None, without_header(input, above, points, warnings)?),
    })
}

fn under_header(
    input: &Input,
    header: &Row,
    points: &[Row],
    warnings: &mut Warnings,
) -> Result<Vec<usize>> {
    const LABELS: [&str; 9] = ["", "id", "index", "n", "no", "nr", "point", "pt", "node"];
    let (names, place) = (plain_names(header), || Place::Line(header.line));
    let has = |axis: &&&str| names.iter().any(|name| name == **axis);
    if let [missing] = ["x", "y", "z"].iter().filter(|axis| !has(axis)).collect::<Vec<_>>()[..] {
        return Err(input.error(place(), format!("no column is named `{missing}`")));
    }
    let mut columns = mostly_numbers(points, header.width());
    let is_id = |column: usize| LABELS.contains(&&*names[column]) || counts_rows(points, column);
    if let Some((x, y, z)) = by_axis_letter(&names, &columns[..3]) {
        let [x_name, y_name] = [x, y].map(|column| quoted(header.cell(column)));
        let cause = format!("{x_name} and {y_name} have no column for z beside them");
        columns = vec![x, y, z.ok_or_else(|| input.error(place(), cause))?];
    } else if columns.len() > 3 && is_id(columns[0]) {
        columns.remove(0);
    }
    columns.truncate(3);
    let chosen: Vec<String> = columns.iter().map(|&column| quoted(header.cell(column))).collect();
    let message = format!("no columns are named x, y and z; using {}", chosen.join(", "));
    warnings.push(input.name(), place(), message);
    Ok(columns)
}

fn without_header(
    input: &Input,
    above: Option<&Row>,
    points: &[Row],
    warnings: &mut Warnings,
) -> Result<Vec<usize>> {
    let (point, mut columns) = (&points[0], points[0].numeric_columns());
    if columns.len() > 3 && counts_rows(points, columns[0]) {
        let message = "the first column counts the rows, but is taken for x; \
            if it is an id, add a header such as `id x y z`";
        warnings.push(input.name(), Place::Line(point.line), message);
    }
    if let Some(row) = above.filter(|row| columns.len() > 3 && row.is_comment())
        && Field::Position.find(&plain_names(row)).is_some()
    {
        let message =
            "this comment does not name every column; the first three are taken for x, y and z";
        warnings.push(input.name(), Place::Line(row.line), message);
    }
    columns.truncate(3);
    // A word among the coordinates, or where the next row has its x, is a damaged number and not
    // a label to step over.
    let next = points[1..].iter().find(|row| row.looks_like_point());
    let starts_late = next.is_some_and(|row| row.numeric_columns()[0] < columns[0]);
    if starts_late || columns[2] != columns[0] + 2 {
        return Err(not_a_point(input, point));
    }
    Ok(columns)
}

/// The columns that hold a number in the first row or in at least half of all, so that one damaged
/// cell does not change which are taken.
fn mostly_numbers(rows: &[Row], width: usize) -> Vec<usize> {
    let points: Vec<&Row> = rows.iter().filter(|row| !row.is_comment()).collect();
    let is_number = |row: &Row, column| number::parse(row.cell(column)).is_some();
    let count = |column| points.iter().filter(|row| is_number(row, column)).count();
    (0..width).filter(|&c| is_number(&rows[0], c) || 2 * count(c) >= points.len()).collect()
}

/// The first columns whose names differ only in the axis, as `POINT_X` and `POINT_Y` do. A set
/// without its own z counts only among the `leading` columns; later it may be a pixel.
fn by_axis_letter(names: &[String], leading: &[usize]) -> Option<(usize, usize, Option<usize>)> {
    const OTHER_VECTORS: [&str; 12] =
        ["n", "normal", "v", "vel", "velocity", "a", "acc", "f", "force", "d", "r", "rot"];
    const HEIGHTS: [&str; 5] = ["z", "elevation", "elev", "height", "altitude"];
    const LONGEST_NAME: usize = 64;
    let column_of: HashMap<&str, usize> =
        names.iter().enumerate().rev().map(|(column, name)| (name.as_str(), column)).collect();
    let around_x = names.iter().filter(|name| name.len() <= LONGEST_NAME).flat_map(|name| {
        name.match_indices('x').map(move |(at, _)| (&name[..at], &name[at + 1..]))
    });
    around_x
        .filter(|(before, after)| !OTHER_VECTORS.contains(&format!("{before}{after}").as_str()))
        .filter_map(|(before, after)| {
            let column = |axis| column_of.get(format!("{before}{axis}{after}").as_str()).copied();
            let (x, y, z) = (column('x')?, column('y')?, column('z'));
            let height = || HEIGHTS.iter().find_map(|name| column_of.get(name).copied());
            (z.is_some() || leading.contains(&x)).then(|| (x, y, z.or_else(height)))
        })
        .min_by_key(|set| set.2.is_none())
}

/// Whether a column goes up by one from each row to the next.
fn counts_rows(rows: &[Row], column: usize) -> bool {
    let points = rows.iter().filter(|row| row.looks_like_point());
    let numbers: Option<Vec<u32>> = points.map(|row| row.cell(column).parse().ok()).collect();
    numbers.is_some_and(|numbers| {
        numbers.len() > 1 && numbers.is_sorted_by(|a, b| a.checked_add(1) == Some(*b))
    })
}
