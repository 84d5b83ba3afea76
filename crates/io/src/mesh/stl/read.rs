//! Reads text and binary STL.

use std::collections::HashMap;

use super::{ATTRIBUTE, HEADER_BYTES};
use crate::error::quoted;
use crate::mesh::column::{Column, NumberType};
use crate::mesh::flaws::Flaws;
use crate::mesh::obj::{Statement, StatementKind};
use crate::mesh::{Encoding, Mesh};
use crate::number::Numbers;
use crate::{Input, Place, Result, Warnings, text};

const BODY_START: usize = HEADER_BYTES + 4;
const TRIANGLE_BYTES: usize = 50;

fn stated_count(bytes: &[u8]) -> Option<u64> {
    Some(u32::from_le_bytes(*bytes.get(HEADER_BYTES..)?.first_chunk()?).into())
}

/// Whether the file is exactly as long as a binary STL with its triangle count would be.
pub(crate) fn has_binary_length(bytes: &[u8]) -> bool {
    let length = |count| BODY_START as u64 + count * TRIANGLE_BYTES as u64;
    stated_count(bytes).map(length) == Some(bytes.len() as u64)
}

/// Whether this could be a binary STL with a trailer or no count. So could files of other kinds.
pub(in crate::mesh) fn looks_binary(bytes: &[u8]) -> bool {
    let room = bytes.len().saturating_sub(BODY_START);
    let fits = match stated_count(bytes) {
        None => false,
        Some(0) => room > 0 && room.is_multiple_of(TRIANGLE_BYTES),
        Some(count) => count <= (room / TRIANGLE_BYTES) as u64,
    };
    let has_zero = || bytes[HEADER_BYTES..BODY_START].contains(&0);
    let is_padded_text = || text::is_padding(&bytes[BODY_START - 1..]);
    fits && has_zero() && !text::is_wide(bytes) && !is_padded_text()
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
}

type Record = [u8; TRIANGLE_BYTES];

/// The stored normal is skipped: the winding says the same, and is more often right.
fn corners(triangle: &Record) -> [[f64; 3]; 3] {
    let numbers = triangle.as_chunks::<4>().0;
    [3, 6, 9].map(|start| [0, 1, 2].map(|k| f64::from(f32::from_le_bytes(numbers[start + k]))))
}

/// Whether the bytes after the counted triangles are one more, so that the count is too low. Text
/// and other data, read as numbers, are almost never of the size of the mesh.
fn is_one_more(counted: &[Record], next: &Record) -> bool {
    const SIZES_APART: f64 = 1e4;
    let reach = |triangle: &Record| {
        let sizes = corners(triangle).into_iter().flatten().map(f64::abs);
        sizes.max_by(f64::total_cmp).unwrap_or(0.0)
    };
    let ratio = reach(next) / counted.iter().map(reach).fold(0.0, f64::max);
    let is_text = next.iter().all(|byte| byte.is_ascii_graphic() || byte.is_ascii_whitespace());
    let is_one_byte = next.iter().all(|&byte| byte == next[0]);
    (1.0 / SIZES_APART..SIZES_APART).contains(&ratio) && !is_text && !is_one_byte
}

/// The records that are triangles.
fn triangles<'a>(input: &Input, bytes: &'a [u8], warnings: &mut Warnings) -> Result<&'a [Record]> {
    let Some(stated) = stated_count(bytes) else {
        let cause = "the file ends inside the 84-byte header of a binary STL";
        return Err(input.error(Place::Byte(bytes.len()), cause));
    };
    let (records, remainder) = bytes[BODY_START..].as_chunks::<TRIANGLE_BYTES>();
    let mut count = stated.min(records.len() as u64) as usize;
    // A program that writes to a pipe cannot go back to fill in the count.
    if stated == 0 {
        count = records.iter().rposition(|record| !text::is_padding(record)).map_or(0, |k| k + 1);
    }
    let end = BODY_START + TRIANGLE_BYTES * count;
    if stated > records.len() as u64
        || (stated == 0 && !text::is_padding(remainder))
        || records.get(count).is_some_and(|next| is_one_more(&records[..count], next))
    {
        let cause = format!(
            "the header counts {stated} triangles but the file holds {}: it is cut short or the \
             count is wrong",
            records.len()
        );
        return Err(input.error(Place::Byte(end), cause));
    }
    if stated == 0 && count > 0 {
        let message = format!("the header counts 0 triangles; read the {count} that follow");
        warnings.push(input.name(), Place::Byte(HEADER_BYTES), message);
    }
    if end < bytes.len() {
        let message = format!("ignored the bytes after the last triangle: {}", bytes.len() - end);
        warnings.push(input.name(), Place::Byte(end), message);
    }
    Ok(&records[..count])
}

fn read_binary(input: &Input, bytes: &[u8], warnings: &mut Warnings) -> Result<Mesh> {
    let mut welder = Welder::default();
    let mut attributes = Vec::new();
    for (index, triangle) in triangles(input, bytes, warnings)?.iter().enumerate() {
        for (start, position) in [12, 24, 36].into_iter().zip(corners(triangle)) {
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
    let (mut last_line, mut facet, mut flaws) = (0, Vec::new(), Flaws::default());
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
                facet.push(numbers.exactly(text::without_comment(rest)).map_err(fail)?);
            }
            (Inside::Facet, "endfacet") => {
                let locate = |cause| (Place::Line(line), cause);
                if flaws.keeps_face(facet.len(), locate).map_err(fail)? {
                    facet.iter().for_each(|&position| welder.push_corner(position));
                    welder.mesh.push_face([]);
                }
                facet.clear();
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
    flaws.settle(&mut welder.mesh, input, warnings)?;
    welder.mesh.extras.charset = text.charset;
    Ok(welder.mesh)
}
