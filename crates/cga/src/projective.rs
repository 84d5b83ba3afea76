//! Conversions to and from projective geometric algebra.
//!
//! `e0 -> -ei` preserves the geometric product. It takes planes, lines and points to the duals of
//! their conformal namesakes, and leaves the numbers of screws and motors as they are.

use bladesmith_core::Scalar;
use bladesmith_pga as pga;

use crate::{
    Direction, DualLine, DualPlane, DualQuaternion, FlatPoint, Line, Motor, Multivector, Plane,
    Point, Rotation, Screw, Translator,
};

macro_rules! both_ways {
    ($($projective:ident <=> $conformal:ident, |$p:ident| $up:expr, |$c:ident| $down:expr;)*) => {$(
        impl<T: Scalar> From<pga::$projective<T>> for $conformal<T> {
            #[inline(always)]
            fn from($p: pga::$projective<T>) -> Self {
                $up
            }
        }

        impl<T: Scalar> From<$conformal<T>> for pga::$projective<T> {
            #[inline(always)]
            fn from($c: $conformal<T>) -> Self {
                $down
            }
        }
    )*};
    ($from_array:ident: $($projective:ident <=> $conformal:ident),*) => {
        both_ways!($($projective <=> $conformal, |p| Self::$from_array(p.to_array()), |c| Self::$from_array(c.to_array());)*);
    };
}

both_ways!(from_array: Direction <=> Direction, Screw <=> Screw, DualQuaternion <=> DualQuaternion);
both_ways!(from_array_unchecked:
    Point <=> FlatPoint, Line <=> DualLine, Translator <=> Translator, Rotation <=> Rotation, Motor <=> Motor
);
both_ways! {
    Plane <=> DualPlane,
        |p| Self::from_array_unchecked([p.e1(), p.e2(), p.e3(), -p.e0()]),
        |c| Self::from_array_unchecked([c.e1(), c.e2(), c.e3(), -c.ei()]);
    Plane <=> Plane, |p| DualPlane::from(p).undual(), |c| c.dual().into();
    Line <=> Line, |p| DualLine::from(p).undual(), |c| c.dual().into();
}

/// Keeps the weight.
impl<T: Scalar> From<Point<T>> for pga::Point<T> {
    #[inline(always)]
    fn from(point: Point<T>) -> Self {
        Self::from_array_unchecked([point.e1(), point.e2(), point.e3(), point.eo()])
    }
}

/// The weight is squared, so that a point at infinity needs no division.
impl<T: Scalar> From<pga::Point<T>> for Point<T> {
    #[inline(always)]
    fn from(point: pga::Point<T>) -> Self {
        let [x, y, z, w] = point.to_array();
        Self::from_array_unchecked([x * w, y * w, z * w, w * w, Point::new([x, y, z]).ei()])
    }
}

/// The embedding `e0 -> -ei` itself.
impl<T: Scalar> From<pga::Multivector<T>> for Multivector<T> {
    #[inline(always)]
    fn from(x: pga::Multivector<T>) -> Self {
        let even = DualQuaternion::from(x.part::<pga::DualQuaternion<T>>());
        let vector = DualPlane::from(pga::Plane::new_unchecked(x));
        let trivector = -FlatPoint::from(pga::Point::new_unchecked(x)).dual();
        Self::from(even) + Self::from(vector) + Self::from(trivector)
    }
}
