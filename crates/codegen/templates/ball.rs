//% if cga
//! The centre and radius of each round, of its dual, and of the general types that hold only spheres.

use bladesmith_core::{Error, Real};

use crate::{
    Circle, DualCircle, DualPointPair, DualSphere, PointPair, Quadvector, Sphere, Vector,
};

//% for ROUND | KIND | DIRECT | SAMPLE in
//%   PointPair | pair | self | PointPair::through([-1.0, 2.0, 3.0], [3.0, 2.0, 3.0])?
//%   Circle | circle | self | Circle::new([1.0, 2.0, 3.0], [0.0, 0.0, 1.0], 2.0)?
//%   Sphere | sphere | self | Sphere::new([1.0, 2.0, 3.0], 2.0)?
//%   DualPointPair | pair | self.undual() | DualPointPair::through([-1.0, 2.0, 3.0], [3.0, 2.0, 3.0])?
//%   DualCircle | circle | self.undual() | DualCircle::new([1.0, 2.0, 3.0], [0.0, 0.0, 1.0], 2.0)?
//%   DualSphere | sphere | self.undual() | DualSphere::new([1.0, 2.0, 3.0], 2.0)?
//%   Quadvector | sphere | Sphere::new_unchecked(self) | (Point::new([1.0, 2.0, 3.0]) - Infinity::unit() * 2.0).undual()
//%   Vector | dual sphere | DualSphere::new_unchecked(self).undual() | Point::new([1.0, 2.0, 3.0]) - Infinity::unit() * 2.0
impl<T: Real> ROUND<T> {
    /// The xyz centre of the KIND.
    ///
    /// ```
    /// use bladesmith::cga::*;
    ///
    /// let round: ROUND<f64> = SAMPLE;
    /// assert_eq!(round.center()?, [1.0, 2.0, 3.0]);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// `AtInfinity` if the round is flat; `NotFinite` or `Underflow`.
    pub fn center(self) -> Result<[T; 3], Error> {
        Ok(DIRECT.ball()?.center)
    }

    /// The squared radius, which is negative if the KIND is imaginary.
    ///
    /// ```
    /// use bladesmith::cga::*;
    ///
    /// let round: ROUND<f64> = SAMPLE;
    /// assert_eq!(round.radius_squared()?, 4.0);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// `AtInfinity` if the round is flat; `NotFinite` or `Underflow`.
    pub fn radius_squared(self) -> Result<T, Error> {
        DIRECT.ball()?.radius_squared()
    }

    /// The radius of the KIND. A tangent has radius zero, even if rounding has made it imaginary.
    ///
    /// ```
    /// use bladesmith::cga::*;
    ///
    /// let round: ROUND<f64> = SAMPLE;
    /// assert_eq!(round.radius()?, 2.0);
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// `Imaginary`, as for the meet of objects that miss; `AtInfinity`, `NotFinite` or `Underflow`.
    pub fn radius(self) -> Result<T, Error> {
        DIRECT.ball()?.radius()
    }
}

//% end
//% end
