//! glTF 2.0, as JSON or binary.
//!
//! The `gltf` crate (1.4) is not used. It holds the transform of a node in `f32`, which moves a mesh
//! that is far from the origin, in reading and in writing. It also panics on damaged files: its
//! check indexes the accessors with an unchecked `POSITION`, and its readers take an unexpected
//! component type for unreachable. JSON, base64 and URIs are decoded by their usual crates.

mod accessor;
mod buffers;
mod join;
mod nodes;
mod primitive;
mod read;
mod write;

pub(super) use read::{from_document, is_gltf, read};
pub(super) use write::write;

use crate::json::Node;
use crate::{Cause, Result, limits};

const POINTS: usize = 0;
const LINES: usize = 1;
const LINE_LOOP: usize = 2;
const LINE_STRIP: usize = 3;
const TRIANGLES: usize = 4;
const TRIANGLE_STRIP: usize = 5;
const TRIANGLE_FAN: usize = 6;

/// One of the document's lists, whose items others name by their index.
struct List<'a> {
    key: &'static str,
    items: Vec<Node<'a>>,
}

impl<'a> List<'a> {
    fn new(owner: Node<'a>, key: &'static str) -> Result<Self> {
        Ok(Self { key, items: owner.optional(key).map_or(Ok(Vec::new()), |list| list.list(Ok))? })
    }

    /// The index that `reference` holds, and its item.
    fn get(&self, reference: Node<'_>) -> Result<(usize, Node<'a>)> {
        let (index, count) = (reference.count()?, self.items.len());
        let missing = || {
            reference.error(format!("index {index} is out of range: `{}` has {count}", self.key))
        };
        Ok((index, small(*self.items.get(index).ok_or_else(missing)?)?))
    }
}

/// An object that may be searched many times.
fn small(node: Node<'_>) -> Result<Node<'_>> {
    if node.entries()?.len() > limits::GLTF_KEYS {
        let cause = format!("more keys than the limit of {}", limits::GLTF_KEYS);
        return Err(node.error(cause).with_cause(Cause::TooLarge));
    }
    Ok(node)
}

fn count_or(owner: Node<'_>, key: &str, default: usize) -> Result<usize> {
    owner.optional(key).map_or(Ok(default), Node::count)
}

/// glTF holds colours as linear light, and every other format as sRGB.
fn to_linear(srgb: f64) -> f64 {
    match srgb.clamp(0.0, 1.0) {
        dark @ ..=0.04045 => dark / 12.92,
        srgb => ((srgb + 0.055) / 1.055).powf(2.4),
    }
}

fn to_srgb(linear: f64) -> f64 {
    match linear.clamp(0.0, 1.0) {
        dark @ ..=0.0031308 => dark * 12.92,
        linear => 1.0 + 1.055 * (linear.powf(1.0 / 2.4) - 1.0),
    }
}
