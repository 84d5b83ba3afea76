//! Finds the one hit that a hull has shown to lie in a stretch of a ray.

use bladesmith_core::lanes::{self, Job, Lanes, Source};

use super::hull::Crossing;
use super::segment::LocalRay;
use super::{Curve, Segment};
use crate::kernels::{circle_residual, newton_step, step_and_height};
use crate::{Ray, Vec3, vec3};

/// The distance, the segment's parameter and the normal, unless the hit is not found in the piece
/// from `start` to `end`.
#[inline(never)]
pub(super) fn refine(
    segment: &Segment,
    [start, end]: [f64; 2],
    ray: &Ray,
    crossing: &Crossing,
) -> Option<(f64, f64, Vec3)> {
    let (curve, local, width) = (&segment.curve, LocalRay::new(ray, segment.frame), end - start);
    let scale = local.unit.recip();
    let (mut s, mut t) =
        ((crossing.distance - local.shift) * scale, start + crossing.share * width);
    // The error after a step is about its square, in radii and in pieces.
    let (small_s, small_t) = (1e-7 * crossing.radius * scale, 1e-6 * width);
    if !curve.is_blade {
        let spread = 0.02 * width * (crossing.radius / crossing.length).min(1.0);
        let (ds, dt) =
            lanes::dispatch(&Guess { curve, x: local.at(s), d: local.direction, t, spread });
        if dt.abs() < width {
            (s, t) = (s + ds, t + dt);
        }
    }
    for _ in 0..8 {
        let (ds, dt, normal) =
            lanes::dispatch(&Step { curve, x: local.at(s), d: local.direction, t });
        (s, t) = (s + ds, t + dt);
        if ds.abs() <= small_s && dt.abs() <= small_t {
            let distance = local.distance(s);
            let is_here = (crossing.range[0]..=crossing.range[1]).contains(&distance)
                && (start - small_t..=end + small_t).contains(&t);
            return is_here.then_some((distance, t, normal));
        }
    }
    None
}

/// A step of the fourth order, which usually leaves Newton's method nothing but to confirm it.
///
/// Each lane takes a circle near `t` and finds where the ray meets its sphere. The hit is where that
/// point lies in the circle's plane, and a cubic through the four lanes says where that is.
struct Guess<'a> {
    curve: &'a Curve,
    x: Vec3,
    d: Vec3,
    t: f64,
    spread: f64,
}

impl Job<f64> for &Guess<'_> {
    type Output = (f64, f64);

    #[inline(always)]
    fn run<L: Lanes<f64>>(self) -> (f64, f64) {
        const OFFSETS: [f64; 4] = [-1.0, -0.4, 0.4, 1.0];
        let ts = L::splat(self.t).add_mul(OFFSETS[..].read::<L>(0), L::splat(self.spread));
        let (steps, heights) =
            step_and_height(self.curve.blade_and_rate_at(ts).0, self.x.cast(), self.d.cast());
        let (steps, heights) = (steps.store(), heights.store());
        let (mut ds, mut dt) = (0.0, 0.0);
        for lane in 0..4 {
            let (own, a, b, c) =
                (heights[lane], heights[lane ^ 1], heights[lane ^ 2], heights[lane ^ 3]);
            let weight = a * b * c / ((a - own) * (b - own) * (c - own));
            (ds, dt) = (ds + weight * steps[lane], dt + weight * OFFSETS[lane]);
        }
        (ds, dt * self.spread)
    }
}

/// One step of Newton's method, and the normal. Every lane does the same, because lanes have fused
/// multiply-add.
struct Step<'a> {
    curve: &'a Curve,
    x: Vec3,
    d: Vec3,
    t: f64,
}

impl Job<f64> for &Step<'_> {
    type Output = (f64, f64, Vec3);

    #[inline(always)]
    fn run<L: Lanes<f64>>(self) -> Self::Output {
        let (blade, rate) = self.curve.blade_and_rate_at(L::splat(self.t));
        let (value, by_s, by_t, tangent) =
            circle_residual(blade, rate, self.x.cast(), self.d.cast());
        let (ds, dt) = newton_step(value, by_s, by_t, tangent);
        let normal = vec3([by_t.e1().store()[0], by_t.e2().store()[0], by_t.e3().store()[0]]);
        (ds.store()[0], dt.store()[0], normal)
    }
}
