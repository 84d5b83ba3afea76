//! Normals and texture coordinates, held for each vertex or for each corner.

use std::borrow::Cow;

use super::Mesh;

/// The index at a corner that has no value.
pub(super) const ABSENT: u32 = u32::MAX;

#[derive(Clone, Debug)]
pub(super) struct Attribute<const N: usize> {
    pub values: Vec<[f64; N]>,
    /// Each corner's index into `values`. Without it, there is one value for each vertex.
    pub corners: Option<Vec<u32>>,
}

impl<const N: usize> Attribute<N> {
    pub fn per_vertex(values: Vec<[f64; N]>) -> Self {
        Self { values, corners: None }
    }

    pub fn index_at(&self, mesh: &Mesh, corner: usize) -> Option<usize> {
        let index = *self.corners.as_ref().unwrap_or(&mesh.corners).get(corner)?;
        (index != ABSENT).then_some(index as usize)
    }

    pub fn at_corner(&self, mesh: &Mesh, corner: usize) -> Option<[f64; N]> {
        self.index_at(mesh, corner).map(|index| self.values[index])
    }

    /// One value for each vertex, if its corners agree. A vertex in no face gets zeros.
    pub fn at_vertices(&self, mesh: &Mesh) -> Option<Cow<'_, [[f64; N]]>> {
        if self.corners.is_none() {
            return Some(Cow::Borrowed(&self.values));
        }
        let mut found = vec![None; mesh.positions.len()];
        for (corner, &vertex) in mesh.corners.iter().enumerate() {
            let value = self.at_corner(mesh, corner)?;
            if *found[vertex as usize].get_or_insert(value) != value {
                return None;
            }
        }
        Some(found.into_iter().map(|value| value.unwrap_or([0.0; N])).collect())
    }
}
