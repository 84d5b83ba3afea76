// Generated from crates/codegen/templates/lerp.rs by `cargo xtask codegen`. Do not edit.

//! Straight-line blends.

use bladesmith_core::Scalar;

use crate::{
    Direction, DualQuaternion, EuclideanBivector, EuclideanVector, Motor, Multivector, Point,
    Quaternion, Rotation, Screw, Translator, Trivector, Vector,
};

/// Gives `from` at 0 and `to` at 1 exactly, which `from + (to - from) t` does not.
#[inline(always)]
fn mix<T: Scalar, const N: usize>(mut from: [T; N], to: [T; N], t: T) -> [T; N] {
    let rest = T::one() - t;
    for (from, to) in from.iter_mut().zip(to) {
        *from = (*from * rest).add_mul(to, t);
    }
    from
}

/// -1 if the arc between these two is more than a half turn, and otherwise 1.
#[inline(always)]
fn shorter_way<T: Scalar>(from: Rotation<T>, to: Rotation<T>) -> T {
    T::select((from.reverse() * to).scalar().less_than(T::zero()), -T::one(), T::one())
}

impl<T: Scalar> EuclideanVector<T> {
    /// `self (1 - t) + other t`.
    ///
    /// ```
    /// use bladesmith::pga::EuclideanVector;
    ///
    /// let [a, b, between] = [1.0, 5.0, 2.0].map(|x| EuclideanVector::from_array([x; _]));
    /// assert_eq!(a.lerp(b, 0.25), between);
    /// ```
    #[inline(always)]
    pub fn lerp(self, other: Self, t: T) -> Self {
        Self::from_array(mix(self.to_array(), other.to_array(), t))
    }
}

impl<T: Scalar> EuclideanBivector<T> {
    /// `self (1 - t) + other t`.
    ///
    /// ```
    /// use bladesmith::pga::EuclideanBivector;
    ///
    /// let [a, b, between] = [1.0, 5.0, 2.0].map(|x| EuclideanBivector::from_array([x; _]));
    /// assert_eq!(a.lerp(b, 0.25), between);
    /// ```
    #[inline(always)]
    pub fn lerp(self, other: Self, t: T) -> Self {
        Self::from_array(mix(self.to_array(), other.to_array(), t))
    }
}

impl<T: Scalar> Direction<T> {
    /// `self (1 - t) + other t`.
    ///
    /// ```
    /// use bladesmith::pga::Direction;
    ///
    /// let [a, b, between] = [1.0, 5.0, 2.0].map(|x| Direction::from_array([x; _]));
    /// assert_eq!(a.lerp(b, 0.25), between);
    /// ```
    #[inline(always)]
    pub fn lerp(self, other: Self, t: T) -> Self {
        Self::from_array(mix(self.to_array(), other.to_array(), t))
    }
}

impl<T: Scalar> Screw<T> {
    /// `self (1 - t) + other t`.
    ///
    /// ```
    /// use bladesmith::pga::Screw;
    ///
    /// let [a, b, between] = [1.0, 5.0, 2.0].map(|x| Screw::from_array([x; _]));
    /// assert_eq!(a.lerp(b, 0.25), between);
    /// ```
    #[inline(always)]
    pub fn lerp(self, other: Self, t: T) -> Self {
        Self::from_array(mix(self.to_array(), other.to_array(), t))
    }
}

impl<T: Scalar> Vector<T> {
    /// `self (1 - t) + other t`.
    ///
    /// ```
    /// use bladesmith::pga::Vector;
    ///
    /// let [a, b, between] = [1.0, 5.0, 2.0].map(|x| Vector::from_array([x; _]));
    /// assert_eq!(a.lerp(b, 0.25), between);
    /// ```
    #[inline(always)]
    pub fn lerp(self, other: Self, t: T) -> Self {
        Self::from_array(mix(self.to_array(), other.to_array(), t))
    }
}

impl<T: Scalar> Trivector<T> {
    /// `self (1 - t) + other t`.
    ///
    /// ```
    /// use bladesmith::pga::Trivector;
    ///
    /// let [a, b, between] = [1.0, 5.0, 2.0].map(|x| Trivector::from_array([x; _]));
    /// assert_eq!(a.lerp(b, 0.25), between);
    /// ```
    #[inline(always)]
    pub fn lerp(self, other: Self, t: T) -> Self {
        Self::from_array(mix(self.to_array(), other.to_array(), t))
    }
}

impl<T: Scalar> Multivector<T> {
    /// `self (1 - t) + other t`.
    ///
    /// ```
    /// use bladesmith::pga::Multivector;
    ///
    /// let [a, b, between] = [1.0, 5.0, 2.0].map(|x| Multivector::from_array([x; _]));
    /// assert_eq!(a.lerp(b, 0.25), between);
    /// ```
    #[inline(always)]
    pub fn lerp(self, other: Self, t: T) -> Self {
        Self::from_array(mix(self.to_array(), other.to_array(), t))
    }
}

impl<T: Scalar> Point<T> {
    /// The point of weight 1 that is the share `t` of the way to `other`, whatever their weights.
    ///
    /// Like a float division it checks nothing: if either is at infinity, the result is not finite.
    ///
    /// ```
    /// use bladesmith::pga::Point;
    ///
    /// let between = Point::new([1.0, 0.0, 0.0]).lerp(Point::new([5.0, 8.0, 0.0]), 0.25);
    /// assert_eq!(between.position(), Ok([2.0, 2.0, 0.0]));
    /// ```
    #[inline(always)]
    pub fn lerp(self, other: Self, t: T) -> Self {
        let from = self.part::<Direction<T>>() / self.e123();
        Self::new(from.lerp(other.part::<Direction<T>>() / other.e123(), t).to_array())
    }
}

impl<T: Scalar> Translator<T> {
    /// The translation that is the share `t` of the way to `other`.
    ///
    /// ```
    /// use bladesmith::pga::Translator;
    ///
    /// let between = Translator::new([1.0, 0.0, 0.0]).lerp(Translator::new([5.0, 8.0, 0.0]), 0.25);
    /// assert_eq!(between.translation(), [2.0, 2.0, 0.0]);
    /// ```
    #[inline(always)]
    pub fn lerp(self, other: Self, t: T) -> Self {
        Self::new(mix(self.translation(), other.translation(), t))
    }
}

impl<T: Scalar> Rotation<T> {
    /// The normalised blend on the shorter arc. It is cheaper than [`Rotation::interpolate`] and
    /// follows the same arc, but its speed is not constant.
    ///
    /// ```
    /// use bladesmith::pga::Rotation;
    ///
    /// let end = Rotation::from_axis_angle([0.0, 0.0, 1.0], 1.0_f64)?;
    /// let (_, angle) = Rotation::identity().lerp(end, 0.5).to_axis_angle();
    /// assert!((angle - 0.5).abs() < 1e-12);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    #[inline(always)]
    pub fn lerp(self, other: Self, t: T) -> Self {
        let other = other * shorter_way(self, other);
        let blend = Quaternion::from_array(mix(self.to_array(), other.to_array(), t));
        Self::new_unchecked(blend / blend.norm())
    }
}

impl<T: Scalar> Motor<T> {
    /// The normalised blend on the shorter arc, as in dual-quaternion skinning. It is cheaper than
    /// [`Motor::interpolate`], and equals it at 0, 1/2 and 1, up to a sign that changes no motion.
    ///
    /// ```
    /// use bladesmith::pga::{Line, Motor};
    ///
    /// let hinge = Line::new([1.0, 0.0, 0.0], [0.0, 0.0, 1.0])?;
    /// let half_open = Motor::identity().lerp(Motor::about_line(hinge, 1.0_f64, 0.0)?, 0.5);
    /// let [x, y, _] = half_open.transform_point([2.0, 0.0, 0.0]);
    /// assert!((x - 1.0 - 0.5_f64.cos()).abs() < 1e-12 && (y - 0.5_f64.sin()).abs() < 1e-12);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    #[inline(always)]
    pub fn lerp(self, other: Self, t: T) -> Self {
        let other = other * shorter_way(self.rotation(), other.rotation());
        let blend = DualQuaternion::from_array(mix(self.to_array(), other.to_array(), t));
        // `normalize_masked` would hide a NaN behind zeros. The halves of a motor are two
        // quaternions, the first of unit length and the second at right angles to it.
        let [w, a, b, c, e, x, y, z] = (blend * (T::one() / blend.norm())).to_array();
        let along = (w * e).add_mul(a, x).add_mul(b, y).add_mul(c, z);
        let (e, x) = (e.sub_mul(along, w), x.sub_mul(along, a));
        let (y, z) = (y.sub_mul(along, b), z.sub_mul(along, c));
        Self::from_array_unchecked([w, a, b, c, e, x, y, z])
    }
}
