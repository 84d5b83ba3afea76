//! Meshes whose lines, planes and circles are known.

use std::f64::consts::TAU;

use rand::RngExt;
use rand::seq::SliceRandom;

use super::scenes::{Pose, Random};

#[derive(Clone, Default)]
pub struct Solid {
    pub positions: Vec<[f64; 3]>,
    pub triangles: Vec<[u32; 3]>,
}

/// `segments + 1` points on an arc from one share of a turn to another.
pub fn arc([x, y]: [f64; 2], radius: f64, [from, to]: [f64; 2], segments: u32) -> Vec<[f64; 2]> {
    let angle = |k| TAU * (from + (to - from) * f64::from(k) / f64::from(segments));
    (0..=segments).map(|k| [x + radius * angle(k).cos(), y + radius * angle(k).sin()]).collect()
}

impl Solid {
    /// Adds a prism along z. All of the outline must be in sight of its first corner.
    pub fn with_prism(mut self, outline: &[[f64; 2]], heights: [f64; 2]) -> Self {
        let (first, count) = (self.positions.len() as u32, outline.len() as u32);
        self.positions.extend(outline.iter().flat_map(|&[x, y]| heights.map(|z| [x, y, z])));
        let at = |corner: u32, level: u32| first + corner % count * 2 + level;
        for k in 0..count {
            self.triangles.extend([
                [at(k, 0), at(k + 1, 0), at(k + 1, 1)],
                [at(k, 0), at(k + 1, 1), at(k, 1)],
            ]);
        }
        for k in 1..count - 1 {
            self.triangles
                .extend([[at(0, 0), at(k + 1, 0), at(k, 0)], [at(0, 1), at(k, 1), at(k + 1, 1)]]);
        }
        self
    }

    pub fn with_cylinder(
        self,
        center: [f64; 2],
        radius: f64,
        segments: u32,
        heights: [f64; 2],
    ) -> Self {
        self.with_prism(&arc(center, radius, [0.0, 1.0], segments)[1..], heights)
    }

    /// An L-shaped plate with a wedge and three bosses on it: 27 lines, 15 planes and 6 circles.
    pub fn bracket() -> Self {
        Self::default()
            .with_prism(
                &[[0.0, 0.0], [9.0, 0.0], [9.0, 2.5], [3.5, 2.5], [3.5, 6.0], [0.0, 6.0]],
                [0.0, 1.0],
            )
            .with_prism(&[[0.4, 0.3], [3.0, 0.7], [0.8, 2.2]], [1.0, 3.5])
            .with_cylinder([7.6, 1.2], 0.9, 48, [1.0, 2.2])
            .with_cylinder([5.0, 1.4], 0.6, 32, [1.0, 1.6])
            .with_cylinder([1.9, 4.4], 1.2, 64, [1.0, 2.8])
    }

    /// Moved, and saved as STL is: single precision, in any order, with no vertex shared.
    pub fn saved(&self, pose: &Pose, random: &mut Random) -> Self {
        let mut triangles = self.triangles.clone();
        triangles.shuffle(&mut random.0);
        triangles.iter_mut().for_each(|corners| corners.rotate_left(random.0.random_range(0..3)));
        let place = |&vertex: &u32| {
            let point = pose * nalgebra::Point3::from(self.positions[vertex as usize]);
            point.map(|x| f64::from(x as f32)).into()
        };
        Self {
            positions: triangles.iter().flatten().map(place).collect(),
            triangles: (0..triangles.len() as u32).map(|k| [3 * k, 3 * k + 1, 3 * k + 2]).collect(),
        }
    }
}
