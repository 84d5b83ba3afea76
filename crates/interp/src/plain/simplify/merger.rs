//! The greedy rule on the objects of one class, by way of a queue of each one's cheapest partner.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use bladesmith_cga::plain::Object;
use rayon::prelude::*;

use super::tree::{Entry, Tree};
use crate::plain::Cost;
use crate::plain::clusters::representative;
use crate::plain::features::{Class, Features};

/// The time of change of a row that has merged into another.
const GONE: u32 = u32::MAX;

/// A row's cheapest partner at some time. The order of the fields is the order of merging.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Offer {
    /// The bits of a cost, which order as the cost does since it is not negative.
    cost: u64,
    /// The places of the two in the input, in order.
    ids: [u32; 2],
    is_reversed: bool,
    maker: u32,
    partner: u32,
    made_at: u32,
}

/// Everything is kept by the tree's rows, so that partners are neighbours in memory too. A merged
/// pair lives on in the row of the earlier one.
pub(super) struct Merger {
    class: Class,
    cost: Cost,
    threshold: f64,
    tree: Tree,
    objects: Vec<Object>,
    /// The number of merges when each row last changed.
    changed_at: Vec<u32>,
    merges: u32,
}

impl Merger {
    /// The ids of the entries are places in `objects`.
    pub fn new(
        class: Class,
        entries: Vec<Entry>,
        objects: &[Object],
        cost: Cost,
        threshold: f64,
    ) -> Self {
        let tree = Tree::new(entries);
        let objects: Vec<_> = tree.ids().iter().map(|&id| objects[id as usize]).collect();
        Self {
            class,
            cost,
            threshold,
            tree,
            changed_at: vec![0; objects.len()],
            objects,
            merges: 0,
        }
    }

    /// The objects that are left, each with the id of its first member.
    pub fn remaining(&self) -> impl Iterator<Item = (u32, Object)> {
        let rows = (0..self.objects.len()).filter(|&row| self.changed_at[row] != GONE);
        rows.map(|row| (self.tree.ids()[row], self.objects[row]))
    }

    /// Calls `record` with the ids of each pair as it merges.
    ///
    /// Every object makes an offer when it appears, and again when its offer comes up and its
    /// partner has changed. The newer one of the cheapest pair thus always has an offer no dearer
    /// than that pair, so the first offer that still stands is the cheapest pair.
    pub fn merge_cheapest(&mut self, record: &mut impl FnMut(u32, u32)) {
        let rows = (0..self.objects.len()).into_par_iter().with_min_len(256);
        let mut firsts: Vec<_> = rows.filter_map(|row| self.offer(row)).collect();
        firsts.par_sort_unstable();
        // Reading the first offers in order keeps the heap small.
        let (mut firsts, mut laters) = (firsts.into_iter().peekable(), BinaryHeap::new());
        loop {
            let first =
                firsts.next_if(|first| laters.peek().is_none_or(|Reverse(later)| first < later));
            let Some(offer) = first.or_else(|| Some(laters.pop()?.0)) else { return };
            let (maker, partner) = (offer.maker as usize, offer.partner as usize);
            if self.changed_at[maker] > offer.made_at {
                continue;
            }
            let mut bidder = maker;
            if self.changed_at[partner] <= offer.made_at {
                bidder = self.merge(self.in_order(maker, partner), offer.is_reversed);
                record(offer.ids[0], offer.ids[1]);
            }
            laters.extend(self.offer(bidder).map(Reverse));
        }
    }

    fn in_order(&self, a: usize, b: usize) -> [usize; 2] {
        if self.tree.ids()[a] < self.tree.ids()[b] { [a, b] } else { [b, a] }
    }

    fn offer(&self, row: usize) -> Option<Offer> {
        let (class, ids, own) = (self.class, self.tree.ids(), self.tree.features(row));
        let reach = |cost| self.cost.reach(class, &own, cost);
        let (mut best, mut partner) = ((self.threshold, 0, false), None);
        for is_reversed in
            [false, true].into_iter().take(1 + usize::from(self.cost.reverses(class)))
        {
            let query = if is_reversed { class.reversed(own) } else { own };
            self.tree.search(&query, reach(best.0), |other, distance| {
                if other != row {
                    let bid = (
                        self.exact_cost(row, other, is_reversed, distance),
                        ids[other],
                        is_reversed,
                    );
                    if bid < best {
                        (best, partner) = (bid, Some(other));
                    }
                }
                reach(best.0)
            });
        }
        let (cost, other_id, is_reversed) = best;
        Some(Offer {
            cost: cost.to_bits(),
            ids: [ids[row].min(other_id), ids[row].max(other_id)],
            is_reversed,
            maker: row as u32,
            partner: partner? as u32,
            made_at: self.merges,
        })
    }

    #[inline]
    fn exact_cost(&self, a: usize, b: usize, is_reversed: bool, distance: f64) -> f64 {
        if self.cost.is_distance() {
            return distance;
        }
        let [first, second] = self.in_order(a, b);
        self.cost.oriented(
            self.class,
            &self.tree.features(first),
            &self.oriented(second, is_reversed).1,
        )
    }

    fn oriented(&self, row: usize, is_reversed: bool) -> (Object, Features) {
        let (object, features) = (self.objects[row], self.tree.features(row));
        if is_reversed {
            (object.reversed(), self.class.reversed(features))
        } else {
            (object, features)
        }
    }

    /// Gives the row of the result. A pair with no average, which only a huge threshold lets
    /// through, keeps its first object.
    fn merge(&mut self, [first, second]: [usize; 2], is_reversed: bool) -> usize {
        let (a, b) = (self.oriented(first, false), self.oriented(second, is_reversed));
        let mean = std::array::from_fn(|k| (a.1[k] + b.1[k]) * 0.5);
        let average =
            if a.1 == b.1 { None } else { representative(&[a.0, b.0], &mean, &self.cost) };
        let (object, features) = average.unwrap_or(a);
        self.merges += 1;
        (self.objects[first], self.changed_at[first], self.changed_at[second]) =
            (object, self.merges, GONE);
        self.tree.join([first, second], &features);
        first
    }
}
