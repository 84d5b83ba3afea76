//! Writes OBJ.

use std::io::{self, Write};

use super::{Statement, StatementKind, continued};
use crate::error::quoted;
use crate::mesh::Mesh;
use crate::{Output, Place, Result, Warnings, number};

pub(in crate::mesh) fn write(mesh: &Mesh, output: &Output, warnings: &mut Warnings) -> Result<()> {
    let (material_files, statements): (Vec<_>, Vec<_>) =
        mesh.extras.statements.iter().partition(|s| s.kind == StatementKind::MaterialFile);
    output.write(|out| {
        material_files.iter().try_for_each(|statement| write_statement(mesh, statement, out))?;
        write_vertices(mesh, out)?;
        let mut statements = statements.into_iter().peekable();
        for (face, corners) in mesh.face_ranges().enumerate() {
            while let Some(statement) = statements.next_if(|next| next.next_face <= face) {
                write_statement(mesh, statement, out)?;
            }
            out.write_all(b"f")?;
            corners.into_iter().try_for_each(|corner| write_corner(mesh, corner, out))?;
            out.write_all(b"\n")?;
        }
        statements.try_for_each(|statement| write_statement(mesh, statement, out))
    })?;
    for Statement { arguments: name, .. } in material_files {
        let is_beside =
            |file: &std::path::Path| file.parent().is_some_and(|f| f.join(name).is_file());
        if is_beside(&mesh.extras.file) && !is_beside(output.name()) {
            let message = format!("copy {} and its textures next to this file", quoted(name));
            warnings.push(output.name(), Place::File, message);
        }
    }
    Ok(())
}

fn write_statement(mesh: &Mesh, statement: &Statement, out: &mut dyn Write) -> io::Result<()> {
    // A final backslash, which the name of an STL solid may have, would swallow the next line.
    let mut arguments = statement.arguments.trim_end();
    while let Some(start) = continued(arguments) {
        arguments = start.trim_end();
    }
    let line = format!("{} {arguments}", statement.kind.keyword());
    out.write_all(&mesh.extras.charset.encode(line.trim_end()))?;
    out.write_all(b"\n")
}

fn write_vertices(mesh: &Mesh, out: &mut dyn Write) -> io::Result<()> {
    for (vertex, &position) in mesh.positions.iter().enumerate() {
        match &mesh.colors {
            Some(colors) => number::write_line(out, "v", [position, colors[vertex]].as_flattened()),
            None => number::write_line(out, "v", &position),
        }?;
    }
    let mut uvs = mesh.uvs.iter().flat_map(|uvs| &uvs.values);
    uvs.try_for_each(|uv| number::write_line(out, "vt", uv))?;
    let mut normals = mesh.normals.iter().flat_map(|normals| &normals.values);
    normals.try_for_each(|normal| number::write_line(out, "vn", normal))
}

fn write_corner(mesh: &Mesh, corner: usize, out: &mut dyn Write) -> io::Result<()> {
    write!(out, " {}", mesh.corners[corner] + 1)?;
    let uv = mesh.uvs.as_ref().and_then(|uvs| uvs.index_at(mesh, corner));
    let normal = mesh.normals.as_ref().and_then(|normals| normals.index_at(mesh, corner));
    match (uv, normal) {
        (None, None) => Ok(()),
        (Some(uv), None) => write!(out, "/{}", uv + 1),
        (None, Some(normal)) => write!(out, "//{}", normal + 1),
        (Some(uv), Some(normal)) => write!(out, "/{}/{}", uv + 1, normal + 1),
    }
}
