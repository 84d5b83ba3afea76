// Generated from crates/codegen/templates/constant.rs by `cargo xtask codegen`. Do not edit.

//! The origin and the axes, for `const` items of `f32` or `f64`.

use bladesmith_core::support::num_traits::{ConstOne, ConstZero};

use crate::{Direction, EuclideanVector, Point};

impl<T: ConstZero + ConstOne> Point<T> {
    /// The origin, with weight 1.
    ///
    /// ```
    /// use bladesmith::pga::Point;
    ///
    /// const START: Point<f32> = Point::ORIGIN;
    /// assert_eq!(START, Point::new([0.0; 3]));
    /// ```
    pub const ORIGIN: Self = Self::from_array_unchecked([T::ZERO, T::ZERO, T::ZERO, T::ONE]);
}

impl<T: ConstZero + ConstOne> EuclideanVector<T> {
    /// One unit along the x axis.
    ///
    /// ```
    /// assert_eq!(bladesmith::pga::EuclideanVector::<f32>::X.to_array(), [1.0, 0.0, 0.0]);
    /// ```
    pub const X: Self = Self::from_array([T::ONE, T::ZERO, T::ZERO]);

    /// One unit along the y axis.
    ///
    /// ```
    /// assert_eq!(bladesmith::pga::EuclideanVector::<f32>::Y.to_array(), [0.0, 1.0, 0.0]);
    /// ```
    pub const Y: Self = Self::from_array([T::ZERO, T::ONE, T::ZERO]);

    /// One unit along the z axis.
    ///
    /// ```
    /// assert_eq!(bladesmith::pga::EuclideanVector::<f32>::Z.to_array(), [0.0, 0.0, 1.0]);
    /// ```
    pub const Z: Self = Self::from_array([T::ZERO, T::ZERO, T::ONE]);
}

impl<T: ConstZero + ConstOne> Direction<T> {
    /// One unit along the x axis.
    ///
    /// ```
    /// assert_eq!(bladesmith::pga::Direction::<f32>::X.to_array(), [1.0, 0.0, 0.0]);
    /// ```
    pub const X: Self = Self::from_array([T::ONE, T::ZERO, T::ZERO]);

    /// One unit along the y axis.
    ///
    /// ```
    /// assert_eq!(bladesmith::pga::Direction::<f32>::Y.to_array(), [0.0, 1.0, 0.0]);
    /// ```
    pub const Y: Self = Self::from_array([T::ZERO, T::ONE, T::ZERO]);

    /// One unit along the z axis.
    ///
    /// ```
    /// assert_eq!(bladesmith::pga::Direction::<f32>::Z.to_array(), [0.0, 0.0, 1.0]);
    /// ```
    pub const Z: Self = Self::from_array([T::ZERO, T::ZERO, T::ONE]);
}
