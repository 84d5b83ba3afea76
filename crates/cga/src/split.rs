//! The split of a bivector into commuting blades.

use bladesmith_core::support::{finite, largest};
use bladesmith_core::{Error, Real};

use crate::{Bivector, Quadvector, Vector};

impl<T: Real> Bivector<T> {
    /// Two commuting blades that add up to this bivector. The first has the square of larger size.
    ///
    /// A blade gives itself and zero. If both squares are equal there are many splits, and this
    /// returns one of them.
    ///
    /// The parts are commuting blades to rounding, with one exception: a screw that barely turns
    /// and has then been bent by a conformal map keeps only about half of the digits.
    ///
    /// ```
    /// use bladesmith::cga::{Bivector, Screw};
    ///
    /// let screw = Bivector::from(Screw::new([0.0, 0.0, 2.0], [0.0, 0.0, 1.0]));
    /// let [turn, slide] = screw.split()?;
    /// assert_eq!(turn, Screw::new([0.0, 0.0, 2.0], [0.0; 3]).into());
    /// assert_eq!(slide, Screw::new([0.0; 3], [0.0, 0.0, 1.0]).into());
    /// # Ok::<(), bladesmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// `NotFinite`.
    pub fn split(self) -> Result<[Self; 2], Error> {
        let scale = largest(&finite(self)?);
        let unit = self / if scale > T::zero() { scale } else { T::one() };
        let (s, q) = (unit.inner(unit), unit.outer(unit));
        let n = q.inner(q);
        let usual = if n > s * s * T::from_f64(0.25) {
            smaller_rotation(unit, q / n.sqrt())
        } else {
            // The squares of the parts are (s ± rho) / 2, and their product is q / 2.
            let rho = (s * s - n).sqrt() * if s < T::zero() { -T::one() } else { T::one() };
            ((unit | q) - unit * (n / (s + rho))) / (rho + rho)
        };
        // Near a null bivector rho is all rounding, so the candidates are judged by their results.
        let defect = |second: Self| {
            let first = unit - second;
            largest(&(first.outer(first), second.outer(second), first.commutator(second)))
        };
        let is_better = |best, next: Self| {
            next.is_finite() && defect(best) > T::from_f64(16.0 * T::EPSILON).max(defect(next))
        };
        let start = if usual.is_finite() { usual } else { Self::zero() };
        let others = [Self::zero(), translation(unit, q.dual())].into_iter();
        let second =
            others.fold(start, |best, next| if is_better(best, next) { next } else { best });
        finite([self - second * scale, second * scale])
    }
}

/// The null part of a screw that barely turns, given the point it has for infinity.
fn translation<T: Real>(screw: Bivector<T>, infinity: Vector<T>) -> Bivector<T> {
    let [x, y, z, o, i] = infinity.to_array();
    let elsewhere = Vector::from_array([x, y, z, -i, -o]);
    ((screw | elsewhere) ^ infinity) / (infinity | elsewhere)
}

/// For two rotations of similar size in the Euclidean 4-space `space`, where the usual formula
/// divides by their difference. Their sum and difference are the self-dual and anti-self-dual parts.
fn smaller_rotation<T: Real>(both: Bivector<T>, space: Quadvector<T>) -> Bivector<T> {
    let half = T::from_f64(0.5);
    let anti = |b: Bivector<T>| {
        let dual = b | space;
        ((dual | space) + dual) * half
    };
    let (sum, mut difference) = (both - anti(both), anti(anti(both)));
    let (sum_size, difference_size) = (sum.norm(), difference.norm());
    if difference_size <= T::from_f64(T::EPSILON) * sum_size {
        let axes = (0..3).map(|k| {
            Bivector::from_array(core::array::from_fn(
                |j| if j == k { T::one() } else { T::zero() },
            ))
        });
        difference = axes.map(anti).fold(Bivector::zero(), |best, next| {
            if next.norm() > best.norm() { next } else { best }
        });
    }
    (sum / sum_size - difference / difference.norm()) * ((sum_size - difference_size) * half)
}
