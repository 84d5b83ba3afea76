//! Seeded random inputs.

use bladesmith::Real;
use bladesmith::cga::{Motor, Rotation};
use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};

/// `count` arrays of numbers between -1 and 1.
pub fn arrays<T: Real, const N: usize>(seed: u64, count: usize) -> Vec<[T; N]> {
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    (0..count)
        .map(|_| std::array::from_fn(|_| T::from_f64(random.random_range(-1.0..1.0))))
        .collect()
}

/// Motors that turn by any angle about any axis, and move by up to 1 along each.
pub fn motors<T: Real>(seed: u64, count: usize) -> Vec<Motor<T>> {
    let motor = |[a, b, c, d, x, y, z]: [T; 7]| {
        Some(Motor::new(Rotation::from_quaternion([a, b, c, d]).ok()?, [x, y, z]))
    };
    arrays(seed, count).into_iter().filter_map(motor).collect()
}
