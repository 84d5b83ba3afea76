// Generated from crates/codegen/templates/skin.rs by `cargo xtask codegen`. Do not edit.

//! Skinning: each vertex moves by a blend of the motors of its bones.

use bladesmith_core::lanes::{Sink, Source};
use bladesmith_core::support::bytemuck::cast_slice;
use bladesmith_core::support::lanes::{Influences, map_blends};
use bladesmith_core::{Error, Float, formula};

use crate::Motor;

/// Moves each position, and turns its normal, by the blend of its bones' motors.
///
/// This is dual-quaternion skinning: the weighted sum of the motors, normalised. A motor and its
/// negative are the same motion, so each counts with the sign that is nearer to the vertex's first
/// bone. The blend is rigid, so joints keep their volume and normals keep their length.
///
/// Each of `bones` takes the mesh from its rest pose to the current one. It needs the feature `alloc`.
///
/// ```
/// use bladesmith::pga::Motor;
/// use bladesmith::pga::batch::{self, Influences};
///
/// let bones = [Motor::identity(), Motor::from_axis_angle([0.0, 0.0, 1.0], 2.0_f64)?];
/// let influences = Influences::new(&[[0, 1]], &[[0.5, 0.5]])?;
/// let (rest_positions, rest_normals) = ([[2.0, 0.0, 5.0]], [[1.0, 0.0, 0.0]]);
/// let (mut positions, mut normals) = (rest_positions, rest_normals);
/// batch::skin(&bones, &influences, &rest_positions, &rest_normals, &mut positions, &mut normals)?;
/// assert!((positions[0][1] - 2.0 * 1.0_f64.sin()).abs() < 1e-15);
/// assert!((normals[0][0] - 1.0_f64.cos()).abs() < 1e-15);
/// # Ok::<(), bladesmith::Error>(())
/// ```
///
/// # Errors
/// `NoSuchBone`, `NotFinite` for a bone, or `LengthMismatch`, before anything is written.
#[inline]
pub fn skin<F: Float>(
    bones: &[Motor<F>],
    influences: &Influences<F>,
    positions: impl Source<F, Item = [F; 3]>,
    normals: impl Source<F, Item = [F; 3]>,
    out_positions: impl Sink<F, Item = [F; 3]>,
    out_normals: impl Sink<F, Item = [F; 3]>,
) -> Result<(), Error> {
    let each = formula!(for<T> |blend: [T; 8], vertex: ([T; 3], [T; 3])| -> ([T; 3], [T; 3]) {
        let motor = Motor::from_array_unchecked(blend);
        (motor.transform_point(vertex.0), motor.transform_vector(vertex.1))
    });
    map_blends(
        each,
        cast_slice(bones),
        influences,
        (positions, normals),
        (out_positions, out_normals),
    )
}

/// [`skin`] for a mesh without normals.
///
/// ```
/// use bladesmith::pga::Motor;
/// use bladesmith::pga::batch::{self, Influences};
///
/// let bones = [Motor::identity(), Motor::from_translation([0.0, 0.0, 4.0])];
/// let mut moved = [[0.0; 3]];
/// let influences = Influences::new(&[[0, 1]], &[[0.75, 0.25]])?;
/// batch::skin_points(&bones, &influences, &[[1.0; 3]], &mut moved)?;
/// assert_eq!(moved, [[1.0, 1.0, 2.0]]);
/// # Ok::<(), bladesmith::Error>(())
/// ```
///
/// # Errors
/// As for [`skin`].
#[inline]
pub fn skin_points<F: Float>(
    bones: &[Motor<F>],
    influences: &Influences<F>,
    positions: impl Source<F, Item = [F; 3]>,
    out: impl Sink<F, Item = [F; 3]>,
) -> Result<(), Error> {
    let each = formula!(for<T> |blend: [T; 8], position: [T; 3]| -> [T; 3] {
        Motor::from_array_unchecked(blend).transform_point(position)
    });
    map_blends(each, cast_slice(bones), influences, positions, out)
}
