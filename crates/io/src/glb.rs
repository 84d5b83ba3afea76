//! The container of binary glTF 2.0: one JSON chunk, and one buffer behind its accessors. Why no
//! crate does this is told in `mesh/gltf.rs`.

use base64::prelude::{BASE64_STANDARD, Engine};
use serde_json::{Value, json};

use crate::{Input, Output, Place, Result};

pub(crate) const MAGIC: &[u8; 4] = b"glTF";
const JSON_CHUNK: &[u8; 4] = b"JSON";
const BUFFER_CHUNK: &[u8; 4] = b"BIN\0";
const HEADER_BYTES: usize = 12;

pub(crate) const FLOAT: u32 = 5126;
pub(crate) const UNSIGNED_INT: u32 = 5125;
const VERTEX_BUFFER: u32 = 34962;
const INDEX_BUFFER: u32 = 34963;

/// The JSON of a binary file, and its buffer if it has one. Chunks of other kinds are passed over.
pub(crate) fn split(input: &Input) -> Result<(&[u8], Option<&[u8]>)> {
    let bytes = input.bytes()?;
    let cut_short = |what: &str| {
        input.error(
            Place::Byte(bytes.len()),
            format!("the file ends inside {what}: it is cut short"),
        )
    };
    let word = |at: usize| bytes.get(at..).and_then(<[u8]>::first_chunk::<4>);
    let number = |at| word(at).map(|word| u32::from_le_bytes(*word) as usize);
    let (version, length) = number(4).zip(number(8)).ok_or_else(|| cut_short("its header"))?;
    if version != 2 {
        return Err(input.error(Place::Byte(4), format!("this is glTF {version}; only 2 is read")));
    } else if length > bytes.len() {
        return Err(cut_short(&format!("the {length} bytes that its header counts")));
    }
    let (mut json, mut buffer, mut start) = (None, None, HEADER_BYTES);
    while length.saturating_sub(start) >= 8 {
        let size = number(start).unwrap_or_default();
        let content = bytes[start + 8..].get(..size).ok_or_else(|| {
            let cause =
                format!("this chunk counts {size} bytes, which is more than the file holds");
            input.error(Place::Byte(start), cause)
        })?;
        match word(start + 4) {
            Some(JSON_CHUNK) => json = json.or(Some(content)),
            Some(BUFFER_CHUNK) => buffer = buffer.or(Some(content)),
            _ => {}
        }
        start += 8 + size;
    }
    let no_json = || input.error(Place::Byte(HEADER_BYTES), "the file has no JSON chunk");
    Ok((json.ok_or_else(no_json)?, buffer))
}

/// A file being built. Each method adds an accessor and returns its index; none may be empty.
#[derive(Default)]
pub(crate) struct Glb {
    buffer: Vec<u8>,
    views: Vec<Value>,
    accessors: Vec<Value>,
    has_overflowed: bool,
}

impl Glb {
    /// A vertex attribute of 1 to 4 numbers.
    pub fn attribute<const N: usize>(&mut self, rows: &[[f64; N]]) -> usize {
        self.floats(rows, Some(VERTEX_BUFFER))
    }

    /// An animation's times or values.
    pub fn keys<const N: usize>(&mut self, rows: &[[f64; N]]) -> usize {
        self.floats(rows, None)
    }

    /// The corners of triangles or lines.
    pub fn indices(&mut self, indices: &[u32]) -> usize {
        let accessor =
            json!({"componentType": UNSIGNED_INT, "count": indices.len(), "type": "SCALAR"});
        self.push(indices.iter().map(|index| index.to_le_bytes()), accessor, Some(INDEX_BUFFER))
    }

    fn floats<const N: usize>(&mut self, rows: &[[f64; N]], target: Option<u32>) -> usize {
        let singles = rows.as_flattened().iter().map(|&number| number as f32);
        self.has_overflowed |= singles.clone().any(|number| !number.is_finite());
        // Positions and times must state their bounds, exactly as they are stored.
        let bound = |pick: fn(f32, f32) -> f32| -> Vec<_> {
            let column = |k| singles.clone().skip(k).step_by(N).reduce(pick).map(f64::from);
            (0..N).map(column).collect()
        };
        let kind = ["SCALAR", "VEC2", "VEC3", "VEC4"][N - 1];
        let accessor = json!({
            "componentType": FLOAT, "count": rows.len(), "type": kind,
            "min": bound(f32::min), "max": bound(f32::max),
        });
        self.push(singles.map(f32::to_le_bytes), accessor, target)
    }

    fn push(
        &mut self,
        words: impl Iterator<Item = [u8; 4]>,
        mut accessor: Value,
        target: Option<u32>,
    ) -> usize {
        let start = self.buffer.len();
        self.buffer.extend(words.flatten());
        let mut view =
            json!({"buffer": 0, "byteOffset": start, "byteLength": self.buffer.len() - start});
        if let Some(target) = target {
            view["target"] = target.into();
        }
        accessor["bufferView"] = self.views.len().into();
        self.views.push(view);
        self.accessors.push(accessor);
        self.accessors.len() - 1
    }

    /// Completes the document, and gives it with its buffer.
    fn finish(self, mut document: Value, output: &Output) -> Result<(Value, Vec<u8>)> {
        if self.has_overflowed {
            return Err(output.error("a number is too large for glTF, which stores 32 bits"));
        }
        document["asset"] = json!({"version": "2.0", "generator": "bladesmith"});
        if !self.buffer.is_empty() {
            document["buffers"] = json!([{"byteLength": self.buffer.len()}]);
            document["bufferViews"] = self.views.into();
            document["accessors"] = self.accessors.into();
        }
        Ok((document, self.buffer))
    }

    /// Writes JSON that has the buffer inside it.
    pub fn write_text(self, document: Value, output: &Output) -> Result<()> {
        let (mut document, buffer) = self.finish(document, output)?;
        if !buffer.is_empty() {
            let mut uri = "data:application/octet-stream;base64,".to_owned();
            BASE64_STANDARD.encode_string(buffer, &mut uri);
            document["buffers"][0]["uri"] = uri.into();
        }
        output.write(|out| writeln!(out, "{document:#}"))
    }

    /// Writes the binary file. `document` is an object with the scenes, nodes, meshes and so on.
    pub fn write(self, document: Value, output: &Output) -> Result<()> {
        let (document, buffer) = self.finish(document, output)?;
        let mut text = document.to_string().into_bytes();
        text.resize(text.len().next_multiple_of(4), b' ');
        let chunks = [(JSON_CHUNK, text), (BUFFER_CHUNK, buffer)];
        let chunks = chunks.iter().filter(|chunk| !chunk.1.is_empty());
        let length = HEADER_BYTES + chunks.clone().map(|chunk| 8 + chunk.1.len()).sum::<usize>();
        let length =
            u32::try_from(length).map_err(|_| output.error("binary glTF holds at most 4 GiB"))?;
        output.write(|out| {
            out.write_all([*MAGIC, 2_u32.to_le_bytes(), length.to_le_bytes()].as_flattened())?;
            for (kind, content) in chunks {
                out.write_all([(content.len() as u32).to_le_bytes(), **kind].as_flattened())?;
                out.write_all(content)?;
            }
            Ok(())
        })
    }
}
