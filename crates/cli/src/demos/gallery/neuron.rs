//! A branching neuron, grown at random from a fixed seed.

use bladesmith_cga::EuclideanVector;
use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};

type Vector = EuclideanVector<f64>;

/// The distance between nodes, in micrometres.
const STEP: f64 = 6.0;

/// The growing end of a branch.
#[derive(Clone, Copy)]
struct Tip {
    kind: u8,
    parent: usize,
    position: Vector,
    heading: Vector,
    radius: f64,
}

/// The text of its SWC file.
pub fn swc() -> String {
    let mut random = ChaCha8Rng::seed_from_u64(4);
    let mut rows = vec!["# id type x y z radius parent".to_owned(), "1 1 0 0 0 11 -1".to_owned()];
    let stem = |kind, degrees: f64, radius| {
        let (sin, cos) = degrees.to_radians().sin_cos();
        let heading = Vector::from_array([cos, sin, 0.0]);
        Tip { kind, parent: 1, position: heading * STEP, heading, radius }
    };
    let mut tips = vec![stem(4, 0.0, 4.2), stem(2, 185.0, 1.1)];
    tips.extend([75.0, 120.0, 160.0, 215.0, 250.0, 290.0].map(|degrees| stem(3, degrees, 2.0)));
    while let Some(mut tip) = tips.pop() {
        let is_trunk = tip.radius > 2.2;
        let steps = random.random_range(if tip.kind == 2 { 10..18 } else { 4..9 });
        let mut wander = |heading: Vector, amount: f64| {
            let push =
                Vector::from_array([1.0, 1.0, 0.5].map(|side| random.random_range(-side..side)));
            let turned = heading + push * amount;
            turned / turned.norm()
        };
        for _ in 0..steps {
            tip.heading = wander(tip.heading, if is_trunk { 0.08 } else { 0.3 });
            (tip.position, tip.radius) = (tip.position + tip.heading * STEP, tip.radius * 0.988);
            let ([x, y, z], id) = (tip.position.to_array(), rows.len());
            rows.push(format!(
                "{id} {} {x:.2} {y:.2} {z:.2} {:.3} {}",
                tip.kind, tip.radius, tip.parent
            ));
            tip.parent = id;
        }
        if tip.radius > 0.75 {
            let shares =
                if is_trunk { [(0.98, 0.05), (0.36, 1.9)] } else { [(0.8, 0.5), (0.7, 0.9)] };
            let fork = |(share, spread)| Tip {
                radius: tip.radius * share,
                heading: wander(tip.heading, spread),
                ..tip
            };
            tips.extend(shares.map(fork));
        }
    }
    rows.join("\n") + "\n"
}
