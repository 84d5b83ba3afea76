//! Smooth functions keep their derivatives where a step on the way has a kink or a branch.

use bladesmith::cga::{Circle, Dilator, Similarity, Sphere};
use bladesmith::{Scalar, cga};
use num_dual::{Dual2_64, Dual64, HyperDual64};

#[track_caller]
fn close<const N: usize>(found: [f64; N], expected: [f64; N]) {
    assert!(
        found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-12),
        "{found:?}, not {expected:?}"
    );
}

macro_rules! kinks {
    ($algebra:ident) => {
        mod $algebra {
            use bladesmith::Scalar;
            use bladesmith::$algebra::*;
            use num_dual::{Dual2_64, Dual64, DualSVec64, HyperDual64};

            use super::close;

            #[test]
            fn the_rotation_vector_at_the_identity() -> Result<(), Error> {
                let (t, c) = (Dual64::new(0.0, 1.0), Dual64::from);
                let (axis, angle) =
                    Rotation::from_axis_angle([0.0, 0.6, 0.8].map(c), t)?.to_axis_angle();
                close(axis.map(|x| (x * angle).eps), [0.0, 0.6, 0.8]);

                let t = Dual2_64::new(0.0, 1.0, 0.0);
                for (vector, bend) in [([t, t * t, -t], [0.0, 2.0, 0.0]), ([t * t; 3], [2.0; 3])] {
                    let (axis, angle) = (EuclideanBivector::from_array(vector)
                        * Dual2_64::from(-0.5))
                    .exp()
                    .to_axis_angle();
                    close(axis.map(|x| (x * angle).v1), vector.map(|x| x.v1));
                    close(axis.map(|x| (x * angle).v2), bend);
                }

                let vector = [0, 1, 2].map(|k| DualSVec64::<3>::from(0.0).derivative(k));
                let (axis, angle) = (EuclideanBivector::from_array(vector)
                    * DualSVec64::from(-0.5))
                .exp()
                .to_axis_angle();
                for k in 0..3 {
                    close(
                        (axis[k] * angle).eps.0.unwrap().into(),
                        [0, 1, 2].map(|j| f64::from(j == k)),
                    );
                }
                Ok(())
            }

            #[test]
            fn the_image_under_a_half_turn() -> Result<(), Error> {
                let (t, c) = (Dual64::new(0.0, 1.0), Dual64::from);
                let z = [0.0, 0.0, 1.0].map(c);
                let image = Rotation::between(z, [t, t * 2.0, c(-1.0)])?.transform_vector(z);
                close(image.map(|x| x.eps), [1.0, 2.0, 0.0]);
                let from = [t, c(0.0), c(1.0)];
                close(
                    Rotation::between(from, z.map(|x| -x))?.transform_vector(from).map(|x| x.eps),
                    [0.0; 3],
                );
                Ok(())
            }

            #[test]
            fn squared_distances_and_angles_at_zero() -> Result<(), Error> {
                let (t, c) = (Dual2_64::new(0.0, 1.0, 0.0), Dual2_64::from);
                let ([x, z], origin) =
                    ([[1.0, 0.0, 0.0], [0.0, 0.0, 1.0]].map(|v| v.map(c)), [c(0.0); 3]);
                let (moving, axis) = ([t, t * 2.0, c(1.0)], Line::new(origin, z)?);
                let lengths = [
                    Point::new(moving).distance_to(axis)?,
                    Point::new(moving).distance_to(Point::new(z))?,
                    Point::new(moving).distance_to(Plane::new(x, c(0.0))?)?,
                    Line::new(moving, z)?.distance_to(axis)?,
                    Line::new(moving, x)?.distance_to(axis)?,
                    Line::new(origin, moving)?.angle_to(axis)?,
                    Plane::new(moving, c(1.0))?.angle_to(Plane::new(z, c(0.0))?)?,
                    EuclideanVector::from_array([t, t * 2.0, c(0.0)]).norm(),
                ];
                close(lengths.map(|d| (d * d).v2), [10.0, 10.0, 2.0, 10.0, 8.0, 10.0, 10.0, 10.0]);

                let (s, t) =
                    (HyperDual64::new(0.0, 1.0, 0.0, 0.0), HyperDual64::new(0.0, 0.0, 1.0, 0.0));
                let offset = [s - t, s + t * 3.0, HyperDual64::zero()];
                let lengths = [
                    Point::new(offset).distance_to(Point::origin())?,
                    EuclideanVector::from_array(offset).norm(),
                ];
                close(lengths.map(|d| (d * d).eps1eps2), [4.0; 2]);
                Ok(())
            }
        }
    };
}

mod both {
    use super::close;

    kinks!(cga);
    kinks!(pga);
}

#[test]
fn the_scale_at_one() -> Result<(), cga::Error> {
    let factor = Dual64::new(1.0, 1.0);
    let (dilator, map) =
        (Dilator::new(factor)?, Similarity::new(factor, cga::Rotation::identity(), [factor; 3])?);
    let scales = [
        dilator.scale(),
        (-dilator).scale(),
        map.scale(),
        (-map).scale(),
        dilator.inverse().scale(),
    ];
    close(scales.map(|k| k.eps), [1.0, 1.0, 1.0, 1.0, -1.0]);
    let k = (-Dilator::new(HyperDual64::new(1.0, 1.0, 1.0, 0.0))?).scale();
    close([k.eps1, k.eps1eps2], [1.0, 0.0]);
    Ok(())
}

#[test]
fn rounds_at_zero() -> Result<(), cga::Error> {
    let (t, c) = (Dual2_64::new(0.0, 1.0, 0.0), Dual2_64::from);
    let (origin, one) = ([c(0.0); 3], Dual2_64::one());
    let (ball, point) = (Sphere::new(origin, one)?, cga::Point::new([t + 1.0, c(0.0), t * 2.0]));
    let lengths = [
        point.distance_to(ball)?,
        point.distance_to(Circle::new(origin, [c(0.0), c(0.0), one], one)?)?,
        ball.angle_to(Sphere::new([t, t * 2.0, c(0.0)], one)?)?,
    ];
    close(lengths.map(|d| (d * d).v2), [2.0, 10.0, 10.0]);
    close(Sphere::new([t, t * -2.0, c(0.0)], one)?.center()?.map(|x| x.v1), [1.0, -2.0, 0.0]);
    Ok(())
}
