//! The motor for fixed matches, by the thesis' two methods.

use bladesmith_cga::{Motor, Screw};
use bladesmith_interp::rotor_cost;
use rand::Rng;
use rand::seq::SliceRandom;

use super::pairing::Pair;
use crate::equations::Equations;

const MOST_STEPS: usize = 50;

/// The step of the numerical derivative.
const NUDGE: f64 = 1e-7;

/// Goes half way to each partner in turn, until a whole sweep comes to nothing.
pub(super) fn direct(
    pairs: &[Pair<'_>],
    start: Motor<f64>,
    sweeps: usize,
    random: &mut impl Rng,
) -> Motor<f64> {
    let (mut motor, mut pairs) = (start, pairs.to_vec());
    for _ in 0..sweeps {
        let before = motor;
        // The last few visits have the most say, so a fixed order lets them trap the motor.
        pairs.shuffle(random);
        for pair in &pairs {
            let halfway =
                pair.remainder(motor).and_then(|rest| (rest.sqrt() * motor).normalize().ok());
            motor = halfway.unwrap_or(motor);
        }
        if rotor_cost(motor * before.reverse()) < 1e-15 {
            break;
        }
    }
    motor
}

/// Seven numbers whose squares add up to the cost of what is left between a pair.
fn residuals(pair: &Pair<'_>, motor: Motor<f64>) -> [f64; 7] {
    // A pair with no motor is so far out that it counts as a half turn.
    let Some(rest) = pair.remainder(motor) else { return [1.0, 1.0, 0.0, 0.0, 0.0, 0.0, 0.0] };
    let ([w, a, b, c], [x, y, z]) = (rest.rotation().to_array(), rest.translation());
    [w - 1.0, a, b, c, x / 2.0, y / 2.0, z / 2.0]
}

pub(super) fn summed_cost(pairs: &[Pair<'_>], motor: Motor<f64>) -> f64 {
    pairs.iter().flat_map(|pair| residuals(pair, motor)).map(|x| x * x).sum()
}

/// Levenberg-Marquardt on the summed cost.
pub(super) fn by_optimizer(pairs: &[Pair<'_>], start: Motor<f64>) -> Motor<f64> {
    let nudges: [Motor<f64>; 6] = std::array::from_fn(|k| {
        Screw::from_array(std::array::from_fn(|i| if i == k { NUDGE } else { 0.0 })).exp()
    });
    let (mut motor, mut cost, mut damping) = (start, summed_cost(pairs, start), 1e-3);
    for _ in 0..MOST_STEPS {
        let (mut equations, nudged) = (Equations::default(), nudges.map(|nudge| nudge * motor));
        for pair in pairs {
            let (here, there) =
                (residuals(pair, motor), nudged.map(|motor| residuals(pair, motor)));
            for (k, value) in here.into_iter().enumerate() {
                equations.add_row(there.map(|other| (other[k] - value) / NUDGE), -value, 1.0);
            }
        }
        let better = (0..12).find_map(|_| {
            let next = equations
                .solve_damped(damping)
                .and_then(|step| (step.exp() * motor).normalize().ok());
            let next =
                next.map(|next| (next, summed_cost(pairs, next))).filter(|next| next.1 < cost);
            damping = if next.is_some() { (damping / 10.0).max(1e-9) } else { damping * 10.0 };
            next
        });
        let Some((next, next_cost)) = better else { break };
        let has_settled = cost - next_cost < 1e-8 * cost || next_cost < 1e-26;
        (motor, cost) = (next, next_cost);
        if has_settled {
            break;
        }
    }
    motor
}
