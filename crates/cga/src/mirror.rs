//! Reflection in planes and inversion in spheres.

use bladesmith_core::Scalar;

use crate::{
    Circle, Direction, DualCircle, DualFlatPoint, DualLine, DualPlane, DualPoint, DualPointPair,
    DualSphere, FlatPoint, Line, Plane, Point, PointPair, Sphere,
};

/// What a [`Plane`] can reflect and a [`Sphere`] can invert.
///
/// Pairs, lines and circles pass through the images of their points in the same order. Planes and
/// spheres keep their sides: the positive side goes to the positive side. Duals follow their objects.
pub trait Mirrored<T> {
    /// The type after an inversion, which bends flats into rounds.
    type Inverted;

    #[doc(hidden)]
    fn reflected(self, mirror: DualPlane<T>) -> Self;

    #[doc(hidden)]
    fn inverted(self, mirror: DualSphere<T>) -> Self::Inverted;
}

macro_rules! mirrored {
    ($is_negated:literal: $($name:ident => $inverted:ident),*) => {$(
        impl<T: Scalar> Mirrored<T> for $name<T> {
            type Inverted = $inverted<T>;

            #[inline(always)]
            fn reflected(self, mirror: DualPlane<T>) -> Self {
                let image = mirror.transform(self);
                if $is_negated { -image } else { image }
            }

            #[inline(always)]
            fn inverted(self, mirror: DualSphere<T>) -> $inverted<T> {
                let image = mirror.transform($inverted::from(self));
                if $is_negated { -image } else { image }
            }
        }
    )*};
}

mirrored!(false:
    Point => Point, PointPair => PointPair, FlatPoint => PointPair, Line => Circle, Circle => Circle,
    DualPlane => DualSphere, DualSphere => DualSphere
);
// A mirror negates the pseudoscalar, so the duals of the above change sign.
mirrored!(true:
    DualPoint => DualPoint, DualPointPair => DualPointPair, DualFlatPoint => DualPointPair,
    DualLine => DualCircle, DualCircle => DualCircle, Plane => Sphere, Sphere => Sphere
);

impl<T: Scalar> Mirrored<T> for Direction<T> {
    type Inverted = PointPair<T>;

    #[inline(always)]
    fn reflected(self, mirror: DualPlane<T>) -> Self {
        mirror.transform(self)
    }

    #[inline(always)]
    fn inverted(self, mirror: DualSphere<T>) -> PointPair<T> {
        mirror.transform(PointPair::new_unchecked(self))
    }
}

impl<T: Scalar> Plane<T> {
    /// The mirror image of `object`, scaled by the square of this plane's norm.
    ///
    /// ```
    /// use bladesmith::cga::{Plane, Point};
    ///
    /// let mirror = Plane::new([0.0, 0.0, 1.0], 1.0)?;
    /// assert_eq!(mirror.reflect(Point::new([1.0, 2.0, 3.0])).position()?, [1.0, 2.0, -1.0]);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    #[inline(always)]
    pub fn reflect<X: Mirrored<T>>(self, object: X) -> X {
        object.reflected(self.dual())
    }
}

impl<T: Scalar> Sphere<T> {
    /// The image of `object` under inversion, which takes a point at distance `d` from the centre
    /// to distance `r² / d`. It is scaled by the square of this sphere's norm.
    ///
    /// ```
    /// use bladesmith::cga::{Line, Sphere};
    ///
    /// let circle = Sphere::new([0.0; 3], 2.0)?.invert(Line::new([1.0, 0.0, 0.0], [0.0, 0.0, 1.0])?);
    /// assert_eq!((circle.center()?, circle.radius()?), ([2.0, 0.0, 0.0], 2.0));
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    #[inline(always)]
    pub fn invert<X: Mirrored<T>>(self, object: X) -> X::Inverted {
        object.inverted(self.dual())
    }
}
