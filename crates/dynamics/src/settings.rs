//! How a simulation steps.

use crate::{Chart, Error};

/// The integration method and the chart. The default is [`Settings::adaptive`] at `1e-11`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Settings {
    /// `None` for fixed steps.
    pub(crate) tolerance: Option<f64>,
    pub(crate) longest_step: f64,
    pub(crate) chart: Chart,
}

impl Default for Settings {
    fn default() -> Self {
        Self::adaptive(1e-11)
    }
}

impl Settings {
    /// Dormand and Prince's method of order 8, with steps chosen so that each adds an error of at
    /// most `tolerance`: in radians, and as a share of each body's size. It must be from `1e-15`
    /// to `1e-2`.
    pub fn adaptive(tolerance: f64) -> Self {
        Self { tolerance: Some(tolerance), longest_step: f64::MAX, chart: Chart::default() }
    }

    /// The classical Runge-Kutta method of order 4. A step is shortened only to land on a requested
    /// time, or to pass a pose where the constraints lose rank.
    pub fn fixed_step(step: f64) -> Self {
        Self { tolerance: None, longest_step: step, chart: Chart::default() }
    }

    /// Limits the step, so that an adaptive run cannot pass over a brief force.
    pub fn with_max_step(self, step: f64) -> Self {
        Self { longest_step: step, ..self }
    }

    /// Chooses the coordinates in which each step is taken.
    pub fn with_chart(self, chart: Chart) -> Self {
        Self { chart, ..self }
    }

    /// Checks the numbers ahead of [`Simulation::new`](crate::Simulation::new), which does so too.
    ///
    /// # Errors
    /// `OutOfRange`.
    pub fn check(&self) -> Result<(), Error> {
        if self.tolerance.is_some_and(|tolerance| !(1e-15..=1e-2).contains(&tolerance)) {
            Err(Error::OutOfRange { name: "the tolerance", expected: "from 1e-15 to 1e-2" })
        } else if !(self.longest_step > 0.0 && self.longest_step.is_finite()) {
            Err(Error::OutOfRange { name: "the step", expected: "a finite number above zero" })
        } else {
            Ok(())
        }
    }
}
