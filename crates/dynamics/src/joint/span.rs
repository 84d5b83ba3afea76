//! Subspaces of 3D directions.

use bladesmith_cga::{Error, EuclideanVector};

use crate::cga::cross;

/// `direction` at unit length.
pub(crate) fn unit(direction: [f64; 3]) -> Result<[f64; 3], Error> {
    EuclideanVector::from_array(direction).direction()
}

/// The span of the first `count` axes of an orthonormal frame.
#[derive(Clone, Copy, Debug)]
pub(super) struct Span {
    frame: [[f64; 3]; 3],
    count: usize,
}

impl Span {
    pub const NONE: Self =
        Self { frame: [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]], count: 0 };

    /// The span of one unit vector.
    pub fn along(axis: [f64; 3]) -> Self {
        let across = cross(axis, EuclideanVector::from_array(axis).perpendicular().to_array());
        Self { frame: [axis, across, cross(axis, across)], count: 1 }
    }

    /// The span of up to three orthonormal vectors.
    pub fn of(axes: &[[f64; 3]]) -> Self {
        match *axes {
            [] => Self::NONE,
            [axis] => Self::along(axis),
            [first, second] => Self { frame: [first, second, cross(first, second)], count: 2 },
            _ => Self::NONE.complement(),
        }
    }

    pub fn complement(mut self) -> Self {
        self.frame.rotate_left(self.count);
        Self { count: 3 - self.count, ..self }
    }

    /// No directions, in the same frame.
    pub fn emptied(self) -> Self {
        Self { count: 0, ..self }
    }

    pub fn turned(self, turn: impl Fn([f64; 3]) -> [f64; 3]) -> Self {
        Self { frame: self.frame.map(turn), ..self }
    }

    pub fn frame(self) -> [[f64; 3]; 3] {
        self.frame
    }

    pub fn axes(&self) -> &[[f64; 3]] {
        &self.frame[..self.count]
    }

    pub fn into_axes(self) -> impl Iterator<Item = [f64; 3]> + Clone {
        self.frame.into_iter().take(self.count)
    }

    pub fn project(self, vector: EuclideanVector<f64>) -> EuclideanVector<f64> {
        self.into_axes().map(EuclideanVector::from_array).map(|axis| axis * (axis | vector)).sum()
    }
}
