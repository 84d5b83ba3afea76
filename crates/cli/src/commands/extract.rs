//! `bladesmith extract`.

use std::path::{Path, PathBuf};

use bladesmith_cga::plain::{Kind, Object};
use bladesmith_io::{GeometryFile, Mesh, ObjectsFile};

use crate::arguments::{OutputArgs, open};
use crate::console::Console;
use crate::failure::{Failure, Outcome};

/// Find the lines, planes and circles of a mesh
///
/// Lines and circles come from its sharp edges, and planes from its flat faces.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  bladesmith extract out/wedge.stl -o wedge.json")]
pub struct Args {
    /// An STL, OBJ, PLY, OFF, glTF or JSON mesh
    mesh: PathBuf,

    #[command(flatten)]
    output: OutputArgs,
}

impl Args {
    pub fn run(self, console: &mut Console) -> Outcome {
        let output = self.output.checked_json()?;
        let bar = console.progress("reading", 2);
        let GeometryFile::Mesh(mesh) =
            GeometryFile::read(&open(&self.mesh)?, &mut console.warnings)?
        else {
            return Err(Failure::in_file(
                &self.mesh,
                "this is an objects file already, not a mesh",
            ));
        };
        bar.inc(1);
        bar.set_message("extracting");
        let objects = objects_of(&mesh, &self.mesh)?;
        bar.finish_and_clear();
        let count = |kind| objects.iter().filter(|object| object.kind() == kind).count();
        let [lines, planes, circles] = [Kind::Line, Kind::Plane, Kind::Circle].map(count);
        ObjectsFile::new(objects).write(&output)?;
        console.note(format_args!("lines: {lines}, planes: {planes}, circles: {circles}"));
        Ok(())
    }
}

pub(super) fn objects_of(mesh: &Mesh, path: &Path) -> Outcome<Vec<Object>> {
    bladesmith_reform::extract(mesh.positions(), &mesh.triangles())
        .map_err(|cause| Failure::in_file(path, cause))
}
