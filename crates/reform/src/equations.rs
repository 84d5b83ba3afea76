//! Least squares over the six coordinates of a twist, and which twists the objects hold.

use bladesmith_cga::Screw;
use nalgebra::{Matrix6, Vector6};

use crate::feature::{Feature, Gates, Vector};

const BASIS: [[f64; 3]; 3] = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];

/// The normal equations of the twist that takes some objects onto their partners.
#[derive(Clone, Copy, Default)]
pub(crate) struct Equations {
    /// Only the lower triangle is filled.
    matrix: [[f64; 6]; 6],
    right: [f64; 6],
    /// The sum of the objects' weights.
    weight: f64,
}

impl Equations {
    /// How these objects resist each twist.
    pub fn holding<'a>(features: impl IntoIterator<Item = &'a Feature>) -> Self {
        let mut equations = Self::default();
        features.into_iter().for_each(|feature| equations.hold(feature));
        equations
    }

    pub fn hold(&mut self, feature: &Feature) {
        self.pull(feature, feature, 1.0, Gates { angle: 1.0, distance: 1.0 });
    }

    /// Asks for `moved` to land on `target`.
    pub fn pull(&mut self, moved: &Feature, target: &Feature, weight: f64, gates: Gates) {
        self.weight += weight;
        // The stricter of the two gates keeps the given weight, so thresholds mean the same for any gates.
        // Beyond this ratio the lighter equations would be lost in the rounding of the others.
        let ratio = (gates.angle / gates.distance).powi(2).clamp(1e-6, 1e6);
        let (shifting, turning) = (weight * ratio.max(1.0), weight / ratio.min(1.0));

        let point = moved.nearest(target.anchor);
        let (gap, (whole, along)) = (target.anchor - point, target.projector());
        if whole != 0.0 {
            self.push_freely(point, gap, shifting);
        }
        if along != 0.0 {
            self.push(point, gap, target.axis, shifting * along);
        }

        if target.has_axis() {
            let sign = (moved.axis | target.axis).signum();
            let (turn, axis) =
                (((moved.axis * sign) ^ target.axis).to_array(), target.axis.to_array());
            for i in 0..3 {
                self.right[i] += turning * turn[i];
                for j in 0..=i {
                    self.matrix[i][j] += turning * (BASIS[i][j] - axis[i] * axis[j]);
                }
            }
        }
    }

    /// Asks for `point` to move by `gap`, as far as that is along `direction`.
    #[inline(always)]
    fn push(&mut self, point: Vector, gap: Vector, direction: Vector, weight: f64) {
        // The line through the point along a direction measures a twist's velocity there.
        let ([a, b, c], [x, y, z]) = ((point ^ direction).to_array(), direction.to_array());
        self.add_row([a, b, c, x, y, z], gap | direction, weight);
    }

    /// The sum of [`Self::push`] along the three axes, in which most terms vanish.
    #[inline(always)]
    fn push_freely(&mut self, point: Vector, gap: Vector, weight: f64) {
        let (lever, at) = (point * weight, point.to_array());
        let (turn, slide) = ((lever ^ gap).to_array(), (gap * weight).to_array());
        for (i, axis) in BASIS.into_iter().enumerate() {
            self.right[i] += turn[i];
            self.right[3 + i] += slide[i];
            self.matrix[3 + i][3 + i] += weight;
            let (moment, arm) = ((lever ^ Vector::from(axis)).to_array(), lever.to_array());
            let [j, k] = [(i + 1) % 3, (i + 2) % 3];
            self.matrix[i][i] += arm[j] * at[j] + arm[k] * at[k];
            self.matrix[i.max(j)][i.min(j)] -= arm[i] * at[j];
            self.matrix[3 + i][j] += moment[j];
            self.matrix[3 + i][k] += moment[k];
        }
    }

    /// Asks for the twist's coordinates times `row` to be `value`.
    #[inline(always)]
    pub fn add_row(&mut self, row: [f64; 6], value: f64, weight: f64) {
        for i in 0..6 {
            let weighted = weight * row[i];
            self.right[i] += weighted * value;
            for (entry, other) in self.matrix[i].iter_mut().zip(row).take(i + 1) {
                *entry += weighted * other;
            }
        }
    }

    /// The eigenvalue that axes which are `angle` off would give a motion that is really free.
    pub fn noise_floor(&self, angle: f64) -> f64 {
        self.weight * angle * angle / 8.0
    }

    /// The number of eigenvalues above `floor`: by the law of inertia, the positive pivots of the
    /// matrix less that.
    pub fn rank(&self, floor: f64) -> usize {
        let (mut matrix, mut rank) = (self.matrix, 0);
        for k in 0..6 {
            let pivot = matrix[k][k] - floor;
            rank += usize::from(pivot > 0.0);
            let column = matrix.map(|row| row[k]);
            for i in k + 1..6 {
                let factor = if pivot == 0.0 { 0.0 } else { column[i] / pivot };
                for j in k + 1..=i {
                    matrix[i][j] -= factor * column[j];
                }
            }
        }
        rank
    }

    fn symmetric(&self) -> Matrix6<f64> {
        Matrix6::from_fn(|i, j| self.matrix[i.max(j)][i.min(j)])
    }

    /// The best twist among those that are held more firmly than `floor`.
    pub fn solve(&self, floor: f64) -> Screw<f64> {
        if let Some(twist) = (self.rank(floor) == 6).then(|| self.solve_damped(0.0)).flatten() {
            return twist;
        }
        let right = Vector6::from(self.right);
        let held = eigenpairs(self.symmetric()).filter(|(value, _)| *value > floor);
        let twist: Vector6<f64> =
            held.map(|(value, vector)| vector * (vector.dot(&right) / value)).sum();
        Screw::from_array(twist.into())
    }

    /// The solution with `damping` added to the diagonal.
    pub fn solve_damped(&self, damping: f64) -> Option<Screw<f64>> {
        let factors = (self.symmetric() + Matrix6::from_diagonal_element(damping)).cholesky()?;
        Some(Screw::from_array(factors.solve(&Vector6::from(self.right)).into()))
    }

    /// The twists held no more firmly than `floor`: unit turns, then unit slides.
    pub fn free_twists(&self, floor: f64) -> Vec<Screw<f64>> {
        if self.rank(floor) == 6 {
            return Vec::new();
        }
        let free = eigenpairs(self.symmetric()).filter(|(value, _)| *value <= floor);
        let projector: Matrix6<f64> = free.map(|(_, vector)| vector * vector.transpose()).sum();
        // Within the free space, this matrix has the eigenvalue 1 on slides and more on turns.
        let stretch = Matrix6::from_diagonal(&Vector6::new(2.0, 2.0, 2.0, 1.0, 1.0, 1.0));
        let mut basis: Vec<_> =
            eigenpairs(projector * stretch * projector).filter(|pair| pair.0 > 0.5).collect();
        basis.sort_by(|a, b| b.0.total_cmp(&a.0));
        let unit = |(value, vector): (f64, Vector6<f64>)| {
            let twist = Screw::from_array(vector.into());
            let (turn, slide) = (Vector::from(twist.direction()), Vector::from(twist.moment()));
            if value > 1.001 {
                twist / turn.norm()
            } else {
                Screw::new([0.0; 3], (slide / slide.norm()).to_array())
            }
        };
        basis.into_iter().map(unit).collect()
    }
}

fn eigenpairs(matrix: Matrix6<f64>) -> impl Iterator<Item = (f64, Vector6<f64>)> {
    let eigen = matrix.try_symmetric_eigen(f64::EPSILON, 1000);
    (0..6).filter_map(move |k| {
        eigen.as_ref().map(|e| (e.eigenvalues[k], e.eigenvectors.column(k).into()))
    })
}

/// A twist about `center` in units of `scale`, as one of the same kind about the world's origin.
pub(crate) fn twist_to_world(twist: Screw<f64>, center: Vector, scale: f64) -> Screw<f64> {
    if twist.direction() == [0.0; 3] {
        return twist;
    }
    let moment = Vector::from(twist.moment()) * scale + center.cross(twist.direction().into());
    Screw::new(twist.direction(), moment.to_array())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_free_push_is_one_along_each_axis() {
        let (point, gap) = (Vector::from([2.0, -3.0, 5.0]), Vector::from([7.0, 1.0, -4.0]));
        let (mut at_once, mut by_axes) = (Equations::default(), Equations::default());
        at_once.push_freely(point, gap, 0.5);
        BASIS.into_iter().for_each(|axis| by_axes.push(point, gap, axis.into(), 0.5));
        assert_eq!((at_once.matrix, at_once.right), (by_axes.matrix, by_axes.right));
    }
}
