//! Finds circular arcs in a path.

use bladesmith_cga::plain::Object;

use super::Found;
use crate::feature::Vector;
use crate::scene::median;

const FEWEST_SEGMENTS: usize = 5;

/// The cosine of 39.5 degrees: a decagon is a circle, and a nonagon is not.
const GENTLE: f64 = 0.771_624_583_387_720_1;

/// How far a vertex may be from its circle, in radii.
const ROUNDNESS: f64 = 2e-3;

/// The longest segment, in radii and in median segments.
const LONGEST_CHORD: [f64; 2] = [0.7, 4.0];

/// The shortest arc, in radii.
const SHORTEST_ARC: f64 = 1.4;

/// The smallest radius, in sizes of the mesh.
const SMALLEST_RADIUS: f64 = 3e-3;

/// Whether a path turns little enough at `b` to be on an arc.
pub(super) fn is_gentle([a, b, c]: [Vector; 3]) -> bool {
    ((b - a) | (c - b)) > GENTLE * (b - a).norm() * (c - b).norm()
}

/// The number of segments in the arc that `path` starts with, if it has one, and its circle if that
/// is large enough to keep.
pub(super) fn leading_arc(path: &[Vector], precision: f64) -> Option<(usize, Option<Found>)> {
    let fit = |segments: usize| Arc::through(path.get(..=segments)?, precision);
    let (mut segments, mut arc) = (FEWEST_SEGMENTS, fit(FEWEST_SEGMENTS)?);
    // Strides that double and then halve keep a finely divided circle from taking quadratic time.
    let (mut stride, mut is_growing) = (4, true);
    while stride > 0 {
        match fit(segments + stride) {
            Some(longer) => (segments, arc) = (segments + stride, longer),
            None => is_growing = false,
        }
        stride = if is_growing { stride * 2 } else { stride / 2 };
    }
    if arc.length < SHORTEST_ARC * arc.radius {
        // The start of an arc that is too short is not tried again at every vertex of a fine curve.
        return (segments > 64).then_some((segments / 8, None));
    }
    // A vertex of the next curve can lie within the tolerance, and would bias an exact circle.
    for (start, end) in [(0, segments - 1), (1, segments), (1, segments - 1)] {
        let is_long_enough = end - start >= FEWEST_SEGMENTS && arc.error > precision;
        let inner = is_long_enough.then(|| Arc::through(&path[start..=end], precision)).flatten();
        if let Some(inner) = inner.filter(|inner| inner.error < arc.error / 10.0) {
            arc = inner;
        }
    }
    let circle = Object::circle(arc.center.to_array(), arc.normal.to_array(), arc.radius);
    Some((
        segments,
        Found::new(circle, arc.center, arc.length).filter(|_| arc.radius > SMALLEST_RADIUS),
    ))
}

struct Arc {
    center: Vector,
    normal: Vector,
    radius: f64,
    length: f64,
    /// The distance of the furthest vertex.
    error: f64,
}

impl Arc {
    /// The least-squares circle, if the path follows it closely and evenly.
    fn through(path: &[Vector], precision: f64) -> Option<Self> {
        if !path.windows(3).all(|corner| is_gentle([corner[0], corner[1], corner[2]])) {
            return None;
        }
        let count = path.len() as f64;
        let mean = path.iter().fold(Vector::zero(), |sum, &point| sum + point) / count;
        let fan = |sum: Vector, ends: &[Vector]| sum + (ends[0] - path[0]).cross(ends[1] - path[0]);
        let normal = path.windows(2).fold(Vector::zero(), fan).normalize().ok()?;
        let u = normal.perpendicular();
        let v = normal.cross(u);

        // About the mean, |p|² = 2 p·c + k is linear in the centre c, and k is the mean of |p|².
        let [mut xx, mut xy, mut yy, mut xs, mut ys] = [0.0; 5];
        for &point in path {
            let (x, y) = ((point - mean) | u, (point - mean) | v);
            let square = x * x + y * y;
            (xx, xy, yy, xs, ys) =
                (xx + x * x, xy + x * y, yy + y * y, xs + x * square, ys + y * square);
        }
        let offset =
            (u * (xs * yy - ys * xy) + v * (ys * xx - xs * xy)) / (2.0 * (xx * yy - xy * xy));
        let (center, radius) = (mean + offset, (offset.norm_squared() + (xx + yy) / count).sqrt());

        let off_circle = |&point: &Vector| {
            let spoke = point - center;
            ((spoke ^ normal).norm() - radius).powi(2) + (spoke | normal).powi(2)
        };
        let error = path.iter().map(off_circle).fold(0.0, f64::max).sqrt();
        let mut chords: Vec<_> = path.windows(2).map(|ends| (ends[1] - ends[0]).norm()).collect();
        let (length, longest) = (chords.iter().sum(), chords.iter().copied().fold(0.0, f64::max));
        let is_arc = radius.is_finite()
            && error <= (ROUNDNESS * radius).max(precision)
            && longest <= (LONGEST_CHORD[0] * radius).min(LONGEST_CHORD[1] * median(&mut chords));
        is_arc.then_some(Self { center, normal, radius, length, error })
    }
}
