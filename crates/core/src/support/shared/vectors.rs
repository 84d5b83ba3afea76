/// What ordinary 3D vectors and directions can do beyond the generated operations.
#[doc(hidden)]
#[macro_export]
macro_rules! __vectors {
    () => {
        impl<T: $crate::Scalar> EuclideanVector<T> {
            /// The cross product: the vector at right angles to the plane `self ^ other`.
            #[inline(always)]
            pub fn cross(self, other: Self) -> Self {
                Self::from_array((self ^ other).to_array())
            }
        }

        impl<T: $crate::Real> EuclideanVector<T> {
            /// The unit direction. Unlike [`Self::normalize`], it takes a vector of any size.
            ///
            /// # Errors
            /// `ZeroDirection` or `NotFinite`.
            #[inline]
            pub fn direction(self) -> Result<[T; 3], $crate::Error> {
                Ok($crate::support::rigid::unit(self.to_array())?.0)
            }

            /// A unit vector at right angles to this one, turned toward the first of the axes along
            /// which this one is shortest. Zero gets `e1`.
            #[inline]
            pub fn perpendicular(self) -> Self {
                let sizes = self.to_array().map(T::abs);
                let least =
                    (1..3).fold(0, |least, k| if sizes[k] < sizes[least] { k } else { least });
                let axis = Self::from_array(
                    [0, 1, 2].map(|k| if k == least { T::one() } else { T::zero() }),
                );
                let largest = $crate::support::largest(&sizes);
                if largest <= T::zero() {
                    return axis;
                }
                let scaled = Self::from_array(self.to_array().map(|x| x / largest));
                let rejection = scaled.cross(axis).cross(scaled);
                rejection / rejection.norm()
            }
        }

        impl<T: $crate::Scalar> Direction<T> {
            /// The free vector with these xyz components.
            #[inline(always)]
            pub fn new(vector: [T; 3]) -> Self {
                Self::from_array(vector)
            }

            /// The xyz components.
            #[inline(always)]
            pub fn vector(self) -> [T; 3] {
                self.to_array()
            }
        }
    };
}

/// The position of a point that stores it as the blades of `$part`, times the blade `$weight`.
#[doc(hidden)]
#[macro_export]
macro_rules! __position {
    ($name:ident = $part:ident / $weight:ident, $at_infinity:literal) => {
        impl<T: $crate::Scalar> $name<T> {
            /// [`Self::position`] for lanes: where the mask is clear there is none, and the value
            /// is zero.
            #[inline(always)]
            pub fn position_masked(self) -> ([T; 3], T::Mask) {
                let weight = self.$weight();
                $crate::support::masked((self.part::<$part<T>>() / weight).to_array(), weight.abs())
            }
        }

        impl<T: $crate::Real> $name<T> {
            /// The xyz position.
            ///
            /// # Errors
            #[doc = concat!("`AtInfinity`, as for ", $at_infinity, "; `NotFinite`.")]
            #[inline]
            pub fn position(self) -> Result<[T; 3], $crate::Error> {
                let weighted = self.part::<$part<T>>().to_array();
                $crate::support::rigid::unweighted((weighted, self.$weight()))
            }
        }
    };
}
