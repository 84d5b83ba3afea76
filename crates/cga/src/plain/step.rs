//! One step of a map, on positions, normals and objects.

use bladesmith_core::support::{finite, largest};
use bladesmith_core::{Element, Scalar};

use super::{AnyBlade, Kind, LocalFrame, Object, Shape, vector};
use crate::{
    Circle, DualPlane, DualSphere, Error, EuclideanVector, Infinity, Motor, Point, Rotor, Sphere,
};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Step {
    Motor(Motor<f64>),
    /// Kept as its factor: a `Dilator` is never negative, and holds `k` as `1 + k` and `k - 1`,
    /// which loses a small or a large one.
    Scale(f64),
    Invert {
        center: [f64; 3],
        radius: f64,
    },
    Rotor {
        rotor: Rotor<f64>,
        origin: [f64; 3],
    },
}

/// Inversion in the unit sphere. Every inversion is moved and scaled to this one, so that the centre
/// is subtracted before anything is squared.
///
/// The sandwich by `eo - ei/2` just exchanges `eo` and `ei/2`. Doing that directly is exact, where
/// the product would form `1 - (1 - x²)` and lose a position near the centre.
#[inline(always)]
fn invert<T: Scalar, X: Element<T>>(x: X) -> X {
    const EO: u16 = 1 << 3;
    const EI: u16 = 1 << 4;
    X::from_coefficients(
        #[inline(always)]
        |blade| match (blade & EO != 0, blade & EI != 0) {
            (false, false) => x.coefficient(blade),
            (true, false) => x.coefficient(blade ^ EO ^ EI) * T::from_f64(2.0),
            (false, true) => x.coefficient(blade ^ EO ^ EI) * T::from_f64(0.5),
            (true, true) => -x.coefficient(blade),
        },
    )
}

/// As `Sphere::invert`: flats widen to rounds, and planes and spheres keep their sides.
fn invert_blade(blade: AnyBlade) -> AnyBlade {
    match blade {
        AnyBlade::Point(point) => invert(point).into(),
        AnyBlade::PointPair(pair) => invert(pair).into(),
        AnyBlade::Line(line) => invert(Circle::from(line)).into(),
        AnyBlade::Circle(circle) => invert(circle).into(),
        AnyBlade::Plane(plane) => invert_blade(Sphere::from(plane).into()),
        AnyBlade::Sphere(sphere) => invert(sphere.dual()).undual().into(),
    }
}

fn rotate_blade(rotor: Rotor<f64>, blade: AnyBlade) -> AnyBlade {
    match blade {
        AnyBlade::Point(point) => rotor.transform(point).into(),
        AnyBlade::PointPair(pair) => rotor.transform(pair).into(),
        AnyBlade::Line(line) => rotor.transform(line).into(),
        AnyBlade::Circle(circle) => rotor.transform(circle).into(),
        AnyBlade::Plane(plane) => rotor.transform(plane).into(),
        AnyBlade::Sphere(sphere) => rotor.transform(sphere).into(),
    }
}

#[inline(always)]
fn to_local<T: Scalar>(origin: [T; 3], unit: T, position: [T; 3]) -> [T; 3] {
    ((vector(position) - vector(origin)) / unit).to_array()
}

#[inline(always)]
fn to_world<T: Scalar>(origin: [T; 3], unit: T, local: [T; 3]) -> [T; 3] {
    (vector(origin) + vector(local) * unit).to_array()
}

/// Marks a position that has no image with NaN, which every later step passes on.
#[inline(always)]
fn or_nan<T: Scalar>([x, y, z]: [T; 3], exists: T::Mask) -> [T; 3] {
    [T::select(exists, x, T::from_f64(f64::NAN)), y, z]
}

/// Whether `position` differs from `center` by more than the rounding of either.
#[inline(always)]
fn is_apart<T: Scalar>(center: [T; 3], position: [T; 3]) -> T::Mask {
    let rounding = largest(&center) * T::from_f64(2.0 * T::EPSILON);
    rounding.less_than(largest(&(vector(position) - vector(center))))
}

#[inline(always)]
pub(super) fn inverted<T: Scalar>(center: [T; 3], radius: T, position: [T; 3]) -> [T; 3] {
    let point = Point::new(to_local(center, radius, position));
    let (image, exists) = invert(point).position_masked();
    or_nan(to_world(center, radius, image), exists & is_apart(center, position))
}

#[inline(always)]
pub(super) fn bent<T: Scalar>(rotor: Rotor<T>, origin: [T; 3], position: [T; 3]) -> [T; 3] {
    let (image, exists) = rotor.transform_point_masked(to_local(origin, T::one(), position));
    or_nan(to_world(origin, T::one(), image), exists)
}

/// The tangent plane goes to a sphere of the same norm, whose normal at the image is the answer.
#[inline(always)]
fn tangent_plane<T: Scalar>(position: [T; 3], [x, y, z]: [T; 3]) -> DualPlane<T> {
    DualPlane::from_array_unchecked([x, y, z, vector(position) | vector([x, y, z])])
}

#[inline(always)]
fn normal_at<T: Scalar>(sphere: DualSphere<T>, point: Point<T>) -> [T; 3] {
    let position = point.part::<EuclideanVector<T>>() / point.eo();
    (sphere.part::<EuclideanVector<T>>() - position * sphere.eo()).to_array()
}

#[inline(always)]
pub(super) fn inverted_normal<T: Scalar>(
    center: [T; 3],
    radius: T,
    position: [T; 3],
    normal: [T; 3],
) -> [T; 3] {
    let local = to_local(center, radius, position);
    normal_at(invert(tangent_plane(local, normal).into()), invert(Point::new(local)))
}

#[inline(always)]
pub(super) fn bent_normal<T: Scalar>(
    rotor: Rotor<T>,
    origin: [T; 3],
    position: [T; 3],
    normal: [T; 3],
) -> [T; 3] {
    let local = to_local(origin, T::one(), position);
    normal_at(rotor.transform(tangent_plane(local, normal)), rotor.transform(Point::new(local)))
}

impl Step {
    #[inline]
    pub fn move_point(self, position: [f64; 3]) -> Result<[f64; 3], Error> {
        finite(match self {
            Self::Motor(motor) => motor.transform_point(position),
            Self::Scale(factor) => (vector(position) * factor).to_array(),
            Self::Invert { center, .. } if !is_apart(center, position) => {
                return Err(Error::AtInfinity);
            }
            Self::Invert { center, radius } => inverted(center, radius, position),
            Self::Rotor { rotor, origin } => {
                to_world(origin, 1.0, rotor.transform_point(to_local(origin, 1.0, position))?)
            }
        })
    }

    /// The position that goes to `image`. `None` stands for infinity, on either side.
    pub fn source_of(self, image: Option<[f64; 3]>) -> Option<[f64; 3]> {
        match (self, image) {
            (Self::Motor(motor), _) => Self::Motor(motor.reverse()).move_point(image?).ok(),
            (Self::Scale(factor), _) => finite(image?.map(|x| x / factor)).ok(),
            (Self::Invert { center, .. }, None) => Some(center),
            (Self::Invert { .. }, Some(image)) => self.move_point(image).ok(),
            (Self::Rotor { rotor, origin }, None) => {
                let source = Point::new_unchecked(rotor.reverse().transform(Infinity::unit()));
                source.position().ok().map(|local| to_world(origin, 1.0, local))
            }
            (Self::Rotor { rotor, origin }, Some(image)) => {
                Self::Rotor { rotor: rotor.reverse(), origin }.move_point(image).ok()
            }
        }
    }

    /// `inside_out` carries the side of a sphere from step to step, since an `Object` has no room
    /// for it and a later step may flatten the sphere into a plane.
    pub fn move_object(self, object: Object, inside_out: &mut bool) -> Result<Object, Error> {
        match (self, object.shape()) {
            (_, Shape::Point { position }) => Object::point(self.move_point(position)?),
            (_, Shape::PointPair { a, b }) => {
                Object::point_pair(self.move_point(a)?, self.move_point(b)?)
            }
            (Self::Motor(motor), _) => {
                object.similar(|p| motor.transform_point(p), |v| motor.transform_vector(v), 1.0)
            }
            (Self::Scale(factor), _) => object.similar(|p| p.map(|x| x * factor), |v| v, factor),
            (Self::Invert { center, radius }, _) => {
                bend_object(object, inside_out, (center, radius), 1.0, invert_blade)
            }
            (Self::Rotor { rotor, origin }, _) => {
                // A rotor has no length of its own, but it does move its origin some way.
                let reach = rotor.transform_point([0.0; 3]).map_or(0.0, |image| largest(&image));
                bend_object(object, inside_out, (origin, 1.0), reach, |blade| {
                    rotate_blade(rotor, blade)
                })
            }
        }
    }
}

/// Applies a unit versor that is written about `origin` with `unit` as its length. `reach` is the
/// versor's share in the size of the scene.
fn bend_object(
    object: Object,
    inside_out: &mut bool,
    (origin, unit): ([f64; 3], f64),
    reach: f64,
    versor: impl Fn(AnyBlade) -> AnyBlade,
) -> Result<Object, Error> {
    let local = object.similar(|position| to_local(origin, unit, position), |v| v, 1.0 / unit)?;
    let size = LocalFrame::around(&[Object::point([0.0; 3])?, local]).size().max(reach);
    let mut blade = versor(local.to_blade(LocalFrame::WORLD)?);
    if let AnyBlade::Sphere(sphere) = &mut blade {
        *sphere = if *inside_out { -*sphere } else { *sphere };
        *inside_out = sphere.dual().eo() < 0.0;
    }
    // The image of a unit blade is a unit blade, so even a tiny, distant round keeps its radius.
    let square = if local.is_imaginary() { -1.0 } else { 1.0 };
    let image = Object::from_blade_of_square(blade, square, size)?;
    *inside_out &= image.kind() == Kind::Sphere;
    image.similar(|position| to_world(origin, unit, position), |v| v, unit)
}
