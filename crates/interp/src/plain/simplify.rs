//! Scene simplification: greedy merging of the cheapest pair.

mod tree;

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};

use bladesmith_cga::plain::Object;
use rayon::prelude::*;

use self::tree::Tree;
use super::clusters::{by_class, representative};
use super::features::{Class, Features};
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
/// use bladesmith_cga::plain::Object;
/// use bladesmith_interp::plain::Simplifier;
///
/// let walls = [0.0, 3.0, 0.01].map(|x| Object::plane([1.0, 0.0, 0.0], x).unwrap());
/// let simple = Simplifier::new(1e-3).run(&walls)?;
/// assert_eq!(simple.labels(), [0, 1, 0]);
/// # Ok::<(), bladesmith_interp::Error>(())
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
            progress(Progress { stage: Stage::Merging, done, most });
        };
        let (mut remaining, mut labels) = (Vec::new(), vec![0; objects.len()]);
        for (&class, members) in &classes {
            let mut merger = Merger::new(class, objects, members, cost, self.threshold)?;
            if self.threshold > 0.0 {
                merger.merge_copies(&mut count_merge);
                merger.merge_cheapest(&mut count_merge);
            }
            for (item, &index) in merger.items.iter().zip(members) {
                labels[index as usize] = match item.merged_into {
                    Some(earlier) => labels[members[earlier as usize] as usize],
                    None => {
                        remaining.push(item.object);
                        remaining.len() - 1
                    }
                };
            }
        }
        Ok(Clusters::new(&remaining, labels, true))
    }
}

/// A merged pair lives on in the earlier of its two items.
struct Item {
    object: Object,
    features: Features,
    merged_into: Option<u32>,
    /// The number of merges when it last changed.
    changed_at: u32,
}

/// An item's cheapest partner at some time. The order of the fields is the order of merging.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Offer {
    /// The bits of a cost, which order as the cost does since it is not negative.
    cost: u64,
    pair: [u32; 2],
    is_from_later: bool,
    is_reversed: bool,
    made_at: u32,
}

/// The greedy rule on the objects of one class.
struct Merger {
    class: Class,
    cost: Cost,
    threshold: f64,
    items: Vec<Item>,
    merges: u32,
}

impl Merger {
    fn new(
        class: Class,
        objects: &[Object],
        members: &[u32],
        cost: Cost,
        threshold: f64,
    ) -> Result<Self, Error> {
        let item = |&index: &u32| {
            let object = objects[index as usize];
            Ok(Item {
                object,
                features: cost.features(&object, index as usize)?,
                merged_into: None,
                changed_at: 0,
            })
        };
        let items = members.iter().map(item).collect::<Result<_, Error>>()?;
        Ok(Self { class, cost, threshold, items, merges: 0 })
    }

    /// Exact copies would merge first anyway, and no tree can tell them apart.
    fn merge_copies(&mut self, count_merge: &mut impl FnMut()) {
        let mut firsts = HashMap::with_capacity(self.items.len());
        for (id, item) in (0..).zip(&mut self.items) {
            let first = *firsts.entry(item.features.map(f64::to_bits)).or_insert(id);
            if first != id {
                item.merged_into = Some(first);
                count_merge();
            }
        }
    }

    fn plant(&self) -> Tree {
        let living = (0..).zip(&self.items).filter(|entry| entry.1.merged_into.is_none());
        Tree::new(living.map(|(id, item)| (id, item.features)).collect(), self.items.len())
    }

    /// Every item makes an offer when it appears, and again when its offer comes up and its partner
    /// has changed. The newer item of the cheapest pair thus always has an offer no dearer than that
    /// pair, so the first offer that still stands is the cheapest pair.
    fn merge_cheapest(&mut self, count_merge: &mut impl FnMut()) {
        let mut tree = self.plant();
        let offers =
            tree.ids().par_iter().with_min_len(256).filter_map(|&id| self.offer(id, &tree));
        let mut offers: BinaryHeap<_> = offers.collect::<Vec<_>>().into();
        while let Some(Reverse(offer)) = offers.pop() {
            let [has_first, has_second] = offer.pair.map(|id| {
                let item = &self.items[id as usize];
                item.merged_into.is_none() && item.changed_at <= offer.made_at
            });
            let [first, second] = offer.pair;
            if has_first && has_second {
                self.merge(first, second, offer.is_reversed);
                tree.remove(second);
                tree.shift(first, &self.items[first as usize].features);
                if tree.is_sparse() {
                    tree = self.plant();
                }
                offers.extend(self.offer(first, &tree));
                count_merge();
            } else if offer.is_from_later && has_second {
                offers.extend(self.offer(second, &tree));
            } else if !offer.is_from_later && has_first {
                offers.extend(self.offer(first, &tree));
            }
        }
    }

    fn offer(&self, id: u32, tree: &Tree) -> Option<Reverse<Offer>> {
        let (class, own) = (self.class, &self.items[id as usize].features);
        let mut best = (self.threshold, 0, false);
        for is_reversed in
            [false, true].into_iter().take(1 + usize::from(self.cost.reverses(class)))
        {
            let query = if is_reversed { class.reversed(*own) } else { *own };
            let reach = |cost| self.cost.reach(class, own, cost);
            tree.search(&query, reach(best.0), |other, distance| {
                if other != id {
                    let cost =
                        self.exact_cost([id.min(other), id.max(other)], is_reversed, distance);
                    if (cost, other, is_reversed) < best {
                        best = (cost, other, is_reversed);
                    }
                }
                reach(best.0)
            });
        }
        let (cost, other, is_reversed) = best;
        (cost < self.threshold).then_some(Reverse(Offer {
            cost: cost.to_bits(),
            pair: [id.min(other), id.max(other)],
            is_from_later: id > other,
            is_reversed,
            made_at: self.merges,
        }))
    }

    #[inline]
    fn exact_cost(&self, pair: [u32; 2], is_reversed: bool, distance: f64) -> f64 {
        if self.cost.is_distance() {
            return distance;
        }
        let (_, second) = self.oriented(pair[1], is_reversed);
        self.cost.oriented(self.class, &self.items[pair[0] as usize].features, &second)
    }

    fn oriented(&self, id: u32, is_reversed: bool) -> (Object, Features) {
        let Item { object, features, .. } = self.items[id as usize];
        if is_reversed {
            (object.reversed(), self.class.reversed(features))
        } else {
            (object, features)
        }
    }

    /// A pair with no average, which only a huge threshold lets through, keeps its first object.
    fn merge(&mut self, first: u32, second: u32, is_reversed: bool) {
        let (a, b) = (self.oriented(first, false), self.oriented(second, is_reversed));
        let mean = std::array::from_fn(|k| (a.1[k] + b.1[k]) * 0.5);
        let average =
            if a.1 == b.1 { None } else { representative(&[a.0, b.0], &mean, &self.cost) };
        let (object, features) = average.unwrap_or(a);
        self.merges += 1;
        self.items[first as usize] =
            Item { object, features, merged_into: None, changed_at: self.merges };
        self.items[second as usize].merged_into = Some(first);
    }
}
