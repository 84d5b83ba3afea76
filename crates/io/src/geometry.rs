//! A file that may be a mesh or a list of objects.

use bladesmith_cga::plain::Shape;

use crate::json::Document;
use crate::{Encoding, Input, Mesh, MeshFormat, ObjectsFile, Output, Result, Warnings};

/// The content of a file that may be a mesh, a point cloud or a list of objects.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum GeometryFile {
    /// A mesh or a point cloud.
    Mesh(Box<Mesh>),
    /// An objects file.
    Objects(ObjectsFile),
}

impl GeometryFile {
    /// Reads any [`MeshFormat`] or an objects file. JSON is a mesh if it has `vertices`.
    ///
    /// # Errors
    /// As for [`Mesh::read`] and [`ObjectsFile::read`].
    pub fn read(input: &Input, warnings: &mut Warnings) -> Result<Self> {
        if MeshFormat::of_input(input)? != MeshFormat::Json {
            return Ok(Self::Mesh(Mesh::read(input, warnings)?.into()));
        }
        let document = Document::read(input, warnings)?;
        let has = |key| document.top().optional(key).is_some();
        if has("vertices") && !has("objects") {
            Ok(Self::Mesh(Mesh::from_json(&document, input, warnings)?.into()))
        } else {
            ObjectsFile::from_json(&document, warnings).map(Self::Objects)
        }
    }

    /// Writes the format that the output's extension picks. Objects go into a format other than
    /// JSON only if they are all points.
    ///
    /// # Errors
    /// As for [`Mesh::write`], or the format cannot hold an object.
    pub fn write(
        &self,
        output: &Output,
        encoding: Encoding,
        warnings: &mut Warnings,
    ) -> Result<()> {
        let file = match self {
            Self::Mesh(mesh) => return mesh.write(output, encoding, warnings),
            Self::Objects(file) => file,
        };
        if MeshFormat::of_output(output, encoding)? == MeshFormat::Json {
            return file.write(output);
        }
        let positions =
            file.objects().iter().enumerate().map(|(index, object)| match object.shape() {
                Shape::Point { position } => Ok(position),
                _ => Err(output.error(format!(
                    "objects[{index}] is a {}, which this format cannot hold; use .json",
                    object.kind()
                ))),
            });
        let cloud = Mesh::new(positions.collect::<Result<_>>()?);
        cloud.map_err(|error| output.error(error.to_string()))?.write(output, encoding, warnings)
    }
}
