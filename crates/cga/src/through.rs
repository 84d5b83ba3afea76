//! The circle through three points and the sphere through four.
//!
//! Each is the join of its points, worked out about one of them and then moved there. It holds the
//! points however flat it is, which a round made from a centre and a radius does not.

use bladesmith_core::support::{finite, largest, rounding};
use bladesmith_core::{Error, Real};

use crate::generated::circle_from;
use crate::shared::flat::{CANCELLED, offset};
use crate::shared::rigid;
use crate::shared::triangle::Triangle;
use crate::{Circle, DualSphere, EuclideanVector, Sphere};

/// The most that the short way magnifies rounding, squared: in the tangent, by a short third side, and
/// in the normal, by a small area. The second only tilts the circle about its points.
const NEEDLE: f64 = 256.0;
const SLIVER: f64 = 16384.0;

/// A short way for ordinary triangles, and [`circle_with_care`] for the rest.
#[inline(always)]
pub(crate) fn circle<T: Real>(a: [T; 3], b: [T; 3], c: [T; 3]) -> Result<Circle<T>, Error> {
    let (u, v) = (offset(a, b), offset(a, c));
    let (uu, vv, area) = (u.norm_squared(), v.norm_squared(), u.cross(v));
    let tangent = u * vv - v * uu;
    let (square, sides, tiny) = (tangent.norm_squared(), uu + vv, rounding::tiny::<T>());
    // Scaling last lets the root and the division run beside the rest.
    let join = circle_from(a, tangent.to_array(), (area + area).to_array());
    let circle = Circle::new_unchecked(join * (T::one() / square.sqrt()));

    let (distance, noise) =
        (EuclideanVector::from_array(a).norm_squared(), rounding::of_height(T::from_f64(2.0)));
    // `square` is the product of all three squared sides. It is the first thing to overflow, which
    // makes the circle zero and so fails the last test.
    if uu * vv * sides * T::from_f64(1.0 / NEEDLE) + tiny * tiny < square
        && sides * (sides * T::from_f64(1.0 / SLIVER) + distance * (noise * noise))
            < area.norm_squared()
        && distance < halves(circle)[1].norm_squared() * T::from_f64(CANCELLED * CANCELLED)
    {
        Ok(circle)
    } else {
        circle_with_care([a, b, c])
    }
}

/// The parts of a circle that a line has too.
#[inline(always)]
fn halves<T: Real>(circle: Circle<T>) -> [EuclideanVector<T>; 2] {
    let [a, b, c, x, y, z, ..] = circle.to_array();
    [EuclideanVector::from_array([a, b, c]), EuclideanVector::from_array([x, y, z])]
}

/// How the circle through a triangle leaves its corner: the unit tangent, and the normal times the
/// curvature. They are the two parts of the join of the corners, taken about that one.
fn arc<T: Real>(triangle: &Triangle<T>) -> [EuclideanVector<T>; 2] {
    let [next, before] = triangle.sides;
    let tangent = next * before.norm_squared() - before * next.norm_squared();
    let size = tangent.norm();
    [tangent / size, (triangle.area + triangle.area) / size * triangle.scale]
}

/// For triangles of any size and shape, and circles that pass close to the origin.
#[cold]
#[inline(never)]
fn circle_with_care<T: Real>(corners: [[T; 3]; 3]) -> Result<Circle<T>, Error> {
    let triangle = Triangle::new(corners)?;
    let ([tangent, bend], corner) = (arc(&triangle), EuclideanVector::from_array(triangle.corner));
    let (distance, tiny) = (largest(&corner), rounding::tiny::<T>());
    // The square of the distance must not underflow while the curvature could bring it back.
    let is_tiny = distance < tiny && largest(&bend) * tiny > T::one();
    let shrink = if is_tiny { tiny * tiny } else { T::one() };
    let [corner, tangent, bend] =
        [corner / shrink, tangent, bend * shrink].map(EuclideanVector::to_array);
    let circle = Circle::new_unchecked(circle_from(corner, tangent, bend));
    let [direction, moment] = halves(circle);
    let mut moment = moment * shrink;
    if largest(&moment) * T::from_f64(CANCELLED / 4.0) < largest(&direction) * distance {
        moment -= direction * ((moment | direction) / direction.norm_squared());
    }
    let ([a, b, c, .., u, v, w, d], [x, y, z]) = (circle.to_array(), moment.to_array());
    finite(Circle::from_array_unchecked([a, b, c, x, y, z, u / shrink, v / shrink, w / shrink, d]))
}

pub(crate) fn sphere<T: Real>([a, b, c, d]: [[T; 3]; 4]) -> Result<Sphere<T>, Error> {
    let noise = rounding::of_height(largest(&finite([a, b, c, d])?)) * T::from_f64(4.0);
    // These orders all have the same orientation.
    let faces =
        [([a, b, c], d), ([b, a, d], c), ([c, d, a], b), ([d, c, b], a)].map(|(face, apex)| {
            let face = Triangle::new(face)?;
            let (normal, area) = rigid::unit(face.area.to_array())?;
            let (normal, apex) = (EuclideanVector::from_array(normal), offset(face.corner, apex));
            let height = normal | apex;
            if height.abs() > noise {
                Ok((area.sqrt() / face.scale, face, normal, apex, height))
            } else {
                Err(Error::Degenerate)
            }
        });
    // Any large face serves as the base, but a small one magnifies its rounding.
    let [first, second, third, fourth] = faces;
    let larger = |best: (T, _, _, _, _), next: (T, _, _, _, _)| {
        if next.0 > best.0 * T::from_f64(1.5) { next } else { best }
    };
    let (_, face, normal, apex, height) =
        [second?, third?, fourth?].into_iter().fold(first?, larger);
    // About the corner, every sphere through the base's circle is a blend of the one with that
    // equator and the base's plane. The apex picks the blend.
    let [tangent, bend] = arc(&face);
    let (curvature, inward, half) = (bend | normal, normal.cross(tangent), T::from_f64(0.5));
    let ([round, flat], _) = rigid::unit([height, (apex * (curvature * half) - inward) | apex])?;
    let (corner, weight) = (EuclideanVector::from_array(face.corner), curvature * round);
    let toward_center = inward * round + normal * flat;
    let [x, y, z] = (toward_center + corner * weight).to_array();
    let power = (toward_center + corner * (weight * half)) | corner;
    finite(DualSphere::from_array_unchecked([x, y, z, weight, power]).undual())
}
