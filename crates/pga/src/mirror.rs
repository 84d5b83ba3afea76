use bladesmith_core::Scalar;

use crate::{Direction, Line, Plane, Point, Screw};

/// What a [`Plane`] can reflect.
pub trait Mirrored<T> {
    #[doc(hidden)]
    fn mirrored(self, mirror: Plane<T>) -> Self;
}

macro_rules! mirrored {
    ($is_negated:literal: $($name:ident),*) => {$(
        impl<T: Scalar> Mirrored<T> for $name<T> {
            #[inline(always)]
            fn mirrored(self, mirror: Plane<T>) -> Self {
                let image = mirror.transform(self);
                if $is_negated { -image } else { image }
            }
        }
    )*};
}

// Points and lines are meets of planes, and a mirror reverses the sense of a meet.
mirrored!(true: Point, Direction, Line);
mirrored!(false: Plane, Screw);

impl<T: Scalar> Plane<T> {
    /// The mirror image of `object`, scaled by the square of this plane's norm.
    ///
    /// Directions and normals are mirrored, and points keep the sign of their weight. A screw
    /// becomes the screw of the mirrored motion.
    ///
    /// ```
    /// use bladesmith::pga::{Plane, Point};
    ///
    /// let mirror = Plane::new([0.0, 0.0, 1.0], 1.0)?;
    /// assert_eq!(mirror.reflect(Point::new([1.0, 2.0, 3.0])).position()?, [1.0, 2.0, -1.0]);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    #[inline(always)]
    pub fn reflect<X: Mirrored<T>>(self, object: X) -> X {
        object.mirrored(self)
    }
}
