//! A cone between two planes that holds a piece of surface.
//!
//! A piece of an ordinary tube also stays outside a slightly thinner cone, and its normals stay
//! near the cone's. A ray that crosses the shell between the two more steeply than the normals
//! stray meets the piece at most once there, and does so exactly if it passes from outside the tube
//! to inside. That needs no search, only refinement.

use bladesmith_cga::EuclideanVector;
use bladesmith_core::Scalar;
use bladesmith_core::lanes::Lanes;

use super::Frame;
use crate::bounds::Bounds;
use crate::kernels::{rejection, unit};
use crate::packet::{Filter, Rays, vectors};
use crate::simple::Round;
use crate::{Ray, Vec3};

/// The bounds are measured at samples, and this covers what lies between those.
const BETWEEN_SAMPLES: f64 = 1.2;

/// A ray whose [`Cones::a`] is below this runs along the cone, and its roots have lost their digits.
const ACROSS: f64 = 1e-6;

#[derive(Clone, Debug)]
pub(super) struct Hull {
    origin: Vec3,
    axis: Vec3,
    /// The cone's radius at the origin, and its growth along the axis.
    radius: f64,
    slope: f64,
    /// Half the thickness of the shell.
    margin: f64,
    /// A ray is steep enough if its discriminant with the inner cone passes this. It is infinite
    /// for a hull that is only a bound.
    steep: f64,
    /// How far the planes are moved apart, for rounding.
    pad: f64,
    /// The end circles, from the origin, with their normals pointing inward.
    ends: [Round; 2],
}

/// The ray is inside a cone where `a s² + 2 b s + c` is negative. Each cone has its `b` and its
/// discriminant.
struct Cones<T> {
    a: T,
    outer: (T, T),
    inner: (T, T),
}

/// A stretch of a ray that holds exactly one hit.
#[derive(Clone, Copy)]
pub(super) struct Crossing {
    pub range: [f64; 2],
    /// First guesses at the distance, and at the share of the way through the piece.
    pub distance: f64,
    pub share: f64,
    /// The piece's size.
    pub radius: f64,
    pub length: f64,
}

pub(super) enum Verdict {
    Miss,
    /// The hull cannot tell.
    Unsure,
    /// All the hits there are, nearest first.
    Crossings([Option<Crossing>; 2]),
}

impl Hull {
    /// The cylinder along `axis` that reaches this far `along` and `aside` from each of the centres,
    /// and from all between them.
    pub fn around(centers: &[Vec3], axis: Vec3, along: f64, aside: f64) -> Self {
        let (first, last) = (centers[0], centers[centers.len() - 1]);
        let origin = (first + last) * 0.25 + centers[centers.len() / 2] * 0.5;
        let most = |measure: &dyn Fn(Vec3) -> f64| {
            centers.iter().map(|&center| measure(center - origin)).fold(0.0, f64::max)
        };
        let end = |out: Vec3| Round {
            center: out * (most(&|c| c | out) + along),
            normal: -out,
            radius: 0.0,
        };
        let (radius, ends) =
            (most(&|c| rejection(c, axis).norm()) + aside, [end(-axis), end(axis)]);
        Self { origin, axis, radius, slope: 0.0, margin: 0.0, steep: f64::INFINITY, pad: 0.0, ends }
    }

    /// The shell of the tube through these closely spaced circles, if it is like enough to a cone,
    /// and its box.
    pub fn shell(circles: &[Round]) -> Option<(Self, Bounds)> {
        let [first, middle, last] = [0, circles.len() / 2, circles.len() - 1].map(|k| circles[k]);
        let length = (last.center - first.center).norm();
        let axis = unit(last.center - first.center)?;
        let origin = (first.center + last.center) * 0.25 + middle.center * 0.5;
        let radius = (first.radius + last.radius) * 0.25 + middle.radius * 0.5;
        let slope = (last.radius - first.radius) / length;
        let forward = (middle.normal | axis).signum();

        let (mut margin, mut stray, mut thinnest, mut thickest) = (0.0, 0.0, f64::INFINITY, 0.0);
        for circle in circles {
            let (offset, cosine) = (circle.center - origin, (circle.normal | axis) * forward);
            let (aside, tilt) =
                (rejection(offset, axis).norm(), rejection(circle.normal, axis).norm());
            let cone = radius + slope * (offset | axis);
            let tilted = circle.radius * (1.0 - cosine + slope.abs() * tilt);
            margin = f64::max(margin, (circle.radius - cone).abs() + aside + tilted);
            stray = f64::max(stray, tilt / cosine.max(0.0) + aside / circle.radius);
            (thinnest, thickest) = (cone.min(thinnest), cone.max(thickest));
        }
        let mut lean = 0.0;
        for pair in circles.windows(2) {
            let (a, b) = (pair[0], pair[1]);
            let (step, normal) = (b.center - a.center, unit(a.normal + b.normal)? * forward);
            let (advance, swing) =
                (step | normal, (b.normal - a.normal).norm() * a.radius.max(b.radius));
            // The inside of the bend is the slowest part of the circle, and must still advance.
            let slowest = Some(advance - BETWEEN_SAMPLES * swing).filter(|speed| *speed > 0.0)?;
            let outward = (b.radius - a.radius - slope * advance).abs() + slope.abs() * swing;
            lean = f64::max(lean, (rejection(step, normal).norm() + outward) / slowest);
        }
        let margin = BETWEEN_SAMPLES * margin + 1e-4 * radius + 1e-7 * length;
        let stray = BETWEEN_SAMPLES * (stray + lean) + 0.01;
        if !(slope.abs() < 0.6 && stray < 0.4 && margin < 0.25 * thinnest) {
            return None;
        }
        let widest = thickest * (1.0 + slope.abs() * stray);
        let steep = (stray * widest).powi(2) * (1.0 + slope * slope);
        let end = |circle: Round, inward: f64| Round {
            center: circle.center - origin,
            normal: circle.normal * (forward * inward),
            ..circle
        };
        let ends = [end(first, 1.0), end(last, -1.0)];
        let [a, b] =
            [first, last].map(|c| Bounds::of_circle(c.center, c.normal, c.radius, 2.5 * margin));
        Some((Self { origin, axis, radius, slope, margin, steep, pad: 0.0, ends }, a.union(b)))
    }

    /// Roughly the share of hits that a shell leaves to the search.
    pub fn unsure_share(&self) -> f64 {
        2.0 * self.margin / self.radius + self.steep / (self.radius * self.radius)
    }

    /// The hull in the world, given the frame that it was made in.
    pub fn placed(self, frame: Frame) -> Self {
        let (origin, unit) = (frame.origin + self.origin * frame.unit, frame.unit);
        let size = ((self.ends[1].center - self.ends[0].center).norm() + self.radius) * unit;
        let pad = 2e-9 * size + 8.0 * f64::EPSILON * origin.norm();
        let scaled =
            |end: Round| Round { center: end.center * unit, radius: end.radius * unit, ..end };
        Self {
            origin,
            radius: self.radius * unit,
            margin: self.margin * unit + pad + 1e-7 * size,
            steep: self.steep * unit * unit,
            pad,
            ends: self.ends.map(scaled),
            ..self
        }
    }

    /// A hull that rejects nothing.
    pub fn everything() -> Self {
        let axis = Vec3::from_array([1.0, 0.0, 0.0]);
        let end = Round { center: Vec3::zero(), normal: Vec3::zero(), radius: 0.0 };
        // A cone this steep is never tested, and these planes never cut.
        let (slope, steep) = (f64::INFINITY, f64::INFINITY);
        Self {
            origin: end.center,
            axis,
            radius: 0.0,
            slope,
            margin: 0.0,
            steep,
            pad: 1.0,
            ends: [end; 2],
        }
    }

    /// For the ray through `o`, as seen from the origin, along `d`.
    #[inline(always)]
    fn cones<T: Scalar>(&self, o: EuclideanVector<T>, d: EuclideanVector<T>, pad: T) -> Cones<T> {
        let (axis, slope) = (self.axis.cast::<T>(), T::from_f64(self.slope));
        let (oz, dz) = (o | axis, d | axis);
        let (radius, growth) = (T::from_f64(self.radius) + slope * oz, slope * dz);
        let a = T::one() - dz * dz - growth * growth;
        let (b, c) = ((o | d) - oz * dz, o.norm_squared() - oz * oz);
        let margin = T::from_f64(self.margin);
        let (wide, narrow) = (radius + margin + pad, radius - margin - pad);
        let (outer, inner) = (b - wide * growth, b - narrow * growth);
        Cones {
            a,
            outer: (outer, outer * outer - a * (c - wide * wide)),
            inner: (inner, inner * inner - a * (c - narrow * narrow)),
        }
    }

    #[inline(always)]
    pub fn judge(&self, ray: &Ray) -> Verdict {
        let (o, shift) = ray.passing(self.origin);
        let (d, pad) = (ray.direction, self.pad + 8.0 * f64::EPSILON * shift.abs());

        let Cones { a, outer, inner } = self.cones(o, d, pad);
        let is_across = a > ACROSS;
        if is_across && outer.1 < 0.0 {
            return Verdict::Miss;
        }

        // Where the ray lies between the planes, each with the plane that decides it.
        let heights = self.ends.map(|end| ((o - end.center) | end.normal, d | end.normal));
        // Most rays that miss are beyond one plane all the way through the cone.
        let is_beyond = |(height, rate): (f64, f64)| {
            let middle = (height + pad) * a - outer.0 * rate;
            middle < 0.0 && middle * middle > outer.1 * rate * rate
        };
        if is_across && (is_beyond(heights[0]) || is_beyond(heights[1])) {
            return Verdict::Miss;
        }
        let (mut low, mut high) = ((f64::NEG_INFINITY, 0), (f64::INFINITY, 0));
        for (end, (height, rate)) in heights.into_iter().enumerate() {
            let s = -(height + pad) / rate;
            if rate > 0.0 && s > low.0 {
                low = (s, end);
            } else if rate < 0.0 && s < high.0 {
                high = (s, end);
            } else if rate == 0.0 && height + pad < 0.0 {
                return Verdict::Miss;
            }
        }
        let is_out = |from: f64, to: f64| {
            let (from, to) = (from.max(low.0), to.min(high.0));
            from > to || shift + to < ray.near || shift + from > ray.far
        };
        if !is_across {
            return if is_out(low.0, high.0) { Verdict::Miss } else { Verdict::Unsure };
        }
        let recip = a.recip();
        let roots =
            |(b, square): (f64, f64)| [(-b - square.sqrt()) * recip, (-b + square.sqrt()) * recip];
        let outer = roots(outer);
        if is_out(outer[0], outer[1]) {
            return Verdict::Miss;
        }
        if inner.1 <= self.steep {
            return Verdict::Unsure;
        }
        let inner = roots(inner);
        if !(outer[0] <= inner[0] && inner[1] <= outer[1]) {
            return Verdict::Unsure;
        }

        // In the plane of an end, that end's circle tells inside from outside exactly.
        let is_inside = |(s, end): (f64, usize)| {
            let Round { center, radius, .. } = self.ends[end];
            let excess = (o + d * s - center).norm_squared() - radius * radius;
            (excess.abs() > radius * (0.01 * self.margin + 8.0 * pad)).then_some(excess < 0.0)
        };
        let mut crossings = [None; 2];
        for (leaves, [from, to]) in [(false, [outer[0], inner[0]]), (true, [inner[1], outer[1]])] {
            if is_out(from, to) {
                continue;
            }
            let before = if low.0 > from { is_inside(low) } else { Some(leaves) };
            let after = if high.0 < to { is_inside(high) } else { Some(!leaves) };
            let (Some(before), Some(after)) = (before, after) else { return Verdict::Unsure };
            if before != after {
                let range = [from.max(low.0), to.min(high.0)];
                let s = ((from + to) * 0.5).max(range[0]).min(range[1]);
                let [behind, ahead] = heights.map(|(height, rate)| height + rate * s);
                crossings[usize::from(leaves)] = Some(Crossing {
                    range: range.map(|s| shift + s),
                    distance: shift + s,
                    share: behind / (behind + ahead),
                    radius: self.radius,
                    length: behind + ahead,
                });
            }
        }
        Verdict::Crossings(crossings)
    }
}

/// Drops most of the rays that [`Hull::judge`] would find to miss.
impl Filter for Hull {
    #[inline(always)]
    fn passes<L: Lanes<f64>>(&self, rays: &Rays) -> L::Mask {
        let (offset, d) =
            (vectors::<L>(&rays.origin) - self.origin.cast::<L>(), vectors::<L>(&rays.direction));
        let shift = -(offset | d);
        let o = offset + d * shift;
        let pad = L::splat(self.pad).add_mul(L::splat(8.0 * f64::EPSILON), shift.abs());
        let Cones { a, outer: (b, square), .. } = self.cones(o, d, pad);
        let (root, recip) = (square.max(L::zero()).sqrt(), L::one() / a);
        let from = ((-b - root) * recip).max(L::load(&rays.near) - shift - pad);
        let to = ((root - b) * recip).min(L::load(&rays.far) - shift + pad);
        let mut misses = square.less_than(L::zero()) | to.less_than(from);
        for end in &self.ends {
            let normal = end.normal.cast::<L>();
            let (height, rate) = ((o - end.center.cast::<L>()) | normal, d | normal);
            misses =
                misses | height.add_mul(rate, from).max(height.add_mul(rate, to)).less_than(-pad);
        }
        !(misses & L::splat(ACROSS).less_than(a))
    }
}
