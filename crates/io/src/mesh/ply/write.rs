//! Writes PLY in any of its encodings.

use std::borrow::Cow;
use std::collections::HashSet;
use std::io::{self, Write};

use super::{CORNER_UVS, ENCODINGS, type_name};
use crate::error::quoted;
use crate::mesh::column::{Column, Data, NumberType};
use crate::mesh::vertex_field::Field;
use crate::mesh::{Encoding, Mesh, MeshFormat, span};
use crate::{Output, Result};

struct Table<'a> {
    name: &'a str,
    rows: usize,
    columns: Vec<Cow<'a, Column>>,
}

pub(in crate::mesh) fn write(
    mesh: &Mesh,
    output: &Output,
    encoding: Encoding,
    dropped: &mut Vec<String>,
) -> Result<()> {
    let encoding = match encoding {
        Encoding::Auto => mesh.encoding_in(MeshFormat::Ply).unwrap_or(Encoding::Binary),
        chosen => chosen,
    };
    let mut tables = vec![vertex_table(mesh, dropped)];
    tables.extend((!mesh.corners.is_empty()).then(|| face_table(mesh)));
    tables.extend(mesh.extras.ply_elements.iter().map(|element| Table {
        name: &element.name,
        rows: element.count,
        columns: element.columns.iter().map(Cow::Borrowed).collect(),
    }));
    output.write(|out| {
        out.write_all(&mesh.extras.charset.encode(&header(mesh, encoding, &tables)))?;
        tables.iter().try_for_each(|table| write_rows(table, encoding, out))
    })
}

fn vertex_table<'a>(mesh: &'a Mesh, dropped: &mut Vec<String>) -> Table<'a> {
    let fields = Field::ALL.iter().flat_map(|&field| mesh.field_columns(field));
    let mut columns: Vec<_> = fields.map(Cow::Owned).collect();
    for column in &mesh.extras.vertex_columns {
        match column.typed() {
            Some(typed) => columns.push(typed),
            None => dropped.push(format!("the text in column {}", quoted(&column.name))),
        }
    }
    Table { name: "vertex", rows: mesh.positions.len(), columns }
}

fn face_table(mesh: &Mesh) -> Table<'_> {
    let list = |name: &str, item_type, items, ends| {
        Cow::Owned(Column { name: name.to_owned(), data: Data::Lists { item_type, items, ends } })
    };
    let indices = mesh.corners.iter().map(|&vertex| f64::from(vertex)).collect();
    let mut columns =
        vec![list("vertex_indices", NumberType::I32, indices, mesh.face_ends.clone())];
    if mesh.uvs.is_some() && mesh.uvs().is_none() {
        let (mut items, mut ends) = (Vec::new(), Vec::new());
        for corners in mesh.face_ranges() {
            let uvs: Option<Vec<_>> = corners.map(|corner| mesh.corner_uv(corner)).collect();
            items.extend_from_slice(uvs.unwrap_or_default().as_flattened());
            ends.push(items.len());
        }
        // MeshLab, whose convention this is, reads the list only as `float`.
        columns.push(list(CORNER_UVS, NumberType::F32, items, ends));
    }
    columns.extend(mesh.extras.face_columns.iter().map(Cow::Borrowed));
    Table { name: "face", rows: mesh.face_ends.len(), columns }
}

fn length_type(column: &Column) -> NumberType {
    match &column.data {
        Data::Lists { ends, .. } if (0..ends.len()).any(|row| span(ends, row).len() > 255) => {
            NumberType::I32
        }
        _ => NumberType::U8,
    }
}

fn header(mesh: &Mesh, encoding: Encoding, tables: &[Table<'_>]) -> String {
    let mut lines = vec!["ply".to_owned()];
    let format = ENCODINGS.iter().filter(|entry| entry.1 == encoding);
    lines.extend(format.map(|(name, _)| format!("format {name} 1.0")));
    lines.extend(mesh.extras.ply_comments.iter().cloned());
    for table in tables {
        lines.push(format!("element {} {}", table.name, table.rows));
        let mut taken = HashSet::new();
        for (index, column) in table.columns.iter().enumerate() {
            // A table's headings may be empty, repeat, or have spaces; a property's name may not.
            let mut name = column.name.replace(|c: char| c.is_whitespace() || c.is_control(), "_");
            while name.is_empty() || !taken.insert(name.clone()) {
                name = format!("{name}_{}", index + 1);
            }
            lines.push(match &column.data {
                Data::Numbers(number_type, _) | Data::WideIntegers(number_type, _) => {
                    format!("property {} {name}", type_name(*number_type))
                }
                Data::Lists { item_type, .. } => {
                    let types = [length_type(column), *item_type].map(type_name).join(" ");
                    format!("property list {types} {name}")
                }
                Data::Text(_) => continue,
            });
        }
    }
    lines.join("\n") + "\nend_header\n"
}

fn write_rows(table: &Table<'_>, encoding: Encoding, out: &mut dyn Write) -> io::Result<()> {
    let length_types: Vec<_> = table.columns.iter().map(|column| length_type(column)).collect();
    let mut bytes = Vec::new();
    for row in 0..table.rows {
        bytes.clear();
        for (column, &length_type) in table.columns.iter().zip(&length_types) {
            let mut put = |number_type, value| put(&mut bytes, encoding, number_type, value);
            match &column.data {
                Data::Numbers(number_type, values) => put(*number_type, values[row])?,
                Data::WideIntegers(_, values) => match encoding {
                    Encoding::Text => write!(bytes, "{} ", values[row])?,
                    Encoding::BinaryBigEndian => bytes.extend((values[row] as u64).to_be_bytes()),
                    _ => bytes.extend((values[row] as u64).to_le_bytes()),
                },
                Data::Lists { item_type, items, ends } => {
                    let list = &items[span(ends, row)];
                    put(length_type, list.len() as f64)?;
                    list.iter().try_for_each(|&item| put(*item_type, item))?;
                }
                Data::Text(_) => {}
            }
        }
        if encoding == Encoding::Text {
            bytes.pop();
            bytes.push(b'\n');
        }
        out.write_all(&bytes)?;
    }
    Ok(())
}

fn put(
    row: &mut Vec<u8>,
    encoding: Encoding,
    number_type: NumberType,
    value: f64,
) -> io::Result<()> {
    if encoding == Encoding::Text {
        number_type.write_text(row, value)?;
        row.push(b' ');
        return Ok(());
    }
    let bits = match number_type {
        NumberType::F64 => value.to_bits(),
        NumberType::F32 => (value as f32).to_bits().into(),
        // The low bytes of a two's complement number are the same at any width.
        _ => value as i64 as u64,
    };
    let width = number_type.bytes();
    match encoding {
        Encoding::BinaryBigEndian => row.extend_from_slice(&bits.to_be_bytes()[8 - width..]),
        _ => row.extend_from_slice(&bits.to_le_bytes()[..width]),
    }
    Ok(())
}
