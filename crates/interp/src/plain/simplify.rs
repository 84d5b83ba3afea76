//! Scene simplification: greedy merging of the cheapest pair.

mod merger;
mod queue;
mod tree;

use bladesmith_cga::plain::Object;

use self::merger::Merger;
use super::clusters::by_class;
use super::features::Features;
use super::{Clusters, Cost, Progress, Stage};
use crate::Error;
use crate::error::require;

/// While the cheapest pair of objects costs less than a threshold, replaces it by its average.
///
/// The result is exactly that of comparing all pairs before each merge, with ties going to the
/// earliest objects. A search tree brings the time down to about `n log n`. Objects of different
/// kinds never merge, and the result does not depend on the number of threads.
///
/// ```
/// use bladesmith::cga::plain::Object;
/// use bladesmith::interp::plain::Simplifier;
///
/// let walls = [0.0, 3.0, 0.01].map(|x| Object::plane([1.0, 0.0, 0.0], x).unwrap());
/// let simple = Simplifier::new(1e-3).run(&walls)?;
/// assert_eq!(simple.labels(), [0, 1, 0]);
/// # Ok::<(), bladesmith::interp::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Simplifier {
    threshold: f64,
    cost: Option<Cost>,
}

impl Simplifier {
    /// Merges pairs whose [`Cost::fitted`] is less than `threshold`.
    pub fn new(threshold: f64) -> Self {
        Self { threshold, cost: None }
    }

    /// Sets the cost. The thesis' measure gives the tree no hold on rounds, so for those it takes
    /// quadratic time.
    #[must_use]
    pub fn with_cost(self, cost: Cost) -> Self {
        Self { cost: Some(cost), ..self }
    }

    /// The objects that remain, and which of them each input went into. It uses the current rayon
    /// thread pool.
    ///
    /// # Errors
    /// The list is empty; the threshold is negative or NaN; a number is out of range.
    pub fn run(&self, objects: &[Object]) -> Result<Clusters, Error> {
        self.run_with_progress(objects, |_| {})
    }

    /// [`Simplifier::run`], calling `progress` after each merge.
    ///
    /// # Errors
    /// As for [`Simplifier::run`].
    pub fn run_with_progress(
        &self,
        objects: &[Object],
        mut progress: impl FnMut(Progress),
    ) -> Result<Clusters, Error> {
        require(self.threshold >= 0.0, "the threshold", "zero or more")?;
        let classes = by_class(objects)?;
        let cost = self.cost.map_or_else(|| Cost::fitted(objects), Ok)?;
        let (most, mut done) = (objects.len() - classes.len(), 0);
        let mut count_merge = || {
            done += 1;
            progress(Progress { stage: Stage::Merging, done, total: most });
        };
        // Each object's label starts as the place of the earlier one that it merged into.
        let mut labels: Vec<_> = (0..objects.len()).collect();
        let mut remaining = Vec::new();
        for (&class, members) in &classes {
            let mut entries = Vec::with_capacity(members.len());
            for &index in members {
                entries.push((index, cost.features(&objects[index as usize], index as usize)?));
            }
            let mut record = |first: u32, second: u32| {
                labels[second as usize] = first as usize;
                count_merge();
            };
            if self.threshold > 0.0 {
                drop_copies(&mut entries, &mut record);
            }
            let mut merger = Merger::new(class, entries, objects, cost, self.threshold);
            merger.merge_cheapest(&mut record);
            remaining.extend(merger.remaining());
        }
        remaining.sort_unstable_by_key(|survivor| survivor.0);
        let mut survivors = 0;
        for index in 0..labels.len() {
            let is_survivor = labels[index] == index;
            labels[index] = if is_survivor { survivors } else { labels[labels[index]] };
            survivors += usize::from(is_survivor);
        }
        let remaining: Vec<_> = remaining.into_iter().map(|survivor| survivor.1).collect();
        Ok(Clusters::new(&remaining, labels, true))
    }
}

/// Merges exact copies into the first of them. They would go first anyway, and no tree can tell
/// them apart.
fn drop_copies(entries: &mut Vec<(u32, Features)>, record: &mut impl FnMut(u32, u32)) {
    let bits = |place: usize| entries[place].1.map(f64::to_bits);
    // A digest settles nearly every comparison without a trip to memory.
    let mix = |digest: u64, word: u64| {
        (digest.rotate_left(23) ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15)
    };
    let mut order: Vec<_> =
        (0..entries.len()).map(|place| (bits(place).into_iter().fold(0, mix), place)).collect();
    order.sort_unstable_by_key(|entry| entry.0);
    let mut is_copy = vec![false; entries.len()];
    for alike in order.chunk_by_mut(|a, b| a.0 == b.0).filter(|alike| alike.len() > 1) {
        alike.sort_unstable_by_key(|entry| (bits(entry.1), entry.1));
        for copies in alike.chunk_by(|a, b| bits(a.1) == bits(b.1)) {
            for copy in &copies[1..] {
                is_copy[copy.1] = true;
                record(entries[copies[0].1].0, entries[copy.1].0);
            }
        }
    }
    let mut is_copy = is_copy.into_iter();
    entries.retain(|_| is_copy.next() == Some(false));
}
