//! A file that may be a mesh or a list of objects.

use bladesmith_cga::plain::Shape;

use crate::json::Document;
use crate::mesh::is_json_mesh;
use crate::{Encoding, Input, Mesh, MeshFormat, ObjectsFile, Output, Place, Result, Warnings};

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
        if is_json_mesh(&document, &["objects"]) {
            Ok(Self::Mesh(Mesh::from_json(&document, input, warnings)?.into()))
        } else {
            ObjectsFile::from_json(&document, warnings).map(Self::Objects)
        }
    }

    /// Writes the format that the output's extension picks. Objects go into a format other than
    /// JSON only if they are all points; their names and labels are then columns.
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
        let mut cloud = cloud.map_err(|error| output.error(error.to_string()))?;
        if file.object_names().any(|name| name.is_some()) {
            cloud.push_column("name", file.object_names().map(Option::unwrap_or_default));
        }
        let own_labels = file.labels().filter(|labels| labels.len() == file.objects().len());
        if let Some(labels) = own_labels {
            cloud.push_column("label", labels.iter().map(usize::to_string));
        }
        cloud.write(output, encoding, warnings)?;
        if file.labels().is_some() && own_labels.is_none() {
            let message = "left out the labels, since there is not one for each point";
            warnings.push(output.name(), Place::File, message);
        }
        Ok(())
    }
}
