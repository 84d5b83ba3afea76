//! Estimates the size of the generated code before any of it is made.

use std::collections::BTreeMap;

use syn::{Error, Result};

use super::{Pair, Planner};
use crate::model::{Model, Operator, Product};

/// Terms that rustc gets through in a few seconds.
const COMFORTABLE_TERMS: usize = 24_000;
const MOST_TERMS: usize = 120_000;
const MOST_OPERATIONS: usize = 48_000;
/// Pairs of blades to visit, also for the products that become loops.
const MOST_PAIRS: usize = 8_000_000;
/// A loop keeps one sum for each blade of the algebra on the stack.
const MOST_VECTORS_IN_LOOPS: usize = 10;

const ADVICE: &str = "Leave out the largest types, or name the products you need, as in \
                      `generate geometric, outer for [A, B] with [C];`";

fn pairs(model: &Model, (a, _, b): Pair) -> usize {
    model.types[a].blades.len() * model.types[b].blades.len()
}

pub(super) fn is_loop(model: &Model, key: Pair, longest: usize) -> bool {
    pairs(model, key) > longest
        && !matches!(key.1, Operator::Add | Operator::Sub)
        && model.basis.dimension() <= MOST_VECTORS_IN_LOOPS
        && model.basis.signature().is_some()
        && !model.rules.contains_key(&key)
}

fn terms(model: &Model, key: Pair) -> usize {
    let (left, right) = (model.types[key.0].blades.len(), model.types[key.2].blades.len());
    match key.1 {
        Operator::Add | Operator::Sub => (left + right) / 4,
        Operator::Product(Product::ScalarProduct) => left.min(right),
        Operator::Product(Product::Geometric) => left * right,
        Operator::Product(_) => left * right * 2 / 5,
        // The first product of a sandwich can be much wider than its operand.
        Operator::Transform => {
            left * (right + (left * right).min(1 << (model.basis.dimension() - 1)))
        }
    }
}

/// What the size of an algebra allows.
pub(super) struct Limits {
    /// The most pairs of blades that one product may have and still be printed.
    pub longest: usize,
    /// Whether there is room to print the operations that are not listed and have no other way.
    pub prints_unlisted: bool,
}

impl Planner<'_> {
    pub(super) fn limits(&self) -> Result<Limits> {
        let model = self.model;
        let refuse = |what: String| {
            Err(Error::new(model.name.span(), format!("this algebra is too big: {what}. {ADVICE}")))
        };
        let all = if model.is_whole {
            model.declared().len().pow(2) * Operator::all().count()
        } else {
            0
        };
        let count = model.requests.len().max(all);
        if count > MOST_OPERATIONS {
            return refuse(format!("it has {count} products, and the limit is {MOST_OPERATIONS}"));
        }
        let by_layout = |&key: &Pair| ((model.layout(key.0), key.1, model.layout(key.2)), key);
        let listed: BTreeMap<_, _> = model.requests.keys().map(by_layout).collect();
        let total = |keys: &BTreeMap<Pair, Pair>, longest| -> usize {
            keys.values()
                .filter(|&&key| !is_loop(model, key, longest))
                .map(|&key| terms(model, key))
                .sum()
        };
        let is_comfortable = |&longest: &usize| total(&listed, longest) <= COMFORTABLE_TERMS;
        let longest = [4096, 1024, 512, 256].into_iter().find(is_comfortable).unwrap_or(128);
        let visited: usize = listed.values().map(|&key| pairs(model, key)).sum();
        let needs_printing = |key: Pair| visited > MOST_PAIRS || !self.has_outline(key);
        let mut printed = listed.clone();
        printed.retain(|_, &mut key| key.1 == Operator::Transform || needs_printing(key));
        let unrolled = total(&printed, longest);
        if unrolled <= MOST_TERMS && visited <= MOST_PAIRS {
            let mut unlisted: BTreeMap<_, _> = self.wanted().iter().map(by_layout).collect();
            unlisted
                .retain(|layouts, &mut key| !listed.contains_key(layouts) && needs_printing(key));
            return Ok(Limits {
                longest,
                prints_unlisted: total(&unlisted, longest) <= COMFORTABLE_TERMS,
            });
        }
        let largest = listed.values().max_by_key(|&&key| terms(model, key));
        let largest = largest.map_or(String::new(), |&(a, operator, b)| {
            let [a, b] = [a, b].map(|id| &model.types[id].name);
            format!("; the largest is `{}({a}, {b})`", operator.name())
        });
        let (size, limit) = if unrolled > MOST_TERMS {
            (total(&listed, longest), MOST_TERMS)
        } else {
            (visited, MOST_PAIRS)
        };
        refuse(format!("its products have about {size} terms, and the limit is {limit}{largest}"))
    }
}

pub(super) fn check_basis(model: &Model) -> Result<()> {
    if model.basis.is_exhausted() {
        let message = format!(
            "this algebra is too big: its metric makes the products of blades very long. {ADVICE}"
        );
        return Err(Error::new(model.name.span(), message));
    }
    Ok(())
}
