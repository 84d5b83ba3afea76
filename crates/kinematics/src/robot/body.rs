//! One moving body, and the motor from its frame to its parent's.
//!
//! That motor is kept as its factors: a spin about z, which is the joint's axis, a tilt about x,
//! for some bodies a swivel about z, and a shift. Each touches only some coefficients of a screw,
//! so the factors together cost less than one general motor or matrix.

use bladesmith_cga::{DualQuaternion, EuclideanVector, Motor, Screw};
use bladesmith_core::Scalar;
use bladesmith_dynamics::{Inertia, Twist, Wrench};

/// The index of the body that does not move. It lies past the end of every list.
pub(super) const WORLD: usize = usize::MAX;

bladesmith_macros::kernels! {
    [bladesmith_cga] cga;

    // A commutator with a unit plane turns what lies in it by a right angle, and drops the rest.
    fn turned(x: Screw, plane: [e23, e31, e12], sin: Scalar, cos: Scalar) -> Screw {
        let quarter = x.commutator(plane);
        let inside = plane.commutator(quarter);
        x - inside + cos * inside + sin * quarter
    }

    fn spun(x: Screw, sin: Scalar, cos: Scalar) -> Screw {
        turned(x, e12, sin, cos)
    }

    fn tilted(x: Screw, sin: Scalar, cos: Scalar) -> Screw {
        turned(x, e23, sin, cos)
    }

    fn shifted(x: Screw, offset: EuclideanVector) -> Screw {
        x + x.commutator(offset ^ ei)
    }

    fn then_spin(m: DualQuaternion, sin: Scalar, cos: Scalar) -> DualQuaternion {
        m * (cos - sin * e12)
    }

    fn then_tilt(m: DualQuaternion, sin: Scalar, cos: Scalar) -> DualQuaternion {
        m * (cos - sin * e23)
    }

    fn then_shift(m: DualQuaternion, half: EuclideanVector) -> DualQuaternion {
        m * (1 - half * ei)
    }

    fn plus_hinge(x: Screw, amount: Scalar) -> Screw {
        x + amount * e12
    }

    fn plus_slider(x: Screw, amount: Scalar) -> Screw {
        x + amount * e3i
    }

    fn hinge_drift(twist: Screw, speed: Scalar, onto: Screw) -> Screw {
        onto + (speed * e12).commutator(twist)
    }

    fn slider_drift(twist: Screw, speed: Scalar, onto: Screw) -> Screw {
        onto + (speed * e3i).commutator(twist)
    }

    fn joint_axis(pose: Rotation) -> EuclideanVector {
        pose.transform(e3)
    }
}

/// The sine and cosine of a constant angle, and of its half.
#[derive(Clone, Copy, Debug)]
pub(super) struct Angle<T> {
    whole: (T, T),
    half: (T, T),
}

impl Angle<f64> {
    pub fn new(angle: f64) -> Self {
        Self { whole: angle.sin_cos(), half: (angle / 2.0).sin_cos() }
    }

    fn cast<T: Scalar>(self) -> Angle<T> {
        let cast = |(sin, cos)| (T::from_f64(sin), T::from_f64(cos));
        Angle { whole: cast(self.whole), half: cast(self.half) }
    }
}

/// The links that one joint moves as a whole.
#[derive(Clone, Copy, Debug)]
pub(super) struct Body<T: Scalar> {
    pub parent: usize,
    /// One past the last body that it carries.
    pub end: usize,
    pub variable: usize,
    pub slides: bool,
    /// The joint's speed for a unit speed of the variable.
    pub multiplier: T,
    /// The spin when the variable is zero.
    pub phase: T,
    /// The shift when the variable is zero.
    pub translation: EuclideanVector<T>,
    /// What a unit of the variable adds to the shift, if it slides.
    pub travel: EuclideanVector<T>,
    pub swivel: Option<Angle<T>>,
    pub tilt: Angle<T>,
    pub inertia: Inertia<T>,
}

impl Body<f64> {
    pub fn cast<T: Scalar>(&self) -> Body<T> {
        Body {
            parent: self.parent,
            end: self.end,
            variable: self.variable,
            slides: self.slides,
            multiplier: T::from_f64(self.multiplier),
            phase: T::from_f64(self.phase),
            translation: self.translation.cast(),
            travel: self.travel.cast(),
            swivel: self.swivel.map(Angle::cast),
            tilt: self.tilt.cast(),
            inertia: self.inertia.cast(),
        }
    }
}

impl<T: Scalar> Body<T> {
    /// The angle of the spin at this value of the variable.
    #[inline(always)]
    pub fn spin(&self, position: T) -> T {
        if self.slides { self.phase } else { self.phase.add_mul(self.multiplier, position) }
    }

    #[inline(always)]
    fn shift(&self, position: T) -> EuclideanVector<T> {
        if self.slides { self.translation + self.travel * position } else { self.translation }
    }

    /// The body's pose, from its parent's and the sine and cosine of half the spin.
    #[inline(always)]
    pub fn pose(&self, parent: Motor<T>, position: T, (sin, cos): (T, T)) -> Motor<T> {
        let half = self.shift(position) * T::from_f64(0.5);
        let mut pose = then_shift(DualQuaternion::from(parent), half);
        if let Some(Angle { half: (sin, cos), .. }) = self.swivel {
            pose = then_spin(pose, sin, cos);
        }
        Motor::new_unchecked(then_spin(
            then_tilt(pose, self.tilt.half.0, self.tilt.half.1),
            sin,
            cos,
        ))
    }

    /// The twist of a unit speed of the variable, in world axes and about the point `origin`.
    #[inline(always)]
    pub fn world_twist(&self, pose: Motor<T>, origin: [T; 3]) -> Twist<T> {
        let axis = (joint_axis(pose.rotation()) * self.multiplier).to_array();
        if self.slides {
            return Twist::translation(axis);
        }
        let lever = EuclideanVector::from(pose.translation()) - EuclideanVector::from(origin);
        Twist::from_velocity_at(axis, [T::zero(); 3], lever.to_array())
    }

    /// The change of frame at this value of the variable, with the sine and cosine of the spin.
    #[inline(always)]
    pub fn placed(&self, position: T, spin: (T, T)) -> Placed<'_, T> {
        Placed { body: self, spin, shift: self.shift(position) }
    }

    /// `twist` plus `amount` of the joint's unit twist.
    #[inline(always)]
    pub fn plus_joint(&self, twist: Twist<T>, amount: T) -> Twist<T> {
        let screw = twist.screw();
        Twist::from_screw(if self.slides {
            plus_slider(screw, amount)
        } else {
            plus_hinge(screw, amount)
        })
    }

    /// `onto` plus the rate at which the joint's twist is carried along by the body's own.
    #[inline(always)]
    pub fn plus_drift(&self, onto: Twist<T>, twist: Twist<T>, speed: T) -> Twist<T> {
        let (onto, twist) = (onto.screw(), twist.screw());
        let sum = if self.slides {
            slider_drift(twist, speed, onto)
        } else {
            hinge_drift(twist, speed, onto)
        };
        Twist::from_screw(sum)
    }

    /// The power of `wrench` on the joint's unit twist.
    #[inline(always)]
    pub fn effort(&self, wrench: Wrench<T>) -> T {
        if self.slides { wrench.force()[2] } else { wrench.torque()[2] }
    }
}

/// One factor of a motor.
pub(super) trait Factor<T: Scalar>: Copy {
    fn apply(self, screw: Screw<T>) -> Screw<T>;
}

#[derive(Clone, Copy)]
struct Spin<T>((T, T));

#[derive(Clone, Copy)]
struct Tilt<T>((T, T));

impl<T: Scalar> Factor<T> for Spin<T> {
    #[inline(always)]
    fn apply(self, screw: Screw<T>) -> Screw<T> {
        spun(screw, self.0.0, self.0.1)
    }
}

impl<T: Scalar> Factor<T> for Tilt<T> {
    #[inline(always)]
    fn apply(self, screw: Screw<T>) -> Screw<T> {
        tilted(screw, self.0.0, self.0.1)
    }
}

impl<T: Scalar> Factor<T> for EuclideanVector<T> {
    #[inline(always)]
    fn apply(self, screw: Screw<T>) -> Screw<T> {
        shifted(screw, self)
    }
}

/// What can be taken into the parent's frame one factor at a time.
pub(super) trait Carried<T: Scalar>: Sized {
    fn turned(self, rotation: impl Factor<T>) -> Self;

    #[inline(always)]
    fn shifted(self, offset: EuclideanVector<T>) -> Self {
        self.turned(offset)
    }
}

impl<T: Scalar> Carried<T> for Wrench<T> {
    #[inline(always)]
    fn turned(self, rotation: impl Factor<T>) -> Self {
        Self::from_screw(rotation.apply(self.screw()))
    }
}

impl<T: Scalar> Carried<T> for Inertia<T> {
    #[inline(always)]
    fn turned(self, rotation: impl Factor<T>) -> Self {
        // A rotation turns both halves of a screw alike, so each call turns two vectors.
        let [x, y, z] = self.tensor();
        let [xx, xy, xz, yx, yy, yz] = rotation.apply(Screw::new(x, y)).to_array();
        let [zx, zy, zz, hx, hy, hz] =
            rotation.apply(Screw::new(z, self.first_moment())).to_array();
        let [.., zz] = rotation.apply(Screw::new([xz, yz, zz], [xz, yz, zz])).to_array();
        let [xx, xy, xz, _, yy, yz] =
            rotation.apply(Screw::new([xx, yx, zx], [xy, yy, zy])).to_array();
        Self::from_moments(self.mass(), [hx, hy, hz], [[xx, xy, xz], [xy, yy, yz], [xz, yz, zz]])
    }

    #[inline(always)]
    fn shifted(self, offset: EuclideanVector<T>) -> Self {
        self.translated(offset.to_array())
    }
}

/// A body at one position of its joint.
#[derive(Clone, Copy)]
pub(super) struct Placed<'a, T: Scalar> {
    body: &'a Body<T>,
    spin: (T, T),
    shift: EuclideanVector<T>,
}

impl<T: Scalar> Placed<'_, T> {
    /// From the body's frame to its parent's.
    #[inline(always)]
    pub fn to_parent<X: Carried<T>>(self, value: X) -> X {
        let mut value = value.turned(Spin(self.spin)).turned(Tilt(self.body.tilt.whole));
        if let Some(swivel) = self.body.swivel {
            value = value.turned(Spin(swivel.whole));
        }
        value.shifted(self.shift)
    }

    /// From the parent's frame to the body's.
    #[inline(always)]
    pub fn to_body(self, twist: Twist<T>) -> Twist<T> {
        let (spin, tilt) = (self.spin, self.body.tilt.whole);
        let mut screw = (-self.shift).apply(twist.screw());
        if let Some(Angle { whole: (sin, cos), .. }) = self.body.swivel {
            screw = spun(screw, -sin, cos);
        }
        Twist::from_screw(spun(tilted(screw, -tilt.0, tilt.1), -spin.0, spin.1))
    }
}
