//! A mesh as JSON, which is how one goes to standard output.

use super::flaws::Flaws;
use super::vertex_field::{Field, rescale_colors};
use super::{Attribute, Encoding, Mesh, MeshFormat, gltf};
use crate::json::{Document, Node, Value};
use crate::{Input, Place, Result, Warnings};

/// Whether a JSON file is a mesh, given the keys that would make it something else.
pub(crate) fn is_json_mesh(document: &Document, other_keys: &[&str]) -> bool {
    let has = |key: &&str| document.top().optional(key).is_some();
    (has(&"vertices") || gltf::is_gltf(document)) && !other_keys.iter().any(has)
}

impl Mesh {
    pub(crate) fn from_json(
        document: &Document,
        input: &Input,
        warnings: &mut Warnings,
    ) -> Result<Self> {
        if gltf::is_gltf(document) {
            let mesh = gltf::from_document(document, None, input, warnings)?;
            return mesh.found_in(input, MeshFormat::Gltf, Encoding::Text);
        }
        let root = document.root(&["vertices", "faces", "normals", "uvs", "colors"], warnings)?;
        let (mut mesh, mut flaws) = (Self::from_node(root, warnings)?, Flaws::default());
        let count = mesh.positions.len();
        mesh.normals =
            values(root, "normals", Field::Normal, count, &mut flaws).map(Attribute::per_vertex);
        mesh.uvs = values(root, "uvs", Field::Uv, count, &mut flaws).map(Attribute::per_vertex);
        mesh.colors = values(root, "colors", Field::Color, count, &mut flaws);
        mesh.colors.iter_mut().for_each(|colors| rescale_colors(colors));
        flaws.settle(&mut mesh, input, warnings)?;
        mesh.found_in(input, MeshFormat::Json, Encoding::Text)
    }

    /// The `vertices` and `faces` of an object.
    pub(crate) fn from_node(node: Node<'_>, warnings: &mut Warnings) -> Result<Self> {
        let vertices = node.required("vertices")?;
        let cloud = Self::new(vertices.list(Node::numbers)?);
        let cloud = cloud.map_err(|error| vertices.error(error.to_string()))?;
        let Some(list) = node.optional("faces") else { return Ok(cloud) };
        let mut faces = list.list(|face| face.list(|index| Ok(index.count()? as u32)))?;
        let short = faces.iter().position(|face| face.len() < 3);
        if let Some(first) = short.filter(|_| faces.iter().any(|face| face.len() >= 3)) {
            let all = faces.len();
            faces.retain(|face| face.len() >= 3);
            let message = super::flaws::short_faces(all - faces.len(), all);
            list.items()?.nth(first).unwrap_or(list).warn(message, warnings);
        }
        cloud.with_faces(faces).map_err(|error| list.error(error.to_string()))
    }
}

/// The attribute under `key`, unless it is absent or flawed.
fn values<const N: usize>(
    root: Node<'_>,
    key: &str,
    field: Field,
    vertices: usize,
    flaws: &mut Flaws,
) -> Option<Vec<[f64; N]>> {
    let node = root.optional(key)?;
    let (place, cause): (Place, _) = match node.list(Node::numbers) {
        Ok(values) if values.len() == vertices => return Some(values),
        Ok(values) => (node.place(), format!("there are {} for {vertices} vertices", values.len())),
        Err(error) => (error.place().clone(), error.message().to_owned()),
    };
    flaws.spoil(field, place, cause);
    None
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
