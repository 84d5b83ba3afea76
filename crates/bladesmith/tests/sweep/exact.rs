//! Plain vector geometry with about 32 digits.

use std::ops::{Add, Mul, Sub};

use bladesmith::Real;
use twofloat::TwoFloat;

#[derive(Clone, Copy, Debug)]
pub struct Exact([TwoFloat; 3]);

pub fn exact<T: Real>(v: [T; 3]) -> Exact {
    Exact(v.map(number))
}

pub fn number<T: Real>(x: T) -> TwoFloat {
    x.to_f64().into()
}

impl Exact {
    pub fn rounded<T: Real>(self) -> [T; 3] {
        self.0.map(|x| T::from_f64(x.hi()))
    }

    pub fn dot(self, other: Self) -> TwoFloat {
        self.0[0] * other.0[0] + self.0[1] * other.0[1] + self.0[2] * other.0[2]
    }

    pub fn cross(self, Self(b): Self) -> Self {
        let a = self.0;
        Self([(1, 2), (2, 0), (0, 1)].map(|(i, j)| a[i] * b[j] - a[j] * b[i]))
    }

    pub fn length(self) -> TwoFloat {
        self.dot(self).sqrt()
    }

    pub fn unit(self) -> Self {
        self * self.length().recip()
    }

    /// The part at right angles to the unit vector `direction`.
    pub fn across(self, direction: Self) -> Self {
        self - direction * self.dot(direction)
    }

    /// Rodrigues' rotation about the unit vector `axis`.
    pub fn turned(self, axis: Self, angle: f64) -> Self {
        let ((sin, cos), across) = (TwoFloat::from(angle).sin_cos(), self.across(axis));
        self - across + across * cos + axis.cross(self) * sin
    }

    /// How far `found` is from this.
    pub fn gap<T: Real>(self, found: [T; 3]) -> f64 {
        (exact(found) - self).length().hi()
    }
}

pub fn gap<T: Real>(expected: TwoFloat, found: T) -> f64 {
    (expected - number(found)).hi().abs()
}

pub fn circumcenter([a, b, c]: [Exact; 3]) -> Exact {
    let (u, v) = (b - a, c - a);
    let normal = u.cross(v);
    a + (v * u.dot(u) - u * v.dot(v)).cross(normal) * (normal.dot(normal) * 2.0).recip()
}

pub fn sphere_center([a, b, c, d]: [Exact; 4]) -> Exact {
    let (u, v, w) = (b - a, c - a, d - a);
    let sum = v.cross(w) * u.dot(u) + w.cross(u) * v.dot(v) + u.cross(v) * w.dot(w);
    a + sum * (u.cross(v).dot(w) * 2.0).recip()
}

impl Add for Exact {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self([0, 1, 2].map(|k| self.0[k] + other.0[k]))
    }
}

impl Sub for Exact {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + other * -1.0
    }
}

impl<F: Into<TwoFloat> + Copy> Mul<F> for Exact {
    type Output = Self;

    fn mul(self, factor: F) -> Self {
        Self(self.0.map(|x| x * factor.into()))
    }
}
