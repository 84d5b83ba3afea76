//! The centre and scale of a model, which free registration from the origin and the unit.

use bladesmith_cga::plain::Object;
use bladesmith_cga::{Motor, Translator};
use nalgebra::{Matrix3, Vector3};

use crate::feature::{Feature, Vector};
use crate::limits::COORDINATE;
use crate::{Error, Role};

/// An object this many times further out than four fifths of the model does not set its size.
const STRAY: f64 = 20.0;

/// Objects hold a direction well if their mean squared sine against it is above this.
const WELL_HELD: f64 = 2e-3;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Frame {
    pub center: Vector,
    /// The root mean square reach of the objects. Zero if they all pass through the centre.
    pub scale: f64,
    /// Nearly parallel objects have one. Exactly parallel ones look the same all along, and do not.
    pub waist: Option<Waist>,
}

/// Where the objects are closest together, even along directions that they hardly hold.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Waist {
    center: Vector,
    scale: f64,
    /// Those directions, each as long as the step that changes the objects' offsets by 1 on the mean.
    pub slides: [Option<Vector>; 2],
}

impl Frame {
    /// A model's objects, and its frame.
    pub fn of(objects: &[Object], model: Role) -> Result<(Vec<Feature>, Self), Error> {
        if objects.is_empty() {
            return Err(Error::Empty(model));
        }
        let features: Vec<_> = objects.iter().map(Feature::new).collect();
        let numbers =
            features.iter().flat_map(|f| f.anchor.to_array().into_iter().chain([f.radius]));
        let magnitude = numbers.fold(0.0, |most, x| x.abs().max(most));
        if magnitude > COORDINATE || (magnitude > 0.0 && magnitude < COORDINATE.recip()) {
            return Err(Error::OutOfScale(model));
        }
        let rounding = 1e-13 * magnitude;
        let mut frame = Self::fit(features.iter());
        let limit = frame.stray_limit(&features);
        if let Some((center, limit)) =
            limit.filter(|limit| limit.1 > (STRAY * 1e3 * rounding).powi(2))
        {
            frame = Self::fit(features.iter().filter(|f| f.reach_squared(center) <= limit));
        }
        if frame.scale <= rounding {
            frame.scale = 0.0;
        }
        Ok((features, frame))
    }

    /// The centre of the bulk of the model and the squared reach of a stray, if there is one.
    fn stray_limit(&self, features: &[Feature]) -> Option<(Vector, f64)> {
        let bulk = |center| {
            let mut reaches: Vec<_> = features.iter().map(|f| f.reach_squared(center)).collect();
            *reaches.select_nth_unstable_by(features.len() * 4 / 5, f64::total_cmp).1
        };
        let mut center = self.center;
        for _ in 0..2 {
            let limit = bulk(center);
            center = Self::fit(features.iter().filter(|f| f.reach_squared(center) <= limit)).center;
        }
        let limit = STRAY * STRAY * bulk(center);
        features.iter().any(|f| f.reach_squared(center) > limit).then_some((center, limit))
    }

    /// The point nearest to all the objects, by least squares.
    fn fit<'a>(features: impl Iterator<Item = &'a Feature> + Clone) -> Self {
        let count = features.clone().count() as f64;
        let spread = |center| features.clone().map(|f| f.reach_squared(center)).sum::<f64>();
        let mut center = features.clone().fold(Vector::zero(), |sum, f| sum + f.anchor) / count;
        let eigen = features.clone().map(projector_matrix).sum::<Matrix3<f64>>().symmetric_eigen();
        let direction = |k: usize| Vector::from_array(eigen.eigenvectors.column(k).into());
        let step = |center: Vector, k: usize| {
            let pull =
                features.clone().fold(Vector::zero(), |sum, f| sum + f.across(f.anchor - center));
            direction(k) * ((pull | direction(k)) / eigen.eigenvalues[k])
        };
        let held = |k: &usize| eigen.eigenvalues[*k] / count;
        for k in (0..3).filter(|k| held(k) > WELL_HELD) {
            center = center + step(center, k);
        }
        let scale = |center| (spread(center) / count).sqrt();
        let loose = || (0..3).filter(|k| (1e-12..=WELL_HELD).contains(&held(k)));
        let waist = loose().next().map(|_| {
            let center = loose().fold(center, |center, k| center + step(center, k));
            let slide = |k: usize| direction(k) / held(&k).sqrt();
            Waist {
                center,
                scale: scale(center),
                slides: [0, 1].map(|n| loose().nth(n).map(slide)),
            }
        });
        // Noise alone makes parallel lines pass closest somewhere, usually far from the model.
        for k in loose() {
            let further = center + step(center, k);
            if spread(further) < spread(center) / 4.0 {
                center = further;
            }
        }
        Self { center, scale: scale(center), waist }
    }

    /// The frame at the waist, or this one if there is none.
    pub fn at_waist(self) -> Self {
        self.waist.map_or(self, |Waist { center, scale, .. }| Self { center, scale, ..self })
    }

    /// The object about this centre, in units of this scale.
    pub fn localize(&self, feature: &Feature) -> Feature {
        let anchor = feature.across(feature.anchor - self.center) / self.scale;
        Feature { anchor, radius: feature.radius / self.scale, ..*feature }
    }

    /// A motor of the world, as one from the frame `from` to this one. Both have this scale.
    pub fn motor_to_local(&self, from: &Self, motor: Motor<f64>) -> Motor<f64> {
        let image = Vector::from(motor.transform_point(from.center.to_array()));
        Motor::new(motor.rotation(), ((image - self.center) / self.scale).to_array())
    }

    /// The reverse of [`Self::motor_to_local`].
    pub fn motor_to_world(&self, from: &Self, motor: Motor<f64>) -> Motor<f64> {
        let image = self.center + Vector::from(motor.translation()) * self.scale;
        Motor::new(motor.rotation(), image.to_array()) * Translator::new((-from.center).to_array())
    }
}

/// [`Feature::across`] as a matrix.
#[inline(always)]
pub(crate) fn projector_matrix(feature: &Feature) -> Matrix3<f64> {
    let ((whole, along), axis) = (feature.projector(), Vector3::from(feature.axis.to_array()));
    Matrix3::from_diagonal_element(whole) + axis * (axis * along).transpose()
}
