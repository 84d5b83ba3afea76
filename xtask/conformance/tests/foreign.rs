//! Motions on the vectors of glam, nalgebra and mint, against those crates' own transforms.

use glam::{DAffine3, DQuat, DVec3, EulerRot};
use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};

/// Two blocks of `f32` lanes and a short one.
const COUNT: usize = 19;

fn vectors<const N: usize>(seed: u64) -> [DVec3; N] {
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    [(); N].map(|()| [(); 3].map(|()| random.random_range(-3.0..3.0)).into())
}

/// Checks every way to move one type of item. `$expected` maps a `DVec3`.
macro_rules! moves {
    ($motion:expr, $float:ty, $item:ty, $expected:expr) => {{
        let motion = $motion.cast::<$float>();
        let items = vectors::<COUNT>(1).map(|v| <$item>::from(v.to_array().map(|x| x as $float)));
        let (mut copied, mut in_place) = (items, items.to_vec());
        copied.reverse();
        batch::transform_slice(motion, &items, &mut copied).unwrap();
        batch::transform_slice_in_place(motion, &mut in_place);
        for (k, given) in vectors::<COUNT>(1).into_iter().enumerate() {
            for found in [motion * items[k], motion.transform(items[k]), copied[k], in_place[k]] {
                let found = DVec3::from(Into::<[$float; 3]>::into(found).map(f64::from));
                let error = found.distance($expected(given));
                assert!(error < 200.0 * f64::from(<$float>::EPSILON), "{found} is {error} off");
            }
        }
        let mismatch = batch::transform_slice(motion, &items[1..], &mut copied);
        assert_eq!(mismatch, Err(Error::LengthMismatch { expected: COUNT - 1, found: COUNT }));
    }};
}

macro_rules! acts_as {
    ($motion:expr, $affine:expr) => {{
        let affine: DAffine3 = $affine;
        let (point, vector) = (|p| affine.transform_point3(p), |v| affine.transform_vector3(v));
        moves!($motion, f32, glam::Vec3, point);
        moves!($motion, f32, glam::Vec3A, point);
        moves!($motion, f64, DVec3, point);
        moves!($motion, f32, mint::Point3<f32>, point);
        moves!($motion, f64, mint::Vector3<f64>, vector);
        moves!($motion, f64, nalgebra::Point3<f64>, point);
        moves!($motion, f32, nalgebra::Vector3<f32>, vector);
    }};
}

macro_rules! suite {
    ($algebra:ident) => {
        mod $algebra {
            use bladesmith::Error;
            use bladesmith::$algebra::*;
            use glam::*;

            use super::{COUNT, ORDERS, vectors};

            #[test]
            fn motions_move_items_and_slices() -> Result<(), Error> {
                let [axis, shift] = vectors(2);
                let turn = DQuat::from_scaled_axis(axis);
                let motor = Motor::from_quaternion(turn.to_array(), shift.into())?;
                acts_as!(motor, DAffine3::from_rotation_translation(turn, shift));
                acts_as!(motor.rotation(), DAffine3::from_quat(turn));
                acts_as!(Translator::new(shift.into()), DAffine3::from_translation(shift));
                Ok(())
            }

            #[test]
            fn a_view_is_the_one_glam_makes() -> Result<(), Error> {
                for [eye, target, up] in (0..100).map(vectors) {
                    let theirs = dcamera::rh::view::look_at_mat4(eye, target, up.normalize());
                    let ours = DMat4::from(Motor::look_at(eye, target, up)?);
                    assert!(ours.abs_diff_eq(theirs, 1e-12));
                }
                assert_eq!(Motor::look_at(Vec3::Z, Vec3::ZERO, Vec3::Y)? * Vec3::ZERO, Vec3::NEG_Z);
                Ok(())
            }

            #[test]
            fn euler_angles_mean_what_they_do_in_glam() -> Result<(), Error> {
                for (order, angles) in ORDERS.into_iter().cycle().zip(vectors::<480>(3)) {
                    let named = EulerOrder::from(order);
                    assert_eq!(format!("{named:?}"), format!("{order:?}"));
                    assert_eq!(EulerRot::from(named), order);
                    let theirs = DMat3::from_euler(order, angles.x, angles.y, angles.z);
                    let ours = Rotation::from_euler(named, angles.into())?;
                    assert!(DMat3::from(ours).abs_diff_eq(theirs, 1e-14));
                    let [a, b, c] = ours.to_euler(named);
                    assert!(DMat3::from_euler(order, a, b, c).abs_diff_eq(theirs, 1e-14));
                }
                Ok(())
            }

            #[test]
            fn a_rotation_blends_as_a_quaternion_does() -> Result<(), Error> {
                for [a, b] in (0..100).map(|seed| vectors(seed).map(DQuat::from_scaled_axis)) {
                    let ours = Rotation::try_from(a)?.lerp(b.try_into()?, 0.3);
                    assert!(DQuat::from(ours).abs_diff_eq(a.lerp(b, 0.3), 1e-14));
                }
                Ok(())
            }

            /// A second implementation of `Source` for slices would make `_` ambiguous here.
            #[test]
            fn the_array_functions_infer_their_items() {
                let mut cloud: Vec<_> = [Vec3::X].into_iter().map(Into::into).collect();
                let motor = Motor::from_translation([0.0_f32, 2.0, 0.0]);
                batch::transform_points_in_place(motor, &mut cloud);
                assert_eq!(format!("{cloud:?}"), "[[1.0, 2.0, 0.0]]");
            }
        }
    };
}

const ORDERS: [EulerRot; 24] = {
    use EulerRot::*;
    [
        XYZ, XZY, YXZ, YZX, ZXY, ZYX, XYX, XZX, YXY, YZY, ZXZ, ZYZ, XYZEx, XZYEx, YXZEx, YZXEx,
        ZXYEx, ZYXEx, XYXEx, XZXEx, YXYEx, YZYEx, ZXZEx, ZYZEx,
    ]
};

suite!(cga);
suite!(pga);

#[test]
fn similarities_move_items_and_slices() -> Result<(), bladesmith::Error> {
    use bladesmith::Error;
    use bladesmith::cga::{Dilator, Similarity, batch};

    let [axis, shift] = vectors(4);
    let (scale, turn) = (DVec3::splat(1.7), DQuat::from_scaled_axis(axis));
    let similarity = Similarity::new(scale.x, turn.try_into()?, shift.into())?;
    acts_as!(similarity, DAffine3::from_scale_rotation_translation(scale, turn, shift));
    acts_as!(Dilator::new(scale.x)?, DAffine3::from_scale(scale));
    Ok(())
}
