//! ultraviolet's 8-lane isometries from and to plain numbers.

use ultraviolet::{Bivec3x8, Isometry3x8, Rotor3x8, Vec3x8, f32x8};

/// The point that results are compared at.
pub const PROBE: [f32; 3] = [0.3, -0.7, 0.5];

/// Each pose is a quaternion `x, y, z, w` and a translation.
pub fn pack(poses: &[[f32; 7]]) -> Vec<Isometry3x8> {
    let block = |poses: &[[f32; 7]; 8]| {
        let [x, y, z, w, tx, ty, tz] =
            std::array::from_fn(|k| f32x8::from(poses.map(|pose| pose[k])));
        Isometry3x8::new(Vec3x8::new(tx, ty, tz), Rotor3x8::new(w, Bivec3x8::new(-z, y, -x)))
    };
    poses.as_chunks().0.iter().map(block).collect()
}

/// Where each isometry takes [`PROBE`].
pub fn probe(blocks: &[Isometry3x8]) -> Vec<[f32; 3]> {
    let [x, y, z] = PROBE.map(f32x8::splat);
    let moved = blocks
        .iter()
        .map(|block| <[ultraviolet::Vec3; 8]>::from(block.transform_vec(Vec3x8::new(x, y, z))));
    moved.flatten().map(Into::into).collect()
}
