//! Typed rows of numbers in a glTF buffer.

use std::cell::Cell;

use super::buffers::Buffers;
use super::{List, small};
use crate::glb::{FLOAT, UNSIGNED_INT};
use crate::json::Node;
use crate::mesh::column::NumberType;
use crate::{Cause, Result, limits};

/// Each component type's code, and the value that stands for 1 when it is normalised.
const COMPONENTS: [(u32, NumberType, f64); 6] = [
    (5120, NumberType::I8, 127.0),
    (5121, NumberType::U8, 255.0),
    (5122, NumberType::I16, 32767.0),
    (5123, NumberType::U16, 65535.0),
    (UNSIGNED_INT, NumberType::U32, u32::MAX as f64),
    (FLOAT, NumberType::F32, 1.0),
];

const WIDTHS: [(&str, usize); 4] = [("SCALAR", 1), ("VEC2", 2), ("VEC3", 3), ("VEC4", 4)];

/// Rows that are known to lie within their bytes.
#[derive(Clone, Copy)]
struct Rows<'a> {
    bytes: &'a [u8],
    stride: usize,
    number_type: NumberType,
}

impl Rows<'_> {
    fn get(self, row: usize, component: usize) -> f64 {
        let b = &self.bytes[row * self.stride + component * self.number_type.bytes()..];
        match self.number_type {
            NumberType::I8 => b[0].cast_signed().into(),
            NumberType::U8 => b[0].into(),
            NumberType::I16 => i16::from_le_bytes([b[0], b[1]]).into(),
            NumberType::U16 => u16::from_le_bytes([b[0], b[1]]).into(),
            NumberType::U32 => u32::from_le_bytes([b[0], b[1], b[2], b[3]]).into(),
            _ => f32::from_le_bytes([b[0], b[1], b[2], b[3]]).into(),
        }
    }
}

pub(super) struct Accessor<'a> {
    pub count: usize,
    /// Without these, every row is zero.
    rows: Option<Rows<'a>>,
    /// The rising indices of the rows that a sparse accessor replaces, and their values.
    replaced: Option<(Vec<usize>, Rows<'a>)>,
    /// The stored value that stands for 1, if the values are normalised integers.
    unit: Option<f64>,
}

impl Accessor<'_> {
    /// The first `N` numbers of a row, which the accessor was opened for.
    pub fn row<const N: usize>(&self, row: usize) -> [f64; N] {
        let sparse = self.replaced.as_ref();
        let sparse =
            sparse.and_then(|(rows, values)| Some((*values, rows.binary_search(&row).ok()?)));
        let Some((rows, row)) = sparse.or(self.rows.map(|rows| (rows, row))) else {
            return [0.0; N];
        };
        let scaled = |value: f64| self.unit.map_or(value, |unit| (value / unit).max(-1.0));
        std::array::from_fn(|component| scaled(rows.get(row, component)))
    }
}

/// What an accessor is read for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Use {
    Indices,
    /// Rows of this many numbers.
    Vectors(usize),
    /// Three or four numbers, which are normalised whether or not the file says so.
    Colors,
}

pub(super) struct Accessors<'a> {
    pub list: List<'a>,
    buffers: &'a Buffers<'a>,
    buffer_bytes: u64,
    /// How many more vertices, corners and sparse rows may be made.
    room: Cell<u64>,
}

impl<'a> Accessors<'a> {
    pub fn new(root: Node<'a>, buffers: &'a Buffers<'a>) -> Result<Self> {
        let buffer_bytes = buffers.total_bytes();
        // Vertices are indexed by 32 bits.
        let room = Cell::new((limits::GLTF_COPIES + buffer_bytes).min(limits::FILE_BYTES));
        Ok(Self { list: List::new(root, "accessors")?, buffers, buffer_bytes, room })
    }

    /// Counts `amount` against the limit, before it is made.
    pub fn reserve(&self, amount: u64, at: Node<'_>) -> Result<()> {
        let over = || {
            let limit = limits::GLTF_COPIES;
            let cause = format!("more copies of vertices and corners than the limit of {limit}");
            at.error(cause).with_cause(Cause::TooLarge)
        };
        self.room.set(self.room.get().checked_sub(amount).ok_or_else(over)?);
        Ok(())
    }

    /// The rows of the accessor that `reference` names.
    pub fn count(&self, reference: Node<'_>) -> Result<usize> {
        let node = self.list.get(reference)?.1.required("count")?;
        let count = node.count()?;
        if count as u64 > self.buffer_bytes {
            let cause =
                format!("{count} rows are more than the buffers' {} bytes hold", self.buffer_bytes);
            return Err(node.error(cause));
        }
        Ok(count)
    }

    pub fn open(&self, reference: Node<'_>, purpose: Use) -> Result<Accessor<'a>> {
        let (node, count) = (self.list.get(reference)?.1, self.count(reference)?);
        let kind = node.required("type")?;
        let width = kind.choice(&WIDTHS)?;
        let (needed, fits) = match purpose {
            Use::Indices => (1, width == 1),
            Use::Vectors(needed) => (needed, width == needed),
            Use::Colors => (3, width >= 3),
        };
        if !fits {
            let (found, needed) = (WIDTHS[width - 1].0, WIDTHS[needed - 1].0);
            return Err(kind.error(format!("expected {needed} for this use, found {found}")));
        }
        let (number_type, unit) = component(node, purpose == Use::Indices)?;
        let is_normalized = node.optional("normalized").map_or(Ok(false), Node::boolean)?;
        let is_scaled = purpose == Use::Colors || (is_normalized && purpose != Use::Indices);
        let unit = (is_scaled && number_type.is_integer()).then_some(unit);
        let rows = |owner, count| self.rows(owner, count, width, number_type);
        let Some(sparse) = node.optional("sparse").map(small).transpose()? else {
            return Ok(Accessor { count, rows: Some(rows(node, count)?), replaced: None, unit });
        };

        let (indices, changes) =
            (small(sparse.required("indices")?)?, sparse.required("count")?.count()?);
        let stored = self.rows(indices, changes, 1, component(indices, true)?.0)?;
        self.reserve(changes as u64, sparse)?;
        let changed: Vec<usize> = (0..changes).map(|row| stored.get(row, 0) as usize).collect();
        if !changed.is_sorted_by(|a, b| a < b) || changed.last().is_some_and(|&last| last >= count)
        {
            return Err(indices.error(format!("the indices must rise, and stay below {count}")));
        }
        let replaced = Some((changed, rows(small(sparse.required("values")?)?, changes)?));
        let base = node.optional("bufferView").map(|_| rows(node, count)).transpose()?;
        Ok(Accessor { count, rows: base, replaced, unit })
    }

    fn rows(
        &self,
        owner: Node<'_>,
        count: usize,
        width: usize,
        number_type: NumberType,
    ) -> Result<Rows<'a>> {
        let (bytes, stride) = self.buffers.view(owner)?;
        let size = width * number_type.bytes();
        if (1..size).contains(&stride) {
            return Err(
                owner.error(format!("rows of {size} bytes overlap at a stride of {stride}"))
            );
        }
        let stride = stride.max(size);
        let room = bytes.len().checked_sub(size).map_or(0, |rest| rest / stride + 1);
        if count > room {
            return Err(
                owner.error(format!("it counts {count} rows but its view has room for {room}"))
            );
        }
        Ok(Rows { bytes, stride, number_type })
    }
}

fn component(owner: Node<'_>, is_index: bool) -> Result<(NumberType, f64)> {
    let node = owner.required("componentType")?;
    let code = node.count()?;
    let is_unsigned = |t| matches!(t, NumberType::U8 | NumberType::U16 | NumberType::U32);
    let found = COMPONENTS.iter().find(|entry| entry.0 as usize == code);
    let found = found.filter(|entry| !is_index || is_unsigned(entry.1));
    let what = if is_index { "indices" } else { "numbers" };
    let unknown = || node.error(format!("{code} is not a component type for {what}"));
    found.map(|entry| (entry.1, entry.2)).ok_or_else(unknown)
}
