//! Improves a motion that is already close, by Gauss-Newton steps on its matches.

use crate::equations::Equations;
use crate::feature::Motion;
use crate::scene::{Match, Pose, Scene, median};

const MOST_STEPS: usize = 20;

/// Distances below this many gates are rounding.
const EXACT: f64 = 1e-9;

/// Matches further apart than this many times the noise have no say in the pose.
pub(crate) const TRIM: f64 = 3.0;

/// A few quick rounds on the `chosen` query objects, enough to compare poses.
pub(crate) fn polish(scene: &Scene, mut motion: Motion, chosen: &[usize]) -> Pose {
    let mut matches = scene.matches(&motion, chosen, 1.5);
    for _ in 0..3 {
        let weight = |pair: &Match| 1.0 / (1.0 + 4.0 * pair.distance.powi(2));
        let next = step(scene, &motion, &matches, weight, scene.gates.angle);
        let moved = scene.gates.between_motions(&motion, &next);
        (motion, matches) = (next, scene.matches(&next, chosen, 1.0));
        if moved < 0.02 {
            break;
        }
    }
    Pose::new(motion, matches)
}

/// Fits to the matches that are about as good as most, so clean data comes out exact even among
/// extra objects. `pose` has the matches of the `chosen` query objects.
pub(crate) fn refine(scene: &Scene, pose: Pose, chosen: &[usize]) -> Pose {
    let Pose { mut motion, mut matches, .. } = pose;
    let mut matched_at = motion;
    for _ in 0..MOST_STEPS {
        let noise = noise(scene, &matches);
        let weight = |pair: &Match| {
            let ratio = pair.distance / noise;
            if ratio > TRIM { 0.0 } else { 1.0 / (1.0 + ratio * ratio / 4.0) }
        };
        // Clean data can be trusted on motions that it holds only weakly.
        let angle = scene.gates.angle * (8.0 * noise).clamp(1e-3, 1.0);
        let next = step(scene, &motion, &matches, weight, angle);
        let moved = scene.gates.between_motions(&motion, &next);
        motion = next;
        if scene.gates.between_motions(&matched_at, &motion) > 0.02 {
            (matches, matched_at) = (scene.matches(&motion, chosen, 1.0), motion);
        } else {
            for pair in &mut matches {
                let moved = scene.query[pair.query].moved(&motion);
                pair.distance = scene.gates.between(&moved, &scene.reference[pair.reference]);
            }
        }
        if moved < 1e-3 * noise {
            break;
        }
    }
    Pose::new(motion, scene.matches(&motion, chosen, 1.0))
}

/// The median distance of the matches, widened until trimming frees no motion that they hold. An
/// extruded part would otherwise lose the few objects that stop it sliding.
pub(crate) fn noise(scene: &Scene, matches: &[Match]) -> f64 {
    let mut distances: Vec<_> = matches.iter().map(|pair| pair.distance).collect();
    let mut noise = median(&mut distances).max(EXACT);
    let mut holding = scene.holding(matches.iter().filter(|pair| pair.distance <= TRIM * noise));
    if scene.rank(&holding) == 6 {
        return noise;
    }
    let rank = scene.rank(&scene.holding(matches));
    while scene.rank(&holding) < rank && noise < 1.0 {
        let is_new =
            |pair: &&Match| pair.distance > TRIM * noise && pair.distance <= 2.0 * TRIM * noise;
        matches
            .iter()
            .filter(is_new)
            .for_each(|pair| holding.hold(&scene.reference[pair.reference]));
        noise *= 2.0;
    }
    noise
}

/// One step, in the motions that axes `angle` off could not appear to hold.
fn step(
    scene: &Scene,
    motion: &Motion,
    matches: &[Match],
    weight: impl Fn(&Match) -> f64,
    angle: f64,
) -> Motion {
    let mut equations = Equations::default();
    for (pair, weight) in
        matches.iter().map(|pair| (pair, weight(pair))).filter(|pair| pair.1 > 0.0)
    {
        let moved = scene.query[pair.query].moved(motion);
        equations.pull(&moved, &scene.reference[pair.reference], weight, scene.gates);
    }
    // Half the floor, so that a motion which the report calls held is fitted despite low weights.
    let twist = equations.solve(equations.noise_floor(angle) / 2.0);
    ((twist * -0.5).exp() * motion.motor()).normalize().map_or(*motion, Motion::new)
}
