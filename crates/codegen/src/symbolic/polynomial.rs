//! Fully expanded values, in which cancellation shows.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use super::graph::{NodeId, Term};
use super::{Graph, Value, add_exactly};

/// The nodes multiplied together, in ascending order.
pub(super) type Monomial = Vec<NodeId>;

#[derive(Clone, Default, PartialEq)]
pub(super) struct Polynomial(pub BTreeMap<Monomial, f64>);

pub(super) fn multiply(a: &[NodeId], b: &[NodeId]) -> Monomial {
    let mut product = [a, b].concat();
    product.sort_unstable();
    product
}

/// `whole / part`, if it divides.
pub(super) fn divide(whole: &[NodeId], part: &[NodeId]) -> Option<Monomial> {
    let mut matched = 0;
    for &variable in whole {
        matched += usize::from(matched < part.len() && part[matched] == variable);
    }
    if matched < part.len() {
        return None;
    }
    let mut part = part.iter().peekable();
    Some(whole.iter().filter(|&variable| part.next_if_eq(&variable).is_none()).copied().collect())
}

impl Polynomial {
    pub(super) fn single(monomial: Monomial, factor: f64) -> Self {
        let mut single = Self::default();
        single.add_term(monomial, factor);
        single
    }

    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    pub(super) fn add_term(&mut self, monomial: Monomial, factor: f64) {
        match self.0.entry(monomial) {
            Entry::Vacant(_) if factor == 0.0 => {}
            Entry::Vacant(entry) => drop(entry.insert(factor)),
            Entry::Occupied(mut entry) => {
                *entry.get_mut() = add_exactly(*entry.get(), factor);
                if *entry.get() == 0.0 {
                    entry.remove();
                }
            }
        }
    }

    /// Adds `factor * a * b`.
    pub(super) fn add_product(&mut self, factor: f64, a: &Self, b: &Self) {
        for (left, x) in &a.0 {
            for (right, y) in &b.0 {
                self.add_term(multiply(left, right), factor * x * y);
            }
        }
    }

    /// The first coefficient, and what is the same for every multiple of this polynomial.
    pub(super) fn shape(&self) -> (f64, Vec<(Monomial, u64)>) {
        let first = self.0.values().next().copied().unwrap_or(1.0);
        (
            first,
            self.0.iter().map(|(monomial, x)| (monomial.clone(), (x / first).to_bits())).collect(),
        )
    }

    pub(super) fn degree(&self) -> usize {
        self.0.keys().map(Vec::len).max().unwrap_or(0)
    }

    /// A number that ignores scale, and for a product is the sum of its factors' numbers: the
    /// logarithm of the ratio of the values at two arbitrary points.
    pub(super) fn fingerprint(&self) -> f64 {
        let at = |seed: u64| {
            let variable = |&id: &NodeId| {
                0.5 + ((u64::from(id) + seed).pow(2).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 40)
                    as f64
                    / 16e6
            };
            self.0
                .iter()
                .map(|(monomial, x)| x * monomial.iter().map(variable).product::<f64>())
                .sum::<f64>()
        };
        (at(1_000) / at(1_000_000)).abs().ln()
    }

    /// Instructions to compute it term by term.
    pub(super) fn naive_cost(&self) -> usize {
        self.0.keys().map(|monomial| monomial.len().saturating_sub(1).max(1)).sum()
    }

    /// Builds the value by Horner's rule, always pulling out the most frequent variable.
    /// `known` may supply a value that exists already.
    pub(super) fn to_value(
        &self,
        graph: &mut Graph,
        known: &dyn Fn(&Self) -> Option<Value>,
    ) -> Value {
        if let Some(value) = known(self) {
            return value;
        }
        let (mut rest, mut terms) = (self.clone(), Vec::<Term>::new());
        while let Some(variable) = rest.most_frequent() {
            let mut quotient = Self::default();
            rest.0.retain(|monomial, &mut factor| match divide(monomial, &[variable]) {
                Some(smaller) => {
                    quotient.add_term(smaller, factor);
                    false
                }
                None => true,
            });
            terms.push(quotient.to_value(graph, known).times(Value::of(variable)));
        }
        terms.extend(rest.0.values().map(|&constant| Value::constant(constant).term()));
        graph.sum(terms)
    }

    /// Ties go to the earliest node. That leaves products of the later ones, typically scalars that
    /// every component of a vector shares.
    fn most_frequent(&self) -> Option<NodeId> {
        let mut counts: BTreeMap<NodeId, usize> = BTreeMap::new();
        for monomial in self.0.keys() {
            for run in monomial.chunk_by(|a, b| a == b) {
                *counts.entry(run[0]).or_default() += 1;
            }
        }
        counts
            .into_iter()
            .min_by_key(|&(variable, count)| (Reverse(count), variable))
            .map(|best| best.0)
    }
}
