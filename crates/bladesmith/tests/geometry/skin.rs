//! Skinning against plain dual-quaternion blending, and slices of motors interpolated.

use bladesmith::lanes::{Blocks, Same};
use bladesmith::{Error, Float, Real};

type Quaternion = [f64; 4];

fn numbers<const N: usize>(seed: usize) -> [f64; N] {
    std::array::from_fn(|k| (((seed * N + k + 1) as f64).powi(2) * 0.618).sin())
}

/// Hamilton's product, in the order x, y, z, w.
fn times([a, b, c, d]: Quaternion, [x, y, z, w]: Quaternion) -> Quaternion {
    [
        d * x + a * w + b * z - c * y,
        d * y + b * w + c * x - a * z,
        d * z + c * w + a * y - b * x,
        d * w - a * x - b * y - c * z,
    ]
}

fn dot(a: Quaternion, b: Quaternion) -> f64 {
    (0..4).map(|k| a[k] * b[k]).sum()
}

/// The rotation and translation of a bone. Rotations come with either sign.
fn pose(bone: usize) -> (Quaternion, [f64; 3]) {
    let q = numbers(bone + 500);
    (q.map(|x| x / dot(q, q).sqrt()), numbers(bone + 900))
}

/// Every pattern of zero weights occurs, with a number there that is no bone.
fn vertex(seed: usize) -> ([i32; 4], [f64; 4]) {
    let has_weight = |slot: usize| (seed % 15 + 1) >> slot & 1 == 1;
    let bone = |slot| if has_weight(slot) { (seed * seed + 3 * slot) as i32 % 11 } else { -1 };
    let weight = |slot| if has_weight(slot) { 1.1 + numbers::<4>(seed)[slot] } else { 0.0 };
    (std::array::from_fn(bone), std::array::from_fn(weight))
}

fn blended(seed: usize, position: [f64; 3], normal: [f64; 3]) -> [[f64; 3]; 2] {
    let ((bones, weights), mut first) = (vertex(seed), None);
    let (mut real, mut dual) = ([0.0; 4], [0.0; 4]);
    for (bone, weight) in bones.into_iter().zip(weights).filter(|pair| pair.1 > 0.0) {
        let (q, [x, y, z]) = pose(bone as usize);
        let weight = weight.copysign(dot(q, *first.get_or_insert(q)));
        for k in 0..4 {
            real[k] += weight * q[k];
            dual[k] += weight * times([x, y, z, 0.0], q)[k] / 2.0;
        }
    }
    let inverse = [-real[0], -real[1], -real[2], real[3]].map(|x| x / dot(real, real));
    let turned = |[x, y, z]: [f64; 3]| times(times(real, [x, y, z, 0.0]), inverse);
    let shift = times(dual, inverse);
    [
        std::array::from_fn(|k| turned(position)[k] + 2.0 * shift[k]),
        std::array::from_fn(|k| turned(normal)[k]),
    ]
}

#[track_caller]
fn agree<F: Float>(found: &[[F; 3]], wanted: impl Fn(usize) -> [f64; 3]) {
    for (index, found) in found.iter().enumerate() {
        for (a, b) in found.iter().zip(wanted(index)) {
            assert!((a.to_f64() - b).abs() < 32.0 * F::EPSILON, "{index}: {a:?} against {b}");
        }
    }
}

macro_rules! in_algebra {
    ($algebra:ident) => {
        mod $algebra {
            use bladesmith::$algebra::batch::{self, Influences};
            use bladesmith::$algebra::{Line, Motor};

            use super::*;

            fn bone<F: Float>(index: usize) -> Motor<F> {
                let (q, shift) = pose(index);
                Motor::from_quaternion(q.map(F::from_f64), shift.map(F::from_f64)).unwrap()
            }

            fn skins<F: Float>() -> Result<(), Error> {
                let bones: Vec<_> = (0..11).map(bone::<F>).collect();
                for length in (0..=19).chain([64, 65, 150]) {
                    let (joints, weights): (Vec<_>, Vec<_>) =
                        (0..length).map(|k| (vertex(k).0, vertex(k).1.map(F::from_f64))).unzip();
                    let influences = Influences::new(&joints, &weights)?;
                    let [positions, normals]: [Vec<_>; 2] = [0, 77].map(|seed| {
                        (0..length).map(|k| numbers(k + seed).map(F::from_f64)).collect()
                    });
                    let wanted = |k| blended(k, numbers(k), numbers(k + 77));
                    let (mut moved, mut turned) = (normals.clone(), positions.clone());
                    batch::skin(
                        &bones,
                        &influences,
                        &positions,
                        &normals,
                        &mut moved,
                        &mut turned,
                    )?;
                    agree(&moved, |k| wanted(k)[0]);
                    agree(&turned, |k| wanted(k)[1]);
                    let mut blocks = Blocks::from_slice(&normals);
                    batch::skin_points(&bones, &influences, &positions, &mut blocks)?;
                    agree(&blocks.to_vec(), |k| wanted(k)[0]);
                }
                Ok(())
            }

            #[test]
            fn skinning_is_dual_quaternion_blending() -> Result<(), Error> {
                skins::<f32>().and(skins::<f64>())
            }

            #[test]
            fn a_motor_and_its_negative_do_not_cancel() -> Result<(), Error> {
                let (motor, mut out) = (bone::<f32>(1), [[0.0; 3]; 9]);
                let halves = Influences::new(&[[0, 1]; 9], &[[0.5, 0.5]; 9])?;
                batch::skin_points(&[motor, -motor], &halves, Same([1.0; 3]), &mut out)?;
                agree(&out, |_| motor.transform_point([1.0; 3]).map(Real::to_f64));
                Ok(())
            }

            #[test]
            fn bad_input_is_refused_before_anything_is_written() -> Result<(), Error> {
                for (bones, weights) in [
                    ([0, 1], [0.0, 0.0]),
                    ([0, 1], [2.0, -1.0]),
                    ([0, -1], [0.5, 0.5]),
                    ([0, 1 << 29], [0.5, 0.5]),
                    ([0, 1], [0.5, f32::NAN]),
                    ([0, 1], [0.5, f32::INFINITY]),
                ] {
                    let result = Influences::new(&[[0, 1], bones], &[[0.5; 2], weights]);
                    assert_eq!(result, Err(Error::BadInfluence { vertex: 1 }));
                }
                let mismatch = |expected, found| Some(Error::LengthMismatch { expected, found });
                assert_eq!(Influences::new(&[[0]], &[[1.0]; 2]).err(), mismatch(1, 2));

                let bones = [bone(0), Motor::from_translation([f32::NAN; 3]), bone(2)];
                let (mut joints, mut out) = ([[2, 0]; 20], [[7.0; 3]; 20]);
                let mut fault = |bones, joints: &[[u8; 2]]| {
                    let influences =
                        Influences::new(joints, &[[0.5; 2]; 20][..joints.len()]).unwrap();
                    let result = batch::skin_points(bones, &influences, Same([0.0; 3]), &mut out);
                    assert_eq!(result.is_err(), out == [[7.0; 3]; 20]);
                    result.err()
                };
                let no_bone = |vertex, bone, count| Some(Error::NoSuchBone { vertex, bone, count });
                assert_eq!(fault(&[], &joints), no_bone(0, 2, 0));
                assert_eq!(fault(&bones, &joints[1..]), mismatch(19, 20));
                for (bone, error) in
                    [(3, no_bone(17, 3, 3)), (1, Some(Error::NotFinite)), (0, None)]
                {
                    joints[17][1] = bone;
                    assert_eq!(fault(&bones, &joints), error);
                }
                Ok(())
            }

            fn interpolates<F: Float>() -> Result<(), Error> {
                let axis =
                    Line::new([1.0, 0.0, 0.0].map(F::from_f64), [0.0, 0.0, 1.0].map(F::from_f64))?;
                for length in 0..=19 {
                    // Past a half turn the shorter way is backwards.
                    let (angle, t) = (|k| 0.33 * k as f64, |k| 1.5 * numbers::<1>(k)[0]);
                    let screw =
                        |k| Motor::about_line(axis, F::from_f64(angle(k)), F::one()).unwrap();
                    let from: Vec<_> = (0..length).map(bone::<F>).collect();
                    let to: Vec<_> = (0..length).map(|k| from[k] * screw(k)).collect();
                    let times: Vec<_> = (0..length).map(|k| F::from_f64(t(k))).collect();
                    let mut between = from.clone();
                    batch::interpolate(&from, &to, &times, &mut between)?;
                    let origins: Vec<_> = from
                        .iter()
                        .zip(between)
                        .map(|(a, b)| (a.reverse() * b).translation())
                        .collect();
                    agree(&origins, |k| {
                        let turn = t(k) * angle(k).sin().atan2(angle(k).cos());
                        [1.0 - turn.cos(), -turn.sin(), t(k)]
                    });
                }
                Ok(())
            }

            #[test]
            fn slices_of_motors_interpolate_along_the_shorter_screw() -> Result<(), Error> {
                interpolates::<f32>().and(interpolates::<f64>())
            }
        }
    };
}

in_algebra!(cga);
in_algebra!(pga);
