//! One unconstrained body, on any scalar.

use bladesmith_core::{Error, Real, Scalar};

use super::algebra::{Motor, Screw};
use super::{Chart, Inertia, InverseInertia, Momentum, Twist, Wrench};

/// One unconstrained body. It runs on `f32`, in lanes and on dual numbers, and checks nothing as
/// it steps; a [`Simulation`](crate::Simulation) adds joints, error control and diagnostics.
///
/// ```
/// use bladesmith::cga::Motor;
/// use bladesmith::dynamics::{Chart, FreeBody, Inertia, Twist};
///
/// let inertia = Inertia::cuboid(2.0, [0.6, 0.4, 0.1]);
/// let mut brick = FreeBody::new(inertia, Motor::identity(), Twist::new([0.0, 5.0, 0.0], [0.0; 3]))?;
/// for _ in 0..1000 {
///     brick.step(Chart::Cayley, 1e-3, |_, pose, _| {
///         inertia.weight(pose.reverse().transform_vector([0.0, 0.0, -10.0]))
///     });
/// }
/// assert!((brick.pose().translation()[2] + 5.0_f64).abs() < 1e-9);
/// # Ok::<(), bladesmith::cga::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct FreeBody<T: Scalar = f64> {
    inertia: Inertia<T>,
    inverse: InverseInertia<T>,
    pose: Motor<T>,
    twist: Twist<T>,
}

impl<T: Real> FreeBody<T> {
    /// A body with `inertia` in its own frame, which `pose` takes to the world's, and `twist` in
    /// the world's frame.
    ///
    /// # Errors
    /// `NotInvertible` unless the mass and the principal moments are positive; `NotFinite`.
    pub fn new(inertia: Inertia<T>, pose: Motor<T>, twist: Twist<T>) -> Result<Self, Error> {
        if !(pose.is_finite() && twist.screw().is_finite()) {
            return Err(Error::NotFinite);
        }
        let (body, is_valid) = Self::new_masked(inertia, pose, twist);
        is_valid.then_some(body).ok_or(Error::NotInvertible)
    }
}

impl<T: Scalar> FreeBody<T> {
    /// [`FreeBody::new`] for lanes: where the mask is clear the inertia has no inverse, or a
    /// number is not finite.
    #[inline(always)]
    pub fn new_masked(inertia: Inertia<T>, pose: Motor<T>, twist: Twist<T>) -> (Self, T::Mask) {
        let (inverse, has_inverse) = inertia.inverse_masked();
        let mask = has_inverse & pose.is_finite() & twist.screw().is_finite();
        (Self { inertia, inverse, pose, twist: pose.reverse().transform(twist) }, mask)
    }

    /// The motor from the body's frame to the world's.
    #[inline(always)]
    pub fn pose(&self) -> Motor<T> {
        self.pose
    }

    /// The twist, in the world's frame.
    #[inline(always)]
    pub fn twist(&self) -> Twist<T> {
        self.pose.transform(self.twist)
    }

    /// The momentum, in the world's frame.
    #[inline(always)]
    pub fn momentum(&self) -> Momentum<T> {
        self.pose.transform(self.inertia * self.twist)
    }

    /// The kinetic energy.
    #[inline(always)]
    pub fn kinetic_energy(&self) -> T {
        self.inertia.kinetic_energy(self.twist)
    }

    /// One step of the classical Runge-Kutta method. `load` takes the time since the step began,
    /// the pose and the twist, and gives the wrench; both screws are in the body's frame.
    #[inline(always)]
    pub fn step(
        &mut self,
        chart: Chart,
        duration: T,
        mut load: impl FnMut(T, Motor<T>, Twist<T>) -> Wrench<T>,
    ) {
        let (mut rate, mut acceleration) = (Screw::zero(), Twist::zero());
        let (mut travel, mut gain) = (Screw::zero(), Twist::zero());
        for (node, weight) in [(0.0, 1.0), (0.5, 2.0), (0.5, 2.0), (1.0, 1.0)] {
            let (time, share) =
                (duration * T::from_f64(node), duration * T::from_f64(weight / 6.0));
            let (coordinates, twist) = (rate * time, self.twist + acceleration * time);
            let wrench = load(time, self.pose * chart.motor(coordinates), twist);
            rate = chart.rate(coordinates, twist);
            acceleration =
                self.inverse.acceleration(wrench - twist.cross_momentum(self.inertia * twist));
            travel += rate * share;
            gain += acceleration * share;
        }
        self.pose = (self.pose * chart.motor(travel)).normalize_masked().0;
        self.twist += gain;
    }
}
