//! Seeded inputs, and the vector algebra that the tests use as their oracle.

use bladesmith_cga::Motor;
use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};

pub type Xyz = [f64; 3];

pub struct Random(ChaCha8Rng);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(ChaCha8Rng::seed_from_u64(seed))
    }

    pub fn numbers<const N: usize>(&mut self) -> [f64; N] {
        [(); N].map(|()| self.0.random_range(-1.0..1.0))
    }

    pub fn motor(&mut self) -> Motor<f64> {
        Motor::from_quaternion(self.numbers(), self.numbers()).unwrap()
    }
}

pub fn add(a: Xyz, b: Xyz) -> Xyz {
    [0, 1, 2].map(|k| a[k] + b[k])
}

pub fn minus(a: Xyz, b: Xyz) -> Xyz {
    add(a, scale(b, -1.0))
}

pub fn length(a: Xyz) -> f64 {
    dot(a, a).sqrt()
}

pub fn scale(a: Xyz, factor: f64) -> Xyz {
    a.map(|x| x * factor)
}

pub fn dot(a: Xyz, b: Xyz) -> f64 {
    (0..3).map(|k| a[k] * b[k]).sum()
}

pub fn cross(a: Xyz, b: Xyz) -> Xyz {
    [(1, 2), (2, 0), (0, 1)].map(|(i, j)| a[i] * b[j] - a[j] * b[i])
}

#[track_caller]
pub fn assert_near<const N: usize>(found: [f64; N], expected: [f64; N], tolerance: f64) {
    let is_near = found.iter().zip(expected).all(|(a, b)| (a - b).abs() <= tolerance);
    assert!(is_near, "found {found:?}, expected {expected:?} within {tolerance:e}");
}

/// The fourth-order central difference at zero.
pub fn derivative<const N: usize>(function: impl Fn(f64) -> [f64; N]) -> [f64; N] {
    const STEP: f64 = 1e-3;
    let [a, b, c, d] = [-2.0, -1.0, 1.0, 2.0].map(|k| function(k * STEP));
    std::array::from_fn(|k| (a[k] - 8.0 * b[k] + 8.0 * c[k] - d[k]) / (12.0 * STEP))
}
