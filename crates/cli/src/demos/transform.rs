//! A generated mesh.

use std::f64::consts::TAU;

use bladesmith_io::{Encoding, Mesh, MeshError};

use super::Stage;
use crate::failure::{Failure, Outcome};

pub fn run(stage: &mut Stage<'_>) -> Outcome {
    let torus = torus().map_err(|error| Failure::NoResult(error.to_string()))?;
    stage.save("torus.ply", "a torus", |output, warnings| {
        torus.write(output, Encoding::Auto, warnings)
    })
}

const RING_RADIUS: f64 = 2.0;
const TUBE_RADIUS: f64 = 0.7;

/// A torus of quadrilaterals about the z axis, chequered so that what a map does to it shows.
fn torus() -> Result<Mesh, MeshError> {
    const AROUND: u32 = 192;
    const ACROSS: u32 = 64;
    const SQUARE: u32 = 8;
    const COLORS: [[f64; 3]; 2] = [[0.95, 0.9, 0.8], [0.15, 0.35, 0.6]];
    let (mut positions, mut normals, mut colors, mut faces) = (vec![], vec![], vec![], vec![]);
    let vertex = |i: u32, j: u32| i % AROUND * ACROSS + j % ACROSS;
    for i in 0..AROUND {
        let (y, x) = (TAU * f64::from(i) / f64::from(AROUND)).sin_cos();
        for j in 0..ACROSS {
            let (up, out) = (TAU * f64::from(j) / f64::from(ACROSS)).sin_cos();
            let reach = RING_RADIUS + TUBE_RADIUS * out;
            positions.push([reach * x, reach * y, TUBE_RADIUS * up]);
            normals.push([out * x, out * y, up]);
            colors.push(COLORS[(i / SQUARE + j / SQUARE) as usize % 2]);
            faces.push([
                vertex(i, j),
                vertex(i + 1, j),
                vertex(i + 1, j + 1),
                vertex(i, j + 1),
            ]);
        }
    }
    Mesh::new(positions)?
        .with_faces(faces)?
        .with_normals(normals)?
        .with_colors(colors)
}
