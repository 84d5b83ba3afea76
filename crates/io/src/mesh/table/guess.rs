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
    let mut columns = point.numeric_columns();
    let header = first_point.checked_sub(1).filter(|&above| {
        let row = &rows[above];
        !row.is_comment()
            && (point.width()..=point.len()).contains(&row.width())
            && (row.numeric_columns().is_empty() || row.is_numbering())
    });
    if let Some(header) = header {
        // One damaged cell in the first row must not change which columns are taken.
        columns = mostly_numbers(&rows[first_point..], rows[header].width(), &columns);
    }
    let starts_with_count = columns.len() > 3 && counts_rows(&rows[first_point..], columns[0]);
    if let Some(row) = header.map(|header| &rows[header]) {
        let names = plain_names(row);
        let has = |axis: &&&str| names.iter().any(|name| name == **axis);
        if let [missing] = ["x", "y", "z"].iter().filter(|axis| !has(axis)).collect::<Vec<_>>()[..]
        {
            return Err(
                input.error(Place::Line(row.line), format!("no column is named `{missing}`"))
            );
        }
        const LABELS: [&str; 9] = ["", "id", "index", "n", "no", "nr", "point", "pt", "node"];
        let is_label = names.get(columns[0]).is_some_and(|name| LABELS.contains(&name.as_str()));
        if let Some((x, y, z)) = by_axis_letter(&names, &columns[..3]) {
            let [x_name, y_name] = [x, y].map(|column| quoted(row.cell(column)));
            let cause = format!("{x_name} and {y_name} have no column for z beside them");
            columns = vec![x, y, z.ok_or_else(|| input.error(Place::Line(row.line), cause))?];
        } else if starts_with_count || (is_label && columns.len() > 3) {
            columns.remove(0);
        }
        let chosen: Vec<String> = columns[..3].iter().map(|&c| quoted(row.cell(c))).collect();
        let message = format!("no columns are named x, y and z; using {}", chosen.join(", "));
        warnings.push(input.name(), Place::Line(row.line), message);
    } else if starts_with_count {
        let message = "the first column counts the rows, but is taken for x; \
            if it is an id, add a header such as `id x y z`";
        warnings.push(input.name(), Place::Line(point.line), message);
    }
    if let Some(row) = rows[..first_point].last().filter(|_| columns.len() > 3)
        && row.is_comment()
        && Field::Position.find(&plain_names(row)).is_some()
    {
        let message =
            "this comment does not name every column; the first three are taken for x, y and z";
        warnings.push(input.name(), Place::Line(row.line), message);
    }
    columns.truncate(3);
    // A word among the coordinates, or where the next row has its x, is a damaged number and not
    // a label to step over.
    let next = rows[first_point + 1..].iter().find(|row| row.looks_like_point());
    let starts_late = next.is_some_and(|row| row.numeric_columns()[0] < columns[0]);
    if header.is_none() && (starts_late || columns[2] != columns[0] + 2) {
        return Err(not_a_point(input, point));
    }
    Ok((header, columns))
}

/// The columns that hold a number in the first row, or in at least half of all.
fn mostly_numbers(rows: &[Row], width: usize, in_first: &[usize]) -> Vec<usize> {
    let points = || rows.iter().filter(|row| !row.is_comment());
    let count = |column| points().filter(|row| number::parse(row.cell(column)).is_some()).count();
    (0..width)
        .filter(|&c| in_first.binary_search(&c).is_ok() || 2 * count(c) >= points().count())
        .collect()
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
