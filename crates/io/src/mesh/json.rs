//! A mesh as JSON, which is how one goes to standard output.

use super::{Encoding, Mesh, MeshFormat};
use crate::json::{Document, Node, Value};
use crate::{Input, Result, Warnings};

impl Mesh {
    pub(crate) fn from_json(
        document: &Document,
        input: &Input,
        warnings: &mut Warnings,
    ) -> Result<Self> {
        let root = document.root(&["vertices", "faces", "normals", "uvs", "colors"], warnings)?;
        let at = |node: Node<'_>, mesh: Result<Self>| {
            mesh.map_err(|error| node.error(error.to_string()))
        };
        let vertices = root.required("vertices")?;
        let mut mesh = at(vertices, Self::new(vertices.list(Node::numbers)?))?;
        if let Some(node) = root.optional("faces") {
            let faces = node.list(|face| face.list(|index| Ok(index.count()? as u32)))?;
            mesh = at(node, mesh.with_faces(faces))?;
        }
        if let Some(node) = root.optional("normals") {
            mesh = at(node, mesh.with_normals(node.list(Node::numbers)?))?;
        }
        if let Some(node) = root.optional("uvs") {
            mesh = at(node, mesh.with_uvs(node.list(Node::numbers)?))?;
        }
        if let Some(node) = root.optional("colors") {
            mesh = at(node, mesh.with_colors(node.list(Node::numbers)?))?;
        }
        mesh.found_in(input, MeshFormat::Json, Encoding::Text)
    }
}

pub(super) fn to_json(mesh: &Mesh) -> Value {
    let entries = [
        ("vertices", Some(mesh.positions().into())),
        ("faces", Some(mesh.faces().collect())),
        ("normals", mesh.normals().as_deref().map(Value::from)),
        ("uvs", mesh.uvs().as_deref().map(Value::from)),
        ("colors", mesh.colors().map(Value::from)),
    ];
    Value::object(entries.into_iter().filter_map(|(key, value)| Some((key, value?))))
}
