//! Takes a packet of rays through the hierarchy, testing one box against a block of rays at a time.

use bladesmith_core::lanes::Lanes;
use smallvec::SmallVec;

use super::{Bvh, LEAF, Node, Subtree, WIDER};
use crate::packet::{Filter, Packet, RaySet, Rays};

/// What is done with the items whose boxes a packet's rays meet. It may shorten the rays.
pub(crate) trait PacketVisitor {
    fn visit<L: Lanes<f64>>(&mut self, item: u32, packet: &mut Packet<'_>, rays: RaySet);

    /// Takes over rays that have drifted too far apart to share their work.
    fn visit_singly(&mut self, subtree: Subtree, packet: &mut Packet<'_>, rays: RaySet);
}

/// For each axis, where the rays of one octant enter a box and where they leave it.
struct Sides([[f64; 2]; 3]);

impl Sides {
    #[inline(always)]
    fn of(node: &Node, child: usize, octant: usize) -> Self {
        let sides = |axis: usize| {
            let back = octant >> axis & 1;
            [node.sides[axis][back][child], node.sides[axis][1 - back][child]]
        };
        Self([sides(0), sides(1), sides(2)])
    }
}

impl Filter for Sides {
    #[inline(always)]
    fn passes<L: Lanes<f64>>(&self, rays: &Rays) -> L::Mask {
        let (mut enter, mut leave) = (L::load(&rays.near), L::load(&rays.far));
        for axis in 0..3 {
            let (origin, inverse) = (L::load(&rays.origin[axis]), L::load(&rays.inverse[axis]));
            enter = enter.max((L::splat(self.0[axis][0]) - origin) * inverse);
            leave = leave.min((L::splat(self.0[axis][1]) - origin) * inverse);
        }
        enter.at_most(leave * L::splat(WIDER))
    }
}

impl Bvh {
    /// Visits the items whose boxes `rays` meet, roughly nearest first. They lie in one `octant`.
    #[inline(always)]
    pub fn traverse_packet<L: Lanes<f64>>(
        &self,
        packet: &mut Packet<'_>,
        (octant, mut rays): (usize, RaySet),
        visitor: &mut impl PacketVisitor,
    ) {
        let Some(leader) = rays.clone().next() else { return };
        let heading = packet.ray(leader).direction.to_array();
        // A box is tested when its turn comes, since by then nearer hits may hide it.
        let mut waiting: SmallVec<[(&Node, usize, RaySet); 32]> = SmallVec::new();
        let mut next = Subtree::ALL.0;
        loop {
            if next & LEAF != 0 {
                visitor.visit::<L>(next & !LEAF, packet, rays);
            } else if rays.is_sparse() {
                visitor.visit_singly(Subtree(next), packet, rays);
            } else {
                let node = &self.nodes[next as usize];
                for child in furthest_first::<L>(node, heading) {
                    // A spare child has an empty box.
                    if node.sides[0][0][child] <= node.sides[0][1][child] {
                        waiting.push((node, child, rays));
                    }
                }
            }
            (next, rays) = loop {
                let Some((node, child, rays)) = waiting.pop() else { return };
                let rays = packet.select::<L>(rays, &Sides::of(node, child, octant));
                if !rays.is_empty() {
                    break (node.children[child], rays);
                }
            };
        }
    }
}

/// The children by how far their centres lie along `heading`.
#[inline(always)]
fn furthest_first<L: Lanes<f64>>(node: &Node, heading: [f64; 3]) -> [usize; 4] {
    let mut depths = L::zero();
    for ([low, high], heading) in node.sides.iter().zip(heading) {
        depths = depths.add_mul(L::load(low) + L::load(high), L::splat(heading));
    }
    // Spare children have no centre, but need a place.
    let depths = L::select(depths.is_finite(), depths, L::zero()).store();
    let (mut ranks, mut order) = ([0; 4], [0; 4]);
    for [a, b] in [[0, 1], [0, 2], [0, 3], [1, 2], [1, 3], [2, 3]] {
        let is_nearer = usize::from(depths[a] < depths[b]);
        ranks[a] += is_nearer;
        ranks[b] += 1 - is_nearer;
    }
    for (child, rank) in ranks.into_iter().enumerate() {
        order[rank % 4] = child;
    }
    order
}
