//! The container of binary glTF 2.0: one JSON chunk, and one buffer behind its accessors.

use serde_json::{Value, json};

use crate::{Output, Result};

const FLOAT: u32 = 5126;
const UNSIGNED_INT: u32 = 5125;
const VERTEX_BUFFER: u32 = 34962;
const INDEX_BUFFER: u32 = 34963;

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

    /// Writes the file. `document` is an object with the scenes, nodes, meshes and so on.
    pub fn write(self, mut document: Value, output: &Output) -> Result<()> {
        if self.has_overflowed {
            return Err(output.error("a number is too large for glTF, which stores 32 bits"));
        }
        document["asset"] = json!({"version": "2.0", "generator": "bladesmith"});
        if !self.buffer.is_empty() {
            document["buffers"] = json!([{"byteLength": self.buffer.len()}]);
            document["bufferViews"] = self.views.into();
            document["accessors"] = self.accessors.into();
        }
        let mut text = document.to_string().into_bytes();
        text.resize(text.len().next_multiple_of(4), b' ');
        let chunks = [(b"JSON", text), (b"BIN\0", self.buffer)];
        let chunks = chunks.iter().filter(|chunk| !chunk.1.is_empty());
        let length = 12 + chunks.clone().map(|chunk| 8 + chunk.1.len()).sum::<usize>();
        let length =
            u32::try_from(length).map_err(|_| output.error("binary glTF holds at most 4 GiB"))?;
        output.write(|out| {
            out.write_all([*b"glTF", 2_u32.to_le_bytes(), length.to_le_bytes()].as_flattened())?;
            for (kind, content) in chunks {
                out.write_all([(content.len() as u32).to_le_bytes(), **kind].as_flattened())?;
                out.write_all(content)?;
            }
            Ok(())
        })
    }
}
