//! Twists along chains.

use core::ops::Mul;

use bladesmith_cga::Motor;
use bladesmith_core::Scalar;
use bladesmith_dynamics::Twist;

/// A frame's pose and velocity, both as seen from a parent frame.
///
/// `a * b` is the frame `b`, which is given relative to `a`, as seen from the parent of `a`.
///
/// ```
/// use bladesmith::cga::Motor;
/// use bladesmith::dynamics::Twist;
/// use bladesmith::kinematics::MovingFrame;
///
/// let spin = Twist::new([0.0, 0.0, 1.0], [0.0; 3]);
/// let turntable = MovingFrame::new(Motor::identity(), spin);
/// let ant = MovingFrame::new(Motor::from_translation([2.0, 0.0, 0.0]), Twist::translation([0.5, 0.0, 0.0]));
/// assert_eq!((turntable * ant).velocity_of([0.0; 3]), [0.5, 2.0, 0.0]);
/// ```
#[derive(Clone, Copy, Debug)]
pub struct MovingFrame<T: Scalar = f64> {
    pose: Motor<T>,
    twist: Twist<T>,
}

impl<T: Scalar> MovingFrame<T> {
    /// The frame at `pose` that moves with `twist`, which is in the parent's coordinates.
    #[inline(always)]
    pub fn new(pose: Motor<T>, twist: Twist<T>) -> Self {
        Self { pose, twist }
    }

    /// The frame at rest at `pose`.
    #[inline(always)]
    pub fn fixed(pose: Motor<T>) -> Self {
        Self::new(pose, Twist::zero())
    }

    /// The motor from this frame's coordinates to the parent's.
    #[inline(always)]
    pub fn pose(self) -> Motor<T> {
        self.pose
    }

    /// The twist, in the parent's coordinates.
    #[inline(always)]
    pub fn twist(self) -> Twist<T> {
        self.twist
    }

    /// The twist, in this frame's own coordinates.
    #[inline(always)]
    pub fn body_twist(self) -> Twist<T> {
        self.pose.reverse().transform(self.twist)
    }

    /// The velocity, in the parent's axes, of the point that is fixed at `point` in this frame.
    #[inline(always)]
    pub fn velocity_of(self, point: [T; 3]) -> [T; 3] {
        self.twist.velocity_at(self.pose.transform_point(point))
    }

    /// The parent, as seen from this frame.
    #[inline(always)]
    pub fn inverse(self) -> Self {
        Self::new(self.pose.reverse(), -self.body_twist())
    }
}

impl<T: Scalar> Mul for MovingFrame<T> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, child: Self) -> Self {
        Self::new(self.pose * child.pose, self.twist + self.pose.transform(child.twist))
    }
}
