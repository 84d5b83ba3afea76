// Generated from crates/codegen/templates/ball.rs by `cargo xtask codegen`. Do not edit.

//! The centre and radius of each round, of its dual, and of the general types that hold only spheres.

use bladesmith_core::{Error, Real};

use crate::{Circle, DualCircle, DualPointPair, DualSphere, PointPair, Quadvector, Sphere, Vector};

impl<T: Real> PointPair<T> {
    /// The xyz centre of the pair.
    ///
    /// ```
    /// use bladesmith::cga::*;
    ///
    /// let round: PointPair<f64> = PointPair::through([-1.0, 2.0, 3.0], [3.0, 2.0, 3.0])?;
    /// assert_eq!(round.center()?, [1.0, 2.0, 3.0]);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// `AtInfinity` if the round is flat; `NotFinite` or `Underflow`.
    pub fn center(self) -> Result<[T; 3], Error> {
        Ok(self.ball()?.center)
    }

    /// The squared radius, which is negative if the pair is imaginary.
    ///
    /// ```
    /// use bladesmith::cga::*;
    ///
    /// let round: PointPair<f64> = PointPair::through([-1.0, 2.0, 3.0], [3.0, 2.0, 3.0])?;
    /// assert_eq!(round.radius_squared()?, 4.0);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// `AtInfinity` if the round is flat; `NotFinite` or `Underflow`.
    pub fn radius_squared(self) -> Result<T, Error> {
        self.ball()?.radius_squared()
    }

    /// The radius of the pair. A tangent has radius zero, even if rounding has made it imaginary.
    ///
    /// ```
    /// use bladesmith::cga::*;
    ///
    /// let round: PointPair<f64> = PointPair::through([-1.0, 2.0, 3.0], [3.0, 2.0, 3.0])?;
    /// assert_eq!(round.radius()?, 2.0);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// `Imaginary`, as for the meet of objects that miss; `AtInfinity`, `NotFinite` or `Underflow`.
    pub fn radius(self) -> Result<T, Error> {
        self.ball()?.radius()
    }
}

impl<T: Real> Circle<T> {
    /// The xyz centre of the circle.
    ///
    /// ```
    /// use bladesmith::cga::*;
    ///
    /// let round: Circle<f64> = Circle::new([1.0, 2.0, 3.0], [0.0, 0.0, 1.0], 2.0)?;
    /// assert_eq!(round.center()?, [1.0, 2.0, 3.0]);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// `AtInfinity` if the round is flat; `NotFinite` or `Underflow`.
    pub fn center(self) -> Result<[T; 3], Error> {
        Ok(self.ball()?.center)
    }

    /// The squared radius, which is negative if the circle is imaginary.
    ///
    /// ```
    /// use bladesmith::cga::*;
    ///
    /// let round: Circle<f64> = Circle::new([1.0, 2.0, 3.0], [0.0, 0.0, 1.0], 2.0)?;
    /// assert_eq!(round.radius_squared()?, 4.0);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// `AtInfinity` if the round is flat; `NotFinite` or `Underflow`.
    pub fn radius_squared(self) -> Result<T, Error> {
        self.ball()?.radius_squared()
    }

    /// The radius of the circle. A tangent has radius zero, even if rounding has made it imaginary.
    ///
    /// ```
    /// use bladesmith::cga::*;
    ///
    /// let round: Circle<f64> = Circle::new([1.0, 2.0, 3.0], [0.0, 0.0, 1.0], 2.0)?;
    /// assert_eq!(round.radius()?, 2.0);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// `Imaginary`, as for the meet of objects that miss; `AtInfinity`, `NotFinite` or `Underflow`.
    pub fn radius(self) -> Result<T, Error> {
        self.ball()?.radius()
    }
}

impl<T: Real> Sphere<T> {
    /// The xyz centre of the sphere.
    ///
    /// ```
    /// use bladesmith::cga::*;
    ///
    /// let round: Sphere<f64> = Sphere::new([1.0, 2.0, 3.0], 2.0)?;
    /// assert_eq!(round.center()?, [1.0, 2.0, 3.0]);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// `AtInfinity` if the round is flat; `NotFinite` or `Underflow`.
    pub fn center(self) -> Result<[T; 3], Error> {
        Ok(self.ball()?.center)
    }

    /// The squared radius, which is negative if the sphere is imaginary.
    ///
    /// ```
    /// use bladesmith::cga::*;
    ///
    /// let round: Sphere<f64> = Sphere::new([1.0, 2.0, 3.0], 2.0)?;
    /// assert_eq!(round.radius_squared()?, 4.0);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// `AtInfinity` if the round is flat; `NotFinite` or `Underflow`.
    pub fn radius_squared(self) -> Result<T, Error> {
        self.ball()?.radius_squared()
    }

    /// The radius of the sphere. A tangent has radius zero, even if rounding has made it imaginary.
    ///
    /// ```
    /// use bladesmith::cga::*;
    ///
    /// let round: Sphere<f64> = Sphere::new([1.0, 2.0, 3.0], 2.0)?;
    /// assert_eq!(round.radius()?, 2.0);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// `Imaginary`, as for the meet of objects that miss; `AtInfinity`, `NotFinite` or `Underflow`.
    pub fn radius(self) -> Result<T, Error> {
        self.ball()?.radius()
    }
}

impl<T: Real> DualPointPair<T> {
    /// The xyz centre of the pair.
    ///
    /// ```
    /// use bladesmith::cga::*;
    ///
    /// let round: DualPointPair<f64> = DualPointPair::through([-1.0, 2.0, 3.0], [3.0, 2.0, 3.0])?;
    /// assert_eq!(round.center()?, [1.0, 2.0, 3.0]);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// `AtInfinity` if the round is flat; `NotFinite` or `Underflow`.
    pub fn center(self) -> Result<[T; 3], Error> {
        Ok(self.undual().ball()?.center)
    }

    /// The squared radius, which is negative if the pair is imaginary.
    ///
    /// ```
    /// use bladesmith::cga::*;
    ///
    /// let round: DualPointPair<f64> = DualPointPair::through([-1.0, 2.0, 3.0], [3.0, 2.0, 3.0])?;
    /// assert_eq!(round.radius_squared()?, 4.0);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// `AtInfinity` if the round is flat; `NotFinite` or `Underflow`.
    pub fn radius_squared(self) -> Result<T, Error> {
        self.undual().ball()?.radius_squared()
    }

    /// The radius of the pair. A tangent has radius zero, even if rounding has made it imaginary.
    ///
    /// ```
    /// use bladesmith::cga::*;
    ///
    /// let round: DualPointPair<f64> = DualPointPair::through([-1.0, 2.0, 3.0], [3.0, 2.0, 3.0])?;
    /// assert_eq!(round.radius()?, 2.0);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// `Imaginary`, as for the meet of objects that miss; `AtInfinity`, `NotFinite` or `Underflow`.
    pub fn radius(self) -> Result<T, Error> {
        self.undual().ball()?.radius()
    }
}

impl<T: Real> DualCircle<T> {
    /// The xyz centre of the circle.
    ///
    /// ```
    /// use bladesmith::cga::*;
    ///
    /// let round: DualCircle<f64> = DualCircle::new([1.0, 2.0, 3.0], [0.0, 0.0, 1.0], 2.0)?;
    /// assert_eq!(round.center()?, [1.0, 2.0, 3.0]);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// `AtInfinity` if the round is flat; `NotFinite` or `Underflow`.
    pub fn center(self) -> Result<[T; 3], Error> {
        Ok(self.undual().ball()?.center)
    }

    /// The squared radius, which is negative if the circle is imaginary.
    ///
    /// ```
    /// use bladesmith::cga::*;
    ///
    /// let round: DualCircle<f64> = DualCircle::new([1.0, 2.0, 3.0], [0.0, 0.0, 1.0], 2.0)?;
    /// assert_eq!(round.radius_squared()?, 4.0);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// `AtInfinity` if the round is flat; `NotFinite` or `Underflow`.
    pub fn radius_squared(self) -> Result<T, Error> {
        self.undual().ball()?.radius_squared()
    }

    /// The radius of the circle. A tangent has radius zero, even if rounding has made it imaginary.
    ///
    /// ```
    /// use bladesmith::cga::*;
    ///
    /// let round: DualCircle<f64> = DualCircle::new([1.0, 2.0, 3.0], [0.0, 0.0, 1.0], 2.0)?;
    /// assert_eq!(round.radius()?, 2.0);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// `Imaginary`, as for the meet of objects that miss; `AtInfinity`, `NotFinite` or `Underflow`.
    pub fn radius(self) -> Result<T, Error> {
        self.undual().ball()?.radius()
    }
}

impl<T: Real> DualSphere<T> {
    /// The xyz centre of the sphere.
    ///
    /// ```
    /// use bladesmith::cga::*;
    ///
    /// let round: DualSphere<f64> = DualSphere::new([1.0, 2.0, 3.0], 2.0)?;
    /// assert_eq!(round.center()?, [1.0, 2.0, 3.0]);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// `AtInfinity` if the round is flat; `NotFinite` or `Underflow`.
    pub fn center(self) -> Result<[T; 3], Error> {
        Ok(self.undual().ball()?.center)
    }

    /// The squared radius, which is negative if the sphere is imaginary.
    ///
    /// ```
    /// use bladesmith::cga::*;
    ///
    /// let round: DualSphere<f64> = DualSphere::new([1.0, 2.0, 3.0], 2.0)?;
    /// assert_eq!(round.radius_squared()?, 4.0);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// `AtInfinity` if the round is flat; `NotFinite` or `Underflow`.
    pub fn radius_squared(self) -> Result<T, Error> {
        self.undual().ball()?.radius_squared()
    }

    /// The radius of the sphere. A tangent has radius zero, even if rounding has made it imaginary.
    ///
    /// ```
    /// use bladesmith::cga::*;
    ///
    /// let round: DualSphere<f64> = DualSphere::new([1.0, 2.0, 3.0], 2.0)?;
    /// assert_eq!(round.radius()?, 2.0);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// `Imaginary`, as for the meet of objects that miss; `AtInfinity`, `NotFinite` or `Underflow`.
    pub fn radius(self) -> Result<T, Error> {
        self.undual().ball()?.radius()
    }
}

impl<T: Real> Quadvector<T> {
    /// The xyz centre of the sphere.
    ///
    /// ```
    /// use bladesmith::cga::*;
    ///
    /// let round: Quadvector<f64> = (Point::new([1.0, 2.0, 3.0]) - Infinity::unit() * 2.0).undual();
    /// assert_eq!(round.center()?, [1.0, 2.0, 3.0]);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// `AtInfinity` if the round is flat; `NotFinite` or `Underflow`.
    pub fn center(self) -> Result<[T; 3], Error> {
        Ok(Sphere::new_unchecked(self).ball()?.center)
    }

    /// The squared radius, which is negative if the sphere is imaginary.
    ///
    /// ```
    /// use bladesmith::cga::*;
    ///
    /// let round: Quadvector<f64> = (Point::new([1.0, 2.0, 3.0]) - Infinity::unit() * 2.0).undual();
    /// assert_eq!(round.radius_squared()?, 4.0);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// `AtInfinity` if the round is flat; `NotFinite` or `Underflow`.
    pub fn radius_squared(self) -> Result<T, Error> {
        Sphere::new_unchecked(self).ball()?.radius_squared()
    }

    /// The radius of the sphere. A tangent has radius zero, even if rounding has made it imaginary.
    ///
    /// ```
    /// use bladesmith::cga::*;
    ///
    /// let round: Quadvector<f64> = (Point::new([1.0, 2.0, 3.0]) - Infinity::unit() * 2.0).undual();
    /// assert_eq!(round.radius()?, 2.0);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// `Imaginary`, as for the meet of objects that miss; `AtInfinity`, `NotFinite` or `Underflow`.
    pub fn radius(self) -> Result<T, Error> {
        Sphere::new_unchecked(self).ball()?.radius()
    }
}

impl<T: Real> Vector<T> {
    /// The xyz centre of the dual sphere.
    ///
    /// ```
    /// use bladesmith::cga::*;
    ///
    /// let round: Vector<f64> = Point::new([1.0, 2.0, 3.0]) - Infinity::unit() * 2.0;
    /// assert_eq!(round.center()?, [1.0, 2.0, 3.0]);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// `AtInfinity` if the round is flat; `NotFinite` or `Underflow`.
    pub fn center(self) -> Result<[T; 3], Error> {
        Ok(DualSphere::new_unchecked(self).undual().ball()?.center)
    }

    /// The squared radius, which is negative if the dual sphere is imaginary.
    ///
    /// ```
    /// use bladesmith::cga::*;
    ///
    /// let round: Vector<f64> = Point::new([1.0, 2.0, 3.0]) - Infinity::unit() * 2.0;
    /// assert_eq!(round.radius_squared()?, 4.0);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// `AtInfinity` if the round is flat; `NotFinite` or `Underflow`.
    pub fn radius_squared(self) -> Result<T, Error> {
        DualSphere::new_unchecked(self).undual().ball()?.radius_squared()
    }

    /// The radius of the dual sphere. A tangent has radius zero, even if rounding has made it imaginary.
    ///
    /// ```
    /// use bladesmith::cga::*;
    ///
    /// let round: Vector<f64> = Point::new([1.0, 2.0, 3.0]) - Infinity::unit() * 2.0;
    /// assert_eq!(round.radius()?, 2.0);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// `Imaginary`, as for the meet of objects that miss; `AtInfinity`, `NotFinite` or `Underflow`.
    pub fn radius(self) -> Result<T, Error> {
        DualSphere::new_unchecked(self).undual().ball()?.radius()
    }
}
