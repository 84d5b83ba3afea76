//! Lists the reference objects that stand to each other as those of a base do.

use bladesmith_cga::plain::Kind;
use rand::{Rng, RngExt};

use crate::feature::{CLASSES, Feature, Gates};

/// Lines that cross more steeply than this have a well-defined common perpendicular.
const SKEW: f64 = 0.3;

/// The search for one base's images gives up after this many comparisons.
const MOST_WORK: usize = 30_000_000;

/// How the distance between two objects is measured. The base's pair chooses for both sides, since
/// the distance between lines jumps as they become parallel.
#[derive(Clone, Copy)]
enum Gap {
    FromFirst,
    FromSecond,
    Skew,
    None,
}

impl Gap {
    #[inline(always)]
    fn between(self, a: &Feature, b: &Feature) -> f64 {
        let offset = b.anchor - a.anchor;
        match self {
            Self::FromFirst => a.across(offset).norm(),
            Self::FromSecond => b.across(offset).norm(),
            Self::Skew => {
                let normal = a.axis.cross(b.axis);
                (normal | offset).abs() / normal.norm()
            }
            Self::None => 0.0,
        }
    }
}

/// What no motion changes about a pair, as ranges for another pair to fall in.
#[derive(Clone, Copy)]
struct Relation {
    cosines: [f64; 2],
    gap: Gap,
    length: f64,
    tolerance: f64,
}

impl Relation {
    fn new(a: &Feature, b: &Feature, gates: Gates) -> Self {
        let (sine, cosine) = ((a.axis ^ b.axis).norm(), (a.axis | b.axis).abs());
        let angle = sine.atan2(cosine);
        let gap = match (a.kind, b.kind) {
            _ if a.has_center() => Gap::FromSecond,
            _ if b.has_center() => Gap::FromFirst,
            (Kind::Line, Kind::Line) | (Kind::Plane, Kind::Plane) if angle < gates.angle => {
                Gap::FromFirst
            }
            (Kind::Line, Kind::Line) if angle > SKEW => Gap::Skew,
            (Kind::Plane, Kind::Line) if cosine < gates.angle => Gap::FromFirst,
            (Kind::Line, Kind::Plane) if cosine < gates.angle => Gap::FromSecond,
            _ => Gap::None,
        };
        let most = if angle < gates.angle { 2.0 } else { (angle - gates.angle).cos() };
        let has_angle = a.has_axis() && b.has_axis();
        Self {
            cosines: if has_angle { [(angle + gates.angle).cos(), most] } else { [-1.0, 2.0] },
            gap,
            length: gap.between(a, b),
            tolerance: gates.distance / if matches!(gap, Gap::Skew) { sine } else { 1.0 },
        }
    }

    #[inline(always)]
    fn holds(&self, a: &Feature, b: &Feature) -> bool {
        (self.cosines[0]..=self.cosines[1]).contains(&(a.axis | b.axis).abs())
            && (self.gap.between(a, b) - self.length).abs() < self.tolerance
            && !std::ptr::eq(a, b)
    }
}

/// For each image, the place of each object's partner within its class.
#[derive(Default)]
pub(super) struct Images {
    found: Vec<[usize; 3]>,
    work: usize,
}

impl Images {
    pub fn iter(&self) -> impl Iterator<Item = &[usize; 3]> {
        self.found.iter()
    }

    /// How many comparisons the last search made.
    pub fn work(&self) -> usize {
        self.work
    }

    /// Lists the images of a base of one to three objects, and says whether it got to the end
    /// before passing `limit`.
    pub fn find(
        &mut self,
        base: &[Feature],
        by_class: &[Vec<Feature>; CLASSES],
        gates: Gates,
        limit: usize,
        random: &mut impl Rng,
    ) -> bool {
        self.found.clear();
        let peers = |object: &Feature| -> Vec<(usize, &Feature)> {
            let class = by_class[usize::from(object.class)].iter().enumerate();
            class.filter(|(_, peer)| (peer.radius - object.radius).abs() < gates.distance).collect()
        };
        let mut peers: Vec<_> = base.iter().map(peers).collect();
        self.work = base.iter().map(|object| by_class[usize::from(object.class)].len()).sum();
        // A list that is cut short should not always cover the same part of the model.
        let turn = random.random_range(0..peers[0].len().max(1));
        peers[0].rotate_left(turn);

        let relation = |i: usize, j: usize| base.get(j).map(|b| Relation::new(&base[i], b, gates));
        let (from_first, last) =
            ([relation(0, 1), relation(0, 2)], relation(1.min(base.len() - 1), 2));
        let mut fitting = [Vec::new(), Vec::new()];
        for &(first, a) in &peers[0] {
            if self.found.len() > limit || self.work > MOST_WORK {
                return false;
            }
            for ((fitting, relation), peers) in
                fitting.iter_mut().zip(from_first.iter().flatten()).zip(&peers[1..])
            {
                fitting.clear();
                fitting.extend(peers.iter().filter(|(_, b)| relation.holds(a, b)).copied());
                self.work += peers.len();
            }
            match last {
                _ if base.len() == 1 => self.found.push([first, 0, 0]),
                None => self.found.extend(fitting[0].iter().map(|&(second, _)| [first, second, 0])),
                Some(last) => {
                    for &(second, b) in &fitting[0] {
                        if self.found.len() > limit || self.work > MOST_WORK {
                            return false;
                        }
                        let thirds = fitting[1].iter().filter(|(_, c)| last.holds(b, c));
                        self.found.extend(thirds.map(|&(third, _)| [first, second, third]));
                        self.work += fitting[1].len();
                    }
                }
            }
        }
        true
    }
}
