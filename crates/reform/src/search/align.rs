//! The motors that put a base on one of its images, in closed form.

use bladesmith_cga::Rotation;
use bladesmith_cga::plain::Kind;
use nalgebra::{Matrix3, Vector3};

use crate::feature::{Feature, Gates, Motion, Vector};
use crate::frame::projector_matrix;

/// Keeps the translation finite along directions that the base leaves free. It also shortens the
/// translation by its share, so it is given per unit of the distance gate.
const DAMPING: f64 = 1.25e-3;

/// A vector that turns with a group of objects, and that translations leave alone.
#[derive(Clone, Copy)]
enum Pointer {
    /// The axis of one object, of unknown sign.
    Axis(usize),
    /// From the first object to the anchor of the second.
    Offset(usize, usize),
    None,
}

impl Pointer {
    fn all(base: &[Feature]) -> Vec<Self> {
        let mut pointers = vec![Self::None];
        for (i, a) in base.iter().enumerate() {
            pointers.extend(a.has_axis().then_some(Self::Axis(i)));
            for (j, b) in base.iter().enumerate() {
                let is_defined = match (a.kind, b.kind) {
                    (Kind::Line, Kind::Line) => i < j && (a.axis ^ b.axis).norm() < 0.3,
                    (Kind::Line, _) => b.has_center(),
                    _ => i < j && a.has_center() && b.has_center(),
                };
                pointers.extend(is_defined.then_some(Self::Offset(i, j)));
            }
        }
        pointers
    }

    #[inline]
    fn of(self, objects: &[&Feature]) -> Vector {
        match self {
            Self::Axis(i) => objects[i].axis,
            Self::Offset(i, j) => objects[i].across(objects[j].anchor - objects[i].anchor),
            Self::None => Vector::zero(),
        }
    }

    fn signs(self) -> &'static [f64] {
        if matches!(self, Self::Axis(_)) { &[1.0, -1.0] } else { &[1.0] }
    }
}

pub(super) struct Aligner<'a> {
    base: &'a [Feature],
    gates: Gates,
    /// The two that span the most area, and so fix the rotation best.
    pointers: [Pointer; 2],
    /// Their inner product, and how far an image's may be from it.
    inner: (f64, f64),
    /// How much each counts in the first axis of their frame.
    weights: [f64; 2],
    from_frame: Rotation<f64>,
}

impl<'a> Aligner<'a> {
    pub fn new(base: &'a [Feature], gates: Gates) -> Self {
        let (objects, all) = (base.iter().collect::<Vec<_>>(), Pointer::all(base));
        // A base that spans no area can spin, and then only its longest pointer matters.
        let merit = |pair: &[Pointer; 2]| {
            let [a, b] = pair.map(|pointer| pointer.of(&objects));
            let are_axes = matches!(pair, [Pointer::Axis(_), Pointer::Axis(_)]);
            // The offset between lines that are not quite parallel depends on their anchors.
            let area = (a ^ b).norm();
            area + if are_axes && area > 0.3 { 0.5 } else { 0.0 } + 1e-3 * (a.norm() + b.norm())
        };
        let pairs =
            all.iter().enumerate().flat_map(|(i, &a)| all[..i].iter().map(move |&b| [a, b]));
        let pointers =
            pairs.max_by(|a, b| merit(a).total_cmp(&merit(b))).unwrap_or([Pointer::None; 2]);
        let [a, b] = pointers.map(|pointer| pointer.of(&objects));
        let weights = [a.norm(), b.norm().copysign(a | b)];
        let inner = (a | b, gates.angle.max(gates.distance) * (a.norm() + b.norm()).max(1.0));
        Self { base, gates, pointers, inner, weights, from_frame: frame(a, b, weights).reverse() }
    }

    /// Calls `found` with each motion that lands the base on `image` within the gates.
    #[inline]
    pub fn motions(&self, image: &[&Feature], mut found: impl FnMut(Motion)) {
        let holding: Matrix3<f64> = image.iter().map(|object| projector_matrix(object)).sum();
        let damping = Matrix3::from_diagonal_element(DAMPING * self.gates.distance.max(1e-10));
        let Some(inverse) = (holding + damping).try_inverse() else { return };
        let [a, b] = self.pointers.map(|pointer| pointer.of(image));
        for &first in self.pointers[0].signs() {
            for &second in self.pointers[1].signs() {
                if ((a | b) * first * second - self.inner.0).abs() > self.inner.1 {
                    continue;
                }
                let rotation = frame(a * first, b * second, self.weights) * self.from_frame;
                let pairs = || self.base.iter().zip(image);
                let pull = pairs().fold(Vector::zero(), |sum, (from, to)| {
                    sum + to.across(to.anchor - rotation.transform(from.anchor))
                });
                let translation =
                    Vector::from_array((inverse * Vector3::from(pull.to_array())).into());
                let motion = Motion { rotation, translation };
                let lands = |(from, to): (&Feature, &&Feature)| {
                    let (gap, sine) = from.moved(&motion).separation(to);
                    gap < self.gates.distance.powi(2) && sine < self.gates.angle.powi(2)
                };
                if pairs().all(lands) {
                    found(motion);
                }
            }
        }
    }
}

/// The rotation that takes `e1` along the weighted sum of `a` and `b`, and `e12` to their plane. It
/// is any that fits where they leave it open.
#[inline]
fn frame(a: Vector, b: Vector, weights: [f64; 2]) -> Rotation<f64> {
    let (first, normal) = (a * weights[0] + b * weights[1], a.cross(b));
    if first.norm_squared() < 1e-24 {
        return Rotation::identity();
    }
    let x = first / first.norm();
    let z = if normal.norm_squared() > 1e-16 { normal / normal.norm() } else { x.perpendicular() };
    let [x, y, z] = [x, z.cross(x), z].map(Vector::to_array);
    Rotation::from_matrix(std::array::from_fn(|row| [x[row], y[row], z[row]]))
        .unwrap_or(Rotation::identity())
}
