//! Seeded random objects, and comparisons.

use bladesmith_cga::{Bivector, Circle, EuclideanVector, Line, Plane, PointPair, Rotor, Sphere};
use bladesmith_core::Components;
use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};

pub type Xyz = EuclideanVector<f64>;

pub const X: [f64; 3] = [1.0, 0.0, 0.0];
pub const Y: [f64; 3] = [0.0, 1.0, 0.0];
pub const Z: [f64; 3] = [0.0, 0.0, 1.0];
pub const ORIGIN: [f64; 3] = [0.0; 3];

pub struct Random(ChaCha8Rng);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(ChaCha8Rng::seed_from_u64(seed))
    }

    pub fn between(&mut self, low: f64, high: f64) -> f64 {
        self.0.random_range(low..high)
    }

    pub fn array<const N: usize>(&mut self, size: f64) -> [f64; N] {
        std::array::from_fn(|_| self.between(-1.0, 1.0) * size)
    }

    pub fn pair(&mut self) -> PointPair<f64> {
        PointPair::new(self.array(1.0), self.array(1.0), self.between(0.5, 2.0)).unwrap()
    }

    pub fn line(&mut self) -> Line<f64> {
        Line::new(self.array(2.0), self.array(1.0)).unwrap()
    }

    pub fn circle(&mut self) -> Circle<f64> {
        Circle::new(self.array(1.0), self.array(1.0), self.between(0.5, 2.0)).unwrap()
    }

    pub fn plane(&mut self) -> Plane<f64> {
        Plane::new(self.array(1.0), self.between(-2.0, 2.0)).unwrap()
    }

    pub fn sphere(&mut self) -> Sphere<f64> {
        Sphere::new(self.array(1.0), self.between(0.5, 2.0)).unwrap()
    }

    pub fn rotor(&mut self) -> Rotor<f64> {
        Bivector::from_array(self.array(0.3)).exp()
    }
}

/// Runs a block for each kind, with `$make` giving random objects of it.
macro_rules! each_kind {
    (|$make:ident| $body:block) => {
        each_kind!(|$make| $body, pair line circle plane sphere)
    };
    (|$make:ident| $body:block, $($kind:ident)*) => {{$({
        let $make = $crate::support::Random::$kind;
        $body
    })*}};
}
pub(crate) use each_kind;

/// The largest difference of two coefficients, or infinity if one is NaN.
pub fn gap<A: Components<Coefficient = f64>>(a: A, b: A) -> f64 {
    let gaps = (0..A::COUNT).map(|k| (a.component(k) - b.component(k)).abs());
    gaps.map(|gap| if gap.is_nan() { f64::INFINITY } else { gap }).fold(0.0, f64::max)
}

pub fn size<A: Components<Coefficient = f64>>(a: A) -> f64 {
    gap(a, A::filled(0.0))
}

/// Within `tolerance`, relative to `expected` where that is larger than 1.
#[track_caller]
pub fn assert_near<A: Components<Coefficient = f64> + std::fmt::Debug>(
    found: A,
    expected: A,
    tolerance: f64,
) {
    let gap = gap(found, expected);
    assert!(gap <= tolerance * size(expected).max(1.0), "{found:?} is {gap:e} from {expected:?}");
}
