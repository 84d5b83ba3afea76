//! Polynomials on [0, 1] by their Bernstein coefficients, which bound their values.

use std::array::from_fn;
use std::f64::consts::PI;
use std::ops::{Add, Mul, Sub};
use std::sync::LazyLock;

use nalgebra::Matrix6;

/// Chebyshev points. Every fourth is a node of the fit, and the others check it.
pub(super) const SAMPLES: usize = 21;

pub(super) struct Tables {
    /// The points, padded to fill the lanes.
    pub samples: [f64; 24],
    pub nodes: [f64; 8],
    /// The basis of degree 5 at each point.
    basis: [[f64; 6]; SAMPLES],
    /// From values at the nodes to coefficients.
    fit: [[f64; 6]; 6],
}

pub(super) static TABLES: LazyLock<Tables> = LazyLock::new(|| {
    let samples: [f64; 24] = from_fn(|j| (1.0 - (PI * j.min(20) as f64 / 20.0).cos()) / 2.0);
    let basis: [[f64; 6]; SAMPLES] = from_fn(|j| {
        let t = samples[j];
        from_fn(|k| CHOOSE_5[k] * t.powi(k as i32) * (1.0 - t).powi(5 - k as i32))
    });
    let inverse = Matrix6::from_fn(|j, k| basis[4 * j][k]).try_inverse();
    let inverse = inverse.expect("the nodes are distinct");
    let fit = from_fn(|k| from_fn(|j| inverse[(k, j)]));
    Tables { samples, nodes: from_fn(|j| samples[4 * j.min(5)]), basis, fit }
});

const CHOOSE_5: [f64; 6] = [1.0, 5.0, 10.0, 10.0, 5.0, 1.0];
const CHOOSE_10: [f64; 11] = [1.0, 10.0, 45.0, 120.0, 210.0, 252.0, 210.0, 120.0, 45.0, 10.0, 1.0];

pub(super) trait Linear:
    Copy + Default + Add<Output = Self> + Sub<Output = Self> + Mul<f64, Output = Self>
{
}
impl<X: Copy + Default + Add<Output = X> + Sub<Output = X> + Mul<f64, Output = X>> Linear for X {}

impl Tables {
    /// The coefficients of the quintic with these values at the nodes.
    #[inline]
    pub fn fit<X: Linear>(&self, values: [X; 6]) -> [X; 6] {
        // On a short interval the differences are small, and so is their rounding.
        let steps = values.map(|value| value - values[0]);
        let mut coefficients = values;
        for (coefficient, row) in coefficients.iter_mut().zip(&self.fit).take(5).skip(1) {
            *coefficient = values[0] + (1..6).fold(X::default(), |sum, j| sum + steps[j] * row[j]);
        }
        coefficients
    }

    /// A quintic's value at one of the points.
    #[inline]
    pub fn value<X: Linear>(&self, coefficients: &[X; 6], sample: usize) -> X {
        (0..6).fold(X::default(), |sum, k| sum + coefficients[k] * self.basis[sample][k])
    }
}

/// The coefficients of a symmetric bilinear `product` of a quintic with itself.
#[inline]
pub(super) fn square<X: Copy, Y: Linear>(p: &[X; 6], product: impl Fn(X, X) -> Y) -> [Y; 11] {
    let mut square = [Y::default(); 11];
    for i in 0..6 {
        for j in i..6 {
            let count = if i == j { 1.0 } else { 2.0 };
            let weight = count * CHOOSE_5[i] * CHOOSE_5[j] / CHOOSE_10[i + j];
            square[i + j] = square[i + j] + product(p[i], p[j]) * weight;
        }
    }
    square
}

/// The coefficients of the two halves.
#[inline]
pub(super) fn halves<const N: usize>(f: &[f64; N]) -> [[f64; N]; 2] {
    let (mut left, mut right) = (*f, *f);
    for (level, first) in left.iter_mut().enumerate().skip(1) {
        for k in 0..N - level {
            right[k] = (right[k] + right[k + 1]) * 0.5;
        }
        *first = right[0];
    }
    [left, right]
}

/// A polynomial in the form that is quick to evaluate: its coefficients of `t^k (1 - t)^(n - k)`.
/// Unlike plain powers, these lose no digits anywhere in the interval.
#[derive(Clone, Copy)]
pub(super) struct Terms<const N: usize> {
    terms: [f64; N],
    degree: usize,
}

impl<const N: usize> Terms<N> {
    /// From Bernstein coefficients of degree 5 or 10.
    #[inline(always)]
    pub fn new(f: &[f64; N]) -> Self {
        let choose: &[f64] = if N == 6 { &CHOOSE_5 } else { &CHOOSE_10 };
        Self { terms: from_fn(|k| f[k] * choose[k]), degree: N - 1 }
    }

    #[inline(always)]
    pub fn derivative(&self) -> Self {
        let (terms, degree) = (&self.terms, self.degree);
        let term = |k: usize| (k + 1) as f64 * terms[k + 1] - (degree - k) as f64 * terms[k];
        Self { terms: from_fn(|k| if k < degree { term(k) } else { 0.0 }), degree: degree - 1 }
    }

    #[inline(always)]
    pub fn at(&self, t: f64) -> f64 {
        let step =
            |(sum, power): (f64, f64), term: &f64| (sum * (1.0 - t) + term * power, power * t);
        self.terms[1..=self.degree].iter().fold((self.terms[0], t), step).0
    }
}
