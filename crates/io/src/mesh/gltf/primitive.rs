//! The vertices, triangles and lines of one glTF primitive, in the frame of its mesh.

use super::accessor::{Accessors, Use};
use super::{
    LINE_LOOP, LINE_STRIP, LINES, List, POINTS, TRIANGLE_FAN, TRIANGLE_STRIP, TRIANGLES, count_or,
    small, to_srgb,
};
use crate::json::Node;
use crate::mesh::flaws::Flaws;
use crate::mesh::vertex_field::Field;
use crate::{Result, Warnings};

#[derive(Default)]
pub(super) struct Part {
    pub positions: Vec<[f64; 3]>,
    pub normals: Option<Vec<[f64; 3]>>,
    pub uvs: Option<Vec<[f64; 2]>>,
    pub colors: Option<Vec<[f64; 3]>>,
    pub triangles: Vec<[u32; 3]>,
    pub polylines: Vec<Vec<u32>>,
}

/// A primitive that has positions, before its data is read.
pub(super) struct Primitive<'a> {
    node: Node<'a>,
    attributes: Node<'a>,
    /// The reference to the accessor of the positions.
    pub positions: Node<'a>,
    indices: Option<Node<'a>>,
    mode: usize,
}

impl<'a> Primitive<'a> {
    pub fn new(node: Node<'a>) -> Result<Option<Self>> {
        let (attributes, mode) = (node.required("attributes")?, count_or(node, "mode", TRIANGLES)?);
        if mode > TRIANGLE_FAN {
            return Err(node.error(format!("the mode {mode} is not one of 0 to {TRIANGLE_FAN}")));
        }
        let (positions, indices) = (attributes.optional("POSITION"), node.optional("indices"));
        Ok(positions.map(|positions| Self { node, attributes, positions, indices, mode }))
    }

    /// Whether it takes only the vertices that its indices name, and not all that it is given.
    fn picks(&self, is_shared: bool) -> bool {
        self.indices.is_some() && (is_shared || self.mode == POINTS)
    }

    /// The most vertices and corners that it makes.
    pub fn size(&self, accessors: &Accessors<'_>, is_shared: bool) -> Result<u64> {
        let stored = accessors.count(self.positions)? as u64;
        let listed = accessors.count(self.indices.unwrap_or(self.positions))? as u64;
        let corners = match self.mode {
            POINTS if self.indices.is_none() => 0,
            TRIANGLE_STRIP | TRIANGLE_FAN => 3 * listed,
            _ => listed,
        };
        Ok(corners + if self.picks(is_shared) { stored.min(listed) } else { stored })
    }

    /// `is_shared` says that other primitives have the same positions.
    pub fn read(
        &self,
        accessors: &Accessors<'_>,
        materials: &List<'_>,
        is_shared: bool,
        flaws: &mut Flaws,
        warnings: &mut Warnings,
    ) -> Result<Part> {
        let stored = accessors.open(self.positions, Use::Vectors(3))?;
        let mut corners = self.corners(accessors, stored.count)?;
        let vertices = match self.picks(is_shared) {
            true => renumber(&mut corners),
            false => (0..stored.count as u32).collect(),
        };
        let positions: Vec<_> = vertices.iter().map(|&row| stored.row(row as usize)).collect();
        let mut source = Source { accessors, flaws, stored: stored.count, vertices: &vertices };
        let named = |name| self.attributes.optional(name);
        let normals = source.read(named("NORMAL"), Field::Normal);
        let mut uvs = source.read(named("TEXCOORD_0"), Field::Uv);
        // glTF counts from the top of a texture.
        uvs.iter_mut().flatten().for_each(|[_, v]| *v = 1.0 - *v);
        let mut colors = source.read(named("COLOR_0"), Field::Color);
        if let Some(tint) = source.optional(Field::Color, || self.base_color(materials)) {
            for color in colors.get_or_insert_with(|| vec![[1.0; 3]; vertices.len()]) {
                *color = [0, 1, 2].map(|channel| color[channel] * tint[channel]);
            }
        }
        colors.iter_mut().flatten().for_each(|color| *color = color.map(to_srgb));
        let part = Part { positions, normals, uvs, colors, ..Part::default() };
        Ok(self.connect(part, corners, warnings))
    }

    fn corners(&self, accessors: &Accessors<'_>, vertices: usize) -> Result<Vec<u32>> {
        let Some(reference) = self.indices else { return Ok((0..vertices as u32).collect()) };
        let indices = accessors.open(reference, Use::Indices)?;
        let corner = |row| match indices.row(row) {
            [index] if (index as usize) < vertices => Ok(index as u32),
            [index] => Err(reference.error(format!(
                "index {index}, in row {row}, is out of range: there are {vertices} vertices"
            ))),
        };
        (0..indices.count).map(corner).collect()
    }

    /// The material's colour as linear light, unless it is left white.
    fn base_color(&self, materials: &List<'_>) -> Result<Option<[f64; 3]>> {
        let Some(reference) = self.node.optional("material") else { return Ok(None) };
        let surface = materials.get(reference)?.1.optional("pbrMetallicRoughness");
        let factor =
            surface.map(small).transpose()?.and_then(|surface| surface.optional("baseColorFactor"));
        let color = factor.map(Node::numbers).transpose()?.map(|[r, g, b, _]| [r, g, b]);
        Ok(color.filter(|color| *color != [1.0; 3]))
    }

    fn connect(&self, mut part: Part, mut corners: Vec<u32>, warnings: &mut Warnings) -> Part {
        let steps = 0..corners.len().saturating_sub(2);
        // Strips and fans repeat a vertex to turn a corner.
        let is_proper = |[a, b, c]: &[u32; 3]| a != b && b != c && a != c;
        let mut left_over = 0;
        match self.mode {
            TRIANGLES => {
                let (triangles, rest) = corners.as_chunks();
                (part.triangles, left_over) = (triangles.to_vec(), rest.len());
            }
            TRIANGLE_STRIP => {
                let triangle = |k: usize| [k, k + 1 + k % 2, k + 2 - k % 2].map(|at| corners[at]);
                part.triangles = steps.map(triangle).filter(is_proper).collect();
            }
            TRIANGLE_FAN => {
                let triangle = |k: usize| [0, k + 1, k + 2].map(|at| corners[at]);
                part.triangles = steps.map(triangle).filter(is_proper).collect();
            }
            LINES => {
                part.polylines = corners.chunks_exact(2).map(<[u32]>::to_vec).collect();
                left_over = corners.len() % 2;
            }
            LINE_LOOP | LINE_STRIP if corners.len() >= 2 => {
                corners.extend((self.mode == LINE_LOOP).then_some(corners[0]));
                part.polylines.push(corners);
            }
            _ => {}
        }
        if left_over > 0 {
            self.node.warn("left out a last triangle or line that lacks a corner", warnings);
        }
        part
    }
}

/// Counts the `corners` among only the vertices that they name, and returns those in their order.
fn renumber(corners: &mut [u32]) -> Vec<u32> {
    let mut vertices = corners.to_vec();
    vertices.sort_unstable();
    vertices.dedup();
    for corner in corners {
        *corner = vertices.partition_point(|vertex| vertex < corner) as u32;
    }
    vertices
}

/// Reads the optional attributes of some vertices.
struct Source<'a> {
    accessors: &'a Accessors<'a>,
    flaws: &'a mut Flaws,
    /// The rows that each accessor must have.
    stored: usize,
    vertices: &'a [u32],
}

impl Source<'_> {
    /// An error costs the whole field, which is then not tried again.
    fn optional<T>(&mut self, field: Field, read: impl FnOnce() -> Result<Option<T>>) -> Option<T> {
        if self.flaws.is_spoilt(field) {
            return None;
        }
        let spoil =
            |error: crate::Error| self.flaws.spoil(field, error.place().clone(), error.message());
        read().map_err(spoil).ok()?
    }

    fn read<const N: usize>(
        &mut self,
        reference: Option<Node<'_>>,
        field: Field,
    ) -> Option<Vec<[f64; N]>> {
        let reference = reference?;
        let Self { accessors, stored, vertices, .. } = *self;
        self.optional(field, || {
            let purpose = if field == Field::Color { Use::Colors } else { Use::Vectors(N) };
            let accessor = accessors.open(reference, purpose)?;
            if accessor.count != stored {
                let cause = format!("there are {} for {stored} vertices", accessor.count);
                return Err(reference.error(cause));
            }
            let finite = |&row: &u32| match accessor.row(row as usize) {
                values if values.iter().all(|x| x.is_finite()) => Ok(values),
                _ => Err(reference.error(format!("row {row} has a value that is not finite"))),
            };
            vertices.iter().map(finite).collect::<Result<_>>().map(Some)
        })
    }
}
