//! Which bones move which vertex.

use alloc::vec::Vec;

use crate::support::all_finite;
use crate::{Error, Float};

/// The bones that move each vertex of a mesh, with their weights: what `batch::skin` takes.
///
/// Build it once for a mesh. It is checked then, and laid out for lanes.
///
/// ```
/// use bladesmith::cga::batch::Influences;
///
/// // The second vertex has one bone, and the rest of its row is padding.
/// let joints: [[u16; 4]; 2] = [[0, 1, 2, 3], [7, 65535, 0, 0]];
/// let influences = Influences::new(&joints, &[[0.4, 0.3, 0.2, 0.1], [1.0, 0.0, 0.0, 0.0]])?;
/// assert_eq!((influences.len(), influences.bone_count()), (2, 8));
/// # Ok::<(), bladesmith::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Influences<F> {
    /// Four for every eight vertices. Spare vertices repeat the last.
    pairs: Vec<Pair<F>>,
    len: usize,
    bone_count: usize,
}

/// Two vertices that are four apart, as the halves of an AVX2 register hold them.
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(C, align(32))]
pub struct Pair<F> {
    /// Each vertex's add up to 1, and its first is not zero.
    pub(super) weights: [[F; 4]; 2],
    /// Where the bones' coefficients start. A slot without weight repeats the first bone.
    pub(super) offsets: [[u32; 4]; 2],
}

/// The coefficients of a motor.
const WIDTH: u32 = 8;

impl<F: Float> Influences<F> {
    /// For each vertex, up to four places in the list of bones, and a weight for each.
    ///
    /// Only the ratios of a vertex's weights count. A bone without weight is ignored, whatever its
    /// number, so glTF's joints and weights can be passed as they are.
    ///
    /// # Errors
    /// `BadInfluence` names the first vertex that has a negative bone or weight, a weight that is not
    /// finite, or no weight at all. `LengthMismatch`.
    pub fn new<J: Copy + TryInto<u32>, const N: usize>(
        bones: &[[J; N]],
        weights: &[[F; N]],
    ) -> Result<Self, Error> {
        const { assert!(N <= 4, "a vertex has at most four bones") };
        let len = bones.len();
        if weights.len() != len {
            return Err(Error::LengthMismatch { expected: len, found: weights.len() });
        }
        let empty = Pair { weights: [[F::zero(); 4]; 2], offsets: [[0; 4]; 2] };
        let (mut pairs, mut bone_count) = (alloc::vec![empty; 4 * len.div_ceil(8)], 0);
        for place in 0..2 * pairs.len() {
            let vertex = place.min(len - 1);
            let (offsets, weights) =
                slots(bones[vertex], weights[vertex]).ok_or(Error::BadInfluence { vertex })?;
            let (pair, half) = locate(place);
            (pairs[pair].offsets[half], pairs[pair].weights[half]) = (offsets, weights);
            for offset in offsets {
                bone_count = bone_count.max((offset / WIDTH) as usize + 1);
            }
        }
        Ok(Self { pairs, len, bone_count })
    }

    /// The number of vertices.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there are no vertices.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// How long the list of bones must be: one more than the highest that has weight.
    pub fn bone_count(&self) -> usize {
        self.bone_count
    }

    pub(super) fn pairs(&self) -> &[Pair<F>] {
        &self.pairs
    }

    /// The bones and weights of one vertex.
    #[inline(always)]
    pub(super) fn vertex(&self, index: usize) -> ([usize; 4], [F; 4]) {
        let (pair, half) = locate(index);
        let Pair { weights, offsets } = &self.pairs[pair];
        (offsets[half].map(|offset| (offset / WIDTH) as usize), weights[half])
    }

    /// Fails unless every bone in use is in `bones`, and finite.
    pub(super) fn check(&self, bones: &[[F; 8]]) -> Result<(), Error> {
        // With more bones than vertices, it is quicker to look at the bones in use.
        let needed = bones.get(..self.bone_count).filter(|needed| needed.len() <= self.len);
        if needed.is_some_and(|needed| needed.iter().all(all_finite)) {
            return Ok(());
        }
        for vertex in 0..self.len {
            for bone in self.vertex(vertex).0 {
                // Both fit, since the bone is beyond the count and came from 32 bits.
                let missing =
                    Error::NoSuchBone { vertex, bone: bone as u32, count: bones.len() as u32 };
                if !all_finite(bones.get(bone).ok_or(missing)?) {
                    return Err(Error::NotFinite);
                }
            }
        }
        Ok(())
    }
}

/// The pair of a vertex, and its half of that.
#[inline(always)]
fn locate(vertex: usize) -> (usize, usize) {
    (vertex / 8 * 4 + vertex % 4, vertex / 4 % 2)
}

/// One vertex's part of a [`Pair`], if it is sound.
fn slots<F: Float, J: TryInto<u32>, const N: usize>(
    bones: [J; N],
    weights: [F; N],
) -> Option<([u32; 4], [F; 4])> {
    let total = weights.iter().fold(F::zero(), |total, &weight| total + weight);
    if !(total.is_finite() && total > F::zero() && weights.iter().all(|&x| x >= F::zero())) {
        return None;
    }
    let (mut offsets, mut shares, mut used) = ([0; 4], [F::zero(); 4], 0);
    for (bone, weight) in bones.into_iter().zip(weights) {
        // A blend is at least as long as its first weight, so leaving out weights that are lost in
        // rounding keeps it clear of zero.
        if weight / total > F::from_f64(F::EPSILON) {
            offsets[used] = bone.try_into().ok()?.checked_mul(WIDTH)?;
            shares[used] = weight / total;
            used += 1;
        }
    }
    let first = offsets[0];
    offsets[used..].fill(first);
    Some((offsets, shares))
}
