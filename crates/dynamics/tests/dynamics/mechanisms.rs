//! Models that several tests share, and ways to compare their motions.

use bladesmith_cga::{Motor, Point, Rotation};
use bladesmith_dynamics::{
    Body, BodyId, Constraint, Inertia, Joint, Model, Settings, Simulation, Twist,
};

use crate::support::{Random, Xyz, add, assert_near, length, minus, scale};

pub const GRAVITY: Xyz = [0.0, 0.0, -9.81];
pub const WORLD: BodyId = BodyId::WORLD;

/// A bar of 1 kg from one point to another.
pub fn bar(name: impl Into<String>, from: Xyz, to: Xyz) -> Body {
    let span = minus(to, from);
    let rotation = Rotation::between([1.0, 0.0, 0.0], span).unwrap();
    Body::new(name, Inertia::cuboid(1.0, [length(span), 0.1, 0.05]))
        .with_pose(Motor::new(rotation, scale(add(from, to), 0.5)))
}

/// A lopsided body in a random pose.
pub fn lump(name: impl Into<String>, random: &mut Random) -> Body {
    let inertia = random.motor().transform(Inertia::cuboid(2.0, [0.9, 0.6, 0.4]));
    Body::new(name, inertia).with_pose(random.motor())
}

pub fn tumbling(name: impl Into<String>, random: &mut Random) -> Body {
    lump(name, random).with_twist(Twist::new(random.numbers(), random.numbers()))
}

pub fn hinge(body: BodyId, at: Xyz) -> Constraint {
    Constraint::pin(body, Joint::revolute(at, [0.0, 1.0, 0.0]).unwrap())
}

/// Bars joined by ball joints through these points, hanging from the first.
pub fn chain(points: &[Xyz]) -> Model {
    let (mut model, mut previous) = (Model::new(GRAVITY), WORLD);
    for (index, ends) in points.windows(2).enumerate() {
        let link = model.add_body(bar(index.to_string(), ends[0], ends[1]));
        model.add_constraint(Constraint::pin(link, Point::new(ends[0])).to(previous));
        previous = link;
    }
    model
}

pub fn run(model: &Model, settings: Settings, time: f64) -> Simulation {
    let mut simulation = Simulation::new(model, &settings).unwrap();
    simulation.advance_to(time).unwrap();
    simulation
}

/// Every body's pose at `time`, with the default settings.
pub fn poses(model: &Model, time: f64) -> Vec<Motor<f64>> {
    let simulation = run(model, Settings::default(), time);
    model.bodies().map(|(body, _)| simulation.state().pose(body)).collect()
}

#[track_caller]
pub fn assert_same_poses(found: &[Motor<f64>], expected: &[Motor<f64>], tolerance: f64) {
    assert_eq!(found.len(), expected.len());
    for (found, expected) in found.iter().zip(expected) {
        for (found, expected) in found.to_matrix().into_iter().zip(expected.to_matrix()) {
            assert_near(found, expected, tolerance);
        }
    }
}

/// The angle at `time` for `θ'' = acceleration(t, θ, θ')`, by many small Runge-Kutta steps.
pub fn integrate(
    mut state: [f64; 2],
    time: f64,
    acceleration: impl Fn(f64, f64, f64) -> f64,
) -> f64 {
    const STEPS: u32 = 4000;
    let step = time / f64::from(STEPS);
    for now in (0..STEPS).map(|k| f64::from(k) * step) {
        let (mut rate, mut sum) = ([0.0; 2], [0.0; 2]);
        for (node, weight) in [(0.0, 1.0), (0.5, 2.0), (0.5, 2.0), (1.0, 1.0)] {
            let [angle, speed] = [0, 1].map(|k| state[k] + node * step * rate[k]);
            rate = [speed, acceleration(now + node * step, angle, speed)];
            sum = [0, 1].map(|k| sum[k] + weight * rate[k]);
        }
        state = [0, 1].map(|k| state[k] + step * sum[k] / 6.0);
    }
    state[0]
}
