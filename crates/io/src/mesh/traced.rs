//! To and from the meshes of the ray tracer.

use std::collections::HashMap;

use bladesmith_raytrace::{Color, Error, TriangleMesh};

use super::Mesh;
use crate::Result;

impl TryFrom<&TriangleMesh> for Mesh {
    type Error = crate::Error;

    fn try_from(source: &TriangleMesh) -> Result<Self> {
        let mut mesh = Self::new(source.positions().to_vec())?.with_faces(source.triangles())?;
        if let Some(normals) = source.normals() {
            mesh = mesh.with_normals(normals.to_vec())?;
        }
        if let Some(uvs) = source.uvs() {
            mesh = mesh.with_uvs(uvs.to_vec())?;
        }
        match source.colors() {
            Some(colors) => mesh.with_colors(colors.iter().map(|color| color.to_srgb()).collect()),
            None => Ok(mesh),
        }
    }
}

impl TryFrom<&Mesh> for TriangleMesh {
    type Error = Error;

    fn try_from(source: &Mesh) -> Result<Self, Error> {
        let (mut vertices, mut triangles) =
            (Vec::from_iter(0..source.positions.len()), source.triangles());
        let mut normals = source.normals().map(|normals| normals.into_owned());
        if normals.is_none() && source.normals.is_some() {
            // A vertex on a crease is split, once for each of its normals.
            let (mut seen, mut split) = (HashMap::new(), Vec::new());
            vertices.clear();
            let mut vertex = |corner: usize| {
                let (vertex, normal) =
                    (source.corners[corner], source.corner_normal(corner).unwrap_or_default());
                *seen.entry((vertex, normal.map(f64::to_bits))).or_insert_with(|| {
                    vertices.push(vertex as usize);
                    split.push(normal);
                    split.len() as u32 - 1
                })
            };
            triangles = source
                .corner_triangles()
                .into_iter()
                .map(|corners| corners.map(&mut vertex))
                .collect();
            normals = Some(split);
        }
        let mut mesh =
            Self::new(vertices.iter().map(|&k| source.positions[k]).collect(), triangles)?;
        if let Some(normals) = normals {
            mesh = mesh.with_normals(normals)?;
        }
        let Some(colors) = source.colors() else { return Ok(mesh) };
        let color = |&k: &usize| Color::new(colors[k].map(|channel| channel.clamp(0.0, 1.0)));
        mesh.with_colors(vertices.iter().map(color).collect::<Result<_, _>>()?)
    }
}
