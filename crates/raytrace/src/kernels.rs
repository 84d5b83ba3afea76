//! The fused formulas. A point pair and the dual of a circle are both bivectors, so they share
//! most of them. `gamma` is the sign of a real one's square: 1 for pairs and -1 for circles.

use crate::{Vec3, vec3};

bladesmith_macros::kernels! {
    [bladesmith_cga] cga;

    /// `v` reflected in the plane with the unit normal `n`.
    pub(crate) fn mirrored(v: EuclideanVector, n: EuclideanVector) -> EuclideanVector {
        -(n * v * n).grade::<1>()
    }

    /// The dual of the line through `o` along `d`.
    pub(crate) fn dual_line(o: EuclideanVector, d: EuclideanVector) -> Screw {
        ((o + eo) ^ d ^ ei).dual()
    }

    /// The square of a unit line's meet with a sphere about the origin: that of half the chord.
    pub(crate) fn half_chord_squared(o: EuclideanVector, d: EuclideanVector, radius_squared: Scalar) -> Scalar {
        let pair = ((o + eo) ^ d ^ ei) & (eo - radius_squared / 2 * ei).undual();
        pair | pair
    }

    /// How far along the unit `d` a ray from the origin meets a plane.
    pub(crate) fn distance_to_plane(d: EuclideanVector, normal: EuclideanVector, offset: Scalar) -> Scalar {
        let point = (eo ^ d ^ ei) & (normal + offset * ei).undual();
        -(point | (eo ^ d)) / point.eoi()
    }

    /// Which way round the edge from `a` to `b` passes the line through the origin along `d`.
    pub(crate) fn side_of_edge(a: EuclideanVector, b: EuclideanVector, d: EuclideanVector) -> Scalar {
        ((a + eo) ^ (b + eo) ^ (eo ^ d ^ ei)).e123oi()
    }

    /// A sphere cut by a plane through its centre: a dual circle, or a pair if `square` is negated.
    /// It is the unit blade times the radius.
    pub(crate) fn round(center: EuclideanVector, normal: EuclideanVector, square: Scalar) -> Bivector {
        (center + eo + ((center | center) - square) / 2 * ei) ^ (normal + (center | normal) * ei)
    }

    /// The derivative of [`round`].
    pub(crate) fn round_rate(
        center: EuclideanVector, normal: EuclideanVector, square: Scalar,
        velocity: EuclideanVector, turning: EuclideanVector, growth: Scalar
    ) -> Bivector {
        let sphere = center + eo + ((center | center) - square) / 2 * ei;
        let sphere_rate = velocity + ((center | velocity) - growth / 2) * ei;
        let plane_rate = turning + ((velocity | normal) + (center | turning)) * ei;
        (sphere_rate ^ (normal + (center | normal) * ei)) + (sphere ^ plane_rate)
    }

    /// The algebra's kernel of this name, for Rust to call: a round's direction, at its weight.
    pub(crate) fn heading(k: Bivector) -> EuclideanVector {
        heading(k)
    }

    /// Likewise: for `a = b`, a round's centre times the square of its [`heading`].
    pub(crate) fn weighted_center(a: Bivector, b: Bivector) -> EuclideanVector {
        weighted_center(a, b)
    }

    /// `k` as seen from the position `x`.
    pub(crate) fn about(k: Bivector, x: EuclideanVector) -> Bivector {
        let shift = x * ei / 2;
        k + 2 * shift.commutator(k + shift.commutator(k))
    }

    /// `k` with every length multiplied by `factor`.
    pub(crate) fn dilated(k: Bivector, factor: Scalar) -> Bivector {
        let far = k.part::<Direction>();
        let level = k.part::<EuclideanBivector>() + k.eoi() * eoi;
        (k - far - level) + factor * level + (factor * factor) * far
    }

    /// The real one of the two commuting blades that add up to `k`. The thesis' projection is this
    /// made unit; unlike that, it stays smooth where the radius falls to zero.
    pub(crate) fn blade_of(k: Bivector, gamma: Scalar) -> Bivector {
        let s = k | k;
        let q = k ^ k;
        let d = (s * s - (q | q)).max(0).sqrt();
        let half = (2 * d).recip();
        ((d + gamma * s) * half) * k - ((gamma * half) * q | k)
    }

    /// A positive multiple of [`blade_of`], and the derivative of that.
    pub(crate) fn blade_and_rate(k: Bivector, rate: Bivector, gamma: Scalar) -> (Bivector, Bivector) {
        let s = k | k;
        let q = k ^ k;
        let s_rate = 2 * (k | rate);
        let q_rate = 2 * (k ^ rate);
        let d = (s * s - (q | q)).max(0).sqrt();
        let sigma = d + gamma * s;
        let sigma_rate = (s * s_rate - (q | q_rate)) / d + gamma * s_rate;
        (sigma * k - (gamma * q | k), sigma_rate * k + sigma * rate - (gamma * q_rate | k) - (gamma * q | rate))
    }

    /// For `x` on the dual circle `k`: a residual that is zero there, its derivatives along `d` and
    /// along `rate`, and the circle's tangent. The second derivative is the surface's normal.
    pub(crate) fn circle_residual(k: Bivector, rate: Bivector, x: EuclideanVector, d: EuclideanVector)
        -> (EuclideanVector, EuclideanVector, EuclideanVector, EuclideanVector)
    {
        let here = about(k, x);
        (
            (here | eo).part::<EuclideanVector>(),
            ((d * ei).commutator(here) | eo).part::<EuclideanVector>(),
            (about(rate, x) | eo).part::<EuclideanVector>(),
            here.part::<EuclideanBivector>() * e123,
        )
    }

    /// The same for `x` on the line through the pair `k`.
    pub(crate) fn pair_residual(k: Bivector, rate: Bivector, x: EuclideanVector, d: EuclideanVector)
        -> (EuclideanVector, EuclideanVector, EuclideanVector, EuclideanVector)
    {
        let here = about(k, x);
        (
            here.part::<EuclideanBivector>() * e123,
            (d * ei).commutator(here).part::<EuclideanBivector>() * e123,
            about(rate, x).part::<EuclideanBivector>() * e123,
            heading(here),
        )
    }

    /// Newton's step in the two variables of a residual, within the plane normal to `tangent`.
    pub(crate) fn newton_step(
        residual: EuclideanVector, by_s: EuclideanVector, by_t: EuclideanVector, tangent: EuclideanVector
    ) -> (Scalar, Scalar) {
        let across_t = tangent ^ by_t;
        let scale = (across_t ^ by_s).e123().recip();
        (-(across_t ^ residual).e123() * scale, (tangent ^ by_s ^ residual).e123() * scale)
    }

    /// For `x` on the line through the pair `k`: positive between its ends and negative outside.
    pub(crate) fn between_ends(k: Bivector, x: EuclideanVector) -> Scalar {
        heading(k) | (about(k, x) | eo).part::<EuclideanVector>()
    }

    /// For the ray from `x` along `d` and the dual circle `k`: the nearest step to the sphere that
    /// has the circle as its equator, and a multiple of the height there above the circle's plane.
    pub(crate) fn step_and_height(k: Bivector, x: EuclideanVector, d: EuclideanVector) -> (Scalar, Scalar) {
        let here = about(k, x);
        let plane = here | ei;
        let sphere = here | plane;
        let b = sphere | d;
        let c = 2 * sphere.ei();
        let root = (b * b - sphere.eo() * c).sqrt();
        let step = c / if b < 0 { b - root } else { b + root };
        (step, plane | (eo + step * d))
    }

    /// The dual sphere that has the dual circle `k` as its equator, seen from `x`.
    pub(crate) fn sphere_about(k: Bivector, x: EuclideanVector) -> Vector {
        let here = about(k, x);
        here | (here | ei)
    }
}

/// The unit vector along `v`, if it has one.
#[inline]
pub(crate) fn unit(v: Vec3) -> Option<Vec3> {
    let square = v.norm_squared();
    if (1e-280..1e280).contains(&square) {
        return Some(v * square.sqrt().recip());
    }
    v.direction().ok().map(vec3)
}

/// The part of `v` at right angles to the unit vector `axis`.
#[inline(always)]
pub(crate) fn rejection(v: Vec3, axis: Vec3) -> Vec3 {
    v - axis * (v | axis)
}

/// A vector at right angles to the unit vector `axis`, turned about that.
#[inline]
pub(crate) fn turned(spoke: Vec3, axis: Vec3, angle: f64) -> Vec3 {
    let (sin, cos) = angle.sin_cos();
    spoke * cos + axis.cross(spoke) * sin
}
