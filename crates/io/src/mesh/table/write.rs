//! Writes a table of points.

use std::borrow::Cow;
use std::collections::HashMap;

use super::fixed::Fixed;
use super::{Layout, Role};
use crate::error::quoted;
use crate::mesh::column::{Column, Data};
use crate::mesh::vertex_field::Field;
use crate::mesh::{Mesh, MeshFormat};
use crate::{Output, Place, Result, Warnings, number};

pub(in crate::mesh) fn write(
    mesh: &Mesh,
    output: &Output,
    format: MeshFormat,
    dropped: &mut Vec<String>,
    warnings: &mut Warnings,
) -> Result<()> {
    let fixed = Fixed::of(&output.extension());
    let layout = mesh.extras.table_layout.as_ref();
    // The layout, if the output is of the kind that it was read from.
    let own_layout =
        layout.filter(|layout| layout.fixed == fixed && mesh.encoding_in(format).is_some());
    let ordered = || {
        let keeps_order = format != MeshFormat::Xyz || own_layout.is_some();
        ordered_columns(mesh, layout.filter(|_| keeps_order))
    };
    let is_as_read = own_layout.is_some_and(|layout| layout.columns.len() == ordered().len());
    if let Some(fixed) = fixed.filter(|_| !is_as_read) {
        let (columns, warning) = fixed.columns(mesh, dropped);
        write_rows(mesh, &columns, false, format, output)?;
        warning.into_iter().for_each(|text| warnings.push(output.name(), Place::File, text));
        return Ok(());
    }

    let is_xyz = format == MeshFormat::Xyz;
    let mut columns = ordered();
    columns.retain(|(_, column)| {
        let breaks_row = |cell: &str| {
            cell.is_empty()
                || cell == "#"
                || cell.contains(|c: char| c.is_whitespace() || "\",;|".contains(c))
        };
        let fits = match &column.data {
            Data::Numbers(..) | Data::WideIntegers(..) => true,
            Data::Text(cells) => !is_xyz || !cells.iter().any(breaks_row),
            Data::Lists { .. } => false,
        };
        dropped.extend((!fits).then(|| format!("column {}", quoted(&column.name))));
        fits
    });
    let has_header = match own_layout {
        Some(layout) => layout.has_header,
        // XYZ readers take three columns for a position and six for a position and a normal.
        None => {
            let is_implied =
                |role: &Role| matches!(role, Role::Part(Field::Position | Field::Normal, _));
            !is_xyz || !columns.iter().all(|(role, _)| is_implied(role))
        }
    };
    let columns: Vec<_> = columns.into_iter().map(|(_, column)| column).collect();
    write_rows(mesh, &columns, has_header, format, output)
}

fn write_rows(
    mesh: &Mesh,
    columns: &[Cow<'_, Column>],
    has_header: bool,
    format: MeshFormat,
    output: &Output,
) -> Result<()> {
    let is_xyz = format == MeshFormat::Xyz;
    let mut builder = csv::WriterBuilder::new();
    match format {
        MeshFormat::Xyz => builder.delimiter(b' ').quote_style(csv::QuoteStyle::Never),
        MeshFormat::Tsv => builder.delimiter(b'\t'),
        _ => &mut builder,
    };
    let charset = mesh.extras.charset;
    output.write(|out| {
        if Fixed::of(&output.extension()) == Some(Fixed::Pts) {
            writeln!(out, "{}", mesh.positions.len())?;
        }
        if has_header && is_xyz {
            out.write_all(b"# ")?;
        }
        let mut writer = builder.from_writer(out);
        if has_header {
            let names = columns.iter().map(|column| heading(&column.name, is_xyz));
            writer
                .write_record(names.map(|name| charset.encode(&name).into_owned()))
                .map_err(io_error)?;
        }
        let mut digits = Vec::new();
        for row in 0..mesh.positions.len() {
            for column in columns {
                match &column.data {
                    Data::Numbers(number_type, values) => {
                        digits.clear();
                        number_type.write_text(&mut digits, values[row])?;
                        writer.write_field(&digits)
                    }
                    Data::WideIntegers(_, values) => writer.write_field(values[row].to_string()),
                    Data::Text(cells) => writer.write_field(charset.encode(&inert(cells.get(row)))),
                    Data::Lists { .. } => Ok(()),
                }
                .map_err(io_error)?;
            }
            writer.write_record(None::<&[u8]>).map_err(io_error)?;
        }
        writer.flush()
    })
}

/// Keeps the kind of the error, so that a closed pipe is still known for one.
fn io_error(error: csv::Error) -> std::io::Error {
    match error.kind() {
        csv::ErrorKind::Io(cause) => std::io::Error::new(cause.kind(), error),
        _ => error.into(),
    }
}

/// The columns under the headings and in the order of the `layout`, or else in the usual order, by
/// which the readers of XYZ go.
fn ordered_columns<'a>(mesh: &'a Mesh, layout: Option<&Layout>) -> Vec<(Role, Cow<'a, Column>)> {
    let mut columns = Vec::new();
    for field in Field::ALL {
        let parts = mesh.field_columns(field).into_iter().enumerate();
        columns.extend(
            parts.map(|(part, column)| (Role::Part(field, part), Cow::<Column>::Owned(column))),
        );
    }
    let extras = mesh.extras.vertex_columns.iter().enumerate();
    columns.extend(extras.map(|(index, column)| (Role::Extra(index), Cow::Borrowed(column))));
    if let Some(layout) = layout {
        let places: HashMap<_, _> = layout.columns.iter().map(|(role, _)| role).zip(0..).collect();
        let place = |role: &Role| places.get(role).copied();
        columns.sort_by_cached_key(|(role, _)| place(role).unwrap_or(usize::MAX));
        for (role, column) in &mut columns {
            if let (Role::Part(..), Some(place)) = (*role, place(role)) {
                column.to_mut().name.clone_from(&layout.columns[place].1);
            }
        }
    }
    columns
}

fn heading(name: &str, is_xyz: bool) -> String {
    match (is_xyz, name) {
        (false, _) => inert(name).into_owned(),
        (true, "" | "#") => "_".to_owned(),
        (true, _) => name.replace(char::is_whitespace, "_"),
    }
}

/// Puts an apostrophe before text that a spreadsheet would run as a formula.
fn inert(text: &str) -> Cow<'_, str> {
    if text.len() > 1 && text.starts_with(['=', '+', '-', '@']) && number::parse(text).is_none() {
        format!("'{text}").into()
    } else {
        text.into()
    }
}
