//! The flat patches of a mesh, and the sharp edges between them.

use bladesmith_cga::plain::Object;

use super::surface::{Side, Surface, edge_key};
use super::{Found, STRAIGHT};
use crate::feature::Vector;

/// The cosine of 35 degrees: faces that fold by more meet in a sharp edge.
const SHARP: f64 = 0.819_152_044_288_991_8;

/// The least area of a plane, in squared sizes.
const SMALLEST_PLANE: f64 = 1e-3;

/// The least share of a plane's rim that is sharp. The facets of a cylinder have less.
const SHARP_RIM: f64 = 0.4;

#[derive(Clone, Copy)]
struct Region {
    /// The sum of its triangles' areas as vectors, which noise inside the rim does not change.
    area: Vector,
    normal: Vector,
    moment: Vector,
    weight: f64,
}

impl Region {
    fn add(&mut self, surface: &Surface, triangle: usize, sign: f64) {
        let ([a, b, c], area) =
            (surface.triangles[triangle].map(|v| surface.vertex(v)), surface.areas[triangle]);
        let weight = area.norm();
        self.area += area * sign;
        self.normal = self.area / self.area.norm().max(f64::MIN_POSITIVE);
        (self.moment, self.weight) =
            (self.moment + (a + b + c) * (weight / 3.0), self.weight + weight);
    }

    /// Whether the triangle on `side` continues it. The normal of a sliver is mostly rounding, so
    /// the test is on how far its third corner is off the plane.
    fn admits(&self, surface: &Surface, side: Side, sign: f64) -> bool {
        let (area, [start, end]) =
            (surface.areas[side / 3] * sign, surface.ends(side).map(|v| surface.vertex(v)));
        let apex = surface.vertex(surface.ends(side - side % 3 + (side + 1) % 3)[1]);
        let (height, slack) = (2.0 * area.norm() / (end - start).norm(), 2.0 * surface.precision);
        let off_plane = |from: Vector| ((apex - from) | self.normal).abs();
        let centroid = self.moment / self.weight.max(f64::MIN_POSITIVE);
        ((area | self.normal) > 0.0 || height < slack)
            && off_plane(start) <= slack + STRAIGHT * (apex - start).norm()
            && off_plane(centroid) <= slack + STRAIGHT * height
    }
}

pub(super) struct Regions {
    regions: Vec<Region>,
    /// Each triangle's region, and whether it is wound with it (1) or against it (-1).
    members: Vec<(usize, f64)>,
}

impl Regions {
    /// Grows each region from the largest triangle that is left, whose normal is the surest.
    pub fn new(surface: &Surface) -> Self {
        const UNCLAIMED: usize = usize::MAX;
        let mut seeds: Vec<_> =
            surface.areas.iter().map(|area| !area.norm_squared().to_bits()).zip(0..).collect();
        seeds.sort_unstable_by_key(|entry: &(u64, usize)| entry.0);
        let (mut regions, mut members, mut queue) =
            (Vec::new(), vec![(UNCLAIMED, 1.0); seeds.len()], Vec::new());
        for (_, seed) in seeds {
            if members[seed].0 != UNCLAIMED {
                continue;
            }
            let zero = Vector::zero();
            let mut region = Region { area: zero, normal: zero, moment: zero, weight: 0.0 };
            region.add(surface, seed, 1.0);
            members[seed].0 = regions.len();
            queue.push(seed);
            while let Some(triangle) = queue.pop() {
                for side in 3 * triangle..3 * triangle + 3 {
                    let Some(other) =
                        surface.opposite[side].filter(|other| members[other / 3].0 == UNCLAIMED)
                    else {
                        continue;
                    };
                    let sign = members[triangle].1 * surface.agreement(side, other);
                    if region.admits(surface, other, sign) {
                        region.add(surface, other / 3, sign);
                        members[other / 3] = (regions.len(), sign);
                        queue.push(other / 3);
                    }
                }
            }
            regions.push(region);
        }
        Self { regions, members }
    }

    /// `None` inside a region. The border of an open mesh is sharp, as is an edge with three faces.
    fn is_sharp(&self, surface: &Surface, side: Side) -> Option<bool> {
        let Some(other) = surface.opposite[side] else { return Some(true) };
        let [(a, a_sign), (b, b_sign)] = [side, other].map(|side| self.members[side / 3]);
        let cosine = || (self.regions[a].normal | self.regions[b].normal) * a_sign * b_sign;
        (a != b).then(|| cosine() * surface.agreement(side, other) < SHARP)
    }

    /// The ends of each sharp edge.
    pub fn sharp_edges(&self, surface: &Surface) -> Vec<[u32; 2]> {
        let is_first = |&side: &Side| surface.opposite[side].is_none_or(|other| side < other);
        let sides = (0..surface.opposite.len()).filter(is_first);
        let sharp = sides.filter(|&side| self.is_sharp(surface, side) == Some(true));
        let mut edges: Vec<_> = sharp.map(|side| surface.ends(side)).collect();
        edges.sort_unstable_by_key(|&ends| edge_key(ends));
        edges.dedup_by_key(|ends| edge_key(*ends));
        edges
    }

    pub fn planes(&self, surface: &Surface) -> Vec<Found> {
        let is_large = |region: &Region| region.weight > SMALLEST_PLANE;
        // The sharp length of each rim, less its due share of the whole.
        let mut surplus = vec![0.0; self.regions.len()];
        for side in 0..surface.opposite.len() {
            let region = self.members[side / 3].0;
            if is_large(&self.regions[region])
                && let Some(is_sharp) = self.is_sharp(surface, side)
            {
                surplus[region] += surface.length(side) * (f64::from(is_sharp) - SHARP_RIM);
            }
        }
        let plane = |(region, _): (&Region, f64)| {
            Found::new(
                Object::plane(region.normal.to_array(), 0.0),
                region.moment / region.weight,
                region.weight,
            )
        };
        self.regions.iter().zip(surplus).filter(|entry| entry.1 > 0.0).filter_map(plane).collect()
    }
}
