//! The guides of a tube, within a budget of segments.
//!
//! The thinner a tube, the more segments follow a bend to within a share of its radius. So that a
//! figure's cost follows its nodes whatever its radii, the costliest edges become straight chords.

use std::sync::Arc;

use super::{Cap, Guide, Tube};
use crate::Surface;
use crate::simple::Ball;

/// A figure may have this many segments, about 3 MB with their pieces, and this many more for each
/// edge. The real neurons that we have tried need less.
const FREE_SEGMENTS: f64 = 2048.0;
const SEGMENTS_PER_EDGE: f64 = 12.0;

/// The bounds on one edge's segments that are tried in turn.
const EDGE_BOUNDS: [f64; 5] = [512.0, 256.0, 128.0, 64.0, 32.0];

/// Which edges of a figure stay smooth, and what becomes of the others.
#[derive(Clone, Copy)]
pub(crate) struct Detail {
    most_demand: f64,
    most_chords: usize,
}

impl Detail {
    /// A tube is a curve, which some chords must still suggest.
    pub fn of_tube(tube: &Tube) -> Self {
        Self::within_budget(std::iter::once(tube), Self { most_demand: 32.0, most_chords: 8 })
    }

    /// A neuron's file joins its nodes by straight cones, so one chord is as good as more.
    pub fn of_branches<'a>(branches: impl Iterator<Item = &'a Tube>) -> Self {
        Self::within_budget(branches, Self { most_demand: 16.0, most_chords: 1 })
    }

    /// The finest detail that the budget allows, or else `coarsest`.
    fn within_budget<'a>(tubes: impl Iterator<Item = &'a Tube>, coarsest: Self) -> Self {
        let most_chords = coarsest.most_chords;
        let mut spare = [FREE_SEGMENTS; EDGE_BOUNDS.len()];
        for guide in tubes.flat_map(Tube::guides) {
            let (demand, chords) = (guide.demand(), guide.chord_count(most_chords) as f64);
            for (spare, bound) in spare.iter_mut().zip(EDGE_BOUNDS) {
                *spare += SEGMENTS_PER_EDGE - if demand <= bound { demand } else { chords };
            }
        }
        let fits = spare.iter().position(|&spare| spare >= 0.0);
        fits.map_or(coarsest, |place| Self { most_demand: EDGE_BOUNDS[place], most_chords })
    }

    /// About how many segments the wall of a tube will have.
    pub fn segments(self, tube: &Tube) -> f64 {
        let count = |guide: Guide| match guide.demand() {
            demand if demand <= self.most_demand => demand,
            _ => guide.chord_count(self.most_chords) as f64,
        };
        tube.guides().map(count).sum()
    }
}

/// A tube as it is traced and meshed, before its segments are made.
#[derive(Clone, Debug)]
pub(crate) struct Wall {
    pub guides: Arc<[Guide]>,
    pub(super) is_loop: bool,
    pub(super) has_caps: bool,
    last: Ball,
}

impl Wall {
    pub fn new(tube: &Tube, detail: Detail) -> Self {
        let (mut guides, mut follows_chord) = (Vec::with_capacity(tube.nodes.len()), false);
        for guide in tube.guides() {
            let is_smooth = guide.demand() <= detail.most_demand;
            if is_smooth {
                guides.push(Guide { is_corner: guide.is_corner || follows_chord, ..guide });
            } else {
                // Far from the origin, two points of a short edge may round to one.
                guides
                    .extend(guide.chords(detail.most_chords).filter(|chord| chord.length() > 0.0));
            }
            follows_chord = !is_smooth;
        }
        guides[0].is_corner |= follows_chord;
        let last = tube.nodes[tube.nodes.len() - 1].1;
        Self { guides: guides.into(), is_loop: tube.is_loop(), has_caps: tube.has_caps, last }
    }

    pub fn surface(&self) -> Surface {
        let mut segments = Vec::with_capacity(self.guides.len());
        self.guides.iter().for_each(|guide| guide.extend(&mut segments));
        Surface { segments }
    }

    /// The largest parameter.
    pub fn end(&self) -> f64 {
        self.guides[self.guides.len() - 1].range[1]
    }

    /// The spheres that close its ends and corners, each with its parameter.
    pub fn caps(&self) -> impl Iterator<Item = (f64, Cap)> {
        let count = self.guides.len();
        let is_open = move |&joint: &usize| match joint % count {
            0 if !self.is_loop => self.has_caps,
            joint => self.guides[joint].is_corner,
        };
        (0..=count).filter(is_open).map(|joint| {
            let start = self.guides.get(joint).map(|guide| (guide.range[0], guide.ball(0)));
            let (parameter, ball) = start.unwrap_or((self.end(), self.last));
            (parameter, Cap::new(self, joint, ball))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The budget and the scene's limit are only as good as the estimate.
    #[test]
    fn segments_follow_the_edges_and_their_estimate_whatever_the_radii() {
        let place = |k: i32| [f64::from(k), f64::from(k % 2), f64::from(k % 3) / 2.0];
        let points: Vec<_> = (0..300).map(place).collect();
        for radius in (-9..=3).map(|power| 10.0_f64.powi(power)) {
            for other in [radius, radius / 3.0, radius * 30.0, 1.0] {
                let tube = Tube::new(&points, &[radius, other].repeat(150)).unwrap();
                let details = [Detail::of_tube(&tube), Detail::of_branches([&tube].into_iter())];
                for (detail, most) in details.into_iter().zip([40.0, 24.0]) {
                    let count = Wall::new(&tube, detail).surface().segments.len() as f64;
                    let estimate = detail.segments(&tube);
                    assert!(count <= 300.0 * most, "{radius} {other}: {count}");
                    assert!(count <= 1.5 * estimate, "{radius} {other}: {count}");
                }
            }
        }
    }
}
