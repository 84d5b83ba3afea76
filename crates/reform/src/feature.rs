//! An object without its orientation, in the form that every kind shares.

use bladesmith_cga::plain::{Kind, Object};
use bladesmith_cga::{EuclideanBivector, EuclideanVector, Motor, Rotation};

pub(crate) type Vector = EuclideanVector<f64>;

/// How many values [`Feature::class`] takes.
pub(crate) const CLASSES: usize = 12;

/// A unit vector along which the objects and vertices of a drawn part are unlikely to line up.
pub(crate) const SKEW_DIRECTION: [f64; 3] = [0.398_942_280_4, 0.577_215_664_9, 0.712_507_910_7];

/// The kind of an object and whether it is imaginary, as a number. Only one class can match.
fn class_of(object: &Object) -> usize {
    2 * object.kind() as usize + usize::from(object.is_imaginary())
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Feature {
    pub kind: Kind,
    pub class: u8,
    /// A centre, or any point of a line or plane.
    pub anchor: Vector,
    /// A unit direction or normal whose sign means nothing. Zero for points and spheres.
    pub axis: Vector,
    /// The size of a round's radius, real or imaginary.
    pub radius: f64,
}

impl Feature {
    pub fn new(object: &Object) -> Self {
        let imaginary = || object.radius_squared().map(|square| square.abs().sqrt());
        Self {
            kind: object.kind(),
            class: class_of(object) as u8,
            anchor: object.anchor().into(),
            axis: object.direction().map_or(Vector::zero(), Vector::from),
            radius: object.radius().or_else(imaginary).unwrap_or(0.0),
        }
    }

    #[inline(always)]
    pub fn has_axis(&self) -> bool {
        !matches!(self.kind, Kind::Point | Kind::Sphere)
    }

    #[inline(always)]
    pub fn has_center(&self) -> bool {
        !matches!(self.kind, Kind::Line | Kind::Plane)
    }

    /// The weights of a whole vector and of its part along the axis in [`Self::across`].
    #[inline(always)]
    pub fn projector(&self) -> (f64, f64) {
        match self.kind {
            Kind::Line => (1.0, -1.0),
            Kind::Plane => (0.0, 1.0),
            _ => (1.0, 0.0),
        }
    }

    /// The part of a shift that moves the object off itself.
    #[inline(always)]
    pub fn across(&self, shift: Vector) -> Vector {
        let (whole, along) = self.projector();
        shift * whole + self.axis * (along * (shift | self.axis))
    }

    /// The centre, or the point of a flat nearest to `position`.
    #[inline(always)]
    pub fn nearest(&self, position: Vector) -> Vector {
        position + self.across(self.anchor - position)
    }

    /// The squared size of the object as seen from `center`.
    pub fn reach_squared(&self, center: Vector) -> f64 {
        self.across(self.anchor - center).norm_squared() + self.radius * self.radius
    }

    /// How many numbers must agree for two of its kind to match.
    pub fn constraints(&self) -> usize {
        match self.kind {
            Kind::Point | Kind::Plane => 3,
            Kind::Line | Kind::Sphere => 4,
            Kind::PointPair | Kind::Circle => 6,
        }
    }

    /// The moved object, anchored where it is nearest the origin.
    #[inline(always)]
    pub fn moved(&self, motion: &Motion) -> Self {
        let turned = Self { axis: motion.rotation.transform(self.axis), ..*self };
        let anchor = motion.rotation.transform(self.anchor) + motion.translation;
        Self { anchor: turned.across(anchor), ..turned }
    }

    /// The squared distance and squared sine between two objects anchored nearest the origin.
    #[inline(always)]
    pub fn separation(&self, other: &Self) -> (f64, f64) {
        let gap =
            (self.anchor - other.anchor).norm_squared() + (self.radius - other.radius).powi(2);
        (gap, (self.axis ^ other.axis).norm_squared())
    }
}

/// A motor split into its factors once, to move many objects or to be compared with many motors.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Motion {
    pub rotation: Rotation<f64>,
    pub translation: Vector,
}

impl Motion {
    pub fn new(motor: Motor<f64>) -> Self {
        Self { rotation: motor.rotation(), translation: motor.translation().into() }
    }

    pub fn motor(&self) -> Motor<f64> {
        Motor::new(self.rotation, self.translation.to_array())
    }

    /// The chord of the angle between two motions, and the distance between their images of the origin.
    pub fn apart(&self, other: &Self) -> (f64, f64) {
        let turn = (self.rotation * other.rotation.reverse()).part::<EuclideanBivector<f64>>();
        (2.0 * turn.norm(), (self.translation - other.translation).norm())
    }
}

/// How far apart partners may be, in radians and in units of the reference's scale.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Gates {
    pub angle: f64,
    pub distance: f64,
}

impl Gates {
    /// The distance between two objects of one class, which is under 1 for a match.
    #[inline(always)]
    pub fn between(&self, a: &Feature, b: &Feature) -> f64 {
        let (gap, sine) = a.separation(b);
        (gap / self.distance.powi(2) + sine / self.angle.powi(2)).sqrt()
    }

    /// How many gates apart two motions are.
    pub fn between_motions(&self, a: &Motion, b: &Motion) -> f64 {
        let (angle, distance) = a.apart(b);
        (angle / self.angle).max(distance / self.distance)
    }
}
