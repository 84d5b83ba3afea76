//! Files of rays.

use bladesmith_raytrace::Ray;

use crate::json::Document;
use crate::{Input, Result, Warnings};

/// Reads `{"rays": [{"origin", "direction"}]}`. A ray may also have the distances `near` and `far`.
pub fn read_rays(input: &Input, warnings: &mut Warnings) -> Result<Vec<Ray>> {
    let document = Document::read(input, warnings)?;
    document.root(&["rays"], warnings)?.required("rays")?.list(|node| {
        node.with_keys(&["origin", "direction", "near", "far", "name"], warnings)?;
        let distance = |key, default| node.optional(key).map_or(Ok(default), |n| n.number());
        let (near, far) = (distance("near", 0.0)?, distance("far", f64::INFINITY)?);
        let ray =
            Ray::new(node.required("origin")?.numbers()?, node.required("direction")?.numbers()?);
        ray.and_then(|ray| ray.with_range(near, far)).map_err(|error| node.error(error.to_string()))
    })
}
