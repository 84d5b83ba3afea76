//! Dilators, similarities and general rotors.

use bladesmith_core::support::{checked, masked};
use bladesmith_core::{Error, Real, Scalar};

use crate::generated::bend_point;
use crate::shared::rigid;
use crate::{Dilator, EuclideanVector, Motor, Quaternion, Rotation, Rotor, Similarity};

/// The scale factor of the dilator `cosh + sinh eoi`, without cancellation.
#[inline(always)]
fn scale_factor<T: Scalar>(cosh: T, sinh: T) -> T {
    let root = cosh.abs() + sinh.abs();
    T::select((cosh * sinh).less_than(T::zero()), T::one() / (root * root), root * root)
}

impl<T: Real> Dilator<T> {
    /// The scaling by `factor` about the origin.
    ///
    /// # Errors
    /// `NotPositive` or `NotFinite`.
    pub fn new(factor: T) -> Result<Self, Error> {
        let scale = T::from_f64(0.5) / rigid::positive(factor)?.sqrt();
        Ok(Self::from_array_unchecked([(factor + T::one()) * scale, (factor - T::one()) * scale]))
    }
}

impl<T: Scalar> Dilator<T> {
    /// The factor it scales by.
    #[inline(always)]
    pub fn scale(self) -> T {
        scale_factor(self.scalar(), self.eoi())
    }
}

impl<T: Real> Similarity<T> {
    /// The map that scales and rotates about the origin, then translates.
    ///
    /// # Errors
    /// `NotPositive` or `NotFinite` for the scale.
    pub fn new(scale: T, rotation: Rotation<T>, translation: [T; 3]) -> Result<Self, Error> {
        Ok(Motor::new(rotation, translation) * Dilator::new(scale)?)
    }

    /// The shorter spiral from `self` at 0 to `other` at 1.
    ///
    /// # Errors
    /// `NotFinite`.
    pub fn interpolate(self, other: Self, t: T) -> Result<Self, Error> {
        Rotor::from(self).interpolate(other.into(), t).map(Self::new_unchecked)
    }
}

impl<T: Scalar> Similarity<T> {
    /// The scaling that comes first. The Euclidean and `eoi` parts are the rotation times its two
    /// coefficients.
    #[inline(always)]
    fn dilator(self) -> Dilator<T> {
        let euclidean: Quaternion<T> = self.part();
        let dilated =
            Quaternion::from_array([self.eoi(), self.e23oi(), self.e31oi(), self.e12oi()]);
        let cosh = euclidean.norm();
        Dilator::from_array_unchecked([cosh, (euclidean * dilated.reverse()).scalar() / cosh])
    }

    /// The scale that [`Similarity::new`] takes.
    #[inline(always)]
    pub fn scale(self) -> T {
        self.dilator().scale()
    }

    /// The rigid motion that follows the scaling.
    #[inline(always)]
    pub fn motor(self) -> Motor<T> {
        let [cosh, sinh] = self.dilator().to_array();
        let root = scale_factor(cosh, sinh).sqrt();
        // The dilator multiplies the rotation by `cosh`, and blades that end in `ei` by its root scale.
        let [w, a, b, c, e, x, y, z, ..] = self.to_array();
        Motor::from_array_unchecked([
            w / cosh,
            a / cosh,
            b / cosh,
            c / cosh,
            e * root,
            x * root,
            y * root,
            z * root,
        ])
    }

    /// The row-major matrix that moves columns `[x, y, z, 1]` alike.
    #[inline(always)]
    pub fn to_matrix(self) -> [[T; 4]; 4] {
        let (mut matrix, scale) = (self.motor().to_matrix(), self.scale());
        for row in &mut matrix[..3] {
            *row = [row[0] * scale, row[1] * scale, row[2] * scale, row[3]];
        }
        matrix
    }

    /// Moves an xyz position.
    #[inline(always)]
    pub fn transform_point(self, position: [T; 3]) -> [T; 3] {
        self.motor()
            .transform_point((EuclideanVector::from_array(position) * self.scale()).to_array())
    }
}

impl<T: Scalar> Rotor<T> {
    /// [`Rotor::transform_point`] for lanes: where the mask is clear there is no image, and the
    /// value is zero.
    #[inline(always)]
    pub fn transform_point_masked(self, position: [T; 3]) -> ([T; 3], T::Mask) {
        let (image, weight) = bend_point(self, position);
        // The weight is a squared length, and `terms` the same for the terms it is summed from.
        let euclidean = self.part::<Quaternion<T>>().norm_squared().add_mul(self.eoi(), self.eoi());
        let bending =
            EuclideanVector::from_array([self.e1o(), self.e2o(), self.e3o()]).norm_squared();
        let bending = bending.add_mul(self.e123o(), self.e123o());
        let terms =
            euclidean.add_mul(bending, EuclideanVector::from_array(position).norm_squared());
        let margin = weight.abs().sub_mul(terms, T::from_f64(256.0 * T::EPSILON * T::EPSILON));
        masked((EuclideanVector::from_array(image) / weight).to_array(), margin)
    }
}

impl<T: Real> Rotor<T> {
    /// Moves an xyz position.
    ///
    /// # Errors
    /// `AtInfinity` for the position that goes there, to within rounding; `NotFinite`.
    pub fn transform_point(self, position: [T; 3]) -> Result<[T; 3], Error> {
        checked((self, position), self.transform_point_masked(position), Error::AtInfinity)
    }

    /// The same motion, `exponent` times as far.
    ///
    /// # Errors
    /// `NoPrincipalRoot` if the rotor has no logarithm; `NotFinite`.
    pub fn powf(self, exponent: T) -> Result<Self, Error> {
        bladesmith_core::support::finite((self.log()? * exponent).exp())
    }

    /// The path from `self` at 0 to `other` at 1 along one bivector.
    ///
    /// # Errors
    /// As for [`Rotor::powf`].
    pub fn interpolate(self, other: Self, t: T) -> Result<Self, Error> {
        Ok(self * (self.reverse() * other).powf(t)?)
    }
}
