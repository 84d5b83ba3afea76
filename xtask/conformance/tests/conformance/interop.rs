//! Each conversion, checked by what the other library does with it.

use approx::{assert_abs_diff_eq, assert_relative_eq, assert_relative_ne, assert_ulps_eq};
use bladesmith::Error;

const AXIS: [f64; 3] = [1.0, -2.0, 3.5];
const SHIFT: [f64; 3] = [0.25, 4.0, -1.5];
const PROBE: [f64; 3] = [0.7, -0.2, 1.9];

#[track_caller]
fn same(found: impl Into<[f64; 3]>, expected: [f64; 3]) {
    assert_abs_diff_eq!(found.into()[..], expected[..], epsilon = 1e-14);
}

macro_rules! suite {
    ($algebra:ident) => {
        mod $algebra {
            use bladesmith::$algebra::{Direction, EuclideanVector, Motor, Point, Rotation};

            use super::*;

            /// A motor, and where it and its rotation take the probe.
            fn sample() -> (Motor<f64>, [f64; 3], [f64; 3]) {
                let motor = Motor::new(Rotation::from_axis_angle(AXIS, 0.9).unwrap(), SHIFT);
                (motor, motor.transform_point(PROBE), motor.transform_vector(PROBE))
            }

            #[test]
            fn glam_moves_points_alike() -> Result<(), Error> {
                use glam::{Affine3A, DAffine3, DMat3, DMat4, DQuat, DVec3, Quat, Vec3, Vec3A};
                let ((motor, moved, turned), probe) = (sample(), DVec3::from(PROBE));
                same(DQuat::from(motor.rotation()) * probe, turned);
                same(DMat3::from(motor.rotation()) * probe, turned);
                same(DMat4::from(motor).transform_point3(probe), moved);
                same(DAffine3::from(motor).transform_point3(probe), moved);
                let quaternion = DQuat::from_axis_angle(DVec3::from(AXIS).normalize(), 0.9);
                assert_abs_diff_eq!(
                    Rotation::try_from(quaternion)?,
                    motor.rotation(),
                    epsilon = 1e-15
                );
                assert_abs_diff_eq!(
                    Rotation::try_from(DMat3::from_quat(quaternion))?,
                    motor.rotation(),
                    epsilon = 1e-15
                );
                let affine = DAffine3::from_rotation_translation(quaternion, SHIFT.into());
                same(
                    DVec3::try_from(Motor::try_from(affine)?.transform(Point::from(probe)))?,
                    moved,
                );
                same(DVec3::from(motor.transform(Direction::from(probe))), turned);
                assert_eq!(Motor::try_from(DMat4::from_scale(probe)), Err(Error::NotRigid));

                let single = motor.cast::<f32>();
                let ours = Vec3A::try_from(single.transform(Point::from(probe.as_vec3())))?;
                assert!(
                    Affine3A::from(single)
                        .transform_point3a(probe.as_vec3a())
                        .abs_diff_eq(ours, 1e-6)
                );
                let ours =
                    Vec3::from(single.rotation().transform(EuclideanVector::from(probe.as_vec3())));
                assert!((Quat::from(single.rotation()) * probe.as_vec3()).abs_diff_eq(ours, 1e-6));
                Ok(())
            }

            #[test]
            fn nalgebra_moves_points_alike() -> Result<(), Error> {
                use nalgebra::{Isometry3, Matrix3, Matrix4, Point3, UnitQuaternion, Vector3};
                let ((motor, moved, turned), point, vector) =
                    (sample(), Point3::from(PROBE), Vector3::from(PROBE));
                same(Isometry3::from(motor) * point, moved);
                same(Matrix4::from(motor).transform_point(&point), moved);
                same(UnitQuaternion::from(motor.rotation()) * vector, turned);
                same(Matrix3::from(motor.rotation()) * vector, turned);
                let isometry = Isometry3::new(SHIFT.into(), Vector3::from(AXIS).normalize() * 0.9);
                assert_abs_diff_eq!(Motor::from(isometry), motor, epsilon = 1e-15);
                assert_abs_diff_eq!(
                    Motor::try_from(isometry.to_homogeneous())?,
                    motor,
                    epsilon = 1e-14
                );
                let matrix = isometry.rotation.to_rotation_matrix().into_inner();
                assert_abs_diff_eq!(Rotation::try_from(matrix)?, motor.rotation(), epsilon = 1e-15);
                same(Point3::try_from(motor.transform(Point::from(point)))?, moved);
                same(Vector3::from(motor.transform(Direction::from(vector))), turned);
                Ok(())
            }

            #[test]
            fn mint_fields_hold_what_they_say() -> Result<(), Error> {
                let (motor, moved, _) = sample();
                let (columns, rows) =
                    (mint::ColumnMatrix4::from(motor), mint::RowMatrix4::from(motor));
                same([columns.w.x, columns.w.y, columns.w.z], SHIFT);
                same([rows.x.w, rows.y.w, rows.z.w], SHIFT);
                same(
                    mint::ColumnMatrix3::from(motor.rotation()).x,
                    motor.transform_vector([1.0, 0.0, 0.0]),
                );
                let quaternion = mint::Quaternion::from(motor.rotation());
                same(quaternion.v, AXIS.map(|x| x * 0.45_f64.sin() / 17.25_f64.sqrt()));
                assert_ulps_eq!(quaternion.s, 0.45_f64.cos());
                assert_abs_diff_eq!(
                    Rotation::try_from(quaternion)?,
                    motor.rotation(),
                    epsilon = 1e-15
                );
                assert_abs_diff_eq!(Motor::try_from(columns)?, motor, epsilon = 1e-14);
                same(
                    mint::Point3::try_from(
                        motor.transform(Point::from(mint::Point3::from(PROBE))),
                    )?,
                    moved,
                );
                same(mint::Vector3::from(Direction::from(mint::Vector3::from(PROBE))), PROBE);
                Ok(())
            }

            #[test]
            fn serde_writes_coefficients_and_checks_promises() {
                let (motor, ..) = sample();
                let text = serde_json::to_string(&motor).unwrap();
                assert_eq!(serde_json::from_str::<[f64; 8]>(&text).unwrap(), motor.to_array());
                assert_eq!(serde_json::from_str::<Motor<f64>>(&text).unwrap(), motor);
                let error =
                    |text| serde_json::from_str::<Rotation<f64>>(text).unwrap_err().to_string();
                assert!(error("[2, 0, 0, 0]").contains("not a `Rotation`"));
                assert!(error("[1, 0, 0]").contains("the 4 coefficients of a `Rotation`"));
                assert!(error("[1, 0, 0, 0, 0]").contains("invalid length 5"));
            }
        }
    };
}

suite!(cga);
suite!(pga);

#[test]
fn algebras_from_the_macro_get_serde_and_approx() {
    let x = crate::custom::cl501::Multivector::from_array(std::array::from_fn(|k| k as f64 + 0.5));
    assert_eq!(
        serde_json::from_value::<crate::custom::cl501::Multivector<f64>>(
            serde_json::to_value(x).unwrap()
        )
        .unwrap(),
        x
    );
    assert_ulps_eq!(x * 0.1 * 10.0, x);
    assert_relative_eq!(x * (1.0 + 1e-10), x, max_relative = 1e-9);
    assert_relative_ne!(x + 1e-6, x, max_relative = 1e-9);
}
