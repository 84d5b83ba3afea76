//! The centre and radius of a round, read at any size. Checked and masked readers share this code.

use bladesmith_core::support::{all_finite, finite, largest, rounding};
use bladesmith_core::{Error, Real, Scalar};

use crate::generated::round_parts;
use crate::{Bivector, Circle, EuclideanVector, PointPair, Sphere, Vector};

/// What the sizes of a round's coefficients say about its lengths.
#[derive(Clone, Copy)]
struct Range<T: Scalar> {
    /// The factor on lengths that keeps their squares from underflowing.
    stretch: T,
    /// Set where underflow has left enough of the coefficients to give the centre, and the radius.
    has_center: T::Mask,
    has_radius: T::Mask,
}

impl<T: Scalar> Range<T> {
    /// The three sizes differ by one power of length each.
    #[inline(always)]
    fn new(weight: T, middle: T, high: T) -> Self {
        let (tiny, inverse) = (rounding::tiny::<T>(), T::one() / weight);
        let (distance, has_lengths) = (middle * inverse, T::zero().less_than(middle.max(high)));
        let is_tiny = has_lengths & distance.at_most(tiny) & (high * inverse).at_most(tiny * tiny);
        // With a healthy weight, a coefficient that is zero was never anything else.
        let is_heavy = tiny.at_most(weight);
        let has_radius = rounding::is_resolved(weight)
            & (rounding::is_resolved(high.max(middle * distance)) | (is_heavy & !has_lengths));
        let stretch = T::select(is_tiny, T::one() / (tiny * tiny), T::one());
        Self { stretch, has_center: has_radius | is_heavy, has_radius }
    }
}

/// A round's centre and squared radius.
#[derive(Clone, Copy)]
pub(crate) struct Ball<T: Scalar> {
    pub center: [T; 3],
    /// The squared radius, and the rounding in it, with lengths stretched.
    square: T,
    noise: T,
    range: Range<T>,
}

impl<T: Scalar> Ball<T> {
    /// From a centre and a squared radius that are stretched. `operand` is the radius of the round
    /// that this one may have been cut from.
    #[inline(always)]
    fn new(center: EuclideanVector<T>, square: T, operand: T, range: Range<T>) -> Self {
        let unstretched = center / range.stretch;
        let operands = rounding::operand_squares(largest(&unstretched), operand, range.stretch);
        let noise = rounding::of_square(center.norm_squared() + operands);
        Self { center: unstretched.to_array(), square, noise, range }
    }

    /// For a point pair, with its unit direction. A dual circle has the opposite squared radius.
    #[inline(always)]
    pub fn of_bivector(blade: Bivector<T>) -> (Self, EuclideanVector<T>) {
        let heading = EuclideanVector::from_array(round_parts(blade).0);
        let size = largest(&heading);
        let [x, y, z] = heading.to_array();
        let heading = EuclideanVector::from_array([x / size, y / size, z / size]);
        let (length, [a, b, c, x, y, z, u, v, w, d]) = (heading.norm(), blade.to_array());
        let weight = length * size;
        let range = Range::new(weight, largest(&[a, b, c, d]), largest(&[x, y, z]));
        let k = range.stretch;
        let stretched = [a * k, b * k, c * k, x * k * k, y * k * k, z * k * k, u, v, w, d * k];
        let unit = Bivector::from_array(stretched) / weight;
        let ((_, center, square), stray) = (round_parts(unit), unit.outer(unit));
        let mut ball =
            Self::new(EuclideanVector::from_array(center), square, T::one() / weight, range);
        ball.noise +=
            rounding::like_sample(largest(&[stray.e23oi(), stray.e31oi(), stray.e12oi()]));
        (ball, heading / length)
    }

    #[inline(always)]
    fn is_finite(self) -> T::Mask {
        all_finite(&(self.center, self.square))
    }

    /// The radius, where it is real. A square that is negative by rounding alone belongs to a
    /// tangent, and counts as zero.
    #[inline(always)]
    pub fn radius_masked(self) -> (T, T::Mask) {
        let root = T::select(self.square.less_than(T::zero()), T::zero(), self.square).sqrt();
        let is_real = (-self.noise).at_most(self.square);
        (root / self.range.stretch, is_real & self.range.has_radius & self.is_finite())
    }
}

impl<T: Real> Ball<T> {
    fn checked(self) -> Result<Self, Error> {
        match (self.is_finite(), self.range.has_center) {
            (true, true) => Ok(self),
            (true, false) => Err(Error::Underflow),
            (false, _) => Err(Error::AtInfinity),
        }
    }

    pub fn radius(self) -> Result<T, Error> {
        match self.radius_masked() {
            (radius, true) => Ok(radius),
            _ if self.range.has_radius => Err(Error::Imaginary),
            _ => Err(Error::Underflow),
        }
    }

    pub fn radius_squared(self) -> Result<T, Error> {
        let Range { stretch, has_radius, .. } = self.range;
        let square = self.square / stretch / stretch;
        let is_kept = self.square.abs() <= T::zero() || rounding::is_resolved(square.abs());
        if has_radius && is_kept { Ok(square) } else { Err(Error::Underflow) }
    }
}

impl<T: Real> PointPair<T> {
    pub(crate) fn ball(self) -> Result<Ball<T>, Error> {
        Ball::of_bivector(finite(self)?.into()).0.checked()
    }
}

impl<T: Real> Circle<T> {
    pub(crate) fn ball(self) -> Result<Ball<T>, Error> {
        let dual = PointPair::new_unchecked(self.dual()).ball()?;
        Ok(Ball { square: -dual.square, ..dual })
    }
}

impl<T: Real> Sphere<T> {
    pub(crate) fn ball(self) -> Result<Ball<T>, Error> {
        let [x, y, z, weight, high] = finite(self)?.dual().to_array();
        let range = Range::new(weight.abs(), largest(&[x, y, z]), high.abs());
        let k = range.stretch;
        let unit = Vector::from_array([x * k, y * k, z * k, weight, high * k * k]) / weight;
        // A sphere is not a meet, so its weight says nothing about rounding.
        Ball::new(unit.part(), unit.norm_squared(), T::zero(), range).checked()
    }
}
