//! Joints that hold a bilinear function of two bodies' geometry constant.

use bladesmith_cga::{Multivector, Screw};
use bladesmith_dynamics::Wrench;

use super::basis::{Basis, length};
use super::{BodyId, Error, Mechanism, Rate, Row};

bladesmith_macros::kernels! {
    [bladesmith_cga] cga;

    fn carried(object: Multivector, twist: Screw) -> Multivector {
        object.commutator(twist)
    }
}

/// How `object` changes under a unit twist of each of the six kinds.
fn rates_of(object: Multivector<f64>) -> [Multivector<f64>; 6] {
    let unit = |k| Screw::from_array(core::array::from_fn(|j| f64::from(j == k)));
    core::array::from_fn(|k| carried(object, unit(k)))
}

impl Mechanism {
    /// Holds `form(x, y)` constant, where the first body carries `x` and the second carries `y`.
    /// `form` must be linear in each argument.
    ///
    /// Returns how many freedoms that removes. Check it: the condition is only to first order, so
    /// it says nothing where the form is stationary, as for the distance of coincident points.
    ///
    /// ```
    /// use bladesmith::cga::Point;
    /// use bladesmith::kinematics::{BodyId, Mechanism};
    ///
    /// let mut pendulum = Mechanism::new();
    /// let bob = pendulum.add_body();
    /// let (hook, eye) = (Point::new([0.0, 0.0, 2.0]), Point::new([0.0, 1.0, 0.0]));
    /// assert_eq!(pendulum.pin_bilinear((BodyId::WORLD, hook), (bob, eye), |x, y| x | y)?, 1);
    /// assert_eq!(pendulum.mobility(), 5);
    /// # Ok::<(), bladesmith::kinematics::Error>(())
    /// ```
    ///
    /// # Errors
    /// `UnknownBody`, `SameBody`, or `Algebra` if a number is not finite; `OutOfRange` beyond the
    /// [`limits`](crate::limits).
    pub fn pin_bilinear(
        &mut self,
        (first, x): (BodyId, impl Into<Multivector<f64>>),
        (second, y): (BodyId, impl Into<Multivector<f64>>),
        form: impl Fn(Multivector<f64>, Multivector<f64>) -> Multivector<f64>,
    ) -> Result<usize, Error> {
        self.check_pair(first, second)?;
        let (x, y) = (x.into(), y.into());
        let (x_rates, y_rates) = (rates_of(x), rates_of(y));
        let of_x = x_rates.map(|rate| form(rate, y).to_array());
        let of_y = y_rates.map(|rate| form(x, rate).to_array());
        if !of_x.iter().chain(&of_y).flatten().all(|entry| entry.is_finite()) {
            return Err(Error::NOT_FINITE);
        }
        // The world does not move, so its columns must not add to the rank.
        let moving = |body, rates| if body == BodyId::WORLD { [[0.0; 32]; 6] } else { rates };
        let columns = [moving(first, of_x), moving(second, of_y)].concat();

        let size = |element: Multivector<f64>| length(&element.to_array());
        let largest =
            |rates: [Multivector<f64>; 6]| rates.map(size).into_iter().fold(0.0, f64::max);
        let rounding = f64::EPSILON * (largest(x_rates) * size(y)).max(size(x) * largest(y_rates));
        let negligible = (16.0 * rounding).max(1e-11 * length(columns.as_flattened()));
        let mut basis = Basis::new(12);
        basis.extend((0..32).map(|blade| columns.iter().map(|c| c[blade]).collect()), negligible);

        self.add_rows(basis.rows().iter().map(|row| {
            let wrench = |at: &[f64]| Wrench::new([at[3], at[4], at[5]], [at[0], at[1], at[2]]);
            let terms = [(first, wrench(&row[..6])), (second, wrench(&row[6..]))];
            Row { rate: Rate { terms }, blocked: Vec::new() }
        }))?;
        Ok(basis.rows().len())
    }
}
