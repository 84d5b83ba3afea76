//! Files of rays.

use bladesmith_raytrace::Ray;

use crate::json::{Document, Node};
use crate::{Input, Result, Warnings};

/// The content of a file of rays, `{"rays": [{"origin", "direction"}]}`.
#[derive(Clone, Debug)]
pub struct RaysFile {
    rays: Vec<Ray>,
}

impl RaysFile {
    /// Reads the rays. Each may also have the distances `near` and `far`.
    ///
    /// # Errors
    /// The content is broken, or a direction is zero.
    pub fn read(input: &Input, warnings: &mut Warnings) -> Result<Self> {
        let document = Document::read(input, warnings)?;
        let list = document.root(&["rays"], warnings)?.required("rays")?;
        Ok(Self { rays: list.list(|node| ray(node, warnings))? })
    }

    /// The rays, in the file's order.
    pub fn rays(&self) -> &[Ray] {
        &self.rays
    }
}

fn ray(node: Node<'_>, warnings: &mut Warnings) -> Result<Ray> {
    node.with_keys(&["origin", "direction", "near", "far", "name"], warnings)?;
    let distance = |key, default| node.optional(key).map_or(Ok(default), Node::number);
    let (near, far) = (distance("near", 0.0)?, distance("far", f64::INFINITY)?);
    let ray = Ray::new(node.required("origin")?.numbers()?, node.required("direction")?.numbers()?);
    ray.and_then(|ray| ray.with_range(near, far)).map_err(|error| node.error(error.to_string()))
}
