//! Subspaces of 3D directions.

use bladesmith_cga::Rotation;

use crate::Xyz;

/// The span of the first `count` axes of an orthonormal frame.
#[derive(Clone, Copy, Debug)]
pub(super) struct Span {
    frame: [Xyz; 3],
    count: usize,
}

impl Span {
    pub fn none() -> Self {
        let frame = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]].map(Xyz::from);
        Self { frame, count: 0 }
    }

    pub fn all() -> Self {
        Self::none().complement()
    }

    /// The span of one unit vector.
    pub fn along(axis: Xyz) -> Self {
        let across = axis.cross(axis.perpendicular());
        Self { frame: [axis, across, axis.cross(across)], count: 1 }
    }

    /// The span of up to three orthonormal vectors.
    pub fn of(mut axes: impl Iterator<Item = Xyz>) -> Self {
        match [axes.next(), axes.next(), axes.next()] {
            [None, ..] => Self::none(),
            [Some(axis), None, _] => Self::along(axis),
            [Some(first), Some(second), None] => {
                Self { frame: [first, second, first.cross(second)], count: 2 }
            }
            _ => Self::all(),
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

    pub fn turned(self, rotation: Rotation<f64>) -> Self {
        Self { frame: self.frame.map(|axis| rotation.transform(axis)), ..self }
    }

    pub fn frame(self) -> [Xyz; 3] {
        self.frame
    }

    pub fn axes(&self) -> &[Xyz] {
        &self.frame[..self.count]
    }

    /// The axes, as screws take them.
    pub fn into_arrays(self) -> impl Iterator<Item = [f64; 3]> + Clone {
        self.frame.into_iter().take(self.count).map(Xyz::to_array)
    }
}
