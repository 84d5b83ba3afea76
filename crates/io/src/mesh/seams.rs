//! Splits vertices, for whatever holds only one normal and one place in a texture for each.

use std::collections::HashMap;

use super::Mesh;
use super::attribute::Attribute;

impl Mesh {
    /// The faces, with a copy of each vertex for every other normal or place in the texture that
    /// its corners have, or `None` if no vertex needs one. The copies follow the vertices. A corner
    /// with no normal takes its face's, and one with no texture coordinates takes zeros.
    pub(super) fn split_at_seams(&self) -> Option<Self> {
        if self.normals.is_some() == self.normals().is_some()
            && self.uvs.is_some() == self.uvs().is_some()
        {
            return None;
        }
        let count = self.positions.len();
        let mut origins = Vec::from_iter(0..count);
        let mut values: Vec<Option<([f64; 3], [f64; 2])>> = vec![None; count];
        let (mut corners, mut copies) = (self.corners.clone(), HashMap::new());
        for face in self.face_ranges() {
            let mut flat = self.normals.is_none().then_some([0.0; 3]);
            for corner in face.clone() {
                let normal = self.corner_normal(corner).unwrap_or_else(|| {
                    *flat.get_or_insert_with(|| self.face_normal(&self.corners[face.clone()]))
                });
                let (vertex, uv) = (corners[corner], self.corner_uv(corner).unwrap_or_default());
                if *values[vertex as usize].get_or_insert((normal, uv)) != (normal, uv) {
                    let key = (vertex, normal.map(f64::to_bits), uv.map(f64::to_bits));
                    corners[corner] = *copies.entry(key).or_insert_with(|| {
                        origins.push(vertex as usize);
                        values.push(Some((normal, uv)));
                        values.len() as u32 - 1
                    });
                }
            }
        }
        let (normals, uvs) = values.into_iter().map(Option::unwrap_or_default).unzip();
        let copied = |all: &[[f64; 3]]| origins.iter().map(|&vertex| all[vertex]).collect();
        Some(Self {
            positions: copied(&self.positions),
            corners,
            face_ends: self.face_ends.clone(),
            normals: self.normals.is_some().then(|| Attribute::per_vertex(normals)),
            uvs: self.uvs.is_some().then(|| Attribute::per_vertex(uvs)),
            colors: self.colors().map(copied),
            ..Self::default()
        })
    }
}
