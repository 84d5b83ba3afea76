//! Dilators, similarities and general rotors.

use bladesmith_core::support::{checked, finite, masked};
use bladesmith_core::{Error, Real, Scalar};

use crate::generated::bend_point;
use crate::shared::rigid;
use crate::{Dilator, EuclideanVector, Motor, Quaternion, Rotation, Rotor, Similarity};

/// The scale factor of the dilator `cosh + sinh eoi`, without cancellation.
#[inline(always)]
fn scale_factor<T: Scalar>(cosh: T, sinh: T) -> T {
    // Each branch is smooth, where `abs` would hide the slope at a factor of 1.
    let shrinks = (cosh * sinh).less_than(T::zero());
    let root = T::select(shrinks, cosh - sinh, cosh + sinh);
    T::select(shrinks, T::one() / (root * root), root * root)
}

impl<T: Real> Dilator<T> {
    /// The scaling by `factor` about the origin.
    ///
    /// ```
    /// use bladesmith::cga::{Dilator, Sphere};
    ///
    /// assert_eq!(Dilator::new(4.0)?.transform(Sphere::new([1.0, 2.0, 3.0], 2.0)?).radius()?, 8.0);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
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
    ///
    /// ```
    /// use bladesmith::cga::Dilator;
    ///
    /// assert_eq!(Dilator::new(4.0)?.inverse().scale(), 0.25);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    #[inline(always)]
    pub fn scale(self) -> T {
        scale_factor(self.scalar(), self.eoi())
    }

    /// Scales an xyz position about the origin.
    ///
    /// ```
    /// use bladesmith::cga::Dilator;
    ///
    /// assert_eq!(Dilator::new(4.0)?.transform_point([1.0, 2.0, 3.0]), [4.0, 8.0, 12.0]);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    #[inline(always)]
    pub fn transform_point(self, position: [T; 3]) -> [T; 3] {
        self.transform_vector(position)
    }

    /// Scales an xyz vector.
    ///
    /// ```
    /// use bladesmith::cga::Dilator;
    ///
    /// assert_eq!(Dilator::new(4.0)?.transform_vector([1.0, 2.0, 3.0]), [4.0, 8.0, 12.0]);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    #[inline(always)]
    pub fn transform_vector(self, vector: [T; 3]) -> [T; 3] {
        (EuclideanVector::from_array(vector) * self.scale()).to_array()
    }
}

impl<T: Real> Similarity<T> {
    /// The map that scales and rotates about the origin, then translates.
    ///
    /// ```
    /// use bladesmith::cga::{Rotation, Similarity};
    /// use std::f64::consts::FRAC_PI_2;
    ///
    /// let map = Similarity::new(4.0, Rotation::from_axis_angle([0.0, 0.0, 1.0], FRAC_PI_2)?, [10.0, 0.0, 0.0])?;
    /// assert_eq!(map.transform_point([1.0, 2.0, 3.0]).map(f64::round), [2.0, 4.0, 12.0]);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// `NotPositive` for the scale; `NotFinite`.
    pub fn new(scale: T, rotation: Rotation<T>, translation: [T; 3]) -> Result<Self, Error> {
        let (motor, dilator) = (Motor::new(rotation, translation), Dilator::new(scale)?);
        // The product reaches the blades that end in `ei` by way of `cosh - sinh`, which cancels.
        let (mut product, root) = ((motor * dilator).to_array(), scale.sqrt());
        (4..8).for_each(|k| product[k] = motor.to_array()[k] / root);
        finite(Self::from_array_unchecked(product))
    }

    /// The shorter spiral from `self` at 0 to `other` at 1.
    ///
    /// ```
    /// use bladesmith::cga::{Rotation, Similarity};
    ///
    /// let end = Similarity::new(9.0_f64, Rotation::identity(), [0.0; 3])?;
    /// assert!((Similarity::identity().interpolate(end, 0.5)?.scale() - 3.0).abs() < 1e-12);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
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
    ///
    /// ```
    /// use bladesmith::cga::{Rotation, Similarity};
    ///
    /// assert_eq!(Similarity::new(4.0, Rotation::identity(), [1.0, 2.0, 3.0])?.scale(), 4.0);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    #[inline(always)]
    pub fn scale(self) -> T {
        self.dilator().scale()
    }

    /// The rigid motion that follows the scaling.
    ///
    /// ```
    /// use bladesmith::cga::{Motor, Rotation, Similarity};
    ///
    /// let map = Similarity::new(4.0, Rotation::identity(), [1.0, 2.0, 3.0])?;
    /// assert_eq!(map.motor(), Motor::from_translation([1.0, 2.0, 3.0]));
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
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
    ///
    /// ```
    /// use bladesmith::cga::{Rotation, Similarity};
    ///
    /// let map = Similarity::new(4.0, Rotation::identity(), [7.0, 8.0, 9.0])?;
    /// assert_eq!(map.to_matrix()[0], [4.0, 0.0, 0.0, 7.0]);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    #[inline(always)]
    pub fn to_matrix(self) -> [[T; 4]; 4] {
        let (mut matrix, scale) = (self.motor().to_matrix(), self.scale());
        for row in &mut matrix[..3] {
            *row = [row[0] * scale, row[1] * scale, row[2] * scale, row[3]];
        }
        matrix
    }

    /// Moves an xyz position.
    ///
    /// ```
    /// use bladesmith::cga::{Rotation, Similarity};
    ///
    /// let map = Similarity::new(4.0, Rotation::identity(), [10.0, 0.0, 0.0])?;
    /// assert_eq!(map.transform_point([1.0, 2.0, 3.0]), [14.0, 8.0, 12.0]);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    #[inline(always)]
    pub fn transform_point(self, position: [T; 3]) -> [T; 3] {
        self.motor().transform_point(self.dilator().transform_point(position))
    }

    /// Scales and rotates an xyz vector, which translation does not affect.
    ///
    /// ```
    /// use bladesmith::cga::{Rotation, Similarity};
    /// use std::f64::consts::FRAC_PI_2;
    ///
    /// let map = Similarity::new(4.0, Rotation::from_axis_angle([0.0, 0.0, 1.0], FRAC_PI_2)?, [10.0, 0.0, 0.0])?;
    /// assert_eq!(map.transform_vector([1.0, 2.0, 3.0]).map(f64::round), [-8.0, 4.0, 12.0]);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    #[inline(always)]
    pub fn transform_vector(self, vector: [T; 3]) -> [T; 3] {
        self.motor().transform_vector(self.dilator().transform_vector(vector))
    }
}

impl<T: Scalar> Rotor<T> {
    /// [`Rotor::transform_point`] for lanes: where the mask is clear there is no image, and the
    /// value is zero.
    ///
    /// ```
    /// use bladesmith::cga::{Rotor, Sphere};
    ///
    /// let [inner, outer] = [Sphere::new([0.0; 3], 1.0)?, Sphere::new([2.0, 0.0, 0.0], 2.0)?];
    /// let two_inversions: Rotor<f64> = (outer * inner).narrow()?;
    /// assert_eq!(two_inversions.transform_point_masked([0.5, 0.0, 0.0]), ([0.0; 3], false));
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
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
    /// ```
    /// use bladesmith::Error;
    /// use bladesmith::cga::{Rotor, Sphere};
    ///
    /// let [inner, outer] = [Sphere::new([0.0; 3], 1.0)?, Sphere::new([2.0, 0.0, 0.0], 2.0)?];
    /// let two_inversions: Rotor<f64> = (outer * inner).narrow()?;
    /// assert_eq!(two_inversions.transform_point([0.25, 0.0, 0.0])?, [4.0, 0.0, 0.0]);
    /// assert_eq!(two_inversions.transform_point([0.5, 0.0, 0.0]), Err(Error::AtInfinity));
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// `AtInfinity` for the position that goes there, to within rounding; `NotFinite`.
    pub fn transform_point(self, position: [T; 3]) -> Result<[T; 3], Error> {
        checked((self, position), self.transform_point_masked(position), Error::AtInfinity)
    }

    /// The path from `self` at 0 to `other` at 1 along one bivector.
    ///
    /// ```
    /// use bladesmith::cga::{Dilator, Rotor};
    ///
    /// let halfway = Rotor::identity().interpolate(Dilator::new(9.0)?.into(), 0.5)?;
    /// assert_eq!(halfway.transform_point([1.0, 2.0, 3.0])?.map(f64::round), [3.0, 6.0, 9.0]);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`Rotor::powf`].
    pub fn interpolate(self, other: Self, t: T) -> Result<Self, Error> {
        finite(self * (self.reverse() * other).powf(t)?)
    }
}
