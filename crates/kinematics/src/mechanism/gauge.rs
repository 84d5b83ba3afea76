//! An origin and a unit of length that suit a mechanism, so that its rank depends on neither.

use bladesmith_cga::Translator;
use bladesmith_dynamics::{Twist, Wrench};

use super::basis::length;
use super::{Rate, Row};
use crate::{AXES, Xyz, symmetric};

pub(super) struct Gauge {
    origin: [f64; 3],
    unit: f64,
    width: usize,
}

/// `wrench` without its torque about the axes that its joint blocks anyway. Where a slider is
/// anchored then makes no difference.
fn unblocked(wrench: Wrench, blocked: &[Xyz]) -> Wrench {
    let share = |axis: Xyz| Wrench::couple((axis * (axis | Xyz::from(wrench.torque()))).to_array());
    wrench - blocked.iter().copied().map(share).sum()
}

fn norm(vector: [f64; 3]) -> f64 {
    Xyz::from(vector).norm()
}

impl Gauge {
    /// The origin is the point about which the unit forces of `rows` have the least torque, and
    /// the unit is the longest lever that remains.
    pub fn new(rows: &[Row], body_count: usize) -> Self {
        let forces: Vec<(Wrench, &[Xyz])> = rows
            .iter()
            .flat_map(|row| {
                row.rate.balanced().0.terms.map(|(_, wrench)| (wrench, &row.blocked[..]))
            })
            .filter(|(wrench, _)| norm(wrench.force()) > 1e-12 * norm(wrench.torque()))
            .map(|(wrench, blocked)| (wrench * norm(wrench.force()).recip(), blocked))
            .collect();
        let (mut normal, mut origin) = ([[0.0; 3]; 3], [0.0; 3]);
        for &(wrench, blocked) in &forces {
            let torque = |wrench| Xyz::from(unblocked(wrench, blocked).torque());
            let levers = AXES.map(|axis| torque(Wrench::force_at(wrench.force(), axis)));
            for (i, lever) in levers.into_iter().enumerate() {
                origin[i] += lever | torque(wrench);
                (0..3).for_each(|j| normal[i][j] += lever | levers[j]);
            }
        }
        // Parallel hinges leave the origin free along them.
        (0..3).for_each(|i| normal[i][i] += 1e-12 * (1 + forces.len()) as f64);
        if symmetric::solve(normal.as_flattened_mut(), &mut origin, |_, pivot| pivot > 0.0).is_err()
        {
            origin = [0.0; 3];
        }
        let gauge = Self { origin, unit: 1.0, width: 6 * body_count };
        let lever = |&(wrench, blocked): &(Wrench, &[Xyz])| {
            norm(unblocked(gauge.centred(wrench), blocked).torque())
        };
        let longest = forces.iter().map(lever).fold(0.0, f64::max);
        let reach = norm(origin);
        // Where all the axes meet in one point, the levers are nothing but rounding.
        let unit = if longest > 1e-9 * reach { longest } else { reach.max(1.0) };
        Self { unit, ..gauge }
    }

    pub fn width(&self) -> usize {
        self.width
    }

    fn centred(&self, wrench: Wrench) -> Wrench {
        Wrench::new(wrench.force(), wrench.torque_about(self.origin))
    }

    /// The rate as a row of unit length, and the factor that it was divided by.
    pub fn row(&self, rate: &Rate, blocked: &[Xyz]) -> (Vec<f64>, f64) {
        let (rate, scale) = rate.balanced();
        let mut row = rate.matrix_row(self.width, |wrench| {
            let centred = self.centred(wrench);
            let is_force = wrench.force() != [0.0; 3];
            let torque = if is_force { unblocked(centred, blocked) } else { centred }.torque();
            Wrench::new((Xyz::from(centred.force()) * self.unit).to_array(), torque)
        });
        let size = length(&row).max(f64::MIN_POSITIVE);
        row.iter_mut().for_each(|entry| *entry /= size);
        (row, size * scale)
    }

    /// The twist that one body's six columns stand for.
    pub fn twist(&self, [a, b, c, x, y, z]: [f64; 6]) -> Twist {
        let centred = Twist::new([a, b, c], (Xyz::from([x, y, z]) * self.unit).to_array());
        Translator::new(self.origin).transform(centred)
    }
}
