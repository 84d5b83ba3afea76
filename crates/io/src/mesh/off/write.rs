//! Writes OFF.

use super::PREFIXES;
use crate::mesh::Mesh;
use crate::mesh::column::{Data, NumberType};
use crate::mesh::vertex_field::Field;
use crate::{Output, Result};

/// Red, green and blue for each face, if the faces have them as bytes.
pub(in crate::mesh) fn face_colors(mesh: &Mesh) -> Option<Vec<&[f64]>> {
    let channel = |name: &&str| match &mesh
        .extras
        .face_columns
        .iter()
        .find(|column| column.name == *name)?
        .data
    {
        Data::Numbers(NumberType::U8, values) => Some(&values[..]),
        _ => None,
    };
    Field::Color.names().iter().map(channel).collect()
}

pub(in crate::mesh) fn write(mesh: &Mesh, output: &Output) -> Result<()> {
    let fields = [
        (Field::Position, mesh.field_columns(Field::Position)),
        (Field::Normal, mesh.field_columns(Field::Normal)),
        (Field::Color, mesh.color_columns(NumberType::U8)),
        (Field::Uv, mesh.field_columns(Field::Uv)),
    ];
    let fields: Vec<_> = fields.iter().filter(|(_, columns)| !columns.is_empty()).collect();
    let has = |prefix: &&(_, Field)| fields.iter().any(|(field, _)| *field == prefix.1);
    let prefixes: String = PREFIXES.iter().filter(has).map(|prefix| prefix.0).collect();
    let face_colors = face_colors(mesh).unwrap_or_default();
    output.write(|out| {
        writeln!(out, "{prefixes}OFF\n{} {} 0", mesh.positions.len(), mesh.face_ends.len())?;
        for vertex in 0..mesh.positions.len() {
            let mut space = "";
            for (field, columns) in &fields {
                for column in columns {
                    if let Data::Numbers(number_type, values) = &column.data {
                        out.write_all(std::mem::replace(&mut space, " ").as_bytes())?;
                        number_type.write_text(out, values[vertex])?;
                    }
                }
                // The colour of a vertex has an opacity.
                out.write_all(if *field == Field::Color { b" 255" } else { b"" })?;
            }
            writeln!(out)?;
        }
        for (face, vertices) in mesh.faces().enumerate() {
            write!(out, "{}", vertices.len())?;
            vertices.iter().try_for_each(|vertex| write!(out, " {vertex}"))?;
            face_colors.iter().try_for_each(|channel| write!(out, " {}", channel[face]))?;
            writeln!(out)?;
        }
        Ok(())
    })
}
