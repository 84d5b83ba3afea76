//! PLY. The `ply-rs` crates are not used: they take the header and a text body as UTF-8 only, and
//! a bad coordinate or index could be found only after parsing, when its place is gone.

mod body;
mod header;
mod read;
mod write;

pub(super) use read::read;
pub(super) use write::write;

use super::Encoding;
use super::column::{Column, NumberType};

/// One table of a PLY file.
#[derive(Clone, Debug)]
pub(super) struct Element {
    pub name: String,
    count: usize,
    columns: Vec<Column>,
}

impl Element {
    /// Whether it refers to vertices by their index, as edges and range grids do.
    pub fn numbers_vertices(&self) -> bool {
        self.columns.iter().any(|column| column.name.to_ascii_lowercase().starts_with("vertex"))
    }
}

/// The list on each face that holds two texture coordinates for each corner.
const CORNER_UVS: &str = "texcoord";

const ENCODINGS: [(&str, Encoding); 3] = [
    ("ascii", Encoding::Text),
    ("binary_little_endian", Encoding::Binary),
    ("binary_big_endian", Encoding::BinaryBigEndian),
];

/// Each type's original name, which is the one written, and its sized name.
const TYPES: [([&str; 2], NumberType); 10] = [
    (["char", "int8"], NumberType::I8),
    (["uchar", "uint8"], NumberType::U8),
    (["short", "int16"], NumberType::I16),
    (["ushort", "uint16"], NumberType::U16),
    (["int", "int32"], NumberType::I32),
    (["uint", "uint32"], NumberType::U32),
    (["float", "float32"], NumberType::F32),
    (["double", "float64"], NumberType::F64),
    // These are not in the original format, but trimesh writes them.
    (["int64", "int64"], NumberType::I64),
    (["uint64", "uint64"], NumberType::U64),
];

fn type_name(number_type: NumberType) -> &'static str {
    TYPES[number_type as usize].0[0]
}
