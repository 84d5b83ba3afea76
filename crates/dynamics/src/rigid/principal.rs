//! The principal frame of an inertia.

use bladesmith_core::{Error, Real};

use super::Inertia;
use super::algebra::{Motor, Rotation};

/// Jacobi's method converges quadratically: a 3 by 3 tensor needs about five sweeps.
const MOST_SWEEPS: usize = 16;

impl<T: Real> Inertia<T> {
    /// The motor from the principal frame to this one, and the moments about the principal axes.
    ///
    /// The axes are not sorted, so a diagonal tensor gives a motor without rotation.
    ///
    /// # Errors
    /// `Degenerate` if there is no mass; `NotFinite`.
    pub fn principal(self) -> Result<(Motor<T>, [T; 3]), Error> {
        let center = self.center_of_mass()?;
        let mut local = self.translated(center.map(|x| -x));
        if !local.tensor().as_flattened().iter().all(|entry| entry.is_finite()) {
            return Err(Error::NotFinite);
        }
        let is_float = bladesmith_core::support::is_float::<T>();
        let mut rotation = Rotation::identity();
        for about in (0..3).cycle().take(3 * MOST_SWEEPS) {
            let (tensor, i, j) = (local.tensor(), (about + 1) % 3, (about + 2) % 3);
            let (product, gap) = (tensor[i][j], tensor[i][i] - tensor[j][j]);
            let noise = T::from_f64(T::EPSILON) * (tensor[i][i].abs() + tensor[j][j].abs());
            // A dual number that is zero may be changing, and then turns the axes unless the two
            // moments are equal, when the axes have no derivative.
            if product.abs() <= noise && (is_float || gap.abs() <= noise * T::from_f64(64.0)) {
                continue;
            }
            let rise = if gap < T::zero() { -product } else { product };
            let angle = (rise + rise).atan2(gap.abs()) * T::from_f64(0.5);
            let mut axis = [T::zero(); 3];
            axis[about] = T::one();
            let turn = Rotation::from_axis_angle(axis, angle)?;
            (rotation, local) = (rotation * turn, turn.reverse().transform(local));
        }
        let tensor = local.tensor();
        Ok((Motor::new(rotation.normalize()?, center), [0, 1, 2].map(|k| tensor[k][k])))
    }
}
