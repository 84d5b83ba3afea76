//! The sizes and distances that are swept, and the judge of each call.

use std::marker::PhantomData;

use bladesmith::{Error, Real};
use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};

use crate::exact::{Exact, exact};

/// The number of roundings that the manual's "about `eps`" stands for.
const ROUNDINGS: f64 = 16.0;

/// Things of about one `size`, around a centre that is `ratio` sizes from the origin.
pub struct Scene<T> {
    pub size: f64,
    pub ratio: f64,
    pub center: Exact,
    random: ChaCha8Rng,
    scalar: PhantomData<T>,
}

pub fn scenes<T: Real>(run: fn(&mut Scene<T>) -> Result<(), Error>) {
    let random = ChaCha8Rng::seed_from_u64(1);
    let mut scene =
        Scene { size: 1.0, ratio: 0.0, center: exact([0.0; 3]), random, scalar: PhantomData };
    for exponent in -6..=6 {
        for ratio in [0.0, 1.0, 4.0, 20.0, 100.0, 1e3, 1e5].repeat(3) {
            (scene.size, scene.ratio) = (10_f64.powi(exponent), ratio);
            scene.center = scene.direction() * (scene.size * ratio);
            run(&mut scene).unwrap_or_else(|error| panic!("{}: {error}", scene.name()));
        }
    }
}

impl<T: Real> Scene<T> {
    pub fn name(&self) -> String {
        format!("{} of size {:e}, {} sizes away", std::any::type_name::<T>(), self.size, self.ratio)
    }

    pub fn between(&mut self, low: f64, high: f64) -> f64 {
        self.random.random_range(low..high)
    }

    pub fn direction(&mut self) -> Exact {
        exact([(); 3].map(|()| self.between(-1.0, 1.0))).unit()
    }

    /// Three unit vectors at right angles, in right-handed order.
    pub fn axes(&mut self) -> [Exact; 3] {
        let x = self.direction();
        let y = self.direction().across(x).unit();
        [x, y, x.cross(y)]
    }

    /// The position that is `offset` sizes from the centre.
    pub fn at(&self, offset: Exact) -> [T; 3] {
        (self.center + offset * self.size).rounded()
    }

    /// The corners of a tetrahedron that is far from flat.
    pub fn corners(&mut self) -> [[T; 3]; 4] {
        let [x, y, z] = self.axes();
        [x, y, z, (x + y + z) * -0.5].map(|corner| {
            let offset = corner + self.direction() * 0.2;
            self.at(offset)
        })
    }

    pub fn length(&self, sizes: f64) -> T {
        T::from_f64(self.size * sizes)
    }

    /// The bound for an angle or a unit vector.
    pub fn eps(&self) -> f64 {
        ROUNDINGS * T::EPSILON
    }

    /// The bound for flats and motors, `eps D`, as a share of the size.
    pub fn flat(&self) -> f64 {
        self.eps() * (self.ratio + 2.0)
    }

    /// The bound for rounds, `eps (D / r)²`.
    pub fn round(&self) -> f64 {
        self.flat() * (self.ratio + 2.0)
    }

    /// Judges a call by how far off it was.
    #[track_caller]
    pub fn check(&self, miss: Result<f64, Error>, bound: f64) {
        match miss {
            Ok(miss) => assert!(miss <= bound, "{}: off by {miss:e}, over {bound:e}", self.name()),
            Err(error) => assert!(bound > 0.01, "{}: {error}", self.name()),
        }
    }

    /// The same for a length, with the bound as a share of the size.
    #[track_caller]
    pub fn check_length(&self, miss: Result<f64, Error>, bound: f64) {
        self.check(miss.map(|miss| miss / self.size), bound);
    }
}

/// Every order of the items, and 1 for an even one or -1 for an odd one.
pub fn orders<X: Copy, const N: usize>(items: [X; N]) -> Vec<([X; N], f64)> {
    (1..N).fold(vec![(items, 1.0)], |earlier, last| {
        let swaps = |(order, sign): ([X; N], f64)| {
            (0..=last).map(move |k| {
                let mut order = order;
                order.swap(k, last);
                (order, if k == last { sign } else { -sign })
            })
        };
        earlier.into_iter().flat_map(swaps).collect()
    })
}
