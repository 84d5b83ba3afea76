//! Finds circular arcs in a path.

use bladesmith_cga::plain::Object;

use super::Found;
use crate::feature::Vector;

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

/// A chain of vertices, with what every arc along it asks for.
pub(super) struct Path<'a> {
    vertices: &'a [Vector],
    /// The length of each segment.
    chords: Vec<f64>,
    /// For each segment, the next vertex that is a corner or the end.
    corners: Vec<usize>,
    precision: f64,
}

impl<'a> Path<'a> {
    pub fn new(vertices: &'a [Vector], precision: f64) -> Self {
        let chords: Vec<_> = vertices.windows(2).map(|ends| (ends[1] - ends[0]).norm()).collect();
        let mut corners = vec![chords.len(); chords.len()];
        for (k, three) in vertices.windows(3).enumerate().rev() {
            let goes_on = is_gentle([three[0], three[1], three[2]]);
            corners[k] = if goes_on { corners[k + 1] } else { k + 1 };
        }
        Self { vertices, chords, corners, precision }
    }

    /// The number of segments in the arc that starts at vertex `first`, if it has one, and its circle if that
    /// is large enough to keep.
    pub fn arc_from(&self, first: usize) -> Option<(usize, Option<Found>)> {
        let fit = |segments: usize| self.arc(first, first + segments);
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
            let is_long_enough = end - start >= FEWEST_SEGMENTS && arc.error > self.precision;
            let inner = is_long_enough.then(|| self.arc(first + start, first + end)).flatten();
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

    fn arc(&self, start: usize, end: usize) -> Option<Arc> {
        let is_smooth = end <= self.corners[start];
        let (vertices, chords) = (self.vertices.get(start..=end)?, &self.chords[start..end]);
        is_smooth.then(|| Arc::through(vertices, chords, self.precision))?
    }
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
    fn through(path: &[Vector], chords: &[f64], precision: f64) -> Option<Self> {
        let (length, longest) = (chords.iter().sum(), chords.iter().copied().fold(0.0, f64::max));
        let short = chords.iter().filter(|&&chord| LONGEST_CHORD[1] * chord < longest).count();
        // Then the median is one of them.
        if short > chords.len() / 2 {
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
        let is_arc = radius.is_finite()
            && error <= (ROUNDNESS * radius).max(precision)
            && longest <= LONGEST_CHORD[0] * radius;
        is_arc.then_some(Self { center, normal, radius, length, error })
    }
}
