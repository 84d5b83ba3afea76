//! A mechanism in motion: the choice of steps.

mod step;
mod tableau;

use crate::engine::{Engine, Motion, Part};
use crate::error::known;
use crate::{ConstraintId, Error, Model, Settings, State, Warning, Wrench, limits};
use step::{Rejection, Stepper};
use tableau::{DORMAND_PRINCE, RUNGE_KUTTA};

/// The first adaptive step, in seconds. A few steps correct it by any factor.
const FIRST_STEP: f64 = 1e-3;

/// A step this short, against the time that it is added to, has failed.
const SHORTEST: f64 = 16.0 * f64::EPSILON;

/// The rounding noise that accelerations may keep: as a share of the tolerance, and with fixed steps.
const ADAPTIVE_NOISE: f64 = 1e-3;
const FIXED_NOISE: f64 = 1e-11;

/// The pace is checked after this many steps, to refuse a run of more than [`limits::STEPS`].
const PACE_STEPS: u64 = 100_000;

/// A [`Model`] in motion. Stepping allocates nothing, and after an error the simulation is at the
/// last state that it reached.
#[derive(Clone, Debug)]
pub struct Simulation {
    engine: Engine,
    motion: Motion,
    stepper: Stepper,
    settings: Settings,
    /// The next step to try.
    step: f64,
    steps: u64,
    /// The steps and the time when the pace was last checked.
    paced: (u64, f64),
    /// The time that the run is known to go on to.
    horizon: f64,
    warnings: Vec<Warning>,
}

impl Simulation {
    /// Checks the model and starts it at time 0. Poses that nearly meet the constraints, and any
    /// velocities, are projected onto them, with a [`Warning`].
    ///
    /// # Errors
    /// Whatever is wrong with a body, constraint, spring or setting, by name.
    pub fn new(model: &Model, settings: &Settings) -> Result<Self, Error> {
        settings.check()?;
        let (settings, mut warnings) = (*settings, Vec::new());
        let noise_limit =
            settings.tolerance().map_or(FIXED_NOISE, |tolerance| ADAPTIVE_NOISE * tolerance);
        let (mut engine, mut motion) =
            Engine::new(model, noise_limit, settings.parallel_angle, &mut warnings)?;
        let (tableau, step) = match settings.tolerance() {
            Some(_) => (&DORMAND_PRINCE, FIRST_STEP.min(settings.longest_step())),
            None => (&RUNGE_KUTTA, settings.longest_step()),
        };
        let mut stepper = Stepper::new(tableau, settings, &engine, &motion);
        let started = stepper.start(&mut engine, &mut motion);
        let simulation = Self {
            engine,
            motion,
            stepper,
            settings,
            step,
            steps: 0,
            paced: (0, 0.0),
            horizon: 0.0,
            warnings,
        };
        match started {
            Ok(()) => Ok(simulation),
            Err(rejection) => Err(simulation.error(rejection)),
        }
    }

    /// Steps to exactly `time`.
    ///
    /// # Errors
    /// `Diverged`, `Contradiction`, `Taut`, `NearlyLocked` or `TooManySteps`; `InvalidBody` for a driver whose
    /// motion is not finite and rigid; `OutOfRange` for a time in the past.
    pub fn advance_to(&mut self, time: f64) -> Result<(), Error> {
        self.check_end(time)?;
        while self.motion.time != time {
            self.step_toward(time)?;
        }
        Ok(())
    }

    /// Takes one step, which ends at `time` at the latest.
    ///
    /// # Errors
    /// As for [`Simulation::advance_to`].
    pub fn step_toward(&mut self, time: f64) -> Result<(), Error> {
        let now = self.motion.time;
        if time == now {
            return Ok(());
        }
        check_time(now, time)?;
        self.check_pace(time)?;
        if self.settings.tolerance().is_some() {
            self.step = self.step.min(self.stepper.longest(&self.motion));
        }
        let mut most_growth = 6.0;
        loop {
            // Equal steps to the target leave no sliver at the end.
            let count = ((time - now) / self.step - 1e-9).ceil();
            let end = if count > 1.0 { now + (time - now) / count } else { time };
            let end = if count.is_finite() { end } else { now + self.step };
            let length = end - now;
            let rejection = match self.stepper.attempt(&mut self.engine, &mut self.motion, end) {
                Ok(error) => {
                    let growth = growth(error).min(if self.settings.tolerance().is_some() {
                        most_growth
                    } else {
                        2.0
                    });
                    let next = if growth >= 1.0 {
                        self.step.max(length * growth)
                    } else {
                        length * growth
                    };
                    self.step = next.min(self.settings.longest_step());
                    self.steps += 1;
                    return Ok(());
                }
                Err(rejection) => rejection,
            };
            let shrink = match rejection {
                Rejection::Inaccurate { error, .. } if self.settings.tolerance().is_some() => {
                    growth(error).max(0.2)
                }
                Rejection::Inaccurate { .. } => 0.0,
                Rejection::Singular | Rejection::Open(_) => 0.5,
            };
            if length * shrink <= SHORTEST * now.max(1e-9 * FIRST_STEP) {
                self.stepper.restore(&mut self.engine, &mut self.motion);
                return Err(self.error(rejection));
            }
            (self.step, most_growth) = (length * shrink, 1.0);
        }
    }

    /// Checks the times that the run will stop at, and notes the last.
    pub(crate) fn plan_for(&mut self, times: &[f64]) -> Result<(), Error> {
        let next = |now, &time| check_time(now, time).map(|()| time);
        self.horizon = times.iter().try_fold(self.motion.time, next)?;
        self.check_end(self.horizon)
    }

    /// Refuses at once an end that even the longest steps allowed would not reach.
    fn check_end(&self, end: f64) -> Result<(), Error> {
        check_time(self.motion.time, end)?;
        self.check_steps(end, self.settings.longest_step())
    }

    fn check_pace(&mut self, target: f64) -> Result<(), Error> {
        let time = self.motion.time;
        // A step that is tried again after an error has been judged already.
        if self.steps % PACE_STEPS == PACE_STEPS - 1 && self.paced.0 != self.steps {
            self.check_steps(target.max(self.horizon), (time - self.paced.1) / PACE_STEPS as f64)?;
            self.paced = (self.steps, time);
        }
        Ok(())
    }

    fn check_steps(&self, end: f64, step: f64) -> Result<(), Error> {
        let time = self.motion.time;
        if end - time > limits::STEPS as f64 * step {
            return Err(Error::TooManySteps { body: self.hardest().name.clone(), time, step });
        }
        Ok(())
    }

    fn hardest(&self) -> &Part {
        &self.engine.mechanism.parts[self.stepper.hardest]
    }

    fn error(&self, rejection: Rejection) -> Error {
        let (time, body) = (self.motion.time, self.hardest().name.clone());
        match rejection {
            Rejection::Open(open) if open.gap.is_finite() => self.engine.contradiction(open, time),
            Rejection::Inaccurate { .. } if !self.hardest().is_body() => {
                let cause = format!("its drive is not a finite, rigid motion after t = {time}");
                Error::InvalidBody { body, cause }
            }
            _ => Error::Diverged { body, time },
        }
    }

    /// The time and every body's pose, twist and energy.
    pub fn state(&self) -> State<'_> {
        State { mechanism: &self.engine.mechanism, motion: &self.motion }
    }

    /// The wrench that a constraint now exerts on its first body, in the world's frame. The other
    /// side gets the opposite. Where constraints are redundant, rigid bodies do not decide how they
    /// share a load, and this is one valid answer.
    ///
    /// # Panics
    /// The model has no such constraint; see [`Simulation::try_reaction`].
    #[track_caller]
    pub fn reaction(&self, constraint: ConstraintId) -> Wrench {
        known(self.try_reaction(constraint))
    }

    /// [`Simulation::reaction`], for an id that may be from another model.
    ///
    /// # Errors
    /// `UnknownConstraint`.
    pub fn try_reaction(&self, ConstraintId(constraint): ConstraintId) -> Result<Wrench, Error> {
        self.engine
            .reaction(constraint, &self.motion)
            .ok_or(Error::UnknownConstraint { constraint })
    }

    /// The widest gap in any constraint, as a length. An angle counts at the size of its bodies.
    pub fn constraint_error(&self) -> f64 {
        self.engine.widest().gap
    }

    /// The degrees of freedom at this pose: six for each body, less the independent rows.
    pub fn mobility(&self) -> usize {
        self.engine.freedoms()
    }

    /// How many steps have been kept.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// What was odd about the model, or had to be corrected at the start.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }
}

fn check_time(now: f64, time: f64) -> Result<(), Error> {
    if time >= now && time.is_finite() {
        return Ok(());
    }
    Err(Error::OutOfRange { name: "a time", expected: "finite and not in the past" })
}

/// The factor on the step that would bring an error, as a share of the tolerance, safely under 1.
fn growth(error: f64) -> f64 {
    0.85 / error.sqrt().sqrt().sqrt()
}
