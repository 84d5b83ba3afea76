//! Charts: screws as coordinates on the motors near the identity.

use bladesmith_core::{Error, Mask, Real, Scalar};

use super::Twist;
use super::algebra::{Motor, Screw};

/// A map from screws to motors, with the equation that moves the screw as the body moves.
///
/// ```
/// use bladesmith::cga::Motor;
/// use bladesmith::dynamics::Chart;
///
/// let motor = Motor::from_quaternion([0.1, 0.2, 0.3, 0.9], [1.0, 2.0, 3.0])?;
/// let again = Chart::Cayley.motor(Chart::Cayley.screw(motor)?);
/// assert!((again.translation()[2] - 3.0_f64).abs() < 1e-14);
/// # Ok::<(), bladesmith::cga::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Chart {
    /// `exp(-Φ/2)`. Singular at a full turn.
    Exponential,
    /// `(1 - Φ)/(1 + Φ)`. Singular at a full turn; needs no root and no trigonometry.
    #[default]
    Cayley,
    /// `1 + Φ + Φ^Φ/2`, normalised. Singular at a half turn.
    OuterExponential,
}

kernels! {
    fn cayley(phi: Screw) -> DualQuaternion {
        let shrink = 1 / (1 - (phi | phi));
        (1 - phi) * (1 - phi) * (shrink + (phi ^ phi) * (shrink * shrink))
    }

    fn cayley_inverse(motor: Motor) -> Screw {
        let shrink = 1 / (1 + motor.scalar());
        motor.grade::<2>() * (motor.grade::<4>() * (shrink * shrink) - shrink)
    }

    fn cayley_rate(phi: Screw, twist: Screw) -> Screw {
        ((1 - phi) * twist * (1 + phi)).grade::<2>() / 4
    }

    fn outer_exponential(phi: Screw) -> DualQuaternion {
        (1 + phi + (phi ^ phi) / 2) / sqrt(1 - (phi | phi))
    }

    fn outer_rate(phi: Screw, twist: Screw) -> Screw {
        ((twist | phi) * phi - twist - phi.commutator(twist) - (phi ^ phi) * twist / 2) / 2
    }

    fn exponential_rate(phi: Screw, twist: Screw, turning: Scalar, sliding: Scalar) -> Screw {
        let once = phi.commutator(twist);
        twist - once / 2 + (turning - sliding * (phi ^ phi)) * phi.commutator(once)
    }
}

/// `(1 - (θ/2) cot(θ/2)) / θ²` in powers of θ²: the Bernoulli numbers `|B_2k| / (2k)!`.
const TURNING: [f64; 11] = [
    1.0 / 12.0,
    1.0 / 720.0,
    1.0 / 30_240.0,
    1.0 / 1_209_600.0,
    1.0 / 47_900_160.0,
    691.0 / 1_307_674_368_000.0,
    1.0 / 74_724_249_600.0,
    3617.0 / 10_670_622_842_880_000.0,
    43_867.0 / 5_109_094_217_170_944_000.0,
    174_611.0 / 802_857_662_698_291_200_000.0,
    77_683.0 / 14_101_100_039_391_805_440_000.0,
];

/// That function of θ², and its derivative. The closed forms cancel badly below θ = 1.
#[inline(always)]
fn exponential_factors<T: Scalar>(square: T) -> (T, T) {
    let (mut turning, mut sliding) = (T::zero(), T::zero());
    for &coefficient in TURNING.iter().rev() {
        sliding = turning.add_mul(sliding, square);
        turning = T::from_f64(coefficient).add_mul(turning, square);
    }
    let is_small = square.less_than(T::one());
    if is_small.all() {
        return (turning, sliding);
    }
    let square = T::select(is_small, T::one(), square);
    let half = square.sqrt() * T::from_f64(0.5);
    let (sin, cos) = half.sin_cos();
    let closed_turning = (T::one() - half * cos / sin) / square;
    let ratio = half.add_mul(sin, cos) / (T::from_f64(8.0) * half * sin * sin);
    let closed_sliding = (ratio - T::one() / square) / square;
    (T::select(is_small, turning, closed_turning), T::select(is_small, sliding, closed_sliding))
}

impl Chart {
    /// The motor with these coordinates.
    #[inline(always)]
    pub fn motor<T: Scalar>(self, coordinates: Screw<T>) -> Motor<T> {
        match self {
            Self::Exponential => (coordinates * T::from_f64(-0.5)).exp(),
            Self::Cayley => Motor::new_unchecked(cayley(coordinates)),
            Self::OuterExponential => Motor::new_unchecked(outer_exponential(coordinates)),
        }
    }

    /// The coordinates of a motion, the shorter way round.
    ///
    /// # Errors
    /// `AtInfinity` for the outer exponential of a half turn; `NotFinite`.
    pub fn screw<T: Real>(self, motor: Motor<T>) -> Result<Screw<T>, Error> {
        if !motor.is_finite() {
            return Err(Error::NotFinite);
        }
        let motor = if motor.scalar() < T::zero() { -motor } else { motor };
        let coordinates = match self {
            Self::Exponential => motor.log() * T::from_f64(-2.0),
            Self::Cayley => cayley_inverse(motor),
            Self::OuterExponential if motor.scalar() <= T::from_f64(T::EPSILON) => {
                return Err(Error::AtInfinity);
            }
            Self::OuterExponential => motor.grade::<2>() / motor.scalar(),
        };
        coordinates.is_finite().then_some(coordinates).ok_or(Error::NotFinite)
    }

    /// The kinematic equation: the rate of the coordinates of `pose = start * motor(coordinates)`,
    /// for a twist in the body's frame.
    #[inline(always)]
    pub fn rate<T: Scalar>(self, coordinates: Screw<T>, twist: Twist<T>) -> Screw<T> {
        match self {
            Self::Exponential => {
                let (turning, sliding) = exponential_factors(coordinates.norm_squared());
                exponential_rate(coordinates, twist.screw(), turning, sliding)
            }
            Self::Cayley => cayley_rate(coordinates, twist.screw()),
            Self::OuterExponential => outer_rate(coordinates, twist.screw()),
        }
    }

    /// The same for `pose = motor(coordinates) * start`, and a twist in the world's frame.
    #[inline(always)]
    pub fn world_rate<T: Scalar>(self, coordinates: Screw<T>, twist: Twist<T>) -> Screw<T> {
        // Reversing the pose negates the coordinates and swaps the two frames.
        self.rate(-coordinates, twist)
    }
}
