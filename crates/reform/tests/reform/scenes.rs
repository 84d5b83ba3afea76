//! Models with a known pose, made and judged with matrices alone.

use bladesmith_cga::Motor;
use bladesmith_cga::plain::{Object, Shape};
use bladesmith_reform::{Registration, Status};
use nalgebra::{Isometry3, Matrix4, Point3, Quaternion, UnitQuaternion, Vector3};
use rand::rngs::ChaCha8Rng;
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};

pub type Vector = Vector3<f64>;
pub type Pose = Isometry3<f64>;

pub struct Random(pub ChaCha8Rng);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(ChaCha8Rng::seed_from_u64(seed))
    }

    pub fn gaussian(&mut self) -> f64 {
        let (a, b): (f64, f64) = (self.0.random_range(1e-12..1.0), self.0.random());
        (-2.0 * a.ln()).sqrt() * (std::f64::consts::TAU * b).cos()
    }

    pub fn gaussians(&mut self) -> Vector {
        Vector::from_fn(|_, _| self.gaussian())
    }

    pub fn direction(&mut self) -> Vector {
        self.gaussians().normalize()
    }

    /// Any rotation, and a shift of 1.
    pub fn pose(&mut self) -> Pose {
        let turn = UnitQuaternion::from_quaternion(Quaternion::from_parts(
            self.gaussian(),
            self.gaussians(),
        ));
        Pose::from_parts(self.direction().into(), turn)
    }

    /// An object of the kind with this initial (`o` for a point, `=` for a pair; `i`, `j` and
    /// `k` for an imaginary circle, pair and sphere), in a ball about 2 across.
    pub fn object(&mut self, kind: char, axis: Option<Vector>) -> Object {
        let place = Vector::from_fn(|_, _| self.0.random_range(-0.6..0.6));
        let (axis, radius) =
            (axis.unwrap_or_else(|| self.direction()), self.0.random_range(0.05..0.4));
        let (center, normal, radius_squared) = (place.into(), axis.into(), -radius * radius);
        match kind {
            'o' => Object::point(center),
            '=' => {
                Object::point_pair((place - axis * radius).into(), (place + axis * radius).into())
            }
            'l' => Object::line(center, normal),
            'c' => Object::circle(center, normal, radius),
            'p' => Object::plane(normal, axis.dot(&place)),
            's' => Object::sphere(center, radius),
            'j' => {
                Object::new(Shape::ImaginaryPointPair { center, direction: normal, radius_squared })
            }
            'k' => Object::new(Shape::ImaginarySphere { center, radius_squared }),
            _ => Object::new(Shape::ImaginaryCircle { center, normal, radius_squared }),
        }
        .unwrap()
    }

    /// `count` objects, of these kinds in turn.
    pub fn model(&mut self, kinds: &str, count: usize) -> Vec<Object> {
        kinds.chars().cycle().take(count).map(|kind| self.object(kind, None)).collect()
    }
}

/// The object scaled about the origin, and then moved.
pub fn moved(object: &Object, scale: f64, pose: &Pose) -> Object {
    let place = |p: [f64; 3]| -> [f64; 3] { (pose * (Point3::from(p) * scale)).into() };
    let turn = |v: [f64; 3]| -> [f64; 3] { (pose * Vector::from(v)).into() };
    Object::new(match object.shape() {
        Shape::Point { position } => Shape::Point { position: place(position) },
        Shape::PointPair { a, b } => Shape::PointPair { a: place(a), b: place(b) },
        Shape::Line { point, direction } => {
            Shape::Line { point: place(point), direction: turn(direction) }
        }
        Shape::Circle { center, normal, radius } => {
            Shape::Circle { center: place(center), normal: turn(normal), radius: radius * scale }
        }
        Shape::Sphere { center, radius } => {
            Shape::Sphere { center: place(center), radius: radius * scale }
        }
        Shape::Plane { normal, .. } => {
            let distance = Vector::from(turn(normal)).dot(&Vector::from(place(object.anchor())));
            Shape::Plane { normal: turn(normal), distance }
        }
        Shape::ImaginaryCircle { center, normal, radius_squared } => Shape::ImaginaryCircle {
            center: place(center),
            normal: turn(normal),
            radius_squared: radius_squared * scale * scale,
        },
        Shape::ImaginaryPointPair { center, direction, radius_squared } => {
            Shape::ImaginaryPointPair {
                center: place(center),
                direction: turn(direction),
                radius_squared: radius_squared * scale * scale,
            }
        }
        Shape::ImaginarySphere { center, radius_squared } => Shape::ImaginarySphere {
            center: place(center),
            radius_squared: radius_squared * scale * scale,
        },
    })
    .unwrap()
}

/// The point of an object nearest to `position`, or its centre.
pub fn foot(object: &Object, position: Vector) -> Vector {
    let anchor = Vector::from(object.anchor());
    let along = |axis: [f64; 3]| Vector::from(axis) * (position - anchor).dot(&Vector::from(axis));
    match object.shape() {
        Shape::Line { direction, .. } => anchor + along(direction),
        Shape::Plane { normal, .. } => position - along(normal),
        _ => anchor,
    }
}

/// The greater of the angle and the distance near `center` between two objects of one kind.
pub fn apart(a: &Object, b: &Object, center: Vector) -> f64 {
    let axis = |object: &Object| Vector::from(object.direction().unwrap_or_default());
    let radii = (a.radius().unwrap_or(0.0) - b.radius().unwrap_or(0.0)).abs();
    let gap = (foot(a, center) - foot(b, center)).norm().max(radii);
    if a.kind() == b.kind() { gap.max(axis(a).cross(&axis(b)).norm()) } else { f64::INFINITY }
}

pub fn pose_of(motor: Motor<f64>) -> Pose {
    pose_of_matrix(motor.to_matrix())
}

pub fn pose_of_matrix(rows: [[f64; 4]; 4]) -> Pose {
    let matrix = Matrix4::from(rows).transpose();
    let turn = nalgebra::Rotation3::from_matrix_unchecked(matrix.fixed_view::<3, 3>(0, 0).into());
    Pose::from_parts(Vector::from(matrix.fixed_view::<3, 1>(0, 3)).into(), turn.into())
}

pub fn motor_of(pose: &Pose) -> Motor<f64> {
    Motor::from_quaternion(pose.rotation.coords.into(), pose.translation.vector.into()).unwrap()
}

/// The degrees by which two poses differ, and how far that moves `center`.
pub fn error(found: &Pose, truth: &Pose, center: Vector) -> (f64, f64) {
    let error = found * truth.inverse();
    let angle = 2.0 * error.rotation.imag().norm().min(1.0).asin();
    (angle.to_degrees(), (error * Point3::from(center) - Point3::from(center)).norm())
}

/// What is done to a model of size 2 about the origin, to make a query.
#[derive(Clone, Copy)]
pub struct Grade {
    /// Degrees and sizes; `None` is any rotation.
    pub motion: Option<(f64, f64)>,
    /// 1 is half a degree and 0.002 sizes along each axis, and 1% of a radius.
    pub noise: f64,
    /// The share that is missing, and the share of extra objects.
    pub partial: f64,
    pub flip: bool,
    pub distance: f64,
    pub scale: f64,
}

pub const ROT10: Grade = Grade {
    motion: Some((10.0, 0.05)),
    noise: 0.0,
    partial: 0.0,
    flip: false,
    distance: 0.0,
    scale: 1.0,
};
pub const ALL: Grade =
    Grade { motion: None, noise: 1.0, partial: 0.3, flip: true, distance: 1000.0, scale: 1.0 };
pub const CLEAN: Grade = Grade { noise: 0.0, partial: 0.0, ..ALL };

pub const GRADES: [(&str, Grade); 9] = [
    ("rot10", ROT10),
    ("rot45", Grade { motion: Some((45.0, 0.225)), ..ROT10 }),
    ("rot180", Grade { motion: Some((180.0, 0.5)), ..ROT10 }),
    ("noise", Grade { noise: 1.0, ..ROT10 }),
    ("partial", Grade { partial: 0.3, ..ROT10 }),
    ("flip", Grade { flip: true, ..ROT10 }),
    ("far", Grade { distance: 1000.0, ..ROT10 }),
    ("mm", Grade { scale: 100.0, ..ROT10 }),
    ("all", ALL),
];

pub struct Case {
    pub reference: Vec<Object>,
    pub query: Vec<Object>,
    pub matches: Vec<Option<usize>>,
    pub truth: Pose,
    pub center: Vector,
    pub size: f64,
}

impl Grade {
    pub fn case(self, model: &[Object], seed: u64) -> Case {
        let mut random = Random::new(seed);
        let mut query: Vec<_> =
            model.iter().enumerate().map(|(index, &object)| (object, Some(index))).collect();
        query.shuffle(&mut random.0);
        let changed = (self.partial * model.len() as f64).round() as usize;
        query.truncate(model.len() - changed);
        for extra in 0..changed {
            let like = model.choose(&mut random.0).unwrap();
            let axis = like.direction().filter(|_| extra % 2 == 0).map(Vector::from);
            query.push((random.object(b"o=lcps"[like.kind() as usize].into(), axis), None));
        }
        query.shuffle(&mut random.0);

        let motion = match self.motion {
            Some((degrees, shift)) => Pose::new(
                random.direction() * 2.0 * shift,
                random.direction() * degrees.to_radians(),
            ),
            None => random.pose(),
        };
        let motion =
            Pose::from_parts((motion.translation.vector * self.scale).into(), motion.rotation);
        let center = Vector::new(0.6, -0.64, 0.48) * self.distance;
        let placing = Pose::from(center);
        let matches = query.iter().map(|entry| entry.1).collect();
        let spoil = |(object, _): (Object, _)| {
            let (pivot, has_size) = (foot(&object, Vector::zeros()), object.center().is_some());
            let wobble = Pose::new(
                pivot + random.gaussians() * 0.004 * self.noise,
                random.gaussians() * 0.5_f64.to_radians() * self.noise,
            );
            let growth = if has_size { 1.0 + 0.01 * self.noise * random.gaussian() } else { 1.0 };
            let object = moved(&moved(&object, 1.0, &Pose::from(-pivot)), growth, &wobble);
            let object = moved(&object, self.scale, &(placing * motion));
            if self.flip && random.0.random() { object.reversed() } else { object }
        };
        Case {
            reference: model.iter().map(|object| moved(object, self.scale, &placing)).collect(),
            query: query.into_iter().map(spoil).collect(),
            matches,
            truth: placing * motion.inverse() * placing.inverse(),
            center,
            size: 2.0 * self.scale,
        }
    }
}

impl Case {
    /// Whether a motor is within this many degrees, and a hundredth as many sizes, of the truth.
    pub fn is_near(&self, motor: Motor<f64>, degrees: f64) -> bool {
        let (angle, distance) = error(&pose_of(motor), &self.truth, self.center);
        angle <= degrees && distance <= 0.01 * degrees * self.size
    }

    /// Whether the pose, or one that is offered beside it, is the true one.
    pub fn is_solved_by(&self, found: &Registration, degrees: f64) -> bool {
        matches!(found.status(), Status::Ok | Status::Ambiguous)
            && [found.motor()]
                .iter()
                .chain(found.alternatives())
                .any(|&motor| self.is_near(motor, degrees))
    }
}

/// The twelve edges of a box about the origin.
pub fn box_edges(half: [f64; 3]) -> Vec<Object> {
    let edge = |index: usize| {
        let (along, mut point, mut direction) = (index / 4, half, [0.0; 3]);
        direction[along] = 1.0;
        point[(along + 1) % 3] *= [1.0, -1.0][index % 2];
        point[(along + 2) % 3] *= [1.0, -1.0][index / 2 % 2];
        Object::line(point, direction).unwrap()
    };
    (0..12).map(edge).collect()
}
