//! Neighbouring rays that are traced together, a ray in each lane.

use bladesmith_cga::EuclideanVector;
use bladesmith_core::lanes::{Block, Lanes};

use crate::Ray;

/// Rays in a packet: a tile of 8 by 8, and one for each bit of a [`RaySet`].
pub(crate) const PACKET: usize = 64;

/// Rays in a block of lanes.
pub(crate) const LANES: usize = 4;

/// Some of a packet's rays. It iterates over their places.
#[derive(Clone, Copy, Default)]
pub(crate) struct RaySet(u64);

impl RaySet {
    #[inline(always)]
    pub fn insert(&mut self, ray: usize) {
        self.0 |= 1 << ray;
    }

    #[inline(always)]
    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    /// Whether there are so few rays, or so few to a block, that they are quicker one by one.
    #[inline(always)]
    pub fn is_sparse(self) -> bool {
        2 * self.0.count_ones() <= 3 * self.blocks().0.count_ones()
    }

    /// The first place of each block that has a ray of the set.
    #[inline(always)]
    fn blocks(self) -> Self {
        let pairs = self.0 | self.0 >> 1;
        Self((pairs | pairs >> 2) & 0x1111_1111_1111_1111)
    }
}

impl Iterator for RaySet {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        let first = (self.0 != 0).then_some(self.0.trailing_zeros() as usize % PACKET);
        self.0 &= self.0.wrapping_sub(1);
        first
    }
}

/// A block of rays.
#[derive(Clone, Copy, Default)]
pub(crate) struct Rays {
    pub origin: [Block<f64>; 3],
    pub direction: [Block<f64>; 3],
    /// The reciprocals of the direction, kept finite.
    pub inverse: [Block<f64>; 3],
    pub near: Block<f64>,
    pub far: Block<f64>,
}

/// The vectors in a block of each coordinate.
#[inline(always)]
pub(crate) fn vectors<L: Lanes<f64>>([x, y, z]: &[Block<f64>; 3]) -> EuclideanVector<L> {
    [L::load(x), L::load(y), L::load(z)].into()
}

/// A test that is made on a block of rays at once.
pub(crate) trait Filter {
    fn passes<L: Lanes<f64>>(&self, rays: &Rays) -> L::Mask;
}

pub(crate) struct Packet<'a> {
    rays: &'a [Ray],
    blocks: [Rays; PACKET / LANES],
    /// The rays by the signs of their direction: bit `k` of the index is set if axis `k` is negative.
    pub octants: [RaySet; 8],
}

impl<'a> Packet<'a> {
    pub fn empty() -> Self {
        Self { rays: &[], blocks: Default::default(), octants: Default::default() }
    }

    /// Replaces its rays with up to [`PACKET`] others.
    #[inline(always)]
    pub fn fill<L: Lanes<f64>>(&mut self, rays: &'a [Ray]) {
        (self.rays, self.octants) = (rays, Default::default());
        for (first, (rays, block)) in
            (0..).step_by(LANES).zip(rays.chunks(LANES).zip(&mut self.blocks))
        {
            let mut filled = Rays::default();
            for lane in 0..LANES {
                let ray = &rays[lane.min(rays.len() - 1)];
                for axis in 0..3 {
                    filled.origin[axis][lane] = ray.origin.to_array()[axis];
                    filled.direction[axis][lane] = ray.direction.to_array()[axis];
                }
                (filled.near[lane], filled.far[lane]) = (ray.near, ray.far);
            }
            let mut backward = [0; 3];
            for (axis, backward) in backward.iter_mut().enumerate() {
                let inverse = L::one() / L::load(&filled.direction[axis]);
                let most = L::splat(crate::bvh::MOST_INVERSE);
                filled.inverse[axis] = inverse.max(-most).min(most).store();
                *backward = L::mask_bits(inverse.less_than(L::zero())) as usize;
            }
            *block = filled;
            for lane in 0..rays.len() {
                let bit = |axis: usize| (backward[axis] >> lane & 1) << axis;
                self.octants[bit(0) | bit(1) | bit(2)].insert(first + lane);
            }
        }
    }

    /// The ray at this place, as far as it has been shortened.
    #[inline(always)]
    pub fn ray(&self, place: usize) -> Ray {
        Ray { far: self.blocks[place / LANES].far[place % LANES], ..self.rays[place] }
    }

    #[inline(always)]
    pub fn shorten(&mut self, place: usize, far: f64) {
        self.blocks[place / LANES].far[place % LANES] = far;
    }

    /// Those of `rays` that pass the filter.
    #[inline(always)]
    pub fn select<L: Lanes<f64>>(&self, rays: RaySet, filter: &impl Filter) -> RaySet {
        let mut passed = 0;
        for first in rays.blocks() {
            let mask = filter.passes::<L>(&self.blocks[first / LANES]);
            passed |= u64::from(L::mask_bits(mask)) << first;
        }
        RaySet(rays.0 & passed)
    }
}
