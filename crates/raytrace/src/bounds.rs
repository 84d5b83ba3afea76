//! Boxes along the axes.

use std::array::from_fn;

use crate::{Vec3, vec3};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Bounds {
    pub low: [f64; 3],
    pub high: [f64; 3],
}

impl Bounds {
    pub const EMPTY: Self = Self { low: [f64::INFINITY; 3], high: [f64::NEG_INFINITY; 3] };

    pub fn around(center: Vec3, reach: [f64; 3]) -> Self {
        Self { low: (center - vec3(reach)).to_array(), high: (center + vec3(reach)).to_array() }
    }

    pub fn of_ball(center: Vec3, radius: f64) -> Self {
        Self::around(center, [radius; 3])
    }

    /// The box of a circle, widened by `margin`.
    pub fn of_circle(center: Vec3, normal: Vec3, radius: f64, margin: f64) -> Self {
        let [x, y, z] = normal.to_array().map(|n| n * n);
        Self::around(center, [y + z, z + x, x + y].map(|square| radius * square.sqrt() + margin))
    }

    #[inline]
    pub fn union(self, other: Self) -> Self {
        let lesser = |a: f64, b: f64| if b < a { b } else { a };
        let greater = |a: f64, b: f64| if b > a { b } else { a };
        Self {
            low: from_fn(|k| lesser(self.low[k], other.low[k])),
            high: from_fn(|k| greater(self.high[k], other.high[k])),
        }
    }

    /// The box widened by the rounding of its own corners.
    pub fn padded(self) -> Self {
        let largest = self.low.iter().chain(&self.high).fold(0.0, |most, x| x.abs().max(most));
        let pad = 8.0 * f64::EPSILON * largest;
        Self { low: self.low.map(|x| x - pad), high: self.high.map(|x| x + pad) }
    }

    pub fn is_empty(&self) -> bool {
        self.low[0] > self.high[0]
    }

    #[inline]
    pub fn center(&self) -> Vec3 {
        (vec3(self.low) + vec3(self.high)) * 0.5
    }

    #[inline]
    pub fn diagonal(&self) -> Vec3 {
        vec3(self.high) - vec3(self.low)
    }

    /// Half the surface area, to which the chance of meeting a random ray is proportional.
    #[inline]
    pub fn half_area(&self) -> f64 {
        let [x, y, z] = self.diagonal().to_array();
        x * y + y * z + z * x
    }
}
