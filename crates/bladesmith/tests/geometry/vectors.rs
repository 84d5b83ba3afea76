//! The oracle, and what every test draws its inputs from.

use bladesmith::Components;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

pub type Xyz = [f64; 3];

pub fn config() -> ProptestConfig {
    ProptestConfig {
        cases: 128,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

pub fn xyz() -> impl Strategy<Value = Xyz> {
    [-3.0..3.0, -3.0..3.0, -3.0..3.0]
}

pub fn add(a: Xyz, b: Xyz) -> Xyz {
    [a[0] + b[0], a[1] + b[1], a[2] + b[2]]
}

pub fn sub(a: Xyz, b: Xyz) -> Xyz {
    add(a, scale(b, -1.0))
}

pub fn scale(a: Xyz, by: f64) -> Xyz {
    a.map(|x| x * by)
}

pub fn dot(a: Xyz, b: Xyz) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

pub fn cross(a: Xyz, b: Xyz) -> Xyz {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

pub fn length(a: Xyz) -> f64 {
    dot(a, a).sqrt()
}

pub fn unit(a: Xyz) -> Xyz {
    scale(a, length(a).recip())
}

/// Rodrigues' formula.
pub fn rotate(v: Xyz, axis: Xyz, angle: f64) -> Xyz {
    let (axis, (sin, cos)) = (unit(axis), angle.sin_cos());
    add(add(scale(v, cos), scale(cross(axis, v), sin)), scale(axis, dot(axis, v) * (1.0 - cos)))
}

pub fn mirror(v: Xyz, normal: Xyz) -> Xyz {
    sub(v, scale(normal, 2.0 * dot(v, normal) / dot(normal, normal)))
}

pub fn apply(matrix: [[f64; 4]; 4], p: Xyz) -> Xyz {
    [0, 1, 2].map(|k| dot([matrix[k][0], matrix[k][1], matrix[k][2]], p) + matrix[k][3])
}

/// Each coefficient within `tolerance`, relative to the largest expected one or to 1.
#[track_caller]
pub fn within<X: Components<Coefficient = f64> + std::fmt::Debug>(
    found: X,
    expected: X,
    tolerance: f64,
) {
    let size = (0..X::COUNT).fold(1.0, |size: f64, k| size.max(expected.component(k).abs()));
    let is_close = |k| (found.component(k) - expected.component(k)).abs() <= tolerance * size;
    assert!((0..X::COUNT).all(is_close), "found {found:?}\nexpected {expected:?}");
}

#[track_caller]
pub fn close<X: Components<Coefficient = f64> + std::fmt::Debug>(found: X, expected: X) {
    within(found, expected, 1e-10);
}
