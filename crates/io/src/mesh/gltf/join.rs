//! Joins placed primitives into one mesh.

use super::nodes::Instance;
use super::primitive::Part;
use crate::json::{Node, Value};
use crate::mesh::Mesh;
use crate::mesh::attribute::{ABSENT, Attribute};
use crate::mesh::flaws::Flaws;
use crate::mesh::obj::{Statement, StatementKind};
use crate::mesh::vertex_field::Field;
use crate::{Input, Result, Warnings};

/// An attribute that some primitives may lack.
#[derive(Default)]
struct Patchy<const N: usize> {
    values: Vec<[f64; N]>,
    is_given: Vec<bool>,
}

impl<const N: usize> Patchy<N> {
    fn pad(&mut self, vertices: usize, filling: f64) {
        self.values.resize(vertices, [filling; N]);
        self.is_given.resize(vertices, false);
    }

    fn add(&mut self, first: usize, filling: f64, values: impl Iterator<Item = [f64; N]>) {
        self.pad(first, filling);
        self.values.extend(values);
        self.is_given.resize(self.values.len(), true);
    }

    fn finish(mut self, mesh: &Mesh, filling: f64) -> Option<Attribute<N>> {
        if self.values.is_empty() {
            return None;
        }
        self.pad(mesh.positions.len(), filling);
        let index = |&vertex: &u32| if self.is_given[vertex as usize] { vertex } else { ABSENT };
        let corners = || mesh.corners.iter().map(index);
        let corners = corners().any(|index| index == ABSENT).then(|| corners().collect());
        Some(Attribute { values: self.values, corners })
    }
}

/// The colour of a vertex that has none, in each channel.
const WHITE: f64 = 1.0;

#[derive(Default)]
pub(super) struct Joined {
    mesh: Mesh,
    normals: Patchy<3>,
    uvs: Patchy<2>,
    colors: Patchy<3>,
    pub flaws: Flaws,
}

impl Joined {
    fn keep(&mut self, kind: StatementKind, arguments: &str) {
        let statement = Statement::new(&self.mesh, kind, arguments);
        self.mesh.extras.statements.push(statement);
    }

    pub fn start_object(&mut self, owner: Node<'_>, index: usize) {
        let name = match owner.optional("name").map(Node::value) {
            Some(Value::Text(name)) => name.replace(char::is_control, " "),
            _ => format!("part_{}", index + 1),
        };
        self.keep(StatementKind::Object, &name);
    }

    pub fn add(
        &mut self,
        part: &Part,
        &Instance { owner, placement, .. }: &Instance<'_>,
    ) -> Result<()> {
        let first = self.mesh.positions.len();
        let is_finite = |position: [f64; 3]| position.iter().all(|x| x.is_finite());
        for (vertex, &stored) in part.positions.iter().enumerate() {
            let position = placement.point(stored);
            if !is_finite(stored) {
                let cause = || {
                    format!("vertex {vertex} of a primitive has a coordinate that is not finite")
                };
                self.flaws.add_gap(|| (owner.place(), cause()));
            } else if !is_finite(position) {
                return Err(
                    owner.error("the node puts its mesh beyond the range of 64-bit numbers")
                );
            }
            self.mesh.positions.push(position);
        }
        if let Some(normals) = &part.normals {
            self.normals.add(first, 0.0, normals.iter().copied().map(placement.normals()));
        }
        part.uvs.iter().for_each(|uvs| self.uvs.add(first, 0.0, uvs.iter().copied()));
        part.colors.iter().for_each(|all| self.colors.add(first, WHITE, all.iter().copied()));

        let mirrors = placement.mirrors();
        for &[a, b, c] in &part.triangles {
            let corners = if mirrors { [a, c, b] } else { [a, b, c] };
            self.mesh.push_face(corners.map(|vertex| first as u32 + vertex));
        }
        for polyline in &part.polylines {
            let numbers = polyline.iter().map(|&vertex| (first + vertex as usize + 1).to_string());
            self.keep(StatementKind::Polyline, &numbers.collect::<Vec<_>>().join(" "));
        }
        Ok(())
    }

    pub fn finish(self, input: &Input, warnings: &mut Warnings) -> Result<Mesh> {
        let Self { mut mesh, normals, uvs, colors, flaws } = self;
        let is_sound = |field| !flaws.is_spoilt(field);
        mesh.normals = normals.finish(&mesh, 0.0).filter(|_| is_sound(Field::Normal));
        mesh.uvs = uvs.finish(&mesh, 0.0).filter(|_| is_sound(Field::Uv));
        let colors = colors.finish(&mesh, WHITE).filter(|_| is_sound(Field::Color));
        mesh.colors = colors.map(|colors| colors.values);
        flaws.settle(&mut mesh, input, warnings)?;
        Ok(mesh)
    }
}
