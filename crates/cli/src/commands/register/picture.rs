//! Two models before and after they are aligned.

use bladesmith_io::GeometryFile;
use bladesmith_raytrace::{Color, Image, Scene, Settings, TriangleMesh};

use crate::commands::transform::OTHER_GEOMETRY;
use crate::failure::{Failure, Outcome};

const REFERENCE: u32 = 0x4f9be6;
const QUERY: u32 = 0xf59b3d;

/// The reference in blue with the query in orange: first as given, then aligned.
pub fn before_and_after(
    reference: &GeometryFile,
    queries: [&GeometryFile; 2],
    side: u32,
) -> Outcome<[Image; 2]> {
    let settings = Settings::new(side, side).with_samples(4);
    let draw = |query| -> Outcome<Image> {
        let mut scene = Scene::new();
        add(&mut scene, reference, Color::hex(REFERENCE))?;
        add(&mut scene, query, Color::hex(QUERY))?;
        Ok(scene.render(&settings)?)
    };
    Ok([draw(queries[0])?, draw(queries[1])?])
}

fn add(scene: &mut Scene, model: &GeometryFile, color: Color) -> Outcome {
    match model {
        GeometryFile::Mesh(mesh) => {
            scene.add(TriangleMesh::new(mesh.positions().to_vec(), mesh.triangles())?, color);
        }
        GeometryFile::Objects(file) => {
            for &object in file.objects() {
                scene.add(object, color);
            }
        }
        _ => return Err(Failure::NoResult(OTHER_GEOMETRY.to_owned())),
    }
    Ok(())
}
