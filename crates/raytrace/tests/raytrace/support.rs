use bladesmith_cga::plain::{Object, Shape};
use bladesmith_raytrace::{Figure, Material, Ray, Scene, Tracer};
use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};

pub type Vector = [f64; 3];

pub const Z: Vector = [0.0, 0.0, 1.0];

/// `a + k b`.
pub fn along(a: Vector, k: f64, b: Vector) -> Vector {
    [0, 1, 2].map(|i| a[i] + k * b[i])
}

pub fn minus(a: Vector, b: Vector) -> Vector {
    along(a, -1.0, b)
}

pub fn dot(a: Vector, b: Vector) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

pub fn cross(a: Vector, b: Vector) -> Vector {
    [0, 1, 2].map(|i| a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3])
}

pub fn length(a: Vector) -> f64 {
    dot(a, a).sqrt()
}

pub fn unit(a: Vector) -> Vector {
    a.map(|x| x / length(a))
}

pub struct Random(ChaCha8Rng);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(ChaCha8Rng::seed_from_u64(seed))
    }

    pub fn between(&mut self, low: f64, high: f64) -> f64 {
        self.0.random_range(low..high)
    }

    pub fn vector(&mut self, size: f64) -> Vector {
        [(); 3].map(|()| self.between(-size, size))
    }

    pub fn direction(&mut self) -> Vector {
        unit(self.vector(1.0))
    }
}

pub fn scene_of(figure: impl Into<Figure>) -> Scene {
    let mut scene = Scene::new();
    scene.add(figure, Material::default());
    scene
}

pub fn tracer_of(figure: impl Into<Figure>) -> Tracer {
    scene_of(figure).tracer().unwrap()
}

pub fn ray(origin: Vector, direction: Vector) -> Ray {
    Ray::new(origin, direction).unwrap()
}

pub fn circle(center: Vector, normal: Vector, radius: f64) -> Object {
    Object::circle(center, normal, radius).unwrap()
}

/// The distance from a point to a circle, or to the segment between a pair.
pub fn distance_to(object: &Object, point: Vector) -> f64 {
    let (offset, axis) = (minus(point, object.anchor()), object.direction().unwrap());
    let (height, radius) = (dot(offset, axis), object.radius().unwrap());
    let aside = length(along(offset, -height, axis));
    match object.shape() {
        Shape::Circle { .. } => height.hypot(aside - radius),
        _ => aside.hypot((height.abs() - radius).max(0.0)),
    }
}

/// The point of a circle in the direction `toward`, or of a pair at the share `u` of its length,
/// and the object's tangent there.
pub fn point_on(object: &Object, toward: Vector, u: f64) -> (Vector, Vector) {
    let (axis, radius) = (object.direction().unwrap(), object.radius().unwrap());
    if let Shape::PointPair { a, b } = object.shape() {
        return (along(a, u, minus(b, a)), axis);
    }
    let tangent = unit(cross(axis, toward));
    (along(object.anchor(), radius, cross(tangent, axis)), tangent)
}

/// A helix of radius 1 that rises by 0.1 for each radian, and its direction.
pub fn helix(angle: f64) -> (Vector, Vector) {
    let (sin, cos) = angle.sin_cos();
    ([cos, sin, 0.1 * angle], unit([-sin, cos, 0.1]))
}
