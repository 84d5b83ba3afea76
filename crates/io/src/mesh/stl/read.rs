//! Reads text and binary STL.

use std::collections::HashMap;

use super::{ATTRIBUTE, HEADER_BYTES};
use crate::error::quoted;
use crate::mesh::column::{Column, NumberType};
use crate::mesh::obj::{Statement, StatementKind};
use crate::mesh::{Encoding, Mesh, check_corner_count};
use crate::number::Numbers;
use crate::{Input, Place, Result, Warnings, text};

const BODY_START: usize = HEADER_BYTES + 4;
const TRIANGLE_BYTES: usize = 50;

fn stated_count(bytes: &[u8]) -> Option<u64> {
    Some(u32::from_le_bytes(*bytes.get(HEADER_BYTES..)?.first_chunk()?).into())
}

/// Whether the file is exactly as long as a binary STL with its triangle count would be.
pub(in crate::mesh) fn has_binary_length(bytes: &[u8]) -> bool {
    let length = |count| BODY_START as u64 + count * TRIANGLE_BYTES as u64;
    stated_count(bytes).map(length) == Some(bytes.len() as u64)
}

pub(in crate::mesh) fn read(input: &Input, warnings: &mut Warnings) -> Result<(Mesh, Encoding)> {
    let bytes = input.bytes()?;
    // Binary files may start with "solid" too. One of the wrong length still has a zero byte in
    // its count, and text has none unless it is UTF-16 or UTF-32.
    let has_zero = bytes.iter().take(BODY_START + TRIANGLE_BYTES).any(|&byte| byte == 0);
    let is_wide_text = text::is_wide(bytes) && input.opening().to_lowercase().contains("facet");
    if has_binary_length(bytes) || (has_zero && !is_wide_text) {
        Ok((read_binary(input, bytes, warnings)?, Encoding::Binary))
    } else {
        Ok((read_text(input, warnings)?, Encoding::Text))
    }
}

/// Joins the copies of each vertex, which STL repeats for every triangle.
#[derive(Default)]
struct Welder {
    mesh: Mesh,
    indices: HashMap<[u64; 3], u32>,
}

impl Welder {
    fn push_corner(&mut self, position: [f64; 3]) {
        let positions = &mut self.mesh.positions;
        // Adding zero makes -0 and 0 the same key.
        let index =
            self.indices.entry(position.map(|x| (x + 0.0).to_bits())).or_insert_with(|| {
                positions.push(position);
                positions.len() as u32 - 1
            });
        self.mesh.corners.push(*index);
    }

    fn open_corners(&self) -> usize {
        self.mesh.corners.len() - self.mesh.face_ends.last().unwrap_or(&0)
    }
}

fn read_binary(input: &Input, bytes: &[u8], warnings: &mut Warnings) -> Result<Mesh> {
    let Some(count) = stated_count(bytes) else {
        let cause = "the file ends inside the 84-byte header of a binary STL";
        return Err(input.error(Place::Byte(bytes.len()), cause));
    };
    let triangles = bytes[BODY_START..].as_chunks::<TRIANGLE_BYTES>().0;
    let end = BODY_START + TRIANGLE_BYTES * count.min(triangles.len() as u64) as usize;
    let is_padding = bytes.len() - end < TRIANGLE_BYTES || bytes[end..].iter().all(|&b| b == 0);
    if count > triangles.len() as u64 || !is_padding {
        let cause = format!(
            "the header counts {count} triangles but the file holds {}: it is cut short or the \
             count is wrong",
            triangles.len()
        );
        return Err(input.error(Place::Byte(end), cause));
    }
    if end < bytes.len() {
        warnings.push(input.name(), Place::Byte(end), "ignored the bytes after the last triangle");
    }

    let mut welder = Welder::default();
    let mut attributes = Vec::new();
    for (index, triangle) in triangles[..count as usize].iter().enumerate() {
        // The stored normal is skipped: the winding says the same, and is more often right.
        for start in [12, 24, 36] {
            let numbers = triangle[start..].as_chunks::<4>().0;
            let position = [0, 1, 2].map(|axis| f64::from(f32::from_le_bytes(numbers[axis])));
            if !position.iter().all(|x| x.is_finite()) {
                let place = Place::Byte(BODY_START + index * TRIANGLE_BYTES + start);
                let cause = format!("triangle {index} has a coordinate that is not finite");
                return Err(input.error(place, cause));
            }
            welder.push_corner(position);
        }
        welder.mesh.push_face([]);
        attributes.push(f64::from(u16::from_le_bytes([triangle[48], triangle[49]])));
    }
    let mut mesh = welder.mesh;
    mesh.extras.stl_header = bytes.first_chunk().copied();
    if attributes.iter().any(|&attribute| attribute != 0.0) {
        mesh.extras.face_columns.push(Column::numbers(ATTRIBUTE, NumberType::U16, attributes));
    }
    Ok(mesh)
}

#[derive(Clone, Copy, PartialEq)]
enum Inside {
    Nothing,
    Solid,
    Facet,
}

fn read_text(input: &Input, warnings: &mut Warnings) -> Result<Mesh> {
    let text = input.text()?;
    let mut welder = Welder::default();
    let mut numbers = Numbers::default();
    let mut inside = Inside::Nothing;
    let mut last_line = 0;
    for (line, content) in text.lines() {
        last_line = line;
        let fail = |cause: String| input.error(Place::Line(line), cause);
        let (mut keyword, rest) = text::keyword(content);
        if keyword == "end" {
            keyword = format!("end{}", text::keyword(rest).0).into();
        }
        match (inside, &*keyword) {
            (_, comment) if comment.starts_with('#') => {}
            (Inside::Nothing, "solid") => {
                inside = Inside::Solid;
                let mesh = &mut welder.mesh;
                if !rest.is_empty() || !mesh.face_ends.is_empty() {
                    let name = if rest.is_empty() { "solid" } else { rest };
                    let statement = Statement::new(mesh, StatementKind::Object, name);
                    mesh.extras.statements.push(statement);
                }
            }
            (Inside::Solid, "facet") => inside = Inside::Facet,
            (Inside::Solid, "endsolid") => inside = Inside::Nothing,
            (Inside::Solid, "color") | (Inside::Facet, "outer" | "endloop") => {}
            (Inside::Facet, "vertex") => {
                welder.push_corner(numbers.exactly(text::without_comment(rest)).map_err(fail)?);
            }
            (Inside::Facet, "endfacet") => {
                check_corner_count(welder.open_corners()).map_err(fail)?;
                welder.mesh.push_face([]);
                inside = Inside::Solid;
            }
            _ => {
                let expected = match inside {
                    Inside::Nothing => "`solid`, which starts a text STL",
                    Inside::Solid => "`facet` or `endsolid`",
                    Inside::Facet => "`vertex`, `endloop` or `endfacet`",
                };
                return Err(fail(format!("expected {expected}, found {}", quoted(content))));
            }
        }
    }
    if inside != Inside::Nothing {
        let cause = "the file ends before `endsolid`: it is cut short";
        return Err(input.error(Place::Line(last_line), cause));
    }
    numbers.check_commas(input, warnings);
    welder.mesh.extras.charset = text.charset;
    Ok(welder.mesh)
}
