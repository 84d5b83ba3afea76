//! Moves a mesh, and keeps its faces and normals pointing the right way.

use std::collections::HashMap;

use bladesmith_cga::EuclideanVector;
use bladesmith_cga::plain::{Map, PointError};

use super::attribute::{ABSENT, Attribute};
use super::column::{Data, NumberType};
use super::vertex_field::Field;
use super::{Mesh, span};
use crate::rows::plain_name;

impl Mesh {
    /// Moves the vertices and turns the normals. Edges stay straight, so a map that bends needs a
    /// fine mesh.
    ///
    /// The front of each face stays its front: a map that reverses orientation reverses the order
    /// of the corners. If the mesh surrounds the point that the map sends to infinity, its inside
    /// and outside change places, so faces and normals are turned once more to face outward again.
    ///
    /// # Errors
    /// The first vertex that has no finite image. The mesh is then unchanged.
    pub fn transform(&mut self, map: &Map) -> Result<(), PointError> {
        let mut positions = self.positions.clone();
        map.transform_points_in_place(&mut positions)?;
        self.normals = self.normals.as_ref().map(|n| self.moved_normals(n, map)).transpose()?;

        let turns_inside_out = map.pole().is_some_and(|pole| self.surrounds(pole));
        self.positions = positions;
        if map.reverses_orientation() != turns_inside_out {
            self.reverse_corners();
        }
        if turns_inside_out {
            let normals = self.normals.iter_mut().flat_map(|normals| &mut normals.values);
            normals.flatten().for_each(|component| *component = -*component);
        }
        self.refresh_face_normals();
        Ok(())
    }

    fn moved_normals(&self, normals: &Attribute<3>, map: &Map) -> Result<Attribute<3>, PointError> {
        let mut moved = normals.clone();
        let vertices: Vec<usize> = match &mut moved.corners {
            None => (0..self.positions.len()).collect(),
            // A similarity turns a normal the same way wherever it stands.
            Some(_) if map.is_similarity() => vec![0; normals.values.len()],
            // Other maps do not, so a normal that vertices share is copied for each.
            Some(indices) => {
                let (mut vertices, mut copies) = (Vec::new(), HashMap::new());
                moved.values.clear();
                let uses = indices.iter_mut().zip(&self.corners);
                for (index, &vertex) in uses.filter(|(index, _)| **index != ABSENT) {
                    *index = *copies.entry((vertex, *index)).or_insert_with(|| {
                        moved.values.push(normals.values[*index as usize]);
                        vertices.push(vertex as usize);
                        vertices.len() as u32 - 1
                    });
                }
                vertices
            }
        };
        let mut points: Vec<_> = vertices.iter().map(|&vertex| self.positions[vertex]).collect();
        map.transform_with_normals_in_place(&mut points, &mut moved.values)
            .map_err(|error| PointError::new(vertices[error.index()], error.cause()))?;
        Ok(moved)
    }

    /// Reverses each face about its first corner, which keeps the diagonals of its triangles.
    fn reverse_corners(&mut self) {
        let normals = self.normals.as_mut().and_then(|normals| normals.corners.as_mut());
        let uvs = self.uvs.as_mut().and_then(|uvs| uvs.corners.as_mut());
        for indices in [Some(&mut self.corners), normals, uvs].into_iter().flatten() {
            for face in 0..self.face_ends.len() {
                indices[span(&self.face_ends, face)][1..].reverse();
            }
        }
    }

    /// Goes by the solid angle that the faces fill, which cracks and small holes hardly change, and
    /// which an inversion about `center` keeps exactly.
    fn surrounds(&self, center: [f64; 3]) -> bool {
        const NEARLY_ALL: f64 = 0.95;
        let ray = |vertex: u32| {
            let offset = EuclideanVector::from_array(self.positions[vertex as usize])
                - EuclideanVector::from_array(center);
            offset.normalize().unwrap_or(offset)
        };
        let mut half_angle = 0.0;
        self.for_each_triangle(|_, corners| {
            let [a, b, c] = corners.map(|corner| ray(self.corners[corner]));
            half_angle += (a ^ b ^ c).e123().atan2(1.0 + (a | b) + (b | c) + (c | a));
        });
        half_angle.abs() > NEARLY_ALL * std::f64::consts::TAU
    }

    /// A PLY file may store a normal with each face; it must follow the face.
    fn refresh_face_normals(&mut self) {
        let names: Vec<_> = self.extras.face_columns.iter().map(|c| plain_name(&c.name)).collect();
        let Some(columns) = Field::Normal.find(&names) else { return };
        let normals: Vec<_> = self.faces().map(|face| self.face_normal(face)).collect();
        for (axis, column) in columns.into_iter().enumerate() {
            let values = normals.iter().map(|normal| normal[axis]).collect();
            self.extras.face_columns[column].data = Data::Numbers(NumberType::F64, values);
        }
    }
}
