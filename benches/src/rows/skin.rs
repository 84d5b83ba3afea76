//! Skinning in `f32`: each vertex has four bones, picked at random from a skeleton.

use std::hint::black_box;

use anyhow::Result;
use bladesmith::cga::Motor;
use bladesmith::cga::batch::{self, Influences};
use bladesmith_benches::inputs::{arrays, motors};
use glam::{Affine3A, Quat, Vec3, Vec3A};

use super::motors::{TOLERANCE, affine, all};
use crate::limits;
use crate::race::{Race, Side, Times};
use crate::row::{Row, agree};

pub const ROWS: &[Row] =
    &[Row { name: "skin", peer: "glam, blended Affine3A", target: Some(1.4), run: skin }];

const VERTICES: usize = 4096;
const BONES: usize = 64;

/// For each vertex: 12 for the signs, 32 to blend, 12 to normalise, and 21 and 18 to move.
const MULTIPLICATIONS: usize = 95;

#[derive(Clone, Copy)]
struct Vertex {
    bones: [u16; 4],
    weights: [f32; 4],
    position: Vec3A,
    normal: Vec3A,
}

fn vertices() -> Vec<Vertex> {
    let vertex = |numbers: &[f32; 14]| {
        let weights: [f32; 4] = std::array::from_fn(|k| 1.1 + numbers[4 + k]);
        Vertex {
            bones: std::array::from_fn(|k| (numbers[k].abs() * 1e4) as u16 % BONES as u16),
            weights: weights.map(|weight| weight / weights.iter().sum::<f32>()),
            position: Vec3A::from_slice(&numbers[8..]),
            normal: Vec3A::from_slice(&numbers[11..]).normalize(),
        }
    };
    all(&arrays(2, VERTICES), vertex)
}

/// It leaves the normals at whatever length the blend gives them.
#[inline(never)]
fn by_matrices(matrices: &[Affine3A], vertices: &[Vertex], out: &mut [[Vec3A; 2]]) {
    for (vertex, out) in vertices.iter().zip(out) {
        let term = |k: usize| {
            let (bone, weight) = (&matrices[usize::from(vertex.bones[k])], vertex.weights[k]);
            (bone.matrix3 * weight, bone.translation * weight)
        };
        let (a, b, c, d) = (term(0), term(1), term(2), term(3));
        let (linear, shift) = (a.0 + b.0 + (c.0 + d.0), a.1 + b.1 + (c.1 + d.1));
        *out = [linear * vertex.position + shift, linear * vertex.normal];
    }
}

/// What we must get: the usual dual-quaternion blend, in glam.
fn by_dual_quaternions(bones: &[Motor<f32>], vertex: &Vertex) -> [[f32; 3]; 2] {
    let rotation =
        |bone: u16| Quat::from_array(bones[usize::from(bone)].rotation().to_quaternion());
    let [mut real, mut dual] = [Quat::from_array([0.0; 4]); 2];
    for (bone, weight) in vertex.bones.into_iter().zip(vertex.weights) {
        let term = rotation(bone) * weight.copysign(rotation(bone).dot(rotation(vertex.bones[0])));
        let [x, y, z] = bones[usize::from(bone)].translation();
        (real, dual) = (real + term, dual + Quat::from_xyzw(x, y, z, 0.0) * term);
    }
    let (unit, shift) = (real.normalize(), (dual * real.conjugate()).xyz() / real.length_squared());
    [(unit * Vec3::from(vertex.position) + shift).into(), (unit * vertex.normal).into()]
}

/// What the peer must get: the weighted mean of each bone's own image.
fn by_means(bones: &[Motor<f32>], vertex: &Vertex) -> [[f32; 3]; 2] {
    let mut sums = [Vec3::ZERO; 2];
    for (bone, weight) in vertex.bones.into_iter().zip(vertex.weights) {
        let motor = bones[usize::from(bone)];
        sums[0] += weight * Vec3::from(motor.transform_point(vertex.position.into()));
        sums[1] += weight * Vec3::from(motor.transform_vector(vertex.normal.into()));
    }
    sums.map(Into::into)
}

fn skin() -> Result<Times> {
    let (bones, vertices) = (motors::<f32>(1, BONES), vertices());
    let (joints, weights) = (all(&vertices, |x| x.bones), all(&vertices, |x| x.weights));
    let (influences, matrices) = (Influences::new(&joints, &weights)?, all(&bones, affine));
    let positions = all(&vertices, |vertex| vertex.position.to_array());
    let normals = all(&vertices, |vertex| vertex.normal.to_array());
    let (mut moved, mut turned) = (positions.clone(), normals.clone());
    let mut theirs = vec![[Vec3A::ZERO; 2]; VERTICES];
    let ours = || {
        let result =
            batch::skin(&bones, &influences, &positions, &normals, &mut moved, &mut turned);
        _ = black_box(result);
    };
    let times = Race::new(VERTICES, Side::work(ours))
        .against([Side::work(|| by_matrices(&matrices, &vertices, &mut theirs))])
        .within(limits::multiplications::<f32>(VERTICES * MULTIPLICATIONS))
        .run()?;
    let ours = moved.into_iter().zip(turned).flat_map(<[_; 2]>::from);
    agree(ours, vertices.iter().flat_map(|vertex| by_dual_quaternions(&bones, vertex)), TOLERANCE)?;
    let means = vertices.iter().flat_map(|vertex| by_means(&bones, vertex));
    agree(means, theirs.as_flattened().iter().map(Vec3A::to_array), TOLERANCE).map(|()| times)
}
