//! Tubes of a given thickness along a path.

use bladesmith_cga::Bivector;

use crate::error::{OUT_OF_RANGE, in_range, require_each, require_one_each};
use crate::kernels::{rejection, round_rate, unit};
use crate::simple::{Ball, Round};
use crate::surface::{Frame, Segment, Sweep};
use crate::{Error, Surface, Vec3, limits, vec3};

/// The share of the radius by which a segment may stray from its guide.
const TOLERANCE: f64 = 0.01;
const DEEPEST: u32 = 10;
/// Where the path turns by more than about 150 degrees, the tube has a corner.
const LEAST_TURN_COSINE: f64 = -0.87;

/// A smooth tube through points, with a radius at each: a streamline, a wire or a dendrite.
///
/// Spheres close its ends. If the last point and radius repeat the first, it is a smooth loop.
///
/// ```
/// use bladesmith::raytrace::Tube;
///
/// let tube = Tube::new(&[[0.0, 0.0, 0.0], [0.0, 0.0, 50.0], [0.0, 0.0, 51.0]], &[2.0; 3])?;
/// let middle = tube.surface().at(0.5).unwrap();
/// assert!((middle.radius().unwrap() - 2.0).abs() < 1e-12);
/// # Ok::<(), bladesmith::raytrace::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Tube {
    /// Two or more, with no two in a row at one place, each with its index as it was given.
    nodes: Vec<(usize, Ball)>,
    has_caps: bool,
}

impl Tube {
    /// The tube through `points`, whose parameter at each is that point's index. Repeated points
    /// count once, and a radius under [`limits::THINNESS`] of an edge beside it is raised to that.
    ///
    /// # Errors
    /// There is not one radius above zero for each point, a number is not finite or is over
    /// [`limits::COORDINATE`], or there are not two different points.
    pub fn new(points: &[[f64; 3]], radii: &[f64]) -> Result<Self, Error> {
        require_one_each("radius for each point", points.len(), radii.len())?;
        require_each(points, |point| in_range(point), "point", OUT_OF_RANGE)?;
        require_each(
            radii,
            |r| *r > 0.0 && in_range(&[*r]),
            "radius",
            "is not above zero, or is over 1e100",
        )?;
        let balls = points.iter().zip(radii).map(|(&p, &radius)| Ball { center: vec3(p), radius });
        let few =
            Error::OutOfRange { name: "a tube's path", expected: "two different points or more" };
        Self::through(balls).ok_or(few)
    }

    pub(crate) fn through(balls: impl IntoIterator<Item = Ball>) -> Option<Self> {
        let mut nodes: Vec<(usize, Ball)> = balls.into_iter().enumerate().collect();
        nodes.dedup_by(|(_, next), (_, kept)| {
            let is_repeat =
                (next.center - kept.center).norm() <= 1e-6 * next.radius.max(kept.radius);
            if is_repeat {
                kept.radius = kept.radius.max(next.radius);
            }
            is_repeat
        });
        let is_loop = nodes.first().map(|node| node.1) == nodes.last().map(|node| node.1);
        for edge in 1..nodes.len() {
            let least = limits::THINNESS * (nodes[edge].1.center - nodes[edge - 1].1.center).norm();
            let ends = &mut nodes[edge - 1..=edge];
            ends.iter_mut().for_each(|(_, ball)| ball.radius = ball.radius.max(least));
        }
        if let (true, [(_, first), .., (_, last)]) = (is_loop, &mut nodes[..]) {
            first.radius = first.radius.max(last.radius);
            last.radius = first.radius;
        }
        (nodes.len() > 1).then_some(Self { nodes, has_caps: true })
    }

    /// The same tube with open ends.
    #[must_use]
    pub fn without_caps(self) -> Self {
        Self { has_caps: false, ..self }
    }

    /// Its wall: an evolved surface that keeps within about 1% of the radius of a smooth guide.
    pub fn surface(&self) -> Surface {
        let mut segments = Vec::with_capacity(self.nodes.len());
        for edge in 0..self.nodes.len() - 1 {
            let (direction, length, slope) = self.edge(edge);
            let [from, to] =
                [edge, edge + 1].map(|node| self.joint(node).unwrap_or((direction, slope)));
            let [(start, a), (end, b)] = [self.nodes[edge], self.nodes[edge + 1]];
            let guide = Guide {
                origin: a.center,
                centers: [Vec3::zero(), from.0 * length, to.0 * length, b.center - a.center],
                radii: [a.radius, from.1 * length, to.1 * length, b.radius],
                range: [start as f64, end as f64],
            };
            guide.follow([0.0, 1.0], 0, &mut segments);
        }
        Surface { segments }
    }

    pub(crate) fn balls(&self) -> impl Iterator<Item = Ball> {
        self.nodes.iter().map(|node| node.1)
    }

    /// The spheres that close its ends and corners, each with its parameter.
    pub(crate) fn caps(&self) -> impl Iterator<Item = (usize, Ball)> {
        let is_end = |node| !self.is_loop() && (node == 0 || node == self.nodes.len() - 1);
        let is_open =
            move |&node: &usize| self.joint(node).is_none() && (self.has_caps || !is_end(node));
        (0..self.nodes.len()).filter(is_open).map(|node| self.nodes[node])
    }

    fn is_loop(&self) -> bool {
        self.nodes[0].1 == self.nodes[self.nodes.len() - 1].1
    }

    /// An edge's direction and length, and the slope of the radius along it.
    fn edge(&self, edge: usize) -> (Vec3, f64, f64) {
        let (a, b) = (self.nodes[edge].1, self.nodes[edge + 1].1);
        let length = (b.center - a.center).norm();
        ((b.center - a.center) / length, length, (b.radius - a.radius) / length)
    }

    /// The direction and the slope of the radius that the edges at a node share, if they do.
    fn joint(&self, node: usize) -> Option<(Vec3, f64)> {
        let edges = self.nodes.len() - 1;
        if node.is_multiple_of(edges) && !self.is_loop() {
            return None;
        }
        let (a, b) = (self.edge((node + edges - 1) % edges), self.edge(node % edges));
        // The harmonic mean keeps the radius between those of the nodes.
        let slope = if a.2 * b.2 > 0.0 { 2.0 * a.2 * b.2 / (a.2 + b.2) } else { 0.0 };
        Some((unit(a.0 + b.0).filter(|_| a.0 | b.0 > LEAST_TURN_COSINE)?, slope))
    }
}

/// The centre line and the radius of one edge, as the start, both derivatives and the end of
/// Hermite cubics.
struct Guide {
    origin: Vec3,
    centers: [Vec3; 4],
    radii: [f64; 4],
    range: [f64; 2],
}

/// A Hermite cubic's value and first two derivatives.
fn hermite<X>([start, leaving, arriving, end]: [X; 4], u: f64) -> [X; 3]
where
    X: Copy
        + std::ops::Add<Output = X>
        + std::ops::Sub<Output = X>
        + std::ops::Mul<f64, Output = X>,
{
    // As departures from the chord, these vanish exactly on a straight, even edge.
    let chord = end - start;
    let (a, b, rest) = (leaving - chord, arriving - chord, 1.0 - u);
    [
        start * rest + end * u + (a * rest - b * u) * (u * rest),
        chord + a * (rest * (1.0 - 3.0 * u)) + b * (u * (3.0 * u - 2.0)),
        a * (6.0 * u - 4.0) + b * (6.0 * u - 2.0),
    ]
}

impl Guide {
    /// The circle at `u`, from the guide's origin.
    fn circle(&self, u: f64) -> Round {
        let [center, velocity, _] = hermite(self.centers, u);
        Round { center, normal: velocity / velocity.norm(), radius: hermite(self.radii, u)[0] }
    }

    /// The blade at `u` and its derivative.
    fn blade(&self, u: f64, frame: Frame) -> (Bivector<f64>, Bivector<f64>) {
        let ([_, velocity, bend], circle) = (hermite(self.centers, u), frame.local(self.circle(u)));
        let Round { center, normal, radius } = circle;
        let turning = rejection(bend, normal) / velocity.norm();
        let growth = 2.0 * radius * hermite(self.radii, u)[1] / frame.unit;
        let rate =
            round_rate(center, normal, radius * radius, velocity / frame.unit, turning, growth);
        (Sweep::Circles.blade(circle), rate)
    }

    fn follow(&self, [start, end]: [f64; 2], depth: u32, segments: &mut Vec<Segment>) {
        let near = Frame::between(self.circle(start), self.circle(end));
        // The origin is rounded first, so that neighbours meet exactly far from the world's.
        let world = Frame { origin: self.origin + near.origin, ..near };
        let frame = Frame { origin: world.origin - self.origin, ..near };
        let ((a, leaving), (b, arriving)) = (self.blade(start, frame), self.blade(end, frame));
        let width = end - start;
        let controls = [a, a + leaving * (width / 3.0), b - arriving * (width / 3.0), b];
        let range = [start, end].map(|u| self.range[0] + u * (self.range[1] - self.range[0]));
        let segment = Segment::new(Sweep::Circles, &controls, world, range);
        let follows = |share: f64| {
            let wanted = frame.local(self.circle(start + share * width));
            segment.curve.round_at(share).is_some_and(|found| {
                let aside = rejection(found.center - wanted.center, wanted.normal).norm();
                let error = (aside + (found.radius - wanted.radius).abs()) / wanted.radius;
                error + (found.normal - wanted.normal).norm() < TOLERANCE
            })
        };
        if depth == DEEPEST || [0.5, 0.25, 0.75].into_iter().all(follows) {
            segments.push(segment);
        } else {
            self.follow([start, start + width / 2.0], depth + 1, segments);
            self.follow([start + width / 2.0, end], depth + 1, segments);
        }
    }
}
