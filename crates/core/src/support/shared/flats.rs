/// Lines and planes from and to plain geometry, and the distances, angles and projections among
/// points, lines and planes.
#[doc(hidden)]
#[macro_export]
macro_rules! __flat_geometry {
    () => {
        use $crate::ops::{Angle, Distance, Project};
        use $crate::support::{finite, largest, rigid};
        use $crate::{Error, Real};

        /// `to - from`.
        pub(crate) fn offset<T: Real>(from: [T; 3], to: [T; 3]) -> EuclideanVector<T> {
            EuclideanVector::from_array(to) - EuclideanVector::from_array(from)
        }

        /// The unit normal of a triangle that is more than rounding away from collinear.
        pub(crate) fn triangle_normal<T: Real>(corners: [[T; 3]; 3]) -> Result<[T; 3], Error> {
            let [a, b, c] = finite(corners)?;
            let side = |to| rigid::unit(offset(a, to).to_array()).map_err(|_| Error::Degenerate);
            let ((u, first), (v, second)) = (side(b)?, side(c)?);
            let plane = EuclideanVector::from_array(u) ^ EuclideanVector::from_array(v);
            let noise = T::from_f64(4.0 * T::EPSILON) * (T::one() + largest(&corners) / first.min(second));
            if plane.norm() <= noise {
                return Err(Error::Degenerate);
            }
            Ok(rigid::unit(plane.to_array())?.0)
        }

        /// As `rigid::unit`, for a direction that is zero only when its object is at infinity.
        pub(crate) fn heading<T: Real>(direction: [T; 3]) -> Result<([T; 3], T), Error> {
            rigid::unit(finite(direction)?).map_err(|_| Error::AtInfinity)
        }

        impl<T: Real> Line<T> {
            /// The unit line through `point` along `direction`.
            ///
            /// # Errors
            /// `ZeroDirection` or `NotFinite`.
            pub fn new(point: [T; 3], direction: [T; 3]) -> Result<Self, Error> {
                finite(line_through(point, rigid::unit(direction)?.0))
            }

            /// The unit line directed from `a` to `b`.
            ///
            /// # Errors
            /// `ZeroDirection` if they coincide; `NotFinite`.
            pub fn through(a: [T; 3], b: [T; 3]) -> Result<Self, Error> {
                Self::new(a, offset(a, b).to_array())
            }

            /// The unit direction.
            ///
            /// # Errors
            /// `AtInfinity`, as for the meet of parallel planes; `NotFinite`.
            pub fn direction(self) -> Result<[T; 3], Error> {
                Ok(heading(line_direction(self))?.0)
            }

            /// The point of the line nearest the origin.
            ///
            /// # Errors
            /// `AtInfinity` or `NotFinite`.
            pub fn point(self) -> Result<[T; 3], Error> {
                self.nearest([T::zero(); 3])
            }

            fn nearest(self, position: [T; 3]) -> Result<[T; 3], Error> {
                let (_, weight) = heading(line_direction(self))?;
                rigid::unweighted(foot_on_line(position, self / weight))
            }
        }

        impl<T: Real> Plane<T> {
            /// The unit plane at the signed `distance` from the origin along `normal`, whose
            /// length does not matter.
            ///
            /// # Errors
            /// `ZeroDirection` or `NotFinite`.
            pub fn new(normal: [T; 3], distance: T) -> Result<Self, Error> {
                Ok(plane_with(rigid::unit(normal)?.0, finite(distance)?))
            }

            /// The unit plane through `point` with this normal.
            ///
            /// # Errors
            /// `ZeroDirection` or `NotFinite`.
            pub fn from_point_normal(point: [T; 3], normal: [T; 3]) -> Result<Self, Error> {
                let (normal, _) = rigid::unit(normal)?;
                finite(plane_with(normal, EuclideanVector::from_array(normal) | EuclideanVector::from_array(point)))
            }

            /// The unit plane through three points, which run anticlockwise about its normal.
            ///
            /// # Errors
            /// `Degenerate` if they are collinear; `NotFinite`.
            pub fn through(a: [T; 3], b: [T; 3], c: [T; 3]) -> Result<Self, Error> {
                Self::from_point_normal(a, triangle_normal([a, b, c])?)
            }

            /// The unit normal.
            ///
            /// # Errors
            /// `AtInfinity` or `NotFinite`.
            pub fn normal(self) -> Result<[T; 3], Error> {
                Ok(heading(plane_equation(self).0)?.0)
            }

            /// The signed distance from the origin, along the normal.
            ///
            /// # Errors
            /// `AtInfinity` or `NotFinite`.
            pub fn distance(self) -> Result<T, Error> {
                let (normal, distance) = plane_equation(self);
                finite(distance / heading(normal)?.1)
            }

            /// How far `point` is from the plane: positive on the side the normal points to.
            ///
            /// # Errors
            /// `AtInfinity` or `NotFinite`.
            pub fn signed_distance_to(self, point: Point<T>) -> Result<T, Error> {
                let along = EuclideanVector::from_array(self.normal()?) | EuclideanVector::from_array(point.position()?);
                finite(along - self.distance()?)
            }
        }

        impl<T: Real> Project<Line<T>> for Point<T> {
            fn project_onto(self, line: Line<T>) -> Result<Self, Error> {
                finite(Self::new(line.nearest(self.position()?)?))
            }
        }

        impl<T: Real> Project<Plane<T>> for Point<T> {
            fn project_onto(self, plane: Plane<T>) -> Result<Self, Error> {
                let (_, weight) = heading(plane_equation(plane).0)?;
                finite(Self::new(rigid::unweighted(foot_on_plane(self.position()?, plane / weight))?))
            }
        }

        impl<T: Real> Project<Plane<T>> for Line<T> {
            fn project_onto(self, plane: Plane<T>) -> Result<Self, Error> {
                let normal = EuclideanVector::from_array(plane.normal()?);
                let rejection = (EuclideanVector::from_array(self.direction()?) ^ normal) | normal;
                if rejection.norm() <= T::from_f64(8.0 * T::EPSILON) {
                    return Err(Error::Degenerate);
                }
                Self::new(Point::new(self.point()?).project_onto(plane)?.position()?, rejection.to_array())
            }
        }

        impl<T: Real> Distance<Point<T>, T> for Point<T> {
            fn distance_to(self, other: Self) -> Result<T, Error> {
                rigid::length(offset(self.position()?, other.position()?).to_array())
            }
        }

        impl<T: Real> Distance<Line<T>, T> for Line<T> {
            fn distance_to(self, other: Self) -> Result<T, Error> {
                let plane = EuclideanVector::from_array(self.direction()?) ^ EuclideanVector::from_array(other.direction()?);
                if plane.norm() <= T::from_f64(8.0 * T::EPSILON) {
                    return Point::new(self.point()?).distance_to(other);
                }
                let across = EuclideanVector::from_array(rigid::unit(plane.to_array())?.0);
                finite((offset(self.point()?, other.point()?) | across).abs())
            }
        }

        /// The sine and cosine of the angle between two unit vectors.
        fn sin_cos<T: Real>(a: [T; 3], b: [T; 3]) -> Result<(T, T), Error> {
            let (a, b) = (EuclideanVector::from_array(a), EuclideanVector::from_array(b));
            Ok((rigid::length((a ^ b).to_array())?, a | b))
        }

        impl<T: Real> Angle<Line<T>, T> for Line<T> {
            fn angle_to(self, other: Self) -> Result<T, Error> {
                sin_cos(self.direction()?, other.direction()?).map(|(sin, cos)| sin.atan2(cos))
            }
        }

        impl<T: Real> Angle<Plane<T>, T> for Plane<T> {
            fn angle_to(self, other: Self) -> Result<T, Error> {
                sin_cos(self.normal()?, other.normal()?).map(|(sin, cos)| sin.atan2(cos))
            }
        }

        impl<T: Real> Angle<Plane<T>, T> for Line<T> {
            fn angle_to(self, plane: Plane<T>) -> Result<T, Error> {
                sin_cos(self.direction()?, plane.normal()?).map(|(sin, cos)| cos.abs().atan2(sin))
            }
        }

        impl<T: Real> Angle<Line<T>, T> for Plane<T> {
            fn angle_to(self, line: Line<T>) -> Result<T, Error> {
                line.angle_to(self)
            }
        }

        $crate::__measures!(distance from points to Line, Plane);
        $crate::__measures!(methods of Point, Line, Plane);
    };
}

/// The inherent forms of the measuring traits, and distances by way of projection.
#[doc(hidden)]
#[macro_export]
macro_rules! __measures {
    (distance from points to $($name:ident),*) => {$(
        impl<T: $crate::Real> $crate::ops::Distance<$name<T>, T> for Point<T> {
            fn distance_to(self, other: $name<T>) -> Result<T, $crate::Error> {
                self.distance_to(self.project_onto(other)?)
            }
        }

        impl<T: $crate::Real> $crate::ops::Distance<Point<T>, T> for $name<T> {
            fn distance_to(self, point: Point<T>) -> Result<T, $crate::Error> {
                point.distance_to(self)
            }
        }
    )*};
    (methods of $($name:ident),*) => {$(
        impl<T: $crate::Real> $name<T> {
            /// The shortest distance to `other`.
            ///
            /// # Errors
            /// `AtInfinity`, `Imaginary` or `NotFinite`.
            #[inline]
            pub fn distance_to<X>(self, other: X) -> Result<T, $crate::Error>
            where
                Self: $crate::ops::Distance<X, T>,
            {
                $crate::ops::Distance::distance_to(self, other)
            }

            /// The angle to `other` in radians: 0 to π, or 0 to π/2 between a line and a plane.
            ///
            /// # Errors
            /// `AtInfinity` or `NotFinite`; `Imaginary` for spheres that do not meet.
            #[inline]
            pub fn angle_to<X>(self, other: X) -> Result<T, $crate::Error>
            where
                Self: $crate::ops::Angle<X, T>,
            {
                $crate::ops::Angle::angle_to(self, other)
            }

            /// The orthogonal projection: for a point, the nearest point of `target`.
            ///
            /// # Errors
            /// `Degenerate` if it is not unique or collapses; `AtInfinity`, `Imaginary` or `NotFinite`.
            #[inline]
            pub fn project_onto<X>(self, target: X) -> Result<Self, $crate::Error>
            where
                Self: $crate::ops::Project<X>,
            {
                $crate::ops::Project::project_onto(self, target)
            }
        }
    )*};
    (meet is $meet:ident::$meet_method:ident $meet_doc:literal, join is $join:ident::$join_method:ident $join_doc:literal, for $($name:ident),*) => {$(
        impl<T: $crate::Scalar> $name<T> {
            #[doc = $meet_doc]
            #[inline(always)]
            pub fn meet<X>(self, other: X) -> <Self as $crate::ops::$meet<X>>::Output
            where
                Self: $crate::ops::$meet<X>,
            {
                self.$meet_method(other)
            }

            #[doc = $join_doc]
            #[inline(always)]
            pub fn join<X>(self, other: X) -> <Self as $crate::ops::$join<X>>::Output
            where
                Self: $crate::ops::$join<X>,
            {
                self.$join_method(other)
            }
        }
    )*};
}
