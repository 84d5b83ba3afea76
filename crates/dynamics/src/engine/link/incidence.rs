//! A point of the first part on an object of the second: `X ^ S = 0`.

use bladesmith_cga::plain::{Object, Shape};
use bladesmith_cga::{DualPlane, Motor, Point, Vector};

use super::{Rows, View};
use crate::{Wrench, Xyz};

bladesmith_macros::kernels! {
    [bladesmith_cga] cga;

    // The gap to a unit dual sphere or plane, the force along its normal, and that force's rate.
    fn contact(point: Point, surface: Vector, twist: Screw) -> (Scalar, Screw, Screw) {
        let normal = (point ^ surface ^ ei).dual();
        (point | surface, normal, (point ^ twist.commutator(surface) ^ ei).dual())
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Incidence {
    /// In the first part's frame.
    point: Point<f64>,
    /// Unit dual spheres or planes that meet at right angles in the object. They are described
    /// about the point's first position, since a sphere far from its origin loses digits.
    surfaces: Vec<Vector<f64>>,
    /// From that frame to the second part's.
    seat: Motor<f64>,
}

impl Incidence {
    /// `start` is where the point is in the world, which `object` is given in too.
    pub fn new(
        point: [f64; 3],
        start: [f64; 3],
        object: Object,
        seat: Motor<f64>,
    ) -> Result<Self, &'static str> {
        let anchor = Xyz::from(object.anchor()) - Xyz::from(start);
        let plane = |normal: Xyz| {
            let [x, y, z] = normal.to_array();
            Vector::from(DualPlane::from_array_unchecked([x, y, z, normal | anchor]))
        };
        let sphere = |radius: f64| {
            let (distance, [x, y, z]) = (anchor.norm(), anchor.to_array());
            Vector::from_array([x, y, z, 1.0, (distance - radius) * (distance + radius) / 2.0])
                / radius
        };
        let surfaces = match object.shape() {
            Shape::Sphere { radius, .. } => vec![sphere(radius)],
            Shape::Plane { normal, .. } => vec![plane(normal.into())],
            Shape::Circle { normal, radius, .. } => vec![plane(normal.into()), sphere(radius)],
            Shape::Line { direction, .. } => {
                let direction = Xyz::from(direction);
                let across = direction.perpendicular();
                vec![plane(across), plane(direction.cross(across))]
            }
            _ => return Err("a point can be held on a real sphere or circle, a plane or a line"),
        };
        Ok(Self { point: Point::new(point), surfaces, seat })
    }

    pub(super) fn count(&self) -> usize {
        self.surfaces.len()
    }

    #[inline]
    pub(super) fn update(&self, view: View, rows: &mut Rows) {
        let motor = view.motor * self.seat;
        for (index, &surface) in self.surfaces.iter().enumerate() {
            let (gap, normal, turning) =
                contact(self.point, motor.transform(surface), view.twist.screw());
            rows.set(index, Wrench::from_screw(normal));
            rows.gaps[index] = gap;
            rows.acceleration[index] = -view.twist.power(Wrench::from_screw(turning));
        }
    }
}
