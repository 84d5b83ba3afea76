//! What ordinary 3D vectors and directions can do beyond the generated operations.

use bladesmith_core::support::largest;
use bladesmith_core::{Error, Real, Scalar};

use super::rigid;
use crate::{Direction, EuclideanVector};

impl<T: Scalar> EuclideanVector<T> {
    /// The cross product: the vector at right angles to the plane `self ^ other`.
    ///
    /// ```
    /// use bladesmith::ALGEBRA::EuclideanVector;
    ///
    /// assert_eq!(EuclideanVector::<f64>::X.cross(EuclideanVector::Y), EuclideanVector::Z);
    /// ```
    #[inline(always)]
    pub fn cross(self, other: Self) -> Self {
        Self::from_array((self ^ other).to_array())
    }
}

impl<T: Real> EuclideanVector<T> {
    /// The unit direction. Unlike [`Self::normalize`], it takes a vector of any size.
    ///
    /// ```
    /// use bladesmith::ALGEBRA::EuclideanVector;
    ///
    /// assert_eq!(EuclideanVector::from([0.0, 1e-200, 0.0]).direction()?, [0.0, 1.0, 0.0]);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// `ZeroDirection` or `NotFinite`.
    #[inline]
    pub fn direction(self) -> Result<[T; 3], Error> {
        Ok(rigid::unit(self.to_array())?.0)
    }

    /// A unit vector at right angles to this one, turned toward the first of the axes along
    /// which this one is shortest. Zero gets `e1`.
    ///
    /// ```
    /// use bladesmith::ALGEBRA::EuclideanVector;
    ///
    /// assert_eq!(EuclideanVector::from([3.0, 0.0, 4.0]).perpendicular().to_array(), [0.0, 1.0, 0.0]);
    /// ```
    #[inline]
    pub fn perpendicular(self) -> Self {
        let sizes = self.to_array().map(T::abs);
        let least = (1..3).fold(0, |least, k| if sizes[k] < sizes[least] { k } else { least });
        let axis =
            Self::from_array([0, 1, 2].map(|k| if k == least { T::one() } else { T::zero() }));
        let largest = largest(&sizes);
        if largest <= T::zero() {
            return axis;
        }
        let scaled = Self::from_array(self.to_array().map(|x| x / largest));
        let rejection = scaled.cross(axis).cross(scaled);
        rejection / rejection.norm()
    }
}

impl<T: Scalar> Direction<T> {
    /// The free vector with these xyz components.
    ///
    /// ```
    /// use bladesmith::ALGEBRA::{Direction, Motor};
    ///
    /// let wind = Direction::new([1.0, 2.0, 3.0]);
    /// assert_eq!(Motor::from_translation([5.0, 0.0, 0.0]).transform(wind), wind);
    /// ```
    #[inline(always)]
    pub fn new(vector: [T; 3]) -> Self {
        Self::from_array(vector)
    }

    /// The xyz components.
    ///
    /// ```
    /// use bladesmith::ALGEBRA::Direction;
    ///
    /// assert_eq!((Direction::new([1.0, 2.0, 3.0]) * 2.0).vector(), [2.0, 4.0, 6.0]);
    /// ```
    #[inline(always)]
    pub fn vector(self) -> [T; 3] {
        self.to_array()
    }
}
