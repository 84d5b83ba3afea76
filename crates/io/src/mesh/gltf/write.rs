//! Writes a mesh as one primitive of glTF.

use bladesmith_cga::EuclideanVector;
use serde_json::json;

use super::{POINTS, TRIANGLES, to_linear};
use crate::glb::Glb;
use crate::mesh::{Mesh, MeshFormat};
use crate::{Output, Result};

pub(in crate::mesh) fn write(mesh: &Mesh, output: &Output, format: MeshFormat) -> Result<()> {
    if mesh.positions.is_empty() {
        return Err(output.error("glTF cannot hold a mesh with no vertices"));
    }
    let split = mesh.split_at_seams();
    let mesh = split.as_ref().unwrap_or(mesh);
    let origin = origin(&mesh.positions);
    let local = mesh.positions.iter().map(|position| [0, 1, 2].map(|k| position[k] - origin[k]));
    let mut glb = Glb::default();
    let mut attributes = json!({"POSITION": glb.attribute(&Vec::from_iter(local))});
    if let Some(normals) = mesh.normals() {
        let unit = |&normal: &[f64; 3]| {
            EuclideanVector::from_array(normal).direction().unwrap_or([0.0, 0.0, 1.0])
        };
        attributes["NORMAL"] = glb.attribute(&Vec::from_iter(normals.iter().map(unit))).into();
    }
    if let Some(uvs) = mesh.uvs() {
        // glTF counts from the top of a texture.
        let flipped = uvs.iter().map(|&[u, v]| [u, 1.0 - v]);
        attributes["TEXCOORD_0"] = glb.attribute(&Vec::from_iter(flipped)).into();
    }
    if let Some(colors) = mesh.colors() {
        let linear = |srgb: &[f64; 3]| srgb.map(to_linear);
        attributes["COLOR_0"] = glb.attribute(&Vec::from_iter(colors.iter().map(linear))).into();
    }
    let mut primitive = json!({"attributes": attributes, "material": 0, "mode": POINTS});
    let triangles = mesh.triangles();
    if !triangles.is_empty() {
        (primitive["mode"], primitive["indices"]) =
            (TRIANGLES.into(), glb.indices(triangles.as_flattened()).into());
    }
    let document = json!({
        "scene": 0,
        "scenes": [{"nodes": [0]}],
        "nodes": [{"mesh": 0, "translation": origin}],
        "meshes": [{"primitives": [primitive]}],
        "materials": [{"doubleSided": true, "pbrMetallicRoughness": {"metallicFactor": 0.0, "roughnessFactor": 0.5}}],
    });
    if format == MeshFormat::Glb {
        glb.write(document, output)
    } else {
        glb.write_text(document, output)
    }
}

/// Zero, or the first position if 32 bits would spend their digits on the way to it.
fn origin(positions: &[[f64; 3]]) -> [f64; 3] {
    let reach = |from: [f64; 3]| {
        let steps =
            positions.iter().flat_map(|position| [0, 1, 2].map(|k| (position[k] - from[k]).abs()));
        steps.fold(0.0, f64::max)
    };
    if reach([0.0; 3]) > 16.0 * reach(positions[0]) { positions[0] } else { [0.0; 3] }
}
